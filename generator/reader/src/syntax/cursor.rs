//! The parser's position, and the pieces that declarations and rules share.
//!
//! After an error the cursor is *stuck*: it shows no more tokens and reports nothing, so every loop ends and keeps
//! what it has read. The loop over declarations then frees it and skips to the next one.

use super::{Argument, Attribute, File, MAX_RUST_DEPTH, Name, Terminal, Text, Token, TokenKind, codes, strings};
use TokenKind::Punct;
use ll1_model::base::{CollectVec, Diagnostic, Diagnostics, FileId, Place};

pub(super) struct Cursor<'a> {
    id: FileId,
    pub text: &'a str,
    /// Without comments.
    tokens: Vec<Token>,
    /// Each doc comment, with the index of the token after it.
    docs: Vec<(usize, String)>,
    /// For each opening bracket, the index of the one that closes it.
    closers: Vec<Option<usize>>,
    pub at: usize,
    pub stuck: bool,
    /// Where a declaration was seen to begin while an earlier one was still open.
    pub next_declaration: Option<usize>,
    /// The errors for other tools' notation, to which later uses may still add edits.
    pub habits: Vec<Diagnostic>,
    pub file: File,
    pub diagnostics: &'a mut Diagnostics,
}

impl<'a> Cursor<'a> {
    pub fn new(id: FileId, text: &'a str, diagnostics: &'a mut Diagnostics) -> Self {
        let (mut file, mut tokens, mut docs) = (File::default(), Vec::new(), Vec::new());
        let all = super::tokenize(text);
        let mut rest = &all[..];
        while let Some(&token) = rest.first() {
            let (doc, len) = match token.kind {
                TokenKind::Doc { inner } => (Some((inner, strings::doc_text(&text[token.range()]))), 1),
                _ => doc_attribute(text, rest).map_or((None, 1), |(doc, len)| (Some(doc), len)),
            };
            if matches!(token.kind, TokenKind::Comment | TokenKind::Doc { .. }) {
                file.comments.push(Place::new(id, token.range()));
            }
            match doc {
                Some((true, doc)) => file.docs.push(doc),
                Some((false, doc)) => docs.push((tokens.len(), doc)),
                None if token.kind == TokenKind::Comment => {}
                None => tokens.push(token),
            }
            rest = &rest[len..];
        }
        let closers = closers(&tokens);
        Self {
            id,
            text,
            tokens,
            docs,
            closers,
            at: 0,
            stuck: false,
            next_declaration: None,
            habits: Vec::new(),
            file,
            diagnostics,
        }
    }

    fn token(&self, ahead: usize) -> Option<Token> {
        self.tokens.get(self.at + ahead).copied().filter(|_| !self.stuck)
    }

    pub fn kind(&self, ahead: usize) -> Option<TokenKind> {
        self.token(ahead).map(|token| token.kind)
    }

    /// The text of a token that lies ahead; empty past the end.
    pub fn word(&self, ahead: usize) -> &'a str {
        self.token(ahead).map_or("", |token| &self.text[token.range()])
    }

    pub fn is_name(&self, ahead: usize) -> bool {
        self.kind(ahead) == Some(TokenKind::Name)
    }

    pub fn is_text(&self, ahead: usize) -> bool {
        matches!(self.kind(ahead), Some(TokenKind::String | TokenKind::RawString))
    }

    /// How far ahead the token after a bracket's closer lies.
    pub fn past_brackets(&self, ahead: usize) -> Option<usize> {
        Some((*self.closers.get(self.at + ahead)?)? + 1 - self.at)
    }

    /// The next token, or at the end the last.
    pub fn here(&self) -> Place {
        self.tokens.get(self.at).map_or_else(|| self.previous(), |token| Place::new(self.id, token.range()))
    }

    /// That of a token that lies ahead, or past the end the next token's.
    pub fn place(&self, ahead: usize) -> Place {
        self.token(ahead).map_or_else(|| self.here(), |token| Place::new(self.id, token.range()))
    }

    pub fn previous(&self) -> Place {
        Place::new(self.id, self.at.checked_sub(1).map_or(0..0, |last| self.tokens[last].range()))
    }

    /// What has been read since the cursor was at `start`, or the token before if that is nothing.
    pub fn since(&self, start: usize) -> Place {
        let last = self.previous();
        if start < self.at { Place { start: self.tokens[start].start as u32, ..last } } else { last }
    }

    pub fn bump(&mut self) -> Place {
        self.at = self.tokens.len().min(self.at + 1);
        self.previous()
    }

    pub fn eat(&mut self, word: &str) -> bool {
        let found = self.word(0) == word;
        self.at += usize::from(found);
        found
    }

    pub fn expect(&mut self, word: &str) {
        if !self.eat(word) {
            self.expected(&format!("`{word}`"));
        }
    }

    pub fn expected(&mut self, what: &str) {
        if self.at_declaration() {
            self.next_declaration = Some(self.at);
        }
        self.fail(self.unexpected(what));
    }

    pub fn fail(&mut self, diagnostic: Diagnostic) {
        if !std::mem::replace(&mut self.stuck, true) {
            self.diagnostics.push(diagnostic);
        }
    }

    /// The error for finding the next token in place of `what`.
    pub fn unexpected(&self, what: &str) -> Diagnostic {
        let word = self.word(0);
        let found = match self.kind(0) {
            None => "the end of the grammar".to_owned(),
            Some(TokenKind::Unclosed) => {
                let (what, len) =
                    word.find('"').filter(|_| !word.starts_with('/')).map_or(("comment", 2), |at| ("string", at + 1));
                let opener = Place { end: self.here().start + len as u32, ..self.here() };
                return Diagnostic::new(codes::UNCLOSED, opener, format!("this {what} is never closed"));
            }
            Some(TokenKind::String) => "a literal".to_owned(),
            Some(TokenKind::RawString) => "a pattern".to_owned(),
            Some(TokenKind::Unknown) if !word.is_ascii() || word.contains(char::is_control) => {
                format!("the character U+{:04X}", word.chars().next().map_or(0, u32::from))
            }
            Some(_) => format!("`{}`", String::from_iter(word.chars().take(40)).replace(char::is_control, " ")),
        };
        let error = Diagnostic::new(codes::UNEXPECTED, self.here(), format!("expected {what}, found {found}"));
        match self.kind(0) {
            Some(TokenKind::OtherLiteral) if word.starts_with(['b', 'c']) => {
                error.help("to Rust this is one token; put a blank between a name and a literal")
            }
            Some(TokenKind::OtherLiteral | TokenKind::Lifetime) => error.help("literals stand in double quotes"),
            _ => error,
        }
    }

    pub fn name(&mut self, what: &str) -> Option<Name> {
        if !self.is_name(0) {
            self.expected(what);
            return None;
        }
        let word = self.word(0);
        Some(Name { text: word.strip_prefix("r#").unwrap_or(word).to_owned(), place: self.bump() })
    }

    pub fn string(&mut self, what: &str) -> Option<Text> {
        if !self.is_text(0) {
            self.expected(what);
            return None;
        }
        let (word, place) = (self.word(0), self.bump());
        let value = strings::value(word).unwrap_or_else(|range| {
            let start = place.start as usize;
            let escape = Place::new(self.id, start + range.start..start + range.end);
            let help = r#"write `\\` for a backslash; a pattern is a raw string, such as r"\d+""#;
            self.diagnostics.push(Diagnostic::new(codes::BAD_ESCAPE, escape, "unknown escape in a literal").help(help));
            word.to_owned()
        });
        Some(Text { value, raw: word.starts_with('r'), place })
    }

    /// A string where a token is meant, which must not be a pattern.
    pub fn literal(&mut self, what: &str) -> Option<Text> {
        let text = self.string(what)?;
        if text.raw {
            let error = Diagnostic::new(codes::PATTERN_IN_RULE, text.place, "a pattern needs a name to be used here");
            self.diagnostics.push(error.help(r#"declare `token Name = r"…";` and write `Name`"#));
        }
        Some(text)
    }

    pub fn terminal(&mut self) -> Option<Terminal> {
        if self.is_name(0) { self.name("").map(Terminal::Name) } else { self.literal("a token").map(Terminal::Literal) }
    }

    /// The doc comments before the next token.
    pub fn docs(&mut self) -> Vec<String> {
        let first = self.docs.partition_point(|(before, _)| *before < self.at);
        self.docs[first..].iter().take_while(|(before, _)| *before == self.at).map(|(_, doc)| doc.clone()).collect_vec()
    }

    /// Reads attributes, and adds the doc comments among them to `docs`.
    pub fn attributes(&mut self, docs: &mut Vec<String>) -> Vec<Attribute> {
        let mut attributes = Vec::new();
        docs.extend(self.docs());
        while self.word(0) == "#" {
            attributes.extend(self.attribute());
            docs.extend(self.docs());
        }
        attributes
    }

    fn attribute(&mut self) -> Option<Attribute> {
        let start = self.bump();
        if self.eat("!") {
            let error =
                Diagnostic::new(codes::UNEXPECTED, start.to(self.previous()), "a grammar has no inner attributes");
            self.diagnostics.push(error.help("write `#[…]` before the header, `pub grammar name;`"));
        }
        self.expect("[");
        let name = self.name("an attribute's name")?;
        let mut argument = None;
        if self.eat("(") {
            argument = match self.word(1) {
                ")" if self.is_name(0) => self.name("").map(Argument::Name),
                ")" if self.is_text(0) => self.string("").map(Argument::Text),
                _ => self.code("an argument", &[]).map(Argument::Code),
            };
            self.expect(")");
        }
        self.expect("]");
        (!self.stuck).then(|| Attribute { place: start.to(self.previous()), name, argument })
    }

    /// A type, a path or the like: up to a `;`, a closing bracket, or one of `ends` outside angle brackets.
    pub fn code(&mut self, what: &str, ends: &[&str]) -> Option<Place> {
        let (start, mut angles, mut last) = (self.at, 0, "");
        loop {
            let word = self.word(0);
            match word {
                "" | ";" | ")" | "]" | "}" => break,
                ">" if last == "-" => {}
                ">" if angles == 0 => break,
                ">" => angles -= 1,
                _ if angles == 0 && ends.contains(&word) => break,
                "<" => angles += 1,
                _ => {}
            }
            if angles > MAX_RUST_DEPTH {
                self.rust_too_deep();
            }
            self.token_tree();
            last = word;
        }
        if self.at == start {
            self.expected(what);
        } else if angles > 0 {
            self.expected("`>`");
        }
        (!self.stuck).then(|| self.since(start))
    }

    /// A Rust block, braces included.
    pub fn block(&mut self) -> Option<Place> {
        let start = self.at;
        if self.word(0) != "{" {
            self.expected("`{`");
        }
        self.token_tree();
        (!self.stuck).then(|| self.since(start))
    }

    /// Passes one token, or a pair of brackets and all between.
    pub fn token_tree(&mut self) {
        let (start, mut open) = (self.at, Vec::new());
        while !self.stuck {
            match self.kind(0) {
                Some(Punct(c @ ('(' | '[' | '{'))) if open.len() < MAX_RUST_DEPTH => {
                    open.push((closer(c), self.here()))
                }
                Some(Punct('(' | '[' | '{')) => self.rust_too_deep(),
                Some(Punct(c)) if open.last().is_some_and(|last| last.0 == c) => drop(open.pop()),
                None | Some(Punct(')' | ']' | '}')) => match open.last() {
                    Some(&(closer, opener)) => self.unclosed(opener, closer),
                    None => self.expected("Rust code"),
                },
                Some(TokenKind::Unclosed | TokenKind::Unknown) => self.expected("Rust code"),
                Some(_) => {}
            }
            if self.stuck {
                // Recovery passes balanced brackets whole, and so is not misled by a `;` between them.
                self.at = if self.closers.get(start).is_some_and(Option::is_some) { start } else { self.at };
                return;
            }
            self.bump();
            if open.is_empty() {
                return;
            }
        }
    }

    pub fn unclosed(&mut self, opener: Place, closer: char) {
        let message = format!("this `{}` is never closed", &self.text[opener.range()]);
        let error = Diagnostic::new(codes::UNCLOSED, opener, message);
        self.fail(match self.kind(0) {
            Some(_) => error.related(self.here(), format!("expected `{closer}` before this")),
            None => error,
        });
    }

    fn rust_too_deep(&mut self) {
        let message = format!("brackets in Rust code nest more than {MAX_RUST_DEPTH} deep");
        self.fail(
            Diagnostic::new(codes::TOO_DEEP, self.here(), message).help("move the code into a function or a type"),
        );
    }
}

/// If `tokens` begin with `#[doc = "…"]`: whether it is inner, its text, and how many tokens it takes.
fn doc_attribute(text: &str, tokens: &[Token]) -> Option<((bool, String), usize)> {
    if tokens.first()?.kind != Punct('#') {
        return None;
    }
    let inner = tokens.get(1)?.kind == Punct('!');
    let len = 6 + usize::from(inner);
    let [open, name, equals, value, close] = *tokens.get(len - 5..len)? else { return None };
    let fits = [open, name, equals, close].map(|token| &text[token.range()]) == ["[", "doc", "=", "]"]
        && matches!(value.kind, TokenKind::String | TokenKind::RawString);
    fits.then(|| strings::value(&text[value.range()]).ok())
        .flatten()
        .map(|doc| ((inner, strings::doc_attribute_text(doc)), len))
}

fn closer(opener: char) -> char {
    match opener {
        '(' => ')',
        '[' => ']',
        _ => '}',
    }
}

/// Pairs each kind of bracket by itself, so that a stray `(` does not hide where a block ends.
fn closers(tokens: &[Token]) -> Vec<Option<usize>> {
    let mut closers = vec![None; tokens.len()];
    let mut open = [Vec::new(), Vec::new(), Vec::new()];
    for (index, token) in tokens.iter().enumerate() {
        let Punct(c) = token.kind else { continue };
        if let Some(kind) = "([{".find(c) {
            open[kind].push(index);
        } else if let Some(opener) = ")]}".find(c).and_then(|kind| open[kind].pop()) {
            closers[opener] = Some(index);
        }
    }
    closers
}
