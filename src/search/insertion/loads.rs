//! Inserts the operations that may share a load.
//!
//! One goes into a load that is in the shop already, if that costs the load nothing. Otherwise it begins a new one, and
//! takes its mates along: those that the plan, or a [`Filling`], puts next to it.

use super::{Choice, Inserter};
use crate::plant::clock::Seconds;
use crate::plant::schema::LoadKind;
use crate::problem::load::Load;
use crate::problem::{OpId, Problem};
use crate::search::plan::Plan;

/// Of one class, only so many of the latest loads are looked at for room,
const RECENT_LOADS: usize = 24;
/// and so many operations for mates.
const MOST_ASKED: usize = 40;

/// How far down an order of priority a load reaches for more members, counted in operations of its class.
#[derive(Clone, Copy, Debug)]
pub(in crate::search) struct Filling {
    pub together: f64,
    pub in_turn: f64,
}

impl Filling {
    /// Work can slip into an oven's load later on, but a nest has to be made up at once.
    pub const USUAL: Self = Self { together: 0.5, in_turn: 4.0 };
}

#[derive(Clone, Copy)]
struct InShop {
    load: Load,
    leader: OpId,
}

pub(super) struct Loads {
    /// By class, in the order of their insertion.
    in_shop: Vec<Vec<InShop>>,
    /// By operation, the leader of the load that it went into.
    leaders: Vec<Option<OpId>>,
    /// By operation, the next that may go into its load, and how many of those it asks.
    next_mates: Vec<Option<OpId>>,
    reaches: Vec<usize>,
    /// Whether a mate's earlier steps are brought forward for it.
    pulls: bool,
    /// By class, the operation whose mates' earlier steps are going in, and how many were pending with it.
    gathering: Vec<Option<(OpId, usize)>>,
}

impl Loads {
    pub fn new(problem: &Problem) -> Self {
        let (classes, ops) = (problem.load_classes.len(), if problem.has_loads { problem.ops.len() } else { 0 });
        Self {
            in_shop: vec![Vec::new(); classes],
            leaders: vec![None; ops],
            next_mates: vec![None; ops],
            reaches: vec![0; ops],
            pulls: false,
            gathering: vec![None; classes],
        }
    }

    pub fn clear(&mut self) {
        for loads in &mut self.in_shop {
            loads.clear();
        }
        self.leaders.fill(None);
    }

    /// An operation's mates are those that come next on its machine and wish to join.
    pub fn follow(&mut self, problem: &Problem, plan: &Plan) {
        self.next_mates.fill(None);
        self.reaches.fill(usize::MAX);
        self.pulls = false;
        let mut last = vec![None; if problem.has_loads { problem.resources.len() } else { 0 }];
        for &op in plan.order.iter().filter(|_| problem.has_loads) {
            if let Some(before) = last[plan.mode(problem, op).pair.machine].replace(op).filter(|_| plan.teams[op].joins)
            {
                self.next_mates[before] = Some(op);
            }
        }
    }

    /// For the operation that went in last.
    pub fn take_out(&mut self, problem: &Problem, op: OpId) {
        let (sharing, Some(leader)) = (problem.ops[op].needs.sharing, self.leaders[op].take()) else { return };
        let loads = &mut self.in_shop[sharing.class];
        if leader == op {
            loads.pop();
        } else if let Some(own) = loads.iter_mut().rfind(|own| own.leader == leader) {
            own.load.room += sharing.space;
        }
    }
}

impl Inserter<'_> {
    /// From now on, an operation's mates are the next of its class in this `order`.
    pub fn fill_loads(&mut self, order: &[OpId], filling: Filling) {
        let (problem, loads) = (self.problem, &mut self.loads);
        let mut next = vec![None; problem.load_classes.len()];
        for &id in order.iter().rev().filter(|&&id| problem.ops[id].may_share) {
            let op = &problem.ops[id];
            let kind = op.modes.iter().find_map(|mode| Some(problem.resources[mode.pair.machine].capacity?.kind));
            loads.reaches[id] =
                if kind == Some(LoadKind::InTurn) { filling.in_turn } else { filling.together } as usize;
            loads.next_mates[id] = next[op.needs.sharing.class].replace(id);
        }
        loads.pulls = true;
    }

    /// The operation, and those of its mates that are still out, `may_come`, and fit into one load with it.
    fn with_its_mates(&self, id: OpId, may_come: impl Fn(OpId) -> bool) -> Vec<OpId> {
        let (mut members, loads) = (vec![id], &self.loads);
        let mates = std::iter::successors(loads.next_mates[id], |&mate| loads.next_mates[mate]);
        let reach = if loads.pulls { loads.reaches[id].min(MOST_ASKED) } else { usize::MAX };
        for mate in mates.take(reach).filter(|&mate| self.turns[mate] == 0 && !self.reserved[mate]) {
            members.push(mate);
            if !may_come(mate) || !self.problem.may_share(&members) {
                members.pop();
                if !loads.pulls {
                    break;
                }
            }
        }
        members
    }

    /// What has to go in before one of the mates of the operation in hand can. While that happens no other of its class
    /// asks, so that nothing waits in a circle.
    pub(super) fn missing_before_mates(&mut self, id: OpId) -> Option<OpId> {
        let (class, asker) = (self.problem.ops[id].needs.sharing.class, (id, self.pending.len()));
        if !self.loads.pulls || self.loads.gathering[class].is_some_and(|other| other != asker) {
            return None;
        }
        let members =
            if self.turns[id] == 0 && !self.reserved[id] { self.with_its_mates(id, |_| true) } else { Vec::new() };
        let missing = members.into_iter().find_map(|mate| self.missing_before(mate));
        self.loads.gathering[class] = missing.map(|_| asker);
        missing
    }

    pub(super) fn place_in_a_load(&mut self, id: OpId, plan: &mut Plan, choice: Choice) {
        let (problem, op) = (self.problem, &self.problem.ops[id]);
        let members = self.with_its_mates(id, |mate| self.missing_before(mate).is_none());
        let whole = (members.len() > 1).then(|| problem.as_one(&members));
        let ready = match whole {
            Some(_) => {
                members.iter().map(|&member| problem.ops[member].ready_for_a_load(&self.times)).fold(0, Seconds::max)
            }
            None => op.ready(&self.times),
        };
        let whole = whole.as_ref().unwrap_or(op);
        let pair = self.find_best_run(whole, id, ready, plan, choice);
        // Sharing saves the machine a run, which is worth ending a little later for.
        let latest_end = pair.map_or(Seconds::MAX, |_| self.best.times.end + self.best.times.load);
        if (members.len() == 1 || self.loads.pulls) && self.slips_in(id, plan, choice, latest_end) {
            return self.give_turn(id);
        }
        let Some(pair) = pair else {
            self.leave_out(id, ready);
            return self.give_turn(id);
        };
        self.occupy_with_best(whole, &members, pair, plan);
        let mut load = Load::of(problem, op, plan.mode(problem, id));
        for &mate in &members[1..] {
            load = load.and_then(|load| load.with(&problem.ops[mate], plan.mode(problem, mate)));
        }
        let is_open_to_more = self.best.crew.stints.is_empty() && self.best.times.load > 0;
        let load = load.filter(|_| is_open_to_more);
        self.loads.in_shop[op.needs.sharing.class].extend(load.map(|load| InShop { load, leader: id }));
        for member in members {
            self.loads.leaders[member] = load.map(|_| id);
            self.give_turn(member);
        }
    }

    /// Puts an operation into the first load that takes it for free and ends by `latest_end`, and says whether there is one.
    fn slips_in(&mut self, id: OpId, plan: &mut Plan, choice: Choice, latest_end: Seconds) -> bool {
        let (problem, op) = (self.problem, &self.problem.ops[id]);
        let (ready, own, times) = (op.ready_for_a_load(&self.times), plan.mode(problem, id).pair, &self.times);
        let mut first: Option<(&mut InShop, Load)> = None;
        for other in self.loads.in_shop[op.needs.sharing.class].iter_mut().rev().take(RECENT_LOADS) {
            let (pair, run) = (other.load.pair, times[other.leader]);
            let is_wanted = match choice {
                Choice::Best => run.end <= latest_end,
                Choice::Keep => pair == own && run.end <= latest_end && problem.published.is_none(),
                Choice::KeepUntil(end) => pair == own && run.end <= end,
                Choice::Again(before) => pair == own && run == before,
            };
            if is_wanted
                && run.start >= ready
                && first.as_ref().is_none_or(|(first, _)| run.end < times[first.leader].end)
                && let Some(fuller) = op.mode_of(pair).and_then(|mode| other.load.with_for_free(op, &op.modes[mode]))
            {
                first = Some((other, fuller));
            }
        }
        let Some((InShop { load, leader }, fuller)) = first else { return false };
        (*load, self.loads.leaders[id]) = (fuller, Some(*leader));
        if let Ok([own, of_load]) = self.runs.get_disjoint_mut([id.index(), leader.index()]) {
            own.copy_from(of_load);
        }
        self.keep_run(id, fuller.pair, plan);
        true
    }

    /// Blocks out a pinned start, in one load with all that are pinned to the same and can go with it.
    pub(super) fn reserve_load(&mut self, id: OpId, plan: &mut Plan) {
        let (problem, op) = (self.problem, &self.problem.ops[id]);
        if self.reserved[id] {
            return;
        }
        let mut members = vec![id];
        for &other in self.pinned.iter().filter(|&&other| other != id && !self.reserved[other]) {
            members.push(other);
            if problem.ops[other].pinned_start != op.pinned_start || !problem.may_share(&members) {
                members.pop();
            }
        }
        let whole = (members.len() > 1).then(|| problem.as_one(&members));
        let whole = whole.as_ref().unwrap_or(op);
        let own = whole.modes.iter().find(|mode| mode.pair == plan.mode(problem, id).pair);
        if own.into_iter().chain(&whole.modes).any(|mode| self.reserve_with_crew(whole, &members, mode, plan)) {
            for member in members {
                self.reserved[member] = true;
            }
        }
    }
}
