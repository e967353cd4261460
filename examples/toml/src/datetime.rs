//! Dates and times. Their form has been checked by the lexer, so each part is at a known place.

use crate::{Invalid, Value};
use std::ops::RangeInclusive;

/// A day of the Gregorian calendar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Date {
    /// 0 to 9999.
    pub year: u16,
    /// 1 to 12.
    pub month: u8,
    /// From 1.
    pub day: u8,
}

/// A time of day.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Time {
    /// 0 to 23.
    pub hour: u8,
    /// 0 to 59.
    pub minute: u8,
    /// 0 to 59, or 60 for a leap second.
    pub second: u8,
    /// Finer digits are cut off.
    pub nanosecond: u32,
}

/// `1979-05-27`
pub(crate) fn date(text: &str) -> Result<Date, Invalid> {
    let year: u16 = part("year", &text[..4], 0..=9999)?;
    let month = part("month", &text[5..7], 1..=12)?;
    let days = match month {
        2 if year.is_multiple_of(4) && (!year.is_multiple_of(100) || year.is_multiple_of(400)) => 29,
        2 => 28,
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    };
    Ok(Date { year, month, day: part("day", &text[8..], 1..=days)? })
}

/// `07:32:00`, `07:32:00.25`
pub(crate) fn time(text: &str) -> Result<Time, Invalid> {
    let fraction = text.get(9..).unwrap_or("");
    Ok(Time {
        hour: part("hour", &text[..2], 0..=23)?,
        minute: part("minute", &text[3..5], 0..=59)?,
        second: part("second", &text[6..8], 0..=60)?,
        nanosecond: part("fraction", &format!("{fraction:0<9.9}"), 0..=999_999_999)?,
    })
}

/// A date, one character, a time, and perhaps `Z` or an offset such as `-07:00`.
pub(crate) fn date_time(text: &str) -> Result<Value, Invalid> {
    let (date, rest) = (date(&text[..10])?, &text[11..]);
    let (clock, zone) = rest.split_at(rest.find(['Z', 'z', '+', '-']).unwrap_or(rest.len()));
    let time = time(clock)?;
    Ok(match zone {
        "" => Value::LocalDateTime(date, time),
        "Z" | "z" => Value::OffsetDateTime(date, time, 0),
        _ => {
            let minutes: i16 = part("offset", &zone[1..3], 0..=23)? * 60 + part("offset", &zone[4..], 0..=59)?;
            Value::OffsetDateTime(date, time, if zone.starts_with('-') { -minutes } else { minutes })
        }
    })
}

fn part<T>(name: &'static str, digits: &str, range: RangeInclusive<T>) -> Result<T, Invalid>
where
    T: std::str::FromStr + PartialOrd,
{
    digits.parse().ok().filter(|number| range.contains(number)).ok_or(Invalid::OutOfRange(name))
}
