//! Takes groups, options and loops apart into helper nonterminals, and places the semantic operations.

use super::lowered::{Lowered, Production, Role, Test, nonterminal_of};
use super::operands::operand_power;
use super::step::{Build, Labelled, SemanticOp, Step};
use ll1_model::analysis::NonterminalId;
use ll1_model::base::{CollectVec, Place, TokenId};
use ll1_model::grammar::{Alternative, Children, Count, Grammar, GuardKind, Item, ItemKind, Repeat, RuleId, TypeId};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    Display,
    Parsing,
}

pub(super) fn flatten(grammar: &Grammar, purpose: Purpose) -> Lowered {
    let mut lowered = Lowered::default();
    for (id, rule) in grammar.rules.entries() {
        lowered.add_nonterminal(id, Role::Rule, rule.place);
    }
    for (id, rule) in grammar.rules.entries() {
        let mut flattener = Flattener { grammar, purpose, lowered: &mut lowered, rule: id, operands: 0 };
        let (last, others): (Vec<_>, Vec<_>) = rule.alternatives.iter().partition(|it| it.is_last);
        for alternative in others.into_iter().chain(last) {
            let production = flattener.rule_alternative(alternative);
            flattener.lowered.add(production);
        }
    }
    lowered
}

struct Flattener<'a> {
    grammar: &'a Grammar,
    purpose: Purpose,
    lowered: &'a mut Lowered,
    rule: RuleId,
    /// How many operands have been placed.
    operands: usize,
}

/// One way through an item, with the tests that open it.
struct Way {
    tests: Vec<Test>,
    steps: Vec<Step>,
}

/// The type, unless it is `()`, for which no value is stacked.
fn stacked(ty: TypeId) -> Option<TypeId> {
    (ty != TypeId::UNIT).then_some(ty)
}

fn tests(alternative: &Alternative) -> Vec<Test> {
    alternative.guards.iter().map(|&guard| Test::Guard(guard)).collect_vec()
}

impl Flattener<'_> {
    fn recovers(&self) -> bool {
        self.purpose == Purpose::Parsing && self.grammar.header.outputs.recovers
    }

    fn rule_alternative(&mut self, alternative: &Alternative) -> Production {
        let rule = &self.grammar.rules[self.rule];
        let has_power = self.purpose == Purpose::Parsing && !rule.levels.is_empty();
        let power = has_power.then(|| (rule.levels.len() - alternative.level) as u32);
        let operand = power.filter(|_| alternative.items.len() > 1).map(|power| operand_power(rule, power));

        let mut steps = vec![Step::Semantic(SemanticOp::Open)];
        self.sequence(alternative, stacked(rule.ty), operand, &mut steps);
        let catch = SemanticOp::Build(Build::Catch { fallback: rule.fallback }, stacked(rule.ty));
        steps.extend((self.recovers() && rule.fallback.is_some()).then_some(Step::Semantic(catch)));
        steps.extend(alternative.node.map(|node| Step::Semantic(SemanticOp::Close(node))));
        steps.push(Step::Semantic(SemanticOp::Leave));
        let production = Production::new(nonterminal_of(self.rule), alternative.place, steps);
        Production { tests: tests(alternative), power, greedy: alternative.greedy, ..production }
    }

    /// Leaves one value of type `ty`, or none. The rule itself, where it can come last, is an `operand` of that power.
    fn sequence(&mut self, alternative: &Alternative, ty: Option<TypeId>, operand: Option<u32>, steps: &mut Vec<Step>) {
        let is_optional = |item: &Item| matches!(&item.kind, ItemKind::Repeat(it) if it.count != Count::AtLeastOne);
        let last_needed = alternative.items.iter().rposition(|item| !is_optional(item)).unwrap_or(0);
        let mut after_operand = None;
        for (at, item) in alternative.items.iter().enumerate() {
            // The first item of an operator's own alternative is its left operand, never its last.
            let is_left_operand = at == 0 && matches!(steps[..], [Step::Semantic(SemanticOp::Open)]);
            let open = item.spanned.then_some(Step::Semantic(SemanticOp::Open));
            steps.extend(open.clone());
            let operands = self.operands;
            self.labelled(item, operand.filter(|_| at >= last_needed && !is_left_operand), steps);
            steps.extend(open);
            if self.operands > operands && at + 1 < alternative.items.len() {
                after_operand.get_or_insert(steps.len());
            }
        }
        if let Some(at) = after_operand {
            self.lowered.add_follow_witness(nonterminal_of(self.rule), alternative.place, &steps[at..]);
        }
        let kept = alternative.items.iter().filter_map(|item| item.kept).collect_vec();
        match (alternative.action, ty, &kept[..]) {
            (Some(action), ..) => {
                steps.push(Step::Semantic(SemanticOp::Build(Build::Action { action, link: false }, ty)))
            }
            (None, None, _) => steps.extend(kept.iter().map(|_| Step::Semantic(SemanticOp::Discard))),
            (None, Some(ty), []) => steps.push(Step::build(Build::Unit, ty)),
            (None, Some(ty), &[only]) => steps.extend((only != ty).then(|| Step::build(Build::Cast, ty))),
            (None, Some(ty), all) => steps.push(Step::build(Build::Tuple(all.len()), ty)),
        }
    }

    fn labelled(&mut self, item: &Item, operand: Option<u32>, steps: &mut Vec<Step>) {
        let Some(field) = item.field else { return self.item(item, operand, steps) };
        let has_node = |rule: RuleId| self.grammar.rules[rule].alternatives.iter().all(|it| it.node.is_some());
        let labelled = match item.kind {
            ItemKind::Token(_) => Labelled::Token,
            ItemKind::Rule(rule) if has_node(rule) => Labelled::Node,
            _ => {
                steps.push(Step::Semantic(SemanticOp::Open));
                let Children { passed_over, .. } = Children::of(self.grammar, item);
                let is_list = matches!(&item.kind, ItemKind::Repeat(repeat)
    if repeat.item.field.is_none() && matches!(repeat.item.kind, ItemKind::Rule(rule) if has_node(rule))
        && repeat.separator.iter().all(|it| matches!(it.item.kind, ItemKind::Token(_))));
                Labelled::Children { except_tokens: passed_over.tokens, except_nodes: passed_over.nodes, is_list }
            }
        };
        self.item(item, operand, steps);
        steps.push(Step::Semantic(SemanticOp::Label(field, labelled)));
    }

    /// Leaves a value exactly if the item is kept.
    fn item(&mut self, item: &Item, operand: Option<u32>, steps: &mut Vec<Step>) {
        match &item.kind {
            ItemKind::Token(TokenId::END) if self.purpose == Purpose::Parsing => {
                let id = self.lowered.add_nonterminal(self.rule, Role::Check, item.place);
                self.lowered
                    .add(Production { tests: vec![Test::AtEnd], ..Production::new(id, item.place, Vec::new()) });
                steps.push(Step::helper(id));
            }
            &ItemKind::Token(token) => steps.push(Step::Token { token, keep: item.kept }),
            &ItemKind::Rule(rule) => {
                let (id, gives) = (nonterminal_of(rule), stacked(self.grammar.rules[rule].ty));
                let operand = operand.filter(|_| rule == self.rule);
                self.operands += usize::from(operand.is_some());
                steps.push(match operand {
                    Some(power) => Step::Operand { id, gives, power },
                    None => Step::Nonterminal { id, gives },
                });
                match (gives, item.kept) {
                    (Some(_), None) => steps.push(Step::Semantic(SemanticOp::Discard)),
                    (None, Some(ty)) => steps.push(Step::build(Build::Unit, ty)),
                    _ => {}
                }
            }
            ItemKind::Group(alternatives) => {
                let mut ways = self.ways(alternatives, item.kept, operand);
                // A sequence with choices inside stays a group, so that rewriting can make it a procedure.
                let rules = self.grammar.rules.len() as u32;
                let is_plain = |way: &Way| way.steps.iter().filter_map(Step::nonterminal).all(|id| id.0 < rules);
                if let [way] = &mut ways[..]
                    && way.tests.is_empty()
                    && (self.purpose == Purpose::Display || is_plain(way))
                {
                    return steps.append(&mut way.steps);
                }
                let is_gap = |&guard| matches!(self.grammar.guards[guard].kind, GuardKind::Gap(_));
                let is_check = item.kept.is_none()
                    && matches!(&alternatives[..], [only] if only.is_only_guards() && only.guards.iter().all(is_gap));
                let id = self.lowered.add_nonterminal(
                    self.rule,
                    if is_check { Role::Check } else { Role::Group },
                    item.place,
                );
                for (Way { tests, steps }, alternative) in ways.into_iter().zip(alternatives) {
                    let production = Production::new(id, alternative.place, steps);
                    self.lowered.add(Production { tests, greedy: alternative.greedy, ..production });
                }
                steps.push(Step::Nonterminal { id, gives: item.kept });
            }
            ItemKind::Repeat(repeat) => self.repeat(item, repeat, operand, steps),
        }
    }

    fn ways(&mut self, alternatives: &[Alternative], ty: Option<TypeId>, operand: Option<u32>) -> Vec<Way> {
        let way = |alternative| {
            let mut steps = Vec::new();
            self.sequence(alternative, ty, operand, &mut steps);
            Way { tests: tests(alternative), steps }
        };
        alternatives.iter().map(way).collect_vec()
    }

    fn repeat(&mut self, whole: &Item, repeat: &Repeat, operand: Option<u32>, steps: &mut Vec<Step>) {
        let operand = operand.filter(|_| repeat.count == Count::AtMostOne);
        // The guards of a repeated group decide whether to go on, so its alternatives stand beside the way out.
        let mut body = match &repeat.item.kind {
            ItemKind::Group(alternatives) if alternatives.iter().any(|it| !it.guards.is_empty()) => {
                self.ways(alternatives, repeat.item.kept, operand)
            }
            _ => {
                let mut steps = Vec::new();
                self.labelled(&repeat.item, operand, &mut steps);
                vec![Way { tests: Vec::new(), steps }]
            }
        };
        let is_fixed = matches!(repeat.item.kind, ItemKind::Token(id) if self.grammar.tokens[id].literal.is_some());
        for Way { steps, .. } in body.iter_mut().filter(|_| self.recovers() && !is_fixed) {
            steps.insert(0, Step::Semantic(SemanticOp::Open));
            steps.extend(
                [SemanticOp::Build(Build::Catch { fallback: None }, repeat.item.kept), SemanticOp::Leave]
                    .map(Step::Semantic),
            );
        }
        let (place, greedy) = (whole.place, repeat.greedy);
        let build = |build| whole.kept.map(|ty| Step::build(build, ty)).collect_vec();
        if repeat.count == Count::AtMostOne {
            let id = self.lowered.add_nonterminal(self.rule, Role::Option, place);
            self.add_ways(id, &body, &build(Build::Some), greedy);
            self.lowered.add(Production::stop(id, place, build(Build::None)));
            return steps.push(Step::helper(id));
        }

        let more = self.lowered.add_nonterminal(self.rule, Role::Loop, place);
        let after = [build(Build::Push), vec![Step::helper(more)]].concat();
        let optional = |this: &mut Self, role| {
            let id = this.lowered.add_nonterminal(this.rule, role, place);
            this.add_ways(id, &body, &after, greedy);
            this.lowered.add(Production::stop(id, place, Vec::new()));
            vec![Step::helper(id)]
        };
        let needed = |this: &mut Self| [this.one_of(&body, repeat.item.kept, place), after.clone()].concat();
        match &repeat.separator {
            None => self.add_ways(more, &body, &after, greedy),
            Some(separator) => {
                let mut steps = Vec::new();
                self.labelled(&separator.item, None, &mut steps);
                let then = if separator.trailing { optional(self, Role::AfterSeparator) } else { needed(self) };
                self.add_ways(more, &[Way { tests: Vec::new(), steps }], &then, greedy);
            }
        }
        self.lowered.add(Production::stop(more, place, Vec::new()));
        steps.extend(build(Build::List));
        steps.extend(match (repeat.count, &repeat.separator) {
            (Count::Any, None) => vec![Step::helper(more)],
            (Count::Any, Some(_)) => optional(self, Role::Option),
            _ => needed(self),
        });
        if self.recovers() && repeat.count == Count::AtLeastOne {
            steps.extend(build(Build::Filled));
        }
    }

    /// The steps that take one of `ways`.
    fn one_of(&mut self, ways: &[Way], gives: Option<TypeId>, place: Place) -> Vec<Step> {
        match ways {
            [way] if way.tests.is_empty() => way.steps.clone(),
            _ => {
                let id = self.lowered.add_nonterminal(self.rule, Role::Group, place);
                self.add_ways(id, ways, &[], None);
                vec![Step::Nonterminal { id, gives }]
            }
        }
    }

    fn add_ways(&mut self, id: NonterminalId, ways: &[Way], after: &[Step], greedy: Option<Place>) {
        for way in ways {
            let production = Production::new(id, self.lowered.nonterminals[id].place, [&way.steps, after].concat());
            self.lowered.add(Production { tests: way.tests.clone(), greedy, ..production });
        }
    }
}
