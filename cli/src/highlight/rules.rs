//! The rules of a TextMate grammar.

use super::characters::{Characters, any_of, literal};
use super::paths::{Found, Goal, Paths};
use super::regex::TooLong;
use super::soft::Soft;
use ll1_lexer::{Closer, DfaStateId, Lexicon, Trim};
use ll1_lsp::unstable::{TokenFacts, guess_by_text};
use ll1_model::base::{Id, IdVec};
use ll1_model::grammar::{Extent, Grammar, Highlight, LexemeId, ModeId, Stands, Switch};
use serde_json::{Map, Value, json};
use std::collections::{BTreeMap, BTreeSet};

/// Lexemes that look and act alike share a rule. Each is known by the first of them.
type Look = LexemeId;

struct Writer<'a> {
    grammar: &'a Grammar,
    lexicon: &'a Lexicon,
    characters: &'a Characters,
    soft: &'a Soft,
    paths: Paths<'a>,
    looks: IdVec<LexemeId, Look>,
    repository: Map<String, Value>,
    notes: BTreeSet<String>,
}

/// The grammar, and a note on each thing that it gets wrong.
pub fn write(grammar: &Grammar, lexicon: &Lexicon) -> (Value, BTreeSet<String>) {
    let (characters, soft) = (&Characters::new(&lexicon.alphabet), &Soft::new(grammar, lexicon));
    let token = |id: LexemeId| grammar.lexemes[id].token;
    let paths = Paths::new(lexicon, characters, &|id| !soft.doubtful.contains(token(id)), &|id| {
        soft.holes.contains_key(&token(id))
    });
    let (repository, notes) = Default::default();
    let mut writer = Writer { grammar, lexicon, characters, soft, paths, looks: IdVec::new(), repository, notes };
    writer.looks = writer.looks();
    let tokens: IdVec<ModeId, _> = grammar.modes.ids().map(|mode| writer.tokens(mode)).collect();
    for mode in grammar.modes.ids() {
        let mut rules = writer.announced(mode);
        rules.extend(writer.regions(mode));
        rules.extend(tokens[mode].iter().map(|(look, pattern)| writer.rule(*look, pattern, &tokens)));
        writer
            .repository
            .insert(format!("mode-{}", mode.0), json!({ "comment": grammar.modes[mode], "patterns": rules }));
    }
    let name = &grammar.header.name.text;
    let whole = json!({
        "comment": "Written by `ll1 highlight`. Edit the grammar, not this file.",
        "name": name,
        "scopeName": format!("source.{name}"),
        "patterns": [include(ModeId::MAIN)],
        "repository": writer.repository,
    });
    (whole, writer.notes)
}

fn include(mode: ModeId) -> Value {
    json!({ "include": format!("#mode-{}", mode.0) })
}

impl Writer<'_> {
    fn looks(&self) -> IdVec<LexemeId, Look> {
        let mut firsts = BTreeMap::new();
        let looks = self.grammar.lexemes.entries().map(|(id, lexeme)| {
            let own = (lexeme.extent != Extent::Spelling || self.soft.holes.contains_key(&lexeme.token)).then_some(id);
            *firsts.entry((self.colour(id), lexeme.switch.pops, lexeme.switch.push, own)).or_insert(id)
        });
        looks.collect()
    }

    fn colour(&self, id: LexemeId) -> Highlight {
        let token = self.grammar.lexemes[id].token;
        let colour = TokenFacts::of(&self.grammar.tokens[token]).colour();
        colour.or_else(|| guess_by_text(&self.lexicon.samples[token])).unwrap_or(Highlight::Plain)
    }

    fn scope(&self, id: LexemeId) -> String {
        let scope = match self.colour(id) {
            Highlight::Keyword => "keyword.control",
            Highlight::Comment => "comment",
            Highlight::String => "string.quoted",
            Highlight::Regexp => "string.regexp",
            Highlight::Number => "constant.numeric",
            Highlight::Operator => "keyword.operator",
            Highlight::Function => "entity.name.function",
            Highlight::Type => "entity.name.type",
            Highlight::Variable => "variable.other",
            Highlight::Parameter => "variable.parameter",
            Highlight::Namespace => "entity.name.namespace",
            Highlight::Macro => "entity.name.function.preprocessor",
            Highlight::Plain => "meta.plain",
        };
        format!("{scope}.{}", self.grammar.header.name.text)
    }

    fn note(&mut self, id: LexemeId, problem: &str) {
        self.notes.insert(format!("`{}` {problem}", self.grammar.tokens[self.grammar.lexemes[id].token].name));
    }

    fn unless_too_long(&mut self, id: LexemeId, found: Found) -> Option<String> {
        found.unwrap_or_else(|TooLong| {
            self.note(id, "and the tokens that look like it get no colour: their pattern would be too long");
            None
        })
    }

    /// The ways from the start of a mode to a goal. White space gets no rule.
    fn ways_in(&self, paths: &Paths<'_>, mode: ModeId, goal: Goal<'_>) -> Found {
        let dfa = &self.lexicon.direct;
        let ways = |start: DfaStateId| {
            let is_trivia = |id| self.grammar.tokens[self.grammar.lexemes[id].token].trivia;
            let is_skipped = |to: DfaStateId| dfa.states[to].accepts.first().is_some_and(|&id| is_trivia(id));
            paths.to(start, goal, &|class| {
                !(self.characters.is_blank(class) && dfa.states[start].edges[class].is_some_and(is_skipped))
            })
        };
        let anywhere = ways(dfa.starts[mode])?;
        let at_line_start =
            if dfa.line_starts[mode] == dfa.starts[mode] { anywhere.clone() } else { ways(dfa.line_starts[mode])? };
        if anywhere == at_line_start {
            return Ok(anywhere);
        }
        let both = [at_line_start.map(|it| format!("^{it}")), anywhere.map(|it| format!("(?<=.){it}"))];
        Ok(Some(format!("(?:{})", Vec::from_iter(both.into_iter().flatten()).join("|"))))
    }

    /// The pattern of each look in a mode. Keywords come before their hosts, and names last.
    fn tokens(&mut self, mode: ModeId) -> Vec<(Look, String)> {
        let (mut tokens, start) = (self.keywords(mode), self.lexicon.direct.line_starts[mode]);
        let is_name = |look: Look| self.colour(look) == Highlight::Variable;
        let looks = BTreeSet::from_iter(self.paths.lexemes_from(start).iter().map(|id| (is_name(id), self.looks[id])));
        for (index, &(is_name, look)) in looks.iter().enumerate() {
            let is_wanted = |id| self.looks[id] == look;
            let is_last = is_name && index + 1 == looks.len() && self.grammar.lexemes[look].switch == Switch::STAY;
            let found = self.ways_in(
                &self.paths,
                mode,
                if is_last { Goal::Loosely(&is_wanted) } else { Goal::Token(&is_wanted) },
            );
            tokens.extend(self.unless_too_long(look, found).map(|pattern| (look, pattern)));
        }
        tokens
    }

    fn keywords(&self, mode: ModeId) -> Vec<(Look, String)> {
        let mut groups = BTreeMap::<_, Vec<_>>::new();
        for keyword in self.lexicon.keywords.iter().filter(|it| self.grammar.lexemes[it.lexeme].mode == mode) {
            let end =
                keyword.text.chars().try_fold(self.lexicon.direct.starts[mode], |state, c| self.paths.after(state, c));
            let Some(Ok(guard)) = end.map(|end| self.paths.guard(end)) else { continue };
            let guard = keyword.next_classes.as_ref().map_or_else(String::new, |it| self.paths.before(it)) + &guard;
            groups
                .entry((self.looks[keyword.lexeme], keyword.ignore_case, guard))
                .or_default()
                .push(literal(&keyword.text));
        }
        let rule = |((look, ignores_case, guard), words): ((Look, bool, String), Vec<String>)| {
            (look, format!("(?{}:{}){guard}", if ignores_case { "i" } else { "" }, words.join("|")))
        };
        groups.into_iter().map(rule).collect()
    }

    fn rule(&mut self, look: Look, pattern: &str, tokens: &IdVec<ModeId, Vec<(Look, String)>>) -> Value {
        let (lexeme, name) = (&self.grammar.lexemes[look], self.scope(look));
        if lexeme.switch.pops > 1
            || lexeme.switch != Switch::STAY && !matches!(lexeme.extent, Extent::Spelling | Extent::More)
        {
            self.note(look, "changes the mode in a way that TextMate cannot follow");
        }
        match (&lexeme.extent, &self.lexicon.closers[look], lexeme.switch.push) {
            (Extent::Nested { closer }, ..) => {
                let key = format!("nested-{}", look.0);
                let inner = json!({ "include": format!("#{key}") });
                self.repository.insert(
                    key,
                    json!({ "name": name, "begin": pattern, "end": literal(closer), "patterns": [inner] }),
                );
                inner
            }
            (_, Some(closer), _) => until(&name, pattern, closer),
            (Extent::Scan { .. }, ..) => {
                self.note(look, "is coloured only as far as its opener: Rust finds its end");
                json!({ "name": name, "match": pattern })
            }
            (.., Some(mode)) => self.mode_region(look, pattern, mode, tokens),
            _ => json!({ "name": name, "match": pattern }),
        }
    }

    /// A region for a mode, which a token that only leaves it ends. One that also enters another begins a region
    /// inside, and both end together.
    fn mode_region(
        &self,
        look: Look,
        pattern: &str,
        mode: ModeId,
        tokens: &IdVec<ModeId, Vec<(Look, String)>>,
    ) -> Value {
        let switch = |look: Look| self.grammar.lexemes[look].switch;
        let mut modes = vec![mode];
        for index in 0..tokens.len() {
            let next = modes.get(index).into_iter().flat_map(|&mode| &tokens[mode]).map(|token| switch(token.0));
            let new =
                BTreeSet::from_iter(next.filter_map(|it| it.push.filter(|mode| it.pops > 0 && !modes.contains(mode))));
            modes.extend(new);
        }
        let closers = modes
            .iter()
            .flat_map(|&mode| &tokens[mode])
            .filter(|it| switch(it.0).pops > 0 && switch(it.0).push.is_none());
        let end = Vec::from_iter(closers.clone().map(|(_, pattern)| format!("({pattern})"))).join("|");
        let captures = (1..).zip(closers).map(|(group, it)| (group.to_string(), json!({ "name": self.scope(it.0) })));
        json!({
            "begin": pattern,
            "beginCaptures": { "0": { "name": self.scope(look) } },
            "end": match (end.is_empty(), switch(look).pops) {
                (true, _) => "(?!)".into(),
                (false, 0) => end,
                (false, _) => format!("(?={end})"),
            },
            "endCaptures": Map::from_iter(captures),
            "patterns": [include(mode)],
        })
    }

    /// A region for the body of each token that may span lines. It also ends where the token breaks off.
    fn regions(&mut self, mode: ModeId) -> Vec<Value> {
        let mut regions = Vec::new();
        for body in self.paths.bodies.clone().iter() {
            let lexemes = self.paths.lexemes_from(body);
            let Some(first) = lexemes.iter().find(|&id| self.grammar.lexemes[id].mode == mode) else { continue };
            if let Some(id) = lexemes.iter().find(|&id| self.grammar.lexemes[id].switch != Switch::STAY) {
                self.note(id, "spans lines and changes the mode, which TextMate cannot follow");
            }
            let hole = lexemes.iter().find_map(|id| Some((id, *self.soft.holes.get(&self.grammar.lexemes[id].token)?)));
            let is_hole = |id| hole.is_some_and(|hole| hole.0 == id);
            let [begin, inside, end, opener] = [
                self.ways_in(&self.paths, mode, Goal::Body(body)),
                self.paths.to(body, Goal::Body(body), &|_| true),
                self.paths.to(body, Goal::Token(&|id| !is_hole(id)), &|_| true),
                self.paths.to(body, Goal::Token(&is_hole), &|_| true),
            ]
            .map(|found| self.unless_too_long(first, found));
            let (Some(begin), Some(inside)) = (begin, inside) else { continue };
            let mut patterns = vec![json!({ "match": format!("(?:{inside})+") })];
            let mut broken = format!(r"(?=[\s\S])(?!{inside})");
            if let (Some(opener), Some((_, brackets))) = (opener, hole) {
                broken += &format!("(?!{opener})");
                patterns.push(self.hole(&opener, brackets, mode));
            }
            let end = Vec::from_iter(end.into_iter().chain([broken])).join("|");
            regions.push(json!({ "name": self.scope(first), "begin": begin, "end": end, "patterns": patterns }));
        }
        regions
    }

    /// Code inside a string, up to the bracket that matches its opener. The string then goes on as it began.
    fn hole(&mut self, opener: &str, [open, close]: [char; 2], mode: ModeId) -> Value {
        let (key, name) = (format!("hole-{}-{}", mode.index(), u32::from(open)), &self.grammar.header.name.text);
        let (code, end) = (json!([{ "include": format!("#{key}") }, include(mode)]), literal(&close.to_string()));
        let captures = json!({ "0": { "name": format!("keyword.operator.{name}") } });
        let pair = json!({ "begin": literal(&open.to_string()), "end": end, "captures": captures, "patterns": code });
        self.repository.insert(key, pair);
        json!({ "contentName": format!("meta.embedded.{name}"), "begin": opener, "end": end, "patterns": code })
    }

    /// A rule for each soft token that the token before it announces. At the start of a line there is none to see, but
    /// a sign would have a blank after it.
    fn announced(&mut self, mode: ModeId) -> Vec<Value> {
        let (grammar, soft, mut rules) = (self.grammar, self.soft, Vec::new());
        for (token, lookbehind) in &soft.announced {
            let is_wanted = |id: LexemeId| grammar.lexemes[id].token == *token;
            let Some(id) = grammar.lexemes.ids().find(|&id| is_wanted(id)) else { continue };
            let is_on = |id: LexemeId| is_wanted(id) || !soft.doubtful.contains(grammar.lexemes[id].token);
            let paths = Paths::new(self.lexicon, self.characters, &is_on, &|_| false);
            let found = self.ways_in(&paths, mode, Goal::Token(&is_wanted));
            rules.extend(self.unless_too_long(id, found).map(|pattern| {
                // It takes the blanks after it, so that its own last sign announces nothing.
                let pattern = format!(r"(?:{lookbehind}\s*|^\s*(?!\s|.\s))({pattern})\s*");
                json!({ "match": pattern, "captures": { "1": { "name": self.scope(id) } } })
            }));
        }
        rules
    }
}

/// A region for an `#[until]` token. Its opener's group is found as the lexer finds it, by trimming the whole opener;
/// the rest of the line tells where that ends.
fn until(name: &str, opener: &str, Closer { parts, trims, stands }: &Closer) -> Value {
    let [before, after] = trims.each_ref().map(|trim| match trim {
        Trim::Count(count) => format!(r"[\s\S]{{{count}}}"),
        Trim::AnyOf(characters) if characters.is_empty() => String::new(),
        Trim::AnyOf(characters) => any_of(characters) + "*",
    });
    let line_end = if *stands == Stands::Anywhere { "" } else { r"[\r\n]*" };
    let begin = match parts.len() {
        1 => opener.into(),
        _ => format!(r"(?={opener}([\s\S]*)){before}([\s\S]*?){after}{line_end}(?=\1(?![\s\S]))"),
    };
    let closer = Vec::from_iter(parts.iter().map(|part| literal(part))).join(r"(?:\2)");
    let end = match stands {
        Stands::Anywhere => closer,
        Stands::Alone => format!("^{closer}$"),
        Stands::Indented => format!(r"^[ \t]*{closer}$"),
    };
    json!({ "name": name, "begin": begin, "end": end })
}
