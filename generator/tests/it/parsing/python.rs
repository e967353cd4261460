//! The grammar of CPython's `lib2to3`, which has one true ambiguity: the commas of `testlist_safe`.

use ll1_generator::Parser;
use regex::Regex;

const PATH: &str = "/usr/lib/python3.11/lib2to3/Grammar.txt";

/// The grammar in our language, a rule to a line. Tokens that have no fixed text are spelled by their names.
fn converted() -> String {
    let original = std::fs::read_to_string(PATH).unwrap_or_else(|error| panic!("cannot read {PATH}: {error}"));
    let pieces = Regex::new(r"(?m)#.*|^\w+:|'[^']+'|\w+|\S").unwrap();
    let mut text = "skip r\" +\"".to_owned();
    for piece in pieces.find_iter(&original).map(|found| found.as_str()).filter(|piece| !piece.starts_with('#')) {
        text += &match (piece, piece.strip_suffix(':')) {
            (_, Some(rule)) => format!(";\n{}{rule} =", if rule.ends_with("_input") { "pub " } else { "" }),
            ("[", _) => " (".to_owned(),
            ("]", _) => " )?".to_owned(),
            _ if piece.starts_with(|first: char| first == '\'' || first.is_ascii_uppercase()) => {
                format!(" {:?}", piece.trim_matches('\''))
            }
            _ => format!(" {piece}"),
        };
    }
    text + ";\n"
}

#[test]
#[ignore = "needs Debian's python3-lib2to3"]
fn corpus_lib2to3_conflicts_come_only_from_testlist_safe() {
    let grammar = converted();
    let rule = grammar.lines().find(|line| line.starts_with("testlist_safe =")).unwrap();
    let Err(errors) = Parser::new(&grammar) else { panic!("an ambiguous grammar is accepted") };
    for diagnostic in errors.diagnostics() {
        assert!(diagnostic.to_string().contains("testlist_safe"), "{diagnostic}");
    }

    let python = Parser::new(&grammar.replace(rule, "testlist_safe = old_test;")).unwrap();
    for (line, is_valid) in [
        ("def NAME ( NAME , NAME = NUMBER , / , * NAME , ** NAME , ) : pass", true),
        ("NAME ( NAME , NAME = lambda NAME , : NAME , NAME for NAME in NAME if NAME is not NAME )", true),
        ("NAME = { NAME : NAME [ NUMBER : , : : ] , ** NAME , } ; from . . import * ;", true),
        ("def NAME ( ** NAME , NAME ) : pass", false),
        ("NAME = { NAME : NAME , NAME }", false),
    ] {
        assert_eq!(python.parse(&format!("{line} NEWLINE ENDMARKER")).errors().is_empty(), is_valid, "{line}");
    }
}
