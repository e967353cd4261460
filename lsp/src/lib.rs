//! A language server for any language that has an `ll1` grammar.
