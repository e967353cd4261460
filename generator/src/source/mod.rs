//! Generated code as the text of a file.

mod layout;

use proc_macro2::TokenStream;
use std::panic::resume_unwind;

/// Enough for the tallest code that `check` lets through, in a debug build. Only the pages in use cost memory.
const STACK_BYTES: usize = 256 << 20;

/// Makes some items, and lays them out.
pub fn text(items: impl Fn() -> Option<TokenStream> + Sync) -> Option<String> {
    on_large_stack(|| {
        let items = items()?;
        #[cfg(feature = "format")]
        if let Some(text) = pretty(&items) {
            return Some(text);
        }
        Some(layout::plain(items))
    })
}

/// Gives nothing for the rare syntax that prettyplease does not know, on which it panics.
#[cfg(feature = "format")]
fn pretty(items: &TokenStream) -> Option<String> {
    let file = syn::parse2::<syn::File>(items.clone()).ok()?;
    std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| prettyplease::unparse(&file))).ok()
}

/// For work that recurses on the shape of code. A macro cannot use it: its tokens belong to the compiler's thread.
pub fn on_large_stack<T: Send>(work: impl Fn() -> T + Sync) -> T {
    std::thread::scope(|scope| match std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, &work) {
        Ok(thread) => thread.join().unwrap_or_else(|panic| resume_unwind(panic)),
        Err(_) => work(),
    })
}
