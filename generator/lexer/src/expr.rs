//! Regular expressions over sets of characters. They share their parts, so a fragment is stored once.

use ll1_model::base::{IdVec, Interner, id};

id! {
    /// A regular expression.
    ExprId
}
id! {
    /// A set of characters that some pattern spells.
    SetId
}

/// Disjoint ranges of characters, ends included, in rising order.
pub type CharSet = Vec<(char, char)>;

#[derive(Clone, Debug)]
pub enum Expr {
    Empty,
    Set(SetId),
    Sequence(Vec<ExprId>),
    Choice(Vec<ExprId>),
    Repeat {
        item: ExprId,
        min: u32,
        max: Option<u32>,
        is_lazy: bool,
    },
    /// The first group of a token's own pattern, which a closer may repeat.
    Group(ExprId),
    /// `^`. No character can come before it.
    LineStart,
    /// No character can come after it.
    Look(Look),
}

/// An assertion about the character after a token.
#[derive(Clone, Copy, Debug)]
pub enum Look {
    Before(SetId),
    NotBefore(SetId),
    /// Just one of that character and the token's last is in the set: `\b`.
    Boundary(SetId),
    /// They are not both in the set: `#[whole_word]`.
    WordEnd(SetId),
    /// `\z`. It may stand anywhere, since nothing can be read after it.
    InputEnd,
    /// `$`, which does not hold inside a CRLF.
    LineEnd {
        cr: SetId,
        lf: SetId,
    },
}

impl Expr {
    pub fn parts(&self) -> &[ExprId] {
        match self {
            Self::Empty | Self::Set(_) | Self::LineStart | Self::Look(_) => &[],
            Self::Sequence(parts) | Self::Choice(parts) => parts,
            Self::Repeat { item, .. } | Self::Group(item) => std::slice::from_ref(item),
        }
    }
}

/// What is known of an expression without expanding it. Every count saturates.
#[derive(Clone, Copy, Debug)]
pub struct Measure {
    /// No fewer than the states of its NFA.
    pub size: usize,
    pub depth: usize,
    /// Bounds on the bytes in a match.
    pub shortest: usize,
    pub longest: usize,
    /// Whether it has a `^`, and whether it has a [`Look`] at a character.
    pub looks_back: bool,
    pub looks_ahead: bool,
    pub sees_end: bool,
    pub is_lazy: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Exprs {
    pub nodes: IdVec<ExprId, Expr>,
    pub measures: IdVec<ExprId, Measure>,
    pub sets: Interner<SetId, CharSet>,
}

impl Exprs {
    pub fn set(&mut self, set: CharSet) -> ExprId {
        let set = self.sets.intern(set);
        self.add(Expr::Set(set))
    }

    pub fn add(&mut self, expr: Expr) -> ExprId {
        self.measures.push(self.measure(&expr));
        self.nodes.push(expr)
    }

    fn measure(&self, expr: &Expr) -> Measure {
        let mut all = Measure {
            size: 1,
            depth: 0,
            shortest: 0,
            longest: 0,
            looks_back: false,
            looks_ahead: false,
            sees_end: false,
            is_lazy: false,
        };
        for part in expr.parts() {
            all.looks_back |= self.measures[*part].looks_back;
            all.looks_ahead |= self.measures[*part].looks_ahead;
            all.sees_end |= self.measures[*part].sees_end;
            all.is_lazy |= self.measures[*part].is_lazy;
        }
        match expr {
            Expr::Empty => {}
            Expr::LineStart => all.looks_back = true,
            Expr::Look(Look::InputEnd) => all.sees_end = true,
            Expr::Look(_) => all.looks_ahead = true,
            Expr::Set(set) => {
                all.shortest = self.sets[*set].first().map_or(1, |range| range.0.len_utf8());
                all.longest = self.sets[*set].last().map_or(1, |range| range.1.len_utf8());
            }
            Expr::Sequence(parts) => {
                for &part in parts {
                    let part = self.measures[part];
                    all.size = all.size.saturating_add(part.size);
                    all.depth = all.depth.max(part.depth);
                    all.shortest = all.shortest.saturating_add(part.shortest);
                    all.longest = all.longest.saturating_add(part.longest);
                }
            }
            Expr::Choice(parts) => {
                all.shortest = usize::MAX;
                for &part in parts {
                    let part = self.measures[part];
                    all.size = all.size.saturating_add(part.size).saturating_add(3);
                    all.depth = all.depth.max(part.depth);
                    all.shortest = all.shortest.min(part.shortest);
                    all.longest = all.longest.max(part.longest);
                }
            }
            Expr::Repeat { item, min, max, is_lazy } => {
                let item = self.measures[*item];
                let copies = max.unwrap_or(min.saturating_add(u32::from(*is_lazy))).max(1) as usize;
                all.size = item.size.saturating_add(2 * usize::from(*is_lazy)).saturating_mul(copies).saturating_add(2);
                all.is_lazy |= is_lazy;
                all.depth = item.depth;
                all.shortest = item.shortest.saturating_mul(*min as usize);
                all.longest = item.longest.saturating_mul(max.map_or(usize::MAX, |max| max as usize));
            }
            Expr::Group(inner) => all = self.measures[*inner],
        }
        all.depth += 1;
        all
    }
}
