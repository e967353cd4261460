//! Timing.

use ll1::{Event, Kinds, Tree};
use std::hint::black_box;
use std::time::{Duration, Instant};

/// Inputs shorter than this are parsed many times for one reading of the clock.
const TINY: usize = 1_000;
const TINY_REPEATS: usize = 2_000;

pub type Timer = fn(&[String]) -> Duration;

/// How long one pass over the texts takes. Dropping a result is not timed, except for a tiny input.
#[inline(always)]
pub fn time<'t, T>(texts: &'t [String], parse: impl Fn(&'t str) -> T) -> Duration {
    let time_one = |text: &'t String| {
        let start = Instant::now();
        let _result = black_box(parse(black_box(text)));
        start.elapsed()
    };
    match texts {
        [text] if text.len() < TINY => {
            let start = Instant::now();
            (0..TINY_REPEATS).for_each(|_| drop(black_box(parse(black_box(text)))));
            start.elapsed() / TINY_REPEATS as u32
        }
        _ => texts.iter().map(time_one).sum(),
    }
}

/// How long it takes to visit every node and token of the texts' trees, and to look at the kind of each.
#[inline(always)]
pub fn time_visit<'t, K: Kinds>(texts: &'t [String], tree: impl Fn(&'t str) -> Tree<'t, K>) -> Duration {
    let time_one = |text: &'t String| {
        let (tree, start) = (tree(text), Instant::now());
        for event in black_box(&tree).root().walk() {
            match event {
                Event::Enter(node) => _ = black_box(node.kind()),
                Event::Token(token) => _ = black_box(token.kind()),
                Event::Leave(_) => {}
            }
        }
        start.elapsed()
    };
    texts.iter().map(time_one).sum()
}

/// Each one's median speed in 10^6 bytes a second, and the median of the rounds' ratios. They take turns, so that a
/// slow spell of the machine falls on both alike.
pub fn race(runs: [(Timer, &[String]); 2], rounds: usize) -> [f64; 3] {
    let mut times = [Vec::new(), Vec::new()];
    for _ in 0..rounds {
        for ((timer, texts), times) in runs.iter().zip(&mut times) {
            // Untimed first, so that neither pays for the heap and the caches that the other left.
            timer(texts);
            times.push(timer(texts));
        }
    }
    let bytes: usize = runs[0].1.iter().map(String::len).sum();
    let ratios = times[0].iter().zip(&times[1]).map(|(ours, theirs)| theirs.div_duration_f64(*ours)).collect();
    let [ours, theirs] = times.map(|times| times.iter().map(|time| bytes as f64 / 1e6 / time.as_secs_f64()).collect());
    [ours, theirs, ratios].map(|mut figures: Vec<f64>| {
        figures.sort_by(f64::total_cmp);
        figures[figures.len() / 2]
    })
}
