//! The probabilities of a total whose claims lie on a lattice.

use schemars::JsonSchema;
use serde::Deserialize;

use super::discretise::masses;
use super::{Part, recursions};
use crate::math::complex::Complex;
use crate::math::{exp, fft};
use crate::report::{Refusal, Unit, format};

/// Claims are damped by e to minus this across the padded grid, which is what is left of any mass
/// that wraps round. Undoing it magnifies rounding errors by at most the square root of that.
const TILT: f64 = 20.0;
/// A recursion that strays further than this from the transform has failed.
const AGREEMENT: f64 = 1e-6;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Method {
    /// # Fast Fourier transform
    Fft,
    /// # Panjer's recursion
    /// For Poisson, negative binomial and binomial counts.
    Panjer,
    /// # Hesselager's recursion
    /// For every count but a table, and often unstable.
    Hesselager,
    /// # Direct sum of convolutions
    /// Slow, and always stable.
    Direct,
}

/// P(S ≤ k spans) for each k, and a bound on their absolute error.
pub struct Cumulative {
    pub values: Vec<f64>,
    pub noise: f64,
}

impl Method {
    pub const ALL: [Self; 4] = [Self::Fft, Self::Panjer, Self::Hesselager, Self::Direct];

    pub fn name(self) -> &'static str {
        match self {
            Self::Fft => "Fast Fourier transform",
            Self::Panjer => "Panjer's recursion",
            Self::Hesselager => "Hesselager's recursion",
            Self::Direct => "Direct sum",
        }
    }

    /// `tails` has, for each part, the chance that a claim exceeds each point. Their common length
    /// is a power of two. Every method but the transform is checked against it.
    pub(super) fn cumulative(self, parts: &[Part], tails: &[Vec<f64>]) -> Result<Cumulative, Refusal> {
        let transform = by_transform(parts, tails)?;
        let recursion = match self {
            Self::Fft => return Ok(transform),
            Self::Panjer => recursions::panjer,
            Self::Hesselager => recursions::hesselager,
            Self::Direct => recursions::direct_sum,
        };
        let [part] = parts else { return Err(Refusal::because("it takes a single count")) };
        let mut probabilities = recursion(&part.count.law, &masses(&tails[0]))?;
        part.count.modify(&mut probabilities);
        if !probabilities.iter().all(|probability| (-AGREEMENT..=1.0 + AGREEMENT).contains(probability)) {
            return Err(Refusal::because("it is unstable here: probabilities leave the range 0 to 1"));
        }
        let values = running_total(probabilities);
        let gap = largest_gap(&values, &transform.values);
        if gap > AGREEMENT {
            let gap = format::brief(gap, Unit::Number);
            return Err(Refusal(format!("it is unstable here: its errors reach {gap}")));
        }
        Ok(Cumulative { values, noise: transform.noise + gap })
    }
}

pub fn largest_gap(left: &[f64], right: &[f64]) -> f64 {
    left.iter().zip(right).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max)
}

/// Rounding noise is summed with its sign, so that it cancels, and only then kept from falling.
fn running_total(mut probabilities: Vec<f64>) -> Vec<f64> {
    let (mut sum, mut highest) = (0.0, 0.0_f64);
    for value in &mut probabilities {
        sum += *value;
        highest = highest.max(sum).min(1.0);
        *value = highest;
    }
    probabilities
}

/// The first entry is f₀ − 1, so that the transform is f̂ − 1 and rare claims keep their digits.
fn excesses(tails: &[f64]) -> Vec<f64> {
    let before = [0.0].iter().chain(tails);
    before.zip(tails).map(|(before, after)| before - after).collect()
}

/// Factors that would fall to e^(−tilt) across twice as many points.
pub(super) fn damping(points: usize, tilt: f64) -> Vec<f64> {
    let rate = tilt / (2 * points) as f64;
    (0..points).map(|k| exp(-rate * k as f64)).collect()
}

pub(super) fn spectrum(mut masses: Vec<f64>, damping: &[f64]) -> Vec<Complex> {
    masses.iter_mut().zip(damping).for_each(|(mass, factor)| *mass *= factor);
    masses.resize(2 * damping.len(), 0.0);
    fft::forward(masses)
}

/// f̂ − 1 for claims that exceed each point with these chances, damped and padded to twice the length.
pub fn damped_spectrum(tails: &[f64], tilt: f64) -> Vec<Complex> {
    spectrum(excesses(tails), &damping(tails.len(), tilt))
}

fn by_transform(parts: &[Part], tails: &[Vec<f64>]) -> Result<Cumulative, Refusal> {
    let values = transform(parts, tails.iter().map(|tails| excesses(tails)), tails[0].len())?;
    let beyond = 1.0 - values[values.len() - 1];
    let magnified = |(part, tails): (&Part, &Vec<f64>)| {
        let claims = (part.count.cumulants().mean * tails[0]).min(1e6);
        1e-11 * part.count.weight.max(1.0) + 1e-15 * claims
    };
    let rounding: f64 = parts.iter().zip(tails).map(magnified).sum();
    Ok(Cumulative { values, noise: rounding + exp(-TILT) * beyond })
}

/// The cumulative probabilities of the total, from each part's claim probabilities with one taken
/// from the first.
pub(super) fn transform(
    parts: &[Part],
    excesses: impl Iterator<Item = Vec<f64>>,
    points: usize,
) -> Result<Vec<f64>, Refusal> {
    let damping = damping(points, TILT);
    let mut product = vec![Complex::ONE; points + 1];
    for (part, excess) in parts.iter().zip(excesses) {
        let mut spectrum = spectrum(excess, &damping);
        part.count.generate(&mut spectrum)?;
        product.iter_mut().zip(spectrum).for_each(|(product, factor)| *product *= factor);
    }
    let damped = fft::inverse(product);
    Ok(running_total(damped.iter().zip(&damping).map(|(mass, factor)| mass / factor).collect()))
}
