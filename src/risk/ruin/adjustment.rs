//! The adjustment coefficient R, the positive root of M(R) = 1 + (1 + loading)·mean·R.

use super::Book;
use crate::math::roots;
use crate::report::{Estimate, Refusal};
use crate::risk::severity::Weight;

pub struct Adjustment {
    pub coefficient: Estimate,
    /// The C of ψ(u) ≈ C·e^(−Ru), unless M is too steep at R to find it.
    pub constant: Option<f64>,
}

impl Book {
    /// The upper bounds on R from two moments and from three.
    pub fn adjustment_bounds(&self) -> [Result<f64, Refusal>; 2] {
        let loading = self.loading;
        let from_two = || Ok(2.0 * loading / (self.relative_moment(2)? * self.mean));
        let from_three = || {
            let (second, third) = (self.relative_moment(2)?, self.relative_moment(3)?);
            let root = (9.0 * second * second + 24.0 * third * loading).sqrt();
            Ok(12.0 * loading / ((3.0 * second + root) * self.mean))
        };
        [from_two(), from_three()]
    }

    /// R alone, for a method that needs one.
    pub fn adjustment_rate(&self) -> Result<f64, Refusal> {
        self.pole()?;
        Ok(self.adjustment()?.coefficient.value)
    }

    /// R stays below this, whatever the loading.
    pub(super) fn pole(&self) -> Result<f64, Refusal> {
        let heavy = || Refusal::because("the claims have a heavy tail, so no adjustment coefficient");
        Some(self.claims.tilt_limit()).filter(|pole| *pole > 0.0).ok_or_else(heavy)
    }

    /// R, and the C of ψ(u) ≈ C·e^(−Ru).
    pub(super) fn cramer_lundberg(&self) -> Result<(f64, f64), Refusal> {
        self.pole()?;
        let adjustment = self.adjustment()?;
        let at_pole = || Refusal::because("the adjustment coefficient is too near its upper limit");
        Ok((adjustment.coefficient.value, adjustment.constant.ok_or_else(at_pole)?))
    }

    pub fn adjustment(&self) -> Result<Adjustment, Refusal> {
        let pole = self.claims.tilt_limit();
        if pole == 0.0 {
            return Err(Refusal::because("the claims have a heavy tail, so there is none"));
        }
        let tilted = |power, tilt| self.claims.integral(Weight { power, tilt }, 0.0, f64::INFINITY);
        // (M(r) − 1)/r is the tilted integral, which divides out the root at zero.
        let gap = |tilt: f64| tilted(0, tilt) / self.mean - 1.0 - self.loading;
        let [_, bound] = self.adjustment_bounds();
        let highest = bound?.min(pole * (1.0 - 1e-14));
        if !self.claims.has_pole() && highest > pole * (1.0 - 1e-13) && gap(highest) < 0.0 {
            return Err(Refusal::because(
                "the claims' exponential moments end before they reach the premium",
            ));
        }
        // Without a change of sign, rounding has merged the root with the end of the bracket.
        let root = roots::solve(gap, 0.0, highest).or_else(|| (gap(highest) <= 1e-9).then_some(highest));
        let root = root.ok_or_else(|| Refusal::because("the exponential moment is too large to compute"))?;
        let coefficient = match self.loading {
            ..1e-4 => Estimate::numerical(root, root * (1e-12 / self.loading).min(1.0)),
            _ => Estimate::exact(root),
        };
        let constant = self.loading * self.mean / (root * tilted(1, root));
        let is_reliable = constant.is_normal() && root < pole * (1.0 - 1e-9);
        Ok(Adjustment { coefficient, constant: is_reliable.then_some(constant) })
    }
}
