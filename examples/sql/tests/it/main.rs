//! The SQL parser, judged by SQLite's documentation and by SQLite.

mod corpus;

use example_sql::sql::{self, Node};
use example_support::{Verdict, assert_depth_is_limited, assert_verdicts, printed, verdicts};

const VALID: &[&str] = &[
    "",
    ";; explain query plan select 1; /* open",
    "SELECT 1\rFROM t;\rSELECT 2 -- only LF ends this\r)",
    "SELECT 1., .5e-3, 0xFF, x'00ff', 'it''s', \"a\"\"b\", `c`, [d e], é$1, ?, ?1, :a, @b, $c::d(e)",
    "SELECT key, action, end, replace(a, b, c), like(a, b), left, over, filter FROM window AS rows",
    "SELECT a NOT NULL + 1, a IS NOT DISTINCT FROM b, a NOT IN t, a IN s.f(), a -> b ->> c, (a, b) = (1, 2)",
    "SELECT count(*) FILTER (WHERE a) OVER w FROM t WINDOW w AS (v GROUPS 1 PRECEDING EXCLUDE NO OTHERS)",
    "SELECT t.* FROM (a, b) OUTER LEFT NATURAL JOIN f(1) g JOIN t NOT INDEXED USING (c)",
    "VALUES (1), (2) UNION SELECT 3 ORDER BY 1 LIMIT 1, 2",
    "CREATE TABLE t (a UNSIGNED BIG INT(1, -2) CONSTRAINT c, b AS (a) STORED, CHECK (a) UNIQUE (b))",
    "CREATE VIRTUAL TABLE t USING m(a = 'b' (c, select), , 1 + )",
    "CREATE TEMP TRIGGER g AFTER UPDATE OF a ON t FOR EACH ROW BEGIN DELETE FROM u; SELECT 1; END",
    "ALTER TABLE t ADD a; ALTER TABLE t RENAME COLUMN a TO b; ALTER TABLE t DROP a",
    "INSERT INTO t SELECT * FROM u WHERE 1 ON CONFLICT (a) DO NOTHING ON CONFLICT DO UPDATE SET (a, b) = (1, 2)",
    "PRAGMA main.journal_mode = DELETE; PRAGMA cache_size(-1); BEGIN IMMEDIATE; ROLLBACK TO s; END",
];

const INVALID: &[&str] = &[
    "SELECT",
    "SELECT 1 SELECT 2",
    "SELECT -- only LF ends this\r1",
    "SELECT 3x",
    "SELECT x'1'",
    "SELECT 'open",
    "SELECT a, FROM t",
    "SELECT * FROM order",
    "SELECT a BETWEEN b",
    "SELECT a = b ESCAPE c",
    "SELECT a.b.c.d",
    "VALUES (1) ORDER BY 1",
    "CREATE TABLE t ()",
    "CREATE TABLE t (a, a, b,)",
    "CREATE TABLE t (UNIQUE (a), a)",
    "ALTER TABLE missing.t ADD a b c 1",
    "CREATE TRIGGER g DELETE ON missing BEGIN SELECT 1 END",
    "INSERT INTO t VALUES (1) ON CONFLICT DO NOTHING ON CONFLICT DO NOTHING",
];

#[test]
fn accepts_and_refuses_what_sqlite_does() {
    assert_verdicts(sql::parse_sql_stmt_list, VALID, INVALID);
}

#[test]
#[ignore = "needs Debian's libsqlite3-dev"]
fn the_judge_of_the_corpus_gives_the_same_verdicts() {
    for (text, verdict) in VALID.iter().zip(verdicts(&mut corpus::sqlite(), VALID.iter().copied())) {
        assert!(matches!(verdict, Verdict::Accepted(_)), "{text}: {verdict:?}");
    }
    for (text, verdict) in INVALID.iter().zip(verdicts(&mut corpus::sqlite(), INVALID.iter().copied())) {
        assert!(matches!(verdict, Verdict::Refused(_)), "{text}: {verdict:?}");
    }
}

/// The text of each node of these kinds, outer before inner.
fn texts(source: &str, kinds: &[Node]) -> Vec<String> {
    let tree = sql::tree_sql_stmt_list(source);
    assert_eq!(tree.errors(), []);
    tree.root().descendants().filter(|node| kinds.contains(&node.kind())).map(|node| node.text().into()).collect()
}

#[test]
fn operators_group_by_precedence() {
    let operators = [Node::Binary, Node::Unary, Node::Between, Node::In, Node::Like, Node::Collate];
    let groups = |text| texts(&format!("SELECT {text}"), &operators)[1..].to_vec();
    assert_eq!(groups("a - b - c * d"), ["a - b", "c * d"]);
    assert_eq!(groups("-a COLLATE b || c"), ["-a COLLATE b", "-a"]);
    assert_eq!(groups("a BETWEEN b AND c AND d"), ["a BETWEEN b AND c"]);
    assert_eq!(groups("a BETWEEN (b AND c) AND d + e"), ["b AND c", "d + e"]);
    assert_eq!(groups("NOT a NOT IN (b) OR c NOT LIKE d"), ["NOT a NOT IN (b)", "a NOT IN (b)", "c NOT LIKE d"]);
    assert_eq!(groups("a IS NOT b = c"), ["a IS NOT b"]);
    assert_eq!(groups("a LIKE b AND c LIKE d ESCAPE e"), ["a LIKE b", "c LIKE d ESCAPE e"]);
}

#[test]
fn a_keyword_is_a_name_only_where_it_must_be() {
    assert_eq!(texts("SELECT current_time, key, a end FROM t", &[Node::ColumnRef]), ["key", "a"]);
    assert_eq!(texts("SELECT a like (b), count(c) over FROM t window", &[Node::Alias]), ["over", "window"]);
    assert_eq!(texts("CREATE TABLE t (a INT GENERATED ALWAYS AS (1))", &[Node::TypeName]), ["INT"]);
}

#[test]
fn a_join_or_a_window_is_no_alias() {
    let query = "SELECT * FROM a LEFT JOIN b key ON c NATURAL JOIN d window WINDOW w AS ()";
    assert_eq!(texts(query, &[Node::Alias, Node::JoinOperator]), ["LEFT JOIN", "key", "NATURAL JOIN", "window"]);
}

#[test]
fn a_long_list_keeps_what_the_repair_inserts() {
    for (text, message) in [
        ("CREATE book (a)", "expected `TABLE`, `TEMP`, `TRIGGER`, `VIRTUAL`, `UNIQUE` or another token, found `book`"),
        ("SELECT a b c FROM t", "expected `,`, `;` or the end of input, found `c`"),
    ] {
        assert_eq!(sql::parse_sql_stmt_list(text).unwrap_err()[0].message(), message);
    }
}

#[test]
fn limits_depth() {
    for (open, close) in [("(", ")"), ("f(", ")"), ("CASE WHEN 1 THEN ", " END")] {
        assert_depth_is_limited(sql::parse_sql_stmt_list, 100, ["SELECT ", open, "1", close, ""]);
    }
}

#[test]
fn the_program_lists_the_tables_of_the_sample() {
    assert_eq!(printed(env!("CARGO_BIN_EXE_example-sql"), "sample.sql"), "book\nloan\n");
}

#[test]
fn recovers_like_the_interpreter_far_into_a_file() {
    let (sample, rows) = (include_str!("../../sample.sql"), "(1, 'Kidnapped', 1886), ".repeat(200));
    let text = format!("{}INSERT INTO book VALUES {rows}(2, 'Catriona', 1893);\n{sample}", sample.repeat(2));
    example_support::assert_recovers_like_interpreter(
        include_str!("../../sql.ll1"),
        "sql_stmt_list",
        sql::tree_sql_stmt_list,
        &text,
    );
}

#[test]
fn passes_its_cases() {
    ll1_test::assert_parser(sql::tree_sql_stmt_list, "tests/sql.cases");
}
