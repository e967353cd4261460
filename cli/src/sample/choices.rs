//! A grammar as written, flattened: every rule, group and repetition is a choice among plain productions.

use ll1_model::base::{Id, Place, TokenId};
use ll1_model::grammar::{Alternative, Associativity, Count, Grammar, GuardId, Item, ItemKind, Repeat, RuleId};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The length of what derives no text. Lengths saturate at it.
pub const ENDLESS: usize = usize::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct ChoiceId(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct ProductionId(pub usize);

#[derive(Clone, Copy)]
pub enum Symbol {
    Token(TokenId),
    /// Only operators of a level under `below` may stand here with no brackets.
    Choice {
        choice: ChoiceId,
        below: usize,
    },
}

pub struct Production {
    pub choice: ChoiceId,
    pub symbols: Vec<Symbol>,
    pub guards: Vec<GuardId>,
    /// Its precedence level, if it has an operand at either end.
    pub level: Option<usize>,
    /// Where it stands, if the author wrote it as an alternative.
    pub place: Option<Place>,
    /// Whether it is just one token, whose text is not fixed.
    pub is_word: bool,
    /// The fewest tokens that it derives.
    pub length: usize,
}

#[derive(Default)]
pub struct Choice {
    pub productions: Vec<ProductionId>,
    /// A shortest production. Following these always comes to an end.
    pub shortest: Option<ProductionId>,
}

/// The first choices are the rules.
pub struct Choices {
    choices: Vec<Choice>,
    pub productions: Vec<Production>,
}

/// From one choice, the way to each other that adds the fewest tokens around it.
pub struct Routes {
    /// The production, and the index in it, that each choice is reached through.
    last_step: Vec<Option<(ProductionId, usize)>>,
    pub context: Vec<usize>,
}

impl From<RuleId> for ChoiceId {
    fn from(rule: RuleId) -> Self {
        Self(rule.index())
    }
}

impl Symbol {
    pub fn any(choice: ChoiceId) -> Self {
        Self::Choice { choice, below: usize::MAX }
    }
}

impl Choices {
    pub fn new(grammar: &Grammar) -> Self {
        let mut all =
            Self { choices: grammar.rules.iter().map(|_| Choice::default()).collect(), productions: Vec::new() };
        for (id, rule) in grammar.rules.entries() {
            for alternative in &rule.alternatives {
                let production = all.alternative(id.into(), alternative);
                if let Some(level) = rule.levels.get(alternative.level) {
                    production.limit_operands(alternative.level, level.associativity);
                }
            }
        }
        for production in &mut all.productions {
            production.is_word =
                matches!(production.symbols[..], [Symbol::Token(token)] if grammar.tokens[token].literal.is_none());
        }
        all.measure();
        all
    }

    pub fn choice(&self, id: ChoiceId) -> &Choice {
        &self.choices[id.0]
    }

    pub fn production(&self, id: ProductionId) -> &Production {
        &self.productions[id.0]
    }

    /// The fewest tokens that a choice derives.
    pub fn length(&self, id: ChoiceId) -> usize {
        self.choice(id).shortest.map_or(ENDLESS, |shortest| self.production(shortest).length)
    }

    /// How many more tokens a production needs than the shortest of its choice.
    pub fn extra(&self, id: ProductionId) -> usize {
        let production = self.production(id);
        if production.length == ENDLESS { ENDLESS } else { production.length - self.length(production.choice) }
    }

    /// `toll` is added to the tokens that each step costs.
    pub fn routes(&self, root: ChoiceId, toll: &mut dyn FnMut(&Production) -> usize) -> Routes {
        let mut routes =
            Routes { last_step: vec![None; self.choices.len()], context: vec![ENDLESS; self.choices.len()] };
        routes.context[root.0] = 0;
        let mut queue = BinaryHeap::from([Reverse((0, root))]);
        while let Some(Reverse((context, from))) = queue.pop() {
            if context > routes.context[from.0] {
                continue;
            }
            for &id in self.choice(from).productions.iter().filter(|&&id| self.production(id).length != ENDLESS) {
                for (index, &symbol) in self.production(id).symbols.iter().enumerate() {
                    let Symbol::Choice { choice, .. } = symbol else { continue };
                    let added = self.production(id).length - self.length(choice);
                    let context = usize::saturating_add(context, added).saturating_add(toll(self.production(id)));
                    if context < routes.context[choice.0] {
                        (routes.context[choice.0], routes.last_step[choice.0]) = (context, Some((id, index)));
                        queue.push(Reverse((context, choice)));
                    }
                }
            }
        }
        routes
    }

    /// The steps from the root of `routes` that end by taking `target`, last first.
    pub fn path(&self, routes: &Routes, target: ProductionId) -> Vec<(ProductionId, usize)> {
        let before = |step: &(ProductionId, usize)| routes.last_step[self.production(step.0).choice.0];
        std::iter::successors(Some((target, usize::MAX)), before).collect()
    }

    fn add_choice(&mut self) -> ChoiceId {
        self.choices.push(Choice::default());
        ChoiceId(self.choices.len() - 1)
    }

    fn add(&mut self, choice: ChoiceId, symbols: Vec<Symbol>) -> &mut Production {
        let id = self.productions.len();
        self.choices[choice.0].productions.push(ProductionId(id));
        self.productions.push(Production {
            choice,
            symbols,
            guards: Vec::new(),
            level: None,
            place: None,
            is_word: false,
            length: ENDLESS,
        });
        &mut self.productions[id]
    }

    fn alternative(&mut self, choice: ChoiceId, alternative: &Alternative) -> &mut Production {
        let symbols = alternative.items.iter().map(|item| self.symbol(item)).collect();
        let production = self.add(choice, symbols);
        (production.guards, production.place) = (alternative.guards.clone(), Some(alternative.place));
        production
    }

    fn symbol(&mut self, item: &Item) -> Symbol {
        match &item.kind {
            ItemKind::Token(token) => Symbol::Token(*token),
            ItemKind::Rule(rule) => Symbol::any((*rule).into()),
            ItemKind::Group(alternatives) => {
                let group = self.add_choice();
                alternatives.iter().for_each(|alternative| _ = self.alternative(group, alternative));
                Symbol::any(group)
            }
            ItemKind::Repeat(repeat) => self.repeat(repeat),
        }
    }

    fn repeat(&mut self, repeat: &Repeat) -> Symbol {
        let mut some = self.symbol(&repeat.item);
        if repeat.count != Count::AtMostOne {
            let (item, list) = (some, self.add_choice());
            let separator = repeat.separator.as_ref().map(|separator| self.symbol(&separator.item));
            some = Symbol::any(list);
            self.add(list, vec![item]);
            self.add(list, [item].into_iter().chain(separator).chain([some]).collect());
            if repeat.separator.as_ref().is_some_and(|separator| separator.trailing) {
                self.add(list, [item].into_iter().chain(separator).collect());
            }
        }
        if repeat.count == Count::AtLeastOne {
            return some;
        }
        let option = self.add_choice();
        self.add(option, Vec::new());
        self.add(option, vec![some]);
        Symbol::any(option)
    }

    /// Finds the lengths, by Knuth's generalisation of Dijkstra's algorithm.
    fn measure(&mut self) {
        let mut users = vec![Vec::new(); self.choices.len()];
        // For each production: how many of its choices are still unmeasured, and the length of the rest of it.
        let mut progress = vec![(0, 0_usize); self.productions.len()];
        let mut queue = BinaryHeap::new();
        for (id, production) in self.productions.iter().enumerate() {
            for symbol in &production.symbols {
                match symbol {
                    Symbol::Token(token) => progress[id].1 += usize::from(*token != TokenId::END),
                    Symbol::Choice { choice, .. } => {
                        users[choice.0].push(id);
                        progress[id].0 += 1;
                    }
                }
            }
            if progress[id].0 == 0 {
                queue.push(Reverse((progress[id].1, id)));
            }
        }
        while let Some(Reverse((length, id))) = queue.pop() {
            self.productions[id].length = length;
            let choice = self.productions[id].choice.0;
            if *self.choices[choice].shortest.get_or_insert(ProductionId(id)) != ProductionId(id) {
                continue;
            }
            for &user in &users[choice] {
                progress[user] = (progress[user].0 - 1, progress[user].1.saturating_add(length));
                if progress[user].0 == 0 {
                    queue.push(Reverse((progress[user].1, user)));
                }
            }
        }
    }
}

impl Production {
    /// Keeps looser operators out of the operands, so that the text groups as it was derived.
    fn limit_operands(&mut self, level: usize, associativity: Option<Associativity>) {
        let own = self.choice;
        let is_operand =
            |symbol: Option<&Symbol>| matches!(symbol, Some(Symbol::Choice { choice, .. }) if *choice == own);
        let (left, right) = (is_operand(self.symbols.first()), is_operand(self.symbols.last()));
        let operand = |side| {
            let takes_own_level = !(left && right) || associativity == Some(side);
            Symbol::Choice { choice: own, below: level + usize::from(takes_own_level) }
        };
        if let Some(first) = self.symbols.first_mut().filter(|_| left) {
            *first = operand(Associativity::Left);
        }
        if let Some(last) = self.symbols.last_mut().filter(|_| right) {
            *last = operand(Associativity::Right);
        }
        self.level = (left || right).then_some(level);
    }
}
