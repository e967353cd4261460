//! Reads the declarations of tokens, modes, fragments and layout.

use super::attributes::{Attributes, Site};
use super::header::HeaderSettings;
use super::log::Log;
use super::vocabulary::{Vocabulary, spelling};
use super::{SymbolKind, codes};
use crate::syntax::{self, Declaration, DeclarationKind, TokenDeclaration, TokenRole};
use ll1_model::base::{CollectVec, Diagnostic, IdVec, Map, Place, TokenId, TokenSet};
use ll1_model::grammar::{
    Extent, ExternalVariant, Fragment, Grammar, Header, Kind, Layout, Lexeme, ModeId, Name, Spelling, Stands, Switch,
    Token, Type, TypeId, Unreached, WholeWord,
};
use ll1_model::naming;

/// The most modes that one token may leave.
const MAX_POPS: u32 = 100;

impl Vocabulary {
    pub fn declare(header: Header, options: HeaderSettings, declarations: &[Declaration], log: &mut Log<'_>) -> Self {
        let start = Place::new(log.root, 0..0);
        let mut this = Self {
            grammar: empty_grammar(header, start),
            named: Map::new(),
            fragments: Map::new(),
            mode_places: vec![start].into(),
            used: TokenSet::new(),
            options,
            modes: Map::from_iter([("main".to_owned(), ModeId::MAIN)]),
            declared_in: Map::new(),
            by_text: Map::new(),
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
                    for inner in mode.declarations.iter() {
                        this.lexical(inner, id, log);
                    }
                }
                DeclarationKind::External(external) => this.external(external, declaration, log),
                DeclarationKind::Layout(written) => match layout {
                    Some((_, first)) => log.duplicate("`layout`", declaration.place, first),
                    None => {
                        Attributes::check(&declaration.attributes, Site::Other, log);
                        this.layout(&written.names, declaration.place, log);
                        layout = Some((written, declaration.place));
                    }
                },
                _ => {}
            }
        }
        if let Some((written, place)) = layout {
            this.layout_after(written, place, declarations, log);
            this.layout_brackets(written, log);
        }
        this.forget_last_parts();
        this.refuse_two_lexers(declarations, log);
        this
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
        if written.role == TokenRole::Pattern {
            return self.fragment(written, declaration, log);
        }
        let trivia = written.role == TokenRole::Skip;
        let attributes = Attributes::check(&declaration.attributes, if trivia { Site::Skip } else { Site::Token }, log);
        let (extent, switch) = (extent(&attributes, log), self.switch(&attributes, log));
        let fixed = written.spelling.as_ref().filter(|text| !text.raw && extent == Extent::Spelling);
        let literal = fixed.map(|text| text.value.clone());
        let place = written.name.as_ref().map_or(declaration.place, |name| name.place);
        let new = |name: &str| Token { trivia, literal: literal.clone(), ..Token::new(name, place) };
        let id = match &written.name {
            Some(name) => match self.spelled_token(name, new(&name.text), mode, declaration, &attributes, log) {
                Some(id) => id,
                None => return,
            },
            None => *self.anonymous_skip.get_or_insert_with(|| self.grammar.tokens.push(new("skip"))),
        };
        let token = &mut self.grammar.tokens[id];
        token.literal.take_if(|text| Some(&*text) != literal.as_ref());
        token.label = token.label.take().or(attributes.label());
        token.highlight = token.highlight.or(attributes.highlight(log));
        token.soft |= !trivia && (attributes.has("soft") || self.options.soft.is_some());
        if token.docs.is_empty() {
            token.docs.clone_from(&declaration.docs);
        }
        let Some(text) = &written.spelling else { return };
        let ignore_case = attributes.has("ignore_case") || !text.raw && self.options.ignore_case.is_some();
        let whole_word =
            attributes.whole_word().unwrap_or(if text.raw { WholeWord::Never } else { self.options.whole_word() });
        // What another mode skips may well be a token in the main one.
        if let Some(text) = fixed.filter(|_| !trivia || mode == ModeId::MAIN) {
            self.index_text(&text.value, ignore_case, id);
        }
        let (spelling, place) = (spelling(text), text.place);
        self.grammar.lexemes.push(Lexeme { token: id, mode, spelling, ignore_case, whole_word, extent, switch, place });
    }

    /// As [`Self::name_token`], but `#[also]` lets one mode spell a token again.
    fn spelled_token(
        &mut self,
        name: &Name,
        new: Token,
        mode: ModeId,
        declaration: &Declaration,
        attributes: &Attributes<'_>,
        log: &mut Log<'_>,
    ) -> Option<TokenId> {
        if let Some(place) = attributes.place("also") {
            match self.named.get(&name.text) {
                Some(&id) => _ = self.declared_in.insert((id, mode), None),
                None => {
                    let message = format!("`{}` is not declared before this", name.text);
                    log.report(
                        codes::BAD_ATTRIBUTE,
                        place,
                        message,
                        "`#[also]` belongs on each spelling after the first",
                    );
                }
            }
        }
        self.name_token(name, new, mode, declaration.place, log)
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
        let twin = self.declared_in.insert((id, mode), Some(name.place)).flatten();
        if twin.is_some() || token.trivia != trivia {
            log.duplicate(&format!("`{}`", name.text), name.place, twin.unwrap_or(token.place));
            return None;
        }
        Some(id)
    }

    fn switch(&self, attributes: &Attributes<'_>, log: &mut Log<'_>) -> Switch {
        let target = attributes.name("push").and_then(|name| {
            let mode = self.modes.get(&name.text).copied();
            log.mention(SymbolKind::Mode, &name.text, name.place, mode.map(|mode| self.mode_places[mode]));
            let known = self.grammar.modes.iter().map(String::as_str);
            mode.or_else(|| Some(self.modes[log.unknown("mode", name, known, "declare it with `mode Name { … }`")?]))
        });
        let pops = attributes.number("pop", MAX_POPS, log).unwrap_or(attributes.has("pop").into());
        Switch { pops, push: target }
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

    fn layout(&mut self, names: &[Name], place: Place, log: &mut Log<'_>) {
        let labels = ["the end of the line", "an indented block", "the end of the block"];
        let known = self.grammar.layout.as_ref().map(|layout| layout.newline);
        let tokens = names.iter().zip(&labels[usize::from(known.is_some())..]).filter_map(|(name, label)| {
            let token = Token { label: Some((*label).to_owned()), ..Token::new(&name.text, name.place) };
            self.name_token(name, token, ModeId::MAIN, place, log)
        });
        let tokens = known.into_iter().chain(tokens).collect_vec();
        let blocks = if let [_, indent, dedent] = tokens[..] { Some((indent, dedent)) } else { None };
        let (indent, dedent) = blocks.unzip();
        self.grammar.layout =
            tokens.first().map(|&newline| Layout { newline, indent, dedent, after: Vec::new(), brackets: Vec::new() });
        self.used.extend(tokens);
    }

    fn layout_after(&mut self, written: &syntax::Layout, place: Place, all: &[Declaration], log: &mut Log<'_>) {
        let Some((word, tokens)) = &written.after else { return };
        // In `layout Newline after Dedent;`, where nothing else declares either and a rule uses `after`, that is the indent.
        if let [syntax::Terminal::Name(dedent)] = &tokens[..]
            && [word, dedent].iter().all(|name| !self.named.contains_key(&name.text))
        {
            let is_rule = |it: &&Declaration| matches!(it.kind, DeclarationKind::Rule(_));
            if all.iter().filter(is_rule).any(|rule| log.has_word(rule.place, &word.text)) {
                return self.layout(&[word.clone(), dedent.clone()], place, log);
            }
        }
        let after = tokens.iter().filter_map(|token| self.terminal(token, log)).collect_vec();
        if let Some(layout) = &mut self.grammar.layout {
            layout.after = after;
        }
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
            let attributes = Attributes::check(&variant.attributes, Site::ExternalToken, log);
            let token = Token {
                literal: variant.literal.as_ref().map(|text| text.value.clone()),
                label: attributes.label(),
                highlight: attributes.highlight(log),
                docs: variant.docs.clone(),
                ty: payload.unwrap_or(TypeId::TEXT),
                external: Some(ExternalVariant { name: name.clone(), has_payload: payload.is_some() }),
                ..Token::new(&name.text, name.place)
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

    /// The spelling of a token that can end a `#[more]` is not all of its text.
    fn forget_last_parts(&mut self) {
        let Grammar { lexemes, tokens, .. } = &mut self.grammar;
        let parts = lexemes.iter().filter(|lexeme| lexeme.extent == Extent::More);
        let modes = parts.filter_map(|it| it.switch.push.or((it.switch.pops == 0).then_some(it.mode))).collect_sorted();
        for lexeme in lexemes.iter().filter(|lexeme| modes.contains(&lexeme.mode)) {
            tokens[lexeme.token].literal = None;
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
        for place in lexical
            .map(|declaration| declaration.place)
            .chain(self.options.soft)
            .chain(self.options.ignore_case)
            .chain(self.options.whole_word.map(|given| given.1))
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
        tokens: vec![Token::new("$", start)].into(),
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
        changing: Vec::new(),
        not_rust: Vec::new(),
        derived: IdVec::new(),
        unreached: Unreached::default(),
    }
}

fn extent(attributes: &Attributes<'_>, log: &mut Log<'_>) -> Extent {
    let until = |name, stands| {
        attributes.text(name).map(|text| Extent::Until { closer: text.value.clone(), place: text.place, stands })
    };
    let extent = match attributes.one_of(&["nested", "until", "until_line", "until_indented_line", "scan", "more"], log)
    {
        Some("nested") => attributes.text("nested").map(|text| Extent::Nested { closer: text.value.clone() }),
        Some("more") => Some(Extent::More),
        Some(name @ "until") => until(name, Stands::Anywhere),
        Some(name @ "until_line") => until(name, Stands::Alone),
        Some(name @ "until_indented_line") => until(name, Stands::Indented),
        _ => attributes.code("scan").map(|path| Extent::Scan { path }),
    };
    extent.unwrap_or(Extent::Spelling)
}
