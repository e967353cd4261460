//! Trees as text.
//!
//! ```text
//! call 0..4
//!   callee: Name 0..1 "f"
//!   "(" 1..2
//!   ERROR 2..3
//!     "," 2..3
//!   Name 3..4 "x"
//!   ")" 4..4 missing
//! ```

use core::fmt::{self, Debug, Display, Formatter};

use super::{Element, Event, Kinds, NodeRef, TokenRef, Tree, Walk};
use crate::error::Printable;

/// Deeper lines give their depth as a number, so that the output stays linear in size.
const MOST_INDENTS: usize = 60;

impl<K: Kinds> Display for NodeRef<'_, K> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut depth = 0;
        for event in self.walk() {
            let element = match event {
                Event::Enter(node) => Element::Node(node),
                Event::Token(token) if token.is_trivia() && !f.alternate() => continue,
                Event::Token(token) => Element::Token(token),
                Event::Leave(_) => {
                    depth -= 1;
                    continue;
                }
            };
            if depth > 0 {
                write!(f, "\n{:1$}", "", 2 * depth.min(MOST_INDENTS))?;
            }
            if depth > MOST_INDENTS {
                write!(f, "[{depth}] ")?;
            }
            if let Some(label) = element.label_name() {
                write!(f, "{label}: ")?;
            }
            Debug::fmt(&element, f)?;
            depth += usize::from(element.as_node().is_some());
        }
        Ok(())
    }
}

impl<K: Kinds> Debug for NodeRef<'_, K> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{} {:?}", Printable(self.name()), self.span())
    }
}

impl<K: Kinds> Debug for TokenRef<'_, K> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (name, text) = (self.name(), self.text());
        write!(f, "{} {:?}", Printable(name), self.span())?;
        let unquoted = name.strip_prefix('"').and_then(|name| name.strip_suffix('"'));
        if self.is_missing() {
            f.write_str(" missing")
        } else if unquoted.unwrap_or(name) == text {
            Ok(())
        } else {
            write!(f, " {text:?}")
        }
    }
}

impl<K: Kinds> Debug for Element<'_, K> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Node(node) => Debug::fmt(node, f),
            Self::Token(token) => Debug::fmt(token, f),
        }
    }
}

impl<K: Kinds> Debug for Event<'_, K> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Enter(node) => write!(f, "Enter({node:?})"),
            Self::Token(token) => write!(f, "Token({token:?})"),
            Self::Leave(node) => write!(f, "Leave({node:?})"),
        }
    }
}

impl<K: Kinds> Debug for Walk<'_, K> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_struct("Walk").finish_non_exhaustive()
    }
}

impl<K: Kinds> Display for Tree<'_, K> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(&self.root(), f)
    }
}

/// The outline with trivia, and then the errors.
impl<K: Kinds> Debug for Tree<'_, K> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{self:#}")?;
        self.errors().iter().try_for_each(|error| write!(f, "\n{error}"))
    }
}
