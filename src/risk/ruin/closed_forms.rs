//! The claim laws for which ψ has a formula.

use std::f64::consts::PI;

use super::Book;
use crate::math::quadrature::integrate;
use crate::math::{cos, exp, ln, pow, roots, sin};
use crate::report::{Answer, Refusal};
use crate::risk::severity::{Component, Form, Gamma};

/// ψ(u) = Σ coefficient·e^(−rate·u).
pub struct ExponentialSum(Vec<(f64, f64)>);

impl ExponentialSum {
    /// For a mixture of exponential claims, whose Lundberg equation has one root below each rate.
    /// `None` for other claims, or if a root is too close to its rate to keep its digits.
    pub fn new(book: &Book) -> Option<Self> {
        let Form::Exponentials(components) = book.claims.form() else { return None };
        let sum = |term: &dyn Fn(&Component, f64) -> f64, root: f64| -> f64 {
            components.iter().map(|part| term(part, 1.0 / part.mean - root)).sum()
        };
        let margin = book.loading * book.mean;
        let gap = |r: f64| r * sum(&|part, distance| part.weight * part.mean / distance, r) - margin;
        let mut terms = Vec::new();
        let mut below = 0.0_f64;
        for rate in components.iter().map(|part| 1.0 / part.mean) {
            let root = roots::solve(gap, below * (1.0 + 1e-7), rate * (1.0 - 1e-7))?;
            let slope = root * sum(&|part, distance| part.weight / (distance * distance), root);
            terms.push((margin / slope, root));
            below = rate;
        }
        Some(Self(terms))
    }

    pub fn at(&self, capital: f64) -> f64 {
        self.0.iter().map(|(coefficient, rate)| coefficient * exp(-rate * capital)).sum()
    }
}

/// Grandell and Segerdahl's formula for gamma claims of shape at most one, scaled to mean one.
pub struct GammaFormula {
    shape: f64,
    mean: f64,
    loading: f64,
    adjustment: f64,
}

impl GammaFormula {
    pub fn new(book: &Book) -> Option<Self> {
        let Form::Gamma(Gamma { shape: shape @ ..=1.0, .. }) = book.claims.form() else {
            return None;
        };
        let adjustment = book.adjustment().ok()?.coefficient.value * book.mean;
        Some(Self { shape, mean: book.mean, loading: book.loading, adjustment })
    }

    pub fn at(&self, capital: f64) -> f64 {
        let Self { shape, loading, adjustment, .. } = *self;
        let (u, premium) = (capital / self.mean, 1.0 + loading);
        // 1 − R/shape, by the Lundberg equation, since R can lie very near the shape.
        let remainder = pow(1.0 + premium * adjustment, -1.0 / shape);
        let slope = adjustment * premium * (1.0 + 1.0 / shape) - loading;
        let pole = loading * remainder * exp(-adjustment * u) / slope;

        let (sine, cosine) = (sin(shape * PI), cos(shape * PI));
        let in_logs = |ln_x: f64| {
            let (x, power) = (exp(ln_x), exp(shape * ln_x));
            let real = power * (1.0 + shape * premium * (x + 1.0)) - cosine;
            x * power * exp(-(x + 1.0) * shape * u) / (real * real + sine * sine)
        };
        let centre = -ln(shape * (1.0 + u));
        let edges = [-45.0, -20.0, -8.0, -3.0, 0.0, 3.0, 10.0, 25.0, 60.0, 200.0].map(|y| y + centre);
        pole + shape * loading * sine / PI * integrate(&in_logs, &edges)
    }
}

impl Book {
    pub fn closed_form(&self, capital: f64) -> Answer {
        let sum = ExponentialSum::new(self).map(|sum| sum.at(capital));
        let value = sum.or_else(|| Some(GammaFormula::new(self)?.at(capital)));
        let reason = "there is one only for mixtures of exponentials and gammas of shape up to 1";
        value.map(super::reference::above_underflow).ok_or_else(|| Refusal::because(reason))
    }
}
