//! Frame timing.
