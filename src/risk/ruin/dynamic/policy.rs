//! The best retention at each capital, once the slopes are known.
//!
//! It makes H(b) = ∫₀ᵇ g(s − x)·S(x) dx + ρπ(b)·g(s) least. Retentions are compared by the terms
//! that lie between them alone, so the choice is clear even where it changes ψ by less than rounding.

use std::mem::discriminant;

use super::grid::Grid;

/// A best retention that moves by more steps than this, from one point to the next, has jumped.
const JUMP: f64 = 8.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Retention {
    NoCover,
    /// The next claim can take all the capital, and no more.
    WholeCapital,
    Below(f64),
}

impl Retention {
    pub fn amount(self, capital: f64) -> f64 {
        match self {
            Self::NoCover => f64::INFINITY,
            Self::WholeCapital => capital,
            Self::Below(amount) => amount.min(capital),
        }
    }

    pub fn is_like(self, other: Self) -> bool {
        discriminant(&self) == discriminant(&other)
    }
}

/// A capital at which one kind of retention gives way to another.
#[derive(Clone, Copy)]
pub struct Switch {
    pub capital: f64,
    pub before: Retention,
    pub after: Retention,
}

impl Grid {
    /// H(b + step) − H(b), for b in steps. One step above the capital stands for no cover.
    fn rise(&self, point: usize, retention: usize) -> f64 {
        let slope = self.slopes[point];
        if retention == point {
            return self.exceedance(point) - self.costs[point] * slope;
        }
        let ((near, far), left) = (self.weights[retention], point - retention);
        near * self.slopes[left] + far * self.slopes[left - 1] - self.price * slope * (near + far)
    }

    fn best_step(&self, point: usize) -> usize {
        let (mut best, mut advantage) = (point + 1, 0.0);
        for retention in (1..=point).rev() {
            advantage += self.rise(point, retention);
            if advantage > 0.0 {
                (best, advantage) = (retention, 0.0);
            }
        }
        best
    }

    /// g(s − b) − ρ·g(s), which has the sign of H′(b).
    fn imbalance(&self, point: usize, retention: usize) -> f64 {
        let left = if retention == point { self.first_slope } else { self.slopes[point - retention] };
        left - self.price * self.slopes[point]
    }

    pub fn retention_at(&self, point: usize) -> Retention {
        let best = self.best_step(point);
        if best >= point {
            return if best > point { Retention::NoCover } else { Retention::WholeCapital };
        }
        let below = if self.imbalance(point, best) > 0.0 { best - 1 } else { best };
        let share = crossing(self.imbalance(point, below), self.imbalance(point, below + 1));
        Retention::Below((below as f64 + share.clamp(0.0, 1.0)) * self.step)
    }

    /// For a capital within reach.
    pub fn retention(&self, capital: f64) -> Retention {
        let (point, share) = self.locate(capital);
        match [point, point + 1].map(|point| self.retention_at(point)) {
            [Retention::Below(left), Retention::Below(right)] if (right - left).abs() < JUMP * self.step => {
                Retention::Below(left + share * (right - left))
            }
            [left, right] => {
                let turn = if left.is_like(right) { 0.5 } else { self.share_to_switch(point) };
                if share < turn { left } else { right }
            }
        }
    }

    /// How far beyond a point the switch lies that comes before the next, in steps.
    fn share_to_switch(&self, point: usize) -> f64 {
        let [before, after] = [point, point + 1].map(|point| self.best_step(point));
        if before == point && after <= point && (point - after) as f64 <= JUMP {
            // The retention leaves the capital gradually, once H′ turns positive there.
            let [left, right] = [point, point + 1].map(|point| self.imbalance(point, point));
            return crossing(left, right).clamp(-2.0, 1.0);
        }
        // No cover and the whole capital move up with the point, and a lower retention stays.
        let moved = |retention: usize, from: usize, to: usize| match retention.checked_sub(from) {
            Some(above) => to + above,
            None => retention,
        };
        let (old, new) = (|at| moved(before, point, at), |at| moved(after, point + 1, at));
        let (left, right) =
            (self.loss(point, before, new(point)), self.loss(point + 1, after, old(point + 1)));
        crossing(left, -right).clamp(0.0, 1.0)
    }

    /// How much higher g would be with another retention than with the best. Unlike H, this has no kink
    /// at a switch.
    fn loss(&self, point: usize, best: usize, other: usize) -> f64 {
        let between: f64 =
            (best.min(other)..best.max(other)).map(|retention| self.rise(point, retention)).sum();
        let cost = if other > point { 0.0 } else { self.costs[other] };
        between.abs() / (self.premium - cost).max(1e-9 * self.premium)
    }

    /// The switch between two points that have different kinds of retention.
    pub fn switch(&self, mut low: usize, mut high: usize) -> Switch {
        let before = self.retention_at(low);
        while high - low > 1 {
            let middle = (low + high) / 2;
            *(if self.retention_at(middle).is_like(before) { &mut low } else { &mut high }) = middle;
        }
        let capital = (low as f64 + self.share_to_switch(low)).max(0.0) * self.step;
        Switch { capital, before: self.retention_at(low), after: self.retention_at(high) }
    }
}

/// Where the straight line from `left` at 0 to `right` at 1 is zero.
fn crossing(left: f64, right: f64) -> f64 {
    if left == right { 0.5 } else { left / (left - right) }
}
