//! What a long simulation has shown of the text that it went through.
//!
//! At the first `like` of `a like b or a like c or …`, the readings go to the end in search of an `escape`. If none comes, that
//! settles each later `like` too: a call that only an `escape` could follow need not be made.

use alloc::vec::Vec;
use core::ops::Range;

#[derive(Debug, Default)]
pub(crate) struct Outlook {
    /// A stretch through which every reading has been followed.
    pub(crate) stretch: Range<usize>,
    /// For each kind of token, the last offset at which it was taken, or at which a reading still waited for it.
    last: Vec<Option<u32>>,
}

impl Outlook {
    #[inline]
    pub(crate) fn note(&mut self, kind: u32, offset: usize) {
        self.last.resize(self.last.len().max((kind as usize + 1).next_multiple_of(256)), None);
        self.last[kind as usize] = self.last[kind as usize].max(Some(offset as u32));
    }

    /// Whether a call at an offset is sure never to be followed by a kind of token.
    #[inline]
    pub(super) fn rules_out(&self, kind: u32, offset: usize) -> bool {
        self.stretch.contains(&offset) && self.last.get(kind as usize).is_none_or(|&last| last < Some(offset as u32))
    }
}
