//! Guards on the trivia before a token, as messages and repairs see them.

use super::config::{Config, Origin};

use super::run::{Engine, GapCode};
use crate::error::ErrorDraft;
use crate::lexer::{Gap, Lexed};
use crate::wording::Wording;

pub(super) const CODE: GapCode = GapCode { open_to_edits, advise };

/// The gaps that a token could have if it were written after a configuration, before the token that is there.
fn open_to_edits(engine: &mut Engine, config: &Config) -> u32 {
    let (state, checkpoint) = (engine.lexer.state, engine.lexer.stacks.pin());
    engine.lexer.state = config.lexer;
    let token = engine.lexer.significant(engine.soft.get(config.soft));
    let gap = engine.lexer.state.gap as u32;
    engine.lexer.stacks.release(checkpoint);
    engine.lexer.state = state;
    if engine.lexer.open_ended && token.end == engine.text.len() { gap } else { gap | (gap - 1) }
}

/// Says so if a token was refused only for the trivia before it. `stands_in` is what the repair puts in its place.
fn advise(engine: &mut Engine, stuck: &Config, token: Lexed, stands_in: &[u16], draft: &mut ErrorDraft) {
    let (logging, checkpoint) = (core::mem::replace(&mut engine.logging, false), engine.pin());
    let remedies = [
        (Gap::Spaced, "on the same line as the token before it"),
        (Gap::Touching, "if it touched the token before it"),
        (Gap::NewLine, "on a new line"),
    ];
    let remedy = remedies.iter().find(|&&(gap, _)| {
        let mut config = *stuck;
        engine.pin();
        let is_same = engine.read(&mut config).end == token.end;
        let is_other = core::mem::replace(&mut config.lexer.gap, gap) != gap;
        is_same && is_other && token.start < token.end && engine.feed(&mut config, token, Origin::Input).is_some()
    });
    engine.release(checkpoint);
    engine.logging = logging;
    if let Some((_, words)) = remedy {
        draft.message.say("; it would fit ").say(words);
        // To write the same token again would change nothing.
        draft.repair.take_if(|_| stands_in == [token.kind]);
    }
}
