//! Edits of one token.

use crate::judge::Case;
use fastrand::Rng;
use std::ops::Range;

/// Makes `count` seeded edits, going round the `files`, which are names with texts. Each deletes a token, inserts
/// one or replaces one. New tokens are drawn from all the files. `tokens` gives the places of a text's tokens.
pub fn slips(files: &[(String, String)], tokens: fn(&str) -> Vec<Range<usize>>, count: usize) -> Vec<Case> {
    let mut rng = Rng::with_seed(1);
    let mut files = Vec::from_iter(files.iter().map(|(name, text)| (name, text, tokens(text))));
    files.retain(|(_, _, places)| !places.is_empty());
    rng.shuffle(&mut files);
    let words = files.iter().flat_map(|(_, text, places)| places.iter().map(|place| &text[place.clone()]));
    let words = Vec::from_iter(words);
    let edits = files.iter().cycle().take(count).map(|(name, text, places)| {
        let Range { start, end } = places[rng.usize(..places.len())];
        let word = words[rng.usize(..words.len())];
        let (end, word) = [(end, ""), (start, word), (end, word)][rng.usize(..3)];
        let (before, removed, after) = (&text[..start], &text[start..end], &text[end..]);
        let line = before.matches('\n').count() + 1;
        let (left, right) = (before.rsplit('\n').next().unwrap(), after.lines().next().unwrap_or(""));
        Case {
            description: format!("{name}:{line}: {}⟦{removed}→{word}⟧{right}", left.trim_start()),
            text: format!("{before} {word} {after}"),
        }
    });
    edits.collect()
}
