//! The premium principles, exact and approximate.

use schemars::JsonSchema;
use serde::Deserialize;

use super::Inputs;
use crate::report::{Answer, Estimate, Refusal};
use crate::risk::compound::{Approximation, Method, TailRisk, Total};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Principle {
    /// # Pure premium
    /// The expected claims.
    Pure,
    /// # Safety loading
    /// The expected claims times 1 + θ.
    Loaded,
    /// # Variance
    /// The expected claims plus a times their variance.
    Variance,
    /// # Standard deviation
    /// The expected claims plus b standard deviations.
    StandardDeviation,
    /// # Exponential
    /// The least that an insurer with constant risk aversion c would accept.
    Exponential,
    /// # Esscher
    /// The expected claims after weighting each outcome by e to the c times its cost.
    Esscher,
    /// # Quantile (VaR)
    /// The amount that the claims exceed with probability ε.
    Quantile,
    /// # Tail value at risk
    /// The average cost of the worst ε of years.
    Tvar,
    /// # Cost of capital
    /// The expected claims plus a return on the capital up to the quantile.
    CostOfCapital,
}

impl Principle {
    /// Each with the name of its figure and its title.
    pub const ALL: [(Self, &str, &str); 9] = [
        (Self::Pure, "pure_premium", "Pure"),
        (Self::Loaded, "loaded_premium", "Safety loading"),
        (Self::Variance, "variance_premium", "Variance"),
        (Self::StandardDeviation, "sd_premium", "Standard deviation"),
        (Self::Exponential, "exponential_premium", "Exponential"),
        (Self::Esscher, "esscher_premium", "Esscher"),
        (Self::Quantile, "quantile_premium", "Quantile"),
        (Self::Tvar, "tvar_premium", "TVaR"),
        (Self::CostOfCapital, "cost_of_capital_premium", "Cost of capital"),
    ];

    pub fn title(self) -> &'static str {
        Self::ALL[self as usize].2
    }
}

pub struct Pricing<'a> {
    pub inputs: &'a Inputs,
    pub total: Total,
    pub risk: TailRisk,
}

impl<'a> Pricing<'a> {
    pub fn new(inputs: &'a Inputs, total: Total) -> Self {
        let risk = total.tail_risk(1.0 - inputs.tail_probability, Method::Fft);
        Self { inputs, total, risk }
    }

    pub fn mean(&self) -> f64 {
        self.total.cumulants.mean
    }

    pub fn exact(&self, principle: Principle) -> Answer {
        let (inputs, mean) = (self.inputs, self.mean());
        let tilted = || self.total.tilted(inputs.risk_aversion);
        Ok(match principle {
            Principle::Pure => mean.into(),
            Principle::Loaded => ((1.0 + inputs.loading) * mean).into(),
            Principle::Variance => self.deviation()?.map(|sd| mean + inputs.variance_weight * sd * sd),
            Principle::StandardDeviation => self.deviation()?.map(|sd| mean + inputs.sd_weight * sd),
            Principle::Exponential => (tilted()?.ln_total / inputs.risk_aversion).into(),
            Principle::Esscher => tilted()?.mean.into(),
            Principle::Quantile => self.risk.var.clone()?,
            Principle::Tvar => self.risk.tvar.clone()?,
            Principle::CostOfCapital => self.risk.var.clone()?.map(|var| self.with_cost_of_capital(var)),
        })
    }

    /// `None` for the principles that use only the two moments that both approximations match.
    pub fn approximate(&self, principle: Principle, law: &Result<Approximation, Refusal>) -> Option<Answer> {
        let Inputs { tail_probability: tail, risk_aversion, .. } = *self.inputs;
        // An approximation to a premium that does not exist would only mislead.
        let law = self.exact(principle).and(law.clone());
        let value = match principle {
            Principle::Exponential => {
                law.and_then(|law| Ok(law.tilted(risk_aversion)?.ln_total / risk_aversion))
            }
            Principle::Esscher => law.and_then(|law| Ok(law.tilted(risk_aversion)?.mean)),
            Principle::Quantile => law.map(|law| law.upper_quantile(tail)),
            Principle::Tvar => law.map(|law| law.tvar(tail)),
            Principle::CostOfCapital => law.map(|law| self.with_cost_of_capital(law.upper_quantile(tail))),
            _ => return None,
        };
        Some(value.map(Estimate::approximation))
    }

    /// How far a premium lies above the pure premium, as a share of it.
    pub fn loading_of(&self, premium: Answer) -> Answer {
        let mean = self.mean();
        if !mean.is_normal() {
            return Err(Refusal::because("the pure premium is zero or infinite"));
        }
        Ok(premium?.relative_to(mean.into()))
    }

    /// P(S > premium), which is known to be at most `ceiling`.
    pub fn shortfall(&self, premium: Answer, ceiling: f64) -> Answer {
        let premium = premium?;
        if premium.value.is_infinite() {
            return Ok(0.0.into());
        }
        let known = self.risk.distribution.as_ref().ok();
        let found =
            self.total.read_at(premium.value, known, |distribution| distribution.exceedance_of(premium))?;
        let high = (found.value + found.error()).min(ceiling);
        let bounds = Estimate::bracket((found.value - found.error()).min(high), high);
        Ok(bounds.drawable().map_or(bounds, |value| Estimate::numerical(value, bounds.error())))
    }

    pub fn deviation(&self) -> Answer {
        let deviation = self.total.standard_deviation();
        if deviation.value.is_infinite() {
            return Err(Refusal::because("the variance is infinite"));
        }
        Ok(deviation)
    }

    fn with_cost_of_capital(&self, var: f64) -> f64 {
        self.mean() + self.inputs.cost_of_capital * (var - self.mean()).max(0.0)
    }
}
