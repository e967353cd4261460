//! The exact tokens that may come next, found by trying each.

use alloc::vec::Vec;

use super::checkpoint::Checkpoint;
use super::probe::{Expected, Fate, Prober};
use super::reader::Foresight;
use super::state::Machine;
use crate::store::{Link, Map};

impl Machine<'_> {
    /// The tokens that may follow the last of some successive checkpoints, in the order of their kinds. The machine is left
    /// at that checkpoint.
    pub(crate) fn expected(&mut self, history: &[Checkpoint]) -> Vec<Expected> {
        // If a guard saw the place in question, go back to before it.
        let from = history.iter().rposition(|it| it.reader.trail.reach == 0).unwrap_or(0);
        let (Some((first, known)), Some(last)) = (history.get(from..).and_then(<[_]>::split_first), history.last())
        else {
            return Vec::new();
        };
        let (tables, gaps) = (self.tables(), self.possible_gaps(last));
        let mut tokens = Vec::new();
        for kind in (0..tables.invalid()).filter(|&kind| !tables.is_trivia(kind)) {
            tokens.push(Expected { kind, ..Expected::default() });
        }
        self.restore(first);
        let coming = Foresight { known, kind: 0, gaps };
        match &mut self.many {
            Some(many) => many.expected(&mut self.reader, coming, &mut tokens),
            None => self.expected_by_one(coming, &mut tokens),
        }
        self.restore(last);
        tokens
    }

    /// Keeps the tokens that the one reading can take.
    ///
    /// One walk down the stack serves them all, and a frame like one already seen lets the same tokens pass. So the cost
    /// does not multiply with the depth.
    fn expected_by_one(&mut self, coming: Foresight, tokens: &mut Vec<Expected>) {
        let (mut frame, stack) = (self.one.top, self.one.frames.save());
        // Known tokens may return any way down, so a probe must then have the whole stack.
        let (own, mut rest) = if coming.known.is_empty() { (Link::EMPTY, stack) } else { (stack, Link::EMPTY) };
        let mut prober = Prober::with_code(&mut self.reader, &self.one.frames, coming, self.probe_code);
        let (mut fates, mut seen) = (alloc::vec![Fate::Returned; tokens.len()], Map::default());
        let (mut open, mut passed) = (tokens.len(), 0);
        while open > 0 {
            if seen.is_new([frame.address, frame.power, 0]) {
                for (token, fate) in tokens.iter_mut().zip(&mut fates).filter(|(_, fate)| **fate == Fate::Returned) {
                    *fate = prober.probe(frame.address, frame.power, own, token);
                    open -= usize::from(*fate != Fate::Returned);
                }
            }
            let Some(next) = self.one.frames.split(rest) else { break };
            (frame, rest) = next;
            passed += 1;
        }
        self.reader.steps += passed;
        let mut fates = fates.into_iter();
        tokens.retain(|_| fates.next() == Some(Fate::Shifted));
    }

    /// The gaps that a token could have if it were written after a checkpoint, before the token that is there.
    fn possible_gaps(&mut self, checkpoint: &Checkpoint) -> u32 {
        if !self.reader.lexer.tables.scanner.has_gaps {
            return 0;
        }
        self.restore(checkpoint);
        let soft = if self.many.is_some() { &[] } else { self.one.soft.get(self.one.top.soft) };
        let lexer = &mut self.reader.lexer;
        let is_at_cursor = lexer.read(soft, None).end == lexer.input.text.len() && lexer.input.is_open_ended;
        let gap = lexer.gap() as u32;
        if is_at_cursor { gap } else { gap | (gap - 1) }
    }
}
