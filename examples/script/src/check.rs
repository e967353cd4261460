//! Finds what each name means, and the names that nothing defines, even in a file with syntax errors.

use crate::script::ast::{Block, Expr, Function, Program, Statement, Visit, visit};
use ll1::{Error, Span, Spanned};
use std::collections::BTreeMap;

type Name<'src> = Spanned<&'src str>;

#[derive(Default)]
pub struct Names {
    pub errors: Vec<Error>,
    /// Each mention of a variable, with its first definition. That mentions itself.
    pub mentions: Vec<(Span, Span)>,
}

pub fn check(program: &Program<'_>) -> Names {
    let mut checker = Checker::default();
    checker.visit_program(program);
    checker.found
}

#[derive(Default)]
struct Checker<'src> {
    scopes: Vec<Scope<'src>>,
    /// How many scopes lie outside the innermost function.
    outside: usize,
    found: Names,
}

/// Each name that a block defines, at its first definition, and whether that has been passed.
type Scope<'src> = BTreeMap<&'src str, (Name<'src>, bool)>;

impl<'src> Checker<'src> {
    fn statements(&mut self, statements: &[Statement<'src>]) {
        let names = statements.iter().rev().filter_map(defined_by);
        self.scopes.push(names.map(|name| (name.value, (name, false))).collect());
        for statement in statements {
            self.visit_statement(statement);
            if let (Some(name), Some(scope)) = (defined_by(statement), self.scopes.last_mut()) {
                let (first, is_passed) = scope.entry(name.value).or_insert((name, true));
                *is_passed = true;
                self.found.mentions.push((name.span, first.span));
            }
        }
        self.scopes.pop();
    }

    /// The names in sight. A function runs later, so it sees all that the blocks around it define.
    fn visible(&self) -> impl Iterator<Item = Name<'src>> {
        self.scopes.iter().enumerate().rev().flat_map(move |(at, scope)| {
            scope.values().filter(move |(_, is_passed)| *is_passed || at < self.outside).map(|(name, _)| *name)
        })
    }

    fn refer(&mut self, name: Name<'src>) {
        let mut definitions = self.scopes.iter().enumerate().filter_map(|(at, scope)| Some((at, scope.get(*name)?)));
        if let Some((_, (first, _))) =
            definitions.clone().rfind(|(at, (_, is_passed))| *is_passed || *at < self.outside)
        {
            return self.found.mentions.push((name.span, first.span));
        }
        let error = Error::new(name.span, format!("`{name}` is not defined"));
        let close = ll1::closest(&name, self.visible().map(|other| other.value));
        let error = match (definitions.next_back(), self.visible().find(|other| Some(other.value) == close)) {
            (Some((_, (later, _))), _) => {
                error.with_label(later.span, "it is defined here").with_help("define it first")
            }
            (_, Some(close)) => {
                error.with_label(close.span, "a name like it").with_help(format!("did you mean `{close}`?"))
            }
            _ => error.with_label(name.span, "used here").with_help(format!("define it with `let {name} = …;`")),
        };
        self.found.errors.push(error);
    }
}

fn defined_by<'src>(statement: &Statement<'src>) -> Option<Name<'src>> {
    match statement {
        Statement::Let { name, .. } | Statement::Define { name, .. } => Some(*name),
        _ => None,
    }
}

impl<'ast, 'src> Visit<'ast, 'src> for Checker<'src> {
    fn visit_program(&mut self, program: &'ast Program<'src>) {
        self.statements(&program.statements);
    }

    fn visit_block(&mut self, block: &'ast Block<'src>) {
        self.statements(&block.statements);
    }

    fn visit_function(&mut self, function: &'ast Function<'src>) {
        let outside = std::mem::replace(&mut self.outside, self.scopes.len());
        self.scopes.push(function.parameters.iter().map(|&name| (name.value, (name, true))).collect());
        self.found.mentions.extend(function.parameters.iter().map(|name| (name.span, name.span)));
        visit::visit_function(self, function);
        self.scopes.pop();
        self.outside = outside;
    }

    fn visit_statement(&mut self, statement: &'ast Statement<'src>) {
        if let Statement::Assign { name, .. } = statement {
            self.refer(*name);
        }
        visit::visit_statement(self, statement);
    }

    fn visit_expr(&mut self, expr: &'ast Expr<'src>) {
        if let Expr::Variable { name, .. } = expr {
            self.refer(*name);
        }
        visit::visit_expr(self, expr);
    }
}
