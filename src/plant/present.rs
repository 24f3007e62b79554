//! Where the plant stands in time: its Start, its Now, and the computer's clock.

use jiff::Zoned;
use jiff::civil::Date;

use super::Plant;
use super::clock::{DAY, MINUTE, Seconds};
use super::schema::{Kind, Setting, TableId, col};
use super::values::{self, stored, to_seconds};

/// A plant that was last updated longer ago than this is not being worked to.
const IN_USE: Seconds = 31 * DAY;

impl Plant {
    /// What the computer's clock says, on the plant's and in whole minutes. `None` without dates.
    pub(crate) fn time_by(&self, computer: &Zoned) -> Option<Seconds> {
        let clock = self.clock();
        let time = match self.setting(Setting::TimeZone) {
            "" => clock.at(computer.datetime()),
            _ => clock.at_instant(computer.timestamp()),
        };
        clock.is_dated().then(|| time - i64::from(computer.second()) % MINUTE)
    }

    /// The same, if this is the plan for these weeks. One that is far from today is left where it is.
    pub(crate) fn present(&self, computer: &Zoned) -> Option<Seconds> {
        self.time_by(computer).filter(|time| (-DAY..IN_USE).contains(time)).map(|time| time.max(0))
    }

    /// Today's date, or that of Now if it is not the plan for these weeks.
    pub(crate) fn today(&self) -> Date {
        let (clock, computer) = (self.clock(), Zoned::now());
        if clock.is_dated() { clock.local(self.present(&computer).unwrap_or(0)).date() } else { computer.date() }
    }

    /// Sets Start. If the plant gains or loses its dates by that, Now, the pins and the progress are written anew.
    pub(crate) fn set_start(&mut self, start: &str) {
        let (old, was_dated) = (self.clock(), !self.setting(Setting::Start).is_empty());
        let now = self.setting(Setting::Now).to_owned();
        self.set_setting(Setting::Start, start);
        if was_dated != start.is_empty() {
            return;
        }
        self.set_setting(Setting::Now, "");
        let new = self.clock();
        let respell = |cell: &str| {
            let since_start = match values::number(cell, stored(cell)) {
                Ok(minutes) if !was_dated => to_seconds(minutes),
                _ if was_dated => old.since_start(old.read(cell, stored(cell)).ok()?).max(0),
                _ => return None,
            };
            Some(new.spell(since_start))
        };
        self.set_setting(Setting::Now, &respell(&now).unwrap_or(now));
        for id in [TableId::Pins, TableId::Progress, TableId::StepHistory, TableId::OrderHistory] {
            let is_moment = |&column: &usize| match id {
                TableId::OrderHistory => column == col::order_history::ENDED,
                _ => id.kind(column) == Kind::Moment,
            };
            for column in (0..id.columns().len()).filter(is_moment) {
                for (row, cells) in self.table(id).clone().rows().enumerate() {
                    if let Some(text) = respell(&cells[column]) {
                        self.table_mut(id).set(row, column, &text);
                    }
                }
            }
        }
    }
}
