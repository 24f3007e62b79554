//! The work lists: who has which lines on a day, and what a line says. A worker's list has the same lines as their part of
//! the checklist on the Today page, and unless it has headings, in the same order.

use jiff::civil::Date;

use crate::chart::days::{Day, DayOp};
use crate::chart::gantt::{Bar, Gantt, Phase};
use crate::plant::clock::{MINUTE, Seconds, duration, grouped};
use crate::problem::{Booking, OpId, Placement, Problem, ResourceId};
use crate::schedule::Schedule;
use crate::schedule::duties::{Filled, OUTSIDE, Part, people, tools_and_batches, with_whom};

/// Of the places that a job comes from or goes to.
const MOST_PLACES: usize = 3;

pub(crate) struct WorkList {
    pub name: String,
    /// None for the work that needs no machine and nobody.
    pub resource: ResourceId,
    /// Only the days that have some.
    pub days: Vec<DayOfWork>,
}

pub(crate) struct DayOfWork {
    pub title: String,
    pub lines: Vec<ListLine>,
}

#[derive(Debug, Default)]
pub(crate) struct ListLine {
    pub op: OpId,
    pub booking: Booking,
    /// What it stands under within its day, on a list of loads, or of someone who sets up or minds machines.
    pub heading: Option<Heading>,
    /// The part of that which falls on the day.
    pub from: Seconds,
    pub until: Seconds,
    pub time: String,
    /// Of work on that day, as "1:30".
    pub hours: String,
    pub job: String,
    pub customer: String,
    pub step: String,
    pub quantity: String,
    pub product: String,
    /// The machine on a worker's list, and the people on a machine's.
    pub partner: String,
    pub due: String,
    /// Empty for a first step.
    pub comes_from: String,
    pub goes_to: String,
    /// On how it is to be done, by the plan.
    pub remarks: Vec<String>,
    /// In the planner's own words.
    pub note: String,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Heading {
    rank: i64,
    pub words: String,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Whose {
    /// And the machines', for the work that needs nobody and for loads.
    Workers,
    Machines,
}

pub(crate) struct Lister<'a> {
    pub problem: &'a Problem,
    pub schedule: &'a Schedule,
    gantt: &'a Gantt,
    /// By operation, those that wait for it.
    followers: Vec<Vec<OpId>>,
}

/// A moment in a list under `date`: its time of day, with the weekday if that is another.
pub(crate) fn time_on(problem: &Problem, date: Date, time: Seconds) -> String {
    let clock = &problem.clock;
    if clock.local(time).date() == date { clock.show_time(time) } else { clock.show_as(time, "%a %H:%M") }
}

pub(crate) fn step_title(problem: &Problem, op: OpId) -> String {
    format!("{} · {}", problem.labels[op].step, problem.labels[op].process)
}

/// For a step that was begun before Now: "Continued, 4 still to make".
fn continued(problem: &Problem, op: OpId) -> String {
    let left = problem.labels[op].left;
    let pieces = left * problem.labels[op].pieces;
    if left >= 1.0 && problem.ops[op].needs.setup == 0 && problem.ops[op].is_open() {
        "Is set up".to_owned()
    } else if left >= 1.0 {
        "Continued".to_owned()
    } else if pieces >= 1.0 && (pieces - pieces.round()).abs() < 0.01 {
        format!("Continued, {} still to make", grouped(pieces.round()))
    } else if problem.labels[op].pieces >= 10.0 {
        format!("Continued, about {} still to make", grouped(pieces.round().max(1.0)))
    } else {
        format!("Continued, {:.0}% still to do", (100.0 * left).clamp(1.0, 99.0))
    }
}

pub(crate) fn or_dash(text: impl Into<String>) -> String {
    Some(text.into()).filter(|text| !text.is_empty()).unwrap_or_else(|| "–".to_owned())
}

impl<'a> Lister<'a> {
    pub fn new(problem: &'a Problem, schedule: &'a Schedule, gantt: &'a Gantt) -> Self {
        let mut followers = vec![Vec::new(); problem.ops.len()];
        for link in problem.labels.iter().flat_map(|label| &label.before) {
            followers[link.from].push(link.to);
        }
        Self { problem, schedule, gantt, followers }
    }

    /// The operations of a day. Undated lists have no days, so there an operation stands once, where it starts.
    pub fn work_of(&self, day: &'a Day) -> impl Iterator<Item = &'a DayOp> {
        let (is_dated, schedule) = (self.problem.clock.is_dated(), self.schedule);
        day.ops.iter().filter(move |work| is_dated || schedule.placements[work.op].times.start >= day.from)
    }

    /// None is empty.
    pub fn lists(&self, whose: Whose, days: &'a [Day]) -> Vec<WorkList> {
        let problem = self.problem;
        let mut by_resource: Vec<Vec<DayOfWork>> = problem.resources.iter().map(|_| Vec::new()).collect();
        for day in days {
            let mut duties: Vec<(&DayOp, Booking)> = Vec::new();
            for work in self.work_of(day) {
                duties.extend(self.bookings(whose, work).into_iter().map(|booking| (work, booking)));
            }
            duties.sort_by_key(|(_, booking)| (booking.resource, booking.from));
            for own in duties.chunk_by(|(_, a), (_, b)| a.resource == b.resource) {
                let mut lines: Vec<ListLine> =
                    own.iter().map(|&(work, booking)| self.line(work, booking, day.date)).collect();
                self.add_headings(&mut lines, day.date);
                by_resource[own[0].1.resource].push(DayOfWork { title: day.title.clone(), lines });
            }
        }
        let mut lists = Vec::new();
        for resource in problem.workers().chain(problem.machines()).chain([ResourceId::NONE]) {
            let days = std::mem::take(&mut by_resource[resource]);
            if !days.is_empty() {
                lists.push(WorkList { name: problem.name_of(resource).unwrap_or(OUTSIDE).to_owned(), resource, days });
            }
        }
        lists
    }

    /// For the `lines` of one list and one day.
    fn add_headings(&self, lines: &mut [ListLine], date: Date) {
        let (problem, resource) = (self.problem, &self.problem.resources[lines[0].booking.resource]);
        let placed = |line: &ListLine| &self.schedule.placements[line.op];
        let is_a_setup = |line: &ListLine| Part::of(placed(line), line.booking) == Part::Setter;
        let minds = lines.iter().any(|line| !is_a_setup(line) && !placed(line).crew.attention.is_full());
        let has_headings = resource.is_worker() && (minds || lines.iter().any(is_a_setup));
        for line in lines {
            let Placement { pair, times, .. } = placed(line);
            line.heading = match Filled::of(problem, self.schedule, line.op).filter(|_| resource.is_machine()) {
                Some(filled) => {
                    let (start, family) = (time_on(problem, date, times.start), problem.family(line.op));
                    Some(Heading {
                        rank: times.start,
                        words: format!("Load at {start} · {family} · {}", filled.in_words()),
                    })
                }
                None if !has_headings => None,
                None if is_a_setup(line) => Some(Heading { rank: -1, words: "Setups".to_owned() }),
                None if minds && let Some(machine) = problem.name_of(pair.machine) => {
                    Some(Heading { rank: pair.machine.index() as i64, words: machine.to_owned() })
                }
                None => Some(Heading { rank: i64::MAX, words: "Other work".to_owned() }),
            };
        }
    }

    /// Whose lists a day's part of an operation is on. Whoever had it last answers for it while it runs alone.
    fn bookings(&self, whose: Whose, work: &DayOp) -> Vec<Booking> {
        let placed = &self.schedule.placements[work.op];
        let machine = Booking { resource: placed.pair.machine, from: placed.times.start, until: placed.times.end };
        if whose == Whose::Machines {
            return placed.pair.machine.is_some().then_some(machine).into_iter().collect();
        }
        let mut people: Vec<Booking> =
            placed.bookings().filter(|own| self.problem.resources[own.resource].is_worker()).collect();
        let leaders = people.iter().filter(|&&own| !matches!(Part::of(placed, own), Part::Helper(_) | Part::Setter));
        let last =
            leaders.filter(|own| own.from < work.to.max(placed.times.start + 1)).max_by_key(|own| own.from).copied();
        let is_today = |own: &Booking| own.from < work.to && work.from < own.until || !self.problem.clock.is_dated();
        people.retain(|own| is_today(own) || Some(*own) == last);
        let runs_unmanned = last.is_none() && !placed.pair.worker.is_some();
        let takes_loads = self.problem.resources[machine.resource].capacity.is_some();
        people.extend((runs_unmanned || takes_loads).then_some(machine));
        people
    }

    fn line(&self, work: &DayOp, booking: Booking, date: Date) -> ListLine {
        let op = work.op;
        let (problem, placed) = (self.problem, &self.schedule.placements[op]);
        let (order, label) = (problem.order_of(op), &problem.labels[op]);
        let (from, until) = if problem.clock.is_dated() { (work.from, work.to) } else { (booking.from, booking.until) };
        let pieces =
            self.gantt.pieces_of(Bar { op, part: Part::Whole, start: booking.from, end: booking.until, lane: 0 });
        // In the whole minutes that the times show, so that the two agree.
        let minute = |time: Seconds| time.clamp(from, until.max(from)).div_euclid(MINUTE);
        let minutes: i64 = pieces.map(|piece| minute(piece.end) - minute(piece.start)).sum();
        let minutes = if booking.resource.is_some() { minutes } else { placed.times.load / MINUTE };
        let start = time_on(problem, date, booking.from);
        let end = time_on(problem, problem.clock.local(booking.from).date(), booking.until);
        let is_of_a_person = booking.resource.is_some() && problem.resources[booking.resource].is_worker();
        let machine = problem.name_of(placed.pair.machine).unwrap_or_default();
        // A load's time is spent once.
        let joins = placed.crew.leader.is_some();
        ListLine {
            op,
            booking,
            heading: None,
            from: booking.from.max(from),
            until: booking.until.min(until),
            time: if joins { "Same load".to_owned() } else { format!("{}–{end}", start.trim_end_matches(" min")) },
            hours: if joins { String::new() } else { format!("{}:{:02}", minutes / 60, minutes % 60) },
            job: problem.job_title(op),
            customer: problem.customer(order).to_owned(),
            step: step_title(problem, op),
            quantity: grouped(label.pieces),
            product: order.product.clone(),
            partner: or_dash(if is_of_a_person { machine.to_owned() } else { people(problem, placed) }),
            due: order.due.map_or(String::new(), |due| {
                format!(
                    "{}{}",
                    problem.clock.show_due_briefly(due),
                    if due <= from.max(booking.from) { ", late" } else { "" }
                )
            }),
            comes_from: self.places(op, label.before.iter().map(|link| link.from), label.came_from.clone()),
            goes_to: match &self.followers[op][..] {
                [] => "Finished".to_owned(),
                followers => self.places(op, followers.iter().copied(), Vec::new()),
            },
            remarks: self.remarks(op, booking, date, from),
            note: problem.notes(op).collect::<Vec<_>>().join(". "),
        }
    }

    /// Where the `others` are done, after the `places` that are known already. Those of another order are named by it.
    fn places(&self, op: OpId, others: impl Iterator<Item = OpId>, mut places: Vec<String>) -> String {
        let problem = self.problem;
        for other in others {
            let place =
                problem.name_of(self.schedule.placements[other].pair.machine).unwrap_or(&problem.labels[other].process);
            let place = match problem.ops[other].order == problem.ops[op].order {
                true => place.to_owned(),
                false => format!("{place} ({})", problem.order_of(other).name),
            };
            if !places.contains(&place) {
                places.push(place);
            }
        }
        if places.len() > MOST_PLACES {
            let more = places.split_off(MOST_PLACES - 1).len();
            places.push(format!("{more} more"));
        }
        places.join(", ")
    }

    /// `since` is when the day's part of it begins.
    fn remarks(&self, op: OpId, booking: Booking, date: Date, since: Seconds) -> Vec<String> {
        let (problem, placed) = (self.problem, &self.schedule.placements[op]);
        let time = |time| time_on(problem, date, time);
        let (begins_today, is_first) = (booking.from >= since, booking.from == placed.times.start);
        if let Some(vendor) = &problem.labels[op].vendor {
            let has_left = !begins_today || !problem.ops[op].is_open();
            let verb = if has_left { "Is" } else { "Send it off, to be" };
            return vec![format!("{verb} {vendor} until {}", problem.clock.show(placed.times.end))];
        }
        if placed.crew.leader.is_some() {
            return Vec::new();
        } else if !begins_today && booking.until <= since && booking.resource.is_some() {
            return vec![format!("Runs alone until {}", time(placed.times.end))];
        }
        let mut remarks = Vec::new();
        if !begins_today {
            remarks.push("Continued".to_owned());
        } else if problem.labels[op].is_begun && is_first && placed.times.start >= 0 {
            remarks.push(continued(problem, op));
        }
        remarks.extend(with_whom(problem, op, placed, booking, time));
        if placed.times.changeover > 0 && begins_today && is_first {
            remarks.push(format!("Changeover {}", duration(placed.times.changeover)));
        }
        let [setup, run, alone] =
            [Phase::Setup, Phase::Work, Phase::Unattended].map(|phase| self.gantt.time_in(op, phase));
        let is_the_setters = Part::of(placed, booking) == Part::Setter;
        if setup > 0
            && begins_today
            && is_first
            && !is_the_setters
            && !matches!(Part::of(placed, booking), Part::Helper(_))
        {
            remarks.push(format!("Setup {}, run {}", duration(setup), duration(run)));
        }
        if alone > 0 && booking.until >= placed.times.leaves && !is_the_setters {
            remarks.push(format!("Runs alone {}", duration(alone)));
        }
        let members = self.schedule.load_of(&op).len();
        if members > 1 && problem.resources[booking.resource].is_worker() {
            remarks.push(format!("One load of {members} jobs"));
        }
        remarks.extend(tools_and_batches(problem, op));
        remarks
    }
}
