//! Gantt charts, for every page that shows a schedule.

mod backdrop;
mod bars;
mod board;
mod drawn;
mod gutter;
mod legend;
mod look;
mod ruler;

pub(crate) use board::{Action, Board, Sought, zoom_buttons};
pub(crate) use drawn::{Drawn, Paint};
pub(crate) use legend::legend;
pub(crate) use look::{Chart, Look};
