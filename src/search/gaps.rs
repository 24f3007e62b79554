//! The time that one machine or worker still has free while a plan is being inserted.
//!
//! Gaps too short for any operation are forgotten, so a busy resource has only a few to look through.

use crate::plant::clock::Seconds;
use crate::problem::calendar::Calendar;
use crate::problem::fit::NEVER;
use crate::problem::{Changeovers, FamilyId, ResourceId, ResourceState};

#[derive(Clone, Copy)]
pub(super) struct Gap {
    /// The first moment in it at which the resource is at work.
    pub start: Seconds,
    pub end: Seconds,
    /// The same two moments, counted in the resource's own working time.
    open_start: Seconds,
    open_end: Seconds,
    /// What the machine is set up for.
    pub family: FamilyId,
    pub next: Option<NextOp>,
}

/// The operation that ends a gap.
#[derive(Clone, Copy)]
pub(super) struct NextOp {
    pub family: FamilyId,
    /// The changeover that it has been given.
    pub changeover: i32,
}

/// A gap in a resource's list, and the moment from which it can be used.
#[derive(Clone, Copy, Default)]
pub(super) struct FirstGap {
    pub index: usize,
    pub from: Seconds,
}

/// What it takes to give a stretch back.
#[derive(Clone, Copy)]
pub(super) struct Cut {
    index: u32,
    /// How many gaps were left of this one.
    parts: u32,
    whole: Gap,
}

impl Gap {
    /// Whether going in here would lengthen the changeover of the next operation on the machine.
    #[inline]
    pub fn harms_next(&self, changeovers: &Changeovers, machine: ResourceId, family: FamilyId) -> bool {
        self.next.is_some_and(|next| changeovers.time(machine, family, next.family) > next.changeover.into())
    }

    /// False if `length` of work that starts at `from` or later cannot fit. True is no promise.
    #[inline]
    pub fn may_hold(&self, from: Seconds, length: Seconds) -> bool {
        (from + length <= self.end) & (self.open_end - self.open_start >= length)
    }
}

pub(super) struct Gaps<'a> {
    /// In order of time. The last never ends.
    pub list: Vec<Gap>,
    calendar: &'a Calendar,
    opening: ResourceState,
    /// The least that any operation needs of this resource.
    shortest: Seconds,
}

impl<'a> Gaps<'a> {
    pub fn new(calendar: &'a Calendar, opening: ResourceState, shortest: Seconds) -> Self {
        Self { list: Vec::new(), calendar, opening, shortest }
    }

    pub fn clear(&mut self) {
        let (start, open_start) = self.calendar.resume(self.opening.free);
        self.list.clear();
        self.list.push(Gap { start, end: NEVER, open_start, open_end: NEVER, family: self.opening.family, next: None });
    }

    /// The index of the first gap that lasts until `time`.
    #[inline]
    pub fn reaching(&self, time: Seconds) -> usize {
        // Work mostly goes into one of the last few.
        let recent = self.list.len().saturating_sub(4);
        if recent == 0 || self.list[recent - 1].end < time {
            return recent + self.list[recent..].iter().filter(|gap| gap.end < time).count();
        }
        self.list.partition_point(|gap| gap.end < time)
    }

    /// The first gap in which the resource on its own has `length` of working time after `ready`.
    #[inline]
    pub fn first(&self, ready: Seconds, length: Seconds) -> FirstGap {
        let (ready, open) = self.calendar.resume(ready);
        let mut index = self.reaching(ready + length);
        while self.list[index].open_end - self.list[index].open_start.max(open) < length {
            index += 1;
        }
        FirstGap { index, from: self.list[index].start.max(ready) }
    }

    /// The first gap that lasts beyond `time`.
    #[inline]
    pub fn beyond(&self, time: Seconds) -> &Gap {
        &self.list[self.reaching(time + 1)]
    }

    pub fn is_free(&self, start: Seconds, end: Seconds) -> bool {
        self.list[self.reaching(end)].start <= start
    }

    /// Takes out whatever is still free of a stretch.
    pub fn block(&mut self, from: Seconds, until: Seconds) {
        let Gap { start, end, .. } = *self.beyond(from);
        if start < until {
            self.occupy(from.max(start), until.min(end), FamilyId::NONE, 0);
        }
    }

    /// Takes a stretch out of the gap that holds it.
    #[inline(always)]
    pub fn occupy(&mut self, start: Seconds, end: Seconds, family: FamilyId, changeover: Seconds) -> Cut {
        // An operation without duration lies at the end of one gap and the start of the next. It takes the later.
        let last = self.list.len() - 1;
        let index = match self.list[last].start <= start {
            true => last,
            false => self.list.partition_point(|gap| gap.start <= start).saturating_sub(1),
        };
        let (whole, (resume, open_start)) = (self.list[index], self.calendar.resume(end));
        let next = Some(NextOp { family, changeover: changeover as i32 });
        let before = Gap { end: start, open_end: self.calendar.open_until(start), next, ..whole };
        let after = Gap { start: resume, open_start, family, ..whole };
        let is_useful = |gap: &Gap| gap.open_end - gap.open_start >= self.shortest && gap.start <= gap.end;
        let (keeps_before, keeps_after) = (is_useful(&before), is_useful(&after));
        match (keeps_before, keeps_after) {
            (true, true) => {
                self.list[index] = before;
                self.list.insert(index + 1, after);
            }
            (true, false) => self.list[index] = before,
            (false, true) => self.list[index] = after,
            (false, false) => {
                self.list.remove(index);
            }
        }
        Cut { index: index as u32, parts: u32::from(keeps_before) + u32::from(keeps_after), whole }
    }

    /// Gives back the stretch that was taken last.
    #[inline]
    pub fn mend(&mut self, Cut { index, parts, whole }: Cut) {
        let index = index as usize;
        match parts {
            0 => self.list.insert(index, whole),
            1 => self.list[index] = whole,
            _ => {
                self.list.remove(index + 1);
                self.list[index] = whole;
            }
        }
    }

    /// Forgets the gaps that end before `time`.
    pub fn forget_before(&mut self, time: Seconds) {
        self.list.drain(..self.reaching(time));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn gaps_are_measured_in_working_time_and_forgotten_when_too_short() {
        let calendar = Calendar::new(&[(0, 100), (200, 1_000)]);
        let mut gaps = Gaps::new(&calendar, ResourceState::default(), 20);
        gaps.clear();
        gaps.occupy(10, 70, FamilyId::NONE, 0);
        gaps.occupy(230, 300, FamilyId::NONE, 0);
        assert_eq!(gaps.list.iter().map(|gap| (gap.start, gap.end)).collect::<Vec<_>>(), [(70, 230), (300, NEVER)]);
        // The first holds 30 before the break and 30 after it.
        let firsts = [gaps.first(0, 60), gaps.first(0, 61), gaps.first(80, 60)];
        assert_eq!(firsts.map(|first| (first.index, first.from)), [(0, 70), (1, 300), (1, 300)]);
        assert!(gaps.is_free(70, 230) && !gaps.is_free(70, 231));
    }
}
