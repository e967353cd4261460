//! How a subcommand ends, and the exit status that follows.

use std::io;
use std::process::ExitCode;

pub type Outcome = Result<Status, Failure>;

/// The verdict of a subcommand that ran to its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Fine,
    /// The grammar or the input has errors, and they have been shown.
    Errors,
    /// One of several files could not be read, and that has been said.
    Unreadable,
}

impl Status {
    pub fn fine_if(fine: bool) -> Self {
        if fine { Self::Fine } else { Self::Errors }
    }
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> Self {
        Self::from(status as u8)
    }
}

/// Why a subcommand stopped early.
#[derive(Debug)]
pub enum Failure {
    /// Errors that have been shown: status 1.
    Reported,
    /// An error in the grammar or the input, still to be shown: status 1.
    Invalid(String),
    /// Bad usage, or a file that cannot be read or written: status 2.
    Usage(String),
    /// Whoever read the output has seen enough: status 0.
    ClosedPipe,
}

impl Failure {
    pub fn invalid(message: impl Into<String>) -> Self {
        Self::Invalid(message.into())
    }

    pub fn usage(message: impl Into<String>) -> Self {
        Self::Usage(message.into())
    }
}

/// For writing to standard output. Files go through [`crate::input`] and [`crate::output::write_file`], which name them.
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::Usage(format!("cannot write the output: {error}")),
        }
    }
}

/// For output that a verdict follows: whoever has seen enough of the one still gets the other.
pub fn unless_closed(written: io::Result<()>) -> io::Result<()> {
    written.or_else(|error| if error.kind() == io::ErrorKind::BrokenPipe { Ok(()) } else { Err(error) })
}
