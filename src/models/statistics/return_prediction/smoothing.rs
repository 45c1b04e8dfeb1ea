//! Local linear fits with the quartic kernel, and their validation. An infinite bandwidth gives the linear fit.

use serde::{Deserialize, Serialize};

use super::data::Cases;
use super::inputs::Shape;
use crate::math::dot;
use crate::math::matrix::Cholesky;
use crate::report::{Answer, Estimate, Refusal};
use crate::stats::sample::mean;

const MOST_SWEEPS: usize = 300;

#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Smoother {
    pub is_additive: bool,
    pub bandwidth: f64,
}

fn kernel(gap: f64) -> f64 {
    let height = (1.0 - gap * gap).max(0.0);
    height * height
}

/// What each response adds to the local line at a point. `None` if too few cases are near it.
fn weights(cases: &Cases, point: &[f64], bandwidth: f64) -> Option<Vec<f64>> {
    let mut terms = vec![vec![1.0; cases.responses.len()]];
    terms.extend(
        cases
            .columns
            .iter()
            .zip(point)
            .map(|(column, at)| column.iter().map(|value| value - at).collect::<Vec<f64>>()),
    );
    let mut nearness = terms[0].clone();
    for gaps in &terms[1..] {
        nearness.iter_mut().zip(gaps).for_each(|(weight, gap)| *weight *= kernel(gap / bandwidth));
    }
    let weighted: Vec<Vec<f64>> = terms
        .iter()
        .map(|term| term.iter().zip(&nearness).map(|(term, weight)| term * weight).collect())
        .collect();
    let products: Vec<Vec<f64>> = weighted
        .iter()
        .enumerate()
        .map(|(row, one)| terms[..=row].iter().map(|other| dot(one, other)).collect())
        .collect();
    let first: Vec<f64> = (0..terms.len()).map(|place| f64::from(place == 0)).collect();
    let (multiples, mut sums) = (Cholesky::invertible(&products)?.solve(&first), vec![0.0; nearness.len()]);
    for (multiple, term) in multiples.iter().zip(&weighted) {
        sums.iter_mut().zip(term).for_each(|(sum, term)| *sum += multiple * term);
    }
    Some(sums)
}

/// The same for one predictor, where it is needed for every case.
fn weights_on_a_line(column: &[f64], point: f64, bandwidth: f64) -> Option<Vec<f64>> {
    let (mut nearness, mut sums) = (Vec::with_capacity(column.len()), [0.0; 3]);
    for gap in column.iter().map(|value| value - point) {
        let weight = kernel(gap / bandwidth);
        sums = [sums[0] + weight, sums[1] + weight * gap, sums[2] + weight * gap * gap];
        nearness.push(weight);
    }
    let determinant = Some(sums[0] * sums[2] - sums[1] * sums[1])
        .filter(|determinant| *determinant > 1e-12 * sums[0] * sums[2])?;
    nearness
        .iter_mut()
        .zip(column)
        .for_each(|(weight, value)| *weight *= (sums[2] - sums[1] * (value - point)) / determinant);
    Some(nearness)
}

/// What one predictor's curve smooths in an additive fit, and that curve's mean.
type Partial = (Vec<f64>, f64);

pub struct Fit<'a> {
    cases: &'a Cases,
    bandwidth: f64,
    partials: Option<Vec<Partial>>,
}

impl Smoother {
    pub const LINEAR: Self = Self { is_additive: false, bandwidth: f64::INFINITY };

    pub fn of(shape: Shape, bandwidth: f64) -> Self {
        if shape == Shape::Linear {
            Self::LINEAR
        } else {
            Self { is_additive: shape == Shape::Additive, bandwidth }
        }
    }

    /// A score or a forecast, which has an error only where backfitting found it.
    pub fn known(self, value: Option<f64>) -> Answer {
        let value = value.ok_or_else(|| Refusal::because("too few years are near enough for a local fit"))?;
        Ok(if self.is_additive {
            Estimate::numerical(value, 1e-5 * (value.abs() + 0.1))
        } else {
            value.into()
        })
    }

    pub fn fit(self, cases: &Cases) -> Option<Fit<'_>> {
        let is_additive = self.is_additive && cases.columns.len() > 1 && self.bandwidth.is_finite();
        Some(Fit {
            cases,
            bandwidth: self.bandwidth,
            partials: if is_additive { Some(backfitted(cases, self.bandwidth)?) } else { None },
        })
    }

    /// Over the `scored` cases: one less the squared errors over those of the plain mean. Each case is
    /// predicted from the others that `is_known` allows.
    pub fn score(
        self,
        cases: &Cases,
        scored: &[usize],
        is_known: impl Fn(usize, usize) -> bool,
    ) -> Option<f64> {
        let (mut own, mut plain) = (0.0, 0.0);
        for &case in scored {
            let (known, seen) = (cases.keeping(|other| is_known(case, other)), cases.responses[case]);
            own += crate::math::powi(seen - self.fit(&known)?.at(&cases.point(case))?, 2);
            plain += crate::math::powi(seen - mean(&known.responses), 2);
        }
        Some(1.0 - own / plain).filter(|score| score.is_finite())
    }

    /// The cases whose years overlap a case's are left out with it.
    pub fn validated(self, cases: &Cases, scored: &[usize]) -> Option<f64> {
        self.score(cases, scored, |case, other| case.abs_diff(other) >= cases.horizon)
    }

    pub fn classical(self, cases: &Cases, scored: &[usize]) -> Option<f64> {
        let (fit, centre) = (self.fit(cases)?, mean(&cases.responses));
        let squares = |predicted: &dyn Fn(usize) -> Option<f64>| {
            scored
                .iter()
                .map(|case| Some(crate::math::powi(cases.responses[*case] - predicted(*case)?, 2)))
                .sum::<Option<f64>>()
        };
        Some(1.0 - squares(&|case| fit.at(&cases.point(case)))? / squares(&|_| Some(centre))?)
            .filter(|score| score.is_finite())
    }
}

/// Each curve is fitted in turn to what the others leave, until none moves.
fn backfitted(cases: &Cases, bandwidth: f64) -> Option<Vec<Partial>> {
    let smoother = |column: &Vec<f64>| {
        column.iter().map(|at| weights_on_a_line(column, *at, bandwidth)).collect::<Option<Vec<_>>>()
    };
    let (smoothers, centre) =
        (cases.columns.iter().map(smoother).collect::<Option<Vec<_>>>()?, mean(&cases.responses));
    let mut rest: Vec<f64> = cases.responses.iter().map(|response| response - centre).collect();
    let (size, mut curves) = (dot(&rest, &rest), vec![vec![0.0; rest.len()]; smoothers.len()]);
    for _ in 0..MOST_SWEEPS {
        let (mut partials, mut moved) = (Vec::new(), 0.0);
        for (curve, rows) in curves.iter_mut().zip(&smoothers) {
            let partial: Vec<f64> = rest.iter().zip(&*curve).map(|(rest, own)| rest + own).collect();
            let smooth: Vec<f64> = rows.iter().map(|row| dot(row, &partial)).collect();
            let level = mean(&smooth);
            for ((own, rest), smooth) in curve.iter_mut().zip(&mut rest).zip(smooth) {
                let change = smooth - level - *own;
                (*own, *rest, moved) = (*own + change, *rest - change, moved + change * change);
            }
            partials.push((partial, level));
        }
        if moved < 1e-13 * size {
            return Some(partials);
        }
    }
    None
}

impl Fit<'_> {
    /// At a point in standard units.
    pub fn at(&self, point: &[f64]) -> Option<f64> {
        let Cases { columns, responses, .. } = self.cases;
        let Some(partials) = &self.partials else {
            return Some(dot(&weights(self.cases, point, self.bandwidth)?, responses));
        };
        let curve = |((column, at), (partial, level)): ((&Vec<f64>, &f64), &Partial)| {
            Some(dot(&weights_on_a_line(column, *at, self.bandwidth)?, partial) - level)
        };
        Some(mean(responses) + columns.iter().zip(point).zip(partials).map(curve).sum::<Option<f64>>()?)
    }
}

#[test]
fn the_constant_model_scores_zero_at_any_horizon() {
    let responses: Vec<f64> = (0..30).map(|year| f64::from(year * year % 17)).collect();
    for horizon in [1, 4] {
        let cases =
            Cases { first_year: 1, horizon, responses: responses.clone(), columns: vec![], scales: vec![] };
        let scored: Vec<usize> = (5..30).collect();
        for score in [Smoother::validated, Smoother::classical] {
            assert!(score(Smoother::LINEAR, &cases, &scored).unwrap().abs() < 1e-14);
        }
    }
}
