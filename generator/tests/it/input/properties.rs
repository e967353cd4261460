//! What must hold for any text.

use super::{Language, repaired};
use fastrand::Rng;

const SAMPLES: [(&str, &str); 6] = [
    ("json", r#"{"a": [1, -2.5e3, true, null], "é\n": {"b": "c"}}"#),
    ("lua", "local function f(a, ...) --[[c]]\n if a.b[1] <= 2 then return {x = 'y', [[z]]} else g(a ^ -1) end\nend"),
    ("graphql", "query Q($a: [Int!] = 1) @d { b(c: \"d\") { ...on T { e } } } # f\ntype T { \"\"\"g\"\"\" h: I }"),
    ("toml", "a.b = 1 # c\n[t]\nd = [1.5, 'e', {f = true}]\ng = \"\"\"\nh\"\"\"\n[[u]]\ni = 1979-05-27\n"),
    (
        "python",
        "def f(a, *b):\n    if a: # c\n        return [x for x in (b,\n  1)]\n\n    else:\n        y = '''z'''\n",
    ),
    ("modes", "a + 'b {c + 'd {e} f'} g' + h"),
];

/// Strings with holes, whose quote both enters and leaves a mode.
const MODES: &str = r#"
    skip r"\s+"; token Id = r"[a-z]+"; #[push(Text)] token Quote = "'"; #[pop] token Close = "}";
    mode Text { token Chars = r"[^'{]+"; #[push(main)] token Open = "{"; #[pop] token Quote = "'"; }
    code = (Id | Quote (Chars | Open code Close)* Quote)+ % "+";
"#;

fn language(name: &str) -> &'static Language {
    if name == "modes" { Box::leak(Box::new(Language::new(MODES))) } else { Language::example(name) }
}

/// Part of a valid text, with pieces cut out, copied about and added.
fn damaged(sample: &str, rng: &mut Rng) -> String {
    let mut chars: Vec<char> = sample.chars().collect();
    for _ in 0..rng.usize(1..6) {
        let (at, from) = (rng.usize(..=chars.len()), rng.usize(..=chars.len()));
        let piece = from..chars.len().min(from + rng.usize(1..8));
        match rng.u8(..8) {
            0..3 => drop(chars.drain(piece)),
            3..6 => drop(chars.splice(at..at, chars[piece].to_vec())),
            6 => chars.insert(at, rng.choice("\"'\\\n\r\t\0\u{feff}§😀([{}])".chars().collect::<Vec<_>>()).unwrap()),
            _ => chars.truncate(at),
        }
    }
    chars.into_iter().collect()
}

#[test]
fn any_text_gives_a_sound_tree_and_sound_errors() {
    for (name, sample) in SAMPLES {
        let language = language(name);
        assert_eq!(language.checked(sample).errors(), [], "{name}");
        for seed in ll1_judges::seeds(40) {
            let rng = &mut Rng::with_seed(seed);
            let text = if seed % 8 == 0 { ll1_judges::noise(rng) } else { damaged(sample, rng) };
            let tree = language.checked(&text);
            for error in tree.errors() {
                assert!(text.get(error.span().range()).is_some(), "{name}: {text:?}");
                assert!(!error.message().contains(char::is_control), "{name}: {text:?}");
            }
            language.complete(&text, rng.usize(..text.len() + 3));
        }
    }
}

#[test]
fn completion_offers_the_token_that_is_there() {
    for (name, sample) in SAMPLES {
        let language = language(name);
        for token in language.checked(sample).root().leaves().filter(|token| !token.is_trivia()) {
            if token.text().starts_with(char::is_alphanumeric) && token.span().len() > 1 {
                let offered = language.complete(sample, token.span().start() + 1);
                assert!(offered.iter().any(|kind| kind == token.name()), "{name}: {token:?} is not in {offered:?}");
            }
        }
    }
}

#[test]
fn a_valid_text_cut_short_is_valid_or_incomplete() {
    for (name, sample) in SAMPLES {
        let language = language(name);
        for (end, _) in sample.char_indices() {
            let errors = language.errors(&sample[..end]);
            let is_fine = errors.len() <= 1 && errors.iter().all(|error| error.is_incomplete());
            assert!(is_fine, "{name}: {:?} gives {errors:?}", &sample[..end]);
        }
    }
}

#[test]
fn the_repair_of_a_lone_error_makes_the_text_valid() {
    let mut tried = 0;
    for (name, sample) in &SAMPLES[..3] {
        let language = language(name);
        for token in language.checked(sample).root().leaves().filter(|token| !token.is_trivia()) {
            let text = format!("{} {}", &sample[..token.span().start()], &sample[token.span().end()..]);
            if let [error] = &language.errors(&text)[..]
                && error.repair().is_some_and(|repair| !repair.edits().is_empty())
            {
                assert_eq!(language.errors(&repaired(&text, error)), [], "{name}: {text:?}");
                tried += 1;
            }
        }
    }
    assert!(tried > 50, "only {tried} repairs had edits");
}
