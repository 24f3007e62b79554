//! What a plant is like, as far as that decides which methods suit it.

use crate::problem::{Approximation, Problem};

/// With more open operations than this, the methods that time a whole plan for each move do not get far.
const LARGE: usize = 500;

#[derive(Clone, Copy, Debug)]
pub(super) struct PlantKind {
    /// Path lengths in working time foretell the real finish.
    pub sweeps_are_accurate: bool,
    /// They do, and each operation stands in just one queue.
    pub has_blocks: bool,
    pub is_large: bool,
}

impl PlantKind {
    pub fn of(problem: &Problem, sweeps_are_accurate: bool) -> Self {
        let has_blocks = sweeps_are_accurate && Approximation::Blocks.is_usable(problem);
        Self { sweeps_are_accurate, has_blocks, is_large: problem.open.len() > LARGE }
    }
}
