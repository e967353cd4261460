//! Assertions about a parser.

use fastrand::Rng;
use ll1::{Kinds, Tree};

/// Checks that `parse` accepts each of `valid` and refuses each of `invalid`.
pub fn assert_verdicts(parse: fn(&str) -> Result<(), ll1::Errors>, valid: &[&str], invalid: &[&str]) {
    let refused = valid.iter().filter_map(|text| Some(format!("refused {text:?}: {}", parse(text).err()?)));
    let accepted = invalid.iter().filter(|text| parse(text).is_ok()).map(|text| format!("accepted {text:?}"));
    assert_none(refused.chain(accepted));
}

/// Checks that generated code, which keeps what it has built before an error, gives what the interpreter gives for the
/// `rule` of the `grammar`. Each input is the valid `text` with a few slips.
///
/// A loop notes a checkpoint only every few hundred tokens. So the text should have a long loop far into another.
pub fn assert_recovers_like_interpreter<K: Kinds>(
    grammar: &str,
    rule: &str,
    tree: fn(&str) -> Tree<'_, K>,
    text: &str,
) {
    let interpreter = ll1_generator::Parser::new(grammar).unwrap();
    let valid = tree(text);
    assert_eq!(valid.errors(), []);
    let places = Vec::from_iter(valid.root().leaves().filter(|it| !it.is_trivia()).map(|it| it.span().range()));
    let rng = &mut Rng::with_seed(1);
    for round in 0..24 {
        let mut slips = Vec::from_iter((0..=round % 3).map(|_| rng.usize(..places.len())));
        slips.sort_unstable();
        slips.dedup();
        let mut input = text.to_owned();
        for place in slips.into_iter().rev() {
            let other = &text[places[rng.usize(..places.len())].clone()];
            input.replace_range(places[place].clone(), if rng.bool() { other } else { " " });
        }
        let (generated, interpreted) = (tree(&input), interpreter.parse_rule(rule, &input).unwrap());
        let (found, wanted) = (format!("{generated:?}"), format!("{interpreted:?}"));
        let difference = found.lines().zip(wanted.lines()).find(|(found, wanted)| found != wanted);
        assert!(found == wanted, "round {round}: {difference:?}");
        assert_eq!(generated.errors(), interpreted.errors());
    }
}

/// Fails with all the `faults`, if there are any.
pub fn assert_none(faults: impl IntoIterator<Item = String>) {
    let faults = Vec::from_iter(faults);
    assert!(faults.is_empty(), "{} faults:\n{}", faults.len(), faults.join("\n"));
}

/// Checks on a 2 MiB thread that `parse` takes `usual` brackets, and gives a depth error for 100,000.
pub fn assert_depth_is_limited(parse: fn(&str) -> Result<(), ll1::Errors>, usual: usize, parts: [&'static str; 5]) {
    let [before, open, inside, close, after] = parts;
    let nested = move |depth| [before, &open.repeat(depth), inside, &close.repeat(depth), after].concat();
    let check = move || {
        assert_eq!(parse(&nested(usual)), Ok(()), "{parts:?}");
        let errors = parse(&nested(100_000)).unwrap_err();
        assert_eq!(errors[0].kind(), ll1::ErrorKind::Limit, "{errors}");
        assert!(errors[0].message().contains("max_depth"), "{errors}");
    };
    std::thread::Builder::new().stack_size(2 << 20).spawn(check).unwrap().join().unwrap();
}
