//! Causes of an error that only some grammars have.

use super::message::Message;
use crate::error::{ErrorDraft, ErrorKind};
use crate::lexer::Gap;
use crate::machine::Origin;
use crate::repair::Failure;
use crate::span::Span;
use crate::wording::{Wording, has_quote};

const REMEDIES: [(Gap, &str); 3] = [
    (Gap::Spaced, "on the same line as the token before it"),
    (Gap::Touching, "if it touched the token before it"),
    (Gap::NewLine, "on a new line"),
];

/// Says so if the token was refused only for the trivia before it.
pub(super) fn blame_gap(message: &mut Message, draft: &mut ErrorDraft) {
    let (machine, applied, &Failure { stuck, token, .. }) = (&mut *message.machine, message.applied, message.failure);
    let remedy = REMEDIES.iter().find(|&&(gap, _)| {
        machine.restore(stuck);
        let is_new = machine.read().end == token.end && !token.is_empty() && machine.lexer().gap() != gap;
        machine.lexer().pretend_gap(gap);
        is_new && machine.feed(token, Origin::Input).is_some()
    });
    if let Some((_, words)) = remedy {
        draft.message.say("; it would fit ").say(words);
        // To write the same token again would change nothing.
        draft.repair.take_if(|_| applied.removed.is_some() && applied.inserted == [token.kind]);
    }
}

/// Says, in place of all else, that nothing leaves the mode which a token has entered. `previous` is the span of the error
/// before this one.
pub(super) fn blame_mode(message: &Message, opener: Span, previous: Option<Span>, draft: &mut ErrorDraft) {
    // Errors stay in the order of the input.
    if previous.is_none_or(|previous| previous.start() <= opener.start()) {
        draft.span = opener;
    }
    draft.kind = ErrorKind::Lexical;
    draft.message.clear();
    match message.excerpt(opener) {
        text if has_quote(text) => draft.message.say("unclosed string"),
        text => draft.message.say("unclosed ").quote(text),
    };
}
