//! Looks for rivals that four tokens do not tell apart, and that no order may judge.

use super::explorer::{Explorer, Meeting, Progress};
use crate::rewrite::contested;
use ll1_model::base::{CollectVec, Set, TokenId, TokenSet, sort};

/// How many tokens may decide without a mark.
const MAX_TOKENS: usize = 4;
/// The work that one fork may take. Rivals that are still together after that count as a clash.
const MAX_WORK: usize = 200_000;

/// How many pairs of rivals can be compared for one unit of work.
const PAIRS_PER_STEP: usize = 16;

/// Tells the judge of such pairs, among the readings that go on with one of `tokens`.
pub fn find(explorer: &mut Explorer, start: &[Progress], tokens: &TokenSet, judge: &mut dyn Judge) {
    let (limit, mut seen) = (explorer.work + MAX_WORK, Set::new());
    let mut work = tokens.iter().map(|token| (start.to_vec(), token, token, 1)).collect_vec();
    work.reverse();
    while let Some((before, first, token, depth)) = work.pop() {
        if depth > 1 && contenders(&before, judge, &mut explorer.work).is_empty() {
            continue;
        }
        let mut readings = explorer.advance(&before, token, Meeting::Ignored);
        let pairs = contenders(&readings, judge, &mut explorer.work);
        if depth == MAX_TOKENS || token == TokenId::END || explorer.work > limit {
            let is_hopeless = !pairs.is_empty() && explorer.work > limit;
            pairs.into_iter().for_each(|pair| judge.clash(pair, first));
            if is_hopeless { return } else { continue }
        }
        readings.retain(|reading| pairs.iter().any(|pair| pair.contains(&reading.rival)));
        sort(&mut readings);
        if seen.insert((readings.clone(), depth)) {
            let prospects = explorer.prospects(&readings, &|rival| rival as usize);
            for token in contested(prospects.iter().map(|(_, tokens)| tokens)).iter() {
                work.push((readings.clone(), first, token, depth + 1));
            }
        }
    }
}

pub trait Judge {
    /// Whether two rivals need telling apart, and are not yet known to clash.
    fn competes(&self, rivals: [u32; 2]) -> bool;
    /// Notes that they clash, on an input that begins with this token.
    fn clash(&mut self, rivals: [u32; 2], token: TokenId);
}

/// For each rival among the readings that has any, a pair in which it competes.
fn contenders(readings: &[Progress], judge: &dyn Judge, work: &mut usize) -> Vec<[u32; 2]> {
    let rivals = readings.iter().map(|reading| reading.rival).collect_sorted();
    *work += rivals.len() * rivals.len() / PAIRS_PER_STEP;
    let pair = |&a: &u32| rivals.iter().map(|&b| [a.min(b), a.max(b)]).find(|&[a, b]| a != b && judge.competes([a, b]));
    rivals.iter().filter_map(pair).collect_vec()
}
