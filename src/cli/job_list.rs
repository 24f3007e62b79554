//! The flags for job lists: they answer what the app would ask, and do what its set-up does.

use super::args::{ListFlags, ReadingFlags};
use super::{Failure, console, input};
use crate::files::job_list::answers::{Answers, Topic};
use crate::files::job_list::columns::Columns;
use crate::files::job_list::{JobList, best_sheet};
use crate::files::saved::Published;
use crate::files::sheet::{Sheet, column_letters};
use crate::files::{ListFile, Reading};
use crate::plant::clock::{Clock, Seconds};
use crate::plant::dates;
use crate::plant::jobs::memory::Memory;
use crate::plant::jobs::set_up::{keep_shop_hours, move_start, set_machine_count};
use crate::plant::jobs::update::Fate;
use crate::plant::names::{fold, in_words, same};
use crate::plant::schema::{Setting, TableId};
use crate::plant::values::{Conventions, quoted, stored};
use crate::plant::week::Week;
use crate::problem::calendar::HORIZON;
use crate::today::listed::{ByTheSchedule, follow_renumbering};

/// For `replan`, a fresh list is true at `--now`, and is set beside the schedule that is being repaired.
pub(super) struct Repair<'a> {
    pub published: &'a mut Published,
    pub now: &'a str,
}

impl Repair<'_> {
    /// A time that cannot be used is reported with the command's other times.
    fn now(&self, clock: &Clock, flags: &ReadingFlags) -> Seconds {
        let conventions = Conventions { dates: flags.hints().conventions.dates, ..stored(self.now) };
        clock.read(self.now.trim(), conventions).ok().filter(|time| (0..=HORIZON).contains(time)).unwrap_or(0)
    }
}

/// A plant's own start gives way only to a fresh job list's.
pub(super) fn set_start(reading: &mut Reading, flags: &ReadingFlags) -> Result<(), Failure> {
    let Some(text) = &flags.list.start else { return Ok(()) };
    let start = dates::moment(text.trim(), flags.hints().conventions.dates)
        .map_err(|fault| vec![format!("--start: {}. {}.", fault.message, fault.remedy)])?;
    let own = reading.plant().setting(Setting::Start);
    if own.is_empty() || flags.list.jobs.is_some() {
        let warning = move_start(&mut reading.saved.plant, start);
        console::complain("warning", warning.as_slice());
        // Scripts count minutes from this start, also in a plant that has a Now.
        reading.saved.plant.set_setting(Setting::Start, &start.to_string());
        reading.saved.plant.set_setting(Setting::Now, "");
    } else if own != start.to_string() {
        console::complain("warning", &[format!("--start is not used: {} starts at {own}.", reading.label)]);
    }
    Ok(())
}

/// The saved answers with the flags' on top, and the sheet that they are about.
fn answers_for<'a>(
    reading: &Reading,
    file: &'a ListFile,
    flags: &ReadingFlags,
) -> Result<(Answers, &'a Sheet), Failure> {
    let mut answers = Answers::of(reading.plant());
    answers.stated_unit = flags.list.unit;
    answers.stated_basis = flags.list.run_time;
    answers.stated_conventions = flags.hints().conventions;
    for status in &flags.list.closed {
        answers.statuses.retain(|other, _| !same(other, status));
        answers.statuses.insert(status.into(), true);
    }
    if let Some(name) = &flags.list.sheet {
        let Some(sheet) = file.sheets.iter().find(|sheet| same(&sheet.name, name)) else {
            return Err(vec![format!("--sheet: {} has no sheet {}.", file.label, quoted(name))]);
        };
        answers.sheet = Some(sheet.name.as_str().into());
    }
    // Named headings help to find the row of headings, before their exact spelling is known.
    let mut seeking = answers.clone();
    for (heading, role) in &flags.list.column {
        seeking.give_role(heading, *role);
    }
    let index = best_sheet(&file.sheets, &seeking);
    let sheet = &file.sheets[index];
    let mut faults = Vec::new();
    let columns = Columns::find(sheet, &seeking).list;
    for (heading, role) in &flags.list.column {
        let by_letters = || (0..columns.len()).find(|&index| column_letters(index) == *heading);
        match columns.iter().position(|column| same(&column.key, heading)).or_else(by_letters) {
            Some(index) => answers.give_role(&columns[index].key, *role),
            None => {
                let headings: Vec<String> = columns.iter().map(|column| quoted(&column.key)).collect();
                faults.push(format!(
                    "--column: {} has no column {}. It has {}.",
                    sheet.label,
                    quoted(heading),
                    headings.join(", ")
                ));
            }
        }
    }
    if faults.is_empty() { Ok((answers, sheet)) } else { Err(faults) }
}

/// What stands in the way of planning a list, each with the flag that would settle it.
fn obstacles(list: &JobList, sheet: &Sheet, has_start: bool) -> Failure {
    let mut faults = list.errors.clone();
    if !list.columns.missing().is_empty() {
        faults.push(format!("{} Name its columns with --column \"HEADING=ROLE\".", list.what_is_missing(sheet)));
    } else if list.jobs.is_empty() && faults.is_empty() {
        faults.push(format!("{}: It has no open job.", sheet.label));
    }
    for question in list.questions.iter().filter(|question| question.is_open) {
        let remedy = match question.topic {
            Topic::Unit(_) => "Settle it with --unit hours or --unit minutes.",
            Topic::Basis(_) => "Settle it with --run-time total or --run-time per-piece.",
            Topic::Spelling(doubt) => input::how_to_settle(doubt),
        };
        faults.push(format!("{}: {} {remedy}", sheet.label, question.text));
    }
    if list.has_dates() && !has_start {
        faults.push(format!(
            "{}: It has dates, so the plan needs a start. Give one as in --start \"2027-03-01 08:00\".",
            sheet.label
        ));
    }
    faults
}

pub(super) fn bring_in(
    reading: &mut Reading,
    file: ListFile,
    flags: &ReadingFlags,
    repair: Option<Repair>,
) -> Result<(), Failure> {
    let (answers, sheet) = answers_for(reading, &file, flags)?;
    let clock = reading.plant().clock();
    let is_first = reading.plant().table(TableId::Orders).len() == 0;
    let today = if clock.is_dated() { clock.local(0).date() } else { jiff::Zoned::now().date() };
    let list = JobList::read(sheet, &answers, today);
    let about = |text: &String| format!("{}: {text}", sheet.label);
    let mut notes = vec![format!("Columns read: {}.", list.columns.in_words())];
    if list.is_ready() {
        notes.push(format!("{}.", list.summary()));
    }
    notes.extend(list.omissions());
    if !list.corrected.is_empty() {
        notes.push(list.corrections_in_words());
    }
    let planned: Vec<String> = list
        .statuses
        .iter()
        .filter(|(status, is_closed)| !**is_closed && !status.contains(": "))
        .map(|(status, _)| quoted(status))
        .collect();
    if !planned.is_empty() {
        notes.push(format!("Statuses taken as open: {}. --closed leaves one out.", in_words(&planned)));
    }
    if list.columns.missing().is_empty() {
        console::complain("note", &notes.iter().map(about).collect::<Vec<_>>());
    }
    let warnings: Vec<String> = file.remarks(sheet).into_iter().chain(list.warnings.iter().cloned()).collect();
    console::complain("warning", &warnings);
    let faults = obstacles(&list, sheet, clock.is_dated());
    if !faults.is_empty() {
        return Err(faults);
    }
    let now = repair.as_ref().map_or(0, |repair| repair.now(&clock, flags));
    let repaired = repair.map(|repair| repair.published);
    let update = match repaired.as_deref().or(reading.saved.published.as_ref()) {
        Some(published) => list.bring_in_at(reading.plant(), now, &ByTheSchedule(published), |_| false),
        None => list.bring_into(reading.plant(), |_| false),
    };
    if !is_first {
        let mut lines = vec![format!("{}.", update.summary())];
        for change in &update.changes {
            let fate = match change.fate {
                Fate::New => "is new",
                Fate::Changed => "has changed",
                Fate::Progressed => "has come further",
                Fate::Finished => "is finished, and goes into the history",
                Fate::Cancelled => "is cancelled, and goes into the history",
                Fate::Vanished => "is no longer listed, and goes into the history",
            };
            lines.push(format!("{} {fate}: {}.", change.job, change.details));
        }
        console::complain("note", &lines.iter().chain(&update.remarks).map(about).collect::<Vec<_>>());
    }
    for published in repaired.into_iter().chain(&mut reading.saved.published) {
        follow_renumbering(published, &update.renumbered);
    }
    reading.saved.plant = update.plant;
    reading.trace_to(&list, sheet);
    Ok(())
}

pub(super) fn set_up(reading: &mut Reading, flags: &ListFlags) -> Result<(), Failure> {
    let plant = &mut reading.saved.plant;
    for (name, count) in &flags.machines {
        let centres = Memory::of(plant).centres;
        let names: Vec<&str> = centres.values().map(|centre| centre.name.as_str()).collect();
        let known = if names.is_empty() {
            "The plant has none from a job list".to_owned()
        } else {
            format!("There are {}", in_words(&names))
        };
        let centre = centres
            .get(&fold(name))
            .ok_or_else(|| vec![format!("--machines: There is no work centre {}. {known}.", quoted(name))])?;
        set_machine_count(plant, centre, *count).map_err(|fault| vec![format!("--machines: {fault}")])?;
    }
    if !flags.hours.is_empty() {
        let week = Week::from_shifts(flags.hours.iter().map(|shift| shift.each_ref().map(String::as_str)));
        keep_shop_hours(plant, &plant.clone(), &week);
    }
    Ok(())
}
