//! All that the back ends need, gathered from the other passes.

use super::forks::ForkLists;
use super::program::{Job, Program};
use super::resumption::Resumption;
use super::scan::ScanPlan;
use super::scanner::{LexerSurvey, OwnedScanner};
use super::soft::SoftTokens;
use super::stacks::Move;
use super::tables::{self, OwnedTables};
use super::views::Views;
use super::{encode, lexer_tables, tokens};
use ll1_decider::factored::{Factored, ProcedureId};
use ll1_lexer::Lexicon;
use ll1_model::base::{CollectVec, IdVec, TokenSet};
use ll1_model::grammar::{Backend, Grammar, NodeId, RuleId};

pub struct Plan {
    pub tables: OwnedTables,
    pub entries: Vec<Entry>,
    /// Missing where descent code for trees does that job too, as the grammar has no values.
    values: Option<Program>,
    pub tree: Program,
    pub resumption: Resumption,
    pub soft: SoftTokens,
    pub scan: ScanPlan,
    /// Whether parsing needs no more of the tables than the names of tokens. `tokens` still needs the lexer's.
    pub needs_names_only: bool,
    /// Where each procedure for values starts in the tables. Descent code needs those only if it can run short of stack.
    pub addresses: Option<IdVec<ProcedureId, u32>>,
    /// The runs of moves that those procedures name.
    pub runs: Vec<Vec<Move>>,
    /// The runs of moves that the machine logs, if it can run actions.
    pub recovery_runs: Vec<Vec<Move>>,
    pub lists: ForkLists,
    /// Empty, unless the header has `#[views]`.
    pub views: Views,
    /// The soft tokens that some fork may read as others.
    pub reread: TokenSet,
}

#[derive(Clone, Copy, Debug)]
pub struct Entry {
    pub rule: RuleId,
    pub procedure: ProcedureId,
    /// The kind of the tree's root, should the rule leave no single node.
    pub root: u16,
}

impl Plan {
    pub fn new(grammar: &Grammar, lexicon: &Lexicon, factored: &Factored) -> Self {
        let entry = |&(rule, procedure): &(RuleId, ProcedureId)| {
            let name = &grammar.rules[rule].name;
            let root = grammar.nodes.iter().skip(1).position(|kind| kind.name == *name).map_or(0, |at| at + 1);
            Entry { rule, procedure, root: root as u16 }
        };
        let entries = factored.entries.iter().map(entry).collect_vec();
        let roots = entries.iter().map(|entry| (entry.rule, NodeId(entry.root.into())));
        let views = if grammar.header.outputs.views { Views::new(grammar, roots) } else { Views::default() };
        let soft = SoftTokens::new(grammar, factored);
        let (values, mut tree) =
            (Program::new(grammar, factored, Job::Values), Program::new(grammar, factored, Job::Tree));
        let recovery = grammar.header.outputs.recovers.then(|| Program::new(grammar, factored, Job::Recovery));
        let (outputs, is_descent) = (&grammar.header.outputs, grammar.header.backend == Backend::Descent);
        let is_shared = is_descent && !outputs.first_error && !outputs.recovers && !values.has_values();
        if is_shared {
            tree.stand_in_for(&values);
        }
        let values = (!is_shared).then_some(values);
        let for_values = values.as_ref().unwrap_or(&tree);

        let (mut tables, survey) = (tables::Writer::new(grammar), LexerSurvey::new(grammar, lexicon));
        lexer_tables::write(grammar, lexicon, &survey, &soft, &mut tables);
        let mut encoder = encode::Encoder::new(grammar, factored, &soft, &survey, &mut tables);
        let machine = recovery.as_ref().unwrap_or(&tree);
        let tree_entries = encoder.program(machine);
        let resumption = Resumption::new(grammar, [for_values, &tree, machine], &encoder.addresses(machine));
        let addresses = (!is_descent || for_values.is_recursive()).then(|| {
            values.iter().for_each(|values| _ = encoder.program(values));
            encoder.addresses(for_values).procedures
        });
        let (lists, [recovery_runs, runs]) = (encoder.lists.clone(), encoder.finish());
        tables.words.entries = tree_entries;
        let flags = tokens::write(grammar, &soft, factored.lookahead.as_ref(), &mut tables);
        let forks = factored.lookahead.iter().flat_map(|it| it.forks.iter());
        let reread = forks.filter(|fork| fork.rereads).flat_map(|fork| fork.tokens.iter()).collect();
        let scan = ScanPlan::new(grammar, lexicon);
        let needs_names_only = grammar.header.outputs.first_error
            && is_descent
            && (grammar.guards.is_empty() && factored.lookahead.is_none())
            && scan.is_all_direct
            && scan.direct.iter().all(|token| !scan.may_need_tables(token, lexicon));
        Self {
            tables: tables.finish(OwnedScanner::new(&survey, &soft, &flags)),
            entries,
            values,
            tree,
            resumption,
            soft,
            scan,
            needs_names_only,
            runs,
            recovery_runs,
            addresses,
            views,
            lists,
            reread,
        }
    }

    /// The program by which `parse_r` reads.
    pub fn values(&self) -> &Program {
        self.values.as_ref().unwrap_or(&self.tree)
    }

    /// Whether that is the one for trees.
    pub fn is_shared(&self) -> bool {
        self.values.is_none()
    }
}
