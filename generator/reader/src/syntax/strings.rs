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

/// The text of a doc comment.
pub fn doc_text(comment: &str) -> String {
    if comment.starts_with("/*") {
        without_margin(&comment.get(3..comment.len() - 2).unwrap_or("").replace("\r\n", "\n").replace('\r', "\n"))
    } else {
        comment.get(3..).unwrap_or("").into()
    }
}

/// The text of `#[doc = …]`, which is how a macro gets a comment. One that was a block is known by its ends.
pub fn doc_attribute_text(value: String) -> String {
    if value.starts_with('\n') || value.ends_with([' ', '\t']) { without_margin(&value) } else { value }
}

/// A block comment's text as `///` would give it: without the stars or the indentation that its later lines share.
fn without_margin(text: &str) -> String {
    let Some((first, rest)) = text.trim_end().split_once('\n') else { return text.into() };
    fn after_star(line: &str) -> Option<&str> {
        line.trim_start().strip_prefix('*').filter(|rest| rest.is_empty() || rest.starts_with([' ', '\t']))
    }
    let (mut is_starred, mut indent) = (true, usize::MAX);
    for line in rest.lines().filter(|line| !line.trim().is_empty()) {
        is_starred &= after_star(line).is_some();
        indent = indent.min(line.len() - line.trim_start_matches([' ', '\t']).len());
    }
    let mut doc = first.trim_end().to_owned();
    for line in rest.lines() {
        let text = if is_starred { after_star(line).and_then(|rest| rest.get(1..)) } else { line.get(indent..) };
        doc += "\n ";
        doc += text.unwrap_or("");
    }
    doc.trim_start_matches('\n').trim_end().into()
}
