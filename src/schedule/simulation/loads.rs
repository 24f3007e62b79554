//! A printed load stays together, so it is one line, which waits for all of its members.

use rustc_hash::FxHashMap;

use super::Line;
use crate::problem::{Op, OpId, Problem};

#[derive(Default)]
pub(super) struct Loads {
    /// By first member: all of the members, and the operation that stands for them.
    shared: FxHashMap<OpId, (Vec<OpId>, Op)>,
}

impl Loads {
    /// Leaves one of the `lines` for each load, with the load's time.
    pub fn gather(&mut self, problem: &Problem, lines: &mut Vec<Line>) {
        self.shared.clear();
        for load in lines.chunk_by_mut(|_, next| next.team.joins).filter(|load| load.len() > 1) {
            let members: Vec<OpId> = load.iter().map(|line| line.op).collect();
            let mut one = problem.as_one(&members);
            for op in members.iter().map(|&member| &problem.ops[member]) {
                one.before.extend(&op.before);
                one.after.extend(&op.after);
            }
            load[0].mode = one.mode_of(load[0].mode.pair).map_or(load[0].mode, |mode| one.modes[mode]);
            self.shared.insert(members[0], (members, one));
        }
        if !self.shared.is_empty() {
            lines.retain(|line| !line.team.joins);
        }
    }

    #[inline(always)]
    fn of(&self, line: &Line) -> Option<&(Vec<OpId>, Op)> {
        if self.shared.is_empty() { None } else { self.shared.get(&line.op) }
    }

    #[inline(always)]
    pub fn op<'a>(&'a self, problem: &'a Problem, line: &Line) -> &'a Op {
        self.of(line).map_or(&problem.ops[line.op], |(_, one)| one)
    }

    #[inline(always)]
    pub fn members<'a>(&'a self, line: &'a Line) -> &'a [OpId] {
        self.of(line).map_or(std::slice::from_ref(&line.op), |(members, _)| members)
    }
}
