//! The tokens, modes and fragments of a grammar, and which token a name or a literal means.

use super::header::HeaderSettings;
use super::log::Log;
use super::{SymbolKind, codes};
use crate::syntax::{Terminal, Text};
use ll1_model::base::{CollectVec, Diagnostic, IdVec, Map, Place, TokenId, TokenSet, is_name_continue};
use ll1_model::grammar::{Extent, Grammar, Lexeme, ModeId, Name, Spelling, Switch, Token};
use ll1_model::naming;

pub(super) struct Vocabulary {
    /// It has no rules, and its tokens have no variants yet.
    pub grammar: Grammar,
    pub named: Map<String, TokenId>,
    pub fragments: Map<String, Place>,
    /// Where each mode is first declared.
    pub mode_places: IdVec<ModeId, Place>,
    /// The tokens that a rule or the layout needs.
    pub used: TokenSet,
    pub options: HeaderSettings,
    pub modes: Map<String, ModeId>,
    /// Where each was last declared in a mode, unless `#[also]` has allowed another spelling since.
    pub declared_in: Map<(TokenId, ModeId), Option<Place>>,
    /// The tokens with each text, and whether they ignore case. For those that do, the text is in lower case.
    pub by_text: Map<(String, bool), Vec<TokenId>>,
    pub anonymous_skip: Option<TokenId>,
}

impl Vocabulary {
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
                self.used.extend(all.iter().take(2).copied());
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
        let variants = naming::unique(wishes.collect_vec());
        for (token, variant) in self.grammar.tokens.iter_mut().zip(variants) {
            token.variant = variant;
        }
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

    pub fn index_text(&mut self, text: &str, ignore_case: bool, token: TokenId) {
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
        let token = self.grammar.tokens.push(Token { literal, soft, ..Token::new(&quoted(&text.value), text.place) });
        self.index_text(&text.value, ignore_case, token);
        // A pattern in a rule has been refused already.
        if !text.raw {
            let (mode, extent, switch, place) = (ModeId::MAIN, Extent::Spelling, Switch::STAY, text.place);
            self.grammar.lexemes.push(Lexeme {
                token,
                mode,
                spelling: spelling(text),
                ignore_case,
                whole_word: self.options.whole_word(),
                extent,
                switch,
                place,
            });
        }
        token
    }

    fn mention_fragments(&self, spelling: &Spelling, place: Place, log: &mut Log<'_>) {
        let Spelling::Pattern(_) = spelling else { return };
        let text = log.sources.text(place);
        for (at, _) in text.match_indices('{') {
            let rest = &text[at + 1..];
            let (name, after) = rest.split_at(rest.find(|c| !is_name_continue(c)).unwrap_or(0));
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
}

/// As a Rust string, with no control characters.
fn quoted(text: &str) -> String {
    format!("{text:?}")
}

pub(super) fn spelling(text: &Text) -> Spelling {
    if text.raw { Spelling::Pattern(text.value.clone()) } else { Spelling::Literal(text.value.clone()) }
}
