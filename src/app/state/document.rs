//! What the planner is working on, with its undo history and its file.

use std::path::PathBuf;
use std::sync::Arc;

use crate::files::saved::{Published, Saved, Scenario};
use crate::outcome::Outcome;
use crate::plant::Plant;
use crate::schedule::Schedule;
use crate::schedule::pick::Pick;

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
        Self { pick: outcome.choose(Pick::Balanced), outcome: Arc::new(outcome), adjusted: None }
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
        let result = saved.result.as_ref().map(|result| {
            let (outcome, adjusted) = Outcome::from_saved(result)?;
            // Worked out here, off the window's thread, for the first frame to find ready.
            outcome.problem.bounds();
            Ok::<_, String>(Shown { outcome: Arc::new(outcome), pick: result.pick, adjusted: adjusted.map(Arc::new) })
        });
        let (result, fault) = result.transpose().map_or_else(|fault| (None, Some(fault)), |result| (result, None));
        (
            Self { plant: saved.plant, result, published: saved.published.map(Arc::new), scenarios: saved.scenarios },
            fault,
        )
    }

    pub fn to_saved(&self) -> Saved {
        Saved {
            plant: self.plant.clone(),
            result: self.result.as_ref().map(|shown| shown.outcome.to_saved(shown.pick, shown.adjusted.as_deref())),
            published: self.published.as_deref().cloned(),
            scenarios: self.scenarios.clone(),
        }
    }

    pub fn is_out_of_date(&self) -> bool {
        self.result.as_ref().is_some_and(|shown| shown.outcome.problem.plant != self.plant)
    }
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
    /// Undo, then redo.
    steps: [Vec<Step>; 2],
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
            let [undo, redo] = &mut self.steps;
            undo.push(Step {
                name: name.to_owned(),
                with_result: before.result != self.content.result,
                content: before,
            });
            undo.drain(..undo.len().saturating_sub(UNDO_STEPS));
            redo.clear();
        }
    }

    /// The name of the step that would be undone or redone.
    pub fn next_step(&self, redo: bool) -> Option<&str> {
        self.steps[usize::from(redo)].last().map(|step| step.name.as_str())
    }

    /// Returns the step's name.
    pub fn step(&mut self, redo: bool) -> Option<String> {
        let mut step = self.steps[usize::from(redo)].pop()?;
        if !step.with_result {
            step.content.result.clone_from(&self.content.result);
        }
        std::mem::swap(&mut step.content, &mut self.content);
        let name = step.name.clone();
        self.steps[usize::from(!redo)].push(step);
        Some(name)
    }
}
