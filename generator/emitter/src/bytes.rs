//! The scanner's tests of bytes.

use ll1_model::base::CollectVec;
use ll1_planner::{ByteSet, NextBytes};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

/// A class with more ranges than this is quicker to scan a byte at a time.
const MAX_WIDE_RANGES: usize = 6;

/// The first bytes of non-ASCII characters.
pub const WIDE: ByteSet = ByteSet { ascii: 0, wide: true };

pub fn byte_pattern(bytes: ByteSet) -> TokenStream {
    let ranges = bytes.ranges().into_iter().map(|(first, last)| {
        let [from, to] = [first, last].map(Literal::byte_character);
        if first == last { quote!(#from) } else { quote!(#from..=#to) }
    });
    let ranges = ranges.chain(bytes.wide.then(|| quote!(0x80..=0xF7)));
    quote!(#(#ranges)|*)
}

/// A pattern for some bytes and for the end of input, which `rt::byte` gives as 0xFF.
pub fn pattern_with_end(bytes: ByteSet) -> TokenStream {
    let bytes = (!bytes.is_empty()).then(|| byte_pattern(bytes)).into_iter();
    quote!(#(#bytes |)* 0xFF)
}

/// The same with whole runs of letters or digits, for an arm that the bytes of `taken` never reach.
pub fn bridged(mut bytes: ByteSet, taken: u128) -> ByteSet {
    for (first, last) in [(b'0', b'9'), (b'A', b'Z'), (b'a', b'z')] {
        let run = (2 << last) - (1 << first);
        // Clippy lets an earlier arm overlap a range only within its ends.
        if [first, last].iter().all(|end| bytes.ascii >> end & 1 == 1) && run & !taken == 0 {
            bytes.ascii |= run;
        }
    }
    bytes
}

/// Moves `at` past all bytes of a set.
pub fn skip_run(stay: ByteSet) -> TokenStream {
    let class = if stay.wide { ByteSet { ascii: !stay.ascii, wide: false } } else { stay }.ranges();
    if class.len() > MAX_WIDE_RANGES {
        let pattern = byte_pattern(stay);
        return quote!(while let #pattern = rt::byte(bytes, at) { at += 1; });
    }
    let ranges = class
        .into_iter()
        .map(|range| <[u8; 2]>::from(range).map(Literal::byte_character))
        .map(|[a, b]| quote!((#a, #b)));
    if stay.wide {
        quote!(at = rt::skip_until(bytes, at, &[#(#ranges),*]);)
    } else {
        quote!(at = rt::skip_while(bytes, at, &[#(#ranges),*]);)
    }
}

/// A `match` on the byte after a token, whose arms come by falling priority.
#[derive(Default)]
pub struct NextByteMatch {
    arms: Vec<TokenStream>,
    /// What no later arm can get.
    taken: ByteSet,
    is_end_taken: bool,
}

impl NextByteMatch {
    /// Adds an arm for some bytes, or for any, unless none of them is left. Where the bytes cannot tell, it gives `unsure`.
    pub fn add(
        &mut self,
        next: Option<&NextBytes>,
        test: Option<TokenStream>,
        value: &dyn Fn() -> TokenStream,
        unsure: &TokenStream,
    ) {
        let guard = test.as_ref().map(|test| quote!(if #test));
        let Some(next) = next else {
            let value = value();
            return self.arms.push(quote!(_ #guard => #value));
        };
        let bytes = ByteSet { ascii: next.bytes.ascii & !self.taken.ascii, wide: next.bytes.wide && !self.taken.wide };
        let end = next.end && !self.is_end_taken;
        if end || !bytes.is_empty() {
            let (pattern, value) = (if end { pattern_with_end(bytes) } else { byte_pattern(bytes) }, value());
            self.arms.push(quote!(#pattern #guard => #value));
        }
        if test.is_none() {
            self.taken = ByteSet { ascii: self.taken.ascii | bytes.ascii, wide: self.taken.wide || bytes.wide };
            self.is_end_taken |= end;
        }
        if next.must_decode && !std::mem::replace(&mut self.taken.wide, true) {
            let pattern = byte_pattern(WIDE);
            self.arms.push(quote!(#pattern => #unsure));
        }
    }

    /// `at` is the offset of the byte.
    pub fn finish(self, at: &TokenStream, otherwise: TokenStream) -> TokenStream {
        let arms = self.arms.into_iter().chain([quote!(_ => #otherwise)]).collect_vec();
        quote!(match rt::byte(bytes, #at) { #(#arms,)* })
    }
}
