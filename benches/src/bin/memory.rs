//! Counts what parsing allocates. Usage: `memory INPUT_FOLDER`.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

struct Counting;

static CALLS: AtomicUsize = AtomicUsize::new(0);
static HELD: AtomicUsize = AtomicUsize::new(0);

// SAFETY: every call goes straight to the system's allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        CALLS.fetch_add(1, Relaxed);
        HELD.fetch_add(layout.size(), Relaxed);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        HELD.fetch_sub(layout.size(), Relaxed);
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

/// The result, how often making it allocated, and how many bytes it holds.
fn measure<T>(make: impl FnOnce() -> T) -> (T, usize, usize) {
    let (calls, held) = (CALLS.load(Relaxed), HELD.load(Relaxed));
    let result = make();
    (result, CALLS.load(Relaxed) - calls, HELD.load(Relaxed) - held)
}

fn main() {
    let folder = std::env::args().nth(1).expect("usage: memory INPUT_FOLDER");
    println!("| Input | The value's allocations | Its bytes | Bytes for each node or token of the tree |");
    println!("|---|--:|--:|--:|");
    for name in ["twitter", "citm_catalog", "canada", "small"] {
        let text = std::fs::read_to_string(format!("{folder}/{name}/000-{name}.json")).expect("a readable input");
        // The hand-written parser allocates nothing but the value.
        let [ours, theirs] = [json_ll1::parse, json_hand_bytes::parse].map(|parse| measure(|| parse(&text)));
        let (calls, held) = (ours.1 as f64 / theirs.1 as f64, ours.2 as f64 / theirs.2 as f64);
        let (tree, _, bytes) = measure(|| json_ll1::json::tree_value(&text));
        let elements = tree.root().descendants().count() + tree.root().leaves().len();
        println!("| {name} | {calls:.2} | {held:.2} | {:.1} |", bytes as f64 / elements as f64);
    }
}
