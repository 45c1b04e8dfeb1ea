//! The adjustment coefficient: the positive root of E e^(R·(X − 1)) = 1, or of Σ T(k)·e^(Rk) = 1.

use super::Periods;
use crate::math::{exp, ln, roots};
use crate::report::{Answer, Estimate, Refusal};
use crate::risk::severity::Weight;

/// So many terms are summed, and an integral brackets the rest.
const SUMMED: usize = 16_384;

impl Periods {
    /// For each unit of money.
    pub fn adjustment(&self) -> Answer {
        if self.claims.tilt_limit() == 0.0 {
            return Err(Refusal::because("the claims have a heavy tail, so there is none"));
        }
        let mut terms = self.exceedances(SUMMED);
        terms.truncate(terms.partition_point(|term| *term > 1e-200));
        if terms.len() < 2 {
            return Err(Refusal::because("the claims of a period never exceed its premium"));
        }
        // A claim of x lies in the step k with x − span < k·span ≤ x.
        let [low, high] = [0.0, self.span].map(|shift| self.root(&terms, shift));
        let at_pole =
            || Refusal::because("the claims' exponential moments end before the root, or too near it");
        let (low, high) = low.zip(high).ok_or_else(at_pole)?;
        Ok(Estimate::numerical(
            (low + high) / 2.0,
            (high - low).abs() / 2.0 + 1e-9 * high / (1.0 - self.mean),
        ))
    }

    fn root(&self, terms: &[f64], shift: f64) -> Option<f64> {
        let end = terms.len() as f64 * self.span;
        let ln_total = |tilt: f64| {
            if tilt >= self.claims.tilt_limit() {
                return f64::INFINITY;
            }
            let growth = exp(tilt * self.span);
            let summed = terms.iter().rev().copied().reduce(|sum, term| sum * growth + term).unwrap_or(0.0);
            if summed > 1e3 {
                return ln(summed);
            }
            let beyond = self.claims.integral(Weight { power: 0, tilt }, end, f64::INFINITY);
            ln(summed + exp(tilt * (end - shift) + ln(self.chance * beyond / self.span)))
        };
        let guess = (1.0 - self.mean) * self.claims.mean() / self.claims.moment(2);
        roots::solve_positive(ln_total, guess).filter(|tilt| ln_total(*tilt).abs() < 1e-6)
    }
}
