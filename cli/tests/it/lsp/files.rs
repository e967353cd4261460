//! The grammar's server and the disk: includes, links and folders.

use super::client::Client;
use crate::support::{Scratch, ll1};
use serde_json::{Value, json};

const WORDS: &str = "parts/words.ll1";

fn with_folders(folders: &[&str]) -> Scratch {
    let scratch = Scratch::new();
    folders.iter().for_each(|folder| std::fs::create_dir(scratch.path(folder)).unwrap());
    scratch
}

/// The names of the files that renaming `word` would edit.
fn renamed(client: &mut Client) -> Vec<String> {
    let edit = client.ask("rename", WORDS, json!({ "position": client.cursor(WORDS, "‸word"), "newName": "name" }));
    let uris = edit["changes"].as_object().unwrap().keys();
    uris.map(|uri| uri.strip_prefix(&client.uri("")).unwrap().into()).collect()
}

#[test]
fn a_missing_file_is_named_by_the_path_that_was_tried() {
    let scratch = with_folders(&["parts"]);
    let main = scratch.file("main.ll1", "include \"parts/words.ll1\"; pub s = \"s\";");
    scratch.file(WORDS, "include \"absent.ll1\";");
    let said = ll1(&["check", &main]).exits(1).stderr;
    assert!(said.contains(&format!("cannot read `{}`: ", scratch.path("parts/absent.ll1"))), "{said}");
    let mut client = Client::start(scratch, &[]);
    client.open("main.ll1", &client.text("main.ll1"));
    assert!(client.diagnostics(WORDS)[0]["message"].as_str().unwrap().contains("/parts/absent.ll1`: "));
}

#[test]
fn rename_finds_a_grammar_that_has_just_appeared() {
    let mut client = Client::start(with_folders(&["parts", "other"]), &[]);
    client.open(WORDS, "word = \"w\";");
    assert_eq!(renamed(&mut client), [WORDS]);
    client.scratch.file("other/between.inc", "include \"../parts/words.ll1\";");
    client.scratch.file("other/new.ll1", "include \"between.inc\"; pub s = word;");
    assert_eq!(renamed(&mut client), ["other/new.ll1", WORDS]);
    std::fs::remove_file(client.scratch.path("other/new.ll1")).unwrap();
    assert_eq!(renamed(&mut client), [WORDS]);
}

#[test]
fn a_grammar_that_appears_beside_a_part_is_noticed_unasked() {
    let mut client = Client::start(with_folders(&["parts"]), &[]);
    client.open(WORDS, "word = letter;");
    assert_eq!(client.diagnostics(WORDS).len(), 1);
    let whole = client.scratch.file("new", "include \"words.ll1\"; pub s = word; letter = \"w\";");
    std::fs::rename(whole, client.scratch.path("parts/whole.ll1")).unwrap();
    assert_eq!(client.diagnostics(WORDS), [] as [Value; 0]);
}

#[test]
fn workspace_folders_come_and_go() {
    let scratch = with_folders(&["parts", "app"]);
    scratch.file("app/main.ll1", "include \"../parts/words.ll1\"; pub s = word; letter = \"w\";");
    let mut client = Client::spawn(scratch, &[]);
    let [parts, app] = ["parts", "app"].map(|name| json!({ "uri": client.uri(name), "name": name }));
    let answer = client.request("initialize", json!({ "capabilities": {}, "workspaceFolders": [parts] }));
    assert_eq!(answer["result"]["capabilities"]["workspace"]["workspaceFolders"]["changeNotifications"], true);
    client.open(WORDS, "word = letter;");
    assert_eq!(client.diagnostics(WORDS).len(), 1);
    for (event, errors) in
        [(json!({ "added": [app], "removed": [] }), 0), (json!({ "added": [], "removed": [app] }), 1)]
    {
        client.notify("workspace/didChangeWorkspaceFolders", json!({ "event": event }));
        assert_eq!(client.diagnostics(WORDS).len(), errors);
    }
}

#[cfg(unix)]
mod links {
    use super::*;
    use std::os::unix::fs::symlink;

    /// `app/g.ll1` is a link to `real/g.ll1`, and what that includes lies in `home`.
    fn linked(home: &str) -> Scratch {
        let scratch = with_folders(&["app", "real"]);
        scratch.file("real/g.ll1", "include \"part.ll1\"; pub s = word;");
        scratch.file(&format!("{home}/part.ll1"), "word = \"w\";");
        symlink("../real/g.ll1", scratch.path("app/g.ll1")).unwrap();
        scratch.file("top.txt", "include \"app/g.ll1\";");
        scratch
    }

    #[test]
    fn the_server_and_check_agree() {
        for (home, name, errors) in [
            ("app", "app/g.ll1", 0),
            ("app", "real/g.ll1", 1),
            ("real", "app/g.ll1", 1),
            ("real", "real/g.ll1", 0),
            ("app", "top.txt", 0),
        ] {
            let mut client = Client::start(linked(home), &[]);
            ll1(&["check", &client.scratch.path(name), "--notation", "ll1"]).exits(errors);
            client.open(name, &client.text(name));
            assert_eq!(client.diagnostics(name).len(), errors as usize, "{name}, with the part in {home}");
        }
    }

    #[test]
    fn a_language_is_served_through_a_link_and_follows_it() {
        let scratch = linked("app");
        let grammar = scratch.path("app/g.ll1");
        let mut client = Client::start(scratch, &["--grammar", &grammar]);
        client.open("input", "x");
        assert_eq!(client.diagnostics("input").len(), 1);
        symlink(client.scratch.file("other.ll1", "s = \"x\";"), client.scratch.path("link")).unwrap();
        std::fs::rename(client.scratch.path("link"), grammar).unwrap();
        assert_eq!(client.diagnostics("input"), [] as [Value; 0]);
    }

    #[test]
    fn a_link_to_nothing_is_named_when_read_and_kept_when_written() {
        let scratch = Scratch::new();
        let link = scratch.path("link.ll1");
        symlink("target.ll1", &link).unwrap();
        assert!(ll1(&["check", &link]).exits(2).stderr.contains("a symbolic link to `target.ll1`"));
        ll1(&["doc", "docs/grammars/settings.ll1", "-o", &link]).exits(0);
        assert!(std::fs::read_link(link).is_ok() && std::fs::exists(scratch.path("target.ll1")).unwrap());
    }
}
