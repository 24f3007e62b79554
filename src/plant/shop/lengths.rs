//! How long a step takes (rule 2), and how much of that its progress leaves to do.

use rust_decimal::Decimal;

use super::{Pairing, Shop, StepKey};
use crate::plant::clock::{DAY, Seconds};
use crate::plant::limits;
use crate::plant::progress::Entry;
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
    /// A share of a step, setup included, without a changeover. Without a pairing only its setup is attended. The days
    /// at a vendor are unattended time, of which there are no shares.
    pub fn length(&self, key: StepKey, by: Option<Pairing>, share: Decimal) -> Length {
        self.with_its_load(key, by, share, share)
    }

    /// The time for a share of a step's pieces, once it is set up.
    pub fn run_length(&self, key: StepKey, by: Option<Pairing>, share: Decimal) -> Length {
        self.with_its_load(key, by, Decimal::ZERO, share)
    }

    pub fn setup(&self, key: StepKey, by: Option<Pairing>) -> Seconds {
        self.with_its_load(key, by, Decimal::ONE, Decimal::ZERO).attended
    }

    /// A step that is known to be in a load takes as long as the load does.
    fn with_its_load(&self, key: StepKey, by: Option<Pairing>, of_setup: Decimal, of_run: Decimal) -> Length {
        let machine = by.and_then(|pairing| pairing.machine);
        let load = self.load_of(key).filter(|load| Some(load.machine) == machine);
        let Some((load, capacity)) = load.zip(self.capacity(machine)) else {
            return self.alone(key, by, of_setup, of_run);
        };
        let (mut setup, mut run) = (0, Length::default());
        for &member in &load.members {
            let (own_setup, own) =
                (self.alone(member, by, of_setup, Decimal::ZERO).attended, self.alone(member, by, of_setup, of_run));
            setup = setup.max(own_setup);
            run.attended = capacity.kind.combine(run.attended, own.attended - own_setup);
            run.unattended = capacity.kind.combine(run.unattended, own.unattended);
        }
        Length { attended: (setup + run.attended).min(TOO_LONG), unattended: run.unattended.min(TOO_LONG) }
    }

    /// A share of its setup, and a share of the rest.
    fn alone(&self, key: StepKey, by: Option<Pairing>, of_setup: Decimal, of_run: Decimal) -> Length {
        let (step, machine) = (self.step(key), by.and_then(|pairing| pairing.machine));
        if let Some(outside) = &step.outside {
            return Length { attended: 0, unattended: outside.time };
        }
        let least = step.process.and_then(|process| self.processes[process].least_minutes);
        let rounds = of_run.saturating_mul(self.rounds(key, machine));
        let work = by
            .map_or(Decimal::ZERO, |by| by.skill.minutes_for(rounds.saturating_mul(step.factor), step.minutes, least));
        let setup = of_setup.saturating_mul(self.setup_minutes(key, machine));
        Length {
            attended: to_seconds(setup.saturating_add(work)).min(TOO_LONG),
            unattended: to_seconds(rounds.saturating_mul(step.unattended)).min(TOO_LONG),
        }
    }

    /// The attended time that an entry has ahead of it before it makes any piece.
    pub fn setup_left(&self, key: StepKey, entry: &Entry) -> Seconds {
        let by_share = || self.with_its_load(key, self.pairing_of(key, entry), entry.left, Decimal::ZERO).attended;
        entry.setup_left.unwrap_or_else(by_share).min(entry.attended_left.unwrap_or(TOO_LONG))
    }

    /// What is left of a step for a pair. A time that the entry states is that of its own pair.
    pub fn length_left(&self, key: StepKey, by: Option<Pairing>, entry: Option<&Entry>) -> Length {
        let Some(entry) = entry.filter(|_| self.step(key).outside.is_none()) else {
            return self.length(key, by, Decimal::ONE);
        };
        // Where the setup is stated, only the rest depends on who does it.
        let by_share = |by, share| match entry.setup_left {
            Some(_) => self.run_length(key, by, share),
            None => self.length(key, by, share),
        };
        let setup = entry.setup_left.map_or(0, |_| self.setup_left(key, entry));
        let mut left = by_share(by, entry.left);
        if let Some(stated) = entry.attended_left.map(|stated| stated.min(TOO_LONG) - setup) {
            let own = self.pairing_of(key, entry);
            let [theirs, ours] = [own, by].map(|by| by_share(by, Decimal::ONE).attended);
            left.attended = if theirs > 0 { (stated * ours + theirs / 2) / theirs } else { stated };
        }
        left.attended = (left.attended + setup).min(TOO_LONG);
        left.unattended = entry.unattended_left.unwrap_or(left.unattended).min(TOO_LONG);
        left
    }

    /// The same for a step that is planned afresh, and so on its own. The times that an entry of a load states are the
    /// whole load's, so there only its share counts.
    pub fn left_to_plan(&self, key: StepKey, by: Option<Pairing>, entry: Option<&Entry>) -> Length {
        match entry {
            Some(entry) if self.load_of(key).is_some() => {
                let of_setup = if entry.setup_left.is_some() { Decimal::ZERO } else { entry.left };
                let left = self.alone(key, by, of_setup, entry.left);
                Length { attended: (left.attended + entry.setup_left.unwrap_or(0)).min(TOO_LONG), ..left }
            }
            Some(_) => self.length_left(key, by, entry),
            None => self.alone(key, by, Decimal::ONE, Decimal::ONE),
        }
    }

    /// The part of that before its first piece.
    pub fn setup_to_plan(&self, key: StepKey, by: Option<Pairing>, entry: Option<&Entry>) -> Seconds {
        let by_share = || self.alone(key, by, entry.map_or(Decimal::ONE, |entry| entry.left), Decimal::ZERO).attended;
        let attended = entry.filter(|_| self.load_of(key).is_none()).and_then(|entry| entry.attended_left);
        entry.and_then(|entry| entry.setup_left).unwrap_or_else(by_share).min(attended.unwrap_or(TOO_LONG))
    }

    /// The pair that an entry names.
    pub fn pairing_of(&self, key: StepKey, entry: &Entry) -> Option<Pairing> {
        self.pairing_on(key, entry.machine.as_deref(), entry.worker.as_deref())
    }

    /// How fast a pair does a step. A pair that is not eligible is taken to be as fast as the quickest that is.
    pub fn pairing_on(&self, key: StepKey, machine: Option<&str>, worker: Option<&str>) -> Option<Pairing> {
        self.eligible_pairing(key, machine, worker).or_else(|| {
            let (quickest, named) = (self.quickest(key)?, machine.and_then(|name| self.resources.find(name)));
            Some(Pairing { machine: named.map(|index| index as u16).or(quickest.machine), ..quickest })
        })
    }

    pub fn eligible_pairing(&self, key: StepKey, machine: Option<&str>, worker: Option<&str>) -> Option<Pairing> {
        let index = |name: Option<&str>| name.map(|name| self.resources.find(name));
        let is = |own: Option<u16>, wanted: Option<Option<usize>>| own.map(|own| Some(usize::from(own))) == wanted;
        let (machine, worker) = (index(machine), index(worker));
        let mut pairings = self.pairings(self.step(key)).iter().copied();
        pairings.find(|pairing| is(pairing.machine, machine) && is(pairing.worker, worker))
    }

    pub fn quickest(&self, key: StepKey) -> Option<Pairing> {
        let pairings = self.pairings(self.step(key)).iter().copied();
        pairings.min_by_key(|&pairing| self.length(key, Some(pairing), Decimal::ONE).attended)
    }

    /// Makes an entry say that `left` remains on its own pair, with `setup` of that before the pieces, and `share` of
    /// the pieces: by a short percentage if one is exact to the second, and else by the times themselves.
    pub fn state_left(&self, key: StepKey, entry: &mut Entry, left: Length, setup: Seconds, share: Decimal) {
        const LEAST: Decimal = Decimal::from_parts(1, 0, 0, false, 6);
        let (by, setup, share) =
            (self.pairing_of(key, entry), setup.min(left.attended), share.clamp(LEAST, Decimal::ONE));
        // That the worker has left is said by an attended time of 0, even where the step never had more.
        let runs_alone = left.attended == 0 && left.unattended > 0;
        let for_pieces = Length { attended: left.attended - setup, ..left };
        let is_exact = |&share: &Decimal| !runs_alone && self.run_length(key, by, share) == for_pieces;
        let is_near = |short: &Decimal| !short.is_zero() && (short - share).abs() < LEAST * Decimal::ONE_HUNDRED;
        let exact = (2..=8).map(|decimals| share.round_dp(decimals)).filter(is_near).find(is_exact);
        let has_unattended = left.unattended > 0 || !self.step(key).unattended.is_zero();
        entry.left = exact.unwrap_or(share.round_dp(8));
        entry.setup_left = (setup > 0 || self.setup(key, by) > 0).then_some(setup);
        entry.attended_left = exact.is_none().then_some(left.attended);
        entry.unattended_left = (exact.is_none() && has_unattended).then_some(left.unattended);
    }
}
