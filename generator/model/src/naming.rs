//! Rust identifiers for the things in a grammar.

use crate::base::{CollectVec, Map, Set, is_name_continue, is_name_start, sort_by_key};

/// Made-up names are cut to this many characters.
const LONGEST: usize = 48;

/// Whether `name` is an identifier that even `r#` cannot make ordinary.
pub fn is_reserved(name: &str) -> bool {
    matches!(name, "self" | "Self" | "super" | "crate" | "_")
}

/// `fooBar`, `FooBar` and `foo<bar>` all give `foo_bar`. It may be empty, or begin with a digit.
pub fn snake_case(name: &str) -> String {
    words(name).join("_").to_lowercase()
}

/// What follows `parse_` in the function for the rule `name`.
pub fn function_name(name: &str) -> String {
    Some(snake_case(name)).filter(|function| !function.is_empty()).unwrap_or_else(|| "underscore".to_owned())
}

/// A valid name for a type or a variant. A name that is in camel case already stays as it is.
pub fn camel_case(name: &str) -> String {
    let shouted = !name.contains(char::is_lowercase) && name.chars().count() > 2;
    let mut camel = String::new();
    for word in name.split(is_gap) {
        let mut chars = word.chars();
        camel.extend(chars.next().into_iter().flat_map(char::to_uppercase));
        camel += &if shouted { chars.as_str().to_lowercase() } else { chars.as_str().to_owned() };
    }
    match camel.as_str() {
        "" => "Underscore".to_owned(),
        "Self" => "SelfValue".to_owned(),
        _ if camel.starts_with(is_name_start) => camel,
        _ => format!("N{camel}"),
    }
}

/// A name for the token with this text: `While` for `while`, `PlusEq` for `+=`.
pub fn literal_name(text: &str) -> String {
    match text {
        "->" => return "Arrow".to_owned(),
        "=>" => return "FatArrow".to_owned(),
        _ => {}
    }
    let is_word = text.contains(|c| !is_gap(c));
    let mut spelled = String::new();
    for c in text.chars().take(LONGEST / 4) {
        match character_name(c) {
            _ if !is_gap(c) => spelled.push(c),
            _ if is_word && matches!(c, '_' | ' ') => spelled.push('_'),
            Some(name) => spelled += &format!("_{name}_"),
            None => spelled += &format!("_U{:04x}_", u32::from(c)),
        }
    }
    spelled.extend(text.chars().take(LONGEST).skip(LONGEST / 4));
    camel_case(&spelled)
}

/// A module's name for the file at `path`.
pub fn module_name(path: &str) -> String {
    let file = path.rsplit(['/', '\\']).next().unwrap_or(path);
    match snake_case(file.rsplit_once('.').map_or(file, |(stem, _)| stem)) {
        name if name.is_empty() => "grammar".to_owned(),
        name if is_reserved(&name) || !name.starts_with(is_name_start) => format!("grammar_{name}"),
        name => name,
    }
}

/// `name`, cut to a readable length.
pub fn shortened(name: &str) -> String {
    name.chars().take(LONGEST).collect()
}

/// Makes names unique by adding numbers. Each wish is a rank and a name: where two meet, the lower rank keeps the
/// name, and then the earlier wish.
pub fn unique(wishes: Vec<(u8, String)>) -> Vec<String> {
    let mut order = (0..wishes.len()).collect_vec();
    sort_by_key(&mut order, |&index| wishes[index].0);
    let mut names = wishes.into_iter().map(|(_, name)| name).collect_vec();
    let mut taken = Set::new();
    order.retain(|&index| !taken.insert(names[index].clone()));
    let mut last_number = Map::new();
    for index in order {
        let wish = std::mem::take(&mut names[index]);
        let number = last_number.entry(wish.clone()).or_insert(1);
        while names[index].is_empty() || !taken.insert(names[index].clone()) {
            *number += 1;
            names[index] = format!("{wish}{number}");
        }
    }
    names
}

fn is_gap(c: char) -> bool {
    c == '_' || !is_name_continue(c)
}

fn words(name: &str) -> Vec<&str> {
    let mut words = Vec::new();
    for part in name.split(is_gap).filter(|part| !part.is_empty()) {
        let (mut start, mut previous) = (0, None::<char>);
        for (at, c) in part.char_indices() {
            let before_lower = part[at + c.len_utf8()..].starts_with(char::is_lowercase);
            if c.is_uppercase() && previous.is_some_and(|previous| !previous.is_uppercase() || before_lower) {
                words.push(&part[std::mem::replace(&mut start, at)..at]);
            }
            previous = Some(c);
        }
        words.push(&part[start..]);
    }
    words
}

fn character_name(c: char) -> Option<&'static str> {
    const CHARACTERS: &str = "()[]{}<>=+-*/%^&|!?~@#$.,;:'\"`\\_ \n\r\t";
    const NAMES: &str = "LParen RParen LBracket RBracket LBrace RBrace Lt Gt Eq Plus Minus Star Slash Percent Caret \
        Amp Pipe Bang Question Tilde At Hash Dollar Dot Comma Semi Colon Quote DoubleQuote Backtick Backslash \
        Underscore Space Newline Return Tab";
    NAMES.split(' ').nth(CHARACTERS.find(c)?)
}
