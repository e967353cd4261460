//! The protocol, for any language: the life cycle, the open documents and their positions.

mod capabilities;
mod compiled;
mod path;
pub mod semantic;
mod session;
mod text;
mod uri;
mod wire;
mod workspace;

pub use compiled::Compiled;
pub use path::FilePath;
pub(crate) use session::unless_it_panics;
pub use session::{Answer, Findings, Language, Query, Refusal, quick_fix, serve};
pub use text::Text;
pub use workspace::{OpenDocument, Workspace};
