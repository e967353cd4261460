//! Writes a program as instructions for the runtime's machine.

use super::forks::{self, ForkLists};
use super::instruction::{Anchor, Instruction, Test, shorten, skip_jumps};
use super::nouns::nouns;
use super::resumption::Addresses;
use super::rows::Row;
use super::scanner::LexerSurvey;
use super::stacks::{Move, SlotStacks};
use super::tables::{Writer, word};
use super::{Job, Nesting, Program, SoftTokens};
use ll1_decider::factored::{Choice, Edge, Factored, Hint, Next, Op, ProcedureId, Slot, StateId, TreeEffect, TreeOp};
use ll1_decider::lower::{Labelled, Role};
use ll1_model::base::{CollectVec, Id, IdVec, Interner, Map, TokenId, id, sort};
use ll1_model::grammar::{Backend, Grammar, RuleId, TypeId};
use ll1_runtime::internals::{self as format, BranchInfo, CallInfo, ForkInfo, Notice, Output, StretchInfo, TestInfo};

id! {
    /// A run of moves.
    RunId
}

/// The first word of the code, where every wrong token ends up.
const FAIL: Anchor = Anchor(0);

pub struct Encoder<'a> {
    grammar: &'a Grammar,
    factored: &'a Factored,
    soft: &'a SoftTokens,
    tables: &'a mut Writer,
    /// For each state, the edge that leads to a return by the fewest tokens.
    shortest: IdVec<StateId, usize>,
    /// The rules that messages may call by their names.
    nouns: IdVec<RuleId, bool>,
    code: Vec<Instruction>,
    addresses: IdVec<Anchor, Option<u32>>,
    /// The anchor of the first state of the present program. The others follow it.
    first_state: u32,
    /// While a function is being written in place of a call: the anchor of its copy of each state, and where it returns
    /// to.
    copy: Option<(Map<StateId, Anchor>, Anchor)>,
    stretches: Map<StretchInfo, u32>,
    moves: Vec<Move>,
    /// The most moves in a run of the present program. Short runs are slower, but fewer differ.
    longest_run: usize,
    /// Where the program for values starts.
    first_of_values: usize,
    pub lists: ForkLists,
}

impl<'a> Encoder<'a> {
    pub fn new(
        grammar: &'a Grammar,
        factored: &'a Factored,
        soft: &'a SoftTokens,
        survey: &LexerSurvey,
        tables: &'a mut Writer,
    ) -> Self {
        let (rows, shortest) = (factored.cfg.by_lhs(), factored.cfg.shortest());
        let edge = |(row, shortest): (&Vec<_>, &Option<(usize, _)>)| {
            shortest.and_then(|(_, id)| row.iter().position(|it| *it == id))
        };
        let (mut code, mut addresses) = (vec![Instruction::Plain(format::Op::Fail)], vec![Some(0)].into());
        let lists =
            factored.lookahead.as_ref().map(|it| forks::write(grammar, it, survey, tables, &mut code, &mut addresses));
        Self {
            grammar,
            factored,
            soft,
            tables,
            lists: lists.unwrap_or_default(),
            shortest: rows.iter().zip(shortest.iter()).map(|pair| edge(pair).unwrap_or(0)).collect(),
            nouns: nouns(grammar),
            code,
            addresses,
            first_state: 0,
            copy: None,
            stretches: Map::new(),
            moves: Vec::new(),
            longest_run: usize::MAX,
            first_of_values: usize::MAX,
        }
    }

    /// Returns the address of each entry point. The program for values has none, since generated code calls its procedures.
    pub fn program(&mut self, program: &Program) -> Vec<u32> {
        self.first_state = self.addresses.len() as u32;
        for _ in 0..program.states.len() + program.procedures.len() {
            self.addresses.push(None);
        }
        let (mut entries, first) = (Vec::new(), self.code.len());
        if program.job == Job::Values {
            (self.first_of_values, self.longest_run) = (first, if self.is_for_speed(program) { usize::MAX } else { 1 });
        }
        for &(_, procedure) in self.factored.entries.iter().filter(|_| program.job.builds_tree()) {
            let state = program.procedures[procedure].start;
            entries.push(self.code.len() as u32);
            self.note_soft(&Next::Goto { state, slots: Vec::new() });
            let target = self.entrance(program, procedure.index());
            self.code.push(Instruction::Call { target, power: 0, nests: false });
            self.push(Instruction::Plain(format::Op::Shift(format::END.into())));
        }
        for (id, procedure) in program.procedures.entries() {
            self.place(self.entrance(program, id.index()));
            if program.job.builds_tree() && procedure.role == Role::Rule {
                self.hint(Hint::Rule(procedure.rule));
            }
            self.states_from(program, procedure.start);
        }
        if self.is_for_speed(program) {
            shorten(&mut self.code, first, &mut self.addresses);
        }
        entries
    }

    /// Whether the table back end runs it. Descent code seldom needs its program, which had better be small.
    fn is_for_speed(&self, program: &Program) -> bool {
        program.job == Job::Values && self.grammar.header.backend == Backend::Table
    }

    /// Those of the program that was written last.
    pub fn addresses(&self, program: &Program) -> Addresses {
        let address = |anchor| self.addresses[anchor].unwrap_or(0);
        Addresses {
            states: program.states.ids().map(|id| address(self.anchor_of(id))).collect(),
            procedures: program.procedures.ids().map(|id| address(self.entrance(program, id.index()))).collect(),
        }
    }

    /// Writes the code and what it names, and returns the runs of moves: those of recovery, and those for values.
    pub fn finish(self) -> [Vec<Vec<Move>>; 2] {
        let mut runs = <[Interner<RunId, _>; 2]>::default();
        let address = |anchor: Anchor| self.addresses[anchor].unwrap_or(0);
        let mut calls = Map::new();
        for (at, instruction) in self.code.iter().enumerate() {
            let words = &mut self.tables.words;
            let op = match *instruction {
                Instruction::Plain(op) => op,
                Instruction::Moves(ref moves) => {
                    let run = runs[usize::from(at >= self.first_of_values)].intern(moves.clone());
                    format::Op::Output(Output::Moves(word(run)))
                }
                Instruction::Jump(anchor) => format::Op::Jump(address(anchor)),
                Instruction::Branch { ref cells, otherwise, shortest } => {
                    let cases = cells.iter().map(|&(token, anchor)| (TokenId(token), address(anchor))).collect_vec();
                    let (row, start) = (Row::new(&cases), words.branches.len() as u32);
                    let ((base, wide), branches) = (self.tables.row(&row), &mut self.tables.words.branches);
                    BranchInfo { base, wide, shortest: address(shortest), otherwise: address(otherwise) }
                        .write(branches);
                    branches.extend(row.targets);
                    format::Op::Branch(start)
                }
                Instruction::Call { target, power, nests } => {
                    let call = CallInfo { target: address(target), power };
                    let index = *calls.entry(call).or_insert_with(|| call.write(&mut words.calls));
                    if nests { format::Op::Nest(index) } else { format::Op::Call(index) }
                }
                Instruction::Test { test, otherwise, fails_if_shortest } => {
                    let otherwise = address(otherwise);
                    let shortest = if fails_if_shortest { otherwise } else { at as u32 + 1 };
                    let info = |subject| TestInfo { subject, otherwise, shortest };
                    match test {
                        Test::Power(power) => format::Op::Power(info(power).write(&mut words.powers)),
                        Test::Operator(power) => format::Op::Operator(info(power).write(&mut words.powers)),
                        Test::Guard(guard) => format::Op::Guard(info(guard.encode()).write(&mut words.guards)),
                    }
                }
                Instruction::Fork { decision, ref ways, shortest } => {
                    let mut list = Vec::new();
                    ForkInfo { decision, shortest: address(shortest) }.write(&mut list);
                    list.extend(ways.iter().flat_map(|&(set, to)| [set, address(to)]));
                    format::Op::Fork(self.tables.list(list))
                }
            };
            self.tables.words.code.push(op.encode());
        }
        skip_jumps(&mut self.tables.words.code, self.first_of_values);
        runs.map(|runs| runs.into_values().to_vec())
    }

    /// Procedures have their anchors after those of the states.
    fn entrance(&self, program: &Program, procedure: usize) -> Anchor {
        Anchor(self.first_state + (program.states.len() + procedure) as u32)
    }

    fn anchor_of(&self, state: StateId) -> Anchor {
        self.copy.as_ref().map_or(Anchor(self.first_state + state.0), |(anchors, _)| anchors[&state])
    }

    fn place(&mut self, anchor: Anchor) {
        self.addresses[anchor] = Some(self.code.len() as u32);
    }

    fn states_from(&mut self, program: &Program, start: StateId) {
        let mut work = Vec::new();
        self.go_to(start, &mut work);
        while let Some(state) = work.pop() {
            if self.addresses[self.anchor_of(state)].is_none() {
                self.state(program, state, &mut work);
            }
        }
    }

    /// A call, or else a copy of a small function. Trees, soft tokens and powers all need the frame.
    fn call(&mut self, program: &Program, from: StateId, procedure: ProcedureId, power: u32) {
        let function = &program.functions[program.function_of[procedure]];
        if !self.is_for_speed(program) || self.soft.count > 0 || function.climbs || !function.inline {
            let nests = program.nesting(from, procedure) == Some(Nesting::Counted);
            let target = self.entrance(program, procedure.index());
            let is_logged = nests && program.job == Job::Recovery;
            self.moves.extend(is_logged.then_some(Move::Enter));
            self.push(Instruction::Call { target, power, nests: nests && !is_logged });
            return self.moves.extend(is_logged.then_some(Move::Leave));
        }
        self.flush_moves();
        let after = self.addresses.push(None);
        let anchors = function.states.iter().map(|&state| (state, self.addresses.push(None))).collect();
        let outer = self.copy.replace((anchors, after));
        self.states_from(program, program.procedures[procedure].start);
        self.copy = outer;
        self.place_next(after);
    }

    /// Places an anchor, and drops a jump to it that comes just before, unless that jump follows a run.
    fn place_next(&mut self, anchor: Anchor) {
        if !matches!(self.code[..], [.., Instruction::Moves(_), _]) {
            self.code.pop_if(|instruction| matches!(instruction, Instruction::Jump(target) if *target == anchor));
        }
        self.place(anchor);
    }

    /// A state that is new comes next, unless another edge is written first.
    fn go_to(&mut self, state: StateId, work: &mut Vec<StateId>) {
        self.code.push(Instruction::Jump(self.anchor_of(state)));
        work.push(state);
    }

    fn state(&mut self, program: &Program, id: StateId, work: &mut Vec<StateId>) {
        self.place_next(self.anchor_of(id));
        let state = &program.states[id];
        let edges = state.edges();
        // An edge that does nothing needs no code of its own.
        let anchors = edges.iter().enumerate().map(|(at, edge)| match (&edge.next, &state.choice) {
            (Next::Goto { state: next, slots }, Choice::Arms(arms))
                if arms.len() > 1
                    && arms[at].power.is_none()
                    && edge.ops.is_empty()
                    && slots.len() == state.slots.len() =>
            {
                work.push(*next);
                (self.anchor_of(*next), false)
            }
            _ => (self.addresses.push(None), true),
        });
        let anchors = anchors.collect_vec();
        let shortest = self.shortest.get(id.index()).copied().unwrap_or(0);
        let mut default = FAIL;
        match &state.choice {
            Choice::Arms(arms) if arms.len() == 1 => {}
            Choice::Arms(arms) => {
                let mut cells = Vec::new();
                for (arm, &(anchor, _)) in arms.iter().zip(&anchors) {
                    match arm.default {
                        true => default = anchor,
                        false => cells.extend(arm.tokens.iter().map(|token| (word(token), anchor))),
                    }
                }
                sort(&mut cells);
                self.code.push(Instruction::Branch {
                    cells,
                    otherwise: default,
                    shortest: anchors.get(shortest).map_or(FAIL, |it| it.0),
                });
            }
            Choice::Fork(fork, arms) => {
                let ways = arms
                    .iter()
                    .zip(&anchors)
                    .map(|(arm, &(anchor, _))| (self.tables.set(&arm.tokens), anchor))
                    .collect_vec();
                self.code.push(Instruction::Fork {
                    decision: self.lists.forks[*fork],
                    ways,
                    shortest: anchors[shortest].0,
                });
            }
            Choice::Test { tokens, checks, .. } => {
                let otherwise = anchors.get(1).map_or(FAIL, |it| it.0);
                if let Some(tokens) = tokens {
                    let test = self.addresses.push(None);
                    let cells = tokens.iter().map(|token| (word(token), test)).collect_vec();
                    self.code.push(Instruction::Branch { cells, otherwise, shortest: anchors[shortest].0 });
                    self.place(test);
                }
                for check in checks {
                    let test = Test::Guard(self.tables.guard(check));
                    if otherwise == FAIL {
                        self.tables.note_nonassoc(self.grammar, check);
                    }
                    self.code.push(Instruction::Test { test, otherwise, fails_if_shortest: shortest == 1 });
                }
            }
        }
        for (at, (edge, &(anchor, _))) in edges.iter().zip(&anchors).enumerate().filter(|(_, (_, anchor))| anchor.1) {
            self.place(anchor);
            if let Choice::Arms(arms) | Choice::Fork(_, arms) = &state.choice
                && let Some(power) = arms[at].power
            {
                self.code.push(Instruction::Test {
                    test: Test::Power(power),
                    otherwise: default,
                    fails_if_shortest: default != FAIL,
                });
            }
            self.edge(program, id, edge, work);
        }
    }

    fn edge(&mut self, program: &Program, from: StateId, edge: &Edge, work: &mut Vec<StateId>) {
        let mut stacks = SlotStacks::new(&program.states[from].slots);
        let kept = match &edge.next {
            Next::Goto { slots, .. } => slots.clone(),
            Next::Return(slot) => (*slot).collect_vec(),
        };
        for (at, op) in edge.ops.iter().enumerate() {
            match *op {
                Op::Shift { token, keep } => {
                    self.push(Instruction::Plain(format::Op::Shift(word(token))));
                    self.note_soft(&edge.next);
                    self.moves.extend(keep.map(|ty| Move::Token(token, ty)));
                }
                Op::Call { procedure, power, gives } => {
                    self.call(program, from, procedure, power);
                    self.note_soft(&edge.next);
                    let unwanted = program.procedures[procedure].gives.filter(|_| gives.is_none());
                    self.moves.extend(unwanted.map(|ty| Move::Drop(Slot::Value(ty), 0)));
                }
                Op::Here { reserve } => {
                    if program.job.builds_tree() {
                        self.output(Output::Mark(reserve));
                    }
                    self.moves.extend(program.job.builds_values().then_some(Move::Here));
                }
                Op::Build { build, gives, ref values, ref markers } => {
                    let operands = values.iter().enumerate().filter_map(|(index, slot)| {
                        let is_read_later = |op: &Op| op.reads().contains(slot);
                        let stays = values[index + 1..].contains(slot)
                            || edge.ops[at + 1..].iter().any(is_read_later)
                            || kept.contains(slot);
                        stacks.operand(*slot, stays).inspect(|it| debug_assert!(!stays || it.ty == TypeId::TEXT))
                    });
                    let operands = operands.collect_vec();
                    self.moves.push(Move::Build {
                        build,
                        gives,
                        operands,
                        markers: markers.iter().map(|&marker| stacks.marker(marker)).collect_vec(),
                    });
                }
                Op::Tree(ref op) => self.tree_op(op, &stacks),
                Op::Hint(hint) => self.hint(hint),
                Op::Enter(caller) => self.notice(Notice::Enter(self.lists.callers[caller])),
                Op::Exit => self.notice(Notice::Exit),
                Op::Reread(fork) => self.notice(Notice::Reread(self.lists.forks[fork])),
            }
            if let Some(slot) = op.makes() {
                stacks.push(slot);
            }
        }
        for (slot, depth) in stacks.drop_all_but(&kept) {
            if program.job.builds_tree() && slot == Slot::Marker {
                self.output(Output::Forget(depth as u32));
            }
            self.moves.extend(program.job.builds_values().then_some(Move::Drop(slot, depth)));
        }
        if program.job == Job::Values && self.copy.is_some() && matches!(edge.next, Next::Return(_)) {
            // Even if it is empty, since the caller's next run may join it.
            self.code.push(Instruction::Moves(std::mem::take(&mut self.moves)));
        }
        self.flush_moves();
        match edge.next {
            Next::Goto { state, .. } => self.go_to(state, work),
            Next::Return(_) => self.push(
                self.copy
                    .as_ref()
                    .map_or(Instruction::Plain(format::Op::Return), |(_, after)| Instruction::Jump(*after)),
            ),
        }
    }

    fn push(&mut self, instruction: Instruction) {
        self.flush_moves();
        self.code.push(instruction);
    }

    fn notice(&mut self, notice: Notice) {
        self.push(Instruction::Plain(format::Op::Notice(notice)));
    }

    fn output(&mut self, output: Output) {
        self.push(Instruction::Plain(format::Op::Output(output)));
    }

    fn flush_moves(&mut self) {
        let moves = std::mem::take(&mut self.moves);
        self.code.extend(moves.chunks(self.longest_run).map(|run| Instruction::Moves(run.to_vec())));
    }

    fn hint(&mut self, hint: Hint) {
        let (text, is_label) = match hint {
            Hint::Operator => ("operator", false),
            Hint::Rule(rule) if !self.nouns[rule] && self.grammar.rules[rule].label.is_none() => return,
            Hint::Rule(rule) => {
                let rule = &self.grammar.rules[rule];
                (rule.label.as_deref().unwrap_or(&rule.name), rule.label.is_some())
            }
        };
        let string = self.tables.string(text);
        let hint = if is_label { format::Hint::Label(string) } else { format::Hint::Name(string) };
        self.push(Instruction::Plain(format::Op::Hint(hint)));
    }

    fn tree_op(&mut self, op: &TreeOp, stacks: &SlotStacks) {
        let (make, name, except): (fn(u32) -> Output, _, _) = match &op.effect {
            TreeEffect::Close(node) => (Output::Close, word(*node), 0),
            TreeEffect::Label(field, Labelled::Token) => (Output::LabelToken, word(*field), 0),
            TreeEffect::Label(field, Labelled::Node) => (Output::LabelNode, word(*field), 0),
            TreeEffect::Label(field, labelled) => {
                (Output::Label, word(*field), self.tables.list(labelled.exceptions()))
            }
        };
        let [from, to] = [op.from, op.to].map(|marker| stacks.marker(marker).map_or(0, |depth| depth as u32 + 1));
        let stretch = StretchInfo { name, from, from_skip: op.from.skip, to, to_skip: op.to.skip, except };
        let index = *self.stretches.entry(stretch).or_insert_with(|| stretch.write(&mut self.tables.words.stretches));
        self.output(make(index));
    }

    /// Says which soft tokens can come at the next address.
    fn note_soft(&mut self, next: &Next) {
        if self.soft.count > 0 {
            let coming = self.soft.before(next);
            let [own, shut] = [&coming.own, &coming.shut].map(|bits| self.soft.set(bits.iter().copied()));
            let masks = own.into_iter().zip(shut).flat_map(|(own, shut)| [own, if coming.is_open { !shut } else { 0 }]);
            // Entry 0 stands at every other address.
            self.tables.masks([0, !0].repeat(self.soft.words));
            let entry = self.tables.masks(masks.collect_vec());
            self.tables.words.soft.resize(self.code.len(), 0);
            self.tables.words.soft.push(entry);
        }
    }
}
