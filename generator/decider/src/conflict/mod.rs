//! Has a grammar rewritten, and explains in the author's own terms whatever stands in the way.

mod advice;
mod causes;
pub mod codes;
mod edits;
mod evidence;
mod example;
mod losses;
mod marks;
mod recursion;
mod report;
mod trial;
mod words;

pub use advice::MAX_RULES_TO_MARK;
pub use trial::refusal;

use crate::facts::Facts;
use crate::lookahead;
use crate::lower::Lowered;
use crate::machine::{Machine, StateId};
use crate::rewrite::{self, Refusal, Style};
use ll1_lexer::Lexicon;
use ll1_model::base::{CollectVec, Diagnostic, Diagnostics, Sources};
use ll1_model::grammar::{Grammar, RuleId};
use words::Words;

/// The most conflicts to explain at once.
const MAX_REPORTS: usize = 50;
/// By how many tokens and steps the shortest input of a rule may outgrow the grammar.
const MAX_GROWTH: usize = 100_000;

/// The grammar in LL(1) form. Without a lexicon, examples spell tokens by their names.
///
/// The fixes of the conflicts lose no input, but nobody has tried them yet.
pub fn settle(
    grammar: &Grammar,
    lexicon: Option<&Lexicon>,
    sources: &Sources,
    style: Style,
    diagnostics: &mut Diagnostics,
) -> Option<Machine> {
    let lowered = Lowered::new(grammar).map_err(|rule| diagnostics.push(too_large(grammar, rule))).ok()?;
    if recursion::report(grammar, &lowered, sources, diagnostics) {
        return None;
    }
    let facts = Facts::new(grammar, &lowered);
    let words = Words { facts: &facts, lexicon, sources };
    let look_ahead = |drafts| lookahead::settle(&facts, lexicon, drafts).map_err(Refusal::Conflicts);
    match rewrite::factor(&facts, style).and_then(look_ahead) {
        Ok(machine) => {
            marks::check_greed(&facts, &machine).map_err(|error| diagnostics.push(*error)).ok()?;
            if let Some(error) = huge_tree(grammar, &machine) {
                diagnostics.push(error);
                return None;
            }
            marks::warn_of_idle(&facts, &machine, diagnostics);
            marks::warn_of_losers(&facts, diagnostics);
            losses::warn(words, &machine, diagnostics);
            return Some(machine);
        }
        Err(Refusal::TooLarge(rule)) => diagnostics.push(advice::past_budget(words, rule, too_large(grammar, rule))),
        Err(Refusal::Conflicts(causes)) => {
            let groups = causes::group(&facts, causes);
            let (reporter, mut adviser) = (report::Reporter::new(words), advice::Adviser::new(words));
            let mut reports =
                groups.iter().take(MAX_REPORTS).map(|it| reporter.explain(it, &mut adviser)).collect_vec();
            adviser.withhold_doubtful(&mut reports);
            adviser.suggest_header(&mut reports);
            if let Some(last) = reports.iter_mut().max_by_key(|it| it.place).filter(|_| groups.len() > MAX_REPORTS) {
                last.notes.push(format!("only {MAX_REPORTS} conflicts are shown, and there may be more"));
            }
            reports.into_iter().for_each(|report| diagnostics.push(report));
        }
    }
    None
}

/// The rules whose choices stand in the way of [`settle`], with no reports. Nothing, if order cannot help.
pub fn unsettled(grammar: &Grammar, lexicon: Option<&Lexicon>) -> Option<Vec<RuleId>> {
    let lowered = Lowered::new(grammar).ok()?;
    if !recursion::cycles(&lowered).is_empty() {
        return None;
    }
    let facts = Facts::new(grammar, &lowered);
    let look_ahead = |drafts| lookahead::settle(&facts, lexicon, drafts).map_err(Refusal::Conflicts);
    Some(match rewrite::factor(&facts, Style::Compact).and_then(look_ahead) {
        Ok(_) => Vec::new(),
        Err(Refusal::TooLarge(rule)) => vec![rule],
        Err(Refusal::Conflicts(causes)) => {
            let owner =
                |cause: &rewrite::Cause| lowered.nonterminals[lowered.productions[cause.productions[0]].lhs].rule;
            causes::group(&facts, causes).iter().flatten().map(owner).collect_sorted()
        }
    })
}

/// Recovery finishes each open rule by its shortest input, and a few lines that double it would make that endless.
fn huge_tree(grammar: &Grammar, machine: &Machine) -> Option<Diagnostic> {
    let limit = MAX_GROWTH + machine.cfg.productions.iter().map(|it| it.rhs.len() + 1).sum::<usize>();
    let state = &machine.states[StateId(machine.cfg.oversized(limit)?.0)];
    let rule = &grammar.rules[machine.procedures[state.procedure].rule];
    let message = format!("even the shortest `{}` takes more than {MAX_GROWTH} tokens and steps", rule.name);
    Some(
        Diagnostic::new(codes::HUGE_TREE, rule.place, message)
            .help("repeat with `+`, and check the count in an action"),
    )
}

fn too_large(grammar: &Grammar, rule: RuleId) -> Diagnostic {
    let rule = &grammar.rules[rule];
    Diagnostic::new(codes::TOO_LARGE, rule.place, format!("rewriting `{}` into LL(1) form is past the budget", rule.name))
        .help("let its alternatives differ sooner, or move what they share into one rule; `ll1 check --strict` lists where they overlap")
}
