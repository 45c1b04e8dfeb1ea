//! How far a quantile of a year's claims lies above their mean, from their cumulants.

use schemars::JsonSchema;
use serde::Deserialize;

use super::FourCumulants;
use crate::math::grid::linear;
use crate::math::special::normal_upper_quantile;
use crate::report::{Answer, Refusal};
use crate::risk::compound::Distribution;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum QuantileMethod {
    /// # Normal
    /// From the mean and the variance.
    Normal,
    /// # Normal power
    /// With the skewness too.
    NormalPower,
    /// # Cornish-Fisher
    /// With the skewness and the kurtosis.
    CornishFisher,
}

impl QuantileMethod {
    pub const ALL: [Self; 3] = [Self::Normal, Self::NormalPower, Self::CornishFisher];

    pub fn name(self) -> &'static str {
        match self {
            Self::Normal => "Normal",
            Self::NormalPower => "Normal power",
            Self::CornishFisher => "Cornish-Fisher",
        }
    }

    pub fn cumulants_used(self) -> usize {
        match self {
            Self::Normal => 2,
            Self::NormalPower => 3,
            Self::CornishFisher => 4,
        }
    }
}

/// The quantile is μ + σ(b₀ + b₁γ + b₂γ₂ − b₃γ²), for a skewness γ and an excess kurtosis γ₂.
#[derive(Clone, Copy)]
pub struct Expansion {
    pub method: QuantileMethod,
    /// The normal quantile z.
    score: f64,
}

impl Expansion {
    pub fn new(method: QuantileMethod, tail: f64) -> Self {
        Self { method, score: normal_upper_quantile(tail) }
    }

    /// b₀ to b₃, with zero for those that the method drops.
    pub fn coefficients(&self) -> [f64; 4] {
        let z = self.score;
        let (square, cube) = (z * z, z * z * z);
        match self.method {
            QuantileMethod::Normal => [z, 0.0, 0.0, 0.0],
            QuantileMethod::NormalPower => [z, (square - 1.0) / 6.0, 0.0, 0.0],
            QuantileMethod::CornishFisher => {
                [z, (square - 1.0) / 6.0, (cube - 3.0 * z) / 24.0, (2.0 * cube - 5.0 * z) / 36.0]
            }
        }
    }

    /// With zero for the cumulants that the method ignores, which may be infinite.
    pub(super) fn seen(&self, loss: &FourCumulants) -> FourCumulants {
        let kept = |order: usize, value: f64| if order <= self.method.cumulants_used() { value } else { 0.0 };
        FourCumulants { third: kept(3, loss.third), fourth: kept(4, loss.fourth), ..*loss }
    }

    fn formula(&self, loss: &FourCumulants) -> f64 {
        let (loss, [b0, b1, b2, b3]) = (self.seen(loss), self.coefficients());
        let skewness = loss.skewness();
        loss.deviation() * (b0 + (b1 - b3 * skewness) * skewness + b2 * loss.excess_kurtosis())
    }

    /// The quantile less the mean.
    pub fn excess(&self, loss: &FourCumulants) -> Result<f64, Refusal> {
        if loss.finite_to(self.method.cumulants_used())?.variance == 0.0 {
            return Ok(0.0);
        }
        if self.method == QuantileMethod::CornishFisher && !loss.is_possible() {
            return Err(Refusal::because("no distribution has so small a fourth cumulant"));
        }
        let below = || Refusal::because("the expansion breaks down, and puts the quantile below the mean");
        Some(self.formula(loss)).filter(|excess| *excess > 0.0).ok_or_else(below)
    }

    /// Whether the formula rises all the way from the median to this level, as a true quantile does.
    pub fn is_rising(&self, loss: &FourCumulants) -> bool {
        let at = |score: f64| Self { score, ..*self }.formula(loss);
        loss.variance == 0.0 || linear(0.0, self.score, 32).into_iter().map(at).is_sorted()
    }

    /// The excess, only where the formula behaves like a quantile. A search needs this, or it would
    /// settle where the formula fails.
    pub fn sound_excess(&self, loss: &FourCumulants) -> Result<f64, Refusal> {
        let excess = self.excess(loss)?;
        let falls = || Refusal::because("the claims are too far from normal for the expansion to hold");
        self.is_rising(loss).then_some(excess).ok_or_else(falls)
    }
}

/// The true quantile less the mean, if it is known to 5%.
pub fn exact_excess(distribution: &Distribution, mean: f64, tail: f64) -> Answer {
    let quantile = distribution.quantile(1.0 - tail)?;
    if quantile.value <= mean {
        return Err(Refusal::because("the true quantile is not above the mean"));
    }
    let excess = quantile.map(|quantile| quantile - mean);
    excess
        .drawable()
        .map(|_| excess)
        .ok_or_else(|| Refusal::because("the grid is too coarse for these claims"))
}
