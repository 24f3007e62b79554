//! How long a step takes (rule 2), and how much of that its progress leaves to do.

use rust_decimal::Decimal;

use super::{Shop, StepKey};
use crate::plant::clock::{DAY, Seconds};
use crate::plant::limits;
use crate::plant::progress::Entry;
use crate::plant::skill::Skill;
use crate::plant::values::to_seconds;

/// Any length beyond the horizon is as impossible as this one.
const TOO_LONG: Seconds = limits::HORIZON_DAYS * DAY + 1;

/// Running time, without pauses.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Length {
    pub attended: Seconds,
    pub unattended: Seconds,
}

impl Length {
    pub fn total(self) -> Seconds {
        self.attended + self.unattended
    }
}

impl Shop {
    /// A share of a step, setup included, without a changeover. Without a skill only its setup is attended. The days at
    /// a vendor are unattended time, of which there are no shares.
    pub fn length(&self, key: StepKey, skill: Option<Skill>, share: Decimal) -> Length {
        self.length_of(key, skill, share * self.step(key).setup, share)
    }

    /// `setup` minutes, and a share of the pieces.
    fn length_of(&self, key: StepKey, skill: Option<Skill>, setup: Decimal, share: Decimal) -> Length {
        let step = self.step(key);
        if let Some(outside) = &step.outside {
            return Length { attended: 0, unattended: outside.time };
        }
        let least = step.process.and_then(|process| self.processes[process].least_minutes);
        let pieces = share * self.pieces(key);
        let work = skill.map_or(Decimal::ZERO, |skill| skill.minutes_for(pieces * step.factor, step.minutes, least));
        Length {
            attended: to_seconds(setup.saturating_add(work)).min(TOO_LONG),
            unattended: to_seconds(pieces * step.unattended).min(TOO_LONG),
        }
    }

    /// The time for a share of a step's pieces, once it is set up.
    pub fn run_length(&self, key: StepKey, skill: Option<Skill>, share: Decimal) -> Length {
        self.length_of(key, skill, Decimal::ZERO, share)
    }

    pub fn setup(&self, key: StepKey) -> Seconds {
        self.length(key, None, Decimal::ONE).attended
    }

    /// The attended time that an entry has ahead of it before it makes any piece.
    pub fn setup_left(&self, key: StepKey, entry: &Entry) -> Seconds {
        let setup = entry.setup_left.unwrap_or_else(|| self.length(key, None, entry.left).attended);
        setup.min(entry.attended_left.unwrap_or(TOO_LONG))
    }

    /// What is left of a step for someone with this skill. A time that the entry states is that of its own pair.
    pub fn length_left(&self, key: StepKey, skill: Option<Skill>, entry: Option<&Entry>) -> Length {
        let Some(entry) = entry.filter(|_| self.step(key).outside.is_none()) else {
            return self.length(key, skill, Decimal::ONE);
        };
        // Where the setup is stated, only the rest depends on who does it.
        let by_share = |skill, share| match entry.setup_left {
            Some(_) => self.run_length(key, skill, share),
            None => self.length(key, skill, share),
        };
        let setup = entry.setup_left.map_or(0, |_| self.setup_left(key, entry));
        let mut left = by_share(skill, entry.left);
        if let Some(stated) = entry.attended_left.map(|stated| stated.min(TOO_LONG) - setup) {
            let own = self.skill_of(key, entry);
            let [theirs, ours] = [own, skill].map(|skill| by_share(skill, Decimal::ONE).attended);
            left.attended = if theirs > 0 { (stated * ours + theirs / 2) / theirs } else { stated };
        }
        left.attended = (left.attended + setup).min(TOO_LONG);
        left.unattended = entry.unattended_left.unwrap_or(left.unattended).min(TOO_LONG);
        left
    }

    /// The skill of the pair that an entry names.
    pub fn skill_of(&self, key: StepKey, entry: &Entry) -> Option<Skill> {
        self.skill_on(key, entry.machine.as_deref(), entry.worker.as_deref())
    }

    /// How fast a pair does a step. A pair that is not eligible is taken to be as fast as the quickest that is.
    pub fn skill_on(&self, key: StepKey, machine: Option<&str>, worker: Option<&str>) -> Option<Skill> {
        self.eligible_skill(key, machine, worker).or_else(|| self.quickest(key).map(|pairing| pairing.skill))
    }

    pub fn eligible_skill(&self, key: StepKey, machine: Option<&str>, worker: Option<&str>) -> Option<Skill> {
        let index = |name: Option<&str>| name.map(|name| self.resources.find(name));
        let is = |own: Option<u16>, wanted: Option<Option<usize>>| own.map(|own| Some(usize::from(own))) == wanted;
        let (machine, worker) = (index(machine), index(worker));
        let mut pairings = self.pairings(self.step(key)).iter();
        let own = pairings.find(|pairing| is(pairing.machine, machine) && is(pairing.worker, worker));
        own.map(|pairing| pairing.skill)
    }

    pub fn quickest(&self, key: StepKey) -> Option<&super::Pairing> {
        let pairings = self.pairings(self.step(key)).iter();
        pairings.min_by_key(|pairing| self.length(key, Some(pairing.skill), Decimal::ONE).attended)
    }

    /// Makes an entry say that `left` remains on its own pair, with `setup` of that before the pieces, and `share` of
    /// the pieces: by a short percentage if one is exact to the second, and else by the times themselves.
    pub fn state_left(&self, key: StepKey, entry: &mut Entry, left: Length, setup: Seconds, share: Decimal) {
        const LEAST: Decimal = Decimal::from_parts(1, 0, 0, false, 6);
        let (skill, setup, share) =
            (self.skill_of(key, entry), setup.min(left.attended), share.clamp(LEAST, Decimal::ONE));
        // That the worker has left is said by an attended time of 0, even where the step never had more.
        let runs_alone = left.attended == 0 && left.unattended > 0;
        let for_pieces = Length { attended: left.attended - setup, ..left };
        let is_exact = |&share: &Decimal| !runs_alone && self.run_length(key, skill, share) == for_pieces;
        let is_near = |short: &Decimal| !short.is_zero() && (short - share).abs() < LEAST * Decimal::ONE_HUNDRED;
        let exact = (2..=8).map(|decimals| share.round_dp(decimals)).filter(is_near).find(is_exact);
        let has_unattended = left.unattended > 0 || !self.step(key).unattended.is_zero();
        entry.left = exact.unwrap_or(share.round_dp(8));
        entry.setup_left = (setup > 0 || self.setup(key) > 0).then_some(setup);
        entry.attended_left = exact.is_none().then_some(left.attended);
        entry.unattended_left = (exact.is_none() && has_unattended).then_some(left.unattended);
    }
}
