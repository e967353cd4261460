use alloc::string::ToString;
use alloc::vec::Vec;
use alloc::{format, vec};
use core::fmt;

use super::*;
use crate::span::Span;

fn draft(start: usize, end: usize, message: &str) -> ErrorDraft {
    ErrorDraft { message: message.into(), ..ErrorDraft::new(ErrorKind::Syntax, Span::new(start, end)) }
}

fn errors(input: &str, drafts: Vec<ErrorDraft>) -> Errors {
    let mut locator = Locator::new(input);
    let locate =
        |mut draft: ErrorDraft| locator.error(draft.kind, draft.span, |blank| core::mem::swap(blank, &mut draft));
    Errors::new(drafts.into_iter().map(locate).collect())
}

#[test]
fn columns_count_characters_and_no_byte_order_mark() {
    let found = errors("\u{feff}é€x\r\ny", [0, 3, 8, 11, 5, 99].map(|at| draft(at, at, "m")).into());
    assert_eq!(found.to_string(), "1:1: m\n1:1: m\n1:3: m\n2:1: m\n1:2: m\n2:2: m");
}

#[test]
fn lines_end_in_lf_crlf_or_cr() {
    let at = |offsets: &[usize]| errors("a\rbc\r\nd\n\ref\rg", offsets.iter().map(|&at| draft(at, at, "m")).collect());
    assert_eq!(at(&[1, 3, 5, 6, 10, 13]).to_string(), "1:2: m\n2:2: m\n2:4: m\n3:1: m\n5:2: m\n6:2: m");
    assert_eq!(at(&[10, 7]).to_string(), "5:2: m\n3:2: m");
}

#[test]
fn errors_are_small_and_can_cross_threads() {
    fn is_portable<E: core::error::Error + Send + Sync + 'static>() {}
    is_portable::<Errors>();
    assert_eq!(size_of::<Result<(), Errors>>(), size_of::<usize>());
    assert_eq!(size_of::<Error>(), size_of::<usize>());
}

#[test]
fn the_error_of_an_action_comes_back() {
    let original = "x".parse::<u8>().unwrap_err();
    let found = errors(
        "x",
        vec![ErrorDraft {
            source: draft::Cause(Some(draft::Shared::new(original.clone().into()))),
            ..draft(0, 1, "m")
        }],
    )
    .clone();
    assert_eq!(found[0].downcast_ref(), Some(&original));
    assert_eq!(found[0].downcast_ref::<fmt::Error>(), None);
}

#[test]
fn a_message_cannot_drive_the_terminal() {
    let found = errors("", vec![draft(0, 0, "a\x1b[2J\n\u{202e}é")]);
    assert_eq!(format!("{found:?}"), r"1:1: a\u{1b}[2J\n\u{202e}é");
}

#[cfg(feature = "report")]
mod rendering {
    use core::ops::Range;

    use super::*;

    fn unclosed(opener: usize, at: Range<usize>) -> ErrorDraft {
        ErrorDraft {
            related: Some((Span::new(opener, opener + 1), "opened here".into())),
            repair: Some(Repair { edits: Vec::new(), message: "insert `)`".into() }),
            ..draft(at.start, at.end, "expected `)`")
        }
    }

    #[test]
    fn shows_the_opener_and_the_repair() {
        let source = "\u{feff}f(a,\r\n b,\r\n \x1b c;\r\n";
        let expected = r"error: expected `)`
  ┌─ in.txt:3:5
  │
1 │ f(a,
  │  - opened here
  ·
3 │  \u{1b} c;
  │          ^
  │
  = help: insert `)`

";
        assert_eq!(errors(source, vec![unclosed(4, 18..19)]).render("in.txt", source), expected);
        let source = &source.replace("\r\n", "\r");
        assert_eq!(errors(source, vec![unclosed(4, 16..17)]).render("in.txt", source), expected);
    }

    #[test]
    fn a_huge_line_gives_a_short_excerpt() {
        let source = format!("\n({};{}", "é".repeat(1_000_000), "x".repeat(1_000_000));
        let drawn = errors(&source, vec![unclosed(1, 2_000_002..3_000_000)]).render("f", &source);
        assert!(drawn.contains("f:2:1000002") && drawn.contains("é…é") && drawn.contains("x…\n"), "{drawn}");
        assert!(drawn.len() < 1000, "{drawn}");
    }

    #[test]
    fn any_source_is_drawn_for_any_spans() {
        let long = "€\u{202e}".repeat(40);
        for source in ["", "\n", "\u{feff}", "\r", "é\r\n\n€\t\0", &long] {
            let offsets = || (0..12).chain([100, 239, 240, 1000]);
            for (opener, start) in offsets().flat_map(|a| offsets().map(move |b| (a, b))) {
                for length in [0, 1, 500] {
                    let drawn = errors("other", vec![unclosed(opener, start..start + length)]).render("\x07", source);
                    assert!(drawn.contains('^') && drawn.contains("opened here"), "{drawn}");
                    assert!(!drawn.contains(['\0', '\r', '\x07', '\u{202e}']), "{drawn:?}");
                }
            }
        }
    }
}
