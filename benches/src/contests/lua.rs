use crate::contest::{Contest, runner};
use crate::slips::{Language, language};

ll1::include_grammar!("lua");

pub const SLIPS: Language = language!("Lua", "lua", lua::tree_chunk, |text| {
    if text.starts_with('#') { String::new() } else { format!("do\n{text}\nend\n") }
});

pub fn all() -> Vec<Contest> {
    let (ours, theirs) = (runner!("Lua tree", lua::tree_chunk), runner!("full_moon", full_moon::parse));
    vec![Contest::new(ours, theirs, &["lua"], |text| (SLIPS.is_valid)(text) && full_moon::parse(text).is_ok())]
}
