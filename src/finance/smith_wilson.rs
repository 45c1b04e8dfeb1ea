//! Smith and Wilson's extension of a curve, whose forward rate tends to a chosen one.

use schemars::JsonSchema;
use serde::Deserialize;

use super::{Curve, interest_rate};
use crate::math::matrix::Cholesky;
use crate::math::{dot, exp, expm1, ln, ln1p};
use crate::report::Refusal;
use crate::scenario::attributes::number;

/// The longest maturity that a curve can have.
const LAST_YEAR: u32 = 200;

#[derive(Clone, Copy, Deserialize, JsonSchema)]
pub struct SmithWilson {
    /// # Ultimate forward rate
    #[schemars(transform = interest_rate(0.033))]
    ultimate_rate: f64,
    /// # Speed of convergence α
    #[schemars(transform = number(0.1).between(0.02, 1.0).slider(0.05, 0.5))]
    speed: f64,
}

impl SmithWilson {
    /// Wilson's function, without its discount at the ultimate rate.
    fn kernel(self, one: f64, other: f64) -> f64 {
        let (early, late) = (self.speed * one.min(other), self.speed * one.max(other));
        early + exp(early - late) * expm1(-2.0 * early) / 2.0
    }

    /// The curve as it is up to its last point, and with a point for each whole year after that.
    pub fn extend(self, curve: &Curve) -> Result<Curve, Refusal> {
        let force = ln1p(self.ultimate_rate);
        let terms: Vec<f64> = curve.maturities().filter(|term| *term > 0.0).collect();
        let last = *terms
            .last()
            .ok_or_else(|| Refusal::because("one rate for all terms has no last point to start from"))?;
        let row = |term: f64| terms.iter().map(|other| self.kernel(term, *other)).collect::<Vec<f64>>();
        let matrix: Vec<Vec<f64>> = terms.iter().map(|term| row(*term)).collect();
        let gaps: Vec<f64> =
            terms.iter().map(|term| curve.discount(*term) * exp(force * term) - 1.0).collect();
        let weights = Cholesky::invertible(&matrix)
            .ok_or_else(|| Refusal::because("its points lie too close together"))?
            .solve(&gaps);
        let mut points: Vec<(f64, f64)> = curve.maturities().map(|term| (term, curve.rate(term))).collect();
        for term in (1..=LAST_YEAR).map(f64::from).filter(|term| *term > last) {
            let ratio = 1.0 + dot(&weights, &row(term));
            let rate = expm1(force - ln(ratio) / term);
            if !Curve::RATES.contains(&rate) {
                return Err(Refusal(format!(
                    "its rate for {term} years is out of range, so the speed must be higher"
                )));
            }
            points.push((term, rate));
        }
        Ok(Curve::through(&points))
    }
}
