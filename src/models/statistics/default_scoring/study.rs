//! The fitted machine, and its scores on firms that it has not seen.

use std::cell::Cell;

use super::Inputs;
use super::firms::Firms;
use super::machine::{Machine, Problem, TOLERANCE};
use super::rivals::{Line, Rival, accuracy, calibration, counts};
use crate::report::Refusal;

/// Up to so many firms, each is left out alone.
const MOST_SINGLY: usize = 200;
const FOLDS: usize = 10;
/// The visits to a firm that a fit may make.
const WORK: usize = 600_000_000;
/// Those of a rough fit: so many for each pair of firms, and at most so many.
const ROUGH_WORK: (usize, usize) = (400, 6_000_000);
const ROUGH: f64 = 1e-3;

pub struct Study<'a> {
    pub inputs: &'a Inputs,
    pub firms: &'a Firms,
    points: Vec<Vec<f64>>,
    signs: Vec<f64>,
    /// What each firm counts for.
    weights: Vec<f64>,
}

pub struct Fitted {
    pub machine: Machine,
    pub objectives: (f64, f64),
    pub scores: Vec<f64>,
    /// Each from a machine that has not seen that firm.
    pub unseen: Vec<f64>,
    pub calibration: Result<Line, Refusal>,
}

impl<'a> Study<'a> {
    pub fn new(inputs: &'a Inputs, firms: &'a Firms) -> Self {
        let counts = counts(&firms.failed);
        let weight = |failed: &bool| {
            if inputs.balanced { firms.count() as f64 / (2.0 * counts[usize::from(*failed)]) } else { 1.0 }
        };
        Self {
            points: firms.ratios.iter().map(|ratios| firms.point(ratios)).collect(),
            signs: firms.failed.iter().map(|failed| if *failed { 1.0 } else { -1.0 }).collect(),
            weights: firms.failed.iter().map(weight).collect(),
            inputs,
            firms,
        }
    }

    pub fn leaves_out_singly(&self) -> bool {
        self.firms.count() <= MOST_SINGLY
    }

    /// Failures and survivors are dealt out in turn.
    fn folds(&self, count: usize) -> Vec<Vec<usize>> {
        let mut order: Vec<usize> = (0..self.firms.count()).collect();
        order.sort_by_key(|firm| self.firms.failed[*firm]);
        (0..count).map(|fold| order.iter().copied().skip(fold).step_by(count).collect()).collect()
    }

    fn usual_folds(&self) -> Vec<Vec<usize>> {
        self.folds(if self.leaves_out_singly() { self.firms.count() } else { FOLDS })
    }

    pub fn kernels(&self, radius: f64) -> Vec<Vec<f64>> {
        self.points
            .iter()
            .map(|one| {
                self.points.iter().map(|other| self.inputs.kernel.between(one, other, radius)).collect()
            })
            .collect()
    }

    fn capacities(&self, capacity: f64) -> Vec<f64> {
        self.weights.iter().map(|weight| weight * capacity).collect()
    }

    fn unseen(
        problem: &Problem,
        machine: &Machine,
        folds: &[Vec<usize>],
        tolerance: f64,
    ) -> Result<Vec<f64>, Refusal> {
        let mut scores = vec![0.0; problem.signs.len()];
        for fold in folds {
            let blind = problem.without(machine, fold, tolerance)?;
            fold.iter().for_each(|firm| scores[*firm] = blind.score(problem, *firm));
        }
        Ok(scores)
    }

    pub fn fit(&self) -> Result<Fitted, Refusal> {
        let problem = Problem {
            kernels: &self.kernels(self.inputs.radius),
            signs: &self.signs,
            work: &Cell::new(WORK),
        };
        let machine = problem.solve(&self.capacities(self.inputs.capacity), TOLERANCE)?;
        let unseen = Self::unseen(&problem, &machine, &self.usual_folds(), 10.0 * TOLERANCE)?;
        Ok(Fitted {
            objectives: machine.objectives(&problem),
            scores: (0..self.signs.len()).map(|firm| machine.score(&problem, firm)).collect(),
            calibration: calibration(&unseen, &self.firms.failed, self.inputs.default_rate),
            machine,
            unseen,
        })
    }

    /// Over five folds, for another capacity and the kernels of another radius. A slow fit is given up.
    pub fn rough_accuracy(&self, kernels: &[Vec<f64>], capacity: f64) -> Option<f64> {
        let work = Cell::new((ROUGH_WORK.0 * self.signs.len() * self.signs.len()).min(ROUGH_WORK.1));
        let problem = Problem { kernels, signs: &self.signs, work: &work };
        let machine = problem.solve(&self.capacities(capacity), ROUGH).ok()?;
        Some(accuracy(&Self::unseen(&problem, &machine, &self.folds(5), ROUGH).ok()?, &self.firms.failed))
    }

    pub fn score(&self, machine: &Machine, ratios: &[f64]) -> f64 {
        let point = self.firms.point(ratios);
        let supports = self.points.iter().zip(&machine.weights).filter(|(_, weight)| **weight != 0.0);
        machine.offset
            + supports
                .map(|(other, weight)| weight * self.inputs.kernel.between(&point, other, self.inputs.radius))
                .sum::<f64>()
    }

    /// A rival's scores, on the same folds.
    pub fn unseen_by(&self, rival: Rival) -> Result<Vec<f64>, Refusal> {
        let (points, mut scores) = (self.firms.standard_points(), vec![0.0; self.signs.len()]);
        for fold in self.usual_folds() {
            let kept: Vec<usize> = (0..points.len()).filter(|firm| !fold.contains(firm)).collect();
            let [targets, weights] = [&self.signs, &self.weights]
                .map(|values| kept.iter().map(|firm| values[*firm].max(0.0)).collect::<Vec<f64>>());
            let line = rival.fit(
                &kept.iter().map(|firm| &points[*firm][..]).collect::<Vec<_>>(),
                &targets,
                &weights,
            )?;
            fold.iter().for_each(|firm| scores[*firm] = line.at(&points[*firm]));
        }
        Ok(scores)
    }
}
