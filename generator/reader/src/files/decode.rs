//! From the bytes of a file to its text.

use unicode_bom::Bom;

/// The text of a file, without its byte-order mark. It is UTF-16 if that mark says so, and otherwise UTF-8.
///
/// Anything else gives a message that names the cause.
pub fn decode(bytes: impl AsRef<[u8]>) -> Result<String, String> {
    let bytes = bytes.as_ref();
    let mark = Bom::from(bytes);
    match mark {
        Bom::Utf8 => utf8(&bytes[mark.len()..]),
        Bom::Utf16Le => utf16(&bytes[mark.len()..], u16::from_le_bytes),
        Bom::Utf16Be => utf16(&bytes[mark.len()..], u16::from_be_bytes),
        Bom::Utf32Le | Bom::Utf32Be => Err("it is UTF-32; save it as UTF-8".into()),
        _ => utf8(bytes),
    }
}

fn utf8(bytes: &[u8]) -> Result<String, String> {
    let (text, rest) = bytes.utf8_chunks().next().map_or(("", &[][..]), |chunk| (chunk.valid(), chunk.invalid()));
    if is_padded(text) {
        let causes = "UTF-16 with no byte-order mark, or UTF-32";
        return Err(format!("it is not text in UTF-8, but looks like {causes}; save it as UTF-8"));
    }
    let Some(byte) = rest.first() else { return Ok(text.to_owned()) };
    let (line, causes) = (line_after(text), "a legacy code page, or UTF-16 with no byte-order mark");
    Err(format!("it is not UTF-8: line {line} has the byte 0x{byte:02X}, as in {causes}; save it as UTF-8"))
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, String> {
    let broken = |text: &str| format!("it is broken UTF-16: line {} has half a character", line_after(text));
    let ((pairs, odd_byte), mut text) = (bytes.as_chunks(), String::new());
    for character in char::decode_utf16(pairs.iter().map(|&pair| unit(pair))) {
        text.push(character.map_err(|_| broken(&text))?);
    }
    if odd_byte.is_empty() { Ok(text) } else { Err(broken(&text)) }
}

/// A wider encoding can be valid UTF-8, in which the high bytes of its letters are the control characters below a tab.
/// A few of those are no fault: a language may have them.
fn is_padded(text: &str) -> bool {
    let start = &text.as_bytes()[..text.len().min(1024)];
    let padding = start.iter().filter(|&&byte| byte < b'\t').count();
    padding >= 2 && padding * 3 > start.len()
}

fn line_after(text: &str) -> usize {
    1 + text.matches(['\n', '\r']).count() - text.matches("\r\n").count()
}

#[cfg(test)]
mod tests {
    use super::decode;

    const TEXT: &str = "s = \"é😀\u{fffd}\";\r\nt = s;\n";

    fn utf16(text: &str) -> [Vec<u8>; 2] {
        [u16::to_le_bytes, u16::to_be_bytes].map(|order| text.encode_utf16().flat_map(order).collect())
    }

    #[test]
    fn the_mark_tells_the_encoding() {
        for text in [TEXT, "", "漢字漢字漢字"] {
            let marked = format!("\u{feff}{text}");
            for bytes in [text.into(), marked.clone().into_bytes()].into_iter().chain(utf16(&marked)) {
                assert_eq!(decode(bytes).as_deref(), Ok(text));
            }
        }
    }

    #[test]
    fn utf16_with_no_mark_is_refused_by_name() {
        for bytes in [TEXT, "[]", "s = t;\n", "é = a", "привет", "漢字テスト"].into_iter().flat_map(utf16) {
            assert!(decode(&bytes).unwrap_err().contains("UTF-16 with no byte-order mark"), "{bytes:?}");
        }
    }

    #[test]
    fn utf32_is_refused_by_name() {
        for text in [TEXT.to_owned(), format!("\u{feff}{TEXT}")] {
            for order in [u32::to_le_bytes, u32::to_be_bytes] {
                let bytes = Vec::from_iter(text.chars().map(u32::from).flat_map(order));
                assert!(decode(&bytes).unwrap_err().contains("UTF-32"), "{bytes:?}");
            }
        }
    }

    #[test]
    fn a_text_may_have_some_zeros() {
        for text in ["\0", "a\0", "[\0]\n", "[1,\0 2]\n", "one\0two\0"] {
            assert_eq!(decode(text).as_deref(), Ok(text));
        }
    }

    #[test]
    fn broken_text_is_refused_with_its_line() {
        for (bytes, message) in [
            (&b"a\nb\r\nc\r\xe9t\xe9"[..], "line 4 has the byte 0xE9"),
            (b"\xef\xbb\xbf\xef\xbf\xbd\n\xe2\x82", "line 2 has the byte 0xE2"),
            (b"\xef\xbba", "line 1 has the byte 0xEF"),
            (b"\xef", "line 1 has the byte 0xEF"),
            (b"\xff", "line 1 has the byte 0xFF"),
            (b"\xff\xfea\0\n\0\x3d\xd8", "UTF-16: line 2"),
            (b"\xff\xfea\0b", "UTF-16: line 1"),
        ] {
            let error = decode(bytes).unwrap_err();
            assert!(error.contains(message), "{bytes:?}: {error}");
        }
    }

    #[test]
    fn any_beginning_of_a_mark_is_read_or_refused() {
        let alphabet = [0, b'a', 0xbb, 0xbf, 0xd8, 0xef, 0xfe, 0xff];
        for length in 0..=4 {
            for number in 0..8_usize.pow(length) {
                let bytes = Vec::from_iter((0..length).map(|at| alphabet[number >> (3 * at) & 7]));
                if let (Ok(text), false) = (decode(&bytes), matches!(bytes[..], [0xfe, 0xff, ..] | [0xff, 0xfe, ..])) {
                    assert_eq!(text.as_bytes(), bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(&bytes));
                }
            }
        }
    }
}
