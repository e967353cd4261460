//! Runs the syntax tree that `#[ast]` derives.

use crate::script::ast::{Block, Conditional, Expr, Otherwise, Program, Statement};
use crate::value::{Scope, Value};
use ll1::Span;
use std::io::{self, Write};
use std::rc::Rc;

/// How many expressions and blocks may be under way at once.
const MAX_DEPTH: usize = 20_000;
/// Enough stack for that, in a debug build.
pub const STACK_SIZE: usize = MAX_DEPTH * (8 << 10);

/// What ends a statement early.
enum Stop<'a> {
    Return(Value<'a>),
    Fault(Span, String),
    /// Whoever reads the output, such as `head`, has seen enough.
    Unheard,
}

type Run<'a, T = ()> = Result<T, Stop<'a>>;

#[derive(Default)]
pub struct Interpreter<'a> {
    globals: Rc<Scope<'a>>,
    depth: usize,
}

impl<'a> Interpreter<'a> {
    /// Runs `program` among the variables of earlier ones. A fault comes with its place.
    pub fn run(&mut self, program: &'a Program<'a>) -> Result<(), (Span, String)> {
        let scope = self.globals.clone();
        match program.statements.iter().try_for_each(|statement| self.execute(statement, &scope)) {
            Ok(()) | Err(Stop::Return(_) | Stop::Unheard) => Ok(()),
            Err(Stop::Fault(span, message)) => Err((span, message)),
        }
    }

    fn execute(&mut self, statement: &'a Statement<'a>, scope: &Rc<Scope<'a>>) -> Run<'a> {
        match statement {
            Statement::Let { name, value, .. } => scope.define(name, self.evaluate(value, scope)?),
            Statement::Assign { name, value, span } => {
                let value = self.evaluate(value, scope)?;
                find(scope, name, *span)?.0.define(name, value);
            }
            Statement::Define { name, function, .. } => scope.define(name, Value::Closure(function, scope.clone())),
            Statement::While { test, body, .. } => {
                while self.evaluate(test, scope)?.is_true() {
                    self.block(body, scope)?;
                }
            }
            Statement::Return { value: Some(value), .. } => return Err(Stop::Return(self.evaluate(value, scope)?)),
            Statement::Return { value: None, .. } => return Err(Stop::Return(Value::Nil)),
            Statement::Print { values, span } => {
                let texts = values.iter().map(|value| Ok(self.evaluate(value, scope)?.to_string()));
                let line = texts.collect::<Run<Vec<_>>>()?.join(" ");
                writeln!(io::stdout(), "{line}").map_err(|error| match error.kind() {
                    io::ErrorKind::BrokenPipe => Stop::Unheard,
                    _ => Stop::Fault(*span, format!("cannot print: {error}")),
                })?;
            }
            Statement::Evaluate { value, .. } => _ = self.evaluate(value, scope)?,
            Statement::Conditional(conditional) => self.choose(conditional, scope)?,
        }
        Ok(())
    }

    fn choose(&mut self, mut conditional: &'a Conditional<'a>, scope: &Rc<Scope<'a>>) -> Run<'a> {
        while !self.evaluate(&conditional.test, scope)?.is_true() {
            match conditional.otherwise.as_deref() {
                Some(Otherwise::Conditional(next)) => conditional = next,
                Some(Otherwise::Block(block)) => return self.block(block, scope),
                None => return Ok(()),
            }
        }
        self.block(&conditional.then, scope)
    }

    fn block(&mut self, block: &'a Block<'a>, outer: &Rc<Scope<'a>>) -> Run<'a> {
        let scope = Scope::inside(outer);
        self.deeper(block.span, |this| block.statements.iter().try_for_each(|each| this.execute(each, &scope)))
    }

    fn evaluate(&mut self, expr: &'a Expr<'a>, scope: &Rc<Scope<'a>>) -> Run<'a, Value<'a>> {
        self.deeper(expr.span(), |this| match expr {
            Expr::Number { value, .. } => Ok(Value::Number(*value)),
            Expr::Text { quoted, .. } => Ok(Value::Text(quoted.trim_matches('"').into())),
            Expr::True { .. } => Ok(Value::Bool(true)),
            Expr::False { .. } => Ok(Value::Bool(false)),
            Expr::Nil { .. } => Ok(Value::Nil),
            Expr::Error { span } => Err(Stop::Fault(*span, "this has a syntax error".to_owned())),
            Expr::Variable { name, span } => Ok(find(scope, name, *span)?.1),
            Expr::Function(function, _) => Ok(Value::Closure(function, scope.clone())),
            Expr::Group { inner, .. } => this.evaluate(inner, scope),
            Expr::Call { callee, arguments, span } => this.call(callee, arguments, scope, *span),
            Expr::Unary { op, operand, span } => unary(op, this.evaluate(operand, scope)?, *span),
            Expr::Binary { left, op, right, span } => {
                binary(this.evaluate(left, scope)?, op, this.evaluate(right, scope)?, *span)
            }
            Expr::And { left, right, .. } | Expr::Or { left, right, .. } => {
                let left = this.evaluate(left, scope)?;
                if left.is_true() == matches!(expr, Expr::Or { .. }) { Ok(left) } else { this.evaluate(right, scope) }
            }
        })
    }

    fn call(
        &mut self,
        callee: &'a Expr<'a>,
        arguments: &'a [Expr<'a>],
        scope: &Rc<Scope<'a>>,
        span: Span,
    ) -> Run<'a, Value<'a>> {
        let (function, inner) = match self.evaluate(callee, scope)? {
            Value::Closure(function, outer) => (function, Scope::inside(&outer)),
            other => return Err(Stop::Fault(span, format!("cannot call {}", other.kind()))),
        };
        let (wanted, given) = (function.parameters.len(), arguments.len());
        if wanted != given {
            return Err(Stop::Fault(span, format!("wrong number of arguments: expected {wanted}, found {given}")));
        }
        for (name, argument) in function.parameters.iter().zip(arguments) {
            inner.define(name, self.evaluate(argument, scope)?);
        }
        match self.block(&function.body, &inner) {
            Ok(()) => Ok(Value::Nil),
            Err(Stop::Return(value)) => Ok(value),
            Err(fault) => Err(fault),
        }
    }

    fn deeper<T>(&mut self, span: Span, work: impl FnOnce(&mut Self) -> Run<'a, T>) -> Run<'a, T> {
        if self.depth == MAX_DEPTH {
            return Err(Stop::Fault(span, "too much recursion".to_owned()));
        }
        self.depth += 1;
        let result = work(self);
        self.depth -= 1;
        result
    }
}

fn find<'s, 'a>(scope: &'s Scope<'a>, name: &str, span: Span) -> Run<'a, (&'s Scope<'a>, Value<'a>)> {
    scope.find(name).ok_or_else(|| Stop::Fault(span, format!("`{name}` is not defined")))
}

fn unary<'a>(op: &str, operand: Value<'a>, span: Span) -> Run<'a, Value<'a>> {
    match (op, operand) {
        ("!", value) => Ok(Value::Bool(!value.is_true())),
        ("-", Value::Number(number)) => Ok(Value::Number(-number)),
        (_, value) => Err(Stop::Fault(span, format!("cannot apply `{op}` to {}", value.kind()))),
    }
}

fn binary<'a>(left: Value<'a>, op: &str, right: Value<'a>, span: Span) -> Run<'a, Value<'a>> {
    use Value::{Bool, Number, Text};
    Ok(match (left, op, right) {
        (a, "==", b) => Bool(a == b),
        (a, "!=", b) => Bool(a != b),
        (Text(a), "+", b) => Text(format!("{a}{b}").into()),
        (Number(a), "+", Number(b)) => Number(a + b),
        (Number(a), "-", Number(b)) => Number(a - b),
        (Number(a), "*", Number(b)) => Number(a * b),
        (Number(a), "/", Number(b)) => Number(a / b),
        (Number(a), "%", Number(b)) => Number(a % b),
        (Number(a), "<", Number(b)) => Bool(a < b),
        (Number(a), "<=", Number(b)) => Bool(a <= b),
        (Number(a), ">", Number(b)) => Bool(a > b),
        (Number(a), ">=", Number(b)) => Bool(a >= b),
        (a, _, b) => return Err(Stop::Fault(span, format!("cannot apply `{op}` to {} and {}", a.kind(), b.kind()))),
    })
}
