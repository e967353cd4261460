use alloc::string::{String, ToString};
use alloc::vec::Vec;
use alloc::{format, vec};

use super::*;
use crate::tables::{RawTables, Sections, TokenInfo};

const WORD: u16 = 1;
const COMMA: u16 = 2;
const BLANK: u16 = 3;
const OUTER: u16 = 1;
const INNER: u16 = 2;
const FALLBACK: u16 = 3;
const X: u16 = 0;
const Y: u16 = 1;

fn finish(builder: TreeBuilder, input: &str) -> Tree<'_> {
    let names = ["", "$", "Word", "\",\"", "Blank", "ERROR", "outer", "inner", "fallback", "x", "y"];
    let strings = Vec::from_iter((0..=names.len()).map(|count| names[..count].concat().len() as u32));
    let mut tokens = Vec::new();
    (1..5).for_each(|name| _ = TokenInfo { name, ..TokenInfo::default() }.write(&mut tokens));
    let (strings, tokens) = (&*strings.leak(), &*tokens.leak());
    let words = Sections { strings, tokens, nodes: &[5, 6, 7, 8], fields: &[9, 10], ..Sections::default() };
    builder.into_tree(&RawTables::new(names.concat().leak(), words), input, Vec::new(), FALLBACK)
}

/// Builds the tree that a script describes, and checks it. Each token is one byte: `w`, `,`, a blank, `!` (skipped)
/// or `?` (missing, and no byte). `( )` is an outer node, `[ ]` an inner one, and `{ }` labels words and nodes `x`.
fn outline(script: &str) -> String {
    let input = script.replace(['(', ')', '[', ']', '{', '}', '?'], "");
    let (mut builder, mut markers, mut end) = (TreeBuilder::new(input.len()), Vec::new(), 0);
    for step in script.chars() {
        end += usize::from("w, !".contains(step));
        match step {
            'w' => builder.token(WORD, end),
            ',' => builder.token(COMMA, end),
            ' ' => builder.trivia(BLANK, end),
            '!' => builder.skipped(WORD, end),
            '?' => builder.missing(COMMA),
            ')' => builder.close(OUTER, markers.pop().unwrap()),
            ']' => builder.close(INNER, markers.pop().unwrap()),
            '}' => {
                let to = builder.here(0);
                builder.label(X, markers.pop().unwrap(), to, &[2 * u32::from(COMMA)]);
            }
            _ => markers.push(builder.here(end as u32 % 3)),
        }
    }
    let tree = finish(builder, &input);
    check(&tree);
    tree.to_string().replace("\n", "|")
}

/// Children spell their parent, and the ways up agree with the way down.
fn check(tree: &Tree<'_>) {
    assert_eq!(tree.root().text(), tree.text());
    assert!(
        tree.root().walk().filter(|event| matches!(event, Event::Token(_))).eq(tree.root().leaves().map(Event::Token))
    );
    for node in tree.root().descendants() {
        let mut at = node.span().start();
        for child in node.children_with_trivia() {
            assert_eq!(child.span().start(), at, "{tree:?}");
            at = child.span().end();
            let parent = match child {
                Element::Node(child) => child.parent().unwrap(),
                Element::Token(token) => token.parent(),
            };
            assert_eq!((parent, parent.span()), (node, node.span()), "{tree:?}");
        }
        assert_eq!(at, node.span().end(), "{tree:?}");
        let (mut backwards, nodes) =
            (Vec::from_iter(node.children_with_trivia().rev()), Vec::from_iter(node.child_nodes()));
        backwards.reverse();
        assert!(node.children_with_trivia().eq(backwards), "{tree:?}");
        assert!(
            nodes
                .iter()
                .map(|node| node.next_sibling())
                .take_while(Option::is_some)
                .flatten()
                .eq(nodes.iter().copied().skip(1))
        );
        assert!(
            nodes
                .iter()
                .filter_map(|node| node.previous_sibling())
                .eq(nodes.iter().copied().take(nodes.len().saturating_sub(1)))
        );
        let edges = [node.leaves().next(), node.leaves().next_back()];
        assert!(node == tree.root() || !edges.iter().flatten().any(|leaf| leaf.is_trivia()), "{tree:?}");
    }
    for offset in 0..tree.text().len() {
        assert!(tree.token_at(offset).unwrap().span().range().contains(&offset));
    }
    assert_eq!(tree.token_at(tree.text().len()), None);
}

#[test]
fn only_the_root_holds_the_trivia_around_it() {
    assert_eq!(outline(" ([w ], )"), r#"outer 0..5|  inner 1..2|    Word 1..2 "w"|  "," 3..4"#);
    assert_eq!(outline("[,][,]"), r#"fallback 0..2|  inner 0..1|    "," 0..1|  inner 1..2|    "," 1..2"#);
    assert_eq!(outline("[],"), r#"fallback 0..1|  inner 0..0|  "," 0..1"#);
    assert_eq!(outline(""), "fallback 0..0");
}

#[test]
fn empty_nodes_lie_within_their_parents() {
    let expected = r#"outer 0..4|  inner 1..2|    inner 1..1|    "," 1..2|    outer 2..2|      inner 2..2|  "," 3..4"#;
    assert_eq!(outline(" ([[], ([])],)"), expected);
}

#[test]
fn skipped_tokens_lie_in_the_innermost_node_around_them() {
    let expected =
        r#"outer 0..5|  "," 0..1|  ERROR 1..4|    Word 1..2 "!"|    Word 3..4 "!"|  inner 4..5|    "," 4..5"#;
    assert_eq!(outline("(,! [!,])"), expected);
    assert_eq!(outline("(,)!"), r#"outer 0..2|  "," 0..1|  ERROR 1..2|    Word 1..2 "!""#);
}

#[test]
fn a_missing_token_stays_beside_the_rest_of_its_node() {
    let expected =
        r#"outer 0..3|  inner 0..1|    "," 0..1|    "," 1..1 missing|  inner 2..3|    "," 2..2 missing|    "," 2..3"#;
    assert_eq!(outline("([, ?][?,])"), expected);
}

#[test]
fn a_label_goes_to_children_and_not_to_their_contents() {
    let expected = r#"outer 0..4|  x: inner 0..0|  x: Word 0..1 "w"|  "," 2..3|  x: inner 3..4|    Word 3..4 "w""#;
    assert_eq!(outline("({[]w ,[w]})"), expected);
}

#[test]
fn every_short_script_gives_a_sound_tree() {
    let mut scripts = vec![(String::new(), 0)];
    while let Some((script, depth)) = scripts.pop() {
        outline(&(script.clone() + &")".repeat(depth)));
        if script.replace(' ', "").len() < 5 {
            scripts.extend(["w", "w ", "! ", "?"].map(|step| (format!("{script}{step}"), depth)));
            scripts.push((format!("{script}("), depth + 1));
            scripts.extend(depth.checked_sub(1).map(|depth| (format!("{script})"), depth)));
        }
    }
}

#[test]
fn a_node_can_close_late() {
    let mut builder = TreeBuilder::new(3);
    let start = builder.here(0);
    builder.token(WORD, 1);
    builder.trivia(BLANK, 2);
    let between = builder.here(3);
    builder.token(COMMA, 3);
    builder.label_token(Y, between);
    builder.close_at(INNER, start, between);
    builder.label_node(X, between.skip(2));
    builder.close(OUTER, start);
    let tree = finish(builder, "w ,");
    check(&tree);
    assert_eq!(
        format!("{tree:#}"),
        "outer 0..3\n  x: inner 0..1\n    y: Word 0..1 \"w\"\n  Blank 1..2 \" \"\n  \",\" 2..3"
    );
    assert_eq!(tree.root().child(tree.label_named("x").unwrap()).unwrap().name(), "inner");
    assert_eq!(tree.root().children_with_label(Y).len(), 0);

    let mut walk = tree.root().walk();
    let Some(Event::Enter(inner)) = walk.nth(1) else { panic!("the second event enters a node") };
    walk.skip_children();
    assert_eq!(walk.next(), Some(Event::Leave(inner)));
}

/// `list = Word x:list` and `list = x:list y:Word`, both hidden. Quadratic labelling would take billions of steps.
#[test]
fn labels_on_recursive_hidden_rules_take_linear_time() {
    const COUNT: usize = 60_000;
    let right = outline(&("w,{".repeat(COUNT) + &"}".repeat(COUNT)));
    assert_eq!(right.matches("x: Word").count(), COUNT - 1);
    let left = outline(&("{".repeat(COUNT) + &"{w},[w]}".repeat(COUNT)));
    assert_eq!(left.matches("x: ").count(), 2 * COUNT);
}

#[test]
fn a_million_levels_need_no_stack() {
    const DEPTH: usize = 1_000_000;
    let input = ",".repeat(DEPTH);
    let mut builder = TreeBuilder::new(DEPTH);
    let start = builder.here(0);
    for end in 1..=DEPTH {
        builder.token(COMMA, end);
        builder.close(INNER, start);
    }
    let tree = finish(builder, &input);
    let depth = || tree.token_at(0).unwrap().parent().ancestors().count();
    std::thread::scope(|scope| {
        [scope.spawn(depth), scope.spawn(depth)].map(|seen| assert_eq!(seen.join().unwrap(), DEPTH))
    });
    assert_eq!(tree.root().descendants().count(), DEPTH);
    let shallow = tree.token_at(999).unwrap().parent().to_string();
    assert!(shallow.contains("[1000] \",\" 0..1") && shallow.lines().all(|line| line.len() < 150));
}
