//! What to do about late orders, whom to train, and whose absence would hurt.
//!
//! Every figure compares two valid schedules. Whatever a variant's search finds is also offered to the plant as
//! it is, and that gets the most effort of all, so luck is not mistaken for a saving.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::absence::{self, Absence};
use super::adviser::{Adviser, Case};
use super::bottleneck::bottleneck;
use super::delivery::Delivery;
use super::remedies::{self, Attempt, Kind, Remedy, StillLate, setter};
use super::training::{Lesson, MissingSkill, missing_skills};
use crate::outcome::{self, carry};
use crate::plant::clock::Seconds;
use crate::plant::finding::Findings;
use crate::problem::Objective::{Lateness, Makespan};
use crate::problem::{Problem, compile};
use crate::schedule::Schedule;
use crate::search::{Settings, Stop};

pub(crate) const DEFAULT_TIME: Duration = Duration::from_secs(25);

struct AdviceParams {
    /// The most missing skills that get a short search,
    screened: usize,
    /// and the best of those that get a longer one.
    confirmed: usize,
    /// The parts of the budget, in the order of the steps. Overtime is worked out again for each new baseline, which is
    /// three times at most. If no order is late, the other steps share what the remedies leave. Without workers,
    /// the remedies get the time of training and absences.
    baseline_share: f64,
    overtime_share: f64,
    changes_share: f64,
    screening_share: f64,
    confirming_share: f64,
    absences_share: f64,
    recheck_share: f64,
    /// Of what screening has, where there are setters.
    setter_share: f64,
    when_none_is_late: f64,
    /// The planner's own schedule stays the baseline unless another delivers better by this share.
    worth_replanning: f64,
    /// The same where times vary, as the means are less exact.
    worth_replanning_on_average: f64,
}

const PARAMS: AdviceParams = AdviceParams {
    screened: 96,
    confirmed: 6,
    baseline_share: 0.2,
    overtime_share: 0.05,
    changes_share: 0.24,
    screening_share: 0.13,
    confirming_share: 0.1,
    absences_share: 0.1,
    recheck_share: 0.05,
    setter_share: 0.4,
    when_none_is_late: 2.0,
    worth_replanning: 0.03,
    worth_replanning_on_average: 0.08,
};

/// What advice is asked for.
pub(crate) struct Request<'a> {
    pub problem: &'a Arc<Problem>,
    /// They give the total budget.
    pub settings: &'a Settings,
    /// The percentage by which a trainee is slower.
    pub margin: u32,
    /// The schedule that the planner has, which may be for an earlier state of the plant.
    pub own: Option<&'a Case>,
}

#[derive(Clone, Debug)]
pub(crate) struct Training {
    pub lesson: Lesson,
    pub makespan_saved: Seconds,
    pub lateness_saved: Seconds,
    /// It backs the savings.
    pub case: Case,
}

#[derive(Clone, Debug)]
pub(crate) struct Advice {
    pub baseline: Case,
    /// Whether the baseline is the planner's own schedule.
    pub is_own: bool,
    pub margin: u32,
    /// By what they save for what they cost.
    pub remedies: Vec<Remedy>,
    pub still_late: Vec<StillLate>,
    /// Best first.
    pub training: Vec<Training>,
    /// Worst first.
    pub absence: Vec<Absence>,
    /// How many missing skills were tried with a search, and how many there are.
    pub tried: usize,
    pub missing: usize,
    pub bottleneck: String,
}

/// The plant with one more skill.
struct Trial {
    lesson: Lesson,
    case: Case,
}

impl Trial {
    fn uses_the_skill(&self) -> bool {
        self.lesson.is_used(&self.case.problem, &self.case.schedule)
    }
}

/// What has been found so far.
struct Study<'a> {
    adviser: Adviser<'a>,
    margin: u32,
    own: Option<Case>,
    /// The best schedule of the plant as it is. A search's saving counts only if it beats this too.
    best: Case,
    /// What savings are measured from: `own` or `best`.
    baseline: Case,
    overtime: Vec<Attempt>,
    changes: Vec<Attempt>,
    trials: Vec<Trial>,
}

/// `so_far` is given the first remedies while the rest is being worked out.
pub(crate) fn advise(
    request: &Request,
    stop: &Stop,
    report: &(dyn Fn(f64) + Sync),
    so_far: &dyn Fn(Advice),
) -> Result<Advice, Findings> {
    let Request { problem, settings, margin, own: known } = *request;
    let time = settings.time.or(settings.iterations.is_none().then_some(DEFAULT_TIME));
    let settings = &Settings { time, delivery_only: true, ..settings.clone() };
    let mut adviser = Adviser {
        settings,
        stop,
        report,
        started: Instant::now(),
        used: 0.0,
        delivery: Delivery::FINISH_ONLY,
        least_search: Duration::ZERO,
    };
    let own = known.and_then(|known| in_problem(known, problem));
    let mut overtime = Vec::new();
    if let Some(own) = own.as_ref().filter(|own| own.has_late_orders()) {
        overtime = remedies::overtime(&mut adviser, PARAMS.overtime_share, own);
        so_far(Advice::of(own, true, margin, remedies::ranked(own, own, &overtime, settings.goal)));
    }

    let warm: Vec<_> = known.iter().map(|known| carry(&known.schedule, &known.problem, problem)).collect();
    let (effort, before) = (adviser.part(PARAMS.baseline_share, None), adviser.used);
    let (mut under_way, mut ended) = (0.0, 0.0);
    let first = outcome::solve(problem, &effort, &warm, stop, &mut |progress| {
        if progress.iteration <= 1 {
            under_way = progress.seconds;
        }
        ended = progress.seconds;
        report(before + PARAMS.baseline_share * progress.done)
    })?;
    adviser.delivery = Delivery::among(&first.standings(), problem.ops.len(), settings.goal.for_problem(problem));
    adviser.used += PARAMS.baseline_share;
    adviser.least_search = Duration::from_secs_f64(under_way + first.seconds - ended);
    let best = adviser.best_of(&first);
    let baseline = own.clone().unwrap_or_else(|| best.clone());
    let mut study = Study { adviser, margin, own, baseline, best, overtime, changes: Vec::new(), trials: Vec::new() };
    study.settle_baseline(study.own.is_none());

    let mut stretch = PARAMS.when_none_is_late;
    if study.baseline.has_late_orders() {
        stretch = 1.0;
        so_far(study.advice());
        let for_workers = PARAMS.screening_share + PARAMS.confirming_share + PARAMS.absences_share;
        let share = PARAMS.changes_share + if problem.workers().next().is_none() { for_workers } else { 0.0 };
        study.changes = remedies::changes(&mut study.adviser, share, &study.best);
        so_far(study.advice());
    }
    let missing = missing_skills(problem, &study.best.schedule);
    let mut for_screening = stretch * PARAMS.screening_share;
    if let Some(like) = setter::busiest(&study.best) {
        study.changes.extend(setter::one_more(
            &mut study.adviser,
            PARAMS.setter_share * for_screening,
            &study.best,
            like,
        ));
        for_screening *= 1.0 - PARAMS.setter_share;
    }
    study.screen(for_screening, &missing[..missing.len().min(PARAMS.screened)]);
    study.confirm(stretch * PARAMS.confirming_share);
    let without = absence::try_each(&mut study.adviser, stretch * PARAMS.absences_share, &study.best);
    study.recheck(stretch * PARAMS.recheck_share, without.iter().map(|absent| &absent.case));
    report(1.0);
    Ok(Advice {
        absence: absence::risks(&study.adviser, &study.baseline, &without),
        tried: study.trials.len(),
        missing: missing.len(),
        ..study.advice()
    })
}

/// `None` if the plant has changed since.
fn in_problem(known: &Case, problem: &Arc<Problem>) -> Option<Case> {
    let records = (known.problem.plant == problem.plant).then(|| known.schedule.records(&known.problem))?;
    Some(Case { problem: problem.clone(), schedule: Arc::new(Schedule::from_records(problem, &records).ok()?) })
}

impl Study<'_> {
    /// Chooses between the planner's schedule and the best. Overtime is to the minute, so it has to follow.
    fn settle_baseline(&mut self, is_new: bool) {
        let late = |case: &Case| case.schedule.late_orders(&case.problem).len();
        let has_spread = self.best.problem.has_spread();
        let worth = if has_spread { PARAMS.worth_replanning_on_average } else { PARAMS.worth_replanning };
        let is_good = |own: &&Case| {
            self.adviser.cost(own) <= (1.0 + worth) * self.adviser.cost(&self.best) && late(own) <= late(&self.best)
        };
        let baseline = self.own.as_ref().filter(is_good).unwrap_or(&self.best).clone();
        let is_new = is_new || baseline.schedule != self.baseline.schedule;
        self.baseline = baseline;
        if is_new && self.baseline.has_late_orders() && !self.adviser.stop.is_requested() {
            let fresh = remedies::overtime(&mut self.adviser, PARAMS.overtime_share, &self.baseline);
            // What was offered before stays for an order that nothing saves now.
            let mut unsaved = self.baseline.late_names();
            for attempt in &fresh {
                unsaved = &unsaved & &attempt.case.late_names();
            }
            self.overtime.retain(|attempt| !unsaved.is_subset(&attempt.case.late_names()));
            self.overtime.splice(..0, fresh);
        }
    }

    /// A short search for each skill. The most promising trial comes first.
    fn screen(&mut self, share: f64, skills: &[MissingSkill]) {
        let (best, problem, margin) = (&self.best, &self.best.problem, self.margin);
        self.trials = self.adviser.each(share, skills, |adviser, skill, effort| {
            let lesson = Lesson::new(&problem.plant, &problem.resources[skill.worker].name, &skill.process, margin)?;
            let case = adviser.improve(&compile(&lesson.plant).problem?, [best], effort)?;
            Some(Trial { lesson, case })
        });
        // A run that does not use the skill says nothing for it, however good it is.
        let cost = |trial: &Trial| self.adviser.cost(&trial.case);
        self.trials.sort_by(|a, b| b.uses_the_skill().cmp(&a.uses_the_skill()).then(cost(a).total_cmp(&cost(b))));
    }

    /// Gives the first trials a longer search.
    fn confirm(&mut self, share: f64) {
        let first = &self.trials[..self.trials.len().min(PARAMS.confirmed)];
        let confirmed = self.adviser.each(share, first, |adviser, trial, effort| {
            let case = adviser.improve(&trial.case.problem, [&trial.case], effort)?;
            Some(Trial { lesson: trial.lesson.clone(), case })
        });
        self.trials.splice(..confirmed.len(), confirmed);
    }

    /// Searches the plant as it is once more, from all that the variants have found.
    fn recheck<'a>(&mut self, share: f64, absences: impl Iterator<Item = &'a Case>) {
        let mut known: Vec<&Case> = vec![&self.best];
        known.extend(self.trials.iter().map(|trial| &trial.case));
        known.extend(self.changes.iter().map(|attempt| &attempt.case));
        for case in absences {
            known.push(case);
        }
        if known.len() == 1 && !self.adviser.has_time_for(1) {
            return;
        }
        let found = self.adviser.improve(&self.best.problem, known, &self.adviser.part(share, None));
        self.adviser.used += share;
        if let Some(better) = found.filter(|found| self.adviser.cost(found) < self.adviser.cost(&self.best)) {
            self.best = better;
            self.settle_baseline(false);
        }
    }

    /// Without the absences.
    fn advice(&self) -> Advice {
        let (cost, base) = (|case: &Case| self.adviser.cost(case), self.baseline.figures());
        let mut training = Vec::new();
        for trial in self.trials.iter().filter(|trial| trial.uses_the_skill() && cost(&trial.case) < cost(&self.best)) {
            training.push(Training {
                makespan_saved: base[Makespan] - trial.case.figures()[Makespan],
                lateness_saved: base[Lateness] - trial.case.figures()[Lateness],
                lesson: trial.lesson.clone(),
                case: trial.case.clone(),
            });
        }
        training.sort_by(|a, b| cost(&a.case).total_cmp(&cost(&b.case)));
        let skills: Vec<Attempt> =
            training.iter().map(|option| Attempt::of_lesson(&option.lesson, &option.case)).collect();
        let attempts = [&self.overtime[..], &self.changes, &skills].concat();
        let is_own = self.own.as_ref().is_some_and(|own| own.schedule == self.baseline.schedule);
        let remedies = remedies::ranked(&self.baseline, &self.best, &attempts, self.adviser.settings.goal);
        let mut advice = Advice { training, ..Advice::of(&self.baseline, is_own, self.margin, remedies) };
        if let Some(attempt) = self.changes.iter().find(|attempt| attempt.kind == Kind::Setter) {
            advice.bottleneck += &format!(" {}", setter::saving(&self.best, attempt));
        }
        advice
    }
}

impl Advice {
    fn of(baseline: &Case, is_own: bool, margin: u32, remedies: Vec<Remedy>) -> Self {
        Self {
            baseline: baseline.clone(),
            is_own,
            margin,
            still_late: remedies::still_late(baseline, &remedies),
            remedies,
            training: Vec::new(),
            absence: Vec::new(),
            tried: 0,
            missing: 0,
            bottleneck: bottleneck(&baseline.problem, &baseline.schedule),
        }
    }

    pub fn training_summary(&self) -> String {
        let (tried, missing) = (self.tried, self.missing);
        let assumed =
            format!("A trainee is taken to need {}% more time than the slowest qualified colleague.", self.margin);
        let paying = if self.training.is_empty() { "none".to_owned() } else { self.training.len().to_string() };
        match (self.training.len(), missing) {
            _ if self.baseline.problem.workers().next().is_none() => {
                "The plan has no workers. Add them, with what each can do, to learn which training would pay."
                    .to_owned()
            }
            (_, 0) => "No training helps: everyone can already do everything that is on order.".to_owned(),
            (0, _) if tried == 0 => "There was no time to try any training.".to_owned(),
            (0, _) if tried == missing => {
                format!("No training helps. Tried every missing skill, {missing} in all. {assumed}")
            }
            _ if tried == missing => {
                format!("Tried every missing skill, {missing} in all; {paying} would pay. {assumed}")
            }
            _ => format!(
                "Tried only the {tried} most promising of {missing} missing skills; {paying} of these would pay. {assumed}"
            ),
        }
    }
}
