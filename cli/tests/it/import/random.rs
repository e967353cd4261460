//! Random ANTLR grammars, whose ties and ambiguities are many.

use fastrand::Rng;

fn pick<'a>(random: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[random.usize(..choices.len())]
}

/// A lexer rule's body, which never matches the empty text.
fn pattern(random: &mut Rng, depth: usize) -> String {
    if depth == 0 {
        return pick(random, &["'a'", "'b'", "'c'", "'ab'", "'cc'", "[ab]", "~'a'", "."]).into();
    }
    let (first, second) = (pattern(random, depth - 1), pattern(random, depth - 1));
    match random.usize(..6) {
        0 => format!("({first} | {second})"),
        1 => format!("{first} {second}"),
        2 => first,
        3 => format!("({first}){} {second}", pick(random, &["*?", "+?", "??", "*", "?"])),
        _ => format!("{first} ({second}){}", pick(random, &["*?", "+?", "??", "*", "+", "?", ""])),
    }
}

/// A grammar that takes any tokens, and texts for it.
pub fn lexer(random: &mut Rng) -> (String, Vec<String>) {
    let rule = |index| {
        let depth = random.usize(..4);
        format!("T{index} : {} ;\n", pattern(random, depth))
    };
    let rules: String = (0..4).map(rule).collect();
    let text = |length| (0..length % 9 + 1).map(|_| pick(random, &["a", "b", "c"])).collect();
    (format!("file : .* EOF ;\n{rules}REST : . ;\n"), (0..40).map(text).collect())
}

/// A left-recursive rule, whose alternatives come in any order.
pub fn operators(random: &mut Rng) -> String {
    let mut alternatives = [
        "e '+' e",
        "<assoc=right> e '^' e",
        "e ('*' | '-') e",
        "'-' e",
        "'not' e",
        "e '!'",
        "e '[' e ']'",
        "e '?' e ':' e",
        "e 'is' 'not'? e",
        "e 'is' 'not' 'x'",
        "e 'in' e '+' e",
        "e 'as' e (':' e)?",
        "e e",
        "e '-' 'x'",
        "'(' e ')'",
        "'if' e 'do' e ('else' e)?",
        "call",
        "'x' '!'",
        "e '.' call",
    ];
    random.shuffle(&mut alternatives);
    let mut alternatives = alternatives[..random.usize(2..7)].to_vec();
    alternatives.insert(random.usize(..alternatives.len()), "'x'");
    format!("file : e EOF ;\ne : {} ;\ncall : 'fn' e ;\nWS : ' ' -> skip ;\n", alternatives.join("\n  | "))
}
