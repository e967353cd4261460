//! Writes a draft in the grammar language, in the order of its `.g4` files. Layout is left to the formatter.

use super::draft::{Draft, Order};
use super::names::written;
use super::page::Page;
use super::regex::sign;
use super::syntax::{Alternative, DEFAULT_MODE, EOF, File, Item, ItemKind, Repeat, Rule, RuleKind};
use super::tokens::{self, Declarations};
use ll1_model::base::Sources;
use ll1_model::grammar::{Associativity, Count};
use ll1_model::naming;

pub fn grammar<'a>(draft: &'a Draft, sources: &'a Sources) -> Page<'a> {
    let mut writer = Writer {
        draft,
        declarations: Declarations::new(draft),
        page: Page::new(sources),
        has_lazy: false,
        is_ordered: false,
    };
    for (index, file) in draft.project.files.iter().enumerate() {
        writer.page.comments = &file.comments;
        if index == 0 {
            writer.header(file);
        } else {
            writer.page.blank_line();
            writer.page.write(&format!("// From {}\n", sources.files[file.header.file].short_name()));
        }
        writer.file(file);
    }
    writer.additions();
    writer.page
}

struct Writer<'a> {
    draft: &'a Draft,
    declarations: Declarations<'a>,
    page: Page<'a>,
    has_lazy: bool,
    /// Whether the present rule is.
    is_ordered: bool,
}

impl Writer<'_> {
    fn header(&mut self, file: &File) {
        let (draft, mut attributes) = (self.draft, String::new());
        attributes.extend(matches!(draft.order, Order::Header).then_some("#[ordered] "));
        attributes.extend(draft.lexer.ignores_case.then_some("#[ignore_case] "));
        attributes.extend(draft.cuts_words.then_some("#[whole_word(false)] "));
        if !draft.allowed.is_empty() {
            attributes += &format!("#[allow({})] ", Vec::from_iter(draft.allowed.iter().map(|code| code.0)).join(", "));
        }
        let name = file.name.text.strip_suffix("Parser").filter(|_| file.is_parser).unwrap_or(&file.name.text);
        self.page.comments_above(file.header);
        self.page.declare(file.header, &format!("{attributes}pub grammar {};", naming::module_name(name)));
        for (index, (place, text)) in self.declarations.of_literals.iter().enumerate() {
            if index == 0 {
                self.page.blank_line();
            }
            self.page.declare(*place, text);
        }
    }

    fn file(&mut self, file: &File) {
        let mut mode = DEFAULT_MODE;
        for rule in &file.rules {
            if rule.mode != mode {
                self.close(mode, rule.place.start);
                mode = &rule.mode;
                let opener = file.modes.iter().rfind(|name| name.place.start < rule.place.start);
                if let Some(opener) = opener.filter(|_| mode != DEFAULT_MODE) {
                    self.page.comments_before(opener.place.start);
                    self.page.blank_line();
                    self.page.declare(opener.place, &format!("mode {} {{", tokens::mode(self.draft, mode)));
                }
            }
            if rule.kind == RuleKind::Parser { self.rule(rule) } else { self.token(rule) }
        }
        self.close(mode, u32::MAX);
        self.page.comments_before(u32::MAX);
    }

    fn close(&mut self, mode: &str, offset: u32) {
        if mode != DEFAULT_MODE {
            self.page.trailing_comments(offset);
            self.page.end_line();
            self.page.write("}");
        }
    }

    /// What ANTLR's grammar has no declarations for.
    fn additions(&mut self) {
        let (draft, page) = (self.draft, &mut self.page);
        let (header, added) = (draft.project.files[0].header, &draft.added);
        if draft.entries.is_empty() {
            page.blank_line();
            page.declare(header, &format!("pub {} = .*;", added.tokens));
        }
        if self.has_lazy {
            let (name, order) = (&added.lazy, if matches!(draft.order, Order::Header) { "" } else { "#[ordered]" });
            page.blank_line();
            page.declare(
                header,
                &format!(
                    "/// As few as the rest of the input allows.\n#[hidden] {order} {name}<T> = () | T {name}<T>;"
                ),
            );
        }
        let never = (!draft.endless.is_empty()).then_some((added.never.as_str(), header));
        for (index, (token, place)) in self.declarations.unspelled.iter().copied().chain(never).enumerate() {
            if index == 0 {
                page.blank_line();
                page.write("// No text is read as these tokens.");
            }
            page.declare(place, &format!("token {token};"));
        }
    }

    fn token(&mut self, rule: &Rule) {
        let Some(declarations) = self.declarations.of_rule.get(rule.name.text.as_str()) else { return };
        if declarations[0].starts_with("//") {
            self.page.comments_before(rule.place.start);
            self.page.space_like(rule.place);
        } else {
            self.page.comments_above(rule.place);
        }
        self.page.comments_within(rule.place);
        declarations.iter().for_each(|text| self.page.declare(rule.name.place, text));
    }

    fn rule(&mut self, rule: &Rule) {
        let (draft, name) = (self.draft, &rule.name.text);
        let order =
            if matches!(&draft.order, Order::Rules(rules) if rules.contains(name)) { "#[ordered] " } else { "" };
        self.is_ordered = !order.is_empty() || matches!(draft.order, Order::Header);
        let visibility = if draft.entries.contains(name) { "pub " } else { "" };
        self.page.comments_above(rule.place);
        self.page.declare(rule.name.place, &format!("{order}{visibility}{}", written(name)));
        self.alternatives(&rule.alternatives, " = ");
        if draft.endless.contains(name) {
            self.page.write(&format!(" | {}", draft.added.never));
        }
        self.page.write(";");
        if let Some(alias) = draft.aliases.get(name) {
            self.page.comments_before(rule.place.end);
            self.page.blank_line();
            let text = format!("/// An operand that may have any operator.\n#[hidden] {alias} = {};", written(name));
            self.page.declare(rule.name.place, &text);
        }
    }

    fn alternatives(&mut self, alternatives: &[Alternative], opener: &str) {
        for (index, alternative) in alternatives.iter().enumerate() {
            self.page.comments_before(alternative.at.0.start);
            self.page.write(match index {
                0 => opener,
                _ if alternative.is_looser => " > ",
                _ => " | ",
            });
            self.page.write(match alternative.associativity {
                Some(Associativity::Right) => "#[right] ",
                Some(_) => "#[left] ",
                None => "",
            });
            self.page.write(if alternative.is_last && self.is_ordered { "#[last] " } else { "" });
            self.page.write(if alternative.items.is_empty() { "()" } else { "" });
            for item in &alternative.items {
                self.page.comments_before(item.at.0.start);
                self.page.write(" ");
                if let Some(label) = item.label.as_ref().filter(|_| !item.is_name(EOF)) {
                    self.page.write(&format!("{}:", written(label)));
                }
                self.item(item);
            }
            if let Some(label) = alternative.label.as_ref().filter(|_| opener != "(") {
                self.page.write(&format!(" as {}", written(label)));
            }
        }
    }

    fn item(&mut self, item: &Item) {
        match &item.kind {
            ItemKind::Name(name) if name == EOF => self.page.write("@end"),
            ItemKind::Name(name) => self.page.write(&written(name)),
            ItemKind::Literal(text) => {
                let token = &self.draft.lexer.by_literal[text];
                let is_literal =
                    self.declarations.literals.contains(token.as_str()) && self.draft.lexer.is_spelled(token, text);
                self.page.write(&if is_literal { format!("{text:?}") } else { token.clone() });
            }
            // Only lexer rules have these.
            ItemKind::Class(_) => {}
            ItemKind::AnyBut(except) => {
                let except: Vec<_> = except.iter().filter(|it| !it.is_name(EOF)).collect();
                self.page.write([".", ". - ", ". - ("][except.len().min(2)]);
                for (index, token) in except.iter().enumerate() {
                    self.page.write(if index > 0 { " | " } else { "" });
                    self.item(token);
                }
                self.page.write(if except.len() > 1 { ")" } else { "" });
            }
            ItemKind::Group(alternatives) => {
                self.alternatives(alternatives, "(");
                self.page.write(")");
            }
            ItemKind::Repeat(repeat) if repeat.is_lazy => self.lazy(repeat),
            ItemKind::Repeat(repeat) => {
                self.operand(&repeat.item);
                self.page.text.push(sign(repeat.count));
                if let Some((separator, is_trailed)) = &repeat.separator {
                    self.page.write(if *is_trailed { " %% " } else { " % " });
                    self.operand(separator);
                }
            }
        }
    }

    /// An item that something is applied to.
    fn operand(&mut self, item: &Item) {
        let is_loose = item.is_name(EOF) || matches!(&item.kind, ItemKind::AnyBut(except) if !except.is_empty());
        self.page.write(if is_loose { "(" } else { "" });
        self.item(item);
        self.page.write(if is_loose { ")" } else { "" });
    }

    fn lazy(&mut self, Repeat { item, count, .. }: &Repeat) {
        if *count == Count::AtMostOne {
            self.page.write("(() | ");
            self.item(item);
            return self.page.write(")");
        }
        self.has_lazy = true;
        if *count == Count::AtLeastOne {
            self.page.write("(");
            self.operand(item);
        }
        self.page.write(&format!(" {}<", self.draft.added.lazy));
        self.operand(item);
        self.page.write(if *count == Count::AtLeastOne { ">)" } else { ">" });
    }
}
