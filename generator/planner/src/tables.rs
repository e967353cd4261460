//! The runtime's tables, while they are written and once they are whole.

use super::SoftTokens;
use ll1_decider::machine::Check;
use ll1_model::base::{CollectVec, Id, IdSet, Map, TokenId, TokenSet};
use ll1_model::grammar::{Associativity, Grammar, GuardKind};
use ll1_runtime::support::unstable::{BranchInfo, NONE, TestInfo, TokenInfo};
use ll1_runtime::support::v2::{Scanner, Sections, Shortcuts, Tables};

/// Where more tokens than this go one way, as the keywords of SQL that can be names do, a shared set stands for them.
pub const MAX_LISTED_TOKENS: usize = 48;

#[derive(Clone, Debug)]
pub struct OwnedTables {
    pub text: String,
    pub words: Sections<Vec<u32>>,
    /// Where the lists of each guard are.
    pub lookaheads: Map<Vec<Vec<TokenId>>, u32>,
    /// The list of the `LookaheadInfo`, if the grammar has forks.
    pub forks: Option<u32>,
    /// The list of the conditions on what actions change, if there are any.
    pub changing: Option<u32>,
    /// The list of the `ContextInfo`, if some token sees its surroundings.
    pub context: Option<u32>,
    /// Missing if the lexer is the author's own.
    pub shortcuts: Option<OwnedShortcuts>,
}

impl OwnedTables {
    /// The tables, with a function for each `#[scan]`.
    pub fn borrow<'t>(&'t self, scanners: &'t [Scanner]) -> Tables<'t> {
        let tables = Tables::new(&self.text, self.words.map(|_, words| &words[..]), scanners);
        let tables = self.changing.map_or(tables, |list| tables.with_changing_conditions(list));
        let tables = self.context.map_or(tables, |list| tables.with_context(list));
        let tables = self.shortcuts.as_ref().map_or(tables, |it| tables.with_shortcuts(it.borrow()));
        self.forks.map_or(tables, |list| tables.with_lookahead(list))
    }
}

/// See [`Shortcuts`].
#[derive(Clone, Debug)]
pub struct OwnedShortcuts {
    pub bytes: [u8; 256],
    pub signs: [u16; 128],
    pub lexemes: Vec<[u16; 2]>,
    pub spaces: Option<u16>,
    pub layout: u8,
    pub has_modes: bool,
    pub has_gaps: bool,
    pub gates: Vec<u32>,
    pub far: Vec<(u16, u128)>,
}

impl OwnedShortcuts {
    fn borrow(&self) -> Shortcuts<'_> {
        let Self { bytes, signs, lexemes, spaces, layout, has_modes, has_gaps, gates, far } = self;
        Shortcuts {
            bytes,
            signs,
            lexemes,
            spaces: *spaces,
            layout: *layout,
            has_modes: *has_modes,
            has_gaps: *has_gaps,
            gates,
            far,
            ..Shortcuts::NONE
        }
    }
}

pub struct Writer {
    pub words: Sections<Vec<u32>>,
    pub context: Option<u32>,
    text: String,
    strings: Map<String, u32>,
    lists: Map<Vec<u32>, u32>,
    lookaheads: Map<Vec<Vec<TokenId>>, u32>,
}

impl Writer {
    /// Starts with the names of things.
    pub fn new(grammar: &Grammar, soft: &SoftTokens) -> Self {
        let mut writer = Self {
            words: Sections::default(),
            context: None,
            text: String::new(),
            strings: Map::new(),
            lists: Map::new(),
            lookaheads: Map::new(),
        };
        writer.words.strings.push(0);
        writer.string("");
        writer.list([]);

        let brackets = grammar.layout.as_ref().map_or(&[][..], |layout| &layout.brackets);
        let after = grammar.layout.as_ref().map_or(&[][..], |layout| &layout.after);
        for (id, token) in grammar.tokens.entries() {
            let flag = |flag, is_set| if is_set { flag } else { 0 };
            let info = TokenInfo {
                name: writer.string(&token.name),
                literal: writer.string(token.literal.as_deref().unwrap_or("")),
                label: writer.string(token.label.as_deref().unwrap_or("")),
                flags: flag(TokenInfo::TRIVIA, token.trivia)
                    | flag(TokenInfo::OPENS, brackets.iter().any(|pair| pair.0 == id))
                    | flag(TokenInfo::CLOSES, brackets.iter().any(|pair| pair.1 == id))
                    | flag(TokenInfo::CONTINUES, !after.is_empty() && !after.contains(&id))
                    | token.highlight.map_or(0, |it| (it as u32 + 1) << TokenInfo::HIGHLIGHT_AT),
                soft: soft.bits[id].unwrap_or(NONE),
            };
            info.write(&mut writer.words.tokens);
        }
        for (name, flags) in [("INVALID", 0), ("IGNORED", TokenInfo::TRIVIA)] {
            TokenInfo { name: writer.string(name), flags, soft: NONE, ..TokenInfo::default() }
                .write(&mut writer.words.tokens);
        }
        writer.words.nodes = grammar.nodes.iter().map(|kind| writer.string(&kind.name)).collect_vec();
        writer.words.fields = grammar.fields.iter().map(|kind| writer.string(&kind.name)).collect_vec();
        writer.words.layout = grammar
            .layout
            .iter()
            .flat_map(|it| [Some(it.newline), it.indent, it.dedent])
            .flatten()
            .map(word)
            .collect_vec();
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

    /// Stores the cells of a decision, each a token and an address, and returns the base of its `BranchInfo`.
    pub fn row(&mut self, row: u32, mut cells: Vec<(u32, u32)>) -> u32 {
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
        let base = pack(&mut self.words.cells, row, &cells);
        if ways.is_empty() { base } else { BranchInfo::WIDE + self.list([base].into_iter().chain(ways)) }
    }

    /// The kind and the argument of a test.
    pub fn check(&mut self, check: &Check) -> (u32, u32) {
        match check {
            Check::Ahead { tokens, wanted } => {
                (if *wanted { TestInfo::AHEAD } else { TestInfo::NOT_AHEAD }, self.lookahead(tokens))
            }
            Check::Condition(guard) => (TestInfo::CONDITION, word(*guard)),
            Check::Gap(guard) => (TestInfo::GAP, guard.bits()),
        }
    }

    /// Flags the operators that a check refuses, if it is one that a level with no associativity has made.
    pub fn note_unchained(&mut self, grammar: &Grammar, check: &Check) {
        let Check::Ahead { tokens, wanted: false } = check else { return };
        let mut levels = grammar.rules.iter().flat_map(|rule| &rule.levels);
        let is_this =
            |kind: &GuardKind| matches!(kind, GuardKind::Lookahead { tokens: own, wanted: false } if own == tokens);
        if levels.any(|level| level.associativity == Some(Associativity::Neither))
            && !grammar.guards.iter().any(|guard| is_this(&guard.kind))
        {
            for token in tokens.iter().take(1).flatten() {
                self.words.tokens[token.index() * TokenInfo::WIDTH + std::mem::offset_of!(TokenInfo, flags) / 4] |=
                    TokenInfo::UNCHAINED;
            }
        }
    }

    /// A list of lists of tokens.
    fn lookahead(&mut self, tokens: &[Vec<TokenId>]) -> u32 {
        let lists = tokens.iter().map(|kinds| self.list(kinds.iter().copied().map(word))).collect_vec();
        let index = self.list(lists);
        self.lookaheads.insert(tokens.to_vec(), index);
        index
    }

    pub fn finish(mut self, grammar: &Grammar, forks: Option<u32>, shortcuts: Option<OwnedShortcuts>) -> OwnedTables {
        let changing = (!grammar.changing.is_empty()).then(|| self.list(grammar.changing.iter().copied().map(word)));
        OwnedTables {
            text: self.text,
            words: self.words,
            lookaheads: self.lookaheads,
            forks,
            changing,
            context: self.context,
            shortcuts,
        }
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
