//! Random derivations of bounded length.
//!
//! The shortest derivation is free. Each other production spends the tokens that it adds out of a slack, which a
//! production shares out among its symbols; what one symbol leaves unspent goes to the next.

use super::choices::{ChoiceId, Choices, ProductionId, Symbol};
use fastrand::Rng;
use ll1_model::base::TokenId;
use ll1_model::grammar::{GapGuard, Grammar, GuardKind};

/// The most tokens in a sample.
pub const MAX_TOKENS: usize = 100_000;
/// The most productions in a derivation: empty ones cost no tokens, but can still be many.
const MAX_STEPS: usize = 2_000_000;

pub struct Derivation {
    pub tokens: Vec<TokenId>,
    /// Each production taken, and the index of the token at which it starts.
    pub taken: Vec<(ProductionId, usize)>,
}

pub struct Request<'a> {
    pub root: ChoiceId,
    /// Productions that must be taken, each with the index of the symbol that takes the next. The first comes last.
    pub path: &'a [(ProductionId, usize)],
    /// How many tokens may be added to the shortest derivation along the path.
    pub slack: usize,
    /// How much each production is liked. One of weight zero is taken only if nothing else fits.
    pub weight: &'a dyn Fn(ProductionId) -> usize,
}

struct Pending {
    symbol: Symbol,
    slack: usize,
    is_on_path: bool,
}

impl Derivation {
    pub fn random(choices: &Choices, request: &Request, random: &mut Rng) -> Option<Self> {
        let mut found = Self { tokens: Vec::new(), taken: Vec::new() };
        let mut path = request.path.iter().rev();
        let mut stack = vec![Pending { symbol: Symbol::any(request.root), slack: request.slack, is_on_path: true }];
        let mut unspent = 0;
        while let Some(Pending { symbol, slack, is_on_path }) = stack.pop() {
            if found.taken.len() > MAX_STEPS || found.tokens.len() > MAX_TOKENS {
                return None;
            }
            let (choice, below) = match symbol {
                Symbol::Choice { choice, below } => (choice, below),
                Symbol::Token(token) => {
                    found.tokens.extend(Some(token).filter(|&token| token != TokenId::END));
                    continue;
                }
            };
            unspent += slack;
            let (id, next) = match is_on_path.then(|| path.next()).flatten() {
                Some(&step) => step,
                None => {
                    let id = pick(choices, choice, below, unspent, request.weight, random)?;
                    unspent -= choices.extra(id);
                    (id, usize::MAX)
                }
            };
            found.taken.push((id, found.tokens.len()));

            let symbols = &choices.production(id).symbols;
            let mut takers = symbols.iter().filter(|symbol| matches!(symbol, Symbol::Choice { .. })).count();
            for (index, &symbol) in symbols.iter().enumerate().rev() {
                let slack = match (symbol, takers) {
                    (Symbol::Token(_), _) => 0,
                    (_, 1) => unspent,
                    _ => random.usize(..=2 * unspent / takers),
                };
                takers -= usize::from(matches!(symbol, Symbol::Choice { .. }));
                unspent -= slack;
                stack.push(Pending { symbol, slack, is_on_path: index == next });
            }
        }
        Some(found)
    }

    /// The guards on trivia that were passed, each with the index of the token after it, in order.
    pub fn gaps(&self, grammar: &Grammar, choices: &Choices) -> Vec<(usize, GapGuard)> {
        let guards =
            self.taken.iter().flat_map(|&(id, at)| choices.production(id).guards.iter().map(move |&it| (at, it)));
        let gap =
            |(at, guard)| if let GuardKind::Gap(guard) = grammar.guards[guard].kind { Some((at, guard)) } else { None };
        guards.filter_map(gap).collect()
    }

    /// Whether each alternative that was taken has the lookahead that it asks for.
    pub fn satisfies_guards(&self, grammar: &Grammar, choices: &Choices) -> bool {
        self.taken.iter().all(|&(id, start)| {
            choices.production(id).guards.iter().all(|&guard| match &grammar.guards[guard].kind {
                GuardKind::Lookahead { tokens, wanted } => {
                    let ahead = self.tokens[start..].iter().chain(std::iter::repeat(&TokenId::END));
                    tokens.iter().zip(ahead).all(|(allowed, token)| allowed.contains(token)) == *wanted
                }
                GuardKind::Condition(_) | GuardKind::Gap(_) => true,
            })
        })
    }
}

fn pick(
    choices: &Choices,
    choice: ChoiceId,
    below: usize,
    slack: usize,
    weight: &dyn Fn(ProductionId) -> usize,
    random: &mut Rng,
) -> Option<ProductionId> {
    let (mut picked, mut total) = (choices.choice(choice).shortest, 0);
    for &id in &choices.choice(choice).productions {
        let production = choices.production(id);
        if choices.extra(id) > slack || production.level.is_some_and(|level| level >= below) {
            continue;
        }
        // With much to spend, favour what can spend it.
        let can_grow = production.symbols.iter().any(|symbol| matches!(symbol, Symbol::Choice { .. }));
        let growth = if can_grow { 1 + (slack / 6).min(4) } else { 1 };
        // A name or a number stands for many texts, so it comes up more often than each keyword beside it.
        let variety = if production.is_word { choices.choice(choice).productions.len().div_ceil(2) } else { 1 };
        let weight = weight(id) * growth * variety;
        total += weight;
        if weight > 0 && random.usize(..total) < weight {
            picked = Some(id);
        }
    }
    picked
}
