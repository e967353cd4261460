//! What the user's own code tells the machine: scanners, conditions and external tokens.

use super::Language;
use ll1_runtime::Tree;
use ll1_runtime::support::{Input, Lexed, ScanFunction, Tables, parse};

fn tree<'a>(tables: &Tables<'a>, input: Input<'a, 'a>) -> Tree<'a> {
    let tree = parse(tables, input, 0, &mut |_, _, _| false).into_tree(tables, input.text, 1);
    ll1_judges::check_lossless(&tree).unwrap();
    tree
}

fn leaves<'t>(tree: &'t Tree) -> Vec<&'t str> {
    tree.root().leaves().map(|leaf| leaf.text()).collect()
}

#[test]
fn a_scanner_may_answer_anything() {
    let language = Language::new(r#"#[scan(here)] token Here = "<<"; s = (Here | "é")*;"#);
    let cases: [(ScanFunction, &[&str], &[&str]); 4] = [
        (|_, _| Some(0), &["<<", "é", "é"], &[]),
        (|_, _| Some(1), &["<<é", "é"], &[]),
        (|_, _| Some(usize::MAX), &["<<éé"], &[]),
        (|_, _| None, &["<<éé"], &["1:1: unclosed here"]),
    ];
    for (scanner, tokens, errors) in cases {
        let scanners = [scanner];
        let tree = tree(&language.plan.tables.borrow(&scanners), Input::new("<<éé", None));
        assert_eq!(leaves(&tree).into_iter().filter(|text| !text.is_empty()).collect::<Vec<_>>(), tokens);
        assert_eq!(tree.errors().iter().map(ToString::to_string).collect::<Vec<_>>(), errors);
    }
}

#[test]
fn a_condition_is_asked_once_for_each_token() {
    let language =
        Language::new(r#"skip " "; token Id = r"[a-z]+"; s = item*; item = if { kind() } Id Id ";" | Id ";";"#);
    let mut asked = Vec::new();
    let mut is_type = |_, offset, text: &str| {
        asked.push(offset);
        text == "int"
    };
    let errors = parse(&language.tables(), Input::new("int a; b; c d; int e;", None), 0, &mut is_type).errors;
    assert_eq!(errors.iter().map(|error| error.span().range()).collect::<Vec<_>>(), vec![12..13; 1]);
    assert!(asked.iter().enumerate().all(|(place, offset)| !asked[..place].contains(offset)), "{asked:?}");
}

#[test]
fn external_tokens_spell_the_text_whatever_their_spans() {
    let language = Language::new(r#"extern token Tok { Plus = "+", Number(f64) } s = Number+ % "+";"#);
    let tables = language.tables();
    let kind = |name| (1..tables.invalid()).find(|&kind| tables.string(tables.token(kind).name) == name).unwrap();
    let (number, plus) = (kind("Number"), kind("Plus"));
    let check = |text, tokens: &[(u16, usize, usize)], expected: &[&str], errors: usize| {
        let tokens: Vec<_> = tokens.iter().map(|&(kind, start, end)| Lexed { kind, start, end }).collect();
        let tree = tree(&tables, Input::new(text, Some(&tokens)));
        assert_eq!((&leaves(&tree)[..], tree.errors().len()), (expected, errors));
    };
    check(" 1 +2 ", &[(number, 1, 2), (plus, 3, 4), (number, 4, 5)], &[" ", "1", " ", "+", "2", " "], 0);
    check("1 2", &[(number, 0, 1), (number, 2, 3)], &["1", "", " ", "2"], 1);
    check("é+2", &[(number, 0, 1), (plus, 0, 3), (number, 3, 99)], &["é", "+", "2"], 0);
    check("1?", &[(number, 0, 1), (u16::MAX, 1, 2)], &["1", "?"], 1);
}
