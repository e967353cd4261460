//! The values of strings and doc comments. As in Rust, `\r\n` in them is `\n`.

use std::ops::Range;
use std::str::Chars;

/// The value of a whole string or raw string, or where in it a bad escape lies.
pub fn value(token: &str) -> Result<String, Range<usize>> {
    if let Some(raw) = token.strip_prefix('r') {
        let quoted = raw.trim_matches('#');
        return Ok(quoted[1..quoted.len() - 1].replace("\r\n", "\n"));
    }
    let end = token.len() - 1;
    let (mut chars, mut value) = (token[1..end].chars(), String::new());
    loop {
        let start = end - chars.as_str().len();
        match chars.next() {
            None => return Ok(value),
            Some('\r') if chars.as_str().starts_with('\n') => {}
            Some('\\') if chars.as_str().starts_with(['\r', '\n']) => {
                chars = chars.as_str().trim_start_matches([' ', '\t', '\r', '\n']).chars();
            }
            Some('\\') => value.push(escape(&mut chars).ok_or(start..end - chars.as_str().len())?),
            Some(c) => value.push(c),
        }
    }
}

fn escape(chars: &mut Chars<'_>) -> Option<char> {
    let hex = |digits: &str| u32::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'));
    let (code, rest) = match chars.next()? {
        'n' => return Some('\n'),
        'r' => return Some('\r'),
        't' => return Some('\t'),
        '0' => return Some('\0'),
        c @ ('\\' | '"' | '\'') => return Some(c),
        'x' => {
            let (digits, rest) = chars.as_str().split_at_checked(2)?;
            (hex(digits).filter(|&code| code < 0x80), rest)
        }
        'u' => {
            let (digits, rest) = chars.as_str().strip_prefix('{')?.split_once('}')?;
            (hex(&digits.replace('_', "")), rest)
        }
        _ => return None,
    };
    *chars = rest.chars();
    char::from_u32(code?)
}

/// What `#[doc = …]` would hold for a doc comment.
pub fn doc_text(comment: &str) -> String {
    let end = if comment.starts_with("/*") { comment.len() - 2 } else { comment.len() };
    comment.get(3..end).unwrap_or("").replace("\r\n", "\n")
}
