//! The distribution functions C(u, v). They are worked in logarithms, as their powers would overflow.

use std::f64::consts::{FRAC_PI_2, LN_2, TAU};

use libm::asin;

use super::{Copula, NEXT_TO_ZERO};
use crate::math::fitting::Real;
use crate::math::half_line::ln_sum;
use crate::math::quadrature::integrate;
use crate::math::special::normal_upper_quantile;
use crate::math::student::student_upper_quantile;
use crate::math::{cos, exp, expm1, ln, ln1p, sin};

/// ln(1 − p) from ln p. Unlike [`Real::ln_complement`], it keeps its relative accuracy for a tiny p.
fn ln_rest(ln_share: f64) -> f64 {
    if ln_share < -LN_2 { ln1p(-exp(ln_share)) } else { ln(-expm1(ln_share)) }
}

/// ln(eˣ − 1).
fn ln_expm1(x: f64) -> f64 {
    x + (-x).ln_complement()
}

/// The logarithm of the p-norm of two numbers, from their logarithms.
fn ln_norm([first, second]: [f64; 2], power: f64) -> f64 {
    ln_sum(power * first, power * second) / power
}

/// The logarithm of Clayton's generator u^−θ − 1.
fn clayton_parts(shares: [f64; 2], theta: f64) -> [f64; 2] {
    shares.map(|share| ln_expm1(-theta * ln(share)))
}

fn bb1(shares: [f64; 2], theta: f64, delta: f64) -> f64 {
    exp(-ln_norm(clayton_parts(shares, theta), delta).soft_plus() / theta)
}

fn bb4(shares: [f64; 2], theta: f64, delta: f64) -> f64 {
    let parts = clayton_parts(shares, theta);
    let sum = ln_norm(parts, 1.0);
    exp(-(sum + (ln_norm(parts, -delta) - sum).ln_complement()).soft_plus() / theta)
}

fn bb7(shares: [f64; 2], theta: f64, delta: f64) -> f64 {
    let parts = shares.map(|share| ln_expm1(-delta * ln_rest(theta * ln1p(-share))));
    -expm1(ln_rest(-ln_norm(parts, 1.0).soft_plus() / delta) / theta)
}

fn bb8([first, second]: [f64; 2], theta: f64, delta: f64) -> f64 {
    let [first, second, end] = [first, second, 1.0].map(|share| theta * ln1p(-delta * share));
    let ln_left = match -expm1(first) * expm1(second) / expm1(end) {
        small @ ..0.5 => ln1p(-small),
        _ => ln((exp(first) - exp(end) - exp(second) * expm1(first)) / -expm1(end)),
    };
    -expm1(ln_left / theta) / delta
}

/// With its generator raised to the power δ.
fn frank(shares: [f64; 2], theta: f64, delta: f64) -> f64 {
    let theta = if theta.abs() < NEXT_TO_ZERO { NEXT_TO_ZERO } else { theta };
    let generator = |share: f64| match expm1(-theta * share) / expm1(-theta) {
        ratio @ ..0.5 => -ln(ratio),
        _ => -ln1p(-exp(-theta * share) * expm1(-theta * (1.0 - share)) / expm1(-theta)),
    };
    let sum = exp(ln_norm(shares.map(|share| ln(generator(share))), delta));
    match exp(-sum) * expm1(-theta) {
        change @ -0.5.. => -ln1p(change) / theta,
        _ => -ln(exp(-sum - theta) - expm1(-sum)) / theta,
    }
}

fn raftery([first, second]: [f64; 2], theta: f64) -> f64 {
    let (low, ln_high) = (first.min(second), ln(first.max(second)));
    let size = (1.0 - theta) / (1.0 + theta) * exp((ln(low) - theta * ln_high) / (1.0 - theta));
    low + size * expm1((1.0 + theta) / (1.0 - theta) * ln_high)
}

impl Copula {
    /// The correlation and the degrees of freedom, which are infinite for the Gaussian.
    pub fn elliptical(self) -> Option<(f64, f64)> {
        match self {
            Self::Gaussian { correlation } => Some((correlation, f64::INFINITY)),
            Self::Student { correlation, freedom } => Some((correlation, freedom)),
            _ => None,
        }
    }

    /// The value at a share in the margin that the formula is written for.
    fn margin(self, share: f64) -> f64 {
        match self {
            Self::Gaussian { .. } => -normal_upper_quantile(share),
            Self::Student { freedom, .. } => -student_upper_quantile(freedom, share),
            _ => share,
        }
    }

    /// The shares lie strictly between 0 and 1.
    pub fn probability(self, shares: [f64; 2]) -> f64 {
        self.at(shares, shares.map(|share| self.margin(share)))
    }

    /// On an even grid of so many steps, edges included.
    pub fn grid(self, steps: usize) -> Vec<Vec<f64>> {
        let shares: Vec<f64> = (0..=steps).map(|step| step as f64 / steps as f64).collect();
        let inside = |step: usize| 0 < step && step < steps;
        let values: Vec<f64> =
            (0..=steps).map(|step| if inside(step) { self.margin(shares[step]) } else { 0.0 }).collect();
        let entry = |row: usize, column: usize| match inside(row) && inside(column) {
            true => self.at([shares[row], shares[column]], [values[row], values[column]]),
            false => shares[row].min(shares[column]),
        };
        // Every family here is symmetric in the two risks.
        let lower: Vec<Vec<f64>> =
            (0..=steps).map(|row| (0..=row).map(|column| entry(row, column)).collect()).collect();
        (0..=steps)
            .map(|row| (0..=steps).map(|column| lower[row.max(column)][row.min(column)]).collect())
            .collect()
    }

    fn at(self, shares: [f64; 2], values: [f64; 2]) -> f64 {
        let [u, v] = shares;
        let floor = (u + v - 1.0).max(0.0);
        let found = match self {
            Self::Gaussian { correlation } => floor + rise(values, correlation, &|square| exp(-square / 2.0)),
            Self::Student { correlation, freedom } => {
                floor + rise(values, correlation, &|square| exp(-freedom / 2.0 * ln1p(square / freedom)))
            }
            Self::Clayton { theta: theta @ NEXT_TO_ZERO.. } => bb1(shares, theta, 1.0),
            Self::Clayton { theta } if theta > -NEXT_TO_ZERO => u * v,
            Self::Clayton { theta } => {
                exp(-ln1p((expm1(-theta * ln(u)) + expm1(-theta * ln(v))).max(-1.0)) / theta)
            }
            Self::Frank { theta } => frank(shares, theta, 1.0),
            Self::Gumbel { .. } | Self::Galambos { .. } | Self::GumbelSecond { .. } => {
                self.exponent(shares.map(|share| -ln(share))).map_or(0.0, |exponent| exp(-exponent.value))
            }
            Self::AliMikhailHaq { theta } => u * v / (1.0 - theta + theta * (u + v - u * v)),
            Self::Fgm { theta } => u * v * (1.0 + theta * (1.0 - u) * (1.0 - v)),
            Self::Nelsen2 { theta } => -expm1(ln_norm(shares.map(|share| ln1p(-share)), theta)),
            Self::Nelsen12 { theta } => bb1(shares, 1.0, theta),
            Self::Nelsen14 { theta } => bb1(shares, 1.0 / theta, theta),
            Self::Nelsen19 { theta } => {
                let sum = ln_sum(theta / u, theta / v);
                theta / (sum + (theta - sum).ln_complement())
            }
            Self::Raftery { theta } => raftery(shares, theta),
            Self::Bb1 { theta, delta } => bb1(shares, theta, delta),
            Self::Bb4 { theta, delta } => bb4(shares, theta, delta),
            Self::Bb7 { theta, delta } => bb7(shares, theta, delta),
            Self::Bb8 { theta, delta } => bb8(shares, theta, delta),
            Self::Bb11 { theta } => theta * u.min(v) + (1.0 - theta) * u * v,
            Self::JunkerMay { theta, delta, turned_share, turned_theta, turned_delta } => {
                let turned = u + v - 1.0 + frank([1.0 - u, 1.0 - v], turned_theta, turned_delta);
                turned_share * turned + (1.0 - turned_share) * frank(shares, theta, delta)
            }
        };
        found.max(floor).min(u.min(v))
    }
}

/// How far an elliptical copula lies above its value at a correlation of −1, by Plackett's derivative in the
/// correlation. Nothing is subtracted, so a far corner keeps its digits.
fn rise([first, second]: [f64; 2], correlation: f64, kernel: &dyn Fn(f64) -> f64) -> f64 {
    let slope = |angle: f64| {
        let rest = (first - sin(angle) * second) / cos(angle);
        kernel(rest * rest + second * second)
    };
    integrate(&slope, &[-FRAC_PI_2, asin(correlation)]) / TAU
}
