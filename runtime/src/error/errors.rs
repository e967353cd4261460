//! All the errors of one parse.

use alloc::boxed::Box;
use alloc::vec::{self, Vec};
use core::ops::Deref;
use core::{fmt, slice};

use super::{Error, Locator};

/// Why a parse failed: a slice of one or more [`Error`]s, in the order of the input. It displays as a line for each.
#[derive(Clone, PartialEq, Eq)]
#[expect(clippy::box_collection, reason = "one pointer keeps the `Result` of every parse small")]
pub struct Errors(Box<Vec<Error>>);

impl Errors {
    pub(crate) fn new(errors: Vec<Error>) -> Self {
        debug_assert!(!errors.is_empty());
        Self(Box::new(errors))
    }

    /// The parser's errors and your own, in the order of `source` and with their lines and columns, unless there are none.
    #[must_use]
    pub fn gather(source: &str, errors: impl IntoIterator<Item = Error>) -> Option<Self> {
        let (mut errors, mut locator) = (Vec::from_iter(errors), Locator::new(source));
        errors.sort_by_key(|error| error.span().start());
        errors.iter_mut().for_each(|error| *error = locator.locate(error));
        (!errors.is_empty()).then(|| Self::new(errors))
    }

    pub(crate) fn as_mut_slice(&mut self) -> &mut [Error] {
        &mut self.0
    }

    /// Whether all is well up to where the input stops, so that more input could mend it. A REPL should then read
    /// another line.
    #[must_use]
    pub fn is_incomplete(&self) -> bool {
        self.first().is_some_and(Error::is_incomplete)
    }

    /// Draws each error under an excerpt of `source`, the text that was parsed.
    #[cfg(feature = "report")]
    #[must_use]
    pub fn render(&self, file_name: &str, source: &str) -> alloc::string::String {
        super::render(self, file_name, source)
    }
}

impl From<Error> for Errors {
    fn from(error: Error) -> Self {
        Self::new(alloc::vec![error])
    }
}

impl Deref for Errors {
    type Target = [Error];

    fn deref(&self) -> &[Error] {
        &self.0
    }
}

impl IntoIterator for Errors {
    type Item = Error;
    type IntoIter = vec::IntoIter<Error>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

impl<'e> IntoIterator for &'e Errors {
    type Item = &'e Error;
    type IntoIter = slice::Iter<'e, Error>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl fmt::Display for Errors {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut separator = "";
        for error in self {
            f.write_str(separator)?;
            fmt::Display::fmt(error, f)?;
            separator = "\n";
        }
        Ok(())
    }
}

/// The same as `Display`, since `unwrap` and `main` show this to people.
impl fmt::Debug for Errors {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl core::error::Error for Errors {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        self.iter().find_map(core::error::Error::source)
    }
}
