//! Byte-level recursive descent with no lexer: the practical limit for this tree.
//!
//! Positions are passed and returned by value so that they stay in registers.

use common::Json;

const MAX_DEPTH: u32 = 512;
const ONES: u64 = u64::from_le_bytes([1; 8]);
const HIGH: u64 = ONES * 0x80;

/// The offset at which the input stopped being JSON.
type Res<T> = Result<T, usize>;

static PLAIN: [bool; 256] = {
    let mut table = [false; 256];
    let mut b = 0x20;
    while b < 256 {
        table[b] = b != b'"' as usize && b != b'\\' as usize;
        b += 1;
    }
    table
};

#[inline(always)]
fn at(s: &[u8], i: usize) -> u8 {
    s.get(i).copied().unwrap_or(0)
}

#[inline(always)]
fn word(s: &[u8], i: usize) -> Option<u64> {
    Some(u64::from_le_bytes(s.get(i..i + 8)?.try_into().ok()?))
}

#[inline(always)]
fn cut(s: &[u8], from: usize, to: usize) -> &str {
    // SAFETY: `s` is a `str`, and `from..to` was just scanned and has ASCII at both ends.
    unsafe { common::text(s.get_unchecked(from..to)) }
}

/// Skips white space; returns the next position and the byte there (0 at the end).
#[inline(always)]
fn peek(s: &[u8], mut i: usize) -> (usize, u8) {
    loop {
        let b = at(s, i);
        if b > b' ' || !matches!(b, b' ' | b'\n' | b'\r' | b'\t') {
            return (i, b);
        }
        i += 1;
        if b == b'\n' {
            while let Some(w) = word(s, i) {
                let other = w ^ (ONES * b' ' as u64);
                if other != 0 {
                    i += other.trailing_zeros() as usize / 8;
                    break;
                }
                i += 8;
            }
        }
    }
}

/// Skips to the next quote, backslash or control byte.
#[inline(always)]
fn plain_run(s: &[u8], mut i: usize) -> usize {
    while let Some(w) = word(s, i) {
        // Flipping bit 1 turns the quote into 0x20 and keeps control bytes below it.
        let quote_or_control = (w ^ (ONES * 0x02)).wrapping_sub(ONES * 0x21);
        let backslash = (w ^ (ONES * b'\\' as u64)).wrapping_sub(ONES);
        let stop = (quote_or_control | backslash) & !w & HIGH;
        if stop != 0 {
            return i + stop.trailing_zeros() as usize / 8;
        }
        i += 8;
    }
    while PLAIN[at(s, i) as usize] {
        i += 1;
    }
    i
}

/// `i` is at the opening quote; returns the position after the closing one.
#[inline(always)]
fn string(s: &[u8], mut i: usize) -> Res<usize> {
    i += 1;
    loop {
        i = plain_run(s, i);
        match at(s, i) {
            b'"' => return Ok(i + 1),
            b'\\' => match at(s, i + 1) {
                b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't' => i += 2,
                b'u' if (2..6).all(|k| at(s, i + k).is_ascii_hexdigit()) => i += 6,
                _ => return Err(i),
            },
            _ => return Err(i),
        }
    }
}

#[inline(always)]
fn digits<const SWAR: bool>(s: &[u8], mut i: usize) -> Res<usize> {
    if !at(s, i).is_ascii_digit() {
        return Err(i);
    }
    i += 1;
    while SWAR && let Some(w) = word(s, i) {
        let offset = w ^ (ONES * b'0' as u64);
        let stop = (offset.wrapping_add(ONES * 0x76) | offset) & HIGH;
        if stop != 0 {
            return Ok(i + stop.trailing_zeros() as usize / 8);
        }
        i += 8;
    }
    while at(s, i).is_ascii_digit() {
        i += 1;
    }
    Ok(i)
}

#[inline(always)]
fn number(s: &[u8], mut i: usize) -> Res<usize> {
    if at(s, i) == b'-' {
        i += 1;
    }
    // Integer parts are short, so a word at a time does not pay there.
    i = if at(s, i) == b'0' { i + 1 } else { digits::<false>(s, i)? };
    if at(s, i) == b'.' {
        i = digits::<true>(s, i + 1)?;
    }
    if at(s, i) | 0x20 == b'e' {
        i += 1 + matches!(at(s, i + 1), b'+' | b'-') as usize;
        i = digits::<false>(s, i)?;
    }
    Ok(i)
}

/// Parses the value that starts with byte `b` at `i`, and hands it to `put`.
#[inline(always)]
fn value<'a>(s: &'a [u8], (i, b): (usize, u8), depth: u32, put: impl FnOnce(Json<'a>)) -> Res<usize> {
    let is = |keyword: &[u8]| s.get(i..i + keyword.len()) == Some(keyword);
    let (json, end) = match b {
        b'"' => string(s, i).map(|end| (Json::Str(cut(s, i, end)), end))?,
        b'-' | b'0'..=b'9' => number(s, i).map(|end| (Json::Num(cut(s, i, end)), end))?,
        b'[' if depth < MAX_DEPTH => {
            let mut items = Vec::new();
            let end = array(s, i, depth + 1, &mut items)?;
            (Json::Array(items), end)
        }
        b'{' if depth < MAX_DEPTH => {
            let mut members = Vec::new();
            let end = object(s, i, depth + 1, &mut members)?;
            (Json::Object(members), end)
        }
        b'n' if is(b"null") => (Json::Null, i + 4),
        b't' if is(b"true") => (Json::Bool(true), i + 4),
        b'f' if is(b"false") => (Json::Bool(false), i + 5),
        _ => return Err(i),
    };
    put(json);
    Ok(end)
}

fn array<'a>(s: &'a [u8], open: usize, depth: u32, items: &mut Vec<Json<'a>>) -> Res<usize> {
    let mut next = peek(s, open + 1);
    if next.1 == b']' {
        return Ok(next.0 + 1);
    }
    loop {
        let end = value(s, next, depth, |v| items.push(v))?;
        match peek(s, end) {
            (i, b',') => next = peek(s, i + 1),
            (i, b']') => return Ok(i + 1),
            (i, _) => return Err(i),
        }
    }
}

fn object<'a>(s: &'a [u8], open: usize, depth: u32, members: &mut Vec<(&'a str, Json<'a>)>) -> Res<usize> {
    let mut next = peek(s, open + 1);
    if next.1 == b'}' {
        return Ok(next.0 + 1);
    }
    loop {
        let (start, b'"') = next else { return Err(next.0) };
        let end = string(s, start)?;
        let key = cut(s, start, end);
        next = match peek(s, end) {
            (i, b':') => peek(s, i + 1),
            (i, _) => return Err(i),
        };
        let end = value(s, next, depth, |v| members.push((key, v)))?;
        match peek(s, end) {
            (i, b',') => next = peek(s, i + 1),
            (i, b'}') => return Ok(i + 1),
            (i, _) => return Err(i),
        }
    }
}

fn document(src: &str) -> Res<Json<'_>> {
    let s = src.as_bytes();
    let mut root = Json::Null;
    let end = value(s, peek(s, 0), 0, |v| root = v)?;
    let (end, _) = peek(s, end);
    if end == s.len() { Ok(root) } else { Err(end) }
}

pub fn parse(src: &str) -> Option<Json<'_>> {
    document(src).ok()
}
