//! Tells many keywords from a name with one hash, where comparing them in turn would take many branches.

use core::hint::select_unpredictable;

use super::soft::SoftSet;
use crate::tables::NONE;

/// The bit in which the two cases of a letter differ, in each byte.
const CASES: u128 = u128::MAX / 0xFF * 0x20;

/// For each length, the bits of so many bytes.
const MASKS: [u128; Spelling::LONGEST + 1] = {
    let (mut masks, mut length) = ([0; Spelling::LONGEST + 1], 1);
    while length < masks.len() {
        masks[length] = masks[length - 1] << 8 | 0xFF;
        length += 1;
    }
    masks
};

/// A word of up to [`LONGEST`](Self::LONGEST) bytes.
#[derive(Clone, Copy, Debug)]
pub struct Spelling {
    /// Its bytes, with the free bits set.
    bytes: u128,
    /// The bits that may have either value.
    free: u128,
    length: u8,
    lexeme: u16,
    /// Its bit in a set of soft tokens, or [`NONE`].
    soft: u32,
}

impl Spelling {
    /// The most bytes that one may have.
    pub const LONGEST: usize = 16;

    /// The word that gives a lexeme.
    #[must_use]
    pub const fn exact(text: &[u8], lexeme: u16) -> Self {
        Self::new(text, false, lexeme)
    }

    /// The same with its letters in either case.
    #[must_use]
    pub const fn any_case(text: &[u8], lexeme: u16) -> Self {
        Self::new(text, true, lexeme)
    }

    /// The same, only where the soft token with this bit exists.
    #[must_use]
    pub const fn soft(self, bit: u32) -> Self {
        Self { soft: bit, ..self }
    }

    const fn new(text: &[u8], ignores_case: bool, lexeme: u16) -> Self {
        let (mut bytes, mut free, mut at) = (0, 0, 0);
        while at < text.len() {
            bytes |= (text[at] as u128) << (8 * at);
            free |= (0x20 * (ignores_case && text[at].is_ascii_alphabetic()) as u128) << (8 * at);
            at += 1;
        }
        Self { bytes: bytes | free, free, length: text.len() as u8, lexeme, soft: NONE }
    }
}

/// A hash table, which is made at compile time. `SLOTS` is a power of two, and more than there are words.
#[derive(Debug)]
pub struct Keywords<const SLOTS: usize> {
    words: &'static [Spelling],
    /// Twice an index into the words, plus one if the next slot may have the word instead. A free slot has any index.
    slots: [u16; SLOTS],
    /// For each [`beginning`], a bit for each length less one that a word with it has.
    lengths: [u16; 256],
}

impl<const SLOTS: usize> Keywords<SLOTS> {
    /// The table of these words.
    #[must_use]
    pub const fn new(words: &'static [Spelling]) -> Self {
        let (mut slots, mut is_taken, mut index) = ([0; SLOTS], [false; SLOTS], 0);
        let mut lengths = [0; 256];
        while index < words.len() {
            let mut slot = hash(words[index].bytes, SLOTS);
            while is_taken[slot] {
                slots[slot] |= 1;
                slot = (slot + 1) % SLOTS;
            }
            (slots[slot], is_taken[slot]) = (2 * index as u16, true);
            let (Spelling { bytes, length, .. }, mut next_byte) = (words[index], 0);
            // After a word of one letter may stand anything.
            while next_byte < if length == 1 { 32 } else { 1 } {
                lengths[beginning(bytes | next_byte << 8)] |= 1 << (length - 1);
                next_byte += 1;
            }
            index += 1;
        }
        Self { words, slots, lengths }
    }

    /// The lexeme of the word from `start` to `end` if it is one of these, and otherwise `host`. With no `soft`, all are hard.
    ///
    /// Hashing takes five loads, each of which waits for the last. Most names are told by one, and by a branch that the
    /// parser's own next one can learn from.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn find(&self, bytes: &[u8], start: usize, end: usize, soft: Option<SoftSet<'_>>, host: u16) -> u16 {
        let (length, rest) = (end.wrapping_sub(start), bytes.get(start..).unwrap_or_default());
        let block = rest.first_chunk().map_or_else(|| padded(rest), |block| u128::from_le_bytes(*block));
        if self.lengths[beginning(block)] >> (length.wrapping_sub(1) % Spelling::LONGEST) & 1 == 0 {
            return host;
        }
        let word = block & MASKS[length.min(Spelling::LONGEST)];
        let mut slot = hash(word, SLOTS);
        loop {
            let entry = self.slots[slot % SLOTS];
            let Some(keyword) = self.words.get(usize::from(entry / 2)) else { return host };
            let difference = (word | keyword.free) ^ keyword.bytes | (length ^ usize::from(keyword.length)) as u128;
            let lexeme = select_unpredictable(difference == 0, keyword.lexeme, host);
            if entry & u16::from(difference != 0) == 0 {
                return if keyword.soft == NONE || soft.is_none_or(|soft| soft.has(keyword.soft)) {
                    lexeme
                } else {
                    host
                };
            }
            slot += 1;
        }
    }
}

/// A number for the first two bytes of a word. It ignores case.
#[inline]
const fn beginning(word: u128) -> usize {
    ((word as u32 & 0x1F1F).wrapping_mul(0x9E37_79B9) >> 24) as usize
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
        const SPELLINGS: [(&[u8], bool); 4] =
            [(b"a_1", true), (b"A[", false), (b"sixteen_letters_", true), (b"q", true)];
        static WORDS: [Spelling; 4] = [
            Spelling::new(b"a_1", true, 0),
            Spelling::new(b"A[", false, 1),
            Spelling::new(b"sixteen_letters_", true, 2),
            Spelling::new(b"q", true, 3),
        ];
        let table = Keywords::<4>::new(&WORDS);
        for (text, _) in SPELLINGS {
            for (at, byte, after) in (0..=text.len()).flat_map(|at| (0..=255).map(move |byte| (at, byte, at % 2 * 20)))
            {
                let word = [&text[..at], &[byte], text.get(at + 1..).unwrap_or_default()].concat();
                let wanted = SPELLINGS
                    .iter()
                    .position(|&(it, any)| if any { word.eq_ignore_ascii_case(it) } else { word == it });
                let input = [&b" "[..], &word, &b"x".repeat(after)].concat();
                assert_eq!(usize::from(table.find(&input, 1, 1 + word.len(), None, 9)), wanted.unwrap_or(9));
            }
        }
    }
}
