//! What the figure does around a root, which says how well the root is known.

use super::Dial;
use super::findings::{Finding, Findings, Wanted};

/// How often the step is widened that finds where the figure clearly differs from the target.
const MOST_WIDENINGS: usize = 10;
/// A figure is flat if it stays at the target so many times further than its slope would have it.
const FLATNESS: f64 = 2.0;
/// How often the step over the edge of a flat stretch is halved. A simulation would blur any more.
const HALVINGS: usize = 24;
const SIMULATED_HALVINGS: usize = 4;

pub struct Surroundings<'a> {
    pub dial: &'a Dial,
    pub findings: &'a Findings,
    pub target: f64,
    pub root: f64,
    /// The figure's, at the root.
    pub error: f64,
}

pub enum Shape {
    /// The gentler of the slopes on either side.
    Sloping(f64),
    /// The figure has no value on either side.
    Isolated,
    /// The figure stays at the target between these ends, which are in words.
    Flat([String; 2]),
}

struct Side {
    /// The furthest value at which the figure is still at the target, and the next one.
    inside: f64,
    outside: Option<f64>,
    /// Over a step in which the figure clears its error.
    slope: Option<f64>,
}

impl Surroundings<'_> {
    pub fn shape(&self) -> Result<Shape, Wanted> {
        let (below, above) = (self.side(-1.0)?, self.side(1.0)?);
        let slope = below.slope.into_iter().chain(above.slope).min_by(f64::total_cmp);
        let flat = (self.root - below.inside).max(above.inside - self.root);
        if flat > slope.map_or(0.0, |slope| FLATNESS * self.error / slope) {
            return Ok(Shape::Flat([self.edge(&below, "or less")?, self.edge(&above, "or more")?]));
        }
        Ok(slope.map_or(Shape::Isolated, Shape::Sloping))
    }

    fn miss(&self, found: &Finding) -> Option<f64> {
        found.number().map(|figure| (figure - self.target).abs())
    }

    fn is_at_target(&self, found: &Finding) -> bool {
        self.miss(found).is_some_and(|miss| miss <= self.error.max(found.quantity.accuracy.error()))
    }

    fn first_step(&self) -> f64 {
        let size = if self.root == 0.0 { self.dial.value.abs().max(1e-2) } else { self.root.abs() };
        (1e-4 * size).max(if self.dial.number.whole { 1.0 } else { 0.0 })
    }

    fn side(&self, direction: f64) -> Result<Side, Wanted> {
        let mut side = Side { inside: self.root, outside: None, slope: None };
        let steps = std::iter::successors(Some(self.first_step()), |step| Some(3.0 * step));
        let values = steps.take(MOST_WIDENINGS).map(|step| self.dial.allowed(self.root + direction * step));
        for value in values.filter(|value| *value != self.root) {
            let found = self.findings.at(self.dial, value)?;
            if side.outside.is_none() && self.is_at_target(found) {
                side.inside = value;
                continue;
            }
            side.outside.get_or_insert(value);
            if let Some(rise) = self.miss(found).filter(|rise| *rise > 3.0 * self.error && rise.is_finite()) {
                side.slope = Some(rise / (value - self.root).abs());
                break;
            }
        }
        Ok(side)
    }

    /// Where a flat stretch ends, or how far it was followed and the word for what lies `beyond`.
    fn edge(&self, side: &Side, beyond: &str) -> Result<String, Wanted> {
        let (mut inside, number) = (side.inside, &self.dial.number);
        let Some(mut outside) = side.outside else {
            let (is_bound, end) =
                ([number.minimum, number.maximum].contains(&inside), self.dial.write(inside));
            return Ok(if is_bound { end } else { format!("{end} {beyond}") });
        };
        for _ in 0..if self.findings.base()?.is_simulated() { SIMULATED_HALVINGS } else { HALVINGS } {
            let middle = self.dial.allowed((inside + outside) / 2.0);
            if self.is_at_target(self.findings.at(self.dial, middle)?) {
                inside = middle;
            } else {
                outside = middle;
            }
        }
        Ok(format!("about {}", self.dial.write(inside)))
    }
}
