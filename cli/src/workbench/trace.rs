//! The predictive parser of the textbooks, run step by step for `ll1 parse --trace=table`.

use super::derivation::Move;
use super::extras::{Conditions, Guard};
use super::named::Named;
use super::{rewrite, written};

use crate::outcome::Failure;
use crate::output::{Page, Table};
use ll1_generator::driver::{Compilation, Notation};
use ll1_model::analysis::{NonterminalId, ProductionId, Symbol};
use ll1_model::base::{Id, TokenId, TokenSet};
use ll1_runtime::Tree;
use serde_json::{Value, json};
use std::collections::HashMap;
use std::io;

/// A trace ends after this many steps.
const MOST_STEPS: usize = 20_000;
/// The most steps, and symbols of the stacks that it keeps, that a trace spends on readings that fail.
const MOST_WORK: usize = 5_000_000;
/// A step shows this many symbols of the stack and of the input, so that a trace is not quadratic in size.
const WINDOW: usize = 32;

/// The productions that a trace follows.
pub struct Traced {
    pub grammar: Named,
    start: NonterminalId,
}

impl Traced {
    /// The grammar as written if its table alone can parse, and otherwise as rewritten.
    pub fn new(compilation: &Compilation, notation: Notation) -> Result<Self, Failure> {
        let model = compilation.grammar.as_ref().ok_or(Failure::Reported)?;
        let mut grammar = written::of(compilation, notation)?;
        if !grammar.is_ll1() || !model.guards.is_empty() || model.rules.iter().any(|rule| !rule.levels.is_empty()) {
            grammar = rewrite::of(compilation, notation)?;
        }
        let entry = model.rules.iter().find(|rule| rule.entry).ok_or(Failure::Reported)?;
        Ok(Self { start: grammar.read_nonterminal(&entry.name)?, grammar })
    }
}

pub struct Trace<'a> {
    grammar: &'a Named,
    /// The kind of each token, or the text of one that is no terminal. The last is the end of input.
    input: Vec<Result<TokenId, &'a str>>,
    steps: Vec<Configuration>,
}

/// A production that is still to be tried, where the parser would look further ahead.
struct Retry {
    production: ProductionId,
    /// With the nonterminal on top.
    stack: Vec<(Symbol, u32)>,
    at: usize,
    steps: usize,
}

#[derive(Clone)]
struct Configuration {
    /// The top of the stack, top first, and one symbol more than is shown if there is one.
    stack: Vec<Symbol>,
    /// How many tokens have been matched.
    at: usize,
    action: Action,
}

#[derive(Clone)]
enum Action {
    Expand(ProductionId),
    Match(TokenId),
    Accept,
    /// With the terminals that the table would have taken.
    Error(TokenSet),
    Stop,
}

impl<'a> Trace<'a> {
    /// Parses the tokens of `tree` again, up to the first error. Where the parser would look further ahead, it tries
    /// each production in turn, and shows the first reading that gets furthest.
    pub fn new(traced: &'a Traced, tree: &'a Tree<'_>) -> Self {
        let (grammar, start) = (&traced.grammar, traced.start);
        let kinds: HashMap<_, _> = grammar.terminals().map(|id| (grammar.tokens[id].name.as_str(), id)).collect();
        let leaves = tree.root().leaves().filter(|leaf| !leaf.is_trivia() && !leaf.is_missing());
        let input = leaves.map(|leaf| kinds.get(leaf.name()).copied().ok_or(leaf.text())).chain([Ok(TokenId::END)]);
        let mut trace = Self { grammar, input: input.collect(), steps: Vec::new() };

        // Each symbol has the least power of the operators that it takes. A start rule may spell the `$` itself.
        let end = grammar.cfg.followed_by.contains(&(start, TokenId::END)).then_some(Symbol::Terminal(TokenId::END));
        let mut stack: Vec<_> = end.into_iter().chain([Symbol::Nonterminal(start)]).map(|symbol| (symbol, 0)).collect();
        let (mut at, mut work, mut retries, mut retried) = (0, 0, Vec::new(), None);
        let mut furthest = Vec::<Configuration>::new();
        loop {
            work += 1;
            let shown = stack.iter().rev().take(WINDOW + 1).map(|&(symbol, _)| symbol).collect();
            let (top, power) = stack.pop().unwrap_or((Symbol::Terminal(TokenId::END), 0));
            let action = match top {
                _ if trace.steps.len() == MOST_STEPS || work > MOST_WORK => Action::Stop,
                Symbol::Terminal(token) if trace.input[at] != Ok(token) => Action::Error(TokenSet::from_iter([token])),
                Symbol::Terminal(TokenId::END) if stack.is_empty() => Action::Accept,
                Symbol::Terminal(token) => Action::Match(token),
                Symbol::Nonterminal(row) | Symbol::Operand(row) => {
                    let fitting = retried.take().map_or_else(|| trace.predict(row, power, at), |id| vec![id]);
                    for &production in fitting.iter().skip(1).rev() {
                        work += stack.len();
                        let stack = [&stack[..], &[(top, power)]].concat();
                        retries.push(Retry { production, stack, at, steps: trace.steps.len() });
                    }
                    let error = || Action::Error(grammar.cells(row).into_keys().collect());
                    fitting.first().map_or_else(error, |&id| Action::Expand(id))
                }
            };
            let step_at = at;
            let goes_on = match action {
                Action::Expand(id) => {
                    let power_at = |index: usize| {
                        grammar.extras.powers.get(id.index()).and_then(|all| all[index]).unwrap_or(power)
                    };
                    let symbols = grammar.cfg.productions[id].rhs.iter().enumerate().rev();
                    stack.extend(symbols.map(|(index, &symbol)| (symbol, power_at(index))));
                    true
                }
                Action::Match(token) => {
                    at += usize::from(token != TokenId::END);
                    true
                }
                _ => false,
            };
            let has_failed = matches!(action, Action::Error(_));
            trace.steps.push(Configuration { stack: shown, at: step_at, action });
            if has_failed {
                if furthest.last().is_none_or(|last| last.at < at) {
                    furthest.clone_from(&trace.steps);
                }
                let Some(retry) = retries.pop() else { return Self { steps: furthest, ..trace } };
                trace.steps.truncate(retry.steps);
                (stack, at, retried) = (retry.stack, retry.at, Some(retry.production));
            } else if !goes_on {
                return trace;
            }
        }
    }

    /// The productions to try, in order. There are several only where the parser would look further ahead.
    fn predict(&self, row: NonterminalId, least_power: u32, at: usize) -> Vec<ProductionId> {
        let Named { table, extras, cfg, sets, .. } = self.grammar;
        let (Ok(token), none) = (self.input[at], Conditions::default()) else { return Vec::new() };
        let conditions = |id: ProductionId| extras.conditions.get(id.index()).unwrap_or(&none);
        let applies = |&id: &ProductionId| match conditions(id) {
            Conditions { power: Some(power), .. } if *power < least_power => false,
            Conditions { guards, .. } if guards.is_empty() => table.lookahead[id].contains(token),
            Conditions { guards, tried_on, .. } => {
                tried_on.as_ref().is_none_or(|tokens| tokens.contains(token))
                    && guards.iter().all(|guard| self.holds(guard, at))
            }
        };
        // An operand ends before an operator that it may not take, and FOLLOW has no such operators.
        let ends_operand = |&id: &ProductionId| {
            least_power > 0
                && matches!(conditions(id), Conditions { power: None, tried_on: None, guards, .. } if guards.is_empty())
                && sets.first_of(cfg.productions[id].rhs.iter().copied()).1
        };
        let row = table.rows[row].iter().copied();
        let mut fitting = Vec::from_iter(row.clone().filter(applies));
        if !fitting.iter().any(|&id| conditions(id).looks_ahead) {
            return Vec::from_iter(fitting.first().copied().or_else(|| row.clone().find(ends_operand)));
        }
        fitting.extend(row.filter(|id| !applies(id) && ends_operand(id)));
        fitting
    }

    fn holds(&self, guard: &Guard, at: usize) -> bool {
        let Guard::Ahead { tokens, wanted } = guard else { return false };
        let ahead = self.input[at..].iter().chain(std::iter::repeat(&Ok(TokenId::END)));
        tokens.iter().zip(ahead).all(|(kinds, next)| next.is_ok_and(|next| kinds.contains(&next))) == *wanted
    }

    fn token_names(&self, range: std::ops::Range<usize>) -> impl Iterator<Item = String> {
        self.input[range].iter().map(|token| token.map_or_else(str::to_owned, |token| self.grammar.terminal(token)))
    }

    fn stack(&self, symbols: &[Symbol]) -> Vec<String> {
        windowed(symbols.iter().map(|&symbol| self.grammar.symbol(symbol)))
    }

    fn rest(&self, step: &Configuration) -> Vec<String> {
        windowed(self.token_names(step.at..self.input.len()))
    }

    fn action(&self, step: &Configuration) -> String {
        match &step.action {
            Action::Expand(id) => self.grammar.production(*id),
            Action::Match(token) => format!("match {}", self.grammar.terminal(*token)),
            Action::Accept => "accept".into(),
            Action::Error(expected) => format!("error: the table has only {}", self.grammar.set(expected, false)),
            Action::Stop => format!("the trace ends after {} steps", self.steps.len() - 1),
        }
    }

    /// The sentential forms: at the start and after each expansion, what has been matched and then the stack.
    fn derivation(&self) -> Vec<Vec<String>> {
        let expanded =
            self.steps.windows(2).filter(|pair| matches!(pair[0].action, Action::Expand(_))).map(|pair| &pair[1]);
        let has_bottom = self.steps[0].stack.len() > 1;
        let forms = self.steps[..1].iter().chain(expanded).map(|step| {
            let is_whole = step.stack.len() <= WINDOW;
            let stack = self.stack(&step.stack[..step.stack.len() - usize::from(has_bottom && is_whole)]);
            let earlier = (step.at > WINDOW).then(|| "…".into());
            earlier.into_iter().chain(self.token_names(step.at.saturating_sub(WINDOW)..step.at)).chain(stack).collect()
        });
        forms.collect()
    }

    pub fn show(&self, page: &mut Page) -> io::Result<()> {
        page.paragraph(&super::terminals_line(&self.grammar.tokens))?;
        let mut table = Table::new(["Step", "Stack", "Input", "Action"]);
        for (index, step) in self.steps.iter().enumerate() {
            table.row([
                (index + 1).to_string(),
                self.stack(&step.stack).join(" "),
                self.rest(step).join(" "),
                self.action(step),
            ]);
        }
        page.table(&table)?;
        page.heading("Leftmost derivation")?;
        page.lines(self.derivation().iter().enumerate().map(|(index, form)| {
            let form = if form.is_empty() { super::named::EMPTY.into() } else { form.join(" ") };
            if index == 0 { form } else { format!("⇒ {form}") }
        }))
    }

    /// The first stack, the moves from there, and what the last step says.
    pub fn moves(&self) -> (&[Symbol], Vec<Move>, String) {
        let moves = self.steps.iter().filter_map(|step| match step.action {
            Action::Expand(id) => Some(Move::Expand(id)),
            Action::Match(_) => Some(Move::Match),
            _ => None,
        });
        (&self.steps[0].stack, moves.collect(), self.action(&self.steps[self.steps.len() - 1]))
    }

    pub fn steps_json(&self) -> Value {
        let step = |step: &Configuration| {
            let production = if let Action::Expand(id) = step.action { Some(id.0) } else { None };
            json!({"stack": self.stack(&step.stack), "input": self.rest(step), "action": self.action(step), "production": production})
        };
        self.steps.iter().map(step).collect()
    }

    pub fn derivation_json(&self) -> Value {
        self.derivation().into()
    }
}

fn windowed(mut names: impl Iterator<Item = String>) -> Vec<String> {
    let mut shown: Vec<_> = names.by_ref().take(WINDOW).collect();
    shown.extend(names.next().map(|_| "…".into()));
    shown
}
