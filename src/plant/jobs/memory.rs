//! What a plant remembers of its last job list, in the table `import_memory`.
//!
//! Knowing what the list said is what tells a change in the list from a change that the planner made since.

use indexmap::IndexMap;

use super::{Job, JobStep, ListedRules, Numbering, Site};
use crate::plant::dates::DateOrder;
use crate::plant::names::{fold, join, split};
use crate::plant::schema::{TableId, col};
use crate::plant::table::Table;
use crate::plant::{Plant, Text};

/// The values of a job or of a step, in the order of [`Job::listed`] and [`JobStep::listed`].
pub(super) type Listed = Vec<Text>;

#[derive(Clone, Debug, Default)]
pub(super) struct ListedJob {
    pub name: Text,
    pub values: Listed,
    pub steps: Vec<ListedStep>,
    /// The rows of its route that updates have taken off, which a copy of the job needs again.
    pub done: Vec<Vec<Text>>,
}

#[derive(Clone, Debug)]
pub(super) struct ListedStep {
    /// The one that it has in the plant.
    pub number: u32,
    pub values: Listed,
}

#[derive(Clone, Debug)]
pub(crate) struct Centre {
    pub name: Text,
    pub machines: Vec<Text>,
}

/// An answer about how to read the list.
#[derive(Clone, Debug)]
pub(crate) struct Answer {
    pub topic: Text,
    /// The heading or the word that it is about.
    pub subject: Text,
    pub value: Text,
}

/// Maps are keyed by the folded name that the list uses.
#[derive(Clone, Debug, Default)]
pub(crate) struct Memory {
    pub answers: Vec<Answer>,
    pub centres: IndexMap<Text, Centre>,
    /// The plant's name for each process of the list.
    pub(super) processes: IndexMap<Text, Text>,
    pub(super) jobs: IndexMap<Text, ListedJob>,
}

/// Enough of a long text to notice that it has changed.
pub(super) fn brief(text: &str) -> Text {
    match text.char_indices().nth(200) {
        Some((cut, _)) => format!("{}…{}", &text[..cut], text.len()).into(),
        None => text.into(),
    }
}

impl Job {
    pub(super) const PART: usize = 0;
    const LOT_SIZE: usize = 5;
    const HOLD: usize = 6;
    /// Filled once its steps have had derived numbers.
    pub(super) const DERIVED: usize = 9;

    pub(super) fn listed(&self) -> Listed {
        let (after, derived) = (join(&self.after), if self.numbering == Numbering::Derived { "derived" } else { "" });
        let values = [
            &*self.part,
            &self.customer,
            &self.quantity,
            &self.release,
            &self.due,
            &self.lot_size,
            &self.hold,
            &self.weight,
            &after,
            derived,
        ];
        without_blanks_from(Self::LOT_SIZE, values.map(brief).to_vec())
    }
}

impl JobStep {
    pub(super) const PROCESS: usize = 0;
    pub(super) const SITE: usize = 1;
    pub(super) const WORKERS: usize = 2;
    pub(super) const SETUP: usize = 3;
    pub(super) const MINUTES: usize = 4;
    pub(super) const NOTE: usize = 5;
    pub(super) const DONE: usize = 6;
    pub(super) const TRANSFER: usize = 7;
    pub(super) const HELPERS: usize = 8;
    pub(super) const HELPERS_FROM: usize = 9;
    pub(super) const TOOLS: usize = 10;
    pub(super) const HANDOVER: usize = 11;
    pub(super) const WAIT: usize = 12;
    pub(super) const BESIDE: usize = 13;
    pub(super) const DAYS_AWAY: usize = 14;
    pub(super) const WORKING_DAYS: usize = 15;
    pub(super) const VENDOR: usize = 16;
    pub(super) const PER_PIECE: usize = 17;
    pub(super) const SETTERS: usize = 18;
    pub(super) const ATTENTION: usize = 19;
    pub(super) const LOAD_SIZE: usize = 20;
    pub(super) const FAMILIES: usize = 21;

    pub(super) fn listed(&self) -> Listed {
        let site = match &self.site {
            Site::OfProcess => String::new(),
            Site::Centres(_) if !self.paces.is_empty() => self.paces_in_words(),
            Site::Centres(centres) => join(centres),
            Site::Bench => "(bench)".to_owned(),
            Site::Outside => "(outside)".to_owned(),
        };
        let mut values = [self.process.as_str(), &site, &join(&self.workers), &self.setup, &self.minutes, &self.note]
            .map(brief)
            .to_vec();
        values.push(self.done.as_ref().map_or_else(Text::default, |done| done.amount.clone()));
        let ListedRules { transfer, helpers, helpers_from, tools, handover, setters, attention } = &self.rules;
        values.extend([transfer.as_str(), helpers, &join(helpers_from), &join(tools), handover].map(brief));
        values.extend([self.wait.clone(), if self.is_beside_previous { "beside" } else { "" }.into()]);
        values.extend([&self.away.days, &self.away.working_days, &self.away.vendor].map(|cell| brief(cell)));
        values.extend([if self.is_per_piece { "each" } else { "" }, &join(setters), attention].map(brief));
        values.push(self.load_size.map_or_else(Text::default, |size| size.normalize().to_string().into()));
        if !self.families.is_empty() {
            values.push(serde_json::to_string(&self.families).unwrap_or_default().into());
        }
        without_blanks_from(Self::DONE, values)
    }
}

/// Most lists have nothing from there on.
fn without_blanks_from(index: usize, mut values: Listed) -> Listed {
    while values.len() > index && values.last().is_some_and(Text::is_empty) {
        values.pop();
    }
    values
}

// The Entry cells of all but the answers. Saved plants depend on them, so none may change.
const CENTRE_ENTRY: &str = "centre";
const PROCESS_ENTRY: &str = "process";
const JOB_ENTRY: &str = "job";
const STEP_ENTRY: &str = "step";
pub(super) const DONE_ENTRY: &str = "done";

/// In the key of a process, the paces of its machines follow this.
pub(super) const PACES: char = '¦';
/// An entry for a plant whose list came without working hours, and that has been given none since.
pub(crate) const NO_HOURS_YET: &str = "no hours yet";

/// The entry that says how the list writes dates, and its two values.
const DATES: &str = "dates";
pub(crate) const DATE_ORDERS: [(DateOrder, &str); 2] =
    [(DateOrder::DayFirst, "day first"), (DateOrder::MonthFirst, "month first")];

impl Plant {
    /// As the shop's job list writes dates, so does its planner.
    pub(crate) fn date_order(&self) -> Option<DateOrder> {
        let row = self.table(TableId::ImportMemory).rows().find(|row| row[col::import_memory::ENTRY] == DATES)?;
        DATE_ORDERS.into_iter().find(|(_, word)| row[col::import_memory::VALUE] == *word).map(|(order, _)| order)
    }

    pub(crate) fn has_job_list(&self) -> bool {
        self.table(TableId::ImportMemory).has_content()
    }
}

impl Memory {
    /// A row that cannot be read is forgotten, which only makes the next list count for more.
    pub fn of(plant: &Plant) -> Self {
        use col::import_memory::*;
        let mut memory = Self::default();
        for (_, row) in plant.table(TableId::ImportMemory).filled_rows() {
            let name = row[NAME].clone();
            let key = fold(&row[NAME]);
            match row[ENTRY].as_str() {
                CENTRE_ENTRY => {
                    memory.centres.insert(key, Centre { name, machines: split(&row[MACHINES]) });
                }
                PROCESS_ENTRY => {
                    memory.processes.insert(key, row[PROCESS].clone());
                }

                JOB_ENTRY => {
                    let values = serde_json::from_str(&row[VALUE]).unwrap_or_default();
                    memory.jobs.insert(key, ListedJob { name, values, ..ListedJob::default() });
                }
                STEP_ENTRY => {
                    if let Some(job) = memory.jobs.get_mut(&key)
                        && let Ok((number, values)) = serde_json::from_str(&row[VALUE])
                    {
                        job.steps.push(ListedStep { number, values });
                    }
                }
                DONE_ENTRY => {
                    if let Some(job) = memory.jobs.get_mut(&key)
                        && let Ok(done) = serde_json::from_str(&row[VALUE])
                    {
                        job.done.push(done);
                    }
                }
                _ => {
                    memory.answers.push(Answer { topic: row[ENTRY].clone(), subject: name, value: row[VALUE].clone() })
                }
            }
        }
        memory
    }

    pub fn store(&self, plant: &mut Plant) {
        let mut rows: Vec<Vec<Text>> = Vec::new();
        let mut add = |cells: &[&str]| rows.push(cells.iter().map(|&cell| cell.into()).collect());
        for answer in &self.answers {
            add(&[&answer.topic, &answer.subject, &answer.value]);
        }
        for centre in self.centres.values() {
            add(&[CENTRE_ENTRY, &centre.name, "", &join(&centre.machines)]);
        }
        for (listed, process) in &self.processes {
            add(&[PROCESS_ENTRY, listed, "", "", process]);
        }
        for job in self.jobs.values() {
            add(&[JOB_ENTRY, &job.name, &serde_json::to_string(&job.values).unwrap_or_default()]);
            for row in &job.done {
                add(&[DONE_ENTRY, &job.name, &serde_json::to_string(row).unwrap_or_default()]);
            }
            for ListedStep { number, values } in &job.steps {
                add(&[STEP_ENTRY, &job.name, &serde_json::to_string(&(number, values)).unwrap_or_default()]);
            }
        }
        plant.set_table(TableId::ImportMemory, Table::new(TableId::ImportMemory.columns().len(), Vec::new(), rows));
    }

    /// Whether the last list had this job.
    pub fn lists(&self, job: &str) -> bool {
        self.jobs.contains_key(&fold(job))
    }

    /// Each job of the last list by its folded name, with its part.
    pub fn parts_by_job(&self) -> impl Iterator<Item = (Text, Text)> {
        self.jobs.iter().map(|(key, job)| (key.clone(), recalled(&job.values, Job::PART).into()))
    }

    /// The plant's processes for the same work as this one, itself included. Work has several where its machines' paces
    /// differ from step to step.
    pub fn same_work_as<'a>(&'a self, process: &'a str) -> Vec<&'a str> {
        let work = |key: &'a Text| key.split(PACES).next();
        let Some((own, _)) = self.processes.iter().find(|(_, name)| *name == process) else { return vec![process] };
        self.processes.iter().filter(|(key, _)| work(key) == work(own)).map(|(_, name)| name.as_str()).collect()
    }

    /// Whether the last list had this job on hold.
    pub fn holds(&self, job: &str) -> bool {
        self.jobs.get(&fold(job)).is_some_and(|job| !recalled(&job.values, Job::HOLD).is_empty())
    }
}

/// What was remembered at `index`; empty if nothing was.
pub(super) fn recalled(values: &[Text], index: usize) -> &str {
    values.get(index).map_or("", Text::as_str)
}
