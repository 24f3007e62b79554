//! The two sides of an operation: towards the start of the schedule, and towards its end. They are indices, and
//! constants in the hot loops.

pub(super) const START: usize = 0;
pub(super) const END: usize = 1;

pub(super) const fn opposite(side: usize) -> usize {
    1 - side
}
