//! Values, and the scopes that name them.

use crate::script::ast::Function;
use std::cell::RefCell;
use std::collections::HashMap;
use std::fmt;
use std::rc::Rc;

#[derive(Clone)]
pub enum Value<'a> {
    Nil,
    Bool(bool),
    Number(f64),
    Text(Rc<str>),
    Closure(&'a Function<'a>, Rc<Scope<'a>>),
}

impl Value<'_> {
    pub fn is_true(&self) -> bool {
        !matches!(self, Value::Nil | Value::Bool(false))
    }

    pub fn kind(&self) -> &'static str {
        match self {
            Value::Nil => "nil",
            Value::Bool(_) => "a boolean",
            Value::Number(_) => "a number",
            Value::Text(_) => "a string",
            Value::Closure(..) => "a function",
        }
    }
}

impl PartialEq for Value<'_> {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Value::Nil, Value::Nil) => true,
            (Value::Bool(a), Value::Bool(b)) => a == b,
            (Value::Number(a), Value::Number(b)) => a == b,
            (Value::Text(a), Value::Text(b)) => a == b,
            (Value::Closure(f, a), Value::Closure(g, b)) => std::ptr::eq(*f, *g) && Rc::ptr_eq(a, b),
            _ => false,
        }
    }
}

impl fmt::Display for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Value::Bool(value) => write!(f, "{value}"),
            Value::Number(value) => write!(f, "{value}"),
            Value::Text(value) => f.write_str(value),
            Value::Nil | Value::Closure(..) => f.write_str(self.kind()),
        }
    }
}

#[derive(Default)]
pub struct Scope<'a> {
    variables: RefCell<HashMap<&'a str, Value<'a>>>,
    outer: Option<Rc<Scope<'a>>>,
}

impl<'a> Scope<'a> {
    pub fn inside(outer: &Rc<Self>) -> Rc<Self> {
        Rc::new(Self { variables: RefCell::default(), outer: Some(outer.clone()) })
    }

    pub fn define(&self, name: &'a str, value: Value<'a>) {
        self.variables.borrow_mut().insert(name, value);
    }

    /// The innermost scope that has `name`, and its value there.
    pub fn find(&self, name: &str) -> Option<(&Self, Value<'a>)> {
        std::iter::successors(Some(self), |scope| scope.outer.as_deref())
            .find_map(|scope| Some((scope, scope.variables.borrow().get(name)?.clone())))
    }
}
