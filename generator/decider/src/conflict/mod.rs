//! Explains, in the author's own terms, whatever keeps a grammar from becoming a parser.

mod advice;
mod causes;
pub mod codes;
mod edits;
mod evidence;
pub(crate) mod example;
mod recursion;
mod report;
pub(crate) mod trial;
pub(crate) mod words;

pub use advice::MAX_RULES_TO_MARK;
pub use report::settled_by_order;
pub use trial::refusal;
pub use words::Words;

use crate::facts::Facts;
use crate::lower::Lowered;
use crate::rewrite::{Cause, Refusal};
use ll1_lexer::Lexicon;
use ll1_model::base::{CollectVec, Diagnostic, Diagnostics, Sources};
use ll1_model::grammar::{Grammar, RuleId};

/// The most conflicts to explain at once.
const MAX_REPORTS: usize = 50;

/// Why a pass gave up.
pub enum Failure<'a> {
    /// Lowering this rule is past the budget.
    TooLarge(&'a Grammar, RuleId),
    /// Lowering has left some left recursion unresolved.
    LeftRecursion(&'a Grammar, &'a Lowered),
    /// Factoring, or lookahead after it, cannot make some choice.
    Refused(&'a Facts<'a>, Refusal),
}

impl Failure<'_> {
    /// Reports it. Without a lexicon, examples spell tokens by their names.
    ///
    /// The fixes of the conflicts lose no input, but nobody has tried them yet.
    pub fn explain(&self, lexicon: Option<&Lexicon>, sources: &Sources, diagnostics: &mut Diagnostics) {
        match *self {
            Self::TooLarge(grammar, rule) => diagnostics.push(too_large(grammar, rule)),
            Self::LeftRecursion(grammar, lowered) => recursion::report(grammar, lowered, sources, diagnostics),
            Self::Refused(facts, Refusal::TooLarge(rule)) => {
                let words = Words { facts, lexicon, sources };
                diagnostics.push(advice::past_budget(words, rule, too_large(facts.grammar, rule)));
            }
            Self::Refused(facts, Refusal::Conflicts(ref causes)) => {
                for report in conflicts(Words { facts, lexicon, sources }, causes) {
                    diagnostics.push(report);
                }
            }
        }
    }

    /// The rules whose choices stand in the way. There are none if `#[ordered]` cannot help.
    pub fn rules_to_order(&self) -> Vec<RuleId> {
        match *self {
            Self::TooLarge(..) | Self::LeftRecursion(..) => Vec::new(),
            Self::Refused(_, Refusal::TooLarge(rule)) => vec![rule],
            Self::Refused(facts, Refusal::Conflicts(ref causes)) => {
                let lowered = facts.lowered;
                let owner = |cause: &Cause| lowered.nonterminals[lowered.productions[cause.productions[0]].lhs].rule;
                causes::group(facts, causes.clone()).iter().flatten().map(owner).collect_sorted()
            }
        }
    }
}

fn conflicts(words: Words, causes: &[Cause]) -> Vec<Diagnostic> {
    let groups = causes::group(words.facts, causes.to_vec());
    let (reporter, mut adviser) = (report::Reporter::new(words), advice::Adviser::new(words));
    let mut reports = groups.iter().take(MAX_REPORTS).map(|it| reporter.explain(it, &mut adviser)).collect_vec();
    adviser.withhold_doubtful(&mut reports);
    adviser.suggest_header(&mut reports);
    if let Some(last) = reports.iter_mut().max_by_key(|it| it.place).filter(|_| groups.len() > MAX_REPORTS) {
        last.notes.push(format!("only {MAX_REPORTS} conflicts are shown, and there may be more"));
    }
    reports
}

fn too_large(grammar: &Grammar, rule: RuleId) -> Diagnostic {
    let rule = &grammar.rules[rule];
    Diagnostic::new(codes::TOO_LARGE, rule.place, format!("rewriting `{}` into LL(1) form is past the budget", rule.name))
        .help("let its alternatives differ sooner, or move what they share into one rule; `ll1 check --strict` lists where they overlap")
}
