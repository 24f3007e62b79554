//! The shop after some operations have been placed in turn, as the timer, the simulation and the checklist keep it.

use super::agenda::{Agenda, Need};
use super::calendar::Span;
use super::fit::{NEVER, Vacancies};
use super::{Booking, Op, Pair, Problem, ResourceId, ResourceState, Run};
use crate::plant::clock::Seconds;

#[derive(Clone, Debug, Default)]
pub(crate) struct Occupancy {
    /// By resource.
    pub resources: Vec<ResourceState>,
    /// The stints that begin after their workers are free.
    pub booked_ahead: Vec<Booking>,
    /// By resource, if the problem [has minding](Problem::has_minding). People then go by these alone, and later work
    /// may go into the room that earlier work has left.
    pub agendas: Vec<Agenda>,
}

/// What is free in an [`Occupancy`].
pub(crate) struct Afterwards<'a> {
    problem: &'a Problem,
    shop: &'a Occupancy,
}

impl Occupancy {
    /// With nothing placed.
    pub fn empty(problem: &Problem) -> Self {
        let opening = |family| ResourceState { family, ..ResourceState::default() };
        Self {
            resources: problem.resources.iter().map(|resource| opening(resource.first_family)).collect(),
            booked_ahead: Vec::new(),
            agendas: vec![Agenda::default(); if problem.has_minding { problem.resources.len() } else { 0 }],
        }
    }

    /// Copies without allocating.
    #[inline]
    pub fn copy_from(&mut self, other: &Self) {
        self.resources.copy_from_slice(&other.resources);
        self.booked_ahead.clone_from(&other.booked_ahead);
        for (own, other) in self.agendas.iter_mut().zip(&other.agendas) {
            own.copy_from(other);
        }
    }

    #[inline]
    pub fn afterwards<'a>(&'a self, problem: &'a Problem) -> Afterwards<'a> {
        Afterwards { problem, shop: self }
    }

    /// Adds a run with all of its crew. Whoever comes to it later is free until then.
    #[inline]
    pub fn occupy(&mut self, op: &Op, pair: Pair, run: &Run) {
        let fixed = run.times.changeover + op.setup_on(pair.machine);
        self.occupy_since(op, pair, run, fixed, Some(run.times.start));
    }

    /// Those who have it at its start have had it `since` then. With `None`, its first worker is still to take it over.
    #[inline]
    pub fn occupy_since(&mut self, op: &Op, pair: Pair, run: &Run, fixed: Seconds, since: Option<Seconds>) {
        let Self { resources, booked_ahead, agendas } = self;
        ResourceState::occupy(resources, op, Pair { worker: ResourceId::NONE, ..pair }, &run.times);
        for &tool in &run.crew.tools {
            resources[tool].free = resources[tool].free.max(run.times.end);
        }
        run.ask_of_people(pair, fixed, |booking, need| {
            let since = since.filter(|_| booking.from <= run.times.start);
            if let Some(agenda) = agendas.get_mut(booking.resource.index()) {
                agenda.book(since.unwrap_or(booking.from), booking.until, need);
            } else if since.is_some() {
                resources[booking.resource].free = resources[booking.resource].free.max(booking.until);
            } else {
                booked_ahead.push(booking);
            }
        });
        booked_ahead.retain(|booking| booking.until > resources[booking.resource].free);
    }
}

impl Vacancies for Afterwards<'_> {
    #[inline]
    fn vacancy(&self, resource: ResourceId, time: Seconds) -> Span {
        let mut from = self.shop.resources[resource].free;
        loop {
            let own = self.shop.booked_ahead.iter().filter(|stint| stint.resource == resource && stint.until > from);
            match own.min_by_key(|stint| stint.from) {
                Some(next) if next.from <= time.max(from) => from = next.until,
                next => return (from, next.map_or(NEVER, |next| next.from)),
            }
        }
    }

    #[inline]
    fn room(&self, person: ResourceId, time: Seconds, need: Need) -> Span {
        match self.shop.agendas.get(person.index()) {
            Some(agenda) => agenda.room(time, need),
            None => self.vacancy(person, time),
        }
    }

    #[inline]
    fn changeover(&self, op: &Op, machine: ResourceId, _: Seconds) -> Option<Seconds> {
        Some(self.problem.changeovers.time(machine, self.shop.resources[machine].family, op.family))
    }
}
