//! LALRPOP's table-driven parser, fed by logos.

mod lexer;

use common::Json;
use lalrpop_util::lalrpop_mod;
use lexer::Token;

lalrpop_mod!(json);

#[inline(always)]
fn slice(src: &str, from: usize, to: usize) -> &str {
    // SAFETY: only called with the span of a string or number token, which has ASCII at both ends.
    unsafe { src.get_unchecked(from..to) }
}

fn tokens(src: &str) -> impl Iterator<Item = Result<(usize, Token, usize), usize>> {
    logos::Lexer::new(src.as_bytes())
        .spanned()
        .map(|(token, span)| token.map(|token| (span.start, token, span.end)).map_err(|()| span.start))
}

pub fn parse(src: &str) -> Option<Json<'_>> {
    json::DocumentParser::new().parse(src, tokens(src)).ok()
}
