//! From the text of a `.g4` file to its rules, by the parser that `antlr.ll1` describes.

use super::syntax::{
    Alternative, At, Class, Command, Comment, DEFAULT_MODE, File, Item, ItemKind, Repeat, Rule, RuleKind, TargetCode,
};
use super::{codes, escapes};
use ll1_generator::Parser;
use ll1_model::base::{Diagnostic, Diagnostics, FileId, Place};
use ll1_model::grammar::{Count, Name};
use ll1_reader::syntax::MAX_GROUP_DEPTH;
use ll1_runtime::{Event, NodeRef, Span};
use std::sync::LazyLock;

static PARSER: LazyLock<Parser> =
    LazyLock::new(|| Parser::new(include_str!("antlr.ll1")).expect("the grammar of ANTLR's notation is valid"));

/// A group is three nodes deep.
const MAX_DEPTH: usize = 3 * MAX_GROUP_DEPTH;

/// Gives nothing if it reports an error.
pub fn file(id: FileId, text: &str, diagnostics: &mut Diagnostics) -> Option<File> {
    let (tree, errors) = (PARSER.parse(text), diagnostics.error_count());
    let mut reader = Reader { id, diagnostics };
    for error in tree.errors() {
        let found = Diagnostic::new(codes::INVALID, reader.place(error.span()), error.message());
        let found = error.related().into_iter().fold(found, |it, (span, label)| it.related(reader.place(span), label));
        reader.diagnostics.push(Diagnostic { help: error.repair().map(|repair| repair.message().into()), ..found });
    }
    let file = tree.errors().is_empty().then(|| reader.file(tree.root())).flatten();
    file.filter(|_| diagnostics.error_count() == errors)
}

struct Reader<'a> {
    id: FileId,
    diagnostics: &'a mut Diagnostics,
}

fn nodes<'t>(node: NodeRef<'t>, name: &'static str) -> impl Iterator<Item = NodeRef<'t>> {
    node.child_nodes().filter(move |child| child.name() == name)
}

impl Reader<'_> {
    fn place(&self, span: Span) -> Place {
        Place::new(self.id, span.range())
    }

    fn invalid(&mut self, span: Span, message: impl Into<String>) {
        self.diagnostics.push(Diagnostic::new(codes::INVALID, self.place(span), message));
    }

    fn labelled(&self, node: NodeRef, label: &str) -> Vec<Name> {
        let children = node.children().filter(|child| child.label_name() == Some(label));
        children.map(|child| Name { text: child.text().into(), place: self.place(child.span()) }).collect()
    }

    fn child(&self, node: NodeRef, label: &str) -> Option<Name> {
        self.labelled(node, label).pop()
    }

    /// The value of an option, or of a setting in angle brackets.
    fn option(&self, owner: NodeRef, name: &str) -> Option<Name> {
        let mut options = nodes(owner, "option").chain(nodes(owner, "setting"));
        let value =
            self.child(options.find(|&it| self.child(it, "name").is_some_and(|it| it.text == name))?, "value")?;
        Some(Name { text: value.text.trim_matches('\'').into(), ..value })
    }

    fn ignores_case(&self, owner: NodeRef) -> Option<bool> {
        self.option(owner, "caseInsensitive").map(|value| value.text == "true")
    }

    fn file(&mut self, root: NodeRef) -> Option<File> {
        let (name, comments) = (self.child(root, "name")?, self.comments(root)?);
        let names = |kind| nodes(root, kind).flat_map(|node| self.labelled(node, "name")).collect();
        let mut file = File {
            header: self.place(root.children().next()?.span()).to(name.place),
            name,
            is_parser: self.child(root, "kind").is_some_and(|kind| kind.text == "parser"),
            ignores_case: self.ignores_case(root),
            vocabulary: self.option(root, "tokenVocab"),
            imports: names("imports"),

            modes: names("mode"),
            rules: Vec::new(),
            comments,
        };
        let mut mode = DEFAULT_MODE.to_owned();
        for node in root.child_nodes() {
            match node.name() {
                "mode" => mode = self.child(node, "name")?.text,
                "parser_rule" => file.rules.push(self.rule(node, RuleKind::Parser, DEFAULT_MODE)?),
                "lexer_rule" if self.child(node, "fragment").is_some() => {
                    file.rules.push(self.rule(node, RuleKind::Fragment, &mode)?)
                }
                "lexer_rule" => file.rules.push(self.rule(node, RuleKind::Token, &mode)?),
                _ => {}
            }
        }
        Some(file)
    }

    /// Also refuses a tree that is too deep to recurse over.
    fn comments(&mut self, root: NodeRef) -> Option<Vec<Comment>> {
        let (mut comments, mut depth) = (Vec::<Comment>::new(), 0);
        for event in root.walk() {
            let (span, code) = match event {
                Event::Enter(node) if depth == MAX_DEPTH => {
                    let error = format!("items nest more than {MAX_GROUP_DEPTH} deep");
                    self.diagnostics.push(Diagnostic::new(codes::UNSUPPORTED, self.place(node.span()), error));
                    return None;
                }
                Event::Enter(node) => {
                    depth += 1;
                    let Some(code) = self.target_code(node) else { continue };
                    (node.span(), Some(code))
                }
                Event::Leave(_) => {
                    depth -= 1;
                    continue;
                }
                Event::Token(token) if token.name().ends_with("Comment") => (token.span(), None),
                Event::Token(_) => continue,
            };
            let place = self.place(span);
            if comments.last().is_none_or(|last| last.place.end <= place.start) {
                comments.push(Comment { place, code });
            }
        }
        Some(comments)
    }

    fn target_code(&self, node: NodeRef) -> Option<TargetCode> {
        match node.name() {
            "action" if self.child(node, "predicate").is_some() => Some(TargetCode::Predicate),
            "action" | "named_action" => Some(TargetCode::Action),
            "signature" | "handler" | "arguments" => Some(TargetCode::Other),
            "option" if self.child(node, "name")?.text == "superClass" => Some(TargetCode::Superclass),
            _ => None,
        }
    }

    fn rule(&mut self, node: NodeRef, kind: RuleKind, mode: &str) -> Option<Rule> {
        let mut commands = Vec::new();
        let is_single = nodes(node, "alternative").count() == 1;
        for command in node.descendants().filter(|it| it.name() == "command") {
            if kind == RuleKind::Parser || !is_single || command.ancestors().any(|it| it.name() == "group") {
                self.invalid(command.span(), "a command must end the only alternative of a lexer rule");
            }
            commands.push(Command { name: self.child(command, "name")?, value: self.child(command, "value") });
        }
        let (place, name, ignores_case) = (self.place(node.span()), self.child(node, "name")?, self.ignores_case(node));
        Some(Rule {
            place,
            name,
            kind,
            mode: mode.into(),
            ignores_case,
            alternatives: self.alternatives(node),
            commands,
        })
    }

    fn alternatives(&mut self, owner: NodeRef) -> Vec<Alternative> {
        let alternative = |node| {
            let items = nodes(node, "item").filter_map(|item| self.item(item)).collect();
            Alternative {
                label: self.child(node, "label").map(|label| label.text),
                is_right: self.option(node, "assoc").is_some_and(|value| value.text == "right"),
                ..Alternative::new(At(self.place(node.span())), items)
            }
        };
        nodes(owner, "alternative").map(alternative).collect()
    }

    fn item(&mut self, node: NodeRef) -> Option<Item> {
        let (item, label) = (self.primary(node.child_nodes().next()?)?, self.child(node, "label").map(|it| it.text));
        let count = match self.child(node, "count").as_ref().map(|count| count.text.as_str()) {
            None => return Some(Item { label, ..item }),
            Some("?") => Count::AtMostOne,
            Some("*") => Count::Any,
            Some(_) => Count::AtLeastOne,
        };
        let repeat = Repeat { item, count, is_lazy: self.child(node, "lazy").is_some(), separator: None };
        Some(Item { at: At(self.place(node.span())), label, kind: ItemKind::Repeat(Box::new(repeat)) })
    }

    fn primary(&mut self, node: NodeRef) -> Option<Item> {
        let word = node.children().next()?.text();
        let kind = match node.name() {
            "name" => Ok(ItemKind::Name(word.into())),
            "literal" => escapes::literal(word).map(|points| {
                let text: Option<String> = points.into_iter().map(char::from_u32).collect();
                text.map_or(ItemKind::Class(Class::default()), ItemKind::Literal)
            }),
            "range" => range(word, &self.child(node, "last")?.text).map(ItemKind::Class),
            "set" => escapes::set(word).map(ItemKind::Class),
            "any" => Ok(ItemKind::AnyBut(Vec::new())),
            "not" => members(self.primary(node.child_nodes().next()?)?).map(ItemKind::AnyBut),
            _ => Ok(ItemKind::Group(self.alternatives(node))),
        };
        let kind = kind.map_err(|message| self.invalid(node.span(), message)).ok()?;
        Some(Item { at: At(self.place(node.span())), label: None, kind })
    }
}

fn range(first: &str, last: &str) -> Result<Class, String> {
    match (&escapes::literal(first)?[..], &escapes::literal(last)?[..]) {
        (&[first], &[last]) => Ok(Class { ranges: Vec::from_iter(escapes::range(first, last)?), ..Class::default() }),
        _ => Err("each end of a range is one character".into()),
    }
}

/// What a `~` before this item rules out.
fn members(item: Item) -> Result<Vec<Item>, String> {
    let refusal = || "`~` takes one token or character, or a choice of them".to_owned();
    match item.kind {
        ItemKind::Name(_) | ItemKind::Literal(_) | ItemKind::Class(_) => Ok(vec![item]),
        ItemKind::Group(alternatives) => {
            let only = |it: Alternative| <[Item; 1]>::try_from(it.items).map_err(|_| refusal());
            let each = alternatives.into_iter().map(|it| only(it).and_then(|[only]| members(only)));
            Ok(each.collect::<Result<Vec<_>, _>>()?.concat())
        }
        ItemKind::AnyBut(_) | ItemKind::Repeat(_) => Err(refusal()),
    }
}
