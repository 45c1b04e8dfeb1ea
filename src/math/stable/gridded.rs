//! The density on a grid, from one FFT of the characteristic function, and beyond the grid from its tail's series.

use std::f64::consts::{PI, TAU};

use super::{Centred, Stable};
use crate::math::complex::{self, Complex};
use crate::math::grid::{cubic, linear};
use crate::math::{exp, fft, ln, ln_gamma, sin};

/// Below this index the tails are too heavy, and the shift between the forms too large.
pub const LEAST_GRIDDED: f64 = 1.1;
const POINTS: usize = 16_384;
const SPACING: f64 = 0.025;
/// The FFT adds up the density at places that are this far apart.
const PERIOD: f64 = POINTS as f64 * SPACING;
/// The grid is read so many nodes to either side of zero.
const REACH: usize = 2000;
const TERMS: u32 = 8;
/// So many periods of each tail are summed, and the rest integrated.
const PERIODS: u32 = 8;
/// What the other periods add is smooth, and is found at so many steps across the reach.
const OVERLAP_STEPS: usize = 20;

/// Far above zero in the form S1, the density is the sum over k of a coefficient times x^(−αk − 1).
struct Tail {
    index: f64,
    shift: f64,
    coefficients: Vec<f64>,
}

impl Tail {
    fn upper(law: Centred) -> Self {
        let Stable { index, gap, ln_stretch, .. } = Stable::new(law.index, law.skewness);
        let coefficient =
            |k: f64| exp(ln_gamma(index * k + 1.0) - ln_gamma(k + 1.0) + k * ln_stretch) * sin(k * gap) / PI;
        Self {
            index,
            shift: law.shift(),
            coefficients: (1..=TERMS).map(f64::from).map(coefficient).collect(),
        }
    }

    /// At a place in the form S0: the density, and the chance of more.
    fn at(&self, x: f64) -> (f64, f64) {
        let x = x + self.shift;
        let (fall, mut power, mut sums) = (exp(-self.index * ln(x)), 1.0, (0.0, 0.0));
        for (k, coefficient) in (1..).map(f64::from).zip(&self.coefficients) {
            power *= fall;
            sums = (sums.0 + coefficient * power / x, sums.1 + coefficient * power / (self.index * k));
        }
        sums
    }

    /// The sum of the densities at whole periods above a place.
    fn overlap(&self, x: f64) -> f64 {
        let near: f64 = (1..=PERIODS).map(|periods| self.at(x + f64::from(periods) * PERIOD).0).sum();
        near + self.at(x + (f64::from(PERIODS) + 0.5) * PERIOD).1 / PERIOD
    }
}

/// The density of a [`Centred`] law, to about five digits, or 10⁻⁹ in a light tail.
pub struct Gridded {
    /// From zero up, and then from the far end below zero.
    sums: Vec<Complex>,
    overlaps: Vec<f64>,
    /// The upper, and the lower mirrored.
    tails: [Tail; 2],
}

impl Gridded {
    /// For an index from [`LEAST_GRIDDED`] up.
    pub fn new(law: Centred) -> Self {
        let (mut sums, step) = (vec![Complex::ZERO; POINTS], TAU / PERIOD);
        sums[0] = (step / TAU).into();
        for (node, sum) in sums.iter_mut().enumerate().skip(1) {
            let t = step * node as f64;
            let power = exp(law.index * ln(t));
            if power > 40.0 {
                break;
            }
            *sum = complex::exp(Complex::new(-power, law.shift() * (power - t))) * step / PI;
        }
        fft::forward_by_fours(&mut sums);
        let (tails, reach) = ([law, law.mirrored()].map(Tail::upper), REACH as f64 * SPACING);
        let overlap = |x: f64| tails[0].overlap(x) + tails[1].overlap(-x);
        Self {
            overlaps: linear(-reach, reach, OVERLAP_STEPS).into_iter().map(overlap).collect(),
            sums,
            tails,
        }
    }

    pub fn density(&self, x: f64) -> f64 {
        let node = x / SPACING;
        if node.abs() >= REACH as f64 {
            return self.tails[usize::from(x < 0.0)].at(x.abs()).0;
        }
        let first = (node.floor() + (POINTS - 1) as f64) as usize;
        let nearest = [0, 1, 2, 3].map(|ahead| self.sums[(first + ahead) % POINTS].re);
        let across = (node / REACH as f64 + 1.0) / 2.0;
        cubic(&nearest, 1.0 + node - node.floor()) - cubic(&self.overlaps, across * OVERLAP_STEPS as f64)
    }
}

#[test]
fn the_grid_and_zolotarevs_integral_agree() {
    for index in [LEAST_GRIDDED, 1.3, 1.7, 1.999] {
        for skewness in [-0.999, 0.0, 0.5] {
            let law = Centred { index, skewness };
            let grid = Gridded::new(law);
            for x in [-1e5, -50.0, -49.99, -7.31, -1.02, 0.0, 0.33, 2.87, 20.0, 49.99, 60.0] {
                let (found, exact) = (grid.density(x), law.at(x).density);
                let allowed = if x.abs() < 50.0 { 2e-6 * exact.sqrt() + 2e-9 } else { 1e-5 * exact };
                assert!((found - exact).abs() < allowed, "{law:?} at {x}: {found}, {exact}");
            }
        }
    }
}
