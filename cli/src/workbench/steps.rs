//! A parse in the author's terms, for `ll1 parse --trace`: each alternative taken, and the tokens that decided it.

use super::derivation::{Derivation, Deriver, Move, Terminal};
use super::prefix::{self, Fit};
use super::written::shortened;
use crate::output::{Page, Table, counted};
use ll1_decider::lower::{Production, Role};
use ll1_model::analysis::{ProductionId, Symbol};
use ll1_model::base::{IdVec, Place, Sources, TokenId};
use ll1_runtime::{Span, Tree};
use serde_json::{Value, json};
use std::io;

/// A trace shows at most so many steps.
const MOST_STEPS: usize = 20_000;
/// How many tokens a competitor is followed for, and how many symbols of the stack it sees.
const HORIZON: usize = 32;
const DEPTH: usize = 1_000;

pub struct Steps<'a> {
    deriver: &'a Deriver,
    grammar: &'a Sources,
    /// The input alone, for its lines and columns.
    input: Sources,
    tokens: Vec<Terminal>,
    is_left_recursive: IdVec<ProductionId, bool>,
    /// Every stack that there has been: a symbol, its production, and the index of what lies below.
    stacks: Vec<(Symbol, ProductionId, Stack)>,
    steps: Vec<Step>,
}

type Stack = Option<usize>;

struct Step {
    /// The offset in the input.
    start: usize,
    /// The production at work.
    production: ProductionId,
    event: Event,
}

enum Event {
    /// The production is taken before the token `at`, with so many of its symbols read and this stack below it.
    Take {
        at: usize,
        read: usize,
        below: Stack,
    },
    Read(Terminal),
    Skip(Span),
    Error(String),
}

/// One step, in words.
struct Line {
    number: usize,
    start: usize,
    place: Place,
    rule: String,
    kind: &'static str,
    text: String,
    /// The tokens that decided, and what else did.
    lookahead: Vec<String>,
    remark: Option<String>,
}

impl<'a> Steps<'a> {
    /// `tree` is that of the input, from the first entry point.
    pub fn new(deriver: &'a Deriver, grammar: &'a Sources, tree: &Tree<'_>) -> Self {
        let (Derivation { moves, tokens, .. }, mut input) = (deriver.derive(0, tree.text()), Sources::default());
        input.add("", tree.text());
        let is_left_recursive = deriver.named.left_recursive();
        let mut all =
            Self { deriver, grammar, input, tokens, is_left_recursive, stacks: Vec::new(), steps: Vec::new() };
        all.follow(&moves, tree.text().len());
        all.add_errors(tree);
        all
    }

    fn follow(&mut self, moves: &[Move], end: usize) {
        // An operator is chosen only after its left operand, so its step waits for the stack to come down to that.
        let (mut top, mut at, mut waiting) = (None, 0, Vec::<(Stack, ProductionId, Stack)>::new());
        let start = |tokens: &[Terminal], at: usize| tokens.get(at).map_or(end, |token| token.span.start());
        for &step in moves {
            let (owner, below) = top.map_or((None, None), |top: usize| (Some(self.stacks[top].1), self.stacks[top].2));
            let start_here = start(&self.tokens, at);
            top = below;
            match (step, owner) {
                (Move::Expand(production), _) => {
                    let rhs = &self.deriver.named.cfg.productions[production].rhs;
                    for &symbol in rhs.iter().rev() {
                        self.stacks.push((symbol, production, top));
                        top = Some(self.stacks.len() - 1);
                    }
                    match top.filter(|_| self.is_left_recursive[production] && rhs.len() > 1) {
                        Some(top) => waiting.push((self.stacks[top].2, production, below)),
                        None => self.steps.push(Step {
                            start: start_here,
                            production,
                            event: Event::Take { at, read: 0, below },
                        }),
                    }
                }
                (Move::Match, Some(production)) => {
                    self.steps.push(Step { start: start_here, production, event: Event::Read(self.tokens[at]) });
                    at += 1;
                }
                (Move::Match, None) => {}
            }
            if let Some((_, production, below)) = waiting.pop_if(|it| it.0 == top) {
                let event = Event::Take { at, read: 1, below };
                self.steps.push(Step { start: start(&self.tokens, at), production, event });
            }
        }
    }

    /// Puts each error, and each run of skipped tokens, before the steps that its repair led to.
    fn add_errors(&mut self, tree: &Tree<'_>) {
        let errors = tree.errors().iter().map(|error| (error.span().start(), Event::Error(error.message().into())));
        let skipped = tree.root().descendants().filter(|node| node.is_error()).map(|node| node.span());
        let mut events = Vec::from_iter(errors.chain(skipped.map(|span| (span.start(), Event::Skip(span)))));
        events.sort_by_key(|event| event.0);
        for (start, event) in events.into_iter().rev() {
            // A made-up token stands at the end of the one before it, or right at the error.
            let is_before =
                |step: &Step| matches!(step.event, Event::Read(it) if !it.is_missing && it.span.start() < start);
            let candidates = &self.steps[..self.steps.partition_point(|step| step.start <= start)];
            let index = candidates.iter().rposition(is_before).map_or(0, |last| last + 1);
            if let Some(production) = self.steps.get(index).or(self.steps.last()).map(|step| step.production) {
                self.steps.insert(index, Step { start, production, event });
            }
        }
    }

    /// All steps, or those within some distance of an error.
    fn lines(&self, near_error: Option<usize>) -> impl Iterator<Item = Line> {
        let steps = self.steps.iter().enumerate();
        let errors = Vec::from_iter(steps.clone().filter(|(_, it)| matches!(it.event, Event::Error(_))).map(|it| it.0));
        let is_near =
            move |index: usize| near_error.is_none_or(|most| errors.iter().any(|it| it.abs_diff(index) <= most));
        steps.filter(move |(index, _)| is_near(*index)).take(MOST_STEPS).map(|(index, step)| self.line(index + 1, step))
    }

    fn line(&self, number: usize, step: &Step) -> Line {
        let Deriver { lowered, named, .. } = self.deriver;
        let production = &lowered.productions[step.production];
        let (mut lookahead, mut remark) = (Vec::new(), None);
        let (kind, text) = match &step.event {
            &Event::Take { at, read, below } => {
                (lookahead, remark) = self.grounds(step.production, at, read, below);
                self.describe(production)
            }
            Event::Read(token) if token.is_missing => ("insert", named.terminal(token.kind)),
            Event::Read(token) => ("read", self.token(token)),
            Event::Skip(span) => ("skip", self.quoted(*span)),
            Event::Error(message) => ("error", message.clone()),
        };
        let rule =
            named.nonterminals[ll1_decider::lower::nonterminal_of(lowered.nonterminals[production.lhs].rule)].clone();
        Line { number, start: step.start, place: production.place, rule, kind, text, lookahead, remark }
    }

    fn describe(&self, production: &Production) -> (&'static str, String) {
        let text = shortened(self.grammar.text(production.place));
        let kind = match (self.deriver.lowered.nonterminals[production.lhs].role, production.stops) {
            (Role::Loop | Role::AfterSeparator, false) => "repeat",
            (Role::Loop | Role::AfterSeparator, true) => "end",
            (_, true) => "omit",
            (_, false) => "take",
        };
        (kind, if text.is_empty() { "()".into() } else { text })
    }

    /// The tokens that rule out every competitor of a production, and what settles it if they do not.
    fn grounds(&self, id: ProductionId, at: usize, read: usize, below: Stack) -> (Vec<String>, Option<String>) {
        let Deriver { lowered, named, .. } = self.deriver;
        let own = &named.cfg.productions[id];
        if read == 0 && (named.table.rows[own.lhs].len() == 1 || self.is_left_recursive[id]) {
            return (Vec::new(), None);
        }
        let coming = &self.tokens[at..self.tokens.len().min(at + HORIZON)];
        let kinds = coming.iter().map(|token| token.kind).chain([TokenId::END]);
        let kinds = Vec::from_iter(kinds.take(HORIZON));
        let stack = std::iter::successors(below, |&index| self.stacks[index].2).map(|index| self.stacks[index].0);
        let stack = stack.chain([Symbol::Terminal(TokenId::END)]).take(DEPTH);
        let (mut count, mut remark) = (1, None);
        let may_fit =
            |other: ProductionId| other != id && (read > 0 || named.table.lookahead[other].contains(kinds[0]));
        for &other in named.table.rows[own.lhs].iter().filter(|&&other| may_fit(other)) {
            let (competitor, rhs) = (&lowered.productions[other], &named.cfg.productions[other].rhs);
            let Some(rest) = rhs.strip_prefix(&own.rhs[..read]).filter(|_| self.is_left_recursive[other] == (read > 0))
            else {
                continue;
            };
            let name = || match competitor.stops {
                true => "stopping".into(),
                false => format!("`{}`", shortened(self.grammar.text(competitor.place))),
            };
            match prefix::fitting(named, &Vec::from_iter(rest.iter().copied().chain(stack.clone())), &kinds) {
                Fit::Exactly(0) => {}
                _ if !(competitor.tests.is_empty() && lowered.productions[id].tests.is_empty()) => {
                    remark = Some("by a guard".into())
                }
                Fit::Exactly(fit) => count = count.max(fit + 1),
                Fit::AtLeast(fit) if fit > coming.len() => remark = Some(format!("{} fits too", name())),
                Fit::AtLeast(fit) => remark = Some(format!("{} fits the next {} too", name(), counted(fit, "token"))),
            }
        }
        let tokens = coming.iter().map(|token| self.token(token)).chain(["the end".into()]);
        (tokens.take(count).collect(), remark)
    }

    fn token(&self, token: &Terminal) -> String {
        let is_shown = self.input.text(self.in_input(token.span)).contains(|c: char| !c.is_whitespace());
        if is_shown { self.quoted(token.span) } else { self.deriver.named.terminal(token.kind) }
    }

    fn quoted(&self, span: Span) -> String {
        format!("`{}`", shortened(self.input.text(self.in_input(span))))
    }

    fn in_input(&self, span: Span) -> Place {
        Place::new(ll1_model::base::FileId(0), span.range())
    }

    fn position(&self, offset: usize) -> (usize, usize) {
        self.input.line_column(self.in_input(Span::new(offset, offset)))
    }

    pub fn show(&self, near_error: Option<usize>, page: &mut Page) -> io::Result<()> {
        let (mut table, mut count, mut last) = (Table::new(["Step", "At", "Rule", "Line", "Does", "On"]), 0, 0);
        for Line { number, start, place, rule, kind, text, mut lookahead, remark } in self.lines(near_error) {
            if number > last + 1 && last > 0 {
                table.row(["…", "", "", "", "", ""]);
            }
            let ((line, column), file) = (self.position(start), &self.grammar.files[place.file]);
            let file = if self.grammar.files.len() > 1 { file.short_name() + ":" } else { String::new() };
            if let length @ 6.. = lookahead.len() {
                lookahead.splice(3..length - 1, [format!("… ({length} tokens) …")]);
            }
            table.row([
                number.to_string(),
                format!("{line}:{column}"),
                rule,
                format!("{file}{}", self.grammar.line_column(place).0),
                format!("{kind}{} {text}", if kind == "error" { ":" } else { "" }),
                lookahead.join(" ") + &remark.map_or_else(String::new, |remark| format!("; {remark}")),
            ]);
            (count, last) = (count + 1, number);
        }
        match count {
            0 => page.paragraph("The input has no errors."),
            MOST_STEPS => {
                page.table(&table).and_then(|()| page.paragraph(&format!("The trace ends after {count} steps.")))
            }
            _ => page.table(&table),
        }
    }

    pub fn json(&self, near_error: Option<usize>) -> Value {
        let step = |Line { number, start, place, rule, kind, text, lookahead, remark }| {
            let (file, line) = (&self.grammar.files[place.file].name, self.grammar.line_column(place).0);
            json!({
                "step": number, "start": start, "rule": rule, "file": file, "line": line, "kind": kind, "text": text,
                "lookahead": lookahead, "remark": remark,
            })
        };
        self.lines(near_error).map(step).collect()
    }
}
