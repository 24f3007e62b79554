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

/// All the searches of one instance.
pub(crate) struct Runs {
    pub instance: String,
    pub by_setting: Vec<Vec<Sample>>,
}

/// One algorithm's line in the comparison.
struct Figures {
    /// The three objectives of the soonest schedule of any run.
    best: [f64; 3],
    mean_makespan: f64,
    seconds: f64,
    /// By how many percent `best` beats the first algorithm's.
    gaps: [f64; 3],
    hypervolume: f64,
}

impl Figures {
    fn mean_of(all: &[Self]) -> Self {
        Self {
            best: std::array::from_fn(|objective| mean(all.iter().map(|figures| figures.best[objective]))),
            mean_makespan: mean(all.iter().map(|figures| figures.mean_makespan)),
            seconds: mean(all.iter().map(|figures| figures.seconds)),
            gaps: std::array::from_fn(|objective| mean(all.iter().map(|figures| figures.gaps[objective]))),
            hypervolume: mean(all.iter().map(|figures| figures.hypervolume)),
        }
    }

    fn row(&self, instance: &str, algorithm: Algorithm) -> Vec<String> {
        let mut row = vec![instance.to_owned(), algorithm.key().to_owned()];
        row.extend(self.best.map(|value| format!("{value:.1}")));
        row.push(format!("{:.1}", self.mean_makespan));
        row.push(format!("{:.2}", self.seconds));
        row.extend(self.gaps.map(|gap| format!("{gap:.2}")));
        row.push(format!("{:.2}", self.hypervolume));
        row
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

/// Table 4 with Fig. 7's gaps against the first algorithm. Each algorithm is one setting of the runs.
pub(crate) fn comparison(algorithms: &[Algorithm], instances: &[Runs]) -> Rows {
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
    let mut rows = vec![header.map(str::to_owned).to_vec()];
    let mut by_algorithm: Vec<Vec<Figures>> = algorithms.iter().map(|_| Vec::new()).collect();
    for Runs { instance, by_setting: runs } in instances {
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
            let figures = Figures {
                best,
                mean_makespan: mean(samples.iter().map(|sample| sample.front[0][0])),
                seconds: mean(samples.iter().map(|sample| sample.seconds)),
                gaps: std::array::from_fn(gap),
                hypervolume: volume,
            };
            rows.push(figures.row(instance, algorithms[index]));
            by_algorithm[index].push(figures);
        }
    }
    for (&algorithm, figures) in algorithms.iter().zip(&by_algorithm) {
        rows.push(Figures::mean_of(figures).row("mean", algorithm));
    }
    rows
}

/// A row of a label and its cells.
fn labelled(label: String, cells: impl IntoIterator<Item = String>) -> Vec<String> {
    let mut row = vec![label];
    row.extend(cells);
    row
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
    let anova = Anova::of(&cells);
    let names = ["Population", "Iterations"];
    let number = |value: f64| if value.is_finite() { format!("{value:.3}") } else { "-".to_owned() };
    let header = |words: &[&str]| vec![words.iter().map(|word| (*word).to_owned()).collect::<Vec<_>>()];

    let counts = levels[1].iter().map(|count| format!("{count} iterations"));
    let mut grid = vec![labelled("Mean RPD %".to_owned(), counts)];
    for (size, row) in levels[0].iter().zip(&cells) {
        let means = row.iter().map(|cell| number(mean(cell.iter().copied())));
        grid.push(labelled(format!("Population {size}"), means));
    }
    let sum = |a: Source, b: Source| Source { freedom: a.freedom + b.freedom, squares: a.squares + b.squares };
    let model = sum(sum(anova.factors[0], anova.factors[1]), anova.interaction);
    let tested = [
        (names[0], anova.factors[0]),
        (names[1], anova.factors[1]),
        ("Interaction", anova.interaction),
        ("Model", model),
    ];
    let mut variance = header(&["Source", "DF", "Sum of squares", "Mean square", "F", "P"]);
    let mut add_source = |name: &str, source: Source, test: Option<(f64, f64)>| {
        let (ratio, p) = test.unwrap_or((f64::NAN, f64::NAN));
        let mut row = vec![name.to_owned(), source.freedom.to_string()];
        row.extend([source.squares, source.mean_square(), ratio, p].map(number));
        variance.push(row);
    };
    for (name, source) in tested {
        add_source(name, source, source.test(anova.error));
    }
    add_source("Error", anova.error, None);
    add_source("Total", sum(model, anova.error), None);
    let mut intervals = header(&["Level", "Mean RPD %", "Tukey 95% from", "to"]);
    for factor in 0..2 {
        let half = anova.tukey(factor).unwrap_or(f64::NAN);
        for (level, &mean) in levels[factor].iter().zip(&anova.means[factor]) {
            intervals
                .push(labelled(format!("{} {level}", names[factor]), [mean, mean - half, mean + half].map(number)));
        }
    }
    [grid, variance, intervals]
}
