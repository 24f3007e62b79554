//! The improved wild horse optimiser (section 4.6).

use super::crossover::cross;
use super::local_search::explore;
use super::mutation::mutate;
use super::{Decoders, Horse, archive, first_generation, survivors};
use crate::search::Run;
use crate::search::pareto::Standing;
use crate::search::random::{Draw, Rng, seeded};

pub(in crate::search) fn search(run: &mut Run) {
    let (size, goal) = (run.population(), run.settings.goal);
    let (mut decoders, mut rng) = (Decoders::new(run.problem), seeded(run.settings.seed));
    let (mut herd, _) = survivors(first_generation(run, &mut decoders, &mut rng), size, goal);
    while run.proceed() {
        let foals = breed(run, &herd, &mut decoders, &mut rng);
        archive(run, &foals);
        herd.extend(foals);
        let (selected, standings) = survivors(herd, size, goal);
        (herd, _) = survivors(improve(run, selected, &standings, &mut decoders, &mut rng), size, goal);
    }
}

/// Eq. 15 and the mutations. The herd comes best first and is dealt out to the groups in turn, so each group's
/// first member, its stallion, is its best by rank and then by crowding distance.
fn breed(run: &Run, herd: &[Horse], decoders: &mut Decoders, rng: &mut Rng) -> Vec<Horse> {
    let (problem, rates) = (run.problem, run.settings.rates);
    let groups = ((herd.len() as f64 * rates.stallions).ceil() as usize).max(2).min(herd.len());
    let foals = decoders.in_parallel(&run.budget, herd.len(), rng, |member, rng, decoder| {
        let group = member % groups;
        let other_group = (group + 1 + rng.below(groups - 1)) % groups;
        let own = &herd[member].genome;
        let foals = if rng.chance(rates.crossover) {
            let [grazed, _] = cross(problem, own, &herd[group].genome, rng);
            cross(problem, &grazed, &herd[other_group].genome, rng)
        } else {
            [own.clone(), own.clone()]
        };
        foals.map(|mut foal| {
            mutate(problem, &mut foal, rates.mutation, rng);
            decoder.decode(&foal)
        })
    });
    foals.into_iter().flatten().collect()
}

/// Section 4.5: searches around the less crowded half of each front, and replaces that half by the best found.
fn improve(
    run: &mut Run,
    herd: Vec<Horse>,
    standings: &[Standing],
    decoders: &mut Decoders,
    rng: &mut Rng,
) -> Vec<Horse> {
    let (goal, budget) = (run.settings.goal, run.budget.clone());
    let mut in_search_set = Vec::new();
    for front in standings.chunk_by(|a, b| a.rank == b.rank) {
        in_search_set.extend((0..front.len()).map(|place| place < front.len().div_ceil(2)));
    }
    let (mut searched, mut rest) = (Vec::new(), Vec::new());
    for (horse, is_searched) in herd.into_iter().zip(in_search_set) {
        if is_searched {
            searched.push(horse);
        } else {
            rest.push(horse);
        }
    }
    // Steps 1 to 4 fill the comparison set.
    let explored = decoders.in_parallel(&run.budget, searched.len(), rng, |member, _, decoder| {
        explore(&searched[member], goal, &budget, decoder)
    });
    let compared: Vec<Horse> = explored.into_iter().flatten().collect();
    archive(run, &compared);
    // Step 5.
    let (best, _) = survivors(compared, searched.len(), goal);
    rest.extend(best);
    rest
}
