//! A schedule with everything that its charts need, worked out once rather than each frame.

use std::cell::OnceCell;
use std::sync::Arc;

use crate::app::widgets::theme;
use crate::chart::colours::{ColourBy, Colouring, PLAIN};
use crate::chart::gantt::{Bar, Gantt, Phase, Row, order_rows, setup_time};
use crate::chart::names::{self, ShortName};
use crate::chart::orders::{OrderLine, Punctuality, order_lines};
use crate::plant::clock::{duration, grouped};
use crate::problem::{OpId, Problem};
use crate::schedule::Schedule;
use crate::schedule::duties::{Filled, people, tools_and_batches};
use crate::schedule::explain::{Reason, critical_path, reasons};

/// A description lists no more.
const MOST_STINTS: usize = 8;
const MOST_MEMBERS: usize = 16;

pub(crate) struct Drawn {
    pub problem: Arc<Problem>,
    pub schedule: Arc<Schedule>,
    pub gantt: Gantt,
    pub colouring: Colouring,
    /// The latest first.
    pub orders: Vec<OrderLine>,
    /// By order.
    pub names: Arc<[ShortName]>,
    // By operation.
    pub is_late: Vec<bool>,
    pub changed: Vec<bool>,
    // Only worked out when asked for, so that schedules can follow each other as fast as the pointer moves.
    causes: OnceCell<Causes>,
    order_rows: OnceCell<Vec<Row>>,
}

/// By operation.
pub(crate) struct Causes {
    pub reasons: Vec<Reason>,
    pub critical: Vec<bool>,
}

/// How a schedule is to be coloured.
#[derive(Clone, Copy, Default)]
pub(crate) struct Paint<'a> {
    /// As the planner has chosen.
    pub by: Option<ColourBy>,
    /// A schedule whose colours it should keep where it can.
    pub like: Option<&'a Drawn>,
}

impl Drawn {
    /// What `cache` holds, made anew if that is for another schedule or other colours.
    pub fn cached<'a>(
        cache: &'a mut Option<Self>,
        problem: &Arc<Problem>,
        schedule: &Arc<Schedule>,
        paint: Paint,
    ) -> &'a Self {
        let can_be_shown = |by: &ColourBy| ColourBy::in_use(problem).contains(by);
        let by = paint.by.filter(can_be_shown).unwrap_or_else(|| ColourBy::usual(problem));
        let old = cache.take_if(|drawn| !Arc::ptr_eq(&drawn.schedule, schedule) || drawn.colouring.by != by);
        cache.get_or_insert_with(|| {
            let of_the_same_plant = old.iter().chain(paint.like).find(|other| Arc::ptr_eq(&other.problem, problem));
            let mut changed = vec![false; problem.ops.len()];
            for op in schedule.changed(problem) {
                changed[op] = true;
            }
            let (gantt, orders) = (Gantt::new(problem, schedule), order_lines(problem, schedule));
            let mut is_late = vec![false; problem.ops.len()];
            for line in &orders {
                is_late[problem.orders[line.id].ops.clone()].fill(line.punctuality() == Punctuality::Late);
            }
            Self {
                problem: problem.clone(),
                schedule: schedule.clone(),
                colouring: Colouring::new(by, problem, &gantt, &orders, paint.like.map(|like| &like.colouring)),
                names: of_the_same_plant.map_or_else(|| names::of_orders(problem).into(), |other| other.names.clone()),
                gantt,
                orders,
                is_late,
                changed,
                causes: OnceCell::new(),
                order_rows: OnceCell::new(),
            }
        })
    }

    pub fn causes(&self) -> &Causes {
        self.causes.get_or_init(|| {
            let reasons = reasons(&self.problem, &self.schedule);
            let mut critical = vec![false; self.problem.ops.len()];
            for op in critical_path(&self.schedule, &reasons) {
                critical[op] = true;
            }
            Causes { reasons, critical }
        })
    }

    pub fn order_rows(&self) -> &[Row] {
        self.order_rows.get_or_init(|| order_rows(&self.problem, &self.schedule))
    }

    pub fn colour(&self, op: OpId) -> egui::Color32 {
        theme::colour(self.colouring.of_op[op])
    }

    /// The operations that a bar stands for.
    pub fn members<'a>(&'a self, bar: &'a Bar) -> &'a [OpId] {
        bar.members(&self.schedule)
    }

    /// A load has a colour only if all of its members have the same.
    pub fn colour_of(&self, bar: &Bar) -> egui::Color32 {
        let colours = &self.colouring.of_op;
        let is_one = self.members(bar).iter().all(|&op| colours[op] == colours[bar.op]);
        theme::colour(if is_one { colours[bar.op] } else { PLAIN })
    }

    /// Lines that describe a whole load.
    pub fn describe_load(&self, op: OpId) -> Vec<String> {
        let (problem, placed) = (&self.problem, &self.schedule.placements[op]);
        let mut lines = vec![format!("{}, {}", problem.labels[op].process, problem.family(op))];
        lines.extend(Filled::of(problem, &self.schedule, op).map(Filled::in_words));
        lines.extend([people(problem, placed), problem.clock.show_span(placed.times.start, placed.times.end)]);
        for &member in self.schedule.load_of(&op).iter().take(MOST_MEMBERS) {
            let (pieces, product) = (grouped(problem.labels[member].pieces), &problem.order_of(member).product);
            lines.push(format!("{}: {pieces} × {product}", problem.job_title(member)));
        }
        let unlisted = self.schedule.load_of(&op).len().saturating_sub(MOST_MEMBERS);
        lines.extend((unlisted > 0).then(|| format!("and {unlisted} more")));
        lines.retain(|line| !line.is_empty());
        lines
    }

    /// Lines that describe an operation, below its title.
    pub fn describe(&self, op: OpId) -> Vec<String> {
        let problem = &self.problem;
        let placed = &self.schedule.placements[op];
        let order = problem.order_of(op);
        let times = placed.times;
        let vendor = problem.labels[op].vendor.as_deref();
        let alone = if vendor.is_some() { times.load } else { self.gantt.time_in(op, Phase::Unattended) };
        let setup = setup_time(problem, &self.schedule, op);
        let who = [problem.name_of(placed.pair.machine).unwrap_or_default().to_owned(), people(problem, placed)];
        let who: Vec<String> = who.into_iter().filter(|names| !names.is_empty()).collect();
        let stints = placed.crew.stints.iter().take(MOST_STINTS).map(|stint| {
            format!("{}: {}", problem.resources[stint.worker].name, problem.clock.show_span(stint.start, stint.end))
        });
        let parts = [
            (times.changeover, "changeover"),
            (setup, "setup"),
            (times.load - times.changeover - setup - alone, "work"),
            (alone, vendor.unwrap_or("unattended")),
            (times.end - times.start - times.load, "paused"),
        ];
        let parts: Vec<String> = parts
            .into_iter()
            .filter(|&(time, _)| time > 0)
            .map(|(time, what)| format!("{} {what}", duration(time)))
            .collect();
        let published = problem.promised(op);
        let mut before = None;
        if let Some(was) = published
            && self.changed[op]
        {
            let who = problem.names_of(was.remaining);
            before = Some(format!("Changed. Was {}, {}", who.join(" · "), problem.clock.show(was.start)));
        } else if let Some(was) = published.filter(|was| was.end != times.end) {
            before = Some(format!("Was {}", problem.clock.show_span(was.start, was.end)));
        }
        let lines = [
            format!("{}: {} × {}", problem.labels[op].process, grouped(problem.labels[op].pieces), order.product),
            Some(problem.customer(order))
                .filter(|name| !name.is_empty())
                .map_or(String::new(), |name| format!("For {name}")),
            problem.notes(op).collect::<Vec<_>>().join(". "),
            who.join(" · "),
            problem.clock.show_span(times.start, times.end),
            parts.join(", "),
            if placed.crew.attention.is_full() {
                String::new()
            } else {
                format!("Takes {} of a person", placed.crew.attention)
            },
            tools_and_batches(problem, op).join(". "),
        ];
        lines.into_iter().chain(stints).chain(before).filter(|line| !line.is_empty()).collect()
    }
}
