//! Tests that real grammars take long inputs in linear time.
//!
//! Wherever a grammar has a loop or a recursion, some input is `x u w v y` such that `x uⁿ w vⁿ y` is valid for every `n`. That
//! is a *pump*. Each is tried alone, and by turns with each other operator of its rule, valid and with a token left out.

use super::choices::{ChoiceId, Choices, ENDLESS, ProductionId, Symbol};
use super::speller::{Speller, Style};
use fastrand::Rng;
use ll1_generator::driver::{Options, compile_text};
use ll1_model::base::TokenId;
use ll1_planner::Plan;
use ll1_runtime::support::{Input, Tables, parse};
use ll1_runtime::{ErrorKind, Tree};
use std::collections::BTreeSet;
use std::path::Path;

/// The tokens, or the text, before a hole and after it.
type Around<T> = [T; 2];

/// The shortest tokens of some symbols.
fn shortest(choices: &Choices, symbols: &[Symbol]) -> Vec<TokenId> {
    let of_one = |&symbol: &Symbol| match symbol {
        Symbol::Token(token) => Vec::from_iter(Some(token).filter(|&token| token != TokenId::END)),
        Symbol::Choice { choice, .. } => {
            shortest(choices, &choices.production(choices.choice(choice).shortest.unwrap()).symbols)
        }
    };
    symbols.iter().flat_map(of_one).collect()
}

/// What some steps put around the symbol that the first of them leads to.
fn around(choices: &Choices, steps: &[(ProductionId, usize)]) -> Around<Vec<TokenId>> {
    let symbols = |&(id, at): &(ProductionId, usize)| choices.production(id).symbols.split_at(at);
    [
        steps.iter().rev().flat_map(|step| shortest(choices, symbols(step).0)).collect(),
        steps.iter().flat_map(|step| shortest(choices, &symbols(step).1[1..])).collect(),
    ]
}

/// The steps from one choice to another, last first.
fn way(choices: &Choices, from: ChoiceId, to: ChoiceId) -> Option<Vec<(ProductionId, usize)>> {
    let routes = choices.routes(from, &mut |_| 0);
    (routes.context[to.0] != ENDLESS).then_some(())?;
    Some(choices.path(&routes, choices.choice(to).shortest?).split_off(1))
}

/// The five parts of each pump.
fn pumps(choices: &Choices, root: ChoiceId) -> BTreeSet<[Vec<TokenId>; 5]> {
    let mut pumps = BTreeSet::new();
    for choice in BTreeSet::from_iter(choices.productions.iter().map(|production| production.choice)) {
        let Some(context) = way(choices, root, choice) else { continue };
        let (mut turns, mut operators) = (Vec::new(), Vec::new());
        for &id in choices.choice(choice).productions.iter().filter(|&&id| choices.extra(id) != ENDLESS) {
            let production = choices.production(id);
            for (at, &symbol) in production.symbols.iter().enumerate() {
                let Symbol::Choice { choice: inner, .. } = symbol else { continue };
                let Some(steps) = way(choices, inner, choice) else { continue };
                let turn = around(choices, &[&steps[..], &[(id, at)]].concat());
                if inner == choice && production.level.is_some() && turn.iter().any(Vec::is_empty) {
                    operators.extend(
                        (at == 0 || operators.last().is_none_or(|&(last, _)| last != id)).then(|| (id, turn.clone())),
                    );
                }
                turns.push(turn);
            }
        }
        for (at, (_, [a, b])) in operators.iter().enumerate() {
            turns.extend(operators[..at].iter().map(|(_, [c, d])| [[&a[..], c].concat(), [&d[..], b].concat()]));
        }
        let ([x, y], w) = (around(choices, &context), shortest(choices, &[Symbol::any(choice)]));
        let turns = turns.into_iter().filter(|turn| !turn.iter().all(Vec::is_empty));
        pumps.extend(turns.map(|[u, v]| [x.clone(), u, w.clone(), v, y.clone()]));
    }
    pumps
}

/// The text of a pump, in which the last of `u`, or else of `v`, also comes with its first token left out.
struct Pump {
    parts: [String; 5],
    slipped: Around<String>,
}

impl Pump {
    /// Gives nothing if four turns cannot be spelled so that they parse, or if five then do not. A guard may bar the way,
    /// or the turns may need more and more indentation.
    fn new(parts: &[Vec<TokenId>; 5], speller: &mut Speller, tables: &Tables, root: u16) -> Option<Self> {
        let [x, u, w, v, y] = parts;
        let tokens = [&x[..], &u.repeat(4), w, &v.repeat(4), y].concat();
        (0..3).find_map(|seed| {
            let text = speller.spell(&tokens, &[], Style::Spaced, &mut Rng::with_seed(seed))?;
            let tree: Tree =
                parse(tables, Input::new(&text, None), 0, &mut |_, _, _| false).into_tree(tables, &text, root);
            let leaves = tree.root().leaves().filter(|leaf| !leaf.is_trivia() && leaf.kind() != TokenId::END.0 as u16);
            let mut starts = Vec::from_iter(leaves.map(|leaf| leaf.span().start()));
            (tree.errors().is_empty() && starts.len() == tokens.len()).then_some(())?;
            starts.push(text.len());
            let (first, second) = (x.len() + u.len(), x.len() + 4 * u.len() + w.len() + v.len());
            let [a, b, c, d] = [first, first + u.len(), second, second + v.len()].map(|at| starts[at]);
            let slipped = match v.is_empty() {
                true => [&text[starts[first + 1]..b], ""],
                false => [&text[a..b], &text[starts[second + 1]..d]],
            };
            let parts = [&text[..a], &text[a..b], &text[b..c], &text[c..d], &text[d..]].map(str::to_owned);
            let pump = Self { parts, slipped: slipped.map(str::to_owned) };
            parse(tables, Input::new(&pump.text(4, false), None), 0, &mut |_, _, _| false)
                .errors
                .is_empty()
                .then_some(pump)
        })
    }

    fn text(&self, turns: usize, has_slip: bool) -> String {
        let [x, u, w, v, y] = &self.parts;
        let [middle_u, middle_v] = if has_slip { [&self.slipped[0], &self.slipped[1]] } else { [u, v] };
        let (u, v) = (u.repeat(turns / 2), v.repeat(turns / 2));
        [x, &u, middle_u, &u, w, &v, middle_v, &v, y].map(String::as_str).concat()
    }

    /// What is wrong, at so many turns or at ten times as many.
    fn failure(&self, tables: &Tables, turns: usize, has_slip: bool) -> Option<String> {
        let mut steps = [0; 2];
        for (steps, turns) in steps.iter_mut().zip([turns, 10 * turns]) {
            let parsed = parse(tables, Input::new(&self.text(turns, has_slip), None), 0, &mut |_, _, _| false);
            if let Some(error) = parsed.errors.iter().find(|error| !has_slip || error.kind() == ErrorKind::Limit) {
                return Some(format!("at {turns} turns, {}", error.message()));
            }
            *steps = parsed.steps;
        }
        (steps[1] > 15 * steps[0]).then(|| format!("{} steps, then {}", steps[0], steps[1]))
    }
}

/// Tries at most so many pumps of a grammar, and gives how many it has tried, with the failures.
fn pump(path: &Path, turns: usize, most: usize) -> (usize, Vec<String>) {
    let compilation = compile_text("g.ll1", &std::fs::read_to_string(path).unwrap(), &Options::default());
    let (grammar, lexicon, factored) = compilation.results().unwrap();
    let (plan, root) = (Plan::new(grammar, lexicon, factored), factored.entries[0].0);
    let (tables, mut speller) = (plan.tables.borrow(&[]), Speller::new(grammar, lexicon));
    let mut pumps = Vec::from_iter(pumps(&Choices::new(grammar), root.into()));
    Rng::with_seed(0).shuffle(&mut pumps);
    let pumps = pumps.iter().filter_map(|parts| Pump::new(parts, &mut speller, &tables, plan.entries[0].root));
    let pumps = Vec::from_iter(pumps.take(most));
    let failure = |pump: &Pump| {
        let (slip, failure) =
            [false, true].into_iter().find_map(|slip| Some((slip, pump.failure(&tables, turns, slip)?)))?;
        Some(format!("{}: {:?}{}: {failure}", path.display(), pump.parts, if slip { " with a slip" } else { "" }))
    };
    (pumps.len(), pumps.iter().filter_map(failure).collect())
}

/// `LL1_PUMP="TURNS MOST FILE…"` pumps other grammars, or further.
#[test]
fn long_inputs_take_linear_time() {
    let examples = ["graphql", "java", "javascript", "json", "lua", "python", "script", "sql", "template", "toml"]
        .map(|name| format!("../examples/{name}/{name}.ll1"));
    let request = std::env::var("LL1_PUMP").unwrap_or_else(|_| format!("40 30 {}", examples.join(" ")));
    let [turns, most, paths @ ..] = &Vec::from_iter(request.split_whitespace())[..] else { panic!("{request}") };
    let mut failures = Vec::new();
    for path in paths {
        let (tried, mut failed) = pump(Path::new(path), turns.parse().unwrap(), most.parse().unwrap());
        println!("{path}: {} of {tried} pumps hold", tried - failed.len());
        assert!(tried > 0, "{path}");
        failures.append(&mut failed);
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}
