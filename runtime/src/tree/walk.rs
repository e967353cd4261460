//! Going through a tree with no recursion.

use alloc::vec;
use core::iter::FusedIterator;

use super::{Element, Event, Kinds, NodeRef, Walk};

impl<K: Kinds> Event<'_, K> {
    pub(super) fn identity(self) -> (u8, (usize, u32)) {
        match self {
            Self::Enter(node) => (0, node.identity()),
            Self::Token(token) => (1, token.identity()),
            Self::Leave(node) => (2, node.identity()),
        }
    }
}

impl<'t, K: Kinds> Walk<'t, K> {
    pub(super) fn new(node: NodeRef<'t, K>) -> Self {
        Self { pending: vec![Event::Enter(node)], entered: None }
    }

    /// Just after an [`Event::Enter`], makes that node's [`Event::Leave`] come next. At other times it does nothing.
    pub fn skip_children(&mut self) {
        self.entered = None;
    }
}

impl<'t, K: Kinds> Iterator for Walk<'t, K> {
    type Item = Event<'t, K>;

    fn next(&mut self) -> Option<Event<'t, K>> {
        if let Some(node) = self.entered.take() {
            self.pending.extend(node.backwards().map(|child| match child {
                Element::Node(node) => Event::Enter(node),
                Element::Token(token) => Event::Token(token),
            }));
        }
        let event = self.pending.pop()?;
        if let Event::Enter(node) = event {
            self.pending.push(Event::Leave(node));
            self.entered = Some(node);
        }
        Some(event)
    }
}

impl<K: Kinds> FusedIterator for Walk<'_, K> {}

impl<K: Kinds> Clone for Walk<'_, K> {
    fn clone(&self) -> Self {
        Self { pending: self.pending.clone(), entered: self.entered }
    }
}
