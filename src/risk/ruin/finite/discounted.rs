//! φ(u) = E e^(−δτ), where τ is the time of ruin and δ is complex.
//!
//! It solves Gerber and Shiu's renewal equation φ(u) = G(u) − ∫₀ᵘ φ(u − y) dG(y). Here G = W/c for
//! the premium c, and W is that of [`Profile`] at the root ρ of ρ·(c − W(0)) = δ. As for ultimate
//! ruin, φ is taken as linear between grid points.

use super::profile::{Profile, Tails};
use crate::math::complex::{self, Complex};

pub struct Discounted<'a> {
    profile: &'a Profile,
    premium: f64,
    /// The last two discount rates and their roots, from which the next root is guessed.
    known: Vec<(Complex, Complex)>,
}

impl<'a> Discounted<'a> {
    pub fn new(profile: &'a Profile, premium: f64) -> Self {
        Self { profile, premium, known: Vec::new() }
    }

    /// φ at each grid point. Ask for a real δ first, and then move away from it in small steps.
    pub fn at(&mut self, discount: Complex) -> Option<Vec<Complex>> {
        let root = self.root(discount)?;
        self.known = self.known.last().copied().into_iter().chain([(discount, root)]).collect();
        Some(self.solve(discount / root, &self.profile.tails(root)))
    }

    /// The one root with a positive real part, by the secant method.
    fn root(&self, discount: Complex) -> Option<Complex> {
        let gap = |root: Complex| root * (self.premium - self.profile.transform(root)) - discount;
        let (mut earlier, mut root) = match self.known[..] {
            [(first, first_root), (second, second_root)] if discount.im != 0.0 => {
                let slope = (second_root - first_root) / (second - first);
                ((second_root, second - discount), second_root + slope * (discount - second))
            }
            [(first, first_root)] if discount.im != 0.0 => {
                ((first_root, first - discount), first_root + (discount - first) / self.premium)
            }
            // A real root is approached from above, where the gap is convex.
            _ => {
                let above = (discount + 3.0) / self.premium;
                ((above, gap(above)), (discount + 2.0) / self.premium)
            }
        };
        for _ in 0..200 {
            let height = gap(root);
            let step = height * ((root - earlier.0) / (height - earlier.1));
            if height == Complex::ZERO || step.norm_sqr() <= 1e-20 * root.norm_sqr() {
                return Some(if step.is_finite() { root - step } else { root });
            }
            earlier = (root, height);
            // Where the secant strays, this slower step cannot.
            root -= if (root - step).re > 0.0 { step } else { height / self.premium };
        }
        None
    }

    /// `margin` is δ/ρ, which is c − W(0) without the subtraction.
    fn solve(&self, margin: Complex, Tails { at_points, averages }: &Tails) -> Vec<Complex> {
        // The weight of the point 1, 2, … steps back, furthest first.
        let weights = averages.windows(2).rev().map(|pair| pair[0] - pair[1]);
        let weights = weights.skip_while(|weight| *weight == Complex::ZERO);
        let (weights_re, weights_im): (Vec<f64>, Vec<f64>) =
            weights.map(|weight| (weight.re, weight.im)).unzip();
        let scale = (margin + averages[0]).inv();
        let first = at_points[0] / self.premium;
        let (mut values_re, mut values_im) = (vec![first.re], vec![first.im]);
        for n in 1..at_points.len() {
            let back = weights_re.len().min(n - 1);
            let (weight, value) = (weights_re.len() - back, n - back);
            let inner = complex::dot(
                (&weights_re[weight..], &weights_im[weight..]),
                (&values_re[value..], &values_im[value..]),
            );
            let next = (at_points[n] + (averages[n - 1] - at_points[n]) * first + inner) * scale;
            // Subnormal numbers are very slow.
            let next = if next.l1_norm() < 1e-290 { Complex::ZERO } else { next };
            values_re.push(next.re);
            values_im.push(next.im);
        }
        values_re.into_iter().zip(values_im).map(|(re, im)| Complex::new(re, im)).collect()
    }
}
