//! Recovery from a mode that is never left.

use super::config::Config;
use super::run::{Engine, ModeCode};
use crate::error::{ErrorDraft, ErrorKind};
use crate::span::Span;
use crate::tables::END;
use crate::wording::{Wording, has_quote};

pub(super) const CODE: ModeCode = ModeCode { way_out, unclosed };

fn way_out(engine: &mut Engine, from: &Config) -> Option<u32> {
    let mut config = *from;
    engine.pin();
    let mut missing = 0;
    while !config.lexer.has_switched(&from.lexer) {
        missing += 1;
        if engine.force(&mut config) == END || missing == u32::BITS {
            return None;
        }
    }
    Some(missing)
}

fn unclosed(engine: &Engine, opener: Span, draft: &mut ErrorDraft) {
    // Errors stay in the order of the input.
    if engine.errors.last().is_none_or(|error| error.span().start() <= opener.start()) {
        draft.span = opener;
    }
    (draft.kind, draft.found, draft.repair, draft.related) = (ErrorKind::Lexical, None, None, None);
    draft.message.clear();
    match engine.excerpt(opener) {
        text if has_quote(text) => draft.message.say("unclosed string"),
        text => draft.message.say("unclosed ").quote(text),
    };
}
