//! Stints, and earlier stretches of work, as cells: the names in turn, and the hours of each.

use super::Text;
use super::clock::{Clock, minutes};
use super::names::{NO_MACHINE, NO_WORKER, is_reserved, join, split};
use super::progress::Stretch;
use super::record::Stint;
use super::values::{self, Conventions, Fault, to_seconds};

const REMEDY: &str = "Write one such as 2027-03-01 06:00 to 2027-03-01 14:00 for each worker, with commas between";

/// "Ana, Ben".
pub(crate) fn spell_workers(stints: &[Stint<Text>]) -> String {
    join(stints.iter().map(|stint| &stint.worker))
}

/// "2027-03-01 06:00 to 2027-03-01 14:00, 2027-03-01 14:00 to 2027-03-01 16:40".
pub(crate) fn spell_hours(stints: &[Stint<Text>], clock: &Clock) -> String {
    join(stints.iter().map(|stint| format!("{} to {}", clock.spell(stint.start), clock.spell(stint.end))))
}

/// The reverse of the two. A fault is one of the `hours`.
pub(crate) fn read(workers: &str, hours: &str, clock: &Clock) -> Result<Vec<Stint<Text>>, Fault> {
    let (workers, spans) = (split(workers), split(hours));
    if workers.len() != spans.len() {
        return Err(Fault::new(hours, "does not give the hours of each of the stints", REMEDY));
    }
    let mut stints: Vec<Stint<Text>> = Vec::new();
    for (worker, span) in workers.into_iter().zip(spans) {
        let fault = |complaint| Fault::new(&span, complaint, REMEDY);
        let (from, to) = span.split_once(" to ").ok_or_else(|| fault("is not from one moment to another"))?;
        let start = clock.read(from.trim(), Conventions::CLEAN)?;
        let end = clock.read(to.trim(), Conventions::CLEAN)?;
        if end < start || stints.last().is_some_and(|last| last.end > start) {
            return Err(fault("is out of order"));
        }
        stints.push(Stint { worker, start, end });
    }
    Ok(stints)
}

/// The machines, the workers, and "2027-03-01 08:00 to 2027-03-01 13:00 for 270 min" for each.
pub(crate) fn spell_stretches(stretches: &[Stretch], clock: &Clock) -> [String; 3] {
    let hours = |one: &Stretch| {
        format!("{} to {} for {} min", clock.spell(one.start), clock.spell(one.end), minutes(one.worked))
    };
    [
        join(stretches.iter().map(|one| one.machine.as_deref().unwrap_or(NO_MACHINE))),
        join(stretches.iter().map(|one| one.worker.as_deref().unwrap_or(NO_WORKER))),
        join(stretches.iter().map(hours)),
    ]
}

/// The reverse. A fault is one of the `hours`.
pub(crate) fn read_stretches([machines, workers, hours]: [&str; 3], clock: &Clock) -> Result<Vec<Stretch>, Fault> {
    let (machines, workers) = (split(machines), split(workers));
    let mut stretches = Vec::new();
    for (index, text) in split(hours).iter().enumerate() {
        let remedy = "Write one such as 2027-03-01 08:00 to 2027-03-01 13:00 for 270 min";
        let parts = text.split_once(" to ").and_then(|(start, rest)| Some((start, rest.split_once(" for ")?)));
        let (start, (end, worked)) = parts.ok_or_else(|| Fault::new(text, "is not a stretch of work", remedy))?;
        let name = |names: &[Text]| names.get(index).filter(|name| !is_reserved(name)).cloned();
        stretches.push(Stretch {
            machine: name(&machines),
            worker: name(&workers),
            start: clock.read(start, Conventions::CLEAN)?,
            end: clock.read(end, Conventions::CLEAN)?,
            worked: to_seconds(values::minutes(worked, Conventions::CLEAN)?),
        });
    }
    Ok(stretches)
}
