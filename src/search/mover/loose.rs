//! A loose plan fixes only the order and the workers. Each operation takes the best of some like machines, and the setter
//! who is done soonest, as its turn comes.
//!
//! Where people mind several machines, any move frees and fills machines all down the plan. With fixed machines, nearly
//! every one would be a loss until many more had followed.

use super::Mover;
use crate::plant::clock::Seconds;
use crate::problem::{Mode, ModeId, Op, OpId};

/// By mode, the next that differs from it only in the machine, or else the first such.
fn alike_modes(op: &Op) -> Vec<ModeId> {
    let traits = |mode: &Mode| (mode.pair.worker, mode.work, mode.calendar, mode.pair.machine.is_some());
    let next = |own: usize| {
        let mut others = (own + 1..op.modes.len()).chain(0..own);
        others.find(|&other| !op.may_share && traits(&op.modes[other]) == traits(&op.modes[own])).unwrap_or(own)
    };
    (0..op.modes.len()).map(next).map(ModeId::new).collect()
}

impl Mover<'_> {
    /// Holds for [`Self::time_next`], and from the next plan that is loaded.
    pub fn loosen(&mut self) {
        self.alike_modes = self.problem.ops.iter().map(alike_modes).collect();
    }

    /// Leaves the machines to the moves again.
    pub fn tighten(&mut self) {
        self.alike_modes.clear();
    }

    /// Times what stands at a position, and returns that of the next.
    #[inline(always)]
    pub fn time_next(&mut self, position: usize) -> usize {
        if !self.alike_modes.is_empty() {
            self.take_the_best_machine(self.plan.order[position]);
        }
        self.timer.step(&self.plan, position, |_| 0)
    }

    /// The one that lets it start soonest, and of those the one that has been free least long.
    #[inline(always)]
    fn take_the_best_machine(&mut self, id: OpId) {
        let (op, own, ring) = (&self.problem.ops[id], self.plan.modes[id], &self.alike_modes[id]);
        if ring[own] == own {
            return;
        }
        let ready = op.ready(&self.timer.times);
        let (mut best, mut mode) = ((Seconds::MAX, 0, own), own);
        loop {
            let machine = op.modes[mode].pair.machine;
            let state = self.timer.state_of(machine);
            let changeover = self.problem.changeovers.time(machine, state.family, op.family);
            best = best.min((state.free.max(ready) + changeover, -state.free, mode));
            mode = ring[mode];
            if mode == own {
                break;
            }
        }
        if best.2 != own {
            self.set_mode(id, best.2);
        }
    }
}
