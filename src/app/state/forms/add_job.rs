//! One job and its steps, as typed.

use crate::app::state::names::next_name;
use crate::plant::jobs::typed::{TypedJob, known_parts, past_parts};
use crate::plant::names::{Names, fold, is_reserved, split};
use crate::plant::schema::{Entity, TableId, col};
use crate::plant::skill::Skill;
use crate::plant::typing::{self, DateHabits};
use crate::plant::values::{is_zero, quoted, stored, tidy};
use crate::plant::{Plant, Text};
use crate::today::quote::Quote;

/// A cell of a step that the form shows.
pub(crate) struct StepCell {
    /// In the routes table.
    pub column: usize,
    pub heading: &'static str,
    pub hint: &'static str,
    pub width: f32,
}

pub(crate) const STEP_CELLS: [StepCell; 6] = [
    StepCell { column: col::routes::PROCESS, heading: "Process", hint: "Saw", width: 140.0 },
    StepCell { column: col::routes::SETUP, heading: "Setup (min)", hint: "none", width: 70.0 },
    StepCell { column: col::routes::MINUTES, heading: "Min per piece", hint: "5, 1:30, 2h", width: 100.0 },
    StepCell { column: col::routes::MACHINES, heading: "Machine", hint: "any that can", width: 110.0 },
    StepCell { column: col::routes::DAYS_AWAY, heading: "Vendor days", hint: "none", width: 78.0 },
    StepCell { column: col::routes::NOTE, heading: "Note", hint: "", width: 110.0 },
];

pub(crate) fn is_begun(step: &[Text]) -> bool {
    STEP_CELLS.iter().any(|cell| !step[cell.column].trim().is_empty())
}

/// To the question when a job could be ready.
pub(crate) enum Answer {
    Awaited,
    Given(Box<Quote>),
    Refused(Vec<String>),
}

pub(crate) struct AddJob {
    /// Whether it asks for a date first. `earlier` then lists parts, and not jobs.
    pub is_enquiry: bool,
    pub answer: Option<Answer>,
    pub plant: Plant,
    /// Its cells are as typed. The last step is always a blank one.
    pub job: TypedJob,
    pub habits: DateHabits,
    pub orders: Names,
    pub processes: Names,
    pub machines: Names,
    /// The processes that have minutes in the times table.
    pub timed: Names,
    /// "Nothing", then each row of the orders table, then each of `past_rows` in the history.
    pub earlier: Vec<String>,
    past_rows: Vec<usize>,
    pub copied: usize,
    pub is_new: bool,
    /// The step whose process is to be typed next.
    pub next_focus: Option<usize>,
}

impl AddJob {
    pub fn new(plant: &Plant) -> Self {
        let orders = plant.names(Entity::Order);
        let mut job = TypedJob::blank();
        let mut timed = Names::default();
        let suggestion =
            orders.iter().last().map_or("Job 1".to_owned(), |last| next_name(last, |name| orders.find(name).is_some()));
        // The next number of a list is the ERP's to give.
        job.order[col::orders::ORDER] = if plant.has_job_list() { orders.fresh("Extra") } else { suggestion }.into();
        for row in plant.table(TableId::Times).rows() {
            if row[crate::plant::edit::FIRST_WORKER..]
                .iter()
                .any(|cell| matches!(Skill::in_cell(cell), Some(Skill::Minutes(_))))
            {
                timed.mention(&row[col::times::PROCESS]);
            }
        }
        let earlier = plant
            .table(TableId::Orders)
            .rows()
            .map(|row| format!("{}: {}", row[col::orders::ORDER], row[col::orders::PRODUCT]));
        let mut known = plant.names(Entity::Product);
        let past: Vec<_> =
            past_parts(plant).filter(|(_, part)| known.find(part).is_none() && known.define(part).is_some()).collect();
        let made_for = |row: usize| plant.table(TableId::OrderHistory).cell(row, col::order_history::ORDER);
        Self {
            is_enquiry: false,
            answer: None,
            plant: plant.clone(),
            job,
            habits: DateHabits::of(plant),
            orders,
            processes: plant.names(Entity::Process),
            machines: plant.names(Entity::Machine),
            timed,
            earlier: ["Nothing".to_owned()]
                .into_iter()
                .chain(earlier)
                .chain(past.iter().map(|&(row, part)| format!("{part}, as made for {}", made_for(row))))
                .collect(),
            past_rows: past.iter().map(|&(row, _)| row).collect(),
            copied: 0,
            is_new: true,
            next_focus: None,
        }
    }

    pub fn enquiry(plant: &Plant) -> Self {
        let mut parts: Vec<String> = known_parts(plant).iter().map(str::to_owned).collect();
        parts.sort_by_key(|part| fold(part));
        parts.insert(0, "Something new".to_owned());
        Self { is_enquiry: true, earlier: parts, is_new: false, ..Self::new(plant) }
    }

    /// Takes over the job or the part that is chosen, but for what has been typed about this order itself.
    pub fn take_over_copy(&mut self) {
        use col::orders::*;
        let mut copy = self.copy();
        for &column in if self.is_enquiry { &[ORDER, DUE, QUANTITY, CUSTOMER][..] } else { &[ORDER, DUE] } {
            copy.order[column] = self.job.order[column].clone();
        }
        self.job = copy;
    }

    fn copy(&self) -> TypedJob {
        let open = self.plant.table(TableId::Orders).len();
        match self.copied.checked_sub(1) {
            None => TypedJob::blank(),
            Some(_) if self.is_enquiry => {
                TypedJob::for_part(&self.plant, &self.earlier[self.copied]).unwrap_or_else(TypedJob::blank)
            }
            Some(row) if row < open => TypedJob::like(&self.plant, row),
            Some(index) => TypedJob::like_past(&self.plant, self.past_rows[index - open]),
        }
    }

    /// The job in the clean spelling, or the first thing that is wrong with it.
    pub fn cleaned(&self) -> Result<TypedJob, String> {
        use col::routes::{DAYS_AWAY, MINUTES, PROCESS, SETUP};
        let clean = |table: TableId, row: &[Text], place: &str| -> Result<Vec<Text>, String> {
            let cells = row.iter().zip(table.columns()).map(|(text, column)| {
                let cell = typing::cell(column.kind, text, self.habits);
                tidy(column.kind, &cell, stored(&cell))
                    .map_err(|fault| format!("{place}{}: {}.", column.name, fault.message))
            });
            cells.collect()
        };
        let mut job = TypedJob { order: clean(TableId::Orders, &self.job.order, "")?, steps: Vec::new() };
        match job.order[col::orders::ORDER].as_str() {
            "" => return Err("The job needs a name or a number.".to_owned()),
            name if self.orders.find(name).is_some() => {
                return Err(format!("There is a job {} already.", quoted(name)));
            }
            _ => {}
        }
        if self.is_enquiry && is_zero(&job.order[col::orders::QUANTITY]) {
            return Err("Enter how many pieces are asked for.".to_owned());
        }
        for (number, step) in (1..).zip(&self.job.steps).filter(|(_, step)| is_begun(step)) {
            let mut step = clean(TableId::Routes, step, &format!("Step {number}, "))?;
            if step[PROCESS].is_empty() {
                return Err(format!("Step {number} needs a process."));
            } else if let Some(process) = self.processes.find(&step[PROCESS]) {
                step[PROCESS] = self.processes.get(process).into();
            }
            if step[MINUTES].is_empty() && step[DAYS_AWAY].is_empty() && self.timed.find(&step[PROCESS]).is_none() {
                if step[SETUP].is_empty() {
                    return Err(format!("Step {number} needs a time."));
                }
                step[MINUTES] = "0".into();
            }
            job.steps.push(step);
        }
        if job.steps.is_empty() { Err("Enter the job's first step.".to_owned()) } else { Ok(job) }
    }

    /// The processes and machines that the plant does not have yet.
    pub fn new_names(&self, job: &TypedJob) -> Names {
        let mut names = Names::default();
        for step in job.steps.iter().filter(|step| step[col::routes::DAYS_AWAY].is_empty()) {
            if self.processes.find(&step[col::routes::PROCESS]).is_none() {
                names.mention(&step[col::routes::PROCESS]);
            }
            for machine in split(&step[col::routes::MACHINES])
                .iter()
                .filter(|name| self.machines.find(name).is_none() && !is_reserved(name))
            {
                names.mention(machine);
            }
        }
        names
    }
}
