//! When a new job could be ready, given the schedule that the shop has.

use std::sync::Arc;
use std::time::Duration;

use super::repair::Repair;
use crate::files::saved::Published;
use crate::outcome::{self, Outcome};
use crate::plant::Plant;
use crate::plant::clock::{Clock, Seconds, duration};
use crate::plant::finding::Findings;
use crate::plant::jobs::typed::TypedJob;
use crate::plant::names::same;
use crate::plant::priority::RUSH_WEIGHT;
use crate::plant::record::Record;
use crate::plant::schema::{Entity, TableId, col};
use crate::problem::{Order, OrderId, Scope, compile, compile_for};
use crate::schedule::Schedule;
use crate::schedule::pick::Pick;
use crate::schedule::simulation::chance_in_words;
use crate::search::plan::Plan;
use crate::search::squeeze::{Priority, Squeeze};
use crate::search::timer::{Failure, Timer};
use crate::search::{Effort, Settings, Stop};

/// What each of the two searches takes, side by side, unless the settings say otherwise,
const SECONDS: f64 = 1.0;
/// and what an iteration stands for if they count.
const ITERATION_SECONDS: f64 = 0.025;
/// The share of that for the search that follows them if the date that is wanted needs it.
const IN_TIME_SHARE: f64 = 0.7;
/// Another order's chance of being on time is mentioned if it falls by this much.
const NOTABLE_FALL: f64 = 0.15;

/// What is asked.
pub(crate) struct Enquiry {
    pub plant: Plant,
    pub job: TypedJob,
    /// The schedule that it has to fit into. Without one, a short search makes one.
    pub schedule: Option<Arc<Published>>,
    /// What the answers count their changes against.
    pub published: Option<Arc<Published>>,
}

#[derive(Clone, Debug)]
pub(crate) struct Quote {
    pub order: String,
    /// No other order becomes late, or later than it was.
    pub sparing: Offer,
    /// `None` if going first gains nothing.
    pub first: Option<Offer>,
    /// The due date that the job came with.
    pub wanted: Option<Seconds>,
    /// If sparing the others misses that date, a way to meet it that harms them less than going first.
    pub in_time: Option<Offer>,
    /// What the dates leave out.
    pub caveat: Option<String>,
}

#[derive(Clone, Debug)]
pub(crate) struct Offer {
    pub ready: Seconds,
    /// Where times vary, it is ready by then nine times in ten.
    pub safe: Option<Seconds>,
    /// Worst first.
    pub sufferers: Vec<Sufferer>,
    /// Where times vary, a sentence for each other order that is now much less likely to be on time.
    pub less_sure: Vec<String>,
    /// The plant with the order, and the one schedule that keeps the offer.
    pub outcome: Outcome,
}

/// An order that becomes late or later.
#[derive(Clone, Debug)]
pub(crate) struct Sufferer {
    pub order: String,
    pub was_late_by: Seconds,
    pub late_by: Seconds,
}

impl Quote {
    pub fn new_order(&self) -> Option<&Order> {
        self.sparing.outcome.problem.orders.last()
    }

    pub fn offer(&self, priority: Priority) -> &Offer {
        match priority {
            Priority::Sparing => &self.sparing,
            Priority::InTime => self.in_time.as_ref().unwrap_or(self.soonest()),
            Priority::First => self.soonest(),
        }
    }

    pub fn soonest(&self) -> &Offer {
        self.first.as_ref().unwrap_or(&self.sparing)
    }
}

impl Offer {
    /// The date that the order came with if this meets it, or else the one that it is promised for.
    pub fn due(&self) -> Option<Seconds> {
        self.outcome.problem.orders.last()?.due
    }

    pub fn clock(&self) -> &Clock {
        &self.outcome.problem.clock
    }
}

impl Sufferer {
    pub fn sentence(&self) -> String {
        let was =
            if self.was_late_by > 0 { format!("{} late", duration(self.was_late_by)) } else { "on time".to_owned() };
        format!("{} would be {} late, not {was}", self.order, duration(self.late_by))
    }
}

/// Only the limits and the seed of the `settings` count.
pub(crate) fn quote(enquiry: &Enquiry, settings: &Settings, stop: &Stop) -> Result<Quote, Findings> {
    let by_count = settings.iterations.map(|count| count as f64 * ITERATION_SECONDS);
    let seconds = by_count.or(settings.time.map(|time| time.as_secs_f64())).unwrap_or(SECONDS);
    let effort = Effort { seconds, is_counted: by_count.is_some(), stop: stop.clone() };
    let name = enquiry.job.order[col::orders::ORDER].to_string();
    let with_job = enquiry.job.add_to(&enquiry.plant);
    let (records, standings) = as_it_stands(enquiry, settings, &effort)?;
    let repair = Repair::new(&with_job, Arc::new(Published { plant: enquiry.plant.clone(), records }), Scope::Open)?;
    let problem = &repair.problem;
    let order = OrderId::new(problem.orders.len() - 1);

    let (mut limits, mut were_ready) = (vec![None; problem.orders.len()], vec![0; problem.orders.len()]);
    let mut chances = vec![None; problem.orders.len()];
    for Standing { order, ready, margin, chance } in standings {
        if let Some(id) = problem.find_order(&order) {
            limits[id] = problem.orders[id].due.map(|due| ready.max(due - margin));
            (were_ready[id], chances[id]) = (ready, chance);
        }
    }
    let fitter = Fitter { enquiry, repair: &repair, order, limits, were_ready, chances };
    let (sparing, first) = rayon::join(
        || fitter.fit(Priority::Sparing, &effort, settings.seed),
        || fitter.fit(Priority::First, &effort, settings.seed),
    );
    let (mut sparing, first) = (sparing?, first.ok());
    let mut first = first.filter(|first| fitter.ready(first) < fitter.ready(&sparing));
    if let Some(harmless) = first.take_if(|first| fitter.keeps_limits(first)) {
        sparing = harmless;
    }
    let wanted = problem.orders[order].due;
    let meets_it = |schedule: &Schedule| Some(fitter.ready(schedule)) <= wanted;
    let mut in_time = None;
    if let Some(first) = first.as_ref().filter(|first| meets_it(first) && !meets_it(&sparing)) {
        let fit = |seed| fitter.fit(Priority::InTime, &effort.part(IN_TIME_SHARE), seed).ok().filter(meets_it);
        let found: [Option<Schedule>; 2] = rayon::join(|| fit(settings.seed), || fit(settings.seed ^ 1)).into();
        let gentlest = found.into_iter().flatten().min_by_key(|schedule| fitter.harm(schedule));
        in_time = gentlest.filter(|gentlest| fitter.harm(gentlest) < fitter.harm(first));
    }
    if let Some(harmless) = in_time.take_if(|in_time| fitter.keeps_limits(in_time)) {
        sparing = harmless;
    }
    let offer = |schedule: Option<Schedule>, priority| schedule.map(|own| fitter.offer(&own, priority)).transpose();
    Ok(Quote {
        order: name,
        sparing: fitter.offer(&sparing, Priority::Sparing)?,
        first: offer(first.filter(|first| fitter.ready(first) < fitter.ready(&sparing)), Priority::First)?,
        wanted,
        in_time: offer(in_time, Priority::InTime)?,
        caveat: enquiry.job.doubt(&enquiry.plant).or_else(|| caveat(enquiry)),
    })
}

/// An assembly's parts are orders of their own, which an enquiry does not add.
fn caveat(enquiry: &Enquiry) -> Option<String> {
    use col::orders::{AFTER, ORDER, PRODUCT};
    let product = &enquiry.job.order[PRODUCT];
    let mut orders = enquiry.plant.table(TableId::Orders).rows();
    let assembly = orders.find(|row| same(&row[PRODUCT], product) && !row[AFTER].is_empty())?;
    Some(format!(
        "{}, of the same product, waits for {}. These dates take such parts as ready.",
        assembly[ORDER], assembly[AFTER]
    ))
}

/// How an order stands before the new one comes.
struct Standing {
    order: String,
    ready: Seconds,
    /// How long before its due date it must be planned ready, to be safe.
    margin: Seconds,
    chance: Option<f64>,
}

/// The schedule, slipped by whatever has happened to the plant since it was made.
fn as_it_stands(
    enquiry: &Enquiry,
    settings: &Settings,
    effort: &Effort,
) -> Result<(Vec<Record>, Vec<Standing>), Findings> {
    if enquiry.plant.names(Entity::Order).len() == 0 {
        return Ok((Vec::new(), Vec::new()));
    }
    let repair =
        enquiry.schedule.clone().map(|schedule| Repair::new(&enquiry.plant, schedule, Scope::Open)).transpose()?;
    let (problem, schedule) = match repair.and_then(|repair| Some((repair.problem.clone(), repair.slipping()?))) {
        Some((problem, schedule)) => (problem, Arc::new(schedule)),
        None => {
            let problem = compile(&enquiry.plant).or_findings()?;
            let time = (!effort.is_counted).then(|| Duration::from_secs_f64(effort.seconds / 2.0));
            let short = Settings { time, iterations: settings.iterations, delivery_only: true, ..Settings::default() };
            let found = outcome::solve(&problem, &short, &[], &effort.stop, &mut |_| {})?;
            (problem, found.front[found.choose(Pick::Balanced)].clone())
        }
    };
    let mut standings = Vec::new();
    for id in problem.order_ids() {
        if let Some(ready) = schedule.ready_at(&problem, id) {
            let margin = schedule.safe_at(&problem, id).map_or(0, |safe| safe - ready);
            let (order, chance) = (problem.orders[id].name.clone(), schedule.chance(&problem, id));
            standings.push(Standing { order, ready, margin, chance });
        }
    }
    Ok((schedule.records(&problem), standings))
}

struct Fitter<'a> {
    enquiry: &'a Enquiry,
    repair: &'a Repair,
    order: OrderId,
    /// By order.
    limits: Vec<Option<Seconds>>,
    were_ready: Vec<Seconds>,
    chances: Vec<Option<f64>>,
}

impl Fitter<'_> {
    fn ready(&self, schedule: &Schedule) -> Seconds {
        schedule.ready_at(&self.repair.problem, self.order).unwrap_or(0)
    }

    fn keeps_limits(&self, schedule: &Schedule) -> bool {
        let problem = &self.repair.problem;
        problem.order_ids().all(|id| self.limits[id].is_none() || schedule.ready_at(problem, id) <= self.limits[id])
    }

    /// The published order and pairs, and then the new order.
    fn new_order_last(&self) -> Plan {
        let (problem, mut plan) = (&self.repair.problem, self.repair.as_published.clone());
        plan.order.sort_by_key(|&op| problem.promised(op).map_or((u32::MAX, false), |was| was.turn()));
        for &op in &problem.open {
            if let Some(was) = problem.promised(op) {
                plan.modes[op] = was.pair.and_then(|pair| problem.ops[op].mode_of(pair)).unwrap_or(plan.modes[op]);
                plan.set_team(op, was.team);
            }
        }
        plan
    }

    /// Other work keeps its published times where that costs nothing.
    fn fit(&self, priority: Priority, effort: &Effort, seed: u64) -> Result<Schedule, Findings> {
        let (problem, last) = (&self.repair.problem, self.new_order_last());
        let plan = Squeeze::new(problem, self.order, &self.limits, priority).search(&last, effort, seed);
        let prompt =
            Timer::new(problem).schedule(&plan, |_| 0).map_err(|failure| outcome::explain(problem, &failure))?;
        let is_as_good = |held: &Schedule| {
            let is_no_later = |id| held.ready_at(problem, id) <= prompt.ready_at(problem, id).max(self.limits[id]);
            problem.order_ids().filter(|&id| id == self.order || self.limits[id].is_some()).all(is_no_later)
        };
        let schedule = self.repair.held(&plan).filter(is_as_good).unwrap_or(prompt);
        match priority == Priority::Sparing && !self.keeps_limits(&schedule) {
            true => Ok(self.repair.held(&last).unwrap_or(schedule)),
            false => Ok(schedule),
        }
    }

    fn sufferers(&self, schedule: &Schedule) -> Vec<Sufferer> {
        let (problem, mut sufferers) = (&self.repair.problem, Vec::new());
        for (id, late_by) in schedule.late_orders(problem).into_iter().filter(|&(id, _)| id != self.order) {
            let order = &problem.orders[id];
            let was_late_by = (self.were_ready[id] - order.due.unwrap_or(0)).max(0);
            if late_by > was_late_by {
                sufferers.push(Sufferer { order: order.name.clone(), was_late_by, late_by });
            }
        }
        sufferers.sort_by_key(|sufferer| (sufferer.was_late_by - sufferer.late_by, sufferer.was_late_by));
        sufferers
    }

    /// How many orders suffer, and by how much in all.
    fn harm(&self, schedule: &Schedule) -> (usize, Seconds) {
        let sufferers = self.sufferers(schedule);
        (sufferers.len(), sufferers.iter().map(|sufferer| sufferer.late_by - sufferer.was_late_by).sum())
    }

    fn less_sure(&self, schedule: &Schedule) -> Vec<String> {
        let (problem, mut sentences) = (&self.repair.problem, Vec::new());
        for id in problem.order_ids().filter(|&id| schedule.ready_at(problem, id) <= problem.orders[id].due) {
            if let Some((was, now)) = self.chances[id].zip(schedule.chance(problem, id))
                && was - now >= NOTABLE_FALL
            {
                let (name, was, now) = (&problem.orders[id].name, chance_in_words(was), chance_in_words(now));
                sentences.push(format!("The chance that {name} is on time falls from {was} to {now}"));
            }
        }
        sentences
    }

    /// The order is due when it was promised, unless it came with a date that it meets. If it goes first it weighs as a rush order, so
    /// that later plans keep it there.
    fn offer(&self, schedule: &Schedule, priority: Priority) -> Result<Offer, Findings> {
        use col::orders::{DUE, WEIGHT};
        let (asked, ready) = (&self.repair.problem, self.ready(schedule));
        let safe = schedule.safe_at(asked, self.order);
        let (mut plant, row) = (asked.plant.clone(), asked.orders[self.order].row);
        if asked.orders[self.order].due.is_none_or(|due| due < ready) && asked.clock.is_dated() {
            plant.table_mut(TableId::Orders).set(row, DUE, &asked.clock.spell_day(safe.unwrap_or(ready)));
        }
        if priority == Priority::First {
            plant.table_mut(TableId::Orders).set(row, WEIGHT, RUSH_WEIGHT);
        }
        let repairs = self.enquiry.published.clone();
        let published = repairs.as_ref().map(|published| published.on(&asked.clock));
        let problem = compile_for(&plant, Scope::Open, published.as_deref()).or_findings()?;
        let kept = Schedule::from_records(&problem, &schedule.records(asked));
        let kept = kept.map_err(|rule| outcome::explain(&problem, &Failure::Rejected(rule)))?;
        let outcome = Outcome { repairs, ..Outcome::of(problem, kept) };
        Ok(Offer { ready, safe, sufferers: self.sufferers(schedule), less_sure: self.less_sure(schedule), outcome })
    }
}
