//! Holds the parts together: it opens the window, shows the views in each frame, and applies their messages.

pub(super) mod app;
#[cfg(feature = "frame-bench")]
pub mod bench;
mod dropping;
pub(super) mod failure;
mod frame;
mod log_off;
mod renderer;
mod update;
mod upkeep;
pub(super) mod window;
