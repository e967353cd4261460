//! Lexer rules that call themselves, which no regular expression can.

use super::regex::Regex;
use ll1_model::grammar::Count;

/// The same with a loop, if the rule calls itself only last (Arden's lemma).
pub fn as_loop(regex: &Regex, name: &str) -> Option<Regex> {
    // Where a lazy repetition stops depends on the shape of what follows it.
    if regex.parts().iter().any(|part| matches!(part, Regex::Repeat { is_lazy: true, .. })) {
        return None;
    }
    let [again, last] = split(regex, name)?;
    Some(Regex::sequence([again.repeated(Count::Any, false), last]))
}

/// What comes before a call of the rule, and what it matches with no call.
fn split(regex: &Regex, name: &str) -> Option<[Regex; 2]> {
    let calls = |part: &Regex| part.fragments().any(|fragment| fragment == name);
    match regex {
        _ if !calls(regex) => Some([Regex::NEVER, regex.clone()]),
        Regex::Fragment(_) => Some([Regex::EMPTY, Regex::NEVER]),
        Regex::Choice(parts) => {
            let halves = parts.iter().map(|part| split(part, name)).collect::<Option<Vec<_>>>()?;
            Some([0, 1].map(|half| Regex::choice(halves.iter().map(|halves| halves[half].clone()))))
        }
        Regex::Sequence(parts) => {
            let (last, before) = parts.split_last().filter(|(_, before)| !before.iter().any(calls))?;
            Some(split(last, name)?.map(|half| Regex::sequence(before.iter().cloned().chain([half]))))
        }
        Regex::Repeat { item, count: Count::AtMostOne, .. } => {
            split(item, name).map(|[again, last]| [again, last.repeated(Count::AtMostOne, false)])
        }
        _ => None,
    }
}

/// The opener and the closer of a rule of the shape `'/*' (Itself | .)*? '*/'`.
pub fn as_nested(regex: &Regex, name: &str) -> Option<[Regex; 2]> {
    let Regex::Sequence(parts) = regex else { return None };
    let body = Regex::choice([Regex::Fragment(name.into()), Regex::ANY]).repeated(Count::Any, true);
    let at = parts.iter().position(|part| *part == body)?;
    Some([&parts[..at], &parts[at + 1..]].map(|side| Regex::sequence(side.iter().cloned())))
}
