//! `ll1 test`.
