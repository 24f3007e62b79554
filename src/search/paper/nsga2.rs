//! NSGA-II (Deb et al., 2002) on the paper's encoding and operators, without groups or local search.

use super::crossover::cross;
use super::mutation::mutate;
use super::{Decoders, archive, first_generation, survivors};
use crate::search::Run;
use crate::search::random::{Draw, seeded};

pub(in crate::search) fn search(run: &mut Run) {
    let (problem, size, goal, rates) = (run.problem, run.population(), run.settings.goal, run.settings.rates);
    let (mut decoders, mut rng) = (Decoders::new(run.problem), seeded(run.settings.seed));
    let (mut population, _) = survivors(first_generation(run, &mut decoders, &mut rng), size, goal);
    while run.proceed() {
        let pairs = decoders.in_parallel(&run.budget, size.div_ceil(2), &mut rng, |_, rng, decoder| {
            // The population comes best first, so the lower index wins a binary tournament.
            let a = &population[rng.lower_of_two(population.len())].genome;
            let b = &population[rng.lower_of_two(population.len())].genome;
            let children = if rng.chance(rates.crossover) { cross(problem, a, b, rng) } else { [a.clone(), b.clone()] };
            children.map(|mut child| {
                mutate(problem, &mut child, rates.mutation, rng);
                decoder.decode(&child)
            })
        });
        let children: Vec<_> = pairs.into_iter().flatten().collect();
        archive(run, &children);
        population.extend(children);
        (population, _) = survivors(population, size, goal);
    }
}
