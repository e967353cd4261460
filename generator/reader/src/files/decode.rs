//! From the bytes of a file to its text.

/// The text of a file in UTF-8 or UTF-16, without its byte-order mark.
///
/// UTF-16 with no mark is known by its zero bytes. Any other encoding gives a message that names the cause and the line.
pub fn decode(bytes: impl Into<Vec<u8>>) -> Result<String, String> {
    let mut bytes = bytes.into();
    match *bytes.as_slice() {
        [0xff, 0xfe, 0, 0, ..]
        | [0, 0, 0xfe, 0xff, ..]
        | [1..=0x7f, 0, 0, 0, 1..=0x7f, 0, 0, 0, ..]
        | [0, 0, 0, 1..=0x7f, 0, 0, 0, 1..=0x7f, ..] => Err("it is in UTF-32; save it as UTF-8".into()),
        [0xff, 0xfe, ref rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, ref rest @ ..] => utf16(rest, u16::from_be_bytes),
        [0xef, 0xbb, 0xbf, ..] => {
            bytes.drain(..3);
            utf8(bytes)
        }
        _ if is_bare_utf16(&bytes, 1) => utf16(&bytes, u16::from_le_bytes),
        _ if is_bare_utf16(&bytes, 0) => utf16(&bytes, u16::from_be_bytes),
        _ => utf8(bytes),
    }
}

/// Whether most of the first pairs of bytes look like Latin-1 in UTF-16, given where the high byte stands in a pair.
fn is_bare_utf16(bytes: &[u8], high: usize) -> bool {
    let (pairs, odd) = bytes.as_chunks::<2>();
    let sample = &pairs[..pairs.len().min(512)];
    let narrow = sample.iter().filter(|pair| pair[high] == 0 && pair[1 - high] != 0).count();
    odd.is_empty() && narrow >= 2 && narrow * 2 > sample.len()
}

fn utf8(bytes: Vec<u8>) -> Result<String, String> {
    String::from_utf8(bytes).map_err(|error| {
        let (valid, rest) = error.as_bytes().split_at(error.utf8_error().valid_up_to());
        let (line, byte) = (line_after(valid), rest[0]);
        format!("it is not UTF-8: line {line} has the byte 0x{byte:02X}, as in a legacy code page; save it as UTF-8")
    })
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, String> {
    let (pairs, odd) = bytes.as_chunks();
    let mut text = String::with_capacity(pairs.len());
    let broken = |text: &str| format!("it is broken UTF-16: line {} has half a character", line_after(text.as_bytes()));
    for c in char::decode_utf16(pairs.iter().copied().map(unit)) {
        text.push(c.map_err(|_| broken(&text))?);
    }
    if odd.is_empty() { Ok(text) } else { Err(broken(&text)) }
}

fn line_after(text: &[u8]) -> usize {
    let is_end = |&at: &usize| text[at] == b'\n' || text[at] == b'\r' && text.get(at + 1) != Some(&b'\n');
    1 + (0..text.len()).filter(is_end).count()
}

#[cfg(test)]
mod tests {
    use super::decode;

    const TEXT: &str = "s = \"é😀\";\r\nt = s;\n";

    #[test]
    fn unicode_encodings_give_the_same_text() {
        for text in [TEXT.to_owned(), format!("\u{feff}{TEXT}")] {
            assert_eq!(decode(text.as_bytes()).as_deref(), Ok(TEXT));
            for order in [u16::to_le_bytes, u16::to_be_bytes] {
                assert_eq!(decode(text.encode_utf16().flat_map(order).collect::<Vec<_>>()).as_deref(), Ok(TEXT));
            }
        }
    }

    #[test]
    fn a_stray_zero_is_not_utf16() {
        for text in ["", "a\0", "[\0]\n", "[1,\0 2]\n"] {
            assert_eq!(decode(text).as_deref(), Ok(text));
        }
    }

    #[test]
    fn other_encodings_are_named() {
        assert!(decode(*b"a\nb\r\nc\r\xe9t\xe9").unwrap_err().contains("line 4 has the byte 0xE9"));
        assert!(decode(*b"\xff\xfea\0\n\0\x3d\xd8").unwrap_err().contains("UTF-16: line 2"));
        assert!(decode(*b"\xff\xfea\0b").unwrap_err().contains("UTF-16: line 1"));
        let wide = TEXT.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect::<Vec<_>>();
        assert!(decode(wide).unwrap_err().contains("UTF-32"));
    }
}
