//! Whom to train, and whose absence would hurt.
//!
//! Every figure compares two valid schedules. Whatever a variant's search finds is also offered to the plant as
//! it is, and that gets the most effort of all, so luck is not mistaken for a saving.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use super::bottleneck::bottleneck;
use super::training::{Lesson, MissingSkill, missing_skills};
use crate::outcome::{self, Outcome, carry};
use crate::plant::clock::Seconds;
use crate::plant::finding::Findings;
use crate::plant::names::{Names, in_words};
use crate::plant::schema::Entity;
use crate::plant::schema::{TableId, col};
use crate::problem::Objective::{Lateness, Makespan};
use crate::problem::{Mode, Problem, ResourceId, Score, compile};
use crate::schedule::pick::Delivery;
use crate::search::{Settings, Stop};

pub(crate) const DEFAULT_TIME: Duration = Duration::from_secs(25);

struct AdviceParams {
    /// The most missing skills that get a short search,
    screened: usize,
    /// and the best of those that get a longer one.
    confirmed: usize,
    /// The parts of the budget, in the order of the steps.
    baseline_share: f64,
    screening_share: f64,
    confirming_share: f64,
    absences_share: f64,
    recheck_share: f64,
    /// No search runs past this share of the time, which leaves some for putting the advice together.
    deadline: f64,
}

const PARAMS: AdviceParams = AdviceParams {
    screened: 96,
    confirmed: 6,
    baseline_share: 0.22,
    screening_share: 0.22,
    confirming_share: 0.22,
    absences_share: 0.2,
    recheck_share: 0.1,
    deadline: 0.97,
};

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
    /// `None` if no schedule was found without them.
    pub cost: Option<Added>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Added {
    pub makespan: Seconds,
    pub lateness: Seconds,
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
    /// How many missing skills were tried with a search, and how many there are.
    pub tried: usize,
    pub missing: usize,
    pub bottleneck: String,
}

/// The plant with one more skill, and its best schedule.
struct Trial {
    lesson: Lesson,
    outcome: Outcome,
}

impl Trial {
    fn score(&self) -> &Score {
        &self.outcome.front[0].score
    }

    fn uses_the_skill(&self) -> bool {
        self.lesson.is_used(&self.outcome.problem, &self.outcome.front[0])
    }
}

/// The plant without one worker, and its best schedule.
struct Without {
    worker: ResourceId,
    outcome: Outcome,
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
    let effort = adviser.part(PARAMS.baseline_share, None);
    let first =
        outcome::solve(problem, &effort, &warm, stop, &mut |progress| report(PARAMS.baseline_share * progress.done))?;
    adviser.delivery = Delivery::among(&first.scores(), problem.ops.len());
    adviser.used = PARAMS.baseline_share;
    let baseline = adviser.keep_best(first);

    let missing = missing_skills(problem, &baseline.front[0]);
    let mut trials = adviser.screen(&baseline, &missing[..missing.len().min(PARAMS.screened)], margin);
    let tried = trials.len();
    adviser.confirm(&mut trials);
    let without = adviser.try_absences(&baseline);

    let variants = trials.iter().map(|trial| &trial.outcome).chain(without.iter().map(|absent| &absent.outcome));
    let effort = adviser.part(PARAMS.recheck_share, None);
    let baseline = adviser.improve(problem, variants.chain([&baseline]), &effort).unwrap_or(baseline);
    report(1.0);
    Ok(Advice {
        training: adviser.savings(&baseline.front[0].score, trials),
        absence: adviser.risks(&baseline, &without),
        bottleneck: bottleneck(problem, &baseline.front[0]),
        baseline,
        margin,
        tried,
        missing: missing.len(),
    })
}

impl Adviser<'_> {
    /// A short search for each skill. The most promising trial comes first.
    fn screen(&mut self, baseline: &Outcome, skills: &[MissingSkill], margin: u32) -> Vec<Trial> {
        let problem = &baseline.problem;
        let mut trials = self.each(PARAMS.screening_share, skills, |skill, effort| {
            let lesson = Lesson::new(&problem.plant, &problem.resources[skill.worker].name, &skill.process, margin)?;
            let outcome = self.improve(&compile(&lesson.plant).problem?, [baseline], effort)?;
            Some(Trial { lesson, outcome })
        });
        self.used += PARAMS.screening_share;
        // A run that does not use the skill says nothing for it, however good it is.
        trials.sort_by(|a, b| {
            b.uses_the_skill().cmp(&a.uses_the_skill()).then(self.cost(a.score()).total_cmp(&self.cost(b.score())))
        });
        trials
    }

    /// Gives the first trials a longer search.
    fn confirm(&mut self, trials: &mut Vec<Trial>) {
        let best = &trials[..trials.len().min(PARAMS.confirmed)];
        let confirmed = self.each(PARAMS.confirming_share, best, |trial, effort| {
            let outcome = self.improve(&trial.outcome.problem, [&trial.outcome], effort)?;
            Some(Trial { lesson: trial.lesson.clone(), outcome })
        });
        self.used += PARAMS.confirming_share;
        trials.splice(..confirmed.len(), confirmed);
    }

    fn try_absences(&mut self, baseline: &Outcome) -> Vec<Without> {
        let problem = &baseline.problem;
        let workers: Vec<ResourceId> = problem.workers().collect();
        let without = self.each(PARAMS.absences_share, &workers, |&worker, effort| {
            let mut plant = problem.plant.clone();
            plant.remove(Entity::Worker, &problem.resources[worker].name);
            Some(Without { worker, outcome: self.improve(&compile(&plant).problem?, [baseline], effort)? })
        });
        self.used += PARAMS.absences_share;
        without
    }

    fn cost(&self, score: &Score) -> f64 {
        self.delivery.cost_of(score)
    }

    /// The settings for one search that gets `share` of the budget.
    fn part(&self, share: f64, threads: Option<usize>) -> Settings {
        let left = |time: Duration| time.mul_f64(PARAMS.deadline).saturating_sub(self.started.elapsed());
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
        results.sort_by_key(|&(index, _)| index);
        results.into_iter().map(|(_, result)| result).collect()
    }

    fn savings(&self, baseline: &Score, mut trials: Vec<Trial>) -> Vec<Training> {
        trials.retain(|trial| trial.uses_the_skill() && self.cost(trial.score()) < self.cost(baseline));
        trials.sort_by(|a, b| self.cost(a.score()).total_cmp(&self.cost(b.score())));
        let training = trials.into_iter().map(|trial| Training {
            makespan_saved: baseline[Makespan] - trial.score()[Makespan],
            lateness_saved: baseline[Lateness] - trial.score()[Lateness],
            lesson: trial.lesson,
            outcome: trial.outcome,
        });
        training.collect()
    }

    fn risks(&self, baseline: &Outcome, without: &[Without]) -> Vec<Absence> {
        let (problem, base) = (&baseline.problem, baseline.front[0].score);
        // Neither a pin nor having begun a step makes a worker the only one with the skill.
        let unpinned = std::cell::LazyCell::new(|| {
            let mut plant = problem.plant.clone();
            plant.set_table(TableId::Pins, Default::default());
            for row in 0..plant.table(TableId::Progress).len() {
                plant.table_mut(TableId::Progress).set(row, col::progress::START, "");
            }
            compile(&plant).problem.unwrap_or_else(|| problem.clone())
        });
        let mut risks = Vec::new();
        for worker in problem.workers() {
            let score =
                without.iter().find(|absent| absent.worker == worker).map(|absent| absent.outcome.front[0].score);
            let mut uncovered = Names::default();
            for op in problem.op_ids() {
                let own = &unpinned.ops[op];
                let needs_them = |mode: &Mode| {
                    let others = own
                        .needs
                        .pool(mode)
                        .iter()
                        .filter(|helper| ![worker, mode.pair.worker].contains(&helper.worker));
                    mode.pair.worker == worker || others.count() < own.needs.helpers
                };
                if score.is_none() && own.is_open() && own.modes.iter().all(needs_them) {
                    uncovered.define(&problem.labels[op].process);
                }
            }
            risks.push(Absence {
                worker: problem.resources[worker].name.clone(),
                uncovered: uncovered.iter().map(str::to_owned).collect(),
                cost: score.map(|score| Added {
                    makespan: (score[Makespan] - base[Makespan]).max(0),
                    lateness: (score[Lateness] - base[Lateness]).max(0),
                }),
            });
        }
        let harm =
            |absence: &Absence| absence.cost.map_or(-1.0, |cost| self.delivery.cost(cost.makespan, cost.lateness));
        risks.sort_by(|a, b| b.uncovered.len().cmp(&a.uncovered.len()).then(harm(b).total_cmp(&harm(a))));
        risks
    }
}

impl Advice {
    pub fn training_summary(&self) -> String {
        let (tried, missing) = (self.tried, self.missing);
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
