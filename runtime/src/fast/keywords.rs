//! Tells many keywords from a name with one hash, where comparing them in turn would take many branches.

/// The bit in which the two cases of a letter differ, in each byte.
const CASES: u128 = u128::MAX / 0xFF * 0x20;

/// A word of up to [`LONGEST`](Self::LONGEST) bytes.
#[derive(Clone, Copy, Debug)]
pub struct Keyword {
    /// Its bytes, with the free bits set.
    bytes: u128,
    /// The bits that may have either value.
    free: u128,
    length: u8,
    lexeme: u16,
}

impl Keyword {
    /// The most bytes that one may have.
    pub const LONGEST: usize = 16;

    /// The word that gives a lexeme.
    #[must_use]
    pub const fn new(text: &[u8], ignores_case: bool, lexeme: u16) -> Self {
        let (mut bytes, mut free, mut at) = (0, 0, 0);
        while at < text.len() {
            bytes |= (text[at] as u128) << (8 * at);
            free |= (0x20 * (ignores_case && text[at].is_ascii_alphabetic()) as u128) << (8 * at);
            at += 1;
        }
        Self { bytes: bytes | free, free, length: text.len() as u8, lexeme }
    }
}

/// A hash table, which is made at compile time. `SLOTS` is a power of two, and more than there are words.
#[derive(Debug)]
pub struct Keywords<const SLOTS: usize> {
    words: &'static [Keyword],
    /// An index into the words, or one that is too large.
    slots: [u16; SLOTS],
}

impl<const SLOTS: usize> Keywords<SLOTS> {
    /// The table of these words.
    #[must_use]
    pub const fn new(words: &'static [Keyword]) -> Self {
        let (mut slots, mut index) = ([u16::MAX; SLOTS], 0);
        while index < words.len() {
            let mut slot = hash(words[index].bytes, SLOTS);
            while slots[slot] != u16::MAX {
                slot = (slot + 1) % SLOTS;
            }
            slots[slot] = index as u16;
            index += 1;
        }
        Self { words, slots }
    }

    /// The lexeme of the word from `start` to `end`, if it is one of these.
    #[inline]
    pub fn find(&self, bytes: &[u8], start: usize, end: usize) -> Option<u16> {
        let length = end.wrapping_sub(start);
        let mask = u128::MAX >> (8 * Keyword::LONGEST.checked_sub(length).filter(|_| length > 0)?);
        let rest = bytes.get(start..)?;
        let word = mask & rest.first_chunk().map_or_else(|| padded(rest), |block| u128::from_le_bytes(*block));
        let mut slot = hash(word, SLOTS);
        loop {
            let keyword = self.words.get(usize::from(self.slots[slot % SLOTS]))?;
            if word | keyword.free == keyword.bytes && length == usize::from(keyword.length) {
                return Some(keyword.lexeme);
            }
            slot += 1;
        }
    }
}

/// It ignores case.
#[inline]
const fn hash(word: u128, slots: usize) -> usize {
    let word = word | CASES;
    let mixed = (word as u64 ^ ((word >> 64) as u64).rotate_left(27)).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    (mixed >> (64 - slots.ilog2())) as usize
}

/// The last few bytes of the input.
#[cold]
fn padded(rest: &[u8]) -> u128 {
    rest.iter().rev().fold(0, |word, &byte| word << 8 | u128::from(byte))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_word_is_found_exactly_if_it_is_spelled_so() {
        const SPELLINGS: [(&[u8], bool); 3] = [(b"a_1", true), (b"A[", false), (b"sixteen_letters_", true)];
        static WORDS: [Keyword; 3] =
            [Keyword::new(b"a_1", true, 0), Keyword::new(b"A[", false, 1), Keyword::new(b"sixteen_letters_", true, 2)];
        let table = Keywords::<4>::new(&WORDS);
        for (text, _) in SPELLINGS {
            for (at, byte, after) in (0..=text.len()).flat_map(|at| (0..=255).map(move |byte| (at, byte, at % 2 * 20)))
            {
                let word = [&text[..at], &[byte], text.get(at + 1..).unwrap_or_default()].concat();
                let wanted = SPELLINGS
                    .iter()
                    .position(|&(it, any)| if any { word.eq_ignore_ascii_case(it) } else { word == it });
                let input = [&b" "[..], &word, &b"x".repeat(after)].concat();
                assert_eq!(table.find(&input, 1, 1 + word.len()).map(usize::from), wanted);
            }
        }
    }
}
