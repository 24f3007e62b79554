//! Which rules each fast approximation models.
//!
//! Nothing here has a catch-all. A new [`Rule`], or a new field of an [`Op`], its [`Needs`], a [`Link`], [`Mode`] or [`Pair`], does
//! not compile until it is said what each approximation makes of it, and [`Fit::Off`] is always a safe answer.

use super::needs::Needs;
use super::{CalendarId, Link, Mode, Op, OpId, Pair, Problem};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Approximation {
    /// Weighing moves by soft paths in working time. Where it is off, ranks and annealing take its place.
    Paths,
    /// Weighing moves in one queue for each operation, in working time. Where it is off, paths take its place.
    Blocks,
    /// Sweeping with one resource for each operation, which is quicker. Where it is off, they have room for more.
    OneSlot,
    /// Taking the steps of alike orders to be interchangeable. It is off order by order.
    AlikeOrders,
    /// The lower bounds. Where they are off, they are 0.
    Bounds,
    /// Rounding the bound on the finish up to what all durations are multiples of.
    RoundedFinish,
    /// The same for the bound on the busiest machine.
    RoundedLoad,
}

/// What a plant can ask beyond steps that follow each other, each on one of its eligible resources.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Rule {
    /// A pair that is not just a machine, or just a worker.
    BothOrNeither,
    Release,
    Wait,
    Unattended,
    /// Shifts, overtime and absences.
    Hours,
    PauseLimit,
    Changeovers,
    PinnedStart,
    /// Operations that are finished or under way.
    History,
    /// No more than sweeps have room for.
    Helpers,
    ManyHelpers,
    Tools,
    Handover,
    Transfer,
    /// Parts that leave and come back only in the shop's hours.
    Outside,
    Setters,
    /// Less than a whole person.
    Attention,
    SharedLoads,
    /// Unattended time that differs by machine, as an oven's does.
    UnattendedByMachine,
}

/// The helpers and tools of one operation that sweeps have room for.
pub(crate) const SWEPT_EXTRAS: usize = 4;

/// Best first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    Modelled,
    /// Left out, wholly or in part, in a way that does no harm: a bound still holds, and a proposal is still timed.
    Relaxed,
    Off,
}

impl Approximation {
    fn fit(self, rule: Rule) -> Fit {
        use Rule::*;
        match self {
            Self::Paths => match rule {
                BothOrNeither | Release | Wait | Unattended | History | Helpers => Fit::Modelled,
                // Each is one more resource until the worker leaves. The timer picks a tool's unit anew, and adds the helpers that are missing.
                ManyHelpers | Tools => Fit::Relaxed,
                // A lag that follows from both durations, without their pauses and changeovers.
                Transfer => Fit::Relaxed,
                // The first worker is taken to do it all.
                Handover => Fit::Relaxed,
                // Everyone is taken to work whenever anyone does.
                Hours | PauseLimit => Fit::Relaxed,
                // The next operation's changeover counts only on the paths that come along the machine.
                Changeovers => Fit::Relaxed,
                // Its days are taken to pass evenly over the shop's week.
                Outside => Fit::Relaxed,
                // A release, and a sink whose share grows while the pin is missed.
                PinnedStart => Fit::Relaxed,
                // The least is taken for all.
                UnattendedByMachine => Fit::Relaxed,
                // Paths give each resource one operation at a time.
                Setters | Attention | SharedLoads => Fit::Off,
            },
            Self::Blocks => match rule {
                Release | Wait | History => Fit::Modelled,
                // Everyone is taken to work whenever anyone does, and a worker to stay to the end.
                Hours | PauseLimit | Unattended => Fit::Relaxed,
                BothOrNeither | Changeovers | PinnedStart | Outside => Fit::Off,
                Helpers | ManyHelpers | Tools | Handover | Transfer => Fit::Off,
                Setters | Attention | SharedLoads | UnattendedByMachine => Fit::Off,
            },
            Self::OneSlot => match rule {
                Setters | Attention | SharedLoads | UnattendedByMachine => Fit::Off,
                BothOrNeither | Unattended | Outside | Helpers | ManyHelpers | Tools | Handover | Transfer => Fit::Off,
                Release | Wait | History | Hours | PauseLimit | Changeovers | PinnedStart => Self::Paths.fit(rule),
            },
            Self::AlikeOrders => match rule {
                BothOrNeither | Release | Wait | Unattended | Hours | PauseLimit | Changeovers | History => {
                    Fit::Modelled
                }
                Outside => Fit::Modelled,
                // A pin names one order's step.
                PinnedStart => Fit::Off,
                Helpers | ManyHelpers | Tools | Handover | Transfer => Fit::Off,
                Setters | Attention | SharedLoads | UnattendedByMachine => Fit::Off,
            },
            Self::Bounds => match rule {
                BothOrNeither | Release | Wait | Unattended | History => Fit::Modelled,
                // A chain of steps keeps them, but the sums of work count each resource's hours on their own.
                Hours | PauseLimit | Outside => Fit::Relaxed,
                // They only add time, and take choices away.
                Changeovers | PinnedStart => Fit::Relaxed,
                // Their time is priced and summed, but a chain of steps does not wait for them.
                Helpers | ManyHelpers | Tools => Fit::Relaxed,
                // The quickest worker is taken to be there whenever any is, and only the first and last batch count.
                Handover | Transfer => Fit::Relaxed,
                // An operation counts with its share of a person, and of a full load on the machine that suits it best.
                Setters | Attention | SharedLoads | UnattendedByMachine => Fit::Relaxed,
            },
            Self::RoundedFinish => match rule {
                BothOrNeither | Release | Wait | Unattended | PauseLimit | Changeovers | PinnedStart => Fit::Modelled,
                Helpers | ManyHelpers | Tools => Fit::Modelled,
                // Work can then start at any second.
                Hours | History | Handover | Transfer | Outside => Fit::Off,
                // A setup on its own need be no multiple.
                Setters | Attention | SharedLoads | UnattendedByMachine => Fit::Off,
            },
            Self::RoundedLoad => match rule {
                BothOrNeither | Release | Wait | Unattended | Hours | PauseLimit | Changeovers | PinnedStart
                | History => Fit::Modelled,
                Helpers | ManyHelpers | Tools | Transfer | Outside | Setters | Attention => Fit::Modelled,
                SharedLoads | UnattendedByMachine => Fit::Off,
                // Workers of different paces share a job at any second.
                Handover => Fit::Off,
            },
        }
    }

    pub fn is_usable(self, problem: &Problem) -> bool {
        self.worst_fit(problem.rules()) < Fit::Off
    }

    pub fn is_usable_for(self, problem: &Problem, op: OpId) -> bool {
        self.worst_fit(&rules_for(problem, &problem.ops[op])) < Fit::Off
    }

    /// Whether it models every rule that the problem has.
    pub fn is_exact(self, problem: &Problem) -> bool {
        self.worst_fit(problem.rules()) == Fit::Modelled
    }

    fn worst_fit(self, rules: &[Rule]) -> Fit {
        rules.iter().map(|&rule| self.fit(rule)).max().unwrap_or(Fit::Modelled)
    }
}

/// The rules that bear on an operation.
fn rules_for(problem: &Problem, op: &Op) -> Vec<Rule> {
    let Op {
        order: _,
        family: _,
        before: _,
        is_plain: _,
        may_share,
        modes,
        after,
        release,
        pinned_start,
        unattended,
        wait,
        longest_pause,
        needs,
    } = op;
    let Needs {
        helpers,
        tools,
        relief,
        supplies,
        trip,
        setters,
        attention,
        by_machine: _,
        sharing: _,
        may_help: _,
        pools: _,
        relief_hours: _,
        setup: _,
        made_before: _,
    } = &**needs;
    let link_waits = |&Link { from: _, to: _, wait, overlaps: _ }: &Link| wait.length() > 0;
    let keeps_hours =
        |&Mode { pair: Pair { machine: _, worker: _ }, work: _, calendar }: &Mode| calendar != CalendarId::ALWAYS;
    let applying = [
        (Rule::BothOrNeither, modes.iter().any(|mode| mode.pair.holds().count() != 1)),
        (Rule::Release, *release > 0),
        (Rule::Wait, wait.length() > 0 || after.iter().any(link_waits)),
        (Rule::Unattended, *unattended > 0),
        (Rule::Hours, problem.has_hours()),
        (Rule::PauseLimit, longest_pause.is_some() && modes.iter().any(keeps_hours)),
        (Rule::Changeovers, !problem.changeovers.is_empty()),
        (Rule::PinnedStart, pinned_start.is_some()),
        (Rule::History, !problem.settled.is_empty()),
        (Rule::Helpers, (1..=SWEPT_EXTRAS).contains(helpers)),
        (Rule::ManyHelpers, *helpers > SWEPT_EXTRAS),
        (Rule::Tools, !tools.is_empty()),
        (Rule::Setters, !setters.is_empty()),
        (Rule::Attention, !attention.is_full() || problem.has_minding),
        (Rule::SharedLoads, *may_share),
        (Rule::UnattendedByMachine, op.has_unattended_by_machine()),
        (Rule::Outside, trip.is_some()),
        (Rule::Handover, !relief.is_empty() || !problem.opening.booked_ahead.is_empty()),
        (Rule::Transfer, !supplies.is_empty() || after.iter().any(|link| link.overlaps)),
    ];
    applying.into_iter().filter(|&(_, applies)| applies).map(|(rule, _)| rule).collect()
}

impl Problem {
    /// The rules that bear on any operation.
    fn rules(&self) -> &[Rule] {
        self.rules.get_or_init(|| {
            let mut rules = Vec::new();
            for rule in self.ops.iter().flat_map(|op| rules_for(self, op)) {
                if !rules.contains(&rule) {
                    rules.push(rule);
                }
            }
            rules
        })
    }
}

impl Op {
    /// Whether the two differ in nothing but their orders and in who their neighbours are. Their crews and
    /// batches are not compared: the two must be plain, or be the same step of one route.
    pub fn is_like(&self, other: &Self) -> bool {
        let Self {
            order: _,
            before: _,
            is_plain: _,
            may_share: _,
            needs,
            after,
            modes,
            release,
            pinned_start,
            unattended,
            wait,
            longest_pause,
            family,
        } = other;
        let terms = |&Link { from: _, to: _, wait, overlaps }: &Link| (wait, overlaps);
        self.after.iter().map(terms).eq(after.iter().map(terms))
            && self.modes == *modes
            && self.release == *release
            && self.pinned_start == *pinned_start
            && self.unattended == *unattended
            && self.wait == *wait
            && self.longest_pause == *longest_pause
            && self.family == *family
            && self.needs.trip == needs.trip
    }
}

#[cfg(test)]
mod tests {
    use super::Approximation::*;
    use crate::fixtures::{DAY_SHIFT, op, plant, problem, with};

    const SAW: &str = "#equipment: Process|Machines; Cut|Saw #times: Process|Ana; Cut|60
        #routes: Product|Step|Process|Wait|Unattended; P|1|Cut|5|5 #orders: Order|Product; A|P; B|P";

    #[test]
    fn hours_make_paths_inexact_and_stop_the_rounding_of_the_bound() {
        let (always_open, on_shifts) = (problem(&plant(SAW)), problem(&with(&plant(SAW), DAY_SHIFT)));
        assert!(Paths.is_exact(&always_open) && RoundedFinish.is_usable(&always_open));
        assert!(Paths.is_usable(&on_shifts) && !Paths.is_exact(&on_shifts));
        assert!(!RoundedFinish.is_usable(&on_shifts));
    }

    #[test]
    fn a_pin_sets_only_its_own_order_apart() {
        let problem = problem(&with(&plant(SAW), "#pins: Order|Step|Start; A|1|90"));
        assert!(!AlikeOrders.is_usable_for(&problem, op(&problem, "A 1")));
        assert!(AlikeOrders.is_usable_for(&problem, op(&problem, "B 1")));
    }
}
