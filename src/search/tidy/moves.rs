//! Moves that keep a worker where they are. Each is made at the mover's cursor, and says whether it changed anything.

use super::mess::Whereabouts;
use crate::problem::{ModeId, OpId, Pair, Problem, ResourceId};
use crate::search::mover::Mover;
use crate::search::random::{Draw, Rng};

/// How far a move looks ahead in the plan, in operations for each worker.
const REACH: usize = 14;

pub(super) struct TidyMoves<'a> {
    problem: &'a Problem,
    pub reach: usize,
    /// Distances from the cursor.
    candidates: Vec<usize>,
    /// By operation, the search for candidates that last passed it.
    passed: Vec<u32>,
    searches: u32,
}

impl<'a> TidyMoves<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let reach = REACH * problem.workers().count().max(3);
        Self { problem, reach, candidates: Vec::new(), passed: vec![0; problem.ops.len()], searches: 0 }
    }

    /// `shop` is as of the cursor.
    pub fn propose(&mut self, mover: &mut Mover, shop: &Whereabouts, rng: &mut Rng) -> bool {
        let here = mover.plan.order[mover.cursor];
        let pair = mover.pair_of(here);
        if self.problem.has_preferences && self.problem.preferences_missed(here, pair) > 0 && rng.coin() {
            return self.give_to_the_preferred(mover, rng);
        }
        let Some(last_machine) = shop.of(pair.worker) else { return mover.propose(rng) };
        match rng.below(10) {
            0..=2 => self.bring_forward(mover, Pair { machine: last_machine, ..pair }, rng),
            3 => self.bring_forward_any(mover, pair.worker, rng),
            4 | 5 => self.put_off(mover, rng),
            6 => self.exchange_machines(mover, pair.machine, last_machine, rng),
            7 => self.give_to_neighbour(mover, shop, rng),
            _ => mover.propose(rng),
        }
    }

    /// Lists the operations ahead that could come next, since all that they follow is behind the cursor.
    fn find_ready(&mut self, mover: &Mover, is_wanted: impl Fn(OpId) -> bool) {
        self.searches += 1;
        self.candidates.clear();
        for (distance, &op) in mover.plan.order[mover.cursor..].iter().take(self.reach).enumerate() {
            self.passed[op] = self.searches;
            if is_wanted(op) && self.problem.ops[op].before.iter().all(|link| self.passed[link.from] != self.searches) {
                self.candidates.push(distance);
            }
        }
    }

    /// Lets a pair go on with some other work that it can do: mostly the worker's own.
    fn bring_forward(&mut self, mover: &mut Mover, pair: Pair, rng: &mut Rng) -> bool {
        let (ops, takes_from_others) = (&self.problem.ops, rng.chance(0.2));
        let is_open_to_them = |op| takes_from_others || mover.pair_of(op).worker == pair.worker;
        self.find_ready(mover, |op| is_open_to_them(op) && ops[op].mode_of(pair).is_some());
        let Some(op) = self.pull_a_candidate(mover, rng) else { return false };
        let is_new_pair = ops[op].mode_of(pair).is_some_and(|mode| mover.set_mode(op, mode));
        is_new_pair || self.candidates != [0]
    }

    /// Lets a worker begin with another of their jobs.
    pub fn bring_forward_any(&mut self, mover: &mut Mover, worker: ResourceId, rng: &mut Rng) -> bool {
        let here = mover.plan.order[mover.cursor];
        self.find_ready(mover, |op| op != here && mover.pair_of(op).worker == worker);
        self.pull_a_candidate(mover, rng).is_some()
    }

    fn pull_a_candidate(&mut self, mover: &mut Mover, rng: &mut Rng) -> Option<OpId> {
        let distance = *self.candidates.get(rng.lower_of_two(self.candidates.len()))?;
        let stretch = mover.stretch(distance + 1);
        stretch.rotate_right(1);
        Some(stretch[0])
    }

    /// Leaves the operation until somebody is next at a machine that can do it: mostly its own worker.
    fn put_off(&mut self, mover: &mut Mover, rng: &mut Rng) -> bool {
        let id = mover.plan.order[mover.cursor];
        let (op, worker, goes_to_others) = (&self.problem.ops[id], mover.pair_of(id).worker, rng.chance(0.2));
        self.candidates.clear();
        for (distance, &other) in mover.plan.order[mover.cursor..].iter().enumerate().take(self.reach).skip(1) {
            let pair = mover.pair_of(other);
            if (goes_to_others || pair.worker == worker) && op.mode_of(pair).is_some() {
                self.candidates.push(distance);
            }
            if op.precedes(other) {
                break;
            }
        }
        let Some(&distance) = self.candidates.get(rng.lower_of_two(self.candidates.len())) else { return false };
        let other = mover.plan.order[mover.cursor + distance];
        let goes_before = op.precedes(other) || rng.coin();
        if let Some(mode) = op.mode_of(mover.pair_of(other)) {
            mover.set_mode(id, mode);
        }
        mover.stretch(distance + usize::from(!goes_before)).rotate_left(1);
        true
    }

    /// From here on, or for a while, two machines do each other's work as far as they can.
    fn exchange_machines(&mut self, mover: &mut Mover, one: ResourceId, other: ResourceId, rng: &mut Rng) -> bool {
        let length = if rng.coin() { mover.left() } else { 1 + rng.below(self.reach.min(mover.left())) };
        for position in mover.cursor..mover.cursor + length {
            let id = mover.plan.order[position];
            let pair = mover.pair_of(id);
            if pair.machine != one && pair.machine != other {
                continue;
            }
            let machine = if pair.machine == one { other } else { one };
            let is_changed =
                self.problem.ops[id].mode_of(Pair { machine, ..pair }).is_some_and(|mode| mover.set_mode(id, mode));
            if !is_changed {
                return position > mover.cursor;
            }
        }
        true
    }

    /// Gives the operation, with its load, a more preferred pair. Mostly their next job goes the other way.
    fn give_to_the_preferred(&mut self, mover: &mut Mover, rng: &mut Rng) -> bool {
        let (problem, id) = (self.problem, mover.plan.order[mover.cursor]);
        let (modes, own) = (&problem.ops[id].modes, mover.pair_of(id));
        let is_better = |pair: Pair| problem.preferences_missed(id, pair) < problem.preferences_missed(id, own);
        self.candidates.clear();
        self.candidates.extend((0..modes.len()).filter(|&index| is_better(modes[index].pair)));
        let Some(pair) = self.candidates.get(rng.below(self.candidates.len())).map(|&index| modes[index].pair) else {
            return false;
        };
        let is_theirs = |other: Pair| {
            (other.machine == pair.machine && pair.machine != own.machine)
                || (other.worker == pair.worker && pair.worker != own.worker)
        };
        let next = mover.plan.order[mover.cursor..]
            .iter()
            .take(self.reach)
            .copied()
            .find(|&other| is_theirs(mover.pair_of(other)));
        match next.filter(|_| rng.chance(0.6)) {
            Some(other) if mover.trade(id, other) => true,
            _ => mover.give_load_to(pair),
        }
    }

    /// Gives the operation to someone who is at a machine that can do it.
    fn give_to_neighbour(&mut self, mover: &mut Mover, shop: &Whereabouts, rng: &mut Rng) -> bool {
        let id = mover.plan.order[mover.cursor];
        let op = &self.problem.ops[id];
        self.candidates.clear();
        for (index, mode) in op.modes.iter().enumerate() {
            if shop.of(mode.pair.worker) == Some(mode.pair.machine) {
                self.candidates.push(index);
            }
        }
        let chosen = self.candidates.get(rng.lower_of_two(self.candidates.len()));
        chosen.is_some_and(|&index| mover.set_mode(id, ModeId::new(index)))
    }
}
