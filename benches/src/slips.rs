//! What one slip costs: a text with a token deleted, inserted or replaced, beside the valid text.

use crate::stopwatch::{Timer, race};
use std::ops::Range;

/// Files are joined until the text has this many bytes.
const SIZE: usize = 1_000_000;
const SLIPS: usize = 40;

pub struct Language {
    pub name: &'static str,
    pub input: &'static str,
    /// What to keep of a file, so that it can follow another.
    pub body: fn(&str) -> String,
    pub tokens: fn(&str) -> Vec<Range<usize>>,
    pub is_valid: fn(&str) -> bool,
    pub time: Timer,
}

macro_rules! language {
    ($name:literal, $input:literal, $tree:path, $body:expr) => {
        $crate::slips::Language {
            name: $name,
            input: $input,
            body: $body,
            tokens: |text| {
                let tree = $tree(text);
                let tokens = tree.root().leaves().filter(|token| !token.is_trivia() && !token.text().trim().is_empty());
                tokens.map(|token| token.span().range()).collect()
            },
            is_valid: |text| $tree(text).errors().is_empty(),
            time: |texts| $crate::stopwatch::time(texts, $tree),
        }
    };
}
pub(crate) use language;

impl Language {
    /// Texts that are not valid, going round the files.
    pub fn spoil(&self, files: Vec<String>, count: usize) -> Vec<String> {
        let named = Vec::from_iter(files.into_iter().map(|text| (String::new(), text)));
        let edited = example_support::slips(&named, self.tokens, 2 * count).into_iter().map(|case| case.text);
        edited.filter(|text| !(self.is_valid)(text)).take(count).collect()
    }

    /// Our speed on a large text with one slip, over that on the valid text: the median among the slips, and the least.
    pub fn ratios(&self, files: &[String], rounds: usize) -> [f64; 2] {
        let mut valid = String::new();
        for file in files {
            if valid.len() < SIZE {
                valid += &(self.body)(file);
            }
        }
        assert!((self.is_valid)(&valid), "the files of {} cannot be joined", self.input);
        let valid = vec![valid];
        let ratio = |spoilt| race([(self.time, &[spoilt]), (self.time, &valid)], rounds)[2];
        let mut ratios = Vec::from_iter(self.spoil(valid.clone(), SLIPS).into_iter().map(ratio));
        ratios.sort_by(f64::total_cmp);
        [ratios[ratios.len() / 2], ratios[0]]
    }
}
