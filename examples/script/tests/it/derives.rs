//! The derives of the syntax tree, on the tallest programs that parse.

ll1::ll1_grammar!("script.ll1");

#[test]
fn the_tallest_programs_fit_a_small_stack() {
    // What comes first, what is repeated, the middle, what closes each round, the end, and the least count that parses.
    let shapes = [
        (["print a", "+a", "", "", ";"], 1_250),
        (["print a", "(a)", "", "", ";"], 800),
        (["print ", "(", "a", ")", ";"], 100),
        (["print ", "f(", "a", "+a+a+a+a+a+a+a+a+a+a)", ";"], 100),
        (["", "while a {", "", "}", ""], 30),
        (["print ", "fn() { return ", "a", "; }", ";"], 100),
        (["if a {}", " else if a {}", "", "", ""], 400),
    ];
    let check = move || {
        for ([before, open, middle, close, after], least) in shapes {
            let text = |count| [before, &open.repeat(count), middle, &close.repeat(count), after].concat();
            let count = Vec::from_iter(0..6_000).partition_point(|&it| script::parse_program(&text(it)).is_ok()) - 1;
            assert!(count >= least, "{open}: {count}");
            let text = text(count);
            let program = script::parse_program(&text).unwrap();
            assert!(program == program.clone() && format!("{program:?}").len() > count);
            assert!(serde_json::to_string(&program).is_ok() && serde_json::to_value(&program).is_ok());
        }
    };
    std::thread::Builder::new().stack_size(2 << 20).spawn(check).unwrap().join().unwrap();
}
