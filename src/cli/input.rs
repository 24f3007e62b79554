//! Loads a plant for a command, and reports everything that is wrong with it at once.

use std::path::Path;
use std::sync::Arc;

use super::args::ReadingFlags;
use super::{Failure, console, job_list};
use crate::files::{self, Input, Reading};
use crate::plant::finding::{Findings, Severity};
use crate::plant::schema::Setting;
use crate::plant::values::Doubt;
use crate::problem::{Problem, compile};

/// Reads INPUT, and then does what the flags for job lists and settings ask.
pub(super) fn read(path: &Path, flags: &ReadingFlags) -> Result<Reading, Failure> {
    read_at(path, flags, None)
}

pub(super) fn read_at(path: &Path, flags: &ReadingFlags, repair: Option<job_list::Repair>) -> Result<Reading, Failure> {
    let (mut reading, list_file) = match files::open(path, flags.hints())? {
        Input::Plant(reading) => (*reading, None),
        Input::JobList(file) => (Reading { label: file.label.clone(), ..Reading::default() }, Some(file)),
    };
    job_list::set_start(&mut reading, flags)?;
    if let Some(file) = list_file {
        job_list::bring_in(&mut reading, file, flags, None)?;
    }
    if let Some(path) = &flags.list.jobs {
        job_list::bring_in(&mut reading, files::read_list(path, flags.hints())?, flags, repair)?;
    }
    job_list::set_up(&mut reading, &flags.list)?;
    for (setting, percent) in [(Setting::Spread, &flags.leeway.spread), (Setting::Tidying, &flags.leeway.tidying)] {
        if let Some(percent) = percent {
            reading.saved.plant.set_setting(setting, percent);
        }
    }
    Ok(reading)
}

pub(super) fn how_to_settle(doubt: Doubt) -> &'static str {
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
    let reading = read(path, flags)?;
    let compiled = compile(reading.plant());
    report(&reading, &compiled.findings)?;
    let problem = compiled.problem.ok_or_else(|| failure(&reading, &compiled.findings))?;
    Ok((reading, problem))
}
