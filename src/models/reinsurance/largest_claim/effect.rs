//! What a treaty does to the same paths, at one capital.

use serde::{Deserialize, Serialize};

use crate::math::special::normal_upper_quantile;
use crate::report::{Answer, Estimate, Refusal};
use crate::stats::{LEAST_CASES, Moments, Share, Summary, check_cases, summary};

/// Indices of the pair of outcomes on a path.
pub const WITHOUT: usize = 0;
pub const WITH: usize = 1;

#[derive(Clone, Copy)]
pub struct Ruin {
    pub time: f64,
    /// The share of the dividends' present value that it cuts off.
    pub lost: f64,
}

summary! {
    pub struct Effect {
        /// Without the cover and with it, as are the times.
        ruined: Vec<Share>,
        /// On the paths that are ruined either way.
        times: Vec<Moments>,
        /// Ruined at the same moment either way.
        pub unchanged: Share,
        changed: Share,
        losses: Losses,
    }
}

/// With x and y for the shares lost without and with cover: the sums of x, x², y and y², and of their
/// products. Ratios on the same paths need the covariances for their standard errors.
#[derive(Default, Serialize, Deserialize)]
struct Losses {
    sums: [f64; 4],
    products: [[f64; 4]; 4],
}

impl Losses {
    fn add(&mut self, [without, with]: [f64; 2]) {
        let terms = [without, without * without, with, with * with];
        for row in 0..4 {
            self.sums[row] += terms[row];
            for column in 0..4 {
                self.products[row][column] += terms[row] * terms[column];
            }
        }
    }
}

impl Summary for Losses {
    fn merge(&mut self, later: Self) {
        let own = self.sums.iter_mut().chain(self.products.as_flattened_mut());
        own.zip(later.sums.iter().chain(later.products.as_flattened()))
            .for_each(|(own, later)| *own += later);
    }
}

impl Effect {
    /// From so many paths, of which only those with some ruin are listed.
    pub fn of(ruins: &[[Option<Ruin>; 2]], paths: usize) -> Self {
        let share = |hits: usize| Share { hits: hits as u64, trials: paths as u64 };
        let both: Vec<[f64; 2]> = ruins
            .iter()
            .filter_map(|[without, with]| Some([without.as_ref()?.time, with.as_ref()?.time]))
            .collect();
        let unchanged = both.iter().filter(|[without, with]| without == with).count();
        let mut losses = Losses::default();
        ruins.iter().for_each(|pair| losses.add(pair.map(|ruin| ruin.map_or(0.0, |ruin| ruin.lost))));
        Self {
            ruined: [WITHOUT, WITH]
                .map(|side| share(ruins.iter().filter(|pair| pair[side].is_some()).count()))
                .into(),
            times: [WITHOUT, WITH]
                .map(|side| Moments::of(&both.iter().map(|pair| pair[side]).collect::<Vec<_>>()))
                .into(),
            unchanged: share(unchanged),
            changed: share(ruins.len() - unchanged),
            losses,
        }
    }

    pub fn ruin_probability(&self, side: usize) -> Estimate {
        self.ruined[side].estimate()
    }

    pub fn mean_time(&self, side: usize) -> Answer {
        let cases = self.times[side].count();
        check_cases(
            cases,
            if cases == 0.0 { "there are no ruined paths" } else { "too few paths are ruined" },
        )?;
        self.times[side].mean()
    }

    fn paths(&self) -> f64 {
        self.unchanged.trials as f64
    }

    fn means(&self) -> [f64; 4] {
        self.losses.sums.map(|sum| sum / self.paths())
    }

    /// A function of the four means, with these slopes in them, by the delta method.
    fn estimate(&self, value: f64, slopes: [f64; 4]) -> Estimate {
        let (means, mut variance) = (self.means(), 0.0);
        for (row, products) in self.losses.products.iter().enumerate() {
            for (column, product) in products.iter().enumerate() {
                variance +=
                    slopes[row] * slopes[column] * (product / self.paths() - means[row] * means[column]);
            }
        }
        let error = (variance.max(0.0) / self.paths()).sqrt();
        let margin = normal_upper_quantile(0.025) * error;
        Estimate::simulated(value, error, (value - margin, value + margin))
    }

    /// The share of the dividends' present value that is expected to be paid.
    pub fn dividends_paid(&self, side: usize) -> Estimate {
        let mut slopes = [0.0; 4];
        slopes[2 * side] = -1.0;
        let found = self.estimate(1.0 - self.means()[2 * side], slopes);
        if self.ruined[side].hits as f64 >= LEAST_CASES {
            return found;
        }
        // With so few ruins, all that is known is that each costs at most everything.
        let most_lost = self.ruin_probability(side).interval().1;
        Estimate::simulated(found.value, most_lost / 4.0, (1.0 - most_lost, 1.0))
    }

    /// The share of the dividend that the cover is worth: 1 − value without / value with.
    pub fn dividend_share(&self) -> Answer {
        check_cases(self.changed.hits as f64, "the cover changes too few paths")?;
        let [without, _, with, _] = self.means().map(|lost| 1.0 - lost);
        if with < 1e-9 {
            return Err(Refusal::because("next to no dividend is paid"));
        }
        Ok(self.estimate(1.0 - without / with, [1.0 / with, 0.0, -without / (with * with), 0.0]))
    }

    /// The coefficient of variation of the dividends with cover, over that without.
    pub fn risk_ratio(&self) -> Answer {
        let means = self.means();
        // A coefficient of variation, and the slopes of its logarithm.
        let variation = |side: usize| {
            check_cases(self.ruined[side].hits as f64, "too few paths are ruined")?;
            let (mean, square) = (means[2 * side], means[2 * side + 1]);
            let variance = square - mean * mean;
            if variance <= 1e-5 * square {
                return Err(Refusal::because("next to no dividend is paid"));
            }
            Ok((variance.sqrt() / (1.0 - mean), [1.0 / (1.0 - mean) - mean / variance, 0.5 / variance]))
        };
        let ((without, [a, b]), (with, [c, d])) = (variation(WITHOUT)?, variation(WITH)?);
        Ok(self.estimate(with / without, [-a, -b, c, d].map(|slope| slope * with / without)))
    }
}
