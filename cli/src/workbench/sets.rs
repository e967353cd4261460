//! `ll1 sets`

use super::named::Named;
use super::rounds::Rounds;
use super::why::{self, Why};
use crate::load::GrammarArgs;
use crate::outcome::{Failure, Outcome, Status};
use crate::output::{self, Format, Output, Page, Table};
use serde_json::json;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,
    /// Give FIRST of a string of symbols, such as "X Y"
    #[arg(long, value_name = "SYMBOLS", allow_hyphen_values = true)]
    of: Option<String>,
    /// Show the sets round by round, until nothing changes
    #[arg(long)]
    trace: bool,
    /// Give the shortest chain of inclusions that puts the terminal T (or ε) in FIRST(A) or FOLLOW(A)
    #[arg(long, num_args = 2, value_names = ["A", "T"], allow_hyphen_values = true, action = clap::ArgAction::Set)]
    why: Vec<String>,
    /// How to print the answer; `dot` draws the graph of inclusions
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

pub fn run(args: Args, out: &mut Output) -> Outcome {
    if args.format == Format::Dot && (args.trace || args.of.is_some()) {
        return Err(Failure::usage("--format dot draws the inclusions, and cannot show --trace or --of"));
    }
    let grammar = &super::written::load(&args.grammar)?;
    let of = args.of.map(|text| grammar.read_symbols(&text)).transpose()?;
    let of = of.map(|symbols| (grammar.sets.first_of(symbols.iter().copied()), symbols));
    let rounds = args.trace.then(|| Rounds::new(grammar)).transpose()?;
    let why = match &args.why[..] {
        [rule, token] => Some(Why::new(grammar, grammar.read_nonterminal(rule)?, grammar.read_terminal(token)?)),
        _ => None,
    };

    if let Some(markup) = args.format.markup() {
        let page = &mut Page::new(out, markup);
        page.paragraph(&super::terminals_line(&grammar.tokens))?;
        if let Some(rounds) = &rounds {
            rounds.show(grammar, page)?;
        }
        if of.is_none() && why.is_none() {
            page.table(&table(grammar))?;
        }
        if let Some(((first, nullable), symbols)) = of {
            page.paragraph(
                &format!("FIRST({}) = {{ {} }}", grammar.string(symbols), grammar.set(&first, nullable))
                    .replace("{ ∅ }", "∅"),
            )?;
        }
        if let Some(why) = why {
            why.show(grammar, page)?;
        }
    } else if args.format == Format::Dot {
        why::draw(grammar, why.as_ref(), out)?;
    } else {
        let mut answer = grammar.json();
        if let Some(((first, nullable), symbols)) = of {
            answer["of"] = json!({"symbols": grammar.string_json(&symbols), "first": grammar.set_json(&first), "nullable": nullable});
        }
        if let Some(rounds) = rounds {
            answer["rounds"] = rounds.json(grammar);
        }
        if let Some(why) = why {
            answer["why"] = why.json(grammar);
        }
        output::json(out, &answer)?;
    }
    Ok(Status::Fine)
}

fn table(grammar: &Named) -> Table {
    let mut table = Table::new(["Nonterminal", "Nullable", "FIRST", "FOLLOW"]);
    for (id, name) in grammar.nonterminals.entries() {
        let nullable = grammar.sets.nullable[id];
        let (first, follow) =
            (grammar.set(&grammar.sets.first[id], nullable), grammar.set(&grammar.sets.follow[id], false));
        table.row([name.as_str(), if nullable { "yes" } else { "no" }, &first, &follow]);
    }
    table
}
