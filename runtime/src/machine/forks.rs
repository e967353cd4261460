//! How the one reading gets through forks: it asks lookahead.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::pushdown::{Forks, Frame};
use super::reader::Reader;
use crate::lexer::Lexed;
use crate::lookahead::{Effort, Exhausted, Lookahead};
use crate::store::Stacks;
use crate::tables::{Notice, RawTables};

pub(super) fn start(tables: &RawTables) -> Box<dyn Forks> {
    Box::new(Lookahead::new(tables))
}

impl Forks for Lookahead {
    fn lookahead(&mut self) -> &mut Lookahead {
        self
    }

    fn effort(&self) -> Effort {
        self.effort()
    }

    fn restore(&mut self, frames: &Stacks<Frame>, effort: Effort) {
        let mut callers = Vec::from_iter(frames.iter().map(|frame| frame.entered).filter(|&list| list != 0));
        callers.reverse();
        self.resume(callers, effort);
    }

    fn choose(
        &mut self,
        reader: &mut Reader,
        decision: u32,
        token: Lexed,
        prepare: &mut dyn FnMut(u32) -> bool,
    ) -> Result<u32, Exhausted> {
        let conditions = &mut |number, start, text: &str| match prepare(number) {
            true => reader.answers.renew(number, start, text),
            false => reader.answers.get(number, start, text),
        };
        self.decide(&mut reader.lexer, decision, token, conditions)
    }

    fn notice(
        &mut self,
        reader: &mut Reader,
        top: &mut Frame,
        notice: Notice,
        token: &mut Lexed,
    ) -> Result<(), Exhausted> {
        match notice {
            Notice::Enter(list) => {
                self.enter(list);
                top.entered = list;
            }
            Notice::Exit => {
                self.exit();
                top.entered = 0;
            }
            Notice::Reread(decision) => {
                let conditions = &mut |number, start, text: &str| reader.answers.get(number, start, text);
                *token = self.reread(&mut reader.lexer, decision, *token, conditions)?;
                reader.trail.last = *token;
            }
        }
        Ok(())
    }
}
