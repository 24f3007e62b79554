//! Gantt charts.

pub(crate) mod bars;
pub(crate) mod board;
pub(crate) mod drawn;
