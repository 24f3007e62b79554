//! When a search must stop.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::Settings;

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

    /// For a stage that begins now, after `iteration` iterations, and ends when `share` of the whole is spent.
    pub fn up_to(&self, share: f64, iteration: u64) -> Self {
        Self {
            started: Instant::now(),
            time: self.time.map(|time| time.mul_f64(share).saturating_sub(self.started.elapsed())),
            iterations: self.iterations.map(|all| ((all as f64 * share).ceil() as u64).saturating_sub(iteration)),
            stop: self.stop.clone(),
        }
    }

    /// From 0 to 1, by whichever limit is nearer.
    pub fn progress(&self, iteration: u64) -> f64 {
        let by_time = self.time.map_or(0.0, |time| self.started.elapsed().as_secs_f64() / time.as_secs_f64().max(1e-9));
        let by_count = self.iterations.map_or(0.0, |limit| iteration as f64 / limit.max(1) as f64);
        by_time.max(by_count).min(1.0)
    }
}

/// Shares a time among searches that follow each other. Each needs some time beyond what it is given, to begin and to
/// end, which on a large plant adds up.
pub(crate) struct Relay {
    /// `None` if iterations are counted.
    deadline: Option<Instant>,
    /// When the last turn was to end.
    due: Option<Instant>,
}

impl Relay {
    pub fn new(started: Instant, time: Option<Duration>) -> Self {
        Self { deadline: time.map(|time| started + time), due: None }
    }

    /// For the first of so many equal turns. Each is taken to overrun as the last one did.
    pub fn next_of(&mut self, turns: u32) -> Option<Duration> {
        let now = Instant::now();
        let overrun = self.due.map_or(Duration::ZERO, |due| now.saturating_duration_since(due));
        let time = (self.deadline?.saturating_duration_since(now) / turns).saturating_sub(overrun);
        self.due = Some(now + time);
        Some(time)
    }
}

/// The seconds that a piece of work may take, by the clock or, so that it repeats, by its own count.
#[derive(Clone, Debug)]
pub(crate) struct Effort {
    pub seconds: f64,
    pub is_counted: bool,
    pub stop: Stop,
}

/// How much of an effort has been spent.
pub(super) struct Meter<'a> {
    effort: &'a Effort,
    started: Instant,
    counted: f64,
}

impl Effort {
    /// Counted if the settings count iterations.
    pub fn new(seconds: f64, settings: &Settings, stop: &Stop) -> Self {
        Self { seconds, is_counted: settings.limits().iterations.is_some(), stop: stop.clone() }
    }

    pub fn part(&self, share: f64) -> Self {
        Self { seconds: share * self.seconds, ..self.clone() }
    }

    pub(super) fn start(&self) -> Meter<'_> {
        Meter { effort: self, started: Instant::now(), counted: 0.0 }
    }
}

impl Meter<'_> {
    /// `seconds` are what the work would take on an ordinary core.
    pub fn count(&mut self, seconds: f64) {
        self.counted += seconds;
    }

    /// From 0 to 1.
    pub fn done(&self) -> f64 {
        if self.effort.stop.is_requested() {
            return 1.0;
        }
        let spent = if self.effort.is_counted { self.counted } else { self.started.elapsed().as_secs_f64() };
        (spent / self.effort.seconds.max(1e-9)).min(1.0)
    }

    pub fn is_spent(&self) -> bool {
        self.done() >= 1.0
    }
}
