//! Finds the examples that `ll1 play` offers.
//!
//! A package holds copies of them in `starters`. In the repository those are links, which git may write as plain text
//! on Windows, so there the examples themselves are read.

use std::path::Path;

fn main() {
    let is_packaged = Path::new("Cargo.toml.orig").exists() || !Path::new("../examples/script/script.ll1").exists();
    println!("cargo::rustc-env=LL1_STARTERS={}", if is_packaged { "starters" } else { "../examples" });
    println!("cargo::rerun-if-changed=build.rs");
}
