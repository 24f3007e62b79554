//! The paper's experiments (section 5), repeated on instances that the user supplies.

pub(crate) mod generate;
pub(crate) mod report;
pub(crate) mod statistics;
