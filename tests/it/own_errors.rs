//! `Error::new` and its kin.

use ll1::{Error, ErrorKind, Errors};

on_both_back_ends! {
    {
        grammar g;
        skip r"\s+";
        token Name = r"[a-z]+";
        pub element = "<" open:Name ">" "</" close:Name ">" try {
            if open != close {
                Err(ll1::Error::new(span!(close), "the tags differ").with_label(span!(open), "opened here"))?;
            }
        };
    }

    #[test]
    fn a_try_keeps_the_span_of_its_error() {
        let errors = g::parse_element("<a>\n</b>").unwrap_err();
        assert_eq!((errors.to_string().as_str(), errors[0].span().range()), ("2:3: the tags differ", 6..7));
        assert_eq!(Vec::from_iter(errors[0].labels()), [((1..2).into(), "opened here")]);
    }
}

#[test]
fn they_are_drawn_like_the_parsers() {
    let source = "let a;\nlet a;\n";
    let twice = Error::new(11..12, "`a` is defined twice").with_label(4..5, "first here").with_help("rename one");
    let errors = Errors::gather(source, [twice, Error::warning(4..5, "`a` is not used")]).unwrap();
    assert_eq!((errors[0].kind(), errors[1].kind(), errors[1].line()), (ErrorKind::Warning, ErrorKind::Custom, 2));
    let drawn = errors.render("a.txt", source);
    for part in
        ["warning: `a` is not used", "error: `a` is defined twice", "a.txt:2:5", "first here", "help: rename one"]
    {
        assert!(drawn.contains(part), "{drawn}");
    }
    assert_eq!(Errors::gather(source, []), None);
}

#[test]
fn a_span_that_does_not_fit_its_source_is_no_panic() {
    let errors = Errors::gather("é", [Error::new(1..40, "odd").with_label(90..99, "far")]).unwrap();
    assert!(errors.render("a.txt", "é").contains("odd"));
}
