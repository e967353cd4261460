//! The grammars that the page offers to start from.

use serde_json::{Value, json};

const CALCULATOR: &str = r#"// Change anything, here or in the input.
grammar calculator;

skip r"\s+";
skip Comment = r"//[^\r\n]*";

#[label("a name")]
token Name = r"[a-z_][a-z0-9_]*";
#[label("a number")]
token Number = r"[0-9]+(\.[0-9]+)?";

pub program = statement*;

statement
    = "let" name:Name "=" value:expr ";" as Let
    | "print" value:expr ";" as Print;

// Each `>` begins a looser level.
expr
    = Number
    | Name
    | "(" expr ")" as Group
    | Name "(" expr* % "," ")" as Call
    > "-" expr as Negation
    > #[left] expr ("*" | "/") expr as Product
    > #[left] expr ("+" | "-") expr as Sum;
"#;

const DANGLING_ELSE: &str = r#"grammar conditions;

skip r"\s+";
token Name = r"[a-z]+";

pub statement
    = "if" Name "then" statement ("else" statement)?
    | "do" Name;
"#;

const TEXTBOOK: &str = "E  -> T E'\nE' -> + T E' | ε\nT  -> F T'\nT' -> * F T' | ε\nF  -> ( E ) | id\n";

/// One of `examples/`, with its sample.
macro_rules! example {
    ($title:literal, $name:literal, $sample:literal) => {
        starter($title, concat!($name, ".ll1"), example!(@ $name, $name, ".ll1"), example!(@ $name, $sample))
    };
    (@ $name:literal, $($file:literal),+) => {
        include_str!(concat!("../../", env!("LL1_STARTERS"), "/", $name, "/", $($file),+))
    };
}

pub fn all() -> [Value; 13] {
    let mut module = example!("JavaScript", "javascript", "sample.mjs");
    module["rule"] = json!("Module");
    [
        starter("A calculator", "calculator.ll1", CALCULATOR, "let area = pi * pow(r, 2);\nprint (area + 1) / -2;\n"),
        starter("A conflict to mend", "conditions.ll1", DANGLING_ELSE, "if a then if b then do x else do y\n"),
        starter("A textbook's expressions", "expressions.txt", TEXTBOOK, "id + id * id\n"),
        example!("A scripting language", "script", "sample.script"),
        example!("Templates", "template", "sample.txt"),
        example!("JSON", "json", "sample.json"),
        example!("TOML", "toml", "sample.toml"),
        example!("GraphQL", "graphql", "sample.graphql"),
        example!("Lua", "lua", "sample.lua"),
        example!("Python", "python", "sample.py"),
        example!("SQLite", "sql", "sample.sql"),
        example!("Java", "java", "Sample.java"),
        module,
    ]
}

/// The name of its file tells its notation.
pub fn starter(title: &str, file: &str, grammar: &str, input: &str) -> Value {
    json!({ "title": title, "file": file, "grammar": grammar, "input": input })
}
