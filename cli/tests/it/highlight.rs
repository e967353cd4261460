//! `ll1 highlight`.
