//! Fills in the checklist by following the published schedule up to now.
//!
//! Each step is taken to have started as planned, or as soon after as the rules let it, and people to have passed over a
//! step that they could not start. The rules are the problem's, as for planning.

use rust_decimal::Decimal;
use rustc_hash::{FxHashMap, FxHashSet};

use super::checklist::{Hindrance, Known, Line, STANDS, Standing};
use crate::plant::clock::Seconds;
use crate::plant::jobs::memory::Memory;
use crate::plant::progress::Entry;
use crate::plant::record::{Record, Times};
use crate::plant::shop::{Shop, StepKey};
use crate::problem::agenda::Need;
use crate::problem::begun::{Begun, Going};
use crate::problem::calendar::{HORIZON, Span};
use crate::problem::fit::{Request, Vacancies};
use crate::problem::{Afterwards, Booking, Occupancy, Op, OpId, Problem, ResourceId, Run, Team};

pub(super) struct Replay<'a> {
    shop: &'a Shop,
    /// The published plant's.
    old_shop: &'a Shop,
    problem: &'a Problem,
    known: FxHashMap<StepKey, Known>,
    now: Seconds,
    /// The shop after the steps so far, as the timer keeps it.
    taken: Occupancy,
    times: Vec<Times>,
    runs: Vec<Run>,
    /// The share that is left of each step that ends later than planned.
    late: FxHashMap<StepKey, Decimal>,
    /// Steps that a later one was reported to have followed, so that nothing can have held them up.
    vouched_for: FxHashSet<StepKey>,
    /// The orders that a job list shows on hold. Nothing tells since when, so no work on them is taken for granted.
    stopped: FxHashSet<usize>,
}

/// What is free, for a step whose changeover is the published one.
struct AsPublished<'a> {
    shop: Afterwards<'a>,
    changeover: Seconds,
}

impl Vacancies for AsPublished<'_> {
    fn vacancy(&self, resource: ResourceId, time: Seconds) -> Span {
        self.shop.vacancy(resource, time)
    }

    fn room(&self, person: ResourceId, time: Seconds, need: Need) -> Span {
        self.shop.room(person, time, need)
    }

    fn changeover(&self, _: &Op, _: ResourceId, _: Seconds) -> Option<Seconds> {
        Some(self.changeover)
    }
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

impl<'a> Replay<'a> {
    pub fn new(
        shop: &'a Shop,
        old_shop: &'a Shop,
        problem: &'a Problem,
        known: FxHashMap<StepKey, Known>,
        now: Seconds,
    ) -> Self {
        let memory = std::cell::LazyCell::new(|| Memory::of(&problem.plant));
        let is_stopped = |&order: &usize| shop.orders[order].hold.is_some() && memory.holds(&shop.orders[order].name);
        // The shop knew nothing of a step that the schedule lacks, and did not wait for it.
        let long_ago = Times::instant(-HORIZON);
        Self {
            shop,
            old_shop,
            problem,
            now,
            taken: Occupancy::empty(problem),
            times: vec![long_ago; problem.ops.len()],
            runs: vec![Run { times: long_ago, made_before: 1.0, ..Run::default() }; problem.ops.len()],
            late: FxHashMap::default(),
            vouched_for: vouched_for(shop, &known),
            stopped: (0..shop.orders.len()).filter(is_stopped).collect(),
            known,
        }
    }

    pub fn through(mut self, published: &[Record]) -> Vec<Line> {
        let (mut lines, mut seen) = (Vec::new(), FxHashSet::default());
        for load in published.chunk_by(Record::is_loaded_with) {
            let known = load.iter().filter_map(|record| Some((self.shop.step_of_record(record)?, record)));
            let members: Vec<(StepKey, &Record)> = known.filter(|&(key, _)| seen.insert(key)).collect();
            // None of them is in the way of the others.
            let followed: Vec<_> = members.iter().map(|&(key, record)| self.line(key, Some(record))).collect();
            let mut starts = Vec::new();
            for ((line, going), (_, record)) in followed.into_iter().zip(members) {
                self.pass(&line, record, going, &mut starts);
                lines.push(line);
            }
        }
        for order in 0..self.shop.orders.len() {
            let keys = self.shop.keys_of(order);
            lines.extend(keys.filter(|key| !seen.contains(key)).map(|key| self.line(key, None).0));
        }
        lines
    }

    fn step(&self, key: StepKey) -> Begun<'a> {
        Begun { problem: self.problem, shop: self.shop, key }
    }

    fn afterwards(&self) -> Afterwards<'_> {
        self.taken.afterwards(self.problem)
    }

    /// With its run, if it has had one since its last report.
    fn line(&self, key: StepKey, planned: Option<&Record>) -> (Line, Option<Going>) {
        let untouched = self.shop.untouched(key);
        let unknown = Known { entry: untouched.clone(), as_of: 0, is_news: false, published: None };
        let known = self.known.get(&key).unwrap_or(&unknown);
        let entry = &known.entry;
        let is_answered = known.is_news && entry.reported.is_some() && self.now - known.as_of <= STANDS;
        let mut line = Line {
            key,
            planned: planned.cloned(),
            entry: entry.clone(),
            standing: if is_answered { Standing::Answered } else { Standing::NotDue },
            hindrance: None,
            // An answer has overwritten what was known before it. `Checklist::after` may know better.
            before: if is_answered { known.published.clone().unwrap_or(untouched) } else { entry.clone() },
            run: None,
            ready: 0,
        };
        let Some(op) = self.problem.find_op(&entry.order, entry.lot, entry.step) else { return (line, None) };
        if let Some(planned) =
            planned.filter(|planned| planned.times.start < self.now && !self.vouched_for.contains(&key))
        {
            (line.ready, line.hindrance) = self.ready(op, planned);
        }
        let is_away = self.shop.step(key).outside.is_some() && entry.is_begun();
        let is_held = self.shop.is_held(key) && !is_away;
        let mut going = None;
        if is_held && (planned.is_none() || self.stopped.contains(&key.order)) {
            if !is_answered && planned.is_some_and(|planned| planned.times.start < self.now) {
                (line.standing, line.hindrance) = (Standing::Expected, Some(Hindrance::OnHold));
            }
        } else if is_away
            || (entry.is_under_way() && self.step(key).has_its_pair(entry) && (known.is_news || planned.is_none()))
        {
            going = Some(self.go_on(&mut line, known));
        } else if let Some(planned) = planned.filter(|planned| !is_answered || self.is_setting_up(known, planned)) {
            going = self.follow(&mut line, op, known, planned);
        }
        if let Some(feeder) = self.feeder_outrun_by(&line).filter(|_| line.entry.left < entry.left) {
            (line.entry, line.hindrance, going) = (entry.clone(), Some(Hindrance::WaitsFor(feeder)), None);
        }
        if is_held && line.entry.is_under_way() && self.shop.step(key).outside.is_none() {
            line.entry.put_aside(line.entry.reported.unwrap_or(known.as_of));
            (line.standing, line.hindrance) = (Standing::Expected, Some(Hindrance::OnHold));
        }
        line.run = going.as_ref().map(|going| going.without_its_setup().run.times);
        (line, going)
    }

    /// Whether it has only been taken for granted that a setter was at it, or was done, a while ago.
    fn is_setting_up(&self, Known { entry, as_of, .. }: &Known, planned: &Record) -> bool {
        planned.setup.is_some() && entry.assumed.is_some() && entry.setup_left.is_some() && *as_of < self.now
    }

    /// Itself, and the others in its load that are still to do.
    fn members(&self, op: OpId) -> Vec<OpId> {
        let others = self.shop.load_of(self.problem.labels[op].key).into_iter().flat_map(|load| &load.members);
        let find = |&key: &StepKey| {
            self.problem.find_op(&self.shop.orders[key.order].name, key.lot, self.shop.step(key).number)
        };
        [op].into_iter().chain(others.filter_map(find).filter(|&other| other != op)).collect()
    }

    /// Whether work that ran late has left the people of a published run too little attention for it.
    fn is_crowded_out(&self, op: OpId, Going { pair, run }: &Going) -> bool {
        let (fixed, mut is_crowded) = (run.times.changeover + self.problem.ops[op].setup_on(pair.machine), false);
        run.ask_of_people(*pair, fixed, |Booking { resource, from, until }, need| {
            let (free_from, free_until) = self.afterwards().room(resource, from, need);
            is_crowded |= from < self.now && (free_from > from || free_until < until.min(self.now));
        });
        is_crowded && self.problem.has_minding && !self.late.is_empty()
    }

    /// When the steps before it, its machine and its people let it start, and what it waits for if that is too late.
    fn ready(&self, op: OpId, planned: &Record) -> (Seconds, Option<Hindrance>) {
        let (problem, start) = (self.problem, planned.times.start);
        let members = self.members(op);
        let by_links =
            members.iter().map(|&member| problem.ops[member].ready(&self.times)).fold(0, Seconds::max).min(self.now);
        let links = members.iter().flat_map(|&member| &problem.ops[member].before);
        let link = links.max_by_key(|link| link.allows(&self.times[link.from]));
        let late_step = || self.shop.before(problem.labels[op].key).find(|before| self.late.contains_key(before));
        let awaited = link.map(|link| problem.labels[link.from].key).or_else(late_step);
        let mut latest = (by_links, awaited.map(Hindrance::WaitsFor));
        let units = self.tools_for(&problem.ops[op]);
        let holds = planned.holds().into_iter().filter(|held| held.from == start);
        for resource in holds.filter_map(|held| problem.find_resource(Some(held.name))).chain(units) {
            let attention = self.shop.attention(problem.labels[op].key);
            let (free, _) = match problem.resources[resource].is_worker() {
                true if planned.setup.is_some() => self.afterwards().room(resource, start, Need::setting_up(attention)),
                true => self.afterwards().room(resource, start, Need::minding(attention)),
                false => self.afterwards().vacancy(resource, start),
            };
            if free > latest.0 {
                latest = (free, Some(Hindrance::Busy(problem.resources[resource].name.as_str().into())));
            }
        }
        (latest.0, latest.1.filter(|_| latest.0 > start))
    }

    /// Of each of its tools, the unit that is free soonest.
    fn tools_for(&self, op: &Op) -> impl Iterator<Item = ResourceId> {
        op.needs.tools.iter().filter_map(|tool| tool.unit_ids().min_by_key(|&unit| self.taken.resources[unit].free))
    }

    /// A step that has fallen behind, and that has made fewer pieces than this line has taken from it.
    fn feeder_outrun_by(&self, line: &Line) -> Option<StepKey> {
        let mut feeders = self.shop.before(line.key).filter(|&before| self.shop.transfer_share(before).is_some());
        feeders.find(|before| self.late.get(before).is_some_and(|&left| left > line.entry.left))
    }

    /// A step that was reported under way since publishing goes on from that report.
    fn go_on(&self, line: &mut Line, Known { entry, as_of, .. }: &Known) -> Going {
        let going = self.step(line.key).rest_of(entry, *as_of);
        if *as_of < self.now {
            line.entry = self.after(line.key, entry, entry, &going, entry.end);
        }
        line.hindrance = None;
        // However fresh the answer, it does not say that the step has since been finished.
        if line.standing != Standing::Answered || line.entry.is_finished() {
            line.before = entry.clone();
            line.standing = if going.run.times.start < self.now { Standing::Expected } else { Standing::Unchanged };
        }
        going
    }

    fn follow(&self, line: &mut Line, op: OpId, known: &Known, planned: &Record) -> Option<Going> {
        let (step, times, entry) = (self.step(line.key), planned.times, &known.entry);
        if times.start >= self.now && !entry.is_under_way() {
            return None;
        }
        line.standing = if times.start < self.now { Standing::Expected } else { Standing::Unchanged };
        let crew = Entry { changeover: times.changeover, ..Entry::begun_as(planned) };
        let goes_on = self.is_continued(entry, planned);
        let begun = match goes_on && entry.machine.is_none() && entry.worker.is_none() {
            true => entry.clone().with_crew_of(&crew),
            false if goes_on => entry.clone(),
            false => entry.taken_up_by(&crew),
        };
        let as_published = self.problem.as_recorded(planned);
        let has_its_hours = as_published.run.length() >= times.load;
        if !has_its_hours && !matches!(line.hindrance, Some(Hindrance::WaitsFor(_))) {
            line.hindrance = self.who_was_away(&as_published).map(Hindrance::Away);
        }
        let from = times.start.max(known.as_of).max(if goes_on { 0 } else { line.ready });
        let is_fed = self.shop.before(line.key).all(|before| !self.late.contains_key(&before))
            || self.problem.ops[op].needs.supplies.is_empty();
        let going = if from > times.start || (!goes_on && (!is_fed || self.is_crowded_out(op, &as_published))) {
            self.fitted(op, entry, planned, &as_published, from)
        } else {
            let pairing = self.shop.eligible_pairing(line.key, planned.machine.as_deref(), planned.worker.as_deref());
            let own = if goes_on {
                self.shop.pairing_of(line.key, &begun)
            } else {
                pairing.or(self.shop.pairing_of(line.key, entry))
            };
            let mut left = self.shop.length_left(line.key, own, Some(entry));
            let is_a_relay = !planned.stints.is_empty() || (goes_on && !entry.stints.is_empty());
            left.attended += times.changeover;
            // The tables may have changed since, but what is over took the time that it was given.
            let is_by_the_record = pairing.is_none() || is_a_relay || left.total() == times.load;
            let is_unchanged = is_by_the_record && as_published.run.length() == times.load;
            if !known.is_news && (is_unchanged || (has_its_hours && times.end <= self.now)) {
                Some(as_published)
            } else if self.shop.step(line.key).outside.is_some() || planned.setup.is_some() {
                self.fitted(op, entry, planned, &as_published, from)
            } else {
                let mut going = step.going_on(if goes_on { &begun } else { &crew }, left, from);
                going.run.times.changeover = times.changeover;
                Some(going)
            }
        };
        let going = going.filter(|going| goes_on || going.run.times.start < self.now);
        match &going {
            Some(going) => {
                line.entry = self.after(line.key, entry, &self.with_helpers(begun, going), going, Some(times.end))
            }
            None if entry.is_under_way() => line.entry.put_aside(known.as_of),
            None => {}
        }
        if line.entry.is_finished() && line.entry.end == Some(times.end) {
            self.leave_extra_pieces(line);
        }
        going
    }

    /// Others may have stood in for helpers who could never come.
    fn with_helpers(&self, mut begun: Entry, going: &Going) -> Entry {
        if !begun.runs_alone() {
            begun.helpers =
                going.run.crew.helpers.iter().map(|&id| self.problem.resources[id].name.as_str().into()).collect();
        }
        begun
    }

    /// Whether the record is the rest of work that was under way, with nothing else in between.
    fn is_continued(&self, entry: &Entry, planned: &Record) -> bool {
        let start = planned.times.start;
        let is_taken_over = entry.is_taken_over_at(start);
        let is_nameless = entry.is_running && entry.machine.is_none() && entry.worker.is_none();
        let has_its_pair =
            planned.machine == entry.machine && (planned.worker == entry.worker || is_taken_over || entry.runs_alone());
        // Whoever is only to take it over may well have other work first.
        let own =
            planned.machine.iter().chain(planned.worker.iter().filter(|_| !is_taken_over)).chain(&planned.helpers);
        let mut own = own.filter_map(|name| self.problem.find_resource(Some(name)));
        entry.is_under_way() && (is_nameless || has_its_pair) && own.all(|id| self.taken.resources[id].free <= 0)
    }

    /// The first run that the rules allow from `from` on, by the pair and the team that were published.
    fn fitted(&self, op: OpId, entry: &Entry, planned: &Record, published: &Going, from: Seconds) -> Option<Going> {
        let (problem, pair) = (self.problem, published.pair);
        let members = self.members(op);
        let load = (members.len() > 1).then(|| problem.as_one(&members));
        let op = load.as_ref().filter(|load| load.mode_of(pair).is_some()).unwrap_or(&problem.ops[op]);
        let has_begun = planned.setup.is_some() && entry.start >= Some(planned.times.start);
        // Its worker does not come sooner than planned.
        let from = if has_begun && entry.setup_left == Some(0) { from.max(planned.run_start()) } else { from };
        let mode = &op.modes[op.mode_of(pair).filter(|_| from < self.now)?];
        let lag = planned.setup.as_ref().map_or(0, |setup| setup.run_start - setup.end - (from - planned.times.start));
        let team = Team { is_closed: true, lag: lag.max(0) as i32, ..published.run.team() };
        let request = Request { team, is_firm: true, runs: &self.runs, ..Request::new(op, mode, from) };
        // What its setter has done of the changeover stays done.
        let changeover = match has_begun {
            true if entry.start > Some(planned.times.start) && !entry.earlier.is_empty() => 0,
            true => (planned.times.changeover - entry.changeover).max(0),
            false => planned.times.changeover,
        };
        let (shop, mut run) = (AsPublished { shop: self.afterwards(), changeover }, Run::default());
        problem.fit(&request, &shop, &mut run).then_some(Going { pair, run })
    }

    /// `known` is what was last recorded of the step, and `begun` the same at the beginning of its run.
    fn after(&self, key: StepKey, known: &Entry, begun: &Entry, going: &Going, expected_end: Option<Seconds>) -> Entry {
        let mut entry = self.step(key).after(begun, going, self.now);
        if going.run.times.start < self.now {
            entry.assumed = Some((known.reported_left() - entry.left).max(Decimal::ZERO));
        }
        if self.step(key).is_put_off(&entry, going, self.now, expected_end) {
            entry.put_aside(self.now);
        }
        entry
    }

    /// The machine, or else the person, whose hours hold least of a planned run.
    fn who_was_away(&self, Going { pair, run }: &Going) -> Option<crate::plant::Text> {
        let present =
            |booking: &Booking| self.problem.calendar_of(booking.resource).open_between(booking.from, booking.until);
        let mut bookings = run.crew.bookings(*pair, run.times);
        let away = match bookings.clone().next().filter(|first| first.resource == pair.machine) {
            Some(machine) if present(&machine) < run.times.load => Some(machine),
            Some(_) => {
                bookings.skip(1).min_by_key(|booking| 1_000 * present(booking) / (booking.until - booking.from).max(1))
            }
            None => bookings.by_ref().min_by_key(present),
        };
        away.map(|booking| self.problem.resources[booking.resource].name.as_str().into())
    }

    /// The plan was for the pieces that were on order then.
    fn leave_extra_pieces(&self, line: &mut Line) {
        let Some(old_key) = self.old_shop.step_of_entry(&line.entry) else { return };
        let (was, is) = (self.old_shop.pieces(old_key), self.shop.pieces(line.key));
        if is > was {
            let extra = (Decimal::ONE - was / is).round_dp(8);
            line.entry.left = extra;
            line.entry.setup_left = Some(0);
            line.entry.assumed = line.entry.assumed.map(|assumed| (assumed - extra).max(Decimal::ZERO));
        }
    }

    /// Gives the shop the time that a step has taken of it. `starts` are those of the others in its published load so far.
    fn pass(&mut self, line: &Line, planned: &Record, mut going: Option<Going>, starts: &mut Vec<Seconds>) {
        let (problem, entry) = (self.problem, &line.entry);
        if entry.is_finished() && going.is_none() {
            let end = entry.end.unwrap_or(planned.times.end.min(self.now));
            let times =
                Times { start: entry.start.unwrap_or(end), leaves: entry.leaves.unwrap_or(end), ..Times::instant(end) };
            let record = if entry.start.is_some() { entry.over(times) } else { Entry::begun_as(planned).over(times) };
            let done = problem.as_recorded(&record);
            for booking in
                done.placement().bookings().filter(|_| line.standing == Standing::Answered && starts.is_empty())
            {
                // Whatever held them before this has been put aside for it.
                self.taken.resources[booking.resource].free = 0;
            }
            going = Some(done);
        }
        let not_yet = Run { times: Times::instant(HORIZON), ..Run::default() };
        let Going { pair, mut run } = going.unwrap_or(Going { pair: Default::default(), run: not_yet });
        if run.times.end > planned.times.end && planned.times.start < self.now {
            self.late.insert(line.key, entry.left);
        }
        let id = problem.op_of(planned);
        let finished = Op::default();
        let op = id.map_or(&finished, |id| &problem.ops[id]);
        if run.times.start < HORIZON && !starts.contains(&run.times.start) {
            starts.push(run.times.start);
            run.crew.attention = self.shop.attention(line.key);
            run.crew.tools = self.tools_for(op).collect();
            let since = (!entry.is_taken_over_at(run.times.start)).then_some(run.times.start);
            let setup = if id.is_some() { op.setup_on(pair.machine) } else { 0 };
            self.taken.occupy_since(op, pair, &run, run.times.changeover + setup, since);
        }
        if let Some(id) = id {
            // A step that is on time has passed its pieces on as planned, even if the rest of it begins after a pause.
            let began = entry.start.filter(|_| run.times.end <= planned.times.end).unwrap_or(run.times.start);
            self.times[id] = Times { start: began.min(run.times.start), ..run.times };
            self.runs[id] =
                Run { piece_time: op.piece_time(pair.machine, &run.times), made_before: op.needs.made_before, ..run };
        }
    }
}
