//! The second front end: grammars as textbooks print them.
