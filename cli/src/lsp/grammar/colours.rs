//! Highlighting: each token by its kind, and each name by what it means.

use super::projects::Grammars;
use ll1_lsp::unstable::semantic;
use ll1_lsp::unstable::{Answer, Query};
use ll1_model::grammar::Highlight;
use ll1_reader::read::{Mention, SymbolKind};
use ll1_reader::syntax::{TokenKind, tokenize};
use std::ops::Range;

/// These are keywords wherever they are not names of the grammar and not in an action.
const KEYWORDS: &str = "after as extern grammar if include layout mode mut outside pattern pub skip token try use";
const RUST_KEYWORDS: &str = "as break const continue else false fn for if in let loop match move mut ref return self \
    true while";

pub(super) fn answer(grammars: &Grammars, query: &Query) -> Answer {
    let mut symbols = Vec::new();
    if let Some((project, file)) = grammars.containing(query.document).next() {
        symbols.extend(project.compiled.symbols().iter().filter(|symbol| symbol.place.file == file));
    }
    Ok(semantic::encode(&query.document.text, colours(query.document.text.as_str(), symbols)))
}

/// The coloured parts of a grammar's file, given the names that it mentions. Both are in order.
pub fn colours(text: &str, symbols: Vec<&Mention>) -> Vec<(Range<usize>, Highlight)> {
    let mut symbols = symbols.into_iter().peekable();
    let (mut coloured, mut braces, mut previous) = (Vec::new(), 0_usize, ["", ""]);
    for token in tokenize(text) {
        let word = &text[token.range()];
        let is_in = |list: &str| list.split(' ').any(|keyword| keyword == word);
        let colour = match token.kind {
            TokenKind::Comment | TokenKind::Doc { .. } => Some(Highlight::Comment),
            TokenKind::Unclosed if word.starts_with('/') => Some(Highlight::Comment),
            TokenKind::RawString if braces == 0 => Some(Highlight::Regexp),
            TokenKind::String | TokenKind::RawString | TokenKind::OtherLiteral | TokenKind::Unclosed => {
                Some(Highlight::String)
            }
            TokenKind::Number => Some(Highlight::Number),
            TokenKind::Name if previous == ["#", "["] => Some(Highlight::Macro),
            TokenKind::Name if is_in(if braces == 0 { KEYWORDS } else { RUST_KEYWORDS }) => Some(Highlight::Keyword),
            TokenKind::Punct('=' | '|' | '>' | '<' | '-' | '?' | '*' | '+' | '%' | '&' | '!') => {
                Some(Highlight::Operator)
            }
            _ => None,
        };
        match word {
            "{" if braces > 0 || previous[0] != "mode" => braces += 1,
            "}" => braces = braces.saturating_sub(1),
            _ => {}
        }
        previous = [previous[1], word];
        // A pattern may hold several symbols; any other token is one or none.
        let mut start = token.start;
        while let Some(symbol) = symbols.next_if(|symbol| (symbol.place.start as usize) < token.end) {
            let range = symbol.place.range();
            if start <= range.start && range.end <= token.end {
                coloured.extend(colour.map(|colour| (start..range.start, colour)));
                start = range.end;
                coloured.push((range, colour_of(symbol.kind)));
            }
        }
        coloured.extend(colour.map(|colour| (start..token.end, colour)));
    }
    coloured
}

fn colour_of(kind: SymbolKind) -> Highlight {
    match kind {
        SymbolKind::Rule => Highlight::Function,
        SymbolKind::Token | SymbolKind::Node => Highlight::Type,
        SymbolKind::Literal => Highlight::String,
        SymbolKind::Fragment => Highlight::Macro,
        SymbolKind::Mode => Highlight::Namespace,
        SymbolKind::Parameter => Highlight::Parameter,
        SymbolKind::Label => Highlight::Variable,
    }
}
