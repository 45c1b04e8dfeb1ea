//! Holtan's criterion: the expected square of the gap between all that a driver pays and what their true risk costs.

use super::inputs::DesignInput;
use super::loans::Split;
use crate::math::grid::linear;
use crate::math::quadrature::integrate;
use crate::math::{exp, expm1};
use crate::report::Refusal;

#[derive(Clone, Copy)]
pub struct Design {
    pub input: DesignInput,
    pub frequency: f64,
    pub split: Split,
}

impl Design {
    /// κ: how fast a repayment loses its weight.
    fn fading(&self) -> f64 {
        self.input.inflation + self.input.weighting + self.input.amortisation
    }

    /// x: the weighted worth of the repayments of one unit.
    pub fn worth(&self) -> f64 {
        (self.input.interest + self.input.amortisation) / self.fading()
    }

    /// The force of interest that gives a worth, at this amortisation.
    pub fn interest_for(&self, worth: f64) -> f64 {
        worth * self.fading() - self.input.amortisation
    }

    /// From the integrals over the claim's date of its repayments' worth, of that squared, and of the weight of time.
    fn loss_from(&self, (first, second): (f64, f64), annuity: f64) -> f64 {
        let (frequency, Split { borrowed, square, insured }) = (self.frequency, self.split);
        let gap = borrowed * first - annuity * (borrowed + insured);
        let bias = frequency * borrowed * (first - annuity);
        frequency * square * second + frequency * frequency / self.input.shape * gap * gap + bias * bias
    }

    pub fn endless_loss(&self, worth: f64) -> f64 {
        let weighting = self.input.weighting;
        self.loss_from((worth / weighting, worth * worth / (2.0 * weighting)), 1.0 / weighting)
    }

    pub fn loss(&self) -> Result<f64, Refusal> {
        let DesignInput { interest, amortisation, inflation, weighting, horizon, .. } = self.input;
        let Some(horizon) = horizon else { return Ok(self.endless_loss(self.worth())) };
        let (fading, shrinking) = (self.fading(), inflation + amortisation);
        if shrinking < 1e-9 {
            return Err(Refusal::because(
                "with neither amortisation nor inflation, a debt left at the horizon is endless",
            ));
        }
        let worth = |time: f64| {
            let left_over = exp(shrinking * time - fading * horizon) * weighting / shrinking;
            (interest + amortisation) / fading * (exp(-weighting * time) + left_over)
        };
        let edges = linear(0.0, horizon, (fading * horizon / 8.0).ceil() as usize + 1);
        let integrals = (integrate(&worth, &edges), integrate(&|time| worth(time) * worth(time), &edges));
        Ok(self.loss_from(integrals, -expm1(-weighting * horizon) / weighting))
    }

    /// The endless loss is a parabola in the worth, and this is its lowest point.
    pub fn best_worth(&self) -> f64 {
        let (frequency, Split { borrowed, square, insured }) = (self.frequency, self.split);
        let spread = 1.0 / self.input.shape;
        let noise = square / borrowed * self.input.weighting / (2.0 * frequency);
        (borrowed + spread * (borrowed + insured)) / (noise + (1.0 + spread) * borrowed)
    }

    pub fn least_loss(&self) -> f64 {
        self.endless_loss(self.best_worth())
    }
}
