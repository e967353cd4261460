//! Scripts from Debian's packages, samples of the grammar, and SQLite as the judge.

use example_sql::sql::{self, Token};
use example_support::{Case, Verdict, compare, files_under, output, read, slips, verdicts};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

/// Unpacks four packages into `files`, since installing them would start servers. It fetches lists of its own: those
/// of the machine may be missing or stale, and only root can renew them.
const UNPACK: &str = r#"
    rm -rf download && mkdir -p download/lists/partial && cd download
    apt() { apt-get -qq -o Dir::State::Lists="$PWD/lists" -o Dir::Cache="$PWD" "$@"; }
    apt update
    apt download freeradius-config kamailio-sqlite-modules pdns-backend-sqlite3 roundcube-core
    for package in *.deb; do dpkg-deb -x "$package" files; done
    mv files .. && cd .. && rm -r download
"#;

/// The scripts for SQLite in those packages.
static SCRIPTS: LazyLock<Vec<(String, String)>> = LazyLock::new(|| {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("sql-scripts");
    if !folder.join("files").exists() {
        std::fs::create_dir_all(&folder).unwrap();
        output(Command::new("sh").args(["-ec", UNPACK]).current_dir(&folder), "");
    }
    let mut scripts = files_under(&folder.join("files"), "sql");
    scripts.retain(|(path, _)| path.rsplit("/files/").next().unwrap().contains("sqlite"));
    // A line that begins with a dot is a command of the `sqlite3` program, and no SQL.
    for (_, text) in &mut scripts {
        *text = text.split_inclusive('\n').map(|line| if line.starts_with('.') { "\n" } else { line }).collect();
    }
    scripts
});

pub fn sqlite() -> Command {
    static JUDGE: LazyLock<PathBuf> = LazyLock::new(|| {
        let judge = Path::new(env!("CARGO_TARGET_TMPDIR")).join("sqlite-judge");
        output(Command::new("cc").args(["tests/it/judge.c", "-lsqlite3", "-o"]).arg(&judge), "");
        judge
    });
    Command::new(&*JUDGE)
}

/// The kinds of difference that the README lists.
fn kind(text: &str, verdict: &Verdict) -> Option<&'static str> {
    match verdict {
        Verdict::Accepted(remark) if remark.starts_with("unknown table option") => Some("an unknown table option"),
        Verdict::Refused(message) if message.starts_with("near \"ESCAPE\"") => Some("a loose operator before ESCAPE"),
        Verdict::Refused(_) if mends(text, put_where_before_on) => Some("ON CONFLICT straight after FROM"),
        Verdict::Refused(_) if text.to_uppercase().contains("BETWEEN") && mends(text, tighten_or) => {
            Some("OR after BETWEEN")
        }
        Verdict::Refused(_) if mends(text, quote_keyword) => Some("a name that SQLite takes for a keyword"),
        _ => None,
    }
}

/// Whether SQLite finds no syntax error in `text` once `change` has replaced one of its tokens.
fn mends(text: &str, change: fn(Token, &str) -> Option<String>) -> bool {
    let changed = Vec::from_iter(sql::tokens(text).flatten().filter_map(|(token, span)| {
        let range = span.range();
        Some([&text[..range.start], &change(token, &text[span.range()])?, &text[range.end..]].concat())
    }));
    let verdicts = verdicts(&mut sqlite(), changed.iter().map(String::as_str));
    verdicts.iter().any(|verdict| !matches!(verdict, Verdict::Refused(_)))
}

fn quote_keyword(token: Token, word: &str) -> Option<String> {
    let can_be_a_name = sql::parse_sql_stmt_list(&format!("SAVEPOINT {word}")).is_ok();
    (token != Token::Identifier && can_be_a_name).then(|| format!("[{word}]"))
}

fn tighten_or(_: Token, word: &str) -> Option<String> {
    word.eq_ignore_ascii_case("OR").then(|| " + ".into())
}

fn put_where_before_on(_: Token, word: &str) -> Option<String> {
    word.eq_ignore_ascii_case("ON").then(|| "WHERE 1 ON".into())
}

#[test]
#[ignore = "needs Debian's libsqlite3-dev, and downloads four packages"]
fn agrees_with_sqlite_on_the_scripts() {
    let cases = Vec::from_iter(SCRIPTS.iter().cloned().map(|(description, text)| Case { description, text }));
    let tally = compare(sql::parse_sql_stmt_list, &mut sqlite(), &cases, |_, _| None);
    assert!(tally.accepted > 80 && tally.unjudged == 0);
}

#[test]
#[ignore = "needs Debian's libsqlite3-dev"]
fn sqlite_accepts_samples_of_the_grammar() {
    let sample = "run -q -p ll1-cli -- sample sql.ll1 --rule sql_stmt -n 2000 --format json";
    let lines = output(Command::new(env!("CARGO")).args(sample.split(' ')), "");
    let texts = lines.lines().map(|line| serde_json::from_str::<String>(line).unwrap());
    let cases = Vec::from_iter(texts.map(|text| Case { description: format!("{text:?}"), text }));
    let tally = compare(sql::parse_sql_stmt_list, &mut sqlite(), &cases, kind);
    assert!(tally.accepted > 1800 && tally.refused == 0);
}

fn assert_agreement_on_slips(files: &[(String, String)]) {
    let cases = slips(files, |text| sql::tokens(text).map(|token| token.unwrap().1.range()).collect(), 2000);
    let tally = compare(sql::parse_sql_stmt_list, &mut sqlite(), &cases, kind);
    assert!(
        tally.accepted > 100 && tally.refused > 1000 && tally.unjudged + tally.differences.values().sum::<usize>() < 40
    );
    assert!(tally.one_error * 100 >= tally.refused * 95, "too many slips give several errors");
}

#[test]
#[ignore = "needs Debian's libsqlite3-dev, and downloads four packages"]
fn agrees_with_sqlite_on_slips_in_the_scripts() {
    let valid = SCRIPTS.iter().filter(|(_, text)| sql::parse_sql_stmt_list(text).is_ok());
    assert_agreement_on_slips(&Vec::from_iter(valid.cloned()));
}

/// The scripts are mostly schemas, and this has queries.
#[test]
#[ignore = "needs Debian's libsqlite3-dev"]
fn agrees_with_sqlite_on_slips_in_the_sample() {
    assert_agreement_on_slips(&[("sample.sql".into(), read("sample.sql"))]);
}
