//! The window around the pages.

mod bars;
#[cfg(feature = "frame-bench")]
pub mod bench;
mod dropping;
mod update;
