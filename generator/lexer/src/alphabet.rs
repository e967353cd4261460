//! Splits the characters into the fewest classes such that each set is a union of classes.

use super::expr::{CharSet, SetId};
use super::{Alphabet, ClassId, NextClassId};
use ll1_model::base::{CollectVec, Id, IdVec};

/// How many pairs of a set and a run of characters in it may be looked at.
const MAX_STEPS: usize = 20_000_000;

/// An alphabet, whose classes are numbered in the order of their first characters.
#[derive(Clone, Debug)]
pub struct Classes {
    pub alphabet: Alphabet,
    pub characters: IdVec<ClassId, CharSet>,
    /// The classes that make up each set, in rising order.
    pub members: IdVec<SetId, Vec<ClassId>>,
}

impl Classes {
    /// Fails with the set at which the work went over budget.
    pub fn new(sets: &[CharSet]) -> Result<Self, SetId> {
        // No set starts or ends inside a run.
        let mut starts = vec!['\0', '\u{80}'];
        for &(first, last) in sets.iter().flatten() {
            starts.push(first);
            starts.extend((last..=char::MAX).nth(1));
        }
        let starts = starts.collect_sorted();

        let (mut runs_of, mut steps) = (Vec::new(), 0);
        for (index, set) in sets.iter().enumerate() {
            let mut runs = Vec::new();
            for &(first, last) in set {
                runs.push(starts.partition_point(|&c| c < first)..starts.partition_point(|&c| c <= last));
            }
            steps += runs.iter().map(|runs| runs.len()).sum::<usize>();
            if steps > MAX_STEPS {
                return Err(SetId::new(index));
            }
            runs_of.push(runs);
        }

        // Each set moves its runs out of their groups: `moved` has the last set to split a group, and the new half.
        let mut group_of = vec![0_u32; starts.len()];
        let mut moved = vec![(u32::MAX, 0)];
        for (set, runs) in (0..).zip(&runs_of) {
            for run in runs.iter().cloned().flatten() {
                let old = group_of[run] as usize;
                if moved[old].0 != set {
                    moved[old] = (set, moved.len() as u32);
                    moved.push((u32::MAX, 0));
                }
                group_of[run] = moved[old].1;
            }
        }

        let mut class_of_group = vec![None; moved.len()];
        let mut characters = IdVec::<ClassId, CharSet>::new();
        let mut alphabet = Alphabet { classes: 0, ascii: [ClassId(0); 128], wide: Vec::new() };
        let mut class_of = Vec::with_capacity(starts.len());
        for (run, &first) in starts.iter().enumerate() {
            let class = *class_of_group[group_of[run] as usize].get_or_insert_with(|| characters.push(Vec::new()));
            let last = starts.get(run + 1).and_then(|&next| (first..next).next_back()).unwrap_or(char::MAX);
            match characters[class].last_mut() {
                Some(range) if class_of.last() == Some(&class) => range.1 = last,
                _ => characters[class].push((first, last)),
            }
            if first.is_ascii() {
                alphabet.ascii[first as usize..=last as usize].fill(class);
            } else if alphabet.wide.last().is_none_or(|previous| previous.1 != class) {
                alphabet.wide.push((first, class));
            }
            class_of.push(class);
        }
        alphabet.classes = characters.len();

        let mut last_set = vec![usize::MAX; alphabet.classes];
        let mut members = IdVec::new();
        for (set, runs) in runs_of.into_iter().enumerate() {
            let classes = runs.into_iter().flatten().map(|run| class_of[run]);
            members.push(
                classes.filter(|class| std::mem::replace(&mut last_set[class.index()], set) != set).collect_vec(),
            );
        }
        Ok(Self { alphabet, characters, members })
    }
}

impl Alphabet {
    pub fn next_classes(&self) -> impl Iterator<Item = NextClassId> + Clone + use<> {
        (0..=self.classes).map(NextClassId::new)
    }

    /// What a token stands before, given the text after it.
    pub fn next_class(&self, rest: &str) -> NextClassId {
        rest.chars().next().map_or(NextClassId::END, |c| NextClassId::of(self.class_of(c)))
    }

    pub fn class_of(&self, c: char) -> ClassId {
        match self.ascii.get(c as usize) {
            Some(&class) => class,
            None => self.wide[self.wide.partition_point(|run| run.0 <= c) - 1].1,
        }
    }
}
