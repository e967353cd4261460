//! The options of `#[ast(…)]`.

use super::codes;
use super::log::Log;
use crate::syntax::{Token, TokenKind, tokenize};
use ll1_model::base::{CollectVec, Place};
use ll1_model::grammar::{AstOptions, Spans};

const HELP: &str = "the options are `derive(…)`, `attr(…)`, `owned`, `spans = all`, `spans = none` and `visit`";

/// A rule takes only those that concern one type.
pub(super) fn read(argument: Option<Place>, is_header: bool, log: &mut Log<'_>) -> AstOptions {
    let mut options = AstOptions { are_given: argument.is_some(), ..AstOptions::default() };
    let Some(whole) = argument else { return options };
    let text = log.sources.text(whole);
    let tokens = tokenize(text).into_iter().filter(|token| token.kind != TokenKind::Comment).collect_vec();
    let place = |tokens: &[Token]| {
        let start = whole.start as usize;
        Place::new(whole.file, start + tokens[0].start..start + tokens[tokens.len() - 1].end)
    };
    for option in list(&tokens) {
        let words = option.iter().map(|token| &text[token.range()]).collect_vec();
        let inside = option.get(2..option.len() - 1).unwrap_or_default();
        let (message, help) = match words[..] {
            ["derive", "(", _, .., ")"] => {
                options.decorations.derives.extend(list(inside).into_iter().map(place));
                continue;
            }
            ["attr", "(", _, .., ")"] => {
                options.decorations.attributes.extend(list(inside).into_iter().map(place));
                continue;
            }
            [name @ ("owned" | "spans" | "visit"), ..] if !is_header => {
                (format!("`{name}` holds for all derived types or none"), "give it to the header's `#[ast(…)]`")
            }
            ["owned"] | ["visit"] | ["spans", "=", "all" | "none"] => {
                match words[words.len() - 1] {
                    "owned" => options.owned = true,
                    "visit" => options.visit = true,
                    "all" => options.spans = Spans::All,
                    _ => options.spans = Spans::None,
                }
                continue;
            }
            [name @ ("derive" | "attr" | "owned" | "spans" | "visit"), ..] => {
                (format!("`{name}` is not written so"), HELP)
            }
            _ => (format!("`#[ast]` has no option `{}`", words[0]), HELP),
        };
        log.report(codes::BAD_ATTRIBUTE, place(option), message, help);
    }
    options
}

/// What stands between the commas that are in no brackets. None is empty.
fn list(tokens: &[Token]) -> Vec<&[Token]> {
    let mut depth = 0_usize;
    let is_comma = |token: &Token| {
        match token.kind {
            TokenKind::Punct('(' | '[' | '{') => depth += 1,
            TokenKind::Punct(')' | ']' | '}') => depth = depth.saturating_sub(1),
            _ => {}
        }
        depth == 0 && token.kind == TokenKind::Punct(',')
    };
    tokens.split(is_comma).filter(|part| !part.is_empty()).collect_vec()
}
