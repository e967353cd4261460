//! Places in the input.

use core::fmt;
use core::ops::Range;

/// At the start of an input it is trivia, and takes no column.
pub(crate) const BYTE_ORDER_MARK: &str = "\u{feff}";

/// A range of bytes in the input. Spans are ordered by where they start, and then by where they end.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(from = "Range<usize>", into = "Range<usize>")
)]
pub struct Span {
    start: u32,
    end: u32,
}

impl Span {
    /// The bytes from `start` up to `end`. If `end` is the smaller, this is the empty span at `start`.
    /// Input is under 4 GiB, so larger offsets are cut down to `u32::MAX`.
    #[inline]
    #[must_use]
    pub const fn new(start: usize, end: usize) -> Self {
        const fn narrow(offset: usize) -> u32 {
            if offset > u32::MAX as usize { u32::MAX } else { offset as u32 }
        }
        Self { start: narrow(start), end: narrow(if end < start { start } else { end }) }
    }

    /// The offset of the first byte.
    #[inline]
    #[must_use]
    pub const fn start(self) -> usize {
        self.start as usize
    }

    /// The offset just after the last byte.
    #[inline]
    #[must_use]
    pub const fn end(self) -> usize {
        self.end as usize
    }

    /// The span as a range, so that `&input[span.range()]` is its text.
    #[inline]
    #[must_use]
    pub const fn range(self) -> Range<usize> {
        self.start()..self.end()
    }

    /// The number of bytes.
    #[inline]
    #[must_use]
    pub const fn len(self) -> usize {
        self.end() - self.start()
    }

    /// Whether this is a position between two bytes.
    #[inline]
    #[must_use]
    pub const fn is_empty(self) -> bool {
        self.start == self.end
    }

    /// The smallest span that covers both.
    #[inline]
    #[must_use]
    pub fn join(self, other: Self) -> Self {
        Self { start: self.start.min(other.start), end: self.end.max(other.end) }
    }
}

impl fmt::Debug for Span {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}..{}", self.start, self.end)
    }
}

impl From<Range<usize>> for Span {
    #[inline]
    fn from(range: Range<usize>) -> Self {
        Self::new(range.start, range.end)
    }
}

impl From<Span> for Range<usize> {
    #[inline]
    fn from(span: Span) -> Self {
        span.range()
    }
}

#[cfg(test)]
mod tests {
    use super::Span;

    #[test]
    fn a_span_never_runs_backwards() {
        assert_eq!(Span::new(7, 3).range(), 7..7);
        assert_eq!(Span::new(1, usize::MAX).end(), u32::MAX as usize);
        assert_eq!(Span::new(5, 6).join(Span::new(1, 2)), Span::from(1..6));
    }
}
