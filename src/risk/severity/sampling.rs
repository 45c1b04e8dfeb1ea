//! Random claims.

use std::rc::Rc;

use super::{Claims, Component, Continuous, Exponentials, Form, Gamma, Weight};
use crate::math::sampler::Sampler;
use crate::math::{exp, ln, roots};

pub fn sampler_of(claims: &Claims) -> Sampler {
    if let Form::Points(points) = claims.form() {
        return Sampler::of_points(&points.iter().map(|at| (at.amount, at.probability)).collect::<Vec<_>>());
    }
    let claims = claims.clone();
    Sampler::of_quantiles(move |tail| claims.upper_quantile(tail))
}

/// For the law in which each amount x is weighted by e^(tilt·x). That weight must have a mean.
pub fn tilted_sampler(claims: &Claims, tilt: f64) -> Sampler {
    let tilted: Claims = match claims.form() {
        Form::Points(points) => {
            let largest = points[points.len() - 1].amount;
            let weighted =
                points.iter().map(|at| (at.amount, at.probability * exp(tilt * (at.amount - largest))));
            return Sampler::of_points(&weighted.collect::<Vec<_>>());
        }
        Form::Exponentials(components) => {
            let stretched = |&Component { weight, mean }| {
                let factor = 1.0 / (1.0 - tilt * mean);
                Component { weight: weight * factor, mean: mean * factor }
            };
            Rc::new(Exponentials::new(&components.iter().map(stretched).collect::<Vec<_>>()))
        }
        Form::Gamma(Gamma { shape, scale }) => {
            Rc::new(Continuous::new(Gamma { shape, scale: scale / (1.0 - tilt * scale) }))
        }
        Form::Capped(_) | Form::Other => return tilted_by_quadrature(claims.clone(), tilt),
    };
    sampler_of(&tilted)
}

fn tilted_by_quadrature(claims: Claims, tilt: f64) -> Sampler {
    let guess = claims.typical();
    // ln E[e^(tilt·X); X > x], by parts.
    let ln_beyond = move |x: f64| {
        let further = claims.integral(Weight { power: 0, tilt }, x, f64::INFINITY);
        tilt * x + ln(claims.survival(x) + tilt * further)
    };
    let ln_total = ln_beyond(0.0);
    let quantile = move |tail: f64| roots::solve_positive(|x| ln(tail) + ln_total - ln_beyond(x), guess);
    Sampler::of_quantiles(move |tail| quantile(tail).unwrap_or(0.0))
}
