//! Texts and sets of characters, in Oniguruma's syntax.

use ll1_lexer::{Alphabet, ClassId};
use ll1_model::base::{IdSet, IdVec};
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, HirKind};
use std::cell::RefCell;
use std::collections::HashMap;

/// Large sets are spelled by these where they can be, the widest first.
const PROPERTIES: [&str; 11] =
    ["ID_Continue", "XID_Continue", "Alphabetic", "ID_Start", "XID_Start", "L", "M", "N", "Nd", "Pc", "Sc"];
/// A set with fewer ranges than this is spelled out.
const FEW: usize = 16;

pub struct Characters {
    classes: IdVec<ClassId, ClassUnicode>,
    /// What each property has beyond ASCII.
    properties: Vec<(&'static str, ClassUnicode)>,
    spelled: RefCell<HashMap<IdSet<ClassId>, String>>,
}

impl Characters {
    pub fn new(alphabet: &Alphabet) -> Self {
        let mut ranges = IdVec::filled(Vec::new(), alphabet.classes);
        let runs = Vec::from_iter(('\0'..).zip(alphabet.ascii).chain(alphabet.wide.iter().copied()));
        for (index, &(first, class)) in runs.iter().enumerate() {
            let last = runs.get(index + 1).and_then(|next| (first..next.0).next_back()).unwrap_or(char::MAX);
            ranges[class].push(ClassUnicodeRange::new(first, last));
        }
        let property = |name| {
            let HirKind::Class(Class::Unicode(mut set)) =
                regex_syntax::parse(&format!(r"\p{{{name}}}")).ok()?.into_kind()
            else {
                return None;
            };
            set.intersect(&ClassUnicode::new([ClassUnicodeRange::new('\u{80}', char::MAX)]));
            Some((name, set))
        };
        let classes = ranges.into_vec().into_iter().map(ClassUnicode::new).collect();
        Self { classes, properties: PROPERTIES.into_iter().filter_map(property).collect(), spelled: RefCell::default() }
    }

    /// Whether a class has nothing but white space.
    pub fn is_blank(&self, class: ClassId) -> bool {
        self.classes[class].iter().flat_map(|range| range.start()..=range.end()).all(char::is_whitespace)
    }

    pub fn count(&self, class: ClassId) -> usize {
        self.classes[class].iter().map(ClassUnicodeRange::len).sum()
    }

    /// A pattern for one character of any of these classes.
    pub fn set(&self, classes: &IdSet<ClassId>) -> String {
        let spell = || {
            let set = ClassUnicode::new(classes.iter().flat_map(|class| self.classes[class].iter().copied()));
            let mut others = set.clone();
            others.negate();
            match set.ranges() {
                [only] if only.len() == 1 => literal(&only.start().to_string()),
                _ if others.ranges().is_empty() => r"[\s\S]".into(),
                [.., last] if last.end() == char::MAX => format!("[^{}]", self.members(others)),
                _ => format!("[{}]", self.members(set)),
            }
        };
        self.spelled.borrow_mut().entry(classes.clone()).or_insert_with(spell).clone()
    }

    fn members(&self, whole: ClassUnicode) -> String {
        let (mut rest, mut names) = (whole.clone(), String::new());
        for (name, property) in &self.properties {
            let [mut outside, mut shorter] = [property.clone(), rest.clone()];
            outside.difference(&whole);
            shorter.difference(property);
            if rest.ranges().len() >= FEW && outside.ranges().is_empty() && shorter.ranges().len() < rest.ranges().len()
            {
                (rest, names) = (shorter, format!(r"{names}\p{{{name}}}"));
            }
        }
        let range = |range: &ClassUnicodeRange| match range.len() {
            1 => escaped(range.start(), MEMBER_SIGNS),
            _ => format!("{}-{}", escaped(range.start(), MEMBER_SIGNS), escaped(range.end(), MEMBER_SIGNS)),
        };
        let wide = if names.is_empty() { names } else { format!(r"[{names}&&[^\x00-\x7F]]") };
        String::from_iter(rest.iter().map(range)) + &wide
    }
}

const SIGNS: &str = r"\.+*?()|[]{}^$";
const MEMBER_SIGNS: &str = r"\[]^-&";

/// A pattern for just this text.
pub fn literal(text: &str) -> String {
    text.chars().map(|c| escaped(c, SIGNS)).collect()
}

/// A pattern for any one of these characters.
pub fn any_of(characters: &str) -> String {
    format!("[{}]", String::from_iter(characters.chars().map(|c| escaped(c, MEMBER_SIGNS))))
}

fn escaped(c: char, signs: &str) -> String {
    match c {
        '\t' | '\n' | '\r' => c.escape_default().collect(),
        _ if signs.contains(c) => format!(r"\{c}"),
        ' '..='~' => c.into(),
        _ => format!(r"\x{{{:X}}}", u32::from(c)),
    }
}
