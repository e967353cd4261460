//! The sorts of text that editors colour.

/// Tables hold these by number, so none may move.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Highlight {
    Keyword,
    Comment,
    String,
    Regexp,
    Number,
    Operator,
    Function,
    Type,
    Variable,
    Parameter,
    Namespace,
    Macro,
    /// Text that keeps the editor's own colour.
    Plain,
}

impl Highlight {
    /// Each by its number, with its name in `#[highlight(…)]`. All but the last are the protocol's semantic token types.
    pub const ALL: [(Self, &'static str); 13] = [
        (Self::Keyword, "keyword"),
        (Self::Comment, "comment"),
        (Self::String, "string"),
        (Self::Regexp, "regexp"),
        (Self::Number, "number"),
        (Self::Operator, "operator"),
        (Self::Function, "function"),
        (Self::Type, "type"),
        (Self::Variable, "variable"),
        (Self::Parameter, "parameter"),
        (Self::Namespace, "namespace"),
        (Self::Macro, "macro"),
        (Self::Plain, "plain"),
    ];

    pub fn name(self) -> &'static str {
        Self::ALL[self as usize].1
    }
}
