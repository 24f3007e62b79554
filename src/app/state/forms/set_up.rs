//! The shop's set-up for a job list: the start, the hours, the machines of each work centre, and who can do what.

use jiff::civil::Time;

use super::hours::HoursForm;
use crate::plant::clock::Seconds;
use crate::plant::jobs::memory::Centre;
use crate::plant::{Plant, Text};

pub(crate) struct SetUp {
    pub before: Plant,
    /// A draft, with the changes made so far.
    pub plant: Plant,
    pub hours: HoursForm,
    pub centres: Vec<Centre>,
    /// The rows of the times table that a worker could be ticked in.
    pub skill_rows: Vec<usize>,
    /// Those who work the second shift, if there is one.
    pub second_shift: Vec<Text>,
    /// The workers' own hours were those of the two shifts when the form was opened.
    pub had_two_shifts: bool,
    pub new_workers: String,
    pub new_holidays: String,
    /// A step that takes more people than are ticked for it, in words.
    pub unstaffed: Option<String>,
    pub fault: Option<String>,
}

/// A change to the draft.
pub(crate) enum SetUpChange {
    /// The new start, on the draft's clock.
    Start(Seconds),
    /// The working day used to begin at this time.
    OpeningMovedFrom(Time),
    MachineCount {
        centre: usize,
        count: usize,
    },
    /// Those whose names have been typed.
    AddWorkers,
    /// Those whose dates have been typed.
    AddHolidays,
    /// By its row in the absences table.
    RemoveHoliday(usize),
    Skill {
        worker: String,
        process: String,
        is_able: bool,
    },
}
