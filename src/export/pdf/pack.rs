//! The daily pack: a summary, Gantt charts by day, and work lists to tick off.

use std::ops::RangeInclusive;

use jiff::civil::Date;

use super::booklet::{Area, Booklet, RULE, Style};
use super::chart::Chart;
use super::flow::{Flow, Line, Table};
use super::{Paper, Printed};
use crate::chart::axis::Axis;
use crate::chart::days::{Day, days};
use crate::chart::gantt::Gantt;
use crate::plant::clock::{Seconds, duration, grouped};
use crate::plant::names::counted;
use crate::problem::{Booking, OpId, Problem, ResourceId};
use crate::schedule::Schedule;
use crate::schedule::duties::{people, tools_and_batches, with_whom};
use crate::schedule::simulation::chance_in_words;
use crate::schedule::summary::figures;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum, serde::Serialize, serde::Deserialize)]
pub(crate) enum Section {
    Summary,
    MachineChart,
    WorkerChart,
    WorkerLists,
    MachineLists,
    Operations,
    ToolChart,
}

impl Section {
    pub const ALL: [Self; 7] = [
        Self::Summary,
        Self::MachineChart,
        Self::WorkerChart,
        Self::ToolChart,
        Self::WorkerLists,
        Self::MachineLists,
        Self::Operations,
    ];

    /// What is printed unless the planner chooses.
    pub const USUAL: [Self; 6] =
        [Self::Summary, Self::MachineChart, Self::WorkerChart, Self::WorkerLists, Self::MachineLists, Self::Operations];

    pub fn label(self) -> &'static str {
        match self {
            Self::Summary => "Summary",
            Self::MachineChart => "Machine chart",
            Self::WorkerChart => "Worker chart",
            Self::ToolChart => "Tool chart",
            Self::WorkerLists => "Work list per worker",
            Self::MachineLists => "Work list per machine",
            Self::Operations => "List of all operations",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Contents {
    pub paper: Paper,
    pub sections: Vec<Section>,
    /// `None` is every day.
    pub days: Option<RangeInclusive<Date>>,
}

impl Default for Contents {
    fn default() -> Self {
        Self { paper: Paper::default(), sections: Section::USUAL.to_vec(), days: None }
    }
}

struct Pack<'a> {
    problem: &'a Problem,
    schedule: &'a Schedule,
    days: Vec<Day>,
}

pub(crate) fn print(
    problem: &Problem,
    schedule: &Schedule,
    name: &str,
    contents: &Contents,
) -> Result<Printed, String> {
    let gantt = Gantt::new(problem, schedule);
    let mut days = days(problem, schedule, &gantt);
    let whole = match (days.first(), days.last()) {
        (Some(first), Some(last)) => format!("{} to {}", first.date, last.date),
        _ => String::new(),
    };
    days.retain(|day| contents.days.as_ref().is_none_or(|chosen| chosen.contains(&day.date)));
    if days.is_empty() {
        return Err(format!("No work falls on the chosen days. The schedule runs from {whole}."));
    }
    let pack = Pack { problem, schedule, days };
    let mut booklet = Booklet::new(contents.paper, name);
    let wants = |section| contents.sections.contains(&section);
    if wants(Section::Summary) {
        pack.summary(&mut booklet, name);
    }
    for day in &pack.days {
        let chart = Chart { problem, gantt: &gantt, axis: &Axis::whole(), from: day.from, to: day.to };
        if wants(Section::MachineChart) {
            chart.draw(&mut booklet, &gantt.machines, "Machines", &day.title);
        }
        if wants(Section::WorkerChart) {
            chart.draw(&mut booklet, &gantt.workers, "Workers", &day.title);
        }
        if wants(Section::ToolChart) {
            chart.draw(&mut booklet, &gantt.tools, "Tools", &day.title);
        }
    }
    if wants(Section::WorkerLists) {
        for worker in problem.workers() {
            pack.work_list(&mut booklet, worker);
        }
    }
    if wants(Section::MachineLists) {
        for machine in problem.machines() {
            pack.work_list(&mut booklet, machine);
        }
    }
    if wants(Section::Operations) {
        pack.operations(&mut booklet);
    }
    let printed = booklet.finish("Schedule")?;
    if printed.pages == 0 { Err("The chosen sections have nothing to print.".to_owned()) } else { Ok(printed) }
}

/// A moment in a list under `date`: its time of day, with the weekday if that is another.
pub(super) fn time_on(problem: &Problem, date: Date, time: Seconds) -> String {
    let local = problem.clock.local(time);
    if !problem.clock.is_dated() {
        problem.clock.show(time)
    } else if local.date() == date {
        problem.clock.show_time(time)
    } else {
        problem.clock.show_as(time, "%a %H:%M")
    }
}

/// For a step that was begun before Now: "Continued, 4 still to make".
pub(super) fn continued(problem: &Problem, op: OpId) -> String {
    let left = problem.labels[op].left;
    let pieces = left * problem.labels[op].pieces;
    if left >= 1.0 {
        "Continued".to_owned()
    } else if pieces >= 1.0 && (pieces - pieces.round()).abs() < 0.01 {
        format!("Continued, {} still to make", grouped(pieces.round()))
    } else if problem.labels[op].pieces >= 10.0 {
        format!("Continued, about {} still to make", grouped(pieces.round().max(1.0)))
    } else {
        format!("Continued, {:.0}% still to do", (100.0 * left).clamp(1.0, 99.0))
    }
}

/// Order, step and process, product, quantity.
pub(super) fn task(problem: &Problem, op: OpId) -> [String; 4] {
    let order = problem.order_of(op);
    let label = &problem.labels[op];
    [problem.job_title(op), format!("{} · {}", label.step, label.process), order.product.clone(), grouped(label.pieces)]
}

impl Pack<'_> {
    fn period(&self) -> String {
        match self.days.as_slice() {
            [first, .., last] if self.problem.clock.is_dated() => format!("{} to {}", first.title, last.title),
            [only] => only.title.clone(),
            _ => "Minutes from the start".to_owned(),
        }
    }

    fn summary(&self, booklet: &mut Booklet, name: &str) {
        let problem = self.problem;
        let schedule = self.schedule;
        let clock = &self.problem.clock;
        let sizes = format!("{}, {}", counted(problem.orders.len(), "order"), counted(problem.ops.len(), "operation"));
        let start = if clock.is_dated() {
            clock.local(0).strftime("Schedule from %A %-d %B %Y, %H:%M").to_string()
        } else {
            "Schedule".to_owned()
        };
        let mut flow = Flow::new(booklet, name, &format!("{start}: {sizes}"));
        let figures: Vec<_> = figures(problem, schedule).into_iter().take(4).collect();
        let pitch = (flow.room.width() + 6.0) / figures.len() as f32;
        for (index, figure) in figures.iter().enumerate() {
            let x = flow.room.left + pitch * index as f32;
            let y = flow.y + 4.0;
            flow.booklet.rect(
                Area { left: x, top: y, right: x + pitch - 6.0, bottom: y + 52.0 },
                None,
                Some((RULE, 0.8)),
            );
            for (text, style, baseline) in [
                (figure.title, Style::NOTE, 14.0),
                (&figure.value, Style::HEADING, 30.0),
                (&figure.remark, Style::NOTE, 44.0),
            ] {
                let text = flow.booklet.shortened(text, style, pitch - 14.0);
                flow.booklet.text((x + 6.0, y + baseline), &text, style);
            }
        }
        flow.y += 58.0;
        let late = schedule.late_orders(problem);
        let has_customers = problem.has_customers();
        let chance: &[&str] = if problem.has_spread() { &[">Chance on time"] } else { &[] };
        let line = |id: crate::problem::OrderId, delay: Option<Seconds>| {
            let order: &crate::problem::Order = &problem.orders[id];
            let mut cells = vec![
                order.name.clone(),
                order.product.clone(),
                grouped(order.quantity),
                clock.show(schedule.ready_at(problem, id)?),
            ];
            if has_customers {
                cells.insert(1, problem.customer(order).to_owned());
            }
            if let Some(due) = order.due {
                cells.push(clock.show_due(due));
            }
            if let Some(delay) = delay {
                cells.push(duration(delay));
            }
            cells.extend(schedule.chance(problem, id).map(chance_in_words));
            Some(Line::Cells(cells))
        };
        let mut headings = vec!["Order", "Product", ">Qty", "Ready"];
        if has_customers {
            headings.insert(1, "Customer");
        }
        if !late.is_empty() {
            flow.heading("Late orders");
            flow.table(&Table {
                headings: &[&headings[..], &["Due", ">Late by"], chance].concat(),
                boxes: false,
                lines: late.iter().filter_map(|&(id, delay)| line(id, Some(delay))).collect(),
            });
        }
        let others: Vec<Line> = problem
            .order_ids()
            .filter(|id| late.iter().all(|(late, _)| late != id))
            .filter_map(|id| line(id, None))
            .collect();
        if !others.is_empty() {
            flow.heading(if problem.has_due_dates { "Orders on time" } else { "Orders" });
            if problem.has_due_dates {
                headings.push("Due");
                headings.extend(chance);
            }
            flow.table(&Table { headings: &headings, boxes: false, lines: others });
        }
    }

    /// The lines for the chosen days, under a band for each.
    fn by_day(&self, rows_of: impl Fn(&Day) -> Vec<Vec<String>>) -> Vec<Line> {
        let mut lines = Vec::new();
        for day in &self.days {
            let rows: Vec<Line> = rows_of(day).into_iter().map(Line::Cells).collect();
            if !rows.is_empty() && self.problem.clock.is_dated() {
                lines.push(Line::Band(day.title.clone()));
            }
            lines.extend(rows);
        }
        lines
    }

    /// Undated lists have no bands, so there an operation stands once, under the day that it starts.
    fn is_repeat(&self, day: &Day, op: OpId) -> bool {
        !self.problem.clock.is_dated() && self.schedule.placements[op].times.start < day.from
    }

    /// What a machine or a worker has to do on a day, in turn.
    fn duties(&self, day: &Day, resource: ResourceId) -> Vec<(OpId, Booking)> {
        let is_machine = self.problem.resources[resource].is_machine();
        let mut duties = Vec::new();
        for work in day.ops.iter().filter(|work| (work.is_attended || is_machine) && !self.is_repeat(day, work.op)) {
            let placed = &self.schedule.placements[work.op];
            let is_today =
                |own: &Booking| placed.crew.stints.is_empty() || (own.from < work.to && work.from < own.until);
            duties.extend(
                placed.bookings().filter(|own| own.resource == resource && is_today(own)).map(|own| (work.op, own)),
            );
        }
        duties.sort_by_key(|(_, booking)| booking.from);
        duties
    }

    fn duty_cells(&self, day: &Day, op: OpId, booking: Booking) -> Vec<String> {
        let (problem, placed) = (self.problem, &self.schedule.placements[op]);
        let time = |time| time_on(problem, day.date, time);
        let (begins_today, is_first) = (booking.from >= day.from, booking.from == placed.times.start);
        let mut notes = Vec::new();
        if !begins_today {
            notes.push("Continued".to_owned());
        } else if problem.labels[op].is_begun && is_first && placed.times.start >= 0 {
            notes.push(continued(problem, op));
        }
        notes.extend(with_whom(problem, op, placed, booking, time));
        if placed.times.changeover > 0 && begins_today && is_first {
            notes.push(format!("Changeover {}", duration(placed.times.changeover)));
        }
        if placed.times.leaves < placed.times.end && booking.until >= placed.times.leaves {
            notes.push(format!("Runs alone {}", duration(problem.ops[op].unattended)));
        }
        notes.extend(tools_and_batches(problem, op));
        notes.extend(problem.notes(op).map(str::to_owned));
        let partner = match problem.resources[booking.resource].is_machine() {
            true => self.people(op),
            false => problem.name_of(placed.pair.machine).unwrap_or("–").to_owned(),
        };
        [booking.from, booking.until]
            .map(time)
            .into_iter()
            .chain(task(problem, op))
            .chain([partner, notes.join(". ")])
            .collect()
    }

    fn people(&self, op: OpId) -> String {
        Some(people(self.problem, &self.schedule.placements[op]))
            .filter(|names| !names.is_empty())
            .unwrap_or("–".to_owned())
    }

    fn work_list(&self, booklet: &mut Booklet, resource: ResourceId) {
        let problem = self.problem;
        let is_machine = self.problem.resources[resource].is_machine();
        let lines = self.by_day(|day| {
            self.duties(day, resource).into_iter().map(|(op, booking)| self.duty_cells(day, op, booking)).collect()
        });
        if !lines.is_empty() {
            let headings = [
                ">Start",
                ">End",
                "Order",
                "Step",
                "Product",
                ">Qty",
                if is_machine { "Worker" } else { "Machine" },
                "Notes",
            ];
            let mut flow =
                Flow::new(booklet, &problem.resources[resource].name, &format!("Work list · {}", self.period()));
            flow.table(&Table { headings: &headings, boxes: true, lines });
        }
    }

    fn operations(&self, booklet: &mut Booklet) {
        let problem = self.problem;
        let cells = |day: &Day, op: OpId| {
            let placed = &self.schedule.placements[op];
            let times = [placed.times.start, placed.times.end].map(|time| time_on(problem, day.date, time));
            let names = [problem.name_of(placed.pair.machine).unwrap_or("–").to_owned(), self.people(op)];
            times.into_iter().chain(task(problem, op)).chain(names).collect()
        };
        let lines = self.by_day(|day| {
            day.ops.iter().filter(|work| !self.is_repeat(day, work.op)).map(|work| cells(day, work.op)).collect()
        });
        let headings = [">Start", ">End", "Order", "Step", "Product", ">Qty", "Machine", "Worker"];
        Flow::new(booklet, "All operations", &self.period()).table(&Table { headings: &headings, boxes: false, lines });
    }
}
