//! What the planner is working on, with its undo history and its file.

use std::path::PathBuf;
use std::sync::Arc;

use crate::files::saved::{Published, Saved, Scenario};
use crate::outcome::{Outcome, Tidying};
use crate::plant::Plant;
use crate::plant::schema::TableId;
use crate::schedule::Schedule;
use crate::schedule::pick::Pick;
use crate::today::choices::Choices;
use crate::whatif::adviser::Case;

const UNDO_STEPS: usize = 500;

/// A result, and the schedule of it that the planner is looking at.
#[derive(Clone, Debug)]
pub(crate) struct Shown {
    pub outcome: Arc<Outcome>,
    pub pick: usize,
    pub adjusted: Option<Arc<Schedule>>,
}

impl Shown {
    pub fn new(outcome: Outcome) -> Self {
        let pick = Self::first_pick(&outcome);
        Self::at(outcome, pick)
    }

    pub fn at(outcome: Outcome, pick: usize) -> Self {
        Self { outcome: Arc::new(outcome), pick, adjusted: None }
    }

    /// The schedule that the planner sees before picking any.
    fn first_pick(outcome: &Outcome) -> usize {
        if outcome.repairs.is_some() { Choices::of(outcome).recommended } else { outcome.usual_pick() }
    }

    /// The schedule to show of a search that built on the `last`. Whoever had picked the best in one objective gets the
    /// new best in it, and whoever had picked any other keeps it, or gets one that is as good in everything.
    pub fn pick_after(last: Option<&Self>, outcome: &Outcome) -> usize {
        let has_picked = |last: &&Self| {
            last.outcome.repairs == outcome.repairs
                && last.outcome.goal == outcome.goal
                && last.outcome.problem.plant == outcome.problem.plant
                && last.pick != Self::first_pick(&last.outcome)
        };
        let Some(last) = last.filter(has_picked) else { return Self::first_pick(outcome) };
        for pick in Pick::all(&outcome.problem.objectives()).into_iter().filter(|&pick| pick != Pick::Balanced) {
            if last.outcome.choose(pick) == last.pick {
                return outcome.choose(pick);
            }
        }
        let picked = &last.outcome.front[last.pick];
        let same = outcome.front.iter().position(|schedule| schedule == picked);
        let as_good = || outcome.front.iter().position(|schedule| schedule.score.covers(&picked.score));
        same.or_else(as_good).unwrap_or_else(|| Self::first_pick(outcome))
    }

    /// Whether this is the published schedule.
    pub fn is(&self, published: &Published) -> bool {
        let problem = &self.outcome.problem;
        // Most other schedules differ early on, which saves spelling out the rest.
        let records = self.schedule().sequence.iter().map(|&op| problem.record(op, &self.schedule().placements[op]));
        records.eq(published.records.iter().cloned()) && published.plant == problem.plant
    }

    /// What its changes are measured against: the published schedule, or once this is published, the one that it repaired.
    pub fn promise<'a>(&'a self, published: &'a Published) -> &'a Published {
        self.outcome.repairs.as_deref().filter(|_| self.is(published)).unwrap_or(published)
    }

    /// With the picked schedule tidied. The planner has seen the others, so it may not fall behind any of them.
    pub fn tidied(&self, tidying: &Tidying) -> Self {
        let mut outcome = Outcome::clone(&self.outcome);
        let mut others = outcome.scores();
        others.remove(self.pick);
        let pick = outcome.tidy(self.pick, &tidying.still_matching(others));
        Self::at(outcome, pick)
    }

    pub fn case(&self) -> Case {
        Case { problem: self.outcome.problem.clone(), schedule: self.schedule().clone() }
    }

    pub fn schedule(&self) -> &Arc<Schedule> {
        self.adjusted.as_ref().unwrap_or(&self.outcome.front[self.pick])
    }
}

impl PartialEq for Shown {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.outcome, &other.outcome) && Arc::ptr_eq(self.schedule(), other.schedule())
    }
}

/// Everything that is saved. Cloning and comparing are cheap, as copies share what has not changed.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Content {
    pub plant: Plant,
    pub result: Option<Shown>,
    pub published: Option<Arc<Published>>,
    pub scenarios: Vec<Scenario>,
}

impl Content {
    /// The plant is kept even if its saved result does not fit it; the second value then says why.
    pub fn load(saved: Saved) -> (Self, Option<String>) {
        let mut content = Self {
            plant: saved.plant,
            result: None,
            published: saved.published.map(Arc::new),
            scenarios: saved.scenarios,
        };
        let Some(result) = &saved.result else { return (content, None) };
        match Outcome::from_saved(result) {
            Ok((outcome, adjusted)) => {
                outcome.problem.prepare_for_showing();
                content.result =
                    Some(Shown { outcome: Arc::new(outcome), pick: result.pick, adjusted: adjusted.map(Arc::new) });
                (content, None)
            }
            Err(fault) => (content, Some(fault)),
        }
    }

    pub fn to_saved(&self) -> Saved {
        Saved {
            plant: self.plant.clone(),
            result: self.result.as_ref().map(|shown| shown.outcome.to_saved(shown.pick, shown.adjusted.as_deref())),
            published: self.published.as_deref().cloned(),
            scenarios: self.scenarios.clone(),
        }
    }

    /// Whether the result was made before what has since been recorded, so that it plans work again.
    pub fn has_been_overtaken(&self) -> bool {
        let Some(shown) = &self.result else { return false };
        let problem = &shown.outcome.problem;
        self.plant.clock().shift_from(&problem.clock) < 0
            || self.plant.table(TableId::Progress) != problem.plant.table(TableId::Progress)
    }

    pub fn is_out_of_date(&self) -> bool {
        self.result.as_ref().is_some_and(|shown| shown.outcome.problem.plant != self.plant)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Direction {
    Undo,
    Redo,
}

struct Step {
    name: String,
    content: Content,
    /// Otherwise undoing leaves the result alone, so that it does not throw away a later run.
    with_result: bool,
}

/// A plant file, and a fingerprint of its bytes when they were last read or written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct OnDisk {
    pub path: PathBuf,
    pub fingerprint: Option<u64>,
}

#[derive(Default)]
pub(crate) struct Document {
    pub content: Content,
    /// As last saved or opened; `None` if it exists nowhere else.
    pub saved: Option<Content>,
    pub file: Option<OnDisk>,
    /// What to call it while it has no file.
    pub title: String,
    undo: Vec<Step>,
    redo: Vec<Step>,
}

impl Document {
    pub fn new(content: Content, title: &str, file: Option<OnDisk>) -> Self {
        Self { saved: Some(content.clone()), content, file, title: title.to_owned(), ..Self::default() }
    }

    pub fn is_dirty(&self) -> bool {
        self.saved.as_ref() != Some(&self.content)
    }

    /// For headings and for the names of exported files.
    pub fn name(&self) -> String {
        let own = Some(self.content.plant.name().to_owned()).filter(|name| !name.is_empty());
        own.or_else(|| self.file.as_ref().map(|file| crate::files::stem(&file.path)))
            .unwrap_or_else(|| self.title.clone())
    }

    /// One undo step, unless nothing changes.
    pub fn edit(&mut self, name: &str, change: impl FnOnce(&mut Content)) {
        let before = self.content.clone();
        change(&mut self.content);
        if before != self.content {
            self.undo.push(Step {
                name: name.to_owned(),
                with_result: before.result != self.content.result,
                content: before,
            });
            self.undo.drain(..self.undo.len().saturating_sub(UNDO_STEPS));
            self.redo.clear();
        }
    }

    /// Shows another schedule. Work done by hand is not lost to it: replacing that is an undo step called `name`.
    pub fn replace_result(&mut self, name: &str, shown: Shown) {
        if self.content.result.as_ref().is_some_and(|old| old.adjusted.is_some()) {
            self.edit(name, |content| content.result = Some(shown));
        } else {
            self.content.result = Some(shown);
        }
    }

    /// The name of the step that would be undone or redone.
    pub fn next_step(&self, direction: Direction) -> Option<&str> {
        let steps = match direction {
            Direction::Undo => &self.undo,
            Direction::Redo => &self.redo,
        };
        steps.last().map(|step| step.name.as_str())
    }

    /// Returns the step's name.
    pub fn step(&mut self, direction: Direction) -> Option<String> {
        let (from, to) = match direction {
            Direction::Undo => (&mut self.undo, &mut self.redo),
            Direction::Redo => (&mut self.redo, &mut self.undo),
        };
        let mut step = from.pop()?;
        if !step.with_result {
            step.content.result.clone_from(&self.content.result);
        }
        std::mem::swap(&mut step.content, &mut self.content);
        let name = step.name.clone();
        to.push(step);
        Some(name)
    }
}
