//! Generalised linear models with a logarithmic link, and a variance that is a power p of the mean: 1 for
//! Poisson counts, 2 for gamma amounts, and between them for Tweedie's compound Poisson law.

use crate::math::matrix::Cholesky;
use crate::math::{exp, expm1_ratio, ln, pow};
use crate::report::Refusal;

const MOST_STEPS: usize = 100;
/// No step moves the logarithm of a mean further than this.
const WIDEST_STEP: f64 = 4.0;
/// After a step this short, the error is about its square.
const LAST_STEP: f64 = 1e-7;

/// The places of the coefficients that enter a mean, each with its multiplier.
pub type Terms = Vec<(usize, f64)>;

/// Its mean is exp(offset + the sum of the terms), and its variance the dispersion times meanᵖ over the weight.
#[derive(Clone)]
pub struct Observation {
    pub terms: Terms,
    pub offset: f64,
    /// Zero or more, and above zero if p is 2.
    pub response: f64,
    pub weight: f64,
}

#[derive(Clone)]
pub struct Glm {
    pub coefficients: Vec<f64>,
    /// One for each observation.
    pub means: Vec<f64>,
    pub deviance: f64,
    pub pearson: f64,
    /// Fisher's, with a dispersion of 1.
    information: Cholesky,
}

/// Twice the log-likelihood that a response loses by having this mean and not its own.
pub fn unit_deviance(response: f64, mean: f64, power: f64) -> f64 {
    let scale = 2.0 * pow(mean, 2.0 - power);
    if response == 0.0 {
        return scale / (2.0 - power);
    }
    // In this form it holds at both ends of the range of powers.
    let (ratio, gap) = (response / mean, ln(response / mean));
    let shape = ratio * expm1_ratio((1.0 - power) * gap) - expm1_ratio((2.0 - power) * gap);
    (scale * gap * shape).max(0.0)
}

fn sum_of(terms: &Terms, coefficients: &[f64]) -> f64 {
    terms.iter().map(|(place, multiplier)| multiplier * coefficients[*place]).sum()
}

impl Observation {
    fn mean(&self, coefficients: &[f64]) -> f64 {
        exp(self.offset + sum_of(&self.terms, coefficients))
    }
}

struct Design<'a> {
    observations: &'a [Observation],
    size: usize,
    power: f64,
}

impl Design<'_> {
    /// X′WX and X′z, where `weighted` gives an observation's entries of W and z.
    fn equations(&self, weighted: &dyn Fn(&Observation) -> (f64, f64)) -> Option<(Cholesky, Vec<f64>)> {
        let (mut matrix, mut sums) = (vec![vec![0.0; self.size]; self.size], vec![0.0; self.size]);
        for observation in self.observations {
            let (weight, target) = weighted(observation);
            for &(row, multiplier) in &observation.terms {
                sums[row] += multiplier * target;
                for &(column, other) in &observation.terms {
                    matrix[row][column] += weight * multiplier * other;
                }
            }
        }
        Some((Cholesky::invertible(&matrix)?, sums))
    }

    /// Least squares on the logarithms. It fails if the terms repeat each other.
    fn start(&self) -> Option<Vec<f64>> {
        let responses = self.observations.iter().map(|observation| observation.response);
        let floor = responses.filter(|response| *response > 0.0).fold(f64::INFINITY, f64::min) / 2.0;
        let (factor, sums) =
            self.equations(&|observation| (1.0, ln(observation.response.max(floor)) - observation.offset))?;
        Some(factor.solve(&sums))
    }

    fn deviance(&self, coefficients: &[f64]) -> f64 {
        let part =
            |at: &Observation| at.weight * unit_deviance(at.response, at.mean(coefficients), self.power);
        self.observations.iter().map(part).sum()
    }

    /// Newton's. The likelihood is concave for every power from 1 to 2.
    fn step(&self, coefficients: &[f64]) -> Option<Vec<f64>> {
        let power = self.power;
        let (factor, score) = self.equations(&|at| {
            let mean = at.mean(coefficients);
            let scale = at.weight * pow(mean, 1.0 - power);
            (scale * ((2.0 - power) * mean + (power - 1.0) * at.response), scale * (at.response - mean))
        })?;
        Some(factor.solve(&score))
    }

    fn maximise(&self, mut coefficients: Vec<f64>) -> Option<Vec<f64>> {
        for _ in 0..MOST_STEPS {
            let step = self.step(&coefficients)?;
            let reach = self.observations.iter().map(|at| sum_of(&at.terms, &step).abs()).fold(0.0, f64::max);
            let moved =
                |share: f64| coefficients.iter().zip(&step).map(|(own, step)| own + share * step).collect();
            if reach < LAST_STEP {
                return Some(moved(1.0));
            }
            // A short step is always safe, and its gain can be lost in rounding.
            let (before, mut share) = (self.deviance(&coefficients), (WIDEST_STEP / reach).min(1.0));
            while share * reach > 0.5 && self.deviance(&moved(share)) > before {
                share /= 2.0;
            }
            coefficients = moved(share);
        }
        None
    }
}

impl Glm {
    /// With so many coefficients, by maximum likelihood. Some response must be above zero.
    pub fn fit(observations: &[Observation], size: usize, power: f64) -> Result<Self, Refusal> {
        let design = Design { observations, size, power };
        let start =
            design.start().ok_or_else(|| Refusal::because("the data cannot tell its effects apart"))?;
        let runs_off =
            || Refusal::because("its likelihood has no maximum, as when some effect rests only on zeros");
        let coefficients = design.maximise(start).ok_or_else(runs_off)?;
        let expected = |at: &Observation| (at.weight * pow(at.mean(&coefficients), 2.0 - power), 0.0);
        let (information, _) = design.equations(&expected).ok_or_else(runs_off)?;
        let means: Vec<f64> = observations.iter().map(|at| at.mean(&coefficients)).collect();
        let square = |(at, mean): (&Observation, &f64)| {
            at.weight * (at.response - mean) * (at.response - mean) / pow(*mean, power)
        };
        let pearson = observations.iter().zip(&means).map(square).sum();
        Ok(Self { deviance: design.deviance(&coefficients), pearson, means, coefficients, information })
    }

    pub fn freedom(&self) -> Result<f64, Refusal> {
        match self.means.len().saturating_sub(self.coefficients.len()) {
            0 => Err(Refusal::because("there are no more observations than parameters")),
            freedom => Ok(freedom as f64),
        }
    }

    /// The mean of a further observation with no offset.
    pub fn mean(&self, terms: &Terms) -> f64 {
        exp(sum_of(terms, &self.coefficients))
    }

    /// The variance of a sum of terms, for a dispersion of 1.
    pub fn variance(&self, terms: impl IntoIterator<Item = (usize, f64)>) -> f64 {
        let mut slopes = vec![0.0; self.coefficients.len()];
        terms.into_iter().for_each(|(place, multiplier)| slopes[place] += multiplier);
        self.information.inverse_form(&slopes)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::assert_close;

    fn in_group(group: usize, response: f64, weight: f64) -> Observation {
        Observation { terms: vec![(group, 1.0)], offset: 0.0, response, weight }
    }

    /// With one coefficient a group, every power gives the weighted means, with a relative variance of meanᵖ⁻²/weight.
    #[test]
    fn groups_have_their_weighted_means() {
        let data =
            [in_group(0, 1.0, 1.0), in_group(0, 5.0, 3.0), in_group(1, 1e-3, 1.0), in_group(1, 9e3, 1.0)];
        for power in [1.0, 1.4, 2.0] {
            let fit = Glm::fit(&data, 2, power).unwrap();
            assert_close(fit.means[0], 4.0, 1e-12);
            assert_close(fit.means[2], 4500.0005, 1e-12);
            assert_close(fit.variance([(0, 1.0)]), pow(4.0, power - 2.0) / 4.0, 1e-12);
        }
    }

    #[test]
    fn deviances_have_their_textbook_forms() {
        assert_close(unit_deviance(3.0, 2.0, 1.0), 2.0 * (3.0 * ln(1.5) - 1.0), 1e-13);
        assert_close(unit_deviance(3.0, 2.0, 2.0), 2.0 * (0.5 - ln(1.5)), 1e-13);
        assert_close(unit_deviance(9.0, 4.0, 1.5), 2.0 * (-12.0 + 9.0 + 4.0), 1e-13);
    }

    #[test]
    fn a_fit_that_does_not_exist_is_refused() {
        let zeros = [in_group(0, 2.0, 1.0), in_group(1, 0.0, 1.0)];
        assert!(Glm::fit(&zeros, 2, 1.0).is_err_and(|Refusal(reason)| reason.contains("no maximum")));
        assert!(Glm::fit(&zeros[..1], 2, 1.0).is_err_and(|Refusal(reason)| reason.contains("apart")));
    }
}
