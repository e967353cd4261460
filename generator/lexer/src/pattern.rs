//! Reads literals and patterns into expressions.
//!
//! This works from regex-syntax's concrete tree, which keeps `a|b` a choice as a textbook has it and knows the place
//! of everything. Only the leaves go through its translator, which has the Unicode tables.

use super::codes;
use super::expr::{Expr, ExprId, Exprs, Look, SetId};
use super::references::{self, References};
use super::source::{Flags, MAX_DEPTH, Source, offsets, ranges, too_deep, word_characters};
use ll1_model::base::{CollectVec, Diagnostic, Map, Place};
use ll1_model::grammar::{Fragment, Spelling};
use regex_syntax::ast::{self, AssertionKind, Ast, RepetitionKind, RepetitionRange};

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};
use std::ops::Range;

/// The largest size of what a lookahead holds, with its fragments written out.
const MAX_LOOKAHEAD_SIZE: usize = 10_000;

type Outcome = Result<ExprId, Box<Diagnostic>>;

/// Reads spellings that share their fragments.
pub struct PatternReader<'a> {
    pub exprs: Exprs,
    pub warnings: Vec<Diagnostic>,
    fragments: Map<&'a str, &'a Fragment>,
    /// A fragment takes the flags in force where it is used.
    expanded: Map<(&'a str, Flags), Outcome>,
    /// The fragments being read, outermost first.
    open: Vec<&'a str>,
    depth: usize,
    /// Large classes are slow to translate, and tend to come again.
    classes: Map<(String, Flags), ExprId>,
    /// The ASCII characters of literals: as they are, and in either case.
    ascii: [[Option<ExprId>; 128]; 2],
    /// The word characters: all, and those of ASCII.
    words: [Option<SetId>; 2],
}

impl<'a> PatternReader<'a> {
    pub fn new(fragments: &'a [Fragment]) -> Self {
        Self {
            exprs: Exprs::default(),
            warnings: Vec::new(),
            fragments: fragments.iter().rev().map(|fragment| (fragment.name.text.as_str(), fragment)).collect(),
            expanded: Map::new(),
            open: Vec::new(),
            depth: 0,
            classes: Map::new(),
            ascii: [[None; 128]; 2],
            words: [None; 2],
        }
    }

    /// Reads what stands at `place`.
    pub fn read(&mut self, spelling: &Spelling, ignore_case: bool, place: Place) -> Outcome {
        self.spelling(spelling, Flags { ignore_case, ..Flags::default() }, place)
    }

    /// Reads a fragment for the sake of its errors, since it may have no uses.
    pub fn check(&mut self, fragment: &'a Fragment) -> Outcome {
        self.fragment(fragment, Flags::default())
    }

    /// The same, but not between two word characters.
    pub fn whole_word(&mut self, expr: ExprId) -> ExprId {
        let look = Expr::Look(Look::WordEnd(self.word_characters(false)));
        let parts = vec![expr, self.exprs.add(look)];
        self.exprs.add(Expr::Sequence(parts))
    }

    fn word_characters(&mut self, ascii: bool) -> SetId {
        *self.words[usize::from(ascii)].get_or_insert_with(|| self.exprs.sets.intern(word_characters(ascii)))
    }

    fn spelling(&mut self, spelling: &Spelling, flags: Flags, place: Place) -> Outcome {
        match spelling {
            Spelling::Literal(text) => {
                let parts = text.chars().map(|c| self.character(c, flags.ignore_case)).collect_vec();
                Ok(self.exprs.add(Expr::Sequence(parts)))
            }
            Spelling::Pattern(text) => {
                let (references, lookaheads, wants_group) = (Vec::new(), Vec::new(), self.open.is_empty());
                let mut source = Source { text, place, references, lookaheads, flags, wants_group };
                let tree = self.parse(&mut source)?;
                self.expr(&tree, &mut source)
            }
        }
    }

    /// A character of a literal. ASCII folds within ASCII, so that `"k"` does not match the Kelvin sign.
    fn character(&mut self, c: char, ignore_case: bool) -> ExprId {
        let (upper, lower) = (c.to_ascii_uppercase(), c.to_ascii_lowercase());
        let folds = ignore_case && upper != lower;
        if let Some(known) = self.ascii[usize::from(folds)].get_mut(c as usize) {
            let set = || if folds { vec![(upper, upper), (lower, lower)] } else { vec![(c, c)] };
            return *known.get_or_insert_with(|| self.exprs.set(set()));
        }
        let mut class = ClassUnicode::new([ClassUnicodeRange::new(c, c)]);
        if ignore_case {
            class.case_fold_simple();
        }
        self.exprs.set(ranges(&class))
    }

    fn parse(&mut self, source: &mut Source) -> Result<Ast, Box<Diagnostic>> {
        let found = References::find(source.text);
        for reference in &found.in_classes {
            let name = references::name(source.text, reference);
            if self.fragments.contains_key(name) {
                let message = format!("inside `[…]`, `{{{name}}}` is not the fragment, but those very characters");
                let help = format!("write a choice, such as `({{{name}}}|[…])`; for a brace, write `\\{{`");
                self.warnings.push(source.report(codes::FRAGMENT_IN_CLASS, reference.clone(), message).help(help));
            }
        }
        let text = found.as_groups(source.text);
        (source.references, source.lookaheads) = (found.fragments, found.lookaheads);
        let mut parser = ast::parse::ParserBuilder::new().nest_limit(MAX_DEPTH as u32).build();
        parser.parse(&text).map_err(|error| source.syntax_error(&error))
    }

    fn expr(&mut self, tree: &Ast, source: &mut Source) -> Outcome {
        if self.depth >= MAX_DEPTH {
            return Err(too_deep(source.place));
        }
        self.depth += 1;
        let outcome = match tree {
            Ast::Concat(sequence) => self.sequence(&sequence.asts, source),
            Ast::Alternation(choice) => self.list(&choice.asts, source).map(|all| self.exprs.add(Expr::Choice(all))),
            Ast::Repetition(repetition) => self.repetition(repetition, source),
            Ast::Group(group) => self.group(group, source),
            leaf => self.leaf(leaf, source),
        };
        self.depth -= 1;
        let expr = outcome?;
        if self.exprs.measures[expr].depth > MAX_DEPTH { Err(too_deep(source.place)) } else { Ok(expr) }
    }

    fn list(&mut self, trees: &[Ast], source: &mut Source) -> Result<Vec<ExprId>, Box<Diagnostic>> {
        let mut parts = Vec::with_capacity(trees.len());
        for tree in trees {
            parts.push(self.expr(tree, source)?);
        }
        Ok(parts)
    }

    fn sequence(&mut self, trees: &[Ast], source: &mut Source) -> Outcome {
        let parts = self.list(trees, source)?;
        let reads = |part: &ExprId| self.exprs.measures[*part].longest > 0;
        let (first, last) = (parts.iter().position(reads), parts.iter().rposition(reads));
        let mut has_looked_ahead = false;
        for (at, (&part, tree)) in parts.iter().zip(trees).enumerate() {
            let measure = self.exprs.measures[part];
            if measure.looks_back && (has_looked_ahead || first.is_some_and(|first| first < at)) {
                return Err(source.misplaced_start(tree.span()));
            } else if measure.looks_ahead && last.is_some_and(|last| at < last) {
                return Err(source.misplaced_end(tree.span()));
            }
            has_looked_ahead |= measure.looks_ahead;
        }
        Ok(self.exprs.add(Expr::Sequence(parts)))
    }

    fn repetition(&mut self, repetition: &ast::Repetition, source: &mut Source) -> Outcome {
        let is_lazy = repetition.greedy == source.flags.swap_greed;
        let (min, max) = match repetition.op.kind {
            RepetitionKind::ZeroOrOne => (0, Some(1)),
            RepetitionKind::ZeroOrMore => (0, None),
            RepetitionKind::OneOrMore => (1, None),
            RepetitionKind::Range(RepetitionRange::Exactly(count)) => (count, Some(count)),
            RepetitionKind::Range(RepetitionRange::AtLeast(min)) => (min, None),
            RepetitionKind::Range(RepetitionRange::Bounded(min, max)) => (min, Some(max)),
        };
        let item = self.expr(&repetition.ast, source)?;
        let (measure, repeats) = (self.exprs.measures[item], max.is_none_or(|max| max > 1));
        if repeats && measure.looks_back {
            return Err(source.misplaced_start(&repetition.span));
        } else if repeats && measure.looks_ahead {
            return Err(source.misplaced_end(&repetition.span));
        }
        Ok(self.exprs.add(Expr::Repeat { item, min, max, is_lazy }))
    }

    fn group(&mut self, group: &ast::Group, source: &mut Source) -> Outcome {
        if source.references.binary_search_by_key(&group.span.start.offset, |reference| reference.start).is_ok() {
            let fragment = self.resolve(offsets(&group.span), source)?;
            return self.fragment(fragment, source.flags);
        }
        let is_first = group.is_capturing() && std::mem::take(&mut source.wants_group);
        let outer = source.flags;
        if let Some(flags) = group.flags() {
            source.flags.apply(flags);
        }
        let inner = self.expr(&group.ast, source)?;
        source.flags = outer;
        if let Ok(at) = source.lookaheads.binary_search_by_key(&group.span.start.offset, |lookahead| lookahead.0) {
            let is_wanted = source.text[source.lookaheads[at].1..].starts_with('=');
            let is_small = self.exprs.measures[inner].size <= MAX_LOOKAHEAD_SIZE;
            let look = is_small.then(|| self.lookahead(inner, is_wanted)).flatten();
            return look.ok_or_else(|| source.long_lookahead(&group.span));
        }
        Ok(if is_first { self.exprs.add(Expr::Group(inner)) } else { inner })
    }

    /// The assertion that `inner` comes next, or that it does not, if one character tells.
    fn lookahead(&mut self, inner: ExprId, is_wanted: bool) -> Option<ExprId> {
        let look = match self.exprs.nodes[inner].clone() {
            Expr::Set(set) => Expr::Look(if is_wanted { Look::Before(set) } else { Look::NotBefore(set) }),
            Expr::Look(_) if is_wanted => return Some(inner),
            Expr::Group(only) => return self.lookahead(only, is_wanted),
            Expr::Sequence(mut parts) => {
                parts.retain(|&part| !matches!(self.exprs.nodes[part], Expr::Empty));
                return if let [only] = parts[..] { self.lookahead(only, is_wanted) } else { None };
            }
            Expr::Choice(parts) => {
                let looks = parts.iter().map(|&part| self.lookahead(part, is_wanted)).collect::<Option<_>>()?;
                if is_wanted { Expr::Choice(looks) } else { Expr::Sequence(looks) }
            }
            _ => return None,
        };
        Some(self.exprs.add(look))
    }

    fn assertion(&mut self, assertion: &ast::Assertion, source: &Source) -> Outcome {
        let expr = match assertion.kind {
            AssertionKind::StartLine => Expr::LineStart,
            AssertionKind::EndText => Expr::Look(Look::InputEnd),
            AssertionKind::EndLine => {
                let [cr, lf] = ['\r', '\n'].map(|c| self.exprs.sets.intern(vec![(c, c)]));
                Expr::Look(Look::LineEnd { cr, lf })
            }
            AssertionKind::WordBoundary => Expr::Look(Look::Boundary(self.word_characters(source.flags.ascii))),
            _ => return Err(source.assertion_error(assertion)),
        };
        Ok(self.exprs.add(expr))
    }

    fn resolve(&self, reference: Range<usize>, source: &Source) -> Result<&'a Fragment, Box<Diagnostic>> {
        let name = references::name(source.text, &reference);
        let Some(&fragment) = self.fragments.get(name) else {
            let help = match self.fragments.keys().filter(|known| known.eq_ignore_ascii_case(name)).min() {
                Some(known) => format!("did you mean `{{{known}}}`?"),
                None => format!("declare it with `pattern {name} = r\"…\";`, or write `\\{{` for a brace"),
            };
            let message = format!("there is no fragment named `{name}`");
            return Err(source.report(codes::UNKNOWN_FRAGMENT, reference, message).help(help).into());
        };
        let Some(first) = self.open.iter().position(|&open| open == name) else { return Ok(fragment) };
        let message = format!("the fragment `{name}` is defined through itself");
        let error = source
            .report(codes::RECURSIVE_FRAGMENT, reference, message)
            .note(format!("{} → {name}", self.open[first..].join(" → ")))
            .help("repeat with `*` or `+`; for nesting, use a rule or `#[nested]`");
        Err(error.into())
    }

    fn fragment(&mut self, fragment: &'a Fragment, flags: Flags) -> Outcome {
        let name = fragment.name.text.as_str();
        if let Some(known) = self.expanded.get(&(name, flags)) {
            return known.clone();
        }
        self.open.push(name);
        let outcome = self.spelling(&fragment.spelling, flags, fragment.place);
        self.open.pop();
        self.expanded.insert((name, flags), outcome.clone());
        outcome
    }

    fn leaf(&mut self, tree: &Ast, source: &mut Source) -> Outcome {
        match tree {
            Ast::Empty(_) => Ok(self.exprs.add(Expr::Empty)),
            Ast::Flags(set) => {
                source.flags.apply(&set.flags);
                Ok(self.exprs.add(Expr::Empty))
            }
            Ast::Assertion(assertion) => self.assertion(assertion, source),
            Ast::Literal(literal) if !source.flags.ignore_case && !source.flags.ascii => {
                Ok(self.character(literal.c, false))
            }
            _ => {
                let key = (tree.to_string(), source.flags);
                if let Some(&known) = self.classes.get(&key) {
                    return Ok(known);
                }
                let expr = self.exprs.set(source.translate(tree)?);
                self.classes.insert(key, expr);
                Ok(expr)
            }
        }
    }
}
