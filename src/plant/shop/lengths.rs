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
    /// A share of a step, without a changeover. Without a skill only its setup is attended.
    pub fn length(&self, key: StepKey, skill: Option<Skill>, share: Decimal) -> Length {
        let step = self.step(key);
        let least = step.process.and_then(|process| self.processes[process].least_minutes);
        let pieces = share * self.pieces(key);
        let work = skill.map_or(Decimal::ZERO, |skill| skill.minutes_for(pieces * step.factor, step.minutes, least));
        Length {
            attended: to_seconds((share * step.setup).saturating_add(work)).min(TOO_LONG),
            unattended: to_seconds(pieces * step.unattended).min(TOO_LONG),
        }
    }

    /// What is left of a step for someone with this skill. A time that the entry states is that of its own pair.
    pub fn length_left(&self, key: StepKey, skill: Option<Skill>, entry: Option<&Entry>) -> Length {
        let Some(entry) = entry else { return self.length(key, skill, Decimal::ONE) };
        let mut left = self.length(key, skill, entry.left);
        if let Some(stated) = entry.attended_left {
            let own = self.skill_on(key, entry.machine.as_deref(), entry.worker.as_deref());
            let [theirs, ours] = [own, skill].map(|skill| self.length(key, skill, Decimal::ONE).attended);
            left.attended = if theirs > 0 { (stated * ours + theirs / 2) / theirs } else { stated }.min(TOO_LONG);
        }
        left.unattended = entry.unattended_left.unwrap_or(left.unattended).min(TOO_LONG);
        left
    }

    /// Makes an entry say that all of its setup is done, where its share would leave a part of that too.
    pub fn take_off_setup(&self, entry: &mut Entry) {
        let Some(key) = self.step_of_entry(entry).filter(|&key| !self.step(key).setup.is_zero()) else { return };
        let skill = self.skill_on(key, entry.machine.as_deref(), entry.worker.as_deref());
        let [whole, setup] = [skill, None].map(|skill| self.length(key, skill, entry.left).attended);
        if whole > setup && !entry.runs_alone() {
            entry.attended_left = Some(whole - setup);
        }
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

    /// Makes an entry say that `left` remains on its own pair: by a short percentage if one is exact to the second,
    /// and else by the times themselves.
    pub fn state_time_left(&self, key: StepKey, entry: &mut Entry, left: Length) {
        const LEAST: Decimal = Decimal::from_parts(1, 0, 0, false, 3);
        let skill = self.skill_on(key, entry.machine.as_deref(), entry.worker.as_deref());
        let whole = self.length(key, skill, Decimal::ONE);
        let share = (Decimal::from(left.total()) / Decimal::from(whole.total().max(1))).min(Decimal::ONE);
        let mut roundings = (2..=6).map(|decimals| share.round_dp(decimals));
        // That the worker has left is said by an attended time of 0, even where the step never had more.
        let runs_alone = left.attended == 0 && left.unattended > 0;
        let exact = roundings.find(|&share| !share.is_zero() && !runs_alone && self.length(key, skill, share) == left);
        entry.left = exact.unwrap_or(share.round_dp(3).max(LEAST));
        entry.attended_left = exact.is_none().then_some(left.attended);
        entry.unattended_left = (exact.is_none() && whole.unattended + left.unattended > 0).then_some(left.unattended);
    }
}
