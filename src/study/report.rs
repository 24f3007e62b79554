//! The study's tables, as rows of text with the header first.

use super::statistics::{Anova, Source, mean};
use crate::problem::Score;
use crate::search::Algorithm;
use crate::search::pareto::hypervolume;

pub(crate) type Rows = Vec<Vec<String>>;

/// One search: the three objectives, in minutes, of each schedule on its front, soonest first.
#[derive(Clone, Debug)]
pub(crate) struct Sample {
    pub front: Vec<[f64; 3]>,
    pub seconds: f64,
}

impl Sample {
    pub fn new(front: &[Score], seconds: f64) -> Self {
        Self {
            front: front.iter().map(|score| std::array::from_fn(|index| score.values[index] as f64 / 60.0)).collect(),
            seconds,
        }
    }
}

/// Each algorithm's mean hypervolume in percent of all the runs' fronts merged, 10% past whose worst values the
/// reference point lies.
fn hypervolume_shares(runs: &[Vec<Sample>]) -> Vec<f64> {
    let points: Vec<&[f64; 3]> = runs.iter().flatten().flat_map(|sample| &sample.front).collect();
    let dominated =
        |point: &[f64; 3]| points.iter().any(|other| *other != point && other.iter().zip(point).all(|(a, b)| a <= b));
    let merged: Vec<&[f64]> = points.iter().filter(|point| !dominated(point)).map(|point| &point[..]).collect();
    let reference: [f64; 3] =
        std::array::from_fn(|index| 1.1 * merged.iter().map(|point| point[index]).fold(1e-9, f64::max));
    let whole = hypervolume(&merged, &reference);
    let share = |sample: &Sample| {
        100.0 * hypervolume(&sample.front.iter().map(|point| &point[..]).collect::<Vec<_>>(), &reference) / whole
    };
    runs.iter().map(|samples| mean(samples.iter().map(share))).collect()
}

/// Table 4 with Fig. 7's gaps against the first algorithm. `instances` holds each one's runs by algorithm.
pub(crate) fn comparison(algorithms: &[Algorithm], instances: &[(String, Vec<Vec<Sample>>)]) -> Rows {
    let header = [
        "Instance",
        "Algorithm",
        "f1",
        "f2",
        "f3",
        "Mean f1",
        "Seconds",
        "Gap f1 %",
        "Gap f2 %",
        "Gap f3 %",
        "Hypervolume %",
    ];
    let (mut rows, mut figures) = (vec![header.map(str::to_owned).to_vec()], vec![Vec::new(); algorithms.len()]);
    let mut add = |name: &str, algorithm: Algorithm, values: &[f64; 9]| {
        let numbers =
            values.iter().enumerate().map(|(index, value)| format!("{value:.*}", if index < 4 { 1 } else { 2 }));
        rows.push([name.to_owned(), algorithm.key().to_owned()].into_iter().chain(numbers).collect());
    };
    for (name, runs) in instances {
        let soonest = |samples: &[Sample]| {
            samples
                .iter()
                .map(|sample| sample.front[0])
                .min_by(|a, b| a[0].total_cmp(&b[0]).then(a[2].total_cmp(&b[2])))
        };
        let baseline = soonest(&runs[0]).unwrap_or_default();
        for (index, (samples, volume)) in runs.iter().zip(hypervolume_shares(runs)).enumerate() {
            let best = soonest(samples).unwrap_or_default();
            let gap =
                |objective: usize| 100.0 * (baseline[objective] - best[objective]) / baseline[objective].max(1e-9);
            let (makespan, seconds) =
                (mean(samples.iter().map(|s| s.front[0][0])), mean(samples.iter().map(|s| s.seconds)));
            let values = [best[0], best[1], best[2], makespan, seconds, gap(0), gap(1), gap(2), volume];
            add(name, algorithms[index], &values);
            figures[index].push(values);
        }
    }
    for (&algorithm, figures) in algorithms.iter().zip(&figures) {
        add(
            "mean",
            algorithm,
            &std::array::from_fn(|column| mean(figures.iter().map(|values: &[f64; 9]| values[column]))),
        );
    }
    rows
}

/// Section 5.2: the mean RPD of each setting, Table 3, and Fig. 5's intervals.
/// `makespans[instance][population][iterations]` holds those of the runs.
pub(crate) fn tuning(levels: [&[u64]; 2], makespans: &[Vec<Vec<Vec<f64>>>]) -> [Rows; 3] {
    let mut cells = vec![vec![Vec::new(); levels[1].len()]; levels[0].len()];
    for instance in makespans {
        let best = instance.iter().flatten().flatten().copied().fold(f64::MAX, f64::min).max(1e-9);
        for (cell, runs) in cells.iter_mut().flatten().zip(instance.iter().flatten()) {
            cell.push(mean(runs.iter().map(|makespan| 100.0 * (makespan - best) / best)));
        }
    }
    let (anova, names) = (Anova::of(&cells), ["Population", "Iterations"]);
    let number = |value: f64| if value.is_finite() { format!("{value:.3}") } else { "-".to_owned() };
    let header = |words: &[&str]| vec![words.iter().map(|word| (*word).to_owned()).collect::<Vec<_>>()];

    let mut grid = vec![
        ["Mean RPD %".to_owned()]
            .into_iter()
            .chain(levels[1].iter().map(|count| format!("{count} iterations")))
            .collect(),
    ];
    for (size, row) in levels[0].iter().zip(&cells) {
        grid.push(
            [format!("Population {size}")]
                .into_iter()
                .chain(row.iter().map(|cell| number(mean(cell.iter().copied()))))
                .collect(),
        );
    }
    let sum = |a: Source, b: Source| Source { freedom: a.freedom + b.freedom, squares: a.squares + b.squares };
    let model = sum(sum(anova.factors[0], anova.factors[1]), anova.interaction);
    let sources = [
        (names[0], anova.factors[0]),
        (names[1], anova.factors[1]),
        ("Interaction", anova.interaction),
        ("Model", model),
        ("Error", anova.error),
        ("Total", sum(model, anova.error)),
    ];
    let mut variance = header(&["Source", "DF", "Sum of squares", "Mean square", "F", "P"]);
    for (index, (name, source)) in sources.into_iter().enumerate() {
        let (ratio, p) = source.test(anova.error).filter(|_| index < 4).unwrap_or((f64::NAN, f64::NAN));
        variance.push(
            [name.to_owned(), source.freedom.to_string()]
                .into_iter()
                .chain([source.squares, source.mean_square(), ratio, p].map(number))
                .collect(),
        );
    }
    let mut intervals = header(&["Level", "Mean RPD %", "Tukey 95% from", "to"]);
    for factor in 0..2 {
        let half = anova.tukey(factor).unwrap_or(f64::NAN);
        for (level, &mean) in levels[factor].iter().zip(&anova.means[factor]) {
            intervals.push(
                [format!("{} {level}", names[factor])]
                    .into_iter()
                    .chain([mean, mean - half, mean + half].map(number))
                    .collect(),
            );
        }
    }
    [grid, variance, intervals]
}
