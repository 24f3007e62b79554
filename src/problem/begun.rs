//! Between an entry of the progress table and a run: how the rest of begun work runs, and how far a run is at a moment.
//!
//! The timing is [`Problem::walk`]'s. A step may have been done by any pair at all, so nothing here asks who is eligible.

use rust_decimal::Decimal;

use super::calendar::{HORIZON, Span, gaps};
use super::fit::SHORT_BREAK;
use super::{Mode, Op, Pair, Placement, Problem, Run, Team};
use crate::plant::Text;
use crate::plant::clock::{DAY, Seconds};
use crate::plant::progress::Entry;
use crate::plant::record::{Record, Stint, Times};
use crate::plant::shop::{Length, Shop, StepKey};

/// Converting between paces and back can be this far off.
const ROUNDING: Seconds = 5;

/// One step of a shop, with the problem that was compiled from it.
#[derive(Clone, Copy)]
pub(crate) struct Begun<'a> {
    pub problem: &'a Problem,
    pub shop: &'a Shop,
    pub key: StepKey,
}

/// A run, and the pair that it begins with.
#[derive(Clone, Debug)]
pub(crate) struct Going {
    pub pair: Pair,
    pub run: Run,
}

impl Going {
    pub fn placement(&self) -> Placement {
        Placement { pair: self.pair, times: self.run.times, crew: self.run.crew.clone() }
    }

    /// From when its worker begins.
    pub fn without_its_setup(&self) -> Self {
        let mut run = self.run.clone();
        if let Some(setup) = run.crew.setup.take() {
            run.running.retain(|&(from, _)| from >= setup.run_start);
            run.times = Times { start: setup.run_start, changeover: 0, load: run.length(), ..run.times };
        }
        Self { pair: self.pair, run }
    }
}

impl Problem {
    /// A record as it stands, with the stretches that its people's hours give it.
    pub fn as_recorded(&self, record: &Record) -> Going {
        let placed = self.remaining_placement(record);
        let running = self.running(&placed);
        let running = [running.attended, running.unattended].concat();
        Going { pair: placed.pair, run: Run { times: placed.times, crew: placed.crew, running, ..Run::default() } }
    }
}

impl Begun<'_> {
    /// The eligible pairs, as far as the problem has them.
    pub fn modes(&self) -> &[Mode] {
        let (order, step) = (&self.shop.orders[self.key.order].name, self.shop.step(self.key).number);
        self.problem.find_op(order, self.key.lot, step).map_or(&[], |op| &self.problem.ops[op].modes)
    }

    /// Whether the entry names all that the step needs, and the plant still has them.
    pub fn has_its_pair(&self, entry: &Entry) -> bool {
        let (shop, step) = (self.shop, self.shop.step(self.key));
        let is_worker = |name: &Text| shop.resources.find(name).is_some_and(|index| index >= shop.machine_count);
        let has_machine = match &entry.machine {
            Some(name) => shop.resources.find(name).is_some_and(|index| index < shop.machine_count),
            None => shop.pairings(step).iter().any(|pairing| pairing.machine.is_none()),
        };
        let has_worker = match &entry.worker {
            Some(name) => is_worker(name),
            None => shop.pairings(step).iter().any(|pairing| pairing.worker.is_none()),
        };
        let mut others = entry.helpers.iter().chain(entry.stints.last().map(|last| &last.worker));
        let has_people = has_worker && entry.helpers.len() >= step.rules.helpers && others.all(is_worker);
        has_machine && (has_people || entry.runs_alone())
    }

    /// How what an entry has left runs from `from` on. An end that was reported for a time off shift stands.
    pub fn rest_of(&self, entry: &Entry, from: Seconds) -> Going {
        let left = self.shop.length_left(self.key, self.shop.pairing_of(self.key, entry), Some(entry));
        let mut going = self.going_on(entry, left, from);
        let times =
            if left.total() == 0 && going.pair != Pair::default() { Times::instant(from) } else { going.run.times };
        if let Some(end) = entry.end.filter(|&end| end > times.end) {
            let stretched = Times { leaves: if times.leaves == times.end { end } else { times.leaves }, end, ..times };
            if self.problem.as_recorded(&entry.over(stretched)).run.between(times.end, end).total() == 0 {
                going.run.times = stretched;
                if let Some(last) = going.run.crew.stints.last_mut() {
                    last.end = stretched.leaves;
                }
            }
        }
        going
    }

    /// How the entry's machine and people do `left`, which is at its worker's pace. Work that has begun goes on through
    /// any break. It ends past the horizon if their hours do not hold it.
    pub fn going_on(&self, entry: &Entry, left: Length, from: Seconds) -> Going {
        let problem = self.problem;
        if let Some(outside) = &self.shop.step(self.key).outside {
            let end = problem.due_back(outside, entry, from);
            let times = Times { start: from, leaves: from, end, changeover: 0, load: end - from };
            return Going { pair: Pair::default(), run: Run { times, running: vec![(from, end)], ..Run::default() } };
        }
        let mut op = Op { unattended: left.unattended, ..Op::default() };
        op.needs.attention = self.shop.attention(self.key);
        let mut placed = problem.remaining_placement(&entry.over(Times::instant(from)));
        placed.pair.worker = problem.find_resource(entry.worker.as_deref()).unwrap_or_default();
        if left.attended == 0 && left.unattended > 0 {
            placed = Placement { pair: Pair { worker: Default::default(), ..placed.pair }, ..Placement::default() };
        }
        let mut lead = Mode { pair: placed.pair, work: left.attended, calendar: Default::default() };
        let (mut from, mut team) = (from, Team::default());
        if let Some(last) = entry.stints.last().filter(|last| last.start >= from && left.attended > 0) {
            let expected = self.until(entry, from, last.end, left.unattended);
            if (self.at_own_pace(entry, &expected.run, from) - left.attended).abs() <= ROUNDING {
                return expected;
            }
            let to_come: Vec<_> = entry.stints.iter().filter(|stint| stint.end > from || stint == &last).collect();
            let relief = to_come.iter().map(|stint| self.mode_for(entry, &stint.worker, left.attended));
            if let Some(mut relief) = relief.collect::<Option<Vec<Mode>>>() {
                lead = relief[0];
                if entry.is_taken_over_at(to_come[0].start) && to_come[0].start >= from {
                    (from, lead.work) = (to_come[0].start, lead.work + problem.handover_time);
                }
                team = Team { is_closed: true, ..Team::of(relief[1..].iter().map(|mode| mode.pair.worker)) };
                relief.sort_by_key(|mode| mode.work);
                op.needs.relief = relief;
            }
        }
        Going { pair: lead.pair, run: problem.walk(&op, &lead, &placed.crew.helpers, team, from) }
    }

    /// The run in which the entry's people attend to it from `from` until `leaves`.
    fn until(&self, entry: &Entry, from: Seconds, leaves: Seconds, unattended: Seconds) -> Going {
        let machine = self.problem.find_resource(entry.machine.as_deref()).unwrap_or_default();
        let end = self.problem.calendar_of(machine).after_work(leaves, unattended);
        let first = entry.stints.iter().find(|stint| stint.end > from).map_or(from, |stint| stint.start.max(from));
        let over = |start| self.problem.as_recorded(&entry.over(Times { start, leaves, ..Times::instant(end) }));
        let mut going = over(over(first).run.running.first().map_or(first, |&(start, _)| start));
        going.run.times.load = going.run.length();
        going
    }

    /// The pair with which a worker takes over what the entry's own would do in `attended`.
    fn mode_for(&self, entry: &Entry, worker: &str, attended: Seconds) -> Option<Mode> {
        let machine = self.problem.find_resource(entry.machine.as_deref())?;
        let pair = Pair { machine, worker: self.problem.find_resource(Some(worker))? };
        let work = (attended as f64 / self.rate(entry, worker)).round() as Seconds;
        self.modes().iter().find(|mode| mode.pair == pair).map(|mode| Mode { work, ..*mode })
    }

    /// What a second of a worker's does, in seconds of the entry's own.
    fn rate(&self, entry: &Entry, worker: &str) -> f64 {
        let whole = |worker: Option<&str>| {
            let pairing = self.shop.pairing_on(self.key, entry.machine.as_deref(), worker);
            (self.shop.length(self.key, pairing, Decimal::ONE).attended + entry.changeover).max(1) as f64
        };
        whole(entry.worker.as_deref()) / whole(Some(worker))
    }

    /// What the entry's worker would need for the attended work that a run has from `now` on.
    pub fn at_own_pace(&self, entry: &Entry, run: &Run, now: Seconds) -> Seconds {
        let attended = run.between(now, Seconds::MAX).attended;
        if entry.stints.is_empty() || attended == 0 {
            return attended;
        }
        let mut own = 0.0;
        for (index, stint) in entry.stints.iter().enumerate() {
            let briefing = if index > 0 && stint.start >= now { self.problem.handover_time } else { 0 };
            let worked = run.between(stint.start.max(now), stint.end).attended - briefing;
            own += worked.max(0) as f64 * self.rate(entry, &stint.worker);
        }
        (own.round() as Seconds).max(1)
    }

    /// The entry at `now` of a step that was at `before` when its run began, in the same stretch of work.
    pub fn after(&self, before: &Entry, going: &Going, now: Seconds) -> Entry {
        let Some(setup) = going.run.crew.setup else { return self.after_its_run(before, going, now) };
        let (run, setter) = (&going.run, self.problem.name_of(setup.setter));
        let [done, left] =
            [(run.times.start, now.min(setup.end)), (now, setup.end)].map(|(from, to)| run.between(from, to).attended);
        let mut set_up = self.set_up_by(before, setter, (run.times.start, now.min(setup.end)), left, now);
        (set_up.worked, set_up.changeover) = (Some(done), run.times.changeover.min(done));
        if now <= setup.run_start && now < run.times.end {
            return set_up;
        }
        self.after_its_run(&set_up.taken_up_by(before), &going.without_its_setup(), now)
    }

    /// The entry of a step that has been set up in these `hours`, but for what is `left` of that. Its run has not begun.
    pub fn set_up_by(
        &self,
        before: &Entry,
        setter: Option<&str>,
        (start, end): Span,
        left: Seconds,
        now: Seconds,
    ) -> Entry {
        Entry {
            worker: setter.map(Into::into),
            helpers: Vec::new(),
            stints: Vec::new(),
            start: Some(start),
            end: Some(end),
            setup_left: Some(left),
            attended_left: None,
            unattended_left: None,
            is_running: false,
            reported: Some(now),
            ..before.clone()
        }
    }

    fn after_its_run(&self, before: &Entry, going: &Going, now: Seconds) -> Entry {
        let (shop, key, Going { run, .. }) = (self.shop, self.key, going);
        let times = run.times;
        let worked = if times.end <= now { times.load } else { run.between(times.start, now).total() };
        let mut entry = Entry {
            left: Decimal::ZERO,
            attended_left: None,
            unattended_left: None,
            start: before.start.or(Some(times.start)),
            end: Some(times.end).filter(|&end| end <= HORIZON),
            worked: Some(before.worked.unwrap_or(0) + worked),
            changeover: before.changeover.max(times.changeover),
            leaves: before.leaves.or(Some(times.leaves).filter(|&leaves| leaves < times.end && leaves <= now)),
            reported: Some(now),
            ..before.clone()
        };
        if shop.step(key).outside.is_some() {
            let left = if times.end > now { Decimal::ONE } else { Decimal::ZERO };
            return Entry { left, worked: None, leaves: None, ..entry };
        }
        self.take_stints(&mut entry, going, now);
        if times.end <= now {
            return entry;
        }
        let before_pieces = times.changeover + shop.setup_left(key, before);
        let left = Length { attended: self.at_own_pace(&entry, run, now), ..run.between(now, Seconds::MAX) };
        let had = match entry.stints.is_empty() {
            true => times.load,
            false => times.changeover + shop.length_left(key, shop.pairing_of(key, &entry), Some(before)).total(),
        };
        let setup = (before_pieces - worked).clamp(0, left.attended);
        let (pieces_had, pieces_left) = (had - before_pieces, left.total() - setup);
        let share = if pieces_left < pieces_had {
            Decimal::from(pieces_left) / Decimal::from(pieces_had)
        } else {
            Decimal::ONE
        };
        shop.state_left(key, &mut entry, left, setup, before.left * share);
        if !self.has_its_pair(&entry) {
            // Their pace is no longer known, so another could make nothing of their time.
            (entry.attended_left, entry.unattended_left) = (None, None);
        }
        entry
    }

    /// Lets the entry's stints go on as the run's, and makes whoever has it at `now` its worker.
    pub fn take_stints(&self, entry: &mut Entry, Going { pair, run }: &Going, now: Seconds) {
        let Some(lead) = self.problem.name_of(pair.worker) else { return };
        let Times { start, leaves, .. } = run.times;
        let named = |stint: &super::Stint| stint.by(Text::from(&self.problem.resources[stint.worker].name));
        let mut to_come: Vec<Stint<Text>> = run.crew.stints.iter().map(named).collect();
        if to_come.is_empty() {
            to_come.push(Stint { worker: lead.into(), start, end: leaves });
        }
        entry.stints.retain(|stint| stint.start < start);
        match entry.stints.last_mut() {
            Some(last) if last.worker == to_come[0].worker => last.end = to_come.remove(0).end,
            Some(last) => last.end = last.end.min(start),
            None => to_come[0].start = entry.start.unwrap_or(start).min(start),
        }
        entry.stints.append(&mut to_come);
        entry.follow_stints(run.times, now);
    }

    /// Work that ends later than `expected` waits neither for whoever is away nor, if it may be handed over, for its
    /// worker's next shift: anyone may do the rest. Parts at a vendor stay there.
    pub fn is_put_off(&self, entry: &Entry, going: &Going, now: Seconds, expected: Option<Seconds>) -> bool {
        let end = going.run.times.end;
        let is_late = end > now && expected.is_none_or(|expected| end > expected);
        is_late && (end > HORIZON || self.meets_an_absence(going, now) || self.could_be_handed_over(entry, going, now))
    }

    /// Whether an absence of its own machine or people falls into a run.
    pub fn meets_an_absence(&self, Going { pair, run }: &Going, now: Seconds) -> bool {
        run.crew.bookings(*pair, run.times).filter(|booking| booking.until > now).any(|booking| {
            let own = booking.resource.index() - 1;
            self.shop.absences.iter().filter(|absence| absence.who.contains(&own)).any(|absence| {
                // A day off also takes the night shift that begins on it.
                let over = if absence.whole_days { absence.to + DAY / 2 } else { absence.to };
                absence.from < booking.until && over > now
            })
        })
    }

    /// Whether someone else who can do it is at work while a run waits for its own worker's shift.
    fn could_be_handed_over(&self, entry: &Entry, Going { pair, run }: &Going, now: Seconds) -> bool {
        if !self.shop.step(self.key).rules.may_hand_over {
            return false;
        }
        let mut breaks = gaps(run.running.iter().copied(), now, run.times.leaves);
        breaks.retain(|&(from, to)| to - from > SHORT_BREAK && !entry.is_taken_over_at(to));
        let mut others =
            self.modes().iter().filter(|mode| mode.pair.machine == pair.machine && mode.pair.worker.is_some());
        others.any(|mode| {
            let hours = &self.problem.calendars[mode.calendar];
            breaks.iter().any(|&(from, to)| hours.open_between(from, to) > self.problem.handover_time)
        }) && pair.worker.is_some()
    }
}
