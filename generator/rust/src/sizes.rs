//! About how many bytes each derived type takes, on a 64-bit target.

use super::text::Text;
use ll1_model::base::{CollectVec, Id, IdVec, graph};
use ll1_model::grammar::{DerivedId, Grammar, Shape, Spans, Type, TypeId, Variant};

const WORD: usize = 8;
/// The author's types that take at most a word.
const SMALL: [&str; 14] =
    ["bool", "char", "f32", "f64", "i8", "i16", "i32", "i64", "isize", "u8", "u16", "u32", "u64", "usize"];
/// Types that hold others in place can double in size with each rule. Nothing this large can nest.
const HUGE: usize = 1 << 20;

#[derive(Clone, Copy, Default)]
pub(super) struct Size {
    pub bytes: usize,
    /// Whether it holds in place a type of the author's, which only rustc can measure.
    pub is_guess: bool,
}

pub(super) struct Sizes<'g> {
    grammar: &'g Grammar,
    text: Text<'g>,
    pub derived: IdVec<DerivedId, Size>,
}

impl Size {
    fn words(count: usize) -> Self {
        Self { bytes: count * WORD, is_guess: false }
    }

    fn plus(self, other: Self) -> Self {
        Self { bytes: HUGE.min(self.bytes + other.bytes), is_guess: self.is_guess || other.is_guess }
    }

    fn or(self, other: Self) -> Self {
        Self { bytes: self.bytes.max(other.bytes), is_guess: self.is_guess || other.is_guess }
    }
}

impl<'g> Sizes<'g> {
    pub fn new(grammar: &'g Grammar, text: Text<'g>) -> Self {
        let mut in_place = vec![Vec::new(); grammar.derived.len()];
        for (id, derived) in grammar.derived.entries() {
            for member in derived.variants.iter().flat_map(|variant| &variant.members) {
                let mut work = vec![member.ty];
                while let Some(ty) = work.pop() {
                    match &grammar.types[ty] {
                        Type::Option(inner) => work.push(*inner),
                        Type::Tuple(parts) => work.extend(parts),
                        Type::Derived(held) if !member.boxed.contains(&ty) => in_place[id.index()].push(held.index()),
                        _ => {}
                    }
                }
            }
        }
        let mut sizes = Self { grammar, text, derived: IdVec::filled(Size::default(), in_place.len()) };
        for id in graph::components(&in_place).into_iter().flatten().map(DerivedId::new).collect_vec() {
            let variants = &grammar.derived[id].variants;
            let largest = variants.iter().fold(Size::default(), |most, it| most.or(sizes.of_variant(it)));
            sizes.derived[id] = largest.plus(Size::words(usize::from(variants.len() > 1)));
        }
        sizes
    }

    pub fn of_variant(&self, variant: &Variant) -> Size {
        let has_span = self.grammar.header.ast.spans != Spans::None && variant.shape != Shape::Wrapper;
        variant.members.iter().fold(Size::words(has_span.into()), |sum, it| sum.plus(self.of(it.ty, &it.boxed)))
    }

    /// `ty` as a member holds it.
    fn of(&self, ty: TypeId, boxed: &[TypeId]) -> Size {
        let options = &self.grammar.header.ast;
        match &self.grammar.types[ty] {
            Type::Option(inner) => self.of(*inner, boxed).plus(Size::words((!boxed.contains(inner)).into())),
            Type::Tuple(parts) => parts.iter().fold(Size::default(), |sum, &part| sum.plus(self.of(part, boxed))),
            _ if boxed.contains(&ty) => Size::words(1),
            Type::Unit => Size::default(),
            Type::Text => Size::words(2 + usize::from(options.owned) + usize::from(options.spans == Spans::All)),
            Type::Vec(_) => Size::words(3),
            Type::Derived(id) => self.derived[*id],
            Type::Written { code, .. } if SMALL.contains(&self.text.sources.text(*code)) => Size::words(1),
            Type::Written { .. } => Size { is_guess: true, ..Size::words(3) },
        }
    }
}
