//! What the app knows, and the messages that change it. Nothing here paints, reads a file or starts a thread.

pub(crate) mod command;
pub(crate) mod company;
pub(crate) mod dialog;
pub(crate) mod document;
pub(crate) mod edit;
pub(crate) mod files;
pub(crate) mod forms;
pub(crate) mod job;
pub(crate) mod message;
pub(crate) mod names;
pub(crate) mod page;
pub(crate) mod preferences;
pub(crate) mod samples;
pub(crate) mod scenarios;
pub(crate) mod scene;
pub(crate) mod session;
pub(crate) mod sheet;
pub(crate) mod tables;
pub(crate) mod today;
