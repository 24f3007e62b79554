//! Names what holds a schedule back: the smallest group of machines, workers or tools that is kept busy by work which
//! only it can do.

use std::collections::BTreeSet;

use indexmap::IndexMap;

use crate::plant::clock::{Seconds, duration};
use crate::plant::names::{counted, in_words};
use crate::problem::calendar::Calendar;
use crate::problem::{OpId, Problem, ResourceId, ResourceKind};
use crate::schedule::Schedule;
use crate::schedule::duties::Part;
use crate::schedule::explain::{critical_path, reasons};

struct BottleneckParams {
    /// A group holds the plan back if its own work takes this share of its hours while it is needed,
    busy: f64,
    /// and it is needed for this share of the plan.
    needed: f64,
    /// A smaller group is named if it is no more than this share less busy than the busiest.
    as_good: f64,
    /// This many of the busiest groups are also tried two by two.
    joined: usize,
    /// The most names in a sentence.
    names: usize,
}

const PARAMS: BottleneckParams = BottleneckParams { busy: 0.8, needed: 0.5, as_good: 0.07, joined: 10, names: 4 };

type Members = BTreeSet<ResourceId>;

/// By group, the operations that need one of its members and can choose among all of them.
type Choices = IndexMap<Members, Vec<OpId>>;

struct Load {
    members: Members,
    /// Only their setups count, each in full.
    is_of_setters: bool,
    /// The work that only they can do, by process and in all.
    processes: IndexMap<String, Seconds>,
    work: Seconds,
    /// Their hours from its first start to its last end, and in the whole plan.
    hours_needed: Seconds,
    hours: Seconds,
}

impl Load {
    fn share(&self) -> f64 {
        self.work as f64 / self.hours.max(1) as f64
    }

    fn share_while_needed(&self) -> f64 {
        self.work as f64 / self.hours_needed.max(1) as f64
    }

    fn holds_back(&self) -> bool {
        self.share_while_needed() >= PARAMS.busy && self.hours_needed as f64 >= PARAMS.needed * self.hours as f64
    }
}

/// One or two sentences, with the evidence.
pub(super) fn bottleneck(problem: &Problem, schedule: &Schedule) -> String {
    let hours: Vec<Calendar> =
        problem.workable_hours(schedule.makespan()).iter().map(|spans| Calendar::new(spans)).collect();
    let mut loads = Vec::new();
    let kinds =
        [ResourceKind::Machine, ResourceKind::Worker, ResourceKind::Tool].map(|kind| (choices(problem, kind), false));
    for (choices, is_of_setters) in kinds.into_iter().chain([(choices_of_setters(problem), true)]) {
        let load = |members: Members| load(problem, schedule, &hours, &choices, members, is_of_setters);
        let mut own: Vec<Load> = choices.keys().cloned().map(load).collect();
        own.sort_by(|a, b| b.share().total_cmp(&a.share()));
        let busiest = &own[..own.len().min(PARAMS.joined)];
        let mut unions: BTreeSet<Members> =
            busiest.iter().flat_map(|a| busiest.iter().map(|b| &a.members | &b.members)).collect();
        unions.insert(choices.keys().flatten().copied().collect());
        loads.extend(
            unions.into_iter().filter(|members| !members.is_empty() && !choices.contains_key(members)).map(load),
        );
        loads.extend(own);
    }
    let most = loads.iter().filter(|load| load.holds_back()).map(Load::share).fold(0.0, f64::max);
    let close = loads.iter().filter(|load| load.holds_back() && load.share() >= most - PARAMS.as_good);
    match close.min_by(|a, b| a.members.len().cmp(&b.members.len()).then(b.share().total_cmp(&a.share()))) {
        Some(load) => group_sentence(problem, load),
        None => chain_sentence(problem, schedule),
    }
}

fn choices(problem: &Problem, kind: ResourceKind) -> Choices {
    let mut choices = Choices::new();
    for id in problem.op_ids() {
        let op = &problem.ops[id];
        let settled = problem.settled.iter().filter(|(op, _)| *op == id).map(|(_, placed)| placed.pair);
        let pairs = op.ways().iter().map(|mode| mode.pair).chain(settled);
        let groups: Vec<Members> = match kind {
            ResourceKind::Tool => op.needs.tools.iter().map(|tool| tool.unit_ids().collect()).collect(),
            ResourceKind::Worker => vec![pairs.map(|pair| pair.worker).collect()],
            _ => vec![pairs.map(|pair| pair.machine).collect()],
        };
        for members in groups.into_iter().filter(|members| !members.is_empty() && !members.contains(&ResourceId::NONE))
        {
            choices.entry(members).or_default().push(id);
        }
    }
    choices
}

fn choices_of_setters(problem: &Problem) -> Choices {
    let mut choices = Choices::new();
    for id in problem.op_ids().filter(|&id| problem.ops[id].needs.has_setters()) {
        choices.entry(problem.ops[id].needs.may_set_up().collect()).or_default().push(id);
    }
    choices
}

fn load(
    problem: &Problem,
    schedule: &Schedule,
    hours: &[Calendar],
    choices: &Choices,
    members: Members,
    is_of_setters: bool,
) -> Load {
    let ops: BTreeSet<OpId> =
        choices.iter().filter(|(own, _)| own.is_subset(&members)).flat_map(|(_, ops)| ops).copied().collect();
    let (mut processes, mut first, mut last) = (IndexMap::<String, Seconds>::new(), Seconds::MAX, 0);
    for op in ops {
        let placed = &schedule.placements[op];
        for booking in placed.own_bookings().filter(|booking| members.contains(&booking.resource)) {
            let share = match Part::of(placed, booking) {
                part if (part == Part::Setter) != is_of_setters => continue,
                Part::Whole | Part::Successor(_) if problem.resources[booking.resource].is_worker() => {
                    placed.crew.attention.share()
                }
                _ => 1.0,
            };
            let time = hours[booking.resource].open_between(booking.from, booking.until);
            *processes.entry(problem.labels[op].process.clone()).or_default() += (share * time as f64) as Seconds;
            (first, last) = (first.min(booking.from), last.max(booking.until));
        }
    }
    processes.sort_by(|_, a, _, b| b.cmp(a));
    let between = |from, to| members.iter().map(|&id| hours[id].open_between(from, to)).sum();
    Load {
        work: processes.values().sum(),
        processes,
        hours_needed: between(first, last),
        hours: between(0, schedule.makespan()),
        members,
        is_of_setters,
    }
}

fn group_sentence(problem: &Problem, load: &Load) -> String {
    let few = |mut names: Vec<String>, rest: &str| {
        if names.len() > PARAMS.names {
            let others = names.split_off(PARAMS.names - 1).len();
            names.push(format!("{others} {rest}"));
        }
        in_words(&names)
    };
    let mut names: Vec<String> = load.members.iter().map(|&id| problem.resources[id].name.clone()).collect();
    // The units of a tool share its name.
    names.dedup();
    let kind = load.members.first().map_or(ResourceKind::Worker, |&id| problem.resources[id].kind);
    let (word, percent) = (kind.entity().word(), 100.0 * load.share_while_needed());
    let evidence = |whose: &str| {
        format!(
            "{} of the {} that {whose} while it is going on ({percent:.0}%)",
            duration(load.work),
            duration(load.hours_needed)
        )
    };
    if load.is_of_setters {
        let who = if names.len() == 1 { "setter is" } else { "setters are" };
        return format!("The {who} the bottleneck: {}. Setups take {}.", few(names, "others"), evidence("they have"));
    }
    let is_everyone =
        problem.resource_ids().filter(|&id| problem.resources[id].kind == kind).count() == load.members.len();
    if is_everyone && names.len() > 2 {
        return format!(
            "No one {word} is the bottleneck: the shop is short of {word} time as a whole. The work takes {}.",
            evidence(&format!("its {} have", counted(names.len(), word)))
        );
    }
    let processes = few(load.processes.keys().cloned().collect(), "other processes");
    let (they, whose) = match &names[..] {
        [one] => (one.clone(), format!("{one} has")),
        _ => ("they".to_owned(), "they have".to_owned()),
    };
    let group = few(names, &format!("other {word}s"));
    format!("The bottleneck is {group}. The work that only {they} can do ({processes}) takes {}.", evidence(&whose))
}

fn chain_sentence(problem: &Problem, schedule: &Schedule) -> String {
    let path = critical_path(schedule, &reasons(problem, schedule));
    let Some(&last) = path.last() else { return String::new() };
    let others = path.iter().filter(|&&op| problem.ops[op].order != problem.ops[last].order).count();
    let (name, finish) = (&problem.order_of(last).name, problem.clock.show(schedule.makespan()));
    let queues = if others > 0 {
        format!(", and for {} of other orders on the way", counted(others, "step"))
    } else {
        String::new()
    };
    format!(
        "No machine or worker is the bottleneck. {name} ends last, at {finish}, as its steps wait for each other{queues}."
    )
}
