//! The reporter: it words an error, given what failed and what the repair did. Nothing here bears on the parse.
//!
//! | File | Writes |
//! |---|---|
//! | `message` | ``expected `,` or `)`, found `b` ``, and the place that explains it. |
//! | `listing` | The few words for what was expected. |
//! | `blame` | `it would fit on a new line`, and `unclosed string` for a mode. |
//! | `advice` | ``insert `,` ``, with the edits that a tool can apply. |
//! | `reporter` | The errors of one input, in order, and those of limits. |

mod advice;
mod blame;
mod link;
mod listing;
mod message;
mod reporter;

pub(crate) use message::ReportCode;
pub(crate) use reporter::{MAX_ERRORS, Reporter, TOO_LONG, too_long};
