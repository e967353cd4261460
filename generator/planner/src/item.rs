//! Instructions that have no addresses yet, and short cuts through them.

use super::stacks::Move;
use ll1_model::base::{CollectVec, IdVec, id};
use ll1_runtime::support::unstable as format;

/// The most moves that a step copies from those that it jumps to.
const MAX_JOINED_MOVES: usize = 3;

id! {
    /// An address that may not be known yet.
    Label
}

/// An instruction, with labels for addresses.
pub enum Item {
    Plain(format::Op),
    /// No label stands just after one.
    Step(Vec<Move>),
    Jump(Label),
    Branch {
        cells: Vec<(u32, Label)>,
        otherwise: Label,
        shortest: Label,
    },
    Call {
        target: Label,
        power: u32,
        nests: bool,
    },
    Test {
        kind: u32,
        argument: u32,
        otherwise: Label,
        fails_if_shortest: bool,
    },
}

type Addresses = IdVec<Label, Option<u32>>;

/// Shortens the ways through the program for values that starts at `first`. The engine's own program must stay as it
/// is, since messages go by its decisions.
pub fn shorten(items: &mut [Item], first: usize, addresses: &mut Addresses) {
    for at in first..items.len() {
        join_steps(items, at, addresses);
        if let Item::Branch { cells, .. } = &items[at] {
            let shortened =
                cells.iter().map(|&(token, label)| (token, decide(items, addresses, token, label))).collect_vec();
            if let Item::Branch { cells, .. } = &mut items[at] {
                *cells = shortened;
            }
        }
    }
}

/// Where a step jumps to a short one, makes it do the work of both. What it hands over then needs no stack.
fn join_steps(items: &mut [Item], at: usize, addresses: &mut Addresses) {
    let [Item::Step(own), Item::Jump(_), ..] = &items[at..] else { return };
    let (mut moves, limit, mut next) = (own.clone(), own.len() + MAX_JOINED_MOVES, at + 1);
    loop {
        match &items[next] {
            Item::Jump(label) => next = address(addresses, *label),
            Item::Step(more) if moves.len() + more.len() <= limit => {
                moves.extend_from_slice(more);
                next += 1;
            }
            _ => break,
        }
    }
    let target = addresses.push(Some(next as u32));
    items[at] = if moves.is_empty() { Item::Jump(target) } else { Item::Step(moves) };
    items[at + 1] = Item::Jump(target);
}

/// Follows the decisions from a label on that the same token settles too.
fn decide(items: &[Item], addresses: &Addresses, token: u32, mut label: Label) -> Label {
    loop {
        label = match &items[address(addresses, label)] {
            Item::Jump(target) => *target,
            Item::Branch { cells, otherwise, .. } => {
                cells.binary_search_by_key(&token, |cell| cell.0).map_or(*otherwise, |at| cells[at].1)
            }
            _ => return label,
        };
    }
}

fn address(addresses: &Addresses, label: Label) -> usize {
    addresses[label].unwrap_or(0) as usize
}
