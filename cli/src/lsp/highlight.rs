//! Semantic tokens, in the protocol's relative encoding.

use super::text::{Position, Text};
use serde_json::{Value, json};
use std::ops::Range;

/// The standard token types that we use, in the order of the legend.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Colour {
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
}

pub fn capability() -> Value {
    let types = "keyword comment string regexp number operator function type variable parameter namespace macro";
    let legend = json!({ "tokenTypes": types.split(' ').collect::<Vec<_>>(), "tokenModifiers": [] });
    json!({ "legend": legend, "full": true })
}

/// Encodes ranges that are in order and do not overlap. Few clients take a token of several lines, so those are cut.
pub fn encode(text: &Text, tokens: impl IntoIterator<Item = (Range<usize>, Colour)>) -> Value {
    let mut data = Vec::new();
    let mut last = Position::default();
    for (range, colour) in tokens {
        for piece in text.pieces(range) {
            let start = text.position(piece.start);
            let column = if start.line == last.line { start.column - last.column } else { start.column };
            let length = text.position(piece.end).column - start.column;
            data.extend([start.line - last.line, column, length, colour as usize, 0]);
            last = start;
        }
    }
    json!({ "data": data })
}
