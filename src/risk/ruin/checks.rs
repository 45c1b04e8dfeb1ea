//! Two routes to ψ that share no discretisation with the reference.

use super::Book;
use super::equation::Kernel;
use super::reference::SMALLEST;
use crate::math::complex::{self, Complex};
use crate::math::grid::{geometric, including, linear};
use crate::math::{dot, laplace, quadrature};
use crate::report::{Answer, Estimate, Refusal};
use crate::risk::severity::Form;

impl Book {
    /// Bounds that are certain to hold, from ladder heights rounded down and up to a grid.
    pub fn bracket(&self, capital: f64, steps: usize) -> Estimate {
        if capital <= 1e-15 * self.mean {
            return self.without_capital().into();
        }
        // The tail of a rounded height at point k is H at k + 1 if rounded down, and at k if up.
        // Heights have a density, so a sum rounded down that only reaches the capital is ruin too.
        let tails = Kernel::new(self, capital, steps).tails;
        let low = self.geometric_tail(&tails[1..]);
        let high = self.geometric_tail(&tails);
        Estimate::bracket(low, high.max(SMALLEST))
    }

    /// Panjer's recursion on the tail of a geometric sum, which never subtracts from one.
    fn geometric_tail(&self, tails: &[f64]) -> f64 {
        let reversed: Vec<f64> = tails.windows(2).rev().map(|pair| pair[0] - pair[1]).collect();
        let mut values: Vec<f64> = Vec::new();
        for (n, tail) in tails.iter().enumerate() {
            let value = (tail + dot(&reversed[reversed.len() - n..], &values)) / (self.loading + tails[0]);
            if value < SMALLEST {
                return 0.0;
            }
            values.push(value);
        }
        values[values.len() - 1]
    }

    /// By inverting ψ's Laplace transform, (1 − g)/(s·(loading + 1 − g)), where g is that of a
    /// ladder height. Its error is absolute, so it cannot follow the far tail.
    pub fn by_inversion(&self, capital: f64) -> Answer {
        if capital <= 1e-15 * self.mean {
            return Ok(self.without_capital().into());
        }
        if matches!(self.claims.form(), Form::Points(_) | Form::Capped(_)) {
            return Err(Refusal::because("claims with point masses put kinks in ψ, which it blurs"));
        }
        let arguments = laplace::arguments(capital);
        let complements = self.ladder_complements(&arguments, capital);
        let transform = |(s, rest): (&Complex, Complex)| rest / (s * (rest + self.loading));
        let transforms: Vec<Complex> = arguments.iter().zip(complements).map(transform).collect();
        let (value, error) = laplace::invert(capital, &transforms);
        if value <= 10.0 * error {
            return Err(Refusal::because("ψ is too small here to stand out from its rounding errors"));
        }
        Ok(Estimate::numerical(value, error))
    }

    /// 1 − g(s) = ∫ (1 − e^(−sx))·h(x) dx at each argument.
    fn ladder_complements(&self, arguments: &[Complex], capital: f64) -> Vec<Complex> {
        // Beyond this, e^(−sx) is below rounding. The panels are a wave long, finer near zero.
        let end = 3.5 * capital;
        let near_zero = geometric(1e-14 * capital.min(self.mean), end / 100.0, 80);
        let extra = near_zero.into_iter().chain(self.claims.landmarks());
        let mut sums = vec![Complex::from(self.ladder_tail(end)); arguments.len()];
        for panel in including(linear(0.0, end, 100), extra).windows(2) {
            for (x, weight) in quadrature::nodes(panel[0], panel[1]) {
                let mass = weight * self.claims.survival(x) / self.mean;
                let turn = complex::exp_minus_one((arguments[0] - arguments[1]) * x);
                let mut value = complex::exp_minus_one(-arguments[0] * x);
                for sum in &mut sums {
                    *sum -= value * mass;
                    value += turn * (value + 1.0);
                }
            }
        }
        sums
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::{assert_close, ln};
    use crate::risk::severity::SeverityInput;

    /// Recomputed for the catastrophe laws of Burnecki, Miśta and Weron (2005), in billions.
    #[test]
    fn the_bracket_at_a_step_of_a_thousandth() {
        let rows = [
            (SeverityInput::Lognormal { mu: 18.3806 - ln(1e9), sigma: 1.1052 }, 2.68953e-3, 2.70418e-3),
            (SeverityInput::Pareto { shape: 3.4081, scale: 0.44767 }, 4.10460e-3, 4.12134e-3),
        ];
        for (severity, low, high) in rows {
            let book = Book::new(severity.law("severity").unwrap(), 0.3).unwrap();
            let found = book.bracket(10.0, 10_000).interval();
            assert_close(found.0, low, 2e-6);
            assert_close(found.1, high, 2e-6);
        }
    }
}
