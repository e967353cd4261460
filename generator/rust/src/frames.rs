//! How much stack the derives take to go through one value of a derived type, and on to the next.
//!
//! A derive recurses, and in a debug build its frame has room for all the variants of an enum. So no one limit on depth
//! suits every grammar. The parser adds these estimates up along each path through a value, and stops short of 2 MiB.
//!
//! The figures lie a little above what rustc 1.95 makes for x86-64 with no optimisation. `tests/it/derives.rs` runs the
//! derives on the tallest values that they allow. Dropping, `Hash` and the visitors take less than `Debug`.

use super::author::Rust;
use super::tokens;
use ll1_model::grammar::{ActionId, Body, Contents, DerivedId, Member, Shape, Type, TypeId, Variant};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

/// How many copies of a value `Clone` has on the stack, beside that in its own frame.
const COPIES: usize = 4;
/// The derives that take no more than `PartialEq`, or never see a parsed value.
const LIGHT: [&str; 10] =
    ["Clone", "Copy", "Debug", "Default", "Deserialize", "Eq", "Hash", "Ord", "PartialEq", "PartialOrd"];

/// Bytes of stack, for each way through a value. Any derive that we do not know counts as `Serialize`.
#[derive(Clone, Copy, Default)]
struct Frames {
    clone: usize,
    compare: usize,
    /// With `{:#?}`.
    debug: usize,
    /// With `serde_json::to_value`, which takes about twice as much as `to_string`.
    serialize: usize,
}

impl Frames {
    fn join(self, other: Self, by: fn(usize, usize) -> usize) -> Self {
        Self {
            clone: by(self.clone, other.clone),
            compare: by(self.compare, other.compare),
            debug: by(self.debug, other.debug),
            serialize: by(self.serialize, other.serialize),
        }
    }

    fn plus(self, other: Self) -> Self {
        self.join(other, usize::saturating_add)
    }

    /// Those of the containers between a member and the derived values in it, whose size is `size`.
    fn of_containers(contents: &Contents, size: usize) -> Self {
        let within = |inner, own: Self| own.plus(Self::of_containers(inner, size));
        match contents {
            Contents::Nothing | Contents::Derived(_) => Self::default(),
            Contents::Boxed(inner) => Self::of_containers(inner, size),
            Contents::Each(inner) => {
                within(inner, Self { clone: 320 + 3 * size, compare: 256, debug: 416, serialize: 640 })
            }
            Contents::Optional(inner) => {
                within(inner, Self { clone: 48 + size, compare: 32, debug: 304, serialize: 48 })
            }
            Contents::Tuple(parts) => {
                let (count, inner) = (parts.len(), parts.iter().map(|part| Self::of_containers(part, size)));
                let own = Self {
                    clone: 64 + count * size,
                    compare: 32 * count,
                    debug: 240 + 32 * count,
                    serialize: 352 + 40 * count,
                };
                own.plus(inner.fold(Self::default(), |most, part| most.join(part, usize::max)))
            }
        }
    }
}

impl Rust<'_> {
    /// The bytes of stack for the value that an action builds, as an expression, if that can nest.
    pub fn stack_bytes(&self, id: ActionId) -> Option<TokenStream> {
        let action = &self.grammar.actions[id];
        let (ty, derived) = (action.nests?, &self.grammar.derived[action.nests?]);
        let built = match action.body {
            Body::Construct { variant, .. } => &derived.variants[variant..=variant],
            Body::Code { .. } => &derived.variants[..],
        };
        let frames = built.iter().fold(Frames::default(), |most, it| most.join(self.frames(ty, it), usize::max));
        let serialize = if self.has_heavy_derive(ty) { frames.serialize } else { 0 };
        let bytes = Literal::usize_unsuffixed(frames.clone.max(frames.compare).max(frames.debug).max(serialize));

        let guessed = derived.variants.iter().filter(|variant| self.sizes.of_variant(variant).is_guess).count();
        if guessed == 0 {
            return Some(quote!(#bytes));
        }
        let [copies, size] = [guessed + COPIES, self.sizes.derived[ty].bytes].map(Literal::usize_unsuffixed);
        let ty = self.derived_type(ty);
        Some(quote!(#bytes + #copies * ::core::mem::size_of::<super::ast::#ty>().saturating_sub(#size)))
    }

    fn frames(&self, id: DerivedId, built: &Variant) -> Frames {
        let (all, size) = (&self.grammar.derived[id].variants, self.sizes.derived[id].bytes);
        let count = |variant: &Variant| variant.members.len() + usize::from(self.has_span(variant));
        let (fields, bytes) = all
            .iter()
            .fold((0, 0), |(fields, bytes), it| (fields + count(it), bytes + self.sizes.of_variant(it).bytes));
        // `Debug` puts the fields of a variant that has more than five into an array.
        let listed: usize = all.iter().map(count).filter(|&count| count > 5).sum();
        let serialize = match self.own_serialize(id) {
            // Dropping what `to_value` gives takes 680 bytes for each object, and a named variant makes two.
            Some(_) => (720 + 40 * count(built)).max(if built.shape == Shape::Named { 1440 } else { 900 }),
            None if self.grammar.derived[id].is_enum => 1300 + 290 * all.len() + 40 * fields,
            None => 720 + 40 * fields,
        };
        let own = Frames {
            clone: 160 + size + bytes + 10 * fields,
            compare: 128 + 17 * fields,
            debug: if count(built) < 5 { 530 } else { 670 } + 8 * all.len() + 18 * listed,
            serialize,
        };
        let onward = |member: &Member| match &member.contents {
            Contents::Nothing if self.hides_derived(member.ty) => {
                let list = Frames::of_containers(&Contents::Each(Box::new(Contents::Nothing)), size);
                list.plus(list)
            }
            contents => Frames::of_containers(contents, self.inner_size(contents)),
        };
        own.plus(built.members.iter().map(onward).fold(Frames::default(), |most, it| most.join(it, usize::max)))
    }

    fn has_heavy_derive(&self, id: DerivedId) -> bool {
        let both = [&self.grammar.header.ast.decorations, &self.grammar.derived[id].decorations];
        let is_light = |&place| {
            tokens::flattened(self.text.inner_code(place))
                .last()
                .is_some_and(|name| LIGHT.contains(&&*name.to_string()))
        };
        let derives = |&place| {
            tokens::any(&self.text.inner_code(place), &mut |trees, at| tokens::is_word(trees.get(at), "derive"))
        };
        both.iter().any(|it| !it.derives.iter().all(is_light) || it.attributes.iter().any(derives))
    }

    /// Whether it holds a derived type in a container that we do not know, such as a map.
    fn hides_derived(&self, ty: TypeId) -> bool {
        match &self.grammar.types[ty] {
            Type::Option(inner) | Type::Vec(inner) => self.hides_derived(*inner),
            Type::Tuple(parts) => parts.iter().any(|&part| self.hides_derived(part)),
            Type::Written { code, .. } => {
                tokens::any(&self.text.inner_code(*code), &mut |trees, at| tokens::is_word(trees.get(at), "ast"))
            }
            Type::Unit | Type::Text | Type::Derived(_) => false,
        }
    }

    fn has_span(&self, variant: &Variant) -> bool {
        self.has_spans() && variant.shape != Shape::Wrapper
    }

    /// The largest of the derived values in a member.
    fn inner_size(&self, contents: &Contents) -> usize {
        match contents {
            Contents::Nothing => 0,
            Contents::Derived(id) => self.sizes.derived[*id].bytes,
            Contents::Each(inner) | Contents::Optional(inner) | Contents::Boxed(inner) => self.inner_size(inner),
            Contents::Tuple(parts) => parts.iter().map(|part| self.inner_size(part)).max().unwrap_or(0),
        }
    }
}
