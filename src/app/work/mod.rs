//! Work off the window's thread: checks, searches and files.

pub(crate) mod checks;
pub(crate) mod files;
pub(crate) mod recovery;
pub(crate) mod searches;
pub(crate) mod tasks;
