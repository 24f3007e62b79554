//! Nobody does two things at once, and no more operations hold a tool than there are of it.

use super::{Checker, Turn};
use crate::plant::clock::Seconds;
use crate::problem::{Booking, Placement, ResourceId};

#[derive(Clone, Copy)]
struct Hold {
    /// A tool goes by its first unit.
    resource: ResourceId,
    capacity: usize,
    from: Seconds,
    until: Seconds,
    is_later_stint: bool,
    turn: Turn,
}

impl Checker<'_> {
    fn holds_of(&self, turn: Turn, Placement { pair, times, crew }: &Placement) -> Vec<Hold> {
        let op = &self.problem.ops[turn.op];
        // Work under way goes first, even if it has to wait for its next shift.
        let start = if op.is_open() { times.start } else { Seconds::MIN };
        let hold = |resource, until| Hold { resource, capacity: 1, from: start, until, is_later_stint: false, turn };
        let mut holds = vec![hold(pair.machine, times.end)];
        let first = hold(pair.worker, crew.stints.first().map_or(times.leaves, |first| first.end));
        // Whoever is only then to take it over is free until they do.
        let stint = Booking { resource: pair.worker, from: times.start, until: first.until };
        let takes_over = !op.is_open() && self.problem.booked_ahead.contains(&stint);
        holds.push(if takes_over { Hold { from: times.start, is_later_stint: true, ..first } } else { first });
        for stint in crew.stints.iter().skip(1) {
            holds.push(Hold { from: stint.start, is_later_stint: true, ..hold(stint.worker, stint.end) });
        }
        holds.extend(
            crew.helpers.iter().filter(|&&helper| helper != pair.worker).map(|&helper| hold(helper, times.leaves)),
        );
        for tool in &op.needs.tools {
            holds.push(Hold { capacity: tool.units.len(), ..hold(ResourceId::new(tool.units.start), times.end) });
        }
        holds.retain(|hold| hold.resource.is_some());
        holds
    }

    /// `turns` are in the order of their starts.
    pub(super) fn check_holds(&mut self, turns: &[Turn]) {
        let problem = self.problem;
        let mut holds = Vec::new();
        for &turn in turns {
            holds.extend(self.placements[turn.op].iter().flat_map(|placement| self.holds_of(turn, placement)));
        }
        holds.sort_by_key(|hold| (hold.from, hold.is_later_stint));
        let mut holders: Vec<Vec<Hold>> = vec![Vec::new(); problem.resources.len()];
        for hold in holds {
            let others = &mut holders[hold.resource];
            others.retain(|other| other.until > hold.from && other.turn.op != hold.turn.op);
            others.sort_by_key(|other| std::cmp::Reverse((other.until, other.turn.op)));
            others.truncate(hold.capacity);
            if let Some(&other) = others.get(hold.capacity - 1) {
                // What is under way is never at fault.
                let (culprit, holder) = if problem.ops[hold.turn.op].is_open() { (hold, other) } else { (other, hold) };
                if problem.ops[culprit.turn.op].is_open() {
                    self.report_clash(culprit, holder);
                }
            }
            holders[hold.resource].push(hold);
        }
    }

    fn report_clash(&mut self, culprit: Hold, holder: Hold) {
        let problem = self.problem;
        let resource = &problem.resources[culprit.resource];
        let (name, other, free) = (&resource.name, problem.title(holder.turn.op), problem.clock.show(holder.until));
        let fault = match culprit.capacity {
            _ if !resource.is_tool() => format!("needs {name}, busy with {other} until {free}"),
            1 => format!("needs the {name}, held by {other} until {free}"),
            count => format!("needs a {name}, but all {count} are held until {other} ends, at {free}"),
        };
        self.fail(culprit.turn.claim, format!("{} {fault}", problem.title(culprit.turn.op)));
    }
}
