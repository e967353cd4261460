//! What people bring along from other parser tools. None of it is valid here, and each gets one error.
//!
//! Only here does it matter whether tokens touch or share a line, and only for which error is given.

use super::cursor::Cursor;
use super::{Item, Label, TokenKind, codes};
use ll1_model::base::{Diagnostic, Place};

/// The words after which Rust may have a name or a string, and those that may follow one.
const KEYWORDS: &str = "as async auto become box break const default do dyn enum extern fn for gen if impl let macro match \
    mod move pub return safe static struct trait type union unsafe use while yield";

fn error(place: Place, message: &str, help: &str) -> Diagnostic {
    Diagnostic::new(codes::HABIT, place, message).help(help)
}

/// A pattern as a raw string.
fn raw(pattern: &str) -> String {
    let hashes = if pattern.contains('"') { "#" } else { "" };
    format!("r{hashes}\"{pattern}\"{hashes}")
}

impl Cursor<'_> {
    /// Notes a habit that the parser can read past. A file gets one error for each kind, whose fix mends them all.
    fn tolerate(&mut self, error: Diagnostic) {
        let earlier = self.habits.iter_mut().find(|it| it.message == error.message);
        match (earlier.and_then(|it| it.fix.as_mut()), error.fix.clone()) {
            (Some(earlier), Some(fix)) => earlier.edits.extend(fix.edits),
            _ => self.habits.push(error),
        }
    }

    /// The text between the token before and this one.
    fn gap(&self, ahead: usize) -> &str {
        let start = if ahead == 0 { self.previous().end } else { self.place(ahead - 1).end };
        self.text.get(start as usize..self.place(ahead).start as usize).unwrap_or("")
    }

    /// Passes pest's `~` between items.
    pub(super) fn tilde(&mut self) {
        if self.word(0) == "~" && (self.is_name(1) || self.is_text(1) || self.word(1) == "(") {
            let (before, place) = (self.previous(), self.bump());
            let edit = match self.gap(0) {
                "" => (place, " ".to_owned()),
                " " if before.end < place.start => (Place { end: place.end + 1, ..place }, String::new()),
                _ => (place, String::new()),
            };
            let error = error(place, "items follow one another with no `~` between", "write `a b` for `a ~ b`");
            self.tolerate(error.fix("remove each `~`", vec![edit]));
        }
    }

    /// Whether ANTLR's `label=item` comes next. On a new line, or with blanks, it is rather a rule after a missing `;`.
    pub(super) fn at_assigned_label(&self) -> bool {
        let is_item = self.is_name(2) || self.is_text(2) || self.word(2) == "(";
        let begins = matches!(self.text.get(self.previous().range()), Some("=" | "|" | "("));
        self.is_name(0)
            && self.word(1) == "="
            && is_item
            && !self.gap(0).contains(['\n', '\r'])
            && (begins || self.gap(1).is_empty() && self.gap(2).is_empty())
    }

    pub(super) fn assigned_label(&mut self) -> Option<Label> {
        let (name, sign) = (self.name("a label")?, self.bump());
        let error = error(name.place.to(sign), "a label is followed by `:`, not `=`", "write `name:item`");
        self.tolerate(error.fix("write `:` after each label", vec![(sign, ":".to_owned())]));
        Some(Label { name, mutable: false })
    }

    /// Whether LALRPOP's `<label:item>` or `<item>` comes next.
    pub(super) fn at_angled_item(&self) -> bool {
        self.word(0) == "<" && (self.is_name(1) && self.word(2) == ":" || self.word(2) == ">")
    }

    pub(super) fn angled_item(&mut self, item: impl FnOnce(&mut Self) -> Option<Item>) -> Option<Item> {
        let (is_apart, opener) = (!self.gap(0).is_empty(), self.bump());
        let item = item(self);
        self.expect(">");
        if !self.stuck {
            let (closer, blank) = (self.previous(), |is_apart: bool| if is_apart { "" } else { " " }.to_owned());
            let edits = vec![(opener, blank(is_apart)), (closer, blank(!self.gap(0).is_empty() || !self.is_name(0)))];
            let error =
                error(opener.to(closer), "an item stands in no angle brackets", "write `name:item` for `<name:item>`");
            self.tolerate(error.fix("remove the angle brackets", edits));
        }
        item
    }

    /// Passes `=> value`, as far as the alternative seems to go.
    pub(super) fn arrow(&mut self) {
        if (self.word(0), self.word(1)) != ("=", ">") {
            return;
        }
        let arrow = self.bump().to(self.bump());
        let error = error(arrow, "an action is a block, with no `=>`", "write `items { value }` for `items => value`");
        let (start, first) = (self.at, self.here());
        while !matches!(self.word(0), "" | ";" | "|" | "," | ")" | "]" | "}") && !self.at_declaration() {
            self.token_tree();
        }
        let is_block = self.text[first.range()] == *"{" && self.text[self.previous().range()] == *"}";
        let edits = match is_block {
            true => vec![(Place { end: first.start, ..arrow }, String::new())],
            false => vec![
                (arrow, "{".to_owned()),
                (Place { start: self.previous().end, ..self.previous() }, " }".to_owned()),
            ],
        };
        if self.at > start && matches!(self.word(0), ";" | "|") {
            self.tolerate(error.fix("write each action as a block", edits));
        } else {
            self.fail(error);
        }
    }

    /// Refuses braces that cannot be Rust. Where an action may stand, all but a count is left to whoever needs the Rust.
    pub(super) fn foreign_braces(&mut self, may_be_action: bool) {
        let Some(end) = self.past_brackets(0).filter(|_| self.word(0) == "{") else { return };
        let is_count = self.kind(1) == Some(TokenKind::Number);
        match self.not_rust(end) {
            Some(error) if may_be_action && !is_count && matches!(self.word(end), "|" | ">" | ";") => {
                self.file.not_rust.push(error)
            }
            Some(error) => self.fail(error),
            None => {}
        }
    }

    /// The error for EBNF's `{ "," Name }` or a range of counts, if the next `end` tokens are one.
    fn not_rust(&self, end: usize) -> Option<Diagnostic> {
        let (opener, closer) = (self.here(), self.place(end - 1));
        let is_atom =
            |ahead| self.is_text(ahead) || self.is_name(ahead) && !KEYWORDS.split(' ').any(|it| it == self.word(ahead));
        if self.kind(1) == Some(TokenKind::Number)
            && (self.word(2) == "," || end == 3 && (self.is_text(3) || self.word(3) == "("))
        {
            let help = "write the item so many times, or repeat it with `+` and check the count in an action";
            Some(error(opener.to(closer), "braces hold an action, not a count", help))
        } else if is_atom(1) && is_atom(2) {
            let is_whole = self.text.get(self.previous().range()) == Some("=") && self.word(end) != ";";
            let help = "write `(…)*` for any number of times, and `(…)` or nothing for once";
            let error = error(opener.to(closer), "braces hold an action, not items", help);
            // In pest they stand around all of a rule, and repeat nothing.
            let is_repetition = !is_whole && (1..end).all(|ahead| !matches!(self.word(ahead), "~" | "," | "=" | "{"));
            let edits = vec![(opener, "(".to_owned()), (closer, ")*".to_owned())];
            Some(if is_repetition { error.fix("repeat with `(…)*`", edits) } else { error })
        } else {
            None
        }
    }

    /// Refuses `/[a-z]+/` and `"a".."z"`, in a token's declaration or else in a rule.
    pub(super) fn foreign_pattern(&mut self, is_declared: bool) {
        let Some((message, place, pattern)) = self.slashes().or_else(|| self.range()) else { return };
        let pattern = raw(&pattern);
        self.fail(match is_declared {
            true => error(place, message, &format!("write `{pattern}`")).fix("write a pattern", vec![(place, pattern)]),
            false => error(place, message, &format!("declare `token Name = {pattern};` and write `Name`")),
        });
    }

    fn slashes(&self) -> Option<(&'static str, Place, String)> {
        let start = (self.word(0) == "/").then(|| self.here())?;
        let line = self.text[start.end as usize..].split(['\n', '\r']).next()?;
        // Between two items it is a PEG's choice.
        if self.gap(0).is_empty() && self.text.get(self.previous().range()) != Some("=") || line.starts_with(' ') {
            return None;
        }
        let (mut is_escaped, mut in_class) = (false, false);
        let length = line.find(|c| {
            let was_escaped = std::mem::replace(&mut is_escaped, false);
            match c {
                _ if was_escaped => {}
                '\\' => is_escaped = true,
                '[' | ']' => in_class = c == '[',
                _ => return c == '/' && !in_class,
            }
            false
        })?;
        let ignores_case = line[length + 1..].starts_with("i;");
        let place = Place { end: start.end + length as u32 + 1 + u32::from(ignores_case), ..start };
        let pattern = format!("{}{}", if ignores_case { "(?i)" } else { "" }, &line[..length]);
        Some(("a pattern is a raw string, with no slashes", place, pattern))
    }

    fn range(&self) -> Option<(&'static str, Place, String)> {
        let character = |ahead| {
            let inside = self.word(ahead).strip_prefix(['"', '\''])?.strip_suffix(['"', '\''])?;
            let escape = if matches!(inside, "[" | "]" | "^" | "-" | "&" | "~") { "\\" } else { "" };
            (inside.chars().count() == 1 || inside.starts_with('\\')).then(|| format!("{escape}{inside}"))
        };
        let mut last = 3 + usize::from(self.word(3) == "=");
        if (self.word(1), self.word(2)) != (".", ".") {
            return None;
        }
        let mut pattern = format!("[{}-{}]", character(0)?, character(last)?);
        if self.word(last + 1) == "+" {
            (pattern, last) = (pattern + "+", last + 1);
        }
        Some(("a range of characters belongs in a pattern", self.here().to(self.place(last)), pattern))
    }
}
