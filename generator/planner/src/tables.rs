//! The runtime's tables, while they are written and once they are whole.

use super::scanner::OwnedScanner;
use ll1_decider::factored::Check;
use ll1_model::base::{CollectVec, Id, IdSet, Map, TokenId, TokenSet};
use ll1_model::grammar::{Associativity, Grammar, GuardKind};
use ll1_runtime::internals::{Guard, NONE, read_by_tables};
use ll1_runtime::support::{ScanFunction, Sections, Tables};

/// Where more tokens than this go one way, as the keywords of SQL that can be names do, a shared set stands for them.
pub const MAX_LISTED_TOKENS: usize = 48;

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
    lookaheads: Map<Vec<Vec<TokenId>>, u32>,
}

impl Writer {
    /// Starts with the names of nodes and labels.
    pub fn new(grammar: &Grammar) -> Self {
        let (words, nonassoc, text, strings, lists, lookaheads) = Default::default();
        let mut writer = Self { words, nonassoc, text, strings, lists, lookaheads };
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

    /// Stores the cells of a decision, each a token and an address, and returns the `base` and the `wide` of its
    /// `BranchInfo`.
    pub fn row(&mut self, row: u32, mut cells: Vec<(u32, u32)>) -> (u32, u32) {
        let (mut by_address, mut ways) = (Map::<u32, TokenSet>::new(), Vec::new());
        for &(token, address) in cells.iter().filter(|_| cells.len() > MAX_LISTED_TOKENS) {
            by_address.entry(address).or_default().insert(TokenId(token));
        }
        for (address, tokens) in
            by_address.into_sorted().into_iter().filter(|(_, tokens)| tokens.len() > MAX_LISTED_TOKENS)
        {
            cells.retain(|cell| cell.1 != address);
            ways.extend([self.set(&tokens), address]);
        }
        (pack(&mut self.words.cells, row, &cells), self.list(ways))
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

/// Fits a sparse row, with rising columns, among the rows already packed, and returns its base.
pub fn pack(pairs: &mut Vec<u32>, row: u32, cells: &[(u32, u32)]) -> u32 {
    /// A row ends no further back than this, which keeps packing quick.
    const WINDOW: usize = 256;
    let Some(&(last, _)) = cells.last() else { return 0 };
    let fits = |base: &usize| {
        cells.iter().all(|&(column, _)| pairs.get(2 * (base + column as usize)).is_none_or(|&owner| owner == NONE))
    };
    let lowest = (pairs.len() / 2).saturating_sub(WINDOW + last as usize);
    let base = (lowest..pairs.len() / 2).find(fits).unwrap_or(pairs.len() / 2);
    for &(column, value) in cells {
        let at = 2 * (base + column as usize);
        while pairs.len() <= at {
            pairs.extend([NONE, 0]);
        }
        (pairs[at], pairs[at + 1]) = (row, value);
    }
    base as u32
}
