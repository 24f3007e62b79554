//! The work lists of a schedule, and which work is next on all the lists that it stands on.

use crate::problem::{Problem, ResourceId};

use super::Line;

/// Lines are known by their places in the schedule, which are in the order of the printed starts.
#[derive(Default)]
pub(super) struct Queues {
    /// By resource, its lines.
    lists: Vec<Vec<usize>>,
    /// By resource, how many at the top of its list have been begun.
    begun: Vec<usize>,
    /// By line, on how many lists other work is still ahead of it.
    behind: Vec<u32>,
    behind_at_first: Vec<u32>,
}

/// The machine and those who start it. Whoever comes to it later does so if they are free then.
fn listed_for(problem: &Problem, line: &Line) -> impl Iterator<Item = ResourceId> {
    let helpers = line.team.members.into_iter().take(problem.ops[line.op].needs.helpers);
    let helpers = helpers.filter(|_| !line.team.setter.is_some());
    [line.mode.pair.machine, line.starter()].into_iter().filter(|resource| resource.is_some()).chain(helpers)
}

impl Queues {
    pub fn load(&mut self, problem: &Problem, lines: &[Line]) {
        self.lists.resize(problem.resources.len(), Vec::new());
        for list in &mut self.lists {
            list.clear();
        }
        self.behind_at_first.clear();
        for (place, line) in lines.iter().enumerate() {
            let mut behind = 0;
            for resource in listed_for(problem, line) {
                behind += u32::from(!self.lists[resource].is_empty());
                self.lists[resource].push(place);
            }
            self.behind_at_first.push(behind);
        }
    }

    pub fn rewind(&mut self) {
        self.begun.clear();
        self.begun.resize(self.lists.len(), 0);
        self.behind.clone_from(&self.behind_at_first);
    }

    #[inline]
    pub fn is_next(&self, place: usize) -> bool {
        self.behind[place] == 0
    }

    /// Crosses off a line that has been begun, and adds to `promoted` the lines that are next because of it.
    #[inline]
    pub fn cross_off(&mut self, problem: &Problem, line: &Line, is_begun: &[bool], promoted: &mut Vec<usize>) {
        for resource in listed_for(problem, line) {
            let (list, top) = (&self.lists[resource], &mut self.begun[resource]);
            let before = *top;
            while list.get(*top).is_some_and(|&place| is_begun[place]) {
                *top += 1;
            }
            if let Some(&place) = list.get(*top).filter(|_| *top > before) {
                self.behind[place] -= 1;
                if self.behind[place] == 0 {
                    promoted.push(place);
                }
            }
        }
    }
}
