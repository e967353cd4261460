//! Reads rules.

use super::cursor::Cursor;
use super::{
    Action, Alternative, Count, Guard, GuardKind, Item, ItemKind, Label, MAX_GROUP_DEPTH, Repeat, Rule, Terminal, codes,
};
use ll1_model::base::{CollectVec, Diagnostic, Place};
use ll1_model::grammar::GapGuard;

/// The words that cannot name a rule without `r#`.
const RESERVED: [&str; 4] = ["if", "as", "try", "mut"];

impl Cursor<'_> {
    pub(super) fn rule(&mut self, public: Option<Place>) -> Option<Rule> {
        let word = self.word(0);
        if RESERVED.contains(&word) {
            let error = self.unexpected("a declaration");
            self.diagnostics.push(error.help(format!("to name a rule so, write `r#{word}`")));
        }
        let name = self.name("a declaration")?;
        let mut rule = Rule { public, name, parameters: Vec::new(), ty: None, alternatives: Vec::new() };
        if self.eat("<") {
            rule.parameters = self.angled(|cursor| cursor.name("a parameter's name"));
        }
        if self.eat("-") {
            self.expect(">");
            rule.ty = self.code("a type", &["="]);
        }
        let docs = self.docs();
        if !self.eat("=") {
            let help = "a rule is `name = items;` or `name -> Type = items;`, and a token `token Name = \"text\";`";
            self.fail(self.unexpected("`=`").help(help));
            return rule.ty.is_some().then_some(rule);
        }
        rule.alternatives = self.alternatives(docs, 0);
        self.misplaced();
        let closed = rule.alternatives.last().is_some_and(|last| last.action.is_some() || last.node.is_some());
        self.end(if closed { "`|`, `>` or `;`" } else { "an item, an action, `|` or `;`" });
        Some(rule)
    }

    /// A list after its `<`.
    fn angled<T>(&mut self, mut element: impl FnMut(&mut Self) -> Option<T>) -> Vec<T> {
        let mut list = element(self).collect_vec();
        while self.eat(",") && self.word(0) != ">" {
            list.extend(element(self));
        }
        if !self.eat(">") {
            self.fail(self.unexpected("`,` or `>`").help("an argument of several items stands in parentheses"));
        }
        list
    }

    /// `depth` is zero for a rule's own alternatives.
    fn alternatives(&mut self, mut docs: Vec<String>, depth: usize) -> Vec<Alternative> {
        if self.word(0) == "|" {
            docs.extend(self.docs());
            self.bump();
        }
        let mut alternatives = vec![self.alternative(docs, false, depth)];
        while let separator @ ("|" | ">") = self.word(0) {
            let docs = self.docs();
            let place = self.bump();
            if separator == ">" && depth > 0 {
                self.not_in_group(place, "a precedence level");
            }
            alternatives.push(self.alternative(docs, separator == ">" && depth == 0, depth));
        }
        alternatives
    }

    fn alternative(&mut self, mut docs: Vec<String>, looser: bool, depth: usize) -> Alternative {
        let mut attributes = if self.at_declaration() { Vec::new() } else { self.attributes(&mut docs) };
        let start = self.at;
        let guards = std::iter::from_fn(|| self.guard()).collect_vec();
        let mut items = Vec::new();
        while self.at_item() || (self.word(0) == "@" && !self.stuck) {
            items.extend(if self.word(0) == "@" { self.guard_between_items() } else { self.item(depth) });
            self.tilde();
        }
        if let Some(first) = items.first_mut().filter(|_| guards.is_empty())
            && matches!(first.kind, ItemKind::Repeat(_))
        {
            first.attributes.extend(attributes.extract_if(.., |attribute| attribute.name.text == "greedy"));
        }
        let place = self.since(start);
        let mut node = if self.eat("as") { self.name("a name for the node") } else { None };
        self.foreign_pattern(false);
        self.foreign_braces(depth == 0);
        self.arrow();
        let fallible = self.word(1) == "{" && self.eat("try");
        let block = if self.word(0) == "{" { self.block() } else { None };
        let mut action = block.map(|block| Action { block, fallible });
        if depth > 0 {
            if let Some(name) = node.take() {
                self.not_in_group(name.place, "`as`");
            }
            if let Some(action) = action.take() {
                self.not_in_group(action.block, "an action");
            }
        }
        Alternative { place, docs, looser, attributes, guards, items, node, action }
    }

    fn not_in_group(&mut self, place: Place, what: &str) {
        let error = Diagnostic::new(codes::NOT_IN_GROUP, place, format!("{what} cannot stand in a group"));
        self.diagnostics.push(error.help("make the group a rule of its own"));
    }

    /// Gives advice on the likely slips at the end of an alternative.
    fn misplaced(&mut self) {
        let help = match self.word(0) {
            "if" if self.word(1) != "{" => "a condition is `if { … }`, and a rule of this name is `r#if`".to_owned(),
            "try" if self.word(1) != "{" => "an action is `try { … }`, and a rule of this name is `r#try`".to_owned(),
            "mut" => "a mutable label is `mut label:item`, and a rule of this name is `r#mut`".to_owned(),
            "&" | "!" | "if" => "a guard stands at the start of an alternative".to_owned(),
            "as" => "`as Name` stands once, after the items and before the action".to_owned(),
            "%" => "a separator follows `*` or `+`, as in `item* % \",\"`".to_owned(),
            "[" => "an option is `(…)?`, and a class of characters belongs in a token's pattern".to_owned(),
            "," => "items follow one another with nothing between".to_owned(),
            "/" => "`|` stands between alternatives".to_owned(),
            _ => return,
        };
        self.fail(self.unexpected("the end of the alternative").help(help));
    }

    fn guard(&mut self) -> Option<Guard> {
        let start = self.at;
        let kind = match self.word(0) {
            "if" if self.word(1) == "{" => {
                self.bump();
                GuardKind::Condition(self.block()?)
            }
            sign @ ("&" | "!") => {
                self.bump();
                self.expect("(");
                let mut tokens = vec![self.choice()];
                while !self.stuck && !self.eat(")") {
                    tokens.push(self.choice());
                }
                GuardKind::Lookahead { tokens, wanted: sign == "&" }
            }
            "@" if self.word(1) == "end" => {
                self.at += 2;
                GuardKind::End
            }
            "@" => {
                self.bump();
                let Some(guard) = GapGuard::ALL.into_iter().find(|guard| self.eat(guard.name())) else {
                    let help = "a label is written `name:item`, and the sign itself is `\"@\"`";
                    self.fail(self.unexpected("`touching`, `same_line`, `new_line` or `end`").help(help));
                    return None;
                };
                GuardKind::Gap(guard)
            }
            _ => return None,
        };
        Some(Guard { place: self.since(start), kind })
    }

    fn guard_between_items(&mut self) -> Option<Item> {
        let guard = self.guard()?;
        let (place, guards, (docs, attributes, items)) = (guard.place, vec![guard], Default::default());
        let only = Alternative { place, docs, looser: false, attributes, guards, items, node: None, action: None };
        Some(bare(place, ItemKind::Group(vec![only])))
    }

    /// A token, or a choice of tokens.
    fn choice(&mut self) -> Vec<Terminal> {
        if matches!(self.word(0), "|" | "?" | "*" | "+") {
            let help =
                "a lookahead is a fixed number of tokens; a choice has its own parentheses, as in `&((A | B) C)`";
            self.fail(self.unexpected("a token or `)`").help(help));
        }
        if !self.eat("(") {
            return self.terminal().collect_vec();
        }
        let mut choices = self.terminal().collect_vec();
        while self.eat("|") {
            choices.extend(self.terminal());
        }
        self.expect(")");
        choices
    }

    fn at_item(&self) -> bool {
        let begins = match self.word(0) {
            "(" | "#" | "." => true,
            "mut" => self.is_name(1) && self.word(2) == ":",
            word => self.is_text(0) || self.is_name(0) && !RESERVED.contains(&word),
        };
        begins && !self.at_declaration() || self.at_assigned_label() || self.at_angled_item()
    }

    fn item(&mut self, depth: usize) -> Option<Item> {
        if self.at_angled_item() {
            return self.angled_item(|cursor| cursor.item(depth));
        }
        let mut docs = Vec::new();
        let mut attributes = self.attributes(&mut docs);
        let label = self.label();
        if self.word(0) == "#" {
            attributes.extend(self.attributes(&mut Vec::new()));
        }
        let start = self.at;
        let mut item = self.primary(depth)?;
        loop {
            let count = match self.word(0) {
                "?" => Count::AtMostOne,
                "*" => Count::Any,
                "+" => Count::AtLeastOne,
                _ => return Some(Item { docs, attributes, label, ..item }),
            };
            self.check_depth(depth + height(&item));
            if self.stuck {
                return Some(item);
            }
            self.bump();
            let mut repeat = Repeat { item, count, separator: None, trailing: false };
            if count != Count::AtMostOne && self.eat("%") {
                repeat.trailing = self.eat("%");
                let label = self.label();
                repeat.separator = self.primary(depth + 1).map(|separator| Item { label, ..separator });
            }
            item = bare(self.since(start), ItemKind::Repeat(Box::new(repeat)));
        }
    }

    fn label(&mut self) -> Option<Label> {
        if self.at_assigned_label() {
            return self.assigned_label();
        }
        let mutable = self.word(2) == ":" && self.eat("mut");
        if !(self.is_name(0) && self.word(1) == ":") {
            return None;
        }
        let name = self.name("a label")?;
        self.bump();
        Some(Label { name, mutable })
    }

    fn primary(&mut self, depth: usize) -> Option<Item> {
        let (start, opener) = (self.at, self.here());
        self.check_depth(depth);
        self.foreign_pattern(false);
        if self.at_declaration() {
            self.expected("an item");
        }
        let kind = if self.eat("(") {
            let alternatives = self.alternatives(Vec::new(), depth + 1);
            self.misplaced();
            if self.at_declaration() {
                self.next_declaration = Some(self.at);
                self.unclosed(opener, ')');
            } else if matches!(self.word(0), ";" | "") {
                self.unclosed(opener, ')');
            } else if !self.eat(")") {
                self.expected("an item, `|` or `)`");
            }
            ItemKind::Group(alternatives)
        } else if self.eat(".") {
            ItemKind::Any(if self.eat("-") { self.choice() } else { Vec::new() })
        } else if self.is_text(0) {
            ItemKind::Literal(self.literal("an item")?)
        } else {
            let word = self.word(0);
            if RESERVED.contains(&word) {
                self.fail(self.unexpected("an item").help(format!("to name a rule so, write `r#{word}`")));
            }
            let name = self.name("an item")?;
            ItemKind::Name(name, if self.eat("<") { self.angled(|cursor| cursor.item(depth + 1)) } else { Vec::new() })
        };
        Some(bare(self.since(start), kind))
    }

    fn check_depth(&mut self, depth: usize) {
        if depth > MAX_GROUP_DEPTH {
            let error =
                Diagnostic::new(codes::TOO_DEEP, self.here(), format!("items nest more than {MAX_GROUP_DEPTH} deep"));
            self.fail(error.help("move the inner part into a rule of its own"));
        }
    }
}

fn bare(place: Place, kind: ItemKind) -> Item {
    Item { place, docs: Vec::new(), attributes: Vec::new(), label: None, kind }
}

/// `(x)***` nests without the parser recursing, so a repetition must measure what it wraps.
fn height(item: &Item) -> usize {
    let below = match &item.kind {
        ItemKind::Literal(_) | ItemKind::Any(_) => None,
        ItemKind::Name(_, arguments) => arguments.iter().map(height).max(),
        ItemKind::Group(alternatives) => alternatives.iter().flat_map(|each| &each.items).map(height).max(),
        ItemKind::Repeat(repeat) => repeat.separator.iter().chain([&repeat.item]).map(height).max(),
    };
    1 + below.unwrap_or(0)
}
