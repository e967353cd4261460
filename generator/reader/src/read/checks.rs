//! Checks of the grammar as a whole.

use super::codes;
use super::log::Log;
use super::resolve::Resolved;
use super::vocabulary::Vocabulary;
use ll1_model::base::{CollectVec, Diagnostic, Id, IdSet, Place, TokenId, TokenSet, graph, sort};
use ll1_model::grammar::{Alternative, Count, Grammar, Item, ItemKind, ModeId, Rule, RuleId};

const MAX_KINDS: usize = 60_000;
const MAX_FIELDS: usize = 30_000;

/// Warns of what nothing uses. An included file may be a library, and so may offer more than is needed.
pub(super) fn usage(resolved: &Resolved<'_>, vocabulary: &Vocabulary, log: &mut Log<'_>) {
    let (templates, grammar, root) = (&resolved.templates, &vocabulary.grammar, log.root);
    if !templates.iter().any(|template| template.entry.is_some() || template.syntax.public.is_some()) {
        let help = "add a rule without parameters, such as `pub file = Name*;`";
        return log.report(codes::BAD_ENTRY, grammar.header.name.place, "the grammar has no entry point", help);
    }
    let calls = templates.iter().map(|template| template.calls.clone()).collect_vec();
    let entries =
        (0..calls.len()).filter(|&index| templates[index].entry.is_some() || templates[index].syntax.public.is_some());
    for (template, reached) in templates.iter().zip(graph::reachable(&calls, entries)) {
        let name = &template.syntax.name;
        if !reached && name.place.file == root {
            let message = format!("no entry point leads to `{}`", name.text);
            log.report(codes::UNREACHABLE_RULE, name.place, message, "use it, mark it `pub`, or remove it");
        }
    }
    let layout = grammar.layout.iter().flat_map(|it| [Some(it.newline), it.indent, it.dedent]).flatten();
    let spelled = TokenSet::from_iter(grammar.lexemes.iter().map(|it| it.token).chain(layout).chain([TokenId::END]));
    for (id, token) in grammar.tokens.entries() {
        if !spelled.contains(id) && grammar.external.is_none() {
            let (message, help) = (
                format!("no text is read as `{}`", token.name),
                "give it a spelling: `= \"text\"` or `= r\"pattern\"`",
            );
            log.report(codes::UNSPELLED_TOKEN, token.place, message, help);
        }
        // A labelled token may be there only to be refused, such as a malformed number.
        let has_purpose = id == TokenId::END || token.trivia || token.label.is_some() || vocabulary.used.contains(id);
        if !has_purpose && token.place.file == root {
            let message = format!("no rule uses the token `{}`", token.name);
            let help = "use it, `skip` it or remove it; if it is there to be refused, give it a `#[label(…)]`";
            log.report(codes::UNUSED_TOKEN, token.place, message, help);
        }
    }
    let entered = IdSet::<ModeId>::from_iter(grammar.lexemes.iter().filter_map(|lexeme| lexeme.switch.push));
    for (id, name) in grammar.modes.entries().skip(1) {
        if !entered.contains(id) && vocabulary.mode_places[id].file == root {
            let (message, help) =
                (format!("no token enters the mode `{name}`"), format!("put `#[push({name})]` before a token"));
            log.report(codes::UNUSED_MODE, vocabulary.mode_places[id], message, help);
        }
    }
}

pub(super) fn rules(grammar: &Grammar, log: &mut Log<'_>) {
    sizes(grammar, log);
    unproductive(grammar, log);
    let nullable = Matching::solve(grammar, false);
    for (id, rule) in grammar.rules.entries() {
        associativity(id, rule, log);
        empty_loops(&rule.alternatives, &nullable, log);
    }
}

fn sizes(grammar: &Grammar, log: &mut Log<'_>) {
    let counts = [
        (grammar.tokens.len() + grammar.nodes.len(), MAX_KINDS, "kinds of tokens and nodes"),
        (grammar.fields.len(), MAX_FIELDS, "different labels"),
    ];
    for (count, limit, what) in counts.into_iter().filter(|(count, limit, _)| count >= limit) {
        let message = format!("the grammar has {count} {what}, and must have fewer than {limit}");
        log.report(codes::TOO_LARGE, grammar.header.name.place, message, "split it into several grammars");
    }
}

fn associativity(id: RuleId, rule: &Rule, log: &mut Log<'_>) {
    let is_self = |item: &Item| matches!(item.kind, ItemKind::Rule(rule) if rule == id);
    for level in rule.alternatives.chunk_by(|a, b| a.level == b.level) {
        if rule.levels.get(level[0].level).is_some_and(|level| level.associativity.is_none())
            && let Some(binary) =
                level.iter().find(|each| matches!(&each.items[..], [a, .., b] if is_self(a) && is_self(b)))
        {
            let help = "begin the level with `#[left]`, `#[right]` or `#[nonassoc]`";
            log.report(codes::NO_ASSOCIATIVITY, binary.place, "this binary operator has no associativity", help);
        }
    }
}

fn empty_loops(alternatives: &[Alternative], nullable: &Matching, log: &mut Log<'_>) {
    let mut work = alternatives.iter().flat_map(|alternative| &alternative.items).collect_vec();
    while let Some(item) = work.pop() {
        match &item.kind {
            ItemKind::Token(_) | ItemKind::Rule(_) => {}
            ItemKind::Group(inner) => work.extend(inner.iter().flat_map(|alternative| &alternative.items)),
            ItemKind::Repeat(repeat) => {
                let parts = repeat.separator.iter().map(|separator| &separator.item).chain([&repeat.item]);
                if repeat.count != Count::AtMostOne && parts.clone().all(|part| nullable.holds(part)) {
                    let error =
                        Diagnostic::new(codes::EMPTY_LOOP, item.place, "this loop repeats something that can be empty");
                    let help = "make each round take a token: use `+` for an inner `*`, or drop an inner `?` or `()`";
                    log.push(error.label("it could go round for ever").help(help));
                }
                work.extend(parts);
            }
        }
    }
}

/// Reports the cycles of rules that cannot end, but not the rules that merely need one of those.
fn unproductive(grammar: &Grammar, log: &mut Log<'_>) {
    let productive = Matching::solve(grammar, true);
    let needs = grammar
        .rules
        .entries()
        .map(|(id, rule)| {
            let mut found = Vec::new();
            let mut work = rule
                .alternatives
                .iter()
                .flat_map(|each| &each.items)
                .filter(|_| !productive.rules[id.index()])
                .collect_vec();
            while let Some(item) = work.pop() {
                match &item.kind {
                    _ if productive.holds(item) => {}
                    ItemKind::Token(_) => {}
                    ItemKind::Rule(rule) => found.push((rule.index(), item.place)),
                    ItemKind::Group(inner) => work.extend(inner.iter().flat_map(|each| &each.items)),
                    ItemKind::Repeat(repeat) => work.push(&repeat.item),
                }
            }
            found
        })
        .collect_vec();
    let edges = needs.iter().map(|found| found.iter().map(|&(rule, _)| rule).collect_vec()).collect_vec();
    for mut cycle in graph::cycles(&edges) {
        sort(&mut cycle);
        if cycle.iter().flat_map(|&rule| &edges[rule]).any(|next| cycle.binary_search(next).is_err()) {
            continue;
        }
        let rule = &grammar.rules[RuleId::new(cycle[0])];
        let mut error = Diagnostic::new(
            codes::UNPRODUCTIVE,
            rule.place,
            format!("`{}` can never end, so it matches no input", rule.name),
        );
        let steps: Vec<(usize, Place)> =
            cycle.iter().take(8).filter_map(|&rule| needs[rule].last().copied()).collect_vec();
        for (needed, place) in steps {
            error = error.related(place, format!("this needs another `{}`", grammar.rules[RuleId::new(needed)].name));
        }
        log.push(
            error.help("add an alternative that does not lead back here, or make the recursion optional with `?`"),
        );
    }
}

/// Which rules match some input (if `tokens`), or the empty input (if not).
struct Matching {
    rules: Vec<bool>,
    tokens: bool,
}

/// A circuit in which a gate opens once enough of its inputs have. The first gates are the rules.
struct Circuit {
    missing: Vec<usize>,
    outputs: Vec<Vec<usize>>,
    tokens: bool,
}

impl Matching {
    fn solve(grammar: &Grammar, tokens: bool) -> Self {
        let count = grammar.rules.len();
        let mut circuit = Circuit { missing: vec![1; count], outputs: vec![Vec::new(); count], tokens };
        for (gate, rule) in grammar.rules.iter().enumerate() {
            circuit.choice(&rule.alternatives, gate);
        }
        let Circuit { mut missing, outputs, .. } = circuit;
        let mut open = (0..missing.len()).filter(|&gate| missing[gate] == 0).collect_vec();
        while let Some(gate) = open.pop() {
            for &next in &outputs[gate] {
                open.extend((missing[next] == 1).then_some(next));
                missing[next] = missing[next].saturating_sub(1);
            }
        }
        Self { rules: missing[..count].iter().map(|&missing| missing == 0).collect_vec(), tokens }
    }

    fn holds(&self, item: &Item) -> bool {
        match &item.kind {
            ItemKind::Token(_) => self.tokens,
            ItemKind::Rule(rule) => self.rules[rule.index()],
            ItemKind::Group(inner) => inner.iter().any(|each| each.items.iter().all(|item| self.holds(item))),
            ItemKind::Repeat(repeat) => repeat.count != Count::AtLeastOne || self.holds(&repeat.item),
        }
    }
}

impl Circuit {
    fn gate(&mut self, missing: usize, output: usize) -> usize {
        self.missing.push(missing);
        self.outputs.push(vec![output]);
        self.missing.len() - 1
    }

    fn choice(&mut self, alternatives: &[Alternative], output: usize) {
        for alternative in alternatives {
            let all = self.gate(alternative.items.len(), output);
            for item in alternative.items.iter() {
                self.item(item, all);
            }
        }
    }

    fn item(&mut self, item: &Item, output: usize) {
        match &item.kind {
            ItemKind::Token(_) => self.missing[output] -= usize::from(self.tokens),
            ItemKind::Rule(rule) => self.outputs[rule.index()].push(output),
            ItemKind::Group(inner) => {
                let any = self.gate(1, output);
                self.choice(inner, any);
            }
            ItemKind::Repeat(repeat) if repeat.count == Count::AtLeastOne => self.item(&repeat.item, output),
            ItemKind::Repeat(_) => self.missing[output] -= 1,
        }
    }
}
