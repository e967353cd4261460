//! Random rules with precedence levels, and the shunting yard that says how their operators group.

use std::rc::Rc;

use fastrand::Rng;

use crate::bnf::Bnf;
use crate::earley::Derivation;
use crate::grammar::{Alternative, Grammar, Item, Kind, Rule, Token};
use crate::inputs::sentence;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Level {
    /// The index of its first alternative.
    pub first: usize,
    pub associativity: Option<Associativity>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Associativity {
    Left,
    Right,
    Neither,
}

impl Level {
    pub fn opener(self) -> String {
        let attribute = match self.associativity {
            None => "",
            Some(Associativity::Left) => "#[left] ",
            Some(Associativity::Right) => "#[right] ",
            Some(Associativity::Neither) => "#[nonassoc] ",
        };
        format!("\n  > {attribute}")
    }
}

impl Grammar {
    /// One rule with infix, prefix, postfix and mixfix operators on several levels.
    pub fn random_operators(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        // In a form, `e` is the rule, `o` a token of its own, and `-` a token that a prefix and an infix may share.
        let (mut forms, mut levels) = (vec!["o", "oeo"], vec![Level { first: 0, associativity: None }]);
        for _ in 0..rng.u8(1..=5) {
            let associativity = [Associativity::Left, Associativity::Right, Associativity::Neither].get(rng.usize(..5));
            levels.push(Level { first: forms.len(), associativity: associativity.copied() });
            let (first, second): (&[_], &[_]) = match associativity {
                None if rng.bool() => (&["oe", "-e", "oeoe"], &["oe"]),
                None => (&["eo", "eoeo"], &["eo"]),
                Some(Associativity::Neither) => (&["eoe"], &["eoe"]),
                Some(_) => (&["eoe", "e-e", "eoeoe"], &["eoe", "eoe", "oe", "eo"]),
            };
            for choices in [first, second].into_iter().take(rng.usize(1..=2)) {
                let unused = choices.iter().filter(|form| !form.contains('-') || !forms.contains(form));
                forms.extend(rng.choice(Vec::from_iter(unused)));
            }
        }
        let mut last = 0;
        let mut item = |part| match part {
            'e' => Item::from(Kind::Rule(0)),
            '-' => Kind::Token(Token(0)).into(),
            _ => {
                last += 1;
                Kind::Token(Token(last)).into()
            }
        };
        let alternative =
            |form: &str| Alternative { items: form.chars().map(&mut item).collect(), ..Default::default() };
        let rule = Rule { hidden: false, typed: true, alternatives: forms.into_iter().map(alternative).collect() };
        let mut grammar = Self { rules: vec![rule], levels };
        grammar.decorate(&mut rng);
        grammar
    }

    /// Such a rule, called by one whose other alternatives begin like an expression, as in `Name "=" e | e`.
    pub fn random_statements(seed: u64) -> Self {
        let (mut grammar, mut rng) = (Self::random_operators(seed), Rng::with_seed(!seed));
        let bnf = Bnf::new(&grammar);
        let calls = grammar.rules[0].alternatives.iter_mut().flat_map(|alternative| &mut alternative.items);
        calls.filter(|item| matches!(item.kind, Kind::Rule(_))).for_each(|item| item.kind = Kind::Rule(1));
        let mut sequences = vec![vec![Kind::Rule(1)]];
        for own in [Token(24), Token(25)] {
            let start = sentence(&bnf, &bnf.heights(), &mut rng).into_iter().take(rng.usize(1..=2)).map(Kind::Token);
            let mut kinds = if rng.u8(..4) == 0 { vec![Kind::Rule(1)] } else { start.collect() };
            kinds.extend([Kind::Token(own), Kind::Rule(1)].into_iter().take(rng.usize(1..=2)));
            sequences.push(kinds);
        }
        let alternative =
            |kinds: Vec<Kind>| Alternative { items: kinds.into_iter().map(Item::from).collect(), ..Default::default() };
        let alternatives = sequences.into_iter().map(alternative).collect();
        grammar.rules.insert(0, Rule { hidden: false, typed: true, alternatives });
        grammar.decorate(&mut rng);
        grammar
    }

    pub(crate) fn has_nonassociative_level(&self) -> bool {
        self.levels.iter().any(|level| level.associativity == Some(Associativity::Neither))
    }

    /// Groups the tokens from `start` on, which the last rule would match without its levels. Gives `None` if operators
    /// that do not associate meet.
    pub(crate) fn group_operators(&self, tokens: &[Token], start: usize) -> Option<Rc<Derivation>> {
        let forms = self.rules.last()?.alternatives.iter().map(|alternative| self.form(&alternative.items)).collect();
        Yard { forms, levels: &self.levels, tokens, at: start }.expression(None)
    }

    fn form<'g>(&'g self, items: &'g [Item]) -> Form<'g> {
        let [Item { kind: Kind::Rule(rule), .. }] = items else { return Form { items, depth: 0 } };
        let inner = self.form(&self.rules[*rule].alternatives[0].items);
        Form { depth: inner.depth + 1, ..inner }
    }
}

/// The items of an alternative, which may lie in a rule of their own.
struct Form<'g> {
    items: &'g [Item],
    /// How many rules deep they lie.
    depth: usize,
}

struct Yard<'y> {
    forms: Vec<Form<'y>>,
    levels: &'y [Level],
    tokens: &'y [Token],
    at: usize,
}

/// An alternative, and as many of its items as have been read.
type Partial = (usize, Vec<Rc<Derivation>>);

fn token_of(item: &Item) -> Option<Token> {
    if let Kind::Token(token) = item.kind { Some(token) } else { None }
}

impl Yard<'_> {
    fn finish(&self, (alternative, mut children): Partial) -> Rc<Derivation> {
        let tokens = children[0].tokens.start..children[children.len() - 1].tokens.end;
        for _ in 0..self.forms[alternative].depth {
            children = vec![Rc::new(Derivation { alternative: 0, tokens: tokens.clone(), children })];
        }
        Rc::new(Derivation { alternative, tokens, children })
    }

    /// The token `end` is no operator here.
    fn expression(&mut self, end: Option<Token>) -> Option<Rc<Derivation>> {
        // The operators that wait for their last operand.
        let mut waiting: Vec<Partial> = Vec::new();
        let mut operand = None;
        loop {
            let is_at_end = operand.is_some() && self.tokens.get(self.at) == end.as_ref();
            let next = self.alternative(usize::from(operand.is_some())).filter(|_| !is_at_end);
            while operand.is_some() && !waiting.is_empty() {
                if next.is_some() && !self.goes_first(waiting.last()?.0, next?)? {
                    break;
                }
                let (alternative, mut children) = waiting.pop()?;
                children.extend(operand);
                operand = Some(self.finish((alternative, children)));
            }
            let Some(next) = next else { return operand };
            let mut children = Vec::from_iter(operand.take());
            let items = self.forms[next].items;
            let last_token = items.iter().rposition(|item| token_of(item).is_some())?;
            for at in children.len()..=last_token {
                let is_token = token_of(&items[at]).is_some();
                children.push(if is_token { self.token() } else { self.expression(token_of(&items[at + 1]))? });
            }
            if children.len() == items.len() {
                operand = Some(self.finish((next, children)));
            } else {
                waiting.push((next, children));
            }
        }
    }

    fn token(&mut self) -> Rc<Derivation> {
        self.at += 1;
        Derivation::token(self.at - 1)
    }

    /// The alternative whose first tokens are the next ones, and stand from this position on.
    fn alternative(&self, position: usize) -> Option<usize> {
        self.forms.iter().position(|Form { items, .. }| {
            let tokens = Vec::from_iter(items.iter().skip(position).map_while(token_of));
            items.iter().position(|item| token_of(item).is_some()) == Some(position)
                && self.tokens[self.at..].starts_with(&tokens)
        })
    }

    /// Whether the operator to the left of an operand takes it, and not the one to the right.
    fn goes_first(&self, left: usize, right: usize) -> Option<bool> {
        let [left, right] = [left, right].map(|at| self.levels.partition_point(|level| level.first <= at) - 1);
        match self.levels[left].associativity {
            _ if left != right => Some(left < right),
            Some(Associativity::Neither) => None,
            associativity => Some(associativity == Some(Associativity::Left)),
        }
    }
}
