//! The chance of each whole total, by two recursions and by a transform.

use std::f64::consts::{LN_2, TAU};

use super::cells::{Cell, Grid};
use crate::math::complex::{self, Complex};
use crate::math::{cos, dot, exp, fft, ln, ln1p, sin};
use crate::report::Refusal;

/// In steps of one cell by one point.
const MOST_WORK: f64 = 1e8;
const MOST_DE_PRIL_POINTS: usize = 3000;
/// Values are divided by 2 to this power whenever they pass it, which loses no digit.
const RESCALE: i32 = 400;

type Masses = Result<Vec<f64>, Refusal>;

fn odds(cell: &Cell) -> f64 {
    cell.rate / (1.0 - cell.rate)
}

/// The cells whose claims are in doubt, and the total of those that are certain.
fn uncertain(grid: &Grid) -> (Vec<Cell>, usize) {
    let (certain, others): (Vec<Cell>, Vec<Cell>) = grid.cells.iter().partition(|cell| cell.rate == 1.0);
    (others, certain.iter().map(|cell| cell.amount * cell.policies).sum::<f64>() as usize)
}

pub fn ln_no_claim(cells: &[Cell]) -> f64 {
    cells.iter().map(|cell| cell.policies * ln1p(-cell.rate)).sum()
}

/// Runs a recursion on the uncertain cells, for as many points as they can reach.
fn shifted(grid: &Grid, recursion: impl Fn(&[Cell], usize) -> Masses) -> Masses {
    let (cells, shift) = uncertain(grid);
    if cells.iter().any(|cell| cell.rate > 0.5) {
        return Err(Refusal::because("it is unstable for a rate above a half"));
    }
    let largest: f64 = cells.iter().map(|cell| cell.amount * cell.policies).sum();
    let mut masses = vec![0.0; shift];
    masses.extend(recursion(&cells, (grid.points - shift).min(largest as usize + 1))?);
    masses.resize(grid.points, 0.0);
    Ok(masses)
}

/// s·f(s) = Σᵢ Σₙ (−1)ⁿ⁺¹ i (Σ m zⁿ) f(s − ni), with z = q/(1 − q).
pub fn de_pril(grid: &Grid) -> Masses {
    shifted(grid, |cells, points| {
        if points > MOST_DE_PRIL_POINTS || ln_no_claim(cells) < -600.0 {
            return Err(Refusal::because("it is only for small portfolios"));
        }
        let mut weights = vec![0.0; points];
        for cell in cells {
            let mut term = -cell.amount * cell.policies;
            for place in (cell.amount as usize..points).step_by(cell.amount as usize) {
                term *= -odds(cell);
                weights[points - 1 - place] += term;
            }
        }
        let mut masses = vec![exp(ln_no_claim(cells))];
        for total in 1..points {
            masses.push(dot(&weights[points - 1 - total..], &masses) / total as f64);
        }
        Ok(masses)
    })
}

/// s·f(s) = Σ i·m·r(s) over the cells, where each has r(s) = z·(f(s − i) − r(s − i)).
///
/// f(0) underflows for many policies, so the recursion starts from one and carries its scale apart.
pub fn waldmann(grid: &Grid) -> Masses {
    shifted(grid, |cells, points| {
        let kept: f64 = cells.iter().map(|cell| cell.amount).sum();
        if cells.len() as f64 * points as f64 > MOST_WORK || kept > MOST_WORK / 10.0 {
            return Err(Refusal::because("there are too many different policies for it"));
        }
        let mut rings: Vec<Ring> = cells.iter().map(Ring::new).collect();
        let (mut masses, mut ln_scale, mut vanished) = (vec![1.0], ln_no_claim(cells), 0);
        for total in 1..points {
            let mass = rings.iter_mut().map(|ring| ring.advance(&masses)).sum::<f64>() / total as f64;
            masses.push(mass);
            if mass > libm::scalbn(1.0, RESCALE) {
                let held = rings.iter_mut().flat_map(|ring| &mut ring.terms).chain(&mut masses[vanished..]);
                held.for_each(|value| *value *= libm::scalbn(1.0, -RESCALE));
                vanished += masses[vanished..].iter().take_while(|mass| **mass == 0.0).count();
                ln_scale += f64::from(RESCALE) * LN_2;
            }
        }
        Ok(masses.into_iter().map(|mass| mass * exp(ln_scale)).collect())
    })
}

/// A cell's last i values of r.
struct Ring {
    terms: Vec<f64>,
    place: usize,
    odds: f64,
    weight: f64,
}

impl Ring {
    fn new(cell: &Cell) -> Self {
        Self {
            terms: vec![0.0; cell.amount as usize],
            place: 0,
            odds: odds(cell),
            weight: cell.amount * cell.policies,
        }
    }

    /// The cell's part of s·f(s), where s is the next total after the `masses`.
    fn advance(&mut self, masses: &[f64]) -> f64 {
        let Some(earlier) = masses.len().checked_sub(self.terms.len()) else { return 0.0 };
        let term = self.odds * (masses[earlier] - self.terms[self.place]);
        self.terms[self.place] = term;
        self.place = if self.place + 1 == self.terms.len() { 0 } else { self.place + 1 };
        self.weight * term
    }
}

/// Inverts Π(1 − q + q·tⁱ)ᵐ. The logarithms of most factors are quick series, which one transform sums.
pub fn transform(grid: &Grid) -> Masses {
    let (cells, shift) = uncertain(grid);
    let size = grid.points.next_power_of_two();
    let (light, heavy): (Vec<Cell>, Vec<Cell>) = cells.iter().partition(|cell| odds(cell) <= 0.5);
    if heavy.len() as f64 * size as f64 > MOST_WORK / 5.0 {
        return Err(Refusal::because("too many different policies have a rate above a third"));
    }
    let mut series = vec![0.0; size];
    for cell in &light {
        let mut power = -cell.policies;
        for order in 1..=(-40.0 / ln(odds(cell))).ceil() as usize {
            power *= -odds(cell);
            series[order * cell.amount as usize % size] += power / order as f64;
        }
    }
    let mut logarithms = centred(series);
    for cell in &heavy {
        for (frequency, logarithm) in logarithms.iter_mut().enumerate() {
            let angle = -TAU * (frequency as u64 * cell.amount as u64 % size as u64) as f64 / size as f64;
            let factor = Complex::new(1.0 - cell.rate * (1.0 - cos(angle)), cell.rate * sin(angle));
            // A factor of zero must give a product of zero, and no NaN.
            *logarithm += if factor.norm_sqr() < 1e-300 {
                Complex::new(-1e3, 0.0)
            } else {
                complex::ln(factor) * cell.policies
            };
        }
    }
    let mut masses = fft::inverse(logarithms.into_iter().map(complex::exp).collect());
    masses.rotate_right(shift);
    masses.truncate(grid.points);
    Ok(masses)
}

/// With a Poisson number of deaths in each cell, of the same mean.
pub fn compound_poisson(grid: &Grid) -> Vec<f64> {
    let mut rates = vec![0.0; grid.points.next_power_of_two()];
    for cell in &grid.cells {
        rates[cell.amount as usize] += cell.policies * cell.rate;
    }
    let mut masses = fft::inverse(centred(rates).into_iter().map(complex::exp).collect());
    masses.truncate(grid.points);
    masses
}

/// The transform, less its value at zero, so that the chances add to 1.
fn centred(values: Vec<f64>) -> Vec<Complex> {
    let spectrum = fft::forward(values);
    spectrum.iter().map(|value| value - spectrum[0]).collect()
}
