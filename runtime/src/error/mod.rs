//! What is wrong with an input.

mod draft;
mod errors;
mod located;
mod locator;
mod printable;
#[cfg(feature = "report")]
mod render;
mod repair;
#[cfg(test)]
mod tests;

pub(crate) use draft::ErrorDraft;
pub use draft::ErrorKind;
pub use errors::Errors;
pub use located::Error;
pub(crate) use locator::Locator;
pub use printable::Printable;
#[cfg(feature = "report")]
pub(crate) use render::render;
pub use repair::{Edit, Repair};
