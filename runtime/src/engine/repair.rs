//! Changing the input's tokens: what a repair is, and how it is carried out.

use alloc::vec::Vec;

use super::config::{Bracket, Brackets, Config, LogEntry, Origin};
use super::run::Engine;
use crate::lexer::Lexed;
use crate::span::Span;
use crate::tables::{END, Op};
use crate::wording::is_word;

/// The most tokens that one repair inserts.
pub(super) const MAX_INSERTED: usize = 3;

/// A small repair: go back some tokens, delete some, and then insert some.
#[derive(Clone, Copy, Default)]
pub(super) struct TokenEdit {
    pub(super) back: usize,
    pub(super) deleted: usize,
    /// Kinds of token, filled up with [`END`].
    pub(super) inserted: [u16; MAX_INSERTED],
    /// Lower for what people more often get wrong.
    pub(super) cost: u32,
    /// It mends a misspelt keyword.
    pub(super) respells: bool,
    /// It puts a name in place of a keyword.
    pub(super) renames: bool,
    /// It inserts a bracket or a keyword that may open something, and so may cause an error of its own further on.
    pub(super) opens: bool,
}

impl TokenEdit {
    /// How many tokens must be read after the error for this repair to count, if the parse then fails again. The
    /// further a repair reaches, the likelier it is to fit a few tokens by chance.
    #[inline(never)]
    pub(super) fn evidence(&self) -> u32 {
        let is_long = self.deleted > 1 || self.inserted[1] != END;
        match (is_long, self.opens || self.back > 0) {
            (false, false) => 3,
            (true, false) => 5,
            (false, true) => 12,
            (true, true) => 100,
        }
    }
}

/// What recovery did, for the message.
pub(super) struct Mended {
    /// The configuration in which it began.
    pub(super) from: Config,
    pub(super) edit: Option<TokenEdit>,
    /// Whether it skipped input, with no small repair in sight.
    pub(super) gave_up: bool,
    pub(super) removed: Option<Span>,
    pub(super) inserted: Vec<u16>,
    /// The first inserted token that closes something, and where that opened.
    pub(super) unclosed: Option<(u16, Span)>,
}

impl Mended {
    #[inline(never)]
    pub(super) fn at(from: &Config) -> Self {
        Self { from: *from, edit: None, gave_up: false, removed: None, inserted: Vec::new(), unclosed: None }
    }
}

impl Engine<'_> {
    /// As [`read`](Self::read), but a run of stray characters is one token.
    pub(super) fn read_whole(&mut self, config: &mut Config) -> Lexed {
        let mut token = self.read(config);
        let mut next = token;
        while next.kind == self.tables.invalid() && next.start < next.end && self.lexer.fault(next).is_none() {
            (token.end, config.lexer) = (next.end, self.lexer.state);
            self.pin();
            next = self.lexer.any(self.soft.get(config.soft));
            if self.lexer.is_line_end_in_mode(next) {
                break;
            }
        }
        (config.last, self.lexer.state) = (token, config.lexer);
        token
    }

    /// Passes over the next token, unless it is the end of input.
    #[inline(never)]
    pub(super) fn pass(&mut self, config: &mut Config) -> Lexed {
        self.pin();
        let token = self.read_whole(config);
        if token.start < token.end {
            self.record(config, LogEntry::Skipped(token.kind, token.end as u32));
        }
        token
    }

    /// Goes on as if the next token were not there.
    #[inline(never)]
    pub(super) fn delete(&mut self, config: &mut Config) -> Lexed {
        let before = config.lexer;
        let token = self.pass(config);
        self.lexer.pretend_deleted(token.kind, &before);
        config.lexer = self.lexer.state;
        token
    }

    /// Goes on as if a token of this kind came next, if it can. An opening quote cannot, since almost any text would fit
    /// after it.
    #[inline(never)]
    pub(super) fn insert(&mut self, config: &Config, kind: u16) -> Option<Config> {
        self.lexer.state = config.lexer;
        if self.lexer.opens_string(kind) {
            return None;
        }
        self.pin();
        let mut before = *config;
        self.pretend(&mut before, kind);
        self.pin();
        let token = Lexed { kind, start: before.lexer.at, end: before.lexer.at };
        for origin in [Origin::Hope, Origin::Doubt] {
            let mut config = before;
            if self.feed(&mut config, token, origin).is_some() {
                self.pin();
                return Some(config);
            }
        }
        None
    }

    /// Inserts the token that leads to the end of input soonest, and gives its kind. After [`END`] the parse is over.
    #[inline(never)]
    pub(super) fn force(&mut self, config: &mut Config) -> u16 {
        let kind = self.feed(config, Lexed::default(), Origin::Shortest).unwrap_or(END);
        if kind != END {
            self.pretend(config, kind);
        }
        kind
    }

    #[inline(never)]
    fn pretend(&mut self, config: &mut Config, kind: u16) {
        self.lexer.state = config.lexer;
        self.lexer.pretend_inserted(kind);
        config.lexer = self.lexer.state;
    }

    /// Carries out a repair that has been tried.
    pub(super) fn apply(&mut self, config: &mut Config, edit: &TokenEdit, mended: &mut Mended) {
        mended.edit = Some(*edit);
        for _ in 0..edit.deleted {
            let token = self.delete(config);
            let span = Span::new(token.start, token.end);
            mended.removed = Some(mended.removed.map_or(span, |earlier| earlier.join(span)));
        }
        for kind in edit.inserted {
            let brackets = config.brackets;
            if kind != END
                && let Some(after) = self.insert(config, kind)
            {
                *config = after;
                self.note(config, kind, brackets, mended);
            }
        }
    }

    /// As [`force`](Self::force), as part of a recovery.
    #[inline(never)]
    pub(super) fn supply(&mut self, config: &mut Config, mended: &mut Mended) -> u16 {
        let brackets = config.brackets;
        self.lexer.stacks.pin();
        let kind = self.force(config);
        if kind != END {
            self.note(config, kind, brackets, mended);
        }
        kind
    }

    /// Completes every open rule, and passes over what is left of the input.
    pub(super) fn finish(&mut self, config: &mut Config, mended: &mut Mended) {
        while self.supply(config, mended) != END {}
        while self.logging && self.pass(config).kind != END {}
    }

    /// Ends the tree from a configuration on, with all the rest of the input skipped.
    pub(super) fn abandon(&mut self, config: &mut Config) {
        self.finish(config, &mut Mended::at(config));
        self.log.truncate(config.logged);
    }

    /// The innermost of some brackets, which are pinned.
    fn open_bracket(&mut self, brackets: Brackets) -> Option<Span> {
        match self.lexer.stacks.peek(brackets.read) {
            Some(([start, end], _)) => Some(Span::new(start as usize, end as usize)),
            None => self.hurry.as_mut()?.open_bracket(&self.brackets, brackets.closed),
        }
    }

    /// Notes a token that was just inserted, where these brackets were open.
    fn note(&mut self, config: &Config, kind: u16, brackets: Brackets, mended: &mut Mended) {
        mended.inserted.push(kind);
        let opener = match self.bracket(kind) {
            _ if mended.unclosed.is_some() => return,
            Bracket::Closes => self.open_bracket(brackets),
            _ => (is_word(self.literal(kind)) && self.is_over(config)).then_some(config.opener),
        };
        mended.unclosed = opener.filter(|opener| !opener.is_empty()).map(|opener| (kind, opener));
    }

    /// Whether the present procedure has nothing left to read.
    fn is_over(&self, config: &Config) -> bool {
        let mut address = config.address;
        loop {
            match Op::decode(self.tables.word(address)) {
                Op::Return => return true,
                Op::Jump(target) => address = target,
                Op::Shift(_) | Op::Branch(_) | Op::Call(_) | Op::Nest(_) | Op::Test(_) | Op::Fail => return false,
                _ => address += 1,
            }
        }
    }
}
