//! Holds the parts together: it opens the window, shows the views in each frame, and applies their messages.

pub(super) mod app;
#[cfg(feature = "frame-bench")]
pub mod bench;
mod dropping;
mod frame;
mod update;
pub(super) mod window;
