//! The entry of the progress table that an answer comes to.

use rust_decimal::Decimal;

use super::answer::{Answer, Doers, Status};
use super::checklist::{Checklist, Line, Standing};
use crate::plant::Text;
use crate::plant::clock::{MINUTE, Seconds};
use crate::plant::progress::{Entry, Stretch};
use crate::plant::record::{Record, Times};
use crate::plant::shop::Length;
use crate::plant::values::to_seconds;
use crate::problem::begun::Begun;
use crate::problem::calendar::{Calendar, HORIZON};

/// A line being answered.
struct Reply<'a> {
    list: &'a Checklist,
    line: &'a Line,
    step: Begun<'a>,
    /// The whole step on its pair.
    whole: Length,
    setup: Seconds,
    /// With its names and what it has to keep of earlier reports, and all of its work ahead.
    blank: Entry,
    start: Option<Seconds>,
}

impl Checklist {
    /// Where a line was done and by whom, as far as is known: as recorded, as planned, or else by the quickest pair.
    pub fn doers(&self, line: &Line) -> Doers {
        let name = |index: Option<u16>| index.map(|index| Text::from(self.shop.resources.get(index.into())));
        let is_named = line.entry.start.is_some() && (line.entry.machine.is_some() || line.entry.worker.is_some());
        match &line.planned {
            _ if is_named && (line.entry.is_under_way() || line.entry.is_finished()) => {
                let Entry { machine, worker, helpers, stints, .. } = line.entry.clone();
                Doers { machine, worker, helpers, stints }
            }
            Some(planned) => {
                let mut entry = Entry::begun_as(planned);
                entry.follow_stints(planned.times, self.now);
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
        let (scrap, booked) = (answer.scrap.unwrap_or(line.entry.scrap), line.entry.booked);
        let blank = Entry { machine, worker, helpers, stints, scrap, booked, ..line.entry.undone() };
        let pairing = self.shop.pairing_of(line.key, &blank);
        let (whole, setup) = (self.shop.length(line.key, pairing, Decimal::ONE), self.shop.setup(line.key, pairing));
        let reply = Reply { list: self, line, step: self.step(line.key), whole, setup, blank, start: answer.start };
        if answer.start.is_some_and(|start| start > self.now) {
            return Err(format!("{} cannot have started after {}.", line.entry.title(), self.clock().show(self.now)));
        } else if scrap > self.shop.pieces(line.key) {
            return Err(format!("{} has only {} pieces.", line.entry.title(), self.shop.pieces(line.key).normalize()));
        } else if matches!(answer.status, Status::Ends(end) if end > HORIZON) {
            return Err("That is more than ten years from now.".to_owned());
        }
        let mut entry = match self.shop.step(line.key).outside {
            Some(_) => reply.at_the_vendor(answer.status)?,
            None => reply.entry(answer.status)?,
        };
        (entry.reported, entry.scrap) = (Some(self.now), scrap);
        if answer.is_put_aside && entry.is_under_way() && self.shop.step(line.key).outside.is_none() {
            entry.put_aside(self.now);
        }
        Ok(entry)
    }

    /// The same, and the entries of all else that is in its load. Only the scrap is the line's own.
    pub fn answer_with_its_load(&self, index: usize, answer: &Answer) -> Result<Vec<Entry>, String> {
        let (own, load) = (self.answer(index, answer)?, self.load_of(self.lines[index].key));
        let mut entries = vec![own.clone()];
        for (at, line) in self.lines.iter().enumerate().filter(|&(at, line)| at != index && load.contains(&line.key)) {
            let Entry { order, lot, step, scrap, booked, .. } = line.entry.clone();
            entries.push(match answer.status {
                Status::NotStarted | Status::AsShown => self.answer(at, &Answer { scrap: None, ..answer.clone() })?,
                _ => Entry { order, lot, step, scrap, booked, ..own.clone() },
            });
        }
        Ok(entries)
    }
}

impl Reply<'_> {
    fn entry(&self, status: Status) -> Result<Entry, String> {
        let (now, quantity) = (self.list.now, self.list.shop.pieces(self.line.key).normalize());
        let to_make = (quantity - self.blank.scrap).normalize();
        match status {
            Status::AsShown => Ok(self.line.entry.clone()),
            Status::NotStarted => Ok(self.nothing_done()),
            Status::SetUp => self.set_up(),
            Status::PiecesDone(pieces) if pieces > to_make => {
                let may_be_percent = pieces <= Decimal::ONE_HUNDRED;
                let hint = if may_be_percent { format!(" For percent, type {pieces}%.") } else { String::new() };
                Err(format!("{} has only {to_make} to make.{hint}", self.list.shop.job_title(self.line.key)))
            }
            Status::PiecesDone(pieces) if pieces < to_make => Ok(self.pieces_left((to_make - pieces) / quantity)),
            Status::PercentDone(percent) if percent < Decimal::ONE_HUNDRED => Ok(self.share_left(percent)),
            Status::TimeLeft(time) if time > HORIZON => Err("That is more than ten years of work.".to_owned()),
            Status::TimeLeft(time) if time > 0 => Ok(self.going_on(self.with_time_left(self.split(time)))),
            Status::Ends(end) if end > now => Ok(self.ending_later(end)),
            Status::Ends(end) => self.finished_at(end),
            _ => self.finished(),
        }
    }

    /// Its days run from when the parts left, whatever is said of them later.
    fn at_the_vendor(&self, status: Status) -> Result<Entry, String> {
        let (Self { list, line, .. }, now) = (self, self.list.now);
        // The last moment at which parts could leave or come back.
        let latest = list.shop.last_open(now).map_or(now, |closed| if closed < now { closed - MINUTE } else { now });
        // Parts that were only assumed to be back are still where they were sent.
        let sent = Some(&line.before).filter(|before| before.is_begun() && !before.reported_left().is_zero());
        let expected_start = line.entry.start.filter(|_| line.entry.is_begun() && sent.is_none());
        let start = self.start.or(sent.map(|sent| sent.start.unwrap_or(0))).or(expected_start);
        let not_back_at = line.before.reported.unwrap_or(Seconds::MIN);
        let away = Entry { start: start.or(Some(latest)), ..self.blank.clone() };
        let end = match status {
            Status::AsShown => return Ok(line.entry.clone()),
            Status::NotStarted if sent.is_none() => return Ok(self.blank.clone()),
            Status::Done => {
                let expected = line.entry.end.filter(|&end| end <= now && end >= not_back_at);
                expected.unwrap_or(if latest > not_back_at { latest } else { now }).max(start.unwrap_or(Seconds::MIN))
            }
            Status::Ends(end) if Some(end) < start => {
                return Err(format!("{} cannot be back before it left.", away.title()));
            }
            Status::Ends(end) => end,
            _ if status == Status::NotStarted || status == Status::PiecesDone(Decimal::ZERO) => {
                let end = sent.and_then(|sent| sent.end).filter(|_| self.start.is_none());
                self.step.rest_of(&Entry { end, ..away.clone() }, now).run.times.end
            }
            _ => return Err("Parts at a vendor come back all at once. Press Enter to give the day.".to_owned()),
        };
        let left = if end > now { Decimal::ONE } else { Decimal::ZERO };
        Ok(Entry { left, start: away.start.min(Some(end)), end: Some(end), ..away })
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

    fn set_up(&self) -> Result<Entry, String> {
        let (Line { planned, before, .. }, now) = (self.line, self.list.now);
        let planned = planned.as_ref().filter(|planned| planned.machine == self.blank.machine);
        let work = self.setup + planned.map_or(0, |planned| planned.times.changeover);
        if before.reported_left() < Decimal::ONE && !before.is_finished() {
            return Err(format!("{} has been begun already.", self.blank.title()));
        } else if work == 0 {
            return Err(format!("{} has no setup.", self.blank.title()));
        }
        let setup = planned.and_then(|planned| planned.setup.as_ref());
        let setter = setup.map(|setup| &setup.setter).or(self.blank.worker.as_ref());
        let start = self
            .start
            .or(planned.map(|planned| planned.times.start).filter(|&start| start < now))
            .unwrap_or(now - work);
        let end = setup.map_or(start + work, |setup| setup.end).clamp(start, now);
        let earlier =
            if before.start < Some(start) { before.taken_up_by(&self.blank).earlier } else { before.earlier.clone() };
        let entry = Entry { worked: Some(work.min(end - start)), earlier, ..self.blank.clone() };
        Ok(self.step.set_up_by(&entry, setter.map(Text::as_str), (start, end), 0, now))
    }

    /// Whether a setter was to have finished with it by now. If it has been worked on, they have.
    fn is_expected_set_up(&self) -> bool {
        self.line.planned.iter().flat_map(|planned| &planned.setup).any(|setup| setup.end <= self.list.now)
    }

    /// When it is known or expected to have started, if that is before `limit`.
    fn known_start(&self, limit: Seconds) -> Option<Seconds> {
        let line = self.line;
        let is_one_stretch = line.entry.is_finished() || line.entry.is_under_way() || line.before.is_under_way();
        let recorded = line.entry.start.filter(|_| is_one_stretch);
        let planned = line.planned.as_ref().map(|planned| planned.run_start().max(line.ready));
        let others = [recorded, line.run.map(|run| run.start), planned, line.planned.as_ref().map(Record::run_start)];
        self.start.or(others.into_iter().flatten().find(|&start| start < limit))
    }

    /// As of the last update.
    fn still_to_do(&self) -> Length {
        let (shop, Line { key, before, .. }) = (&self.list.shop, self.line);
        let before = Some(before).filter(|before| !before.is_finished());
        let left = shop.length_left(*key, shop.pairing_of(*key, &self.blank), before);
        let setup = before.map_or(self.setup, |before| shop.setup_left(*key, before));
        // A setter's work is no part of its own stretch.
        if shop.step(*key).rules.tending.setters.is_empty() {
            left
        } else {
            Length { attended: (left.attended - setup).max(0), ..left }
        }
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
        if self.line.before.runs_alone() {
            return self.pieces_left(share);
        }
        let time = to_seconds(share * Decimal::from(self.whole.total()) / Decimal::from(60));
        let unattended = time.min(self.whole.unattended);
        self.going_on(self.with_time_left(Length { attended: time - unattended, unattended }))
    }

    /// Counted pieces mean that the setup is done.
    fn pieces_left(&self, share: Decimal) -> Entry {
        let (shop, key, mut entry) = (&self.list.shop, self.line.key, self.blank.clone());
        let setup = if share < Decimal::ONE { 0 } else { self.setup };
        let mut left = shop.run_length(key, shop.pairing_of(key, &entry), share);
        left.attended =
            if self.line.before.runs_alone() || self.line.entry.runs_alone() { 0 } else { left.attended + setup };
        shop.state_left(key, &mut entry, left, setup, share);
        self.going_on(entry)
    }

    /// The pieces come last, and an overrun unmakes none that were reported.
    fn with_time_left(&self, left: Length) -> Entry {
        let (shop, key, mut entry) = (&self.list.shop, self.line.key, self.blank.clone());
        let most = Some(self.line.before.reported_left()).filter(|left| !left.is_zero()).unwrap_or(Decimal::ONE);
        let for_pieces = self.whole.total() - self.setup;
        let is_set_up = most < Decimal::ONE || self.line.before.setup_left == Some(0) || self.is_expected_set_up();
        let setup = if is_set_up { 0 } else { (left.total() - for_pieces).clamp(0, self.setup) };
        let share = Decimal::from(left.total() - setup).checked_div(for_pieces.into()).unwrap_or(Decimal::ONE);
        shop.state_left(key, &mut entry, left, setup, share.min(most));
        entry
    }

    /// `stated` says what is left.
    fn going_on(&self, stated: Entry) -> Entry {
        let (now, mut entry) = (self.list.now, self.begun(stated));
        let going = self.step.rest_of(&entry, now);
        entry.end = Some(going.run.times.end).filter(|&end| end <= HORIZON);
        self.step.take_stints(&mut entry, &going, now);
        if self.step.is_put_off(&entry, &going, now, self.line.planned.as_ref().map(|planned| planned.times.end)) {
            entry.put_aside(now);
        }
        entry
    }

    /// Only the working hours until then count as work.
    fn ending_later(&self, end: Seconds) -> Entry {
        let now = self.list.now;
        let leaves = self.has_left().unwrap_or_else(|| self.leaves_for(end)).max(now);
        let (rest, mut crew) = (Times { start: now, leaves, ..Times::instant(end) }, self.blank.clone());
        let run = self.list.problem.as_recorded(&crew.over(rest)).run;
        crew.follow_stints(Times { start: crew.stints.first().map_or(now, |first| first.start), ..rest }, now);
        let left = Length { attended: self.step.at_own_pace(&crew, &run, now), ..run.between(now, end) };
        let mut entry = Entry { end: Some(end), ..self.begun(self.with_time_left(left)) };
        entry.follow_stints(rest, now);
        entry
    }

    /// With its start, and with the work until now.
    fn begun(&self, stated: Entry) -> Entry {
        let (shop, key, now) = (&self.list.shop, self.line.key, self.list.now);
        let left = shop.length_left(key, shop.pairing_of(key, &stated), Some(&stated));
        let done = (self.still_to_do().total() - left.total()).max(0);
        let start = self.known_start(now).unwrap_or_else(|| self.start_for(now, done));
        let leaves = stated.runs_alone().then(|| self.has_left().unwrap_or(now).clamp(start, now));
        let so_far = Times { start, leaves: leaves.unwrap_or(now), ..Times::instant(now) };
        Entry { leaves, reported: Some(now), ..self.after(stated, so_far) }
    }

    /// With the start and the working time of a run. If that is a new stretch of work, the earlier ones are kept.
    fn after(&self, entry: Entry, run: Times) -> Entry {
        let before = &self.line.before;
        let goes_on = before.is_under_way() || before.is_finished() || before.start >= Some(run.start);
        let mut earlier = if goes_on { before.earlier.clone() } else { before.taken_up_by(&entry).earlier };
        let planned = self.line.planned.as_ref().filter(|planned| planned.machine == entry.machine);
        if let Some(planned) = planned.filter(|_| earlier.is_empty()) {
            earlier.extend(self.setters_stretch(planned, run.start));
        }
        // The calendars begin when the schedule was published, so what was worked until then is as it was recorded.
        let (recorded, from) = match before.worked {
            Some(worked) if before.start == Some(run.start) => {
                (worked, before.reported.unwrap_or(0).min(before.end.unwrap_or(Seconds::MAX)))
            }
            _ => (0, run.start),
        };
        let since = self.list.problem.as_recorded(&entry.over(run)).run.between(from, run.end).total();
        let worked = (recorded + since).min(run.end - run.start);
        let changeover = match planned {
            Some(planned) if planned.setup.is_some() => 0,
            _ => planned.map_or(0, |planned| planned.times.changeover).max(self.line.entry.changeover),
        };
        Entry { start: Some(run.start), worked: Some(worked), changeover: changeover.min(worked), earlier, ..entry }
    }

    /// What its setter was to do, if that was over by the start of its run.
    fn setters_stretch(&self, planned: &Record, run_start: Seconds) -> Option<Stretch> {
        let (setup, start) = (planned.setup.as_ref().filter(|setup| setup.end <= run_start)?, planned.times.start);
        let worked = self.list.problem.as_recorded(planned).run.between(start, setup.end).total();
        Some(Stretch {
            machine: planned.machine.clone(),
            worker: Some(setup.setter.clone()),
            start,
            end: setup.end,
            worked,
        })
    }

    /// The hours that its machine and its people have had in common until now.
    fn hours(&self) -> Calendar {
        let (problem, Entry { machine, worker, helpers, .. }) = (&self.list.problem, &self.blank);
        let names = machine.iter().chain(worker).chain(helpers);
        Calendar::new(&problem.common_hours(
            names.filter_map(|name| problem.find_resource(Some(name))),
            0,
            self.list.now,
        ))
    }

    /// When `work` must start to be done at `end`.
    fn start_for(&self, end: Seconds, work: Seconds) -> Seconds {
        let hours = self.hours();
        hours.resume(hours.before_work(end, work)).0.min(end)
    }

    /// When the worker must leave for the machine to run on alone and end at `end`.
    fn leaves_for(&self, end: Seconds) -> Seconds {
        let problem = &self.list.problem;
        let machine = problem.calendar_of(problem.find_resource(self.blank.machine.as_deref()).unwrap_or_default());
        if self.whole.unattended == 0 { end } else { machine.before_work(end, self.whole.unattended) }
    }

    /// At the time that was expected or planned, or else as late as it can have been.
    fn finished(&self) -> Result<Entry, String> {
        let (line, now) = (self.line, self.list.now);
        let not_before = self.start.unwrap_or(Seconds::MIN).max(line.before.reported.unwrap_or(Seconds::MIN));
        let planned = line.planned.as_ref().map(|planned| planned.times.end).filter(|&end| end >= not_before);
        let expected = line.entry.end.filter(|&end| line.entry.is_finished() && end >= self.start.unwrap_or(end));
        let end = expected.or(planned).filter(|&end| end <= now);
        let latest = Some(self.hours().before_work(now, 0))
            .filter(|&end| self.whole.unattended == 0 && end > not_before.max(0) && Some(end) > line.entry.start);
        self.finished_at(end.or(latest).unwrap_or(now))
    }

    fn finished_at(&self, end: Seconds) -> Result<Entry, String> {
        let soonest =
            || self.start_for(self.leaves_for(end), self.still_to_do().attended).max(self.line.ready).min(end);
        let start = self.known_start(end).unwrap_or_else(soonest);
        if start > end {
            let (title, start) = (self.blank.title(), self.list.clock().show(start));
            return Err(format!("{title} cannot end before it starts, at {start}."));
        }
        let leaves = self.has_left().unwrap_or_else(|| self.leaves_for(end)).clamp(start, end);
        let run = Times { start, leaves, ..Times::instant(end) };
        let leaves = (leaves < end).then_some(leaves);
        let mut entry = Entry { left: Decimal::ZERO, end: Some(end), leaves, ..self.after(self.blank.clone(), run) };
        entry.follow_stints(run, end);
        Ok(entry)
    }
}
