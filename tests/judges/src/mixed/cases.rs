//! Files of small grammars, each with inputs and their right trees.
//!
//! ```text
//! === a title
//! s = "(" Id? ")";
//! > ( a )
//! s( "("@0..1 Id@2..3 ")"@4..5 )
//! > (⏎(
//! an error
//! ```
//!
//! `⏎` is a line end. Each grammar also skips blanks and line ends, and has the tokens `Id` and `Num`. Where a parser
//! is known to be wrong, a third line such as `! Refuses` gives the symptom.

use super::grammar::Grammar;
use super::verdict::{Difference, Parse};

const COMMON: &str = r#"skip r"[ \n]+"; token Id = r"[a-z]+"; token Num = r"[0-9]+";"#;

/// A grammar and its inputs.
pub struct Case<'t> {
    title: &'t str,
    /// With the common declarations.
    pub grammar: Grammar,
    examples: Vec<Example<'t>>,
}

struct Example<'t> {
    input: String,
    outline: &'t str,
    symptom: Option<&'t str>,
}

impl<'t> Case<'t> {
    /// # Panics
    /// If the judge cannot read a case.
    pub fn read_all(file: &'t str) -> Vec<Self> {
        let read = |block| Self::read(block).unwrap_or_else(|| panic!("the judge cannot read {block}"));
        file.split("=== ").skip(1).map(read).collect()
    }

    fn read(block: &'t str) -> Option<Self> {
        let (title, rest) = block.split_once('\n')?;
        let mut parts = rest.split("\n> ");
        let grammar = Grammar::read(&format!("{}\n{COMMON}\n", parts.next()?))?;
        let example = |part: &'t str| {
            let mut lines = part.lines();
            let (input, outline) = (lines.next()?.replace('⏎', "\n"), lines.next()?);
            Some(Example { input, outline, symptom: lines.next().and_then(|line| line.strip_prefix("! ")) })
        };
        Some(Self { title, grammar, examples: parts.map(example).collect::<Option<_>>()? })
    }

    /// Says where the judge does not give the right tree, and where a parser does not differ from it just as listed.
    pub fn failures(&self, compare: impl Fn(&str, Option<&Parse>) -> Option<Difference>) -> Vec<String> {
        let failure = |Example { input, outline, symptom }: &Example| {
            let (wanted, place) = (self.grammar.parse(input), format!("{}, on {input:?}", self.title));
            let judged = wanted.as_ref().map_or("an error".to_owned(), |parse| parse.outline.to_string());
            if judged != *outline {
                return Some(format!("{place}: the judge gives {judged}"));
            }
            match Difference::catching(|| compare(input, wanted.as_ref())) {
                None => symptom.map(|symptom| format!("{place}: the parser is right, so remove `! {symptom}`")),
                Some(found) if *symptom == Some(&format!("{:?}", found.symptom)) => None,
                Some(found) => Some(format!("{place}: {:?}\n{}", found.symptom, found.detail)),
            }
        };
        self.examples.iter().filter_map(failure).collect()
    }
}
