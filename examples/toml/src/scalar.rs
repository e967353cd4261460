//! The values of strings and integers. Their form has been checked by the lexer.

use crate::Invalid;

/// The value of a string of any kind, given with its quotes.
pub(crate) fn string(token: &str) -> Result<String, Invalid> {
    let body = if token.starts_with("\"\"\"") || token.starts_with("'''") {
        let body = &token[3..token.len() - 3];
        body.strip_prefix('\n').or(body.strip_prefix("\r\n")).unwrap_or(body)
    } else {
        &token[1..token.len() - 1]
    };
    let body = body.replace("\r\n", "\n");
    if token.starts_with('"') { unescape(&body) } else { Ok(body) }
}

fn unescape(mut rest: &str) -> Result<String, Invalid> {
    let mut text = String::with_capacity(rest.len());
    while let Some((plain, escape)) = rest.split_once('\\') {
        text.push_str(plain);
        let (character, length) = match escape.as_bytes()[0] {
            b'b' => ('\u{8}', 1),
            b't' => ('\t', 1),
            b'n' => ('\n', 1),
            b'f' => ('\u{c}', 1),
            b'r' => ('\r', 1),
            b'u' => (code_point(&escape[1..5])?, 5),
            b'U' => (code_point(&escape[1..9])?, 9),
            byte @ (b'"' | b'\\') => (char::from(byte), 1),
            // A backslash at the end of a line.
            _ => {
                rest = escape.trim_ascii_start();
                continue;
            }
        };
        text.push(character);
        rest = &escape[length..];
    }
    Ok(text + rest)
}

fn code_point(digits: &str) -> Result<char, Invalid> {
    u32::from_str_radix(digits, 16).ok().and_then(char::from_u32).ok_or(Invalid::OutOfRange("Unicode escape"))
}

pub(crate) fn integer(token: &str) -> Result<i64, Invalid> {
    let text = token.replace('_', "");
    let (digits, radix) = match text.split_at_checked(2) {
        Some(("0x", digits)) => (digits, 16),
        Some(("0o", digits)) => (digits, 8),
        Some(("0b", digits)) => (digits, 2),
        _ => (text.as_str(), 10),
    };
    i64::from_str_radix(digits, radix).map_err(|_| Invalid::OutOfRange("integer"))
}
