//! The exact law of the number of defaults, by inverting its generating function.

use std::cell::Cell;
use std::f64::consts::TAU;

use super::inputs::Counting;
use super::portfolio::Portfolio;
use crate::math::complex::{self, Complex};
use crate::math::{expm1, fft, ln, ln1p, sin};
use crate::report::{Estimate, Refusal};
use crate::risk::count::Law;

/// A term that is e to minus this is left out.
const NEGLIGIBLE: f64 = 36.0;

/// The complex logarithms that one law may take. Its grid may have a tenth as many points.
#[derive(Clone, Copy)]
pub enum Effort {
    Figure = 20_000_000,
    /// For each of the many laws that a chart draws.
    Chart = 2_500_000,
}

pub struct Defaults {
    pub probabilities: Vec<f64>,
}

/// The points z − 1 on the unit circle, with the work that may still be done on them.
struct Circle {
    steps: Vec<Complex>,
    work_left: Cell<usize>,
}

fn too_long() -> Refusal {
    Refusal::because("the exact law would take too long for so many defaults")
}

impl Circle {
    fn new(points: usize, effort: Effort) -> Self {
        let angles = (0..=points / 2).map(|step| TAU * step as f64 / points as f64);
        Self {
            steps: angles
                .map(|angle| Complex::new(-2.0 * sin(angle / 2.0) * sin(angle / 2.0), -sin(angle)))
                .collect(),
            work_left: Cell::new(effort as usize),
        }
    }

    /// Adds a weight times the generating function of a sum of binomial counts. It falls as z leaves 1, and is
    /// followed only while that, and a Poisson count with the mean `beside`, leave anything.
    fn add_binomials(
        &self,
        sums: &mut [Complex],
        weight: f64,
        binomials: &[(f64, f64)],
        beside: f64,
    ) -> Result<(), Refusal> {
        let variance =
            beside + binomials.iter().map(|(firms, chance)| firms * chance * (1.0 - chance)).sum::<f64>();
        let reach = self.steps.partition_point(|step| variance * step.re + ln(weight) > -NEGLIGIBLE);
        self.spend(reach * (binomials.len() + 1))?;
        for (sum, step) in sums.iter_mut().zip(&self.steps[..reach]) {
            // At z = −1 a chance of one half would give the logarithm of zero.
            let parts = binomials
                .iter()
                .map(|(firms, chance)| complex::ln_one_plus(step * chance * (1.0 - 1e-16)) * firms);
            *sum += complex::exp(parts.sum()) * weight;
        }
        Ok(())
    }

    fn spend(&self, work: usize) -> Result<(), Refusal> {
        self.work_left.set(self.work_left.get().checked_sub(work).ok_or_else(too_long)?);
        Ok(())
    }

    fn zeros(&self) -> Vec<Complex> {
        vec![Complex::default(); self.steps.len()]
    }
}

/// Chernoff's bound on the default events, which the firms that default never exceed.
fn reach(portfolio: &Portfolio) -> f64 {
    let shocks = portfolio.shocks();
    let bound = |tilt: f64| {
        let ln_generating = |reach: &[(f64, f64)]| {
            reach.iter().map(|(firms, chance)| firms * ln1p(chance * expm1(tilt))).sum::<f64>()
        };
        let of_shocks: f64 = shocks
            .iter()
            .filter(|shock| shock.rate > 0.0)
            .map(|shock| shock.rate * expm1(ln_generating(&shock.reach)))
            .sum();
        (portfolio.own_defaults() * expm1(tilt) + of_shocks + 26.0) / tilt
    };
    crate::math::grid::geometric(1e-8, 10.0, 90).into_iter().map(bound).fold(f64::INFINITY, f64::min)
}

fn of_events(portfolio: &Portfolio, circle: &Circle) -> Result<Vec<Complex>, Refusal> {
    let (own, shocks) = (portfolio.own_defaults(), portfolio.shocks());
    let active = || shocks.iter().filter(|shock| shock.rate > 0.0);
    let (rate, mut exponents) = (active().map(|shock| shock.rate).sum::<f64>(), circle.zeros());
    active().try_for_each(|shock| circle.add_binomials(&mut exponents, shock.rate, &shock.reach, own))?;
    Ok(exponents
        .into_iter()
        .zip(&circle.steps)
        .map(|(exponent, step)| complex::exp(exponent - rate + step * own))
        .collect())
}

/// The numbers of shocks that matter, each with its chance.
fn numbers(rate: f64) -> impl Iterator<Item = (f64, f64)> {
    (0..)
        .map(f64::from)
        .zip(Law::Poisson { mean: rate.max(1e-300) }.probabilities(1_000_000))
        .filter(|(_, chance)| *chance > 1e-14)
}

/// Given the global shocks, the sectors are independent. Given a sector's shocks too, so are its firms.
fn of_firms(portfolio: &Portfolio, circle: &Circle) -> Result<Vec<Complex>, Refusal> {
    let mut spectrum = circle.zeros();
    for (globals, weight) in numbers(portfolio.global_rate) {
        let binomials = |sector: usize, shocks: f64| -> Vec<(f64, f64)> {
            let groups = portfolio.groups.iter().filter(|group| group.sector == sector);
            groups.map(|group| (group.firms, group.default_chance([shocks, globals]))).collect()
        };
        // The other sectors damp the product by at least their least variance.
        let least = |(sector, (_, rate)): (usize, &(String, f64))| {
            let variance = |shocks: f64| {
                binomials(sector, shocks)
                    .iter()
                    .map(|(firms, chance)| firms * chance * (1.0 - chance))
                    .sum::<f64>()
            };
            numbers(*rate).map(|(shocks, _)| variance(shocks)).fold(f64::INFINITY, f64::min)
        };
        let (variances, mut product): (Vec<f64>, _) = (
            portfolio.sectors.iter().enumerate().map(least).collect(),
            vec![Complex::new(1.0, 0.0); spectrum.len()],
        );
        for (sector, (_, rate)) in portfolio.sectors.iter().enumerate() {
            let (mut mixture, beside) = (circle.zeros(), variances.iter().sum::<f64>() - variances[sector]);
            numbers(*rate).try_for_each(|(shocks, chance)| {
                circle.add_binomials(&mut mixture, weight * chance, &binomials(sector, shocks), beside)
            })?;
            product.iter_mut().zip(mixture).for_each(|(product, mixture)| *product *= mixture / weight);
            circle.spend(product.len() / 10)?;
        }
        spectrum.iter_mut().zip(product).for_each(|(sum, product)| *sum += product * weight);
    }
    Ok(spectrum)
}

impl Defaults {
    pub fn new(portfolio: &Portfolio, counting: Counting, effort: Effort) -> Result<Self, Refusal> {
        let most = if counting == Counting::Firms {
            portfolio.groups.iter().map(|group| group.firms).sum()
        } else {
            f64::INFINITY
        };
        let points = Some(reach(portfolio).min(most) + 2.0)
            .filter(|points| 10.0 * points <= f64::from(effort as u32))
            .ok_or_else(too_long)?;
        let circle = Circle::new((points as usize).next_power_of_two(), effort);
        let spectrum = if counting == Counting::Events {
            of_events(portfolio, &circle)
        } else {
            of_firms(portfolio, &circle)
        };
        Ok(Self { probabilities: fft::inverse(spectrum?) })
    }

    pub fn quantile(&self, level: f64) -> f64 {
        let mut below = 0.0;
        let reaches = |probability: &f64| {
            below += probability;
            below >= level - 1e-11
        };
        self.probabilities.iter().position(reaches).unwrap_or(self.probabilities.len()) as f64
    }

    pub fn shortfall(&self, level: f64) -> Estimate {
        let quantile = self.quantile(level);
        let excess: f64 = self
            .probabilities
            .iter()
            .skip(quantile as usize)
            .zip(0..)
            .map(|(chance, excess)| chance * f64::from(excess))
            .sum();
        Estimate::numerical(
            quantile + excess / (1.0 - level),
            1e-11 * self.probabilities.len() as f64 / (1.0 - level),
        )
    }
}
