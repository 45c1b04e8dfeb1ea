//! The first four cumulants of a year's claims. They add over independent risks.

use std::iter::Sum;

use schemars::JsonSchema;
use serde::Deserialize;

use crate::math::powi;
use crate::report::Unit::{Money, Number};
use crate::report::{Refusal, ReportBuilder};
use crate::risk::severity::{Claims, Weight};
use crate::scenario::attributes::{Attributes, money, number};

/// Past this skewness, a few cumulants say little about a tail.
const GREAT_SKEWNESS: f64 = 2.0;

// Computed cumulants may be infinite. As an input, these are those of one small risk.
#[derive(Clone, Copy, Debug, Default, Deserialize, JsonSchema)]
pub struct FourCumulants {
    /// # Mean
    #[schemars(transform = money(10.0))]
    pub mean: f64,
    /// # Variance
    #[schemars(transform = variance_input(100.0))]
    pub variance: f64,
    /// # Third cumulant
    /// The skewness times the cube of the standard deviation.
    #[schemars(transform = higher_cumulant(3, 2000.0))]
    pub third: f64,
    /// # Fourth cumulant
    /// The excess kurtosis times the square of the variance.
    #[schemars(transform = higher_cumulant(4, 60_000.0))]
    pub fourth: f64,
}

pub fn variance_input(default: f64) -> Attributes {
    number(default).between(1e-24, 1e30)
}

/// For a third or fourth cumulant, which may be negative.
pub fn higher_cumulant(order: u32, default: f64) -> Attributes {
    let largest = if order == 3 { 1e45 } else { 1e60 };
    number(default).between(-largest, largest)
}

impl FourCumulants {
    /// Of a Poisson number of claims that are each cut off at `cap`: the rate times their raw moments.
    pub fn of_poisson(rate: f64, claims: &Claims, cap: f64) -> Self {
        let cumulant =
            |order: u32| rate * f64::from(order) * claims.integral(Weight::power(order - 1), 0.0, cap);
        let [mean, variance, third, fourth] = [1, 2, 3, 4].map(cumulant);
        Self { mean, variance, third, fourth }
    }

    pub fn deviation(&self) -> f64 {
        self.variance.sqrt()
    }

    pub fn skewness(&self) -> f64 {
        self.third / self.variance / self.deviation()
    }

    pub fn excess_kurtosis(&self) -> f64 {
        self.fourth / self.variance / self.variance
    }

    /// The same cumulants, if those up to this order are finite.
    pub fn finite_to(&self, order: usize) -> Result<&Self, Refusal> {
        let named = [
            ("mean", self.mean),
            ("variance", self.variance),
            ("third moment", self.third),
            ("fourth moment", self.fourth),
        ];
        match named[..order].iter().find(|(_, value)| value.is_infinite()) {
            Some((name, _)) => Err(Refusal(format!("the {name} of the claims is infinite"))),
            None => Ok(self),
        }
    }

    /// The skewness and the excess kurtosis, or why there is none.
    pub fn shape(&self) -> [Result<f64, Refusal>; 2] {
        let varying = || self.finite_to(2).ok().filter(|_| self.variance > 0.0);
        let varying = || varying().ok_or_else(|| Refusal::because("the variance is zero or infinite"));
        [varying().map(Self::skewness), varying().map(Self::excess_kurtosis)]
    }

    pub fn add_figures(&self, report: &mut ReportBuilder) {
        let [skewness, kurtosis] = self.shape();
        report.figure("mean", "Expected claims in a year", Money.of(self.mean));
        report.figure("sd", "Standard deviation of a year's claims", Money.of(self.deviation()));
        report.figure("skewness", "Skewness", Number.of(skewness));
        report.figure("excess_kurtosis", "Excess kurtosis", Number.of(kurtosis));
    }

    pub fn warn_of_skewness(&self, report: &mut ReportBuilder) {
        if self.skewness().abs() > GREAT_SKEWNESS {
            report.warn(
                "The skewness of a year's claims is above 2, where a formula in cumulants can be far out.",
            );
        }
    }

    /// The margin lets a law on two points, which lies on the bound, be typed to six digits.
    pub fn is_possible(&self) -> bool {
        self.fourth >= self.least_fourth() - 1e-5 * self.fourth.abs()
    }

    /// The least fourth cumulant that any law with this variance and skewness has (Pearson).
    pub fn least_fourth(&self) -> f64 {
        (powi(self.skewness(), 2) - 2.0) * powi(self.variance, 2)
    }
}

impl Sum for FourCumulants {
    fn sum<Risks: Iterator<Item = Self>>(risks: Risks) -> Self {
        risks.fold(Self::default(), |sum, risk| Self {
            mean: sum.mean + risk.mean,
            variance: sum.variance + risk.variance,
            third: sum.third + risk.third,
            fourth: sum.fourth + risk.fourth,
        })
    }
}
