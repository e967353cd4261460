//! The lexer generator: patterns, then Thompson's NFA, the subset construction and minimisation.
//!
//! The automata read classes of characters, so a large Unicode class costs one edge. A generated lexer finds the
//! class of an ASCII byte at once, and decodes UTF-8 only where non-ASCII characters differ.

mod lexicon;

pub use lexicon::*;
