//! Loads a plant for a command, and reports everything that is wrong with it at once.

use std::path::Path;
use std::sync::Arc;

use super::{Failure, console};
use crate::files::{self, Hints, Reading};
use crate::plant::finding::{Findings, Severity};
use crate::plant::values::Doubt;
use crate::problem::{Problem, compile};

/// Prints the warnings, and fails with the errors.
pub(super) fn report(reading: &Reading, findings: &Findings) -> Result<(), Failure> {
    let said = |severity: Severity| -> Vec<String> {
        let notes = reading.notes.iter().filter(|note| note.severity == severity).map(|note| note.text.clone());
        notes
            .chain(
                findings
                    .0
                    .iter()
                    .filter(|finding| finding.severity == severity)
                    .map(|finding| reading.describe(finding)),
            )
            .collect()
    };
    console::complain("warning", &said(Severity::Warning));
    let mut errors = said(Severity::Error);
    errors.extend(reading.doubts.iter().map(|(doubt, example)| match doubt {
        Doubt::DateOrder => format!("{example} Settle it with --dates day-first or --dates month-first."),
        Doubt::DecimalMark => format!("{example} Settle it with --decimal point or --decimal comma."),
    }));
    if errors.is_empty() { Ok(()) } else { Err(errors) }
}

/// The errors that a search or a replan ended with.
pub(super) fn failure(reading: &Reading, findings: &Findings) -> Failure {
    findings.errors().map(|finding| reading.describe(finding)).collect()
}

pub(super) fn load(path: &Path, hints: Hints) -> Result<(Reading, Arc<Problem>), Failure> {
    let reading = files::read(path, hints)?;
    let compiled = compile(reading.plant());
    report(&reading, &compiled.findings)?;
    let problem = compiled.problem.ok_or_else(|| failure(&reading, &compiled.findings))?;
    Ok((reading, problem))
}
