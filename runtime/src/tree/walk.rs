//! Going through a tree with no recursion.

use core::hint::select_unpredictable;
use core::iter::FusedIterator;

use super::store::GHOST;
use super::{Event, Kinds, NodeRef, TokenRef, Walk};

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
    #[inline]
    pub(super) fn new(root: NodeRef<'t, K>) -> Self {
        let first = root.store.node(root.index).first;
        Self { root, tokens: first..first, node: root.index, enters: true, entered: None }
    }

    /// Just after an [`Event::Enter`], makes that node's [`Event::Leave`] come next. At other times it does nothing.
    pub fn skip_children(&mut self) {
        if let Some(index) = self.entered.take()
            && let node = self.root.store.node(index)
            && node.first == self.tokens.start
        {
            self.tokens = node.end..node.end;
            self.node = index;
            self.enters = false;
        }
    }

    /// The next node to be entered, past any tokens.
    #[inline]
    pub(super) fn next_node(&mut self) -> Option<NodeRef<'t, K>> {
        loop {
            self.tokens.start = self.tokens.end;
            if let Event::Enter(node) = self.next()? {
                return Some(node);
            }
        }
    }
}

impl<'t, K: Kinds> Iterator for Walk<'t, K> {
    type Item = Event<'t, K>;

    #[inline(always)]
    fn next(&mut self) -> Option<Event<'t, K>> {
        let store = self.root.store;
        let nodes = &store.nodes[..=self.root.index as usize];
        loop {
            if let Some(index) = self.tokens.next() {
                return Some(Event::Token(TokenRef::new(store, index)));
            }
            let (index, enters) = (self.node, self.enters);
            let here = *nodes.get(index as usize)?;
            let kind = here.kind;
            // A link leads to a first child of the node that is entered, or to a sibling of the one that is left.
            if enters {
                if here.link < index {
                    self.node = here.link;
                    self.tokens.end = nodes[here.link as usize].first;
                } else {
                    self.enters = false;
                    self.tokens.end = here.end;
                }
            } else {
                self.node += 1;
                if let Some(near) = nodes.get(self.node as usize) {
                    self.enters = near.link >= self.node;
                    self.node = select_unpredictable(self.enters, near.link, self.node);
                    let next = nodes.get(self.node as usize).unwrap_or(near);
                    self.tokens.end = select_unpredictable(self.enters, next.first, next.end);
                }
            }
            if kind != GHOST {
                let node = NodeRef::new(store, index);
                self.entered = enters.then_some(index);
                return Some(if enters { Event::Enter(node) } else { Event::Leave(node) });
            }
        }
    }
}

impl<K: Kinds> FusedIterator for Walk<'_, K> {}

impl<K: Kinds> Clone for Walk<'_, K> {
    fn clone(&self) -> Self {
        Self { tokens: self.tokens.clone(), ..*self }
    }
}
