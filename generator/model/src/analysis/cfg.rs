//! Plain productions.

use crate::base::{CollectVec, Id, IdVec, TokenId, graph, id};
use std::borrow::Cow;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

id! {
    /// The left side of some productions.
    NonterminalId
}
id! {
    /// One production of a [`Cfg`].
    ProductionId
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Symbol {
    Terminal(TokenId),
    Nonterminal(NonterminalId),
    /// The last operand of an operator. Precedence settles who takes the operators after it, so it adds nothing to
    /// FOLLOW; otherwise it is a nonterminal like any other.
    Operand(NonterminalId),
}

impl Symbol {
    pub fn nonterminal(self) -> Option<NonterminalId> {
        match self {
            Self::Terminal(_) => None,
            Self::Nonterminal(id) | Self::Operand(id) => Some(id),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Production {
    pub lhs: NonterminalId,
    pub rhs: Vec<Symbol>,
}

#[derive(Clone, Debug, Default)]
pub struct Cfg {
    pub nonterminals: usize,
    pub productions: IdVec<ProductionId, Production>,
    /// What follows a nonterminal from outside the productions: the end of input after each start symbol.
    pub followed_by: Vec<(NonterminalId, TokenId)>,
}

impl Cfg {
    /// Each nonterminal's productions, in order.
    pub fn by_lhs(&self) -> IdVec<NonterminalId, Vec<ProductionId>> {
        let mut lists = IdVec::filled(Vec::new(), self.nonterminals);
        for (id, production) in self.productions.entries() {
            lists[production.lhs].push(id);
        }
        lists
    }

    /// Which nonterminals derive the empty string.
    pub fn nullable(&self) -> IdVec<NonterminalId, bool> {
        self.deriving(|rhs| rhs.len())
    }

    /// Which nonterminals derive any string of terminals.
    pub fn productive(&self) -> IdVec<NonterminalId, bool> {
        self.deriving(|rhs| rhs.iter().filter_map(|symbol| symbol.nonterminal()).count())
    }

    /// For each nonterminal, those that can stand first in it, as a graph. A cycle there is left recursion.
    pub fn left_corners(&self, nullable: &IdVec<NonterminalId, bool>) -> Vec<Vec<usize>> {
        let mut corners = vec![Vec::new(); self.nonterminals];
        for Production { lhs, rhs } in self.productions.iter() {
            for corner in rhs.iter().map_while(|symbol| symbol.nonterminal()) {
                corners[lhs.index()].push(corner.index());
                if !nullable[corner] {
                    break;
                }
            }
        }
        corners
    }

    /// The length of each nonterminal's shortest string, and its production. Following those productions always ends.
    pub fn shortest(&self) -> IdVec<NonterminalId, Option<(usize, ProductionId)>> {
        let count = |rhs: &[Symbol]| rhs.iter().filter_map(|symbol| symbol.nonterminal()).count();
        // How many nonterminals each production waits for, and its length without them.
        let mut partial: IdVec<ProductionId, _> =
            self.productions.iter().map(|it| (count(&it.rhs), it.rhs.len() - count(&it.rhs))).collect();
        let mut ready: BinaryHeap<_> =
            partial.entries().filter(|(_, it)| it.0 == 0).map(|(id, it)| Reverse((it.1, id))).collect();
        let (users, mut shortest) = (self.users(), IdVec::filled(None, self.nonterminals));
        while let Some(Reverse((length, id))) = ready.pop() {
            let lhs = self.productions[id].lhs;
            if shortest[lhs].is_none() {
                shortest[lhs] = Some((length, id));
                for &user in &users[lhs] {
                    partial[user] = (partial[user].0 - 1, partial[user].1.saturating_add(length));
                    ready.extend((partial[user].0 == 0).then_some(Reverse((partial[user].1, user))));
                }
            }
        }
        shortest
    }

    /// A nonterminal whose tree, by way of [`shortest`](Self::shortest), has more than `limit` nodes and leaves.
    pub fn oversized(&self, limit: usize) -> Option<NonterminalId> {
        let rhs = |shortest: &Option<(_, ProductionId)>| shortest.map_or(&[][..], |(_, id)| &self.productions[id].rhs);
        let parts = self.shortest().iter().map(rhs).collect_vec();
        let uses = |rhs: &&[Symbol]| rhs.iter().filter_map(|symbol| Some(symbol.nonterminal()?.index())).collect_vec();
        let mut sizes = vec![0; self.nonterminals];
        let inner_first = graph::components(&parts.iter().map(uses).collect_vec()).into_iter().flatten();
        inner_first.map(NonterminalId::new).find(|id| {
            let each = parts[id.index()].iter().map(|symbol| symbol.nonterminal().map_or(1, |it| sizes[it.index()]));
            sizes[id.index()] = each.fold(1, usize::saturating_add);
            sizes[id.index()] > limit
        })
    }

    /// The same grammar with no long production: new nonterminals, after the others, stand for their tails.
    pub(super) fn cut_up(&self) -> Cow<'_, Self> {
        const LONGEST: usize = 16;
        let mut cfg = Cow::Borrowed(self);
        for id in self.productions.ids() {
            while cfg.productions[id].rhs.len() > LONGEST {
                let cfg = cfg.to_mut();
                let (lhs, head) = (NonterminalId::new(cfg.nonterminals), &mut cfg.productions[id].rhs);
                let rhs = head.split_off(head.len() - LONGEST);
                head.push(Symbol::Nonterminal(lhs));
                cfg.productions.push(Production { lhs, rhs });
                cfg.nonterminals += 1;
            }
        }
        cfg
    }

    /// The productions that name each nonterminal, once for each time that they do.
    fn users(&self) -> IdVec<NonterminalId, Vec<ProductionId>> {
        let mut users = IdVec::filled(Vec::new(), self.nonterminals);
        for (id, production) in self.productions.entries() {
            for used in production.rhs.iter().filter_map(|symbol| symbol.nonterminal()) {
                users[used].push(id);
            }
        }
        users
    }

    /// Counts down the symbols that each production waits for; only nonterminals are ever counted off.
    fn deriving(&self, awaited: impl Fn(&[Symbol]) -> usize) -> IdVec<NonterminalId, bool> {
        let mut waiting: IdVec<ProductionId, usize> = self.productions.iter().map(|p| awaited(&p.rhs)).collect();
        let users = self.users();
        let mut derives = IdVec::filled(false, self.nonterminals);
        let mut ready = waiting.ids().filter(|&id| waiting[id] == 0).collect_vec();
        while let Some(id) = ready.pop() {
            let lhs = self.productions[id].lhs;
            if !std::mem::replace(&mut derives[lhs], true) {
                for &user in &users[lhs] {
                    waiting[user] -= 1;
                    ready.extend((waiting[user] == 0).then_some(user));
                }
            }
        }
        derives
    }
}
