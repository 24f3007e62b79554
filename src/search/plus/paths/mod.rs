//! Annealing on soft paths.
//!
//! A soft maximum in place of the maximum makes each end a sum over all paths, so that a move is judged by every order
//! that it delays and by paths that are only nearly the longest. Sweeps go by
//! [`WorkingTime`](super::working_time::WorkingTime) and only propose: the timer scores the result under the real rules.
//!
//! `network` holds the sums, `shares` scales them to an aim, `sweep` renews them and `moves` changes the plan on the way.

mod crews;
mod moves;
mod network;
mod params;
mod shares;
mod sweep;
mod turns;
mod wide;

#[cfg(test)]
mod tests;

use super::aim::{Aim, Purpose};
use super::alike_orders::AlikeOrders;
use super::foal::Foal;
use super::method::Search;
use super::setting::Setting;
use super::sides::{END, START};
use crate::problem::Objective::{Lateness, Makespan, MaxWorkload, TotalWorkload};
use crate::problem::{Approximation, Pair, SWEPT_EXTRAS, Score};
use crate::search::archive::Member;
use crate::search::cooling::Cooling;
use crate::search::plan::Plan;
use crate::search::random::Rng;
use crate::search::timer::Timer;
use moves::Costs;
use network::Network;
use params::{Climate, PARAMS};
use shares::Shares;
use sweep::Sweeper;

/// A level lasts at least this many rounds, and its quench one for so many of the last level's.
const LEAST_ROUNDS: usize = 8;

/// Under the shop rules.
const FEW_SLOTS: usize = Pair::SLOTS + 2;
const MOST_SLOTS: usize = Pair::SLOTS + SWEPT_EXTRAS;

/// Sweeps are compiled for each number of resources that an operation may hold, so no plant pays for more than its own.
pub(super) fn begin<'a>(setting: &'a Setting<'a>, foal: &mut Foal) -> Box<dyn Search + 'a> {
    let extras = setting.problem.ops.iter().map(|op| op.needs.helpers + op.needs.tools.len()).max().unwrap_or(0);
    if Pair::SLOTS + extras > FEW_SLOTS {
        Box::new(SoftPaths::<MOST_SLOTS>::new(setting, foal))
    } else if !setting.problem.is_plain {
        Box::new(SoftPaths::<FEW_SLOTS>::new(setting, foal))
    } else if Approximation::OneSlot.is_usable(setting.problem) {
        Box::new(SoftPaths::<1>::new(setting, foal))
    } else {
        Box::new(SoftPaths::<{ Pair::SLOTS }>::new(setting, foal))
    }
}

/// Whether a few cool sweeps from a plan end about as soon in real time as they foretell.
pub(super) fn are_accurate(setting: &Setting, sample: &Member, rng: Rng) -> bool {
    if !Approximation::Paths.is_usable(setting.problem) {
        return false;
    }
    let foal = &mut Foal::new(Aim::of(Purpose::Least(Makespan), setting.problem, &sample.score), sample, rng);
    let error = match setting.problem.is_plain {
        true => SoftPaths::<{ Pair::SLOTS }>::new(setting, foal).error(foal),
        false => SoftPaths::<MOST_SLOTS>::new(setting, foal).error(foal),
    };
    error < PARAMS.most_error
}

struct SoftPaths<'a, const SLOTS: usize> {
    setting: &'a Setting<'a>,
    sweeper: Sweeper<'a, SLOTS>,
    shares: Shares<'a>,
    costs: Costs,
    timer: Timer<'a>,
    alike_orders: AlikeOrders<'a>,
    /// As last timed.
    plan: Plan,
    score: Score,
    /// The level of softness, and the rounds that it has had.
    level: Option<usize>,
    rounds: usize,
    quench: Option<Quench>,
    /// The share of the ends that heat is taken to account for.
    swelling: f64,
}

/// A few cold rounds on the side. They show what the plan is worth so far, and how much of its length is heat.
struct Quench {
    hot_plan: Plan,
    hot_ends: f64,
    rounds_left: usize,
}

impl<'a, const SLOTS: usize> SoftPaths<'a, SLOTS> {
    fn new(setting: &'a Setting<'a>, foal: &mut Foal) -> Self {
        let network = Network::new(setting.problem, &setting.working_time);
        let mut paths = Self {
            setting,
            shares: Shares::new(&setting.working_time, network.sinks.len(), &foal.aim),
            sweeper: Sweeper::new(network, &mut foal.rng),
            costs: Costs::default(),
            timer: Timer::new(setting.problem),
            alike_orders: AlikeOrders::new(setting.problem),
            plan: foal.best.clone(),
            score: Score::default(),
            level: None,
            rounds: 0,
            quench: None,
            swelling: 0.0,
        };
        paths.load(paths.climate().softness.last * setting.working_time.mean_duration, foal);
        paths.shares.renew(&paths.sweeper.network, &paths.timer, &foal.aim, 1.0, 0.0);
        paths
    }

    fn climate(&self) -> Climate {
        Climate::of(self.plan.order.len(), self.setting.backlog.orders.len(), self.shares.of_finish())
    }

    /// By what share the longest path misses the real finish, after a few cool rounds.
    fn error(mut self, foal: &mut Foal) -> f64 {
        for _ in 0..4 {
            self.round(self.climate().temperature.last, 1.0, foal);
        }
        self.sweeper.store(&mut self.plan);
        self.sweeper.network.stretch = 1.0;
        self.load(0.0, foal);
        let (network, real) = (&self.sweeper.network, self.setting.working_time.until(self.score[Makespan]) as f64);
        (real - network.soft_ends().fold(0.0, f64::max)).abs() / real.max(1.0)
    }

    /// Starts the sweeps from `self.plan`.
    fn load(&mut self, softness: f64, foal: &mut Foal) {
        self.time_plan(foal);
        self.sweeper.load(&self.plan, &self.timer.runs, softness);
        let (real_ends, network) = (self.real_ends(), &mut self.sweeper.network);
        network.stretch = (network.soft_ends().sum::<f64>() / real_ends).clamp(1.0, 2.0);
    }

    fn time_plan(&mut self, foal: &mut Foal) {
        self.score = self.timer.score(&self.plan);
        foal.consider(self.score, &self.plan);
    }

    /// Their sum over the sinks, in working time and as last timed.
    fn real_ends(&self) -> f64 {
        let ends = self.sweeper.network.sinks.iter().map(|sink| self.timer.times[sink.op].end);
        ends.map(|end| self.setting.working_time.until(end) as f64).sum::<f64>().max(1.0)
    }

    fn set_costs(&mut self, temperature: f64, done: f64, Foal { aim, genes, best_score, .. }: &Foal) {
        let (Setting { problem, working_time, .. }, delay) = (self.setting, self.shares.total);
        let (even_load, total_load) = (aim.weight(MaxWorkload), aim.weight(TotalWorkload));
        let per_second = 1.0 / (self.sweeper.network.softness.seconds * delay);
        // What weighs most freezes first, and the order last.
        let heaviest = if aim.fills_front() { total_load } else { delay.max(even_load).max(total_load) };
        let weight = Cooling { first: heaviest, last: delay.min(heaviest) }.at(done * done);
        let for_scarcity = if aim.fills_front() { 0.0 } else { genes.scarce_time * delay };
        let overload = if aim.minds(MaxWorkload) { even_load } else { 0.0 };
        // The machines' prices lead only towards the very least load on the busiest.
        let for_evenness = if aim.fills_front() { 0.0 } else { overload };
        let busiest = self.score[MaxWorkload].min(best_score[MaxWorkload]) as f64 - working_time.mean_duration / 10.0;

        let (costs, bounds) = (&mut self.costs, problem.bounds());
        costs.temperature = temperature * working_time.mean_duration * weight * per_second;
        costs.of_finish = self.shares.of_finish();
        costs.overload = overload * per_second;
        costs.load_cap = aim.cap(MaxWorkload).map_or(busiest, |cap| cap as f64);
        costs.rates.clear();
        for (index, resource) in problem.resources.iter().enumerate() {
            let for_loads =
                for_evenness * bounds.machine_prices.of[index] + total_load * f64::from(resource.is_machine());
            costs.rates.push((for_scarcity * bounds.prices.of[index] + for_loads) * per_second);
        }
    }

    /// A sweep from the end and one from the start.
    fn round(&mut self, temperature: f64, done: f64, foal: &mut Foal) {
        self.set_costs(temperature, done, foal);
        self.shares.apply(&mut self.sweeper.network);
        self.sweeper.sweep::<END>(&self.costs, &mut foal.rng);
        self.sweeper.sweep::<START>(&self.costs, &mut foal.rng);
        self.rounds += 1;
    }

    /// Has the plan timed, and renews the shares by it.
    fn take_stock(&mut self, shrink: f64, done: f64, foal: &mut Foal) {
        self.sweeper.store(&mut self.plan);
        self.time_plan(foal);
        self.shares.renew(&self.sweeper.network, &self.timer, &foal.aim, shrink, done);
    }

    fn begin_level(&mut self, level: usize, softness: f64, done: f64, foal: &mut Foal) {
        self.sweeper.store(&mut self.plan);
        self.load(softness, foal);
        let rounds_left = (self.rounds / LEAST_ROUNDS).min(PARAMS.quench_rounds);
        if rounds_left > 0 && done < 1.0 - PARAMS.chill / 2.0 {
            self.quench = Some(Quench { hot_plan: self.plan.clone(), hot_ends: self.real_ends(), rounds_left });
        }
        (self.level, self.rounds) = (Some(level), 0);
    }

    fn quench(&mut self, quench: Quench, foal: &mut Foal) {
        self.round(self.climate().cold, 1.0, foal);
        self.take_stock(1.0, 1.0, foal);
        if quench.rounds_left > 1 {
            self.quench = Some(Quench { rounds_left: quench.rounds_left - 1, ..quench });
            return;
        }
        self.swelling = (self.swelling + PARAMS.optimism * (1.0 - self.real_ends() / quench.hot_ends)) / 2.0;
        self.plan = quench.hot_plan;
        self.load(self.sweeper.network.softness.seconds, foal);
    }

    fn anneal(&mut self, climate: Climate, done: f64, foal: &mut Foal) {
        let chilled = (done - 1.0) / PARAMS.chill + 1.0;
        let chill = Cooling { first: 1.0, last: climate.cold / climate.temperature.last }.at(chilled);
        self.round(chill * climate.temperature.at(foal.cooled(done)), done, foal);

        let between_timings = PARAMS.timed_every * if foal.aim.minds(Lateness) { 1 } else { 4 };
        if self.setting.is_large && chilled < 0.85 && !self.rounds.is_multiple_of(between_timings) {
            return;
        }
        self.take_stock(1.0 - self.swelling * (2.0 * (1.0 - chilled)).clamp(0.0, 1.0), done, foal);
        if !self.alike_orders.is_empty() && self.rounds.is_multiple_of(2) {
            self.timer.sort_by_start(&mut self.plan);
            self.alike_orders.relabel(&mut self.plan, &self.timer.times);
            self.load(self.sweeper.network.softness.seconds, foal);
        }
    }
}

impl<const SLOTS: usize> Search for SoftPaths<'_, SLOTS> {
    fn step(&mut self, done: f64, foal: &mut Foal) -> f64 {
        let (climate, level) = (self.climate(), (done * PARAMS.levels) as usize);
        if let Some(quench) = self.quench.take() {
            self.quench(quench, foal);
        } else if self.level.is_none_or(|own| own != level && self.rounds >= LEAST_ROUNDS) {
            let softness = foal.genes.softness * climate.softness.at(foal.cooled(done));
            self.begin_level(level, softness * self.setting.working_time.mean_duration, done, foal);
        } else {
            self.anneal(climate, done, foal);
        }
        // A round costs about as much as timing the plan so many times.
        Timer::cost_of(self.setting.problem, self.plan.order.len() * if SLOTS == Pair::SLOTS { 12 } else { 4 })
    }
}
