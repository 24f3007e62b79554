//! What the planner says of one line of the checklist, and the entry of the progress table that it comes to.

use rust_decimal::Decimal;

use super::checklist::{Checklist, Line, Standing};
use crate::plant::Text;
use crate::plant::clock::Seconds;
use crate::plant::progress::Entry;
use crate::plant::record::{Stint, Times};
use crate::plant::shop::Length;
use crate::plant::values::{self, stored, to_seconds};
use crate::problem::calendar::HORIZON;
use crate::problem::under_way::{self, PairHours, Relay};

/// Times are on the checklist's clock.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Answer {
    pub status: Status,
    /// Where it was done and by whom, if not as the line says.
    pub pair: Option<Doers>,
    pub start: Option<Seconds>,
    /// Partly done, and nobody is at it.
    pub is_put_aside: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Doers {
    pub machine: Option<Text>,
    /// Whoever has it by now.
    pub worker: Option<Text>,
    pub helpers: Vec<Text>,
    /// Empty unless it is handed over.
    pub stints: Vec<Stint<Text>>,
}

impl Doers {
    /// Another has it by `now`. If it had been handed over, it was to them, and no further handover is expected.
    pub fn give_to(&mut self, worker: Option<Text>, now: Seconds) {
        if worker == self.worker {
            return;
        }
        self.stints.retain(|stint| stint.start < now);
        match (self.stints.as_mut_slice(), &worker) {
            ([.., before, last], Some(worker)) if before.worker != *worker => last.worker = worker.clone(),
            _ => self.stints.clear(),
        }
        self.worker = worker;
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Status {
    Done,
    /// Nothing has been done since the last update.
    NotStarted,
    PiecesDone(Decimal),
    PercentDone(Decimal),
    TimeLeft(Seconds),
    /// Finished then, or going to be.
    Ends(Seconds),
}

impl From<Status> for Answer {
    fn from(status: Status) -> Self {
        Self { status, pair: None, start: None, is_put_aside: false }
    }
}

impl Status {
    /// Reads `6` as pieces done, `40%` as percent done, and `1:30` or `45 min` as time left.
    pub fn read(text: &str) -> Result<Self, String> {
        let text = text.trim();
        let words = text.to_lowercase();
        let amount = ["done", "left", "pieces", "piece", "pcs"]
            .iter()
            .fold(words.as_str(), |rest, word| rest.strip_suffix(word).map_or(rest, str::trim_end));
        let is_left = words.ends_with("left");
        let help = |_| "Type the pieces done (6), the percent done (40%), or the time left (1:30).".to_owned();
        if amount.ends_with('%') {
            let percent = values::percent(amount, stored(amount)).map_err(help)?;
            Ok(Self::PercentDone(if is_left { Decimal::ONE_HUNDRED - percent } else { percent }))
        } else if !values::is_bare(amount) && !words.ends_with("done") {
            values::minutes(amount, stored(amount)).map(|minutes| Self::TimeLeft(to_seconds(minutes))).map_err(help)
        } else if is_left {
            Err("Give the time left a unit, as in 45 min, or type the pieces that are done.".to_owned())
        } else {
            values::number(amount, stored(amount)).map(Self::PiecesDone).map_err(help)
        }
    }
}

/// A line being answered.
struct Reply<'a> {
    list: &'a Checklist,
    line: &'a Line,
    hours: PairHours<'a>,
    /// The whole step on its pair.
    whole: Length,
    /// With its names, and all of its work ahead.
    blank: Entry,
    start: Option<Seconds>,
}

impl Checklist {
    /// Where a line was done and by whom, as far as is known: as recorded, as planned, or else by the quickest pair.
    pub fn doers(&self, line: &Line) -> Doers {
        let name = |index: Option<u16>| index.map(|index| Text::from(self.shop.resources.get(index.into())));
        match &line.planned {
            _ if line.entry.start.is_some() && (line.entry.is_under_way() || line.entry.is_finished()) => {
                let Entry { machine, worker, helpers, stints, .. } = line.entry.clone();
                Doers { machine, worker, helpers, stints }
            }
            Some(planned) => {
                let mut entry = Entry::begun_as(planned);
                under_way::follow_stints(&mut entry, &planned.times, self.now);
                Doers { machine: entry.machine, worker: entry.worker, helpers: entry.helpers, stints: entry.stints }
            }
            None => self.shop.quickest(line.key).map_or_else(Doers::default, |pairing| Doers {
                machine: name(pairing.machine),
                worker: name(pairing.worker),
                ..Doers::default()
            }),
        }
    }

    /// The entry for a line, or why it cannot be so.
    pub fn answer(&self, index: usize, answer: &Answer) -> Result<Entry, String> {
        let line = &self.lines[index];
        let Doers { machine, worker, helpers, stints } = answer.pair.clone().unwrap_or_else(|| self.doers(line));
        let skill = self.shop.skill_on(line.key, machine.as_deref(), worker.as_deref());
        let blank = Entry { machine, worker, helpers, stints, ..line.entry.undone() };
        let reply = Reply {
            list: self,
            line,
            hours: self.hours.of_entry(&self.shop, &blank),
            whole: self.shop.length(line.key, skill, Decimal::ONE),
            blank,
            start: answer.start,
        };
        if answer.start.is_some_and(|start| start > self.now) {
            return Err(format!("{} cannot have started after {}.", line.entry.title(), self.clock().show(self.now)));
        }
        let mut entry = reply.entry(answer.status)?;
        entry.reported = Some(self.now);
        if answer.is_put_aside && entry.is_under_way() {
            entry.put_aside(self.now);
        }
        Ok(entry)
    }
}

impl Reply<'_> {
    fn entry(&self, status: Status) -> Result<Entry, String> {
        let (now, quantity) = (self.list.now, self.list.shop.pieces(self.line.key).normalize());
        match status {
            Status::NotStarted => Ok(self.nothing_done()),
            Status::PiecesDone(pieces) if pieces > quantity => {
                let may_be_percent = pieces <= Decimal::ONE_HUNDRED;
                let hint = if may_be_percent { format!(" For percent, type {pieces}%.") } else { String::new() };
                Err(format!("{} has only {quantity} to make.{hint}", self.list.shop.job_title(self.line.key)))
            }
            Status::PiecesDone(pieces) if pieces < quantity => Ok(self.pieces_left(Decimal::ONE - pieces / quantity)),
            Status::PercentDone(percent) if percent < Decimal::ONE_HUNDRED => Ok(self.share_left(percent)),
            Status::TimeLeft(time) if time > HORIZON => Err("That is more than ten years of work.".to_owned()),
            Status::TimeLeft(time) if time > 0 => Ok(self.going_on(self.split(time))),
            Status::Ends(end) if end > HORIZON => Err("That is more than ten years from now.".to_owned()),
            Status::Ends(end) if end > now => Ok(self.ending_later(end)),
            Status::Ends(end) => self.finished_at(end),
            _ => self.finished(),
        }
    }

    fn nothing_done(&self) -> Entry {
        let mut entry = self.line.before.clone();
        if entry.is_finished() {
            return entry.undone();
        } else if entry.is_under_way() {
            entry.put_aside(entry.reported.unwrap_or(0).min(self.list.now));
        }
        entry
    }

    /// When it is known or expected to have started, if that is before `limit`.
    fn known_start(&self, limit: Seconds) -> Option<Seconds> {
        let line = self.line;
        let recorded = line.entry.start.filter(|_| line.entry.is_finished() || line.entry.is_under_way());
        let planned = line.planned.as_ref().map(|planned| planned.times.start.max(line.ready));
        let others = [recorded, line.run.map(|run| run.start), planned, line.planned.as_ref().map(|p| p.times.start)];
        self.start.or(others.into_iter().flatten().find(|&start| start < limit))
    }

    /// As of the last update.
    fn still_to_do(&self) -> Length {
        let Self { list, line, blank, .. } = self;
        let skill = list.shop.skill_on(line.key, blank.machine.as_deref(), blank.worker.as_deref());
        list.shop.length_left(line.key, skill, Some(&line.before).filter(|before| !before.is_finished()))
    }

    /// When the worker left, if the machine is running on alone or is expected to be.
    fn has_left(&self) -> Option<Seconds> {
        let (line, now) = (self.line, self.list.now);
        let run = line.run.or(line.planned.as_ref().map(|planned| planned.times));
        let expected = run.filter(|run| run.leaves < run.end && run.leaves <= now).map(|run| run.leaves);
        let said_otherwise =
            line.standing == Standing::Answered && line.entry.is_under_way() && !line.entry.runs_alone();
        line.entry.leaves.or(expected).filter(|_| !said_otherwise && self.whole.unattended > 0)
    }

    /// The unattended part comes last. An overrun is the machine's if the worker has left, and else the worker's.
    fn split(&self, time_left: Seconds) -> Length {
        let unattended = if self.has_left().is_some() { time_left } else { time_left.min(self.whole.unattended) };
        Length { attended: time_left - unattended, unattended }
    }

    fn share_left(&self, percent_done: Decimal) -> Entry {
        let share = Decimal::ONE - percent_done / Decimal::ONE_HUNDRED;
        if self.whole.unattended == 0 || self.line.before.runs_alone() {
            return self.pieces_left(share);
        }
        let time = to_seconds(share * Decimal::from(self.whole.total()) / Decimal::from(60));
        let unattended = time.min(self.whole.unattended);
        self.going_on(Length { attended: time - unattended, unattended })
    }

    fn pieces_left(&self, share: Decimal) -> Entry {
        let Self { list, line, blank, .. } = self;
        let skill = list.shop.skill_on(line.key, blank.machine.as_deref(), blank.worker.as_deref());
        let mut left = list.shop.length(line.key, skill, share);
        if line.before.runs_alone() || line.entry.runs_alone() {
            left.attended = 0;
        }
        self.going_on(left)
    }

    fn going_on(&self, left: Length) -> Entry {
        let now = self.list.now;
        let Checklist { shop, hours, .. } = self.list;
        let attended = Relay::new(shop, &self.hours, self.line.key, &self.blank, now).along_the_stints(left.attended);
        let rest = self.hours.run(now, Length { attended, ..left });
        let mut entry = self.under_way(left, &rest);
        let planned_end = self.line.planned.as_ref().map(|planned| planned.times.end);
        under_way::put_aside_if_put_off(shop, hours, self.line.key, &mut entry, &rest, planned_end);
        entry
    }

    /// Only the working hours until then count as work.
    fn ending_later(&self, end: Seconds) -> Entry {
        let now = self.list.now;
        let leaves = self.has_left().unwrap_or_else(|| self.hours.leaves_for(end, self.whole.unattended));
        let rest = Times { start: now, leaves: leaves.max(now), end, ..Times::default() };
        let mut left = self.hours.between(&rest, now, end);
        left.attended =
            Relay::new(&self.list.shop, &self.hours, self.line.key, &self.blank, now).at_own_pace(left.attended);
        self.under_way(left, &rest)
    }

    /// `left` is at its worker's pace, and runs as `rest`.
    fn under_way(&self, left: Length, rest: &Times) -> Entry {
        let (now, end) = (self.list.now, rest.end);
        let done = Length { attended: (self.still_to_do().total() - left.total()).max(0), unattended: 0 };
        let start = self.known_start(now).unwrap_or_else(|| self.hours.start_for(now, done));
        let leaves =
            (left.attended == 0 && left.unattended > 0).then(|| self.has_left().unwrap_or(now).clamp(start, now));
        let so_far = Times { start, leaves: leaves.unwrap_or(now), end: now, ..Times::default() };
        let mut entry = Entry { leaves, end: Some(end).filter(|&end| end <= HORIZON), ..self.after(&so_far) };
        under_way::follow_stints(&mut entry, rest, now);
        self.list.shop.state_time_left(self.line.key, &mut entry, left);
        entry.reported = Some(now);
        entry
    }

    /// With the start and the working time of a run.
    fn after(&self, run: &Times) -> Entry {
        let before = &self.line.before;
        // The calendars begin when the schedule was published, so what was worked until then is as it was recorded.
        let (earlier, from) = match before.worked {
            Some(worked) if before.start == Some(run.start) => {
                (worked, before.reported.unwrap_or(0).min(before.end.unwrap_or(Seconds::MAX)))
            }
            _ => (0, run.start),
        };
        let worked = (earlier + self.hours.between(run, from, run.end).total()).min(run.end - run.start);
        let planned = self.line.planned.as_ref().filter(|planned| planned.machine == self.blank.machine);
        let changeover = planned.map_or(0, |planned| planned.times.changeover).max(self.line.entry.changeover);
        Entry { start: Some(run.start), worked: Some(worked), changeover: changeover.min(worked), ..self.blank.clone() }
    }

    /// At the time that was expected or planned, or else as late as it can have been.
    fn finished(&self) -> Result<Entry, String> {
        let (line, now) = (self.line, self.list.now);
        let not_before = self.start.unwrap_or(Seconds::MIN).max(line.before.reported.unwrap_or(Seconds::MIN));
        let planned = line.planned.as_ref().map(|planned| planned.times.end).filter(|&end| end >= not_before);
        let expected = line.entry.end.filter(|&end| line.entry.is_finished() && end >= self.start.unwrap_or(end));
        let end = expected.or(planned).filter(|&end| end <= now);
        let latest = self
            .hours
            .last_at_work(now)
            .filter(|&end| self.whole.unattended == 0 && end > not_before && Some(end) > line.entry.start);
        self.finished_at(end.or(latest).unwrap_or(now))
    }

    fn finished_at(&self, end: Seconds) -> Result<Entry, String> {
        let start = self
            .known_start(end)
            .unwrap_or_else(|| self.hours.start_for(end, self.still_to_do()).max(self.line.ready).min(end));
        if start > end {
            return Err(format!(
                "{} cannot end before it starts, at {}.",
                self.blank.title(),
                self.list.clock().show(start)
            ));
        }
        let leaves =
            self.has_left().unwrap_or_else(|| self.hours.leaves_for(end, self.whole.unattended)).clamp(start, end);
        let run = Times { start, leaves, end, ..Times::default() };
        let mut entry =
            Entry { left: Decimal::ZERO, end: Some(end), leaves: (leaves < end).then_some(leaves), ..self.after(&run) };
        under_way::follow_stints(&mut entry, &run, end);
        Ok(entry)
    }
}
