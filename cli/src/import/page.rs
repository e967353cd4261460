//! The text being written, into which the comments of a `.g4` file fall at their places.

use super::syntax::Comment;
use ll1_model::base::{Place, Sources};

pub struct Page<'a> {
    pub text: String,
    /// Where each declaration starts in `text`, and what it was made of.
    pub origins: Vec<(usize, Place)>,
    sources: &'a Sources,
    /// Those of the present file that are still to be written.
    pub comments: &'a [Comment],
}

impl<'a> Page<'a> {
    pub fn new(sources: &'a Sources) -> Self {
        Self { text: String::new(), origins: Vec::new(), sources, comments: &[] }
    }

    pub fn write(&mut self, text: &str) {
        self.text += text;
    }

    pub fn end_line(&mut self) {
        self.text.extend((!self.text.ends_with('\n')).then_some('\n'));
    }

    pub fn blank_line(&mut self) {
        self.end_line();
        self.text.push('\n');
    }

    /// Starts a declaration that comes from `origin`.
    pub fn declare(&mut self, origin: Place, text: &str) {
        self.end_line();
        self.origins.push((self.text.len(), origin));
        self.write(text);
    }

    /// Starts a line, after a blank one if there is one before `place`.
    pub fn space_like(&mut self, place: Place) {
        if self.line_ends_before(place).is_none_or(|count| count > 1) { self.blank_line() } else { self.end_line() }
    }

    /// Writes the comments that start before an offset.
    pub fn comments_before(&mut self, offset: u32) {
        while let Some(&comment) = self.comments.first().filter(|it| it.place.start < offset) {
            self.comment(comment, false);
        }
    }

    /// Writes the comments that stand on the line of what was written last, if they start before an offset.
    pub fn trailing_comments(&mut self, offset: u32) {
        while let Some(&comment) = self.comments.first().filter(|it| it.place.start < offset && self.is_trailing(it)) {
            self.comment(comment, false);
        }
    }

    /// Writes the comments before a declaration. One in the style of Javadoc, just before it, documents it.
    pub fn comments_above(&mut self, declaration: Place) {
        while let Some(&comment) = self.comments.first().filter(|it| it.place.start < declaration.start) {
            let between = Place { start: comment.place.end, end: declaration.start, ..declaration };
            self.comment(comment, self.sources.text(between).trim().is_empty());
        }
        self.space_like(declaration);
    }

    /// Writes the comments inside a declaration that has no room for them, each on a line of its own.
    pub fn comments_within(&mut self, declaration: Place) {
        while let Some(&comment) = self.comments.first().filter(|it| it.place.start < declaration.end) {
            self.end_line();
            self.comment(comment, false);
        }
    }

    /// How many line ends part a place from what comes before it, if anything does.
    fn line_ends_before(&self, place: Place) -> Option<usize> {
        let before = self.sources.text(Place { start: 0, end: place.start, ..place });
        let (solid, blanks) = before.split_at(before.trim_end().len());
        (!solid.is_empty()).then(|| blanks.matches('\n').count().max(blanks.matches('\r').count()))
    }

    fn is_trailing(&self, comment: &Comment) -> bool {
        self.line_ends_before(comment.place) == Some(0)
    }

    fn comment(&mut self, comment: Comment, may_document: bool) {
        self.comments = &self.comments[1..];
        let is_trailing = self.is_trailing(&comment);
        if is_trailing {
            self.write(" ")
        } else {
            self.space_like(comment.place)
        }
        let text = self.sources.text(comment.place).replace("\r\n", "\n").replace('\r', "\n");
        let text =
            if comment.code.is_some() { enclosed(&text) } else { converted(&text, may_document && !is_trailing) };
        self.write(&text);
        if text.starts_with("//") || !is_trailing { self.end_line() } else { self.write(" ") }
    }
}

fn as_lines<'t>(sign: &str, lines: impl Iterator<Item = &'t str>) -> String {
    Vec::from_iter(lines.map(|line| format!("{sign} {line}").trim_end().to_owned())).join("\n")
}

/// Whether a block comment can hold this text. Unlike ANTLR's, ours nest.
fn fits_a_block(text: &str) -> bool {
    !text.contains("/*") && !text.contains("*/") && !text.ends_with('/')
}

/// Target code as a comment.
fn enclosed(code: &str) -> String {
    if fits_a_block(code) && !code.contains('\n') { format!("/* {code} */") } else { as_lines("//", code.lines()) }
}

/// A comment of ANTLR's as one of ours, which is a doc comment only if it was meant as one.
fn converted(comment: &str, may_document: bool) -> String {
    let Some(inside) = comment.strip_prefix("/*").and_then(|rest| rest.strip_suffix("*/")) else {
        let rest = comment.strip_prefix("//").unwrap_or(comment);
        let is_doc = rest.starts_with('!') || rest.starts_with('/') && !rest.starts_with("//");
        return if is_doc { format!("// {}", rest.trim_start_matches('/').trim_start()) } else { comment.into() };
    };
    let is_doc = inside.starts_with('*') && !inside.starts_with("**") && inside.len() > 1;
    let lines =
        || inside.trim_matches(['*', ' ', '\t', '\n']).lines().map(|line| line.trim().trim_start_matches('*').trim());
    // Rustdoc would run a fenced block as a test.
    if is_doc && may_document && lines().next().is_some() && !inside.contains("```") && !inside.contains("~~~") {
        as_lines("///", lines())
    } else if !fits_a_block(inside) {
        as_lines("//", inside.lines())
    } else if is_doc {
        format!("/*{}*/", inside.replacen('*', " ", 1))
    } else if inside.starts_with('!') {
        format!("/* {inside}*/")
    } else {
        comment.into()
    }
}
