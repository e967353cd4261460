//! What productions are made of.
//!
//! Semantic operations work on two stacks that exist only while generating: one of values, and one of markers, which
//! are positions in the input.

use ll1_model::analysis::{NonterminalId, Symbol};
use ll1_model::base::{CollectVec, TokenId};
use ll1_model::grammar::{ActionId, FieldId, NodeId, RuleId, TypeId};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Step {
    /// Reads a token, and pushes its value if `keep` has its type.
    Token {
        token: TokenId,
        keep: Option<TypeId>,
    },
    /// A rule or a helper. A rule or a group pushes a value if it `gives` one.
    Nonterminal {
        id: NonterminalId,
        gives: Option<TypeId>,
    },
    /// The last operand of an operator: its rule, with just the operators of at least this power.
    Operand {
        id: NonterminalId,
        gives: Option<TypeId>,
        power: u32,
    },
    Semantic(SemanticOp),
}

/// A step that reads nothing: the action symbol of a translation grammar.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum SemanticOp {
    /// Pushes a marker at the present position.
    Open,
    /// Pops a marker.
    Leave,
    /// Makes a node from the top marker to here.
    Close(NodeId),
    Label(FieldId, Labelled),
    /// Pops its inputs, and pushes a value of this type if it gives one.
    Build(Build, Option<TypeId>),
    /// Pops a value that nothing takes.
    Discard,
    /// Goes back before a left corner that has been read: until `Resume`, the present position is the top marker, and
    /// the corner's value, if it has one, is set aside.
    Rewind {
        value: bool,
    },
    Resume,
    /// Ends a rule that was put in place of a call.
    Inlined(RuleId),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Labelled {
    /// The token just read.
    Token,
    /// The node just closed.
    Node,
    /// The children since the top marker, which it pops, other than those of these kinds. It `is_list` if
    /// those are all nodes, and none has a label yet.
    Children { except_tokens: Vec<TokenId>, except_nodes: Vec<NodeId>, is_list: bool },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Build {
    Unit,
    None,
    Some,
    List,
    /// Appends a value to the list below it.
    Push,
    Tuple(usize),
    /// The same value, as another spelling of its type.
    Cast,
    /// The same value, if there is one, unless the input since the top marker is broken. Then it is that of the
    /// fallback, or with none it is left out of its list or option. Only recovery runs this.
    Catch {
        fallback: Option<ActionId>,
    },
    /// The same list, unless recovery has left out every item of one that needs some. Then there is no value.
    Filled,
    /// It also pops two markers for each spanned item. A `link` adds to the height of a left-recursive chain.
    Action {
        action: ActionId,
        link: bool,
    },
}

impl Labelled {
    /// The kinds that it leaves out, as the runtime spells them.
    pub fn exceptions(&self) -> Vec<u32> {
        let Self::Children { except_tokens, except_nodes, .. } = self else { return Vec::new() };
        except_tokens
            .iter()
            .map(|token| 2 * token.0)
            .chain(except_nodes.iter().map(|node| 2 * node.0 + 1))
            .collect_vec()
    }
}

impl Step {
    pub fn symbol(&self) -> Option<Symbol> {
        match *self {
            Self::Token { token, .. } => Some(Symbol::Terminal(token)),
            Self::Nonterminal { id, .. } => Some(Symbol::Nonterminal(id)),
            Self::Operand { id, .. } => Some(Symbol::Operand(id)),
            Self::Semantic(_) => None,
        }
    }

    pub fn nonterminal(&self) -> Option<NonterminalId> {
        self.symbol()?.nonterminal()
    }

    /// A helper that works on the values before it, if on any.
    pub(super) fn helper(id: NonterminalId) -> Self {
        Self::Nonterminal { id, gives: None }
    }

    pub(super) fn build(build: Build, ty: TypeId) -> Self {
        Self::Semantic(SemanticOp::Build(build, Some(ty)))
    }
}
