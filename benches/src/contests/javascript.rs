use crate::contest::{Contest, runner};
use crate::slips::{Language, language};
use oxc_allocator::Allocator;
use oxc_span::SourceType;
use std::cell::RefCell;

ll1::include_grammar!("javascript");

pub const SLIPS: Language =
    language!("JavaScript", "javascript", javascript::tree_script, |text| format!("{text}\n;\n"));

pub fn all() -> Vec<Contest> {
    let (ours, theirs) = (runner!("JavaScript tree", javascript::tree_script), runner!("oxc", by_oxc));
    let inputs = &["javascript", "typescript", "minified"];
    vec![Contest::new(ours, theirs, inputs, |text| (SLIPS.is_valid)(text) && by_oxc(text))]
}

/// One arena serves every file, as oxc intends.
fn by_oxc(text: &str) -> bool {
    thread_local!(static ARENA: RefCell<Allocator> = RefCell::default());
    ARENA.with_borrow_mut(|arena| {
        arena.reset();
        std::hint::black_box(oxc_parser::Parser::new(arena, text, SourceType::cjs()).parse()).diagnostics.is_empty()
    })
}
