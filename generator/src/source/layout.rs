//! A plain layout of tokens, a statement to a line, so that a build script need not compile syn and prettyplease.
//!
//! It does not parse. It guesses where people would leave a blank out, and never does so where two tokens would fuse.

use super::authors::{is_authors_module, items};
use super::compare::{fuse, reads_as};
use ll1_model::base::CollectVec;
use ll1_rust::{is_keyword, is_punct, is_word};
use proc_macro2::{Delimiter, Group, Spacing, TokenStream, TokenTree};

/// A list goes on in a new line once its line is this long.
const WIDTH: usize = 100;
/// Deeper code is indented no further, or the text would grow with the square of its depth.
const MAX_INDENT: usize = 24;
/// Braces around more tokens than this get lines of their own.
const MAX_INLINE: usize = 12;

pub fn plain(items: TokenStream) -> String {
    let mut page = Page { text: String::new(), line_start: 0, depth: 0 };
    page.write(&items.collect_vec(), true);
    page.text + "\n"
}

/// One item of the author's module, from its first token on.
#[cfg(feature = "format")]
pub fn authors_item(trees: &[TokenTree]) -> String {
    let mut page = Page { text: String::new(), line_start: 0, depth: 2 };
    page.write_checked(trees);
    page.text
}

struct Page {
    text: String,
    line_start: usize,
    depth: usize,
}

/// What a token is to the next one.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Last {
    /// The start of a group or a line, or a sign that clings to what follows it.
    Prefix,
    /// A sign that is one with the next token.
    Joint,
    /// A keyword or an operator, after which an operand begins.
    Operator,
    /// The end of an operand.
    Operand,
}

impl Page {
    fn write(&mut self, trees: &[TokenTree], is_block: bool) {
        let (mut last, mut angles, mut in_bars, mut at) = (Last::Prefix, 0, false, 0);
        while let Some(tree) = trees.get(at) {
            if let Some(comment) = doc_comment(&trees[at..]).filter(|_| is_block && last == Last::Prefix) {
                self.text += &comment;
                self.new_line();
                at += 2;
                continue;
            }
            let sign = if let TokenTree::Punct(punct) = tree { punct.as_char() } else { ' ' };
            let is_first = last != Last::Joint;
            let opens = sign == '<' && opens_generics(trees, at, last);
            let closes = sign == '>' && angles > 0 && !(last == Last::Joint && self.text.ends_with(['-', '=']));
            let is_bar = sign == '|' && (in_bars || (is_first && last != Last::Operand && !is_joint(tree)));
            let clings = (opens && (last != Last::Operator || is_word(before(trees, at), "impl"))) || closes;
            if is_first && !(closes && self.text.ends_with('>')) {
                let clings = last == Last::Prefix || clings || (is_bar && in_bars) || clings_back(trees, at, last);
                if !clings || self.would_fuse(trees, at) {
                    self.text.push(' ');
                }
            }
            match tree {
                TokenTree::Group(group) => self.group(group, is_authors_module(trees, at)),
                _ => self.text += &tree.to_string(),
            }
            (angles, in_bars) = (angles + usize::from(opens) - usize::from(closes), in_bars != is_bar);
            last = match tree {
                _ if is_joint(tree) => Last::Joint,
                _ if closes => Last::Operand,
                _ if opens || (is_bar && in_bars) => Last::Prefix,
                _ => self.role(tree, last),
            };
            let is_full = sign == ',' && angles == 0 && self.column() > WIDTH;
            let ends = is_block && (ends_line(trees, at) || (sign == ',' && angles == 0 && !in_bars));
            at += 1;
            if (ends || is_full) && at < trees.len() {
                self.new_line();
                last = Last::Prefix;
            }
            if ends {
                (angles, in_bars) = (0, false);
            }
        }
    }

    /// Writes an item, and reads it back. Should the layout have changed a token, the item goes without one.
    fn write_checked(&mut self, trees: &[TokenTree]) {
        let (start, line_start) = (self.text.len(), self.line_start);
        self.write(trees, true);
        if !reads_as(&self.text[start..], trees) {
            self.text.truncate(start);
            self.line_start = line_start;
            self.text += &TokenStream::from_iter(trees.iter().cloned()).to_string();
        }
    }

    fn group(&mut self, group: &Group, is_authors: bool) {
        let trees = group.stream().collect_vec();
        let is_long = trees.len() > MAX_INLINE || (!trees.is_empty() && self.column() > WIDTH * 2 / 3);
        let is_block = group.delimiter() == Delimiter::Brace
            && (is_long || trees.iter().any(|tree| is_braces(tree) || is_punct(Some(tree), ';')));
        let [opener, closer] = match group.delimiter() {
            Delimiter::Parenthesis | Delimiter::None => ["(", ")"],
            Delimiter::Bracket => ["[", "]"],
            Delimiter::Brace if is_block || trees.is_empty() => ["{", "}"],
            Delimiter::Brace => ["{ ", " }"],
        };
        self.text += opener;
        // What a full line leaves over is indented too, but not a block within brackets.
        let indent = usize::from(is_block || group.delimiter() == Delimiter::Bracket);
        self.depth += indent;
        if is_block {
            self.new_line();
        }
        if is_authors {
            for (at, item) in items(&trees).into_iter().enumerate() {
                if at > 0 {
                    self.new_line();
                }
                self.write_checked(item);
            }
        } else {
            self.write(&trees, is_block);
        }
        self.depth -= indent;
        if is_block {
            self.new_line();
        }
        self.text += closer;
    }

    /// What the token just written is to the next, given what the one before it was.
    fn role(&self, tree: &TokenTree, last: Last) -> Last {
        match tree {
            TokenTree::Ident(word) if last != Last::Joint => match word.to_string().as_str() {
                "self" | "Self" | "super" | "crate" | "true" | "false" | "await" | "_" => Last::Operand,
                word if is_keyword(word) => Last::Operator,
                _ => Last::Operand,
            },
            TokenTree::Punct(punct) => match punct.as_char() {
                '?' => Last::Operand,
                '.' | '#' | '$' | '!' => Last::Prefix,
                ':' | '=' if self.text.ends_with("::") || self.text.ends_with("..=") => Last::Prefix,
                '&' | '*' | '-' if matches!(last, Last::Prefix | Last::Operator) => Last::Prefix,
                _ => Last::Operator,
            },
            // A lifetime.
            TokenTree::Ident(_) => Last::Operator,
            _ => Last::Operand,
        }
    }

    /// Whether the token at `at` would change the one before it, with nothing between them.
    fn would_fuse(&self, trees: &[TokenTree], at: usize) -> bool {
        match (before(trees, at), &trees[at]) {
            _ if self.text.ends_with([' ', '\n']) => false,
            (Some(TokenTree::Punct(first)), TokenTree::Punct(second)) => fuse(first, second),
            (Some(TokenTree::Punct(first)), TokenTree::Literal(_)) => first.as_char() == '#',
            (Some(TokenTree::Literal(number)), dot) if is_punct(Some(dot), '.') => {
                let number = number.to_string();
                number.ends_with('.') || (number.starts_with(|c: char| c.is_ascii_digit()) && !is_joint(dot))
            }
            _ => false,
        }
    }

    fn column(&self) -> usize {
        self.text.len() - self.line_start
    }

    fn new_line(&mut self) {
        self.text.push('\n');
        self.line_start = self.text.len();
        self.text += &"    ".repeat(self.depth.min(MAX_INDENT));
    }
}

fn before(trees: &[TokenTree], at: usize) -> Option<&TokenTree> {
    trees.get(at.checked_sub(1)?)
}

fn is_joint(tree: &TokenTree) -> bool {
    matches!(tree, TokenTree::Punct(punct) if punct.spacing() == Spacing::Joint)
}

fn is_braces(tree: &TokenTree) -> bool {
    matches!(tree, TokenTree::Group(group) if group.delimiter() == Delimiter::Brace)
}

/// Whether people write the token at `at` right after the one before it.
fn clings_back(trees: &[TokenTree], at: usize, last: Last) -> bool {
    match &trees[at] {
        TokenTree::Punct(punct) => match punct.as_char() {
            ',' | ';' | '?' => true,
            ':' if !is_joint(&trees[at]) => true,
            '.' | ':' => last == Last::Operand,
            '!' => last == Last::Operand && !is_punct(trees.get(at + 1), '='),
            _ => false,
        },
        tree @ TokenTree::Group(_) => !is_braces(tree) && (last == Last::Operand || is_word(before(trees, at), "pub")),
        _ => false,
    }
}

/// Whether the `<` at `at` is likely no comparison.
fn opens_generics(trees: &[TokenTree], at: usize, last: Last) -> bool {
    match before(trees, at) {
        _ if is_punct(trees.get(at + 1), '=') || is_punct(before(trees, at), '<') && last == Last::Joint => false,
        Some(TokenTree::Ident(word)) if last == Last::Operand => {
            let is_type = word.to_string().trim_start_matches('_').starts_with(char::is_uppercase);
            is_type || is_word(before(trees, at - 1), "fn")
        }
        _ => last != Last::Operand,
    }
}

/// Whether the token at `at` ends a statement, an item or an attribute.
fn ends_line(trees: &[TokenTree], at: usize) -> bool {
    match (&trees[at], trees.get(at + 1)) {
        (TokenTree::Group(_), _) if is_punct(before(trees, at), '#') => true,
        (TokenTree::Group(_), _) if at >= 2 && is_punct(trees.get(at - 2), '#') && is_punct(before(trees, at), '!') => {
            true
        }
        (tree, next) if is_braces(tree) => match next {
            Some(TokenTree::Punct(punct)) => "#':".contains(punct.as_char()),
            _ => !is_word(next, "else") && !is_word(next, "as"),
        },
        (tree, _) => is_punct(Some(tree), ';'),
    }
}

/// The comment for a `#[doc = " …"]` that `trees` begins with, if its text is plain.
fn doc_comment(trees: &[TokenTree]) -> Option<String> {
    let [hash, TokenTree::Group(group), _, ..] = trees else { return None };
    if !is_punct(Some(hash), '#') {
        return None;
    }
    let [name, _, TokenTree::Literal(text)] = &group.stream().collect_vec()[..] else { return None };
    let text = text.to_string();
    let text = match text.strip_prefix('r') {
        Some(raw) => raw.strip_prefix('"')?.strip_suffix('"')?.to_owned(),
        None => text.strip_prefix('"')?.strip_suffix('"')?.replace("\\\"", "\""),
    };
    let is_plain = text.chars().all(|c| c != '\\' && (c == ' ' || c.is_ascii_graphic() || c.is_alphanumeric()));
    (is_word(Some(name), "doc") && is_plain && !text.starts_with('/')).then(|| format!("///{text}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn laid_out(code: &str) -> String {
        plain(code.parse().unwrap())
    }

    #[test]
    fn usual_code_looks_as_people_write_it() {
        let code = r#"/// A list.
#[inline]
pub(super) fn list<'src, T: Clone>(items: &'src mut Vec<Vec<T>>, at: usize) -> Result<T, ::ll1::Errors> {
    let sum = items.iter().map(|a, b| -a.len() * 2 + b[0]).sum::<usize>()?;
    if at < sum && !done { Ok(vec![*at]) } else { Err(1..=2) }
}
"#;
        assert_eq!(laid_out(code), code);
    }

    #[test]
    fn any_tokens_read_back_the_same() {
        let words = r##"a B r b e5 fn impl else self _ 'a 1 1. 1.5 0x1 "s" r#"s"# 'c' b'c' r#if () [a] {} {a;b} #[doc="x"]
            + - * / % ^ ! & | < > = . , ; : # $ ? @ ~ :: .. ..= ... -> => == != <= >= && || << >> += <<= >>="##;
        let (words, mut random) = (words.split_whitespace().collect_vec(), fastrand::Rng::with_seed(1));
        for _ in 0..20_000 {
            let code = (0..7).map(|_| words[random.usize(..words.len())]).collect_vec().join(" ");
            let tokens = code.parse::<TokenStream>().unwrap().collect_vec();
            assert!(reads_as(&laid_out(&code), &tokens), "{code}");
        }
    }
}
