//! Reads the step in one row, or those in a row of a list with a column for each work centre.

use rust_decimal::Decimal;
use rustc_hash::FxHashSet;

use super::cells::{CellReader, Failed, names_in};
use super::columns::{Columns, is_nothing};
use super::question::Topic;
use super::rows::Group;
use super::times::{Example, RunTime};
use super::{loads, shop_rules, titled};
use crate::files::sheet::SheetRow;
use crate::files::vocabulary::{Meaning, Role, Status, flag, is_often_outside, status_of};
use crate::plant::Text;
use crate::plant::history::Ending;
use crate::plant::jobs::{Away, JobStep, ListedRules, Site};
use crate::plant::names::{is_reserved, same};
use crate::plant::values::{quoted, trimmed};

/// The process of a row that names none.
const UNASSIGNED: &str = "Unassigned";

/// A step whose times are still figures.
#[derive(Clone)]
pub(super) struct Draft<'a> {
    pub row: &'a SheetRow,
    pub step: JobStep,
    /// Its own, which may not be the job's.
    pub pieces: Decimal,
    /// The share of those that scrap has left for it.
    pub share: Decimal,
    /// In minutes.
    pub setup: Option<Decimal>,
    pub run: RunTime,
    /// A whiteboard's cell may say that its step is over.
    pub ending: Option<Ending>,
}

impl Draft<'_> {
    pub fn run_minutes(&self) -> Decimal {
        self.run.for_all(self.pieces)
    }

    pub fn minutes(&self) -> Decimal {
        self.run_minutes().saturating_add(self.setup.unwrap_or_default())
    }
}

/// What the whole list shows about how to read one row.
pub(super) struct Habits {
    /// The lead days are the whole job's, and say nothing of a step.
    has_job_lead_times: bool,
    /// Whether a comma in a worker's cell parts two people; `None` if the list does not show it.
    commas_part_people: Option<bool>,
    /// Some total is less than its setup, and so cannot include it.
    is_setup_apart: bool,
}

impl Habits {
    pub fn of<'a>(groups: &[Group<'a>], columns: &Columns) -> Self {
        let rows = || groups.iter().flat_map(|group| &group.open).copied();
        let has_hours = |row: &SheetRow| has_hours(row, columns);
        let lead = |row: &'a SheetRow| columns.cell(row, Role::LeadDays);
        let is_the_same_throughout =
            |group: &Group<'a>| group.rows.iter().all(|row| lead(row).is_empty() || lead(row) == lead(group.rows[0]));
        let is_on_shop_work = |row: &SheetRow| has_hours(row) && !is_nothing(columns.cell(row, Role::LeadDays));
        let is_about_vendors =
            columns.position(Role::LeadDays).is_some_and(|column| columns.list[column].meaning.has("vendor"));
        // On a job's first row alone, beside a vendor, they are that step's.
        let is_one_steps = |group: &Group<'a>| {
            !vendor_in(group.rows[0], columns).is_empty()
                && group.rows.iter().any(|row| lead(row) != lead(group.rows[0]))
        };
        let figure = |row: &SheetRow, role| super::sample::rough_number(columns.cell(row, role));
        let unit = |role| columns.position(role).map(|column| columns.list[column].meaning.unit());
        Self {
            has_job_lead_times: !is_about_vendors
                && rows().any(is_on_shop_work)
                && groups.iter().all(|group| {
                    is_the_same_throughout(group) && (is_nothing(lead(group.rows[0])) || !is_one_steps(group))
                }),
            commas_part_people: commas_part_people(rows().map(|row| columns.cell(row, Role::Worker))),
            is_setup_apart: unit(Role::Setup) == unit(Role::RunTime)
                && rows().any(|row| figure(row, Role::RunTime).is_some_and(|run| Some(run) < figure(row, Role::Setup))),
        }
    }
}

fn has_hours(row: &SheetRow, columns: &Columns) -> bool {
    let mut times =
        [Role::Setup, Role::RunTime, Role::FixedTime, Role::LabourTime].into_iter().flat_map(|role| columns.all(role));
    times.any(|column| {
        row.fault(column).is_some() || row.cell(column).contains(|c: char| c.is_alphanumeric() && c != '0')
    })
}

/// Whether a row's work is called outside work, by its name or in a column that is not read.
pub(super) fn says_outside(row: &SheetRow, columns: &Columns) -> bool {
    let mut names = [Role::Process, Role::Machines].into_iter().map(|role| columns.cell(row, role));
    let mut unread = columns.all(Role::Ignored).map(|column| Meaning::of(row.cell(column)));
    names.any(|name| Meaning::of(name).has("vendor")) || unread.any(|cell| cell.has("vendor") && cell.is_all_known())
}

fn vendor_in<'r>(row: &'r SheetRow, columns: &Columns) -> &'r str {
    Some(columns.cell(row, Role::Vendor))
        .filter(|vendor| vendor.is_empty() || flag(vendor) != Some(false))
        .unwrap_or_default()
}

/// "Smith, Jo" may be one person or two. They are two if either stands alone elsewhere, or if some cell has more.
fn commas_part_people<'a>(cells: impl Iterator<Item = &'a str>) -> Option<bool> {
    let distinct: FxHashSet<&str> = cells.filter(|cell| !cell.is_empty()).collect();
    let pairs: Vec<(&str, &str)> =
        distinct.iter().filter_map(|cell| cell.split_once(',')).map(|(a, b)| (a.trim(), b.trim())).collect();
    let firsts: FxHashSet<&str> = pairs.iter().map(|&(first, _)| first).collect();
    if distinct.iter().any(|cell| cell.contains(',') && cell.contains([';', '|'])) {
        return Some(false);
    }
    let is_a_list = |&(first, rest): &(&str, &str)| {
        rest.contains(',') || distinct.contains(first) || distinct.contains(rest) || firsts.contains(rest)
    };
    pairs.iter().any(is_a_list).then_some(true)
}

pub(super) struct StepReader<'a, 'b> {
    pub cells: &'b mut CellReader<'a>,
    pub habits: &'b Habits,
    pub job: &'b str,
    /// The job's, if the list says.
    pub pieces: Option<Decimal>,
}

impl StepReader<'_, '_> {
    pub fn read<'r>(&mut self, row: &'r SheetRow) -> Result<Vec<Draft<'r>>, Failed> {
        let columns = self.cells.columns;
        let mut notes = Vec::new();
        for column in columns.all(Role::Note) {
            notes.extend(Some(trimmed(self.cells.text(row, column)?)).filter(|note| !note.is_empty()));
        }
        let step = JobStep {
            rules: shop_rules::of_step(self.cells, row, self.job)?,
            workers: self.workers(row)?,
            note: notes.join(". ").into(),
            line: row.line,
            ..JobStep::default()
        };
        let mut pieces =
            self.cells.number(row, columns.position(Role::StepQuantity))?.filter(|pieces| !pieces.is_zero());
        if pieces.is_none() {
            pieces = self.cells.number(row, columns.position(Role::Quantity))?.or(self.pieces);
        }
        let run = RunTime::Whole(Decimal::ZERO);
        let draft = Draft {
            row,
            step,
            pieces: pieces.unwrap_or(Decimal::ONE),
            share: Decimal::ONE,
            setup: None,
            run,
            ending: None,
        };
        if columns.has(Role::CentreTime) { self.across(&draft, pieces) } else { Ok(vec![self.only(draft, pieces)?]) }
    }

    fn workers(&mut self, row: &SheetRow) -> Result<Vec<Text>, Failed> {
        let text = self.cells.text_of(row, Role::Worker)?;
        let put = || (format!("Is {} one person or two?", quoted(text)), "one person");
        let keeps_commas = text.contains(',')
            && !self
                .habits
                .commas_part_people
                .unwrap_or_else(|| self.cells.ask(Topic::Commas, "", row, put) == "several");
        let mut names = if keeps_commas { text.split([';', '|', '\n']).map(trimmed).collect() } else { names_in(text) };
        names.retain(|name| !name.is_empty() && !is_reserved(name));
        if names.len() > 1 && !self.cells.is_quiet {
            self.cells
                .list
                .note("Workers who are named together can all do that step's process, and it goes to any one who can.");
        }
        Ok(names)
    }

    fn across<'r>(&mut self, blank: &Draft<'r>, pieces: Option<Decimal>) -> Result<Vec<Draft<'r>>, Failed> {
        let (row, columns) = (blank.row, self.cells.columns);
        let mut drafts = Vec::new();
        for column in columns.all(Role::CentreTime) {
            let text = self.cells.text(row, column)?;
            if text.is_empty() || same(text, "n/a") {
                continue;
            }
            let mut draft = blank.clone();
            draft.step.process = columns.list[column].centre();
            let is_a_word = text.contains(char::is_alphabetic) && !text.starts_with(|c: char| c.is_ascii_digit());
            if let Some(Status::Closed(ending)) = is_a_word.then(|| status_of(text)).flatten() {
                draft.ending = Some(ending);
            } else if matches!(text, "✓" | "✔" | "√") {
                draft.ending = Some(Ending::Finished);
            } else if columns.list[column].meaning.has("vendor") {
                let lead = self.cells.lead_time(row, column)?;
                draft = at_vendor(draft, "", lead, columns.list[column].meaning.has("working"));
            } else {
                let example = Example { job: self.job, process: &draft.step.process, pieces };
                draft.run = self.cells.run_time(row, column, example)?.unwrap_or(draft.run);
            }
            if draft.ending.is_some() || !draft.minutes().is_zero() || !matches!(&*draft.step.away.days, "" | "0") {
                drafts.push(draft);
            }
        }
        Ok(drafts)
    }

    /// The one step of a row, in a list with a row per operation.
    fn only<'r>(&mut self, mut draft: Draft<'r>, pieces: Option<Decimal>) -> Result<Draft<'r>, Failed> {
        let (row, columns) = (draft.row, self.cells.columns);
        let process = trimmed(self.cells.text_of(row, Role::Process)?);
        let centres = names_in(self.cells.text_of(row, Role::Machines)?);
        self.cells.text_of(row, Role::Vendor)?;
        let vendor = Some(vendor_in(row, columns))
            .filter(|vendor| vendor.is_empty() || flag(vendor).is_none())
            .unwrap_or_default();
        let names = [process.as_str(), &centres.join(" / "), vendor];
        draft.step.process = trimmed(names.into_iter().find(|name| !name.is_empty()).unwrap_or(UNASSIGNED));
        if let Some(lead) = self.time_outside(row, &draft.step.process, &centres)? {
            let is_of_working_days =
                |column: usize| columns.list[column].meaning.has("working") && !is_nothing(row.cell(column));
            return Ok(at_vendor(
                draft,
                vendor,
                lead,
                columns.position(Role::LeadDays).is_some_and(is_of_working_days),
            ));
        }
        draft.step.site = match centres.as_slice() {
            [] if columns.has(Role::Machines) => Site::Bench,
            [only] if is_reserved(only) => Site::Bench,
            [only] if same(only, &draft.step.process) => Site::OfProcess,
            [] => Site::OfProcess,
            _ => Site::Centres(centres),
        };
        let example = Example { job: self.job, process: &draft.step.process.clone(), pieces };
        let wait = self.cells.once_a_step(row, &[Role::Wait], example);
        let setup = self.cells.once_a_step(row, &[Role::Setup, Role::FixedTime], example);
        let run = self.run_time(row, example, draft.pieces)?;
        (draft.setup, draft.step.wait) = (setup?, shop_rules::spell(wait?));
        draft.run = match run {
            Some(RunTime::Whole(total)) if self.includes_setup(row, total, example) => {
                let setup = self.cells.once_a_step(row, &[Role::Setup], example)?.unwrap_or_default();
                RunTime::Whole((total - setup).max(Decimal::ZERO))
            }
            Some(run) => run,
            None if draft.setup.is_some_and(|setup| !setup.is_zero()) => draft.run,
            None => {
                let put = || {
                    (
                        format!(
                            "{}, {} has no time. How many minutes does such a step take?",
                            titled(example.job),
                            example.process
                        ),
                        "0",
                    )
                };
                RunTime::Whole(self.cells.ask(Topic::NoTime, example.process, row, put).parse().unwrap_or_default())
            }
        };
        draft.step.load_size = loads::size(self.cells, row)?.filter(|_| draft.step.site != Site::Bench);
        if let Some(size) = draft.step.load_size {
            draft.run = loads::run_time(self.cells, self.job, &draft, size, draft.run);
        }
        if columns.counts_what_remains(Role::RunTime).is_some() && run.is_some() && draft.run_minutes().is_zero() {
            draft.ending = Some(Ending::Finished);
        }
        Ok(draft)
    }

    /// The machine's time, or the worker's where the machine has none.
    fn run_time(&mut self, row: &SheetRow, example: Example, pieces: Decimal) -> Result<Option<RunTime>, Failed> {
        let columns = self.cells.columns;
        let run = self.cells.run_time(row, columns.position(Role::RunTime).unwrap_or_default(), example)?;
        let Some(column) = columns.position(Role::LabourTime) else { return Ok(run) };
        let labour = self.cells.run_time(row, column, example)?;
        let [of_machine, of_worker] = [run, labour].map(|time| time.map_or(Decimal::ZERO, |time| time.for_all(pieces)));
        let put = || {
            let heading = quoted(&columns.list[column].key);
            (
                format!(
                    "{}, {}: {heading} is longer than the machine's time. Which does the step take?",
                    titled(example.job),
                    example.process
                ),
                "longer",
            )
        };
        let is_labour =
            of_worker > of_machine && (of_machine.is_zero() || self.cells.ask(Topic::Labour, "", row, put) == "longer");
        Ok(if is_labour { labour } else { run.or(labour) })
    }

    fn includes_setup(&mut self, row: &SheetRow, total: Decimal, example: Example) -> bool {
        let columns = self.cells.columns;
        let run = &columns.list[columns.position(Role::RunTime).unwrap_or_default()];
        let is_in_doubt =
            run.meaning.has("total") && !run.meaning.has_any(&["run", "make"]) && !self.habits.is_setup_apart;
        let put = || {
            (
                format!("{}, {}: does {} include the setup?", titled(example.job), example.process, quoted(&run.key)),
                "yes",
            )
        };
        is_in_doubt
            && !total.is_zero()
            && !is_nothing(columns.cell(row, Role::Setup))
            && self.cells.ask(Topic::IncludesSetup, &run.key, row, put) == "yes"
    }

    /// The minutes at a vendor, if that is where the step is done.
    fn time_outside(&mut self, row: &SheetRow, process: &str, centres: &[Text]) -> Result<Option<Decimal>, Failed> {
        let (columns, job) = (self.cells.columns, self.job);
        let mut lead = Decimal::ZERO;
        if let Some(column) = columns.position(Role::LeadDays) {
            if !self.habits.has_job_lead_times {
                lead = self.cells.lead_time(row, column)?;
            } else if !self.cells.is_quiet {
                let heading = quoted(&columns.list[column].key);
                self.cells.list.note(&format!(
                    "{heading} is the same for all of a job's steps, so it makes none of them outside work."
                ));
            }
        }
        let (vendor, has_hours) = (vendor_in(row, columns), has_hours(row, columns));
        let is_named_so = || says_outside(row, columns);
        let is_outside = match (vendor.is_empty(), lead.is_zero()) {
            (true, true) if has_hours => false,
            (true, true) => {
                let put = || (format!("{}, {process} has no time. Where is it done?", titled(job)), "yes");
                is_named_so()
                    || (is_often_outside(process) && self.cells.ask(Topic::Outside, process, row, put) == "yes")
            }
            (false, false) => true,
            _ if !has_hours || flag(vendor) == Some(true) => true,
            // Beside hours at a work centre of the shop's, a vendor is the material's.
            (false, true) if centres.iter().any(|centre| !same(centre, vendor)) => false,
            _ => {
                let sign =
                    if vendor.is_empty() { "lead days".to_owned() } else { format!("the vendor {}", quoted(vendor)) };
                let suggested =
                    if is_named_so() || !vendor.is_empty() && !same(vendor, process) { "yes" } else { "no" };
                let put =
                    || (format!("{}, {process} has both hours and {sign}. Where is it done?", titled(job)), suggested);
                self.cells.ask(Topic::Outside, process, row, put) == "yes"
            }
        };
        if is_outside && lead.is_zero() {
            let put = || {
                (
                    format!(
                        "{}, {process} is done outside, but has no days. How many calendar days is it away?",
                        titled(job)
                    ),
                    "5",
                )
            };
            lead = self.cells.ask(Topic::VendorDays, process, row, put).parse::<Decimal>().unwrap_or_default()
                * Decimal::from(1_440);
        }
        Ok(is_outside.then_some(lead))
    }
}

/// `lead` is in minutes.
fn at_vendor<'r>(draft: Draft<'r>, vendor: &str, lead: Decimal, is_of_working_days: bool) -> Draft<'r> {
    let days = (lead / Decimal::from(1_440)).round_dp(8).normalize().to_string().into();
    let away = Away { days, working_days: if is_of_working_days { "yes" } else { "" }.into(), vendor: trimmed(vendor) };
    let step = JobStep { site: Site::Outside, workers: Vec::new(), rules: ListedRules::default(), away, ..draft.step };
    Draft { step, ..draft }
}
