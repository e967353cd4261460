//! Turns users' text into HTML that stays text, and names the places of the page.

use crate::output::visible;
use ll1_model::base::{IdVec, TokenId};
use ll1_model::grammar::{Grammar, RuleId};
use pulldown_cmark::{BrokenLink, Event, HeadingLevel, Options, Parser, Tag, TagEnd};
use std::collections::HashMap;

#[derive(Clone, Copy)]
pub enum Target {
    Rule(RuleId),
    Token(TokenId),
}

/// The `id` of each rule and token. Each is unique, and needs no escaping.
pub struct Anchors {
    rules: IdVec<RuleId, String>,
    tokens: IdVec<TokenId, String>,
    by_name: HashMap<String, Target>,
}

impl Anchors {
    pub fn new(grammar: &Grammar) -> Self {
        let rules = grammar.rules.entries().map(|(id, rule)| (rule.name.clone(), Target::Rule(id)));
        let tokens = grammar.tokens.entries().map(|(id, token)| (token.name.clone(), Target::Token(id)));
        Self {
            rules: grammar.rules.iter().map(|rule| format!("rule-{}", rule.function)).collect(),
            tokens: grammar.tokens.iter().map(|token| format!("token-{}", token.variant)).collect(),
            by_name: tokens.skip(1).chain(rules).collect(),
        }
    }

    pub fn of(&self, target: Target) -> &str {
        match target {
            Target::Rule(id) => &self.rules[id],
            Target::Token(id) => &self.tokens[id],
        }
    }
}

/// For an element's content or a quoted attribute. Line ends and tabs stay; other control characters are spelled out.
pub fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for c in text.chars() {
        match c {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '"' => escaped.push_str("&quot;"),
            '\n' | '\t' => escaped.push(c),
            _ => escaped.push_str(&visible(c.encode_utf8(&mut [0; 4]))),
        }
    }
    escaped
}

/// The lines of a doc comment as one text, without the indentation that they share.
pub fn unindent(docs: &[String]) -> String {
    let lines = || docs.iter().flat_map(|doc| doc.split('\n')).map(|line| line.trim_end_matches('\r'));
    let indents =
        lines().filter(|line| !line.trim().is_empty()).map(|line| line.len() - line.trim_start_matches(' ').len());
    let shared = indents.min().unwrap_or(0);
    lines().map(|line| line.get(shared..).unwrap_or("")).collect::<Vec<_>>().join("\n")
}

/// Renders a doc comment's Markdown. `[name]` links to a rule or token. HTML is shown as text, a link that could run
/// code is dropped, and an image becomes a link, so that the page loads nothing.
pub fn markdown(docs: &[String], anchors: &Anchors) -> String {
    let text = unindent(docs);
    let resolve = |link: BrokenLink| {
        let target = anchors.by_name.get(link.reference.trim_matches('`'))?;
        Some((format!("#{}", anchors.of(*target)).into(), "".into()))
    };
    let options = Options::ENABLE_TABLES | Options::ENABLE_STRIKETHROUGH;
    let mut open_links = Vec::new();
    let events = Parser::new_with_broken_link_callback(&text, options, Some(resolve)).filter_map(|event| match event {
        Event::Html(text) | Event::InlineHtml(text) => Some(Event::Text(text)),
        Event::Start(Tag::HtmlBlock) => Some(Event::Start(Tag::Paragraph)),
        Event::End(TagEnd::HtmlBlock) => Some(Event::End(TagEnd::Paragraph)),
        Event::Start(Tag::Heading { id, classes, attrs, .. }) => {
            Some(Event::Start(Tag::Heading { level: HeadingLevel::H4, id, classes, attrs }))
        }
        Event::End(TagEnd::Heading(_)) => Some(Event::End(TagEnd::Heading(HeadingLevel::H4))),
        Event::Start(Tag::Link { link_type, dest_url, title, id } | Tag::Image { link_type, dest_url, title, id }) => {
            let harmless =
                dest_url.split_once(':').is_none_or(|(scheme, _)| matches!(scheme, "http" | "https" | "mailto"));
            open_links.push(harmless);
            harmless.then_some(Event::Start(Tag::Link { link_type, dest_url, title, id }))
        }
        Event::End(TagEnd::Link | TagEnd::Image) => open_links.pop()?.then_some(Event::End(TagEnd::Link)),
        event => Some(event),
    });
    let mut html = String::new();
    pulldown_cmark::html::push_html(&mut html, events);
    html
}
