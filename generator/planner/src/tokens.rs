//! Writes what the runtime knows of each kind of token. Its flags are the one table of brackets.

use super::SoftTokens;
use super::tables::Writer;
use ll1_decider::factored::Lookahead;
use ll1_model::base::{IdVec, TokenId, is_name_continue};
use ll1_model::grammar::{Brackets, Grammar};
use ll1_runtime::internals::{NONE, TokenFlags, TokenInfo};

/// This comes after the code. It gives the flags of the grammar's own kinds.
pub fn write(
    grammar: &Grammar,
    soft: &SoftTokens,
    lookahead: Option<&Lookahead>,
    tables: &mut Writer,
) -> IdVec<TokenId, TokenFlags> {
    let (brackets, mut all) = (Brackets::of(grammar), IdVec::new());
    let after = grammar.layout.as_ref().map_or(&[][..], |layout| &layout.after);
    let steering = grammar.steering_tokens();
    let contexts = lookahead.map_or(&[][..], |lookahead| &lookahead.left_contexts);
    for (id, token) in grammar.tokens.entries() {
        let is_balanced =
            lookahead.is_some_and(|it| it.balanced.openers.contains(id) || it.balanced.closers.contains(id));
        let is_keyword = token.literal.as_ref().is_some_and(|text| text.chars().all(is_name_continue));
        let hides_soft = !token.soft && lookahead.is_some_and(|it| it.yielding.contains(id));
        let flags = TokenFlags::of([
            (TokenFlags::TRIVIA, token.trivia),
            (TokenFlags::OPENS, brackets.openers.contains(id)),
            (TokenFlags::CLOSES, brackets.closers.contains(id)),
            (TokenFlags::HIDES_LINES, brackets.hiding_lines.contains(id)),
            (TokenFlags::BALANCED, is_balanced),
            (TokenFlags::CONTINUES, !after.is_empty() && !after.contains(&id)),
            (TokenFlags::NONASSOC, tables.nonassoc.contains(id)),
            (TokenFlags::HIDES_SOFT, hides_soft),
            (
                TokenFlags::HAS_ONE_END,
                id != TokenId::END && !hides_soft && (!token.soft || (is_keyword && !steering.contains(id))),
            ),
        ]);
        let info = TokenInfo {
            name: tables.string(&token.name),
            literal: tables.string(token.literal.as_deref().unwrap_or("")),
            label: tables.string(token.label.as_deref().unwrap_or("")),
            flags: flags.0.into(),
            soft: soft.bits[id].unwrap_or(NONE),
            highlight: token.highlight.map_or(NONE, |it| it as u32),
            leads: (0..).zip(contexts).map(|(bit, it)| u32::from(it.leaders.contains(id)) << bit).sum(),
        };
        info.write(&mut tables.words.tokens);
        all.push(flags);
    }
    for (name, flags) in [("INVALID", TokenFlags::default()), ("IGNORED", TokenFlags::TRIVIA)] {
        let name = tables.string(name);
        let info = TokenInfo { name, flags: flags.0.into(), soft: NONE, highlight: NONE, ..TokenInfo::default() };
        info.write(&mut tables.words.tokens);
    }
    all
}
