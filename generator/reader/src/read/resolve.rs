//! Declares the rules, and resolves the names in them.

use super::attributes::{Attributes, Site};
use super::code;
use super::log::Log;
use super::terms::{Repetition, Sequence, Template, Term, TermKind};
use super::vocabulary::Vocabulary;
use super::{SymbolKind, codes};
use crate::syntax::{self, Declaration, DeclarationKind, ItemKind, Terminal};
use ll1_model::base::{CollectVec, Diagnostic, IdVec, Map, Place, TokenId};
use ll1_model::grammar::{Associativity, Guard, GuardId, GuardKind, Level, Name};
use ll1_model::naming;

pub(super) struct Resolved<'a> {
    pub templates: Vec<Template<'a>>,
    pub guards: IdVec<GuardId, Guard>,
}

pub(super) fn rules<'a>(
    declarations: &'a [Declaration],
    vocabulary: &mut Vocabulary,
    log: &mut Log<'_>,
) -> Resolved<'a> {
    let mut resolver = Resolver {
        vocabulary,
        log,
        rules: Vec::new(),
        indexes: Map::new(),
        guards: IdVec::new(),
        parameters: Map::new(),
        calls: Vec::new(),
        argument_depth: 0,
    };
    let written = declarations
        .iter()
        .filter_map(|declaration| match &declaration.kind {
            DeclarationKind::Rule(rule) => Some((rule, declaration, resolver.declare(rule, declaration))),
            _ => None,
        })
        .collect_vec();
    let (mut templates, mut duplicates) = (Vec::new(), Vec::new());
    for (rule, declaration, is_new) in written {
        if is_new { &mut templates } else { &mut duplicates }.push(resolver.template(rule, declaration));
    }
    // What only a duplicate uses is not worth a warning.
    for duplicate in duplicates {
        templates[resolver.indexes[duplicate.syntax.name.text.as_str()]].calls.extend(duplicate.calls);
    }
    name_entries(&mut templates, resolver.log);
    Resolved { templates, guards: resolver.guards }
}

struct Resolver<'a, 'r, 'l> {
    vocabulary: &'r mut Vocabulary,
    log: &'r mut Log<'l>,
    rules: Vec<&'a syntax::Rule>,
    indexes: Map<&'a str, usize>,
    guards: IdVec<GuardId, Guard>,
    /// The index and place of each parameter of the current rule, and whether its type mentions it.
    parameters: Map<&'a str, (usize, Place, bool)>,
    calls: Vec<usize>,
    argument_depth: usize,
}

impl<'a> Resolver<'a, '_, '_> {
    /// Returns whether no earlier rule has this name.
    fn declare(&mut self, rule: &'a syntax::Rule, declaration: &Declaration) -> bool {
        let name = &rule.name;
        let index = *self.indexes.entry(&name.text).or_insert(self.rules.len());
        let first = self.rules.get(index).map(|first| first.name.place);
        self.log.define(SymbolKind::Rule, name, first.unwrap_or(name.place), declaration.place);
        if let Some(first) = first {
            let error = Diagnostic::new(codes::DUPLICATE, name.place, format!("`{}` is declared twice", name.text));
            self.log.push(
                error.related(first, "first declared here").help("join the alternatives with `|`, or rename one"),
            );
            return false;
        }
        if let Some(&token) = self.vocabulary.named.get(&name.text) {
            let token_place = self.vocabulary.grammar.tokens[token].place;
            self.vocabulary.used.insert(token);
            self.log.duplicate(&format!("`{}`", name.text), name.place.max(token_place), name.place.min(token_place));
        }
        self.rules.push(rule);
        true
    }

    fn template(&mut self, rule: &'a syntax::Rule, declaration: &'a Declaration) -> Template<'a> {
        let attributes = Attributes::check(&declaration.attributes, Site::Rule, self.log);
        self.declare_parameters(rule);
        let (mut levels, mut alternatives) = (Vec::new(), Vec::new());
        for written in &rule.alternatives {
            let starts_level = written.looser || levels.is_empty();
            let site = if starts_level { Site::LevelStart } else { Site::Alternative };
            let attributes = Attributes::check(&written.attributes, site, self.log);
            if starts_level {
                let associativity =
                    attributes.one_of(&["left", "right", "nonassoc"], self.log).map(|mark| match mark {
                        "left" => Associativity::Left,
                        "right" => Associativity::Right,
                        _ => Associativity::Neither,
                    });
                levels.push(Level { associativity });
            }
            alternatives.push(self.sequence(written, &attributes, levels.len() - 1));
        }
        if let [Level { associativity: None }] = levels[..] {
            levels.clear();
        }
        let (label, hidden, calls) = (attributes.label(), attributes.has("hidden"), std::mem::take(&mut self.calls));
        Template {
            syntax: rule,
            docs: &declaration.docs,
            label,
            hidden,
            ordered: attributes.has("ordered"),
            recover: attributes.place("recover"),
            prefix: attributes.place("prefix"),
            fallback: attributes.place("fallback").map(|place| (place, attributes.code("fallback"))),
            ast: attributes.place("ast"),
            decorations: super::options::read(attributes.code("ast"), false, self.log).decorations,
            entry: None,
            levels,
            alternatives,
            calls,
        }
    }

    fn declare_parameters(&mut self, rule: &'a syntax::Rule) {
        self.parameters.truncate(0);
        for (index, name) in rule.parameters.iter().enumerate() {
            let (_, first, _) = *self.parameters.entry(&name.text).or_insert((index, name.place, false));
            self.log.define(SymbolKind::Parameter, name, first, name.place);
            if first != name.place {
                self.log.duplicate(&format!("the parameter `{}`", name.text), name.place, first);
            }
        }
        for name in rule.ty.iter().flat_map(|&ty| code::leading_names(self.log.sources, ty)) {
            if let Some((_, place, in_type)) = self.parameters.get_mut(name.text.as_str()) {
                *in_type = true;
                self.log.mention(SymbolKind::Parameter, &name.text, name.place, Some(*place));
            }
        }
    }

    fn sequence(
        &mut self,
        written: &'a syntax::Alternative,
        attributes: &Attributes<'_>,
        level: usize,
    ) -> Sequence<'a> {
        if let Some(node) = &written.node {
            self.log.mention(SymbolKind::Node, &node.text, node.place, Some(node.place));
        }
        let guards = written.guards.iter().map(|guard| self.guard(guard)).collect_vec();
        let terms = written.items.iter().map(|item| self.term(item)).collect_vec();
        Sequence {
            syntax: written,
            level,
            is_last: attributes.has("last"),
            greedy: attributes.place("greedy"),
            guards,
            terms,
        }
    }

    fn guard(&mut self, guard: &syntax::Guard) -> GuardId {
        let kind = match &guard.kind {
            syntax::GuardKind::Condition(block) => GuardKind::Condition(*block),
            syntax::GuardKind::Gap(guard) => GuardKind::Gap(*guard),
            syntax::GuardKind::End => GuardKind::Lookahead { tokens: vec![vec![TokenId::END]], wanted: true },
            syntax::GuardKind::Lookahead { tokens, wanted } => {
                let tokens =
                    tokens.iter().map(|choices| choices.iter().filter_map(|each| self.lookahead(each)).collect_vec());
                GuardKind::Lookahead { tokens: tokens.collect_vec(), wanted: *wanted }
            }
        };
        self.guards.push(Guard { place: guard.place, kind })
    }

    fn lookahead(&mut self, terminal: &Terminal) -> Option<TokenId> {
        if let Terminal::Name(Name { text, place }) = terminal
            && (self.indexes.contains_key(text.as_str()) || self.parameters.contains_key(text.as_str()))
        {
            self.calls.extend(self.indexes.get(text.as_str()));
            let help = "only tokens can stand here; write `(A | B)` for a choice of them";
            self.log.report(codes::WRONG_KIND, *place, format!("`{text}` is not a token"), help);
            return None;
        }
        self.vocabulary.terminal(terminal, self.log)
    }

    fn term(&mut self, item: &'a syntax::Item) -> Term<'a> {
        let site = if matches!(item.kind, ItemKind::Repeat(_)) { Site::Repeat } else { Site::Other };
        let greedy = Attributes::check(&item.attributes, site, self.log).place("greedy");
        if let Some(syntax::Label { name, .. }) = &item.label {
            self.log.mention(SymbolKind::Label, &name.text, name.place, Some(name.place));
        }
        let mut wanted = false;
        let kind = match &item.kind {
            ItemKind::Name(name, arguments) => {
                wanted = self.parameters.get(name.text.as_str()).is_some_and(|&(_, _, in_type)| in_type);
                self.argument_depth += 1;
                let arguments = arguments.iter().map(|argument| self.term(argument)).collect_vec();
                self.argument_depth -= 1;
                self.named(name, arguments, item.place)
            }
            ItemKind::Literal(text) => {
                self.vocabulary.literal(text, self.log).map_or(TermKind::Unknown, TermKind::Literal)
            }
            ItemKind::Any(except) => {
                self.vocabulary.used.extend(self.vocabulary.grammar.tokens.ids());
                TermKind::Any(except.iter().filter_map(|each| self.lookahead(each)).collect_sorted())
            }
            ItemKind::Group(alternatives) => TermKind::Group(
                alternatives
                    .iter()
                    .map(|written| {
                        let attributes = Attributes::check(&written.attributes, Site::GroupAlternative, self.log);
                        self.sequence(written, &attributes, 0)
                    })
                    .collect_vec(),
            ),
            ItemKind::Repeat(repeat) => {
                let (term, count, trailing) = (self.term(&repeat.item), repeat.count, repeat.trailing);
                let separator = repeat.separator.as_ref().map(|separator| self.term(separator));
                TermKind::Repeat(Box::new(Repetition { term, count, separator, trailing, greedy }))
            }
        };
        Term { syntax: item, label: item.label.as_ref(), foreign_label: self.argument_depth > 0, wanted, kind }
    }

    fn named(&mut self, name: &Name, arguments: Vec<Term<'a>>, whole: Place) -> TermKind<'a> {
        let (text, given) = (name.text.as_str(), arguments.len());
        let is_labelled = matches!(&arguments[..], [only] if only.label.is_some());
        let (kind, parameters) = if let Some(&(index, place, _)) = self.parameters.get(text) {
            self.log.mention(SymbolKind::Parameter, text, name.place, Some(place));
            (TermKind::Parameter(index), &[][..])
        } else if let Some(&index) = self.indexes.get(text) {
            self.log.mention(SymbolKind::Rule, text, name.place, Some(self.rules[index].name.place));
            self.calls.push(index);
            (TermKind::Call(index, arguments), &self.rules[index].parameters[..])
        } else if self.vocabulary.named.contains_key(text) {
            (self.vocabulary.token_named(name, self.log).map_or(TermKind::Unknown, TermKind::Token), &[][..])
        } else {
            self.unknown(name);
            return TermKind::Unknown;
        };
        if parameters.len() == given {
            return kind;
        }
        if whole != name.place && !self.log.sources.text(whole).ends_with('>') {
            // A syntax error cut the arguments short.
            return TermKind::Unknown;
        }
        let names = parameters.iter().take(16).map(|parameter| parameter.text.as_str()).collect_vec().join(", ");
        let (takes, help) = match parameters.len() {
            0 if is_labelled => {
                ("no arguments".to_owned(), format!("write `{text} name:item` for `{text} <name:item>`"))
            }
            0 => ("no arguments".to_owned(), format!("write just `{text}`")),
            1 => ("1 argument".to_owned(), format!("it is declared as `{text}<{names}>`")),
            count => (format!("{count} arguments"), format!("it is declared as `{text}<{names}>`")),
        };
        self.log.report(codes::ARGUMENT_COUNT, whole, format!("`{text}` takes {takes}, but gets {given}"), help);
        TermKind::Unknown
    }

    fn unknown(&mut self, name: &Name) {
        let text = &name.text;
        if let Some(&definition) = self.vocabulary.fragments.get(text) {
            self.log.mention(SymbolKind::Fragment, text, name.place, Some(definition));
            let help = format!("declare it with `token`, or use it in a token's pattern as `{{{text}}}`");
            return self.log.report(codes::WRONG_KIND, name.place, format!("`{text}` is a pattern, not a token"), help);
        }
        self.log.mention(SymbolKind::Rule, text, name.place, None);
        let whole_input = "leave it out: an entry point always matches the whole input";
        if matches!(text.as_str(), "SOI" | "EOI" | "EOF") {
            // No name that is spelled alike is as likely.
            self.log.unknown("rule or token", name, std::iter::empty(), whole_input);
            return;
        }
        let help = match text.as_str() {
            "Eof" | "eof" => whole_input.to_owned(),
            "ε" | "epsilon" | "empty" => "`()` matches nothing".to_owned(),
            _ if text.starts_with(char::is_uppercase) => format!("declare it: `token {text} = r\"…\";`"),
            _ => format!("declare it: `{text} = …;`, or write \"{text}\" for the word itself"),
        };
        let known = self.rules.iter().map(|rule| rule.name.text.as_str()).chain(self.vocabulary.names());
        // What was likely meant counts as used, or a slip would bring warnings with it.
        if let Some(likely) = self.log.unknown("rule or token", name, known, &help) {
            self.calls.extend(self.indexes.get(likely));
            let token = self.vocabulary.named.get(likely).copied();
            self.vocabulary.used.extend(token);
        }
    }
}

/// Decides which rules are entry points, and what their functions are called.
fn name_entries(templates: &mut [Template<'_>], log: &mut Log<'_>) {
    let rules = templates.iter().map(|template| template.syntax).collect_vec();
    let plain = || (0..rules.len()).filter(|&index| rules[index].parameters.is_empty());
    for rule in &rules {
        let Some(public) = rule.public else { continue };
        if !rule.parameters.is_empty() {
            let help = "add a `pub` rule that gives it arguments";
            log.report(codes::BAD_ENTRY, rule.name.place, "a rule with parameters cannot be an entry point", help);
        } else if log.sources.text(public) != "pub" {
            log.report(
                codes::BAD_ENTRY,
                public,
                "a rule is `pub` or not",
                "restrict the header instead: `pub(crate) grammar name;`",
            );
        }
    }
    let mut entries = plain().filter(|&index| rules[index].public.is_some()).collect_vec();
    if entries.is_empty() {
        entries.extend(plain().min_by_key(|&index| rules[index].name.place.file != log.root));
    }
    let mut taken = Map::<String, &Name>::new();
    for index in entries {
        let name = &rules[index].name;
        let function = naming::function_name(&name.text);
        if let Some(first) = taken.get(&function) {
            let message = format!("`{}` and `{}` would both make `parse_{function}`", first.text, name.text);
            let error = Diagnostic::new(codes::NAME_CLASH, name.place, message);
            log.push(error.related(first.place, "the other entry point").help("rename one of them"));
        } else {
            taken.insert(function.clone(), name);
            templates[index].entry = Some(function);
        }
    }
}
