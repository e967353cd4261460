//! Applies the fixes that diagnostics carry.

use crate::load::GrammarArgs;
use crate::outcome::Failure;
use crate::output;
use ll1_generator::driver::{Compilation, Options};
use ll1_model::base::{Diagnostic, FileId, Fix, Place, render};
use ll1_reader::files::with_line_ends_of;
use std::collections::BTreeSet;

/// One fix may bring the next to light, but they must come to an end.
const MOST_ROUNDS: usize = 100;

type Edit = (Place, String);

/// Fixes the grammar's files until nothing is left to fix, and compiles what comes of it.
pub fn apply_all(grammar: &GrammarArgs, options: &Options) -> Result<Compilation, Failure> {
    if grammar.is_stream() {
        return Err(Failure::usage("--fix needs a grammar in a file, which it can rewrite"));
    }
    for _ in 0..MOST_ROUNDS {
        let (compilation, files) = grammar.compile_files(options.clone())?;
        let (fixed, edits) = choose(&compilation.diagnostics);
        let mut rewrites = Vec::new();
        for (id, file) in compilation.sources.files.entries() {
            let new = edited(&file.text, id, &edits);
            if let Some(path) = files.path(id).filter(|_| new != file.text) {
                rewrites.push((path, output::encode_like(path, &file.text, &new)?));
            }
        }
        if rewrites.is_empty() {
            return Ok(compilation);
        }
        output::write_files(&rewrites)?;
        for (place, fix) in fixed {
            output::tell_fixed(&format!("{}: {}", render::location(&compilation.sources, place), fix.title));
        }
    }
    output::tell_note(&format!("--fix stops after {MOST_ROUNDS} rounds"));
    grammar.compile(options.clone())
}

/// The fixes of one round, each with its diagnostic's place, and their edits in order. A fix is taken whole or waits.
fn choose(diagnostics: &[Diagnostic]) -> (Vec<(Place, &Fix)>, BTreeSet<&Edit>) {
    let (mut fixed, mut edits) = (Vec::new(), BTreeSet::<&Edit>::new());
    for (place, fix) in diagnostics.iter().filter_map(|it| Some((it.place, it.fix.as_ref()?))) {
        let new: Vec<_> = fix.edits.iter().filter(|edit| !edits.contains(edit)).collect();
        if !new.is_empty() && !new.iter().any(|new| edits.iter().any(|old| touch(old.0, new.0))) {
            fixed.push((place, fix));
            edits.extend(new);
        }
    }
    (fixed, edits)
}

/// Edits that only meet count too, since the order of their texts would be a guess.
fn touch(a: Place, b: Place) -> bool {
    a.file == b.file && a.start <= b.end && b.start <= a.end
}

fn edited(text: &str, file: FileId, edits: &BTreeSet<&Edit>) -> String {
    let mut new = text.to_owned();
    for (place, replacement) in edits.iter().rev().filter(|edit| edit.0.file == file) {
        new.replace_range(place.range(), &with_line_ends_of(text, replacement));
    }
    new
}

#[cfg(test)]
mod tests {
    use super::*;
    use ll1_model::base::Code;
    use std::ops::Range;

    fn round(text: &str, fixes: &[&[(Range<usize>, &str)]]) -> String {
        let place = |range| Place::new(FileId(0), range);
        let diagnostics = fixes.iter().map(|edits| {
            let edits = edits.iter().map(|(range, new)| (place(range.clone()), (*new).to_owned()));
            Diagnostic::new(Code("W0000"), place(0..0), "").fix("", edits.collect())
        });
        edited(text, FileId(0), &choose(&diagnostics.collect::<Vec<_>>()).1)
    }

    #[test]
    fn an_edit_that_two_fixes_share_is_made_once() {
        assert_eq!(round("abcd", &[&[(0..0, "#")], &[(0..0, "#"), (3..4, "")], &[(0..0, "#")]]), "#abc");
    }

    #[test]
    fn a_fix_that_overlaps_another_waits_whole() {
        assert_eq!(round("abcdef", &[&[(0..2, "X")], &[(5..6, "Y"), (1..3, "Z")], &[(4..4, "-")]]), "Xcd-ef");
        assert_eq!(round("ab", &[&[(1..1, "X")], &[(1..1, "Y")]]), "aXb");
    }

    #[test]
    fn new_lines_end_as_the_old_do() {
        assert_eq!(round("a\r\nb", &[&[(3..3, "x\n")]]), "a\r\nx\r\nb");
    }
}
