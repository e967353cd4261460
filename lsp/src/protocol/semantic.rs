//! Semantic tokens, in the protocol's relative encoding.

use super::text::{Position, Text};
use ll1_model::grammar::Highlight;
use serde_json::{Value, json};
use std::ops::Range;

pub fn capability() -> Value {
    let types = Highlight::ALL.iter().filter(|known| known.0 != Highlight::Plain).map(|known| known.1);
    let legend = json!({ "tokenTypes": Vec::from_iter(types), "tokenModifiers": [] });
    json!({ "legend": legend, "full": true })
}

/// Encodes ranges that are in order and do not overlap. Few clients take a token of several lines, so those are cut.
pub fn encode(text: &Text, tokens: impl IntoIterator<Item = (Range<usize>, Highlight)>) -> Value {
    let mut data = Vec::new();
    let mut last = Position::default();
    for (range, colour) in tokens.into_iter().filter(|token| token.1 != Highlight::Plain) {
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
