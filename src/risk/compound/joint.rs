//! Two totals that come from the same claims, on a lattice.
//!
//! A table of masses has a row for each point of the second amount, and in it an entry for each
//! point of the first. Mass beyond the table is simply left out.

use super::methods::{damping, spectrum};
use crate::math::complex::Complex;
use crate::math::{exp, fft};
use crate::report::Refusal;
use crate::risk::count::{Count, Cumulants};

/// Gentler than in one dimension, because undoing it magnifies rounding errors along both axes.
const TILT: f64 = 18.0;
/// A bound on what rounding and wrapping round do to any probability.
pub const JOINT_NOISE: f64 = 3e-8;

/// The probabilities of the two totals, in a table of this `width` and `height`.
pub fn joint_masses(
    count: &Count,
    claim: &[Vec<f64>],
    [width, height]: [usize; 2],
) -> Result<Vec<Vec<f64>>, Refusal> {
    let (across, up) = (damping(width, TILT), damping(height, TILT));
    let rows: Vec<_> = claim.iter().take(height).map(|row| padded_spectrum(row, &across)).collect();
    let mut columns = vec![Complex::ZERO; (width + 1) * 2 * height];
    for (frequency, column) in columns.chunks_mut(2 * height).enumerate() {
        for ((entry, row), factor) in column.iter_mut().zip(&rows).zip(&up) {
            *entry = row[frequency] * factor;
        }
        column[0] -= 1.0;
    }
    fft::forward_each(&mut columns, 2 * height);
    count.generate(&mut columns)?;
    fft::inverse_each(&mut columns, 2 * height);
    let row = |(index, factor): (usize, &f64)| {
        let entries = columns.iter().skip(index).step_by(2 * height);
        undamped(entries.map(|entry| entry / factor).collect(), &across)
    };
    Ok(up.iter().enumerate().map(row).collect())
}

/// The same by Panjer's recursion in two dimensions, in a table of the claim's own size. Its terms are
/// all positive, so tiny probabilities keep their digits.
///
/// (1 − a·f(0, 0))·g(s, t) = Σ (a + b·(u + v)/(s + t))·f(u, v)·g(s − u, t − v), over all (u, v) but (0, 0).
pub fn joint_panjer(count: &Count, claim: &[Vec<f64>]) -> Result<Vec<Vec<f64>>, Refusal> {
    let unsuited = || Refusal::because("the recursion is unstable or underflows for this count");
    let (a, b) = count.law.panjer_class().filter(|(a, _)| *a >= 0.0).ok_or_else(unsuited)?;
    let start =
        count.law.ln_generating(claim[0][0] - 1.0).filter(|start| *start > -600.0).ok_or_else(unsuited)?;
    let mut totals = vec![vec![0.0; claim[0].len()]; claim.len()];
    totals[0][0] = exp(start);
    for (t, s) in cells(claim.len(), claim[0].len()).skip(1) {
        let term = |(v, u): (usize, usize)| {
            (a + b * (u + v) as f64 / (s + t) as f64) * claim[v][u] * totals[t - v][s - u]
        };
        totals[t][s] = cells(t + 1, s + 1).skip(1).map(term).sum::<f64>() / (1.0 - a * claim[0][0]);
    }
    totals.iter_mut().flatten().for_each(|mass| *mass *= count.weight);
    totals[0][0] += 1.0 - count.weight;
    Ok(totals)
}

fn cells(rows: usize, columns: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..rows).flat_map(move |row| (0..columns).map(move |column| (row, column)))
}

/// The probabilities of one total, on as many points as the claim's.
pub fn margin_masses(count: &Count, claim: &[f64]) -> Result<Vec<f64>, Refusal> {
    let damping = damping(claim.len(), TILT);
    let mut values = excess_spectrum(claim, &damping);
    count.generate(&mut values)?;
    Ok(undamped(values, &damping))
}

/// E[U; S = k] for each point k, where U and S are the two totals. `companion` is the same for one claim.
///
/// It is the derivative of the masses of S as those of the claim move by the companion, and so
/// needs no grid for U, however heavy its tail.
pub fn companion_means(count: &Count, claim: &[f64], companion: &[f64]) -> Result<Vec<f64>, Refusal> {
    let Cumulants { mean, variance, .. } = count.cumulants();
    let size: f64 = companion.iter().map(|part| part.abs()).sum();
    let step = 1e-4 / (1.0 + mean + variance / mean) / size;
    if !step.is_normal() {
        return Ok(vec![0.0; claim.len()]);
    }
    let moved = |step: f64| {
        let masses: Vec<f64> = claim.iter().zip(companion).map(|(mass, part)| mass + step * part).collect();
        margin_masses(count, &masses)
    };
    let (raised, lowered) = (moved(step)?, moved(-step)?);
    Ok(raised.iter().zip(lowered).map(|(raised, lowered)| (raised - lowered) / (2.0 * step)).collect())
}

fn padded_spectrum(masses: &[f64], damping: &[f64]) -> Vec<Complex> {
    spectrum(masses[..masses.len().min(damping.len())].to_vec(), damping)
}

/// f̂ − 1.
fn excess_spectrum(masses: &[f64], damping: &[f64]) -> Vec<Complex> {
    padded_spectrum(masses, damping).into_iter().map(|value| value - 1.0).collect()
}

fn undamped(spectrum: Vec<Complex>, damping: &[f64]) -> Vec<f64> {
    fft::inverse(spectrum).iter().zip(damping).map(|(mass, factor)| mass / factor).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::{assert_close, powi};
    use crate::risk::count::Law;

    fn poisson(mean: f64, count: u32) -> f64 {
        exp(-mean) * powi(mean, count) / (1..=count).map(f64::from).product::<f64>()
    }

    #[test]
    fn the_recursion_and_the_transform_agree_and_have_the_margins_of_one_dimension() {
        let count = Count::zero_modified(Law::NegativeBinomial { size: 0.7, odds: 1.2 }, 0.3).unwrap();
        let mut claim = vec![vec![0.0; 8]; 40];
        (claim[0][0], claim[0][2], claim[1][1], claim[1][3]) = (0.4, 0.3, 0.2, 0.1);
        let recursion = joint_panjer(&count, &claim).unwrap();
        let transform = joint_masses(&count, &claim, [8, 40]).unwrap();
        for (row, column) in cells(40, 8) {
            assert!((recursion[row][column] - transform[row][column]).abs() < JOINT_NOISE);
        }
        let margin = margin_masses(&count, &[0.4, 0.2, 0.3, 0.1, 0.0, 0.0, 0.0, 0.0]).unwrap();
        for (column, mass) in margin.into_iter().enumerate() {
            assert_close(recursion.iter().map(|row| row[column]).sum(), mass, 1e-7);
        }
    }

    /// Poisson claims that go to one total or the other make two independent Poisson totals.
    #[test]
    fn thinned_poisson_totals_are_independent() {
        let count = Count::from(Law::Poisson { mean: 5.0 });
        let masses = joint_masses(&count, &[vec![0.1, 0.6], vec![0.3]], [6, 4]).unwrap();
        for (second, row) in (0..).zip(&masses) {
            for (first, mass) in (0..).zip(row) {
                assert!((mass - poisson(3.0, first) * poisson(1.5, second)).abs() < JOINT_NOISE);
            }
        }
        // Claims that add one to S bring 7 to U, and the others 2.
        let means = companion_means(&count, &[0.7, 0.3, 0.0, 0.0], &[1.4, 2.1, 0.0, 0.0]).unwrap();
        assert_close(means[2], poisson(1.5, 2) * (2.0 * 7.0 + 3.5 * 2.0), 1e-6);
    }
}
