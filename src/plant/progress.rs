//! The progress table, which is the only record of what is finished or under way.

use rust_decimal::Decimal;
use rustc_hash::{FxHashMap, FxHashSet};

use super::clock::{Clock, Seconds, minutes};
use super::lots::{self, Lot, step_title};
use super::names::{fold, join};
use super::record::{Record, Stint, Times, shifted_stints};
use super::schema::{Setting, TableId, col};
use super::values::{self, stored};
use super::{Plant, Text, stints};

/// The cells of a pin that say what must hold.
pub(super) const PINNED: std::ops::RangeInclusive<usize> = col::pins::MACHINE..=col::pins::START;

/// One row: how far one step of one order has come. Its times are on the clock that it was read or made with.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Entry {
    pub order: Text,
    pub lot: Lot,
    pub step: u32,
    /// From 0 for finished to 1.
    pub left: Decimal,
    /// The two stand in for `left` where a share cannot tell the time, as after an overrun.
    pub attended_left: Option<Seconds>,
    pub unattended_left: Option<Seconds>,
    pub machine: Option<Text>,
    /// Whoever has it now, or had it last.
    pub worker: Option<Text>,
    pub helpers: Vec<Text>,
    /// Empty unless it is handed over. Those after `reported` are expected.
    pub stints: Vec<Stint<Text>>,
    pub start: Option<Seconds>,
    /// When it was finished or put aside. If it lies after `reported`, when it was then expected to end.
    pub end: Option<Seconds>,
    /// Its running time since `start`, without pauses, and how much of that was for a changeover.
    pub worked: Option<Seconds>,
    pub changeover: Seconds,
    /// When the worker left the machine to run on alone.
    pub leaves: Option<Seconds>,
    /// When all this was true. Without it, at the plant's Now.
    pub reported: Option<Seconds>,
    /// The attended time that is left before the first piece. With it, `left` is the share of the pieces. Without
    /// it, `left` scales the setup too.
    pub setup_left: Option<Seconds>,
    /// It is known to be under way, even if its names and its `start` are not.
    pub is_running: bool,
    pub scrap: Decimal,
    /// The time worked on all of it, by a job list.
    pub booked: Option<Seconds>,
    /// A job list made the last report on it, which says how far it is and nothing of the names and times here.
    pub is_from_list: bool,
    /// The share that has been filled in from the plan since the last report. `None` if nothing has.
    pub assumed: Option<Decimal>,
    /// The stretches of work before `start`.
    pub earlier: Vec<Stretch>,
}

/// Work on a step until it was put aside.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Stretch {
    pub machine: Option<Text>,
    pub worker: Option<Text>,
    pub start: Seconds,
    pub end: Seconds,
    pub worked: Seconds,
}

impl Entry {
    /// A step with all of its work ahead.
    pub fn untouched(order: &str, lot: Lot, step: u32) -> Self {
        Self { order: order.into(), lot, step, left: Decimal::ONE, ..Self::default() }
    }

    /// A step with all of its work ahead, and with the machine and the people that a schedule gives it.
    pub fn begun_as(record: &Record) -> Self {
        let Record { order, lot, step, machine, worker, helpers, stints, setup: _, times: _ } = record.clone();
        Self { machine, worker, helpers, stints, ..Self::untouched(&order, lot, step) }
    }

    /// The same progress, at the beginning of a new stretch of work by the machine and the people of `crew`.
    pub fn taken_up_by(&self, crew: &Self) -> Self {
        let mut earlier = self.earlier.clone();
        if let Some((start, worked)) = self.start.zip(self.worked.filter(|&worked| worked > 0)) {
            let end = self.end.into_iter().chain(self.reported).min().unwrap_or(start).max(start);
            earlier.push(Stretch { machine: self.machine.clone(), worker: self.worker.clone(), start, end, worked });
        }
        let Self { left, setup_left, scrap, booked, is_from_list, assumed, .. } = *self;
        Self { left, setup_left, scrap, booked, is_from_list, assumed, earlier, ..self.undone().with_crew_of(crew) }
    }

    pub fn with_crew_of(self, crew: &Self) -> Self {
        let Self { machine, worker, helpers, stints, .. } = crew.clone();
        Self { machine, worker, helpers, stints, ..self }
    }

    /// The share that was left by the last report.
    pub fn reported_left(&self) -> Decimal {
        (self.left + self.assumed.unwrap_or_default()).min(Decimal::ONE)
    }

    /// The same step, as if nothing had been done.
    pub fn undone(&self) -> Self {
        Self::untouched(&self.order, self.lot, self.step)
    }

    pub fn title(&self) -> String {
        step_title(&self.order, self.lot, self.step)
    }

    pub fn is_finished(&self) -> bool {
        self.left.is_zero()
    }

    /// Begun, and neither finished nor put aside.
    pub fn is_under_way(&self) -> bool {
        let has_begun = self.start.is_some() || self.is_running;
        !self.is_finished() && has_begun && self.end.is_none_or(|end| end > self.reported.unwrap_or(0))
    }

    pub fn is_begun(&self) -> bool {
        self.start.is_some() || self.is_running || self.left < Decimal::ONE
    }

    /// Whether only its unattended part is left.
    pub fn runs_alone(&self) -> bool {
        self.attended_left == Some(0)
    }

    pub fn is_taken_over_at(&self, time: Seconds) -> bool {
        self.stints.iter().skip(1).any(|stint| stint.start == time)
    }

    /// Nobody is at it since `time`.
    pub fn put_aside(&mut self, time: Seconds) {
        self.end = Some(time.max(self.start.unwrap_or(time)));
        self.reported = self.reported.max(self.end);
        self.is_running = false;
        self.end_stints(time);
    }

    /// Keeps the stints that had begun by `time`, when the work stopped.
    pub fn end_stints(&mut self, time: Seconds) {
        self.stints.retain(|stint| stint.start < time);
        if let Some(last) = self.stints.last_mut() {
            last.end = last.end.min(time);
        }
        if self.stints.len() < 2 {
            self.stints.clear();
        }
    }

    /// The stints that have a part in the attended time from `start` to `leaves`. The first and the last stretch to it.
    fn stints_between(&self, start: Seconds, leaves: Seconds) -> Vec<Stint<Text>> {
        let Some(last) = self.stints.len().checked_sub(1) else { return Vec::new() };
        let first = self.stints.iter().position(|stint| stint.end > start).unwrap_or(last);
        let last = self.stints.iter().rposition(|stint| stint.start < leaves).unwrap_or(0).max(first);
        let mut kept = self.stints[first..=last].to_vec();
        kept[0].start = start;
        kept[last - first].end = leaves;
        kept
    }

    /// Fits its stints to its start and to the end of `run`, and makes whoever has it at `now` its worker.
    pub fn follow_stints(&mut self, run: Times, now: Seconds) {
        let start = self.start.unwrap_or(run.start);
        self.stints = self.stints_between(start, self.leaves.unwrap_or(run.leaves).max(start));
        if let Some(stint) = self.stints.iter().rfind(|stint| stint.start < now).or(self.stints.first()) {
            self.worker = Some(stint.worker.clone());
        }
        if self.stints.len() < 2 {
            self.stints.clear();
        }
    }

    /// A record with its machine and its people, as far as they have a part in `times`.
    pub fn over(&self, times: Times) -> Record {
        let mut stints = self.stints_between(times.start, times.leaves);
        let worker = stints.first().map(|first| first.worker.clone()).or(self.worker.clone());
        if stints.len() < 2 {
            stints.clear();
        }
        let (order, machine, helpers) = (self.order.clone(), self.machine.clone(), self.helpers.clone());
        Record { order, lot: self.lot, step: self.step, machine, worker, helpers, stints, setup: None, times }
    }

    /// The same on a clock whose times are `by` greater.
    pub fn shifted(&self, by: Seconds) -> Self {
        let [start, end, leaves, reported] =
            [self.start, self.end, self.leaves, self.reported].map(|time| time.map(|time| time + by));
        let mut earlier = self.earlier.clone();
        for stretch in &mut earlier {
            (stretch.start, stretch.end) = (stretch.start + by, stretch.end + by);
        }
        Self { start, end, leaves, reported, earlier, stints: shifted_stints(&self.stints, by), ..self.clone() }
    }

    fn cells(&self, clock: &Clock) -> Vec<String> {
        use col::progress::*;
        let moment = |time: Option<Seconds>| time.map_or_else(String::new, |time| clock.spell(time));
        let length = |time: Option<Seconds>| time.map_or_else(String::new, minutes);
        let percent = |share: Decimal| (share * Decimal::ONE_HUNDRED).normalize().to_string();
        let yes = |is_so: bool| if is_so { "yes".to_owned() } else { String::new() };
        let mut cells = vec![String::new(); TableId::Progress.columns().len()];
        cells[ORDER] = self.order.to_string();
        cells[STEP] = self.step.to_string();
        cells[LEFT] = percent(self.left);
        cells[MACHINE] = self.machine.as_deref().unwrap_or_default().to_owned();
        cells[END] = moment(self.end);
        cells[WORKER] = self.worker.as_deref().unwrap_or_default().to_owned();
        cells[START] = moment(self.start);
        cells[ATTENDED_LEFT] = length(self.attended_left);
        cells[UNATTENDED_LEFT] = length(self.unattended_left);
        cells[WORKED] = length(self.worked);
        cells[CHANGEOVER] = length(Some(self.changeover).filter(|&time| time > 0));
        cells[WORKER_UNTIL] = moment(self.leaves);
        cells[REPORTED] = moment(self.reported);
        cells[LOT] = lots::spell(self.lot);
        cells[HELPERS] = join(&self.helpers);
        cells[STINTS] = stints::spell_workers(&self.stints);
        cells[STINT_HOURS] = stints::spell_hours(&self.stints, clock);
        cells[SETUP_LEFT] = length(self.setup_left.filter(|_| !self.is_finished()));
        cells[RUNNING] = yes(self.is_running && !self.is_finished());
        cells[SCRAP] = if self.scrap.is_zero() { String::new() } else { self.scrap.normalize().to_string() };
        cells[BOOKED] = length(self.booked);
        cells[FROM_LIST] = yes(self.is_from_list);
        cells[ASSUMED] = self.assumed.map_or_else(String::new, percent);
        [cells[EARLIER_MACHINES], cells[EARLIER_WORKERS], cells[EARLIER_HOURS]] =
            stints::spell_stretches(&self.earlier, clock);
        cells
    }
}

/// The folded order and the step that a row of the progress or the pins table is about.
pub(crate) fn key_of(row: &[Text]) -> Option<(Text, u32)> {
    Some((fold(&row[col::progress::ORDER]), row[col::progress::STEP].parse().ok()?))
}

/// Of a row of the progress table.
pub(crate) fn lot_of(row: &[Text]) -> Lot {
    row[col::progress::LOT].parse().ok()
}

/// What a row of the progress table is about, with the order's name folded.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Subject {
    order: Text,
    lot: Lot,
    step: u32,
}

impl Subject {
    pub fn new(order: &str, lot: Lot, step: u32) -> Self {
        Self { order: fold(order), lot, step }
    }

    pub fn of_row(row: &[Text]) -> Option<Self> {
        key_of(row).map(|(order, step)| Self { order, lot: lot_of(row), step })
    }

    /// The same step of the whole order.
    pub fn without_lot(&self) -> Self {
        Self { lot: None, ..self.clone() }
    }
}

/// From 0 to 1, unless the cell is at fault.
pub(crate) fn share_left(row: &[Text]) -> Option<Decimal> {
    let left = &row[col::progress::LEFT];
    if left.is_empty() {
        return Some(Decimal::ZERO);
    }
    values::percent(left, stored(left)).ok().map(|left| left / Decimal::ONE_HUNDRED)
}

pub(crate) fn is_finished(row: &[Text]) -> bool {
    share_left(row).is_some_and(|left| left.is_zero())
}

/// When a row's work began, or else when it ended.
pub(super) fn time_of(row: &[Text], clock: &Clock) -> Option<Seconds> {
    let read = |column: usize| clock.read(&row[column], stored(&row[column])).ok();
    let cell = [col::progress::START, col::progress::END].into_iter().find(|&column| !row[column].is_empty());
    cell.and_then(read)
}

impl Plant {
    /// Writes each entry in place of its step's row.
    pub(crate) fn record(&mut self, entries: &[Entry], clock: &Clock) {
        let subjects: FxHashSet<Subject> =
            entries.iter().map(|entry| Subject::new(&entry.order, entry.lot, entry.step)).collect();
        self.table_mut(TableId::Progress)
            .retain(|_, row| Subject::of_row(row).is_none_or(|own| !subjects.contains(&own)));
        let mut entries: Vec<&Entry> = entries.iter().collect();
        entries.sort_by_key(|entry| entry.start);
        for entry in entries {
            let at = self.place_in_progress(entry.start.or(entry.end), clock);
            self.insert_row(TableId::Progress, at, &entry.cells(clock));
        }
    }

    /// A machine's last row gives the family that it is set up for, so rows stand in the order of their starts.
    pub(super) fn place_in_progress(&self, start: Option<Seconds>, clock: &Clock) -> usize {
        let table = self.table(TableId::Progress);
        let mut place = table.len();
        let Some(start) = start else { return place };
        for index in (0..table.len()).rev() {
            match time_of(table.row(index), clock) {
                Some(other) if other > start => place = index,
                None if table.cell(index, col::progress::MACHINE).is_empty() => {}
                _ => break,
            }
        }
        place
    }

    /// Removes the pins of finished steps, and the pinned starts that have passed for steps that have begun.
    pub(crate) fn drop_spent_pins(&mut self) {
        let (progress, clock) = (self.table(TableId::Progress).clone(), self.clock());
        let begun = progress.rows().filter(|row| is_finished(row) || !row[col::progress::START].is_empty());
        let begun: FxHashMap<_, bool> =
            begun.filter_map(|row| Some((Subject::of_row(row)?, is_finished(row)))).collect();
        let mut spent = Vec::new();
        for (index, pin) in self.table(TableId::Pins).clone().rows().enumerate() {
            let Some((order, step)) = key_of(pin) else { continue };
            let subject = Subject { order, lot: pin[col::pins::LOT].parse().ok(), step };
            let is_finished = match begun.get(&subject) {
                Some(&is_finished) => is_finished,
                // Without a lot, a pin's start is the first lot's.
                None if subject.lot.is_none() && begun.contains_key(&Subject { lot: Some(1), ..subject }) => false,
                None => continue,
            };
            let start = &pin[col::pins::START];
            if clock.read(start, stored(start)).is_ok_and(|start| start < 0) {
                self.table_mut(TableId::Pins).set(index, col::pins::START, "");
            }
            if is_finished || self.table(TableId::Pins).row(index)[PINNED].iter().all(Text::is_empty) {
                spent.push(index);
            }
        }
        self.table_mut(TableId::Pins).retain(|index, _| !spent.contains(&index));
    }

    /// Moves Now on by `time`. What the table says of unfinished steps stays true of the moment that it was said for.
    pub(crate) fn move_now(&mut self, time: Seconds) {
        if time <= 0 {
            return;
        }
        let clock = self.clock();
        self.date_running_work();
        for (index, row) in self.table(TableId::Progress).clone().filled_rows() {
            if row[col::progress::REPORTED].is_empty() && !is_finished(row) {
                self.table_mut(TableId::Progress).set(index, col::progress::REPORTED, &clock.spell(0));
            }
        }
        self.set_setting(Setting::Now, &clock.spell(time));
    }

    /// Work that runs since an unknown time had begun by Now. That must be written down before Now moves on, or the
    /// days at a vendor would begin again.
    pub(crate) fn date_running_work(&mut self) {
        use col::progress::{RUNNING, START};
        let now = self.clock().spell(0);
        for (index, row) in self.table(TableId::Progress).clone().filled_rows() {
            if row[START].is_empty() && !is_finished(row) && values::yes_or_no(&row[RUNNING]).unwrap_or(false) {
                self.table_mut(TableId::Progress).set(index, START, &now);
            }
        }
    }

    /// Sets one cell as the planner typed it. A new Left takes the place of the times that stood in for the old one.
    pub(crate) fn correct_progress(&mut self, row: usize, column: usize, text: &str) {
        use col::progress::*;
        let table = self.table(TableId::Progress).clone();
        self.table_mut(TableId::Progress).set(row, column, text);
        if column != LEFT || table.cell(row, LEFT) == text || table.cell(row, REPORTED).is_empty() {
            return;
        }
        let clock = self.clock();
        let is_expected = clock.read(table.cell(row, END), stored("")).is_ok_and(|end| end > 0);
        let is_now_finished = is_finished(self.table(TableId::Progress).row(row));
        let table = self.table_mut(TableId::Progress);
        table.set(row, ATTENDED_LEFT, "");
        table.set(row, UNATTENDED_LEFT, "");
        table.set(row, ASSUMED, "");
        table.set(row, FROM_LIST, "");
        table.set(row, REPORTED, &clock.spell(0));
        if is_expected {
            table.set(row, END, &if is_now_finished { clock.spell(0) } else { String::new() });
        }
    }
}
