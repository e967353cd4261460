//! `ll1 parse --trace` and `ll1 tokens`.
