//! Prints what the front end makes, compactly.

use super::Outcome;
use ll1_model::base::Place;
use ll1_model::grammar::{Alternative, Body, Count, Extent, Grammar, Item, ItemKind, Type, TypeId};

fn join(parts: impl IntoIterator<Item = String>, between: &str) -> String {
    Vec::from_iter(parts).join(between)
}

fn when(holds: bool, text: &str) -> &str {
    if holds { text } else { "" }
}

impl Outcome {
    fn at(&self, place: Place) -> String {
        let (line, column) = self.sources.line_column(place);
        let file = format!("{}:", self.sources.files[place.file].name);
        format!("{}{line}:{column} «{}»", when(place.file.0 > 0, &file), self.sources.text(place))
    }

    pub fn grammar(&self) -> &Grammar {
        self.reading.grammar.as_ref().unwrap_or_else(|| panic!("{}", diagnostics(self)))
    }

    fn ty(&self, ty: TypeId) -> String {
        match &self.grammar().types[ty] {
            Type::Unit => "()".to_owned(),
            Type::Text => "&str".to_owned(),
            Type::Option(inner) => format!("Option<{}>", self.ty(*inner)),
            Type::Vec(inner) => format!("Vec<{}>", self.ty(*inner)),
            Type::Tuple(parts) => format!("({})", join(parts.iter().map(|&part| self.ty(part)), ", ")),
            Type::Written { code, arguments } => {
                let arguments = arguments.iter().map(|(name, ty)| format!("[{name}={}]", self.ty(*ty)));
                self.sources.text(*code).to_owned() + &join(arguments, "")
            }
            Type::Derived(derived) => format!("ast::{}", self.grammar().derived[*derived].name),
        }
    }

    /// A kept item has its type in braces, and a spanned one `@`.
    fn item(&self, item: &Item) -> String {
        let grammar = self.grammar();
        let body = match &item.kind {
            ItemKind::Token(token) => grammar.tokens[*token].name.clone(),
            ItemKind::Rule(rule) => grammar.rules[*rule].name.clone(),
            ItemKind::Group(inner) => format!("({})", join(inner.iter().map(|each| self.alternative(each)), " | ")),
            ItemKind::Repeat(repeat) => {
                let count = match repeat.count {
                    Count::AtMostOne => "?",
                    Count::Any => "*",
                    Count::AtLeastOne => "+",
                };
                let separator = repeat
                    .separator
                    .iter()
                    .map(|each| format!(" %{} {}", when(each.trailing, "%"), self.item(&each.item)));
                format!(
                    "{}{}{count}{}",
                    when(repeat.greedy.is_some(), "greedy "),
                    self.item(&repeat.item),
                    join(separator, "")
                )
            }
        };
        let field = item.field.map_or(String::new(), |field| format!("{}:", grammar.fields[field].name));
        let kept = item.kept.map_or(String::new(), |ty| format!("{{{}}}", self.ty(ty)));
        format!("{field}{body}{kept}{}", when(item.spanned, "@"))
    }

    fn alternative(&self, alternative: &Alternative) -> String {
        let grammar = self.grammar();
        let mut parts = Vec::from_iter(alternative.greedy.map(|_| "#[greedy]".to_owned()));
        parts.extend(alternative.guards.iter().map(|&guard| self.sources.text(grammar.guards[guard].place).to_owned()));
        parts.extend(alternative.items.iter().map(|item| self.item(item)));
        parts.extend(alternative.node.map(|node| format!("as {}", grammar.nodes[node].variant)));
        parts.extend(alternative.action.map(|action| {
            let action = &grammar.actions[action];
            let what = match action.body {
                Body::Code { fallible, .. } => format!("{}action", when(fallible, "try ")),
                Body::Construct { ty, variant } => grammar.derived[ty].variants[variant].name.clone(),
            };
            let bindings =
                action.bindings.iter().map(|each| format!("{}{}", when(each.mutable, "mut "), each.name.text));
            let spans =
                action.spanned.iter().map(|label| format!("@{label}")).chain(action.uses_span.then(|| "@".to_owned()));
            format!("=> {what}({})", join(bindings.chain(spans), ", "))
        }));
        parts.join(" ")
    }
}

pub fn diagnostics(outcome: &Outcome) -> String {
    let mut out = String::new();
    for each in &outcome.diagnostics {
        out += &format!("{} {}: {}\n", each.code.0, outcome.at(each.place), each.message);
        let related = each.related.iter().map(|(place, label)| format!("{}: {label}", outcome.at(*place)));
        let label = Some(each.label.clone()).filter(|label| !label.is_empty());
        for line in label.into_iter().chain(related).chain(each.notes.clone()).chain(each.help.clone()) {
            out += &format!("    {line}\n");
        }
    }
    out
}

pub fn tokens(outcome: &Outcome) -> String {
    let grammar = outcome.grammar();
    let mut out = String::new();
    for (id, token) in grammar.tokens.entries().skip(1) {
        out += &format!(
            "{} as {}{}{}",
            token.name,
            token.variant,
            when(token.trivia, " trivia"),
            when(token.soft, " soft")
        );
        out += &join(token.literal.iter().map(|text| format!(" text={text:?}")), "");
        out += &join(token.label.iter().map(|text| format!(" label={text:?}")), "");
        out += &join(token.docs.iter().map(|text| format!(" doc={text:?}")), "");
        out += &join(token.external.iter().map(|_| format!(" external {}", outcome.ty(token.ty))), "");
        for lexeme in grammar.lexemes.iter().filter(|lexeme| lexeme.token == id) {
            out += &format!(
                "; {} {:?}{}",
                grammar.modes[lexeme.mode],
                lexeme.spelling,
                when(lexeme.ignore_case, " any case")
            );
            out += &match &lexeme.extent {
                Extent::Spelling => String::new(),
                Extent::More => " more".into(),
                Extent::Nested { closer } => format!(" nested {closer}"),
                Extent::Until { closer, .. } => format!(" until {closer}"),
                Extent::Scan { path } => format!(" scan {}", outcome.sources.text(*path)),
            };
            out += &" pop".repeat(lexeme.switch.pops as usize);
            out += &join(lexeme.switch.push.iter().map(|&mode| format!(" push {}", grammar.modes[mode])), "");
        }
        out += "\n";
    }
    out
}

pub fn rules(outcome: &Outcome) -> String {
    let grammar = outcome.grammar();
    let mut out = String::new();
    for rule in grammar.rules.iter() {
        out += &format!("{}{} (fn {}) -> {}", when(rule.entry, "pub "), rule.name, rule.function, outcome.ty(rule.ty));
        out += &join(rule.levels.iter().map(|level| format!(" >{:?}", level.associativity)), "");
        for alternative in &rule.alternatives {
            out += &format!("\n  {} {}", alternative.level, outcome.alternative(alternative));
        }
        out += "\n";
    }
    for derived in grammar.derived.iter() {
        out += &format!(
            "{} {}<{}>\n",
            if derived.is_enum { "enum" } else { "struct" },
            derived.name,
            derived.generics.join(", ")
        );
        for variant in &derived.variants {
            let members = variant.members.iter().map(|member| {
                let boxed = member.boxed.iter().map(|&ty| format!(" boxing {}", outcome.ty(ty)));
                format!("{}: {}{}", member.name, outcome.ty(member.ty), join(boxed, ""))
            });
            out += &format!("  {} {:?}({})\n", variant.name, variant.shape, join(members, ", "));
        }
    }
    out
}

pub fn outline(outcome: &Outcome) -> String {
    let outline = &outcome.reading.outline;
    let text = |place: Option<Place>| place.map_or("-", |place| outcome.sources.text(place));
    let mut out = String::new();
    if let Some(header) = &outline.header {
        let parameters = header.parameters.iter().map(|each| format!("{}: {}", each.name.text, text(Some(each.ty))));
        out += &format!("grammar {} <{}> ({})", header.name.text, text(header.generics), join(parameters, ", "));
        out += &format!(" {:?} {:?} {:?} {:?}", header.docs, header.backend, header.max_depth, header.max_chain);
        out += &format!(
            " {} {}\n",
            text(header.runtime),
            join(header.uses.iter().map(|&each| text(Some(each)).to_owned()), " ")
        );
    }
    out += &join(outline.entries.iter().map(|(name, ty)| format!("parse_{name} -> {}\n", text(*ty))), "");
    for symbol in &outline.symbols {
        let definition = symbol.definition.map_or("nothing".to_owned(), |place| outcome.at(place));
        let verb = if symbol.declaration.is_some() { "defines" } else { "is" };
        out += &format!("{:?} {} {verb} {definition}\n", symbol.kind, outcome.at(symbol.place));
    }
    out
}
