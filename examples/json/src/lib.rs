//! A JSON parser that builds borrowed values. `build.rs` generates it from `json.ll1`.

use std::fmt;

ll1::include_grammar!("json");

/// A JSON value. Numbers, strings and keys are checked slices of the input, with their quotes and escapes.
#[derive(Clone, Debug, PartialEq)]
pub enum Json<'src> {
    /// `null`
    Null,
    /// `true` or `false`
    Bool(bool),
    /// `-1.5e3`
    Num(&'src str),
    /// `"a\n"`
    Str(&'src str),
    /// `[1, 2]`
    Array(Vec<Json<'src>>),
    /// `{"a": 1}`, with its members in order.
    Object(Vec<(&'src str, Json<'src>)>),
}

/// Parses a JSON text, or gives all its syntax errors.
pub fn parse(text: &str) -> Result<Json<'_>, ll1::Errors> {
    json::parse_value(text)
}

/// JSON again, without blanks.
impl fmt::Display for Json<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let comma = |index| if index == 0 { "" } else { "," };
        match self {
            Json::Null => f.write_str("null"),
            Json::Bool(value) => write!(f, "{value}"),
            Json::Num(text) | Json::Str(text) => f.write_str(text),
            Json::Array(items) => {
                f.write_str("[")?;
                for (index, item) in items.iter().enumerate() {
                    write!(f, "{}{item}", comma(index))?;
                }
                f.write_str("]")
            }
            Json::Object(members) => {
                f.write_str("{")?;
                for (index, (key, value)) in members.iter().enumerate() {
                    write!(f, "{}{key}:{value}", comma(index))?;
                }
                f.write_str("}")
            }
        }
    }
}
