//! The `.fjs` and `.fjsw` benchmark formats. The content decides which it is, and whether it counts from 0.

use compact_str::{ToCompactString, format_compact};

use crate::plant::edit::FIRST_WORKER;
use crate::plant::names::{NO_WORKER, join};
use crate::plant::schema::{Setting, TableId};
use crate::plant::table::Table;
use crate::plant::values::quoted;
use crate::plant::{Plant, Text, limits};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Instance {
    pub machines: usize,
    /// 0 in an instance without workers.
    pub workers: usize,
    /// Each job's operations, and each operation's options.
    pub jobs: Vec<Vec<Vec<Choice>>>,
}

/// Machine and worker count from 1; the worker is 0 in an instance without any.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Choice {
    pub machine: usize,
    pub worker: usize,
    pub minutes: usize,
}

/// What is wrong on a line, counted from 1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Flaw {
    pub line: usize,
    pub message: String,
}

impl Flaw {
    pub fn new(line: usize, message: impl Into<String>) -> Self {
        Self { line, message: message.into() }
    }
}

#[derive(Clone, Copy)]
struct Number {
    value: usize,
    line: usize,
}

struct Numbers<'a> {
    all: &'a [Number],
    at: usize,
    end: usize,
}

impl Numbers<'_> {
    fn line(&self) -> usize {
        self.all.get(self.at.saturating_sub(1)).map_or(1, |number| number.line)
    }

    fn take(&mut self, what: &str, range: std::ops::RangeInclusive<usize>) -> Result<usize, Flaw> {
        if self.at >= self.end {
            return Err(Flaw::new(self.line(), format!("The job ends where {what} should follow")));
        }
        self.at += 1;
        match self.all[self.at - 1].value {
            value if range.contains(&value) => Ok(value),
            value => Err(Flaw::new(
                self.line(),
                format!("{value} cannot be {what}, which lies between {} and {}", range.start(), range.end()),
            )),
        }
    }

    fn job(&mut self, machines: usize, workers: usize) -> Result<Vec<Vec<Choice>>, Flaw> {
        let mut operations = Vec::new();
        for _ in 0..self.take("a number of operations", 1..=limits::OPERATIONS)? {
            let mut choices = Vec::new();
            for _ in 0..self.take("a number of machines", 1..=machines)? {
                let machine = self.take("a machine", 0..=machines)?;
                let options = if workers == 0 { 1 } else { self.take("a number of workers", 1..=workers)? };
                for _ in 0..options {
                    let worker = if workers == 0 { 0 } else { self.take("a worker", 0..=workers)? };
                    choices.push(Choice {
                        machine,
                        worker,
                        minutes: self.take("a time", 0..=limits::NUMBER as usize)?,
                    });
                }
            }
            choices.sort_by_key(|choice| (choice.machine, choice.worker, choice.minutes));
            choices.dedup();
            if choices.windows(2).any(|pair| (pair[0].machine, pair[0].worker) == (pair[1].machine, pair[1].worker)) {
                return Err(Flaw::new(self.line(), "An operation gives two times for one machine and worker"));
            }
            operations.push(choices);
        }
        Ok(operations)
    }

    /// With `by_line`, each job must fill one line exactly, which puts a fault on the line that has it.
    fn jobs(
        &mut self,
        count: usize,
        machines: usize,
        workers: usize,
        by_line: bool,
    ) -> Result<Vec<Vec<Vec<Choice>>>, Flaw> {
        let mut jobs = Vec::new();
        for job in 1..=count {
            let Some(first) = self.all.get(self.at) else {
                return Err(Flaw::new(self.line(), format!("The file ends before job {job} of {count}")));
            };
            self.end =
                if by_line { self.all.partition_point(|number| number.line <= first.line) } else { self.all.len() };
            jobs.push(self.job(machines, workers)?);
            if (by_line || job == count) && self.at < self.end {
                let Number { value, line } = self.all[self.at];
                return Err(Flaw::new(line, format!("{value} is left over after the last operation of job {job}")));
            }
        }
        Ok(jobs)
    }
}

impl Instance {
    pub fn parse(text: &str) -> Result<Self, Flaw> {
        let mut lines = text.lines().zip(1..).filter(|(line, _)| !line.trim().is_empty());
        let (header, first) = lines.next().ok_or_else(|| Flaw::new(1, "The file is empty"))?;
        let header: Vec<&str> = header.split_whitespace().collect();
        let whole = |index: usize, most: usize| {
            header.get(index)?.parse::<usize>().ok().filter(|value| (1..=most).contains(value))
        };
        let well_formed = header.len() <= 3 && header.get(2).is_none_or(|mean| mean.parse::<f64>().is_ok());
        let (jobs, machines) = match (whole(0, limits::OPERATIONS), whole(1, limits::RESOURCES)) {
            (Some(jobs), Some(machines)) if well_formed => (jobs, machines),
            _ => {
                let most = format!("at most {} and {}", limits::OPERATIONS, limits::RESOURCES);
                let message =
                    format!("The header must give the numbers of jobs and machines ({most}), then optionally one more");
                return Err(Flaw::new(first, message));
            }
        };
        let mut all = Vec::new();
        let mut line_count = 0;
        for (text, line) in lines {
            line_count += 1;
            for word in text.split_whitespace() {
                let Ok(value) = word.parse() else {
                    return Err(Flaw::new(line, format!("{} is not a whole number of 0 or more", quoted(word))));
                };
                all.push(Number { value, line });
            }
            if all.len() > 2 * limits::PAIRS {
                return Err(Flaw::new(line, format!("The file holds more than {} eligible pairs", limits::PAIRS)));
            }
        }
        // Whichever reading gets furthest is the one that the file was meant to have.
        let mut furthest = 0;
        let mut its_flaw = Flaw::new(first, "The file has no jobs");
        let mut worker_counts = vec![0];
        if let Some(stated) = whole(2, limits::RESOURCES) {
            worker_counts.push(stated);
        }
        for workers in worker_counts {
            let mut numbers = Numbers { all: &all, at: 0, end: 0 };
            match numbers.jobs(jobs, machines, workers, line_count == jobs) {
                Ok(jobs) => {
                    return Self { machines, workers, jobs }
                        .counted_from_one()
                        .map_err(|message| Flaw::new(first, message));
                }
                Err(flaw) if numbers.at > furthest => {
                    furthest = numbers.at;
                    its_flaw = flaw;
                }
                Err(_) => {}
            }
        }
        Err(its_flaw)
    }

    fn counted_from_one(mut self) -> Result<Self, String> {
        let choices = || self.jobs.iter().flatten().flatten();
        let shift = |what: &str, count: usize, index: fn(&Choice) -> usize| {
            let is_used = |number: usize| choices().any(|choice| index(choice) == number);
            if count == 0 || !is_used(0) {
                Ok(0)
            } else if is_used(count) {
                Err(format!("The header gives {count} {what}, but both 0 and {count} are used"))
            } else {
                Ok(1)
            }
        };
        let machine = shift("machines", self.machines, |c| c.machine)?;
        let worker = shift("workers", self.workers, |c| c.worker)?;
        let rows: usize =
            self.jobs.iter().flatten().map(|choices| choices.chunk_by(|a, b| a.machine == b.machine).count()).sum();
        if rows * (self.workers + 3) > limits::CELLS {
            return Err(format!("Its table of times would have more than {} cells", limits::CELLS));
        }
        for choice in self.jobs.iter_mut().flatten().flatten() {
            choice.machine += machine;
            choice.worker += worker;
        }
        Ok(self)
    }

    /// Each operation becomes a process of its own, with a row of times per machine.
    pub fn plant(&self) -> Plant {
        let machine = |index: usize| format_compact!("M{index}");
        let workers: Vec<Text> = (1..=self.workers).map(|index| format_compact!("W{index}")).collect();
        let machines = (1..=self.machines).map(|index| vec![machine(index), "machine".into()]);
        let resources: Vec<_> =
            machines.chain(workers.iter().map(|name| vec![name.clone(), "worker".into()])).collect();
        let mut equipment = Vec::new();
        let mut times = Vec::new();
        let mut routes = Vec::new();
        let mut orders = Vec::new();
        for (operations, job) in self.jobs.iter().zip(1..) {
            let name = format_compact!("J{job}");
            orders.push(vec![name.clone(), name.clone()]);
            for (choices, step) in operations.iter().zip(1_u32..) {
                let process = format_compact!("{name}.{step}");
                let by_machine = || choices.chunk_by(|a, b| a.machine == b.machine);
                routes.push(vec![name.clone(), step.to_compact_string(), process.clone()]);
                equipment.push(vec![process.clone(), join(by_machine().map(|on| machine(on[0].machine))).into()]);
                for on in by_machine() {
                    let mut row = vec![process.clone(), machine(on[0].machine)];
                    row.resize(FIRST_WORKER + self.workers.max(1), Text::default());
                    for choice in on {
                        row[FIRST_WORKER + choice.worker.max(1) - 1] = choice.minutes.to_compact_string();
                    }
                    times.push(row);
                }
            }
        }
        let mut plant = Plant::default();
        let workers = if workers.is_empty() { vec![NO_WORKER.into()] } else { workers };
        plant.set_table(TableId::Times, Table::new(FIRST_WORKER, workers, times));
        for (id, rows) in [
            (TableId::Equipment, equipment),
            (TableId::Routes, routes),
            (TableId::Orders, orders),
            (TableId::Resources, resources),
        ] {
            plant.set_table(id, Table::new(id.columns().len(), Vec::new(), rows));
        }
        // Its results are compared with published ones, to the minute.
        plant.set_setting(Setting::Tidying, "0");
        plant
    }

    /// As a one-based `.fjsw` file, or `.fjs` without workers.
    pub fn text(&self) -> String {
        let has_workers = self.workers > 0;
        let spell = |line: Vec<usize>| line.iter().map(usize::to_string).collect::<Vec<_>>().join(" ") + "\n";
        let mut header = vec![self.jobs.len(), self.machines];
        if has_workers {
            header.push(self.workers);
        }
        let mut text = spell(header);
        for operations in &self.jobs {
            let mut line = vec![operations.len()];
            for choices in operations {
                let by_machine = || choices.chunk_by(|a, b| a.machine == b.machine);
                line.push(by_machine().count());
                for on in by_machine() {
                    line.push(on[0].machine);
                    if has_workers {
                        line.push(on.len());
                    }
                    for choice in on {
                        if has_workers {
                            line.push(choice.worker);
                        }
                        line.push(choice.minutes);
                    }
                }
            }
            text += &spell(line);
        }
        text
    }
}
