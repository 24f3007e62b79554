//! The values that the paper leaves open, for `iwho` and `nsga2`.

/// Those that the command line can set.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Rates {
    /// The share of the population that leads a group.
    pub stallions: f64,
    pub crossover: f64,
    pub mutation: f64,
}

pub(in crate::search) struct PaperParams {
    /// These three apply unless the settings say otherwise.
    pub population: usize,
    pub iterations: u64,
    pub rates: Rates,
    /// The first population repeats a pattern: this many members take the quickest pairs,
    pub quickest_members: usize,
    /// one for each of these balances the load, with this weight on an operation's own time,
    pub balancing_weights: [i64; 5],
    /// and this many take random pairs.
    pub random_members: usize,
    /// The operations that a mutation of MA, or of WA, changes.
    pub mutated_ops: usize,
    /// The neighbours that the local search tries between two looks at the clock.
    pub neighbours_per_look: usize,
}

pub(in crate::search) const PARAMS: PaperParams = PaperParams {
    population: 100,
    iterations: 200,
    rates: Rates { stallions: 0.2, crossover: 0.9, mutation: 0.3 },
    quickest_members: 4,
    balancing_weights: [2, 3, 4, 5, 6],
    random_members: 1,
    mutated_ops: 2,
    neighbours_per_look: 16,
};

impl Default for Rates {
    fn default() -> Self {
        PARAMS.rates
    }
}
