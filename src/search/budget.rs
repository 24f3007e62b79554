//! When a search must stop.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// Ends a search early from another thread. The search still returns the best that it has found.
#[derive(Clone, Debug, Default)]
pub struct Stop(Arc<AtomicBool>);

impl Stop {
    /// A handle that has not been triggered. Clones share it.
    pub fn new() -> Self {
        Self::default()
    }

    /// Asks every search that holds this handle to finish.
    pub fn request(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`Self::request`] has been called.
    pub fn is_requested(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

#[derive(Clone, Debug)]
pub(super) struct Budget {
    pub started: Instant,
    pub time: Option<Duration>,
    pub iterations: Option<u64>,
    pub stop: Stop,
}

impl Budget {
    pub fn is_interrupted(&self) -> bool {
        self.stop.is_requested() || self.time.is_some_and(|time| self.started.elapsed() >= time)
    }

    pub fn is_spent(&self, iteration: u64) -> bool {
        self.iterations.is_some_and(|limit| iteration >= limit) || self.is_interrupted()
    }

    /// From 0 to 1, by whichever limit is nearer.
    pub fn progress(&self, iteration: u64) -> f64 {
        let by_time = self.time.map_or(0.0, |time| self.started.elapsed().as_secs_f64() / time.as_secs_f64().max(1e-9));
        let by_count = self.iterations.map_or(0.0, |limit| iteration as f64 / limit.max(1) as f64);
        by_time.max(by_count).min(1.0)
    }
}
