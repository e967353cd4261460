//! The heights of left-recursive chains, which are built by a loop but dropped by recursion.

const ROOM: usize = 16;

/// Where recent links start, and their heights.
///
/// A link covers all that starts after it does, so it is one higher than the highest of those. An entry is useless
/// once a later one is as high, so heights fall from the oldest to the newest, and few entries are needed.
#[derive(Debug, Default)]
pub(super) struct Chains {
    entries: [(u32, u32); ROOM],
    len: usize,
}

impl Chains {
    /// Adds a link that starts at this offset, and returns its height.
    #[inline]
    pub fn link(&mut self, start: u32) -> u32 {
        let mut height = 1;
        while let Some(&(other_start, other_height)) = self.entries[..self.len].last() {
            if other_start >= start {
                height = other_height + 1;
            } else if other_height > height {
                break;
            }
            self.len -= 1;
        }
        if self.len == ROOM {
            // Two entries become one that is as high as either and starts as late, which errs on the safe side.
            self.entries[1].1 = self.entries[0].1;
            self.entries.copy_within(1.., 0);
            self.len -= 1;
        }
        self.entries[self.len] = (start, height);
        self.len += 1;
        height
    }
}
