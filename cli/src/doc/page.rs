//! The page's text: an index, a section for each rule, and the tokens.

use super::diagram::Diagrams;
use super::html::{Anchors, Target, escape, markdown};
use ll1_decider::lower::nonterminal_of;
use ll1_model::analysis::Sets;
use ll1_model::base::{IdVec, Sources, TokenId, TokenSet};
use ll1_model::grammar::{
    Alternative, Associativity, Count, Extent, Grammar, GuardKind, Item, ItemKind, Lexeme, ModeId, Rule, RuleId,
    Spelling, Stands, Switch, WholeWord,
};

/// What the page tells.
pub struct Facts<'a> {
    pub grammar: &'a Grammar,
    pub sources: &'a Sources,
    /// Of the grammar as written.
    pub sets: Sets,
    pub samples: IdVec<RuleId, Option<String>>,
}

struct Page<'a> {
    facts: &'a Facts<'a>,
    grammar: &'a Grammar,
    anchors: Anchors,
    rule_users: IdVec<RuleId, Vec<RuleId>>,
    token_users: IdVec<TokenId, Vec<RuleId>>,
    lexemes: IdVec<TokenId, Vec<&'a Lexeme>>,
}

pub fn render(facts: &Facts) -> String {
    let grammar = facts.grammar;
    let mut page = Page {
        facts,
        grammar,
        anchors: Anchors::new(grammar),
        rule_users: IdVec::filled(Vec::new(), grammar.rules.len()),
        token_users: IdVec::filled(Vec::new(), grammar.tokens.len()),
        lexemes: IdVec::filled(Vec::new(), grammar.tokens.len()),
    };
    grammar.lexemes.iter().for_each(|lexeme| page.lexemes[lexeme.token].push(lexeme));
    grammar.rules.entries().for_each(|(id, rule)| page.note_uses(id, rule));
    page.whole()
}

impl Page<'_> {
    fn note_uses(&mut self, user: RuleId, rule: &Rule) {
        let mut items: Vec<&Item> = rule.alternatives.iter().flat_map(|alternative| &alternative.items).collect();
        while let Some(item) = items.pop() {
            let users = match &item.kind {
                ItemKind::Token(id) => &mut self.token_users[*id],
                ItemKind::Rule(id) => &mut self.rule_users[*id],
                ItemKind::Group(alternatives) => {
                    items.extend(alternatives.iter().flat_map(|alternative| &alternative.items));
                    continue;
                }
                ItemKind::Repeat(repeat) => {
                    items.push(&repeat.item);
                    items.extend(repeat.separator.as_ref().map(|separator| &separator.item));
                    continue;
                }
            };
            if users.last() != Some(&user) {
                users.push(user);
            }
        }
    }

    fn whole(&self) -> String {
        let grammar = self.grammar;
        // A literal with nothing to say about it gets a mention, not a section.
        let (plain, named): (Vec<_>, Vec<_>) = grammar.tokens.ids().skip(1).partition(|&id| self.is_plain(id));
        let rule_index: String = grammar.rules.ids().map(|id| format!("<li>{}</li>", self.rule_link(id))).collect();
        let token_index: String = named.iter().map(|&id| format!("<li>{}</li>", self.token_link(id))).collect();
        let rules: String = grammar.rules.entries().map(|(id, rule)| self.rule(id, rule)).collect();
        let tokens: String = named.iter().map(|&id| self.token(id)).collect();
        let (words, signs): (Vec<_>, Vec<_>) = plain.iter().partition(|&&id| {
            grammar.tokens[id].literal.as_ref().is_some_and(|text| text.contains(char::is_alphabetic))
        });
        format!(
            r##"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{name} grammar</title>
<style>
{style}</style>
</head>
<body><div class="page">
<header><h1>{name}</h1>{docs}</header>
<nav><h2><a href="#rules">Rules</a></h2><ul>{rule_index}</ul>
<h2><a href="#tokens">Tokens</a></h2><ul>{token_index}</ul></nav>
<main>
<h2 id="rules">Rules</h2>
{rules}<h2 id="tokens">Tokens</h2>
{tokens}{words}{signs}{fragments}</main>
</div></body>
</html>
"##,
            name = escape(&grammar.header.name.text),
            style = include_str!("style.css"),
            docs = markdown(&grammar.header.docs, &self.anchors),
            words = self.literals("Keywords", words),
            signs = self.literals("Punctuation", signs),
            fragments = self.fragments(),
        )
    }

    fn rule(&self, id: RuleId, rule: &Rule) -> String {
        let (sets, nonterminal) = (&self.facts.sets, nonterminal_of(id));
        let diagrams = Diagrams { grammar: self.grammar, sources: self.facts.sources, anchors: &self.anchors };
        let example = self.facts.samples[id].as_ref().map_or(String::new(), |text| match text.trim_end() {
            "" => "<span class=\"faint\">nothing at all</span>".into(),
            text => code(text),
        });
        let empty = if sets.nullable[nonterminal] { " ε" } else { "" };
        let body = format!(
            "<div class=\"diagram\">{}</div>\n<pre>{}</pre>\n<dl>{}{}</dl>\n\
             <details><summary>FIRST and FOLLOW</summary><dl>{}{}</dl></details>",
            diagrams.draw(rule),
            self.notation(rule),
            fact("Example", &example),
            self.used_by(&self.rule_users[id]),
            fact("FIRST", &format!("<span class=\"names\">{}{empty}</span>", self.set(&sets.first[nonterminal]))),
            fact("FOLLOW", &format!("<span class=\"names\">{}</span>", self.set(&sets.follow[nonterminal]))),
        );
        let badges = [rule.entry.then_some("entry point"), rule.label.as_deref()];
        self.section(Target::Rule(id), &rule.name, &badges, &rule.docs, &body)
    }

    /// The rule as a manual would print it: no types, labels or actions.
    fn notation(&self, rule: &Rule) -> String {
        let mut text = escape(&rule.name);
        let mut level = None;
        for alternative in &rule.alternatives {
            let previous = level.replace(alternative.level);
            text += if rule.alternatives.len() == 1 { " " } else { "\n    " };
            text += previous.map_or("= ", |previous| if previous == alternative.level { "| " } else { "&gt; " });
            let opened = rule.levels.get(alternative.level).filter(|_| previous != level);
            text += match opened.and_then(|level| level.associativity) {
                Some(Associativity::Left) => "<span class=\"faint\">#[left]</span> ",
                Some(Associativity::Right) => "<span class=\"faint\">#[right]</span> ",
                Some(Associativity::Neither) => "<span class=\"faint\">#[nonassoc]</span> ",
                None => "",
            };
            text += &self.alternative(alternative);
        }
        text
    }

    fn alternative(&self, alternative: &Alternative) -> String {
        let guards = alternative.guards.iter().map(|&id| &self.grammar.guards[id]).map(|guard| match guard.kind {
            GuardKind::Lookahead { .. } | GuardKind::Gap(_) => escape(self.facts.sources.text(guard.place)),
            GuardKind::Condition(_) => "if { … }".into(),
        });
        let parts: Vec<_> = guards.chain(alternative.items.iter().map(|item| self.item(item))).collect();
        if parts.is_empty() { "()".into() } else { parts.join(" ") }
    }

    fn item(&self, item: &Item) -> String {
        match &item.kind {
            ItemKind::Token(id) => self.token_link(*id),
            ItemKind::Rule(id) => self.rule_link(*id),
            ItemKind::Group(alternatives) if matches!(&alternatives[..], [only] if only.place == item.place) => {
                self.alternative(&alternatives[0])
            }
            ItemKind::Group(alternatives) => match alternatives.iter().map(|a| self.alternative(a)).collect::<Vec<_>>()
            {
                parts if parts == ["()"] => "()".into(),
                parts => format!("({})", parts.join(" | ")),
            },
            ItemKind::Repeat(repeat) => {
                let count = match repeat.count {
                    Count::AtMostOne => '?',
                    Count::Any => '*',
                    Count::AtLeastOne => '+',
                };
                let separator = repeat.separator.as_ref().map_or(String::new(), |separator| {
                    format!(" {} {}", if separator.trailing { "%%" } else { "%" }, self.item(&separator.item))
                });
                format!("{}{count}{separator}", self.item(&repeat.item))
            }
        }
    }

    fn is_plain(&self, id: TokenId) -> bool {
        let token = &self.grammar.tokens[id];
        let is_named = token.name.starts_with(|c: char| c.is_alphabetic() || c == '_');
        token.literal.as_ref().is_some_and(|literal| !is_named || *literal == token.name) && token.docs.is_empty()
    }

    fn token(&self, id: TokenId) -> String {
        let token = &self.grammar.tokens[id];
        let mut facts: String = self.lexemes[id].iter().map(|lexeme| fact("Matches", &self.lexeme(lexeme))).collect();
        if let Some(layout) = &self.grammar.layout {
            let after: Vec<_> = layout.after.iter().map(|&token| escape(&self.grammar.tokens[token].name)).collect();
            let line_end =
                format!("the end of a line{}{}", if after.is_empty() { "" } else { ", after " }, after.join(", "));
            let meanings = [
                (Some(layout.newline), line_end.as_str()),
                (layout.indent, "the start of a line that is indented further"),
                (layout.dedent, "the end of an indented block"),
            ];
            facts.extend(
                meanings.iter().filter(|meaning| meaning.0 == Some(id)).map(|meaning| fact("Matches", meaning.1)),
            );
        }
        facts += &self.used_by(&self.token_users[id]);
        let badges = [
            token.trivia.then_some("skipped"),
            token.soft.then_some("only where expected"),
            token.external.as_ref().map(|_| "external"),
            token.label.as_deref(),
        ];
        self.section(Target::Token(id), &token.name, &badges, &token.docs, &format!("<dl>{facts}</dl>"))
    }

    fn lexeme(&self, lexeme: &Lexeme) -> String {
        let mode = |id: ModeId| code(&self.grammar.modes[id]);
        let mut parts = vec![spelling(&lexeme.spelling)];
        parts.extend(lexeme.ignore_case.then(|| "in either case".into()));
        parts.extend((lexeme.whole_word == WholeWord::Always).then(|| "as a whole word".into()));
        parts.extend(match &lexeme.extent {
            Extent::Spelling => None,
            Extent::More => Some("as the start of the next token".into()),
            Extent::Nested { closer } => Some(format!("up to the matching {}", code(closer))),
            Extent::Until { closer, stands, .. } => Some(match stands {
                Stands::Anywhere => format!("up to the first {}", code(closer)),
                Stands::Alone => format!("up to the first line that is just {}", code(closer)),
                Stands::Indented => format!("up to the first line that is just {}, perhaps indented", code(closer)),
            }),
            Extent::Scan { path } => Some(format!("and as far as {} says", code(self.facts.sources.text(*path)))),
        });
        parts.extend((lexeme.mode != ModeId::MAIN).then(|| format!("in mode {}", mode(lexeme.mode))));
        parts.extend(match lexeme.switch {
            Switch::STAY => None,
            Switch { pops: 0, push: Some(id) } => Some(format!("and enters {}", mode(id))),
            Switch { pops: 1, push: None } => Some("and leaves the mode".into()),
            Switch { pops: 1, push: Some(id) } => Some(format!("and changes to {}", mode(id))),
            Switch { pops, push: None } => Some(format!("and leaves {pops} modes")),
            Switch { pops, push: Some(id) } => Some(format!("and leaves {pops} modes for {}", mode(id))),
        });
        parts.join(" ")
    }

    fn literals(&self, title: &str, mut ids: Vec<TokenId>) -> String {
        ids.sort_by_key(|&id| &self.grammar.tokens[id].literal);
        let item = |&id: &TokenId| {
            let token = &self.grammar.tokens[id];
            let text = escape(&crate::output::visible(token.literal.as_ref().unwrap_or(&token.name)));
            let note = if token.soft { "<small>only where expected</small>" } else { "" };
            format!("<li id=\"{}\">{text}{note}</li>", self.anchors.of(Target::Token(id)))
        };
        match ids.iter().map(item).collect::<String>() {
            items if items.is_empty() => items,
            items => format!("<section><h3>{title}</h3><ul class=\"names\">{items}</ul></section>\n"),
        }
    }

    fn fragments(&self) -> String {
        let fragments = self.grammar.fragments.iter();
        let items = fragments
            .map(|f| format!("<li>{} = {}</li>", code(&format!("{{{}}}", f.name.text)), spelling(&f.spelling)));
        match items.collect::<String>() {
            items if items.is_empty() => items,
            items => format!("<section><h3>Parts of patterns</h3><ul>{items}</ul></section>\n"),
        }
    }

    fn section(&self, target: Target, name: &str, badges: &[Option<&str>], docs: &[String], body: &str) -> String {
        let (anchor, name, docs) = (self.anchors.of(target), escape(name), markdown(docs, &self.anchors));
        let badges: String = badges.iter().flatten().map(|badge| format!("<small>{}</small>", escape(badge))).collect();
        format!("<section id=\"{anchor}\"><h3><a href=\"#{anchor}\">{name}</a>{badges}</h3>\n{docs}{body}</section>\n")
    }

    fn used_by(&self, users: &[RuleId]) -> String {
        if users.is_empty() {
            return String::new();
        }
        let links: Vec<_> = users.iter().map(|&id| self.rule_link(id)).collect();
        fact("Used by", &format!("<span class=\"names\">{}</span>", links.join(", ")))
    }

    fn set(&self, set: &TokenSet) -> String {
        set.iter().map(|id| self.token_link(id)).collect::<Vec<_>>().join(" ")
    }

    fn rule_link(&self, id: RuleId) -> String {
        format!("<a href=\"#{}\">{}</a>", self.anchors.of(Target::Rule(id)), escape(&self.grammar.rules[id].name))
    }

    fn token_link(&self, id: TokenId) -> String {
        if id == TokenId::END {
            return "<abbr title=\"the end of the input\">$</abbr>".into();
        }
        let token = &self.grammar.tokens[id];
        let class = if token.literal.is_some() { "literal" } else { "named" };
        format!("<a class=\"{class}\" href=\"#{}\">{}</a>", self.anchors.of(Target::Token(id)), escape(&token.name))
    }
}

/// One row of a `<dl>`, or none if there is nothing to say.
fn fact(term: &str, html: &str) -> String {
    if html.is_empty() { String::new() } else { format!("<dt>{term}</dt><dd>{html}</dd>") }
}

fn code(text: &str) -> String {
    format!("<code>{}</code>", escape(text))
}

fn spelling(spelling: &Spelling) -> String {
    match spelling {
        Spelling::Literal(text) => code(&format!("{text:?}")),
        Spelling::Pattern(pattern) => code(pattern),
    }
}
