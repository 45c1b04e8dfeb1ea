//! A fitted law, with the errors of whatever is computed from it.

use super::Family;
use super::law::Law;
use crate::math::fitting::{Place, moved};
use crate::math::powi;
use crate::report::{Answer, Estimate, Refusal};

/// Slopes are taken over this share of a standard error.
const NUDGE: f64 = 1e-4;

/// The simpler law that a family with no optimum of its own runs to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Limit {
    Family(Family),
    SinglePareto,
}

/// Something that is computed from a law.
pub type Measure<'a> = &'a dyn Fn(&Law) -> Result<f64, Refusal>;

#[derive(Clone, Debug)]
pub struct Fit {
    /// For a family with no optimum, its limit.
    pub law: Law,
    pub limit: Option<Limit>,
    /// How far the search may have ended from the optimum, roughly as a share of each parameter.
    pub precision: f64,
    /// The law moved that far along each coordinate.
    imprecise: Vec<Law>,
    /// The law nudged both ways along each independent direction of its sampling error.
    nudged: Vec<[Law; 2]>,
}

impl Fit {
    pub fn exact(law: Law) -> Self {
        Self { law, limit: None, precision: 0.0, imprecise: Vec::new(), nudged: Vec::new() }
    }

    pub(super) fn found(
        law_at: &dyn Fn(Place) -> Law,
        place: Place,
        dimensions: usize,
        precision: f64,
    ) -> Self {
        let along = |axis: usize| {
            let mut place = place;
            place[axis] += precision;
            law_at(place)
        };
        let imprecise = (0..dimensions).filter(|_| precision > 0.0).map(along).collect();
        Self { precision, imprecise, ..Self::exact(law_at(place)) }
    }

    pub(super) fn add_sampling_error(
        &mut self,
        law_at: &dyn Fn(Place) -> Law,
        place: Place,
        directions: &[Place],
    ) {
        let both_ways =
            |direction: &Place| [-NUDGE, NUDGE].map(|distance| law_at(moved(place, *direction, distance)));
        self.nudged = directions.iter().map(both_ways).collect();
    }

    pub(super) fn drop_sampling_error(&mut self) {
        self.nudged.clear();
    }

    /// The measure, with the error that the search leaves in it.
    pub fn estimate(&self, measure: Measure) -> Answer {
        Estimate::searched(&self.law, &self.imprecise, measure)
    }

    /// The parameter at this place among the law's.
    pub fn parameter(&self, index: usize) -> Answer {
        self.estimate(&|law| Ok(law.parameters()[index].value))
    }

    /// By the delta method, which is right for large samples.
    pub fn standard_error(&self, measure: Measure) -> Answer {
        if self.nudged.is_empty() {
            return Err(Refusal::because(
                "a standard error needs a maximum of the likelihood inside the family, and clear of its edges",
            ));
        }
        if measure(&self.law)?.is_infinite() {
            return Err(Refusal::because("the value is infinite"));
        }
        let mut variance = 0.0;
        for [below, above] in &self.nudged {
            variance += powi((measure(above)? - measure(below)?) / (2.0 * NUDGE), 2);
        }
        let error = finite(variance)?.sqrt();
        // The slopes and the curvature are good to more digits than anyone should read.
        Ok(Estimate::numerical(error, 1e-3 * error))
    }
}

fn finite(error: f64) -> Result<f64, Refusal> {
    Some(error)
        .filter(|error| error.is_finite())
        .ok_or_else(|| Refusal::because("it is too near to being infinite"))
}
