//! The Lua manual's rules, whose variables, calls and prefix expressions are mutually left-recursive.

use ll1_generator::Parser;
use ll1_generator::driver::{Options, compile_text};

use super::brackets;

const LUA: &str = include_str!("lua.ll1");

#[test]
fn one_greedy_mark_is_needed_and_enough() {
    assert_eq!(LUA.matches("#[greedy]").count(), 1);
    assert_eq!(compile_text("lua.ll1", LUA, &Options::default()).diagnostics, []);
    assert!(Parser::new(&LUA.replace("#[greedy]", "")).is_err());
}

#[test]
fn trees_follow_the_manual() {
    let lua = Parser::new(LUA).unwrap();
    assert_eq!(
        brackets(&lua, "a.b, c = 1"),
        "block[stat[varlist[var[prefixexp[var[a]] . b] , var[c]] = explist[exp[1]]]]"
    );
    assert_eq!(
        brackets(&lua, "a:b'c'()"),
        "block[stat[functioncall[prefixexp[functioncall[prefixexp[var[a]] : b args['c']]] args[( )]]]]"
    );
    assert_eq!(
        brackets(&lua, "return {a = 1; b + 2,}"),
        "block[retstat[return explist[exp[tableconstructor[{ fieldlist[field[a = exp[1]] fieldsep[;] \
         field[exp[exp[prefixexp[var[b]]] + exp[2]]] fieldsep[,]] }]]]]]"
    );
}

#[test]
fn a_bracket_on_the_next_line_goes_on_with_the_call() {
    let lua = Parser::new(LUA).unwrap();
    let statements = |input| {
        let tree = lua.parse(input);
        assert_eq!(tree.errors(), [], "{input}");
        tree.root().child_nodes().count()
    };
    assert_eq!(statements("a = b + c\n(print)('done')"), 1);
    assert_eq!(statements("a = b + c;\n(print)('done')"), 3);
    assert_eq!(statements("f() g() for i = 1, 2 do end for k, v in t do end local function f(a, ...) end"), 5);
}

#[test]
fn only_calls_are_statements_and_only_variables_are_assigned() {
    let lua = Parser::new(LUA).unwrap();
    for (input, column) in [("a.b", 4), ("f() = 1", 5), ("(a) = 1", 5), ("a, f() = 1", 8), ("t = {a.b = 1}", 10)] {
        assert_eq!(lua.parse(input).errors().first().map(|error| error.column()), Some(column), "{input}");
    }
}
