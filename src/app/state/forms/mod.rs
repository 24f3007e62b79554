//! What each form holds. A dialog changes the answers; `edits` works out whatever takes a plant to be built.

pub(crate) mod add_job;
pub(crate) mod browser;
pub(crate) mod event;
pub(crate) mod export;
pub(crate) mod hours;
pub(crate) mod import;
pub(crate) mod job_list;
pub(crate) mod naming;
pub(crate) mod set_up;

pub(crate) mod work;
