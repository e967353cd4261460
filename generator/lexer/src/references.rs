//! Finds the `{Name}` references and the lookaheads in a pattern, which are not part of the `regex` crate's syntax.

use ll1_model::base::{is_name_continue, is_name_start};
use std::ops::Range;

/// The places of a pattern's `{Name}`s, braces included, in rising order.
#[derive(Default)]
pub struct References {
    pub fragments: Vec<Range<usize>>,
    /// Those inside a character class, which refer to nothing.
    pub in_classes: Vec<Range<usize>>,
    /// The offsets of the `(` and of the `=` or `!` of each lookahead.
    pub lookaheads: Vec<(usize, usize)>,
}

impl References {
    pub fn find(pattern: &str) -> Self {
        let (mut found, mut cursor) = (Self::default(), Cursor { pattern, at: 0, verbose: false });
        // A flag holds to the end of its group.
        let mut outer_verbose = Vec::new();
        while let Some(c) = cursor.next() {
            match c {
                '\\' => cursor.escape(),
                '[' => cursor.class(&mut found.in_classes),
                '(' => {
                    let (outer, open) = (cursor.verbose, cursor.at - 1);
                    outer_verbose.extend(cursor.opens_group().then_some(outer));
                    if pattern[open..cursor.at].ends_with("?=") || pattern[open..cursor.at].ends_with("?!") {
                        found.lookaheads.push((open, cursor.at - 1));
                    }
                }
                ')' => cursor.verbose = outer_verbose.pop().unwrap_or(cursor.verbose),
                '{' => found.fragments.extend(cursor.reference()),
                _ => {}
            }
        }
        found
    }

    /// The pattern with each reference turned into a group, `(Name)`, and each lookahead into `(?:…)`, so that every
    /// offset stays as it was.
    pub fn as_groups(&self, pattern: &str) -> String {
        let mut text = String::with_capacity(pattern.len());
        for reference in &self.fragments {
            text.push_str(&pattern[text.len()..reference.start]);
            text.extend(["(", name(pattern, reference), ")"]);
        }
        text.push_str(&pattern[text.len()..]);
        for &(_, sign) in &self.lookaheads {
            text.replace_range(sign..=sign, ":");
        }
        text
    }
}

/// What stands between the braces.
pub fn name<'a>(pattern: &'a str, reference: &Range<usize>) -> &'a str {
    &pattern[reference.start + 1..reference.end - 1]
}

/// Passes over a pattern as regex-syntax does.
struct Cursor<'a> {
    pattern: &'a str,
    at: usize,
    /// Under `(?x)`, blanks and comments may stand almost anywhere.
    verbose: bool,
}

/// What came last in a class.
#[derive(Clone, Copy, PartialEq, Eq)]
enum InClass {
    /// A character, which may begin a range.
    Item,
    /// The `-` of a range, after which even `[` is a character.
    Dash,
    Other,
}

impl<'a> Cursor<'a> {
    fn rest(&self) -> &'a str {
        &self.pattern[self.at..]
    }

    /// Takes the very next character, even a blank.
    fn bump(&mut self) -> Option<char> {
        self.rest().chars().next().inspect(|c| self.at += c.len_utf8())
    }

    fn bump_past(&mut self, end: char) {
        while self.bump().is_some_and(|c| c != end) {}
    }

    fn peek(&mut self) -> Option<char> {
        loop {
            match self.rest().chars().next()? {
                '#' if self.verbose => self.bump_past('\n'),
                c if self.verbose && c.is_whitespace() => self.at += c.len_utf8(),
                c => return Some(c),
            }
        }
    }

    fn next(&mut self) -> Option<char> {
        self.peek().and_then(|_| self.bump())
    }

    fn eat(&mut self, c: char) -> bool {
        self.peek() == Some(c) && self.bump().is_some()
    }

    /// After a `\`.
    fn escape(&mut self) {
        let length = match self.bump() {
            Some('b') if self.rest().starts_with('{') => 0,
            Some('p' | 'P') => 1,
            Some('x') => 2,
            Some('u') => 4,
            Some('U') => 8,
            _ => return,
        };
        if self.eat('{') {
            while self.next().is_some_and(|c| c != '}') {}
        } else {
            for _ in 0..length {
                self.next();
            }
        }
    }

    /// After a `(`. It is false for flags that stand alone.
    fn opens_group(&mut self) -> bool {
        if !self.eat('?') {
            return true;
        }
        if self.rest().starts_with('<') || self.rest().starts_with("P<") {
            self.bump_past('>');
            return true;
        }
        let flags = self.rest().split(|c| !"imsUuRx-".contains(c)).next().unwrap_or_default();
        self.verbose = flags.split_once('x').map_or(self.verbose, |(before, _)| !before.contains('-'));
        self.at += flags.len();
        self.bump() != Some(')')
    }

    /// After a `[`.
    fn class(&mut self, references: &mut Vec<Range<usize>>) {
        self.class_start();
        let (mut depth, mut last) = (1, InClass::Other);
        while depth > 0
            && let Some(c) = self.next()
        {
            match c {
                '\\' => self.escape(),
                '{' => references.extend(self.reference()),
                _ => {}
            }
            last = match c {
                _ if last == InClass::Dash => InClass::Other,
                '[' => {
                    depth += 1;
                    self.class_start();
                    InClass::Other
                }
                ']' => {
                    depth -= 1;
                    InClass::Other
                }
                '-' | '&' | '~' if self.rest().starts_with(c) => {
                    self.bump();
                    InClass::Other
                }
                '-' if last == InClass::Item && !matches!(self.peek(), Some(']' | '-')) => InClass::Dash,
                _ => InClass::Item,
            };
        }
    }

    /// Passes what is plain at the start of a class: any number of `-`, or else one `]`.
    fn class_start(&mut self) {
        self.eat('^');
        if !self.eat(']') {
            while self.eat('-') {}
        }
    }

    /// After a `{`: its place up to the `}`, if a name stands between them.
    fn reference(&self) -> Option<Range<usize>> {
        let rest = self.rest();
        let length = rest.find(|c| !is_name_continue(c))?;
        (rest.starts_with(is_name_start) && rest[length..].starts_with('}')).then(|| self.at - 1..self.at + length + 1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A valid regex has no references, and one that is put after it must be found.
    #[test]
    fn patterns_are_cut_as_regex_syntax_cuts_them() {
        let pieces = r"[ [ ] ] ^ - - && ! z ( ) (?x) (?-x) (?x: ?x) (?P<a[> \p \x \u 41 L {Lu} {A} # \ [:alpha:] | *";
        let pieces = Vec::from_iter(pieces.split(' ').chain([" ", " ", "\n"]));
        let (mut random, mut valid) = (fastrand::Rng::with_seed(1), 0);
        for round in 0..100_000 {
            let body = String::from_iter((0..random.usize(1..8)).map(|_| pieces[random.usize(..pieces.len())]));
            let pattern = format!("{}{}\n", ["", "(?x)"][round % 2], [format!("[{body}]"), body][round / 2 % 2]);
            if regex_syntax::ast::parse::Parser::new().parse(&pattern).is_ok() {
                let found = References::find(&format!("{pattern}{{F}}")).fragments;
                assert_eq!(found, Vec::from_iter(Some(pattern.len()..pattern.len() + 3)), "{pattern:?}");
                valid += 1;
            }
        }
        assert!(valid > 10_000, "{valid}");
    }
}
