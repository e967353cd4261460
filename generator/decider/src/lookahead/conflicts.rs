//! Looks for readings that four tokens do not tell apart, and that no order may judge.

use super::explorer::{Explorer, LookaheadConfig, Merge};
use crate::rewrite::contested;
use ll1_model::base::{CollectVec, Set, TokenId, TokenSet, sort};

/// How many tokens may decide without a mark.
const MAX_TOKENS: usize = 4;
/// The work that one fork may take. Readings that are still together after that count as a conflict.
const MAX_WORK: usize = 200_000;

/// How many pairs of readings can be compared for one unit of work.
const PAIRS_PER_STEP: usize = 16;

/// Reports such pairs, among the configurations that go on with one of `tokens`.
pub fn find(explorer: &mut Explorer, start: &[LookaheadConfig], tokens: &TokenSet, sink: &mut dyn ConflictSink) {
    let (limit, mut seen) = (explorer.work + MAX_WORK, Set::new());
    let mut work = tokens.iter().map(|token| (start.to_vec(), token, token, 1)).collect_vec();
    work.reverse();
    while let Some((before, first, token, depth)) = work.pop() {
        if depth > 1 && contenders(&before, sink, &mut explorer.work).is_empty() {
            continue;
        }
        let mut configs = explorer.advance(&before, token, Merge::Never);
        let pairs = contenders(&configs, sink, &mut explorer.work);
        if depth == MAX_TOKENS || token == TokenId::END || explorer.work > limit {
            let is_hopeless = !pairs.is_empty() && explorer.work > limit;
            pairs.into_iter().for_each(|pair| sink.report(pair, first));
            if is_hopeless { return } else { continue }
        }
        configs.retain(|config| pairs.iter().any(|pair| pair.contains(&config.reading)));
        sort(&mut configs);
        if seen.insert((configs.clone(), depth)) {
            let next_tokens = explorer.next_tokens(&configs, &|reading| reading as usize);
            for token in contested(next_tokens.iter().map(|(_, tokens)| tokens)).iter() {
                work.push((configs.clone(), first, token, depth + 1));
            }
        }
    }
}

pub trait ConflictSink {
    /// Whether two readings need telling apart, and are not yet known to conflict.
    fn competes(&self, readings: [u32; 2]) -> bool;
    /// Notes that they conflict, on an input that begins with this token.
    fn report(&mut self, readings: [u32; 2], token: TokenId);
}

/// For each reading among the configurations that has any, a pair in which it competes.
fn contenders(configs: &[LookaheadConfig], sink: &dyn ConflictSink, work: &mut usize) -> Vec<[u32; 2]> {
    let readings = configs.iter().map(|config| config.reading).collect_sorted();
    *work += readings.len() * readings.len() / PAIRS_PER_STEP;
    let pair =
        |&a: &u32| readings.iter().map(|&b| [a.min(b), a.max(b)]).find(|&[a, b]| a != b && sink.competes([a, b]));
    readings.iter().filter_map(pair).collect_vec()
}
