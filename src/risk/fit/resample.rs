//! Tests of fit that allow for the parameters having come from the same losses.

use super::condense::Detail;
use super::data::{Claim, Observations};
use super::law::Law;
use super::{Estimator, Family, Fitter, Statistic};
use crate::math::exp;
use crate::math::random::Random;
use crate::math::sampler::Sampler;
use crate::report::Refusal;

/// Draws are held within these, so that their logarithms and sums stay finite.
const SMALLEST_DRAW: f64 = 1e-200;
const LARGEST_DRAW: f64 = 1e200;

/// Draws samples from a law, under the deductibles and limits of the observed claims.
pub struct Resampler {
    excess: Sampler,
    /// For each claim, the chance that a loss above the threshold reaches its deductible.
    reaching: Vec<f64>,
}

impl Resampler {
    pub fn new(law: Law, data: &Observations) -> Self {
        let threshold = data.threshold;
        let reaching = |claim: &Claim| exp(law.ln_survival_given(claim.deductible, threshold));
        Self {
            excess: Sampler::of_quantiles(move |tail| {
                law.excess_quantile(tail, threshold).unwrap_or(LARGEST_DRAW)
            }),
            reaching: data.claims.iter().map(reaching).collect(),
        }
    }

    /// `None` if the sample is too poor to fit.
    pub fn draw(&self, data: &Observations, random: &mut Random) -> Option<Observations> {
        let redrawn = |(claim, reaching): (&Claim, &f64)| {
            let loss = data.threshold + self.excess.exceeded_with(reaching * random.uniform())?;
            let least = claim.deductible.next_up().max(SMALLEST_DRAW);
            Some(Claim { loss: loss.max(least).min(claim.limit).min(LARGEST_DRAW), ..*claim })
        };
        Observations::new(data.claims.iter().zip(&self.reaching).map(redrawn).collect::<Option<_>>()?).ok()
    }
}

/// The family fitted to a drawn sample by the same search as to the data, less its last digits.
pub fn refit(family: Family, sample: &Observations, estimator: Estimator) -> Option<Law> {
    Fitter::with_detail(sample, estimator, Detail::Coarse).nearest(family)
}

/// Stephens' (1978) device. With parameters from a random half of the losses, the statistics of
/// them all have, in large samples, the laws that they would have with nothing fitted.
pub struct HalfSample<'a> {
    whole: &'a Observations,
    half: Observations,
}

impl<'a> HalfSample<'a> {
    pub fn new(whole: &'a Observations, random: &mut Random) -> Result<Self, Refusal> {
        if !whole.has_one_deductible() || whole.claims.iter().any(|claim| claim.limit.is_finite()) {
            return Err(Refusal::because("its tables do not hold with limits, or deductibles that differ"));
        }
        // Knuth's selection sampling: each claim is taken with the chance that still fills the half.
        let (mut half, count) = (Vec::new(), whole.claims.len());
        for (index, claim) in whole.claims.iter().enumerate() {
            if random.uniform() * ((count - index) as f64) < (count.div_ceil(2) - half.len()) as f64 {
                half.push(*claim);
            }
        }
        let half =
            Observations::new(half).map_err(|Refusal(reason)| Refusal(format!("in a half, {reason}")))?;
        Ok(Self { whole, half })
    }

    /// The p-values of D, V, W² and A². The device needs an efficient estimator, so a family is
    /// fitted by maximum likelihood.
    pub fn of_family(&self, family: Family) -> Result<[f64; 4], Refusal> {
        let fit = Fitter::new(&self.half, Estimator::Likelihood).fit(family).ok();
        let fit = fit.filter(|fit| fit.limit.is_none());
        Ok(self.of_law(&fit.ok_or_else(|| Refusal::because("the family has no best fit to the half"))?.law))
    }

    /// The same for a law that owes nothing to the other half.
    pub fn of_law(&self, law: &Law) -> [f64; 4] {
        let distances = law.distances(self.whole.empirical());
        Statistic::ALL
            .map(|statistic| statistic.plain_p_value(distances[statistic as usize], self.whole.count()))
    }
}
