//! Which of the steps that are under way go on from Now, ahead of all else on their machines and workers.
//!
//! One does not if its machine or worker has dropped out or has begun another step since, or if it would run out of
//! pieces. What is left of it is then planned like any other work.

use rustc_hash::FxHashMap;

use super::Steps;
use crate::plant::clock::Seconds;
use crate::plant::finding::{Findings, Place};
use crate::plant::progress::{Entry, Stretch};
use crate::plant::record::{Record, Setup, Times};
use crate::plant::schema::{TableId, col};
use crate::plant::shop::{Progress, Shop, StepKey};
use crate::problem::agenda::{Agenda, Need};
use crate::problem::begun::{Begun, Going};
use crate::problem::calendar::HORIZON;
use crate::problem::{Booking, Op, OpId, Pair, Problem, ResourceId, Run, Wait};

/// A step that goes on.
pub(super) struct Rest<'a> {
    pub op: OpId,
    row: &'a Progress,
    pub going: Going,
}

/// What the steps that go on hold, by resource.
#[derive(Default)]
struct Taken<'a> {
    agendas: FxHashMap<ResourceId, Agenda>,
    /// The last to have taken each.
    holders: FxHashMap<ResourceId, &'a Progress>,
}

impl<'a> Taken<'a> {
    fn add(&mut self, holds: Vec<(Booking, Need)>, row: &'a Progress) {
        for (Booking { resource, from, until }, need) in holds {
            self.agendas.entry(resource).or_default().book(from, until, need);
            self.holders.insert(resource, row);
        }
    }

    /// A resource that has no room for one of the `holds`.
    fn clash(&self, holds: &[(Booking, Need)]) -> Option<ResourceId> {
        let has_no_room = |&&(Booking { resource, from, until }, need): &&(Booking, Need)| {
            let room = self.agendas.get(&resource).map(|agenda| agenda.room(from, need));
            from < until && room.is_some_and(|(free_from, free_until)| free_from > from || free_until < until)
        };
        holds.iter().find(has_no_room).map(|(booking, _)| booking.resource)
    }

    /// From when on a worker has room for good.
    fn free_from(&self, worker: ResourceId, need: Need) -> Seconds {
        self.agendas.get(&worker).and_then(|agenda| agenda.freed_at(HORIZON, need)).unwrap_or(0).max(0)
    }
}

/// In the order of their starts. The operations must have their modes and calendars.
pub(super) fn going_on<'a>(problem: &Problem, steps: &Steps<'a>, findings: &mut Findings) -> Vec<Rest<'a>> {
    let shop = steps.shop;
    let mut rows: Vec<&Progress> = shop.progress.iter().filter(|row| shop.is_under_way(row.key, &row.entry)).collect();
    // What was reported beats what was assumed, and a later start an earlier one.
    rows.sort_by_key(|row| (row.entry.assumed.is_none(), row.entry.start));
    rows.retain(|row| {
        !shop.awaits_its_setter(row.key, &row.entry)
            && problem.find_op(&row.entry.order, row.entry.lot, row.entry.step).is_some()
    });
    let followers = take_out_followers(shop, &mut rows);
    let (mut rests, mut taken, mut unplaced) = (Vec::new(), Taken::default(), Vec::new());
    for &row in rows.iter().rev() {
        let Progress { key, entry, .. } = row;
        let Some(op) = problem.find_op(&entry.order, entry.lot, entry.step) else { continue };
        let Some(going) = on_its_own_pair(Begun { problem, shop, key: *key }, entry) else {
            unplaced.push((op, row));
            continue;
        };
        let holds = holds(problem, entry, &going);
        if let Some(resource) = taken.clash(&holds) {
            warn_of_clash(&problem.resources[resource].name, row, taken.holders[&resource], findings);
            unplaced.push((op, row));
        } else {
            taken.add(holds, row);
            rests.push(Rest { op, row, going });
        }
    }
    for (op, row) in unplaced.into_iter().rev().filter(|(_, row)| row.entry.is_running) {
        if let Some(going) = on_a_free_machine(Begun { problem, shop, key: row.key }, &row.entry, &taken) {
            taken.add(holds(problem, &row.entry, &going), row);
            rests.push(Rest { op, row, going });
        }
    }
    for (row, leader) in followers {
        let going = rests.iter().find(|rest| rest.row.key == leader).map(|rest| rest.going.clone());
        let op = problem.find_op(&row.entry.order, row.entry.lot, row.entry.step);
        rests.extend(op.zip(going).map(|(op, going)| Rest { op, row, going }));
    }
    rests.sort_by_key(|rest| (rest.row.entry.start, rest.row.row));
    leave_out_the_starved(steps, &mut rests);
    rests
}

/// A load goes on as its member that has most left does. Returns the others, each with that one.
fn take_out_followers<'a>(shop: &Shop, rows: &mut Vec<&'a Progress>) -> Vec<(&'a Progress, StepKey)> {
    let load_of = |row: &Progress| shop.load_of(row.key).map(|load| load.members[0]);
    let mut leaders = FxHashMap::<StepKey, &Progress>::default();
    for &row in rows.iter() {
        if let Some(leader) = load_of(row).map(|load| leaders.entry(load).or_insert(row))
            && row.entry.left > leader.entry.left
        {
            *leader = row;
        }
    }
    let leader_of = |row: &Progress| load_of(row).map_or(row.key, |load| leaders[&load].key);
    rows.extract_if(.., |row| leader_of(row) != row.key).map(|row| (row, leader_of(row))).collect()
}

fn on_its_own_pair(step: Begun, entry: &Entry) -> Option<Going> {
    let going = step.rest_of(entry, entry.start.unwrap_or(0).max(0));
    (step.has_its_pair(entry) && !step.is_put_off(entry, &going, 0, entry.end)).then_some(going)
}

/// A step that is known to be running has a machine to itself, even if nobody has said which. Where workers are too
/// few, it waits for one there.
fn on_a_free_machine(step: Begun, entry: &Entry, taken: &Taken) -> Option<Going> {
    let Begun { problem, shop, key } = step;
    let own =
        problem.find_resource(entry.machine.as_deref()).filter(|own| own.is_some() && !taken.holders.contains_key(own));
    let pin = shop.pins.iter().find(|pin| pin.key == key);
    let is_allowed = |pair: Pair| {
        let fits = |pinned: Option<usize>, id: ResourceId| pinned.is_none_or(|index| index + 1 == id.index());
        let keeps_its_pin = pin.is_none_or(|pin| fits(pin.machine, pair.machine) && fits(pin.worker, pair.worker));
        keeps_its_pin && !taken.holders.contains_key(&pair.machine) && own.is_none_or(|own| own == pair.machine)
    };
    let mut candidates = Vec::new();
    for mode in step.modes().iter().filter(|mode| is_allowed(mode.pair) && shop.step(key).rules.helpers == 0) {
        let [machine, worker] = [mode.pair.machine, mode.pair.worker].map(|id| problem.name_of(id));
        let left = shop.length_left(key, shop.pairing_on(key, machine, worker), Some(entry));
        let crew = Entry { machine: machine.map(Into::into), worker: worker.map(Into::into), ..Entry::default() };
        candidates.push(step.going_on(
            &crew,
            left,
            taken.free_from(mode.pair.worker, Need::minding(shop.attention(key))),
        ));
    }
    candidates.retain(|going| going.run.times.end <= HORIZON && !step.meets_an_absence(going, 0));
    candidates.into_iter().min_by_key(|going| (going.run.times.start, going.run.times.end))
}

/// What it has at its start, it has had all along, but for a worker who only takes over then.
fn holds(problem: &Problem, entry: &Entry, Going { pair, run }: &Going) -> Vec<(Booking, Need)> {
    let machine = Booking { resource: pair.machine, from: run.times.start, until: run.times.end };
    let mut holds = Vec::from_iter(pair.machine.is_some().then_some((machine, Need::WHOLE)));
    // Two setups that are both reported under way are taken as they are.
    run.ask_of_people(*pair, 0, |booking, need| holds.push((booking, need)));
    for (booking, _) in holds.iter_mut().filter(|(booking, _)| booking.from == run.times.start) {
        if !(problem.resources[booking.resource].is_worker() && entry.is_taken_over_at(booking.from)) {
            booking.from = -HORIZON;
        }
    }
    holds
}

fn warn_of_clash(name: &str, row: &Progress, other: &Progress, findings: &mut Findings) {
    if [row, other].iter().all(|row| row.entry.assumed.is_none() && !row.entry.is_from_list) {
        let (own, other) = (row.entry.title(), other.entry.title());
        let message = format!("{name} is recorded on both {other} and {own}, so the rest of {own} is planned afresh");
        let place = Place::cell(TableId::Progress, row.row, col::progress::START);
        findings.warn(place, message, "Correct one of the two, or record it as put aside");
    }
}

/// Those that would end before the last batch of the step that feeds them is ready.
fn leave_out_the_starved(steps: &Steps, rests: &mut Vec<Rest>) {
    let shop = steps.shop;
    let mut ends = FxHashMap::default();
    for row in shop.progress.iter().filter(|row| row.entry.is_begun() && !row.entry.is_finished()) {
        if shop.transfer_share(row.key).is_some() {
            ends.insert(row.key, HORIZON);
        }
    }
    for Rest { row, going, .. } in rests.iter() {
        ends.entry(row.key).and_modify(|end| *end = going.run.times.end);
    }
    rests.retain(|Rest { row, going, .. }| {
        let last_batch = |before| Some(Wait::new(shop.step(before).wait).over_at(*ends.get(&before)?));
        let is_fed = shop.step(row.key).outside.is_some()
            || shop.before(row.key).filter_map(last_batch).all(|ready| ready <= going.run.times.end);
        if !is_fed {
            ends.entry(row.key).and_modify(|end| *end = HORIZON);
        }
        is_fed
    });
}

impl Rest<'_> {
    pub fn record(&self, problem: &Problem) -> Record {
        problem.record(self.op, &self.going.placement())
    }

    /// Gives its operation the times that it has on its own machine, and no other.
    pub fn leave_no_choice(&self, op: &mut Op, shop: &Shop) {
        let Run { times, .. } = self.going.run;
        op.modes = Vec::new();
        if shop.has_times_by_machine() && op.needs.trip.is_none() {
            op.needs.by_machine.clear();
            op.needs.setup = shop.setup_left(self.row.key, &self.row.entry);
            op.unattended = self.going.run.between(times.start, times.end).unattended;
        }
    }

    /// From its real start.
    pub fn with_its_past(&self, problem: &Problem, shop: &Shop) -> Record {
        let (mut entry, rest) = (self.row.entry.clone(), self.going.run.times);
        if entry.machine.as_deref() != problem.name_of(self.going.pair.machine) || entry.stints.is_empty() {
            entry.machine = problem.name_of(self.going.pair.machine).map(Into::into);
            entry.worker = problem.name_of(self.going.pair.worker).map(Into::into).or(entry.worker);
        }
        let start = entry.start.unwrap_or(rest.start).min(rest.start);
        whole(shop, self.row.key, &entry, Times { start, load: entry.worked.unwrap_or(0) + rest.load, ..rest })
    }
}

/// The finished steps whose times are known.
pub(super) fn finished(steps: &Steps) -> Vec<Record> {
    let mut records = Vec::new();
    for Progress { key, entry, .. } in steps.shop.progress.iter().filter(|row| row.entry.is_finished()) {
        let Some((start, end)) = entry.start.zip(entry.end) else { continue };
        let load = entry.worked.unwrap_or(end - start);
        records.push(whole(steps.shop, *key, entry, Times { start, leaves: end, end, changeover: 0, load }));
    }
    records
}

fn whole(shop: &Shop, key: StepKey, entry: &Entry, times: Times) -> Record {
    let leaves = entry.leaves.unwrap_or(times.leaves).clamp(times.start, times.end);
    let mut record = entry.over(Times { leaves, changeover: entry.changeover.min(times.load), ..times });
    if let Some(Stretch { worker: Some(setter), start, end, worked, .. }) =
        shop.setup_before(key, entry).filter(|setup| setup.end <= times.start)
    {
        let changeover = (worked - shop.setup(key, shop.pairing_of(key, entry))).max(0);
        record.setup = Some(Setup { setter, end, run_start: times.start });
        record.times = Times { start, changeover, load: times.load + worked, ..record.times };
    }
    record
}
