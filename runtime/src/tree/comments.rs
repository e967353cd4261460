//! Which token a comment belongs to.
//!
//! A comment is trivia that is not blank. If it stands on the line of the token before it, it is that one's. Any other
//! is the next token's, or else stands at the end. Tokens with nothing but blanks, such as those of layout, do not count.

use alloc::vec::Vec;

use super::{Kinds, NodeRef, TokenRef, Tree};
use crate::span::BYTE_ORDER_MARK;

const LINE_ENDS: [char; 2] = ['\n', '\r'];

impl<'t, K: Kinds> TokenRef<'t, K> {
    /// The comments on the lines above it, and those before it if it is the first token of its line.
    pub fn comments_before(self) -> impl Iterator<Item = Self> + Clone {
        leading(self.previous_leaf().filter(|_| self.is_solid())).into_iter()
    }

    /// The comments after it on its last line, up to the next token.
    pub fn comments_after(self) -> impl Iterator<Item = Self> + Clone {
        let mut has_ended = !self.is_solid() || self.text().ends_with(LINE_ENDS);
        let is_on_line = move |leaf: &Self| {
            let text = leaf.text();
            let is_on_line = !has_ended && !text[..text.len() - text.trim_start().len()].contains(LINE_ENDS);
            has_ended = text.contains(LINE_ENDS);
            is_on_line && !leaf.is_solid()
        };
        core::iter::successors(self.next_leaf(), |leaf| leaf.next_leaf())
            .take_while(is_on_line)
            .filter(|it| !it.is_blank())
    }

    fn is_blank(self) -> bool {
        matches!(self.text().trim(), "" | BYTE_ORDER_MARK)
    }

    fn is_solid(self) -> bool {
        !self.is_trivia() && !self.is_blank()
    }
}

/// The comments up to a leaf that the token before them leaves over.
fn leading<K: Kinds>(last: Option<TokenRef<'_, K>>) -> Vec<TokenRef<'_, K>> {
    let mut comments = Vec::new();
    for leaf in core::iter::successors(last, |leaf| leaf.previous_leaf()).filter(|leaf| !leaf.is_blank()) {
        if leaf.is_solid() {
            comments.truncate(comments.len().saturating_sub(leaf.comments_after().count()));
            break;
        }
        comments.push(leaf);
    }
    comments.reverse();
    comments
}

impl<'t, K: Kinds> NodeRef<'t, K> {
    /// The comments on the lines above it: those [before its first token](TokenRef::comments_before).
    pub fn comments_before(self) -> impl Iterator<Item = TokenRef<'t, K>> + Clone {
        self.leaves().find(|leaf| leaf.is_solid()).into_iter().flat_map(TokenRef::comments_before)
    }

    /// The comments after it on its last line: those [after its last token](TokenRef::comments_after).
    pub fn comments_after(self) -> impl Iterator<Item = TokenRef<'t, K>> + Clone {
        self.leaves().rfind(|leaf| leaf.is_solid()).into_iter().flat_map(TokenRef::comments_after)
    }
}

impl<K: Kinds> Tree<'_, K> {
    /// The comments on the lines below the last token. Every other comment is before or after just one token.
    pub fn comments_at_end(&self) -> impl Iterator<Item = TokenRef<'_, K>> + Clone {
        leading(self.root().leaves().next_back()).into_iter()
    }
}
