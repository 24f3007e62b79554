//! Whom to train, and whose absence would hurt.
//!
//! Every figure compares two valid schedules. Whatever a variant's search finds is also offered to the plant as
//! it is, and that gets the most effort of all, so luck is not mistaken for a saving.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use super::bottleneck::bottleneck;
use super::training::{Lesson, missing_skills};
use crate::outcome::{self, Outcome, carry};
use crate::plant::clock::Seconds;
use crate::plant::finding::Findings;
use crate::plant::names::in_words;
use crate::plant::schema::Entity;
use crate::problem::Objective::{Lateness, Makespan};
use crate::problem::{Problem, ResourceId, Score, compile};
use crate::schedule::pick::Delivery;
use crate::search::{Settings, Stop};

pub(crate) const DEFAULT_TIME: Duration = Duration::from_secs(25);

const SCREENED: usize = 96;
const CONFIRMED: usize = 6;

// The parts of the budget.
const BASELINE: f64 = 0.22;
const SCREENING: f64 = 0.22;
const CONFIRMING: f64 = 0.22;
const ABSENCES: f64 = 0.2;
const RECHECK: f64 = 0.1;

#[derive(Clone, Debug)]
pub(crate) struct Training {
    pub lesson: Lesson,
    pub makespan_saved: Seconds,
    pub lateness_saved: Seconds,
    /// Its one schedule backs the savings.
    pub outcome: Outcome,
}

#[derive(Clone, Debug)]
pub(crate) struct Absence {
    pub worker: String,
    pub uncovered: Vec<String>,
    /// Makespan and lateness added; `None` if no schedule was found without them.
    pub cost: Option<(Seconds, Seconds)>,
}

#[derive(Clone, Debug)]
pub(crate) struct Advice {
    /// Holds one schedule.
    pub baseline: Outcome,
    pub margin: u32,
    /// Best first.
    pub training: Vec<Training>,
    /// Worst first.
    pub absence: Vec<Absence>,
    /// How many missing skills were tried with a search, of how many.
    pub tried: (usize, usize),
    pub bottleneck: String,
}

struct Adviser<'a> {
    settings: &'a Settings,
    stop: &'a Stop,
    report: &'a (dyn Fn(f64) + Sync),
    started: Instant,
    /// The part of the budget that earlier steps have had.
    used: f64,
    /// What a second of makespan and of lateness weigh.
    delivery: Delivery,
}

/// `settings` give the total budget. `margin` is the percentage by which a trainee is slower.
pub(crate) fn advise(
    problem: &Arc<Problem>,
    settings: &Settings,
    margin: u32,
    known: Option<&Outcome>,
    stop: &Stop,
    report: &(dyn Fn(f64) + Sync),
) -> Result<Advice, Findings> {
    let time = settings.time.or(settings.iterations.is_none().then_some(DEFAULT_TIME));
    let settings = &Settings { time, delivery_only: true, ..settings.clone() };
    let mut adviser =
        Adviser { settings, stop, report, started: Instant::now(), used: 0.0, delivery: Delivery::FINISH_ONLY };
    let warm = known.map(|known| known.carry_to(problem)).unwrap_or_default();
    let first = outcome::solve(problem, &adviser.part(BASELINE, None), &warm, stop, &mut |progress| {
        report(BASELINE * progress.done)
    })?;
    (adviser.delivery, adviser.used) = (Delivery::among(&first.scores(), problem.ops.len()), BASELINE);
    let baseline = adviser.keep_best(first);

    let missing = missing_skills(problem, &baseline.front[0]);
    let mut trials = adviser.each(SCREENING, &missing[..missing.len().min(SCREENED)], |(worker, process), effort| {
        let lesson = Lesson::new(&problem.plant, &problem.resources[*worker].name, process, margin)?;
        let outcome = adviser.improve(&compile(&lesson.plant).problem?, [&baseline], effort)?;
        Some((lesson, outcome))
    });
    let tried = (trials.len(), missing.len());
    adviser.used += SCREENING;
    // A screening run that does not use the skill says nothing for it, however good it is.
    let rank = |(lesson, outcome): &(Lesson, Outcome)| {
        (!lesson.is_used(&outcome.problem, &outcome.front[0]), adviser.cost(&outcome.front[0].score))
    };
    trials.sort_by(|a, b| rank(a).0.cmp(&rank(b).0).then(rank(a).1.total_cmp(&rank(b).1)));
    let confirmed = adviser.each(CONFIRMING, &trials[..trials.len().min(CONFIRMED)], |(lesson, outcome), effort| {
        Some((lesson.clone(), adviser.improve(&outcome.problem, [outcome], effort)?))
    });
    trials.splice(..confirmed.len(), confirmed);
    adviser.used += CONFIRMING;

    let workers: Vec<ResourceId> = problem.workers().collect();
    let without = adviser.each(ABSENCES, &workers, |&worker, effort| {
        let mut plant = problem.plant.clone();
        plant.remove(Entity::Worker, &problem.resources[worker].name);
        Some((worker, adviser.improve(&compile(&plant).problem?, [&baseline], effort)?))
    });
    adviser.used += ABSENCES;

    let variants = trials.iter().map(|trial| &trial.1).chain(without.iter().map(|absent| &absent.1));
    let baseline =
        adviser.improve(problem, variants.chain([&baseline]), &adviser.part(RECHECK, None)).unwrap_or(baseline);
    report(1.0);
    let training = adviser.savings(&baseline.front[0].score, trials);
    let absence = adviser.risks(&baseline, &without);
    Ok(Advice { bottleneck: bottleneck(problem, &baseline.front[0]), baseline, margin, training, absence, tried })
}

impl Adviser<'_> {
    fn cost(&self, score: &Score) -> f64 {
        self.delivery.cost_of(score)
    }

    /// The settings for one search that gets `share` of the budget.
    fn part(&self, share: f64, threads: Option<usize>) -> Settings {
        let left = |time: Duration| time.mul_f64(0.97).saturating_sub(self.started.elapsed());
        Settings {
            time: self.settings.time.map(|time| time.mul_f64(share).min(left(time))),
            iterations: self.settings.iterations.map(|count| (count as f64 * share).ceil() as u64),
            threads: threads.or(self.settings.threads),
            ..self.settings.clone()
        }
    }

    fn keep_best(&self, mut outcome: Outcome) -> Outcome {
        outcome.front.sort_by(|a, b| self.cost(&a.score).total_cmp(&self.cost(&b.score)));
        outcome.front.truncate(1);
        outcome
    }

    fn improve<'a>(
        &self,
        problem: &Arc<Problem>,
        from: impl IntoIterator<Item = &'a Outcome>,
        effort: &Settings,
    ) -> Option<Outcome> {
        let warm: Vec<_> = from.into_iter().map(|known| carry(&known.front[0], &known.problem, problem)).collect();
        outcome::solve(problem, effort, &warm, self.stop, &mut |_| {}).ok().map(|outcome| self.keep_best(outcome))
    }

    /// Shares a part of the budget among the items, one thread each. Those that time runs out for are left out.
    fn each<T: Sync, R: Send>(
        &self,
        share: f64,
        items: &[T],
        task: impl Fn(&T, &Settings) -> Option<R> + Sync,
    ) -> Vec<R> {
        let threads = self.settings.threads.or(std::thread::available_parallelism().ok().map(usize::from)).unwrap_or(1);
        let (next, deadline) = (AtomicUsize::new(0), self.settings.time.map(|time| time.mul_f64(self.used + share)));
        let work = || {
            let mut results = Vec::new();
            loop {
                let index = next.fetch_add(1, Ordering::Relaxed);
                let left = deadline.map(|deadline| deadline.saturating_sub(self.started.elapsed()));
                if index >= items.len() || self.stop.is_requested() || left == Some(Duration::ZERO) {
                    return results;
                }
                // Only the last item may use all that is left, so a slow thread cannot starve the others' items.
                let time = left.map(|left| left.mul_f64(threads as f64 / (items.len() - index + threads - 1) as f64));
                let effort = Settings { time, ..self.part(share / items.len() as f64, Some(1)) };
                results.extend(task(&items[index], &effort).map(|result| (index, result)));
                (self.report)(self.used + share * (index + 1) as f64 / items.len() as f64);
            }
        };
        // Not rayon: a worker that waits for a search's own pool would take up the next worker's share meanwhile.
        let mut results: Vec<(usize, R)> = std::thread::scope(|scope| {
            let workers: Vec<_> = (0..threads.min(items.len())).map(|_| scope.spawn(work)).collect();
            workers
                .into_iter()
                .flat_map(|worker| worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
                .collect()
        });
        results.sort_by_key(|result| result.0);
        results.into_iter().map(|result| result.1).collect()
    }

    fn savings(&self, baseline: &Score, trials: Vec<(Lesson, Outcome)>) -> Vec<Training> {
        let pays = |(lesson, outcome): &(Lesson, Outcome)| {
            lesson.is_used(&outcome.problem, &outcome.front[0])
                && self.cost(&outcome.front[0].score) < self.cost(baseline)
        };
        let mut trials: Vec<_> = trials.into_iter().filter(pays).collect();
        trials.sort_by(|a, b| self.cost(&a.1.front[0].score).total_cmp(&self.cost(&b.1.front[0].score)));
        let training = trials.into_iter().map(|(lesson, outcome)| {
            let saved = |objective| baseline[objective] - outcome.front[0].score[objective];
            Training { lesson, makespan_saved: saved(Makespan), lateness_saved: saved(Lateness), outcome }
        });
        training.collect()
    }

    fn risks(&self, baseline: &Outcome, without: &[(ResourceId, Outcome)]) -> Vec<Absence> {
        let (problem, base) = (&baseline.problem, baseline.front[0].score);
        // A pin to one worker does not make that worker the only one with the skill.
        let unpinned = std::cell::LazyCell::new(|| {
            let mut plant = problem.plant.clone();
            plant.set_table(crate::plant::schema::TableId::Pins, Default::default());
            compile(&plant).problem.unwrap_or_else(|| problem.clone())
        });
        let risk = |worker: ResourceId| {
            let score = without.iter().find(|absent| absent.0 == worker).map(|absent| absent.1.front[0].score);
            let alone =
                |&op: &crate::problem::OpId| unpinned.ops[op].modes.iter().all(|mode| mode.pair.worker == worker);
            let mut uncovered = crate::plant::names::Names::default();
            problem
                .open
                .iter()
                .filter(|op| score.is_none() && alone(op))
                .for_each(|&op| _ = uncovered.define(&problem.labels[op].process));
            let cost = score
                .map(|score| ((score[Makespan] - base[Makespan]).max(0), (score[Lateness] - base[Lateness]).max(0)));
            Absence {
                worker: problem.resources[worker].name.clone(),
                uncovered: uncovered.iter().map(str::to_owned).collect(),
                cost,
            }
        };
        let harm = |absence: &Absence| absence.cost.map_or(-1.0, |(finish, late)| self.delivery.cost(finish, late));
        let mut risks: Vec<Absence> = problem.workers().map(risk).collect();
        risks.sort_by(|a, b| b.uncovered.len().cmp(&a.uncovered.len()).then(harm(b).total_cmp(&harm(a))));
        risks
    }
}

impl Advice {
    pub fn training_summary(&self) -> String {
        let (tried, missing) = self.tried;
        let scope = if tried < missing {
            format!("the {tried} most promising of {missing} missing skills")
        } else {
            format!("all {missing} missing skills")
        };
        let assumed =
            format!("A trainee is taken to need {}% more time than the slowest qualified colleague.", self.margin);
        match (self.training.len(), missing) {
            _ if self.baseline.problem.workers().next().is_none() => {
                "The plan has no workers. Add them, with what each can do, to learn which training would pay."
                    .to_owned()
            }
            (_, 0) => "No training helps: everyone can already do everything that is on order.".to_owned(),
            (0, _) if tried == 0 => "There was no time to try any training.".to_owned(),
            (0, _) => format!("No training helps. Tried {scope}. {assumed}"),
            (count, _) => format!("Tried {scope}; {count} would pay. {assumed}"),
        }
    }
}

impl Absence {
    /// Why there is no cost, if there is none.
    pub fn remark(&self) -> String {
        match self.cost {
            _ if !self.uncovered.is_empty() => format!("Nobody else can do {}", in_words(&self.uncovered)),
            None => "No schedule found in the time".to_owned(),
            Some(_) => String::new(),
        }
    }
}
