//! The checklist as it is read: in groups, and in words.

use rust_decimal::Decimal;
use rust_decimal::prelude::ToPrimitive;

use super::answer::Doers;
use super::checklist::{Checklist, Hindrance, Line, Standing};
use crate::plant::Text;
use crate::plant::clock::{DAY, HOUR, Seconds, duration, grouped};
use crate::plant::names::in_words;
use crate::plant::progress::Entry;
use crate::plant::record::Record;
use crate::plant::schema::LoadKind;
use crate::plant::schema::ResourceKind;
use crate::plant::shop::StepKey;
use crate::schedule::duties::OUTSIDE;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum By {
    #[default]
    Worker,
    Machine,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Row {
    Heading(String),
    /// An index into the checklist.
    Line(usize),
    /// Somebody's part in a line that stands under another name, as a helper or before a handover. `hold` is an index
    /// into the holds of its planned record.
    Part {
        line: usize,
        hold: usize,
    },
    /// A line that is ticked off with the load above it.
    Member(usize),
}

/// How much has been done since the last update.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Extent {
    Done,
    Partly,
    Nothing,
}

#[derive(Clone)]
pub(crate) struct Words {
    /// As planned.
    pub hours: String,
    /// The order, with its lot.
    pub job: String,
    pub what: String,
    /// The machine in a list by worker, and the worker in one by machine.
    pub partner: String,
    pub state: String,
    pub is_as_planned: bool,
    /// "assumed", "by the list" or "reported".
    pub source: &'static str,
}

impl Row {
    pub fn line(&self) -> Option<usize> {
        if let Self::Line(index) = self { Some(*index) } else { None }
    }
}

impl Line {
    /// Who says that it is as it stands.
    pub fn source(&self) -> &'static str {
        match self.standing {
            Standing::Expected => "assumed",
            _ if self.entry.assumed.is_some() => "assumed",
            _ if self.entry.is_from_list => "by the list",
            _ => "reported",
        }
    }

    /// Whether some of it had been done by the last update.
    pub fn had_begun(&self) -> bool {
        self.before.is_begun() && !self.before.is_finished()
    }

    pub fn extent(&self) -> Extent {
        let (is, was) = (&self.entry, &self.before);
        let has_moved_on = (is.left, is.attended_left, is.start) != (was.left, was.attended_left, was.start);
        if is.is_finished() {
            Extent::Done
        } else if is.is_under_way() || (has_moved_on && is.is_begun()) {
            Extent::Partly
        } else {
            Extent::Nothing
        }
    }
}

impl Checklist {
    /// The worker and the machine, or the other way round, whose printed list a line was last on.
    fn listed_under(&self, line: &Line, by: By) -> [Option<Text>; 2] {
        let doers = self.doers(line);
        let (machine, worker) = match &line.planned {
            Some(planned) => {
                let latest = planned.stints.iter().rfind(|stint| stint.start < self.now);
                (planned.machine.clone(), latest.map(|stint| stint.worker.clone()).or(planned.worker.clone()))
            }
            None => (doers.machine, doers.worker),
        };
        match (by, &machine, &worker) {
            (By::Worker, _, Some(_)) | (By::Machine, None, _) => [worker, machine],
            _ => [machine, worker],
        }
    }

    /// The planned hours of the worker or the machine that a line stands under.
    fn own_hours(&self, line: &Line, by: By) -> Option<(Seconds, Seconds)> {
        let planned = line.planned.as_ref()?;
        let latest = planned.stints.iter().rfind(|stint| stint.start < self.now).or(planned.stints.first());
        Some(match latest {
            _ if by == By::Machine || planned.worker.is_none() => (planned.times.start, planned.times.end),
            Some(stint) => (stint.start, stint.end),
            None => (planned.run_start(), planned.times.leaves),
        })
    }

    /// The listed lines under a heading for each worker or machine, as on the printed lists. Answering a line does not
    /// move it.
    pub fn rows(&self, by: By) -> Vec<Row> {
        let mut listed: Vec<(Option<Text>, Seconds, Row)> = Vec::new();
        for (index, line) in self.lines.iter().enumerate().filter(|(_, line)| line.is_listed()) {
            let [name, _] = self.listed_under(line, by);
            let start = self.own_hours(line, by).map_or(Seconds::MAX, |(start, _)| start);
            let is_first = self.shop.load_of(line.key).is_none_or(|load| {
                !self.lines[..index].iter().any(|other| other.is_listed() && load.members.contains(&other.key))
            });
            if !is_first {
                listed.push((name, start, Row::Member(index)));
                continue;
            }
            let holds = line.planned.iter().filter(|_| by == By::Worker).flat_map(Record::holds);
            for (hold, held) in holds.enumerate().filter(|(_, held)| held.kind == ResourceKind::Worker) {
                let is_the_line_itself = name.as_ref() == Some(held.name) && held.from == start;
                if held.from < self.now && held.until > 0 && !is_the_line_itself {
                    listed.push((Some(held.name.clone()), held.from, Row::Part { line: index, hold }));
                }
            }
            listed.push((name, start, Row::Line(index)));
        }
        listed.sort_by_cached_key(|(name, start, _)| {
            let resource = name.as_ref().and_then(|name| self.shop.resources.find(name));
            let is_of_the_other_kind =
                resource.is_none_or(|index| (index < self.shop.machine_count) == (by == By::Worker));
            (is_of_the_other_kind, resource.unwrap_or(usize::MAX), name.clone(), *start)
        });
        let mut rows = Vec::new();
        for group in listed.chunk_by(|(a, ..), (b, ..)| a == b) {
            rows.push(Row::Heading(group[0].0.as_deref().unwrap_or(OUTSIDE).to_owned()));
            rows.extend(group.iter().map(|(.., row)| row.clone()));
        }
        rows
    }

    /// For a [`Row::Part`].
    pub fn words_of_part(&self, line: &Line, hold: usize) -> Words {
        let [name, _] = self.listed_under(line, By::Worker);
        let mut words = self.words(line, By::Worker);
        if let Some(planned) = &line.planned {
            let held = &planned.holds()[hold];
            let part = match planned.helpers.contains(held.name) {
                _ if held.from < planned.run_start() => "Sets up",
                true => "Helps",
                false => "Hands over",
            };
            words.hours = self.hours_in_words(held.from, held.until);
            words.state = format!("{part}. Tick it off under {}", name.as_deref().unwrap_or(OUTSIDE));
        }
        Words { is_as_planned: true, ..words }
    }

    /// For a [`Row::Member`].
    pub fn words_of_member(&self, line: &Line, by: By) -> Words {
        let (hours, state) = ("Same load".to_owned(), "Ticked off with its load. Click if it differs".to_owned());
        Words { hours, state, is_as_planned: true, ..self.words(line, by) }
    }

    fn hours_in_words(&self, start: Seconds, end: Seconds) -> String {
        let clock = self.clock();
        let is_one_day = clock.local(start).date() == clock.local(end).date();
        format!("{}–{}", self.briefly(start), clock.show_as(end, if is_one_day { "%H:%M" } else { "%a %H:%M" }))
    }

    /// "20 · Weld".
    pub fn step_title(&self, key: StepKey) -> String {
        let step = self.shop.step(key);
        format!("{} · {}", step.number, self.shop.process_name(step))
    }

    pub fn words(&self, line: &Line, by: By) -> Words {
        let order = &self.shop.orders[line.key.order];
        let quantity = grouped(self.shop.pieces(line.key).to_f64().unwrap_or(0.0));
        let [_, partner] = self.listed_under(line, by);
        let sent = line.entry.start.filter(|_| self.shop.step(line.key).outside.is_some() && line.entry.is_begun());
        let hours = match self.own_hours(line, by) {
            _ if let Some(sent) = sent => format!("Sent {}", self.briefly(sent)),
            Some((start, end)) => self.hours_in_words(start, end),
            None => "Not in the plan".to_owned(),
        };
        let (state, is_as_planned) = self.state(line);
        let load = self.shop.load_of(line.key).filter(|load| load.members[0] == line.key);
        let load = load.map_or_else(String::new, |load| format!("{} jobs in one load. ", load.members.len()));
        Words {
            hours,
            job: self.shop.job_title(line.key),
            what: format!("{load}{}, {quantity} × {}", self.step_title(line.key), self.shop.part_name(order)),
            partner: partner
                .or_else(|| Some(self.shop.step(line.key).outside.as_ref()?.vendor.clone()))
                .unwrap_or_default()
                .into(),
            state,
            is_as_planned,
            source: line.source(),
        }
    }

    /// The time of day, with the weekday if it is not today, and with the date if it is not within the week.
    fn briefly(&self, time: Seconds) -> String {
        let clock = self.clock();
        if !clock.is_dated() || clock.local(time).date() == clock.local(self.now).date() {
            clock.show_time(time)
        } else if (time - self.now).abs() < 6 * DAY {
            clock.show_as(time, "%a %H:%M")
        } else {
            clock.show_briefly(time)
        }
    }

    /// What there is to say beyond "done", and whether all is as planned.
    fn state(&self, line: &Line) -> (String, bool) {
        let (entry, planned) = (&line.entry, line.planned.as_ref());
        let doers = self.doers(line);
        let mut parts = Vec::from_iter(self.clash(line));
        if let Some(planned) = planned {
            let is_other = |is: &Option<_>, was| is.clone().filter(|_| is != was);
            let was_to_have_it = |name: &Text| planned.stints.iter().any(|stint| stint.worker == *name);
            let worker = is_other(&doers.worker, &planned.worker)
                .filter(|name| !line.before.runs_alone() && !was_to_have_it(name) && doers.stints.is_empty());
            parts.extend(worker.map(|name: Text| format!("by {name}")));
            parts.extend(is_other(&doers.machine, &planned.machine).map(|name| format!("on {name}")));
        }
        let is_on_time = planned.is_some_and(|planned| entry.end == Some(planned.times.end));
        let awaits_its_run = planned.is_some_and(|planned| planned.setup.is_some() && planned.run_start() >= self.now);
        let is_as_planned = parts.is_empty()
            && (is_on_time || (awaits_its_run && !entry.is_under_way() && !entry.is_finished()))
            && line.extent() != Extent::Nothing;
        if entry.is_finished() && !is_on_time {
            let word = if self.shop.step(line.key).outside.is_some() { "back" } else { "ended" };
            parts.extend(entry.end.filter(|_| !entry.is_from_list).map(|end| format!("{word} {}", self.briefly(end))));
        } else if !entry.is_finished() && entry.is_begun() {
            parts.push(self.how_far(line.key, entry));
        }
        if !entry.scrap.is_zero() {
            parts.push(format!("{} scrapped", entry.scrap.normalize()));
        }
        if line.extent() != Extent::Nothing {
            parts.extend(self.company(&doers).filter(|_| entry.is_finished() || entry.is_under_way()));
        }
        if line.standing != Standing::Answered && !entry.is_finished() {
            parts.extend(line.hindrance.as_ref().map(|hindrance| self.why(line, hindrance)));
        }
        let mut text = parts.join(", ");
        if let Some(first) = text.get_mut(..1) {
            first.make_ascii_uppercase();
        }
        (text, is_as_planned)
    }

    /// "Ana is also on B step 1", if the planner has reported both as under way.
    fn clash(&self, line: &Line) -> Option<String> {
        let is_reported = |line: &&Line| line.is_listed() && line.source() == "reported" && line.entry.is_under_way();
        let names = |entry: &Entry| {
            let people = entry.worker.iter().chain(&entry.helpers).filter(|_| !entry.runs_alone());
            people.chain(&entry.machine).cloned().collect::<Vec<_>>()
        };
        let own = names(&Some(line).filter(is_reported)?.entry);
        self.lines.iter().filter(|other| other.key != line.key).filter(is_reported).find_map(|other| {
            let is_shared = |name: &Text| {
                let is_the_machine =
                    Some(name) == other.entry.machine.as_ref() && !self.load_of(line.key).contains(&other.key);
                own.contains(name) && (is_the_machine || !self.can_be_minded_together(&line.entry, &other.entry))
            };
            let name = names(&other.entry).into_iter().find(is_shared)?;
            Some(format!("{name} is also on {}", other.entry.title()))
        })
    }

    /// "with Cai", "taken over from Ana 14:00", or "Ben takes over 14:00".
    fn company(&self, doers: &Doers) -> Option<String> {
        if let Some(next) = doers.stints.iter().skip(1).find(|stint| stint.start >= self.now) {
            Some(format!("{} takes over {}", next.worker, self.briefly(next.start)))
        } else if let [.., previous, last] = &doers.stints[..] {
            Some(format!("taken over from {} {}", previous.worker, self.briefly(last.start)))
        } else {
            (!doers.helpers.is_empty()).then(|| format!("with {}", in_words(&doers.helpers)))
        }
    }

    fn why(&self, line: &Line, hindrance: &Hindrance) -> String {
        match hindrance {
            &Hindrance::WaitsFor(key) if key.order == line.key.order => {
                format!("waited for step {}", self.shop.step(key).number)
            }
            Hindrance::WaitsFor(key) => format!("waited for {}", self.shop.orders[key.order].name),
            Hindrance::OnHold => "on hold".to_owned(),
            Hindrance::Busy(name) => format!("{name} was busy"),
            Hindrance::Away(name)
                if line.planned.as_ref().is_some_and(|planned| planned.machine.as_ref() == Some(name)) =>
            {
                format!("{name} is down")
            }
            Hindrance::Away(name) => format!("{name} is away"),
        }
    }

    /// "6 of 10, 1 h 20 min left".
    fn how_far(&self, key: StepKey, entry: &Entry) -> String {
        if let Some(outside) = &self.shop.step(key).outside {
            let back = self.step(key).rest_of(entry, self.now).run.times.end;
            let quoted = self.problem.back_by_their_days(outside, entry, self.now);
            let is_overdue = self.clock().local(quoted).date() < self.clock().local(self.now).date();
            let is_soon = self.clock().is_dated() && back - self.now < 6 * DAY;
            let day = match self.clock().local(back).date() == self.clock().local(self.now).date() {
                true if is_soon && is_overdue => return format!("overdue {}", outside.place()),
                true if is_soon => "today".to_owned(),
                _ => format!(
                    "on {}",
                    if is_soon { self.clock().show_as(back, "%A") } else { self.clock().show_day(back) }
                ),
            };
            return format!("{}, back {day}", outside.place());
        }
        let quantity = self.shop.pieces(key).normalize();
        let pairing = self.shop.pairing_on(key, entry.machine.as_deref(), entry.worker.as_deref());
        let left = self.shop.length_left(key, pairing, Some(entry)).total();
        let left = duration(if left > 60 { (left + 30) / 60 * 60 } else { left });
        let done = Decimal::ONE - entry.left;
        let pieces = (done * quantity - entry.scrap).round_dp(2).max(Decimal::ZERO);
        let capacity = self.shop.capacity(pairing.and_then(|pairing| pairing.machine));
        let is_in_an_oven = capacity.is_some_and(|capacity| capacity.kind == LoadKind::Together);
        let amount = if entry.runs_alone() {
            "runs alone, ".to_owned()
        } else if done.is_zero() && entry.setup_left > Some(0) {
            "setting up, ".to_owned()
        } else if done.is_zero() && entry.setup_left == Some(0) && !entry.is_under_way() {
            "set up, not begun, ".to_owned()
        } else if done.is_zero() || self.shop.load_of(key).is_some() || is_in_an_oven {
            String::new()
        } else if quantity > Decimal::ONE && pieces.is_integer() && !pieces.is_zero() {
            format!("{} of {quantity} made, ", pieces.normalize())
        } else if quantity >= Decimal::TEN {
            format!("about {} of {quantity}, ", pieces.round().min(quantity.ceil() - Decimal::ONE))
        } else {
            format!("{}% done, ", (done * Decimal::ONE_HUNDRED).round().clamp(1.into(), 99.into()))
        };
        format!("{amount}{left} left")
    }

    /// What an entry says, as a sentence.
    pub fn in_words(&self, key: StepKey, entry: &Entry) -> String {
        let mut title = entry.title();
        if !entry.scrap.is_zero() {
            title += &format!(", with {} scrapped,", entry.scrap.normalize());
        }
        match entry.end {
            Some(end) if entry.is_finished() => format!("{title} was finished {}.", self.clock().show(end)),
            _ if entry.is_begun() && self.shop.step(key).outside.is_some() => {
                format!("{title} is {}.", self.how_far(key, entry))
            }
            Some(end) if entry.is_under_way() => {
                let is_overrun = entry.attended_left
                    > Some(self.shop.length(key, self.shop.pairing_of(key, entry), Decimal::ONE).attended);
                let doubt = if is_overrun { ", more than the whole step" } else { "" };
                format!("{title}: {}{doubt}. It will end {}.", self.how_far(key, entry), self.clock().show(end))
            }
            _ if entry.left == Decimal::ONE && entry.is_begun() && entry.setup_left == Some(0) => {
                format!("{title} is set up on {}, and not begun.", entry.machine.as_deref().unwrap_or("its bench"))
            }
            _ if entry.is_begun() => format!("{title}: {}. Anyone may do the rest.", self.how_far(key, entry)),
            _ => format!("{title} has not been started."),
        }
    }

    /// When the first shift of a working day next begins.
    pub fn next_morning(&self) -> Option<Seconds> {
        let clock = self.clock();
        let days = clock.local(self.now).date().series(jiff::Span::new().days(1)).take(14);
        for date in days.filter(|_| clock.is_dated()) {
            let weekday = date.weekday().to_monday_zero_offset() as usize;
            let starts = self.shop.shifts.iter().filter(|shift| shift.days[weekday]).map(|shift| shift.from);
            let round_the_clock = self.shop.shifts.is_empty().then(|| clock.local(clock.plan_start()).time());
            let starts = starts.chain(round_the_clock).map(|time| clock.at(date.to_datetime(time)));
            // Hours that begin in the small hours are the rest of a night shift.
            let first = starts.filter(|&start| start >= clock.midnight(date) + 4 * HOUR).min();
            if first > Some(self.now) {
                return first;
            }
        }
        None
    }
}
