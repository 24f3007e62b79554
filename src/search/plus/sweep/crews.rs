//! The shop rules as sweeps see them: a helper or a tool is one more resource, and a transfer batch is a lag.
//!
//! Sweeps are compiled twice, with room for `EXTRAS` of those resources: none for a plain problem, which so pays nothing.

use super::paths::max;
use crate::problem::needs::Supply;
use crate::problem::{Crew, Hold, Mode, Op, Problem, ResourceId, ResourceKind, SWEPT_EXTRAS, Team};
use crate::search::random::{Draw, Rng};

/// Helpers first, then tools.
pub(super) const WITH_CREWS: usize = 2 * SWEPT_EXTRAS;

/// What an operation holds beside its pair. An unused place has no resource.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Extras<const EXTRAS: usize>([ResourceId; EXTRAS]);

impl<const EXTRAS: usize> Default for Extras<EXTRAS> {
    fn default() -> Self {
        Self([ResourceId::NONE; EXTRAS])
    }
}

impl<const EXTRAS: usize> Extras<EXTRAS> {
    pub fn of(crew: &Crew) -> Self {
        Self(std::array::from_fn(|place| match place.checked_sub(SWEPT_EXTRAS) {
            None => crew.helpers.get(place).copied().unwrap_or_default(),
            Some(tool) => crew.tools.get(tool).copied().unwrap_or_default(),
        }))
    }

    #[inline(always)]
    pub fn slots(self) -> [Hold; EXTRAS] {
        let kind = |place| if place < SWEPT_EXTRAS { ResourceKind::Worker } else { ResourceKind::Tool };
        std::array::from_fn(|place| Hold { resource: self.0[place], kind: kind(place) })
    }

    #[inline(always)]
    pub fn has(self, resource: ResourceId) -> bool {
        resource.is_some() && self.0.contains(&resource)
    }

    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self == Self::default()
    }

    pub fn team(self) -> Team {
        Team::of(self.0.into_iter().take(SWEPT_EXTRAS).filter(|helper| helper.is_some()))
    }

    /// With helpers who can work with `mode`. One who cannot gives way to `spare`, or else to anyone who can.
    #[inline]
    pub fn suited_to(mut self, op: &Op, mode: &Mode, spare: ResourceId, rng: &mut Rng) -> Self {
        let pool = op.needs.pool(mode);
        for place in 0..op.needs.helpers.min(SWEPT_EXTRAS).min(EXTRAS) {
            let own = std::mem::take(&mut self.0[place]);
            let is_free = |worker: &ResourceId| *worker != mode.pair.worker && !self.has(*worker);
            let mut liked =
                [own, spare].into_iter().filter(|&worker| pool.iter().any(|helper| helper.worker == worker));
            self.0[place] = liked.find(is_free).unwrap_or_else(|| {
                let anyone = pool.iter().cycle().skip(rng.below(pool.len())).take(pool.len());
                anyone.map(|helper| helper.worker).find(is_free).unwrap_or_default()
            });
        }
        self
    }

    /// With one helper, or the unit of one tool, drawn anew.
    #[inline]
    pub fn varied(mut self, op: &Op, mode: &Mode, rng: &mut Rng) -> Self {
        let (helpers, tools) = (op.needs.helpers.min(SWEPT_EXTRAS), op.needs.tools.len().min(SWEPT_EXTRAS));
        let drawn = rng.below(helpers + tools);
        match drawn.checked_sub(helpers) {
            None => self.0[drawn] = ResourceId::NONE,
            Some(tool) => {
                let units = &op.needs.tools[tool].units;
                self.0[SWEPT_EXTRAS + tool] = ResourceId::new(units.start + rng.below(units.len()));
            }
        }
        self.suited_to(op, mode, ResourceId::NONE, rng)
    }
}

/// A step's running time, and how much of it is unattended.
#[derive(Clone, Copy)]
pub(super) struct Duration {
    pub whole: f32,
    pub unattended: f32,
}

/// How far transfer batches let a step overlap the one before it, when neither pauses.
#[derive(Clone, Copy)]
pub(super) struct Overlap {
    earlier_setup: f32,
    later_setup: f32,
    /// The share of the pieces that comes after the first batch.
    after_first: f32,
    /// For the last two batches, the shares that come after the batch, and from it on.
    last_two: [(f32, f32); 2],
}

impl Overlap {
    pub fn new(problem: &Problem, later: &Op, Supply { from, batches, .. }: &Supply) -> Self {
        let shares = |batch: i64| (1.0 - batches.through(batch) as f32, 1.0 - batches.before(batch) as f32);
        Self {
            earlier_setup: from.op().map_or(0.0, |earlier| problem.ops[earlier].needs.setup as f32),
            later_setup: later.needs.setup as f32,
            after_first: shares(0).0,
            last_two: [shares((batches.last() - 1).max(1)), shares(batches.last())],
        }
    }

    /// From the earlier one's end to the later one's start, so 0 or less.
    #[inline]
    pub fn lag(&self, earlier: Duration, later: Duration) -> f32 {
        let (making, using) = (earlier.whole - self.earlier_setup, later.whole - self.later_setup);
        let mut lag = -self.after_first * making;
        for (after, from_it_on) in self.last_two {
            lag = max(lag, from_it_on * using - later.whole - after * making);
        }
        // The order of a backward sweep goes by when workers leave, which has to follow the routes.
        max(lag, later.unattended - later.whole - earlier.unattended)
    }
}
