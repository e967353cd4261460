//! `ll1 rewrite`

use super::extras::Guard;
use super::named::{EMPTY, Named};
use super::rewritten;
use super::written;
use crate::decisions::Decisions;
use crate::load::{self, GrammarArgs};
use crate::outcome::{Failure, Outcome, Status};
use crate::output::{self, Cell, Format, Output, Page, Table, visible};
use ll1_decider::rewrite::Style;
use ll1_generator::driver::{self, Compilation, Notation};
use ll1_model::analysis::{NonterminalId, ProductionId, Symbol};
use ll1_model::base::{Diagnostics, TokenId};
use ll1_model::grammar::Grammar;
use ll1_reader::classroom;
use std::collections::HashSet;
use std::io::{self, Write};
use unicode_width::UnicodeWidthStr;

/// A rule that is longer than this gets a line for each alternative.
const LONGEST_LINE: usize = 80;
/// Arrows line up, but for those of longer names than this.
const WIDEST_ALIGNED: usize = 16;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,
    /// How to print the answer
    #[arg(long, default_value = "text", value_parser = Format::without_dot())]
    format: Format,
}

pub fn run(args: Args, out: &mut Output) -> Outcome {
    let compilation = args.grammar.as_written()?;
    let grammar = &of(&compilation, args.grammar.notation()?)?;
    let remark = |id| remark(grammar, id, &compilation);
    match args.format.markup() {
        Some(output::Markup::Text) => write_rules(grammar, args.grammar.is_classroom(), remark, out)?,
        Some(markup) => {
            let mut table = Table::new(["Nonterminal", "Alternatives"]);
            for (id, row) in grammar.table.rows.entries() {
                let alternatives =
                    row.iter().map(|&id| grammar.string(grammar.cfg.productions[id].rhs.iter().copied()) + &remark(id));
                table.row([Cell::from(&grammar.nonterminals[id]), Cell::lines(alternatives)]);
            }
            Page::new(out, markup).table(&table)?;
        }
        None => output::json(out, &grammar.json())?,
    }
    Ok(Status::Fine)
}

/// The LL(1) form of a grammar that has no other errors. Conflicts that remain are shown, and are a failure.
pub fn of(compilation: &Compilation, notation: Notation) -> Result<Named, Failure> {
    let is_classroom = notation != Notation::Ll1;
    let mut grammar = compilation.grammar.clone().ok_or(Failure::Reported)?;
    if is_classroom {
        let written = written::of(compilation, notation)?;
        if !written.cfg.productive()[NonterminalId(0)] {
            return Err(Failure::invalid("there is nothing to rewrite: the start symbol derives no string"));
        }
        if written.is_ll1() && !written.left_recursive().contains(&true) {
            return Ok(written);
        }
        grammar.header.strict = false;
    }
    let rewrite = |style| {
        let mut diagnostics = Diagnostics::default();
        let factored = driver::decide(
            &grammar,
            compilation.lexicon.as_ref(),
            style,
            Some((&compilation.sources, &mut diagnostics)),
        );
        factored.map_err(|_| diagnostics.into_sorted())
    };
    // Classroom notation cannot say that a production leaves a token to another, as the compact style needs.
    let factored = match rewrite(Style::Plain) {
        Err(_) if !is_classroom => rewrite(Style::Compact),
        Ok(plain) if plain.lookahead.is_some() && !is_classroom => rewrite(Style::Compact),
        plain => plain,
    }
    .map_err(|diagnostics| {
        load::report(&compilation.sources, &diagnostics);
        Failure::Reported
    })?;
    // Nor can it say that one needs lookahead.
    if is_classroom && factored.lookahead.is_some() {
        let lines = Vec::from_iter(Decisions::new(&grammar, &factored, &compilation.sources).lines());
        let message = "rewriting finds no LL(1) form, since these choices need more than one token";
        return Err(Failure::invalid(format!("{message}:\n{}", lines.join("\n"))));
    }
    Ok(rewritten::readable(&factored, &grammar))
}

/// What decides for a production beside its symbols, as a comment, or else nothing.
fn remark(grammar: &Named, id: ProductionId, compilation: &Compilation) -> String {
    let (Some(conditions), Some(powers)) =
        (grammar.extras.conditions.get(id.0 as usize), grammar.extras.powers.get(id.0 as usize))
    else {
        return String::new();
    };
    let guards = conditions.guards.iter().map(|guard| match guard {
        Guard::Ahead { tokens, wanted } => {
            let one_of = |tokens: &Vec<TokenId>| {
                let names: Vec<_> = tokens.iter().map(|&token| grammar.terminal(token)).collect();
                if names.len() == 1 { names.concat() } else { format!("({})", names.join(" | ")) }
            };
            format!(
                "{} {} is next",
                if *wanted { "if" } else { "unless" },
                tokens.iter().map(one_of).collect::<Vec<_>>().join(" ")
            )
        }
        Guard::Gap(guard) => format!("@{}", guard.name()),
        Guard::Rust(id) => {
            let text = |grammar: &Grammar| compilation.sources.text(grammar.guards[*id].place);
            compilation.grammar.as_ref().map_or("", text).split_whitespace().collect::<Vec<_>>().join(" ")
        }
    });
    let power = conditions.power.map(|power| format!("power {power}"));
    let operands =
        powers.iter().flatten().filter(|&&power| power > 0).map(|power| format!("operand of power {power} or more"));
    let (first, nullable) = grammar.sets.first_of(grammar.cfg.productions[id].rhs.iter().copied());
    let mut yielded = conditions.excluded.intersection(&first);
    if nullable {
        yielded.add(&conditions.excluded.intersection(&grammar.sets.follow[grammar.cfg.productions[id].lhs]));
    }
    let yielded = (!yielded.is_empty()).then(|| format!("not on {}", grammar.set(&yielded, false)));
    let further = conditions.looks_ahead.then(|| "chosen by looking further ahead".into());
    let remarks: Vec<_> = guards.chain(further).chain(power).chain(operands).chain(yielded).collect();
    if remarks.is_empty() { String::new() } else { format!("  // {}", remarks.join("; ")) }
}

fn write_rules(
    grammar: &Named,
    is_classroom: bool,
    remark: impl Fn(ProductionId) -> String,
    out: &mut Output,
) -> io::Result<()> {
    let rule_names: HashSet<_> = grammar.nonterminals.iter().map(String::as_str).collect();
    let spell = |symbol: Symbol| match symbol {
        Symbol::Terminal(token) => match grammar.tokens[token].literal.as_deref().filter(|_| is_classroom) {
            // Anything else might be read back as several symbols, or draw a note.
            Some(text) => {
                let is_word = text.chars().all(|c| c.is_lowercase() || c.is_numeric() || c == '_');
                let has_empty_beside_slash = text.contains('/') && text.contains('#');
                let is_sign = !text.contains(char::is_alphanumeric) && !has_empty_beside_slash;
                classroom::spell_terminal(text, rule_names.contains(text) || !(is_word || is_sign))
            }
            None => grammar.name(symbol).into(),
        },
        _ if is_classroom => classroom::spell_nonterminal(grammar.name(symbol)),
        _ => grammar.name(symbol).into(),
    };
    let names: Vec<_> = grammar.nonterminals.ids().map(|id| spell(Symbol::Nonterminal(id))).collect();
    let column = names.iter().map(|name| name.width()).filter(|&width| width <= WIDEST_ALIGNED).max().unwrap_or(0);
    for (name, row) in names.iter().zip(grammar.table.rows.iter()) {
        let alternatives = row.iter().map(|&id| {
            let symbols: Vec<_> = grammar.cfg.productions[id].rhs.iter().map(|&symbol| spell(symbol)).collect();
            visible(&(if symbols.is_empty() { EMPTY.into() } else { symbols.join(" ") } + &remark(id))).into_owned()
        });
        let alternatives: Vec<_> = alternatives.collect();
        let is_short = alternatives.iter().map(|text| text.width() + 3).sum::<usize>() + column <= LONGEST_LINE;
        let bar = if is_short && row.iter().all(|&id| remark(id).is_empty()) {
            " | ".into()
        } else {
            format!("\n{:column$}  | ", "")
        };
        let padding = " ".repeat(column.saturating_sub(name.width()));
        writeln!(out, "{}{padding} -> {}", visible(name), alternatives.join(&bar))?;
    }
    Ok(())
}
