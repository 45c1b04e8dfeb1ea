//! Sharing the excess of a portfolio's quantile over its mean between its risks.

use super::{Expansion, FourCumulants};
use crate::math::choose;
use crate::report::Refusal;

/// The Shapley value visits every subset of the risks.
const MOST_SHAPLEY_RISKS: usize = 16;

pub struct Allocation {
    expansion: Expansion,
    whole: FourCumulants,
}

impl Allocation {
    pub fn new(expansion: Expansion, whole: &FourCumulants) -> Result<Self, Refusal> {
        expansion.excess(whole)?;
        Ok(Self { expansion, whole: expansion.seen(whole) })
    }

    /// The risk's second, third and fourth cumulants over σ², σ³ and σ⁴ of the whole.
    fn standardised(&self, risk: &FourCumulants) -> [f64; 3] {
        let variance = self.whole.variance;
        let scaled = FourCumulants { variance, ..self.expansion.seen(risk) };
        [risk.variance / variance, scaled.skewness(), scaled.excess_kurtosis()]
    }

    /// The gradient of the excess in the cumulants, times the risk's own.
    pub fn marginal(&self, risk: &FourCumulants) -> f64 {
        let ([b0, b1, b2, b3], [second, third, fourth]) =
            (self.expansion.coefficients(), self.standardised(risk));
        let (skewness, kurtosis) = (self.whole.skewness(), self.whole.excess_kurtosis());
        let by_skewness =
            b1 * (third - skewness * second) - b3 * skewness * (2.0 * third - 2.5 * skewness * second);
        let by_kurtosis = b2 * (fourth - 1.5 * kurtosis * second);
        self.whole.deviation() * (b0 * second / 2.0 + by_skewness + by_kurtosis)
    }

    /// The variance, skewness and kurtosis terms of a share that adds up over the risks to the whole.
    pub fn basic_terms(&self, risk: &FourCumulants) -> [f64; 3] {
        let ([b0, b1, b2, b3], [second, third, fourth]) =
            (self.expansion.coefficients(), self.standardised(risk));
        let skewness = self.whole.skewness();
        let by_skewness = b1 * third - b3 * skewness * (2.0 * third - skewness * second);
        [b0 * second, by_skewness, b2 * fourth].map(|term| self.whole.deviation() * term)
    }

    pub fn basic(&self, risk: &FourCumulants) -> f64 {
        self.basic_terms(risk).iter().sum()
    }
}

/// What each of so many risks adds to the standard deviation, on average over every order of joining.
pub fn shapley_deviations(
    count: usize,
    covariance: &dyn Fn(usize, usize) -> f64,
) -> Result<Vec<f64>, Refusal> {
    if count > MOST_SHAPLEY_RISKS {
        return Err(Refusal(format!("the Shapley value is computed for at most {MOST_SHAPLEY_RISKS} lines")));
    }
    // Bit k of an index says whether risk k is in the subset.
    let added_variance = |risk: usize, members: usize| {
        let others = (0..count).filter(|other| members & (1 << other) != 0);
        covariance(risk, risk) + 2.0 * others.map(|other| covariance(risk, other)).sum::<f64>()
    };
    let mut subsets = vec![0.0];
    for risk in 0..count {
        let joined = |(members, before): (usize, f64)| (before + added_variance(risk, members)).max(0.0);
        subsets.extend(subsets.clone().into_iter().enumerate().map(joined));
    }
    let chance_of = |size: u32| 1.0 / (count as f64 * choose(count as u32 - 1, size));
    let chances: Vec<f64> = (0..count as u32).map(chance_of).collect();
    let value = |risk: usize| {
        let added = |members: usize| added_deviation(subsets[members], added_variance(risk, members));
        let earlier = (0..subsets.len()).filter(|members| members & (1 << risk) == 0);
        earlier.map(|members| chances[members.count_ones() as usize] * added(members)).sum()
    };
    Ok((0..count).map(value).collect())
}

/// √(variance + added) − √variance, without the subtraction.
pub fn added_deviation(variance: f64, added: f64) -> f64 {
    if added == 0.0 { 0.0 } else { added / ((variance + added).max(0.0).sqrt() + variance.sqrt()) }
}
