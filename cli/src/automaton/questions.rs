//! `--test` and `--equals`.

use super::label;
use super::stages::Stages;
use super::subject::{Origin, Subject};
use crate::outcome::Failure;
use crate::output::{Page, Table};
use ll1_lexer::representative;
use ll1_model::base::{Id, IdVec};
use ll1_model::grammar::LexemeId;
use ll1_runtime::support::is_line_start;
use std::io;
use std::ops::Range;

/// The most steps that a run may show. A lexer can read the same text again for each token.
const MAX_STEPS: usize = 1_000_000;

/// The subset DFA, run on a text.
pub struct Test<'a> {
    pub text: &'a str,
    /// One for each token, or just one if the subject is no lexer.
    pub runs: Vec<Run>,
}

pub struct Run {
    /// What it matched; if it failed, all the rest of the text.
    pub span: Range<usize>,
    pub lexeme: Option<LexemeId>,
    /// The state that it starts in.
    pub start: usize,
    /// Each character read, and the state after it. Only the last can lack a state.
    pub steps: Vec<(char, Option<usize>)>,
}

impl<'a> Test<'a> {
    pub fn new(subject: &Subject, automata: &Stages, text: &'a str) -> Result<Self, Failure> {
        if !subject.is_lexer() {
            let mut run = Run::longest(subject, automata, text, 0);
            if run.span.end < text.len() {
                (run.span, run.lexeme) = (0..text.len(), None);
            } else if text.is_empty() {
                run.lexeme = automata.dfa.states[automata.dfa.starts[0]].accepts.first().copied();
            }
            return Ok(Self { text, runs: vec![run] });
        }
        let (mut runs, mut at, mut steps) = (Vec::new(), 0, 0);
        while at < text.len() {
            let run = Run::longest(subject, automata, text, at);
            (at, steps) = (run.span.end, steps + run.steps.len());
            if steps > MAX_STEPS {
                return Err(Failure::invalid(format!("the run is too long to show: the limit is {MAX_STEPS} steps")));
            }
            runs.push(run);
        }
        Ok(Self { text, runs })
    }

    pub fn is_accepted(&self) -> bool {
        self.runs.iter().all(|run| run.lexeme.is_some())
    }

    pub fn show(&self, subject: &Subject, automata: &Stages, page: &mut Page) -> io::Result<()> {
        page.heading(&format!("Run on {}", label::text(self.text)))?;
        let reason = match &self.runs[..] {
            [run] if !subject.is_lexer() => run.show(automata, page)?,
            _ => self.show_tokens(subject, automata, page)?,
        };
        page.paragraph(&format!("{}: {reason}.", if self.is_accepted() { "Accepted" } else { "Rejected" }))?;
        if subject.draft.origin == (Origin::Grammar { is_plain: false }) {
            page.paragraph("This is the DFA alone. `ll1 tokens` runs the whole lexer.")?;
        }
        Ok(())
    }

    /// Gives the reason for the verdict.
    fn show_tokens(&self, subject: &Subject, automata: &Stages, page: &mut Page) -> io::Result<String> {
        let dfa = &automata.dfa;
        let mut table = Table::new(["Text", "Token", "States passed"]);
        for run in &self.runs {
            let token = run.lexeme.map_or("(none)", |lexeme| &subject.draft.lexemes[lexeme]);
            let states = [run.start].into_iter().chain(run.steps.iter().filter_map(|step| step.1));
            table.row([&label::text(&self.text[run.span.clone()]), token, &dfa.list(states)]);
        }
        page.table(&table)?;
        Ok(match self.runs.last().filter(|run| run.lexeme.is_none()) {
            Some(run) => format!("no token starts at character {}", self.text[..run.span.start].chars().count() + 1),
            None => format!("{} token{}", self.runs.len(), if self.runs.len() == 1 { "" } else { "s" }),
        })
    }
}

impl Run {
    /// The longest match at `start` that is not empty.
    fn longest(subject: &Subject, automata: &Stages, text: &str, start: usize) -> Self {
        let line_start = automata.dfa.starts.get(subject.draft.modes.len());
        let first = *line_start.filter(|_| is_line_start(text.as_bytes(), start)).unwrap_or(&automata.dfa.starts[0]);
        let mut run = Self { span: start..text.len(), lexeme: None, start: first, steps: Vec::new() };
        let mut state = &automata.dfa.states[first];
        for (at, c) in text[start..].char_indices() {
            let symbol = Some(subject.classes.alphabet.class_of(c).index());
            let next = state.edges.iter().find(|edge| edge.0 == symbol).map(|edge| edge.1);
            run.steps.push((c, next));
            let Some(next) = next else { break };
            state = &automata.dfa.states[next];
            let end = start + at + c.len_utf8();
            let next_class = subject.classes.alphabet.next_class(&text[end..]);
            if let Some(&lexeme) = state.accepts.iter().find(|&&lexeme| state.conditions.allow(lexeme, next_class)) {
                (run.span.end, run.lexeme) = (end, Some(lexeme));
            }
        }
        run
    }

    /// Gives the reason for the verdict.
    fn show(&self, automata: &Stages, page: &mut Page) -> io::Result<String> {
        let mut table = Table::new(["Read", "State", "NFA states"]);
        let mut state = &automata.dfa.states[automata.dfa.starts[0]];
        table.row(["", &state.name, &automata.nfa.set(&state.members)]);
        let mut stuck = None;
        for &(c, next) in &self.steps {
            let read = label::short(&vec![(c, c)]);
            if let Some(next) = next {
                state = &automata.dfa.states[next];
                table.row([&read, &state.name, &automata.nfa.set(&state.members)]);
            } else {
                stuck = Some(format!("{} has no edge on {read}, character {}", state.name, self.steps.len()));
            }
        }
        page.table(&table)?;
        let verb = if self.lexeme.is_some() { "accepts" } else { "does not accept" };
        Ok(stuck.unwrap_or_else(|| format!("the run ends in {}, which {verb}", state.name)))
    }
}

/// Two automata, run side by side on every text.
pub struct Comparison {
    pub names: [String; 2],
    /// A shortest text that just one accepts, and which one that is.
    pub difference: Option<(String, usize)>,
}

impl Comparison {
    pub fn new(subject: &Subject, other: &str) -> Result<Self, Failure> {
        if subject.is_lexer() {
            return Err(Failure::usage("--equals compares one pattern or automaton file, and not a lexer"));
        }
        let mut both = subject.draft.clone();
        let start = both.nfa.add_state();
        both.nfa.states[start].empty.extend(both.nfa.starts.iter());
        both.nfa.starts = vec![start].into();
        let first = both.nfa.branch(start);
        both.add_pattern(other, first)?;
        let (classes, subsets) = both.determinize()?;
        let dfa = subsets.dfa;

        // States are in breadth-first order, so the first edge into each ends a shortest way there.
        let mut last_step = IdVec::filled(None, dfa.edges.len());
        for (state, edges) in dfa.edges.entries() {
            edges.iter().for_each(|&(class, target)| _ = last_step[target].get_or_insert((state, class)));
        }
        let differs =
            dfa.accepts.entries().find(|(_, lexemes)| !lexemes.is_empty() && lexemes.first() == lexemes.last());
        let difference = differs.map(|(state, lexemes)| {
            let steps: Vec<_> = std::iter::successors(last_step[state], |step| last_step[step.0]).collect();
            let text = steps.iter().rev().map(|step| representative(&classes.characters[step.1]).0).collect();
            (text, lexemes[0].index())
        });
        Ok(Self { names: [both.lexemes[LexemeId(0)].clone(), other.into()], difference })
    }

    pub fn show(&self, page: &mut Page) -> io::Result<()> {
        let [first, second] = &self.names;
        page.lines(match &self.difference {
            None => [
                format!("{first} and {second} are equal."),
                "Run side by side, their DFAs agree in every pair of states that any text leads to.".into(),
            ],
            Some((text, side)) => [
                format!("{first} and {second} differ on {}.", label::text(text)),
                format!("Only {} matches it, and they agree on every shorter text.", self.names[*side]),
            ],
        })
    }
}
