//! The one long search that may be running: a plan, a repair, a comparison, advice or a date to promise.

use std::sync::Arc;

use super::document::Shown;
use crate::plant::finding::Findings;
use crate::problem::{Problem, Score};
use crate::schedule::pick::ideal;
use crate::search::{Algorithm, Progress, Stop};
use crate::today::quote::Quote;
use crate::whatif::advice::Advice;
use crate::whatif::compare::Comparison;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Plan,
    Repair,
    Compare,
    Advise,
    Promise,
}

pub(crate) struct Job {
    pub id: u64,
    pub kind: Kind,
    pub stop: Stop,
    /// From 0 to 1.
    pub done: f64,
}

/// What a job reports.
pub(crate) enum JobEvent {
    Started(Arc<Problem>, Algorithm),
    Progress(Progress),
    /// How much is done, from 0 to 1.
    Advanced(f64),
    /// A result to show while the search goes on.
    FoundFirst(Shown),
    /// An update has had to free pins of the plant.
    FreedPins {
        before: Box<crate::plant::Plant>,
        after: Arc<Problem>,
        text: String,
    },
    Found(Shown),
    Compared(Box<Comparison>),
    /// The first remedies, while the search goes on.
    AdvisedSoFar(Box<Advice>),
    Advised(Box<Advice>),
    Quoted(Box<Quote>),
    Blocked(Blocked),
    Panicked(String),
}

impl JobEvent {
    /// Whether the job has ended.
    pub fn is_last(&self) -> bool {
        !matches!(
            self,
            Self::Started(..) | Self::Progress(_) | Self::Advanced(_) | Self::FoundFirst(_) | Self::AdvisedSoFar(_)
        )
    }
}

/// Why a job cannot be done.
pub(crate) struct Blocked {
    pub findings: Findings,
    /// The scenario that the findings are about, if not the plant itself.
    pub scenario: Option<usize>,
}

/// How one run went, for the plots.
#[derive(Clone)]
pub(crate) struct Trace {
    pub name: String,
    pub problem: Arc<Problem>,
    pub history: Vec<TracePoint>,
    pub front: Vec<Score>,
    pub overlaid: bool,
}

#[derive(Clone, Copy)]
pub(crate) struct TracePoint {
    pub iteration: u64,
    pub seconds: f64,
    /// The best value of each objective by then.
    pub best: Score,
}

impl Trace {
    /// Without an iteration, it is the one after the last.
    pub fn record(&mut self, iteration: Option<u64>, seconds: f64, front: Vec<Score>) {
        if front.is_empty() {
            return;
        }
        let next = self.history.last().map_or(0, |last| last.iteration + 1);
        self.history.push(TracePoint { iteration: iteration.unwrap_or(next), seconds, best: ideal(&front) });
        self.front = front;
    }
}
