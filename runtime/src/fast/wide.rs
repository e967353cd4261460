//! Scans runs of bytes many at a time: sixteen with SSE2, and otherwise eight in a word.
//!
//! A class is a few ranges of ASCII bytes, both ends included. They are constants in generated code, so each scan
//! compiles to just the comparisons that its class needs.

/// The byte at `at`. Past the end it is 0xFF, which UTF-8 never has.
#[inline(always)]
pub fn byte(bytes: &[u8], at: usize) -> u8 {
    if at < bytes.len() { bytes[at] } else { 0xFF }
}

/// The offset after the non-ASCII character that starts at `at`.
#[inline]
pub fn after_character(bytes: &[u8], at: usize) -> usize {
    at + byte(bytes, at).leading_ones() as usize
}

/// The first offset from `at` on whose byte is not in the class, or the end.
#[inline(always)]
pub fn skip_while<const N: usize>(bytes: &[u8], at: usize, class: [(u8, u8); N]) -> usize {
    // Such runs are often empty, and a predicted branch is quicker than waiting for a wide comparison.
    if holds(&class, byte(bytes, at)) { scan(bytes, at + 1, class, false) } else { at }
}

/// The first offset from `at` on whose byte is in the class, or the end.
#[inline(always)]
pub fn skip_until<const N: usize>(bytes: &[u8], at: usize, class: [(u8, u8); N]) -> usize {
    scan(bytes, at, class, true)
}

#[inline(always)]
fn holds(class: &[(u8, u8)], byte: u8) -> bool {
    let (mut index, mut found) = (0, false);
    while index < class.len() {
        found |= class[index].0 <= byte && byte <= class[index].1;
        index += 1;
    }
    found
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn scan<const N: usize>(bytes: &[u8], at: usize, class: [(u8, u8); N], stop_inside: bool) -> usize {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    return by_blocks(bytes, at, class, stop_inside, sse2::stop);
    #[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
    by_blocks(bytes, at, class, stop_inside, word_stop)
}

#[inline(always)]
fn by_blocks<const N: usize, const WIDTH: usize>(
    bytes: &[u8],
    mut at: usize,
    class: [(u8, u8); N],
    stop_inside: bool,
    stop: impl Fn(&[u8; WIDTH], [(u8, u8); N], bool) -> Option<usize>,
) -> usize {
    while let Some(block) = bytes.get(at..).and_then(<[u8]>::first_chunk) {
        if let Some(offset) = stop(block, class, stop_inside) {
            return at + offset;
        }
        at += WIDTH;
    }
    by_bytes(bytes, at, class, stop_inside)
}

/// For the last few bytes of the input.
#[cold]
#[inline(never)]
fn by_bytes<const N: usize>(bytes: &[u8], mut at: usize, class: [(u8, u8); N], stop_inside: bool) -> usize {
    while at < bytes.len() && holds(&class, bytes[at]) != stop_inside {
        at += 1;
    }
    at
}

#[cfg(any(test, not(all(target_arch = "x86_64", target_feature = "sse2"))))]
#[inline(always)]
fn word_stop<const N: usize>(block: &[u8; 8], class: [(u8, u8); N], stop_inside: bool) -> Option<usize> {
    const ONES: u64 = u64::MAX / 0xFF;
    const TOPS: u64 = ONES << 7;
    let word = u64::from_le_bytes(*block);
    // With each top bit cleared no sum carries into the next byte, and the top bit of a sum says how it compared.
    let (low_bits, mut inside) = (word & !TOPS, 0);
    for (first, last) in class {
        inside |= (low_bits + ONES * u64::from(0x80 - first)) & !(low_bits + ONES * u64::from(0x7F - last));
    }
    inside &= !word;
    let stops = if stop_inside { inside } else { !inside } & TOPS;
    (stops != 0).then(|| stops.trailing_zeros() as usize / 8)
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod sse2 {
    use core::arch::x86_64::{
        _mm_add_epi8, _mm_cmpeq_epi8, _mm_cmplt_epi8, _mm_loadu_si128, _mm_movemask_epi8, _mm_or_si128, _mm_set1_epi8,
        _mm_setzero_si128,
    };

    #[allow(unsafe_code)]
    #[inline(always)]
    pub fn stop<const N: usize>(block: &[u8; 16], class: [(u8, u8); N], stop_inside: bool) -> Option<usize> {
        // SAFETY: this module is compiled only where SSE2 is enabled, and the unaligned load reads exactly `block`.
        let inside = unsafe {
            let (bytes, mut inside) = (_mm_loadu_si128(block.as_ptr().cast()), _mm_setzero_si128());
            for (first, last) in class {
                let matches = if first == last {
                    _mm_cmpeq_epi8(bytes, _mm_set1_epi8(first as i8))
                } else {
                    // Moves the range down to the least signed byte, where one signed comparison finds it.
                    let moved = _mm_add_epi8(bytes, _mm_set1_epi8(0x80u8.wrapping_sub(first) as i8));
                    _mm_cmplt_epi8(moved, _mm_set1_epi8((last - first).wrapping_add(0x81) as i8))
                };
                inside = _mm_or_si128(inside, matches);
            }
            _mm_movemask_epi8(inside) as u32
        };
        let stops = if stop_inside { inside } else { inside ^ 0xFFFF };
        (stops != 0).then(|| stops.trailing_zeros() as usize)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_widths_agree_with_reading_bytewise() {
        let classes = [
            [(0, 0x1F), (b'"', b'"')],
            [(b'0', b'9'), (0x7F, 0x7F)],
            [(0, 0x7F), (0, 0)],
            [(b'a', b'b'), (b' ', b' ')],
        ];
        for (class, stop_inside) in classes.into_iter().flat_map(|class| [(class, false), (class, true)]) {
            let fillers = (0..=255).filter(|&byte| holds(&class, byte) != stop_inside);
            for filler in fillers.clone().take(1).chain(fillers.rev().take(1)) {
                for (odd, position) in (0..=255).flat_map(|odd| (0..40).map(move |position| (odd, position))) {
                    let mut bytes = [filler; 40];
                    bytes[position] = odd;
                    let at = usize::from(odd) % 3;
                    let expected = by_bytes(&bytes, at, class, stop_inside);
                    assert_eq!(scan(&bytes, at, class, stop_inside), expected);
                    assert_eq!(by_blocks(&bytes, at, class, stop_inside, word_stop), expected);
                }
            }
        }
    }
}
