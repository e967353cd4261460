//! Declares the tokens, modes and fragments, and finds the token that a literal means.

use super::attributes::{Attributes, Site};
use super::header::Options;
use super::log::Log;
use crate::base::{Diagnostic, IdVec, Place, TokenId};
use crate::grammar::{
    Extent, ExternalVariant, Fragment, Grammar, Header, Kind, Layout, Lexeme, ModeId, Name, Spelling, Switch,
    SymbolKind, Token, Type, TypeId, codes, naming,
};
use crate::syntax::{self, Declaration, DeclarationKind, Role, Terminal, Text, TokenDeclaration};
use std::collections::{HashMap, HashSet};

pub(super) struct Vocabulary {
    /// It has no rules, and its tokens have no variants yet.
    pub grammar: Grammar,
    pub named: HashMap<String, TokenId>,
    pub fragments: HashMap<String, Place>,
    /// Where each mode is first declared.
    pub mode_places: IdVec<ModeId, Place>,
    /// The tokens that a rule or the layout needs.
    pub used: HashSet<TokenId>,
    options: Options,
    modes: HashMap<String, ModeId>,
    declared_in: HashMap<(TokenId, ModeId), Place>,
    /// The tokens with each text, and whether they ignore case. For those that do, the text is in lower case.
    by_text: HashMap<(String, bool), Vec<TokenId>>,
    anonymous_skip: Option<TokenId>,
}

impl Vocabulary {
    pub fn declare(header: Header, options: Options, declarations: &[Declaration], log: &mut Log<'_>) -> Self {
        let start = Place::new(log.root, 0..0);
        let mut this = Self {
            grammar: empty_grammar(header, start),
            named: HashMap::new(),
            fragments: HashMap::new(),
            mode_places: vec![start].into(),
            used: HashSet::new(),
            options,
            modes: HashMap::from([("main".to_owned(), ModeId::MAIN)]),
            declared_in: HashMap::new(),
            by_text: HashMap::new(),
            anonymous_skip: None,
        };
        for declaration in declarations {
            if let DeclarationKind::Mode(mode) = &declaration.kind {
                this.mode(&mode.name, declaration, log);
            }
        }
        let mut layout = None;
        for declaration in declarations {
            match &declaration.kind {
                DeclarationKind::Token(_) => this.lexical(declaration, ModeId::MAIN, log),
                DeclarationKind::Mode(mode) => {
                    let id = this.modes[&mode.name.text];
                    mode.declarations.iter().for_each(|inner| this.lexical(inner, id, log));
                }
                DeclarationKind::External(external) => this.external(external, declaration, log),
                DeclarationKind::Layout(written) => match layout {
                    Some((_, first)) => log.duplicate("`layout`", declaration.place, first),
                    None => layout = Some((this.layout(written, declaration, log), declaration.place)),
                },
                _ => {}
            }
        }
        if let Some((written, _)) = layout {
            this.layout_brackets(written, log);
        }
        this.refuse_two_lexers(declarations, log);
        this
    }

    /// The token with this text. It declares itself if need be.
    pub fn literal(&mut self, text: &Text, log: &mut Log<'_>) -> Option<TokenId> {
        if text.value.is_empty() {
            log.report(codes::WRONG_KIND, text.place, "a literal cannot be empty", "`()` matches nothing");
            return None;
        }
        let keys = [(text.value.clone(), false), (text.value.to_lowercase(), true)];
        let all = keys.iter().find_map(|key| self.by_text.get(key)).map_or(&[][..], Vec::as_slice);
        let tokens = &self.grammar.tokens;
        let mut visible = all.iter().copied().filter(|&token| !tokens[token].trivia);
        let spelled = quoted(&text.value);
        let token = match (visible.next(), visible.next()) {
            (Some(first), Some(second)) => {
                let (first, second) = (&tokens[first], &tokens[second]);
                let error = Diagnostic::new(
                    codes::AMBIGUOUS_LITERAL,
                    text.place,
                    format!("{spelled} is the text of several tokens"),
                );
                let error = error.related(first.place, "this one").related(second.place, "and this one");
                log.push(error.help(format!("write `{}` or `{}`", first.name, second.name)));
                self.used.extend(all.iter().take(2));
                return None;
            }
            (Some(token), None) => token,
            _ if !all.is_empty() => all[0],
            _ if self.grammar.external.is_some() => {
                let help = format!("give it to a variant in `extern token`, as in `Name = {spelled}`");
                log.report(
                    codes::EXTERNAL_LEXER,
                    text.place,
                    format!("no external token has the text {spelled}"),
                    help,
                );
                return None;
            }
            _ => self.declare_literal(text),
        };
        log.mention(SymbolKind::Literal, &text.value, text.place, Some(self.grammar.tokens[token].place));
        self.visible(token, &spelled, text.place, log)
    }

    /// The token that `name` means, or else an error.
    pub fn token_named(&mut self, name: &Name, log: &mut Log<'_>) -> Option<TokenId> {
        let token = self.named.get(&name.text).copied();
        log.mention(SymbolKind::Token, &name.text, name.place, token.map(|token| self.grammar.tokens[token].place));
        if token.is_none() {
            let likely =
                log.unknown("token", name, self.names(), "declare it with `token`").map(|likely| self.named[likely]);
            self.used.extend(likely);
        }
        self.visible(token?, &format!("`{}`", name.text), name.place, log)
    }

    pub fn terminal(&mut self, terminal: &Terminal, log: &mut Log<'_>) -> Option<TokenId> {
        match terminal {
            Terminal::Name(name) => self.token_named(name, log),
            Terminal::Literal(text) => self.literal(text, log),
        }
    }

    /// The names of the tokens, in order of declaration.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.grammar.tokens.iter().map(|token| token.name.as_str()).filter(|name| self.named.contains_key(*name))
    }

    /// Names the tokens' variants.
    pub fn finish(mut self, log: &mut Log<'_>) -> Grammar {
        for lexeme in self.grammar.lexemes.iter() {
            self.mention_fragments(&lexeme.spelling, lexeme.place, log);
        }
        for fragment in &self.grammar.fragments {
            self.mention_fragments(&fragment.spelling, fragment.place, log);
        }
        let wishes = self.grammar.tokens.entries().map(|(id, token)| match &token.literal {
            _ if id == TokenId::END => (0, "EndOfInput".to_owned()),
            _ if self.named.get(&token.name) == Some(&id) => {
                let variant = naming::camel_case(&token.name);
                (1 + u8::from(variant != token.name), variant)
            }
            Some(text) if !token.trivia => (3, naming::literal_name(text)),
            _ => (4, "Skip".to_owned()),
        });
        let variants = naming::unique(wishes.collect());
        self.grammar.tokens.iter_mut().zip(variants).for_each(|(token, variant)| token.variant = variant);
        self.grammar
    }

    fn visible(&mut self, token: TokenId, spelled: &str, place: Place, log: &mut Log<'_>) -> Option<TokenId> {
        if self.grammar.tokens[token].trivia {
            let error =
                Diagnostic::new(codes::WRONG_KIND, place, format!("{spelled} is skipped, so no rule can see it"));
            log.push(error.help("declare it with `token` instead of `skip`"));
            return None;
        }
        self.used.insert(token);
        Some(token)
    }

    fn mode(&mut self, name: &Name, declaration: &Declaration, log: &mut Log<'_>) {
        Attributes::check(&declaration.attributes, Site::Other, log);
        let id = *self.modes.entry(name.text.clone()).or_insert_with(|| {
            self.mode_places.push(name.place);
            self.grammar.modes.push(name.text.clone())
        });
        if self.mode_places[id].range().is_empty() {
            self.mode_places[id] = name.place;
        }
        log.define(SymbolKind::Mode, name, self.mode_places[id], declaration.place);
    }

    fn lexical(&mut self, declaration: &Declaration, mode: ModeId, log: &mut Log<'_>) {
        let DeclarationKind::Token(written) = &declaration.kind else { return };
        if written.role == Role::Pattern {
            return self.fragment(written, declaration, log);
        }
        let trivia = written.role == Role::Skip;
        let attributes = Attributes::check(&declaration.attributes, if trivia { Site::Skip } else { Site::Token }, log);
        let (extent, switch) = (extent(&attributes, log), self.switch(&attributes, log));
        let fixed = written.spelling.as_ref().filter(|text| !text.raw && extent == Extent::Spelling);
        let literal = fixed.map(|text| text.value.clone());
        let place = written.name.as_ref().map_or(declaration.place, |name| name.place);
        let new = |name: &str| Token { trivia, literal: literal.clone(), ..new_token(name, place) };
        let id = match &written.name {
            Some(name) => match self.name_token(name, new(&name.text), mode, declaration.place, log) {
                Some(id) => id,
                None => return,
            },
            None => *self.anonymous_skip.get_or_insert_with(|| self.grammar.tokens.push(new("skip"))),
        };
        let token = &mut self.grammar.tokens[id];
        token.literal.take_if(|text| Some(&*text) != literal.as_ref());
        token.label = token.label.take().or(attributes.label());
        token.soft |= !trivia && (attributes.has("soft") || self.options.soft.is_some());
        if token.docs.is_empty() {
            token.docs.clone_from(&declaration.docs);
        }
        let Some(text) = &written.spelling else { return };
        let ignore_case = attributes.has("ignore_case") || !text.raw && self.options.ignore_case.is_some();
        // What another mode skips may well be a token in the main one.
        if let Some(text) = fixed.filter(|_| !trivia || mode == ModeId::MAIN) {
            self.index_text(&text.value, ignore_case, id);
        }
        let (spelling, place) = (spelling(text), text.place);
        self.grammar.lexemes.push(Lexeme { token: id, mode, spelling, ignore_case, extent, switch, place });
    }

    /// Declares a token, or finds the one that another mode has declared with this name.
    fn name_token(
        &mut self,
        name: &Name,
        new: Token,
        mode: ModeId,
        whole: Place,
        log: &mut Log<'_>,
    ) -> Option<TokenId> {
        let trivia = new.trivia;
        let id = *self.named.entry(name.text.clone()).or_insert_with(|| self.grammar.tokens.push(new));
        let token = &self.grammar.tokens[id];
        log.define(SymbolKind::Token, name, token.place, whole);
        let twin = self.declared_in.insert((id, mode), name.place);
        if twin.is_some() || token.trivia != trivia {
            log.duplicate(&format!("`{}`", name.text), name.place, twin.unwrap_or(token.place));
            return None;
        }
        Some(id)
    }

    fn index_text(&mut self, text: &str, ignore_case: bool, token: TokenId) {
        let key = if ignore_case { text.to_lowercase() } else { text.to_owned() };
        let tokens = self.by_text.entry((key, ignore_case)).or_default();
        // A few are enough to tell that a literal is ambiguous.
        if tokens.len() < 8 && !tokens.contains(&token) {
            tokens.push(token);
        }
    }

    fn declare_literal(&mut self, text: &Text) -> TokenId {
        let (ignore_case, soft) = (self.options.ignore_case.is_some(), self.options.soft.is_some());
        let literal = Some(text.value.clone());
        let token = self.grammar.tokens.push(Token { literal, soft, ..new_token(&quoted(&text.value), text.place) });
        self.index_text(&text.value, ignore_case, token);
        // A pattern in a rule has been refused already.
        if !text.raw {
            let (mode, extent, switch, place) = (ModeId::MAIN, Extent::Spelling, Switch::Stay, text.place);
            self.grammar.lexemes.push(Lexeme {
                token,
                mode,
                spelling: spelling(text),
                ignore_case,
                extent,
                switch,
                place,
            });
        }
        token
    }

    fn switch(&self, attributes: &Attributes<'_>, log: &mut Log<'_>) -> Switch {
        let target = attributes.name("push").and_then(|name| {
            let mode = self.modes.get(&name.text).copied();
            log.mention(SymbolKind::Mode, &name.text, name.place, mode.map(|mode| self.mode_places[mode]));
            let known = self.grammar.modes.iter().map(String::as_str);
            mode.or_else(|| Some(self.modes[log.unknown("mode", name, known, "declare it with `mode Name { … }`")?]))
        });
        match (target, attributes.has("pop")) {
            (None, false) => Switch::Stay,
            (None, true) => Switch::Pop,
            (Some(mode), false) => Switch::Push(mode),
            (Some(mode), true) => Switch::Replace(mode),
        }
    }

    fn fragment(&mut self, written: &TokenDeclaration, declaration: &Declaration, log: &mut Log<'_>) {
        Attributes::check(&declaration.attributes, Site::Other, log);
        let Some(name) = &written.name else { return };
        let first = *self.fragments.entry(name.text.clone()).or_insert(name.place);
        log.define(SymbolKind::Fragment, name, first, declaration.place);
        if first != name.place {
            return log.duplicate(&format!("the pattern `{}`", name.text), name.place, first);
        }
        // After a syntax error a stand-in keeps the patterns that use it from failing too.
        let stand_in = (Spelling::Literal(name.text.clone()), name.place);
        let (spelling, place) = written.spelling.as_ref().map_or(stand_in, |text| (spelling(text), text.place));
        self.grammar.fragments.push(Fragment { name: name.clone(), spelling, place });
    }

    fn mention_fragments(&self, spelling: &Spelling, place: Place, log: &mut Log<'_>) {
        let Spelling::Pattern(_) = spelling else { return };
        let text = log.sources.text(place);
        for (at, _) in text.match_indices('{') {
            let rest = &text[at + 1..];
            let (name, after) = rest.split_at(rest.find(|c| !syntax::is_name_continue(c)).unwrap_or(0));
            let escaped = [r"\", r"\p", r"\P", r"\x", r"\u", r"\U"].iter().any(|escape| text[..at].ends_with(escape));
            if let Some(&definition) = self.fragments.get(name).filter(|_| after.starts_with('}') && !escaped) {
                let start = place.start as usize + at + 1;
                log.mention(
                    SymbolKind::Fragment,
                    name,
                    Place::new(place.file, start..start + name.len()),
                    Some(definition),
                );
            }
        }
    }

    fn layout<'d>(
        &mut self,
        written: &'d syntax::Layout,
        declaration: &Declaration,
        log: &mut Log<'_>,
    ) -> &'d syntax::Layout {
        Attributes::check(&declaration.attributes, Site::Other, log);
        let labels = ["the end of the line", "an indented block", "the end of the block"];
        let tokens = written.names.iter().zip(labels).filter_map(|(name, label)| {
            let token = Token { label: Some(label.to_owned()), ..new_token(&name.text, name.place) };
            self.name_token(name, token, ModeId::MAIN, declaration.place, log)
        });
        let tokens = Vec::from_iter(tokens);
        if let [newline, indent, dedent] = tokens[..] {
            self.grammar.layout = Some(Layout { newline, indent, dedent, brackets: Vec::new() });
        }
        self.used.extend(tokens);
        written
    }

    fn layout_brackets(&mut self, written: &syntax::Layout, log: &mut Log<'_>) {
        for (opener, closer) in &written.brackets {
            let pair = self.terminal(opener, log).zip(self.terminal(closer, log));
            if let Some(layout) = &mut self.grammar.layout {
                layout.brackets.extend(pair);
            }
        }
    }

    fn external(&mut self, written: &syntax::External, declaration: &Declaration, log: &mut Log<'_>) {
        Attributes::check(&declaration.attributes, Site::Other, log);
        if let Some(first) = self.grammar.external.replace(written.ty) {
            log.duplicate("`extern token`", written.ty, first);
        }
        for variant in &written.variants {
            let name = &variant.name;
            let payload =
                variant.payload.map(|code| self.grammar.types.push(Type::Written { code, arguments: Vec::new() }));
            let token = Token {
                literal: variant.literal.as_ref().map(|text| text.value.clone()),
                label: Attributes::check(&variant.attributes, Site::ExternalToken, log).label(),
                docs: variant.docs.clone(),
                ty: payload.unwrap_or(TypeId::TEXT),
                external: Some(ExternalVariant { name: name.clone(), has_payload: payload.is_some() }),
                ..new_token(&name.text, name.place)
            };
            if naming::is_reserved(&name.text) {
                let message = format!("Rust does not let `{}` name a variant", name.text);
                log.report(codes::NAME_CLASH, name.place, message, "use the variant's name in your enum");
            }
            let Some(id) = self.name_token(name, token, ModeId::MAIN, variant.place, log) else { continue };
            self.used.insert(id);
            if let Some(text) = &variant.literal {
                self.index_text(&text.value, false, id);
            }
        }
    }

    fn refuse_two_lexers(&mut self, declarations: &[Declaration], log: &mut Log<'_>) {
        let Some(external) = self.grammar.external else { return };
        let lexical = declarations.iter().filter(|declaration| {
            matches!(
                declaration.kind,
                DeclarationKind::Token(_) | DeclarationKind::Mode(_) | DeclarationKind::Layout(_)
            )
        });
        for place in
            lexical.map(|declaration| declaration.place).chain(self.options.soft).chain(self.options.ignore_case)
        {
            let error = Diagnostic::new(codes::EXTERNAL_LEXER, place, "this needs the generated lexer");
            log.push(error.related(external, "but the tokens come from yours").help("do it in your lexer"));
        }
        self.grammar.lexemes.truncate(0);
    }
}

fn empty_grammar(header: Header, start: Place) -> Grammar {
    Grammar {
        header,
        tokens: vec![new_token("$", start)].into(),
        lexemes: IdVec::new(),
        modes: vec!["main".to_owned()].into(),
        fragments: Vec::new(),
        layout: None,
        external: None,
        rules: IdVec::new(),
        nodes: vec![Kind { name: "ERROR".to_owned(), variant: "Error".to_owned() }].into(),
        fields: IdVec::new(),
        types: vec![Type::Unit, Type::Text].into(),
        actions: IdVec::new(),
        guards: IdVec::new(),
        derived: IdVec::new(),
    }
}

fn new_token(name: &str, place: Place) -> Token {
    let (name, variant, docs, ty) = (name.to_owned(), String::new(), Vec::new(), TypeId::TEXT);
    Token { name, variant, literal: None, label: None, docs, place, trivia: false, soft: false, ty, external: None }
}

/// As a Rust string, with no control characters.
fn quoted(text: &str) -> String {
    format!("{text:?}")
}

fn spelling(text: &Text) -> Spelling {
    if text.raw { Spelling::Pattern(text.value.clone()) } else { Spelling::Literal(text.value.clone()) }
}

fn extent(attributes: &Attributes<'_>, log: &mut Log<'_>) -> Extent {
    let extent = match attributes.one_of(&["nested", "until", "scan"], log) {
        Some("nested") => attributes.text("nested").map(|text| Extent::Nested { closer: text.value.clone() }),
        Some("until") => {
            attributes.text("until").map(|text| Extent::Until { closer: text.value.clone(), place: text.place })
        }
        _ => attributes.code("scan").map(|path| Extent::Scan { path }),
    };
    extent.unwrap_or(Extent::Spelling)
}
