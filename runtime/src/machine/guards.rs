//! Guards on tokens and on trivia, and the author's conditions.

use super::checkpoint::Origin;
use super::reader::{Foresight, Reader};
use crate::lexer::Lexed;
use crate::tables::{Guard, Op, TestInfo, TokenFlags};
use crate::wording::slice;

/// Whether the one reading gets past a test.
pub(super) fn passes(reader: &mut Reader, test: TestInfo, token: Lexed, origin: Origin) -> bool {
    // A repair may have changed what a guard saw. If it was the only way on, it stays passed.
    let was_passed = reader.is_repaired && reader.tables.op(test.otherwise) == Op::Fail;
    was_passed || holds(reader, Guard::decode(test.subject), token, origin)
}

/// Whether a guard holds at a token. The lexer stands after that.
pub(super) fn holds(reader: &mut Reader, guard: Guard, token: Lexed, origin: Origin) -> bool {
    let assumption = (origin != Origin::Input).then_some(origin == Origin::Assumed);
    match guard {
        Guard::Condition(number) => {
            // What to expect after this token depends on both outcomes.
            reader.trail.reach = reader.trail.reach.max(is_open(reader, number, token).into());
            assumption.unwrap_or_else(|| condition(reader, number, token))
        }
        Guard::Gap(gaps) => assumption.unwrap_or(reader.lexer.gap().is_among(gaps)),
        Guard::Ahead(lists) | Guard::NotAhead(lists) => {
            let (tables, wanted) = (reader.tables, matches!(guard, Guard::Ahead(_)));
            if tables.list(lists).first().is_some_and(|&first| !tables.list(first).contains(&token.kind.into())) {
                return !wanted;
            }
            let further = tables.list(lists).len().saturating_sub(1) as u32;
            reader.trail.reach = reader.trail.reach.max(further);
            reader.steps += 8 * u64::from(further);
            let holds = reader.lexer.looks_like(token.kind, lists).is_none_or(|seen| seen == wanted);
            reader.is_chained |= !holds && !wanted && tables.flags(token.kind).has(TokenFlags::NONASSOC);
            holds != (origin == Origin::Denied && further > 0)
        }
    }
}

/// Whether a guard would hold before some tokens, unless they do not settle that.
pub(super) fn foresee(reader: &mut Reader, guard: Guard, coming: &Foresight) -> Option<bool> {
    match guard {
        Guard::Condition(number) => {
            let token = coming.known.first()?.last();
            (!is_open(reader, number, token)).then(|| condition(reader, number, token))
        }
        Guard::Gap(wanted) => match coming.known.first().map_or(coming.gaps, |it| it.lexer().gap() as u32) {
            gaps if gaps & wanted == gaps => Some(true),
            gaps => (gaps & wanted == 0).then_some(false),
        },
        Guard::Ahead(lists) | Guard::NotAhead(lists) => {
            let (tables, lists) = (reader.tables, reader.tables.list(lists));
            let fits = lists.iter().zip(coming.kinds()).all(|(&list, kind)| tables.list(list).contains(&kind.into()));
            (!fits || lists.len() <= coming.known.len() + 1).then_some(fits == matches!(guard, Guard::Ahead(_)))
        }
    }
}

/// Whether a condition depends on actions that have not run.
fn is_open(reader: &Reader, number: u32, token: Lexed) -> bool {
    token.start >= reader.answers.settled && reader.tables.words.changing.contains(&number)
}

fn condition(reader: &mut Reader, number: u32, token: Lexed) -> bool {
    reader.answers.get(number, token.start, slice(reader.lexer.input.text, token.start, token.end))
}
