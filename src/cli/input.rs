//! Loads a plant for a command, and reports everything that is wrong with it at once.

use std::path::Path;
use std::sync::Arc;

use super::args::ReadingFlags;
use super::{Failure, console, job_list};
use crate::files::{self, Input, ListFile, Reading};
use crate::plant::finding::{Findings, Severity};
use crate::plant::jobs::set_up::lacks_hours;
use crate::plant::schema::Setting;
use crate::plant::values::Doubt;
use crate::problem::{Problem, compile};

/// Reads INPUT, and then does what the flags for job lists and settings ask.
pub(super) fn read(path: &Path, flags: &ReadingFlags) -> Result<Reading, Failure> {
    read_at(path, flags, None)
}

/// The same for a command that plans, and so needs the shop's hours.
pub(super) fn read_to_plan(
    path: &Path,
    flags: &ReadingFlags,
    repair: Option<job_list::Repair>,
) -> Result<Reading, Failure> {
    let reading = read_at(path, flags, repair)?;
    let is_open = lacks_hours(reading.plant()) && reading.plant().clock().is_dated();
    if is_open { Err(vec![job_list::no_hours(&reading.label)]) } else { Ok(reading) }
}

fn read_at(path: &Path, flags: &ReadingFlags, repair: Option<job_list::Repair>) -> Result<Reading, Failure> {
    let hints = flags.hints();
    let with_the_rest = |file: ListFile| file.with(&flags.list.with, hints);
    let is_one_of_several = !flags.list.with.is_empty() && flags.list.jobs.is_none();
    let input =
        if is_one_of_several { Input::JobList(files::read_list(path, hints)?) } else { files::open(path, hints)? };
    let (mut reading, list_file) = match input {
        Input::Plant(reading) => (*reading, None),
        Input::JobList(file) => (Reading { label: file.label.clone(), ..Reading::default() }, Some(file)),
    };
    job_list::set_start(&mut reading, flags)?;
    if let Some(file) = list_file {
        job_list::bring_in(&mut reading, &with_the_rest(file)?, flags, None)?;
    }
    if let Some(path) = &flags.list.jobs {
        job_list::bring_in(&mut reading, &with_the_rest(files::read_list(path, hints)?)?, flags, repair)?;
    }
    job_list::set_up(&mut reading, &flags.list)?;
    for (setting, percent) in [(Setting::Spread, &flags.leeway.spread), (Setting::Tidying, &flags.leeway.tidying)] {
        if let Some(percent) = percent {
            reading.saved.plant.set_setting(setting, percent);
        }
    }
    Ok(reading)
}

fn how_to_settle(doubt: Doubt) -> &'static str {
    match doubt {
        Doubt::DateOrder => "Settle it with --dates day-first or --dates month-first.",
        Doubt::DecimalMark => "Settle it with --decimal point or --decimal comma.",
        Doubt::UrgentEnd => "Settle it with --urgent lowest or --urgent highest.",
    }
}

/// Prints the warnings, and fails with the errors.
pub(super) fn report(reading: &Reading, findings: &Findings) -> Result<(), Failure> {
    let said = |severity: Severity| -> Vec<String> {
        let notes = reading.notes.iter().filter(|note| note.severity == severity).map(|note| note.text.clone());
        let findings = findings.0.iter().filter(|finding| finding.severity == severity);
        notes.chain(findings.map(|finding| reading.describe(finding))).collect()
    };
    console::complain("warning", &said(Severity::Warning));
    let mut errors = said(Severity::Error);
    errors.extend(reading.doubts.iter().map(|(doubt, example)| format!("{example} {}", how_to_settle(*doubt))));
    if errors.is_empty() { Ok(()) } else { Err(errors) }
}

/// The errors that a search or a replan ended with.
pub(super) fn failure(reading: &Reading, findings: &Findings) -> Failure {
    findings.errors().map(|finding| reading.describe(finding)).collect()
}

pub(super) fn load(path: &Path, flags: &ReadingFlags) -> Result<(Reading, Arc<Problem>), Failure> {
    let reading = read_to_plan(path, flags, None)?;
    let compiled = compile(reading.plant());
    report(&reading, &compiled.findings)?;
    let problem = compiled.problem.ok_or_else(|| failure(&reading, &compiled.findings))?;
    Ok((reading, problem))
}
