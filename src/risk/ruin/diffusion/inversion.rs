//! Ruin within a horizon when a stable noise jumps one way only, by inverting its Laplace transform.
//!
//! The capital and the horizon are both scaled to one. The process that never jumps up has the
//! Laplace exponent κ(s) = a·s + b·s^α, and Φ(q) is the root of κ = q with a positive real part.

use std::f64::consts::{FRAC_PI_2, PI};

use crate::math::complex::{self, Complex};
use crate::math::extrapolate::refine;
use crate::math::laplace::{self, euler_sum};
use crate::math::{exp, ln};

/// The real part of every argument. Each of the two sums multiplies rounding errors by e to this
/// power, so it is less than for one sum alone.
const DAMPING: f64 = 9.2;
/// Each number of terms to try, with the relative error at which its result is accepted.
const STAGES: [(usize, f64); 2] = [(48, 1e-4), (160, f64::INFINITY)];

/// A result with a larger relative error is lost in rounding, which more terms do not mend.
const HOPELESS: f64 = 0.1;

#[derive(Clone, Copy)]
pub struct Exponent {
    /// a, which may be negative.
    pub drift: f64,
    /// b.
    pub noise: f64,
    /// α − 1.
    pub power: f64,
}

/// An argument in capital, s or Φ, with what is needed of it many times.
#[derive(Clone, Copy)]
struct Argument {
    ln: Complex,
    /// Its (α − 1)th power, less one.
    raised: Complex,
}

impl Exponent {
    /// ln Φ at each discount rate. The first is real, and each root starts the search for the next.
    fn ln_roots(self, discounts: &[Complex]) -> Option<Vec<Complex>> {
        let mut guess = Complex::from(ln(discounts[0].re / self.noise) / (1.0 + self.power));
        let next = |discount: &Complex| {
            guess = self.ln_root(*discount, guess)?;
            Some(guess)
        };
        discounts.iter().map(next).collect()
    }

    /// By Newton's method in logarithms, as Φ itself can overflow when α is near 1.
    fn ln_root(self, discount: Complex, mut root: Complex) -> Option<Complex> {
        for _ in 0..80 {
            // Whatever the sign of the drift, nothing is subtracted inside a logarithm.
            let step = if self.drift >= 0.0 {
                let noise = self.noise * complex::exp(self.power * root);
                let total = self.drift + noise;
                (root + complex::ln(total / discount)) / (1.0 + self.power * noise / total)
            } else {
                let rest = discount * complex::exp(-root);
                let total = rest - self.drift;
                (self.power * root - complex::ln(total / self.noise)) / (self.power + rest / total)
            };
            root -= step;
            if step.l1_norm() < 1e-9 {
                return (root.im.abs() < FRAC_PI_2).then_some(root);
            }
        }
        None
    }

    /// The chance that the process climbs by one within the horizon, from E e^(−qτ) = e^(−Φ). Its error
    /// leaves out what later passages leak in.
    pub fn climb(self) -> Option<(f64, f64)> {
        let discounts = laplace::arguments(1.0);
        let transform = |(root, discount): (Complex, &Complex)| complex::exp(-complex::exp(root)) / discount;
        let terms: Vec<Complex> =
            self.ln_roots(&discounts)?.into_iter().zip(&discounts).map(transform).collect();
        Some(laplace::invert(1.0, &terms))
    }

    /// The chance that the process falls by one within the horizon, and its error.
    pub fn fall(self) -> Option<(f64, f64)> {
        refine(&STAGES, |terms| {
            let found = self.fall_with(terms);
            let relative_error = found.map_or(0.0, |(value, error)| error / value.abs());
            (found, if relative_error < HOPELESS { relative_error } else { 0.0 })
        })
    }

    fn fall_with(self, terms: usize) -> Option<(f64, f64)> {
        let line: Vec<Complex> = (0..terms).map(|k| Complex::new(DAMPING, PI * k as f64)).collect();
        let arguments: Vec<Argument> = line.iter().map(|s| self.argument(complex::ln(*s))).collect();
        let row = |discount: Complex, ln_root: Complex| -> Vec<Complex> {
            let transform = self.transform(discount, ln_root);
            let both =
                |(s, at): (&Complex, &Argument)| transform(*s, *at) + transform(s.conj(), at.conjugate());
            line.iter().zip(&arguments).map(|pair| both(pair) / 2.0).collect()
        };
        let in_time = |(discount, root): (&Complex, Complex)| {
            row(*discount, root).into_iter().map(|term| term / discount).collect()
        };
        let rows: Vec<Vec<Complex>> = line.iter().zip(self.ln_roots(&line)?).map(in_time).collect();
        let columns: Vec<Vec<Complex>> =
            (0..terms).map(|k| rows.iter().map(|row| row[k]).collect()).collect();

        // Both orders give one value, and each measures the truncation of its outer sum.
        let ((value, in_time), (_, in_capital)) = (double_sum(&rows), double_sum(&columns));
        let rounding = 2e-14 * exp(2.0 * DAMPING) * rows[0][0].re.abs();
        // Ruin by three horizons leaks in, and is at most e³·E e^(−τ).
        let discounted = euler_sum(&row(Complex::ONE, self.ln_roots(&[Complex::ONE])?[0]), exp(DAMPING)).0;
        let leak = 2.0 * exp(-2.0 * DAMPING) * (exp(3.0) * discounted.abs()).min(1.0);
        Some((value, in_time + in_capital + rounding + leak))
    }

    fn argument(self, ln: Complex) -> Argument {
        Argument { ln, raised: complex::exp_minus_one(self.power * ln) }
    }

    /// Of E e^(−qτ), over the capital: 1 / (s + (q/b)·(s/Φ − 1)/(s^(α−1) − Φ^(α−1))).
    fn transform(self, discount: Complex, ln_root: Complex) -> impl Fn(Complex, Argument) -> Complex {
        let (root, reciprocal, weight) =
            (self.argument(ln_root), complex::exp(-ln_root), discount / self.noise);
        move |s, argument| {
            let apart = argument.ln - root.ln;
            let (above, below) = match apart.l1_norm() {
                0.0 => (Complex::ONE, self.power * (root.raised + 1.0)),
                ..0.2 => (
                    complex::exp_minus_one(apart),
                    (root.raised + 1.0) * complex::exp_minus_one(self.power * apart),
                ),
                _ => (s * reciprocal - 1.0, argument.raised - root.raised),
            };
            below / (s * below + weight * above)
        }
    }
}

impl Argument {
    fn conjugate(self) -> Self {
        Self { ln: self.ln.conj(), raised: self.raised.conj() }
    }
}

fn double_sum(rows: &[Vec<Complex>]) -> (f64, f64) {
    let inner: Vec<Complex> = rows.iter().map(|row| euler_sum(row, exp(DAMPING)).0.into()).collect();
    euler_sum(&inner, exp(DAMPING))
}
