//! What all the methods of one program know.

use super::arms::States;
use crate::emitter::Emitter;
use crate::names::Titles;
use ll1_decider::factored::ProcedureId;
use ll1_planner::{Nesting, Program};
use std::cell::RefCell;

pub struct Descent<'a> {
    pub emitter: &'a Emitter<'a>,
    pub program: &'a Program,
    pub states: States,
    pub titles: Titles,
    /// The calls that look at the stack, each of which goes through a method of its own.
    pub nested: RefCell<Vec<(ProcedureId, Nesting)>>,
}
