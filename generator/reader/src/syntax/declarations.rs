//! Reads a file's declarations, and finds the next one after an error.

use super::cursor::Cursor;
use super::{
    Declaration, DeclarationKind, External, File, Header, Layout, Mode, TokenDeclaration, TokenRole, Variant, codes,
};
use ll1_model::base::{CollectVec, Diagnostic, Diagnostics, FileId, Place};

/// How many attributes or parameters to look past for the start of a declaration. The bound keeps recovery linear.
const LOOKAHEAD: usize = 8;

/// Reads the text of the file `id`, and reports all its syntax errors.
pub fn parse(id: FileId, text: &str, diagnostics: &mut Diagnostics) -> File {
    let mut cursor = Cursor::new(id, text, diagnostics);
    let declarations = cursor.declarations(false);
    for habit in cursor.habits {
        cursor.diagnostics.push(habit);
    }
    File { declarations, ..cursor.file }
}

impl Cursor<'_> {
    fn declarations(&mut self, in_mode: bool) -> Vec<Declaration> {
        let mut declarations = Vec::new();
        while self.kind(0).is_some() && !(in_mode && self.word(0) == "}") {
            let (start, mut docs) = (self.at, Vec::new());
            let attributes = self.attributes(&mut docs);
            let kind = self.declaration(in_mode);
            if self.stuck {
                self.recover(start, in_mode);
            }
            declarations.extend(kind.map(|kind| Declaration { place: self.since(start), docs, attributes, kind }));
        }
        declarations
    }

    /// A keyword is one only where a rule of that name could not go on in the same way.
    fn declaration(&mut self, in_mode: bool) -> Option<DeclarationKind> {
        let named = self.is_name(1);
        match self.word(0) {
            "token" if named => return Some(self.token_declaration(TokenRole::Token)),
            "pattern" if named => return Some(self.token_declaration(TokenRole::Pattern)),
            "skip" if named || self.is_text(1) || self.word(1) == "/" => {
                return Some(self.token_declaration(TokenRole::Skip));
            }
            _ if in_mode => self.expected("`token`, `skip`, `pattern` or `}`"),
            "mode" if named => return self.mode(),
            "layout" if named => return Some(self.layout()),
            "extern" if named => return self.external(),
            "include" if self.is_text(1) => return self.include(),
            "use" if named || matches!(self.word(1), ":" | "{") => return self.import(),
            _ => {}
        }
        let visibility = self.visibility();
        match self.word(0) {
            "grammar" if self.is_name(1) => self.header(visibility),
            "token" | "skip" | "pattern" | "mode" | "layout" | "use" | "extern" if self.is_name(1) => {
                let error = Diagnostic::new(codes::UNEXPECTED, visibility?, "only the header and rules can be `pub`");
                self.diagnostics.push(error.help("remove it"));
                self.declaration(in_mode)
            }
            _ => self.rule(visibility).map(DeclarationKind::Rule),
        }
    }

    fn visibility(&mut self) -> Option<Place> {
        let start = self.at;
        if !((self.is_name(1) || self.word(1) == "(") && self.eat("pub")) {
            return None;
        }
        if self.word(0) == "(" {
            self.token_tree();
        }
        Some(self.since(start))
    }

    fn header(&mut self, visibility: Option<Place>) -> Option<DeclarationKind> {
        self.bump();
        let mut header = Header { visibility, name: self.name("a name")?, generics: None, parameters: Vec::new() };
        if self.eat("<") && !self.eat(">") {
            header.generics = self.code("a lifetime or a type parameter", &[]);
            self.expect(">");
        }
        if self.eat("(") {
            while !matches!(self.word(0), ")" | "") {
                let name = self.name("a parameter's name");
                self.expect(":");
                header.parameters.extend(name.zip(self.code("a type", &[","])));
                if !self.eat(",") {
                    break;
                }
            }
            self.expect(")");
        }
        self.end("`;`");
        Some(DeclarationKind::Header(header))
    }

    fn import(&mut self) -> Option<DeclarationKind> {
        let start = self.bump();
        self.code("a path", &["=", "#", "pub"]);
        self.expect(";");
        (!self.stuck).then(|| DeclarationKind::Use(start.to(self.previous())))
    }

    fn include(&mut self) -> Option<DeclarationKind> {
        self.bump();
        let path = self.string("a path")?;
        self.end("`;`");
        Some(DeclarationKind::Include(path))
    }

    fn token_declaration(&mut self, role: TokenRole) -> DeclarationKind {
        self.bump();
        let name = if self.is_text(0) || self.word(0) == "/" { None } else { self.name("a name") };
        if role == TokenRole::Token && self.eat(";") {
            return DeclarationKind::Token(TokenDeclaration { role, name, spelling: None });
        } else if name.is_some() {
            self.expect("=");
        }
        self.foreign_pattern(true);
        let spelling = self.string("a literal or a pattern");
        if self.word(0) == "|" || self.is_text(0) {
            self.fail(self.unexpected("`;`").help(r#"a token is one literal or one pattern, such as r"yes|no""#));
        }
        self.end("`;`");
        DeclarationKind::Token(TokenDeclaration { role, name, spelling })
    }

    fn mode(&mut self) -> Option<DeclarationKind> {
        self.bump();
        let name = self.name("a name")?;
        let opener = self.here();
        if self.word(0) == "{" && self.past_brackets(0).is_none() {
            self.bump();
            self.diagnostics.push(Diagnostic::new(codes::UNCLOSED, opener, "this `{` is never closed"));
            return Some(DeclarationKind::Mode(Mode { name, declarations: Vec::new() }));
        }
        self.expect("{");
        let declarations = self.declarations(true);
        self.expect("}");
        self.eat(";");
        Some(DeclarationKind::Mode(Mode { name, declarations }))
    }

    fn layout(&mut self) -> DeclarationKind {
        self.bump();
        let mut layout =
            Layout { names: self.name("a name for line ends").collect_vec(), after: None, brackets: vec![] };
        let mut next = "`outside` or `;`";
        // An indent may be called `outside`.
        let has_brackets = self.word(0) == "outside" && !(self.is_name(1) && matches!(self.word(2), ";" | "outside"));
        if self.word(0) == "after" {
            let (word, mut tokens) = (self.name(""), Vec::new());
            loop {
                tokens.extend(self.terminal());
                if !self.eat(",") || self.word(0) == ";" {
                    break;
                }
            }
            (layout.after, next) = (word.map(|word| (word, tokens)), "`,`, `outside` or `;`");
        } else if self.is_name(0) && !has_brackets {
            layout.names.extend(["a name for indents", "a name for dedents"].iter().filter_map(|what| self.name(what)));
        } else {
            next = "a name for indents, `after`, `outside` or `;`";
        }
        if self.eat("outside") {
            loop {
                let opener = self.terminal();
                layout.brackets.extend(opener.zip(self.terminal()));
                if !self.eat(",") || self.word(0) == ";" {
                    break;
                }
            }
        }
        self.end(if layout.brackets.is_empty() { next } else { "`,` or `;`" });
        DeclarationKind::Layout(layout)
    }

    fn external(&mut self) -> Option<DeclarationKind> {
        self.bump();
        self.expect("token");
        let mut external = External { ty: self.code("the type of the tokens", &["{"])?, variants: Vec::new() };
        self.expect("{");
        while !matches!(self.word(0), "}" | "") {
            external.variants.extend(self.variant());
            if !self.eat(",") && self.word(0) != "}" {
                self.expected("`,` or `}`");
            }
        }
        self.expect("}");
        self.eat(";");
        // A variant with a literal only looks like a rule.
        self.next_declaration = None;
        Some(DeclarationKind::External(external))
    }

    fn variant(&mut self) -> Option<Variant> {
        let (start, mut docs, mut payload) = (self.at, Vec::new(), None);
        let attributes = self.attributes(&mut docs);
        let name = self.name("a variant's name")?;
        if self.eat("(") {
            payload = self.code("a type", &[","]);
            self.expect(")");
        }
        let literal = if self.eat("=") { self.literal("a literal") } else { None };
        Some(Variant { place: self.since(start), docs, attributes, name, payload, literal })
    }

    /// Reads a `;`. If it is merely missing, the next declaration is still read.
    pub(super) fn end(&mut self, expected: &str) {
        if self.eat(";") || self.stuck {
            return;
        }
        if self.kind(0).is_none() || self.word(0) == "}" || self.at_declaration() {
            let error = Diagnostic::new(codes::UNEXPECTED, self.previous(), "expected `;` after this");
            self.diagnostics.push(error.help("every declaration ends with `;`"));
        } else {
            self.expected(expected);
        }
    }

    /// Whether the next tokens begin a declaration, and could not go on with a rule.
    pub(super) fn at_declaration(&self) -> bool {
        let mut at = 0;
        for _ in 0..LOOKAHEAD {
            if self.word(at) == "#" {
                at = self.past_brackets(at + 1).unwrap_or(at);
            }
        }
        match self.word(at) {
            "skip" if self.kind(at + 1) == Some(super::TokenKind::RawString) => return true,
            "use" if self.is_name(at + 1) && self.word(at + 2) == ":" && self.word(at + 3) == ":" => return true,
            "pub" | "token" | "skip" | "pattern" if self.is_name(at + 1) => at += 1,
            _ if self.is_name(at) => {}
            _ => return false,
        }
        at += 1;
        if self.word(at) == "<" {
            let parameters =
                (1..2 * LOOKAHEAD).take_while(|ahead| self.is_name(at + ahead) || self.word(at + ahead) == ",");
            at += 1 + parameters.count();
            if self.word(at) != ">" {
                return false;
            }
            at += 1;
        }
        matches!((self.word(at), self.word(at + 1) == ">"), ("=", false) | ("-", true))
    }

    /// Skips to the end of the declaration that began at `start`, passing at least one token.
    fn recover(&mut self, start: usize, in_mode: bool) {
        self.stuck = false;
        if self.next_declaration == Some(self.at) && self.at > start {
            return;
        }
        let stopped = self.at;
        self.at = start;
        while self.kind(0).is_some() {
            let word = self.word(0);
            if self.is_name(0) && (self.at <= start + 1 || matches!(self.word(1), "=" | "-" | "<" | "," | "(" | "}")) {
                self.file.lost_names.push(word.trim_start_matches("r#").to_owned());
            }
            match word {
                _ if self.at < stopped => self.at += 1,
                ";" => return self.at += 1,
                "}" if in_mode && self.at > start => return,
                "{" => self.at += self.past_brackets(0).unwrap_or(1),
                "[" if self.word(2) == ";" => self.at += self.past_brackets(0).unwrap_or(1),
                _ => self.at += 1,
            }
        }
    }
}
