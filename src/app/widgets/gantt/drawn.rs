//! A schedule with everything that its charts need, worked out once rather than each frame.

use std::sync::Arc;

use crate::chart::gantt::Gantt;
use crate::plant::clock::{Seconds, duration, grouped};
use crate::problem::{OpId, OrderId, Problem};
use crate::schedule::Schedule;
use crate::schedule::duties::{people, tools_and_batches};
use crate::schedule::explain::{Reason, critical_path, reasons};

/// A description lists no more.
const MOST_STINTS: usize = 8;

pub(crate) struct Drawn {
    pub problem: Arc<Problem>,
    pub schedule: Arc<Schedule>,
    pub gantt: Gantt,
    pub late: Vec<(OrderId, Seconds)>,
    // By operation.
    pub reasons: Vec<Reason>,
    pub critical: Vec<bool>,
    pub changed: Vec<bool>,
}

impl Drawn {
    /// What `cache` holds, made anew if that is for another schedule.
    pub fn cached<'a>(cache: &'a mut Option<Self>, problem: &Arc<Problem>, schedule: &Arc<Schedule>) -> &'a Self {
        cache.take_if(|drawn| !Arc::ptr_eq(&drawn.schedule, schedule));
        cache.get_or_insert_with(|| {
            let reasons = reasons(problem, schedule);
            let mut critical = vec![false; problem.ops.len()];
            for op in critical_path(schedule, &reasons) {
                critical[op] = true;
            }
            let mut changed = vec![false; problem.ops.len()];
            for op in schedule.changed(problem) {
                changed[op] = true;
            }
            let gantt = Gantt::new(problem, schedule);
            let late = schedule.late_orders(problem);
            Self { problem: problem.clone(), schedule: schedule.clone(), gantt, late, reasons, critical, changed }
        })
    }

    /// Lines that describe an operation, below its title.
    pub fn describe(&self, op: OpId) -> Vec<String> {
        let problem = &self.problem;
        let placed = &self.schedule.placements[op];
        let order = problem.order_of(op);
        let times = placed.times;
        let alone = problem.ops[op].unattended;
        let who = [problem.name_of(placed.pair.machine).unwrap_or_default().to_owned(), people(problem, placed)];
        let who: Vec<String> = who.into_iter().filter(|names| !names.is_empty()).collect();
        let stints = placed.crew.stints.iter().take(MOST_STINTS).map(|stint| {
            format!("{}: {}", problem.resources[stint.worker].name, problem.clock.show_span(stint.start, stint.end))
        });
        let parts = [
            (times.changeover, "changeover"),
            (times.load - times.changeover - alone, "work"),
            (alone, "unattended"),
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
            tools_and_batches(problem, op).join(". "),
        ];
        lines.into_iter().chain(stints).chain(before).filter(|line| !line.is_empty()).collect()
    }
}
