//! The lexer's DFA as code: one function for any token, and one for each direct token.
//!
//! The code only ever goes forward. Where it dies in a state that accepts nothing before the next character, or meets
//! a non-ASCII character that has to be looked up, it gives up, and the runtime reads that token by the tables.

use super::emitter::{Emitter, always_inline, index, number};
use super::flow::{self, End, Graph, Path, Statement, Var, Vars};
use ll1_lexer::{DfaStateId, NextClassId, NextClasses};
use ll1_model::base::{CollectVec, Id, IdSet, Map, TokenId};
use ll1_model::grammar::LexemeId;
use ll1_planner::{ByteSet, Ending};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

/// A class with more ranges than this is quicker to scan a byte at a time.
const MAX_WIDE_RANGES: usize = 6;

/// Where a state goes.
#[derive(Default)]
struct Exits {
    /// The bytes on which it stays.
    stay: ByteSet,
    go: Vec<(ByteSet, DfaStateId)>,
    /// Whether non-ASCII characters differ here.
    must_decode: bool,
}

/// Part of the DFA. Node 0 chooses among the starts, and node N + 1 is `states[N]`.
struct Scanner<'a> {
    emitter: &'a Emitter<'a>,
    /// What node 0 matches on, and its patterns.
    subject: TokenStream,
    starts: Vec<(TokenStream, usize)>,
    states: Vec<(DfaStateId, Exits)>,
    nodes: Map<DfaStateId, usize>,
    /// For a direct token, of which it gives just the end.
    endings: Option<Map<DfaStateId, Ending>>,
    escapes: Option<Escapes>,
}

/// The states at which a scanner leaves the token to another, which starts over.
struct Escapes {
    states: IdSet<DfaStateId>,
    scan: TokenStream,
}

pub(super) fn byte_pattern(bytes: ByteSet) -> TokenStream {
    let ranges = bytes.ranges().into_iter().map(|(first, last)| {
        let [from, to] = [first, last].map(Literal::byte_character);
        if first == last { quote!(#from) } else { quote!(#from..=#to) }
    });
    let ranges = ranges.chain(bytes.wide.then(|| quote!(0x80..=0xF7)));
    quote!(#(#ranges)|*)
}

impl Emitter<'_> {
    pub(super) fn dfa(&self) -> TokenStream {
        let direct = self.grammar.tokens.ids().filter(|&token| self.has_scanner(token));
        let direct = direct.map(|token| self.direct_scanner(token));
        if !self.has_finder() {
            return direct.collect();
        }
        let (dfa, mut starts) = (&self.lexicon.direct, Vec::new());
        for (id, &state) in dfa.starts.entries() {
            let (mode, line_start) = (number(id.0), dfa.line_starts[id]);
            if line_start != state {
                starts.push((quote!(#mode if rt::is_line_start(bytes, start)), line_start));
            }
            starts.push((quote!(#mode), state));
        }
        let scanner = Scanner::new(self, quote!(_mode), starts, None, None);
        let (body, mutable) = (flow::body(&scanner), scanner.mutable());
        let (keywords, inline) = (self.keyword_functions(), always_inline());
        quote! {
            /// The longest token that starts at `start`.
            #inline
            fn find(text: &str, start: usize, _mode: u16, _soft: rt::SoftSet<'_>) -> rt::Found {
                let (bytes, #mutable at) = (text.as_bytes(), start);
                #body
            }
            #keywords
            #(#direct)*
        }
    }

    /// It needs none if it takes every token by its own code, and never looks ahead.
    pub(super) fn has_finder(&self) -> bool {
        self.plan.scan.is_coded && (!self.plan.scan.is_all_direct || self.plan.tables.has_forks())
    }

    /// Whether it is a direct token that can be longer than a byte.
    pub(super) fn has_scanner(&self, token: TokenId) -> bool {
        self.plan
            .scan
            .starts(token)
            .iter()
            .any(|&(_, state)| self.lexicon.direct.states[state].edges.iter().any(Option::is_some))
    }

    pub(super) fn scanner_name(&self, token: TokenId) -> Ident {
        format_ident!("end_of_{}", self.rust.names.tokens[token])
    }

    /// It gives the token's end, or else where it gave up.
    fn direct_scanner(&self, token: TokenId) -> TokenStream {
        let (name, scan) = (self.scanner_name(token), &self.plan.scan);
        let (shared, inline) = (quote!(#[inline(never)]), always_inline());
        let function = |inline: &TokenStream, name: &Ident, body: TokenStream| quote!(#inline fn #name(bytes: &[u8], start: usize) -> Result<usize, usize> { #body });
        if let Some(word) = scan.only_spelling(token, self.lexicon) {
            let word = Literal::byte_string(&word);
            return function(&inline, &name, quote!(rt::after_word(bytes, start, #word)));
        }
        let body = |escapes| {
            let starts = scan.starts(token).into_iter().map(|(bytes, state)| (byte_pattern(bytes), state));
            let endings = Some(scan.endings(token, self.lexicon));
            let scanner = Scanner::new(self, quote!(rt::byte(bytes, start)), starts.collect_vec(), endings, escapes);
            let (body, mutable) = (flow::body(&scanner), scanner.mutable());
            quote!(let #mutable at = start + 1; #body)
        };
        let (states, in_full) = (scan.escapes(token, self.lexicon), format_ident!("escaped_{name}"));
        // The small parser has one copy of each scanner. The usual one has many, which share the code for escapes.
        if !self.has_trees() {
            function(&shared, &name, body(None))
        } else if states.is_empty() {
            function(&inline, &name, body(None))
        } else {
            let escapes = Escapes { states, scan: quote!(#in_full(bytes, start)) };
            let mut both = function(&inline, &name, body(Some(escapes)));
            both.extend(function(&shared, &in_full, body(None)));
            both
        }
    }

    /// The condition under which a lexeme exists, if it is soft.
    pub(super) fn soft_test(&self, lexeme: LexemeId) -> Option<TokenStream> {
        let bit = number(self.plan.soft.bits[self.grammar.lexemes[lexeme].token]?);
        Some(quote!(_soft.has(#bit)))
    }

    /// The condition under which an edge leads to any token, if it leads only to soft ones.
    fn only_soft_test(&self, from: DfaStateId, to: DfaStateId) -> Option<TokenStream> {
        let tokens = self.plan.scan.reachable.only_soft(self.grammar, from, to)?;
        let set = self.soft_slice(&self.soft_set(tokens.iter().filter_map(|token| self.plan.soft.bits[token])));
        Some(quote!(_soft.has_any(#set)))
    }

    /// Chooses between two lexemes by `byte`, the first after the token, and by one more test if there is any.
    pub(super) fn by_next_class(
        &self,
        byte: &TokenStream,
        next_classes: &NextClasses,
        test: Option<TokenStream>,
        yes: &TokenStream,
        no: &TokenStream,
    ) -> TokenStream {
        let allows = |class| next_classes.contains(NextClassId::of(class));
        let mut wide = self.plan.scan.wide_classes.iter().map(allows);
        let first = wide.next().unwrap_or(false);
        let must_decode = wide.any(|other| other != first);
        let ascii = (0..).zip(self.lexicon.alphabet.ascii).map(|(byte, class)| u128::from(allows(class)) << byte).sum();
        let bytes = ByteSet { ascii, wide: first && !must_decode };
        let end = next_classes.contains(NextClassId::END).then(|| quote!(0xFF));
        let allowed = (!bytes.is_empty()).then(|| byte_pattern(bytes)).into_iter().chain(end).collect_vec();
        let test = test.into_iter();
        let allowed = (!allowed.is_empty()).then(|| quote!(#(#allowed)|* #(if #test)* => #yes,));
        let decode = must_decode.then(|| quote!(0x80..=0xF7 => rt::Found::UNSURE,));
        quote!(match #byte { #allowed #decode _ => #no })
    }

    fn exits(&self, id: DfaStateId) -> Exits {
        let (edges, alphabet) = (&self.lexicon.direct.states[id].edges, &self.lexicon.alphabet);
        let mut targets = Map::<_, ByteSet>::new();
        for (byte, to) in alphabet.ascii.iter().enumerate().filter_map(|(byte, &class)| Some((byte, edges[class]?))) {
            targets.entry(to).or_default().ascii |= 1 << byte;
        }
        let first = self.plan.scan.wide_classes.iter().next().and_then(|class| edges[class]);
        let must_decode = self.plan.scan.must_decode(&self.lexicon.direct.states[id]);
        if let Some(to) = first.filter(|_| !must_decode) {
            targets.entry(to).or_default().wide = true;
        }
        let stay = targets.get(&id).copied().unwrap_or_default();
        let go = targets.into_sorted().into_iter().filter_map(|(to, bytes)| (to != id).then_some((bytes, to)));
        Exits { stay, go: go.collect_vec(), must_decode }
    }
}

impl<'a> Scanner<'a> {
    fn new(
        emitter: &'a Emitter<'a>,
        subject: TokenStream,
        starts: Vec<(TokenStream, DfaStateId)>,
        endings: Option<Map<DfaStateId, Ending>>,
        escapes: Option<Escapes>,
    ) -> Self {
        let (mut states, mut nodes) = (Vec::new(), Map::new());
        let mut work = starts.iter().map(|(_, state)| *state).collect_vec();
        while let Some(id) = work.pop() {
            nodes.entry(id).or_insert_with(|| {
                let is_escape = escapes.as_ref().is_some_and(|escapes| escapes.states.contains(id));
                let exits = if is_escape { Exits::default() } else { emitter.exits(id) };
                work.extend(exits.go.iter().map(|(_, to)| *to));
                states.push((id, exits));
                states.len()
            });
        }
        let starts = starts.into_iter().map(|(pattern, state)| (pattern, nodes[&state])).collect_vec();
        Self { emitter, subject, starts, states, nodes, endings, escapes }
    }

    /// `mut`, if the code ever moves on.
    fn mutable(&self) -> Option<TokenStream> {
        self.states.iter().any(|(_, exits)| !exits.go.is_empty() || !exits.stay.is_empty()).then(|| quote!(mut))
    }

    /// Whether a node does nothing but accept, and so is written at each jump to it.
    fn is_last(&self, node: usize) -> bool {
        let exits = &self.states[node - 1].1;
        exits.go.is_empty() && exits.stay.is_empty() && !exits.must_decode
    }

    fn go(&self, node: usize) -> End {
        if self.is_last(node) { End::Return(self.result(self.states[node - 1].0)) } else { End::Jump(node, Vec::new()) }
    }

    /// What to return in place of entering a state, if it begins an escape.
    fn escape(&self, state: DfaStateId) -> Option<&TokenStream> {
        self.escapes.as_ref().filter(|escapes| escapes.states.contains(state)).map(|escapes| &escapes.scan)
    }

    fn unsure(&self) -> TokenStream {
        if self.endings.is_some() { quote!(Err(at)) } else { quote!(rt::Found { lexeme: rt::Found::UNSURE, end: at }) }
    }

    /// What to return where the scan ends in this state.
    fn result(&self, state: DfaStateId) -> TokenStream {
        if let Some(scan) = self.escape(state) {
            return scan.clone();
        }
        let (emitter, ending) = (self.emitter, self.endings.as_ref().map(|endings| endings[&state]));
        let state = &emitter.lexicon.direct.states[state];
        if let Some(Ending::Back(bytes)) = ending {
            let bytes = (bytes > 0).then(|| index(bytes)).into_iter();
            return quote!(Ok(at #(- #bytes)*));
        } else if state.accepts.is_empty() {
            return self.unsure();
        }
        let next = quote!(rt::byte(bytes, at));
        let lexeme = state.accepts.iter().rev().fold(quote!(rt::Found::UNSURE), |otherwise, &id| {
            let (lexeme, next_classes) = (index(id.index()), state.conditions.of(id));
            let itself = match next_classes {
                Some(next_classes) => {
                    emitter.by_next_class(&next, next_classes, emitter.soft_test(id), &quote!(#lexeme), &otherwise)
                }
                None => quote!(#lexeme),
            };
            match emitter.soft_test(id) {
                Some(_) if next_classes.is_some() => itself,
                Some(test) => quote!(if #test { #itself } else { #otherwise }),
                None if emitter.lexicon.keywords.iter().any(|it| it.host == id) => {
                    let name = emitter.keywords_name(id);
                    let found = quote!(#name(bytes, start, at, _soft));
                    if next_classes.is_some() {
                        quote!(match #found { #lexeme => #itself, other => other })
                    } else {
                        found
                    }
                }
                None => itself,
            }
        });
        quote!(rt::Found { lexeme: #lexeme, end: at })
    }
}

fn skip_run(stay: ByteSet) -> TokenStream {
    let class = if stay.wide { ByteSet { ascii: !stay.ascii, wide: false } } else { stay }.ranges();
    if class.len() > MAX_WIDE_RANGES {
        let pattern = byte_pattern(stay);
        return quote!(while let #pattern = rt::byte(bytes, at) { at += 1; });
    }
    let ranges = class
        .into_iter()
        .map(|range| <[u8; 2]>::from(range).map(Literal::byte_character))
        .map(|[a, b]| quote!((#a, #b)));
    if stay.wide {
        quote!(at = rt::skip_until(bytes, at, &[#(#ranges),*]);)
    } else {
        quote!(at = rt::skip_while(bytes, at, &[#(#ranges),*]);)
    }
}

impl Graph for Scanner<'_> {
    fn successors(&self) -> Vec<Vec<usize>> {
        let onward = |nodes: &mut dyn Iterator<Item = usize>| nodes.filter(|&node| !self.is_last(node)).collect_vec();
        let states = self.states.iter().map(|(_, exits)| onward(&mut exits.go.iter().map(|(_, to)| self.nodes[to])));
        std::iter::once(onward(&mut self.starts.iter().map(|(_, node)| *node))).chain(states).collect_vec()
    }

    fn title(&self, node: usize) -> String {
        // The nearest state that accepts tells which token is being read.
        let (mut seen, mut queue, mut next) = (vec![false; self.states.len() + 1], vec![node], 0);
        while let Some((id, exits)) = queue.get(next).map(|node| &self.states[node - 1]) {
            if let Some(&lexeme) = self.emitter.lexicon.direct.states[*id].accepts.first() {
                return format!("in_{}", self.emitter.rust.names.lexemes[lexeme]);
            }
            let onward = exits.go.iter().map(|(_, to)| self.nodes[to]);
            queue.extend(onward.filter(|&node| !std::mem::replace(&mut seen[node], true)));
            next += 1;
        }
        "in_token".to_owned()
    }

    fn parameters(&self, _: usize) -> Vec<&'static str> {
        Vec::new()
    }

    fn code(&self, node: usize, _: &[Var], _: &mut Vars) -> Path {
        let Some((id, exits)) = node.checked_sub(1).map(|at| &self.states[at]) else {
            let mut arms =
                self.starts.iter().map(|(pattern, node)| (pattern.clone(), Path::to(self.go(*node)))).collect_vec();
            return match arms.pop() {
                Some((_, only)) if arms.is_empty() => only,
                last => Path::to(End::Match(
                    self.subject.clone(),
                    arms.into_iter().chain(last.map(|(_, path)| (quote!(_), path))).collect_vec(),
                )),
            };
        };
        let statements = (!exits.stay.is_empty()).then(|| Statement::Code(skip_run(exits.stay))).collect_vec();
        let arms = exits.go.iter().map(|&(bytes, to)| {
            let step = if bytes.wide { quote!(at = rt::after_character(bytes, at);) } else { quote!(at += 1;) };
            let statements = self.escape(to).is_none().then_some(Statement::Code(step)).collect_vec();
            let (pattern, only_soft) = (byte_pattern(bytes), self.emitter.only_soft_test(*id, to).into_iter());
            (quote!(#pattern #(if #only_soft)*), Path { statements, end: self.go(self.nodes[&to]) })
        });
        let is_accepting = !self.emitter.lexicon.direct.states[*id].accepts.is_empty()
            || self.endings.as_ref().is_some_and(|endings| matches!(endings[id], Ending::Back(_)));
        let decode =
            (exits.must_decode && is_accepting).then(|| (quote!(0x80..=0xF7), Path::to(End::Return(self.unsure()))));
        let mut arms = arms.chain(decode).collect_vec();
        if arms.is_empty() {
            return Path { statements, end: End::Return(self.result(*id)) };
        }
        arms.push((quote!(_), Path::to(End::Return(self.result(*id)))));
        Path { statements, end: End::Match(quote!(rt::byte(bytes, at)), arms) }
    }
}
