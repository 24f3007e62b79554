//! The stretches of time in which a resource, or a pair of them, is available.

use crate::plant::clock::{DAY, HOUR, Seconds};
use crate::plant::limits;

/// Nothing is scheduled past this.
pub(crate) const HORIZON: Seconds = limits::HORIZON_DAYS * DAY;

/// A shorter break lies within a shift.
pub(crate) const LONG_BREAK: Seconds = 2 * HOUR;

/// From the first moment up to, but not including, the second.
pub(crate) type Span = (Seconds, Seconds);

/// Lookups jump to a bucket of 2^14 seconds, about half a shift, and scan from there.
const BUCKET_BITS: u32 = 14;

#[derive(Clone, Copy, Debug)]
pub(super) struct Window {
    pub start: Seconds,
    pub end: Seconds,
    /// Open time before this window.
    before: Seconds,
}

#[derive(Clone, Debug)]
pub(crate) struct Calendar {
    /// In order and apart, then an endless one past the horizon that stops every scan.
    windows: Vec<Window>,
    buckets: Vec<u32>,
}

impl Calendar {
    /// The spans must be in order and must not touch, as [`merge`] leaves them.
    pub fn new(spans: &[Span]) -> Self {
        let (mut windows, mut before) = (Vec::with_capacity(spans.len() + 1), 0);
        for &(start, end) in spans.iter().chain(&[(2 * HORIZON, Seconds::MAX / 4)]) {
            windows.push(Window { start, end, before });
            before += end - start;
        }
        let last_bucket = spans.last().map_or(0, |&(start, _)| start) >> BUCKET_BITS;
        let (mut buckets, mut window) = (Vec::new(), 0);
        for bucket in 0..=last_bucket {
            while windows[window].end <= bucket << BUCKET_BITS {
                window += 1;
            }
            buckets.push(window as u32);
        }
        Self { windows, buckets }
    }

    pub fn spans(&self) -> impl Iterator<Item = Span> {
        self.windows[..self.windows.len() - 1].iter().map(|window| (window.start, window.end))
    }

    /// The open parts of a stretch of time.
    pub fn within(&self, from: Seconds, to: Seconds) -> impl Iterator<Item = Span> {
        let windows = self.windows[self.index_at(from)..].iter().take_while(move |window| window.start < to);
        windows.map(move |window| (window.start.max(from), window.end.min(to))).filter(|(start, end)| start < end)
    }

    /// Each whole break that has a part in a stretch of time.
    pub fn breaks_in(&self, from: Seconds, to: Seconds) -> Vec<Span> {
        let mut breaks = Vec::new();
        for index in self.index_at(from)..self.windows.len() - 1 {
            let (start, end) =
                (index.checked_sub(1).map_or(0, |before| self.windows[before].end), self.windows[index].start);
            if start >= to {
                break;
            } else if end > from.max(start) {
                breaks.push((start, end));
            }
        }
        breaks
    }

    /// The first window that ends after `time`.
    #[inline]
    pub(super) fn index_at(&self, time: Seconds) -> usize {
        let bucket = ((time.max(0) >> BUCKET_BITS) as usize).min(self.buckets.len() - 1);
        let mut index = self.buckets[bucket] as usize;
        while self.windows[index].end <= time {
            index += 1;
        }
        index
    }

    #[inline]
    pub(super) fn window(&self, index: usize) -> Window {
        self.windows[index]
    }

    /// The first open stretch from `time` on. It starts past the horizon if there is none.
    #[inline]
    pub fn window_from(&self, time: Seconds) -> Span {
        let window = self.windows[self.index_at(time)];
        (time.max(window.start), window.end)
    }

    pub fn is_open(&self, time: Seconds) -> bool {
        self.windows[self.index_at(time)].start <= time
    }

    /// Open time between 0 and `time`.
    #[inline]
    pub fn open_until(&self, time: Seconds) -> Seconds {
        let window = self.windows[self.index_at(time.min(HORIZON))];
        window.before + (time.min(HORIZON) - window.start).max(0)
    }

    /// The first open moment from `time` on, and the open time before it.
    #[inline]
    pub fn resume(&self, time: Seconds) -> (Seconds, Seconds) {
        let window = self.windows[self.index_at(time)];
        (time.max(window.start), window.before + (time - window.start).max(0))
    }

    pub fn open_between(&self, from: Seconds, to: Seconds) -> Seconds {
        (self.open_until(to) - self.open_until(from)).max(0)
    }

    /// When `work` begun at `start`, inside window `index`, is done.
    #[inline]
    pub(super) fn finish(&self, index: usize, start: Seconds, work: Seconds) -> Seconds {
        let first = self.windows[index];
        if start + work <= first.end {
            return start + work;
        }
        let target = first.before + (start - first.start) + work;
        let short = |window: &Window| window.before + (window.end - window.start) < target;
        let rest = &self.windows[index + 1..];
        let last = rest[if short(&rest[0]) { rest.partition_point(short) } else { 0 }];
        last.start + target - last.before
    }

    /// The soonest moment that has no more than `work` of open time between it and `end`; not before time 0.
    pub fn before_work(&self, end: Seconds, work: Seconds) -> Seconds {
        self.after_work(0, (self.open_until(end.max(0)) - work).max(0))
    }

    /// When `work` is done if it begins as soon as possible after `from`. Past the horizon if it never is.
    pub fn after_work(&self, from: Seconds, work: Seconds) -> Seconds {
        let index = self.index_at(from);
        if work == 0 { from } else { self.finish(index, from.max(self.windows[index].start), work) }
    }
}

/// Sorts spans, joins those that touch, and cuts them to the horizon.
pub(crate) fn merge(mut spans: Vec<Span>) -> Vec<Span> {
    spans.sort_unstable();
    let mut merged: Vec<Span> = Vec::with_capacity(spans.len());
    for (start, end) in spans {
        let (start, end) = (start.max(0), end.min(HORIZON));
        if start >= end {
            continue;
        }
        match merged.last_mut() {
            Some((_, last_end)) if start <= *last_end => *last_end = end.max(*last_end),
            _ => merged.push((start, end)),
        }
    }
    merged
}

/// What merged spans leave out between `from` and `to`.
pub(crate) fn gaps(spans: impl IntoIterator<Item = Span>, from: Seconds, to: Seconds) -> Vec<Span> {
    let (mut gaps, mut free) = (Vec::new(), from);
    for (start, end) in spans.into_iter().chain([(to, to)]) {
        if free < start.min(to) {
            gaps.push((free, start.min(to)));
        }
        free = end.max(from);
    }
    gaps
}

/// How much of the time between `from` and `to` merged spans take up.
pub(crate) fn time_within(spans: &[Span], from: Seconds, to: Seconds) -> Seconds {
    let first = spans.partition_point(|&(_, end)| end <= from);
    let inside = spans[first..].iter().take_while(|&&(start, _)| start < to);
    inside.map(|&(start, end)| end.min(to) - start.max(from)).sum()
}

/// Where both are open.
pub(crate) fn intersect(a: &Calendar, b: impl IntoIterator<Item = Span>) -> Vec<Span> {
    b.into_iter().flat_map(|(start, end)| a.within(start, end)).collect()
}
