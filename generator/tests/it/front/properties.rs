//! What must hold for any text, and at the limits.

use super::{Outcome, cases, print, read};
use ll1_reader::syntax::{TokenKind, tokenize};
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use std::collections::HashSet;

fn grammars() -> Vec<String> {
    ["syntax", "meaning", "tokens", "rules", "outlines"].into_iter().flat_map(cases).map(|[_, text, _]| text).collect()
}

fn codes(outcome: &Outcome) -> Vec<&'static str> {
    outcome.diagnostics.iter().map(|each| each.code.0).collect()
}

fn on_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(2 << 20).spawn(test).unwrap().join().unwrap();
}

/// The text of each token, with a lifetime as one.
fn flatten(stream: TokenStream, words: &mut Vec<String>) {
    for tree in stream {
        match tree {
            TokenTree::Group(group) => {
                let [open, close] = match group.delimiter() {
                    Delimiter::Parenthesis => ["(", ")"],
                    Delimiter::Bracket => ["[", "]"],
                    _ => ["{", "}"],
                };
                words.push(open.to_owned());
                flatten(group.stream(), words);
                words.push(close.to_owned());
            }
            name if words.last().is_some_and(|last| last == "'") => *words.last_mut().unwrap() += &name.to_string(),
            other => words.push(other.to_string()),
        }
    }
}

#[test]
fn tokens_are_those_of_proc_macro2() {
    let pieces = r####"a r b br é r#if 'a 'src 'x' '\'' '"' '\u{1F600}' '€' b'\\' "" "a\"b" "\\" "/*" r"\" r#"""# r##"a"#b"## br"\" c"x" 10 1_000u8
        /**/ /*"*/ /*/**/'*/ /****/ (x) {[]} -> >; *? %% # ! & / :: $"####;
    let pieces = Vec::from_iter(pieces.split_whitespace().chain(["// \" ' /*\n", "////\r\n", "' '"]));
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..500 {
        let text = String::from_iter((0..12).flat_map(|_| [pieces[random.usize(..pieces.len())], " "]));
        let mut expected = Vec::new();
        flatten(text.parse().unwrap(), &mut expected);
        let tokens = tokenize(&text).into_iter().filter(|token| token.kind != TokenKind::Comment);
        assert_eq!(Vec::from_iter(tokens.map(|token| &text[token.range()])), expected, "{text}");
    }
}

#[test]
fn spacing_and_line_ends_change_nothing() {
    for text in grammars().into_iter().filter(|text| !text.contains("\n@ ") && !text.contains("f<T> = T |")) {
        let original = read(&text);
        let spread = String::from_iter(tokenize(&text).iter().flat_map(|token| [&text[token.range()], "\n"]));
        assert_eq!(codes(&read(&spread)), codes(&original), "{text}");
        let windows = read(&text.replace('\n', "\r\n"));
        assert_eq!(print::diagnostics(&windows).replace('\r', ""), print::diagnostics(&original));
        if original.reading.grammar.is_some() {
            assert_eq!(print::tokens(&windows), print::tokens(&original));
        }
    }
}

#[test]
fn any_edit_gives_a_grammar_or_errors_in_real_places() {
    let mut grammars = grammars();
    grammars.retain(|text| !text.contains("f<T> = T |"));
    let words =
        |text: &String| Vec::from_iter(tokenize(text).iter().map(|token| format!("{}\n", &text[token.range()])));
    let mut spare = Vec::from_iter(grammars.iter().flat_map(words));
    spare.extend(["\"", "'", "r#", "/*", "\\", "\0", "²", "'\\é", "r#\""].map(str::to_owned));
    let mut random = fastrand::Rng::with_seed(2);
    for _ in 0..5_000 {
        let mut edited = words(&grammars[random.usize(..grammars.len())]);
        for _ in 0..random.usize(1..4) {
            let at = random.usize(..=edited.len());
            let end = edited.len().min(at + random.usize(..2));
            edited.splice(at..end, random.choice(&spare).cloned().filter(|_| random.bool()));
        }
        let text = edited.concat();
        let outcome = read(&text);
        let has_errors = codes(&outcome).iter().any(|code| code.starts_with('E'));
        assert_eq!(outcome.reading.grammar.is_none(), has_errors, "{text}");
        assert_eq!(outcome.reading.partial.is_some(), has_errors, "{text}");
        let symbols = outcome.reading.outline.symbols.iter().map(|symbol| symbol.place);
        for place in outcome.diagnostics.iter().map(|each| each.place).chain(symbols) {
            assert!(outcome.sources.files[place.file].text.get(place.range()).is_some(), "{text}");
        }
    }
}

#[test]
fn generated_names_are_distinct_identifiers() {
    let letters = ["a", "A", "b", "B", "_", "1", "2", "é", "ß", "İ", "self", "Self", "Error", "Skip"];
    let mut random = fastrand::Rng::with_seed(3);
    for _ in 0..100 {
        let mut word = || String::from_iter((0..random.usize(1..4)).map(|_| letters[random.usize(..letters.len())]));
        let mut names = Vec::from_iter((0..30).map(|_| word()).filter(|name| !name.starts_with(['1', '2'])));
        names.sort();
        names.dedup();
        let rules = String::from_iter(names.iter().map(|name| format!("{name} = \"{}\" \"²{name}\";", word())));
        let items = String::from_iter(names.iter().map(|name| format!("{name}:{name} ")));
        let outcome = read(&format!("#[ast] grammar g; skip \" \"; start -> () = {items}; {rules}"));
        let grammar = outcome.grammar();
        let lists: [Vec<String>; 5] = [
            grammar.tokens.iter().map(|each| each.variant.clone()).collect(),
            grammar.nodes.iter().map(|each| each.variant.clone()).collect(),
            grammar.fields.iter().map(|each| each.variant.clone()).collect(),
            grammar.derived.iter().map(|each| each.name.clone()).collect(),
            grammar.rules.iter().map(|each| format!("parse_{}", each.function)).collect(),
        ];
        for list in lists {
            assert_eq!(HashSet::<&String>::from_iter(&list).len(), list.len(), "{list:?}");
            list.iter().for_each(|name| drop(proc_macro2::Ident::new_raw(name, proc_macro2::Span::call_site())));
        }
    }
}

#[test]
fn unproductive_rules_agree_with_a_naive_fixed_point() {
    let mut random = fastrand::Rng::with_seed(4);
    for _ in 0..500 {
        // Four rules of two alternatives. The symbol 4 is a token.
        let mut alternative = || Vec::from_iter((0..random.usize(1..3)).map(|_| random.usize(..5)));
        let rules: [[Vec<usize>; 2]; 4] = std::array::from_fn(|_| [alternative(), alternative()]);
        let mut productive = [false, false, false, false, true];
        for rule in (0..4).cycle().take(16) {
            productive[rule] = rules[rule].iter().any(|each| each.iter().all(|&symbol| productive[symbol]));
        }
        let spell = |symbols: &[usize]| String::from_iter(symbols.iter().map(|symbol| format!("r{symbol} ")));
        let rules =
            rules.iter().enumerate().map(|(rule, [a, b])| format!("pub r{rule} = ({} | {})+;", spell(a), spell(b)));
        let text = String::from_iter(rules) + "token r4 = \"x\";";
        assert_eq!(codes(&read(&text)).contains(&"E0104"), productive.contains(&false), "{text}");
    }
}

#[test]
fn nesting_is_read_up_to_the_limit_and_refused_past_it() {
    on_small_stack(|| {
        let forms = [
            ("s -> X = ", "(", "e:\"x\"", ")", " { e };", 64),
            ("s -> X = ", "", "\"x\"", "?", ";", 64),
            ("s = ", "(", "\"x\"", ")+", ";", 32),
            ("s = ", "\"y\"+ % (", "\"x\"", ")", ";", 32),
            ("s = ", "f<", "\"x\"", ">", "; f<T> -> Vec<T> = T+;", 64),
            ("s = \"x\" ", "{", "", "}", ";", 128),
            ("s -> ", "Vec<", "u8", ">", " = \"x\";", 128),
        ];
        for (before, open, middle, close, after, limit) in forms {
            let nested =
                |depth| codes(&read(&[before, &open.repeat(depth), middle, &close.repeat(depth), after].concat()));
            assert_eq!(nested(limit), [""; 0], "{open}{close}");
            assert_eq!(nested(limit + 1), ["E0013"], "{open}{close}");
            assert_eq!(nested(20_000), ["E0013"], "{open}{close}");
        }
    });
}

#[test]
fn long_chains_need_no_deep_stack() {
    on_small_stack(|| {
        let rules = String::from_iter((0..10_000).map(|rule| format!("r{rule} = next:r{};", rule + 1)));
        assert_eq!(
            read(&format!("#[ast] grammar g; {rules} r10000 = \"x\" first:r0?;")).grammar().derived.len(),
            10_001
        );
        let files = String::from_iter((0..100).map(|file| format!("include \"{file}\";\n@ {file}\n")));
        assert_eq!(codes(&read(&files)), ["E0119"]);
    });
}

#[test]
fn too_many_kinds_or_labels_are_refused() {
    let items = |count: usize, item: fn(usize) -> String| format!("s = {};", String::from_iter((0..count).map(item)));
    assert_eq!(codes(&read(&items(60_000, |index| format!("\"{index}\" ")))), ["E0118"]);
    assert_eq!(codes(&read(&items(30_000, |index| format!("l{index}:\"x\" ")))), ["E0118"]);
}
