//! Sections as byte strings, which rustc takes in at once where it would check each number of an array.

/// The words that some bytes spell, the lowest byte of each first. It runs at compile time.
#[must_use]
pub const fn words<const N: usize>(bytes: &[u8]) -> [u32; N] {
    assert!(bytes.len() == size_of::<[u32; N]>());
    // SAFETY: the lengths agree, the read needs no alignment, and any four bytes are a `u32`. The compiler would take four
    // times as long to run a loop here as to check the numbers.
    #[allow(unsafe_code)]
    let mut words = unsafe { bytes.as_ptr().cast::<[u32; N]>().read_unaligned() };
    let mut at = 0;
    while cfg!(target_endian = "big") && at < N {
        words[at] = words[at].swap_bytes();
        at += 1;
    }
    words
}
