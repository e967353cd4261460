//! Chooses the gap before each token. Comments find their own place when printed.

use super::piece::{Gap, INDENT, MAX_WIDTH, Piece};
use ll1_model::base::Place;
use ll1_reader::syntax::{Argument, Declaration, DeclarationKind, External, File, Header, Mode, Rule};
use std::ops::Range;

/// The widest alternative that may share a line with others.
const SHORT: usize = 40;

/// Lays out a file that has no syntax errors. The one token that can go is a `|` straight after a rule's `=`.
pub fn lay_out(file: &File, pieces: &mut Vec<Piece>) {
    let tokens = (0..pieces.len()).filter(|&index| !pieces[index].is_comment()).collect();
    let mut layout = Layout { pieces, tokens };
    layout.space_locally();
    let end = layout.declarations(&file.declarations, 0, 0);
    layout.attributes(end..layout.tokens.len(), 0);
    pieces.retain(|piece| !piece.text.is_empty());
}

/// Whether it declares a token whose attributes are all as short as `#[soft]` or `#[push(Text)]`.
fn is_flagged_token(declaration: &Declaration) -> bool {
    matches!(declaration.kind, DeclarationKind::Token(_))
        && declaration.attributes.iter().all(|attribute| matches!(attribute.argument, None | Some(Argument::Name(_))))
}

/// Positions here count tokens alone.
struct Layout<'l, 'a> {
    pieces: &'l mut [Piece<'a>],
    /// The index of each piece that is not a comment.
    tokens: Vec<usize>,
}

impl<'a> Layout<'_, 'a> {
    fn word(&self, at: usize) -> &'a str {
        self.tokens.get(at).map_or("", |&index| self.pieces[index].text)
    }

    fn set(&mut self, at: usize, gap: Gap) {
        if let Some(&index) = self.tokens.get(at) {
            self.pieces[index].gap = gap;
        }
    }

    /// The first token that starts at or after `offset`.
    fn at(&self, offset: u32) -> usize {
        self.tokens.partition_point(|&index| self.pieces[index].start < offset as usize)
    }

    fn span(&self, place: Place) -> Range<usize> {
        self.at(place.start)..self.at(place.end)
    }

    /// The position after the bracket that closes the one at `opener`.
    fn past(&self, opener: usize) -> usize {
        let mut depth = 0_usize;
        let closer = (opener..self.tokens.len()).find(|&at| {
            match self.word(at) {
                "(" | "[" | "{" => depth += 1,
                ")" | "]" | "}" => depth = depth.saturating_sub(1),
                _ => {}
            }
            depth == 0
        });
        closer.map_or(self.tokens.len(), |closer| closer + 1)
    }

    fn past_attribute(&self, hash: usize) -> usize {
        self.past(hash + 1 + usize::from(self.word(hash + 1) == "!"))
    }

    /// The width of these tokens on one line, if they can stand on one.
    fn width(&self, span: Range<usize>) -> Option<usize> {
        if span.is_empty() {
            return Some(0);
        }
        let pieces = &self.pieces[self.tokens[span.start]..=self.tokens[span.end - 1]];
        pieces.iter().map(|piece| (!piece.breaks()).then(|| piece.width())).sum()
    }

    /// Leaves Rust code as it is.
    fn keep(&mut self, span: Range<usize>) {
        if !span.is_empty() {
            let inside = self.tokens[span.start] + 1..self.tokens[span.end - 1] + 1;
            self.pieces[inside].iter_mut().for_each(|piece| piece.gap = Gap::Kept);
        }
    }

    /// The spacing that follows from two neighbours alone.
    fn space_locally(&mut self) {
        for at in 1..self.tokens.len() {
            let tight = matches!(
                (self.word(at - 1), self.word(at)),
                (_, ";" | "," | ")" | "]" | "?" | "*" | "+" | ":" | "<" | ">")
                    | ("(" | "[" | "<" | "#" | "&" | "!" | "@" | ":", _)
                    | ("%", "%")
            );
            let opens_argument = self.word(at) == "(" && at >= 2 && self.word(at - 2) == "[";
            self.set(at, if tight || opens_argument { Gap::Tight } else { Gap::Space });
        }
    }

    /// Lays out declarations that begin at `start`, and returns where they end.
    fn declarations(&mut self, declarations: &[Declaration], mut start: usize, indent: usize) -> usize {
        for declaration in declarations {
            let end = self.at(declaration.place.end);
            for attribute in declaration.attributes.iter().filter(|attribute| attribute.name.text != "allow") {
                if let Some(Argument::Code(code)) = attribute.argument {
                    self.keep(self.span(code));
                }
            }
            let span = self.attributes(start..end, indent)..end;
            if is_flagged_token(declaration) && self.at(declaration.place.start) == start {
                self.join_attributes(start..end, span.start, indent);
            }
            if self.word(span.start) == "pub" && self.word(span.start + 1) == "(" {
                self.set(span.start + 1, Gap::Tight);
                self.keep(span.start + 2..self.past(span.start + 1) - 1);
            }
            let soft = Gap::Soft { depth: 0, indent: indent + INDENT };
            match &declaration.kind {
                DeclarationKind::Header(header) => self.header(header),
                DeclarationKind::Use(_) => {
                    self.set(span.start + 1, Gap::Space);
                    self.keep(span.start + 1..end - 1);
                }
                DeclarationKind::Include(_) => {}
                DeclarationKind::Token(token) if token.name.is_some() && token.spelling.is_some() => {
                    self.set(end - 2, soft)
                }
                DeclarationKind::Token(_) => {}
                DeclarationKind::Mode(mode) => self.mode(mode),
                DeclarationKind::Layout(_) => {
                    for at in span.clone() {
                        if self.word(at) == "," && self.word(at + 1) != ";" {
                            self.set(at + 1, soft);
                        }
                    }
                }
                DeclarationKind::External(external) => self.external(external),
                DeclarationKind::Rule(rule) => self.rule(rule, span),
            }
            start = end;
        }
        start
    }

    /// Starts a line for `span`, and one after each of its leading attributes. Returns where those end.
    fn attributes(&mut self, span: Range<usize>, indent: usize) -> usize {
        self.set(span.start, Gap::Line { indent, blank: self.word(span.start.wrapping_sub(1)) != "{" });
        let mut at = span.start;
        while self.word(at) == "#" {
            let inner = self.word(at + 1) == "!";
            at = self.past_attribute(at);
            self.set(at, Gap::Line { indent, blank: inner });
        }
        at
    }

    /// Takes back the line ends after the attributes of `span`, which stop at `rest`, if all of it fits on one line.
    fn join_attributes(&mut self, span: Range<usize>, rest: usize, indent: usize) {
        let breaks: Vec<_> = (span.start + 1..=rest).filter(|&at| self.word(at - 1) == "]").collect();
        if self.width(span).is_some_and(|width| indent + width + breaks.len() <= MAX_WIDTH) {
            breaks.into_iter().for_each(|at| self.set(at, Gap::Space));
        }
    }

    fn header(&mut self, header: &Header) {
        let mut next = self.at(header.name.place.end);
        if let Some(generics) = header.generics {
            self.keep(self.span(generics));
            next = self.at(generics.end) + 1;
        }
        if self.word(next) == "(" {
            self.set(next, Gap::Tight);
        }
        for (index, (name, ty)) in header.parameters.iter().enumerate() {
            if index > 0 {
                self.set(self.at(name.place.start), Gap::Soft { depth: 0, indent: INDENT });
            }
            self.code_after_space(*ty);
        }
    }

    fn code_after_space(&mut self, code: Place) {
        self.set(self.at(code.start), Gap::Space);
        self.keep(self.span(code));
    }

    fn mode(&mut self, mode: &Mode) {
        let opener = self.at(mode.name.place.end);
        self.declarations(&mode.declarations, opener + 1, INDENT);
        self.close_block(opener);
    }

    fn external(&mut self, external: &External) {
        self.code_after_space(external.ty);
        let opener = self.at(external.ty.end);
        let mut start = opener + 1;
        for variant in &external.variants {
            if let Some(payload) = variant.payload {
                self.set(self.at(variant.name.place.end), Gap::Tight);
                self.keep(self.span(payload));
            }
            let end = self.at(variant.place.end);
            let end = end + usize::from(self.word(end) == ",");
            self.attributes(start..end, INDENT);
            start = end;
        }
        self.close_block(opener);
    }

    fn close_block(&mut self, opener: usize) {
        let closer = self.past(opener) - 1;
        let is_empty = self.tokens[closer] == self.tokens[opener] + 1;
        self.set(closer, if is_empty { Gap::Tight } else { Gap::Line { indent: 0, blank: false } });
    }

    fn rule(&mut self, rule: &Rule, span: Range<usize>) {
        rule.ty.into_iter().for_each(|ty| self.code_after_space(ty));
        let mut equals = self.at(rule.ty.unwrap_or(rule.name.place).end);
        while equals < span.end && self.word(equals) != "=" {
            equals = if self.word(equals) == "#" { self.past_attribute(equals) } else { equals + 1 };
        }
        // The `|` turns into the `=`, so that comments on the first alternative stay before it.
        if self.word(equals + 1) == "|" && !matches!(self.word(equals + 2), "|" | ">" | ";") {
            self.set(equals, Gap::Tight);
            self.pieces[self.tokens[equals]].text = "";
            equals += 1;
            self.pieces[self.tokens[equals]].text = "=";
        }
        let separators = self.body(equals..span.end - 1);
        let ends = separators.iter().skip(1).copied().chain([span.end - 1]);
        let short =
            separators.iter().zip(ends).all(|(&at, end)| self.width(at + 1..end).is_some_and(|w| w <= SHORT + 1));
        let plain = rule.alternatives.iter().all(|each| each.action.is_none() && each.node.is_none() && !each.looser);
        if !((separators.len() == 1 || short && plain) && self.width(span).is_some_and(|width| width <= MAX_WIDTH)) {
            separators.into_iter().for_each(|at| self.set(at, Gap::Line { indent: INDENT, blank: at != equals }));
        }
    }

    /// Says where a rule's alternatives may wrap, and returns the `=`, `|` or `>` before each.
    fn body(&mut self, span: Range<usize>) -> Vec<usize> {
        let mut separators = vec![span.start];
        let (mut at, mut depth) = (span.start + 1, 0_usize);
        // Whether an item, rather than a separator, an attribute or the like, has just ended.
        let mut after_item = false;
        while at < span.end {
            let word = self.word(at);
            let indent = (2 + depth.min(4)) * INDENT;
            match word {
                "|" | ">" if depth == 0 => {
                    self.set(at, Gap::Space);
                    separators.push(at);
                }
                "|" => self.set(at, Gap::Soft { depth: 2 * depth, indent: indent - INDENT }),
                "try" | "{" if after_item => self.set(at, Gap::Soft { depth: 0, indent }),
                "%" | "?" | "*" | "+" | "-" | ":" | "," | "<" | ">" | ")" => {}
                _ if after_item => self.set(at, Gap::Soft { depth: 2 * depth + 1, indent }),
                _ => {}
            }
            let next = match word {
                "#" => self.past_attribute(at),
                "{" => self.past(at),
                _ => at + 1,
            };
            after_item = match word {
                ">" => depth > 0,
                "|" | "(" | "<" | "#" | "%" | "-" | ":" | "," | "&" | "!" | "@" | "if" | "as" | "try" | "mut" => false,
                _ => true,
            };
            match word {
                "{" => self.keep(at..next),
                "(" | "<" => depth += 1,
                ")" | ">" => depth = depth.saturating_sub(1),
                _ => {}
            }
            at = next;
        }
        separators
    }
}
