//! The questions and forms that can be open, each with what it holds. `dialogs` shows them.

use std::path::PathBuf;

use super::files::{Leave, Opened, Orphan, Purpose};
use super::forms::add_job::AddJob;
use super::forms::browser::Browser;
use super::forms::event::EventForm;
use super::forms::export::Export;
use super::forms::import::Import;
use super::forms::job_list::ListImport;
use super::forms::naming::Naming;
use super::forms::set_up::SetUp;
use super::forms::work::WorkForm;
use super::message::Message;
use crate::files::Hints;

use crate::plant::finding::Findings;
use crate::plant::values::Doubt;

pub(crate) enum Dialog {
    /// Lines to read, and perhaps a plant to open regardless.
    Report {
        title: String,
        lines: Vec<String>,
        go_on: Option<Box<Opened>>,
    },
    /// Why a search cannot start, in the plant or in a scenario.
    Blocked {
        findings: Findings,
        scenario: Option<usize>,
    },
    Unsaved(Leave),
    ChangedOnDisk {
        path: PathBuf,
        then: Option<Leave>,
    },
    /// Someone else has the file open that has just been opened.
    AlsoOpen,
    Replace {
        purpose: Purpose,
        path: PathBuf,
    },
    Restore(Orphan),
    Doubt {
        path: PathBuf,
        hints: Hints,
        doubt: Doubt,
        example: String,
    },
    /// A job list has been dropped on a plant that did not come from one.
    WhereTo(PathBuf),
    JobList(Box<ListImport>),
    SetUp(Box<SetUp>),
    AddJob(Box<AddJob>),
    Browser(Browser),
    Naming(Naming),
    Import(Box<Import>),
    Export(Box<Export>),
    Event(Box<EventForm>),
    Work(Box<WorkForm>),
    /// A search was asked for while the checklist has lines that are not recorded.
    Unrecorded {
        text: String,
        then: Option<Box<Message>>,
    },
    Advanced,
    Help,
    About,
}

impl Dialog {
    /// Lines that must not be missed.
    pub fn report(title: &str, lines: Vec<String>) -> Self {
        Self::Report { title: title.to_owned(), lines: crate::files::summing_up::summed_up(&lines), go_on: None }
    }

    pub fn internal_error(text: String) -> Self {
        let comfort = "Your plant is unchanged, and can be saved.".to_owned();
        Self::report("Tarpan ran into a fault of its own", vec![comfort, text])
    }
}
