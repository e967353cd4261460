//! The codes of traps.

use ll1_model::base::Code;

/// A skip that goes on from a blank swallows a token.
pub const SWALLOWED: Code = Code("W0501");
/// Two tokens that touch are read as a longer one, which cannot stand there.
pub const GLUED: Code = Code("W0502");
/// A rule needs a token in a mode that does not have it.
pub const STRANDED: Code = Code("W0503");
/// A `?`, `*` or `+` after a separator applies to the whole list.
pub const AFTER_SEPARATOR: Code = Code("W0504");
/// A literal looks like a pattern whose `r` is missing.
pub const UNMARKED_PATTERN: Code = Code("W0505");
/// What looks like a count or a repetition, as `{3}` or `{ item }` does, is an action.
pub const BRACES: Code = Code("W0506");
/// A keyword is read at the start of a longer word.
pub const CUT_WORD: Code = Code("W0507");
/// A keyword runs into the next token, and no blank may stand between them.
pub const INSEPARABLE: Code = Code("W0508");
/// A pattern runs past its closer, to the last one that it can find.
pub const OVERRUN: Code = Code("W0509");
/// A literal has a blank between two words, so no other space may stand there.
pub const PHRASE: Code = Code("W0510");
/// A literal that ends in a word, such as an escape, is not read before the text that may follow it.
pub const UNREAD_ESCAPE: Code = Code("W0511");

pub const ALL: [Code; 11] = [
    SWALLOWED,
    GLUED,
    STRANDED,
    AFTER_SEPARATOR,
    UNMARKED_PATTERN,
    BRACES,
    CUT_WORD,
    INSEPARABLE,
    OVERRUN,
    PHRASE,
    UNREAD_ESCAPE,
];
