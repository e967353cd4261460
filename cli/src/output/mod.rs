//! Everything that leaves the command: results, messages and files.

pub mod dot;
mod escape;
mod file;
mod format;
mod json;
mod latex;
mod messages;
mod page;
mod ruler;
mod table;

pub use escape::visible;
pub use file::{encode_like, write_file, write_files};
pub use format::{Format, PlainFormat};
pub use json::{json, json_string, json_text};
pub use messages::{coloured, counted, tell, tell_error, tell_fixed, tell_note};
pub use page::{Markup, Page};
pub use table::{Cell, Table};

use std::io::{BufWriter, Stdout};

/// Standard output, buffered and not locked.
pub type Output = BufWriter<Stdout>;
