//! Running the shop from day to day: what should have happened, what did, and what that means for the plan.
//!
//! All that has happened is in the plant's progress table. The published schedule is only the promise: it fills in
//! the checklist, and changes are measured against it.

pub(crate) mod answer;
pub(crate) mod checklist;
pub(crate) mod choices;
pub(crate) mod consequences;
pub(crate) mod inherited;
pub(crate) mod listed;
pub(crate) mod lists;
pub(crate) mod published;
pub(crate) mod quote;
pub(crate) mod repair;
mod replay;
mod reply;

#[cfg(test)]
mod tests;
