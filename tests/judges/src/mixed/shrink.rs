//! Makes a failing grammar and input small enough to understand.

use super::grammar::Grammar;
use super::words::split;

/// The most words of a grammar, or bytes of an input, that one step removes.
const LONGEST_CUT: usize = 40;

/// Removes parts of both for as long as `fails` still holds for some input. That is asked once for each grammar, and
/// gives a test of inputs, or `None` if the generator refuses the grammar.
pub fn shrink<F: Fn(&str) -> bool>(
    mut grammar: Grammar,
    mut input: String,
    fails: impl Fn(&Grammar) -> Option<F>,
) -> (Grammar, String) {
    loop {
        let size = grammar.text.len() + input.len();
        if let Some(fails) = fails(&grammar) {
            while let Some(shorter) = shorter_inputs(&input).into_iter().find(|shorter| fails(shorter)) {
                input = shorter;
            }
        }
        for word in (0..split(&grammar.text).len()).rev() {
            let mut smaller = without_words(&grammar.text, word).into_iter().filter_map(|text| Grammar::read(&text));
            let found = smaller.find_map(|smaller| {
                // A new feature, such as a rule that is now unused, could bring another fault.
                let has_no_more = smaller.features().iter().all(|feature| grammar.features().contains(feature));
                let fails = has_no_more.then(|| fails(&smaller))??;
                let input = [input.clone()].into_iter().chain(shorter_inputs(&input)).find(|input| fails(input))?;
                Some((smaller, input))
            });
            (grammar, input) = found.unwrap_or((grammar, input));
        }
        if grammar.text.len() + input.len() == size {
            return (grammar, input);
        }
    }
}

fn shorter_inputs(input: &str) -> Vec<String> {
    let cuts =
        (1..=input.len().min(LONGEST_CUT)).rev().flat_map(|cut| (0..=input.len() - cut).map(move |at| (at, cut)));
    cuts.map(|(at, cut)| [&input[..at], &input[at + cut..]].concat()).collect()
}

/// The text without each run of words from `first` on that is short, or is whole declarations or alternatives.
fn without_words(text: &str, first: usize) -> Vec<String> {
    let words = split(text);
    let ends = (first + 1..=words.len().min(first + LONGEST_CUT)).rev().filter(|&end| {
        let begins_a_declaration = first == 0 || matches!(words[first - 1].1, ";" | "{" | "}");
        let is_at_bar = words.get(end).is_some_and(|word| matches!(word.1, "|" | ">" | ";" | ")"));
        match words[first..end].iter().filter(|word| word.1 == ";").count() {
            0 => end - first <= 3 || is_at_bar || matches!(words[end - 1].1, "|" | ")" | "]" | "}"),
            1 if begins_a_declaration && words[end - 1].1 == ";" => true,
            _ => words[first].1 == "mode" && words[end - 1].1 == "}",
        }
    });
    ends.map(|end| [&text[..words[first].0], words.get(end).map_or("", |word| &text[word.0..])].concat()).collect()
}
