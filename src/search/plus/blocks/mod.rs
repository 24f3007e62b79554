//! Tabu search for the soonest finish in a shop where each operation holds one resource, as most job lists have it.
//!
//! A *block* is a run of the critical path in one queue. The longest paths to both ends of the schedule tell in a few
//! additions what a move in it would come to, so each step can weigh them all and make the best that is not barred.
//! Like soft paths it goes by [`WorkingTime`](super::working_time::WorkingTime) and only proposes.

mod bars;
mod graph;
mod moves;
mod params;

#[cfg(test)]
mod tests;

use super::foal::Foal;
use super::method::Search;
use super::setting::Setting;
use crate::problem::Problem;
use crate::search::plan::Plan;
use crate::search::random::{Draw, Rng};
use crate::search::timer::Timer;
use bars::{Bar, Bars};
use graph::{Graph, Node};
use moves::{Ballot, Move};
use params::PARAMS;

pub(super) struct BlockSearch<'a> {
    problem: &'a Problem,
    graph: Graph<'a>,
    bars: Bars,
    timer: Timer<'a>,
    /// Of a second of added work, against a second of the path.
    work_weight: f32,
    /// The last plan with the shortest path so far.
    best: Plan,
    shortest: i32,
    path: Vec<Node>,
}

impl<'a> BlockSearch<'a> {
    pub fn new(setting: &'a Setting, foal: &Foal) -> Self {
        let (problem, mut graph) = (setting.problem, Graph::new(setting.problem, &setting.working_time));
        graph.load(&foal.best);
        Self {
            problem,
            shortest: graph.length,
            graph,
            bars: Bars::new(),
            timer: Timer::new(problem),
            work_weight: (PARAMS.work_weight * foal.genes.scarce_time / problem.resources.len() as f64) as f32,
            best: foal.best.clone(),
            path: Vec::new(),
        }
    }

    fn make_a_move(&mut self, rng: &mut Rng) {
        self.bars.next_step();
        self.graph.trace(&mut self.path, rng);
        let ballot = Ballot::new(self.problem, &self.graph, &self.bars, self.shortest, self.work_weight);
        if let Some(chosen) = ballot.choose(&self.path, rng) {
            self.bar_the_way_back(chosen, rng);
            self.graph.shift(chosen.node, chosen.mode, chosen.turn);
        }
    }

    fn bar_the_way_back(&mut self, Move { node, mode, turn }: Move, rng: &mut Rng) {
        let (resource, old_turn) = (self.graph.resources[node], self.graph.turns[node] as usize);
        if mode != self.graph.modes[node] {
            let extra = rng.below((PARAMS.resource_tenure * self.path.len() as f64) as usize + 1);
            self.bars.set(Bar::On(node, resource), PARAMS.least_resource_tenure + extra);
            return;
        }
        let (queue, steps) = (&self.graph.queues[resource], PARAMS.tenure.start + rng.below(PARAMS.tenure.len()));
        if turn > old_turn {
            for &passed in &queue[old_turn + 1..=turn] {
                self.bars.set(Bar::Before(node, passed), steps);
            }
        } else {
            for &passed in &queue[turn..old_turn] {
                self.bars.set(Bar::Before(passed, node), steps);
            }
        }
    }
}

impl Search for BlockSearch<'_> {
    /// Makes some moves, and has the plan timed if they shorten it.
    fn step(&mut self, _: f64, foal: &mut Foal) -> f64 {
        const MOVES: usize = 16;
        let before = self.shortest;
        for _ in 0..MOVES {
            self.make_a_move(&mut foal.rng);
            if self.graph.length <= self.shortest {
                self.shortest = self.graph.length;
                self.graph.store(&mut self.best);
            }
        }
        if self.shortest < before {
            let score = self.timer.score(&self.best);
            self.timer.sort_by_start(&mut self.best);
            foal.consider(score, &self.best);
        }
        Timer::cost_of(self.problem, MOVES * (20 + self.problem.open.len() / 2))
    }
}
