//! winnow as its performance guide advises: bytes, `dispatch!`, small return types.

use common::Json;
use winnow::combinator::{dispatch, fail, opt, peek};
use winnow::error::{AddContext, EmptyError, ParserError, StrContext, StrContextValue};
use winnow::prelude::*;
use winnow::stream::Stream;
use winnow::token::{any, one_of, take_while};

trait Error<'a>: ParserError<&'a [u8]> + AddContext<&'a [u8], StrContext> {}
impl<'a, E: ParserError<&'a [u8]> + AddContext<&'a [u8], StrContext>> Error<'a> for E {}

static PLAIN: [bool; 256] = {
    let mut table = [false; 256];
    let mut b = 0x20;
    while b < 256 {
        table[b] = b != b'"' as usize && b != b'\\' as usize;
        b += 1;
    }
    table
};

const fn expected(what: &'static str) -> StrContext {
    StrContext::Expected(StrContextValue::Description(what))
}

fn text(token: &[u8]) -> &str {
    // SAFETY: the source is a `str`, and strings and numbers have ASCII at both ends.
    unsafe { common::text(token) }
}

/// `take_while(0.., test)` spelled with the `Stream` methods, because that one is not reliably inlined.
#[inline(always)]
fn skip(i: &mut &[u8], test: impl Fn(u8) -> bool) {
    i.next_slice(i.offset_for(|b| !test(b)).unwrap_or(i.len()));
}

#[inline(always)]
fn ws<'a, E: Error<'a>>(i: &mut &'a [u8]) -> Result<(), E> {
    skip(i, |b| matches!(b, b' ' | b'\n' | b'\r' | b'\t'));
    Ok(())
}

#[inline(always)]
fn digits<'a, E: Error<'a>>(i: &mut &'a [u8]) -> Result<(), E> {
    one_of(|b: u8| b.is_ascii_digit()).parse_next(i)?;
    skip(i, |b| b.is_ascii_digit());
    Ok(())
}

#[inline(always)]
fn number<'a, E: Error<'a>>(i: &mut &'a [u8]) -> Result<&'a str, E> {
    let start = *i;
    opt(b'-').parse_next(i)?;
    if opt(b'0').parse_next(i)?.is_none() {
        digits(i)?;
    }
    if opt(b'.').parse_next(i)?.is_some() {
        digits(i)?;
    }
    if opt(one_of(|b| matches!(b, b'e' | b'E'))).parse_next(i)?.is_some() {
        opt(one_of((b'+', b'-'))).parse_next(i)?;
        digits(i)?;
    }
    Ok(text(&start[..start.len() - i.len()]))
}

#[inline(always)]
fn string<'a, E: Error<'a>>(i: &mut &'a [u8]) -> Result<&'a str, E> {
    let body = |i: &mut &'a [u8]| loop {
        skip(i, |b| PLAIN[b as usize]);
        if one_of((b'"', b'\\')).parse_next(i)? == b'"' {
            return Ok(());
        }
        if one_of(b"\"\\/bfnrtu").parse_next(i)? == b'u' {
            take_while(4, |b: u8| b.is_ascii_hexdigit()).parse_next(i)?;
        }
    };
    (b'"', body).take().map(text).parse_next(i)
}

/// A bracketed, comma-separated list. Unlike `separated`, it never backtracks over a comma.
#[inline(always)]
fn list<'a, T, E: Error<'a>>(i: &mut &'a [u8], close: u8, mut item: impl Parser<&'a [u8], T, E>) -> Result<Vec<T>, E> {
    let mut items = Vec::new();
    (any, ws).parse_next(i)?;
    if opt(close).parse_next(i)?.is_some() {
        return Ok(items);
    }
    loop {
        items.push(item.parse_next(i)?);
        ws(i)?;
        if one_of((b',', close)).context(expected("a comma or a closing bracket")).parse_next(i)? == close {
            return Ok(items);
        }
        ws(i)?;
    }
}

fn array<'a, E: Error<'a>>(i: &mut &'a [u8]) -> Result<Vec<Json<'a>>, E> {
    list(i, b']', value)
}

fn object<'a, E: Error<'a>>(i: &mut &'a [u8]) -> Result<Vec<(&'a str, Json<'a>)>, E> {
    list(i, b'}', |i: &mut &'a [u8]| {
        let key = string(i)?;
        (ws, b':'.context(expected("a colon")), ws).parse_next(i)?;
        Ok((key, value(i)?))
    })
}

#[inline(always)]
fn value<'a, E: Error<'a>>(i: &mut &'a [u8]) -> Result<Json<'a>, E> {
    dispatch! {peek(any);
        b'"' => string.map(Json::Str),
        b'-' | b'0'..=b'9' => number.map(Json::Num),
        b'[' => array.map(Json::Array),
        b'{' => object.map(Json::Object),
        b'n' => "null".map(|_| Json::Null),
        b't' => "true".map(|_| Json::Bool(true)),
        b'f' => "false".map(|_| Json::Bool(false)),
        _ => fail.context(expected("a value")),
    }
    .parse_next(i)
}

fn document<'a, E: Error<'a>>(i: &mut &'a [u8]) -> Result<Json<'a>, E> {
    winnow::combinator::delimited(ws, value, ws).parse_next(i)
}

pub fn parse(src: &str) -> Option<Json<'_>> {
    document::<EmptyError>.parse(src.as_bytes()).ok()
}
