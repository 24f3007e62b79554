//! The groups, their stallions, and Eq. 15.

use super::aim::{Aim, Calling};
use super::temper::Temper;
use crate::problem::{Objective, Problem, Score};
use crate::search::archive::Member;
use crate::search::paper::crossover::{ipox, mpx};
use crate::search::plan::Plan;
use crate::search::random::{Draw, Rng};
use crate::search::{Goal, Settings};

/// A foal whose training is over.
pub(super) struct Horse {
    pub member: Member,
    pub temper: Temper,
}

pub(super) struct Group {
    pub calling: Calling,
    /// Its part of the effort; the shares sum to 1.
    pub share: f64,
    pub aim: Aim,
    /// Best first, so the first is the stallion.
    pub members: Vec<Horse>,
    pub size: usize,
    /// The effort, in seconds, that one foal gets.
    pub training: f64,
}

pub(super) struct Herd {
    pub groups: Vec<Group>,
    /// The best value of each objective so far.
    pub best: Score,
}

/// What the search has to spend.
pub(super) struct Effort {
    pub lanes: usize,
    /// For each lane.
    pub seconds: f64,
    /// Whether sweeps can do most of the work. The other methods need far longer to settle a foal.
    pub faithful: bool,
}

fn callings(problem: &Problem, settings: &Settings) -> Vec<(Calling, f64)> {
    use {Calling::*, Objective::*};
    if settings.goal == Goal::Makespan || (settings.delivery_only && !problem.has_due_dates) {
        return vec![(Least(Makespan), 1.0); 2];
    } else if settings.delivery_only {
        return vec![(Delivery, 1.0)];
    }
    // Groups that have one foal each take their turns in this order, so the later ones build on the first.
    let mut callings = match problem.has_due_dates {
        true => vec![(Delivery, 10.0), (Least(Makespan), 2.0), (Least(Lateness), 1.0), (Balanced, 1.5), (Roving, 1.5)],
        false => vec![(Least(Makespan), 3.5), (Balanced, 0.7), (Roving, 5.0)],
    };
    callings.extend([(Least(MaxWorkload), 0.5), (Least(TotalWorkload), 0.3)]);
    if problem.published.is_some() {
        callings.splice(..0, [(Least(Changed), 2.0), (Balanced, 4.0)]);
    }
    callings
}

impl Herd {
    pub fn new(
        problem: &Problem,
        settings: &Settings,
        population: usize,
        Effort { lanes, seconds, faithful }: Effort,
        best: Score,
    ) -> Self {
        let callings = callings(problem, settings);
        let total: f64 = callings.iter().map(|(_, share)| share).sum();
        let sweep = problem.open.len() as f64 * super::lane::VISIT;
        let groups = callings.iter().map(|&(calling, share)| {
            let (share, own) = (share / total, seconds * share / total);
            // Foals grow in number and in length together, so that neither runs short as the effort grows.
            let least = sweep
                * if faithful && !problem.has_due_dates {
                    200.0
                } else if faithful {
                    2_000.0
                } else {
                    20_000.0
                };
            let rounds = ((own * lanes as f64 / least).sqrt() / lanes as f64).max(1.0).round();
            let foals = rounds * lanes as f64;
            let training = if calling == Calling::Roving { (own / 8.0).min(60.0 * sweep) } else { own / rounds };
            let size = ((foals / 4.0) as usize).clamp(1, population.div_ceil(callings.len()).max(2));
            Group { calling, share, aim: Aim::of(calling, problem, &best), members: Vec::new(), size, training }
        });
        Self { groups: groups.collect(), best }
    }

    /// Weighs the objectives anew as their best values fall.
    pub fn refocus(&mut self, problem: &Problem, best: Score) {
        self.best = best;
        self.groups.iter_mut().for_each(|group| group.aim = Aim::of(group.calling, problem, &best));
    }

    /// The group furthest behind its share, given the effort that each has had.
    pub fn neediest(&self, given: &[f64]) -> usize {
        let due = |index: usize| (given[index] + self.groups[index].training / 2.0) / self.groups[index].share;
        (0..self.groups.len()).min_by(|&a, &b| due(a).total_cmp(&due(b))).unwrap_or(0)
    }

    /// A temper for a foal of `group`, from the best of two horses drawn from each group with its calling.
    pub fn inherit(&self, group: usize, rng: &mut Rng) -> Option<Temper> {
        let Group { calling, aim, .. } = &self.groups[group];
        let kin = self.groups.iter().filter(|other| other.calling == *calling && !other.members.is_empty());
        let drawn = kin.map(|other| &other.members[rng.below(other.members.len()).min(rng.below(other.members.len()))]);
        let parent = drawn.min_by(|a, b| aim.value(&a.member.score).total_cmp(&aim.value(&b.member.score)))?;
        Some(parent.temper.handed_down(rng))
    }

    /// Eq. 15: a member crossed with its own stallion, then with another group's.
    pub fn breed(&self, problem: &Problem, group: usize, rng: &mut Rng) -> Plan {
        let members = &self.groups[group].members;
        let horse = if members.len() > 1 { rng.one_of(&members[1..]) } else { &members[0] };
        let foal = cross(problem, &horse.member.plan, &members[0].member.plan, 0.4, rng);
        let other = &self.groups[(group + 1 + rng.below(self.groups.len() - 1)) % self.groups.len()];
        // A stallion with another calling has less to teach.
        let share = if other.calling == self.groups[group].calling { 0.2 } else { 0.05 };
        other.members.first().map_or(foal.clone(), |stallion| cross(problem, &foal, &stallion.member.plan, share, rng))
    }
}

impl Group {
    /// Takes a member in unless its like is there, and lets the worst go.
    pub fn admit(&mut self, horse: Horse) {
        if self.members.iter().all(|other| other.member.score != horse.member.score) {
            self.members.insert(0, horse);
        }
        self.members.sort_by(|a, b| self.aim.value(&a.member.score).total_cmp(&self.aim.value(&b.member.score)));
        self.members.truncate(self.size);
    }
}

/// IPOX and MPX on one set of orders, so that an order's turns and pairs come from the same parent.
fn cross(problem: &Problem, first: &Plan, second: &Plan, share: f64, rng: &mut Rng) -> Plan {
    let given: Vec<bool> = problem.orders.iter().map(|_| rng.chance(share)).collect();
    let mask: Vec<bool> = problem.ops.iter().map(|op| given[op.order]).collect();
    Plan { order: ipox(&first.order, &second.order, |op| !mask[op]), modes: mpx(&first.modes, &second.modes, &mask) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fixtures::{problem, sample};
    use crate::search::random::seeded;

    #[test]
    fn foals_mostly_inherit_the_temper_of_the_better_horse() {
        let problem = problem(&sample("coupler"));
        let (best, settings) = (problem.bounds().score, Settings { goal: Goal::Makespan, ..Settings::default() });
        let mut herd = Herd::new(&problem, &settings, 40, Effort { lanes: 2, seconds: 10.0, faithful: true }, best);
        let mut rng = seeded(1);
        assert!(herd.inherit(0, &mut rng).is_none());
        for (delay, thrift) in [(600, 1.0), (60, 16.0)] {
            let mut member = Member { score: best, plan: Plan::quickest(&problem).into() };
            member.score[Objective::Makespan] += delay;
            herd.groups[1].admit(Horse { member, temper: Temper { thrift, ..Temper::MILD } });
        }
        // Three in four, and from the other group too, since it has the same calling.
        let thrifty = (0..400).filter_map(|_| herd.inherit(0, &mut rng)).filter(|temper| temper.thrift >= 8.0).count();
        assert!((270..330).contains(&thrifty), "{thrifty}");
    }
}
