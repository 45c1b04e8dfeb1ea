//! A support vector machine, by sequential minimal optimisation with the pairs of Fan, Chen and Lin (2005).
//! The crates that have one bring in a linear algebra of their own, and cannot start from an earlier answer.

use std::cell::Cell;

use crate::math::dot;
use crate::report::Refusal;

/// Of the optimality conditions, in units of the score.
pub const TOLERANCE: f64 = 1e-7;

pub struct Problem<'a> {
    /// Between every two firms.
    pub kernels: &'a [Vec<f64>],
    /// 1 for a failure, and −1 for a survivor.
    pub signs: &'a [f64],
    /// The visits to a firm that are left, which all fits of a report share.
    pub work: &'a Cell<usize>,
}

#[derive(Clone)]
pub struct Machine {
    /// Each firm's multiplier times its sign, and the range of that.
    pub weights: Vec<f64>,
    ranges: Vec<(f64, f64)>,
    /// The sign less the score without the offset: the slope of the dual objective.
    slopes: Vec<f64>,
    pub offset: f64,
}

impl Problem<'_> {
    /// With each firm's largest multiplier.
    pub fn solve(&self, capacities: &[f64], tolerance: f64) -> Result<Machine, Refusal> {
        let ranges = capacities
            .iter()
            .zip(self.signs)
            .map(|(capacity, sign)| ((sign * capacity).min(0.0), (sign * capacity).max(0.0)))
            .collect();
        self.improve(
            Machine {
                weights: vec![0.0; capacities.len()],
                ranges,
                slopes: self.signs.to_vec(),
                offset: 0.0,
            },
            tolerance,
        )
    }

    /// The same problem without some firms, from the answer with them.
    pub fn without(&self, machine: &Machine, left_out: &[usize], tolerance: f64) -> Result<Machine, Refusal> {
        let mut machine = machine.clone();
        for &firm in left_out {
            machine.ranges[firm] = (0.0, 0.0);
            // The weights must still add to zero, so those of the other sign give way.
            for other in 0..self.signs.len() {
                let (own, theirs) = (machine.weights[firm], machine.weights[other]);
                if own * theirs < 0.0 {
                    self.shift(&mut machine, (other, firm), own.abs().min(theirs.abs()).copysign(own));
                }
            }
            machine.weights[firm] = 0.0;
        }
        self.improve(machine, tolerance)
    }

    fn shift(&self, machine: &mut Machine, (up, down): (usize, usize), amount: f64) {
        machine.weights[up] += amount;
        machine.weights[down] -= amount;
        for ((slope, raised), lowered) in
            machine.slopes.iter_mut().zip(&self.kernels[up]).zip(&self.kernels[down])
        {
            *slope -= amount * (raised - lowered);
        }
    }

    fn improve(&self, mut machine: Machine, tolerance: f64) -> Result<Machine, Refusal> {
        loop {
            let left = self.work.get().checked_sub(self.signs.len());
            self.work.set(left.ok_or_else(|| {
                Refusal::because("the fit takes too long, so lower the capacity or raise the radius")
            })?);
            let (up, highest) = machine.steepest();
            let (mut lowest, mut best) = (f64::MAX, (0.0, up, 0.0));
            for (firm, &slope) in
                machine.slopes.iter().enumerate().filter(|(firm, _)| machine.room(*firm).0 > 0.0)
            {
                let (gap, bend) = (
                    highest - slope,
                    (self.kernels[up][up] + self.kernels[firm][firm] - 2.0 * self.kernels[up][firm])
                        .max(1e-12),
                );
                lowest = lowest.min(slope);
                if gap > 0.0 && gap * gap > best.0 * bend {
                    best = (gap * gap / bend, firm, gap / bend);
                }
            }
            if highest - lowest <= tolerance {
                // With a free firm the two meet. With none, this is the middle of the offsets that would do.
                return Ok(Machine { offset: (highest + lowest) / 2.0, ..machine });
            }
            let amount = best.2.min(machine.room(up).1).min(machine.room(best.1).0);
            self.shift(&mut machine, (up, best.1), amount);
        }
    }
}

impl Machine {
    /// How far a weight can fall and rise. What rounding leaves counts as none.
    fn room(&self, firm: usize) -> (f64, f64) {
        let ((low, high), weight) = (self.ranges[firm], self.weights[firm]);
        let real = |room: f64| if room > 1e-13 * (high - low) { room } else { 0.0 };
        (real(weight - low), real(high - weight))
    }

    /// Of the firms whose weight can rise.
    fn steepest(&self) -> (usize, f64) {
        let rising = self.slopes.iter().copied().enumerate().filter(|(firm, _)| self.room(*firm).1 > 0.0);
        rising.fold((0, f64::MIN), |best, next| if next.1 > best.1 { next } else { best })
    }

    /// Of one of the problem's own firms.
    pub fn score(&self, problem: &Problem, firm: usize) -> f64 {
        problem.signs[firm] - self.slopes[firm] + self.offset
    }

    pub fn supports(&self, firm: usize) -> bool {
        self.weights[firm].abs() > 1e-9 * (self.ranges[firm].1 - self.ranges[firm].0)
    }

    /// The dual objective and the primal, between which the optimum lies.
    pub fn objectives(&self, problem: &Problem) -> (f64, f64) {
        let linear = dot(&self.weights, problem.signs);
        let size = linear - dot(&self.weights, &self.slopes);
        let loss = |(firm, (low, high)): (usize, &(f64, f64))| {
            (high - low) * (1.0 - problem.signs[firm] * self.score(problem, firm)).max(0.0)
        };
        (linear - size / 2.0, size / 2.0 + self.ranges.iter().enumerate().map(loss).sum::<f64>())
    }
}
