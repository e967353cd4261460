//! The graph of inclusions between the sets: drawn whole, or searched for why a terminal is in a set.

use super::named::{EMPTY, Named};
use crate::output::{Page, Table, dot};
use ll1_model::analysis::{Inclusion, NonterminalId, ProductionId, SetName, Subset, inclusions};
use ll1_model::base::{IdVec, TokenId};
use serde_json::{Value, json};
use std::collections::{BTreeMap, BTreeSet, HashMap, VecDeque};
use std::io::{self, Write};

pub struct Why {
    nonterminal: NonterminalId,
    /// `None` is the empty string.
    terminal: Option<TokenId>,
    /// The shortest chains that end in its FIRST and in its FOLLOW. One that is empty says there is none.
    chains: [Vec<Link>; 2],
}

/// The terminal is in `set`, and came from `from` if not straight from the production.
struct Link {
    set: SetName,
    from: Option<SetName>,
    production: Option<ProductionId>,
}

impl Why {
    pub fn new(grammar: &Named, nonterminal: NonterminalId, terminal: Option<TokenId>) -> Self {
        let chains = match terminal {
            Some(token) => {
                let reasons = first_reasons(grammar, token);
                [SetName::First(nonterminal), SetName::Follow(nonterminal)].map(|set| chain(&reasons, set))
            }
            None => [emptying(grammar, nonterminal), Vec::new()],
        };
        Self { nonterminal, terminal, chains }
    }

    fn member(&self, grammar: &Named) -> String {
        self.terminal.map_or(EMPTY.into(), |token| grammar.terminal(token))
    }

    pub fn show(&self, grammar: &Named, page: &mut Page) -> io::Result<()> {
        let member = self.member(grammar);
        for (set, chain) in
            [SetName::First(self.nonterminal), SetName::Follow(self.nonterminal)].into_iter().zip(&self.chains)
        {
            if chain.is_empty() {
                page.paragraph(&format!("{member} is not in {}.", grammar.set_name(set)))?;
                continue;
            }
            page.heading(&format!("Why {member} is in {}", grammar.set_name(set)))?;
            let mut table = Table::new(["Step", "Because", "Production"]);
            for step in chain {
                let production = step.production.map_or_else(String::new, |id| grammar.production(id));
                table.row([
                    format!("{member} ∈ {}", grammar.set_name(step.set)),
                    self.because(grammar, step),
                    production,
                ]);
            }
            page.table(&table)?;
        }
        Ok(())
    }

    fn because(&self, grammar: &Named, step: &Link) -> String {
        let member = self.member(grammar);
        match (step.from, step.set) {
            _ if self.terminal.is_none() => "the right side can be empty".into(),
            (Some(from), set) => format!("{} ⊆ {}", grammar.set_name(from), grammar.set_name(set)),
            (None, SetName::First(id)) => format!("{} can begin with {member}", grammar.nonterminals[id]),
            (None, SetName::Follow(id)) if step.production.is_none() => {
                format!("{} is a start symbol", grammar.nonterminals[id])
            }
            (None, SetName::Follow(id)) => format!("{member} can come after {}", grammar.nonterminals[id]),
        }
    }

    pub fn json(&self, grammar: &Named) -> Value {
        let step = |step: &Link| {
            let from = step.from.map(|from| grammar.set_name(from));
            json!({"set": grammar.set_name(step.set), "from": from, "production": step.production.map(|id| id.0)})
        };
        let [first, follow] =
            self.chains.each_ref().map(|chain| (!chain.is_empty()).then(|| Value::from_iter(chain.iter().map(step))));
        let terminal = self.terminal.map(|token| &grammar.tokens[token].name);
        json!({"nonterminal": grammar.nonterminals[self.nonterminal], "terminal": terminal, "first": first, "follow": follow})
    }

    fn uses(&self, subset: Subset, set: SetName) -> bool {
        let source = |step: &Link| step.from.map(Subset::Set).or(self.terminal.map(Subset::Token));
        self.chains.iter().flatten().any(|step| step.set == set && source(step) == Some(subset))
    }
}

/// For each set that holds `token`, the last inclusion of a shortest chain to it.
fn first_reasons(grammar: &Named, token: TokenId) -> HashMap<SetName, Inclusion> {
    let mut onward = HashMap::<_, Vec<_>>::new();
    inclusions(&grammar.cfg, &grammar.sets.nullable, |inclusion| {
        onward.entry(inclusion.subset).or_default().push(inclusion)
    });
    let (mut reasons, mut queue) = (HashMap::new(), VecDeque::from([Subset::Token(token)]));
    while let Some(subset) = queue.pop_front() {
        for inclusion in onward.remove(&subset).unwrap_or_default() {
            reasons.entry(inclusion.set).or_insert_with(|| {
                queue.push_back(Subset::Set(inclusion.set));
                inclusion
            });
        }
    }
    reasons
}

fn chain(reasons: &HashMap<SetName, Inclusion>, last: SetName) -> Vec<Link> {
    let from = |inclusion: &Inclusion| if let Subset::Set(set) = inclusion.subset { Some(set) } else { None };
    let backward = std::iter::successors(reasons.get(&last), |inclusion| reasons.get(&from(inclusion)?));
    let mut chain: Vec<_> = backward.map(|i| Link { set: i.set, from: from(i), production: i.production }).collect();
    chain.reverse();
    chain
}

/// The productions that make `goal` nullable, each after those that it needs.
fn emptying(grammar: &Named, goal: NonterminalId) -> Vec<Link> {
    let productions = &grammar.cfg.productions;
    let mut waiting: IdVec<ProductionId, _> = productions.iter().map(|production| production.rhs.len()).collect();
    let mut users = HashMap::<_, Vec<_>>::new();
    for (id, production) in productions.entries() {
        production
            .rhs
            .iter()
            .filter_map(|symbol| symbol.nonterminal())
            .for_each(|used| users.entry(used).or_default().push(id));
    }
    // Breadth first, so that each nonterminal gets the production of its lowest empty tree.
    let mut ready: VecDeque<_> = waiting.ids().filter(|&id| waiting[id] == 0).collect();
    let (mut emptied, mut found) = (BTreeSet::new(), Vec::new());
    while let Some(id) = ready.pop_front() {
        if emptied.insert(productions[id].lhs) {
            found.push(id);
            for user in users.remove(&productions[id].lhs).unwrap_or_default() {
                waiting[user] -= 1;
                ready.extend((waiting[user] == 0).then_some(user));
            }
        }
    }
    let (mut needed, mut steps) = (BTreeSet::from([goal]), Vec::new());
    for &id in found.iter().rev() {
        if needed.contains(&productions[id].lhs) {
            needed.extend(productions[id].rhs.iter().filter_map(|symbol| symbol.nonterminal()));
            steps.push(Link { set: SetName::First(productions[id].lhs), from: None, production: Some(id) });
        }
    }
    steps.reverse();
    steps
}

/// An arrow leads from each terminal or set to the sets that include it. The chains of `why` stand out.
pub fn draw(grammar: &Named, why: Option<&Why>, out: &mut impl Write) -> io::Result<()> {
    let mut edges = BTreeMap::<_, BTreeSet<_>>::new();
    inclusions(&grammar.cfg, &grammar.sets.nullable, |Inclusion { subset, set, production }| {
        if subset != Subset::Set(set) {
            edges.entry((subset, set)).or_default().extend(production);
        }
    });
    let sets = grammar.nonterminals.ids().flat_map(|id| [SetName::First(id), SetName::Follow(id)]);
    let nodes: BTreeSet<_> = edges.keys().map(|&(subset, _)| subset).chain(sets.map(Subset::Set)).collect();
    let key = |node| match node {
        Subset::Token(id) => format!("t{}", id.0),
        Subset::Set(SetName::First(id)) => format!("first{}", id.0),
        Subset::Set(SetName::Follow(id)) => format!("follow{}", id.0),
    };
    writeln!(
        out,
        "digraph inclusions {{\n  rankdir=LR;\n  label=\"An arrow carries every member but ε.\";\n  node [shape=box, style=filled];\n  edge [fontsize=10];"
    )?;
    for node in nodes {
        let label = |set, members: String| dot::quote_lines([grammar.set_name(set).as_str(), &members]);
        let (label, look) = match node {
            Subset::Token(id) => (dot::quote(&grammar.terminal(id)), "shape=ellipse, fillcolor=white"),
            Subset::Set(set @ SetName::First(id)) => {
                (label(set, grammar.set(&grammar.sets.first[id], grammar.sets.nullable[id])), "fillcolor=aliceblue")
            }
            Subset::Set(set @ SetName::Follow(id)) => {
                (label(set, grammar.set(&grammar.sets.follow[id], false)), "fillcolor=cornsilk")
            }
        };
        writeln!(out, "  {} [label={label}, {look}];", key(node))?;
    }
    for ((subset, set), productions) in edges {
        let productions: Vec<_> = productions.into_iter().map(|id| grammar.production(id)).collect();
        let label = dot::quote_lines(productions.iter().map(String::as_str));
        let look = if why.is_some_and(|why| why.uses(subset, set)) { ", color=red, penwidth=2" } else { "" };
        writeln!(out, "  {} -> {} [label={label}{look}];", key(subset), key(Subset::Set(set)))?;
    }
    writeln!(out, "}}")
}
