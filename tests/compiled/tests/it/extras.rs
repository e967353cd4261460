//! Recovery, prefixes, views and first errors, judged by the plain parser of the same grammar.

use fastrand::Rng;
use ll1::{Error, Errors, Kinds, NodeRef, Tree};
use ll1_generator::Parser;
use ll1_judges::{Grammar, Judge, Log, Style, Value, noise};

type Parse = fn(&str, &mut Log) -> Result<Value, Errors>;
type Recover = fn(&str, &mut Log) -> (Option<Value>, Vec<Error>);
type Prefix = fn(&str, usize, &mut Log) -> Result<(Value, usize), Errors>;

/// Sentences, damaged sentences and noise.
pub fn inputs(grammar: &Grammar, is_ordered: bool) -> Vec<String> {
    let (judge, rng) = (if is_ordered { Judge::ordered(grammar) } else { Judge::new(grammar) }, &mut Rng::with_seed(2));
    let mut inputs = Vec::from_iter(judge.inputs(50, rng).into_iter().map(|input| input.text));
    inputs.extend((0..20).map(|_| noise(rng)));
    inputs
}

fn logged<T>(run: impl FnOnce(&mut Log) -> T) -> (T, Log) {
    let mut log = Log::default();
    let result = run(&mut log);
    log.forget_empty_places();
    (result, log)
}

pub fn check_recovery(input: &str, parse: Parse, back_ends: [Recover; 2]) {
    let [descent, table] = back_ends.map(|recover| logged(|log| recover(input, log)));
    assert_eq!(descent, table, "on {input:?}");
    assert!(!descent.1.has_repeats(), "on {input:?}: {descent:?}");
    match logged(|log| parse(input, log)) {
        (Ok(value), log) => assert_eq!(descent, ((Some(value), Vec::new()), log), "on {input:?}"),
        (Err(errors), _) => assert_eq!(descent.0.1, *errors, "on {input:?}"),
    }
}

pub fn check_prefixes(input: &str, parse: Parse, back_ends: [Prefix; 2]) {
    let input = input.trim_start_matches('\u{feff}');
    let text = format!("é§{input} §");
    let [descent, table] = back_ends.map(|prefix| prefix(&text, 4, &mut Log::default()));
    assert_eq!(descent, table, "on {input:?}");
    match (parse(input, &mut Log::default()), descent) {
        (Ok(value), found) => assert_eq!(found, Ok((value, 4 + input.trim_end().len())), "on {input:?}"),
        (Err(_), Ok((value, end))) => assert_eq!(parse(&text[4..end], &mut Log::default()), Ok(value), "on {input:?}"),
        (Err(_), Err(errors)) => assert!(errors.len() == 1 && errors[0].span().start() >= 4, "on {input:?}: {errors}"),
    }
}

/// The methods of a node's view give its labelled children, each once.
pub fn check_views<K: Kinds>(tree: &Tree<'_, K>, count: fn(NodeRef<'_, K>) -> usize) {
    for node in tree.root().descendants() {
        let (given, labelled) = (count(node), node.children().filter(|child| child.label().is_some()).count());
        assert!(
            if tree.errors().is_empty() { given == labelled } else { given <= labelled },
            "{} in {tree}",
            node.name()
        );
    }
}

pub fn check_first_errors(grammar: &Grammar, is_ordered: bool, back_ends: [Parse; 2]) {
    let text = grammar.print(Style::Ordered { rules: if is_ordered { u8::MAX } else { 0 }, actions: true });
    let interpreter = Parser::new(&text).unwrap();
    for input in inputs(grammar, is_ordered) {
        // At the end of input, an error may stand on either side of the last blanks.
        let place =
            |error: &Error| (error.span().start().min(input.trim_end().len()), error.found().map(str::to_owned));
        let wanted = interpreter.parse(&input).errors().first().map(place);
        for parse in back_ends {
            assert_eq!(
                parse(&input, &mut Log::default()).err().map(|errors| place(&errors[0])),
                wanted,
                "{text}on {input:?}"
            );
        }
    }
}
