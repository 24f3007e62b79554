//! What one person has on, where people mind several machines. Their shares of attention add up to one person at most,
//! and they do one setup at a time.

use super::calendar::Span;
use super::fit::NEVER;
use super::{Booking, Pair, ResourceId, Run};
use crate::plant::attention::Attention;
use crate::plant::clock::Seconds;

/// What some work asks of a person.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Need {
    /// In [parts](Attention::parts).
    attention: i32,
    setups: i16,
}

/// What is asked of the person from one moment until the next entry's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Period {
    from: Seconds,
    attention: i32,
    setups: i16,
    /// Work of no length at `from`. It still takes its turn, so nothing else may run across it.
    instants: i16,
}

#[derive(Clone, Debug)]
pub(crate) struct Agenda {
    /// The first has always begun, and nothing is asked in the last.
    periods: Vec<Period>,
}

impl Need {
    pub const WHOLE: Self = Self::minding(Attention::FULL);
    /// Beside the attention that a worker gives their own step anyway.
    pub const OWN_SETUP: Self = Self { attention: 0, setups: 1 };

    pub const fn minding(attention: Attention) -> Self {
        Self { attention: attention.parts(), setups: 0 }
    }

    pub const fn setting_up(attention: Attention) -> Self {
        Self { attention: attention.parts(), setups: 1 }
    }
}

impl Period {
    #[inline(always)]
    fn has_room_for(&self, need: Need) -> bool {
        (self.attention + need.attention <= Attention::FULL.parts()) & (self.setups * need.setups == 0)
    }
}

impl Default for Agenda {
    fn default() -> Self {
        Self { periods: vec![Period { from: -NEVER, attention: 0, setups: 0, instants: 0 }] }
    }
}

impl Agenda {
    pub fn copy_from(&mut self, other: &Self) {
        self.periods.clone_from(&other.periods);
    }

    #[inline(always)]
    fn index_at(&self, time: Seconds) -> usize {
        // Work mostly goes into one of the last few.
        let mut index = self.periods.len() - 1;
        for _ in 0..8 {
            if self.periods[index].from <= time {
                return index;
            }
            index -= 1;
        }
        self.periods[..=index].partition_point(|period| period.from <= time) - 1
    }

    /// The first stretch beyond `time` in which the person has room for `need`. It may have begun earlier than it says.
    #[inline]
    pub fn room(&self, time: Seconds, need: Need) -> Span {
        let mut index = self.index_at(time);
        while !self.periods[index].has_room_for(need) {
            index += 1;
        }
        let next = self.periods[index + 1..].iter().find(|period| !period.has_room_for(need) || period.instants > 0);
        (self.periods[index].from, next.map_or(NEVER, |next| next.from))
    }

    /// The last moment up to `time` at which the person came to have room for `need`, if they ever lacked it.
    pub fn freed_at(&self, time: Seconds, need: Need) -> Option<Seconds> {
        let earlier = &self.periods[..=self.index_at(time)];
        earlier.windows(2).rfind(|two| !two[0].has_room_for(need) || two[1].instants > 0).map(|two| two[1].from)
    }

    #[inline]
    pub fn book(&mut self, from: Seconds, until: Seconds, need: Need) {
        self.add(from, until, need, 1);
    }

    /// Takes back what was booked.
    pub fn cancel(&mut self, from: Seconds, until: Seconds, need: Need) {
        let (first, last) = self.add(from, until, need, -1);
        for index in [last, first].into_iter().skip(usize::from(first == last)) {
            if self.periods[index]
                == (Period { from: self.periods[index].from, instants: 0, ..self.periods[index - 1] })
            {
                self.periods.remove(index);
            }
        }
    }

    /// Returns the periods that begin at its two ends.
    #[inline(always)]
    fn add(&mut self, from: Seconds, until: Seconds, need: Need, times: i16) -> (usize, usize) {
        let first = self.split_at(from);
        let last = self.split_at(until.max(from));
        if first == last {
            self.periods[first].instants += times;
        }
        for period in &mut self.periods[first..last] {
            period.attention += i32::from(times) * need.attention;
            period.setups += times * need.setups;
        }
        (first, last)
    }

    #[inline(always)]
    fn split_at(&mut self, time: Seconds) -> usize {
        let index = self.index_at(time);
        if self.periods[index].from == time {
            return index;
        }
        self.periods.insert(index + 1, Period { from: time, instants: 0, ..self.periods[index] });
        index + 1
    }
}

impl Run {
    /// Calls `ask` with all that it asks of people. Its first `fixed` seconds of running are setup and changeover.
    #[inline]
    pub fn ask_of_people(&self, pair: Pair, fixed: Seconds, mut ask: impl FnMut(Booking, Need)) {
        let (crew, times, minding) = (&self.crew, &self.times, Need::minding(self.crew.attention));
        let mut book = |resource: ResourceId, from, until, need| ask(Booking { resource, from, until }, need);
        let run_start = crew.run_start(times);
        if let Some(setup) = crew.setup {
            book(setup.setter, times.start, setup.end, Need::setting_up(crew.attention));
        } else if let Some(until) = self.own_setup_end(pair, fixed) {
            book(pair.worker, times.start, until, Need::OWN_SETUP);
        }
        if crew.stints.is_empty() && pair.worker.is_some() {
            book(pair.worker, run_start, times.leaves, minding);
        }
        for stint in &crew.stints {
            book(stint.worker, stint.start, stint.end, minding);
        }
        for &helper in &crew.helpers {
            book(helper, run_start, times.leaves, Need::WHOLE);
        }
    }

    /// Until when its worker is setting it up, if they might otherwise take on a second setup meanwhile.
    #[inline]
    pub(super) fn own_setup_end(&self, pair: Pair, fixed: Seconds) -> Option<Seconds> {
        if fixed == 0 || self.crew.attention.is_full() || !pair.worker.is_some() {
            return None;
        }
        let leaves = self.crew.stints.first().map_or(self.times.leaves, |first| first.end);
        Some(self.after_running(fixed).min(leaves)).filter(|&end| end > self.times.start)
    }
}
