//! Comparing a parser with the language's own, on many texts at once.

use crate::checks::assert_none;
use crate::programs::output;
use std::collections::BTreeMap;
use std::process::Command;

/// What the language's own parser says of a text.
#[derive(Debug)]
pub enum Verdict {
    /// The syntax is right. The text is a remark on some other fault, or empty.
    Accepted(String),
    /// There is a syntax error, with this message.
    Refused(String),
    /// The judge stopped early, for this other reason.
    Unjudged(String),
}

/// Asks `judge`, which reads texts that each end in a NUL, and prints a line for each: `accepted`, `refused` or
/// `unjudged`, a blank, and a message.
pub fn verdicts<'a>(judge: &mut Command, texts: impl IntoIterator<Item = &'a str>) -> Vec<Verdict> {
    let texts = Vec::from_iter(texts.into_iter().map(|text| format!("{text}\0")));
    let output = output(judge, &texts.concat());
    let verdicts = Vec::from_iter(output.lines().map(|line| match line.split_once(' ') {
        Some(("accepted", remark)) => Verdict::Accepted(remark.into()),
        Some(("refused", message)) => Verdict::Refused(message.into()),
        Some(("unjudged", message)) => Verdict::Unjudged(message.into()),
        _ => panic!("{line:?} is no verdict"),
    }));
    assert_eq!(verdicts.len(), texts.len());
    verdicts
}

/// A text to compare on.
pub struct Case {
    /// Says in a failure which text this is.
    pub description: String,
    /// The text.
    pub text: String,
}

/// How a comparison came out.
#[derive(Debug, Default)]
pub struct Tally {
    /// Both parsers accept.
    pub accepted: usize,
    /// Both refuse.
    pub refused: usize,
    /// Both refuse, and ours gives exactly one error.
    pub one_error: usize,
    /// The judge could not tell.
    pub unjudged: usize,
    /// They differ, by kind of difference.
    pub differences: BTreeMap<&'static str, usize>,
}

/// Whether an error leaves the verdict open. Too many errors do not.
fn is_limit(error: &ll1::Error) -> bool {
    error.kind() == ll1::ErrorKind::Limit && !error.message().starts_with("too many errors")
}

/// Compares `parse` with `judge`, and prints the tally. Fails on a difference that `kind` has no name for.
pub fn compare(
    parse: fn(&str) -> Result<(), ll1::Errors>,
    judge: &mut Command,
    cases: &[Case],
    kind: fn(&str, &Verdict) -> Option<&'static str>,
) -> Tally {
    let (mut tally, mut faults) = (Tally::default(), Vec::new());
    for (case, verdict) in cases.iter().zip(verdicts(judge, cases.iter().map(|case| case.text.as_str()))) {
        match (parse(&case.text), &verdict) {
            (Err(errors), _) if errors.iter().any(is_limit) => {
                faults.push(format!("{}: {errors}", case.description));
            }
            (_, Verdict::Unjudged(_)) => tally.unjudged += 1,
            (Ok(()), Verdict::Accepted(_)) => tally.accepted += 1,
            (Err(errors), Verdict::Refused(_)) => {
                tally.refused += 1;
                tally.one_error += usize::from(errors.len() == 1);
            }
            (ours, _) => match kind(&case.text, &verdict) {
                Some(kind) => *tally.differences.entry(kind).or_default() += 1,
                None => {
                    let ours = ours.map_or_else(|errors| errors[0].to_string(), |()| "accepted".into());
                    faults.push(format!("{}: {ours}, but the judge says {verdict:?}", case.description));
                }
            },
        }
    }
    println!("{tally:#?}");
    assert_none(faults);
    tally
}
