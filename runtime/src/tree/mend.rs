//! Gives a place in the tree to whatever recovery skipped or made up. The work is local, but for a few quick passes.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::builder::TreeBuilder;
use super::finish::place_empty;
use super::store::{ERROR, Node, Tag, Token};

impl TreeBuilder {
    /// The stretches between two tokens that rules took from the input, in which some token is missing or skipped.
    pub(super) fn disturbed(&self) -> Vec<Range<usize>> {
        let is_odd = |token: &&Token| !token.tag.is_real() || token.tag.is_missing();
        let mut stretches = Vec::<Range<usize>>::new();
        for &index in &self.repaired {
            if stretches.last().is_none_or(|last| last.end <= index as usize) {
                let (before, after) = self.tokens.split_at(index as usize);
                let start = before.len() - before.iter().rev().take_while(is_odd).count();
                stretches.push(start..before.len() + after.iter().take_while(is_odd).count());
            }
        }
        stretches
    }

    /// Moves the nodes that start or end in those stretches, and the missing tokens there.
    pub(super) fn settle_repairs(&mut self, stretches: &[Range<usize>]) {
        let (Some(first), Some(last)) = (stretches.first(), stretches.last()) else { return };
        let mut touching = vec![Vec::new(); stretches.len()];
        let from = self.nodes.partition_point(|node| (node.end as usize) < first.start);
        let (start, width) = (first.start as u32, (last.end - first.start) as u32);
        for (index, node) in self.nodes.iter().enumerate().skip(from) {
            for edge in [node.first, node.end].into_iter().filter(|edge| edge.wrapping_sub(start) <= width) {
                let at = stretches.partition_point(|stretch| stretch.end < edge as usize);
                if stretches[at].start <= edge as usize && touching[at].last() != Some(&index) {
                    touching[at].push(index);
                }
            }
            // All later nodes hold one that holds every stretch, or else come after it.
            if node.first < start && node.end as usize > last.end {
                break;
            }
        }
        for (stretch, nodes) in stretches.iter().zip(&touching) {
            self.start_at_real_tokens(stretch, nodes);
            self.move_missing_before_trivia(stretch, nodes);
        }
    }

    /// A marker may have been taken before it was known that the next tokens would be skipped.
    fn start_at_real_tokens(&mut self, stretch: &Range<usize>, nodes: &[usize]) {
        let mut next_real = vec![stretch.end as u32; stretch.len() + 1];
        for (at, index) in stretch.clone().enumerate().rev() {
            next_real[at] = if self.tokens[index].tag.is_real() { index as u32 } else { next_real[at + 1] };
        }
        for &node in nodes {
            self.nodes[node].first = through(&next_real, stretch, self.nodes[node].first);
        }
    }

    /// A token is found to be missing only after the trivia before the next one has been read. But a statement that
    /// lacks its `;` should not reach over the comments below it. So missing tokens go before that trivia, up to one
    /// that starts a node which goes on after it.
    fn move_missing_before_trivia(&mut self, stretch: &Range<usize>, nodes: &[usize]) {
        // For each token, the furthest end of a node that starts there.
        let mut reach = vec![0; stretch.len()];
        for &Node { first, end, .. } in nodes.iter().map(|&node| &self.nodes[node]) {
            if let Some(reach) = reach.get_mut((first as usize).wrapping_sub(stretch.start)) {
                *reach = (end as usize).saturating_sub(stretch.start).max(*reach);
            }
        }
        let before = stretch.start.checked_sub(1).map_or(0, |before| self.tokens[before].end);
        let (tokens, mut start) = (&mut self.tokens[stretch.clone()], 0);
        let mut moved = Vec::from_iter(stretch.start as u32..stretch.end as u32);
        while start < tokens.len() {
            let trivia = tokens[start..].iter().take_while(|token| token.tag == Tag::TRIVIA).count();
            let first = start + trivia;
            let end = first + tokens[first..].iter().take_while(|token| token.tag.is_missing()).count();
            let stop = (first..end).find(|&at| reach[at] > end).unwrap_or(end);
            let offset = start.checked_sub(1).map_or(before, |before| tokens[before].end);
            tokens[first..stop].iter_mut().for_each(|token| token.end = offset);
            moved[first..stop].iter_mut().for_each(|index| *index -= trivia as u32);
            tokens[start..stop].rotate_left(trivia);
            start = end.max(start + 1);
        }
        let moved_end = |end: u32| end.checked_sub(1).map_or(0, |last| through(&moved, stretch, last) + 1);
        for &node in nodes {
            let node = &mut self.nodes[node];
            node.first = through(&moved, stretch, node.first);
            node.end = moved_end(node.end);
        }
        self.after = moved_end(self.after);
    }

    /// Makes each run of skipped tokens an `ERROR` node, in its place among the others. The root must be there.
    pub(super) fn wrap_skipped(&mut self, stretches: &[Range<usize>]) {
        let mut runs = Vec::<Range<u32>>::new();
        for stretch in stretches {
            let mut in_run = false;
            for (index, token) in (stretch.start as u32..).zip(&self.tokens[stretch.clone()]) {
                if token.tag == Tag::SKIPPED {
                    let first = runs.pop_if(|_| in_run).map_or(index, |run| run.start);
                    runs.push(first..index + 1);
                    in_run = true;
                }
                in_run &= !token.tag.is_real();
            }
        }
        // From the back, so that each node moves once.
        let mut end = self.nodes.len();

        self.nodes.resize(end + runs.len(), self.nodes[0]);
        for (before, run) in runs.iter().enumerate().rev() {
            let mut at = self.nodes[..end].partition_point(|node| node.end <= run.start);
            // The empty nodes just before it may yet go to either side.
            let empty = self.nodes[..at].iter().rev().take_while(|node| node.is_empty()).count();
            place_empty(&mut self.nodes[at - empty..]);
            at -= self.nodes[at - empty..at].iter().filter(|node| node.first > run.start).count();
            for index in (at..end).rev() {
                let node = self.nodes[index];
                let earlier =
                    if node.first > run.start { before + 1 } else { runs.partition_point(|it| it.start < node.first) };
                self.nodes[index + before + 1] = Node { link: node.link + earlier as u32, ..node };
            }
            let link = (at + before) as u32;
            self.nodes[at + before] = Node { kind: ERROR, tag: Tag::PLAIN, first: run.start, end: run.end, link };
            end = at;
        }
    }
}

/// What a table that begins with a stretch makes of an index. Those outside it stay.
fn through(table: &[u32], stretch: &Range<usize>, index: u32) -> u32 {
    table.get((index as usize).wrapping_sub(stretch.start)).copied().unwrap_or(index)
}
