//! Moves that fill a load, take from it, or move it whole. The load in hand is the one at the cursor.

use std::ops::Range;

use super::{Mover, PARAMS};
use crate::problem::{OpId, Pair};
use crate::search::random::{Draw, Rng};

impl Mover<'_> {
    /// The places, counted from the cursor, of the load that has the operation at `distance`.
    pub(super) fn load_around(&self, distance: usize) -> Range<usize> {
        let mut load = distance..distance + 1;
        while load.start > 0 && self.plan.joins_at(self.cursor + load.start) {
            load.start -= 1;
        }
        while self.plan.joins_at(self.cursor + load.end) {
            load.end += 1;
        }
        load
    }

    fn at(&self, distance: usize) -> OpId {
        self.plan.order[self.cursor + distance]
    }

    /// `None` if the move is left to those for single operations. Any member of the load may then be the first.
    pub(super) fn propose_for_loads(&mut self, distance: usize, rng: &mut Rng) -> Option<bool> {
        let (own, may_share) = (self.load_around(0), self.problem.ops[self.at(0)].may_share);
        let draw = rng.unit();
        let (join, wait, whole) = (PARAMS.take_in_chance, PARAMS.wait_chance, PARAMS.whole_chance);
        if may_share && draw < join {
            return Some(self.take_in(own.end, rng));
        } else if may_share && draw < join + wait {
            self.put_first(rng.below(own.end));
            return Some(self.wait_for_a_load(rng));
        } else if draw > 1.0 - whole {
            return Some(match rng.below(5) {
                0 | 1 => self.pull_whole(self.load_around(distance)),
                2 | 3 => self.push_whole(own.end, self.load_around(distance).end),
                _ => self.give_load_to(rng.one_of(&self.problem.ops[self.at(0)].modes).pair),
            });
        }
        self.put_first(rng.below(own.end));
        None
    }

    /// Makes another member the first of the load.
    fn put_first(&mut self, member: usize) {
        let (ops, members) = (&self.problem.ops, &self.plan.order[self.cursor..][..=member]);
        let are_linked = |&op: &OpId| ops[members[member]].follows(op) || ops[op].follows(members[0]);
        if member > 0 && !members.iter().any(are_linked) {
            let (old, new) = (self.at(0), self.at(member));
            let (of_old, of_new) = (self.plan.teams[old], self.plan.teams[new]);
            self.stretch(member + 1).swap(0, member);
            self.set_team(old, of_new);
            self.set_team(new, of_old);
        }
    }

    /// The distance of one of the next operations from `from` on that could share a load with the one at the cursor.
    fn find_mate(&self, from: usize, rng: &mut Rng) -> Option<usize> {
        let (ops, class) = (&self.problem.ops, self.problem.ops[self.at(0)].needs.sharing.class);
        let ahead = self.plan.order[self.cursor..].iter().enumerate().skip(from);
        let mates = ahead.filter(|&(_, &op)| ops[op].may_share && ops[op].needs.sharing.class == class);
        let count = rng.log_uniform(1.0..PARAMS.mates_asked) as usize;
        mates.take(count).last().map(|(distance, _)| distance)
    }

    fn set_pair(&mut self, op: OpId, pair: Pair) -> bool {
        self.problem.ops[op].mode_of(pair).map(|mode| self.set_mode(op, mode)).is_some()
    }

    /// Brings a later operation into the load of `size` members. If there is no room for it, another takes its place.
    fn take_in(&mut self, size: usize, rng: &mut Rng) -> bool {
        let Some(distance) = self.find_mate(size, rng) else { return false };
        let (mate, pair, its_load) = (self.at(distance), self.pair_of(self.at(0)), self.load_around(distance));
        let (its_pair, ops) = (self.pair_of(mate), &self.problem.ops);
        let Some(capacity) = self.problem.resources[pair.machine].capacity else { return false };
        let space: i64 = (0..size).chain([distance]).map(|member| ops[self.at(member)].needs.sharing.space).sum();
        if !self.set_pair(mate, pair) {
            return false;
        } else if its_load.start == distance && its_load.len() > 1 {
            self.set_joins(self.at(distance + 1), false);
        }
        let its_team = self.plan.teams[mate];
        self.set_joins(mate, true);
        let earlier = self.bring_to_the_cursor(distance..distance + 1);
        if (0..earlier).any(|before| self.old_order[..size].contains(&self.at(before))) {
            return false;
        }
        self.plan.order[self.cursor + earlier..][..=size].rotate_left(1);
        if space > capacity.room || rng.chance(PARAMS.exchange_chance) {
            let place = earlier + rng.below(size);
            let leaver = self.at(place);
            self.set_team(self.at(place + 1), self.plan.teams[leaver]);
            self.set_team(leaver, its_team);
            self.set_pair(leaver, its_pair);
            if its_load.start == distance && its_load.len() > 1 {
                self.set_joins(self.at(distance + 1), true);
            }
            self.stretch(its_load.end)[place..=distance].rotate_left(1);
            self.mend_precedence(its_load.end);
        }
        true
    }

    /// Lets the operation at the cursor wait for a later load, and join that.
    fn wait_for_a_load(&mut self, rng: &mut Rng) -> bool {
        let Some(distance) = self.find_mate(self.load_around(0).end, rng) else { return false };
        let (op, load) = (self.at(0), self.load_around(distance));
        if !self.set_pair(op, self.pair_of(self.at(distance))) {
            return false;
        }
        self.set_joins(op, true);
        self.stretch(load.end).rotate_left(1);
        self.mend_precedence(load.end);
        true
    }

    /// Moves some operations to the cursor, after all that they follow. Returns how many that is.
    fn bring_to_the_cursor(&mut self, moved: Range<usize>) -> usize {
        let (ops, size) = (&self.problem.ops, moved.len());
        let stretch = self.stretch(moved.end);
        let mut carried = moved.clone();
        for index in (0..moved.start).rev() {
            // The carried ones stand together, and move up past all that they do not follow.
            if stretch[carried.clone()].iter().any(|&op| ops[op].follows(stretch[index])) {
                carried.start -= 1;
            } else {
                stretch[index..carried.end].rotate_left(1);
                carried = index..carried.end - 1;
            }
        }
        carried.len() - size
    }

    fn pull_whole(&mut self, load: Range<usize>) -> bool {
        if load.start == 0 {
            return false;
        }
        let leader = self.at(load.start);
        self.bring_to_the_cursor(load.clone());
        self.meets(leader, &self.old_order[..load.start]) || self.at(0) != leader
    }

    /// Sends the load of `size` members behind the first `length` operations.
    fn push_whole(&mut self, size: usize, length: usize) -> bool {
        let leader = self.at(0);
        if !self.meets(leader, &self.plan.order[self.cursor..][size.min(length)..length]) {
            return false;
        }
        self.stretch(length).rotate_left(size);
        self.mend_precedence(length);
        true
    }

    /// Within the next `length` operations, puts each off until all that it follows have come, and their loads are through.
    fn mend_precedence(&mut self, length: usize) {
        let (ops, Self { plan, is_to_come, put_off, cursor, .. }) = (&self.problem.ops, self);
        let stretch = &mut plan.order[*cursor..][..length];
        for &op in stretch.iter() {
            is_to_come[op] = true;
        }
        let mut kept = 0;
        for index in 0..length {
            put_off.push(stretch[index]);
            let is_within_a_load = stretch.get(index + 1).is_some_and(|&next| plan.teams[next].joins);
            let mut asked = if is_within_a_load { put_off.len() - 1 } else { 0 };
            while let Some(&op) = put_off.get(asked) {
                if ops[op].before.iter().any(|link| is_to_come[link.from]) {
                    asked += 1;
                    continue;
                }
                (stretch[kept], is_to_come[op]) = (put_off.remove(asked), false);
                kept += 1;
                asked = if is_within_a_load { asked } else { 0 };
            }
        }
    }

    /// Gives a pair to all in the load that can have it, and says whether that is a change.
    pub fn give_load_to(&mut self, pair: Pair) -> bool {
        let is_new = pair != self.pair_of(self.at(0));
        for member in self.load_around(0).filter(|_| is_new) {
            self.set_pair(self.at(member), pair);
        }
        is_new
    }
}
