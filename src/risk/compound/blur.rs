//! A grid smears a point mass that lies between its points. Finer grids do so in no regular way, so
//! extrapolation cannot see that error, and it is bounded here instead.

use super::lattice::Atoms;
use super::{Part, Total};
use crate::report::Refusal;
use crate::risk::count::Cumulants;
use crate::risk::severity::Form;

#[derive(Clone, Copy)]
pub struct Blur {
    span: f64,
    /// The claims in a busy year.
    most_claims: f64,
    typical_claim: f64,
}

impl Blur {
    /// How far a mass at this amount is smeared. Each claim in it moves by less than a span, with a
    /// standard deviation of at most half of one.
    pub fn at(self, amount: f64) -> f64 {
        let claims = self.most_claims.min(2.0 * amount / self.typical_claim);
        self.span * (claims.sqrt() / 2.0).max(1.0)
    }
}

impl Part {
    fn claims_in_a_busy_year(&self) -> f64 {
        let Cumulants { mean, variance, .. } = self.count.cumulants();
        (mean + 2.0 * variance.sqrt().min(5.0 * mean)) * self.claims.survival(0.0)
    }

    /// Whether the claims are so alike that the coarsest grid sees them as a point mass.
    fn looks_like_a_point(&self, span: f64) -> bool {
        let paid = self.claims.survival(0.0);
        let [low, high] = [0.75, 0.25].map(|tail| self.claims.upper_quantile(tail * paid));
        low < high && high - low < (0.3 * low).min(8.0 * span)
    }
}

impl Total {
    /// `None` if a grid of this span and reach smears nothing. It keeps the `sharp` masses as they are.
    pub(super) fn blur(&self, span: f64, reach: f64, sharp: &Atoms) -> Result<Option<Blur>, Refusal> {
        let has_points = self.parts.iter().any(|part| matches!(part.claims.form(), Form::Points(_)));
        let are_all_sharp = sharp.spacing.is_finite() && !has_points;
        let is_blurred = (!are_all_sharp && self.has_atoms_within(reach)?)
            || self.parts.iter().any(|part| part.looks_like_a_point(span));
        Ok(is_blurred.then(|| Blur {
            span,
            most_claims: self.parts.iter().map(Part::claims_in_a_busy_year).sum(),
            typical_claim: self.parts.iter().map(|part| part.claims.typical()).fold(f64::INFINITY, f64::min),
        }))
    }

    /// Whether the total has noticeable point masses above zero.
    fn has_atoms_within(&self, reach: f64) -> Result<bool, Refusal> {
        let all_atoms = self.generating(|claims| match claims.form() {
            Form::Points(_) => 0.0,
            Form::Capped(cap) if cap <= 2.0 * reach => {
                claims.survival(cap.next_down()) - claims.survival(0.0)
            }
            _ => -claims.survival(0.0),
        });
        Ok(all_atoms? - self.zero_probability()? > 1e-9)
    }
}
