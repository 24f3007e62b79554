//! A shop that takes no notice of any plan, and the list that its ERP prints each morning.
//!
//! It works from 08:00 to 16:00 on weekdays, with one machine in each centre, and takes longer or shorter than its
//! estimates. Pieces are scrapped, jobs are held, parts go to a vendor, and delivered jobs leave the list.

use jiff::ToSpan;
use jiff::civil::{Date, DateTime};

use crate::search::random::{Draw, Rng, seeded};

const HEADINGS: &str = "Job,Part,Qty,Due,Job status,Op,Work centre,Setup min,Run min each,Vendor,Lead days,Op status,Qty done,Scrap,Actual hours";

#[derive(Default)]
pub(super) struct Step {
    centre: &'static str,
    pub setup: i64,
    pub each: i64,
    /// At the vendor.
    pub days: i64,
    /// The real time, in percent of the estimate.
    pace: i64,
    worked: i64,
    good: i64,
    pub scrap: i64,
    pub began: Option<DateTime>,
    pub is_done: bool,
}

pub(super) struct Job {
    pub name: String,
    quantity: i64,
    due: Date,
    pub is_held: bool,
    pub steps: Vec<Step>,
}

pub(super) struct MadeUpShop {
    rng: Rng,
    pub jobs: Vec<Job>,
    pub delivered: Vec<(String, Date)>,
}

impl Job {
    fn pieces_for(&self, step: usize) -> i64 {
        self.quantity - self.steps[..step].iter().map(|step| step.scrap).sum::<i64>()
    }

    /// The estimated minutes for the pieces that a step has still to make, and whether it has made any.
    pub fn run_left(&self, index: usize) -> (i64, bool) {
        let step = &self.steps[index];
        ((self.pieces_for(index) - step.good - step.scrap) * step.each, step.good + step.scrap > 0)
    }

    fn next_step(&self) -> Option<usize> {
        self.steps.iter().position(|step| !step.is_done)
    }

    fn work_for_a_minute(&mut self, index: usize, now: DateTime, rng: &mut Rng) {
        let pieces = self.pieces_for(index);
        let step = &mut self.steps[index];
        let began = *step.began.get_or_insert(now);
        if step.days > 0 {
            step.is_done = now >= began + step.days.days();
            step.good = if step.is_done { pieces } else { 0 };
            return;
        }
        step.worked += 1;
        let made = ((100 * step.worked / step.pace - step.setup) / step.each).clamp(0, pieces);
        if made > step.good + step.scrap && rng.chance(0.02) {
            step.scrap += 1;
        }
        (step.good, step.is_done) = (made - step.scrap, made == pieces);
    }
}

impl MadeUpShop {
    pub fn new(seed: u64, today: Date) -> Self {
        let mut shop = Self { rng: seeded(seed), jobs: Vec::new(), delivered: Vec::new() };
        shop.take_jobs(10, today);
        shop
    }

    fn take_jobs(&mut self, count: usize, today: Date) {
        for _ in 0..count {
            let (rng, mut steps) = (&mut self.rng, Vec::new());
            for centre in ["Saw", "Turn", "Mill", "Harden", "Grind", "Check"] {
                if centre == "Harden" && rng.coin() {
                    steps.push(Step { centre, days: *rng.one_of(&[2, 3, 4]), ..Step::default() });
                } else if centre != "Harden" && (matches!(centre, "Saw" | "Check") || rng.chance(0.6)) {
                    let (setup, each, pace) =
                        (*rng.one_of(&[15, 30, 60]), *rng.one_of(&[2, 3, 5, 9]), *rng.one_of(&[80, 100, 140]));
                    steps.push(Step { centre, setup, each, pace, ..Step::default() });
                }
            }
            let name = format!("J{}", 100 + self.jobs.len() + self.delivered.len());
            let due = today + (4 + rng.below(12) as i64).days();
            self.jobs.push(Job { name, quantity: *rng.one_of(&[10, 20, 30]), due, is_held: false, steps });
        }
    }

    /// A centre keeps to the job that it has begun, and otherwise takes the one that is due first.
    pub fn work_for_a_day(&mut self, day: Date) {
        for minute in 0..480 {
            let mut waiting: Vec<(&mut Job, usize)> = self
                .jobs
                .iter_mut()
                .filter(|job| !job.is_held)
                .filter_map(|job| job.next_step().map(|step| (job, step)))
                .collect();
            waiting.sort_by_key(|(job, step)| (job.steps[*step].began.is_none(), job.due));
            let mut busy = Vec::new();
            for (job, step) in waiting {
                let Step { centre, days, .. } = job.steps[step];
                if days > 0 || !busy.contains(&centre) {
                    busy.push(centre);
                    job.work_for_a_minute(step, day.at(8, 0, 0, 0) + minute.minutes(), &mut self.rng);
                }
            }
        }
        self.delivered.extend(self.jobs.extract_if(.., |job| job.next_step().is_none()).map(|job| (job.name, day)));
        for job in &mut self.jobs {
            let is_idle = job.steps.iter().all(|step| step.is_done || step.began.is_none());
            job.is_held = is_idle && self.rng.chance(if job.is_held { 0.6 } else { 0.05 });
        }
        self.take_jobs(2, day);
    }

    pub fn list(&self) -> String {
        let mut lines = vec![HEADINGS.to_owned()];
        for Job { name, quantity, due, is_held, steps } in &self.jobs {
            let job = format!("{name},Part {name},{quantity},{due},{}", if *is_held { "On hold" } else { "Released" });
            for (number, step) in (10..).step_by(10).zip(steps) {
                let Step { centre, setup, each, days, good, scrap, .. } = step;
                let vendor = if *days > 0 { format!("Acme,{days}") } else { ",".to_owned() };
                let status = if step.is_done { "Complete" } else { step.began.map_or("Open", |_| "Running") };
                let hours = step.worked as f64 / 60.0;
                lines.push(format!(
                    "{job},{number},{centre},{setup},{each},{vendor},{status},{good},{scrap},{hours:.2}"
                ));
            }
        }
        lines.join("\n")
    }
}
