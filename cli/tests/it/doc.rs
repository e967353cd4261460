//! `ll1 doc`.

use crate::support::{Scratch, ll1};
use std::collections::BTreeSet;

fn page(name: &str, grammar: &str) -> String {
    let scratch = Scratch::new();
    ll1(&["doc", &scratch.file(name, grammar), "-o", &scratch.path("page.html")]).exits(0);
    std::fs::read_to_string(scratch.path("page.html")).unwrap()
}

/// What lies between each `opener` and the next `closer`.
fn between<'a>(page: &'a str, opener: &'a str, closer: &'a str) -> impl Iterator<Item = &'a str> {
    page.split(opener).skip(1).map(move |rest| rest.split(closer).next().unwrap())
}

fn without_tags(html: &str) -> String {
    let texts = html.split('<').map(|part| part.split_once('>').map_or(part, |(_, text)| text));
    texts.collect::<String>().replace("&quot;", "\"")
}

#[test]
fn a_rule_has_its_docs_diagram_sample_and_sets() {
    let grammar = r#"skip " "; token N = r"[0-9]+";
        pub list = "[" items "]";
        /// Some **numbers**, for a [`list`].
        items -> usize = all:N* %% "," { all.len() };"#;
    let page = page("lists.ll1", grammar);
    let section = between(&page, "<section id=\"rule-items\">", "</section>").next().unwrap();
    assert!(section.contains("<strong>numbers</strong>, for a <a href=\"#rule-list\"><code>list</code></a>"));
    assert!(between(section, "<svg", "</svg>").next().unwrap().contains("href=\"#token-N\""));
    assert_eq!(without_tags(between(section, "<pre>", "</pre>").next().unwrap()), r#"items = N* %% ",""#);
    let facts: Vec<_> = between(section, "<dd>", "</dd>").map(without_tags).collect();
    assert_eq!(facts[1..], ["list", "N ε", "\"]\""]);
    assert!(facts[0].split_terminator(',').all(|number| number.trim().parse::<u64>().is_ok()), "{}", facts[0]);
}

#[test]
fn the_authors_text_stays_text() {
    let grammar = r#"
        /// <script>alert(1)</script>
        ///
        /// A <b onclick="x">tag</b>, [a link](javascript:alert(1)) and ![a picture](picture.png).
        #[label("<script>")]
        pub s = &("<script>" Odd) "<script>" Odd | wrap<"</svg><script>"> | "&lt;\u{1b}";
        wrap<T> = T;
        token Odd = r"<script>+";"#;
    let page = page("g.ll1", grammar);
    for markup in ["<script", "<b ", "javascript:", "<img", "\u{1b}"] {
        assert!(!page.contains(markup), "{markup}");
    }
    assert!(between(&page, "<svg", "</svg>").next().unwrap().contains(">&lt;script&gt;</text>"));
    assert!(page.contains("&amp;lt;"));
}

#[test]
fn pages_are_whole_and_repeatable() {
    for name in ["json", "lua", "graphql", "toml", "python"] {
        let render = || ll1(&["doc", &format!("examples/{name}/{name}.ll1")]).exits(0).stdout;
        let page = render();
        assert!(page == render(), "{name} differs between runs");
        let ids: Vec<_> = between(&page, " id=\"", "\"").collect();
        assert_eq!(BTreeSet::from_iter(&ids).len(), ids.len(), "{name} repeats an id");
        for target in between(&page, "href=\"#", "\"") {
            assert!(ids.contains(&target), "{name} has no {target}");
        }
        let rules = page.matches("<section id=\"rule-").count();
        assert_eq!([page.matches("<svg").count(), page.matches("<dt>Example").count()], [rules, rules], "{name}");
        assert!(!page.contains(" src=") && !page.contains("<link"), "{name} loads something");
    }
}

#[test]
fn a_conflict_is_no_obstacle_but_an_error_is() {
    assert_eq!(page("sums.txt", "E -> E + E | id").matches("<svg").count(), 1);
    let scratch = Scratch::new();
    ll1(&["doc", &scratch.file("g.ll1", "s = nowhere;"), "-o", &scratch.path("page.html")]).exits(1);
    assert!(!std::fs::exists(scratch.path("page.html")).unwrap());
}

#[test]
fn a_block_comment_reads_as_line_comments_do() {
    let page_with = |docs: &str| page("g.ll1", &format!("{docs}\npub s = \"s\";"));
    let expected = page_with("/// One\n/// two.\n///\n/// * item\n///   * inner");
    assert!(expected.contains("<p>One\ntwo.</p>\n<ul>"));
    for docs in [
        "/**\n * One\n * two.\n *\n * * item\n *   * inner\n */",
        "/** One\r\n\t* two.\r\n\r\n\t* * item\r\n\t*   * inner */",
        "/**\r * One\r * two.\r *\r * * item\r *   * inner\r */",
        "/**\n* One\n* two.\n*\n* * item\n*   * inner\n**/",
        "/** One\n\t\ttwo.\n\n\t\t* item\n\t\t  * inner\n*/",
        r#"#[doc = "\n * One\n * two.\n *\n * * item\n *   * inner\n "]"#,
    ] {
        assert!(page_with(docs) == expected, "{docs}");
    }
    assert!(page_with(r#"#[doc = "Items:\n* a\n* b"]"#).contains("<li>a</li>"));
}
