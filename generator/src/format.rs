//! Laying generated code out with prettyplease.
//!
//! It and syn recurse on the shape of the code, so they run on a thread with a large stack. A macro can use neither:
//! its tokens belong to the compiler's thread.

use proc_macro2::TokenStream;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

/// Enough for the tallest code that `check` lets through, in a debug build. Only the pages in use cost memory.
const STACK_BYTES: usize = 256 << 20;

/// Makes some items, and lays them out as the text of a file.
pub fn formatted(items: impl Fn() -> Option<TokenStream> + Sync) -> Option<String> {
    on_large_stack(|| {
        let items = items()?;
        // prettyplease panics on the rare syntax that it does not know. The code is no less right for being ugly.
        let file = syn::parse2::<syn::File>(items.clone()).ok();
        let text = file.and_then(|file| catch_unwind(AssertUnwindSafe(|| prettyplease::unparse(&file))).ok());
        Some(text.unwrap_or_else(|| format!("{items}\n")))
    })
}

pub fn on_large_stack<T: Send>(work: impl Fn() -> T + Sync) -> T {
    std::thread::scope(|scope| match std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, &work) {
        Ok(thread) => thread.join().unwrap_or_else(|panic| resume_unwind(panic)),
        Err(_) => work(),
    })
}
