//! The passes, in order.
//!
//! `passes` lists them, and [`decide`] those in its middle, which the tools also run on grammars that they have
//! changed.

mod compilation;
mod options;

#[cfg(feature = "build")]
pub use crate::source::MARKER;
pub use compilation::Compilation;
pub use options::{Notation, Options};

use crate::{check, fixes, traps};
use ll1_decider::conflict::Failure;
use ll1_decider::factored::Factored;
use ll1_decider::facts::Facts;
use ll1_decider::lower::Lowered;
use ll1_decider::rewrite::{self, Refusal, Style};
use ll1_decider::{growth, lookahead, marks};
use ll1_lexer::Lexicon;
use ll1_model::base::{Diagnostics, FileId, Sources};
use ll1_model::grammar::{Grammar, RuleId};
use ll1_reader::classroom;
use ll1_reader::read::{self, Includes, Outline, ReadResult};

/// Runs every pass that can report something on the grammar in `root`. It keeps a fix only if the same passes confirm
/// it.
pub fn compile(sources: Sources, root: FileId, includes: &mut dyn Includes, options: &Options) -> Compilation {
    let mut includes = fixes::Recorder::new(includes);
    let mut compilation = passes(sources, root, &mut includes, options, Run::First);
    let Compilation { sources, diagnostics, lexicon, .. } = &mut compilation;
    let again = |edited, run| passes(edited, root, &mut includes.replay(), options, run).diagnostics;
    traps::confirm(diagnostics, sources, &|edited| again(edited, Run::TrapsFixed));
    fixes::confirm(diagnostics, sources, &|edited| again(edited, Run::ConflictsFixed(lexicon.as_ref())));
    compilation
}

/// Compiles a grammar that is only a string.
pub fn compile_text(name: &str, text: &str, options: &Options) -> Compilation {
    let mut sources = Sources::default();
    let root = sources.add(name, text.strip_prefix('\u{feff}').unwrap_or(text));
    compile(sources, root, &mut ll1_reader::files::NoFiles, options)
}

/// Which text the passes run on. No fix touches the author's Rust, so only the first run checks that.
#[derive(Clone, Copy)]
enum Run<'a> {
    First,
    /// A copy with the fixes of the traps.
    TrapsFixed,
    /// A copy with the fixes of the conflicts. Those only add marks, so the first run's lexicon still holds, and only
    /// errors can speak against them.
    ConflictsFixed(Option<&'a Lexicon>),
}

fn passes(mut sources: Sources, root: FileId, includes: &mut dyn Includes, options: &Options, run: Run) -> Compilation {
    let mut diagnostics = Diagnostics::default();

    // Read.
    let ReadResult { mut grammar, partial, outline } = match options.notation {
        Notation::Ll1 => read::read(&mut sources, root, includes, options.start.as_deref(), &mut diagnostics),
        Notation::Classroom(symbols) => {
            let grammar = classroom::read(&sources, root, symbols, &mut diagnostics);
            ReadResult { grammar, partial: None, outline: Outline::default() }
        }
    };
    if let Some(grammar) = &mut grammar {
        options.overrule(&mut grammar.header, &mut sources);
    }

    // Check the author's Rust.
    if let (Some(grammar), Run::First) = (&grammar, run) {
        check::check(grammar, &sources, options.trust_rust, &mut diagnostics);
    }

    // Build the lexer. Of a grammar that was read only in part, this gives just the errors.
    let (built, reused) = match run {
        Run::ConflictsFixed(lexicon) => (None, lexicon),
        _ => (grammar.as_ref().or(partial.as_ref()).and_then(|it| ll1_lexer::build(it, &mut diagnostics)), None),
    };
    let lexicon = built.filter(|_| grammar.is_some());

    // Decide each choice.
    let to_decide = grammar.as_ref().filter(|_| !options.as_written);
    let factored = to_decide
        .and_then(|it| factored(it, options.notation, lexicon.as_ref().or(reused), &sources, &mut diagnostics));

    // Warn of traps. A run that has built no lexicon has no use for warnings.
    if let (Some(grammar), Some(lexicon), Some(factored)) = (&grammar, &lexicon, &factored) {
        traps::warn(grammar, lexicon, factored, &sources, &mut diagnostics);
    }

    Compilation { sources, diagnostics: diagnostics.into_sorted(), outline, grammar, lexicon, factored }
}

/// Works out how the parser makes each choice. It fails with the rules that `#[ordered]` might settle.
///
/// With nowhere to `report`, it explains nothing and leaves the factored grammar unchecked.
pub fn decide(
    grammar: &Grammar,
    lexicon: Option<&Lexicon>,
    style: Style,
    mut report: Option<(&Sources, &mut Diagnostics)>,
) -> Result<Factored, Vec<RuleId>> {
    let mut fail = |failure: Failure| {
        if let Some((sources, diagnostics)) = &mut report {
            failure.explain(lexicon, sources, diagnostics);
        }
        failure.rules_to_order()
    };

    // Lower rules to productions.
    let lowered = Lowered::new(grammar).map_err(|rule| fail(Failure::TooLarge(grammar, rule)))?;

    // Refuse the left recursion that stays.
    if lowered.has_unresolved_recursion() {
        return Err(fail(Failure::LeftRecursion(grammar, &lowered)));
    }

    // Factor, until the next token decides.
    let facts = Facts::new(grammar, &lowered);
    let drafts = rewrite::factor(&facts, style).map_err(|refusal| fail(Failure::Refused(&facts, refusal)))?;

    // Look ahead, where it does not.
    let factored = lookahead::settle(&facts, lexicon, drafts)
        .map_err(|causes| fail(Failure::Refused(&facts, Refusal::Conflicts(causes))))?;

    // Check the marks, and the size of the shortest inputs.
    if let Some((sources, diagnostics)) = report {
        if let Err(error) = marks::check_greed(&facts, &factored).and_then(|()| growth::check(grammar, &factored)) {
            diagnostics.push(*error);
            return Err(Vec::new());
        }
        marks::warn_of_idle(&facts, &factored, diagnostics);
        marks::warn_of_losers(&facts, diagnostics);
        marks::warn_of_losses(&facts, &factored, lexicon, sources, diagnostics);
    }
    Ok(factored)
}

/// The factored grammar to parse by, which [`Options::as_written`] leaves out. In classroom notation it has no dead
/// ends.
pub fn factored(
    grammar: &Grammar,
    notation: Notation,
    lexicon: Option<&Lexicon>,
    sources: &Sources,
    diagnostics: &mut Diagnostics,
) -> Option<Factored> {
    let factored = decide(grammar, lexicon, Style::Compact, Some((sources, diagnostics))).ok()?;
    if notation != Notation::Ll1
        && let Some(live) = classroom::without_dead_ends(grammar, diagnostics)
    {
        return decide(&live, lexicon, Style::Compact, Some((sources, diagnostics))).ok();
    }
    Some(factored)
}
