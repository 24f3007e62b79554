//! The pairs that can do each open operation, how long each takes, and in which hours.

use rustc_hash::FxHashMap;

use super::Steps;
use crate::plant::clock::{DAY, Seconds};
use crate::plant::shop::{Pairing, Shop, StepKey};
use crate::plant::skill::Skill;

use crate::problem::availability::Calendars;
use crate::problem::calendar::HORIZON;
use crate::problem::needs::MachineTimes;
use crate::problem::{CalendarId, Mode, Op, OpId, Pair, Problem, ResourceId, outside};

/// The problem gets its calendars too, for work that begins by `latest` or later. Those returned can make more.
pub(super) fn add(problem: &mut Problem, steps: &Steps, open: &[(OpId, StepKey)], latest: Seconds) -> Calendars {
    add_modes(problem, steps, open);
    let reach = (latest + reach(problem, steps.shop)).min(HORIZON);
    let mut calendars = add_calendars(problem, steps.shop, reach);
    problem.trips = outside::trips(steps.shop, &mut calendars, reach);
    for id in problem.op_ids() {
        let trip = steps.get(problem.labels[id].key).outside.as_ref().and_then(|outside| problem.trip_of(outside));
        let op = &mut problem.ops[id];
        op.needs.trip = trip;
        if let Some((mode, trip)) = op.modes.first_mut().zip(trip) {
            mode.calendar = trip.dock;
        }
    }
    problem.calendars.clone_from(&calendars.list);
    calendars
}

fn add_modes(problem: &mut Problem, steps: &Steps, open: &[(OpId, StepKey)]) {
    let shop = steps.shop;
    let id = |index: Option<u16>| index.map_or(ResourceId::NONE, |index| ResourceId::new(usize::from(index) + 1));
    for &(op, key) in open {
        let step = steps.get(key);
        let entry = steps.entry(key);
        // A worker mostly takes the same minutes on every machine, and exact decimals are slow.
        let mut known: FxHashMap<(bool, [u8; 16], Option<u16>), Seconds> = FxHashMap::default();
        let mut work = |pairing: Pairing| {
            let (Skill::Minutes(figure) | Skill::Pace(figure)) = pairing.skill;
            let machine = pairing.machine.filter(|_| shop.has_times_by_machine());
            *known
                .entry((matches!(pairing.skill, Skill::Pace(_)), figure.serialize(), machine))
                .or_insert_with(|| shop.left_to_plan(key, Some(pairing), entry).attended)
        };
        let modes = shop.pairings(step).iter().map(|pairing| Mode {
            pair: Pair { machine: id(pairing.machine), worker: id(pairing.worker) },
            calendar: CalendarId::ALWAYS,
            work: work(*pairing),
        });
        let op = &mut problem.ops[op];
        op.modes = modes.collect();
        op.modes.sort_by_key(|mode| mode.work);
        // A reported time can leave a quick worker less than the setup.
        op.needs.setup = op.needs.setup.min(op.modes.first().map_or(Seconds::MAX, |mode| mode.work));
        for alike in shop.pairings(step).chunk_by(|a, b| a.machine == b.machine).filter(|_| shop.has_times_by_machine())
        {
            let (machine, by) = (id(alike[0].machine), Some(alike[0]));
            let quickest = op.modes.iter().find(|mode| mode.pair.machine == machine).map_or(0, |mode| mode.work);
            let setup = shop.setup_to_plan(key, by, entry).min(quickest);
            op.needs.by_machine.push(MachineTimes {
                machine,
                setup,
                unattended: shop.left_to_plan(key, by, entry).unattended,
            });
        }
        op.take_least_times();
    }
}

/// Gives each resource its hours, and each mode those that all of its resources share.
fn add_calendars(problem: &mut Problem, shop: &Shop, reach: Seconds) -> Calendars {
    let mut calendars = Calendars::new(shop, reach);
    for (resource, &calendar) in problem.resources[1..].iter_mut().zip(&calendars.of_resource) {
        resource.calendar = calendar;
    }
    for mode in problem.ops.iter_mut().flat_map(|op| &mut op.modes) {
        for hold in mode.pair.holds() {
            mode.calendar = calendars.shared(mode.calendar, problem.resources[hold.resource].calendar);
        }
    }
    calendars
}

/// How far weekly shifts are written out: enough to do all the work in turn in the shortest weekly shift.
fn reach(problem: &Problem, shop: &Shop) -> Seconds {
    const WEEK: Seconds = 7 * DAY;
    let weekly = shop.shifts.iter().map(|shift| {
        let length = (shift.to.duration_since(shift.from).as_secs() - 1).rem_euclid(DAY) + 1;
        length * shift.days.iter().filter(|&&worked| worked).count() as Seconds
    });
    let stretch = WEEK / weekly.min().unwrap_or(WEEK) + 1;
    let turn = |op: &Op| {
        let slowest = op.modes.last().map_or(0, |mode| mode.work) + op.unattended;
        slowest.saturating_mul(stretch).min(HORIZON) + op.wait.length() + op.longest_pause.map_or(0, |_| WEEK)
    };
    let dates = problem.ops.iter().map(|op| op.release).chain(shop.pins.iter().filter_map(|pin| pin.start));
    let dates = dates.chain(shop.progress.iter().filter_map(|row| row.entry.end));
    let last_date = dates.chain(shop.absences.iter().map(|absence| absence.to)).max().unwrap_or(0).max(0);
    (last_date + problem.ops.iter().map(turn).sum::<Seconds>() + 400 * DAY).min(HORIZON)
}
