//! The Lua parser, judged by the reference manual and by `luac`.

use example_lua::lua::{self, Node};
use example_support::{Rng, assert_depth_is_limited, assert_none, assert_verdicts, edit, printed, read, run};
use std::collections::BTreeSet;
use std::process::Command;

#[test]
fn accepts_and_refuses_what_the_manual_does() {
    let valid = [
        "",
        "#!/bin/lua\nreturn;",
        "a, b.c, d[1], f().x, (g).y = ...",
        "f{1, x = 2; [3] = 4,}'s'[[t]]:m()",
        "local a <const>, b <close> = 1",
        "x = 3. + .5 + 1e-3 + 0xA.8p+1 + 0xe+1 .. 2",
        "x = '\\255\\25a\\1\\2\\x7f\\u{7FFFFFFF}\\z \n a\\\r\nb'",
        "x = [==[ ]] ]=] ]==] --[ no long comment\n--[[\n]] y = 1 --[=",
        "for i = 1, 2, 3 do break end ::l:: goto l",
    ];
    let invalid = [
        "x",
        "f() = 1",
        "(a) = 1",
        "a.b:c = 1",
        "x = 3y = 1",
        "x = 1..2",
        "x = 0x",
        "x = 1e+",
        "x = '\\256'",
        "x = '\\q'",
        "x = '\\u{80000000}'",
        "x = 'a\nb'",
        "x = [=[ ]]",
        "--[[ open",
        "return 1 x = 2",
        "x = {,}",
        "x = {a.b = 1}",
        "function f(..., a) end",
        "x = 'a'.len",
        "x = 1\n#!lua",
    ];
    assert_verdicts(lua::parse_chunk, &valid, &invalid);
}

/// The text of each node of these kinds, outer before inner.
fn texts(source: &str, kinds: &[Node]) -> Vec<String> {
    let tree = lua::tree_chunk(source);
    assert_eq!(tree.errors(), []);
    tree.root().descendants().filter(|node| kinds.contains(&node.kind())).map(|node| node.text().into()).collect()
}

#[test]
fn operators_group_by_precedence() {
    let groups = |text| texts(&format!("return {text}"), &[Node::Binary, Node::Unary])[1..].to_vec();
    assert_eq!(groups("a - b - c * d"), ["a - b", "c * d"]);
    assert_eq!(groups("a .. b .. c"), ["b .. c"]);
    assert_eq!(groups("-a ^ -b"), ["a ^ -b", "-b"]);
    assert_eq!(groups("not a == b or c & d ~ e"), ["not a == b", "not a", "c & d ~ e", "c & d"]);
}

#[test]
fn a_bracket_on_a_new_line_goes_on_with_the_call() {
    assert_eq!(texts("a = b\n(c)(d)", &[Node::Call]), ["b\n(c)(d)", "b\n(c)"]);
    assert_eq!(texts("f()\n(g)()", &[Node::CallStatement]).len(), 1);
}

#[test]
fn limits_depth() {
    for (open, close) in [("(", ")"), ("{", "}"), ("f(", ")"), ("a[", "]"), ("function() return ", " end")] {
        assert_depth_is_limited(lua::parse_chunk, 200, ["x = ", open, "1", close, ""]);
    }
}

#[test]
fn the_program_lists_the_functions_of_the_sample() {
    assert_eq!(printed(env!("CARGO_BIN_EXE_example-lua"), "sample.lua"), "Queue.new\nQueue:pop\ncount\n");
}

/// The Lua files of two Debian packages, each once.
fn debian_files() -> Vec<(String, String)> {
    let listing = run(Command::new("dpkg").args(["-L", "lua-penlight", "luarocks"]), "");
    assert!(listing.status.success(), "lua-penlight and luarocks should be installed");
    let listing = String::from_utf8(listing.stdout).unwrap();
    let paths = listing.lines().filter(|path| path.ends_with(".lua")).map(|path| std::fs::canonicalize(path).unwrap());
    let files = Vec::from_iter(BTreeSet::from_iter(paths).iter().map(|path| (path.display().to_string(), read(path))));
    assert!(files.len() > 100, "only {} files", files.len());
    files
}

#[test]
#[ignore = "needs Debian's lua-penlight and luarocks"]
fn accepts_the_corpus() {
    let files = debian_files();
    println!("{} files", files.len());
    assert_none(files.iter().filter_map(|(path, text)| Some(format!("{path}:{}", lua::parse_chunk(text).err()?))));
}

#[test]
#[ignore = "needs Debian's lua-penlight, luarocks and lua5.4"]
fn agrees_with_luac_on_edits_of_the_corpus() {
    const PIECES: &[&str] = &[
        "(",
        ")",
        "{",
        "}",
        "[",
        "]",
        "[[",
        "]]",
        "[=[",
        "--",
        "--[[",
        "\"",
        "'",
        "\\",
        "\n",
        " ",
        ",",
        ";",
        ":",
        "::",
        ".",
        "..",
        "...",
        "=",
        "==",
        "~",
        "<",
        ">",
        "-",
        "#",
        "^",
        "0",
        "0x",
        "1e",
        "x",
        " end ",
        " do ",
        " not ",
        " local ",
        " function ",
        " return ",
        " goto ",
        " <const> ",
        "é",
    ];
    // What luac says of programs whose syntax is right, as far as it has read.
    const MEANING: &[&str] = &[
        "no visible label",
        "break outside a loop",
        "outside a vararg function",
        "const variable",
        "unknown attribute",
    ];
    let (mut rng, mut faults) = (Rng::with_seed(1), Vec::new());
    let (mut accepted, mut refused, mut unjudged) = (0, 0, 0);
    for (path, original) in debian_files().iter().cycle().take(4000) {
        let (text, at) = edit(original, PIECES, &mut rng);
        let luac = run(Command::new("luac5.4").args(["-p", "-"]), &text);
        let complaint = String::from_utf8_lossy(&luac.stderr);
        // The standalone interpreter passes over any first line that begins with `#`, and not only `#!`.
        if MEANING.iter().any(|words| complaint.contains(words)) || text.starts_with('#') && !text.starts_with("#!") {
            unjudged += 1;
            continue;
        }
        match (lua::parse_chunk(&text), luac.status.success()) {
            (Ok(()), true) => accepted += 1,
            (Err(_), false) => refused += 1,
            (ours, _) => faults.push(format!("{path}, edited at byte {at}: {ours:?}, but luac says {complaint:?}")),
        }
    }
    println!("both accept {accepted}, both refuse {refused}, not judged {unjudged}");
    assert_none(faults);
    assert!(accepted > 1000 && refused > 1000 && unjudged < 100);
}

#[test]
fn recovers_like_the_interpreter_far_into_a_file() {
    let block = format!("do\n--{}\nend\n", include_str!("../../sample.lua"));
    let text = format!("{}do\n{}end\n{block}", block.repeat(3), block.repeat(8));
    example_support::assert_recovers_like_interpreter(include_str!("../../lua.ll1"), "chunk", lua::tree_chunk, &text);
}

#[test]
fn passes_its_cases() {
    ll1_test::assert_parser(lua::tree_chunk, "tests/lua.cases");
}
