//! The expected shortfall: the mean loss on the days that pass the value at risk.

use super::laws::{Law, Margin, PANELS, UNSEEN_TAIL};
use crate::math::quadrature::nodes;
use crate::math::special::{ln_beta, normal_density};
use crate::math::student::StudentValues;
use crate::math::{exp, expm1, ln, ln1p};
use crate::report::{Answer, Estimate, Refusal};

/// The integral stops where this share of the tail is left, and a power law takes over.
const LAST_SHARE: f64 = 1e-4;
const STEP: f64 = 0.75;
const MOST_STEPS: u32 = 30;

/// The mean of the worst share of a sample. The loss at its edge counts in part.
pub fn historical(rising: &[f64], tail: f64) -> f64 {
    let beyond = tail * rising.len() as f64;
    let part = |(place, loss): (usize, &f64)| (beyond - place as f64).clamp(0.0, 1.0) * loss;
    rising.iter().rev().enumerate().map(part).sum::<f64>() / beyond
}

pub fn fitted(law: &Law, weights: [f64; 2], tail: f64) -> Answer {
    let freedom = (0..2)
        .filter(|side| weights[*side] != 0.0)
        .map(|side| law.margins[side].freedom)
        .fold(f64::INFINITY, f64::min);
    if freedom <= 1.0 {
        return Err(Refusal::because("a loss with one degree of freedom has no mean"));
    }
    let sum = law.sum(weights);
    let Some(values) = &law.values else {
        let shortfall = sum.location + sum.scale * standard(sum.freedom, tail);
        return Ok(law.with_error_of_fit(shortfall, sum));
    };
    let limit = law.value_at_risk(weights, tail)?;
    let gap = limit.value - sum.location;
    let excess = Excess { law, values, weights, gap, scale: sum.scale, tail, freedom };
    let (coarse, fine) = (excess.mean(2 * PANELS)?, excess.mean(4 * PANELS)?);
    let error = fine.error() + 2.0 * (fine.value - coarse.value).abs() + limit.error();
    Ok(Estimate::numerical(limit.value + fine.value, error))
}

/// Of a standard normal or Student's law. With f its density and q its quantile, that is f(q)/p for the first,
/// and (ν + q²)/(ν − 1) times as much for the second.
fn standard(freedom: f64, tail: f64) -> f64 {
    let limit = Margin { location: 0.0, scale: 1.0, freedom }.exceeded_with(tail);
    if freedom.is_infinite() {
        return normal_density(limit) / tail;
    }
    let ln_density = -(freedom + 1.0) / 2.0 * ln1p(limit * limit / freedom) - ln_beta(freedom / 2.0, 0.5);
    exp(ln_density) / freedom.sqrt() * (freedom + limit * limit) / (freedom - 1.0) / tail
}

/// The loss beyond a value at risk that lies a `gap` above the centre.
struct Excess<'a> {
    law: &'a Law,
    values: &'a [StudentValues; 3],
    weights: [f64; 2],
    gap: f64,
    scale: f64,
    tail: f64,
    /// Of the heavier tail, which rules in the end.
    freedom: f64,
}

impl Excess<'_> {
    /// The gaps grow geometrically, to follow a heavy tail in a few steps.
    fn gap_at(&self, step: f64) -> f64 {
        self.gap + self.scale * expm1(step)
    }

    fn chance(&self, gap: f64, panels: usize) -> f64 {
        self.law.tail(self.values, self.weights, gap, panels)
    }

    fn mean(&self, panels: usize) -> Answer {
        let mut area = 0.0;
        for end in (1..=MOST_STEPS).map(|step| f64::from(step) * STEP) {
            let part =
                |(step, weight): (f64, f64)| weight * exp(step) * self.chance(self.gap_at(step), panels);
            area += self.scale * nodes(end - STEP, end).map(part).sum::<f64>();
            if self.chance(self.gap_at(end), panels) < LAST_SHARE * self.tail {
                let rest = self.rest(self.gap_at(end), panels)?;
                return Ok(rest.map(|rest| (area + rest) / self.tail));
            }
        }
        Err(Refusal::because("its integral does not settle"))
    }

    /// The area beyond a gap. The tail falls by a power between the one that it has there and the one it ends with.
    fn rest(&self, gap: f64, panels: usize) -> Answer {
        let [here, before] = [gap, gap / 1.1].map(|gap| self.chance(gap, panels).max(f64::MIN_POSITIVE));
        let [near, far] = [ln(before / here) / ln(1.1), self.freedom];
        let area = |power: f64, chance: f64| gap * chance / (power - 1.0);
        let unseen = area(far, UNSEEN_TAIL);
        if here < UNSEEN_TAIL {
            return Ok(Estimate::numerical(0.0, 2.0 * unseen));
        }
        if near <= 1.0 {
            return Err(Refusal::because("its tail falls too slowly for the integral to settle"));
        }
        let [near, far] = [near, far].map(|power| area(power, here));
        Ok(Estimate::numerical((near + far) / 2.0, (near - far).abs() + unseen))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::assert_close;

    /// The values are SciPy's, by Euler's rule: each asset's mean on the days that pass the value at risk.
    #[test]
    fn unequal_tails_have_their_shortfall_within_its_error() {
        for (freedoms, correlation, freedom, weights, tail, expected) in [
            ([1.3, 8.0], 0.7, 4.0, [0.5, 0.5], 0.01, 35.75254),
            ([2.0, 2.4], -0.5, 20.0, [1.0, -1.0], 1e-4, 211.96506),
            ([200.0, 30.0], 0.95, 1.5, [3.0, -1.0], 0.3, 2.049971),
        ] {
            let margins = [
                Margin { location: 0.1, scale: 1.0, freedom: freedoms[0] },
                Margin { location: -0.3, scale: 2.0, freedom: freedoms[1] },
            ];
            let found = fitted(&Law::joined(margins, correlation, freedom), weights, tail).unwrap();
            assert!((found.value - expected).abs() <= found.error(), "{found:?} and {expected}");
            assert!(found.error() < 0.01 * expected, "{found:?}");
        }
    }

    /// With two degrees of freedom the shortfall is √(2(1 − p)/p).
    #[test]
    fn the_standard_laws_have_their_known_shortfalls() {
        assert_close(standard(2.0, 0.02), 98.0_f64.sqrt(), 1e-10);
        assert_close(standard(f64::INFINITY, 0.5), (2.0 / std::f64::consts::PI).sqrt(), 1e-12);
    }

    #[test]
    fn the_loss_at_the_edge_counts_in_part() {
        assert_close(historical(&[1.0, 2.0, 4.0, 10.0], 0.375), 8.0, 1e-15);
    }
}
