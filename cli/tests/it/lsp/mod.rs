//! Both language servers, over standard input and output.

mod client;
mod dsl;
mod files;
mod grammar;
mod protocol;
