//! What a second's delay costs at each sink. A sink's paths are scaled to add up to that share, and the aim is then, to
//! first order, the plain sum over all paths.

use super::network::Network;
use super::params::PARAMS;
use super::wide::{Frame, Wide, exp};
use crate::problem::Objective::Makespan;
use crate::search::cooling::Cooling;
use crate::search::plus::aim::Aim;
use crate::search::plus::working_time::WorkingTime;
use crate::search::timer::Timer;

/// Keeps the sums of an order that is far from its due date within a frame.
const LEAST_SHARE: f64 = 1e-9;

/// The factors on a pinned start's share when it is missed and when it is kept, and the limits of that share.
const PIN_MISSED: f64 = 1.5;
const PIN_KEPT: f64 = 0.95;
const PIN_SHARES: (f64, f64) = (0.01, 100.0);

/// Where late orders are counted, they are given up ever sooner: as if they were this many times as late.
const IMPATIENCE: Cooling = Cooling { first: 1.0, last: 5.0 };

pub(super) struct Shares<'a> {
    working_time: &'a WorkingTime,
    /// By sink, for its order's lateness.
    late: Vec<f64>,
    /// By sink, for its pinned start, against 1 for all the rest.
    pinned: Vec<f64>,
    /// The aim's weight on the finish, and the part of it that a cap leaves.
    finish: f64,
    pressing: f64,
    /// What a second's delay of everything costs.
    pub total: f64,
}

impl<'a> Shares<'a> {
    pub fn new(working_time: &'a WorkingTime, sinks: usize, aim: &Aim) -> Self {
        let (late, pinned, finish) = (vec![0.0; sinks], vec![0.0; sinks], aim.weight(Makespan));
        Self { working_time, late, pinned, finish, pressing: 1.0, total: finish }
    }

    pub fn of_finish(&self) -> f64 {
        self.finish / self.total
    }

    /// From the plan that was last timed, once the share `done` of the time has passed.
    ///
    /// Its ends count by the factor `shrink`. A hot plan is longer than it will be once it has cooled, and would else strive
    /// for orders that are in no danger.
    pub fn renew<const SLOTS: usize>(
        &mut self,
        network: &Network<SLOTS>,
        timer: &Timer,
        aim: &Aim,
        shrink: f64,
        done: f64,
    ) {
        let (problem, clock) = (network.problem, self.working_time);
        let step = |over: f64| 1.0 / (1.0 + exp(-over / (PARAMS.fade * network.softness.seconds)));
        let (mut finish, impatience) = (0, IMPATIENCE.at(done));
        for (index, sink) in network.sinks.iter().enumerate() {
            let (op, order, times) = (&problem.ops[sink.op], problem.order_of(sink.op), timer.times[sink.op]);
            finish = finish.max(times.end);
            let mut share = 0.0;
            if let Some(due) = order.due.filter(|_| op.wait.over_at(times.end) == timer.state.order_ends[op.order]) {
                let late = shrink * clock.until(times.end) as f64 - clock.until(due - op.wait.length()) as f64;
                share = order.weight * step(late) * aim.slope(impatience * late / clock.open_share);
            }
            self.late[index] += (1.0 - PARAMS.inertia) * (share - self.late[index]);
            if let Some(pinned) = op.pinned_start {
                let factor = if times.start > pinned { PIN_MISSED } else { PIN_KEPT };
                self.pinned[index] = (self.pinned[index] * factor).clamp(PIN_SHARES.0, PIN_SHARES.1);
            }
        }
        self.pressing = aim.cap(Makespan).map_or(1.0, |cap| step((clock.until(finish) - clock.until(cap)) as f64));
        self.total = self.finish + self.late.iter().sum::<f64>();
    }

    /// Scales the sinks for a sweep from the end. The finish is shared out as the soft maximum of the ends has it.
    pub fn apply<const SLOTS: usize>(&self, network: &mut Network<SLOTS>) {
        let heads = || network.sinks.iter().map(|&sink| network.head_of(sink));
        let frame = Frame::at(heads().max().unwrap_or(Wide::ONE));
        let all_paths: f64 = heads().map(|head| frame.read(head)).sum();
        for index in 0..network.sinks.len() {
            let (sink, head) = (network.sinks[index], network.head_of(network.sinks[index]));
            let mut share =
                self.finish * self.pressing * frame.read(head) / all_paths / self.total + self.pinned[index];
            if self.late[index] > 0.0 {
                share += LEAST_SHARE + self.late[index] / self.total;
            }
            network.nodes[sink.node as usize].sum = head.under(share);
        }
    }
}
