//! What stands inside ANTLR's literals and sets.
//!
//! ANTLR can name the halves of a surrogate pair. No text holds one alone, so they match nothing.

use super::syntax::Class;
use std::str::Chars;

const SURROGATES: std::ops::RangeInclusive<u32> = 0xd800..=0xdfff;

/// The code points of a literal, which comes with its quotes.
pub fn literal(quoted: &str) -> Result<Vec<u32>, String> {
    let (mut rest, mut points) = (inside(quoted), Vec::<u32>::new());
    while let Some(c) = rest.next() {
        let point = if c == '\\' { escape(&mut rest)? } else { c.into() };
        match (points.last_mut(), point) {
            (Some(high @ 0xd800..0xdc00), 0xdc00..0xe000) => {
                *high = 0x10000 + ((*high - 0xd800) << 10) + point - 0xdc00
            }
            _ => points.push(point),
        }
    }
    if points.is_empty() { Err("a literal cannot be empty".into()) } else { Ok(points) }
}

/// The characters of a set, which comes with its brackets.
pub fn set(bracketed: &str) -> Result<Class, String> {
    let (mut rest, mut class) = (inside(bracketed), Class::default());
    let point = |c: char, rest: &mut Chars| if c == '\\' { escape(rest) } else { Ok(c.into()) };
    while let Some(c) = rest.next() {
        if c == '\\' && rest.as_str().starts_with(['p', 'P']) {
            class.properties.extend(property(&mut rest)?);
            continue;
        }
        let first = point(c, &mut rest)?;
        let mut after = rest.clone();
        let last = match (after.next(), after.next()) {
            (Some('-'), Some(c)) => {
                rest = after;
                point(c, &mut rest)?
            }
            _ => first,
        };
        class.ranges.extend(range(first, last)?);
    }
    Ok(class)
}

/// The characters from one code point to another, if there are any.
pub fn range(first: u32, last: u32) -> Result<Option<(char, char)>, String> {
    if first > last {
        return Err("this range ends before it starts".into());
    }
    let first = if SURROGATES.contains(&first) { SURROGATES.end() + 1 } else { first };
    let last = if SURROGATES.contains(&last) { SURROGATES.start() - 1 } else { last };
    Ok(char::from_u32(first).zip(char::from_u32(last)).filter(|_| first <= last))
}

fn inside(delimited: &str) -> Chars<'_> {
    let mut characters = delimited.chars();
    characters.next();
    characters.next_back();
    characters
}

/// After a `\`.
fn escape(rest: &mut Chars) -> Result<u32, String> {
    Ok(match rest.next().unwrap_or('\\') {
        'n' => 0x0a,
        'r' => 0x0d,
        't' => 0x09,
        'b' => 0x08,
        'f' => 0x0c,
        'u' => {
            let digits = braced(rest).unwrap_or_else(|| rest.by_ref().chain(['?']).take(4).collect());
            let point = u32::from_str_radix(&digits, 16).ok().filter(|&point| point <= char::MAX.into());
            point.ok_or(r"`\u` takes four hexadecimal digits, or a code point in braces")?
        }
        c if c.is_alphanumeric() => return Err(format!("there is no escape `\\{c}`")),
        c => c.into(),
    })
}

fn braced(rest: &mut Chars) -> Option<String> {
    let (inside, after) = rest.as_str().strip_prefix('{')?.split_once('}')?;
    *rest = after.chars();
    Some(inside.into())
}

/// After a `\`, and before `p` or `P`. The property of surrogates has no characters.
fn property(rest: &mut Chars) -> Result<Option<String>, String> {
    let sign = rest.next().unwrap_or('p');
    let is_name = |name: &String| name.chars().all(|c| c.is_ascii_alphanumeric() || "_-= ".contains(c));
    let name = braced(rest).filter(is_name).ok_or(r"a property is written `\p{Name}`")?;
    Ok(match name.rsplit('=').next().unwrap_or_default().to_lowercase().as_str() {
        "emojidefault" => Some(format!("\\{sign}{{Emoji_Presentation}}")),
        "textdefault" => {
            Some(format!("[{}\\p{{Emoji}}--\\p{{Emoji_Presentation}}]", if sign == 'P' { "^" } else { "" }))
        }
        "cs" | "surrogate" => (sign == 'P').then(|| r"\p{Any}".into()),
        _ => Some(format!("\\{sign}{{{name}}}")),
    })
}
