//! What should have happened since the last update, step by step, and what is recorded of it.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::replay::Replay;
use crate::files::saved::Published;
use crate::plant::attention::Attention;
use crate::plant::clock::{Clock, HOUR, MINUTE, Seconds};
use crate::plant::finding::Findings;
use crate::plant::lots::Lot;
use crate::plant::progress::{Entry, Subject};
use crate::plant::record::{Record, Times};
use crate::plant::schema::{Setting, TableId, col};
use crate::plant::shop::{Shop, StepKey};
use crate::plant::{Plant, Text, history};
use crate::problem::begun::Begun;
use crate::problem::{Problem, compile_past};

/// An answer stands for this long, so that the clock may run on while the list is gone through.
pub(crate) const STANDS: Seconds = 30 * MINUTE;

pub(crate) struct Checklist {
    pub plant: Plant,
    /// Its time 0 is the published schedule's, and all times here are on it.
    pub shop: Shop,
    /// The published plant's.
    old_shop: Arc<Shop>,
    /// The shop with all of its unfinished steps open.
    pub problem: Problem,
    pub now: Seconds,
    /// One for each step of each order: those of the published schedule in its order, then the others.
    pub lines: Vec<Line>,
}

#[derive(Clone, Debug)]
pub(crate) struct Line {
    pub key: StepKey,
    pub planned: Option<Record>,
    /// How far the step is by now: as answered, or else as expected.
    pub entry: Entry,
    pub standing: Standing,
    /// Why it is not filled in as planned.
    pub hindrance: Option<Hindrance>,
    /// What was known of it before, for when nothing more has been done.
    pub(super) before: Entry,
    /// How it runs if all goes as expected.
    pub(super) run: Option<Times>,
    /// The soonest that work which ran late let it start.
    pub(super) ready: Seconds,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Standing {
    /// Nothing should have happened to it, and it is not on the list.
    NotDue,
    /// Under way, with no working time since it was last reported.
    Unchanged,
    /// Filled in, and not yet recorded.
    Expected,
    Answered,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Hindrance {
    /// An earlier step of the order, or of a part, is not finished.
    WaitsFor(StepKey),
    /// The machine or the worker was busy with other work for longer than planned.
    Busy(Text),
    /// The machine or the worker was not there for all of it.
    Away(Text),
    OnHold,
}

/// What the progress table says of one step.
#[derive(Clone)]
pub(super) struct Known {
    pub entry: Entry,
    /// When that was true.
    pub as_of: Seconds,
    /// It has been reported since the schedule was published.
    pub is_news: bool,
    /// As it stood when the schedule was published.
    pub published: Option<Entry>,
}

impl Checklist {
    /// `now` is on the plant's clock, and not before its Now.
    pub fn new(plant: &Plant, published: &Published, now: Seconds) -> Result<Self, Findings> {
        Self::replay(plant, published, Arc::new(Shop::read(&published.plant).0), now)
    }

    /// The same, after an `earlier` checklist of the same schedule. That knows what the steps were before they were
    /// answered, so that an answer can be taken back without losing the days before it.
    pub fn after(earlier: &Self, plant: &Plant, published: &Published, now: Seconds) -> Result<Self, Findings> {
        let mut list = Self::replay(plant, published, earlier.old_shop.clone(), now)?;
        let shift = list.clock().shift_from(earlier.clock());
        let known: FxHashMap<_, _> = earlier
            .lines
            .iter()
            .map(|line| ((&line.entry.order, line.entry.lot, line.entry.step), &line.before))
            .collect();
        for line in list.lines.iter_mut().filter(|line| line.standing == Standing::Answered) {
            if let Some(before) = known.get(&(&line.entry.order, line.entry.lot, line.entry.step)) {
                line.before = before.shifted(shift);
            }
        }
        Ok(list)
    }

    fn replay(plant: &Plant, published: &Published, old_shop: Arc<Shop>, now: Seconds) -> Result<Self, Findings> {
        let clock = plant.clock();
        let as_published = turned_back(plant, clock.shift_from(&published.plant.clock()));
        let (mut shop, findings) = Shop::read(&as_published);
        if findings.has_errors() {
            return Err(findings);
        }
        let last_update = shop.clock.shift_from(&clock);
        let (now, records) = (last_update + now.max(0), published.on(&shop.clock));
        know_published_loads(&mut shop, &records);
        let problem = compile_past(&as_published, &shop, &records, now)?;
        let known = what_is_known(plant, &shop, published, &old_shop, last_update);
        let lines = Replay::new(&shop, &old_shop, &problem, known, now).through(&records);
        Ok(Self { plant: plant.clone(), shop, old_shop, problem, now, lines })
    }

    pub(super) fn step(&self, key: StepKey) -> Begun<'_> {
        Begun { problem: &self.problem, shop: &self.shop, key }
    }

    pub fn clock(&self) -> &Clock {
        &self.shop.clock
    }

    pub fn find(&self, order: &str, lot: Lot, step: u32) -> Option<usize> {
        let key = self.shop.find_step(order, lot, step)?;
        self.lines.iter().position(|line| line.key == key)
    }

    /// How many lines are filled in, and not yet recorded.
    pub fn unrecorded(&self) -> usize {
        self.lines.iter().filter(|line| line.standing == Standing::Expected).count()
    }

    /// How many lines that nobody has answered are filled in otherwise than in `earlier`.
    pub fn changed_since(&self, earlier: &Self) -> usize {
        let lines = self.lines.iter().zip(&earlier.lines).filter(|(line, _)| line.standing == Standing::Expected);
        lines.filter(|(line, was)| line.extent() != was.extent()).count()
    }

    /// The plant at this moment, with these entries in its progress table.
    pub fn recording(&self, entries: &[Entry]) -> Plant {
        let mut plant = self.plant.clone();
        plant.move_now(self.now + plant.clock().shift_from(self.clock()));
        plant.record(entries, self.clock());
        plant
    }

    /// The plant with every line recorded as it stands.
    pub fn all_recorded(&self) -> Plant {
        let answered = self.lines.iter().filter(|line| line.standing == Standing::Answered).map(|line| &line.entry);
        let answered: Vec<&Entry> = answered.filter(|entry| entry.start.is_some() && !entry.is_from_list).collect();
        let mut entries = Vec::new();
        for line in self.lines.iter().filter(|line| line.standing != Standing::NotDue) {
            if line.standing != Standing::Answered || !line.entry.is_finished() {
                let mut entry = Entry { reported: Some(self.now), ..line.entry.clone() };
                if entry.is_under_way() && !entry.is_running && self.was_passed_over(&entry, &answered) {
                    entry.put_aside(self.now);
                }
                entries.push(entry);
            }
        }
        let mut plant = self.recording(&entries);
        plant.drop_spent_pins();
        plant
    }

    /// Whether its machine or one of its people has begun another step since they came to it.
    fn was_passed_over(&self, entry: &Entry, answered: &[&Entry]) -> bool {
        let taken_over = entry.stints.iter().map(|stint| stint.start).rfind(|&start| start < self.now);
        // Between two stints, whoever had it last is free for other work.
        let is_between_stints = entry.stints.windows(2).any(|two| two[0].end <= self.now && self.now <= two[1].start);
        answered.iter().filter(|other| other.start > entry.start).any(|other| {
            let begun_by = other.stints.first().map(|first| &first.worker).or(other.worker.as_ref());
            let is_its_own = |name: &Text| entry.worker.as_ref() == Some(name) || entry.helpers.contains(name);
            let has_its_worker = !entry.runs_alone()
                && !is_between_stints
                && other.start > taken_over
                && !self.can_be_minded_together(entry, other)
                && begun_by.into_iter().chain(&other.helpers).any(is_its_own);
            has_its_worker || (entry.machine.is_some() && other.machine == entry.machine)
        })
    }

    /// Whether one person has the attention for both, or gives it to them as one load.
    pub(super) fn can_be_minded_together(&self, one: &Entry, other: &Entry) -> bool {
        let Some((one, other)) = self.shop.step_of_entry(one).zip(self.shop.step_of_entry(other)) else { return false };
        let taken = self.shop.attention(one).parts() + self.shop.attention(other).parts();
        taken <= Attention::FULL.parts() || self.load_of(one).contains(&other)
    }

    /// The steps that are ticked off together with one, itself included. The first stands for them all.
    pub fn load_of(&self, key: StepKey) -> Vec<StepKey> {
        self.shop.load_of(key).map_or_else(|| vec![key], |load| load.members.clone())
    }

    /// When a worker's shift began, if that was so lately that an absence reported now will have begun with it.
    pub fn shift_began(&self, worker: &str) -> Option<Seconds> {
        let lately = self.now - 2 * HOUR;
        let (start, _) = self.problem.calendar_of(self.problem.find_resource(Some(worker))?).resume(lately.max(0));
        (lately < start && start < self.now).then_some(start)
    }

    /// The plant with every line recorded, and the orders that this finishes moved into the history.
    pub fn confirmed(&self) -> Plant {
        let mut plant = self.all_recorded();
        let finished = history::finished_orders(&Shop::read(&plant).0);
        history::take_out(&mut plant, &finished);
        plant
    }
}

impl Line {
    pub fn is_listed(&self) -> bool {
        self.standing != Standing::NotDue
    }
}

/// Steps that were handed out as one load count as one, as far as the reports on them agree.
fn know_published_loads(shop: &mut Shop, published: &[Record]) {
    let loads = || published.chunk_by(Record::is_loaded_with).filter(|load| load.len() > 1);
    if loads().next().is_none() {
        return;
    }
    let entries: FxHashMap<StepKey, &Entry> = shop.progress.iter().map(|row| (row.key, &row.entry)).collect();
    let mut members = Vec::new();
    for record in loads().flatten() {
        let (Some(key), Some(machine)) = (shop.step_of_record(record), &record.machine) else { continue };
        let start = match entries.get(&key).filter(|entry| entry.reported >= Some(record.times.start.max(1))) {
            _ if shop.load_of(key).is_some() => continue,
            Some(entry) if entry.is_begun() => entry.start,
            // Those that were left out are a load of their own.
            Some(_) => Some(Seconds::MIN + record.times.start.max(0)),
            None => Some(record.times.start),
        };
        members.extend(shop.resources.find(machine).map(|machine| (key, machine as u16, start)));
    }
    shop.know_loads(members);
}

/// The plant with its Now at `time`, if that is earlier, so that its calendars reach back that far.
fn turned_back(plant: &Plant, time: Seconds) -> Plant {
    let (clock, mut plant) = (plant.clock(), plant.clone());
    if time < 0 {
        plant.set_setting(Setting::Now, &clock.spell(time.max(clock.plan_start())));
    }
    if time < clock.plan_start() && clock.is_dated() {
        plant.set_setting(Setting::Now, "");
        plant.set_setting(Setting::Start, &clock.spell(time));
    }
    plant
}

fn what_is_known(
    plant: &Plant,
    shop: &Shop,
    published: &Published,
    old_shop: &Shop,
    last_update: Seconds,
) -> FxHashMap<StepKey, Known> {
    let shift = shop.clock.shift_from(&old_shop.clock);
    let old_table = published.plant.table(TableId::Progress);
    let mut old_rows = FxHashMap::default();
    for row in &old_shop.progress {
        old_rows.insert(Subject::new(&row.entry.order, row.entry.lot, row.entry.step), row);
    }
    let mut known = FxHashMap::default();
    for row in &shop.progress {
        let cells = plant.table(TableId::Progress).row(row.row);
        let old = old_rows.get(&Subject::new(&row.entry.order, row.entry.lot, row.entry.step));
        let facts = col::progress::LEFT..col::progress::REPORTED;
        let is_changed = old.is_none_or(|old| old_table.row(old.row)[facts.clone()] != cells[facts]);
        let as_of =
            row.entry.reported.unwrap_or(if is_changed { last_update } else { shift }).clamp(0, last_update.max(0));
        known.insert(
            row.key,
            Known {
                entry: row.entry.clone(),
                as_of,
                is_news: is_changed || as_of > shift.max(0),
                published: old.map(|old| old.entry.shifted(shift)),
            },
        );
    }
    known
}
