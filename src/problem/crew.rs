//! Who and what an operation has beside its pair (helpers, tools, handover, a setter, a load): as a plan wishes it, and as it is placed.

use tinyvec::ArrayVec;

use super::calendar::Span;
use super::fit::SHORT_BREAK;
use super::needs::Feeder;
use super::{OpId, Pair, ResourceId};
use crate::plant::attention::Attention;
use crate::plant::clock::Seconds;
use crate::plant::limits;
use crate::plant::record::Times;
use crate::plant::shop::Length;

pub(crate) type Stint = crate::plant::record::Stint<ResourceId>;
pub(crate) type Setup = crate::plant::record::Setup<ResourceId>;

/// The company that a plan wants for an operation. Any plan can be timed, as others stand in for those who cannot come,
/// and what does not fit into a load runs after it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Team {
    /// Its helpers, or else those who take it over, in turn.
    pub members: ArrayVec<[ResourceId; limits::HELPERS]>,
    /// Nobody but the members takes it over, even if it then has to wait.
    pub is_closed: bool,
    /// With none, whoever is done soonest.
    pub setter: ResourceId,
    /// The run begins no sooner than this many seconds after the setter is done.
    pub lag: i32,
    /// It goes into one load with the operation before it in the plan.
    pub joins: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Crew {
    /// In display order.
    pub helpers: Vec<ResourceId>,
    /// Empty unless it is handed over.
    pub stints: Vec<Stint>,
    /// One unit of each of its tools.
    pub tools: Vec<ResourceId>,
    /// If a setter does that.
    pub setup: Option<Setup>,
    /// What its worker and its setter give it.
    pub attention: Attention,
    /// In a schedule, the first member of the load that it joins.
    pub leader: Option<OpId>,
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
        let run_start = self.run_start(&times);
        let held = |from, until| move |resource: &ResourceId| Booking { resource: *resource, from, until };
        let machine = held(times.start, times.end)(&pair.machine);
        let setter = self.setup.map(|setup| held(times.start, setup.end)(&setup.setter));
        let worker = self.stints.is_empty().then(|| held(run_start, times.leaves)(&pair.worker));
        let stints =
            self.stints.iter().map(|stint| Booking { resource: stint.worker, from: stint.start, until: stint.end });
        let helpers = self.helpers.iter().map(held(run_start, times.leaves));
        let tools = self.tools.iter().map(held(times.start, times.end));
        let all = [machine].into_iter().chain(setter).chain(worker).chain(stints).chain(helpers).chain(tools);
        all.filter(|booking| booking.resource.is_some())
    }

    /// When its worker begins.
    #[inline]
    pub fn run_start(&self, times: &Times) -> Seconds {
        self.setup.map_or(times.start, |setup| setup.run_start)
    }

    /// Whether its worker has nothing else from its start on.
    pub fn takes_its_worker_whole(&self) -> bool {
        self.setup.is_none() && self.attention.is_full()
    }

    /// Its helpers, or those who take it over.
    pub fn others(&self) -> impl Iterator<Item = ResourceId> + Clone {
        self.helpers.iter().copied().chain(self.stints.iter().skip(1).map(|stint| stint.worker))
    }
}

impl Team {
    pub fn of(members: impl IntoIterator<Item = ResourceId>) -> Self {
        Self { members: members.into_iter().take(limits::HELPERS).collect(), ..Self::default() }
    }
}

impl Run {
    pub fn length(&self) -> Seconds {
        self.running.iter().map(|(from, to)| to - from).sum()
    }

    /// When it has run for so long.
    pub fn after_running(&self, mut left: Seconds) -> Seconds {
        for &(from, to) in &self.running {
            if left <= to - from {
                return from + left;
            }
            left -= to - from;
        }
        self.times.end
    }

    /// Copies without allocating.
    pub fn copy_from(&mut self, other: &Self) {
        let Self { times, crew, running, piece_time, made_before, waited_for } = other;
        let Crew { helpers, stints, tools, setup, attention, leader } = crew;
        (self.times, self.piece_time, self.made_before, self.waited_for) =
            (*times, *piece_time, *made_before, *waited_for);
        (self.crew.setup, self.crew.attention, self.crew.leader) = (*setup, *attention, *leader);
        self.running.clone_from(running);
        self.crew.helpers.clone_from(helpers);
        self.crew.stints.clone_from(stints);
        self.crew.tools.clone_from(tools);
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
        let setter = self.crew.setup.map(|setup| setup.setter).unwrap_or_default();
        let (mut team, run_start) = (Team { setter, ..Team::of(self.crew.others()) }, self.crew.run_start(&self.times));
        let is_handover = |resumes: Seconds| self.crew.stints.iter().any(|stint| stint.start == resumes);
        let waits = |two: &[Span]| {
            let (stops, resumes) = (two[0].1, two[1].0);
            resumes - stops > SHORT_BREAK && run_start < resumes && resumes < self.times.leaves && !is_handover(resumes)
        };
        team.is_closed = self.running.windows(2).any(waits) && team.members.len() < limits::HELPERS;
        team
    }
}
