//! Work off the window's thread: checks, searches and files. It reports back in messages.

pub(crate) mod checks;
pub(crate) mod choosing;
pub(crate) mod presence;
pub(crate) mod reading;
pub(crate) mod recovery;
pub(crate) mod searches;
pub(crate) mod tasks;
pub(crate) mod watch;
pub(crate) mod writing;
