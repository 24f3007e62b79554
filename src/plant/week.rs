//! One person's or machine's weekly hours, as spans that can be painted and written back to the shifts table.

use super::Plant;
use super::clock::{DAY, HOUR, Seconds};
use super::dates::{self, spell_days, spell_time};
use super::names::{fold, join, same, split};
use super::schema::{TableId, col};

pub(crate) const WEEK: Seconds = 7 * DAY;

/// Spans in seconds from Monday 00:00, in order and apart.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Week(pub Vec<(Seconds, Seconds)>);

/// A name, and shifts as days, from and to.
pub(crate) type Preset = (&'static str, &'static [[&'static str; 3]]);

pub(crate) const PRESETS: [Preset; 4] = [
    ("Day", &[["Mon-Fri", "08:00", "12:00"], ["Mon-Fri", "12:30", "16:30"]]),
    ("Early", &[["Mon-Fri", "06:00", "10:00"], ["Mon-Fri", "10:30", "14:00"]]),
    ("Late", &[["Mon-Fri", "14:00", "18:00"], ["Mon-Fri", "18:30", "22:00"]]),
    ("Night", &[["Mon-Fri", "22:00", "06:00"]]),
];

/// `None` stands for every worker without rows of their own.
fn applies(cell: &str, who: Option<&str>) -> bool {
    who.map_or(cell.is_empty(), |who| split(cell).iter().any(|name| same(name, who)))
}

/// Takes names out of the shifts table, and with them the rows that name nobody else.
pub(crate) fn take_off_shifts(plant: &mut Plant, names: &[&str]) {
    let old = plant.table(TableId::Shifts).clone();
    let mut emptied = Vec::new();
    let leaving: rustc_hash::FxHashSet<_> = names.iter().map(|name| fold(name)).collect();
    for (index, row) in old.filled_rows() {
        let mut who = split(&row[col::shifts::WHO]);
        let count = who.len();
        who.retain(|name| !leaving.contains(&fold(name)));
        if who.len() < count {
            if who.is_empty() {
                emptied.push(index);
            }
            plant.table_mut(TableId::Shifts).set(index, col::shifts::WHO, &join(who));
        }
    }
    plant.table_mut(TableId::Shifts).retain(|index, _| !emptied.contains(&index));
}

impl Week {
    pub fn round_the_clock() -> Self {
        Self(vec![(0, WEEK)])
    }

    /// The working time of the whole week.
    pub fn total(&self) -> Seconds {
        self.0.iter().map(|(from, to)| to - from).sum()
    }

    /// Shifts that cannot be read are left out.
    pub fn from_shifts<'a>(shifts: impl IntoIterator<Item = [&'a str; 3]>) -> Self {
        let mut week = Self::default();
        for [days, from, to] in shifts {
            let seconds = |text| dates::time_of_day(text).map(dates::since_midnight);
            let (Ok(days), Ok(from), Ok(to)) = (dates::days(days), seconds(from), seconds(to)) else { continue };
            for start in (0..7).filter(|&day| days[day]).map(|day| day as Seconds * DAY + from) {
                let end = start + (to - from - 1).rem_euclid(DAY) + 1;
                week.paint(start, end.min(WEEK), true);
                week.paint(0, end - WEEK, true);
            }
        }
        week
    }

    pub fn of(plant: &Plant, who: Option<&str>) -> Self {
        use col::shifts::*;
        let rows = plant.table(TableId::Shifts).rows().filter(|row| applies(&row[WHO], who));
        Self::from_shifts(rows.map(|row| [DAYS, FROM, TO].map(|column| row[column].as_str())))
    }

    pub fn covers(&self, time: Seconds) -> bool {
        self.0.iter().any(|&(from, to)| (from..to).contains(&time))
    }

    pub fn paint(&mut self, from: Seconds, to: Seconds, on: bool) {
        if from >= to {
            return;
        }
        let outside = self.0.iter().flat_map(|&(start, end)| [(start, end.min(from)), (start.max(to), end)]);
        let mut spans: Vec<_> = outside.filter(|(start, end)| start < end).collect();
        if on {
            spans.push((from, to));
        }
        spans.sort_unstable();
        self.0.clear();
        for (start, end) in spans {
            match self.0.last_mut() {
                Some((_, last_end)) if *last_end == start => *last_end = end,
                _ => self.0.push((start, end)),
            }
        }
    }

    /// Replaces the rows of `who`.
    pub fn store(&self, plant: &mut Plant, who: Option<&str>) {
        match who {
            Some(who) => take_off_shifts(plant, &[who]),
            None => plant
                .table_mut(TableId::Shifts)
                .retain(|_, row| !row[col::shifts::WHO].is_empty() || row.iter().all(|cell| cell.is_empty())),
        }
        self.add_rows(plant, &join(who));
    }

    /// Days with the same hours share a row.
    pub fn add_rows(&self, plant: &mut Plant, who: &str) {
        let mut spans = self.0.clone();
        // Sunday's night shift runs on into Monday.
        if let [(0, into_monday), .., (_, end @ WEEK)] = spans.as_mut_slice() {
            *end += *into_monday;
            spans.remove(0);
        }
        let mut rows: std::collections::BTreeMap<(Seconds, Seconds), dates::Days> = Default::default();
        for (start, end) in spans {
            for from in (start..end).step_by(DAY as usize) {
                let to = end.min(from + DAY);
                let days = rows.entry((from % DAY, to % DAY)).or_default();
                days[(from / DAY % 7) as usize] = true;
            }
        }
        let spell = |seconds: Seconds| spell_time(dates::time_at(seconds));
        for ((from, to), days) in rows {
            plant.push_row(TableId::Shifts, &[who.to_owned(), spell_days(days), spell(from), spell(to)]);
        }
    }
}

/// Whether some worker is there to carry on when another's shift is over.
pub(crate) fn shifts_meet(plant: &Plant) -> bool {
    let workers = plant.names(super::schema::Entity::Worker);
    let general = Week::of(plant, None);
    let mut weeks: Vec<Week> = Vec::new();
    for worker in workers.iter() {
        let own = Week::of(plant, Some(worker));
        let week = if own.0.is_empty() { general.clone() } else { own };
        if !weeks.contains(&week) {
            weeks.push(week);
        }
    }
    let is_at_work = |week: &Week, time: Seconds| week.covers(time % (7 * DAY)) || week.0.is_empty();
    weeks.iter().any(|week| {
        let mut an_hour_on = week.0.iter().map(|&(_, end)| end + HOUR).filter(|&time| !is_at_work(week, time));
        an_hour_on.any(|time| weeks.iter().any(|other| is_at_work(other, time)))
    })
}
