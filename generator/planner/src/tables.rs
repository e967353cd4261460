//! The runtime's tables, while they are written and once they are whole.

use super::rows::{PackedRows, Row};
use super::scanner::OwnedScanner;
use ll1_decider::factored::Check;
use ll1_model::base::{CollectVec, Id, IdSet, Map, TokenId, TokenSet};
use ll1_model::grammar::{Associativity, Grammar, GuardKind};
use ll1_runtime::internals::{Guard, read_by_tables};
use ll1_runtime::support::{ScanFunction, Sections, Tables};

#[derive(Clone, Debug)]
pub struct OwnedTables {
    pub text: String,
    pub words: Sections<Vec<u32>>,
    /// Where the lists of each guard are.
    pub lookaheads: Map<Vec<Vec<TokenId>>, u32>,
    pub scanner: OwnedScanner,
}

impl OwnedTables {
    /// The tables, with a function for each `#[scan]`.
    pub fn borrow<'t>(&'t self, scan_functions: &'t [ScanFunction]) -> Tables<'t> {
        Tables::new(
            &self.text,
            self.words.map(|_, words| &words[..]),
            self.scanner.borrow(),
            read_by_tables,
            scan_functions,
        )
    }

    pub fn has_forks(&self) -> bool {
        !self.words.lookahead.is_empty()
    }
}

pub struct Writer {
    pub words: Sections<Vec<u32>>,
    /// The tokens that begin an operator which does not associate, as far as the code has been written.
    pub nonassoc: TokenSet,
    text: String,
    strings: Map<String, u32>,
    lists: Map<Vec<u32>, u32>,
    rows: PackedRows,
    masks: Map<Vec<u64>, u32>,
    lookaheads: Map<Vec<Vec<TokenId>>, u32>,
}

impl Writer {
    /// Starts with the names of nodes and labels.
    pub fn new(grammar: &Grammar) -> Self {
        let (words, nonassoc, text, strings, lists, rows, masks, lookaheads) = Default::default();
        let mut writer = Self { words, nonassoc, text, strings, lists, rows, masks, lookaheads };
        writer.words.strings.push(0);
        writer.string("");
        writer.list([]);
        writer.words.nodes = grammar.nodes.iter().map(|kind| writer.string(&kind.name)).collect_vec();
        writer.words.fields = grammar.fields.iter().map(|kind| writer.string(&kind.name)).collect_vec();
        let layout = grammar.layout.iter().flat_map(|it| [Some(it.newline), it.indent, it.dedent]);
        writer.words.layout = layout.flatten().map(word).collect_vec();
        writer.words.changing = grammar.changing.iter().copied().map(word).collect_vec();
        writer
    }

    pub fn string(&mut self, text: &str) -> u32 {
        *self.strings.entry(text.to_owned()).or_insert_with(|| {
            self.text.push_str(text);
            self.words.strings.push(self.text.len() as u32);
            self.words.strings.len() as u32 - 2
        })
    }

    pub fn list(&mut self, members: impl IntoIterator<Item = u32>) -> u32 {
        *self.lists.entry(members.collect_vec()).or_insert_with_key(|members| {
            let start = self.words.lists.len() as u32;
            self.words.lists.push(members.len() as u32);
            self.words.lists.extend(members);
            start
        })
    }

    /// A list of bits.
    pub fn set(&mut self, members: &IdSet<impl Id>) -> u32 {
        let mut words = Vec::new();
        for member in members.iter() {
            words.resize(member.index() / 32 + 1, 0);
            words[member.index() / 32] |= 1 << (member.index() % 32);
        }
        self.list(words)
    }

    /// Stores a row, and returns the `base` and the `wide` of a decision that goes by it.
    pub fn row<T>(&mut self, row: &Row<T>) -> (u32, u32) {
        let sets = row.wide.iter().map(|tokens| self.set(tokens)).collect_vec();
        (self.rows.base_of(row.cells.clone(), &mut self.words.cells), self.list(sets))
    }

    /// The index of an entry in `masks`.
    pub fn masks(&mut self, masks: Vec<u64>) -> u32 {
        let count = self.masks.len() as u32;
        *self.masks.entry(masks).or_insert_with_key(|masks| {
            self.words.masks.extend(masks.iter().flat_map(|&mask| [mask as u32, (mask >> 32) as u32]));
            count
        })
    }

    pub fn guard(&mut self, check: &Check) -> Guard {
        match check {
            Check::Ahead { tokens, wanted: true } => Guard::Ahead(self.lookahead(tokens)),
            Check::Ahead { tokens, wanted: false } => Guard::NotAhead(self.lookahead(tokens)),
            Check::Condition(guard) => Guard::Condition(word(*guard)),
            Check::Gap(guard) => Guard::Gap(guard.bits()),
        }
    }

    /// Notes the operators that a check refuses, if it is one that a level with no associativity has made.
    pub fn note_nonassoc(&mut self, grammar: &Grammar, check: &Check) {
        let Check::Ahead { tokens, wanted: false } = check else { return };
        let mut levels = grammar.reached_rules().flat_map(|rule| &rule.levels);
        let is_this =
            |kind: &GuardKind| matches!(kind, GuardKind::Lookahead { tokens: own, wanted: false } if own == tokens);
        if levels.any(|level| level.associativity == Some(Associativity::Neither))
            && !grammar.reached_guards().any(|guard| is_this(&guard.kind))
        {
            self.nonassoc.extend(tokens.iter().take(1).flatten().copied());
        }
    }

    /// A list of lists of tokens.
    fn lookahead(&mut self, tokens: &[Vec<TokenId>]) -> u32 {
        let lists = tokens.iter().map(|kinds| self.list(kinds.iter().copied().map(word))).collect_vec();
        let index = self.list(lists);
        self.lookaheads.insert(tokens.to_vec(), index);
        index
    }

    pub fn finish(self, scanner: OwnedScanner) -> OwnedTables {
        OwnedTables { text: self.text, words: self.words, lookaheads: self.lookaheads, scanner }
    }
}

pub fn word(id: impl Id) -> u32 {
    id.index() as u32
}
