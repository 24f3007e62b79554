//! The progress table, which is the only record of what is finished or under way.

use rust_decimal::Decimal;
use rustc_hash::{FxHashMap, FxHashSet};

use super::clock::{Clock, Seconds, minutes};
use super::names::fold;
use super::schema::{Setting, TableId, col};
use super::values::{self, stored};
use super::{Plant, Text};

/// One row: how far one step of one order has come. Its times are on the clock that it was read or made with.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Entry {
    pub order: Text,
    pub step: u32,
    /// From 0 for finished to 1.
    pub left: Decimal,
    /// The two stand in for `left` where a share cannot tell the time, as after an overrun.
    pub attended_left: Option<Seconds>,
    pub unattended_left: Option<Seconds>,
    pub machine: Option<Text>,
    pub worker: Option<Text>,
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
}

impl Entry {
    /// A step with all of its work ahead.
    pub fn untouched(order: &str, step: u32) -> Self {
        Self { order: order.into(), step, left: Decimal::ONE, ..Self::default() }
    }

    pub fn is_finished(&self) -> bool {
        self.left.is_zero()
    }

    /// Begun, and neither finished nor put aside.
    pub fn is_under_way(&self) -> bool {
        !self.is_finished() && self.start.is_some() && self.end.is_none_or(|end| end > self.reported.unwrap_or(0))
    }

    pub fn is_begun(&self) -> bool {
        self.start.is_some() || self.left < Decimal::ONE
    }

    /// Whether only its unattended part is left.
    pub fn runs_alone(&self) -> bool {
        self.attended_left == Some(0)
    }

    /// Nobody is at it since `time`.
    pub fn put_aside(&mut self, time: Seconds) {
        self.end = Some(time.max(self.start.unwrap_or(time)));
        self.reported = self.reported.max(self.end);
    }

    /// The same on a clock whose times are `by` greater.
    pub fn shifted(&self, by: Seconds) -> Self {
        let [start, end, leaves, reported] =
            [self.start, self.end, self.leaves, self.reported].map(|time| time.map(|time| time + by));
        Self { start, end, leaves, reported, ..self.clone() }
    }

    fn cells(&self, clock: &Clock) -> Vec<String> {
        use col::progress::*;
        let moment = |time: Option<Seconds>| time.map_or_else(String::new, |time| clock.spell(time));
        let length = |time: Option<Seconds>| time.map_or_else(String::new, minutes);
        let mut cells = vec![String::new(); TableId::Progress.columns().len()];
        cells[ORDER] = self.order.to_string();
        cells[STEP] = self.step.to_string();
        cells[LEFT] = (self.left * Decimal::ONE_HUNDRED).normalize().to_string();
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
        cells
    }
}

/// The folded order and the step that a row of the progress or the pins table is about.
pub(crate) fn key_of(row: &[Text]) -> Option<(Text, u32)> {
    Some((fold(&row[col::progress::ORDER]), row[col::progress::STEP].parse().ok()?))
}

pub(crate) fn is_finished(row: &[Text]) -> bool {
    let left = &row[col::progress::LEFT];
    left.is_empty() || values::percent(left, stored(left)).is_ok_and(|left| left.is_zero())
}

/// When a row's work began, or else when it ended.
pub(super) fn time_of(row: &[Text], clock: &Clock) -> Option<Seconds> {
    let read = |column: usize| clock.read(&row[column], stored(&row[column])).ok();
    let cell = [col::progress::START, col::progress::END].into_iter().find(|&column| !row[column].is_empty());
    cell.and_then(read)
}

/// By folded order.
fn quantities(plant: &Plant) -> FxHashMap<Text, Decimal> {
    let read = |cell: &Text| if cell.is_empty() { Some(Decimal::ONE) } else { values::number(cell, stored(cell)).ok() };
    let rows = plant.table(TableId::Orders).rows();
    rows.filter_map(|row| Some((fold(&row[col::orders::ORDER]), read(&row[col::orders::QUANTITY])?))).collect()
}

impl Plant {
    /// Writes each entry in place of its step's row.
    pub(crate) fn record(&mut self, entries: &[Entry], clock: &Clock) {
        let keys: FxHashSet<(Text, u32)> = entries.iter().map(|entry| (fold(&entry.order), entry.step)).collect();
        self.table_mut(TableId::Progress).retain(|_, row| key_of(row).is_none_or(|key| !keys.contains(&key)));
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

    /// Where an order is for more pieces than `before`, those that are made become a smaller share of it, and a
    /// finished step has the extra pieces to do. Only steps that `applies` to change. Returns how many did.
    pub(crate) fn follow_quantities(&mut self, before: &Self, applies: impl Fn(&str, u32) -> bool) -> usize {
        if self.table(TableId::Orders) == before.table(TableId::Orders) {
            return 0;
        }
        let [old, new] = [before, self].map(quantities);
        let mut changed = 0;
        for (index, row) in self.table(TableId::Progress).clone().rows().enumerate() {
            let Some((order, step)) = key_of(row) else { continue };
            let Some((was, is)) = old.get(&order).zip(new.get(&order)).filter(|(was, is)| is > was && !was.is_zero())
            else {
                continue;
            };
            let cell = &row[col::progress::LEFT];
            let left = if cell.is_empty() { Ok(Decimal::ZERO) } else { values::percent(cell, stored(cell)) };
            if let Some(left) = left.ok().filter(|&left| left < Decimal::ONE_HUNDRED)
                && applies(&row[col::progress::ORDER], step)
            {
                let left = Decimal::ONE_HUNDRED - (Decimal::ONE_HUNDRED - left) * was / is;
                self.correct_progress(index, col::progress::LEFT, &left.round_dp(6).normalize().to_string());
                changed += 1;
            }
        }
        changed
    }

    /// Removes the pins of finished steps, and the pinned starts that have passed for steps that have begun.
    pub(crate) fn drop_spent_pins(&mut self) {
        let (progress, clock) = (self.table(TableId::Progress).clone(), self.clock());
        let begun = progress.rows().filter(|row| is_finished(row) || !row[col::progress::START].is_empty());
        let begun: FxHashMap<_, bool> = begun.filter_map(|row| Some((key_of(row)?, is_finished(row)))).collect();
        let mut spent = Vec::new();
        for (index, pin) in self.table(TableId::Pins).clone().rows().enumerate() {
            let Some(&is_finished) = key_of(pin).and_then(|key| begun.get(&key)) else { continue };
            let start = &pin[col::pins::START];
            if clock.read(start, stored(start)).is_ok_and(|start| start < 0) {
                self.table_mut(TableId::Pins).set(index, col::pins::START, "");
            }
            if is_finished || self.table(TableId::Pins).row(index)[col::pins::MACHINE..].iter().all(Text::is_empty) {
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
        for (index, row) in self.table(TableId::Progress).clone().filled_rows() {
            if row[col::progress::REPORTED].is_empty() && !is_finished(row) {
                self.table_mut(TableId::Progress).set(index, col::progress::REPORTED, &clock.spell(0));
            }
        }
        self.set_setting(Setting::Now, &clock.spell(time));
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
        table.set(row, REPORTED, &clock.spell(0));
        if is_expected {
            table.set(row, END, &if is_now_finished { clock.spell(0) } else { String::new() });
        }
    }
}
