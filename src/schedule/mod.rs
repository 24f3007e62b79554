//! Placed operations: their objectives, why they are where they are, and a checker of its own.

pub(crate) mod check;
pub(crate) mod critical;
pub(crate) mod duties;
pub(crate) mod explain;
mod past_setups;
pub(crate) mod pick;
pub(crate) mod scraps;
pub(crate) mod simulation;
pub(crate) mod slips;
pub(crate) mod summary;

#[cfg(test)]
mod tests;

use std::ops::Range;
use std::sync::OnceLock;

use crate::plant::clock::Seconds;
use crate::plant::record::Record;
use crate::problem::{LEAST_MOVE, Objective, OpId, OrderId, Placement, Problem, Promise, ResourceId, Score, Team};
use simulation::Forecast;

/// Every constructor puts it through the checker, in any build. To change one, make another.
#[derive(Clone, Debug)]
pub(crate) struct Schedule {
    /// By operation.
    pub placements: Vec<Placement>,
    /// By start. Operations that start together stand in the order in which they take their turns.
    pub sequence: Vec<OpId>,
    pub score: Score,
    /// Where the members of each shared load stand in the sequence.
    loads: Vec<Range<usize>>,
    /// If it has been tidied, what could be expected of the schedule that it was made from.
    pub before_tidying: Option<Score>,
    forecast: OnceLock<Forecast>,
}

impl PartialEq for Schedule {
    fn eq(&self, other: &Self) -> bool {
        self.score == other.score && self.sequence == other.sequence && self.placements == other.placements
    }
}

impl Eq for Schedule {}

/// How a schedule differs from the published one in the coming week, in the order of the starts.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Difference {
    /// With another machine, worker or turn.
    pub changed: Vec<OpId>,
    /// The others that start or end at another time.
    pub moved: Vec<OpId>,
}

impl Schedule {
    /// `turns` lists every operation, each after those that it follows on a machine or a worker. Fails with the
    /// first rule that the placements break.
    pub fn new(problem: &Problem, placements: Vec<Placement>, turns: Vec<OpId>) -> Result<Self, String> {
        let schedule = Self::unchecked(problem, placements, turns);
        match check::check(problem, &schedule) {
            Ok(()) => Ok(schedule),
            Err(mut violations) => Err(violations.swap_remove(0).message),
        }
    }

    fn unchecked(problem: &Problem, placements: Vec<Placement>, turns: Vec<OpId>) -> Self {
        let mut schedule = Self {
            placements,
            sequence: turns,
            score: Score::default(),
            loads: Vec::new(),
            before_tidying: None,
            forecast: OnceLock::new(),
        };
        schedule.sequence.sort_by_key(|&op| schedule.placements[op].times.start);
        schedule.find_loads(problem);
        schedule.deal_out_tools(problem);
        let ends = schedule.placements.iter().map(|placement| placement.times.end);
        let loads = schedule.machine_loads(problem);
        let ready = problem.order_ids().filter_map(|id| Some((&problem.orders[id], schedule.ready_at(problem, id)?)));

        let mut score = Score::default();
        score[Objective::Makespan] = ends.max().unwrap_or(0);
        score[Objective::MaxWorkload] = loads.iter().copied().max().unwrap_or(0);
        score[Objective::TotalWorkload] = loads.iter().sum();
        score.count_lateness(ready);
        if let Some(published) = &problem.published {
            let weight = |op: OpId| published.weight(op, schedule.placements[op].times.start);
            score[Objective::Changed] = Promise::count(schedule.changed(problem).into_iter().map(weight).sum());
        }
        Self { score, ..schedule }
    }

    /// Operations that have one machine at one time are a load, and take the attention of the one that takes most.
    fn find_loads(&mut self, problem: &Problem) {
        let Self { placements, sequence, loads, .. } = self;
        problem.gather_loads(sequence, |op| (placements[op].pair, placements[op].times));
        let outline = |op: OpId| (placements[op].pair, placements[op].times);
        let mut first = 0;
        for members in sequence.chunk_by(|&a, &b| problem.are_in_one_load(outline(a), outline(b))) {
            loads.push(first..first + members.len());
            first += members.len();
        }
        for members in loads.iter().map(|load| &sequence[load.clone()]) {
            let attention = members.iter().map(|&op| problem.ops[op].needs.attention).max().unwrap_or_default();
            for &op in members {
                placements[op].crew.leader = Some(members[0]).filter(|&leader| leader != op);
                placements[op].crew.attention = attention;
            }
        }
        loads.retain(|load| load.len() > 1);
        loads.shrink_to_fit();
    }

    /// The shared loads count from 1, by start.
    pub fn load_number(&self, op: OpId) -> Option<usize> {
        let start = |load: &Range<usize>| self.placements[self.sequence[load.start]].times.start;
        let (own, loads) = (self.placements[op].times.start, self.loads.iter().enumerate());
        let from_then = loads.skip(self.loads.partition_point(|load| start(load) < own));
        let mut alongside = from_then.take_while(|(_, load)| start(load) == own);
        alongside.find(|(_, load)| self.sequence[(*load).clone()].contains(&op)).map(|(index, _)| index + 1)
    }

    /// All that is in one load with an operation, itself included.
    pub fn load_of<'a>(&'a self, op: &'a OpId) -> &'a [OpId] {
        self.load_number(*op).map_or(std::slice::from_ref(op), |number| &self.sequence[self.loads[number - 1].clone()])
    }

    /// The rules only count a tool's units. Which one an operation has is settled here, so that each has one holder.
    fn deal_out_tools(&mut self, problem: &Problem) {
        let mut free: Vec<Seconds> = problem.resources.iter().map(|resource| resource.opening.free).collect();
        for &op in self.sequence.iter().filter(|&&op| problem.ops[op].is_open()) {
            let placed = &mut self.placements[op];
            placed.crew.tools = problem.ops[op].take_tools(&mut free, &placed.times);
        }
        for (op, settled) in &problem.settled {
            self.placements[*op].crew.tools.clone_from(&settled.crew.tools);
        }
    }

    /// Takes the records as they are. Fails, with the reason, unless they name each operation once and keep
    /// every rule.
    pub fn from_records(problem: &Problem, records: &[Record]) -> Result<Self, String> {
        let mut placements = vec![None; problem.ops.len()];
        let mut turns = Vec::with_capacity(records.len());
        for record in records {
            let fault = |what: &str| format!("{} {what}", record.title());
            let op = problem.op_of(record).ok_or_else(|| fault("is not in the plant"))?;
            let placement = problem.placement_of(record).ok_or_else(|| fault("names an unknown machine or worker"))?;
            if placements[op].replace(placement).is_some() {
                return Err(fault("appears twice"));
            }
            turns.push(op);
        }
        let all =
            problem.op_ids().map(|op| placements[op].take().ok_or_else(|| format!("{} is missing", problem.title(op))));
        Self::new(problem, all.collect::<Result<_, _>>()?, turns)
    }

    /// The same from another compiling of the same plant: records of finished steps are passed over, and work under
    /// way stands as this problem has settled it.
    pub fn from_open_records(problem: &Problem, records: &[Record]) -> Result<Self, String> {
        let is_open = |record: &&Record| problem.op_of(record).is_some_and(|op| problem.ops[op].is_open());
        let settled = problem.settled.iter().map(|(op, placement)| problem.record(*op, placement));
        let records: Vec<Record> = settled.chain(records.iter().filter(is_open).cloned()).collect();
        Self::from_records(problem, &records)
    }

    pub fn records(&self, problem: &Problem) -> Vec<Record> {
        self.sequence.iter().map(|&op| problem.record(op, &self.placements[op])).collect()
    }

    /// The open operations in their turns.
    pub fn open_sequence(&self, problem: &Problem) -> Vec<OpId> {
        self.sequence.iter().copied().filter(|&op| problem.ops[op].is_open()).collect()
    }

    /// By operation, what a plan in that order must wish for, to come out as this does. Empty if plans have no teams.
    pub fn teams(&self, problem: &Problem) -> Vec<Team> {
        let mut teams: Vec<Team> =
            problem.op_ids().filter(|_| problem.has_teams()).map(|op| self.team(problem, op)).collect();
        problem.complete_teams(&self.open_sequence(problem), &mut teams, |op| self.placements[op].as_placed());
        teams
    }

    /// The people in one of those.
    pub fn team(&self, problem: &Problem, op: OpId) -> Team {
        if problem.ops[op].needs.has_team() { problem.run_of(op, &self.placements[op]).team() } else { Team::default() }
    }

    /// `None` if the times are exact. The first call takes some hundredths of a second.
    pub fn forecast(&self, problem: &Problem) -> Option<&Forecast> {
        problem.has_spread().then(|| self.forecast.get_or_init(|| Forecast::of(problem, self)))
    }

    /// That an order is on time, if it has a due date and times vary.
    pub fn chance(&self, problem: &Problem, order: OrderId) -> Option<f64> {
        self.forecast(problem)?.orders[order].on_time
    }

    /// When an order is ready nine times in ten, but not before it is planned to be. `None` if the times are exact.
    pub fn safe_at(&self, problem: &Problem, order: OrderId) -> Option<Seconds> {
        self.ready_at(problem, order).max(Some(self.forecast(problem)?.orders[order].safe))
    }

    /// The score that the shop can expect, which is the planned one if the times are exact.
    pub fn expected(&self, problem: &Problem) -> Score {
        self.forecast(problem).map_or(self.score, |forecast| forecast.score)
    }

    /// What picks go by. What tidying has cost does not count, or a pick would move on to an untidy neighbour.
    pub fn standing(&self, problem: &Problem) -> Score {
        pick::ideal(self.before_tidying.iter().chain([&self.expected(problem)]))
    }

    pub fn makespan(&self) -> Seconds {
        self.score[Objective::Makespan]
    }

    /// By resource; 0 for a worker.
    pub fn machine_loads(&self, problem: &Problem) -> Vec<Seconds> {
        let mut loads = vec![0; problem.resources.len()];
        for placement in self.placements.iter().filter(|placement| placement.crew.leader.is_none()) {
            loads[placement.pair.machine] += placement.times.load;
        }
        loads[ResourceId::NONE] = 0;
        loads
    }

    /// When an order can leave: the latest end plus wait of its steps. `None` if it has nothing left to do.
    pub fn ready_at(&self, problem: &Problem, order: OrderId) -> Option<Seconds> {
        problem.orders[order].op_ids().map(|op| problem.ops[op].wait.over_at(self.placements[op].times.end)).max()
    }

    /// The late orders and by how much, latest first.
    pub fn late_orders(&self, problem: &Problem) -> Vec<(OrderId, Seconds)> {
        let delay = |id: OrderId| Some((id, self.ready_at(problem, id)? - problem.orders[id].due?));
        let mut late: Vec<_> = problem.order_ids().filter_map(delay).filter(|&(_, delay)| delay > 0).collect();
        late.sort_by_key(|&(_, delay)| -delay);
        late
    }

    /// How many other operations start or end at another time than published, if the problem is a repair.
    pub fn moved(&self, problem: &Problem) -> Option<usize> {
        problem.published.as_ref().map(|published| self.difference(problem, published).moved.len())
    }

    /// The operations that differ from the published schedule, if the problem is a repair.
    pub fn changed(&self, problem: &Problem) -> Vec<OpId> {
        problem.published.as_ref().map_or_else(Vec::new, |published| self.changed_from(problem, published))
    }

    pub fn difference(&self, problem: &Problem, published: &Promise) -> Difference {
        let changed = self.changed_from(problem, published);
        let mut is_changed = vec![false; problem.ops.len()];
        for &op in &changed {
            is_changed[op] = true;
        }
        let mut moved = Vec::new();
        for &op in self.sequence.iter().filter(|&&op| !is_changed[op] && !problem.labels[op].is_finished) {
            let (Some(was), times) = (published.of(op), self.placements[op].times) else { continue };
            // What is left of work that has begun starts again at Now, which is no move.
            let starts_otherwise = !problem.labels[op].is_begun && (times.start - was.start).abs() >= LEAST_MOVE;
            if (starts_otherwise || (times.end - was.end).abs() >= LEAST_MOVE) && published.weight(op, times.start) > 0
            {
                moved.push(op);
            }
        }
        Difference { changed, moved }
    }

    fn changed_from(&self, problem: &Problem, published: &Promise) -> Vec<OpId> {
        let open = self.open_sequence(problem);
        let mut changed = Vec::new();
        let placed = |op: OpId| self.placements[op].as_placed();
        published.changes(&open, problem, placed, &mut vec![0; problem.resources.len()], |op| changed.push(op));
        changed.retain(|&op| published.weight(op, self.placements[op].times.start) > 0);
        changed.reverse();
        changed
    }
}
