//! The distribution of a total on one grid, and how to read it between the points.

use super::methods::{Cumulative, largest_gap};

/// Whether a probability reaches a level, when rounding alone might part them.
pub fn reaches(probability: f64, level: f64) -> bool {
    probability >= level - 1e-14
}

/// The point masses of a total that is otherwise continuous.
#[derive(Clone)]
pub struct Atoms {
    /// They lie on the multiples of this.
    pub spacing: f64,
    /// Their running total.
    pub cumulative: Vec<f64>,
}

impl Atoms {
    pub fn at_zero(probability: f64) -> Self {
        Self { spacing: f64::INFINITY, cumulative: vec![probability] }
    }

    fn up_to(&self, amount: f64) -> f64 {
        let index = (amount / self.spacing + 1e-12) as usize;
        self.cumulative[index.min(self.cumulative.len() - 1)]
    }
}

#[derive(Clone)]
pub struct Lattice {
    pub span: f64,
    /// P(S ≤ k spans).
    pub cumulative: Vec<f64>,
    /// A bound on the rounding error in those.
    pub noise: f64,
    /// Present if the lattice stands in for a continuous total.
    atoms: Option<Atoms>,
}

impl Lattice {
    pub(super) fn new(span: f64, cumulative: Cumulative, atoms: Option<Atoms>) -> Self {
        Self { span, cumulative: cumulative.values, noise: cumulative.noise, atoms }
    }

    /// The greatest amount that can be read.
    pub fn end(&self) -> f64 {
        (self.cumulative.len() - 1) as f64 * self.span
    }

    /// The largest difference from the same lattice computed another way.
    pub fn gap_from(&self, other: &Self) -> f64 {
        largest_gap(&self.cumulative, &other.cumulative)
    }

    /// P(S ≤ amount), up to [`Self::end`].
    pub fn probability(&self, amount: f64) -> f64 {
        let last = self.cumulative.len() - 1;
        let position = (amount / self.span).min(last as f64);
        let Some(atoms) = &self.atoms else { return self.cumulative[(position + 1e-9) as usize] };
        // Point k holds the mass of half a span on either side, so its running total belongs at
        // k + ½. The atoms are taken out first, as they do not spread.
        let smooth = |k: usize| self.cumulative[k] - atoms.up_to(k as f64 * self.span);
        let spread = if position < 0.5 {
            2.0 * position * smooth(0)
        } else {
            let below = (position - 0.5) as usize;
            let share = position - 0.5 - below as f64;
            let (left, right) = (smooth(below), smooth(below + 1));
            let straight = left + share * (right - left);
            let bend = if last > 1 { self.bend(below, share, smooth) } else { 0.0 };
            (straight + bend).min(right).max(left)
        };
        atoms.up_to(amount) + spread
    }

    /// How far a cubic through four points lies above the straight line from point `below` to the
    /// next. The line's own error depends on where the amount falls, so extrapolation cannot remove it.
    fn bend(&self, below: usize, share: f64, height: impl Fn(usize) -> f64) -> f64 {
        let [left, right] = [below, below + 1].map(|point| self.curvature(point, &height));
        -share * (1.0 - share) * ((2.0 - share) * left + (1.0 + share) * right) / 6.0
    }

    /// The second difference at a point, or at the nearest that has two neighbours.
    fn curvature(&self, point: usize, height: impl Fn(usize) -> f64) -> f64 {
        let point = point.clamp(1, self.cumulative.len() - 2);
        height(point + 1) - 2.0 * height(point) + height(point - 1)
    }

    /// The least amount whose probability reaches `level`, if the grid goes that far.
    pub fn quantile(&self, level: f64) -> Option<f64> {
        let Some(atoms) = &self.atoms else {
            let point = self.cumulative.partition_point(|value| *value < level - self.noise);
            return (point < self.cumulative.len()).then_some(point as f64 * self.span);
        };
        if reaches(self.probability(0.0), level) {
            return Some(0.0);
        }
        let (mut low, mut high) = (0.0, self.end());
        if self.probability(high) < level {
            return None;
        }
        for _ in 0..60 {
            let middle = (low + high) / 2.0;
            *(if self.probability(middle) < level { &mut low } else { &mut high }) = middle;
        }
        let nearest_atom = (high / atoms.spacing).round() * atoms.spacing;
        Some(if (nearest_atom - high).abs() <= 1e-11 * high { nearest_atom } else { high })
    }

    /// The probability within `distance` of an amount, apart from the sharp point masses.
    pub fn mass_around(&self, amount: f64, distance: f64) -> f64 {
        let Some(atoms) = &self.atoms else { return 0.0 };
        let spread = |amount: f64| self.probability(amount) - atoms.up_to(amount);
        (spread(amount + distance) - spread((amount - distance).max(0.0))).max(0.0)
    }

    /// A bound on the error from a jump in the density near an amount, as at a franchise. It shows
    /// in the third differences, which are next to nothing where the density is smooth.
    pub fn kink_error(&self, amount: f64) -> f64 {
        let Some(atoms) = self.atoms.as_ref().filter(|_| self.cumulative.len() > 2) else { return 0.0 };
        let smooth = |k: usize| self.cumulative[k] - atoms.up_to(k as f64 * self.span);
        let point = (amount / self.span) as usize;
        let [before, at, after] =
            [point.saturating_sub(1), point, point + 1].map(|k| self.curvature(k, smooth));
        (at - before).abs().max((after - at).abs()) / 2.0
    }

    /// A bound on what [`Self::limited_mean`] loses in the part of a span before the amount.
    pub fn part_span_error(&self, amount: f64) -> f64 {
        let Some(atoms) = self.atoms.as_ref().filter(|_| self.cumulative.len() > 2) else { return 0.0 };
        let smooth = |k: usize| self.cumulative[k] - atoms.up_to(k as f64 * self.span);
        self.span.min(amount) * self.curvature((amount / self.span) as usize, smooth).abs() / 4.0
    }

    /// E[min(S, amount)], up to [`Self::end`].
    pub fn limited_mean(&self, amount: f64) -> f64 {
        let position = amount / self.span;
        let whole = (position as usize).min(self.cumulative.len() - 1);
        let before: f64 = self.cumulative[..whole].iter().map(|value| 1.0 - value).sum();
        let share = position - whole as f64;
        let middle = (whole as f64 + share / 2.0) * self.span;
        (before + share * (1.0 - self.probability(middle))) * self.span
    }

    /// E[min(S, amount)²], up to [`Self::end`].
    pub fn limited_square(&self, amount: f64) -> f64 {
        let position = amount / self.span;
        let whole = (position as usize).min(self.cumulative.len() - 1);
        let term = |(point, value): (usize, &f64)| (2 * point + 1) as f64 * (1.0 - value);
        let before: f64 = self.cumulative[..whole].iter().enumerate().map(term).sum();
        let (share, middle) = (position - whole as f64, (whole as f64 + position) / 2.0);
        let last = 2.0 * middle * share * (1.0 - self.probability(middle * self.span));
        (before + last) * self.span * self.span
    }
}
