//! A weighted sum of discount factors e^(−y), where the y are jointly normal.

use crate::math::{exp, expm1};
use crate::report::Refusal;

#[derive(Clone)]
pub struct DiscountedSum {
    /// For the end of each year.
    pub weights: Vec<f64>,
    /// Of the integrated force y.
    pub means: Vec<f64>,
    pub covariances: Vec<Vec<f64>>,
}

impl DiscountedSum {
    fn dates(&self) -> std::ops::Range<usize> {
        0..self.weights.len()
    }

    /// The same rates, with other payments for as many years or fewer.
    pub fn with_weights(&self, weights: Vec<f64>) -> Self {
        Self { weights, ..self.clone() }
    }

    pub fn mean_discount(&self, date: usize) -> f64 {
        exp(self.covariances[date][date] / 2.0 - self.means[date])
    }

    /// The mean of the product of two discount factors.
    pub fn mean_product(&self, one: usize, other: usize) -> f64 {
        self.mean_discount(one) * self.mean_discount(other) * exp(self.covariances[one][other])
    }

    fn parts(&self) -> Vec<f64> {
        self.dates().map(|date| self.weights[date] * self.mean_discount(date)).collect()
    }

    pub fn mean(&self) -> f64 {
        self.parts().iter().sum()
    }

    /// The covariance of the sum with each discount factor, over that factor's mean.
    fn shared(&self) -> Vec<f64> {
        let parts = self.parts();
        self.dates()
            .map(|date| self.dates().map(|other| parts[other] * expm1(self.covariances[date][other])).sum())
            .collect()
    }

    pub fn variance(&self) -> f64 {
        self.parts().iter().zip(self.shared()).map(|(part, shared)| part * shared).sum()
    }

    /// With g = e^C − 1, the third central moment is Σ aᵢaⱼaₖ (3gᵢⱼgᵢₖ + gᵢⱼgᵢₖgⱼₖ), in which nothing cancels.
    pub fn skewness(&self) -> Result<f64, Refusal> {
        let deviation = self.deviation_if_any()?;
        let parts: Vec<f64> = self.parts().iter().map(|part| part / deviation).collect();
        let grown: Vec<Vec<f64>> =
            self.covariances.iter().map(|row| row.iter().map(|entry| expm1(*entry)).collect()).collect();
        let of_pair = |one: usize, other: usize| {
            let third = |last: usize| parts[last] * grown[one][last] * (3.0 + grown[other][last]);
            parts[one] * parts[other] * grown[one][other] * self.dates().map(third).sum::<f64>()
        };
        Ok(self.dates().flat_map(|one| self.dates().map(move |other| of_pair(one, other))).sum())
    }

    fn deviation_if_any(&self) -> Result<f64, Refusal> {
        Some(self.variance().sqrt())
            .filter(|deviation| *deviation > 1e-12 * self.mean())
            .ok_or_else(|| Refusal::because("the cost is certain"))
    }

    /// Of y at two dates. It is NaN if the rates are certain.
    pub fn correlation(&self, one: usize, other: usize) -> f64 {
        self.covariances[one][other]
            / self.covariances[one][one].sqrt()
            / self.covariances[other][other].sqrt()
    }

    /// Of the last y with the one before, and of the last discount factor with the sum.
    pub fn diagnostics(&self) -> [Result<f64, Refusal>; 2] {
        let last = self.weights.len() - 1;
        let with_sum = self
            .deviation_if_any()
            .map(|deviation| self.shared()[last] / deviation / expm1(self.covariances[last][last]).sqrt());
        let before = last.checked_sub(1).ok_or_else(|| Refusal::because("there is no year before"));
        [self.deviation_if_any().and(before).map(|before| self.correlation(before, last)), with_sum]
    }

    /// As if each y depended on the past only through the one before it.
    pub fn as_markov(&self) -> Self {
        let mut covariances = self.covariances.clone();
        for (later, earlier) in
            self.dates().flat_map(|later| (0..later.saturating_sub(1)).map(move |earlier| (later, earlier)))
        {
            let slope = self.covariances[later][later - 1]
                / self.covariances[later - 1][later - 1].max(f64::MIN_POSITIVE);
            covariances[later][earlier] = slope * covariances[later - 1][earlier];
            covariances[earlier][later] = covariances[later][earlier];
        }
        Self { covariances, ..self.clone() }
    }

    /// The quantile, against a normal score, of the sum's mean given the one normal variable that is most like it
    /// (Kaas, Dhaene and Goovaerts, 2000). All its terms rise together, as no covariance is negative.
    pub fn comonotonic(&self) -> impl Fn(f64) -> f64 + use<> {
        let (parts, mean) = (self.parts(), self.mean().max(f64::MIN_POSITIVE));
        let shared: Vec<f64> = self
            .dates()
            .map(|date| self.dates().map(|other| parts[other] / mean * self.covariances[date][other]).sum())
            .collect();
        let spread = parts
            .iter()
            .zip(&shared)
            .map(|(part, shared)| part / mean * shared)
            .sum::<f64>()
            .sqrt()
            .max(f64::MIN_POSITIVE);
        move |score| {
            let term =
                |(part, shared): (&f64, &f64)| part * exp(shared / spread * (score - shared / spread / 2.0));
            parts.iter().zip(&shared).map(term).sum()
        }
    }
}
