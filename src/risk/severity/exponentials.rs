//! A mixture of exponential laws, for which every integral has a formula.

use super::{Component, Form, Severity, Weight};
use crate::math::exp;

pub struct Exponentials {
    /// In falling order of mean, no two alike.
    components: Vec<Component>,
}

impl Exponentials {
    /// The weights are scaled to add to exactly one.
    pub fn new(components: &[Component]) -> Self {
        let total: f64 = components.iter().map(|component| component.weight).sum();
        let mut components = components.to_vec();
        components.retain(|component| component.weight > 0.0);
        components.iter_mut().for_each(|component| component.weight /= total);
        components.sort_by(|a, b| b.mean.total_cmp(&a.mean));
        components.dedup_by(|later, kept| {
            let is_same = later.mean == kept.mean;
            kept.weight += if is_same { later.weight } else { 0.0 };
            is_same
        });
        Self { components }
    }

    pub fn single(mean: f64) -> Self {
        Self::new(&[Component { weight: 1.0, mean }])
    }
}

impl Severity for Exponentials {
    fn survival(&self, x: f64) -> f64 {
        let total: f64 = self.components.iter().map(|part| part.weight * exp(-x / part.mean)).sum();
        total.min(1.0)
    }

    fn integral(&self, weight: Weight, from: f64, to: f64) -> f64 {
        let term = |part: &Component| {
            let at_start = part.weight * exp(-from / part.mean);
            let decaying = Weight { tilt: weight.tilt - 1.0 / part.mean, ..weight };
            if at_start > 0.0 && from < to { at_start * decaying.over(to - from) } else { 0.0 }
        };
        self.components.iter().map(term).sum()
    }

    fn tilt_limit(&self) -> f64 {
        1.0 / self.components[0].mean
    }

    fn landmarks(&self) -> Vec<f64> {
        self.components.iter().rev().map(|component| component.mean).collect()
    }

    fn form(&self) -> Form<'_> {
        Form::Exponentials(&self.components)
    }
}
