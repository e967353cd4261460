//! Decides what the pieces of the right sides mean.

use super::codes;
use super::lines::RuleLine;
use super::passage::{ARROWS, Passage, is_prime, with_plain_primes};
use super::pieces::{self, Piece, PieceKind, is_empty_alone, is_epsilon};
use ll1_model::base::{CollectVec, Diagnostic, Diagnostics, Map, Place, Set};

/// What a word of a right side is made of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symbols {
    /// Each character is a symbol, but for nonterminals, `id` and `num`.
    Chars,
    /// Blanks separate symbols.
    Words,
}

pub(super) enum NamedSymbol {
    Nonterminal(String),
    Terminal(String),
    End,
}

pub(super) struct NamedProduction {
    pub left: String,
    pub left_place: Place,
    pub right: Vec<(NamedSymbol, Place)>,
    pub place: Place,
}

/// The pieces between two separators.
struct RawAlternative<'a> {
    left: &'a Piece<'a>,
    pieces: Vec<Piece<'a>>,
    /// Where it is, even if it is empty.
    place: Place,
    beside_slash: bool,
}

/// The productions, in the order of the file.
pub(super) fn productions(
    rules: &[RuleLine<'_>],
    symbols: Option<Symbols>,
    diagnostics: &mut Diagnostics,
) -> Vec<NamedProduction> {
    let names = Nonterminals::new(rules);
    let mut alternatives = split(rules, true);
    if !alternatives.iter().any(|alternative| alternative.beside_slash && names.is_empty(&alternative.pieces)) {
        alternatives = split(rules, false);
    }
    let is_compact =
        || names.are_capitals && alternatives.iter().any(|a| a.pieces.iter().any(|piece| names.run_together(piece)));
    let symbols = symbols.unwrap_or_else(|| if is_compact() { Symbols::Chars } else { Symbols::Words });
    let mut reader = Reader { names: &names, symbols, seen: Set::new(), diagnostics };
    let read = |RawAlternative { left, pieces, place, .. }| {
        let right = if names.is_empty(&pieces) { Vec::new() } else { reader.right_side(&pieces) };
        NamedProduction { left: left.name.clone(), left_place: left.text.place(), right, place }
    };
    alternatives.into_iter().map(read).collect_vec()
}

fn split<'a>(rules: &'a [RuleLine<'a>], slashes: bool) -> Vec<RawAlternative<'a>> {
    let mut alternatives = Vec::new();
    for RuleLine { left, right } in rules {
        let begin = |after: Place, beside_slash| RawAlternative {
            left,
            pieces: Vec::new(),
            place: Place { start: after.end, ..after },
            beside_slash,
        };
        let mut open = begin(right.slice(..0).place(), false);
        for piece in pieces::cut(*right, slashes) {
            let place = piece.text.place();
            if piece.kind == PieceKind::Separator {
                open.beside_slash |= piece.name == "/";
                alternatives.push(std::mem::replace(&mut open, begin(place, piece.name == "/")));
            } else {
                open.place = if open.pieces.is_empty() { place } else { open.place.to(place) };
                open.pieces.push(piece);
            }
        }
        alternatives.push(open);
    }
    alternatives
}

/// A capital letter, with any primes or digits.
fn is_capital(name: &str) -> bool {
    name.strip_prefix(char::is_uppercase).is_some_and(|rest| rest.chars().all(|c| c == '\'' || c.is_numeric()))
}

struct Nonterminals<'a> {
    /// Each name, and whether some left side has it without brackets.
    bare: Map<&'a str, bool>,
    /// The lengths of their spellings, in bytes, in rising order.
    lengths: Vec<usize>,
    are_capitals: bool,
}

impl<'a> Nonterminals<'a> {
    fn new(rules: &'a [RuleLine<'a>]) -> Self {
        let mut bare = Map::new();
        for RuleLine { left, .. } in rules {
            *bare.entry(left.name.as_str()).or_default() |= left.kind == PieceKind::Bare;
        }
        // A prime takes up to three bytes.
        let lengths =
            bare.keys().flat_map(|name| name.len()..=name.len() + 2 * name.matches('\'').count()).collect_sorted();
        let are_capitals = bare.keys().all(|name| is_capital(name));
        Self { are_capitals, bare, lengths }
    }

    fn has_bare(&self, name: &str) -> bool {
        self.bare.get(name) == Some(&true)
    }

    /// Whether a whole alternative is a spelling of the empty string.
    fn is_empty(&self, pieces: &[Piece<'_>]) -> bool {
        match pieces {
            [Piece { kind: PieceKind::Bare, name, .. }] => is_empty_alone(name) && !self.has_bare(name),
            [Piece { kind: PieceKind::Quoted, name, .. }] => name.is_empty(),
            _ => false,
        }
    }

    /// Whether a word joins a nonterminal to other symbols, and has no other capitals.
    fn run_together(&self, word: &Piece<'_>) -> bool {
        if word.kind != PieceKind::Bare {
            return false;
        }
        let symbols = self.characters(word.text);
        let mut capitals = symbols.iter().filter(|symbol| symbol.name.starts_with(char::is_uppercase)).peekable();
        symbols.len() > 1 && capitals.peek().is_some() && capitals.all(|capital| self.has_bare(&capital.name))
    }

    /// Cuts a word of a compact file.
    fn characters<'t>(&self, mut word: Passage<'t>) -> Vec<Piece<'t>> {
        let mut symbols = Vec::new();
        while let Some(first) = word.text.chars().next() {
            let text = word.text;
            let mut prefixes = self.lengths.iter().rev().filter_map(|&len| text.get(..len));
            let name = prefixes.find(|prefix| self.has_bare(&with_plain_primes(prefix)));
            let name = name.or_else(|| ["id", "num"].into_iter().find(|&name| text.starts_with(name)));
            let mut len = name.map_or(first.len_utf8(), str::len);
            if first.is_uppercase() {
                len = text.len() - text[len..].trim_start_matches(is_prime).len();
            }
            symbols.push(Piece {
                kind: PieceKind::Bare,
                name: with_plain_primes(&text[..len]),
                text: word.slice(..len),
            });
            word = word.slice(len..);
        }
        symbols
    }
}

struct Reader<'a> {
    names: &'a Nonterminals<'a>,
    symbols: Symbols,
    /// The terminals that have been looked at for doubts, each of which is noted once.
    seen: Set<String>,
    diagnostics: &'a mut Diagnostics,
}

impl Reader<'_> {
    fn right_side(&mut self, pieces: &[Piece<'_>]) -> Vec<(NamedSymbol, Place)> {
        let mut right = Vec::new();
        for piece in pieces {
            if piece.kind == PieceKind::Bare && self.symbols == Symbols::Chars && piece.name != "||" {
                if ARROWS.iter().any(|arrow| piece.name.contains(arrow)) {
                    self.note(piece, "was read as plain symbols", ARROW_HELP);
                }
                right.extend(self.names.characters(piece.text).iter().filter_map(|piece| self.symbol(piece)));
            } else {
                right.extend(self.symbol(piece));
            }
        }
        right
    }

    fn symbol(&mut self, piece: &Piece<'_>) -> Option<(NamedSymbol, Place)> {
        let name = piece.name.clone();
        let symbol = match piece.kind {
            PieceKind::Bare if self.names.has_bare(&name) => NamedSymbol::Nonterminal(name),
            PieceKind::Bracketed if self.names.bare.contains_key(name.as_str()) => NamedSymbol::Nonterminal(name),
            PieceKind::Bare if name == "$" => NamedSymbol::End,
            PieceKind::Bare if is_epsilon(&name) => return None,
            PieceKind::Quoted if name.is_empty() => return None,
            _ => {
                if let Some(help) = self.doubt(piece) {
                    self.note(piece, "was read as a terminal", help);
                }
                NamedSymbol::Terminal(name)
            }
        };
        Some((symbol, piece.text.place()))
    }

    /// What else the author of a terminal may have meant.
    fn doubt(&self, terminal: &Piece<'_>) -> Option<&'static str> {
        let name = terminal.name.as_str();
        let in_name = |c: char| c.is_alphanumeric() || matches!(c, '_' | '\'' | '-');
        Some(match terminal.kind {
            PieceKind::Quoted | PieceKind::Separator => return None,
            PieceKind::Bracketed => NO_RULE_HELP,
            PieceKind::Bare if self.names.bare.contains_key(name) => {
                "put it in `<` and `>` for the rule, or else in quotes"
            }
            PieceKind::Bare if self.names.are_capitals && is_capital(name) => NO_RULE_HELP,
            PieceKind::Bare if is_empty_alone(name) => {
                "it is the empty string only as a whole alternative; put it in quotes"
            }
            PieceKind::Bare if name == "||" => "put it in quotes, or write `| ε |` for an empty alternative",
            PieceKind::Bare if ARROWS.iter().any(|arrow| name.contains(arrow)) => ARROW_HELP,
            PieceKind::Bare if name.split(|c| !in_name(c)).any(|part| self.names.has_bare(part)) => {
                "put blanks around the nonterminal in it, or put it in quotes"
            }
            PieceKind::Bare => return None,
        })
    }

    fn note(&mut self, piece: &Piece<'_>, what: &str, help: &str) {
        if self.seen.insert(piece.name.clone()) {
            let message = format!("`{}` {what}", piece.text.text);
            self.diagnostics.push(Diagnostic::new(codes::READ_AS_TERMINAL, piece.text.place(), message).help(help));
        }
    }
}

const ARROW_HELP: &str = "put a comma between rules that share a line, or put the arrow in quotes";
const NO_RULE_HELP: &str = "it looks like a nonterminal: give it a rule, or put it in quotes";
