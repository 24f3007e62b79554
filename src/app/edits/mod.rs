//! What the planner's edits and answers make of a plant. These are plain functions, which no view calls.

pub(crate) mod add_job;
pub(crate) mod edited;
pub(crate) mod event;
pub(crate) mod import;
pub(crate) mod job_list;
pub(crate) mod names;

pub(crate) mod plant;
mod routes;
pub(crate) mod schedule;
pub(crate) mod set_up;
pub(crate) mod table;
