//! `ll1 play`.
