//! The posterior without sampling, for loss ratios and the squared penalty. Given the variances it is normal.

use std::collections::BTreeSet;

use super::country::Country;
use super::inputs::Variances;
use super::results::{Risk, Smoothed};
use crate::math::banded::{Banded, BandedFactor};
use crate::math::fitting::{Place, simplex};
use crate::math::{dot, exp, ln};
use crate::report::{Estimate, Refusal};

/// Of one factoring.
const MOST_WORK: f64 = 4e7;
/// Of the whole grid.
const MOST_GRID_WORK: f64 = 2e10;
const MOST_POINTS: usize = 5000;
/// The grid ends where the density is e to minus this of its peak.
const DEPTH: f64 = 13.0;
/// What that and the grid's step leave, as a share of a standard deviation.
const GRID_ERROR: f64 = 1e-3;

struct System<'a> {
    country: &'a Country,
    /// Each area's row.
    rows: Vec<usize>,
    reach: usize,
}

/// The spatial parts, given both variances.
struct Solution {
    factor: BandedFactor,
    /// By row.
    means: Vec<f64>,
    ln_likelihood: f64,
}

/// Weighted sums over the grid of variances.
struct Sums {
    weight: f64,
    variances: [f64; 2],
    /// For each area: its risk, the square of that, and its spatial part.
    areas: Vec<[f64; 3]>,
}

fn too_stiff() -> Refusal {
    Refusal::because("the neighbours are tied too tightly beside so little experience")
}

impl<'a> System<'a> {
    fn new(country: &'a Country) -> Self {
        let mut rows = vec![0; country.order.len()];
        country.order.iter().enumerate().for_each(|(row, place)| rows[*place] = row);
        let gaps = country
            .places()
            .flat_map(|place| country.neighbours[place].iter().map(move |(other, _)| (place, *other)));
        let reach = gaps.map(|(one, other)| rows[one].abs_diff(rows[other])).max().unwrap_or(0);
        Self { country, rows, reach }
    }

    fn work(&self) -> f64 {
        self.rows.len() as f64 * self.reach as f64 * self.reach as f64
    }

    fn solve(&self, [spatial, local]: [f64; 2]) -> Option<Solution> {
        let (country, size) = (self.country, self.rows.len());
        let (mut matrix, mut pulls, mut ln_likelihood) =
            (Banded::zero(size, self.reach), vec![0.0; size], -country.rank * ln(spatial));
        for (place, &row) in self.rows.iter().enumerate() {
            let (seen, precision) = country.evidence(place);
            let weight = precision / (1.0 + local * precision);
            matrix.add(row, row, weight + country.anchors[place] / spatial);
            for &(other, tie) in &country.neighbours[place] {
                matrix.add(row, row, tie / spatial);
                matrix.add(row, self.rows[other], -tie / spatial / 2.0);
            }
            pulls[row] = weight * seen;
            ln_likelihood -= ln(1.0 + local * precision) + weight * seen * seen;
        }
        let factor = matrix.factor()?;
        let means = factor.solve(pulls.clone());
        Some(Solution {
            ln_likelihood: (ln_likelihood + dot(&pulls, &means) - factor.ln_determinant()) / 2.0,
            factor,
            means,
        })
    }

    fn add(&self, sums: &mut Sums, solution: &Solution, variances: [f64; 2], weight: f64) {
        let (spreads, local) = (solution.factor.inverse_diagonal(), variances[1]);
        sums.weight += weight;
        sums.variances.iter_mut().zip(variances).for_each(|(sum, variance)| *sum += weight * variance);
        for (place, (&row, area)) in self.rows.iter().zip(&mut sums.areas).enumerate() {
            let ((seen, precision), spatial) = (self.country.evidence(place), solution.means[row]);
            let doubt = 1.0 / (1.0 + local * precision);
            let risk = seen + doubt * (spatial - seen);
            let moments = [risk, risk * risk + doubt * (doubt * spreads[row] + local), spatial];
            area.iter_mut().zip(moments).for_each(|(sum, moment)| *sum += weight * moment);
        }
    }

    /// The trapezoid rule in the logarithms of the variances, spreading from the peak until nothing is left.
    fn integrate(&self, prior: f64, sums: &mut Sums) -> Result<(), Refusal> {
        let posterior = |place: Place| {
            let variances = [exp(place[0]), exp(place[1])];
            let solution = self.solve(variances)?;
            let ln_prior = place[0] + place[1] - prior / 2.0 * (1.0 / variances[0] + 1.0 / variances[1]);
            Some((solution.ln_likelihood + ln_prior, solution, variances))
        };
        let loss = |place: Place| posterior(place).map_or(f64::INFINITY, |found| -found.0);
        let start = ln(self.country.rough_variance() + prior);
        let peak = rough_minimum(&loss, [start, start, 0.0]);
        let top = -loss(peak);
        let step = |axis: usize| {
            let moved = |distance: f64| {
                loss([0, 1, 2].map(|other| peak[other] + if other == axis { distance } else { 0.0 }))
            };
            (0.05 / (moved(-0.05) + moved(0.05) + 2.0 * top).abs().sqrt()).min(0.6)
        };
        let steps = [step(0), step(1)];
        let (mut seen, mut waiting) = (BTreeSet::from([(0, 0)]), vec![(0, 0)]);
        while let Some((across, up)) = waiting.pop() {
            let moves = [f64::from(across) * steps[0], f64::from(up) * steps[1]];
            let (height, solution, variances) =
                posterior([peak[0] + moves[0], peak[1] + moves[1], 0.0]).ok_or_else(too_stiff)?;
            self.add(sums, &solution, variances, exp(height - top));
            // The means of the variances weigh the far side more.
            if height - top + moves[0].max(moves[1]).max(0.0) > -DEPTH {
                waiting.extend(
                    [(across - 1, up), (across + 1, up), (across, up - 1), (across, up + 1)]
                        .into_iter()
                        .filter(|next| seen.insert(*next)),
                );
            }
            if seen.len() > MOST_POINTS.min((MOST_GRID_WORK / self.work()) as usize) || height - top > 100.0 {
                return Err(Refusal::because("the data say too little about them, so they must be fixed"));
            }
        }
        Ok(())
    }
}

/// The grid need only be centred near the peak, so the search stops once it has taken so many steps.
fn rough_minimum(loss: &dyn Fn(Place) -> f64, start: Place) -> Place {
    let steps = std::cell::Cell::new(0);
    simplex(loss, &|_| steps.replace(steps.get() + 1) < 30, start, 2, 1.0).place
}

pub fn is_affordable(country: &Country) -> bool {
    System::new(country).work() <= MOST_WORK
}

pub fn solve(country: &Country, variances: Variances) -> Result<Smoothed, Refusal> {
    let (system, mut sums) = (
        System::new(country),
        Sums { weight: 0.0, variances: [0.0; 2], areas: vec![[0.0; 3]; country.areas.len()] },
    );
    let error = match variances {
        Variances::Fixed { spatial, local } => {
            system.add(
                &mut sums,
                &system.solve([spatial, local]).ok_or_else(too_stiff)?,
                [spatial, local],
                1.0,
            );
            0.0
        }
        Variances::Estimated { prior } => system.integrate(prior, &mut sums).map(|()| GRID_ERROR)?,
    };
    let found = |value: f64, size: f64| {
        if error > 0.0 { Estimate::numerical(value, error * size) } else { value.into() }
    };
    let risk = |moments: &[f64; 3]| {
        let [risk, square, spatial] = moments.map(|sum| sum / sums.weight);
        let deviation = (square - risk * risk).max(0.0).sqrt();
        let [ratio, spread, spatial] =
            [country.ratio(risk), deviation, country.ratio(spatial)].map(|value| found(value, deviation));
        Risk::new(ratio, spread, spatial, country)
    };
    Ok(Smoothed {
        risks: sums.areas.iter().map(risk).collect(),
        variances: sums.variances.map(|sum| found(sum / sums.weight, sum / sums.weight)),
    })
}
