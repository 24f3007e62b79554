//! Tarpan plans a workshop in which every operation needs a machine and a skilled worker.
//!
//! ```
//! use tarpan::{Objective, Options, Pick};
//!
//! let plant = tarpan::read("sample_plants/coupler.ron")?;
//! let front = tarpan::solve(&plant, &Options::default().iterations(2))?;
//! let schedule = front.pick(Pick::Balanced);
//! assert_eq!(schedule.operations().len(), 90);
//! assert!(schedule.value(Objective::Makespan) >= front.lower_bound(Objective::Makespan));
//! # Ok::<(), tarpan::Error>(())
//! ```

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod api;
mod app;
mod chart;
mod cli;
mod export;
mod files;
#[cfg(test)]
mod fixtures;
mod outcome;
mod plant;
mod problem;
mod schedule;
mod search;
mod study;
mod today;
mod whatif;

pub use api::{Error, Front, Operation, Options, Schedule, Stint, check, read, solve};
#[cfg(feature = "frame-bench")]
#[doc(hidden)]
pub use app::bench::frame_times;
pub use export::pdf::Paper;
pub use files::delimited::Separator;
pub use plant::Plant;
pub use problem::Objective;
pub use schedule::pick::Pick;
pub use search::{Algorithm, Goal, Stop};

/// Runs the `tarpan` program with the process's arguments.
pub fn main() -> std::process::ExitCode {
    match cli::run(std::env::args_os()) {
        cli::Launch::Window(input) => app::run(input),
        cli::Launch::Done(code) => code,
    }
}
