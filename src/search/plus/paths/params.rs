//! The tuning values of the soft paths.

use std::ops::Range;

use crate::search::cooling::Cooling;

/// In mean durations of an operation. Temperatures are for a delay of everything by that much.
#[derive(Clone, Copy)]
pub(super) struct Climate {
    pub softness: Cooling,
    pub temperature: Cooling,
    /// The temperature of a quench, and at the very end.
    pub cold: f64,
}

pub(super) struct PathParams {
    /// For the finish, with the first and with the last of these numbers of operations.
    small: Climate,
    large: Climate,
    sizes: Range<f64>,
    /// For lateness, with as many steps in an order as there are orders. Many short orders need less heat, or it would
    /// only shuffle them. So the temperatures go with this power of that ratio.
    late: Climate,
    shape_power: f64,
    /// The share of the time, at the end, in which the temperature falls to cold.
    pub chill: f64,
    /// The softness falls in this many steps, each of which begins with a quench of up to so many rounds.
    pub levels: f64,
    pub quench_rounds: usize,
    /// A plan is taken to lose this many times what a quench takes off its ends, once it has cooled slowly.
    pub optimism: f64,
    /// An order's share fades out over this many softnesses round its due date.
    pub fade: f64,
    /// What a share keeps of its old value.
    pub inertia: f64,
    /// The weight of the length of the paths through an operation, which makes room where they are not the longest.
    pub short_paths: f64,
    /// The other pairs that an operation tries at each visit.
    pub pairs_tried: usize,
    /// The rounds between two timings of a large plan, if lateness counts. Else it is four times as many.
    pub timed_every: usize,
    /// Paths count as accurate if they foretell the real finish within this share.
    pub most_error: f64,
}

pub(super) const PARAMS: PathParams = PathParams {
    small: Climate {
        softness: Cooling { first: 0.2, last: 0.05 },
        temperature: Cooling { first: 0.17, last: 0.019 },
        cold: 0.007,
    },
    large: Climate {
        softness: Cooling { first: 2.5, last: 0.2 },
        temperature: Cooling { first: 0.065, last: 0.008 },
        cold: 0.0012,
    },
    sizes: 400.0..10_000.0,
    late: Climate {
        softness: Cooling { first: 0.6, last: 0.22 },
        temperature: Cooling { first: 0.085, last: 0.018 },
        cold: 0.003,
    },
    shape_power: 0.75,
    chill: 0.2,
    levels: 32.0,
    quench_rounds: 20,
    optimism: 2.0,
    fade: 0.7,
    inertia: 0.6,
    short_paths: 0.06,
    pairs_tried: 5,
    timed_every: 4,
    most_error: 0.05,
};

impl Climate {
    /// For a plant, and an aim whose cost of delay is the finish's to the share `of_finish`.
    pub fn of(operations: usize, orders: usize, of_finish: f64) -> Self {
        let (operations, orders, Range { start, end }) = (operations as f64, orders as f64, PARAMS.sizes);
        let finish = PARAMS.small.towards(PARAMS.large, (operations / start).log(end / start));
        let factor = (operations / orders / orders).min(1.0).powf(PARAMS.shape_power);
        let Self { softness, temperature: Cooling { first, last }, cold } = PARAMS.late;
        let temperature = Cooling { first: factor * first, last: factor * last };
        Self { softness, temperature, cold: factor * cold }.towards(finish, of_finish)
    }

    /// The share `part` of the way to the `other`.
    fn towards(self, other: Self, part: f64) -> Self {
        let between = |first: f64, last: f64| Cooling { first, last }.at(part);
        let both = |own: Cooling, other: Cooling| Cooling {
            first: between(own.first, other.first),
            last: between(own.last, other.last),
        };
        Self {
            softness: both(self.softness, other.softness),
            temperature: both(self.temperature, other.temperature),
            cold: between(self.cold, other.cold),
        }
    }
}
