//! The code by which a state chooses its edge.

use super::method::Method;
use crate::emitter::number;
use crate::flow::{End, Path, Statement, Var, Vars, negated};
use crate::used::Helper;
use ll1_decider::factored::{Arm, Check, Choice, Edge, Op, Slot, StateId};
use ll1_model::base::{CollectVec, TokenSet};
use proc_macro2::TokenStream;
use quote::quote;

/// The most tokens that a pattern lists. More are a named set.
const MAX_LISTED: usize = 4;
/// The same where a choice has over so many such arms, and would otherwise try one set after another.
const MAX_LISTED_AMONG: (usize, usize) = (12, 2);

impl Method<'_> {
    pub(super) fn choice(&self, id: StateId, slots: &[Var], vars: &mut Vars) -> Path {
        let mut first = self.checkpoint(id, None, slots, vars).collect_vec();
        let edges = self.descent.states.all[id].edges();
        let marks =
            |edge: &&Edge| edge.ops.iter().find(|op| !matches!(op, Op::Hint(_))) == Some(&Op::Here { reserve: 0 });
        let mark =
            (edges.len() > 1 && edges.iter().all(marks)).then(|| vars.fresh(self.descent.stem(Slot::Marker), slots));
        first.extend(mark.map(|var| Statement::Let { var, ty: None, value: self.here(0) }));
        let mut path = |edge| self.edge(id, edge, slots, mark, vars);
        let mut path = match &self.descent.states.all[id].choice {
            Choice::Arms(arms) if arms.len() == 1 => path(&arms[0].edge),
            Choice::Arms(arms) => self.by_token(arms, &mut path),
            Choice::Fork(fork, arms) => {
                let (decision, first) = (self.descent.emitter.fork_list(*fork), self.descent.states.first_arm(id));
                let arm = if first == 0 { quote!(self.decide(#decision)?) } else { quote!(self.arm) };
                Path::to(End::numbered(arm, first, arms.iter().map(|arm| path(&arm.edge)).collect_vec()))
            }
            Choice::Test { tokens, checks, then, otherwise } => {
                let paths = [path(then), otherwise.as_ref().map_or_else(stop, path)];
                Path::to(End::If(self.condition(tokens.as_ref(), checks, then), Box::new(paths)))
            }
        };
        path.statements.splice(..0, first);
        path
    }

    /// The statement for the head of a loop, if it belongs on the way from there to `onward`, or with none before the choice.
    pub(super) fn checkpoint(
        &self,
        id: StateId,
        onward: Option<StateId>,
        slots: &[Var],
        vars: &Vars,
    ) -> Option<Statement> {
        let code = self.descent.emitter.checkpoint(self.descent.program, id, onward, &|at| vars.name(slots[at]))?;
        self.note(|context| context.progress = true);
        Some(Statement::Code(code))
    }

    fn by_token<'e>(&self, arms: &'e [Arm], path: &mut dyn FnMut(&'e Edge) -> Path) -> Path {
        let (tested, default) =
            (arms.iter().filter(|arm| !arm.default).collect_vec(), arms.iter().find(|arm| arm.default));
        let binds = |arm: &Arm| {
            let power = number(arm.power?);
            self.note(|context| context.power = true);
            Some(quote!(power <= #power))
        };
        let is_next = |arm: &Arm| self.is_next(&arm.tokens, self.descent.titles.callee(&arm.edge));
        if let [only] = tested[..] {
            let (test, binds) = (is_next(only), binds(only).into_iter());
            let paths = [path(&only.edge), default.map_or_else(stop, |arm| path(&arm.edge))];
            return Path::to(End::If(quote!(#test #(&& #binds)*), Box::new(paths)));
        }
        let (most, among) = MAX_LISTED_AMONG;
        let most =
            if tested.iter().filter(|arm| arm.tokens.len() > MAX_LISTED).count() > among { most } else { MAX_LISTED };
        let (mut paths, mut wide) = (Vec::new(), Vec::new());
        for arm in tested {
            let binds = binds(arm).into_iter();
            if arm.tokens.len() > most {
                let test = is_next(arm);
                wide.push((quote!(_ if #test #(&& #binds)*), path(&arm.edge)));
            } else {
                let pattern = self.pattern(&arm.tokens);
                paths.push((quote!(#pattern #(if #binds)*), path(&arm.edge)));
            }
        }
        paths.append(&mut wide);
        paths.push((quote!(_), default.map_or_else(stop, |arm| path(&arm.edge))));
        Path::to(End::Match(quote!(self.look), paths))
    }

    fn pattern(&self, tokens: &TokenSet) -> TokenStream {
        let tokens = tokens.iter().map(|token| self.descent.emitter.token(token));
        quote!(#(#tokens)|*)
    }

    /// A test of the next token. `rule` is the one that it leads to, if there is just one.
    fn is_next(&self, tokens: &TokenSet, rule: Option<&str>) -> TokenStream {
        match tokens.len() {
            0 => quote!(false),
            1 => {
                let token = self.pattern(tokens);
                quote!(self.look == #token)
            }
            2 => {
                let pattern = self.pattern(tokens);
                quote!(::core::matches!(self.look, #pattern))
            }
            _ => self.descent.emitter.is_at(tokens, rule),
        }
    }

    fn condition(&self, tokens: Option<&TokenSet>, checks: &[Check], then: &Edge) -> TokenStream {
        // A look at one token only narrows the set.
        let (mut tokens, mut others) = (tokens.cloned(), Vec::new());
        for check in checks {
            match (check, &mut tokens) {
                (Check::Ahead { tokens: lists, wanted }, Some(tokens)) if lists.len() == 1 => {
                    let listed = lists[0].iter().copied().collect();
                    *tokens = if *wanted { tokens.intersection(&listed) } else { tokens.without(&listed) };
                }
                _ => others.push(check),
            }
        }
        if tokens.as_ref().is_some_and(TokenSet::is_empty) {
            return quote!(false);
        }
        let first = tokens.as_ref().map(|tokens| self.is_next(tokens, self.descent.titles.callee(then)));
        let parts = first.into_iter().chain(others.into_iter().map(|check| self.check(check, tokens.as_ref())));
        quote!(#(#parts)&&*)
    }

    /// The next token is among those that are `known`.
    fn check(&self, check: &Check, known: Option<&TokenSet>) -> TokenStream {
        let emitter = self.descent.emitter;
        match check {
            Check::Condition(guard) => emitter.ask(&quote!(self), *guard),
            Check::Gap(guard) => {
                let gaps = number(guard.bits());
                quote!(self.cursor.gap_is(#gaps))
            }
            Check::Ahead { tokens: lists, wanted } => {
                let first = lists[0].iter().copied().collect();
                let begins =
                    known.is_none_or(|known| !known.without(&first).is_empty()).then(|| self.is_next(&first, None));
                let whole = (lists.len() > 1).then(|| {
                    let (looks_like, lists) =
                        (emitter.helper(Helper::LooksLike), number(emitter.plan.tables.lookaheads[lists]));
                    quote!(#looks_like(#lists))
                });
                let parts = begins.into_iter().chain(whole);
                let test = quote!(#(#parts)&&*);
                if *wanted { test } else { negated(&test) }
            }
        }
    }
}

fn stop() -> Path {
    Path::to(End::Return(quote!(Err(rt::Stop))))
}
