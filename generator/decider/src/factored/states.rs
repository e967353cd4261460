//! Procedures and their states.
//!
//! Factoring delays actions, so their inputs must outlive the states in between. A state holds the values and markers
//! that are still needed in *slots*, sorted by kind and then by age. Along an edge each operation that makes something
//! appends a slot, and the jump at its end says which slots go on. Leaving out the tree, and states that do nothing:
//!
//! ```text
//! pair = a:n "," b:n { (a, b) };     state 0 []:   call n → slot 0;  goto 1 with [0]
//!                                    state 1 [n]:  shift ",";  goto 2 with [0]
//!                                    state 2 [n]:  call n → slot 1;  build (0, 1) → slot 2;  return 2
//! ```

use super::forks::{CallerId, ForkId};
use super::network::Check;
use crate::lower::{Build, Labelled, Role};
use ll1_model::analysis::NonterminalId;
use ll1_model::base::{CollectVec, Id, TokenId, TokenSet, id};
use ll1_model::grammar::{FieldId, NodeId, RuleId, TypeId};

id! {
    /// A rule, or a group that had to become one.
    ProcedureId
}
id! {
    /// A point in a procedure.
    StateId
}
id! {
    /// A value or a marker, counted from the first that the state holds.
    SlotId
}

#[derive(Clone, Debug)]
pub struct Procedure {
    /// The rule that it is, or is a group of.
    pub rule: RuleId,
    /// What it was made from, among the lowered nonterminals.
    pub origin: NonterminalId,
    pub role: Role,
    pub gives: Option<TypeId>,
    pub start: StateId,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct State {
    pub procedure: ProcedureId,
    pub slots: Vec<Slot>,
    pub choice: Choice,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Slot {
    Marker,
    Value(TypeId),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Choice {
    /// By the next token. A lone arm is taken without looking.
    Arms(Vec<Arm>),
    /// `then`, if the next token is among `tokens` (where given) and all the checks hold.
    Test { tokens: Option<TokenSet>, checks: Vec<Check>, then: Edge, otherwise: Option<Edge> },
    /// By looking further. The fork says which arm to take.
    Fork(ForkId, Vec<Arm>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Arm {
    pub tokens: TokenSet,
    /// Tokens that could begin it, or follow it if it is empty, but that it leaves to another arm.
    pub excluded: TokenSet,
    /// Whether it is also taken on any token that no arm has. At most one arm is.
    pub default: bool,
    /// An operator's power. Where the call asked for more, the default arm is taken instead.
    pub power: Option<u32>,
    pub edge: Edge,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Edge {
    pub ops: Vec<Op>,
    pub next: Next,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Next {
    /// Slots of one kind keep their order.
    Goto {
        state: StateId,
        slots: Vec<SlotId>,
    },
    Return(Option<SlotId>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    Shift {
        token: TokenId,
        keep: Option<TypeId>,
    },
    /// `power` is zero unless the call reads an operand.
    Call {
        procedure: ProcedureId,
        power: u32,
        gives: Option<TypeId>,
    },
    /// Notes the present position, and reserves room there for the nodes whose closing has to wait.
    Here {
        reserve: u32,
    },
    /// It uses up its values, other than text. For an action, `markers` has a pair for each spanned item, and then one
    /// for the whole alternative if the action needs that, is a link or may have to be left out in recovery.
    Build {
        build: Build,
        gives: Option<TypeId>,
        values: Vec<SlotId>,
        markers: Vec<Marker>,
    },
    Tree(TreeOp),
    Hint(Hint),
    /// Tells lookahead, before a call, what can come after it.
    Enter(CallerId),
    /// Undoes the latest [`Op::Enter`].
    Exit,
    /// If the next token is a soft one that lookahead rules out, reads its text as another token.
    Reread(ForkId),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct TreeOp {
    pub effect: TreeEffect,
    pub from: Marker,
    pub to: Marker,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum TreeEffect {
    Close(NodeId),
    Label(FieldId, Labelled),
}

/// What the next token begins, for messages.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Hint {
    Rule(RuleId),
    Operator,
}

/// A position in the input, between two tokens, at which a node or a span starts or ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Marker {
    /// None for the present position.
    pub slot: Option<SlotId>,
    /// How many nodes whose closing had to wait end here, before the position that is meant.
    pub skip: u32,
}

impl Arm {
    /// One that is taken on any token.
    pub fn lone(edge: Edge) -> Self {
        Self { tokens: TokenSet::new(), excluded: TokenSet::new(), default: true, power: None, edge }
    }
}

impl Edge {
    /// One that takes all of so many slots on to a state.
    pub fn passing(ops: Vec<Op>, state: StateId, slots: usize) -> Self {
        Self { ops, next: Next::Goto { state, slots: (0..slots).map(SlotId::new).collect_vec() } }
    }
}

impl Marker {
    pub const HERE: Self = Self { slot: None, skip: 0 };
}

impl State {
    /// Whether it compares an operator's power with that of the call.
    pub fn climbs(&self) -> bool {
        matches!(&self.choice, Choice::Arms(arms) if arms.iter().any(|arm| arm.power.is_some()))
    }

    /// The edge that it takes without looking, if it has no choice.
    pub fn only_edge(&self) -> Option<&Edge> {
        match &self.choice {
            Choice::Arms(arms) if arms.len() == 1 => Some(&arms[0].edge),
            _ => None,
        }
    }

    /// Its slots, and then those that one of its edges appends.
    pub fn slots_along(&self, edge: &Edge) -> Vec<Slot> {
        self.slots.iter().copied().chain(edge.ops.iter().filter_map(Op::makes)).collect_vec()
    }

    /// The jumps between some states, as a graph.
    pub fn graph(states: &[Self]) -> Vec<Vec<usize>> {
        states.iter().map(|state| state.successors().map(Id::index).collect_vec()).collect_vec()
    }

    pub fn successors(&self) -> impl Iterator<Item = StateId> {
        self.edges().into_iter().filter_map(|edge| match edge.next {
            Next::Goto { state, .. } => Some(state),
            Next::Return(_) => None,
        })
    }

    pub fn edges_mut(&mut self) -> Vec<&mut Edge> {
        match &mut self.choice {
            Choice::Arms(arms) | Choice::Fork(_, arms) => arms.iter_mut().map(|arm| &mut arm.edge).collect_vec(),
            Choice::Test { then, otherwise, .. } => std::iter::once(then).chain(otherwise).collect_vec(),
        }
    }

    pub fn edges(&self) -> Vec<&Edge> {
        match &self.choice {
            Choice::Arms(arms) | Choice::Fork(_, arms) => arms.iter().map(|arm| &arm.edge).collect_vec(),
            Choice::Test { then, otherwise, .. } => std::iter::once(then).chain(otherwise).collect_vec(),
        }
    }
}

impl Op {
    /// The slots that it looks at.
    pub fn reads(&self) -> Vec<SlotId> {
        self.clone().reads_mut().into_iter().map(|slot| *slot).collect_vec()
    }

    pub fn reads_mut(&mut self) -> Vec<&mut SlotId> {
        match self {
            Self::Build { values, markers, .. } => {
                values.iter_mut().chain(markers.iter_mut().flat_map(|it| &mut it.slot)).collect_vec()
            }
            Self::Tree(TreeOp { from, to, .. }) => from.slot.iter_mut().chain(&mut to.slot).collect_vec(),
            _ => Vec::new(),
        }
    }

    /// The slot that it appends.
    pub fn makes(&self) -> Option<Slot> {
        match *self {
            Self::Shift { keep: ty, .. } | Self::Call { gives: ty, .. } | Self::Build { gives: ty, .. } => {
                ty.map(Slot::Value)
            }
            Self::Here { .. } => Some(Slot::Marker),
            Self::Tree(_) | Self::Hint(_) | Self::Enter(_) | Self::Exit | Self::Reread(_) => None,
        }
    }
}

impl StateId {
    /// Its nonterminal in the factored grammar's plain productions.
    pub fn nonterminal(self) -> NonterminalId {
        NonterminalId(self.0)
    }
}
