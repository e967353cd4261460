//! Instructions that have no addresses yet, and jump threading on them.

use super::stacks::Move;
use ll1_model::base::{CollectVec, IdVec, id};
use ll1_runtime::internals::{Guard, Op};

/// The most moves that a run of them copies from those that it jumps to.
const MAX_JOINED_MOVES: usize = 3;

id! {
    /// An address that may not be known yet.
    Anchor
}

/// An instruction, with anchors for addresses.
pub enum Instruction {
    Plain(Op),
    /// No anchor stands just after one.
    Moves(Vec<Move>),
    Jump(Anchor),
    Branch {
        cells: Vec<(u32, Anchor)>,
        otherwise: Anchor,
        shortest: Anchor,
    },
    Call {
        target: Anchor,
        power: u32,
        nests: bool,
    },
    Test {
        test: Test,
        otherwise: Anchor,
        fails_if_shortest: bool,
    },
    /// The list of its decision, or `NONE`; and each way with the set of its tokens.
    Fork {
        decision: u32,
        ways: Vec<(u32, Anchor)>,
        shortest: Anchor,
    },
}

/// What an instruction asks, to fall through.
#[derive(Clone, Copy)]
pub enum Test {
    /// These have an operator's binding power: see [`Op::Power`] and [`Op::Operator`].
    Power(u32),
    Operator(u32),
    Guard(Guard),
}

type Addresses = IdVec<Anchor, Option<u32>>;

/// Shortens the ways through the program for values that starts at `first`. The machine's own program must stay as it
/// is, since messages go by its decisions.
pub fn shorten(code: &mut [Instruction], first: usize, addresses: &mut Addresses) {
    for at in first..code.len() {
        join_runs(code, at, addresses);
        if let Instruction::Branch { cells, .. } = &code[at] {
            let shortened =
                cells.iter().map(|&(token, anchor)| (token, decide(code, addresses, token, anchor))).collect_vec();
            if let Instruction::Branch { cells, .. } = &mut code[at] {
                *cells = shortened;
            }
        }
    }
}

/// In the finished words of that program, puts in place of a jump what it leads to, if that never falls through.
pub fn skip_jumps(code: &mut [u32], first: usize) {
    for at in first..code.len() {
        while let Op::Jump(target) = Op::decode(code[at])
            && let Op::Jump(_) | Op::Branch(_) | Op::Fork(_) | Op::Return = Op::decode(code[target as usize])
        {
            code[at] = code[target as usize];
        }
    }
}

/// Where a run jumps to a short one, makes it do the work of both. What it hands over then needs no stack.
fn join_runs(code: &mut [Instruction], at: usize, addresses: &mut Addresses) {
    let [Instruction::Moves(own), Instruction::Jump(_), ..] = &code[at..] else { return };
    let (mut moves, limit, mut next) = (own.clone(), own.len() + MAX_JOINED_MOVES, at + 1);
    loop {
        match &code[next] {
            Instruction::Jump(anchor) => next = address(addresses, *anchor),
            Instruction::Moves(more) if moves.len() + more.len() <= limit => {
                moves.extend_from_slice(more);
                next += 1;
            }
            _ => break,
        }
    }
    let target = addresses.push(Some(next as u32));
    code[at] = if moves.is_empty() { Instruction::Jump(target) } else { Instruction::Moves(moves) };
    code[at + 1] = Instruction::Jump(target);
}

/// Follows the decisions from an anchor on that the same token settles too.
fn decide(code: &[Instruction], addresses: &Addresses, token: u32, mut anchor: Anchor) -> Anchor {
    loop {
        anchor = match &code[address(addresses, anchor)] {
            Instruction::Jump(target) => *target,
            Instruction::Branch { cells, otherwise, .. } => {
                cells.binary_search_by_key(&token, |cell| cell.0).map_or(*otherwise, |at| cells[at].1)
            }
            _ => return anchor,
        };
    }
}

fn address(addresses: &Addresses, anchor: Anchor) -> usize {
    addresses[anchor].unwrap_or(0) as usize
}
