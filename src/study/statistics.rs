//! Two-way analysis of variance and Tukey's intervals (section 5.2).

use statrs::distribution::{ChiSquared, Continuous, ContinuousCDF, FisherSnedecor, Normal};

/// One line of the table: a source of variation.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Source {
    pub freedom: f64,
    pub squares: f64,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Anova {
    pub factors: [Source; 2],
    pub interaction: Source,
    pub error: Source,
    /// By factor, the mean at each level.
    pub means: [Vec<f64>; 2],
    observations: f64,
}

pub(crate) fn mean(values: impl IntoIterator<Item = f64>) -> f64 {
    let mut sum = 0.0;
    let mut count = 0.0;
    for value in values {
        sum += value;
        count += 1.0;
    }
    sum / f64::max(count, 1.0)
}

impl Source {
    pub fn mean_square(self) -> f64 {
        self.squares / self.freedom
    }

    /// The F value against `error`, and its p value. `None` if there is nothing to test, or no error to test by.
    pub fn test(self, error: Self) -> Option<(f64, f64)> {
        let ratio = Some(self.mean_square() / error.mean_square()).filter(|ratio| ratio.is_finite())?;
        Some((ratio, FisherSnedecor::new(self.freedom, error.freedom).ok()?.sf(ratio)))
    }
}

impl Anova {
    /// `cells[a][b]` holds the observations at level `a` of the first factor and `b` of the second, equally many each.
    pub fn of(cells: &[Vec<Vec<f64>>]) -> Self {
        let rows = cells.len();
        let columns = cells.first().map_or(0, Vec::len);
        let all = || cells.iter().flatten();
        let observations = all().flatten().count() as f64;
        let grand = mean(all().flatten().copied());
        let means = [
            cells.iter().map(|row| mean(row.iter().flatten().copied())).collect::<Vec<_>>(),
            (0..columns).map(|column| mean(cells.iter().flat_map(|row| &row[column]).copied())).collect(),
        ];
        let between = |means: &[f64]| Source {
            freedom: means.len() as f64 - 1.0,
            squares: observations * mean(means.iter().map(|level| (level - grand).powi(2))),
        };
        let cell_means: Vec<f64> = all().map(|cell| mean(cell.iter().copied())).collect();
        let factors = [between(&means[0]), between(&means[1])];
        let model = between(&cell_means);
        let within =
            all().zip(&cell_means).flat_map(|(cell, mean)| cell.iter().map(move |value| (value - mean).powi(2)));
        Self {
            interaction: Source {
                freedom: factors[0].freedom * factors[1].freedom,
                squares: (model.squares - factors[0].squares - factors[1].squares).max(0.0),
            },
            error: Source { freedom: observations - (rows * columns) as f64, squares: within.sum() },
            factors,
            means,
            observations,
        }
    }

    /// Half the width of a factor's 95% Tukey intervals: two levels differ if theirs do not overlap.
    pub fn tukey(&self, factor: usize) -> Option<f64> {
        let levels = self.means[factor].len();
        let range = studentised_range(0.95, levels, self.error.freedom)?;
        Some(range * (self.error.mean_square() * levels as f64 / self.observations).sqrt() / 2.0)
    }
}

fn integrate(from: f64, to: f64, f: impl Fn(f64) -> f64) -> f64 {
    const STEPS: u32 = 200;
    (to - from) * mean((0..STEPS).map(|step| f(from + (to - from) * (f64::from(step) + 0.5) / f64::from(STEPS))))
}

/// The quantile of the studentised range of `groups` means, by integrating its definition.
fn studentised_range(probability: f64, groups: usize, freedom: f64) -> Option<f64> {
    let normal = Normal::standard();
    let chi = ChiSquared::new(freedom).ok().filter(|_| groups > 1)?;
    let range_below = |width: f64| {
        groups as f64
            * integrate(-8.0, 8.0, |z| normal.pdf(z) * (normal.cdf(z) - normal.cdf(z - width)).powi(groups as i32 - 1))
    };
    // The estimated deviation, as a multiple of the true one, lies this close to 1.
    let spread = 6.0 / freedom.sqrt();
    let density = |scale: f64| chi.ln_pdf(freedom * scale * scale).exp() * 2.0 * freedom * scale;
    let mut low = 0.0;
    let mut high = 100.0;
    while high - low > 1e-4 {
        let middle = (low + high) / 2.0;
        let below =
            integrate((1.0 - spread).max(0.0), 1.0 + spread, |scale| density(scale) * range_below(middle * scale));
        if below < probability { low = middle } else { high = middle }
    }
    Some(low)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_studentised_range_matches_printed_tables() {
        for (groups, freedom, printed) in [(2, 5.0, 3.635), (3, 10.0, 3.877), (4, 60.0, 3.737)] {
            assert!((studentised_range(0.95, groups, freedom).unwrap() - printed).abs() < 0.002);
        }
    }

    #[test]
    fn the_papers_table_3_gives_its_f_and_p_values() {
        let (ratio, p) =
            Source { freedom: 3.0, squares: 329.008 }.test(Source { freedom: 48.0, squares: 1730.395 }).unwrap();
        assert_eq!(format!("{ratio:.3} {p:.3}"), "3.042 0.038");
    }

    #[test]
    fn the_sums_of_squares_of_a_small_design() {
        // Cell means 2, 4 / 6, 12; grand mean 6. Rows 3 and 9: 8 × 9 = 72. Columns 4 and 8: 8 × 4 = 32.
        // Cells: 2 × (16 + 4 + 0 + 36) = 112, which leaves 8 for the interaction. Each observation is 1 off: 8.
        let anova = Anova::of(&[vec![vec![1.0, 3.0], vec![3.0, 5.0]], vec![vec![5.0, 7.0], vec![11.0, 13.0]]]);
        let lines = [anova.factors[0], anova.factors[1], anova.interaction, anova.error];
        assert_eq!(lines.map(|line| (line.freedom, line.squares)), [(1.0, 72.0), (1.0, 32.0), (1.0, 8.0), (4.0, 8.0)]);
    }
}
