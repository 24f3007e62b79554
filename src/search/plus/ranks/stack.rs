//! The orders of a rule, inserted up to some rank. Taking the last ones out, and putting them back where they were,
//! costs little beside searching for their pairs.

use std::ops::Range;

use super::draft::Rule;
use crate::plant::record::Times;
use crate::problem::{ModeId, OpId, OrderId, Pair, Problem, Team};
use crate::search::insertion::{Choice, Inserter, Mark};
use crate::search::plan::Plan;
use crate::search::plus::backlog::Backlog;

/// Where insertion put an operation.
#[derive(Clone, Copy, Default, PartialEq)]
struct Spot {
    times: Times,
    mode: ModeId,
    team: Team,
}

pub(super) struct OrderStack<'a> {
    problem: &'a Problem,
    backlog: &'a Backlog,
    inserter: Inserter<'a>,
    /// Its ranking may be changed from the height on.
    pub rule: Rule,
    plan: Plan,
    /// The number of orders that are in.
    height: usize,
    /// By rank, the inserter's mark before it.
    marks: Vec<Mark>,
    /// By operation.
    kept: Vec<Spot>,
    /// By order, the operations that went in with it: as last inserted, and as kept. A load takes those of later orders along.
    brought: Vec<Vec<OpId>>,
    kept_with: Vec<Vec<OpId>>,
    /// Counts the operations whose pair had to be searched for.
    pub searched: usize,
}

impl<'a> OrderStack<'a> {
    /// With only the pinned starts in, and what leads up to them.
    pub fn new(problem: &'a Problem, backlog: &'a Backlog, plan: &Plan, rule: &Rule) -> Self {
        let (mut inserter, mut plan) = (Inserter::new(problem), plan.clone());
        rule.begin(&mut inserter, backlog, &mut plan);
        let (marks, kept) = (vec![Mark::default(); backlog.orders.len()], vec![Spot::default(); problem.ops.len()]);
        let (brought, kept_with) = (backlog.unpinned.clone(), backlog.unpinned.clone());
        Self {
            problem,
            backlog,
            inserter,
            rule: rule.clone(),
            plan,
            height: 0,
            marks,
            kept,
            brought,
            kept_with,
            searched: 0,
        }
    }

    pub fn charge(&mut self, rates: &[f64]) {
        self.inserter.charge(rates);
    }

    /// As last inserted.
    #[inline]
    pub fn run_of(&self, op: OpId) -> (Pair, &Times) {
        (self.plan.mode(self.problem, op).pair, &self.inserter.times[op])
    }

    /// Inserts the next order on its best pairs, and returns it.
    pub fn push(&mut self) -> OrderId {
        let order = self.next_order();
        self.inserter.insert_all(&self.backlog.unpinned[order], &mut self.plan, |_| Choice::Best);
        self.searched += self.backlog.unpinned[order].len();
        self.note_what_it_brought(order);
        order
    }

    /// Inserts the next order on the pairs that were kept for it. `choice` is given the times that were.
    fn push_again(&mut self, choice: impl Fn(Times) -> Choice) -> OrderId {
        let order = self.next_order();
        for &op in &self.kept_with[order] {
            self.plan.modes[op] = self.kept[op].mode;
            self.plan.set_team(op, self.kept[op].team);
        }
        self.inserter.insert_all(&self.backlog.unpinned[order], &mut self.plan, |op| choice(self.kept[op].times));
        self.note_what_it_brought(order);
        order
    }

    fn note_what_it_brought(&mut self, order: OrderId) {
        if self.problem.has_loads {
            self.brought[order].clear();
            self.brought[order].extend(self.inserter.since(self.marks[self.height - 1]));
        }
    }

    fn next_order(&mut self) -> OrderId {
        self.marks[self.height] = self.inserter.mark();
        self.inserter.thrift = self.rule.thrift_at(self.height);
        self.height += 1;
        self.rule.ranking[self.height - 1]
    }

    /// Takes orders out, or puts them back as they were kept, until `height` are in.
    pub fn go_to(&mut self, height: usize) {
        if height < self.height {
            self.inserter.back_to(self.marks[height]);
            self.height = height;
        }
        while self.height < height {
            self.push_again(Choice::Again);
        }
    }

    fn spot(&self, op: OpId) -> Spot {
        let team = self.plan.teams.get(op.index()).copied().unwrap_or_default();
        Spot { times: self.inserter.times[op], mode: self.plan.modes[op], team }
    }

    /// Remembers an order as it was last inserted.
    pub fn keep(&mut self, order: OrderId) {
        for &op in &self.brought[order] {
            self.kept[op] = self.spot(op);
        }
        if self.problem.has_loads {
            self.kept_with[order].clone_from(&self.brought[order]);
        }
    }

    pub fn is_as_kept(&self, order: OrderId) -> bool {
        self.brought[order].iter().all(|&op| self.spot(op) == self.kept[op])
    }

    /// Makes all before the `new` window final, and keeps all that is in it. The `old` one's orders have been kept.
    pub fn move_on(&mut self, old: &Range<usize>, new: &Range<usize>) {
        self.go_to(new.start.min(old.end));
        while self.height < new.end {
            if self.height <= new.start {
                self.inserter.commit(&self.plan);
            }
            // The gap that an operation had may just have been forgotten, so it has to look.
            let was_kept = self.height < old.end;
            let order = if was_kept { self.push_again(|times| Choice::KeepUntil(times.end)) } else { self.push() };
            self.keep(order);
        }
    }

    /// The orders up to `height` as they were kept, and all others inserted after them.
    pub fn whole_plan(&mut self, height: usize) -> &Plan {
        self.go_to(height);
        while self.height < self.rule.ranking.len() {
            self.push();
        }
        self.inserter.finish(&mut self.plan);
        self.go_to(height);
        &self.plan
    }
}
