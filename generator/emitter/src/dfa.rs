//! The lexer's DFA as code: one scanner for any token, and one for each direct token.

use super::emitter::{Emitter, always_inline, mentions, number};
use super::lexemes::Lexemes;
use super::scanner::{Answer, Scanner};
use ll1_lexer::DfaStateId;
use ll1_model::base::{CollectVec, IdSet, IdVec, TokenId};
use ll1_model::naming::{function_name, literal_name, snake_case};
use ll1_planner::{ScanFunctionId, ScanStart};
use ll1_rust::names::distinct;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

impl Emitter<'_> {
    pub(super) fn dfa(&self) -> TokenStream {
        let direct = self.grammar.tokens.ids().filter(|&token| self.has_scanner(token));
        let direct = direct.map(|token| self.direct_scanner(token));
        self.has_finder().then(|| self.finder()).into_iter().chain(direct).collect()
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

    /// The function `find`, and all that it calls.
    fn finder(&self) -> TokenStream {
        let (dfa, lexemes) = (&self.lexicon.direct, Lexemes::new(self.grammar));
        let starts = dfa.starts.iter().chain(dfa.line_starts.iter()).copied().collect_vec();
        let mut scanner = Scanner::new(self, ScanStart::States(&starts), Answer::Lexeme(&lexemes));
        let names = self.function_names(&scanner, &starts);
        let functions = scanner.write(&names, &quote!());

        let mut by_mode = dfa.starts.iter().zip(dfa.line_starts.iter()).map(|(&anywhere, &at_line_start)| {
            let [usual, first] = [anywhere, at_line_start].map(|state| scanner.enter(None, state, &quote!(start)));
            if anywhere == at_line_start {
                usual
            } else {
                quote!(if rt::is_line_start(bytes, start) { #first } else { #usual })
            }
        });
        let (last, others) = (by_mode.next_back(), by_mode.collect_vec());
        let modes = (0..others.len() as u64).map(number);
        let mut body =
            if others.is_empty() { quote!(#last) } else { quote!(match mode { #(#modes => #others,)* _ => #last }) };

        let used = lexemes.used();
        let hosts = self.lexicon.keywords.iter().map(|it| it.host).filter(|&host| used.contains(host)).collect_sorted();
        if !hosts.is_empty() {
            let (variants, names) =
                (hosts.iter().map(|&it| lexemes.variant(it)), hosts.iter().map(|&it| self.keywords_name(it)));
            body = quote! {
                let rt::Found { mut lexeme, end } = #body;
                #(if lexeme == #variants as u16 { lexeme = #names(bytes, start, end, soft); })*
                rt::Found { lexeme, end }
            };
        }
        let keywords = hosts.iter().map(|&host| self.keyword_functions(host, &lexemes)).collect_vec();
        let text = body.to_string();
        let parameter = |name: &str| format_ident!("{}{name}", if mentions(&text, name) { "" } else { "_" });
        let ([bytes, mode, soft], inline) = (["bytes", "mode", "soft"].map(parameter), always_inline());
        let definition = lexemes.definition();
        quote! {
            #definition
            /// The longest token that starts at `start`.
            #inline
            fn find(text: &str, start: usize, #mode: u16, #soft: rt::SoftSet<'_>) -> rt::Found {
                let #bytes = text.as_bytes();
                #body
            }
            #functions
            #(#keywords)*
        }
    }

    /// After the mode that each begins, or else the lexeme that it reads. Where those meet, a short text before it is added.
    fn function_names(&self, scanner: &Scanner, starts: &[DfaStateId]) -> IdVec<ScanFunctionId, String> {
        let firsts = scanner.functions.all.iter().map(|function| function.entrance.states()[0]).collect_vec();
        let stem = |&first: &DfaStateId| {
            let mut modes = starts.iter().zip(self.grammar.modes.iter().cycle());
            let mode = modes.find_map(|(&start, name)| (start == first).then(|| function_name(name)));
            mode.or_else(|| scanner.nearest_lexeme(first).map(|id| self.rust.names.lexemes[id].clone()))
        };
        let stems = firsts.iter().map(|first| stem(first).unwrap_or_default()).collect_vec();
        let name = |(first, stem): (&DfaStateId, &String)| {
            let (text, is_shared) = (&scanner.examples[first], stems.iter().filter(|&other| other == stem).count() > 1);
            let after = (is_shared && (1..=3).contains(&text.len())).then(|| snake_case(&literal_name(text)));
            after.map_or_else(|| format!("scan_{stem}"), |after| format!("scan_{stem}_after_{after}"))
        };
        distinct(firsts.iter().zip(&stems).map(name)).into()
    }

    /// It gives the token's end, or else where it gave up.
    fn direct_scanner(&self, token: TokenId) -> TokenStream {
        let (name, scan) = (self.scanner_name(token), &self.plan.scan);
        let (shared, inline) = (quote!(#[inline(never)]), always_inline());
        if let Some(word) = scan.only_spelling(token, self.lexicon) {
            let word = Literal::byte_string(&word);
            return quote!(#inline fn #name(bytes: &[u8], start: usize) -> Result<usize, usize> { rt::after_word(bytes, start, #word) });
        }
        let in_full = format_ident!("escaped_{name}");
        let functions = |attribute: &TokenStream, name: &Ident, escapes| {
            let answer = Answer::End { endings: scan.endings(token, self.lexicon), escapes, in_full: &in_full };
            let mut scanner = Scanner::new(self, ScanStart::FirstByte(scan.starts(token)), answer);
            let parts = (1..scanner.functions.all.len()).map(|at| format!("part{}_to_{name}", at + 1));
            scanner.write(&std::iter::once(name.to_string()).chain(parts).collect(), attribute)
        };
        let escapes = scan.escapes(token, self.lexicon);
        // The small parser has one copy of each scanner. The usual one has many, which share the code for escapes.
        if !self.has_trees() {
            functions(&shared, &name, IdSet::new())
        } else if escapes.is_empty() {
            functions(&inline, &name, escapes)
        } else {
            [functions(&inline, &name, escapes), functions(&shared, &in_full, IdSet::new())].into_iter().collect()
        }
    }
}
