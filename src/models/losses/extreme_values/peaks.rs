//! The losses above a threshold, whose excesses have a generalised Pareto law.

use crate::math::ln;
use crate::report::{Answer, Estimate, Refusal};
use crate::risk::extremes::Extreme;
use crate::risk::fit::{Claim, Law, Observations, Tail};
use crate::risk::severity::{Point, SeverityInput};

/// Nearer to zero than this, a shape is offered as the exponential law's.
const FLAT: f64 = 1e-3;
const TABLE_POINTS: u32 = 400;

#[derive(Clone, Copy)]
pub struct Peaks {
    /// Its location is the threshold, and a "block" is one loss above that.
    pub excess: Extreme,
    /// The chance that a loss exceeds the threshold.
    pub share: f64,
}

impl Peaks {
    pub fn value_at_risk(self, level: f64) -> Result<f64, Refusal> {
        if 1.0 - level > self.share * (1.0 + 1e-12) {
            return Err(Refusal::because("that level lies below the threshold"));
        }
        Ok(self.excess.exceeded((1.0 - level) / self.share))
    }

    pub fn mean_excess(self, amount: f64) -> f64 {
        let Extreme { shape, location, scale } = self.excess;
        if shape < 1.0 { (scale + shape * (amount - location)) / (1.0 - shape) } else { f64::INFINITY }
    }

    pub fn shortfall(self, level: f64) -> Result<f64, Refusal> {
        self.value_at_risk(level).map(|amount| amount + self.mean_excess(amount))
    }

    /// The excess over the threshold. One with an upper end becomes a table, which keeps its mean.
    pub fn severity(self) -> SeverityInput {
        let Extreme { shape, location, scale } = self.excess;
        let beyond = |tail: f64| {
            let amount = self.excess.exceeded(tail);
            if tail > 0.0 { tail * (amount - location + self.mean_excess(amount)) } else { 0.0 }
        };
        // The slices narrow towards the end.
        let tail = |place: u32| crate::math::powi(f64::from(place) / f64::from(TABLE_POINTS), 2);
        let point = |place: u32| {
            let probability = tail(place + 1) - tail(place);
            Point { amount: (beyond(tail(place + 1)) - beyond(tail(place))) / probability, probability }
        };
        match shape {
            FLAT.. => SeverityInput::Pareto { shape: 1.0 / shape, scale: scale / shape },
            _ if shape > -FLAT => SeverityInput::Exponential { mean: self.mean_excess(location) },
            _ => SeverityInput::Discrete { points: (0..TABLE_POINTS).rev().map(point).collect() },
        }
    }
}

pub struct PeaksFit {
    pub peaks: Peaks,
    tail: Tail,
    losses: f64,
}

pub type Measure<'a> = &'a dyn Fn(Peaks) -> Result<f64, Refusal>;

fn with_law(law: &Law, threshold: f64, share: f64) -> Peaks {
    let [shape, scale] = [0, 1].map(|place| law.parameters()[place].value);
    Peaks { excess: Extreme { shape, location: threshold, scale }, share }
}

/// Those strictly above it.
pub fn above(rising: &[f64], threshold: f64) -> &[f64] {
    &rising[rising.partition_point(|loss| *loss <= threshold)..]
}

impl PeaksFit {
    pub fn new(rising: &[f64], threshold: f64) -> Result<Self, Refusal> {
        let excess = |loss: &f64| Claim { loss: loss - threshold, deductible: 0.0, limit: f64::INFINITY };
        let excesses: Vec<Claim> = above(rising, threshold).iter().map(excess).collect();
        if excesses.len() < 10 {
            return Err(Refusal::because("fewer than 10 losses exceed the threshold"));
        }
        let (share, tail) =
            (excesses.len() as f64 / rising.len() as f64, Tail::above(0.0, &Observations::new(excesses)?)?);
        Ok(Self { peaks: with_law(&tail.fit.law, threshold, share), tail, losses: rising.len() as f64 })
    }

    pub fn ln_likelihood(&self) -> f64 {
        self.tail.fit.law.log_likelihood(&self.tail.excesses)
    }

    /// The measure, with the error that the search leaves in it.
    pub fn estimate(&self, measure: Measure) -> Answer {
        let Peaks { excess, share } = self.peaks;
        self.tail.fit.estimate(&|law| measure(with_law(law, excess.location, share)))
    }

    /// By the delta method, with the error in the share of losses above the threshold.
    pub fn standard_error(&self, measure: Measure) -> Answer {
        let Peaks { excess, share } = self.peaks;
        let of_law =
            self.tail.fit.standard_error(&|law| measure(with_law(law, excess.location, share)))?.value;
        let slope =
            (measure(Peaks { share: share * (1.0 + 1e-6), excess })? - measure(self.peaks)?) / ln(1.0 + 1e-6);
        let error = (of_law * of_law + slope * slope * (1.0 - share) / (share * self.losses)).sqrt();
        Ok(Estimate::numerical(error, 1e-3 * error))
    }
}
