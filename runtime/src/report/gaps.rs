//! What to say where a guard on trivia has refused a token.

use super::message::Message;
use crate::error::ErrorDraft;
use crate::lexer::Gap;
use crate::machine::Origin;
use crate::repair::Failure;
use crate::wording::Wording;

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
