//! The shop rules as paths see them: a helper or a tool is one more resource, and a transfer batch is a lag.

use super::network::Holds;
use crate::problem::{Crew, Link, Mode, Op, Pair, Problem, ResourceId, Team};
use crate::search::random::{Draw, Rng};

const WORKER: usize = Pair::MACHINE_SLOT + 1;

/// An operation under the shop rules holds its pair, then its helpers, and then its tools as far as there is room.
#[inline(always)]
pub(super) fn holds<const SLOTS: usize>(Pair { machine, worker }: Pair, crew: Option<&Crew>) -> Holds<SLOTS> {
    let mut extras = crew.into_iter().flat_map(|crew| crew.helpers.iter().chain(&crew.tools));
    std::array::from_fn(|slot| match slot {
        _ if SLOTS == 1 => machine.max(worker),
        Pair::MACHINE_SLOT => machine,
        WORKER => worker,
        _ => extras.next().copied().unwrap_or_default(),
    })
}

pub(super) fn team(problem: &Problem, holds: &[ResourceId]) -> Team {
    Team::of(holds[Pair::SLOTS..].iter().copied().filter(|&held| held.is_some() && problem.resources[held].is_worker()))
}

/// Gives `holds`, which has the pair of `mode`, the helpers and tools of `own`, or now and then others. A helper who
/// cannot work with the pair gives way to the old worker, or else to anyone who can.
pub(super) fn staff(holds: &mut [ResourceId], own: &[ResourceId], op: &Op, mode: &Mode, rng: &mut Rng) {
    let (pool, first_tool) = (op.needs.pool(mode), holds.len().min(Pair::SLOTS + op.needs.helpers));
    for slot in Pair::SLOTS..first_tool {
        let liked = if rng.coin() { [own[slot], own[WORKER]] } else { Default::default() };
        let liked = liked.into_iter().filter(|&worker| pool.iter().any(|helper| helper.worker == worker));
        let anyone = pool.iter().cycle().skip(rng.below(pool.len())).take(pool.len()).map(|helper| helper.worker);
        holds[slot] = liked.chain(anyone).find(|worker| !holds.contains(worker)).unwrap_or_default();
    }
    for (slot, tool) in (first_tool..holds.len()).zip(&op.needs.tools) {
        let any = ResourceId::new(tool.units.start + rng.below(tool.units.len()));
        holds[slot] = if tool.units.contains(&own[slot].index()) && rng.coin() { own[slot] } else { any };
    }
}

/// How far transfer batches let two linked steps overlap, if they run for so long and neither pauses.
pub(super) fn overlap(problem: &Problem, link: &Link, earlier: f64, later: f64) -> f64 {
    let (from, to) = (&problem.ops[link.from].needs, &problem.ops[link.to].needs);
    let Some(batches) = to.supply_from(link.from).map(|supply| &supply.batches) else { return 0.0 };
    let (making, using) = (earlier - from.setup as f64, later - to.setup as f64);
    let mut overlap = (1.0 - batches.through(0)) * making;
    for batch in [(batches.last() - 1).max(1), batches.last()] {
        overlap = overlap.min(later + (1.0 - batches.through(batch)) * making - (1.0 - batches.before(batch)) * using);
    }
    overlap
}
