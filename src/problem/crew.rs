//! Who and what an operation has beside its pair (rules 7 and 8, and handover): as a plan wishes it, and as it is placed.

use tinyvec::ArrayVec;

use super::calendar::Span;
use super::fit::SHORT_BREAK;
use super::needs::Feeder;
use super::{Pair, ResourceId};
use crate::plant::clock::Seconds;
use crate::plant::limits;
use crate::plant::record::Times;
use crate::plant::shop::Length;

pub(crate) type Stint = crate::plant::record::Stint<ResourceId>;

/// The people that a plan wants for an operation. Any plan can be timed, as others stand in for those who cannot come.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Team {
    /// Its helpers, or else those who take it over, in turn.
    pub members: ArrayVec<[ResourceId; limits::HELPERS]>,
    /// Nobody but the members takes it over, even if it then has to wait.
    pub is_closed: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Crew {
    /// In display order.
    pub helpers: Vec<ResourceId>,
    /// Empty unless it is handed over.
    pub stints: Vec<Stint>,
    /// One unit of each of its tools.
    pub tools: Vec<ResourceId>,
}

/// A stretch for which an operation holds a resource.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Booking {
    pub resource: ResourceId,
    pub from: Seconds,
    pub until: Seconds,
}

/// An operation with all that the shop rules have to know of how it runs.
#[derive(Clone, Debug, Default)]
pub(crate) struct Run {
    pub times: Times,
    pub crew: Crew,
    /// The stretches in which it runs, attended or not.
    pub running: Vec<Span>,
    /// The running time that all of the lot's pieces take at its pace, those made before Now too.
    pub piece_time: f64,
    /// The share of the pieces that is there whenever it runs.
    pub made_before: f64,
    /// The predecessor whose batches set its start.
    pub waited_for: Option<Feeder>,
}

impl Crew {
    /// Everything that an operation holds: its machine first, then its people, then its tools.
    pub fn bookings(&self, pair: Pair, times: Times) -> impl DoubleEndedIterator<Item = Booking> + Clone {
        let until = move |until| move |resource: &ResourceId| Booking { resource: *resource, from: times.start, until };
        let machine = until(times.end)(&pair.machine);
        let worker = self.stints.is_empty().then(|| until(times.leaves)(&pair.worker));
        let stints =
            self.stints.iter().map(|stint| Booking { resource: stint.worker, from: stint.start, until: stint.end });
        let helpers = self.helpers.iter().map(until(times.leaves));
        let tools = self.tools.iter().map(until(times.end));
        let all = [machine].into_iter().chain(worker).chain(stints).chain(helpers).chain(tools);
        all.filter(|booking| booking.resource.is_some())
    }

    /// Its helpers, or those who take it over.
    pub fn others(&self) -> impl Iterator<Item = ResourceId> + Clone {
        self.helpers.iter().copied().chain(self.stints.iter().skip(1).map(|stint| stint.worker))
    }
}

impl Team {
    pub fn of(members: impl IntoIterator<Item = ResourceId>) -> Self {
        Self { members: members.into_iter().take(limits::HELPERS).collect(), is_closed: false }
    }
}

impl Run {
    pub fn length(&self) -> Seconds {
        self.running.iter().map(|(from, to)| to - from).sum()
    }

    /// Its running time between two moments.
    pub fn between(&self, from: Seconds, to: Seconds) -> Length {
        let within = |from: Seconds, to: Seconds| {
            self.running.iter().map(|&(start, end)| (end.min(to) - start.max(from)).max(0)).sum()
        };
        let leaves = self.times.leaves;
        Length { attended: within(from, to.min(leaves)), unattended: within(from.max(leaves), to) }
    }

    /// The team that gives this run again. Where it waits for its own worker, that was a choice.
    pub fn team(&self) -> Team {
        let mut team = Team::of(self.crew.others());
        let is_handover = |resumes: Seconds| self.crew.stints.iter().any(|stint| stint.start == resumes);
        let waits = |two: &[Span]| {
            let (stops, resumes) = (two[0].1, two[1].0);
            resumes - stops > SHORT_BREAK && resumes < self.times.leaves && !is_handover(resumes)
        };
        team.is_closed = self.running.windows(2).any(waits) && team.members.len() < limits::HELPERS;
        team
    }
}
