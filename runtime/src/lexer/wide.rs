//! Scans runs of bytes many at a time: sixteen with SSE2, and otherwise eight in a word.
//!
//! A class is a few ranges of ASCII bytes, both ends included. They are constants in generated code, so each scan
//! compiles to just the comparisons that its class needs. Nothing public is generic, so a debug build only calls it.

type Class<'c> = &'c [(u8, u8)];

const SPACE: Class = &[(b' ', b' ')];

/// The byte at `at`. Past the end it is 0xFF, which UTF-8 never has.
#[inline(always)]
pub fn byte(bytes: &[u8], at: usize) -> u8 {
    if at < bytes.len() { bytes[at] } else { 0xFF }
}

/// The offset after `word`, if that stands at `at`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn after_word(bytes: &[u8], at: usize, word: &[u8]) -> Result<usize, usize> {
    let end = at.wrapping_add(word.len());
    if bytes.get(at..end) == Some(word) { Ok(end) } else { Err(at) }
}

/// The offset after the character that starts at `at`.
#[inline]
pub fn after_character(bytes: &[u8], at: usize) -> usize {
    at + byte(bytes, at).leading_ones().max(1) as usize
}

/// The first offset from `at` on whose byte is not in the class, or the end.
///
/// Such runs are short and often empty. A predicted branch then answers sooner than a vector does.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn skip_while(bytes: &[u8], mut at: usize, class: Class) -> usize {
    if holds(class, b' ') && !holds(class, b'a') {
        // Blanks are mostly indentation, which is one byte over and over.
        loop {
            match byte(bytes, at) {
                b' ' => at = scan::<8, Word>(bytes, at, SPACE, false),
                other if holds(class, other) => at += 1,
                _ => return at,
            }
        }
    }
    if holds(class, byte(bytes, at)) { scan::<WIDEST, Widest>(bytes, at + 1, class, false) } else { at }
}

/// Passes the blank at `at`, and if that ends a line, the spaces that indent the next, but for the last few of the input.
///
/// A parser has a copy after every token, so this does without the call with which `skip_spaces` ends.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn skip_blank(bytes: &[u8], at: usize) -> usize {
    let mut end = at + 1;
    if byte(bytes, at) == b'\n' {
        while let Some(block) = bytes.get(end..end + 8).and_then(|block| block.first_chunk()) {
            let stops = Word::stops(block, SPACE, false);
            if stops != 0 {
                return end + stops.trailing_zeros() as usize / Word::STRIDE;
            }
            end += 8;
        }
    }
    end
}

/// The first offset from `at` on that holds no space, or the end.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn skip_spaces(bytes: &[u8], at: usize) -> usize {
    scan::<8, Word>(bytes, at, SPACE, false)
}

/// The offset after the first `word` from `at` on. This suits a short word, since it compares at each of its last byte.
pub(super) fn skip_past(bytes: &[u8], at: usize, word: &[u8]) -> Option<usize> {
    let &last = word.last()?;
    let mut end = at + word.len() - 1;
    loop {
        end = scan::<WIDEST, Widest>(bytes, end, &[(last, last)], true) + 1;
        if bytes.get(end - word.len()..end)?.iter().eq(word) {
            return Some(end);
        }
    }
}

/// The first offset from `at` on whose byte is in the class, or the end.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn skip_until(bytes: &[u8], at: usize, class: Class) -> usize {
    scan::<WIDEST, Widest>(bytes, at, class, true)
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn holds(class: Class, byte: u8) -> bool {
    if let [(first, last)] = *class {
        return byte.wrapping_sub(first) <= last - first;
    }
    let (mut bits, mut index) = (0u128, 0);
    while index < class.len() {
        bits |= (u128::MAX << class[index].0) & (u128::MAX >> (127 - class[index].1));
        index += 1;
    }
    match (bits as u64, (bits >> 64) as u64) {
        (low, 0) => byte < 64 && low >> byte & 1 == 1,
        (low, high) => byte < 128 && (if byte < 64 { low } else { high }) >> (byte % 64) & 1 == 1,
    }
}

/// A way to look at `WIDTH` bytes at once.
trait Block<const WIDTH: usize> {
    /// How many bits of a mask stand for one byte.
    const STRIDE: usize;

    /// A mask whose lowest set bit belongs to the first byte at which to stop.
    fn stops(block: &[u8; WIDTH], class: Class, stop_inside: bool) -> u64;
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn scan<const WIDTH: usize, B: Block<WIDTH>>(bytes: &[u8], mut at: usize, class: Class, stop_inside: bool) -> usize {
    // Input is under 4 GiB. Saying so shows that the sum below cannot wrap, at less cost than a comparison.
    at = at as u32 as usize;
    while at as u64 + WIDTH as u64 <= bytes.len() as u64 {
        // SAFETY: the block lies within `bytes`: `at` starts below 2^32 and never grows past the length, so the sum
        // is exact. The compiler does not see that, and its own check is a quarter of this loop.
        #[allow(unsafe_code)]
        let block = unsafe { &*bytes.as_ptr().add(at).cast::<[u8; WIDTH]>() };
        let stops = B::stops(block, class, stop_inside);
        if stops != 0 {
            return at + stops.trailing_zeros() as usize / B::STRIDE;
        }
        at += WIDTH;
    }
    by_bytes(bytes, at, class, stop_inside)
}

/// For the last few bytes of the input.
#[cold]
#[inline(never)]
fn by_bytes(bytes: &[u8], mut at: usize, class: Class, stop_inside: bool) -> usize {
    while at < bytes.len() && class.iter().any(|&(first, last)| first <= bytes[at] && bytes[at] <= last) != stop_inside
    {
        at += 1;
    }
    at
}

struct Word;

impl Block<8> for Word {
    const STRIDE: usize = 8;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn stops(block: &[u8; 8], class: Class, stop_inside: bool) -> u64 {
        const ONES: u64 = u64::MAX / 0xFF;
        const TOPS: u64 = ONES << 7;
        let word = u64::from_le_bytes(*block);
        // Only the first stop has to be right, so a carry or a borrow out of that byte does no harm.
        match *class {
            [(first, last)] if !stop_inside && first == last => return word ^ (ONES * u64::from(first)),
            [(first, last)] if !stop_inside => {
                let below = word.wrapping_sub(ONES * u64::from(first));
                return (below | word.wrapping_add(ONES * u64::from(0x7F - last)) | word) & TOPS;
            }
            _ => {}
        }
        // With each top bit cleared no sum carries into the next byte, and the top bit of a sum says how it compared.
        let (low_bits, mut inside) = (word & !TOPS, 0);
        for &(first, last) in class {
            inside |= (low_bits + ONES * u64::from(0x80 - first)) & !(low_bits + ONES * u64::from(0x7F - last));
        }
        inside &= !word;
        (if stop_inside { inside } else { !inside }) & TOPS
    }
}

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
use Word as Widest;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
use sse2::Vector as Widest;

const WIDEST: usize = if cfg!(all(target_arch = "x86_64", target_feature = "sse2")) { 16 } else { 8 };

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod sse2 {
    use core::arch::x86_64::{
        _mm_add_epi8, _mm_cmpeq_epi8, _mm_cmplt_epi8, _mm_loadu_si128, _mm_movemask_epi8, _mm_or_si128, _mm_set1_epi8,
        _mm_setzero_si128,
    };

    use super::Class;

    pub struct Vector;

    impl super::Block<16> for Vector {
        const STRIDE: usize = 1;

        #[allow(unsafe_code)]
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn stops(block: &[u8; 16], class: Class, stop_inside: bool) -> u64 {
            // SAFETY: this is compiled only where SSE2 is enabled, and the unaligned load reads exactly `block`.
            let inside = unsafe {
                let (bytes, mut inside) = (_mm_loadu_si128(block.as_ptr().cast()), _mm_setzero_si128());
                for &(first, last) in class {
                    let matches = if first == last {
                        _mm_cmpeq_epi8(bytes, _mm_set1_epi8(first as i8))
                    } else {
                        // Moves the range down to the least signed byte, where one signed comparison finds it.
                        let moved = _mm_add_epi8(bytes, _mm_set1_epi8(0x80u8.wrapping_sub(first) as i8));
                        _mm_cmplt_epi8(moved, _mm_set1_epi8((last - first).wrapping_add(0x81) as i8))
                    };
                    inside = _mm_or_si128(inside, matches);
                }
                _mm_movemask_epi8(inside) as u16
            };
            u64::from(if stop_inside { inside } else { !inside })
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check(class: Class) {
        for stop_inside in [false, true] {
            let fillers = (0..=255).filter(|&byte| holds(class, byte) != stop_inside);
            for filler in fillers.clone().take(1).chain(fillers.rev().take(1)) {
                for (odd, position) in (0..=255).flat_map(|odd| (0..36).map(move |position| (odd, position))) {
                    let mut bytes = [filler; 36];
                    bytes[position] = odd;
                    let at = usize::from(odd) % 3;
                    let expected = by_bytes(&bytes, at, class, stop_inside);
                    let chosen =
                        if stop_inside { skip_until(&bytes, at, class) } else { skip_while(&bytes, at, class) };
                    assert_eq!(chosen, expected);
                    assert_eq!(scan::<WIDEST, Widest>(&bytes, at, class, stop_inside), expected);
                    assert_eq!(scan::<8, Word>(&bytes, at, class, stop_inside), expected);
                }
            }
        }
    }

    #[test]
    fn every_width_agrees_with_reading_bytewise() {
        check(&[(0, 0x1F), (b'"', b'"'), (b'\\', b'\\')]);
        check(&[(b'\t', b'\n'), (b' ', b' ')]);
        check(&[(b'0', b'9')]);
        check(&[(b'#', b'#')]);
        check(&[(0, 0x7F)]);
    }
}
