//! Grammars that are huge, or would grow without end, get a parser or a short error, on an ordinary stack.

use ll1_generator::Parser;
use ll1_generator::driver::{Options, compile_text};
use ll1_model::base::Severity;
use ll1_model::base::render::{self, Style};
use ll1_model::grammar::Backend;

/// `Ok` with the number of errors in `input`, once both back ends have made a module; or the grammar's first error.
fn outcome(grammar: &str, input: &str) -> Result<usize, &'static str> {
    let work = || {
        let mut compilation = compile_text("g.ll1", grammar, &Options::default());
        if let Some(error) = compilation.diagnostics.iter().find(|it| it.severity() == Severity::Error) {
            let drawn = render::one(&compilation.sources, error, Style::Plain);
            assert!(drawn.len() < 2_000, "{drawn}");
            return Err(error.code.0);
        }
        for backend in [Backend::Descent, Backend::Table] {
            compilation.grammar.as_mut().unwrap().header.backend = backend;
            assert!(!compilation.module(None).unwrap().to_string().is_empty());
        }
        Ok(Parser::from_compilation(&compilation).unwrap().parse(input).errors().len())
    };
    std::thread::scope(|scope| {
        std::thread::Builder::new().stack_size(2 << 20).spawn_scoped(scope, work).unwrap().join().unwrap()
    })
}

/// `count` copies of `pattern`, with the copy's number for `@` and the next number for `$`.
fn numbered(count: usize, pattern: &str) -> String {
    (0..count).map(|at| pattern.replace('@', &at.to_string()).replace('$', &(at + 1).to_string())).collect()
}

#[test]
fn large_tokens() {
    assert_eq!(outcome(r#"token T = r"[ab]*a[ab]{40}"; s = T;"#, ""), Err("E0307"));
    assert_eq!(outcome(&format!(r#"s = "{}";"#, "a".repeat(100_000)), ""), Err("E0307"));
    assert_eq!(outcome(r#"token T = r"a{1,500}"; s = T;"#, &"a".repeat(500)), Ok(0));
    assert_eq!(outcome(&format!(r#"s = "{}";"#, "a".repeat(500)), &"a".repeat(500)), Ok(0));
}

#[test]
fn a_token_whose_states_all_follow_the_first() {
    let options = String::from_iter(('Ā'..).take(200).map(|c| format!("{c}?")));
    assert_eq!(outcome(&format!(r#"token T = r"x{options}"; s = T;"#), "xĀĂ"), Ok(0));
}

#[test]
fn deep_nesting() {
    assert_eq!(outcome(&format!(r#"s = {}"a"{};"#, "(".repeat(100_000), ")".repeat(100_000)), ""), Err("E0013"));
    assert_eq!(outcome(&format!(r#"s = {}{};"#, r#"("a" "#.repeat(30), r#" "b")*"#.repeat(30)), "aabb"), Ok(0));
    assert_eq!(outcome(r#"s = l<"a">; l<T> = T | "x" l<(T T)>;"#, ""), Err("E0107"));
}

#[test]
fn a_long_sequence() {
    assert_eq!(outcome(&format!("s = {};", r#""a" "b" "#.repeat(2_500)), "aba"), Ok(1));
}

#[test]
fn many_options_in_a_row() {
    assert_eq!(outcome(&format!("s = {};", numbered(1_000, r#""k@;"? "#)), "k7;k16;k999;"), Ok(0));
}

#[test]
fn many_guards() {
    assert_eq!(outcome(&format!("s = {};", numbered(1_000, r#"| &("a" "k@;") "a" "k@;" "#)), "ak999;"), Ok(0));
}

#[test]
fn many_levels() {
    assert_eq!(outcome(&format!(r#"e = "n" {};"#, numbered(500, r#"> #[left] e "o@;" e "#)), "no499;no0;n"), Ok(0));
}

#[test]
fn a_long_chain_of_rules() {
    assert_eq!(outcome(&format!(r#"{} r3000 = "a";"#, numbered(3_000, "r@ = r$;")), ""), Ok(1));
}

#[test]
fn a_long_cycle_of_left_recursion() {
    assert_eq!(outcome(&format!(r#"{} r1000 = r0 "b" | "c";"#, numbered(1_000, r#"r@ = r$ "a";"#)), ""), Err("E0206"));
}

#[test]
fn a_shortest_input_that_keeps_doubling() {
    let doubling = |times, last| format!("{} r{times} = {last};", numbered(times, "r@ = r$ r$;"));
    assert_eq!(outcome(&doubling(12, r#""a""#), ""), Ok(1));
    assert_eq!(outcome(&doubling(60, r#""a""#), ""), Err("E0208"));
    assert_eq!(outcome(&doubling(60, "()"), ""), Err("E0208"));
}
