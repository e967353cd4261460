//! The runtime of `ll1`.
#![no_std]
