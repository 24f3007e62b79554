//! What views ask for and what background work reports. `update` applies them all.

use std::path::PathBuf;
use std::sync::Arc;

use super::command::Command;
use super::document::{Content, OnDisk};
use crate::app::dialogs::Dialog;
use crate::app::work::files::{Opened, Purpose};
use crate::app::work::searches::JobEvent;
use crate::files::Hints;
use crate::outcome::Outcome;
use crate::plant::Plant;
use crate::plant::finding::Place;
use crate::plant::schema::Entity;
use crate::problem::Compiled;
use crate::schedule::Schedule;
use crate::whatif::history::Report;

/// Something that closes the open plant, and so may have to ask first.
#[derive(Clone, Debug)]
pub(crate) enum Leave {
    New,
    Sample(usize),
    Open(PathBuf, Hints),
    Close,
    Quit,
}

pub(crate) enum Message {
    Command(Command),
    Dialog(Box<Dialog>),
    Notice(Notice),

    /// The plant in the editors, which may be a scenario's, after one named step.
    Edit(String, Box<Plant>),
    /// The same for the plant itself, or for one scenario.
    EditPlant(Option<usize>, String, Box<Plant>),
    /// Carries a rename of the plant itself into its scenarios. Follows the edit that made it.
    Renamed(Entity, String, String),
    /// The same for a product's step numbers, old and new, into the published schedule.
    Renumbered(String, Vec<(u32, u32)>),
    GoTo(Place),
    /// Adds a name that the plant in the editors mentions but lacks.
    AddMissing(Entity, crate::plant::Text),
    /// In one cell of that plant: a name that is missing, and the one that was meant.
    CorrectName(Place, crate::plant::Text, crate::plant::Text),
    Checked(Box<Plant>, Compiled),

    Pick(usize),
    /// `None` goes back to the schedule as the search found it.
    Adjust(String, Option<Arc<Schedule>>),

    /// A name, the changed plant, and results to start its comparison from.
    NewScenario(String, Box<Plant>, Vec<Outcome>),
    RenameScenario(usize, String),
    EditScenario(Option<usize>),
    Compare(usize),
    Adopt(usize),
    Discard(usize),
    Advise(u32),
    Replan(Report),
    StartNextDay(Box<Plant>),
    Job(u64, JobEvent),

    /// Asks about unsaved changes first.
    Leave(Leave),
    LeaveNow(Leave),
    /// Saves, and then leaves if that worked.
    SaveThen(Option<Leave>),
    Choose(Purpose),
    /// No file dialog of the desktop's answered.
    ChooseHere(Purpose),
    Chosen(Purpose, PathBuf),
    Opened(Box<Opened>),
    /// The first value says which opened plant it was.
    Saved(u64, Box<Content>, OnDisk, Option<Leave>),
    Restore(PathBuf),
}

/// A line for the status bar.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Notice {
    pub text: String,
    pub is_refusal: bool,
    /// A file that it offers to open.
    pub file: Option<PathBuf>,
}

impl Message {
    pub fn done(text: impl Into<String>) -> Self {
        Self::Notice(Notice { text: text.into(), is_refusal: false, file: None })
    }

    pub fn refused(text: impl Into<String>) -> Self {
        Self::Notice(Notice { text: text.into(), is_refusal: true, file: None })
    }

    pub fn edit(name: impl Into<String>, plant: Plant) -> Self {
        Self::Edit(name.into(), Box::new(plant))
    }

    /// A failure that must not be missed.
    pub fn failed(title: &str, lines: Vec<String>) -> Self {
        Dialog::Report { title: title.to_owned(), lines, go_on: None }.into()
    }
}

impl From<Command> for Message {
    fn from(command: Command) -> Self {
        Self::Command(command)
    }
}

impl From<Dialog> for Message {
    fn from(dialog: Dialog) -> Self {
        Self::Dialog(Box::new(dialog))
    }
}
