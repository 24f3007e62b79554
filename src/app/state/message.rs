//! What views ask for and what background work reports. `shell::update` applies them all.

use std::path::PathBuf;

use super::command::Command;
use super::company::Company;
use super::dialog::Dialog;
use super::document::{Content, OnDisk, Shown};
use super::edit::{PlantEdit, TableEdit};
use super::files::{Leave, Opened, Purpose};
use super::forms::browser::Lookup;
use super::forms::export::Preview;
use super::forms::job_list::ListStep;
use super::forms::set_up::SetUpChange;
use super::job::JobEvent;
use super::preferences::Preference;
use super::sheet::Block;
use super::today::TodayEvent;
use crate::files::Hints;
use crate::plant::Plant;
use crate::plant::finding::Place;
use crate::problem::{Compiled, OpId};
use crate::search::Settings;
use crate::search::squeeze::Priority;
use crate::whatif::adjust::Drop;

pub(crate) enum Message {
    Command(Command),
    Notice(Notice),
    /// Opens a dialog, once those before it have been answered.
    Dialog(Box<Dialog>),
    Form(FormEvent),
    Prefer(Preference),
    SetAdvanced(Settings),

    // The tables of the plant in the editors, which may be a scenario's.
    EditTable(TableEdit),
    EditPlant(PlantEdit),
    /// The clipboard's text, and the selection that it was pasted into.
    Paste {
        block: Block,
        text: String,
    },
    GoTo(Place),
    Checked {
        plant: Box<Plant>,
        compiled: Compiled,
    },

    // The result.
    Pick(usize),
    /// A schedule that was picked, and the result once it has been tidied.
    Tidied {
        picked: Shown,
        tidied: Shown,
    },
    /// Shows or hides an earlier run in the plots.
    Overlay {
        trace: usize,
        is_shown: bool,
    },
    Move(Drop),
    /// Goes back to the schedule as the search found it.
    TakeBackMoves,
    TogglePin(OpId),
    Job {
        id: u64,
        event: JobEvent,
    },

    // Scenarios and advice.
    /// Copies the plant into a scenario, and shows that in the editors.
    NewScenario,
    /// `None` leaves the editors.
    EditScenario(Option<usize>),
    Compare(usize),
    Adopt(usize),
    Discard(usize),
    /// With the percentage by which a trainee is slower.
    Advise(u32),
    /// Makes a scenario of one of the trainings that were advised.
    TryTraining(usize),
    /// The same for a remedy.
    TryRemedy(usize),
    /// Shows the schedule that the advice starts from, in place of the planner's own.
    TakeAdvisedSchedule,

    Today(TodayEvent),

    // Files.
    /// Asks about unsaved changes first.
    Leave(Leave),
    LeaveNow(Leave),
    /// Saves, and then leaves if that worked.
    SaveThen(Option<Leave>),
    /// The same, over a file that has changed on disk.
    SaveOver(PathBuf, Option<Leave>),
    Choose(Purpose),
    /// No file dialog of the desktop's answered.
    ChooseHere(Purpose),
    Chosen(Purpose, PathBuf),
    /// Reads a file again, with the answer to a question about it.
    Reopen(PathBuf, Hints),
    /// What came of reading a file. It counts only if the planner has not turned to another plant since.
    Read {
        turn: u64,
        answer: Box<Message>,
    },
    Opened(Box<Opened>),
    /// `opening` says which of the plants opened so far it was.
    Saved {
        opening: u64,
        content: Box<Content>,
        file: OnDisk,
        /// The copy of somebody else's version, if that was saved over.
        kept: Option<PathBuf>,
        then: Option<Leave>,
    },
    /// `watch` says which of the files watched so far it is about.
    Company {
        watch: u64,
        company: Company,
    },
    /// Opens an autosaved copy.
    Restore(PathBuf),
    /// Deletes an autosaved copy.
    DiscardOrphan(PathBuf),
    /// The system is ending the program, as at log-off, and will not wait for a question.
    ShutDown,
    /// Opens a file in the desktop's program for it.
    Launch(PathBuf),
}

/// What has happened in the open form.
pub(crate) enum FormEvent {
    /// An answer has changed, so what follows from the answers has to be worked out again.
    Changed,
    /// The main button was pressed. The form closes unless it has a fault to show.
    Confirmed,
    /// Adds the job that a date was asked for, with the schedule that keeps that date.
    Accept(Priority),
    SetUp(SetUpChange),
    List(ListStep),
    /// The file browser is to show another folder.
    Browse(PathBuf),
    /// What the disk has answered the file browser.
    LookedUp(Lookup),
    /// The pages of an export have been laid out.
    LaidOut(Box<Preview>),
}

/// A line for the status bar.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Notice {
    pub text: String,
    pub is_refusal: bool,
    pub offer: Option<Offer>,
    /// Shown when it is pointed at.
    pub hint: Option<&'static str>,
}

/// What a notice offers to do next.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Offer {
    Open(PathBuf),
    GoOn { seconds: u64 },
}

impl Notice {
    pub fn done(text: impl Into<String>) -> Self {
        Self { text: text.into(), is_refusal: false, offer: None, hint: None }
    }

    pub fn refused(text: impl Into<String>) -> Self {
        Self { text: text.into(), is_refusal: true, offer: None, hint: None }
    }
}

impl Message {
    /// Whether the planner is still in the middle of something. Any other message closes the dialog that sends it,
    /// and ends the typing in a cell.
    pub fn is_aside(&self) -> bool {
        matches!(self, Self::Form(_) | Self::Prefer(_) | Self::SetAdvanced(_) | Self::Launch(_))
    }
}

impl From<Command> for Message {
    fn from(command: Command) -> Self {
        Self::Command(command)
    }
}

impl From<Notice> for Message {
    fn from(notice: Notice) -> Self {
        Self::Notice(notice)
    }
}

impl From<FormEvent> for Message {
    fn from(event: FormEvent) -> Self {
        Self::Form(event)
    }
}

impl From<Preference> for Message {
    fn from(preference: Preference) -> Self {
        Self::Prefer(preference)
    }
}

impl From<TableEdit> for Message {
    fn from(edit: TableEdit) -> Self {
        Self::EditTable(edit)
    }
}

impl From<PlantEdit> for Message {
    fn from(edit: PlantEdit) -> Self {
        Self::EditPlant(edit)
    }
}

impl From<Dialog> for Message {
    fn from(dialog: Dialog) -> Self {
        Self::Dialog(Box::new(dialog))
    }
}
