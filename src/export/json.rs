//! The front as JSON. Scripts rely on these names; see `docs/commands.md`.

use serde::ser::{Serialize, SerializeMap, Serializer};

use crate::outcome::Outcome;
use crate::plant::clock::Seconds;
use crate::problem::{Objective, Problem, Score};
use crate::schedule::Schedule;
use crate::schedule::simulation::Forecast;

/// Seconds written as minutes: whole if they are, else with enough decimals to be exact to the second.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Minutes(pub Seconds);

impl Serialize for Minutes {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0 % 60 {
            0 => serializer.serialize_i64(self.0 / 60),
            _ => serializer.serialize_f64((self.0 as f64 / 60.0 * 1e5).round() / 1e5),
        }
    }
}

/// Some of a score's values, each under its objective's key.
struct Values {
    score: Score,
    objectives: Vec<Objective>,
}

impl Serialize for Values {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        for &objective in &self.objectives {
            match objective {
                Objective::Changed => map.serialize_entry(objective.key(), &self.score[objective])?,
                _ => map.serialize_entry(objective.key(), &Minutes(self.score[objective]))?,
            }
        }
        map.end()
    }
}

#[derive(serde::Serialize)]
struct Operation<'a> {
    order: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    lot: Option<u32>,
    step: u32,
    machine: Option<&'a str>,
    worker: Option<&'a str>,
    start: Minutes,
    end: Minutes,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    helpers: Vec<&'a str>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    stints: Vec<Stint<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    setter: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    run_start: Option<Minutes>,
    #[serde(skip_serializing_if = "Option::is_none")]
    load: Option<usize>,
}

#[derive(serde::Serialize)]
struct Stint<'a> {
    worker: &'a str,
    start: Minutes,
    end: Minutes,
}

#[derive(serde::Serialize)]
struct Entry<'a> {
    #[serde(flatten)]
    values: Values,
    late_orders: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    moved: Option<usize>,
    operations: Vec<Operation<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    expected: Option<Values>,
    #[serde(skip_serializing_if = "Option::is_none")]
    orders: Option<Vec<Chance<'a>>>,
}

#[derive(serde::Serialize)]
struct Chance<'a> {
    order: &'a str,
    on_time: f64,
}

#[derive(serde::Serialize)]
struct Front<'a> {
    algorithm: &'a str,
    seed: u64,
    seconds: f64,
    iterations: u64,
    still_improving: bool,
    lower_bounds: Values,
    pick: usize,
    front: Vec<Entry<'a>>,
    held: Vec<Held<'a>>,
    short: Vec<Short<'a>>,
}

#[derive(serde::Serialize)]
struct Short<'a> {
    order: &'a str,
    pieces: f64,
}

#[derive(serde::Serialize)]
struct Held<'a> {
    order: &'a str,
    reason: &'a str,
}

fn entry<'a>(problem: &'a Problem, schedule: &Schedule, is_picked: bool) -> Entry<'a> {
    let operations = schedule.sequence.iter().map(|&op| {
        let placed = &schedule.placements[op];
        let minutes = |time| Minutes(problem.clock.since_start(time));
        let stints = placed.crew.stints.iter().map(|stint| Stint {
            worker: &problem.resources[stint.worker].name,
            start: minutes(stint.start),
            end: minutes(stint.end),
        });
        let past = schedule.past_setup(problem, op);
        let setter = placed.crew.setup.map(|setup| setup.setter).or(past.map(|past| past.setter));
        Operation {
            order: &problem.order_of(op).name,
            lot: problem.labels[op].lot,
            step: problem.labels[op].step,
            machine: problem.name_of(placed.pair.machine),
            worker: problem.name_of(placed.pair.worker),
            start: minutes(past.map_or(placed.times.start, |past| past.start)),
            end: minutes(placed.times.end),
            helpers: placed.crew.helpers.iter().filter_map(|&helper| problem.name_of(helper)).collect(),
            stints: stints.collect(),
            setter: setter.and_then(|setter| problem.name_of(setter)),
            run_start: setter.map(|_| minutes(placed.crew.run_start(&placed.times))),
            load: schedule.load_number(op),
        }
    });
    // Lateness is always there, so that a script need not ask whether the plant has due dates.
    let listed =
        Objective::ALL.into_iter().filter(|&objective| objective != Objective::Changed || problem.published.is_some());
    let forecast = schedule.forecast(problem).filter(|_| is_picked);
    Entry {
        late_orders: schedule.late_orders(problem).len(),
        expected: forecast.map(|forecast| Values {
            score: problem.reported(forecast.score),
            objectives: vec![Objective::Makespan, Objective::Lateness],
        }),
        orders: forecast.map(|forecast| chances(problem, forecast)),
        values: Values { score: schedule.reported(problem), objectives: listed.collect() },
        moved: schedule.moved(problem),
        operations: operations.collect(),
    }
}

fn chances<'a>(problem: &'a Problem, forecast: &Forecast) -> Vec<Chance<'a>> {
    let mut chances = Vec::new();
    for (order, prospect) in problem.orders.iter().zip(&forecast.orders) {
        chances.extend(
            prospect.on_time.map(|chance| Chance { order: &order.name, on_time: (chance * 100.0).round() / 100.0 }),
        );
    }
    chances
}

pub(crate) fn front(outcome: &Outcome, pick: usize) -> String {
    let problem = &outcome.problem;
    let bounded = problem.objectives().into_iter().filter(|&objective| objective != Objective::Changed);
    let front = Front {
        algorithm: outcome.algorithm.key(),
        seed: outcome.seed,
        seconds: (outcome.seconds * 1e3).round() / 1e3,
        lower_bounds: Values { score: problem.reported(problem.bounds().score), objectives: bounded.collect() },
        iterations: outcome.iterations,
        still_improving: outcome.is_improving,
        pick,
        short: problem
            .short
            .iter()
            .map(|short| Short { order: &short.order, pieces: short.missing.try_into().unwrap_or(0.0) })
            .collect(),
        held: problem.held.iter().map(|order| Held { order: &order.name, reason: &order.reason }).collect(),
        front: outcome
            .front
            .iter()
            .enumerate()
            .map(|(index, schedule)| entry(problem, schedule, index == pick))
            .collect(),
    };
    // These types hold nothing that JSON cannot.
    serde_json::to_string(&front).unwrap_or_default()
}
