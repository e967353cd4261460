//! Particular tokens, and what must come of them.

use super::*;

fn patterns(texts: &[&str]) -> Tokens {
    Tokens::new(texts.iter().map(|text| pattern(text)))
}

fn read(lexicon: &Lexicon, text: &str) -> Vec<usize> {
    accepts(lexicon, &lexicon.full, ModeId::MAIN, text)
}

fn until(opener: &str, closer: &str) -> Tokens {
    patterns(&[opener]).with(0, |_, lexeme| {
        lexeme.extent = Extent::Until { closer: closer.into(), place: NOWHERE, stands: Stands::Anywhere }
    })
}

fn words(count: usize) -> Vec<Spelling> {
    let mut random = fastrand::Rng::with_seed(1);
    (0..count)
        .map(|index| literal(&format!("{}{index}", String::from_iter([0; 5].map(|_| random.lowercase())))))
        .collect()
}

#[test]
fn no_lexemes_give_a_lone_start() {
    assert_eq!(patterns(&[]).build().full.states.len(), 1);
}

#[test]
fn modes_keep_their_lexemes_apart() {
    let mut tokens = patterns(&["a+", "a+"]).with(1, |_, lexeme| lexeme.mode = ModeId(1));
    tokens.0.modes = ["main", "other", "bare"].map(String::from).to_vec().into();
    let lexicon = tokens.build();
    let found = [0, 1, 2].map(|mode| accepts(&lexicon, &lexicon.full, ModeId(mode), "aa"));
    assert_eq!(found, [vec![0], vec![1], vec![]]);
}

#[test]
fn fragments_are_groups_that_take_the_flags_around_them() {
    let tokens =
        patterns(&[r"0x{Hex}{2}", r"(?i)#{Hex}", r"\p{Greek}\x{41}\{Hex}[{Other}]", "(?x) ! # [ {No}\n {Hex}"]);
    let lexicon = tokens.fragment("Hex", "{Digit}|[a-f]").fragment("Digit", "[0-9]").build();
    for (text, expected) in [("0x1f", &[0][..]), ("0x1F", &[]), ("#F", &[1]), ("αA{Hex}}", &[2]), ("!a", &[3])] {
        assert_eq!(read(&lexicon, text), expected, "{text}");
    }
}

#[test]
fn a_fragment_may_have_any_name_and_a_class_may_have_blanks() {
    let tokens = patterns(&["{संख्या}+", r"(?x) \p {Lu} \x {61} [ ^ ] a ] {a·b}"]);
    let lexicon = tokens.fragment("संख्या", "[०-९]").fragment("a·b", "!").build();
    assert_eq!([read(&lexicon, "४२"), read(&lexicon, "Éa?!")], [[0], [1]]);
}

#[test]
fn misused_fragments_are_reported() {
    assert!(patterns(&["{hex}"]).fragment("Hex", "a").refusal("E0303").help.unwrap().contains("{Hex}"));
    let cycle = patterns(&["{A}"]).fragment("A", "a{B}").fragment("B", "b{A}").refusal("E0304");
    assert_eq!(cycle.notes[1], "A → B → A");
    patterns(&["[{A}_]"]).fragment("A", "a").refusal("W0301");
    patterns(&["a"]).fragment("Unused", "(").refusal("E0301");
}

#[test]
fn an_error_points_into_the_pattern() {
    let written = r##"r#"é{A}[z-a]"#"##;
    let tokens = patterns(&["é{A}[z-a]"]).with(0, |_, lexeme| lexeme.place.end = written.len() as u32);
    let error = tokens.fragment("A", "a").refusal("E0301");
    assert_eq!(&written[error.place.range()], "z-a");
    assert_eq!(error.notes, ["in the pattern\n  é{A}[z-a]\n       ^^^"]);
}

#[test]
fn what_longest_match_cannot_use_is_refused_with_advice() {
    for text in [
        "a^b",
        "a$b",
        r"\ba",
        r"\b{start}a",
        r"a\B",
        "(^a)+",
        "(a$){2}",
        "a(?=bc)",
        "a(?!$)",
        "a(?=b*)",
        "(?!b)a",
        r"a.*?\b",
        "(?U)a+$",
    ] {
        assert!(patterns(&[text]).refusal("E0302").help.is_some(), "{text}");
    }
    for text in ["(?<=b)a", r"(a)\1", "{"] {
        assert!(patterns(&[text]).refusal("E0301").help.is_some(), "{text}");
    }
    patterns(&[r"(?-u)\xFF"]).refusal("E0301");
    patterns(&["[0-9]*"]).refusal("E0305");
    Tokens::new([literal("")]).refusal("E0305");
}

#[test]
fn a_token_that_never_wins_names_its_rival() {
    let error = patterns(&["[a-z]+", "if|else"]).refusal("E0306");
    assert_eq!(error.message, "`T1` can never be read: `T0` takes all that it matches");
    assert_eq!(error.notes[0], "for example, \"if\" is read as `T0`");
    assert_eq!(patterns(&["a", "b", "[ab]"]).refusal("E0306").related.len(), 2);
    assert_eq!(patterns(&["a[b&&c]"]).refusal("E0306").message, "`T0` matches no text at all");
    assert_eq!(read(&patterns(&["[a-z]+", "if|else"]).with(0, |token, _| token.soft = true).build(), "if"), [0, 1]);
}

#[test]
fn explosions_are_refused_by_name() {
    let nested = format!("{}a{}", "(".repeat(100_000), ")".repeat(100_000));
    patterns(&[&nested]).refusal("E0307");
    for text in ["[ab]*a[ab]{40}", "a{1000}{1000}", "a(){4000000000}{4000000000}{4000000000}", "a(b?){20000}"] {
        assert_eq!(patterns(&["[a-z]+", text, "[0-9]{99}"]).refusal("E0307").message, "`T1` makes the lexer too large");
    }
    let chain = |length: usize, body: fn(usize) -> String| {
        let first = patterns(&[&format!("{{F{length}}}")]).fragment("F0", "a");
        (0..length).rev().fold(first, |tokens, index| tokens.fragment(&format!("F{}", index + 1), &body(index)))
    };
    chain(70, |index| format!("{{F{index}}}{{F{index}}}")).refusal("E0307");
    chain(5000, |index| format!("{{F{index}}}")).refusal("E0307");
}

#[test]
fn literals_fold_ascii_within_ascii() {
    let fold = |tokens: Tokens| tokens.with(0, |_, lexeme| lexeme.ignore_case = true).build();
    let lexicon = fold(Tokens::new([literal("ké")]));
    assert_eq!([read(&lexicon, "KÉ"), read(&lexicon, "\u{212A}é")], [vec![0], vec![]]);
    assert_eq!(read(&fold(patterns(&["k"])), "\u{212A}"), [0]);
}

#[test]
fn keywords_leave_the_direct_dfa() {
    let lexicon = Tokens::new(words(50).into_iter().chain([pattern(r"\p{XID_Start}\p{XID_Continue}*")])).build();
    assert_eq!((lexicon.keywords.len(), lexicon.direct.states.len()), (50, 2));
    // `FROM` is no identifier here, so the keyword cannot be found through one.
    let tokens = Tokens::new([literal("from"), pattern("[a-z]+")]).with(0, |_, lexeme| lexeme.ignore_case = true);
    assert!(tokens.build().keywords.is_empty());
}

#[test]
fn thousands_of_literals_fit() {
    let lexicon = Tokens::new(words(3000).into_iter().chain([pattern("[a-z][a-z0-9]*")])).build();
    assert_eq!((lexicon.keywords.len(), lexicon.direct.states.len()), (3000, 2));
}

#[test]
fn closers_repeat_the_group() {
    for (opener, closer, text, expected, sample) in [
        (r"\[(=*)\[", "]$1]", "[==[", "]==]", "[[]]"),
        (r#"b?r(#*)""#, "\"$1", "br##\"", "\"##", "r\"\""),
        (r"<<-?([A-Z]+)\r?\n", "\n$1", "<<-END\r\n", "\nEND", "<<A\n\nA"),
        (r"\$([a-z]*)\$", "$$$1$$", "$x$", "$x$", "$$$$"),
        ("«(.)", "$1»", "««", "«»", "«aa»"),
        ("(`+)", "$1", "``", "``", "` `"),
        ("<!--", "$->", "<!--", "$->", "<!--$->"),
    ] {
        let lexicon = until(opener, closer).build();
        assert_eq!(lexicon.closers[LexemeId(0)].as_ref().unwrap().text(text), expected);
        assert_eq!(lexicon.samples.last().unwrap(), sample);
    }
    for (opener, closer) in
        [("a", "$1"), ("(a)|b", "$1"), ("a+([ab])", "$1"), ("(a)(b)", "$2"), ("a", ""), ("a(b*)", "$1")]
    {
        until(opener, closer).refusal("E0308");
    }
}

#[test]
fn samples_are_short_and_read_back() {
    let tokens = patterns(&["[a-z]+", "[0-9]+", r#""[^"]*""#, r"\s+", r"/\*", r"/\*\*", r"\p{Greek}", "'[^']'"]);
    let tokens = tokens.with(4, |_, lexeme| lexeme.extent = Extent::Nested { closer: "*/".into() });
    assert_eq!(*tokens.build().samples, ["", "a", "1", "\"\"", " ", "/* */", "/**", "Ͱ", "'a'"]);
    assert_eq!(*Tokens::new([pattern("[a-z]+"), literal("a")]).build().samples, ["", "b", "a"]);
}
