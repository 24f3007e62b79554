//! A job list on its way in: what its columns are, then the shop's set-up, or for an open plant the changes.

use std::path::PathBuf;
use std::sync::Arc;

use jiff::civil::Date;
use rustc_hash::{FxHashMap, FxHashSet};

use super::set_up::SetUp;
use crate::app::state::session::Session;
use crate::files::job_list::JobList;
use crate::files::job_list::answers::Answers;
use crate::files::job_list::question::Topic;
use crate::files::saved::Published;
use crate::files::{self, ListFile};
use crate::plant::clock::{Clock, Seconds};
use crate::plant::finding::Severity;
use crate::plant::jobs::update::{Change, Fate, Update};
use crate::plant::{Plant, Text};

pub(crate) struct ListImport {
    pub file: ListFile,
    /// `None` for the sample.
    pub source: Option<PathBuf>,
    /// The plant that the jobs go into: an empty one, but for an update.
    pub base: Plant,
    pub is_update: bool,
    pub under_way: Option<UnderWay>,
    pub today: Date,
    pub answers: Answers,
    pub list: JobList,
    pub summary: String,
    /// Those that have been open since the list came, and so stay in view once answered.
    pub asked: FxHashSet<(Topic, Text)>,
    /// Errors, warnings and what is left out, in few lines.
    pub remarks: Vec<(Option<Severity>, String)>,
    /// As `Account::table` gives it.
    pub by_centre: Vec<Vec<String>>,
    /// The columns in the order shown: those that were understood at first, then the others.
    pub shown_columns: Vec<usize>,
    /// The screen has not been shown yet, and so starts at its first column.
    pub is_new: bool,
    /// What is being typed as an answer, or in place of an unreadable cell, by the name of its field.
    pub drafts: FxHashMap<String, String>,
    pub stage: Stage,
    /// The set-up as it was when the planner went back to the columns.
    pub earlier_set_up: Option<Box<SetUp>>,
}

/// The schedule that the shop is working to, and the present on the plant's clock.
pub(crate) struct UnderWay {
    pub published: Arc<Published>,
    pub now: Seconds,
}

impl UnderWay {
    pub fn of(session: &Session) -> Option<Self> {
        let content = &session.document.content;
        Some(Self { published: content.published.clone()?, now: session.today.now(&content.plant) })
    }
}

pub(crate) enum Stage {
    Columns,
    SetUp(Box<SetUp>),
    Changes(Box<Preview>),
}

/// What a fresh list would change in the open plant.
pub(crate) struct Preview {
    /// With the choices as they were when it was last worked out.
    pub update: Option<Update>,
    /// Its changes, and those that have been unticked, each in the place that it first had.
    pub rows: Vec<Change>,
    pub freshness: Freshness,
    /// The planner has asked to update meanwhile. It holds whether they then go on.
    pub is_confirmed: Option<bool>,
    /// The folded names of the jobs that are to stay as the plant has them.
    pub unticked: FxHashSet<Text>,
    /// The plan's start, as a time on `clock`; `None` for a plan without dates, or one that is under way.
    pub start: Option<Seconds>,
    pub clock: Clock,
}

impl Preview {
    pub fn has_jobs_behind(&self) -> bool {
        self.rows.iter().any(|change| change.fate == Fate::Behind)
    }

    /// Whether the update would take work back on a guess.
    pub fn awaits_an_answer(&self, list: &JobList) -> bool {
        self.has_jobs_behind() && list.may_list_whole_jobs() && list.settled.get(Topic::DropsSteps, "").is_none()
    }
}

/// How a preview's update stands to the planner's choices.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Freshness {
    Stale,
    /// Under this number.
    BeingWorkedOut(u64),
    Fresh,
}

/// What the planner does with a list.
pub(crate) enum ListStep {
    /// An answer about the columns has changed.
    Reread,
    /// Answers each open question as suggested.
    TakeSuggestions,
    ChooseSecondFile,
    AddFile(Box<ListFile>),
    /// Makes it a plant of its own, and no update.
    OpenAsNew,
    /// A choice in the preview has changed.
    Choose,
    /// The update that has been worked out under this number.
    WorkedOut(u64, Box<Update>),
    /// On from the columns.
    Next,
    /// Back to the columns.
    Back,
    /// Opens the new plant, and runs.
    Plan,
    /// Updates the open plant. Going on means running or checking the day's work, or first setting up new work centres.
    Update {
        goes_on: bool,
    },
}

impl ListImport {
    pub fn file_name(&self) -> String {
        self.source.as_deref().map_or_else(|| self.file.label.clone(), files::name)
    }
}
