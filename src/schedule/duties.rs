//! What one person's or one machine's part in an operation is, in the words of a work list.

use crate::plant::clock::{Seconds, grouped};
use crate::plant::names::in_words;
use crate::problem::{Booking, OpId, Placement, Problem, ResourceId};

/// The heading of the work that needs no machine and nobody.
pub(crate) const OUTSIDE: &str = "Outside the shop, or by itself";

/// What a booking is for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Part {
    /// The machine's, a tool's, or that of the worker who begins it.
    #[default]
    Whole,
    /// Each with their place among the crew's others.
    Helper(usize),
    Successor(usize),
}

impl Part {
    pub fn of(Placement { crew, .. }: &Placement, booking: Booking) -> Self {
        let helper = crew.helpers.iter().position(|&helper| helper == booking.resource);
        let mut later = crew.stints.iter().skip(1);
        let successor = later.position(|stint| (stint.worker, stint.start) == (booking.resource, booking.from));
        helper.map(Self::Helper).or(successor.map(Self::Successor)).unwrap_or_default()
    }
}

fn names(problem: &Problem, resources: impl IntoIterator<Item = ResourceId>) -> String {
    in_words(&resources.into_iter().filter_map(|resource| problem.name_of(resource)).collect::<Vec<_>>())
}

/// "Ana", "Ana, then Ben", "Ana and Ben in turn", or "Ben, helped by Cai". Empty if nobody works on it.
pub(crate) fn people(problem: &Problem, Placement { pair, crew, .. }: &Placement) -> String {
    let worker = problem.name_of(pair.worker).unwrap_or_default();
    let helpers = names(problem, crew.helpers.iter().copied());
    if let [_, second] = crew.stints[..] {
        format!("{worker}, then {}", problem.name_of(second.worker).unwrap_or_default())
    } else if !crew.stints.is_empty() {
        let mut relay: Vec<ResourceId> = Vec::new();
        for stint in &crew.stints {
            if !relay.contains(&stint.worker) {
                relay.push(stint.worker);
            }
        }
        format!("{} in turn", names(problem, relay))
    } else if helpers.is_empty() || worker.is_empty() {
        format!("{worker}{helpers}")
    } else {
        format!("{worker}, helped by {helpers}")
    }
}

/// What whoever has the `booking` must know about the others. `time` words a moment.
pub(crate) fn with_whom(
    problem: &Problem,
    op: OpId,
    placed: &Placement,
    booking: Booking,
    time: impl Fn(Seconds) -> String,
) -> Vec<String> {
    let (crew, mut notes) = (&placed.crew, Vec::new());
    let name = |worker| names(problem, [worker]);
    if !problem.resources[booking.resource].is_worker() {
        return notes;
    }
    let stint = crew.stints.iter().position(|stint| (stint.worker, stint.start) == (booking.resource, booking.from));
    let before = match stint {
        Some(index @ 1..) => Some(name(crew.stints[index - 1].worker)),
        _ => problem.labels[op]
            .left_by
            .clone()
            .filter(|last| booking.resource == placed.pair.worker && *last != name(booking.resource)),
    };
    notes.extend(before.map(|before| format!("Take over from {before} at {}", time(booking.from))));
    if let Some(next) = stint.and_then(|index| crew.stints.get(index + 1)) {
        let others_start =
            if next.start == booking.until { String::new() } else { format!(", who starts at {}", time(next.start)) };
        notes.push(format!("Hand over to {}{others_start}", name(next.worker)));
    }
    let mates = names(problem, crew.helpers.iter().copied().filter(|&helper| helper != booking.resource));
    if crew.helpers.contains(&booking.resource) && placed.pair.worker.is_some() {
        let with = if mates.is_empty() { String::new() } else { format!(", with {mates}") };
        notes.push(format!("Help {}{with}", name(placed.pair.worker)));
    } else if !mates.is_empty() {
        notes.push(format!("With {mates}"));
    }
    notes
}

/// "Tools: Jig", "Pass on 5 at a time".
pub(crate) fn tools_and_batches(problem: &Problem, op: OpId) -> Vec<String> {
    let mut notes = Vec::new();
    let tools = problem.tool_names(op);
    if !tools.is_empty() {
        notes.push(format!("{}: {}", if tools.len() == 1 { "Tool" } else { "Tools" }, tools.join(", ")));
    }
    notes.extend(problem.labels[op].transfer.map(|pieces| format!("Pass on {} at a time", grouped(pieces))));
    notes
}
