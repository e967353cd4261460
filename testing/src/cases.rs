//! The format of a file of cases.

use ll1_model::base::visible;
use std::collections::HashSet;
use std::ops::Range;

/// One case. Its texts have LF for each line end.
#[derive(Debug)]
pub struct Case {
    pub(crate) name: String,
    /// The line of its header.
    pub(crate) line: usize,
    /// The entry point that it names.
    pub rule: Option<String>,
    /// Without the line end before the divider.
    pub input: String,
    /// None, if it has no divider yet.
    pub(crate) expected: Option<String>,
    /// How many signs its header and its divider have.
    fence: usize,
    /// What to replace in the file: from the end of the divider, or else of the input, to the end of the last line with text.
    expectation: Range<usize>,
}

/// A line without its end, and its offset.
type Line<'a> = (usize, &'a str);

/// Fails with a line's number, and what is wrong there.
pub fn read(text: &str) -> Result<Vec<Case>, (usize, String)> {
    let (lines, mut cases, mut names) = (lines(text), Vec::new(), HashSet::new());
    let mut at = lines.iter().take_while(|line| header(line.1).is_none()).count();
    if let Some(stray) = lines[..at].iter().position(|(_, line)| !(line.trim().is_empty() || line.starts_with("//"))) {
        return Err((stray + 1, "expected a case, which begins with a line such as `=== an empty list`".into()));
    }
    while let Some((fence, title)) = lines.get(at).and_then(|line| header(line.1)) {
        let (case, length) = Case::read(&lines[at..], at + 1, fence, title).map_err(|problem| (at + 1, problem))?;
        if !names.insert(case.name.clone()) {
            return Err((at + 1, format!("an earlier case is also named `{}`", visible(&case.name))));
        }
        cases.push(case);
        at += length;
    }
    Ok(cases)
}

impl Case {
    /// The case with which these lines begin, and how many it has.
    fn read(lines: &[Line<'_>], line: usize, fence: usize, title: &str) -> Result<(Self, usize), String> {
        let (name, rule) = match title.split_once("#[") {
            None => (title, None),
            Some((name, attribute)) => {
                let rule = attribute.strip_prefix("rule(").and_then(|rest| rest.strip_suffix(")]"));
                (name.trim_end(), Some(rule.ok_or("only `#[rule(name)]` can follow the name of a case")?.trim().into()))
            }
        };
        let is_divider = |line: &str| line.trim_end() == "-".repeat(fence);
        let until =
            |from: usize, ends: &dyn Fn(&str) -> bool| from + lines[from..].iter().take_while(|it| !ends(it.1)).count();
        let divider = until(1, &|line| is_divider(line) || header(line).is_some_and(|(other, _)| other >= fence));
        let has_divider = lines.get(divider).is_some_and(|line| is_divider(line.1));
        let end = if has_divider { until(divider + 1, &|line| header(line).is_some()) } else { divider };
        if lines[end.min(divider + 1)..end].iter().any(|line| is_divider(line.1)) {
            return Err(
                "this case has two dividers; if its input holds one, give it more signs, as in `====` and `----`"
                    .into(),
            );
        }
        // `--update` would otherwise write over a case whose header has a slip.
        if let Some(at) = (divider + 1..end).find(|&at| lines[at].1.starts_with("==")) {
            return Err(format!(
                "line {} looks like the start of a case, but that needs `===`, a blank and a name",
                line + at
            ));
        }
        let last = lines[..end].iter().rposition(|line| !line.1.trim().is_empty()).unwrap_or(0);
        let end_of = |index: usize| lines[index].0 + lines[index].1.len();
        let joined = |range: Range<usize>| Vec::from_iter(lines[range].iter().map(|line| line.1)).join("\n");
        let (input, expected, start) = match has_divider {
            true => (joined(1..divider), Some(joined(divider + 1..last + 1)), end_of(divider)),
            false => (joined(1..last + 1), None, end_of(last)),
        };
        Ok((Self { name: name.into(), line, rule, input, expected, fence, expectation: start..end_of(last) }, end))
    }

    /// The edit to its file that makes it expect something else, with LF for each line end.
    pub(crate) fn expecting(&self, new: &str) -> (Range<usize>, String) {
        let divider = if self.expected.is_none() { format!("\n{}", "-".repeat(self.fence)) } else { String::new() };
        (self.expectation.clone(), format!("{divider}\n{new}"))
    }
}

/// The number of signs, and the title.
fn header(line: &str) -> Option<(usize, &str)> {
    let title = line.trim_start_matches('=');
    let fence = line.len() - title.len();
    (fence >= 3 && title.starts_with([' ', '\t']) && !title.trim().is_empty()).then(|| (fence, title.trim()))
}

fn lines(text: &str) -> Vec<Line<'_>> {
    let (end, mut at) = (if ll1_reader::files::line_end(text) == "\r" { '\r' } else { '\n' }, 0);
    let lines = text.split_inclusive(end).map(|line| {
        let bare = line.strip_suffix("\r\n").or(line.strip_suffix(end)).unwrap_or(line);
        at += line.len();
        (at - line.len(), bare)
    });
    lines.collect()
}
