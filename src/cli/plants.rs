//! `check` and `convert`.

use std::path::Path;

use super::args::ReadingFlags;
use super::{Failure, console, input};
use crate::files::{self, Format, claims, write};
use crate::outcome::Outcome;
use crate::plant::clock::minutes;
use crate::plant::names::counted;
use crate::plant::record::Claim;
use crate::plant::shop::Shop;
use crate::problem::{Objective, Scope, compile_for};
use crate::schedule::check::check_claims;

pub(super) fn check(path: &Path, schedule: Option<&Path>, flags: &ReadingFlags) -> Result<(), Failure> {
    let reading = input::read(path, flags)?;
    let saved = reading.saved.result.as_ref().map(Outcome::from_saved).transpose();
    saved.map_err(|fault| vec![format!("{}: Its saved result is damaged: {fault}.", reading.label)])?;
    let claims = schedule.map(|file| claims::read(file, &reading.plant().clock(), flags.hints()));
    // A schedule from `replan` lists the past too.
    let starts_before_now = |claims: &Vec<(usize, Claim)>| claims.iter().any(|(_, claim)| claim.start < 0);
    let has_past = claims.as_ref().is_some_and(|claims| claims.as_ref().is_ok_and(starts_before_now));
    let mut compiled = compile_for(reading.plant(), if has_past { Scope::WithPast } else { Scope::Open }, None);
    if compiled.problem.is_none() {
        // Nothing is wrong with a plant whose work is all recorded as done.
        let all_done = compile_for(reading.plant(), Scope::WithPast, None);
        if all_done.problem.is_some() {
            compiled = all_done;
        }
    }
    input::report(&reading, &compiled.findings)?;
    let problem = compiled.problem.ok_or_else(|| input::failure(&reading, &compiled.findings))?;
    let sizes = [
        (problem.orders.len(), "order"),
        (problem.ops.len(), "operation"),
        (problem.machines().count(), "machine"),
        (problem.workers().count(), "worker"),
    ];
    let mut sizes = sizes.map(|(count, noun)| counted(count, noun)).to_vec();
    sizes.extend((!problem.held.is_empty()).then(|| format!("{} on hold", counted(problem.held.len(), "more order"))));
    console::print(&format!("The plant is valid: {}.", sizes.join(", ")))?;
    let Some((file, claims)) = schedule.zip(claims) else { return Ok(()) };
    let (lines, claims): (Vec<usize>, Vec<_>) = claims?.into_iter().unzip();
    let schedule = check_claims(&problem, &claims).map_err(|violations| {
        let row = |claim: Option<usize>| claim.map_or(String::new(), |index| format!(", row {}", lines[index]));
        violations
            .iter()
            .map(|violation| format!("{}{}: {}.", file.display(), row(violation.claim), violation.message))
            .collect::<Failure>()
    })?;
    let values = problem.objectives().into_iter().filter(|&objective| objective != Objective::Changed);
    let values: Vec<String> = values
        .map(|objective| format!("{} {}", objective.key(), minutes(problem.reported(schedule.score)[objective])))
        .collect();
    console::print(&format!("The schedule is valid: {}.", values.join(", ")))
}

pub(super) fn convert(path: &Path, output: &Path, flags: &ReadingFlags) -> Result<(), Failure> {
    let reading = input::read(path, flags)?;
    let is_a_list = output.is_file()
        && Format::of(path) == Format::Workbook
        && matches!(files::open(path, flags.hints()), Ok(files::Input::JobList(_)));
    let is_output = |list: &Path| match (list.canonicalize(), output.canonicalize()) {
        (Ok(list), Ok(output)) => list == output,
        _ => false,
    };
    if (is_a_list && is_output(path)) || flags.list.files().any(is_output) {
        return Err(vec![format!("{}: This would overwrite the job list. Choose another name.", output.display())]);
    }
    let (_, mut findings) = Shop::read(reading.plant());
    findings.sort();
    input::report(&reading, &findings)?;
    let saved = &reading.saved;
    if Format::of(output) != Format::Saved
        && (saved.result.is_some() || saved.published.is_some() || !saved.scenarios.is_empty())
    {
        console::complain(
            "warning",
            &[format!("{} holds the tables only. Results and scenarios stay in {}.", output.display(), reading.label)],
        );
    }
    let written = match files::extension(output).as_str() {
        _ if output.is_dir() => write::folder(output, reading.plant()),
        "" => write::folder(output, reading.plant()),
        "ron" => write::saved_with_care(output, saved, &[path]),
        "xlsx" => write::workbook(output, reading.plant()),
        other => Err(format!(
            "{}: Tarpan does not write .{other} plants. Use .ron, .xlsx, or no extension for a folder.",
            output.display()
        )),
    };
    console::tell_of(written).map_err(|message| vec![message])
}
