//! Finds the first gap that a plain operation's pair shares, and the pair whose gap is best.

use super::Inserter;
use crate::plant::clock::Seconds;
use crate::plant::record::Times;
use crate::problem::{Mode, ModeId, Op, OpId, Pair, ResourceId, ResourceKind};
use crate::search::gaps::{FirstGap, Gap};

/// A list that lags more than this many gaps behind catches up by bisection.
const LEAP: usize = 4;

#[derive(Clone, Copy, Default)]
pub(super) struct KnownGap {
    /// The inserter's count when it was found.
    asked: u64,
    gap: FirstGap,
}

/// The best pair so far. Of two with the same total, the earlier mode wins.
struct Leader {
    /// Its end and its surcharge.
    total: Seconds,
    mode: ModeId,
    run: Option<Times>,
}

impl Leader {
    /// The most that another mode may come to.
    #[inline(always)]
    fn limit_for(&self, mode: ModeId) -> Seconds {
        self.total - Seconds::from(mode >= self.mode)
    }
}

impl Inserter<'_> {
    pub(super) fn first_fit(&self, op: &Op, mode: &Mode, ready: Seconds, latest_end: Seconds) -> Option<Times> {
        let from = [self.gaps[mode.pair.machine].reaching(ready), self.gaps[mode.pair.worker].reaching(ready)];
        self.fit(op, mode, from, ready, latest_end)
    }

    /// The pair with the least sum of end and surcharge. `likely` is tried first, so that most others are soon ruled out.
    pub(super) fn best_fit(&mut self, id: OpId, likely: ModeId, ready: Seconds) -> Option<(ModeId, Times)> {
        let (op, offers, thrift) = (&self.problem.ops[id], self.problem.offers(), self.thrift_for(id));
        let mut leader = Leader { total: Seconds::MAX / 2, mode: likely, run: None };
        if let Some(run) = self.first_fit(op, &op.modes[likely], ready, Seconds::MAX) {
            leader =
                Leader { total: self.total(op.modes[likely].pair, &run, op, thrift), mode: likely, run: Some(run) };
        }
        if op.modes.len() == 1 {
            return leader.run.map(|run| (likely, run));
        }
        self.asked += 1;
        for offer in offers.of(id) {
            let (length, ways) = (offer.work + op.unattended, offers.ways(offer));
            let for_worker = self.rates[offer.worker] * offer.work as f64;
            let least_surcharge = (thrift * (for_worker + self.set_rates[offer.machines] * length as f64)) as Seconds;
            if ready + length + least_surcharge > leader.limit_for(ways[0]) {
                continue;
            }
            let of_worker = self.first_gap(offer.worker, ready, offer.work);
            let soonest = self.problem.calendar_of(offer.worker).after_work(of_worker.from, offer.work) + op.unattended;
            for (&machine, &mode) in offers.machine_sets[offer.machines].iter().zip(ways) {
                if soonest + least_surcharge > leader.limit_for(mode) {
                    break;
                }
                let latest_end =
                    leader.limit_for(mode) - (thrift * (for_worker + self.rates[machine] * length as f64)) as Seconds;
                if soonest > latest_end || mode == likely {
                    continue;
                }
                let of_machine = self.first_gap(machine, ready, length);
                let time = of_machine.from.max(of_worker.from);
                if time + length <= latest_end
                    && let Some(run) =
                        self.fit(op, &op.modes[mode], [of_machine.index, of_worker.index], time, latest_end)
                {
                    let total = self.total(op.modes[mode].pair, &run, op, thrift);
                    if total <= leader.limit_for(mode) {
                        leader = Leader { total, mode, run: Some(run) };
                    }
                }
            }
        }
        leader.run.map(|run| (leader.mode, run))
    }

    /// A run's end, and the surcharge for its time with the changeover.
    #[inline(always)]
    fn total(&self, pair: Pair, run: &Times, op: &Op, thrift: f64) -> Seconds {
        run.end + (thrift * op.cost_of_run(&self.rates, pair, run)) as Seconds
    }

    /// Offers come quickest first, so a resource's first gap for an earlier one bounds its gaps for a later one.
    #[inline(always)]
    fn first_gap(&mut self, resource: ResourceId, ready: Seconds, length: Seconds) -> FirstGap {
        let known = &mut self.first_gaps[resource];
        if known.asked != self.asked {
            *known = KnownGap { asked: self.asked, gap: self.gaps[resource].first(ready, length) };
        }
        known.gap
    }

    /// The first run from `time` on in a gap that the whole pair shares (Eq. 13), if it ends by `latest_end`.
    /// For each slot of the pair, `at` is the gap to begin with.
    #[inline(always)]
    fn fit(
        &self,
        op: &Op,
        mode: &Mode,
        mut at: [usize; Pair::SLOTS],
        mut time: Seconds,
        latest_end: Seconds,
    ) -> Option<Times> {
        let holds = mode.pair.slots();
        let lists: [&[Gap]; Pair::SLOTS] = [&self.gaps[mode.pair.machine].list, &self.gaps[mode.pair.worker].list];
        let (changeovers, machine) = (&self.problem.changeovers, mode.pair.machine);
        'gaps: loop {
            for slot in 0..Pair::SLOTS {
                time = time.max(lists[slot].get(at[slot])?.start);
            }
            if time + mode.work + op.unattended > latest_end {
                return None;
            }
            for slot in (0..Pair::SLOTS).rev() {
                let (hold, gap) = (holds[slot], &lists[slot][at[slot]]);
                let harms_next =
                    || hold.kind == ResourceKind::Machine && gap.harms_next(changeovers, machine, op.family);
                if !gap.may_hold(time, hold.length(op, mode.work)) || harms_next() {
                    at[slot] += 1;
                    if lists[slot].get(at[slot] + LEAP).is_some_and(|later| later.end < time) {
                        at[slot] = self.gaps[hold.resource].reaching(time);
                    }
                    continue 'gaps;
                }
            }
            let set_up_for = lists[Pair::MACHINE_SLOT][at[Pair::MACHINE_SLOT]].family;
            let Some(run) = self.problem.earliest(op, mode, changeovers.time(machine, set_up_for, op.family), time)
            else {
                at[Pair::MACHINE_SLOT] += 1;
                continue;
            };
            for slot in 0..Pair::SLOTS {
                if holds[slot].until(&run) > lists[slot][at[slot]].end {
                    at[slot] += 1;
                    continue 'gaps;
                }
            }
            return (run.end <= latest_end).then_some(run);
        }
    }
}
