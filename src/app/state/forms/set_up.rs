//! The shop's set-up for a job list: the start, the hours, the machines of each work centre, who does what, and
//! shared loads.

use jiff::civil::Time;

use super::hours::HoursForm;
use crate::plant::clock::Seconds;
use crate::plant::jobs::memory::Centre;
use crate::plant::schema::LoadKind;
use crate::plant::shop::loads::Capacity;
use crate::plant::{Plant, Text, values};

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
    pub tab: Tab,
    /// One for each of `centres`. They change the routes' times, so they go into the draft only at the end.
    pub loading: Vec<Loading>,
    /// The list's headings by which jobs could be alike.
    pub family_headings: Vec<Text>,
}

impl SetUp {
    /// What must be mended before the form can be applied.
    pub fn obstacle(&self) -> Option<String> {
        let mut unsized_loads =
            self.centres.iter().zip(&self.loading).filter(|(_, loading)| loading.capacity().is_err());
        let question =
            |(centre, _): (&Centre, _)| format!("Under Shared loads, say how many pieces fit into {}.", centre.name);
        self.unstaffed.clone().or_else(|| unsized_loads.next().map(question))
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Tab {
    #[default]
    Skills,
    Setters,
    Minding,
    Loads,
}

/// Whether several jobs go into a work centre at once.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Loading {
    pub kind: Option<LoadKind>,
    /// How many pieces fit, as typed.
    pub pieces: String,
    /// As the memory has it.
    pub alike: Text,
    /// What that makes of one job's time.
    pub example: String,
}

pub(crate) struct NoSize;

impl Loading {
    pub fn capacity(&self) -> Result<Option<Capacity>, NoSize> {
        let room = values::pieces(self.pieces.trim(), Default::default()).ok().filter(|room| !room.is_zero());
        self.kind.map(|kind| room.map(|room| Capacity { room, kind }).ok_or(NoSize)).transpose()
    }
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
    Setter {
        worker: String,
        process: String,
        is_able: bool,
    },
    Minded {
        process: String,
        machines: u16,
    },
    /// The answers about this work centre's loads have changed.
    Loading(usize),
}
