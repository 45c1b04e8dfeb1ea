//! Exact paths of a stationary normal sequence, by the circulant embedding of Davies and Harte (1987).
//!
//! The transform here is a plain one of its own. realfft picks its SIMD code by the processor, which
//! changes the last bits, and a simulation must give the same digits everywhere.

use std::f64::consts::PI;

use super::random::Random;
use super::sampler::Sampler;
use super::{cos, sin};

pub struct Circulant {
    /// Of each frequency, in the order that the transform takes them.
    deviations: Vec<f64>,
    transform: Transform,
    normal: Sampler,
}

/// A Fourier transform whose length is a power of two.
struct Transform {
    /// The cosine and the sine of each turn, for blocks of 2, 4, 8 and so on.
    turns: Vec<Vec<(f64, f64)>>,
}

impl Circulant {
    /// `points` is a power of two, and `covariance` takes a lag. `None` if the covariances, bent round a
    /// circle of twice the points, are those of no sequence.
    pub fn new(points: usize, covariance: &dyn Fn(usize) -> f64) -> Option<Self> {
        let size = 2 * points;
        let (transform, order) = (Transform::new(size), || (0..size).map(|index| reversed(index, size)));
        let mut variances: Vec<f64> = order().map(|lag| covariance(lag.min(size - lag))).collect();
        transform.apply(&mut variances, &mut vec![0.0; size]);
        let rounding = 1e-13 * variances[0];
        let deviations = order().map(|index| (variances[index].max(0.0) / size as f64).sqrt()).collect();
        let is_valid = variances.iter().all(|variance| *variance >= -rounding);
        is_valid.then(|| Self { deviations, transform, normal: Sampler::normal() })
    }

    /// Two independent paths.
    pub fn draw(&self, random: &mut Random) -> [Vec<f64>; 2] {
        let [mut real, mut imaginary] = [(); 2].map(|()| {
            let mut values = vec![0.0; self.deviations.len()];
            self.normal.fill(random, &mut values);
            values.iter_mut().zip(&self.deviations).for_each(|(value, deviation)| *value *= deviation);
            values
        });
        self.transform.apply(&mut real, &mut imaginary);
        [real, imaginary].map(|mut path| {
            path.truncate(path.len() / 2);
            path
        })
    }
}

fn reversed(index: usize, size: usize) -> usize {
    index.reverse_bits() >> (usize::BITS - size.ilog2())
}

impl Transform {
    fn new(size: usize) -> Self {
        let turns = |half: usize| {
            let angles = (0..half).map(|k| PI * k as f64 / half as f64);
            angles.map(|angle| (cos(angle), sin(angle))).collect()
        };
        Self { turns: (0..size.ilog2()).map(|stage| turns(1 << stage)).collect() }
    }

    /// The values go in with the bits of their indices reversed, and come out in order.
    fn apply(&self, real: &mut [f64], imaginary: &mut [f64]) {
        for turns in &self.turns {
            let half = turns.len();
            for start in (0..real.len()).step_by(2 * half) {
                for (low, &(cosine, sine)) in (start..).zip(turns) {
                    let high = low + half;
                    let (re, im) = (real[high], imaginary[high]);
                    let (re, im) = (re * cosine - im * sine, re * sine + im * cosine);
                    (real[high], imaginary[high]) = (real[low] - re, imaginary[low] - im);
                    real[low] += re;
                    imaginary[low] += im;
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::{exp, pow};

    #[test]
    fn paths_have_their_covariances_and_none_between_them() {
        let covariance = |lag: usize| pow(1.0 + lag as f64, -0.6);
        let (circulant, mut random) = (Circulant::new(8, &covariance).unwrap(), Random::stream(1, 0));
        let pairs: Vec<_> = (0..40_000).map(|_| circulant.draw(&mut random)).collect();
        let mean = |product: &dyn Fn(&[Vec<f64>; 2]) -> f64| pairs.iter().map(product).sum::<f64>() / 4e4;
        for lag in 0..8 {
            assert!((mean(&|[first, _]| first[0] * first[lag]) - covariance(lag)).abs() < 0.025);
            assert!((mean(&|[_, second]| second[7] * second[7 - lag]) - covariance(lag)).abs() < 0.025);
            assert!(mean(&|[first, second]| first[0] * second[lag]).abs() < 0.025);
        }
    }

    #[test]
    fn a_smooth_sequence_cut_short_is_refused() {
        assert!(Circulant::new(8, &|lag| exp(-0.01 * (lag * lag) as f64)).is_none());
    }
}
