//! Reads the client's messages.
//!
//! An editor's text may hold half a character, or a byte that is not UTF-8. A strict reader would drop the message
//! with its edit, and every later edit would land in the wrong place. Here each becomes U+FFFD, which is as many
//! columns wide.

use lsp_server::{ErrorCode, Message};
use serde_json::Value;
use std::io::{self, BufRead, Read};

/// What came in place of a message. It must be answered.
pub struct Unreadable {
    /// The id, if it has one, or else null.
    pub id: Value,
    pub code: ErrorCode,
    pub reason: String,
}

/// The next message, or nothing at the end of the input.
pub fn read(input: &mut impl BufRead) -> io::Result<Option<Result<Message, Unreadable>>> {
    let mut length = None;
    loop {
        let mut line = Vec::new();
        if input.read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        } else if line.trim_ascii().is_empty() {
            break;
        }
        // After a wrong length, the rest of a body stands before the next header.
        if let Some((_, value)) = String::from_utf8_lossy(&line).to_lowercase().rsplit_once("content-length:") {
            length = value.trim().parse().ok();
        }
    }
    let Some(length) = length else { return Ok(Some(Err(not_json("the header has no Content-Length")))) };
    let mut body = Vec::new();
    input.take(length).read_to_end(&mut body)?;
    Ok(Some(message(&body)))
}

fn message(body: &[u8]) -> Result<Message, Unreadable> {
    let value: Value = serde_json::from_str(&mend_escapes(&decode(body))).map_err(not_json)?;
    let (id, has_method) = (value["id"].clone(), value.get("method").is_some());
    // A request whose id is malformed would pass for a notification, and never be answered.
    match serde_json::from_value(value) {
        Ok(message @ Message::Request(_)) => Ok(message),
        Ok(message @ Message::Notification(_)) if id.is_null() => Ok(message),
        Ok(message @ Message::Response(_)) if !has_method => Ok(message),
        _ => Err(Unreadable { id, code: ErrorCode::InvalidRequest, reason: "the id or method is malformed".into() }),
    }
}

fn not_json(reason: impl ToString) -> Unreadable {
    Unreadable { id: Value::Null, code: ErrorCode::ParseError, reason: reason.to_string() }
}

/// A surrogate that is written as if it were a character takes three bytes, but one column.
fn decode(mut bytes: &[u8]) -> String {
    let mut text = String::new();
    while let Some(at) = bytes.windows(3).position(|three| matches!(three, [0xed, 0xa0..=0xbf, 0x80..=0xbf])) {
        text += &String::from_utf8_lossy(&bytes[..at]);
        text.push(char::REPLACEMENT_CHARACTER);
        bytes = &bytes[at + 3..];
    }
    text + &String::from_utf8_lossy(bytes)
}

/// Replaces each `\uD83D` and the like that lacks its other half.
fn mend_escapes(mut json: &str) -> String {
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix(r"\u")?.get(..4)?, 16).ok();
    let mut mended = String::new();
    while let Some(at) = json.find('\\') {
        let escape = &json[at..];
        let (length, replacement) = match (unit(escape), escape.get(6..).and_then(unit)) {
            (Some(0xd800..=0xdbff), Some(0xdc00..=0xdfff)) => (12, None),
            (Some(0xd800..=0xdfff), _) => (6, Some(r"\ufffd")),
            _ => (1 + usize::from(escape.starts_with(r"\\")), None),
        };
        mended.extend([&json[..at], replacement.unwrap_or(&escape[..length])]);
        json = &escape[length..];
    }
    mended + json
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escaped_halves_are_read_as_the_standard_library_reads_them() {
        let mut random = fastrand::Rng::with_seed(1);
        let parts = [(r"\ud83d", &[0xd83d][..]), (r"\uDE00", &[0xde00]), (r"\\", &[0x5c]), ("é", &[0xe9])];
        let parts = [&parts[..], &[("ud83d", &[0x75, 0x64, 0x38, 0x33, 0x64]), (r"\u0041", &[0x41])]].concat();
        for _ in 0..500 {
            let chosen: Vec<_> = (0..random.usize(..6)).map(|_| parts[random.usize(..parts.len())]).collect();
            let json = format!("\"{}\"", String::from_iter(chosen.iter().map(|part| part.0)));
            let units: Vec<u16> = chosen.iter().flat_map(|part| part.1).copied().collect();
            assert_eq!(serde_json::from_str::<String>(&mend_escapes(&json)).unwrap(), String::from_utf16_lossy(&units));
        }
    }

    #[test]
    fn a_raw_half_or_a_stray_byte_is_one_character() {
        assert_eq!(decode(b"a\xed\xa0\xbdb\xe9c\xed\x9f\xbf"), "a\u{fffd}b\u{fffd}c\u{d7ff}");
    }

    #[test]
    fn the_message_after_a_wrong_length_is_read() {
        let mut input = &b"Content-Length: 2\r\n\r\n{\"method\":\"a\"}content-length:14\n\n{\"method\":\"b\"}"[..];
        assert!(read(&mut input).unwrap().unwrap().is_err());
        assert!(matches!(read(&mut input), Ok(Some(Ok(Message::Notification(it)))) if it.method == "b"));
        assert!(read(&mut input).unwrap().is_none());
    }
}
