//! The tuning values of the search on blocks.

use std::ops::Range;

pub(super) struct BlockParams {
    /// The most operations that a move passes in its queue.
    pub most_passed: usize,
    /// The steps for which two operations may not go back to the order that they had.
    pub tenure: Range<usize>,
    /// An operation may not go back to a resource for this many steps,
    pub least_resource_tenure: usize,
    /// and up to this many more for each operation on the path.
    pub resource_tenure: f64,
    /// Times a foal's weight of scarce time, and over the number of resources, the weight of a second of added work
    /// against a second of the path.
    pub work_weight: f64,
}

pub(super) const PARAMS: BlockParams =
    BlockParams { most_passed: 40, tenure: 3..13, least_resource_tenure: 3, resource_tenure: 0.3, work_weight: 2.5 };
