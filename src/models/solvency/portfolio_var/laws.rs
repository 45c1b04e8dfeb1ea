//! Three laws for a pair of losses, and the value at risk of a weighted sum under each.

use crate::math::grid::linear;
use crate::math::quadrature::nodes;
use crate::math::random::Random;
use crate::math::roots::solve_within;
use crate::math::sampler::Sampler;
use crate::math::special::{normal_density, normal_upper_quantile};
use crate::math::student::{StudentValues, student_score, student_tail, student_upper_quantile};
use crate::report::{Answer, Estimate, Refusal};
use crate::risk::copula::{Copula, CopulaFit, Family, Rank, Ranks};
use crate::stats::sample::{deviation, mean};
use crate::stats::student::StudentFit;

/// The integral runs over normal scores this far either way.
const REACH: f64 = 6.5;
/// The share of the losses that this leaves out.
pub const UNSEEN_TAIL: f64 = 1e-10;
pub const PANELS: usize = 12;
/// The relative error that the search leaves in a fitted parameter.
pub const FIT_ERROR: f64 = 1e-5;

#[derive(Clone, Copy)]
pub struct Margin {
    pub location: f64,
    pub scale: f64,
    /// Infinite for the normal law.
    pub freedom: f64,
}

impl Margin {
    pub fn exceeded_with(self, tail: f64) -> f64 {
        let score = if self.freedom.is_finite() {
            student_upper_quantile(self.freedom, tail)
        } else {
            normal_upper_quantile(tail)
        };
        self.location + self.scale * score
    }

    fn of(fit: &StudentFit, side: usize) -> Self {
        Self { location: fit.locations[side], scale: fit.scales[side], freedom: fit.freedom }
    }
}

pub struct Law {
    pub margins: [Margin; 2],
    pub correlation: f64,
    /// Of the copula.
    pub freedom: f64,
    /// For the two margins and the copula, where they differ in their degrees of freedom.
    pub values: Option<[StudentValues; 3]>,
}

impl Law {
    pub fn normal(losses: [&[f64]; 2]) -> Self {
        let margins = losses.map(|losses| Margin {
            location: mean(losses),
            scale: deviation(losses),
            freedom: f64::INFINITY,
        });
        let score =
            |side: usize, row: usize| (losses[side][row] - margins[side].location) / margins[side].scale;
        let correlation = (0..losses[0].len()).map(|row| score(0, row) * score(1, row)).sum::<f64>()
            / (losses[0].len() - 1) as f64;
        Self { margins, correlation: correlation.clamp(-1.0, 1.0), freedom: f64::INFINITY, values: None }
    }

    pub fn student(losses: [&[f64]; 2]) -> Result<Self, Refusal> {
        let fit = StudentFit::new(&losses)?;
        Ok(Self {
            margins: [0, 1].map(|side| Margin::of(&fit, side)),
            correlation: fit.correlation,
            freedom: fit.freedom,
            values: None,
        })
    }

    /// The margins first, and then the copula on the ranks that they give.
    pub fn student_copula(losses: [&[f64]; 2]) -> Result<Self, Refusal> {
        let margin = |side: usize| StudentFit::new(&[losses[side]]).map(|fit| Margin::of(&fit, 0));
        let margins = [margin(0)?, margin(1)?];
        let rank = |margin: Margin, loss: f64| {
            Rank::of_score(student_score(margin.freedom, (loss - margin.location) / margin.scale))
        };
        let ranks = Ranks::new(
            (0..losses[0].len())
                .map(|row| [0, 1].map(|side| rank(margins[side], losses[side][row])))
                .collect(),
        );
        let fit = CopulaFit::new(Family::Student, &ranks);
        let found = fit.copula.elliptical().filter(|_| !fit.is_at_bound());
        let (correlation, freedom) =
            found.ok_or_else(|| Refusal::because("the two assets move all but as one"))?;
        Ok(Self::joined(margins, correlation, freedom))
    }

    pub fn joined(margins: [Margin; 2], correlation: f64, freedom: f64) -> Self {
        let values = [margins[0].freedom, margins[1].freedom, freedom].map(StudentValues::new);
        Self { margins, correlation, freedom, values: Some(values) }
    }

    pub fn copula(&self) -> Copula {
        let Self { correlation, freedom, .. } = *self;
        if freedom.is_finite() {
            Copula::Student { correlation, freedom }
        } else {
            Copula::Gaussian { correlation }
        }
    }

    pub fn draw(&self, normal: &Sampler, random: &mut Random) -> [f64; 2] {
        let drawn = self.copula().draw_values(normal, random);
        [0, 1].map(|side| {
            let value = self
                .values
                .as_ref()
                .map_or(drawn[side], |values| values[side].at(student_score(self.freedom, drawn[side])));
            self.margins[side].location + self.margins[side].scale * value
        })
    }

    /// A closed form is exact for the normal law, and for Student's as good as the search for its parameters.
    pub fn with_error_of_fit(&self, loss: f64, sum: Margin) -> Estimate {
        match self.freedom.is_finite() {
            true => Estimate::numerical(loss, FIT_ERROR * (loss - sum.location).abs()),
            false => loss.into(),
        }
    }

    /// The law of the sum, were the pair elliptical with the copula's degrees of freedom.
    pub fn sum(&self, weights: [f64; 2]) -> Margin {
        let [first, second] = [0, 1].map(|side| weights[side] * self.margins[side].scale);
        let scale =
            (first * first + 2.0 * self.correlation * first * second + second * second).max(0.0).sqrt();
        Margin {
            location: weights[0] * self.margins[0].location + weights[1] * self.margins[1].location,
            scale,
            freedom: self.freedom,
        }
    }

    /// The chance that the sum passes its centre by a `gap`. Given the asset that is less likely to do so alone, the
    /// other's value in the copula is again Student's, with one more degree of freedom.
    pub fn tail(&self, values: &[StudentValues; 3], weights: [f64; 2], gap: f64, panels: usize) -> f64 {
        let stakes = [0, 1].map(|side| weights[side] * self.margins[side].scale);
        let reach = gap.max(stakes[0].abs()).max(stakes[1].abs());
        let alone =
            |side: usize| student_tail(self.margins[side].freedom, reach / stakes[side].abs().max(1e-30));
        let (light, heavy) =
            if stakes[0] == 0.0 || (stakes[1] != 0.0 && alone(0) <= alone(1)) { (0, 1) } else { (1, 0) };
        let (correlation, freedom) = (self.correlation * stakes[heavy].signum(), self.freedom);
        let given = |score: f64| {
            let needed = (gap - stakes[light] * values[light].at(score)) / stakes[heavy].abs();
            let (own, other) =
                (values[2].at(student_score(self.margins[heavy].freedom, needed)), values[2].at(score));
            let spread =
                ((freedom + other * other) * (1.0 - correlation * correlation) / (freedom + 1.0)).sqrt();
            student_tail(freedom + 1.0, (own - correlation * other) / spread)
        };
        let edges = linear(-REACH, REACH, panels);
        edges
            .windows(2)
            .flat_map(|panel| nodes(panel[0], panel[1]))
            .map(|(score, weight)| weight * normal_density(score) * given(score))
            .sum()
    }

    pub fn value_at_risk(&self, weights: [f64; 2], tail: f64) -> Answer {
        let sum = self.sum(weights);
        let Some(values) = &self.values else {
            return Ok(self.with_error_of_fit(sum.exceeded_with(tail), sum));
        };
        // The sum can pass its bound only if one of the two passes its own.
        let alone = |side: usize| {
            weights[side].abs()
                * self.margins[side].scale
                * student_upper_quantile(self.margins[side].freedom, tail / 2.0)
        };
        let bound = 1.01 * (alone(0) + alone(1));
        let mut panels = PANELS;
        loop {
            let miss = |gap: f64, panels: usize| {
                normal_upper_quantile(self.tail(values, weights, gap, panels)).min(40.0)
                    - normal_upper_quantile(tail)
            };
            let gap = solve_within(|gap| miss(gap, panels), 0.0, bound, 1e-8)
                .ok_or_else(|| Refusal::because("its integral does not settle"))?;
            // What a finer rule would change.
            let [here, further] = [1.0, 1.01].map(|stretch| miss(gap * stretch, 2 * panels));
            let error = 0.01 * gap * (here / (further - here)).abs() * 2.0 + FIT_ERROR * gap;
            if error < 1e-4 * gap || panels > 16 * PANELS {
                return Ok(Estimate::numerical(sum.location + gap, error));
            }
            panels *= 4;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn equal_degrees_of_freedom_give_the_closed_form() {
        let margins =
            [(0.1, 1.0), (-0.3, 2.0)].map(|(location, scale)| Margin { location, scale, freedom: 2.5 });
        for (correlation, weights, tail) in [
            (0.7, [0.5, 0.5], 0.01),
            (0.99, [3.0, -1.0], 1e-4),
            (-0.9, [-1.0, -0.5], 0.3),
            (0.2, [1.0, 0.0], 0.05),
        ] {
            let law = Law::joined(margins, correlation, 2.5);
            let (found, exact) =
                (law.value_at_risk(weights, tail).unwrap(), law.sum(weights).exceeded_with(tail));
            assert!(
                (found.value - exact).abs() <= found.error() && found.error() < 1e-3 * exact.abs(),
                "{found:?} and {exact}"
            );
        }
    }
}
