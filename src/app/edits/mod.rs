//! What the planner's edits do to a plant.

pub(crate) mod table;
