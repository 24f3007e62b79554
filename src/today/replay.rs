//! Fills in the checklist by following the published schedule up to now.
//!
//! Each step is taken to have started as planned, or as soon after as the reports and the absences let it.

use rust_decimal::Decimal;
use rust_decimal::prelude::ToPrimitive;
use rustc_hash::{FxHashMap, FxHashSet};

use super::checklist::{Hindrance, Known, Line, STANDS, Standing};
use crate::plant::clock::Seconds;
use crate::plant::jobs::memory::Memory;
use crate::plant::names::fold;
use crate::plant::progress::Entry;
use crate::plant::record::{Held, Record, Times};
use crate::plant::schema::ResourceKind;
use crate::plant::shop::{Length, Shop, StepKey};
use crate::plant::{Plant, Text};
use crate::problem::under_way::{self, PairHours, Relay, ShopHours};

/// What the shop is taken to have done where it could not follow the schedule.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Assumption {
    /// People pass over a step that they cannot start, and nobody works while away. The planner checks each line.
    SkipsAhead,
    /// Everyone keeps to their list, and what should be finished is, whatever absence has been entered since.
    KeepsToTheList,
}

/// Something that ends later than planned.
#[derive(Clone, Copy)]
struct Delay {
    until: Seconds,
    by: StepKey,
    /// By how much its batches come later than planned, if it is passing them on.
    batches_late_by: Option<Seconds>,
    /// If it has fallen behind or stopped after some batches.
    shortage: Option<Shortage>,
}

/// The next step could begin on the first batches, but cannot get beyond them.
#[derive(Clone, Copy)]
struct Shortage {
    began_late_by: Seconds,
    /// The share of the lot that has been passed on.
    passed_on: Decimal,
}

pub(super) struct Replay<'a> {
    shop: &'a Shop,
    /// The published plant's.
    old_shop: &'a Shop,
    hours: &'a ShopHours,
    known: FxHashMap<StepKey, Known>,
    now: Seconds,
    assumption: Assumption,
    /// When the pieces of a late step are ready, and those of all late steps of an order.
    late_steps: FxHashMap<StepKey, Delay>,
    late_orders: FxHashMap<usize, Delay>,
    /// By folded name, as a machine or worker may be gone.
    busy: FxHashMap<Text, Seconds>,
    /// Steps that a later one was reported to have followed, so that nothing can have held them up.
    vouched_for: FxHashSet<StepKey>,
    /// Those that an earlier step of the schedule has used.
    used: FxHashSet<Text>,
    /// The orders that a job list shows on hold. Nothing tells since when, so no work on them is taken for granted.
    stopped: FxHashSet<usize>,
}

fn vouched_for(shop: &Shop, known: &FxHashMap<StepKey, Known>) -> FxHashSet<StepKey> {
    let mut begun: Vec<StepKey> =
        known.iter().filter(|(_, known)| known.is_news && known.entry.is_begun()).map(|(&key, _)| key).collect();
    let mut earlier = FxHashSet::default();
    while let Some(key) = begun.pop() {
        // A step may well have begun on the first batches of one that was then held up.
        let before = shop.before(key).filter(|&before| shop.transfer_share(before).is_none());
        begun.extend(before.filter(|&before| earlier.insert(before)));
    }
    earlier
}

/// Without those who only take it over later.
fn held_from_the_start(record: &Record) -> impl Iterator<Item = Held<'_>> {
    record.holds().into_iter().filter(|held| held.from == record.times.start)
}

impl<'a> Replay<'a> {
    pub fn new(
        shop: &'a Shop,
        old_shop: &'a Shop,
        hours: &'a ShopHours,
        known: FxHashMap<StepKey, Known>,
        now: Seconds,
        assumption: Assumption,
    ) -> Self {
        Self {
            shop,
            old_shop,
            hours,
            vouched_for: vouched_for(shop, &known),
            known,
            now,
            assumption,
            late_steps: FxHashMap::default(),
            late_orders: FxHashMap::default(),
            busy: FxHashMap::default(),
            used: FxHashSet::default(),
            stopped: FxHashSet::default(),
        }
    }

    pub fn minding_holds_of(mut self, plant: &Plant) -> Self {
        let memory = std::cell::LazyCell::new(|| Memory::of(plant));
        for (index, order) in self.shop.orders.iter().enumerate() {
            if order.hold.is_some() && memory.holds(&order.name) {
                self.stopped.insert(index);
            }
        }
        self
    }

    pub fn through(mut self, published: &[Record]) -> Vec<Line> {
        let mut lines = Vec::new();
        let mut seen = FxHashSet::default();
        for record in published {
            if let Some(key) = self.shop.step_of_record(record).filter(|&key| seen.insert(key)) {
                let line = self.line(key, Some(record));
                self.pass(&line, record);
                lines.push(line);
            }
        }
        for order in 0..self.shop.orders.len() {
            let keys = self.shop.keys_of(order);
            lines.extend(keys.filter(|key| !seen.contains(key)).map(|key| self.line(key, None)));
        }
        lines
    }

    fn line(&self, key: StepKey, planned: Option<&Record>) -> Line {
        let untouched = self.shop.untouched(key);
        let unknown = Known { entry: untouched.clone(), as_of: 0, is_news: false, published: None };
        let known = self.known.get(&key).unwrap_or(&unknown);
        let is_answered = known.is_news && known.entry.reported.is_some() && self.now - known.as_of <= STANDS;
        // An answer has overwritten what was known before it. `Checklist::after` may know better.
        let before = if is_answered { known.published.clone().unwrap_or(untouched) } else { known.entry.clone() };
        let is_vouched_for = self.assumption == Assumption::SkipsAhead && self.vouched_for.contains(&key);
        let (ready, hindrance) = if is_vouched_for { (0, None) } else { self.ready(key, planned) };
        let mut line = Line {
            key,
            planned: planned.cloned(),
            entry: known.entry.clone(),
            standing: if is_answered { Standing::Answered } else { Standing::NotDue },
            hindrance: None,
            before,
            run: None,
            ready,
        };
        if known.entry.is_finished() {
            return line;
        }
        let is_held = self.shop.is_held(key);
        if is_held && (planned.is_none() || self.stopped.contains(&key.order)) {
            if !is_answered && planned.is_some_and(|planned| planned.times.start < self.now) {
                line.standing = Standing::Expected;
                line.hindrance = Some(Hindrance::OnHold);
            }
        } else if known.entry.is_under_way()
            && under_way::has_its_pair(self.shop, key, &known.entry)
            && (known.is_news || planned.is_none())
        {
            self.go_on(&mut line, known);
        } else if let Some(planned) = planned.filter(|_| !is_answered) {
            self.follow(&mut line, known, planned, hindrance);
        }
        if is_held && line.entry.is_under_way() {
            line.entry.put_aside(line.entry.reported.unwrap_or(known.as_of));
            line.standing = Standing::Expected;
            line.hindrance = Some(Hindrance::OnHold);
        }
        line
    }

    /// When the steps that ran late let it start, and what it waits for last.
    fn ready(&self, key: StepKey, planned: Option<&Record>) -> (Seconds, Option<Hindrance>) {
        let mut waits = Vec::new();
        for delay in self.shop.before(key).filter_map(|before| self.late_steps.get(&before)) {
            let late_by = delay.shortage.map(|shortage| shortage.began_late_by).or(delay.batches_late_by);
            let overlapping = late_by.zip(planned).map(|(late_by, planned)| planned.times.start + late_by);
            waits.push((overlapping.map_or(delay.until, |start| start.min(delay.until)), delay.by));
        }
        if self.shop.step(key).after.is_empty() {
            let parts = self.shop.orders[key.order].after.iter().filter_map(|part| self.late_orders.get(part));
            waits.extend(parts.map(|delay| (delay.until, delay.by)));
        }
        let mut latest = (0, None);
        for (until, by) in waits {
            if until > latest.0 {
                latest = (until, Some(Hindrance::WaitsFor(by)));
            }
        }
        for Held { name, .. } in planned.into_iter().flat_map(held_from_the_start) {
            if let Some(&until) = self.busy.get(&fold(name)).filter(|&&until| until > latest.0) {
                latest = (until, Some(Hindrance::Busy(name.clone())));
            }
        }
        latest
    }

    /// A step that was reported under way since publishing goes on from that report.
    fn go_on(&self, line: &mut Line, Known { entry, as_of, .. }: &Known) {
        let run = under_way::rest_from(self.shop, &self.hours.of_entry(self.shop, entry), line.key, entry, *as_of);
        if *as_of < self.now {
            line.entry = self.after(line.key, entry.clone(), &run, entry.end);
        }
        line.run = Some(run);
        // However fresh the answer, it does not say that the step has since been finished.
        if line.standing != Standing::Answered || line.entry.is_finished() {
            line.before = entry.clone();
            line.standing = if run.start < self.now { Standing::Expected } else { Standing::Unchanged };
        }
    }

    fn follow(&self, line: &mut Line, known: &Known, planned: &Record, hindrance: Option<Hindrance>) {
        let (now, times, entry) = (self.now, planned.times, &known.entry);
        let from = times.start.max(line.ready).max(known.as_of);
        let is_taken_over = entry
            .stints
            .iter()
            .any(|stint| Some(&stint.worker) == planned.worker.as_ref() && stint.start == times.start);
        // Whoever is only to take it over may well have other work first.
        let was_passed_over = |held: Held| {
            let comes_later = held.kind == ResourceKind::Worker && entry.is_taken_over_at(times.start);
            !comes_later && self.used.contains(&fold(held.name))
        };
        let is_continued = entry.is_under_way()
            && planned.machine == entry.machine
            && (planned.worker == entry.worker || is_taken_over || entry.runs_alone())
            && !held_from_the_start(planned).any(was_passed_over);
        if times.start >= now && !entry.is_under_way() {
            return;
        }
        let hours = self.hours.of_record(self.shop, planned);
        let length = self.length(line.key, known, planned);
        let working_time = hours.between(&times, times.start, times.end).total();
        let has_its_hours = working_time >= times.load;
        let is_on_time = from == times.start && !known.is_news;
        let is_over = times.end <= now && (has_its_hours || self.assumption == Assumption::KeepsToTheList);
        let run = if is_on_time && (is_over || (working_time == times.load && length.total() == times.load)) {
            times
        } else if planned.stints.is_empty() {
            Times { changeover: times.changeover.min(length.attended), ..hours.run(from, length) }
        } else {
            let length = self.length_along_the_stints(line.key, known, planned, &hours, from);
            Times { changeover: times.changeover, ..hours.run(from, length) }
        };
        line.run = Some(run);
        line.standing = if times.start < now { Standing::Expected } else { Standing::Unchanged };
        line.hindrance = match hindrance {
            Some(hindrance) if line.ready > times.start => Some(hindrance),
            _ if has_its_hours => None,
            _ => Some(Hindrance::Away(self.who_was_away(planned))),
        };

        if is_continued || run.start < now {
            let begun_anew = Entry { order: entry.order.clone(), ..Entry::begun_as(planned) };
            let begun = if is_continued { entry.clone() } else { begun_anew };
            line.entry = self.after(line.key, begun.clone(), &run, Some(times.end));
            self.stop_for_want_of_pieces(line, entry, begun, &hours, &run);
        } else if entry.is_under_way() {
            line.entry.put_aside(known.as_of);
        }
        if line.entry.is_finished() && run == times && self.assumption == Assumption::SkipsAhead {
            self.leave_extra_pieces(line);
        }
    }

    /// Ends a `run` where it has used up the batches that it was given. `known` is how far it was before the run.
    fn stop_for_want_of_pieces(&self, line: &mut Line, known: &Entry, begun: Entry, hours: &PairHours, run: &Times) {
        let delays = self.shop.before(line.key).filter_map(|before| self.late_steps.get(&before));
        let shortages = delays.filter_map(|delay| Some((delay.shortage?.passed_on, delay.by)));
        let Some((passed_on, feeder)) = shortages.min_by_key(|&(passed_on, _)| passed_on) else { return };
        let least_left = Decimal::ONE - passed_on;
        if line.entry.left >= least_left {
            return;
        }
        line.hindrance = Some(Hindrance::WaitsFor(feeder));
        line.entry = known.clone();
        let mut stop = run.start.min(self.now);
        if known.left > least_left {
            let whole = hours.between(run, run.start, run.end);
            let worked = (Decimal::from(whole.total()) * (known.left - least_left) / known.left).to_i64().unwrap_or(0);
            let attended = worked.min(whole.attended);
            stop = hours.run(run.start, Length { attended, unattended: worked - attended }).end.min(self.now);
            let stopped = under_way::after_run(self.shop, self.hours, line.key, begun, run, stop);
            line.entry = Entry { left: least_left.round_dp(8), attended_left: None, unattended_left: None, ..stopped };
        }
        if line.entry.is_under_way() {
            line.entry.put_aside(stop);
        }
    }

    /// `is_behind` says that it will end later than planned.
    fn shortage(&self, line: &Line, planned: &Record, is_behind: bool) -> Option<Shortage> {
        let (entry, batch) = (&line.entry, self.shop.transfer_share(line.key)?);
        if self.assumption == Assumption::KeepsToTheList || entry.is_finished() || (entry.is_under_way() && !is_behind)
        {
            return None;
        }
        // Rounding must not lose a batch that has just been made.
        let passed_on = ((Decimal::ONE - entry.left) / batch).round_dp(3).floor() * batch;
        let began_late_by = entry.start.map_or(0, |start| (start - planned.times.start).max(0));
        (passed_on > Decimal::ZERO).then_some(Shortage { began_late_by, passed_on })
    }

    /// The machine, or else the person, whose hours no longer hold a planned run.
    fn who_was_away(&self, planned: &Record) -> Text {
        let (times, machine) = (planned.times, planned.machine.as_deref());
        if self.hours.of(self.shop, machine, None).between(&times, times.start, times.end).total() < times.load {
            return planned.machine.clone().unwrap_or_default();
        }
        let people = planned.holds().into_iter().filter(|held| Some(held.name.as_str()) != machine);
        let share_present = |held: &Held| {
            let present = self.hours.of(self.shop, None, Some(held.name)).attended_between(held.from, held.until);
            1_000 * present / (held.until - held.from).max(1)
        };
        people.min_by_key(share_present).map(|held| held.name.clone()).unwrap_or_default()
    }

    /// The plan was for the pieces that were on order then.
    fn leave_extra_pieces(&self, line: &mut Line) {
        let Some(old_key) = self.old_shop.step_of_entry(&line.entry) else { return };
        let (was, is) = (self.old_shop.pieces(old_key), self.shop.pieces(line.key));
        if is > was {
            line.entry.left = (Decimal::ONE - was / is).round_dp(8);
        }
    }

    /// As published, and as much more or less as the tables have made of it since.
    fn length(&self, key: StepKey, known: &Known, planned: &Record) -> Length {
        let (machine, worker) = (planned.machine.as_deref(), planned.worker.as_deref());
        let old_key = self.old_shop.step_of_record(planned);
        let old_skill = old_key.and_then(|key| self.old_shop.skill_on(key, machine, worker));
        // Someone who has since left the tables worked at the pace that they had.
        let skill = self.shop.eligible_skill(key, machine, worker).or(old_skill);
        let is = self.shop.length_left(key, skill, Some(&known.entry));
        let was = old_key.map_or(is, |key| self.old_shop.length_left(key, old_skill, known.published.as_ref()));
        Length { attended: (is.attended + planned.times.load - was.total()).max(0), ..is }
    }

    /// A delay moves work from one stint to a later one, whose worker has another pace.
    fn length_along_the_stints(
        &self,
        key: StepKey,
        known: &Known,
        planned: &Record,
        hours: &PairHours,
        from: Seconds,
    ) -> Length {
        let skill = self.shop.skill_on(key, planned.machine.as_deref(), planned.worker.as_deref());
        let own = self.shop.length_left(key, skill, Some(&known.entry));
        let relay = Relay::new(self.shop, hours, key, &Entry::begun_as(planned), from);
        Length { attended: relay.along_the_stints(own.attended + planned.times.changeover), ..own }
    }

    fn after(&self, key: StepKey, begun: Entry, run: &Times, expected_end: Option<Seconds>) -> Entry {
        let mut entry = under_way::after_run(self.shop, self.hours, key, begun, run, self.now);
        under_way::put_aside_if_put_off(self.shop, self.hours, key, &mut entry, run, expected_end);
        if !entry.is_finished()
            && !under_way::has_its_pair(self.shop, key, &entry)
            && let Some(old_key) = self.old_shop.step_of_entry(&entry)
        {
            // Another will do the rest, so it must be known as a share of the time that this pair took.
            let skill = self.shop.skill_on(key, entry.machine.as_deref(), entry.worker.as_deref());
            let left = self.shop.length_left(key, skill, Some(&entry));
            self.old_shop.state_time_left(old_key, &mut entry, left);
        }
        entry
    }

    /// Notes what a step holds up by ending later than planned.
    fn pass(&mut self, line: &Line, planned: &Record) {
        self.used.extend(held_from_the_start(planned).map(|held| fold(held.name)));
        let entry = &line.entry;
        let not_yet = Times::instant(self.now);
        let (run, holds_its_pair) = match line.run {
            _ if entry.is_finished() => {
                let end = entry.end.unwrap_or(planned.times.end.min(self.now));
                (Times { leaves: entry.leaves.unwrap_or(end), ..Times::instant(end) }, true)
            }
            Some(run) if entry.is_under_way() => {
                (Times { leaves: entry.leaves.unwrap_or(run.leaves), end: entry.end.unwrap_or(run.end), ..run }, true)
            }
            _ => (
                not_yet,
                self.assumption == Assumption::KeepsToTheList && !matches!(line.hindrance, Some(Hindrance::Away(_))),
            ),
        };
        if run.end > planned.times.end || (!entry.is_finished() && planned.times.start < self.now) {
            let is_passing_on =
                self.shop.transfer_share(line.key).is_some() && (entry.is_finished() || entry.is_under_way());
            let delay = Delay {
                until: run.end + self.shop.step(line.key).wait,
                by: line.key,
                batches_late_by: is_passing_on.then(|| (run.end - planned.times.end).max(0)),
                shortage: self.shortage(line, planned, run.end > planned.times.end),
            };
            self.late_steps.insert(line.key, delay);
            let of_order = self.late_orders.entry(line.key.order).or_insert(delay);
            if delay.until > of_order.until {
                *of_order = delay;
            }
        }
        // Whoever has handed it over left on time.
        let last_worker = planned.stints.last().map(|last| &last.worker).or(planned.worker.as_ref());
        let mut holders = (planned.machine.as_ref(), last_worker, &planned.helpers);
        if entry.start.is_some() {
            let last_worker = entry.stints.last().map(|last| &last.worker).or(entry.worker.as_ref());
            holders = (entry.machine.as_ref(), last_worker, &entry.helpers);
        }
        let (machine, worker, helpers) = holders;
        let people = worker.into_iter().chain(helpers).map(|name| (name, ResourceKind::Worker));
        for (name, kind) in
            machine.map(|name| (name, ResourceKind::Machine)).into_iter().chain(people).filter(|_| holds_its_pair)
        {
            if entry.is_finished() && line.standing == Standing::Answered {
                // Whatever held them before this has been put aside for it.
                self.busy.remove(&fold(name));
            }
            if kind.held_until(&run) > kind.held_until(&planned.times) {
                let until = self.busy.entry(fold(name)).or_default();
                *until = kind.held_until(&run).max(*until);
            }
        }
    }
}
