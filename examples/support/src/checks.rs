//! Assertions about a parser.

/// Checks that `parse` accepts each of `valid` and refuses each of `invalid`.
pub fn assert_verdicts(parse: fn(&str) -> Result<(), ll1::Errors>, valid: &[&str], invalid: &[&str]) {
    let refused = valid.iter().filter_map(|text| Some(format!("refused {text:?}: {}", parse(text).err()?)));
    let accepted = invalid.iter().filter(|text| parse(text).is_ok()).map(|text| format!("accepted {text:?}"));
    assert_none(refused.chain(accepted));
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
