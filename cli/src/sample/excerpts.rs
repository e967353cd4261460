//! A short example of each rule, for a reference page.

use super::choices::Choices;
use super::derivation::{Derivation, Request};
use super::speller::{Speller, Style};
use fastrand::Rng;
use ll1_lexer::Lexicon;
use ll1_model::base::IdVec;
use ll1_model::grammar::{Grammar, RuleId};

/// How many tokens each try may add to the shortest text.
const SLACKS: [usize; 12] = [3, 3, 3, 3, 2, 1, 0, 6, 6, 12, 24, 48];
/// A rule that needs more tokens than this has no example.
const LONGEST: usize = 500;

/// A short, typical text for each rule, the same on every run, and not empty if that can be helped. The grammar may
/// have conflicts: the texts follow the rules as written, and no parser checks them.
pub fn for_rules(grammar: &Grammar, lexicon: &Lexicon) -> IdVec<RuleId, Option<String>> {
    let (choices, mut speller) = (Choices::new(grammar), Speller::new(grammar, lexicon));
    let example = |rule: RuleId| {
        let random = &mut Rng::with_seed(rule.0.into());
        let mut texts = SLACKS.iter().filter(|_| choices.length(rule.into()) <= LONGEST).filter_map(|&slack| {
            let derivation =
                Derivation::random(&choices, &Request { root: rule.into(), path: &[], slack, weight: &|_| 1 }, random);
            let derivation = derivation.filter(|derivation| derivation.satisfies_guards(grammar, &choices))?;
            speller.spell(&derivation.tokens, &derivation.gaps(grammar, &choices), Style::Excerpt, random)
        });
        let first = texts.next()?;
        Some(if first.trim().is_empty() { texts.find(|text| !text.trim().is_empty()).unwrap_or(first) } else { first })
    };
    grammar.rules.ids().map(example).collect()
}

#[cfg(test)]
mod tests {
    use ll1_generator::driver::{Options, compile_text};

    #[test]
    fn every_rule_has_an_example_in_its_own_mode() {
        let grammar = r#"
            skip " "; token Id = r"[a-z]+"; #[push(Text)] token Open = "'";
            mode Text { #[pop] token Close = "'"; token Chars = r"[^']+"; }
            s = maybe pair | maybe pair; maybe = "x"?; pair = Id Id Open tail; tail = Chars Close;"#;
        let compilation = compile_text("test", grammar, &Options { as_written: true, ..Options::default() });
        let examples = super::for_rules(&compilation.grammar.unwrap(), &compilation.lexicon.unwrap());
        let examples: Vec<_> = examples.iter().map(|example| example.as_deref().unwrap()).collect();
        assert_eq!(examples[1..], ["x", "a a 'a'", "a'"]);
    }
}
