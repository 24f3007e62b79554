//! Adds workers to a flexible job shop instance (section 5.1).

use crate::files::benchmark::{Choice, Instance};
use crate::search::random::{Draw, Rng};

/// Table 2: the workers of each machine, for the six shop sizes that the paper has.
const TABLE_2: [&str; 6] = [
    "1 3; 2 3; 1 3; 1 2",
    "1 4; 2 4; 1 3; 2 3; 1 4",
    "1 3; 2 4; 1 4; 2 3 4; 1 2; 3",
    "1 3; 2 4; 4; 2 3; 1 6; 3 4 5; 4 5; 5 6",
    "1 4; 2 6; 1 3; 2 3 6; 1 5; 5; 4 5; 3 6; 2 4; 3 6",
    "1 8; 2 4; 3 8; 3 7; 6; 5; 2 5; 1 5 6; 4 7; 1 6 8; 2 3; 4; 4; 7 8; 5 7",
];

fn parse_operators(text: &str) -> Option<Vec<Vec<usize>>> {
    let worker = |word: &str| word.parse().ok().filter(|worker| (1..=crate::plant::limits::RESOURCES).contains(worker));
    let machine = |list: &str| {
        list.split_whitespace()
            .map(worker)
            .collect::<Option<std::collections::BTreeSet<_>>>()
            .filter(|set| !set.is_empty())
    };
    text.split(';').map(|list| machine(list).map(Vec::from_iter)).collect()
}

/// Each time is drawn from [p, p + δ], with δ drawn from [2, 8] once per operation.
///
/// `operators` lists each machine's workers as in "1 3; 2 4"; without it, Table 2's row for that many machines.
pub(crate) fn add_workers(instance: &Instance, operators: Option<&str>, rng: &mut Rng) -> Result<Instance, String> {
    if instance.workers > 0 {
        return Err("It has workers already".to_owned());
    }
    let fits = |table: &Vec<Vec<usize>>| table.len() == instance.machines;
    let table = match operators {
        Some(text) => parse_operators(text).filter(fits),
        None => TABLE_2.into_iter().filter_map(parse_operators).find(fits),
    };
    let table = table.ok_or_else(|| {
        format!("It has {} machines. List the workers of each with --operators, as in \"1 3; 2 4\"", instance.machines)
    })?;
    let mut jobs = instance.jobs.clone();
    for choices in jobs.iter_mut().flatten() {
        let spread = 2 + rng.below(7);
        let mut staffed = Vec::new();
        for &Choice { machine, minutes, .. } in choices.iter() {
            for &worker in &table[machine - 1] {
                staffed.push(Choice { machine, worker, minutes: minutes + rng.below(spread + 1) });
            }
        }
        *choices = staffed;
    }
    Ok(Instance { machines: instance.machines, workers: table.iter().flatten().copied().max().unwrap_or(1), jobs })
}
