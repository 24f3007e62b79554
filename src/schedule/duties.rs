//! What one person's or one machine's part in an operation is, in the words of a work list.

use super::Schedule;
use crate::plant::clock::{Seconds, grouped};
use crate::plant::names::in_words;
use crate::problem::load::SPACE_UNIT;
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
    Setter,
    /// In place of the first, for all that is in one load.
    Load,
}

impl Part {
    pub fn of(Placement { crew, times, .. }: &Placement, booking: Booking) -> Self {
        if crew
            .setup
            .is_some_and(|setup| booking == Booking { resource: setup.setter, from: times.start, until: setup.end })
        {
            return Self::Setter;
        }
        let helper = crew.helpers.iter().position(|&helper| helper == booking.resource);
        let mut later = crew.stints.iter().skip(1);
        let successor = later.position(|stint| (stint.worker, stint.start) == (booking.resource, booking.from));
        helper.map(Self::Helper).or(successor.map(Self::Successor)).unwrap_or_default()
    }
}

fn names(problem: &Problem, resources: impl IntoIterator<Item = ResourceId>) -> String {
    in_words(&resources.into_iter().filter_map(|resource| problem.name_of(resource)).collect::<Vec<_>>())
}

/// Those who run it, and then ", set up by Sam". Empty if nobody works on it.
pub(crate) fn people(problem: &Problem, placed: &Placement) -> String {
    match (runners(problem, placed), placed.crew.setup.map(|setup| names(problem, [setup.setter]))) {
        (runners, None) => runners,
        (runners, Some(setter)) if runners.is_empty() => format!("Set up by {setter}"),
        (runners, Some(setter)) => format!("{runners}, set up by {setter}"),
    }
}

/// "Ana", "Ana, then Ben", "Ana and Ben in turn", or "Ben, helped by Cai".
fn runners(problem: &Problem, Placement { pair, crew, .. }: &Placement) -> String {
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
    match crew.setup {
        Some(setup) if Part::of(placed, booking) == Part::Setter => {
            let whose =
                problem.name_of(placed.pair.worker).map_or("It runs".to_owned(), |worker| format!("{worker} runs it"));
            return vec![format!("Set up only. {whose} from {}", time(setup.run_start))];
        }
        Some(setup) if booking.from == setup.run_start => {
            notes.push(format!("Set up by {}, ready {}", name(setup.setter), time(setup.end)));
        }
        _ => {}
    }
    let stint = crew.stints.iter().position(|stint| (stint.worker, stint.start) == (booking.resource, booking.from));
    let before = match stint {
        Some(index @ 1..) => Some(name(crew.stints[index - 1].worker)),
        _ => problem.labels[op]
            .left_by
            .clone()
            .filter(|_| problem.labels[op].left < 1.0)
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

/// What is in the load of an operation, against what fits.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Filled {
    pub space: f64,
    pub room: f64,
}

impl Filled {
    /// `None` unless its machine takes loads.
    pub fn of(problem: &Problem, schedule: &Schedule, op: OpId) -> Option<Self> {
        let capacity = problem.resources[schedule.placements[op].pair.machine].capacity?;
        let space = schedule.load_of(&op).iter().map(|&member| problem.labels[member].space).sum();
        Some(Self { space, room: capacity.room as f64 / SPACE_UNIT as f64 })
    }

    /// "83%". Only a full load has 100%.
    pub fn percent(self) -> String {
        format!("{}%", (100.0 * self.space / self.room + 1e-9).floor())
    }

    /// "40 of 48, 83% full".
    pub fn in_words(self) -> String {
        let (space, room) = (grouped(self.space), grouped(self.room));
        match (self.space / self.room - 1e-9).ceil() {
            loads if loads > 1.0 => format!("{space} in {loads} loads of {room}"),
            _ => format!("{space} of {room}, {} full", self.percent()),
        }
    }
}
