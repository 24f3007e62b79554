//! One sweep: a cut moves through the order, and each operation that it meets draws a new pair and place.
//!
//! The stack that one sweep leaves behind is the one that the next takes apart. So sweeps run forwards and backwards
//! in turn, and move operations later and earlier.

use super::audit::{Audit, Move};
use super::crews::Extras;
use super::lottery::Lottery;
use super::moves::{Candidate, Candidates, Lifted, MoveCosts};
use super::params::PARAMS;
use super::paths::{Edges, Paths, max};
use crate::plant::clock::Seconds;
use crate::problem::{OpId, Problem, Run};
use crate::search::plan::Plan;
use crate::search::plus::sides::{END, START, opposite};
use crate::search::plus::working_time::WorkingTime;
use crate::search::random::{Draw, Rng};

/// How to put back an operation that the cut has passed for a trial.
#[derive(Clone, Copy, Default)]
struct Passed<const EXTRAS: usize> {
    near: Edges<EXTRAS>,
    far: Edges<EXTRAS>,
}

/// Space that each visit needs, set up once a sweep.
struct Scratch<const EXTRAS: usize> {
    candidates: Candidates<EXTRAS>,
    passed: [Passed<EXTRAS>; PARAMS.lookahead],
}

pub(super) struct Sweeper<'a, const EXTRAS: usize> {
    problem: &'a Problem,
    paths: Paths<'a, EXTRAS>,
    /// In the direction of the next sweep.
    order: Vec<OpId>,
    /// The side that the next sweep starts from.
    side: usize,
    sweeps: u32,
    /// By operation, the last sweep in which it drew a move.
    visited_in: Vec<u32>,
    /// For the [`Lottery`].
    noise: Vec<f32>,
    /// The longest path, as of the last sweep.
    pub length: f32,
    /// Debug builds compare one move a sweep with full timing, or with this, every move.
    pub audits_every_move: bool,
}

impl<'a, const EXTRAS: usize> Sweeper<'a, EXTRAS> {
    pub fn new(problem: &'a Problem, working_time: &'a WorkingTime, rng: &mut Rng) -> Self {
        Self {
            problem,
            paths: Paths::new(problem, working_time),
            order: Vec::new(),
            side: START,
            sweeps: 0,
            visited_in: vec![0; problem.ops.len()],
            noise: (0..PARAMS.noise_values).map(|_| rng.exponential().max(1e-12).ln() as f32).collect(),
            length: 0.0,
            audits_every_move: false,
        }
    }

    /// Starts from `plan`, with the crews of its timer's `runs`. Each operation counts as ending `lead` seconds of working time later than it does.
    pub fn load(&mut self, plan: &Plan, runs: &[Run], lead: impl Fn(OpId) -> Seconds) {
        self.paths.unload();
        self.paths.clear(START);
        self.length = 0.0;
        for &op in &plan.order {
            let extras = runs.get(op.index()).map_or_else(Extras::default, |run| Extras::of(&run.crew));
            self.paths.enter(op, plan.modes[op], extras, lead(op));
            self.length = max(self.length, self.paths.settle::<true>(START, op));
        }
        self.order.clear();
        self.order.extend(plan.order.iter().rev());
        self.side = END;
    }

    pub fn store(&self, plan: &mut Plan) {
        plan.order.clone_from(&self.order);
        if self.side == END {
            plan.order.reverse();
        }
        for &op in &self.order {
            plan.modes[op] = self.paths.nodes[op].mode;
            if EXTRAS > 0 {
                plan.set_team(op, self.paths.nodes[op].extras.team());
            }
        }
        if EXTRAS > 0 {
            // Rounding can put a step that overlaps its predecessor just ahead of it.
            plan.restore_precedence(self.problem);
        }
    }

    pub fn sweep(&mut self, costs: &MoveCosts, rng: &mut Rng) {
        match (self.side, self.problem.changeovers.is_empty()) {
            (START, true) => self.sweep_from::<START, false>(costs, rng),
            (START, false) => self.sweep_from::<START, true>(costs, rng),
            (_, true) => self.sweep_from::<END, false>(costs, rng),
            (_, false) => self.sweep_from::<END, true>(costs, rng),
        }
    }

    fn sweep_from<const NEAR: usize, const CHANGEOVERS: bool>(&mut self, costs: &MoveCosts, rng: &mut Rng) {
        self.paths.clear(NEAR);
        self.sweeps += 1;
        self.length = 0.0;
        let mut scratch = Scratch {
            candidates: [Candidate::default(); PARAMS.most_pairs],
            passed: [Passed::default(); PARAMS.lookahead],
        };
        let mut cut = 0;
        while cut < self.order.len() {
            let op = self.order[cut];
            self.paths.lift(opposite(NEAR), op);
            if self.visited_in[op] != self.sweeps {
                self.visited_in[op] = self.sweeps;
                let places = self.relocate::<NEAR, CHANGEOVERS>(cut, costs, &mut scratch, rng);
                if places > 0 {
                    // The cut comes to it again there.
                    continue;
                }
            }
            self.length = max(self.length, self.paths.settle::<CHANGEOVERS>(NEAR, op));
            cut += 1;
        }
        // In order of time, an operation's neighbours in the order are those that it can usefully pass. The sort is
        // stable, and the turns of linked operations never fall, so it keeps every route in order.
        self.order.sort_by_key(|&op| self.paths.nodes[op].turn as i32);
        self.order.reverse();
        self.side = opposite(NEAR);
    }

    /// Draws a new pair and place for the operation at the cut, and returns how many places it went on. If any, it
    /// is on the far stack again.
    #[inline(always)]
    fn relocate<const NEAR: usize, const CHANGEOVERS: bool>(
        &mut self,
        cut: usize,
        costs: &MoveCosts,
        scratch: &mut Scratch<EXTRAS>,
        rng: &mut Rng,
    ) -> usize {
        let (far, op) = (opposite(NEAR), self.order[cut]);
        let lifted = Lifted::new(&self.paths, &self.problem.ops[op], self.paths.nodes[op]);
        let count = lifted.candidates(&self.problem.ops[op], &self.paths, costs, rng, &mut scratch.candidates);

        let mut draw = Lottery::new(&lifted, &self.noise, rng);
        for candidate in &scratch.candidates[..count] {
            draw.weigh::<CHANGEOVERS>(candidate, 0, &self.paths, costs);
        }
        let candidates = draw.contenders(&mut scratch.candidates[..count], costs);
        // Passing an operation makes a new place only for the pairs that meet its own.
        let mut passed = 0;
        while passed < PARAMS.lookahead
            && let Some(&other) = self.order.get(cut + passed + 1)
            && !self.paths.is_linked(far, &lifted.node, other)
        {
            scratch.passed[passed] = Passed { far: self.paths.lift(far, other), near: self.paths.try_on(NEAR, other) };
            passed += 1;
            let other = self.paths.nodes[other];
            for candidate in candidates {
                if candidate.meets(&other) {
                    draw.weigh::<CHANGEOVERS>(candidate, passed, &self.paths, costs);
                }
            }
        }

        let drawn = draw.leader;
        if drawn.mode != lifted.node.mode {
            self.paths.assign(op, drawn.mode);
        }
        self.paths.nodes[op].extras = drawn.extras;
        // The cut goes back. What lies beyond the new place is as it was, and the rest is stacked anew.
        for step in (0..passed).rev() {
            let other = self.order[cut + step + 1];
            self.paths.swap_edges(NEAR, other, scratch.passed[step].near);
            if step >= drawn.places {
                self.paths.swap_edges(far, other, scratch.passed[step].far);
            }
        }
        if drawn.places > 0 {
            self.order[cut..=cut + drawn.places].rotate_left(1);
            for index in (cut..=cut + drawn.places).rev() {
                self.paths.stack(far, self.order[index]);
            }
        }
        if cfg!(debug_assertions) && (self.audits_every_move || cut == self.sweeps as usize % self.order.len()) {
            self.audit(Move { op, estimate: drawn.estimate }, costs);
        }
        drawn.places
    }

    fn audit(&self, made: Move, costs: &MoveCosts) {
        let mut plan = Plan::quickest(self.problem);
        self.store(&mut plan);
        Audit { problem: self.problem, plan: &plan, nodes: &self.paths.nodes, costs }.assert_agrees(made);
    }
}
