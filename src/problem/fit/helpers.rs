//! Chooses an operation's helpers (rule 7).

use super::walk::Hours;
use super::{Fitter, MOST_HELPER_ROUNDS, Miss, Vacancies};
use crate::plant::clock::{DAY, Seconds};
use crate::problem::agenda::Need;
use crate::problem::calendar::{HORIZON, Span};
use crate::problem::needs::{Helper, Needs};
use crate::problem::{Mode, Problem, Team};

/// Whose hours are alike is judged over this long.
const COMPARED: Seconds = 28 * DAY;

impl<V: Vacancies> Fitter<'_, V> {
    /// Takes those who could be done with `work` soonest, and returns the hours of the whole crew.
    pub(super) fn choose_helpers(&mut self, start: Seconds, work: Seconds) -> Result<Hours, Miss> {
        let mode = self.request.mode;
        let mut hours = Hours::default();
        if self.op.needs.helpers == 0 {
            hours.include(mode.calendar);
            return Ok(hours);
        }
        self.run.crew.helpers.clear();
        let mut all_there = start;
        for _ in 0..self.op.needs.helpers {
            let (helper, comes) = self.next_helper(start, work).ok_or(Miss::Never)?;
            self.run.crew.helpers.push(helper.worker);
            hours.include(helper.calendar);
            all_there = all_there.max(comes);
        }
        self.run.crew.helpers.sort_unstable();
        if all_there == start {
            return Ok(hours);
        }
        self.run.waited_for = None;
        self.helper_rounds += 1;
        let is_hopeless = !self.request.is_firm && self.helper_rounds > MOST_HELPER_ROUNDS;
        Err(if is_hopeless { Miss::Never } else { Miss::NotBefore(all_there) })
    }

    /// The best of those not yet chosen, and when they can come.
    fn next_helper(&self, start: Seconds, work: Seconds) -> Option<(Helper, Seconds)> {
        let request = self.request;
        let is_wished = |helper: &Helper| request.team.members.contains(&helper.worker);
        let mut left = self.op.needs.pool(request.mode).iter().copied().filter(|helper| {
            helper.worker != request.mode.pair.worker && !self.run.crew.helpers.contains(&helper.worker)
        });
        if request.is_firm
            && let Some(helper) = left.clone().find(is_wished)
        {
            return Some((helper, self.soonest_help(helper, start, work).0));
        }
        let mut best = None;
        for helper in &mut left {
            let (comes, done) = self.soonest_help(helper, start, work);
            let cost = if is_wished(&helper) { 0 } else { (request.cost)(helper.worker, work) };
            let misses_the_pin = self.op.pinned_start.is_some() && comes > start;
            let rank = (misses_the_pin, done + cost, !is_wished(&helper));
            if best.is_none_or(|(least, _)| rank < least) {
                best = Some((rank, (helper, comes)));
            }
        }
        best.map(|(_, found)| found)
    }

    /// The first stretch from `time` on in which a helper has `work` to spare.
    fn soonest_help(&self, helper: Helper, mut time: Seconds, work: Seconds) -> Span {
        let calendar = &self.problem.calendars[helper.calendar];
        loop {
            let (free_from, free_until) = self.shop.room(helper.worker, time, Need::WHOLE);
            let (start, _) = calendar.resume(time.max(free_from));
            let end = calendar.after_work(start, work);
            if (start < free_until && end <= free_until) || end > HORIZON {
                return (start, end);
            }
            time = free_until;
        }
    }
}

impl Problem {
    /// For when those who are free soonest cannot do it together: round each kind of hours that a helper has, the team
    /// whose hours are most like them.
    pub(super) fn teams_with_common_hours(&self, needs: &Needs, mode: &Mode, from: Seconds) -> Vec<Team> {
        let mut pool: Vec<Helper> = needs.pool(mode).to_vec();
        pool.retain(|helper| helper.worker != mode.pair.worker);
        let mut calendars: Vec<_> = pool.iter().map(|helper| helper.calendar).collect();
        calendars.sort_unstable();
        calendars.dedup();
        let mut teams = Vec::new();
        for model in calendars {
            let (first, _) = self.calendars[model].resume(from.min(HORIZON));
            let spans: Vec<Span> = self.calendars[model].within(first, first + COMPARED).collect();
            pool.sort_by_cached_key(|helper| {
                let own = &self.calendars[helper.calendar];
                let shared: Seconds = spans.iter().map(|&(from, to)| own.open_between(from, to)).sum();
                (-shared, helper.calendar != model)
            });
            let team = Team::of(pool.iter().take(needs.helpers).map(|helper| helper.worker));
            if team.members.len() == needs.helpers && !teams.contains(&team) {
                teams.push(team);
            }
        }
        teams
    }
}
