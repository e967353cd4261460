//! As much of a type's structure as can be known without rustc.
//!
//! In `Vec<(Row<'src>, u8)>` the vector, the pair and the `u8` are known. `Row<'src>` may be an alias of any type that
//! does not hold itself. A plain `Row` cannot be one that borrows the input either, since it has no lifetime to do it by.

use ll1_model::base::{CollectVec, Sources};
use ll1_model::grammar::{Grammar, Type, TypeId};
use ll1_reader::read::code::{compact, words};
use std::fmt;

/// How many parts of one type are looked into. Rules with parameters can make a huge type of a short text.
const MOST_PARTS: usize = 200;
const PRIMITIVES: &str = "bool char f32 f64 i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize";

#[derive(PartialEq)]
pub enum Shape {
    Option(Box<Shape>),
    Vec(Box<Shape>),
    Tuple(Vec<Shape>),
    /// A primitive or a derived type, which has no other name here.
    Distinct(String),
    /// Rust may turn it into another reference.
    Reference {
        text: String,
        borrows_input: bool,
    },
    /// Any other type, which may be an alias. Equal texts are one type.
    Opaque {
        text: String,
        has_lifetime: bool,
    },
    Unknown,
}

impl Shape {
    pub fn of(ty: TypeId, grammar: &Grammar, sources: &Sources) -> Self {
        Reader { grammar, sources, parts_left: MOST_PARTS }.known(ty)
    }

    /// Whether a value of the shape `found` may be of this type.
    pub fn admits(&self, found: &Self) -> bool {
        match (self, found) {
            (Self::Opaque { has_lifetime, .. }, _) => {
                let borrows = |part: &Self| matches!(part, Self::Reference { borrows_input: true, .. });
                let holds_itself = found != self && found.holds(&|part| part == self);
                !holds_itself && (*has_lifetime || !found.holds(&borrows))
            }
            (Self::Unknown, _) | (_, Self::Opaque { .. } | Self::Unknown) => true,
            (Self::Reference { .. }, Self::Reference { .. }) => true,
            (Self::Option(wanted), Self::Option(found)) | (Self::Vec(wanted), Self::Vec(found)) => wanted.admits(found),
            (Self::Tuple(wanted), Self::Tuple(found)) => {
                wanted.len() == found.len() && wanted.iter().zip(found).all(|(wanted, found)| wanted.admits(found))
            }
            _ => self == found,
        }
    }

    /// Whether it, or any part of it, passes a test.
    fn holds(&self, test: &dyn Fn(&Self) -> bool) -> bool {
        match self {
            Self::Option(item) | Self::Vec(item) => test(self) || item.holds(test),
            Self::Tuple(parts) => test(self) || parts.iter().any(|part| part.holds(test)),
            _ => test(self),
        }
    }
}

impl fmt::Display for Shape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Option(item) => write!(f, "Option<{item}>"),
            Self::Vec(item) => write!(f, "Vec<{item}>"),
            Self::Tuple(parts) if parts.len() == 1 => write!(f, "({},)", parts[0]),
            Self::Tuple(parts) => write!(f, "({})", parts.iter().map(Self::to_string).collect_vec().join(", ")),
            Self::Distinct(text) | Self::Reference { text, .. } | Self::Opaque { text, .. } => f.write_str(text),
            Self::Unknown => f.write_str("_"),
        }
    }
}

struct Reader<'a> {
    grammar: &'a Grammar,
    sources: &'a Sources,
    parts_left: usize,
}

impl Reader<'_> {
    fn known(&mut self, ty: TypeId) -> Shape {
        if !self.take_part() {
            return Shape::Unknown;
        }
        match &self.grammar.types[ty] {
            Type::Unit => Shape::Tuple(Vec::new()),
            Type::Text => Shape::Reference { text: "&str".to_owned(), borrows_input: true },
            Type::Option(item) => Shape::Option(Box::new(self.known(*item))),
            Type::Vec(item) => Shape::Vec(Box::new(self.known(*item))),
            Type::Tuple(parts) => Shape::Tuple(parts.iter().map(|&part| self.known(part)).collect_vec()),
            Type::Derived(derived) => Shape::Distinct(format!("ast::{}", self.grammar.derived[*derived].name)),
            Type::Written { code, arguments } => self.written(&words(self.sources.text(*code)), arguments),
        }
    }

    /// `arguments` has the types that the parameters of the rule stand for.
    fn written(&mut self, ty: &[&str], arguments: &[(String, TypeId)]) -> Shape {
        if !self.take_part() {
            return Shape::Unknown;
        }
        let argument = |word: &str| arguments.iter().find(|argument| argument.0 == word).map(|argument| argument.1);
        let text = |words: &[&str]| compact(&words.join(" "));
        if let [name] = ty
            && let Some(ty) = argument(name)
        {
            return self.known(ty);
        }
        if let Some(item) = self.item_of(ty, "Vec", ["std::vec::Vec", "alloc::vec::Vec"]) {
            return Shape::Vec(Box::new(self.written(item, arguments)));
        }
        if let Some(item) = self.item_of(ty, "Option", ["std::option::Option", "core::option::Option"]) {
            return Shape::Option(Box::new(self.written(item, arguments)));
        }
        match ty {
            ["(", inside @ .., ")"] => match list(inside)[..] {
                [only] if only.len() == inside.len() => self.written(only, arguments),
                ref parts => Shape::Tuple(parts.iter().map(|part| self.written(part, arguments)).collect_vec()),
            },
            ["&", lifetime, ..] if lifetime.starts_with('\'') && !matches!(*lifetime, "'src" | "'_") => {
                Shape::Reference { text: text(ty), borrows_input: false }
            }
            ["&", "'src" | "'_", target @ ..] | ["&", target @ ..] => {
                Shape::Reference { text: format!("&{}", text(target)), borrows_input: true }
            }
            [name] if PRIMITIVES.split(' ').any(|it| it == *name) && !self.may_hide(name) => Shape::Distinct(text(ty)),
            _ if ty.iter().any(|word| *word == "!" || argument(word).is_some()) => Shape::Unknown,
            _ => Shape::Opaque { text: text(ty), has_lifetime: ty.iter().any(|word| word.starts_with(['\'', '&'])) },
        }
    }

    /// The `T` of `name<T>`, where that is the standard type at one of `paths`.
    fn item_of<'w>(&self, ty: &'w [&'w str], name: &str, paths: [&str; 2]) -> Option<&'w [&'w str]> {
        let (path, ["<", inside @ .., ">"]) = ty.split_at(ty.iter().position(|&word| word == "<")?) else {
            return None;
        };
        let [item] = list(inside)[..] else { return None };
        let is_standard = path == [name] && !self.may_hide(name) || paths.contains(&path.concat().trim_matches(':'));
        is_standard.then_some(item)
    }

    /// Whether the header may give a name of the prelude another meaning.
    fn may_hide(&self, name: &str) -> bool {
        let header = &self.grammar.header;
        let mut declarations = header.uses.iter().chain(&header.generics);
        declarations.any(|&place| words(self.sources.text(place)).contains(&name))
    }

    fn take_part(&mut self) -> bool {
        self.parts_left = self.parts_left.saturating_sub(1);
        self.parts_left > 0
    }
}

/// Cuts words at the commas that are in no brackets. A last comma ends the list.
fn list<'w>(words: &'w [&'w str]) -> Vec<&'w [&'w str]> {
    // Within other brackets, `<` and `>` may be operators.
    let (mut items, mut start, mut brackets, mut angles) = (Vec::new(), 0, 0, 0);
    for (at, &word) in words.iter().enumerate() {
        match word {
            "(" | "[" | "{" => brackets += 1,
            ")" | "]" | "}" => brackets -= 1,
            _ if brackets > 0 => {}
            "<" => angles += 1,
            ">" if !words[..at].ends_with(&["-"]) => angles -= 1,
            "," if angles == 0 => {
                items.push(&words[start..at]);
                start = at + 1;
            }
            _ => {}
        }
    }
    if start < words.len() {
        items.push(&words[start..]);
    }
    items
}
