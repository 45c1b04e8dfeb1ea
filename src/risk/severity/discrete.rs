//! A law on finitely many amounts: a table of probabilities, or a sample of losses.

use super::{Form, Point, Severity, Weight};

pub struct Discrete {
    /// In rising order of amount, no two alike.
    points: Vec<Point>,
    /// P(X ≥ amount) at each point, and then zero.
    at_least: Vec<f64>,
    /// E[(X − amount)₊] at each point.
    stop_losses: Vec<f64>,
}

impl Discrete {
    /// The probabilities, of which one must be positive, are scaled to add to exactly one.
    pub fn new(mut points: Vec<Point>) -> Self {
        points.retain(|point| point.probability > 0.0);
        points.sort_by(|a, b| a.amount.total_cmp(&b.amount));
        points.dedup_by(|later, kept| {
            let is_same = later.amount == kept.amount;
            kept.probability += if is_same { later.probability } else { 0.0 };
            is_same
        });
        let mut at_least = vec![0.0; points.len() + 1];
        for (index, point) in points.iter().enumerate().rev() {
            at_least[index] = at_least[index + 1] + point.probability;
        }
        let total = at_least[0];
        points.iter_mut().for_each(|point| point.probability /= total);
        at_least.iter_mut().for_each(|probability| *probability /= total);

        let mut stop_losses = vec![0.0; points.len()];
        for index in (1..points.len()).rev() {
            let gap = points[index].amount - points[index - 1].amount;
            stop_losses[index - 1] = stop_losses[index] + gap * at_least[index];
        }
        Self { points, at_least, stop_losses }
    }

    pub fn of_sample(losses: &[f64]) -> Self {
        Self::new(losses.iter().map(|&amount| Point { amount, probability: 1.0 }).collect())
    }

    /// The law of a function of the amount.
    pub fn mapped(points: &[Point], function: impl Fn(f64) -> f64) -> Self {
        let moved = |point: &Point| Point { amount: function(point.amount), ..*point };
        Self::new(points.iter().map(moved).collect())
    }

    fn first_above(&self, x: f64) -> usize {
        self.points.partition_point(|point| point.amount <= x)
    }
}

impl Severity for Discrete {
    fn survival(&self, x: f64) -> f64 {
        self.at_least[self.first_above(x)]
    }

    fn integral(&self, weight: Weight, from: f64, to: f64) -> f64 {
        let (first, last) = (self.first_above(from), self.first_above(to));
        if from >= to || first == self.points.len() {
            return 0.0;
        }
        if weight == Weight::power(0) && last == self.points.len() {
            let gap = self.points[first].amount - from;
            return self.stop_losses[first] + gap * self.at_least[first];
        }
        let term = |point: &Point| point.probability * weight.over(point.amount - from);
        let inside: f64 = self.points[first..last].iter().map(term).sum();
        let beyond = self.at_least[last];
        if beyond > 0.0 { inside + beyond * weight.over(to - from) } else { inside }
    }

    fn variance(&self) -> f64 {
        let mean = self.mean();
        let term = |point: &Point| point.probability * (point.amount - mean) * (point.amount - mean);
        self.points.iter().map(term).sum()
    }

    fn standard_deviation(&self) -> crate::report::Estimate {
        self.variance().sqrt().into()
    }

    fn upper_quantile(&self, tail: f64) -> f64 {
        self.points[self.at_least[1..].partition_point(|beyond| *beyond > tail)].amount
    }

    fn tilt_limit(&self) -> f64 {
        f64::INFINITY
    }

    fn landmarks(&self) -> Vec<f64> {
        let step = self.points.len().div_ceil(32);
        self.points.iter().step_by(step).map(|point| point.amount).collect()
    }

    fn form(&self) -> Form<'_> {
        Form::Points(&self.points)
    }
}
