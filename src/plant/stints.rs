//! Stints as two cells: the workers in turn, and the hours of each.

use super::Text;
use super::clock::Clock;
use super::names::{join, split};
use super::record::Stint;
use super::values::{Conventions, Fault};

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
