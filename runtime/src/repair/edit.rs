//! A small change to the input's tokens.

use crate::tables::END;

/// The most tokens that one edit inserts.
pub(super) const MAX_INSERTED: usize = 3;

/// Go back some tokens, delete some, and then insert some.
#[derive(Clone, Copy, Default)]
pub(crate) struct TokenEdit {
    pub(crate) back: u8,
    pub(crate) deleted: u8,
    /// Kinds of token, filled up with [`END`].
    pub(crate) inserted: [u16; MAX_INSERTED],
    /// Lower for what people more often get wrong.
    pub(super) cost: u32,
    /// It mends a misspelt keyword.
    pub(crate) respells: bool,
    /// It puts a name in place of a keyword.
    pub(crate) renames: bool,
    /// It inserts a bracket or a keyword that may open something, and so may cause an error of its own further on.
    pub(super) opens: bool,
}

impl TokenEdit {
    /// Inserts one more token, if there is room, and says how many it then inserts.
    pub(super) fn insert(&mut self, kind: u16) -> usize {
        let count = self.inserted.iter().take_while(|&&other| other != END).count();
        if let Some(free) = self.inserted.get_mut(count) {
            *free = kind;
        }
        count + 1
    }

    /// How many tokens must be read after the error for this edit to count, if the parse then fails again. The further an
    /// edit reaches, the likelier it is to fit a few tokens by chance.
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
