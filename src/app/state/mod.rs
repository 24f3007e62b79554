//! What the app knows, and the messages that change it.

pub(crate) mod command;
pub(crate) mod document;
pub(crate) mod message;
pub(crate) mod samples;
pub(crate) mod sheet;
pub(crate) mod tables;
