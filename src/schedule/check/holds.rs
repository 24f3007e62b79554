//! No machine does two things at once, nobody gives more attention than they have or does two setups at once, and no
//! more operations hold a tool than there are of it.

use super::{Checker, Turn};
use crate::plant::attention::Attention;
use crate::plant::clock::Seconds;
use crate::problem::{Placement, ResourceId};

const WHOLE: i32 = Attention::FULL.parts();

#[derive(Clone, Copy)]
struct Hold {
    /// A tool goes by its first unit.
    resource: ResourceId,
    /// It counts against a person's setups, and not against their attention.
    is_a_setup: bool,
    share: i32,
    /// The units of a tool.
    count: usize,
    from: Seconds,
    until: Seconds,
    is_later_stint: bool,
    turn: Turn,
}

impl Checker<'_> {
    fn holds_of(&self, load: &[Turn], Placement { pair, times, crew }: &Placement) -> Vec<Hold> {
        let (problem, turn) = (self.problem, load[0]);
        let op = &problem.ops[turn.op];
        let share = load.iter().map(|member| problem.ops[member.op].needs.attention.parts()).max().unwrap_or(WHOLE);
        // Work under way goes first, even if it has to wait for its next shift.
        let (start, run_start) =
            if op.is_open() { (times.start, crew.run_start(times)) } else { (Seconds::MIN, Seconds::MIN) };
        let hold = |resource, until| Hold {
            resource,
            is_a_setup: false,
            share: WHOLE,
            count: 1,
            from: start,
            until,
            is_later_stint: false,
            turn,
        };
        let mut holds = vec![hold(pair.machine, times.end)];
        let first = Hold {
            share,
            from: run_start,
            ..hold(pair.worker, crew.stints.first().map_or(times.leaves, |first| first.end))
        };
        if problem.awaiting.contains(&turn.op) {
            holds.push(Hold { from: times.start, is_later_stint: true, ..first });
        } else if crew.setup.is_none() || times.leaves > run_start {
            holds.push(first);
        }
        if let Some(setup) = crew.setup {
            holds.push(Hold { share, ..hold(setup.setter, setup.end) });
            holds.push(Hold { is_a_setup: true, ..hold(setup.setter, setup.end) });
        } else if let Some(set_up) =
            self.set_up_at[turn.op].filter(|&set_up| share < WHOLE && set_up > times.start.max(0))
        {
            holds.push(Hold { is_a_setup: true, ..hold(pair.worker, set_up.min(first.until)) });
        }
        for stint in crew.stints.iter().skip(1) {
            holds.push(Hold { share, from: stint.start, is_later_stint: true, ..hold(stint.worker, stint.end) });
        }
        for &helper in crew.helpers.iter().filter(|&&helper| helper != pair.worker) {
            holds.push(Hold { from: run_start, ..hold(helper, times.leaves) });
        }
        for tool in &op.needs.tools {
            holds.push(Hold { count: tool.units.len(), ..hold(ResourceId::new(tool.units.start), times.end) });
        }
        holds.retain(|hold| hold.resource.is_some());
        holds
    }

    /// The `loads`, and the operations that run alone, are in the order of their starts.
    pub(super) fn check_holds(&mut self, loads: &[Vec<Turn>]) {
        let problem = self.problem;
        let mut holds = Vec::new();
        for load in loads {
            holds.extend(self.placements[load[0].op].iter().flat_map(|placement| self.holds_of(load, placement)));
        }
        // Where a run can begin long after its operation, the order of the list does not say who had a person first.
        holds.sort_by_key(|hold| {
            (hold.from, (problem.has_minding || problem.has_loads) && hold.until > hold.from, hold.is_later_stint)
        });
        let mut holders: Vec<[Vec<Hold>; 2]> = vec![Default::default(); problem.resources.len()];
        for hold in holds {
            let others = &mut holders[hold.resource][usize::from(hold.is_a_setup)];
            others.retain(|other| other.until > hold.from && other.turn.op != hold.turn.op);
            others.sort_by_key(|other| std::cmp::Reverse((other.until, other.turn.op)));
            // The one that has to end before there is room.
            let mut taken = hold.share;
            let in_the_way = others.iter().position(|other| {
                taken += other.share;
                taken > WHOLE * hold.count as i32
            });
            if let Some(index) = in_the_way {
                let other = others[index];
                others.truncate(index + 1);
                // What is under way is never at fault.
                let (culprit, holder) = if problem.ops[hold.turn.op].is_open() { (hold, other) } else { (other, hold) };
                if problem.ops[culprit.turn.op].is_open() {
                    self.report_clash(culprit, holder);
                }
            }
            holders[hold.resource][usize::from(hold.is_a_setup)].push(hold);
        }
    }

    fn report_clash(&mut self, culprit: Hold, holder: Hold) {
        let problem = self.problem;
        let resource = &problem.resources[culprit.resource];
        let (name, other, free) = (&resource.name, problem.title(holder.turn.op), problem.clock.show(holder.until));
        let fault = match culprit.count {
            _ if culprit.is_a_setup => format!("is set up by {name}, who is setting up {other} until {free}"),
            _ if culprit.share + holder.share <= WHOLE => {
                format!("needs {name}, who has no attention left until {other} ends, at {free}")
            }
            _ if !resource.is_tool() => format!("needs {name}, busy with {other} until {free}"),
            1 => format!("needs the {name}, held by {other} until {free}"),
            count => format!("needs a {name}, but all {count} are held until {other} ends, at {free}"),
        };
        self.fail(culprit.turn.claim, format!("{} {fault}", problem.title(culprit.turn.op)));
    }
}
