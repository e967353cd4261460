//! Guards on the trivia before a token, with lookahead and without.

subject!(calls {
    grammar g;
    skip r"\s+";
    skip r"/\*[^*]*\*/";
    token Name = r"[a-z]+";
    s = (e | "(" e ")" | "$" @touching Name | "[" Name* % (@same_line ",") "]" | "!" @same_line Name | "!" @new_line Name)*;
    e = Name > e @touching "(" e ")";
});

#[test]
fn a_guard_decides_an_operator_or_must_hold_between_items() {
    let it = calls::subject();
    it.parses("f(x)", "s(e(e(Name) '(' e(Name) ')'))");
    for apart in ["f (x)", "f/**/(x)", "\u{feff}f\r\n(x)"] {
        it.parses(apart, "s(e(Name) '(' e(Name) ')')");
    }
    it.parses("$a [a /**/, b] ! a !\na", "s('$' Name '[' Name ',' Name ']' '!' Name '!' Name)");
    for (input, message) in [
        ("$ a", "`a` cannot stand here; it would fit if it touched the token before it"),
        ("[a/*\n*/, b]", "expected `]`, found `,`; it would fit on the same line as the token before it"),
        ("$", "expected Name, found the end of input"),
    ] {
        let errors = it.read(input).errors;
        assert_eq!(Vec::from_iter(errors.iter().map(|error| error.message())), [message]);
        assert!(errors[0].repair().is_none_or(|repair| repair.message().starts_with("insert")), "on {input:?}");
    }
    assert_eq!(
        [it.complete("$"), it.complete("$ "), it.complete("[a "), it.complete("[a\n")],
        ["Name", "", "',' ']'", "']'"]
    );
}

subject!(lines {
    grammar g;
    skip r"\s+";
    token Name = r"[a-z]";
    #[soft] token Regex = r"/[a-z ]+/";
    s = statement*;
    statement = e end;
    #[hidden] end = ";" | @new_line;
    e = Name | Regex > e @same_line "+" > #[left] e "/" e;
});

subject!(ordered_lines {
    #[ordered] grammar g;
    skip r"\s+";
    token Name = r"[a-z]";
    #[soft] token Regex = r"/[a-z ]+/";
    s = statement*;
    statement = e end "!" | e end;
    #[hidden] end = ";" | @new_line !(Regex);
    e = Name | Regex > e @same_line "+" > #[left] e "/" e;
});

/// How many statements those grammars find in an input, or none if it is wrong.
fn statements(mut rest: &str, regex_may_begin_line: bool) -> Option<usize> {
    let regex = |text: &str| {
        let body = text.strip_prefix('/')?.split_once('/')?.0;
        (!body.is_empty() && body.chars().all(|c| matches!(c, 'a' | ' '))).then_some(body.len() + 2)
    };
    let mut count = 0;
    while !rest.trim_start().is_empty() {
        loop {
            rest = rest.trim_start();
            rest = rest.strip_prefix('a').or_else(|| Some(&rest[regex(rest)?..]))?.trim_start_matches([' ', '+']);
            let (next, is_new_line) = (rest.trim_start(), rest.starts_with('\n') || rest.is_empty());
            match next.chars().next() {
                Some('/') if !(is_new_line && regex_may_begin_line && regex(next).is_some()) => rest = &next[1..],
                Some(';') => break rest = &next[1..],
                _ => break is_new_line.then_some(())?,
            }
        }
        count += 1;
    }
    Some(count)
}

#[test]
fn a_soft_token_is_not_read_where_a_guard_shuts_it_out() {
    const PIECES: [&str; 6] = ["a", "/", "/a/", " +", "\n", ";"];
    for (it, regex_may_begin_line) in [(lines::subject(), true), (ordered_lines::subject(), false)] {
        for length in 1..=4 {
            for number in 0..6_usize.pow(length) {
                let input = String::from_iter((0..length).map(|at| PIECES[number / 6_usize.pow(at) % 6]));
                let drawn = it.read(&input);
                let found = drawn.errors.is_empty().then(|| drawn.outline.matches("statement(").count());
                assert_eq!(found, statements(&input, regex_may_begin_line), "on {input:?}");
            }
        }
        it.parses("a / b / c", "s(statement(e(e(e(Name) '/' e(Name)) '/' e(Name))))");
        let errors = it.read("a b").errors;
        assert!(matches!(&errors[..], [only] if only.message().ends_with("found `b`; it would fit on a new line")));
    }
}

subject!(commands {
    grammar g;
    skip " ";
    token Name = r"[a-z]+";
    layout Newline Indent Dedent;
    s = command*;
    command = Name (@touching "." Name)* ("." Name)? Newline (Indent command+ Dedent)?;
});

#[test]
fn guards_work_beside_layout() {
    let it = commands::subject();
    it.parses("a.b\n  c .d", "s(command(Name '.' Name Newline Indent command(Name '.' Name Newline) Dedent))");
    assert_eq!(it.read("a .b .c\nd.e.f\n").errors.len(), 1);
}
