//! The server for `.ll1` files.

use super::client::{Client, position};
use crate::support::Scratch;
use serde_json::{Value, json};

const G: &str = "a grammar.ll1";
const SUMS: &str = r#"skip r"\s+";
pattern Digit = r"[0-9]";
token Number = r"{Digit}+";
token Plus = "+";

/// Terms, added up.
pub sum = first:term ("+" term)*;
term = /* 😀 */ Number | "😀" list<sum>;
list<T> = "(" T* % "," ")";
"#;

fn opened(text: &str) -> Client {
    let mut client = Client::start(Scratch::new(), &[]);
    client.open(G, text);
    client
}

fn rename(client: &mut Client, name: &str, marked: &str, new: &str) -> Value {
    client.ask("rename", name, json!({ "position": client.cursor(name, marked), "newName": new }))
}

#[test]
fn diagnostics_follow_incremental_edits_in_utf16() {
    for line_end in ["\n", "\r\n"] {
        let mut client = opened(&SUMS.replace('\n', line_end));
        assert_eq!(client.diagnostics(G), [] as [Value; 0]);
        client.replace(G, &[("/* 😀 */", "/* 😀é😀 */"), ("*/ Number", "*/ Numbr")]);
        let errors: Vec<_> = client.diagnostics(G).into_iter().filter(|found| found["severity"] == 1).collect();
        let range = json!({ "start": { "line": 7, "character": 19 }, "end": { "line": 7, "character": 24 } });
        assert_eq!((errors.len(), &errors[0]["range"]), (1, &range));
        assert!(errors[0]["message"].as_str().unwrap().contains("`Number`"), "{errors:?}");
        client.replace(G, &[("Numbr", "Number")]);
        assert_eq!(client.diagnostics(G), [] as [Value; 0]);
    }
}

#[test]
fn a_conflict_comes_with_its_example() {
    let found = opened(r#"skip " "; s = "when" s ("other" s)? | "go";"#).diagnostics(G);
    let message = found[0]["message"].as_str().unwrap();
    assert!(message.contains("for example: when when go") && message.contains("#[greedy]"), "{message}");
}

#[test]
fn definitions_and_references() {
    let mut client = opened(SUMS);
    let uses = [("\" te‸rm)", "\n‸term ="), ("{Digit‸}", "‸Digit"), ("(\"‸+\"", "‸Plus"), ("‸T*", "<‸T>")];
    for (mention, definition) in uses {
        let found = client.ask_at("definition", G, mention);
        assert_eq!((&found["uri"], &found["range"]["start"]), (&json!(client.uri(G)), &client.cursor(G, definition)));
    }
    for (declaration, count) in [(true, 3), (false, 2)] {
        let params =
            json!({ "position": client.cursor(G, "‸term ="), "context": { "includeDeclaration": declaration } });
        let found = client.ask("references", G, params);
        let texts: Vec<_> = found.as_array().unwrap().iter().map(|found| client.covered(G, &found["range"])).collect();
        assert_eq!(texts, vec!["term"; count]);
    }
    assert_eq!(client.ask_at("documentHighlight", G, "‸sum =").as_array().unwrap().len(), 2);
    assert_eq!(client.ask_at("definition", G, "add‸ed"), Value::Null);
}

#[test]
fn renaming_changes_every_mention_and_nothing_else() {
    let mut client = opened(SUMS);
    let cases = [("‸term =", "term", "if", "r#if"), ("‸Digit", "Digit", "D", "D"), ("‸Plus", "Plus", "Add", "Add")];
    for (marked, old, new, spelled) in cases {
        assert_eq!(client.ask_at("prepareRename", G, marked)["placeholder"], old);
        let edit = rename(&mut client, G, marked, new);
        assert_eq!(client.edited(G, &edit["changes"][client.uri(G)]), SUMS.replace(old, spelled));
    }
    for (marked, new) in [("‸term =", "Number"), ("‸term =", "T"), ("‸term =", "a b"), ("‸\",\"", "x"), ("‸first", "x")]
    {
        assert_eq!(rename(&mut client, G, marked, new)["code"], -32803, "{marked} to {new}");
    }
    client.replace(G, &[("first:", "first::")]);
    assert_eq!(rename(&mut client, G, "‸term =", "x")["code"], -32803);
}

#[test]
fn renaming_a_parameter_reaches_its_type() {
    let text = "pub s -> Vec<u8> = many<n>; n -> u8 = \"n\" { 1 }; many<T> -> Vec<T> = T*;";
    let mut client = opened(text);
    let edit = rename(&mut client, G, "‸T*", "Item");
    assert_eq!(client.edited(G, &edit["changes"][client.uri(G)]), text.replace('T', "Item"));
}

#[test]
fn hover_shows_docs_and_sets_even_while_half_typed() {
    let mut client = opened(SUMS);
    let sum = "```ll1\npub sum = first:term (\"+\" term)*;\n```\n\nTerms, added up.\n\n\
               **FIRST**: `Number \"😀\"`\n\n**FOLLOW**: `$ \",\" \")\"`";
    assert_eq!(client.ask_at("hover", G, "<s‸um>")["contents"]["value"], sum);
    let list = client.ask_at("hover", G, "‸list<T>")["contents"]["value"].take();
    assert!(list.as_str().unwrap().contains("**FIRST** of `list<sum>`: `\"(\"`"), "{list}");
    client.replace(G, &[("term =", "extra = (term |\nterm =")]);
    let stale = client.ask_at("hover", G, "<s‸um>")["contents"]["value"].take();
    assert_eq!(stale, format!("{sum}\n\n*The sets are those of the last version without errors.*"));
}

#[test]
fn completion_fits_the_place() {
    let items = r#""(" ")" "+" "," "😀" Number Plus T list more sum term"#;
    let cases = [
        ("more<T> = (te‸", items),
        ("more<T> = x:term { 1 } | ‸", items),
        ("more = \"‸", r#""(" ")" "+" "," "😀""#),
        ("to‸", "extern grammar include layout mode pattern pub skip token use"),
        ("layout Newline ‸", "after outside"),
        ("layout Newline after \"+\" ‸", "outside"),
        ("token X = r\"a{Di‸", "Digit"),
        ("mode Text {} #[push(‸", "Text main"),
        ("#[backend(‸", "descent table"),
        ("more = term { te‸", ""),
        ("// te‸", ""),
        ("token X = ‸", ""),
    ];
    for (marked, expected) in cases {
        let mut client = opened(&format!("{SUMS}\n\n{}", marked.replace('‸', "")));
        assert_eq!(client.completions(G, &format!("\n\n\n{marked}")).join(" "), expected, "{marked}");
    }
    assert!(opened("#[so").completions(G, "#[so‸").contains(&"soft".into()));
}

#[test]
fn the_outline_survives_errors() {
    let mut client = opened("grammar g; mode M { token A = \"a\"; } broken = (a | ; last -> u8 = A { 1 };");
    let symbols = client.ask("documentSymbol", G, json!({}));
    let names: Vec<_> = symbols.as_array().unwrap().iter().map(|s| client.covered(G, &s["selectionRange"])).collect();
    assert_eq!(names, ["g", "M", "broken", "last"]);
    assert_eq!(client.covered(G, &symbols[1]["children"][0]["range"]), "token A = \"a\";");
    assert_eq!(symbols[3]["detail"], "u8");
}

#[test]
fn highlighting_tells_names_apart() {
    let text =
        "/* 😀\n */ pattern D = r\"0\"; #[soft] token N = r\"{D}+\";\npub token -> u8 = n:N token { let _ = n; 1 };";
    let expected = r#"/* 😀:comment| */:comment|pattern:keyword|D:macro|r"0":regexp|soft:macro|token:keyword|N:type|r"{:regexp|D:macro|}+":regexp|pub:keyword|token:function|n:variable|N:type|token:function|let:keyword|1:number"#;
    let mut colours = opened(text).colours(G);
    colours.retain(|token| !token.ends_with(":operator"));
    assert_eq!(colours.join("|"), expected);
}

#[test]
fn formatting_edits_only_what_changes() {
    let mut client = opened(&SUMS.replace("Number | ", "Number|"));
    let edits = client.ask("formatting", G, json!({}));
    let formatted = crate::support::ll1_with(&["fmt", "-"], SUMS).stdout;
    assert_eq!((client.edited(G, &edits), &edits[0]["range"]["start"]["line"]), (formatted, &json!(7)));
    client.replace(G, &[("term =", "term = (")]);
    assert_eq!(client.ask("formatting", G, json!({})), Value::Null);
}

#[test]
fn includes_are_followed_both_ways() {
    let scratch = Scratch::new();
    std::fs::create_dir(scratch.path("parts")).unwrap();
    scratch.file("one.ll1", "include \"parts/words.ll1\"; pub one = word; mark = \"!\";");
    scratch.file("two.ll1", "include \"parts/words.ll1\"; pub two = word+; mark = \"?\";");
    scratch.file("parts/words.ll1", "word = \"w\" mark;");
    let mut client = Client::start(scratch, &[]);
    let words = "parts/words.ll1";
    client.open(words, &client.text(words));
    assert_eq!(client.diagnostics(words), [] as [Value; 0]);
    assert_eq!(client.ask_at("definition", words, "‸mark")["uri"], client.uri("one.ll1"));
    let edit = rename(&mut client, words, "‸word", "name");
    for name in ["one.ll1", "two.ll1", words] {
        let expected = client.text(name).replace("word", "name").replace("names.ll1", "words.ll1");
        assert_eq!(client.edited(name, &edit["changes"][client.uri(name)]), expected);
    }

    // What is typed counts, though it is not saved.
    client.open("one.ll1", &client.text("one.ll1"));
    assert_eq!(client.ask_at("definition", "one.ll1", "par‸ts")["uri"], client.uri(words));
    client.replace(words, &[("word", "name")]);
    assert!(client.diagnostics("two.ll1").iter().any(|found| found["severity"] == 1));
    client.close(words);
    assert_eq!(client.diagnostics("two.ll1"), [] as [Value; 0]);
}

#[test]
fn an_included_file_is_noticed_when_it_appears() {
    let mut client = opened("include \"late.ll1\"; pub s = late;");
    assert_eq!(client.diagnostics(G)[0]["severity"], 1);
    std::fs::rename(client.scratch.file("new", "late = \"x\";"), client.scratch.path("late.ll1")).unwrap();
    assert_eq!(client.diagnostics(G), [] as [Value; 0]);
}

#[test]
fn every_request_is_answered_on_damaged_text() {
    let sources = [SUMS, include_str!("../../fmt/declarations.in"), include_str!("../../fmt/rules.in")];
    let (mut random, mut client) = (fastrand::Rng::with_seed(3), Client::start(Scratch::new(), &[]));
    for round in 0..150 {
        let mut chars: Vec<char> = sources[round % sources.len()].chars().collect();
        for _ in 0..3 {
            let at = random.usize(..chars.len() - 8);
            chars.splice(
                at..at + random.usize(..8),
                random.choice("\"{}()[];#<😀\u{feff}\r".chars().collect::<Vec<_>>()),
            );
        }
        let text = String::from_iter(&chars);
        client.open(G, &text);
        let offset = chars[..random.usize(..=chars.len())].iter().map(|c| c.len_utf8()).sum();
        let params = json!({ "position": position(&text, offset), "newName": "x" });
        for method in
            "completion definition references hover rename documentSymbol formatting semanticTokens/full".split(' ')
        {
            let code = client.ask(method, G, params.clone()).get("code").cloned();
            assert!(code.is_none() || method == "rename" && code == Some(json!(-32803)), "{method} in {text}");
        }
    }
}

#[test]
fn a_fix_is_offered_on_its_line() {
    let mut client = opened("s = t;\r\n/* 😀 */ #[hidden] #[hidden]\r\nt = \"t\";");
    let mut offered = |marked| {
        let at = client.cursor(G, marked);
        client.ask("codeAction", G, json!({ "range": { "start": at, "end": at } }))
    };
    assert_eq!(offered("‸s = t"), json!([]));
    let actions = offered("‸/*");
    assert_eq!(actions[0]["title"], "Remove the second `#[hidden]`");
    assert_eq!(
        client.edited(G, &actions[0]["edit"]["changes"][client.uri(G)]),
        "s = t;\r\n/* 😀 */ #[hidden]\r\nt = \"t\";"
    );
}

#[test]
fn hover_leaves_out_a_margin_of_stars() {
    let mut client = opened("/**\n * One\n * two.\n */\ns = \"s\";");
    assert!(client.ask_at("hover", G, "‸s =")["contents"]["value"].as_str().unwrap().contains("```\n\nOne\ntwo.\n\n"));
}

#[test]
fn allow_is_completed_and_obeyed() {
    let mut client = opened("pub s = \"s\"; #[allow(W0102, W0101)] t = \"t\";");
    assert_eq!(client.diagnostics(G), [] as [Value; 0]);
    assert!(client.completions(G, "#[‸allow").contains(&"allow".into()));
    assert!(client.completions(G, ", ‸W0101").contains(&"W0201".into()));
}
