//! The kinds of left recursion that a grammar has.

use std::collections::BTreeSet;

use crate::bnf::{Bnf, Symbol};

/// Left recursion, from the most harmless to the worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Recursion {
    /// There is none.
    None,
    /// A nonterminal can begin with itself.
    Left,
    /// It can do so behind something empty.
    Hidden,
    /// It can derive itself alone.
    Endless,
}

/// `from` can begin with `to`.
struct Corner {
    from: usize,
    to: usize,
    is_hidden: bool,
    is_alone: bool,
}

impl Bnf {
    /// The worst kind that it has.
    pub fn recursion(&self) -> Recursion {
        let mut nullable = BTreeSet::new();
        let can_vanish = |symbols: &[Symbol], nullable: &BTreeSet<usize>| {
            symbols.iter().all(|symbol| matches!(symbol, Symbol::Nonterminal(id) if nullable.contains(id)))
        };
        while self.productions().any(|(lhs, rhs)| can_vanish(rhs, &nullable) && nullable.insert(lhs)) {}

        let mut corners = Vec::new();
        for (from, rhs) in self.productions() {
            for at in (0..rhs.len()).filter(|&at| can_vanish(&rhs[..at], &nullable)) {
                if let Symbol::Nonterminal(to) = rhs[at] {
                    corners.push(Corner {
                        from,
                        to,
                        is_hidden: at > 0,
                        is_alone: can_vanish(&rhs[at + 1..], &nullable),
                    });
                }
            }
        }
        let kind = |corner: &Corner| {
            if corner.is_alone && leads_back(corner, corners.iter().filter(|it| it.is_alone)) {
                Recursion::Endless
            } else if !leads_back(corner, corners.iter()) {
                Recursion::None
            } else if corner.is_hidden {
                Recursion::Hidden
            } else {
                Recursion::Left
            }
        };
        corners.iter().map(kind).max().unwrap_or(Recursion::None)
    }
}

fn leads_back<'c>(first: &Corner, corners: impl Iterator<Item = &'c Corner> + Clone) -> bool {
    let mut reached = BTreeSet::from([first.to]);
    while corners.clone().any(|corner| reached.contains(&corner.from) && reached.insert(corner.to)) {}
    reached.contains(&first.from)
}
