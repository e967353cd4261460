//! A `?` in an action that has no `try`.
//!
//! Such an action is the body of a function of the rule's type, so the `?` is right if that is an `Option` or a
//! `Result`, under any name. Wherever that may be so, rustc is left to say.

use super::codes;
use ll1_model::base::{CollectVec, Diagnostic, Place, Sources};
use ll1_model::grammar::{Body, Grammar, Type};
use ll1_reader::syntax::{Token, TokenKind, tokenize};

const PLAIN_TYPES: &str =
    "bool char f32 f64 i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize String Vec Box Rc Arc HashMap BTreeMap & [";
/// The variants of the types that `?` works in.
const OUTCOMES: [&str; 8] = ["Some", "None", "Ok", "Err", "Continue", "Break", "Ready", "Pending"];

/// Reports the first such `?` of each action.
pub fn stray_questions(grammar: &Grammar, sources: &Sources) -> Vec<Diagnostic> {
    let mut errors = Vec::<Diagnostic>::new();
    for action in grammar.actions.iter() {
        let Body::Code { block, fallible: false } = action.body else { continue };
        let text = sources.text(block);
        if !text.contains('?') {
            continue;
        }
        let mut tokens = tokenize(text);
        tokens.retain(|token| !matches!(token.kind, TokenKind::Comment | TokenKind::Doc { .. }));
        let words = tokens.iter().map(|token| &text[token.range()]).collect_vec();
        let is_plain = match &grammar.types[grammar.rules[action.rule].ty] {
            Type::Option(_) => false,
            Type::Written { code, arguments } => arguments.is_empty() && is_plain(sources.text(*code), &words),
            _ => true,
        };
        let Some(at) = own_question(&tokens, &words).filter(|_| is_plain) else { continue };
        let start = block.start as usize + tokens[at].start;
        let place = Place::new(block.file, start..start + 1);
        if errors.iter().all(|error| error.place != place) {
            let error = Diagnostic::new(codes::QUESTION_WITHOUT_TRY, place, "`?` needs `try` before its action")
                .help("write `try { … }`, in which `?` fails the parse");
            let is_apart = sources.text(Place { start: 0, end: block.start, ..block }).ends_with(char::is_whitespace);
            let edit = (Place { end: block.start, ..block }, if is_apart { "try " } else { " try " }.to_owned());
            // With `try`, a `return` would need another type.
            errors.push(if words.contains(&"return") { error } else { error.fix("add `try`", vec![edit]) });
        }
    }
    errors
}

/// Whether `?` is sure not to work in a type: a well-known one, a tuple, or one that the action shows to be the author's.
fn is_plain(ty: &str, action: &[&str]) -> bool {
    let words = tokenize(ty).into_iter().map(|token| &ty[token.range()]).collect_vec();
    let name = match words[..] {
        ["(", ")"] => return true,
        ["(", .., ")"] => return words.contains(&",") && !words.contains(&"<"),
        [name] | [name, "<", ..] | [name @ ("&" | "["), ..] => name,
        _ => return false,
    };
    let builds = |words: &[&str]| match *words {
        [ty, ":", ":", variant] => {
            ty == name && variant.starts_with(char::is_uppercase) && !OUTCOMES.contains(&variant)
        }
        [before, ty, "{", _] => ty == name && matches!(before, "{" | ";"),
        _ => false,
    };
    PLAIN_TYPES.split(' ').any(|plain| plain == name) || action.windows(4).any(builds)
}

/// The first `?` that is sure to return from the action itself.
fn own_question(tokens: &[Token], words: &[&str]) -> Option<usize> {
    // While in what may be a closure, an item, a macro's input or under `#[cfg]`: its depth, and what else ends it.
    let (mut depth, mut foreign) = (0_usize, None::<(usize, &str)>);
    for (at, &word) in words.iter().enumerate() {
        let before = &words[..at];
        let follows_value =
            at > 0 && (matches!(words[at - 1], ")" | "]" | "?") || tokens[at - 1].kind == TokenKind::Name);
        match word {
            "(" | "[" | "{" => {
                depth += 1;
                if matches!(before, [.., name, "!"] if !matches!(*name, "vec" | "format")) {
                    foreign = foreign.or(Some((depth, "")));
                }
            }
            ")" | "]" | "}" => {
                depth = depth.saturating_sub(1);
                foreign = foreign.filter(|&(own, _)| own <= depth);
            }
            ";" if foreign == Some((depth, ";")) => foreign = None,
            "#" | "macro_rules" => foreign = foreign.or(Some((depth, ""))),
            "|" | "fn" | "async" | "impl" | "try" => foreign = foreign.or(Some((depth, ";"))),
            "?" if foreign.is_none() && follows_value => return Some(at),
            _ => {}
        }
    }
    None
}
