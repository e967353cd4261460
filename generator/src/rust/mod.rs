//! The author's own Rust, as tokens: types, actions, conditions and derived types.
