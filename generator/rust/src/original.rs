//! A macro's input, printed as text for the one reader of grammars, with a way back to its tokens.

use proc_macro2::{Delimiter, Spacing, Span, TokenStream, TokenTree};
use std::ops::Range;

/// The tokens that a text was printed from.
#[derive(Default)]
pub struct Original {
    /// Each token and where it lies in the text, with a group before what it holds.
    trees: Vec<(Range<usize>, TokenTree)>,
    /// Where each token but a group, and each delimiter, lies in the text.
    spans: Vec<(Range<usize>, Span)>,
}

impl Original {
    /// Prints `input`. `line` tells which line a token is on, or gives 0; it matters only to the wording of messages.
    pub fn print(input: TokenStream, line: impl Fn(Span) -> usize) -> (String, Self) {
        let mut printer = Printer { text: String::new(), original: Self::default(), line: 1, last: Last::Opener };
        let mut open = vec![(input.into_iter(), None::<usize>)];
        while let Some((trees, group)) = open.last_mut() {
            let Some(tree) = trees.next() else {
                if let Some(index) = *group {
                    printer.close(index, &line);
                }
                open.pop();
                continue;
            };
            if let TokenTree::Group(group) = &tree {
                open.push((group.stream().into_iter(), Some(printer.original.trees.len())));
            }
            printer.open(tree, &line);
        }
        (printer.text, printer.original)
    }

    /// The tokens that lie wholly in `range`.
    pub fn tokens(&self, range: Range<usize>) -> TokenStream {
        let (mut found, mut next) = (Vec::new(), self.trees.partition_point(|tree| tree.0.start < range.start));
        while let Some((place, tree)) = self.trees.get(next).filter(|tree| tree.0.start < range.end) {
            next += 1;
            if place.end <= range.end && !place.is_empty() {
                found.push(tree.clone());
                next += self.trees[next..].partition_point(|tree| tree.0.start < place.end);
            }
        }
        found.into_iter().collect()
    }

    /// The spans of the first and the last token that `range` touches, or of the nearest one.
    pub fn spans(&self, range: Range<usize>) -> (Span, Span) {
        let Some(end) = self.spans.len().checked_sub(1) else { return (Span::call_site(), Span::call_site()) };
        let first = self.spans.partition_point(|span| span.0.end <= range.start).min(end);
        let last = self.spans.partition_point(|span| span.0.start < range.end).saturating_sub(1).max(first);
        (self.spans[first].1, self.spans[last].1)
    }

    /// The token of which `range` is only a part, such as the pattern around a faulty class.
    pub fn token_around(&self, range: Range<usize>) -> Option<Range<usize>> {
        let (token, _) = self.spans.get(self.spans.partition_point(|span| span.0.end <= range.start))?;
        (token.start <= range.start && range.end <= token.end && *token != range && !range.is_empty())
            .then(|| token.clone())
    }
}

struct Printer {
    text: String,
    original: Original,
    line: usize,
    last: Last,
}

/// What was printed last. Messages quote the text, so it is spaced much as a person would have it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Last {
    Opener,
    Word,
    Joint,
    Punct(char),
}

impl Printer {
    /// Prints a token, or the opener of a group.
    fn open(&mut self, tree: TokenTree, line: &impl Fn(Span) -> usize) {
        let range = match &tree {
            TokenTree::Group(group) => match delimiters(group.delimiter()) {
                Some((opener, _)) => self.put(opener, Last::Opener, group.span_open(), line),
                None => self.text.len()..self.text.len(),
            },
            TokenTree::Punct(punct) => {
                let kind = if punct.spacing() == Spacing::Joint { Last::Joint } else { Last::Punct(punct.as_char()) };
                self.put(&punct.to_string(), kind, punct.span(), line)
            }
            TokenTree::Ident(name) => self.put(name.to_string().trim_start_matches('$'), Last::Word, name.span(), line),
            TokenTree::Literal(literal) => self.put(&literal.to_string(), Last::Word, literal.span(), line),
        };
        self.original.trees.push((range, tree));
    }

    /// Prints the closer of the group at `index`.
    fn close(&mut self, index: usize, line: &impl Fn(Span) -> usize) {
        let TokenTree::Group(group) = &self.original.trees[index].1 else { return };
        if let (Some((_, closer)), span) = (delimiters(group.delimiter()), group.span_close()) {
            self.put(closer, Last::Word, span, line);
        } else if let Some(start) = self.original.trees.get(index + 1).map(|first| first.0.start) {
            self.original.trees[index].0.start = start;
        }
        self.original.trees[index].0.end = self.text.len();
    }

    fn put(&mut self, text: &str, kind: Last, span: Span, line: &impl Fn(Span) -> usize) -> Range<usize> {
        let is_punct = matches!(kind, Last::Joint | Last::Punct(_));
        // Tokens that a macro brought together must not begin a comment.
        let would_comment = self.text.ends_with('/') && text.starts_with(['/', '*']);
        let is_joint = self.last == Last::Joint && !would_comment && (is_punct || self.text.ends_with('\''));
        let is_tight = match self.last {
            Last::Opener => !self.text.ends_with('{'),
            Last::Word => matches!(text, "," | ";" | "?" | "*" | "+" | ":" | ")" | "]" | "<"),
            Last::Punct(':' | '<' | '&' | '!') => !is_punct,
            Last::Punct(_) | Last::Joint => matches!(text, ")" | "]") || text == "[" && self.text.ends_with('#'),
        };
        let lines = if is_joint { 0 } else { line(span).saturating_sub(self.line) };
        if lines == 0 && !is_joint && !is_tight {
            self.text.push(' ');
        }
        self.text.extend(std::iter::repeat_n('\n', lines));
        self.line += lines + text.matches('\n').count();
        let range = self.text.len()..self.text.len() + text.len();
        self.text.push_str(text);
        self.original.spans.push((range.clone(), span));
        self.last = kind;
        range
    }
}

fn delimiters(delimiter: Delimiter) -> Option<(&'static str, &'static str)> {
    match delimiter {
        Delimiter::Parenthesis => Some(("(", ")")),
        Delimiter::Brace => Some(("{", "}")),
        Delimiter::Bracket => Some(("[", "]")),
        Delimiter::None => None,
    }
}
