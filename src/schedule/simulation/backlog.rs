//! The lines that wait for their machine and worker to be free and at work.
//!
//! Of those on one pair, only the first is on offer. Otherwise a shop that has fallen behind would look at all of its
//! waiting work again each time that anything is begun.

use rustc_hash::FxHashMap;

use super::Line;
use super::offers::Offers;
use crate::plant::clock::Seconds;
use crate::problem::{CalendarId, Pair};

#[derive(Default)]
pub(super) struct Backlogs {
    /// The pairs that have been met, each with its index in `waiting`.
    pairs: FxHashMap<(Pair, CalendarId), usize>,
    /// By pair, the places of its lines. The one that is printed first comes last.
    waiting: Vec<Vec<usize>>,
    /// By line, whose backlog it is in.
    waits_for: Vec<Option<usize>>,
}

impl Backlogs {
    pub fn new(lines: usize) -> Self {
        Self { waits_for: vec![None; lines], ..Self::default() }
    }

    #[inline]
    pub fn has(&self, place: usize) -> bool {
        self.waits_for[place].is_some()
    }

    /// The `line` at `place` is on offer, and its pair can start nothing until it is `free`.
    #[inline]
    pub fn join(&mut self, place: usize, line: &Line, free: Seconds, offers: &mut Offers) {
        if !self.has(place) {
            let pair = *self.pairs.entry((line.mode.pair, line.hours())).or_insert_with(|| {
                self.waiting.push(Vec::new());
                self.waiting.len() - 1
            });
            self.waits_for[place] = Some(pair);
            let backlog = &mut self.waiting[pair];
            let index = backlog.partition_point(|&other| other > place);
            backlog.insert(index, place);
            if index + 1 < backlog.len() {
                return offers.withdraw(place);
            } else if index > 0 {
                offers.withdraw(backlog[index - 1]);
            }
        }
        offers.offer(place, free);
    }

    /// `place` is on offer, and its pair is `free`. If it heads a backlog, the next line takes over.
    #[inline]
    pub fn leave(&mut self, place: usize, free: Seconds, offers: &mut Offers) {
        let Some(pair) = self.waits_for[place].take() else { return };
        self.waiting[pair].pop();
        if let Some(&next) = self.waiting[pair].last() {
            offers.offer(next, free);
        }
    }
}
