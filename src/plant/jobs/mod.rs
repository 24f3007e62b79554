//! One-off jobs, each with a route of its own, and how they get into a plant's tables.
//!
//! A job list is brought in by [`update::update`], whether the plant is empty or has had one every morning.

mod books;
mod departures;
pub(crate) mod floor;
pub(crate) mod loads;
pub(crate) mod memory;
pub(crate) mod old_vendor_steps;
pub(crate) mod renumbered;
pub(crate) mod reports;
pub(crate) mod set_up;
mod steps;
mod twins;
pub(crate) mod typed;
pub(crate) mod update;
mod weighing;

#[cfg(test)]
mod tests;

use rust_decimal::Decimal;

use super::Text;
use super::clock::Seconds;
use super::history::Ending;
use super::names::Names;

/// One edition of a job list.
#[derive(Default)]
pub(crate) struct Listing<'a> {
    pub jobs: &'a [Job],
    pub closed: &'a [ClosedJob],
    /// Such a row may be any job's, so nothing can be taken to have dropped off the list.
    pub has_nameless_rows: bool,
    pub answers: Vec<memory::Answer>,
    /// When it is true, on the plant's clock.
    pub now: Seconds,
    pub choices: Choices,
    /// Its steps come from the routings of the parts, so that their being listed does not say that they are open.
    pub has_only_routings: bool,
    /// The planner has said that finished steps stay on it, and nothing tells them from the others.
    pub has_whole_jobs: bool,
}

/// What the planner says of a list in the preview.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Choices {
    /// Its figures count even where the planner has reported more done.
    pub overrules: bool,
    /// Jobs that have left the list, each with whether it was delivered.
    pub deliveries: Vec<(Text, bool)>,
    pub merges: Vec<Twin>,
}

/// An order that was added by hand, and a new job of the list that may be the same.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Twin {
    pub typed: Text,
    pub listed: Text,
}

/// What a list says of a step beside how far it is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Facts {
    pub activity: Activity,
    /// The job's pieces that were lost there.
    pub scrap: Option<Decimal>,
    pub booked: Option<Seconds>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Activity {
    /// The list has no status that would say.
    #[default]
    Unknown,
    Idle,
    SettingUp,
    /// Or at its vendor.
    Running,
}

impl Activity {
    pub fn is_under_way(self) -> bool {
        matches!(self, Self::SettingUp | Self::Running)
    }
}

/// A job that is on the list with no open step.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct ClosedJob {
    pub name: Text,
    pub ending: Ending,
    /// By the list's own step numbers.
    pub facts: Vec<(u32, Facts)>,
}

/// A step that is on the list, but that its status leaves out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct ClosedStep {
    pub number: Option<u32>,
    pub process: Text,
    pub ending: Ending,
}

/// How far a list says that a step has come.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Done {
    /// From 0 for finished to 1.
    pub left: Decimal,
    /// "12 of 20", or "60%".
    pub amount: Text,
    /// It counts the pieces that are through the whole job, so this step may well be further.
    pub is_of_job: bool,
    /// Pieces have been counted, so nothing is left of the setup.
    pub is_set_up: bool,
    /// The good ones, if they are counted and are pieces of the job.
    pub made: Option<Decimal>,
}

impl Done {
    /// By its status.
    pub fn finished() -> Self {
        Self { left: Decimal::ZERO, amount: "all".into(), is_of_job: false, is_set_up: false, made: None }
    }
}

/// A job as a list states it. Its figures and dates are in the clean spelling, or empty if the list has none.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Job {
    pub name: Text,
    pub part: Text,
    pub customer: Text,
    pub quantity: Text,
    pub lot_size: Text,
    pub release: Text,
    pub due: Text,
    pub hold: Text,
    pub weight: Text,
    /// The jobs that go into it.
    pub after: Vec<Text>,
    pub steps: Vec<JobStep>,
    pub closed: Vec<ClosedStep>,
    pub numbering: Numbering,
}

/// Where the numbers of a job's steps come from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Numbering {
    #[default]
    None,
    /// They are the list's own, and so mean the same in its next edition.
    OfTheList,
    /// The list's own repeat or are not whole, and these are the nearest that will do.
    Derived,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct JobStep {
    pub number: u32,
    pub process: Text,
    pub site: Site,
    /// For each of its work centres, how many times as long it takes there. Empty if that is the same for all.
    pub paces: Vec<Decimal>,
    /// It runs side by side with the step before it.
    pub is_beside_previous: bool,
    pub workers: Vec<Text>,
    pub wait: Text,
    pub setup: Text,
    /// Per piece, or per load if it has a load size.
    pub minutes: Text,
    /// The list itself gives the time for each piece, and not for all.
    pub is_per_piece: bool,
    /// How many of the job's pieces fit into one load.
    pub load_size: Option<Decimal>,
    /// Such as its colour, each under its column's heading.
    pub families: Vec<(Text, Text)>,
    pub note: Text,
    pub rules: ListedRules,
    pub done: Option<Done>,
    pub facts: Facts,
    /// Empty but for outside work.
    pub away: Away,
    /// Its row in the file.
    pub line: usize,
}

/// The cells Days away, Working days and Vendor of the routes table.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Away {
    pub days: Text,
    pub working_days: Text,
    pub vendor: Text,
}

/// A step's cells of the same names in the routes table.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct ListedRules {
    pub transfer: Text,
    pub helpers: Text,
    pub helpers_from: Vec<Text>,
    pub tools: Vec<Text>,
    pub handover: Text,
    pub setters: Vec<Text>,
    pub attention: Text,
}

impl JobStep {
    pub fn has_work_done(&self) -> bool {
        self.done.as_ref().is_some_and(|done| done.left < Decimal::ONE)
    }

    pub fn add_note(&mut self, text: &str) {
        self.note = if self.note.is_empty() { text.into() } else { format!("{text}. {}", self.note).into() };
    }

    /// "Lathe 1=1 Lathe 2=1.3"; empty without paces.
    fn paces_in_words(&self) -> String {
        self.centres()
            .iter()
            .zip(&self.paces)
            .map(|(centre, pace)| format!("{centre}={pace}"))
            .collect::<Vec<_>>()
            .join(" ")
    }

    /// The first of its work centres, or else its process.
    pub fn centre(&self) -> &Text {
        self.centres().first().unwrap_or(&self.process)
    }

    /// The work centres at which it can be done.
    pub fn centres(&self) -> &[Text] {
        match &self.site {
            Site::OfProcess => std::slice::from_ref(&self.process),
            Site::Centres(centres) => centres,
            Site::Bench | Site::Outside => &[],
        }
    }
}

/// Where a step is done.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) enum Site {
    /// On the machines of its process, which is a work centre.
    #[default]
    OfProcess,
    /// At any of these work centres.
    Centres(Vec<Text>),
    Bench,
    /// At a vendor.
    Outside,
}

/// The name of a job's route where other jobs make the same part.
pub(crate) fn own_route_name(part: &str, job: &str) -> String {
    format!("{part} ({job})")
}

/// The part that a job's route is named after: the reverse of [`own_route_name`].
pub(crate) fn part_of_route<'a>(route: &'a str, job: &str) -> &'a str {
    route.strip_suffix(&own_route_name("", job)).unwrap_or(route)
}

/// A name for a job's route that is not among `taken`: the part's own if `may_be_plain`.
pub(crate) fn free_route_name(part: &str, job: &str, may_be_plain: bool, taken: &Names) -> Text {
    let plain = if part.is_empty() { job } else { part };
    let own = own_route_name(plain, job);
    if may_be_plain && taken.find(plain).is_none() {
        plain.into()
    } else if taken.find(&own).is_none() {
        own.into()
    } else {
        taken.fresh(&own).into()
    }
}
