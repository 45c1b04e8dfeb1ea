//! The two limits that the inputs lead to.

use super::inputs::{ClaimsInput, Figures, Inputs, LEAST_INDEX, Variance};
use crate::math::stable::Stable;
use crate::math::{pow, powi};
use crate::models::ruin::portfolio::drift;
use crate::report::{Answer, Estimate, Refusal};
use crate::risk::count::check_expected_claims;
use crate::risk::ruin::diffusion::{Brownian, StableSurplus, capital_for};
use crate::risk::ruin::finite::{Effort, Process};
use crate::risk::ruin::{Book, LEAST_MEAN, Precision};
use crate::risk::severity::{Claims, SeverityInput};
use crate::scenario::Error;

pub struct Study<'a> {
    pub inputs: &'a Inputs,
    pub stable: StableSurplus,
    pub brownian: Result<Brownian, Refusal>,
    /// If the claims were given by their law.
    pub claims: Option<Claims>,
}

impl Inputs {
    fn brownian(&self, mean: f64, variance: f64) -> Brownian {
        let of_count = if self.variance == Variance::Poisson { mean * mean } else { 0.0 };
        Brownian { drift: self.drift(mean), variance: self.claim_rate * (variance + of_count) }
    }

    fn drift(&self, mean: f64) -> f64 {
        drift(self.annual_premium, self.claim_rate * mean)
    }

    /// `dispersion` is that of one claim.
    fn stable(&self, mean: f64, law: Stable, dispersion: f64) -> StableSurplus {
        StableSurplus { drift: self.drift(mean), law, dispersion: self.claim_rate * dispersion }
    }

    pub fn stable_of(&self, figures: Figures) -> Result<StableSurplus, Error> {
        let law = Stable::new(figures.tail_index, figures.skewness);
        let dispersion = match figures.tail_constant {
            None => pow(figures.spread, figures.tail_index) / 2.0,
            Some(constant) if law.tail_constant() > 0.0 => constant / law.tail_constant(),
            Some(_) => {
                let message = "With a tail index of 2 or a skewness of −1, there is no power tail to match.";
                return Err(Error::input("claims.tail_constant", message));
            }
        };
        Ok(self.stable(figures.mean_claim, law, dispersion))
    }
}

/// The index α and the constant k of a tail that falls like k/x^α.
fn power_tail(severity: &SeverityInput) -> Option<(f64, f64)> {
    match *severity {
        SeverityInput::Pareto { shape, scale } => Some((shape, pow(scale, shape))),
        SeverityInput::SinglePareto { shape, minimum } => Some((shape, pow(minimum, shape))),
        SeverityInput::Burr { shape, power, scale } => Some((shape * power, pow(scale, shape * power))),
        _ => None,
    }
}

impl<'a> Study<'a> {
    pub fn new(inputs: &'a Inputs) -> Result<Self, Error> {
        match &inputs.claims {
            ClaimsInput::Figures(figures) => Ok(Self {
                inputs,
                stable: inputs.stable_of(*figures)?,
                brownian: Ok(inputs.brownian(figures.mean_claim, powi(figures.spread, 2))),
                claims: None,
            }),
            ClaimsInput::Law { severity } => Self::of_law(inputs, severity),
        }
    }

    fn of_law(inputs: &'a Inputs, severity: &SeverityInput) -> Result<Self, Error> {
        let at = "claims.severity";
        let claims = severity.law(at)?;
        let (mean, variance) = (claims.mean(), claims.variance());
        if mean < LEAST_MEAN {
            return Err(Error::input(at, "The mean claim is all but zero."));
        }
        if variance.is_finite() {
            let brownian = inputs.brownian(mean, variance);
            if brownian.variance <= 0.0 {
                return Err(Error::input(
                    "variance",
                    "These claims are all of one size, so only their number varies.",
                ));
            }
            let stable =
                inputs.stable(mean, Stable::new(2.0, 1.0), brownian.variance / (2.0 * inputs.claim_rate));
            return Ok(Self { inputs, stable, brownian: Ok(brownian), claims: Some(claims) });
        }
        let tail = power_tail(severity).filter(|(index, _)| (LEAST_INDEX..2.0 - 1e-9).contains(index));
        let message = "Claims with an infinite variance need a tail index of at least 1.001 and below 2.";
        let (index, constant) = tail.ok_or_else(|| Error::input(at, message))?;
        let law = Stable::new(index, 1.0);
        let stable = inputs.stable(mean, law, constant / law.tail_constant());
        let brownian = Err(Refusal::because("the variance of the claims is infinite"));
        Ok(Self { inputs, stable, brownian, claims: Some(claims) })
    }

    pub fn stable_within(&self, capital: f64) -> Answer {
        self.stable.ruin_within(capital, self.inputs.horizon)
    }

    pub fn brownian_within(&self, capital: f64) -> Answer {
        Ok(self.brownian.clone()?.ruin_within(capital, self.inputs.horizon))
    }

    pub fn brownian_ultimate(&self, capital: f64) -> Answer {
        Ok(self.brownian.clone()?.ultimate_ruin(capital))
    }

    /// The lower and the upper bound on stable ruin within the horizon.
    pub fn bounds(&self, capital: f64) -> [f64; 2] {
        let horizon = self.inputs.horizon;
        [self.stable.lower_bound(capital, horizon), self.stable.upper_bound(capital, horizon)]
    }

    pub fn capital_for(&self, probability: &dyn Fn(f64) -> Answer) -> Answer {
        let Inputs { target, horizon, .. } = *self.inputs;
        let scale = pow(self.stable.dispersion * horizon, 1.0 / self.stable.law.index());
        capital_for(probability, target, scale + (-self.stable.drift * horizon).max(0.0))
    }

    /// With Poisson arrivals of the claims themselves, if their law is known.
    pub fn exact_within(&self) -> Option<Answer> {
        let Inputs { capital, horizon, claim_rate, annual_premium, .. } = *self.inputs;
        let process = Process::new(self.claims.clone()?, annual_premium / claim_rate);
        if check_expected_claims(claim_rate * horizon, "claim_rate").is_err() {
            return Some(Err(Refusal::because("over a million claims are expected within the horizon")));
        }
        if !(-0.99..=100.0).contains(&self.loading()?) {
            return Some(Err(Refusal::because("the premium is a hundred times too large or too small")));
        }
        Some(process.ruin_probability(capital, claim_rate * horizon, Effort::Table))
    }

    pub fn exact_ultimate(&self, capital: f64, precision: Precision) -> Option<Estimate> {
        let book = Book::new(self.claims.clone()?, self.loading()?);
        Some(book.map_or(1.0.into(), |book| book.ruin_probability(capital, precision)))
    }

    fn loading(&self) -> Option<f64> {
        Some(self.stable.drift / (self.inputs.claim_rate * self.claims.as_ref()?.mean()))
    }
}
