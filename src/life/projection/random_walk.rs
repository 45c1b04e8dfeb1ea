//! A random walk with drift for the period factors of a mortality model.

use crate::math::gamma::UnitGamma;
use crate::math::random::Random;
use crate::math::sampler::Sampler;
use crate::math::special::normal_upper_quantile;
use crate::math::student::student_upper_quantile;

/// A model with one factor leaves the second at zero.
pub type Factors = [f64; 2];
type Matrix = [Factors; 2];

/// Which of the walk's own parameters are treated as estimates.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Uncertainty {
    None,
    /// The drift is normal about its estimate.
    Drift,
    /// The covariance is inverse Wishart too, as in Cairns, Blake and Dowd (2006).
    DriftAndCovariance,
}

#[derive(Clone, Copy)]
pub struct RandomWalk {
    pub last_year: u32,
    pub last: Factors,
    pub drift: Factors,
    /// Of one year's shocks.
    pub covariance: Matrix,
    /// How many changes were observed, and over how many years. They differ if years were excluded.
    pub changes: f64,
    pub span: f64,
    pub uncertainty: Uncertainty,
}

pub fn weighted(loadings: Factors, factors: Factors) -> f64 {
    loadings[0] * factors[0] + loadings[1] * factors[1]
}

impl RandomWalk {
    /// The covariance is divided by the number of changes less `lost_freedom`. A change across a gap of
    /// g years has g times the drift and g times the variance.
    pub fn fit(years: &[u32], factors: &[Factors], lost_freedom: f64, uncertainty: Uncertainty) -> Self {
        let end = years.len() - 1;
        let (changes, span) = (end as f64, f64::from(years[end] - years[0]));
        let drift = [0, 1].map(|factor| (factors[end][factor] - factors[0][factor]) / span);
        let mut covariance = [[0.0; 2]; 2];
        for (dates, values) in years.windows(2).zip(factors.windows(2)) {
            let gap = f64::from(dates[1] - dates[0]);
            let shocks = [0, 1].map(|factor| values[1][factor] - values[0][factor] - gap * drift[factor]);
            for (row, column) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
                covariance[row][column] += shocks[row] * shocks[column] / gap / (changes - lost_freedom);
            }
        }
        Self { last_year: years[end], last: factors[end], drift, covariance, changes, span, uncertainty }
    }

    /// The factors so many years after the last, with no shocks.
    pub fn central(&self, ahead: u32) -> Factors {
        [0, 1].map(|factor| self.last[factor] + f64::from(ahead) * self.drift[factor])
    }

    /// The quantile at this level of any weighted sum of the factors, in units of its [`Self::spread`].
    pub fn score(&self, level: f64) -> f64 {
        if self.uncertainty != Uncertainty::DriftAndCovariance {
            return if level == 0.5 { 0.0 } else { -normal_upper_quantile(level) };
        }
        let freedom = self.changes - 2.0;
        -student_upper_quantile(freedom, level) * (self.changes / freedom).sqrt()
    }

    /// The standard deviation of a weighted sum of the factors, at the estimated covariance.
    pub fn spread(&self, loadings: Factors, ahead: u32) -> f64 {
        let years = f64::from(ahead);
        let by_drift = if self.uncertainty == Uncertainty::None { 0.0 } else { years * years / self.span };
        let variance = weighted(loadings, self.covariance.map(|row| weighted(loadings, row)));
        ((years + by_drift) * variance.max(0.0)).sqrt()
    }

    /// Independent standard normal shocks for so many years.
    pub fn shocks(random: &mut Random, years: usize) -> Vec<Factors> {
        let mut shocks = vec![[0.0; 2]; years];
        Sampler::normal().fill(random, shocks.as_flattened_mut());
        shocks
    }

    /// The factors in each year after the last. Uncertain parameters are drawn once for the path.
    pub fn path(&self, shocks: &[Factors], random: &mut Random) -> Vec<Factors> {
        let root = self.draw_root(random);
        let mut drift = self.drift;
        if self.uncertainty != Uncertainty::None {
            let error = Self::shocks(random, 1)[0];
            drift = [0, 1].map(|factor| drift[factor] + weighted(root[factor], error) / self.span.sqrt());
        }
        let mut factors = self.last;
        let step = |&shock: &Factors| {
            factors = [0, 1].map(|factor| factors[factor] + drift[factor] + weighted(root[factor], shock));
            factors
        };
        shocks.iter().map(step).collect()
    }

    /// A matrix C for which CC′ is the path's covariance.
    fn draw_root(&self, random: &mut Random) -> Matrix {
        let root = self.cholesky();
        if self.uncertainty != Uncertainty::DriftAndCovariance {
            return root;
        }
        // Bartlett: BB′ is Wishart(n − 1, I) for a triangle B with these entries, and then C is √n·L·B′⁻¹.
        let chi = |freedom: f64| (freedom * UnitGamma::new(freedom / 2.0).draw(random)).sqrt();
        let [first, second] = [self.changes - 1.0, self.changes - 2.0].map(chi);
        let below = Sampler::normal().draw(random);
        let scale = self.changes.sqrt();
        root.map(|[left, right]| [scale * left / first, scale * (right - left * below / first) / second])
    }

    /// The covariance may be singular.
    fn cholesky(&self) -> Matrix {
        let [[first, both], [_, second]] = self.covariance;
        let shared = if first > 0.0 { both / first.sqrt() } else { 0.0 };
        [[first.sqrt(), 0.0], [shared, (second - shared * shared).max(0.0).sqrt()]]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::assert_close;

    #[test]
    fn a_gap_counts_for_its_length() {
        // The drift is −2, which leaves shocks of 1 over one year, −3 over three and 2 over one.
        let factors = [0.0, -1.0, -10.0, -10.0].map(|value| [value, 0.0]);
        let walk = RandomWalk::fit(&[2000, 2001, 2004, 2005], &factors, 1.0, Uncertainty::Drift);
        assert_close(walk.drift[0], -2.0, 1e-15);
        assert_close(walk.covariance[0][0], (1.0 + 3.0 + 4.0) / 2.0, 1e-15);
        assert_close(walk.spread([1.0, 0.0], 10), (4.0_f64 * (10.0 + 100.0 / 5.0)).sqrt(), 1e-15);
    }

    #[test]
    fn simulated_paths_have_the_exact_quantiles() {
        const PATHS: usize = 100_000;
        let factors = [[0.0, 0.0], [1.0, -0.5], [1.5, 0.3], [4.0, -2.0], [4.2, -1.0], [6.0, -2.5]];
        for uncertainty in [Uncertainty::None, Uncertainty::Drift, Uncertainty::DriftAndCovariance] {
            let walk = RandomWalk::fit(&[1, 2, 3, 4, 6, 7], &factors, 0.0, uncertainty);
            let mut random = Random::stream(3, 0);
            let mut end = |_| walk.path(&RandomWalk::shocks(&mut random, 8), &mut random)[7];
            let ends: Vec<Factors> = (0..PATHS).map(&mut end).collect();
            for (loadings, level) in [([1.0, 0.0], 0.05), ([0.0, 1.0], 0.99), ([1.0, 0.8], 0.8)] {
                let bound =
                    weighted(loadings, walk.central(8)) + walk.score(level) * walk.spread(loadings, 8);
                let below = ends.iter().filter(|end| weighted(loadings, **end) < bound).count();
                let error = (level * (1.0 - level) / PATHS as f64).sqrt();
                assert!((below as f64 / PATHS as f64 - level).abs() < 4.0 * error, "{below} at {level}");
            }
        }
    }
}
