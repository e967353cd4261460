//! Lays a script out in one way, with all its comments.

use crate::script::view::{Block, Expr, Function, Program, Statement};
use crate::script::{Syntax, Token};
use ll1::{Element, NodeRef, TokenRef, Tree};

/// The tree must have no errors.
pub fn format(tree: &Tree<'_, Syntax>) -> String {
    let mut printer = Printer::default();
    printer.statements(Program::cast(tree.root()).into_iter().flat_map(Program::statements));
    printer.comment_lines(tree.comments_at_end());
    printer.end_line();
    printer.text
}

#[derive(Default)]
struct Printer {
    text: String,
    depth: usize,
    wants_space: bool,
}

impl Printer {
    fn statements<'t>(&mut self, statements: impl Iterator<Item = Statement<'t>>) {
        for statement in statements {
            self.end_line();
            self.node(statement.syntax());
        }
    }

    fn block(&mut self, block: Block<'_>) {
        let mut braces = block.syntax().children().filter_map(Element::as_token);
        let (Some(open), Some(close)) = (braces.next(), braces.next()) else { return };
        self.token(open);
        self.depth += 1;
        self.statements(block.statements());
        self.comment_lines(close.comments_before());
        self.depth -= 1;
        if block.statements().next().is_some() {
            self.end_line();
        }
        self.wants_space = false;
        self.bare_token(close);
    }

    fn node(&mut self, node: NodeRef<'_, Syntax>) {
        if let Some(block) = Block::cast(node) {
            return self.block(block);
        }
        let (hugs, prefix) = match Expr::cast(node) {
            Some(Expr::Unary(unary)) => (false, unary.op()),
            other => (matches!(other, Some(Expr::Call(_))) || Function::cast(node).is_some(), None),
        };
        for child in node.children() {
            match child {
                Element::Node(node) => self.node(node),
                Element::Token(token) => {
                    let opens = token.kind() == Token::LParen;
                    self.wants_space &=
                        !(hugs && opens || matches!(token.kind(), Token::RParen | Token::Comma | Token::Semi));
                    self.token(token);
                    self.wants_space = !opens && Some(token) != prefix;
                }
            }
        }
    }

    fn token(&mut self, token: TokenRef<'_, Syntax>) {
        self.comment_lines(token.comments_before());
        self.bare_token(token);
    }

    fn bare_token(&mut self, token: TokenRef<'_, Syntax>) {
        self.write(token);
        for comment in token.comments_after() {
            self.write(comment);
            self.end_line();
        }
    }

    fn comment_lines<'t>(&mut self, comments: impl Iterator<Item = TokenRef<'t, Syntax>>) {
        for comment in comments {
            self.end_line();
            self.write(comment);
            self.end_line();
        }
    }

    /// At the start of a line, it keeps one of the author's empty lines.
    fn write(&mut self, token: TokenRef<'_, Syntax>) {
        if self.text.ends_with('\n') {
            let blank = token.previous_leaf().filter(|leaf| leaf.is_trivia()).map_or("", TokenRef::text);
            let is_apart = ['\n', '\r'].iter().any(|&end| blank.matches(end).count() > 1);
            self.text += if is_apart && token.kind() != Token::RBrace { "\n" } else { "" };
            self.text += &"    ".repeat(self.depth);
        } else if self.wants_space {
            self.text += " ";
        }
        self.text += token.text().trim_end();
        self.wants_space = true;
    }

    fn end_line(&mut self) {
        if !self.text.is_empty() && !self.text.ends_with('\n') {
            self.text += "\n";
        }
    }
}
