//! Ladder heights: the amounts by which the surplus undercuts its previous low.

use std::rc::Rc;

use crate::risk::severity::{Claims, Form, GridCell, Severity, Weight};

/// The law with density S(x)/mean, for claims with a finite mean.
pub fn ladder_heights(claims: &Claims) -> Claims {
    Rc::new(LadderHeights { claims: claims.clone(), mean: claims.mean() })
}

struct LadderHeights {
    claims: Claims,
    mean: f64,
}

impl Severity for LadderHeights {
    fn survival(&self, x: f64) -> f64 {
        self.claims.stop_loss(x) / self.mean
    }

    /// By parts, as the derivative of this survival function is the claims' own over their mean.
    fn integral(&self, weight: Weight, from: f64, to: f64) -> f64 {
        debug_assert_eq!(weight.tilt, 0.0, "ladder heights offer no exponential moments");
        let order = weight.power + 1;
        let inside = self.claims.integral(Weight::power(order), from, to);
        let at_end = if to.is_finite() { weight.over(to - from) * self.survival(to) } else { 0.0 };
        at_end + inside / (f64::from(order) * self.mean)
    }

    fn cell(&self, from: f64, to: f64) -> GridCell {
        // The area is exact. The moment takes the density as flat across the cell.
        let (width, claims) = (to - from, self.claims.cell(from, to));
        let area = width * self.survival(to) + claims.moment / self.mean;
        GridCell { area, moment: area * width / 2.0 - claims.area * width * width / (12.0 * self.mean) }
    }

    fn tilt_limit(&self) -> f64 {
        0.0
    }

    fn landmarks(&self) -> Vec<f64> {
        self.claims.landmarks()
    }

    fn form(&self) -> Form<'_> {
        Form::Other
    }
}
