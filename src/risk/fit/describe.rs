//! What a fitted law says about losses: its parameters, quantiles and means.

use std::rc::Rc;

use super::law::{Law, Part};
use crate::math::{exp, ln, roots};
use crate::report::Refusal;
use crate::report::Unit::{self, Fraction, Money, Number};
use crate::risk::severity::{Claims, Component, Continuous, SeverityInput, SinglePareto, Weight};

/// A survival probability with a smaller logarithm leaves too few digits to divide by.
const LEAST_LN_SURVIVAL: f64 = -600.0;

#[derive(Clone, Copy, Debug)]
pub struct Parameter {
    /// As in a [`SeverityInput`], where that has it.
    pub name: &'static str,
    pub label: &'static str,
    pub unit: Unit,
    pub value: f64,
}

/// The mixture that the excess over an amount has, with the larger mean first.
fn components_beyond(parts: [Part<f64>; 2], amount: f64) -> Vec<Component> {
    let [first, second] = parts.map(|part| part.ln_weight - part.rate * amount);
    let component =
        |part: Part<f64>, against| Component { weight: 1.0 / (1.0 + exp(against)), mean: 1.0 / part.rate };
    let mut components = vec![component(parts[0], second - first), component(parts[1], first - second)];
    if components[0].mean < components[1].mean {
        components.reverse();
    }
    components
}

fn out_of_reach() -> Refusal {
    Refusal::because("it lies too far out in the fitted law's tail to compute")
}

impl Law {
    /// `None` for a law that is of no fitted [`Family`](super::Family).
    pub fn of_input(input: &SeverityInput) -> Option<Self> {
        Some(match *input {
            SeverityInput::Exponential { mean } => Self::Exponential { rate: 1.0 / mean },
            SeverityInput::Lognormal { mu, sigma } => Self::Lognormal { mu, sharpness: 1.0 / sigma },
            SeverityInput::Gamma { shape, scale } => Self::Gamma { shape, ln_scale: ln(scale) },
            SeverityInput::Weibull { shape, scale } => Self::Weibull { shape, ln_scale: ln(scale) },
            SeverityInput::Pareto { shape, scale } => Self::Pareto { shape, ln_scale: ln(scale) },
            SeverityInput::Burr { shape, power, scale } => Self::Burr { shape, power, ln_scale: ln(scale) },
            SeverityInput::ExponentialMixture { ref components } => {
                match components.iter().filter(|part| part.weight > 0.0).collect::<Vec<_>>()[..] {
                    [only] => Self::Exponential { rate: 1.0 / only.mean },
                    [a, b] => Self::mixture(ln(a.weight) - ln(b.weight), [-ln(a.mean), -ln(b.mean)]),
                    _ => return None,
                }
            }
            SeverityInput::SinglePareto { .. }
            | SeverityInput::InverseGaussian { .. }
            | SeverityInput::Discrete { .. }
            | SeverityInput::Empirical { .. } => return None,
        })
    }

    /// The parameters may lie outside the ranges that a scenario allows.
    pub fn input(&self) -> Option<SeverityInput> {
        Some(match *self {
            Self::Exponential { rate } => SeverityInput::Exponential { mean: 1.0 / rate },
            Self::Lognormal { mu, sharpness } => SeverityInput::Lognormal { mu, sigma: 1.0 / sharpness },
            Self::Gamma { shape, ln_scale } => SeverityInput::Gamma { shape, scale: exp(ln_scale) },
            Self::Weibull { shape, ln_scale } => SeverityInput::Weibull { shape, scale: exp(ln_scale) },
            Self::Pareto { shape, ln_scale } => SeverityInput::Pareto { shape, scale: exp(ln_scale) },
            Self::Burr { shape, power, ln_scale } => {
                SeverityInput::Burr { shape, power, scale: exp(ln_scale) }
            }
            Self::Mixture(parts) => {
                SeverityInput::ExponentialMixture { components: components_beyond(parts, 0.0) }
            }
            Self::SinglePareto { .. } | Self::GeneralisedPareto { .. } => return None,
        })
    }

    pub fn parameters(&self) -> Vec<Parameter> {
        let named = |name, label, unit, value| Parameter { name, label, unit, value };
        let alpha = |value| named("shape", "shape α", Number, value);
        let scale = |ln_scale| named("scale", "scale", Money, exp(ln_scale));
        match *self {
            Self::Exponential { rate } => vec![named("mean", "mean", Money, 1.0 / rate)],
            Self::Lognormal { mu, sharpness } => {
                vec![named("mu", "μ", Number, mu), named("sigma", "σ", Number, 1.0 / sharpness)]
            }
            Self::Gamma { shape, ln_scale } | Self::Pareto { shape, ln_scale } => {
                vec![alpha(shape), scale(ln_scale)]
            }
            Self::Weibull { shape, ln_scale } => {
                vec![named("shape", "shape τ", Number, shape), scale(ln_scale)]
            }
            Self::Burr { shape, power, ln_scale } => {
                vec![alpha(shape), named("power", "power τ", Number, power), scale(ln_scale)]
            }
            Self::Mixture(parts) => {
                let components = components_beyond(parts, 0.0);
                vec![
                    named("large_mean", "large mean", Money, components[0].mean),
                    named("large_weight", "weight of the large", Fraction, components[0].weight),
                    named("small_mean", "small mean", Money, components[1].mean),
                ]
            }
            Self::SinglePareto { shape, ln_minimum } => {
                vec![alpha(shape), named("minimum", "minimum", Money, exp(ln_minimum))]
            }
            Self::GeneralisedPareto { shape, rate } => {
                vec![named("shape", "shape ξ", Number, shape), scale(-ln(rate))]
            }
        }
    }

    /// ln P(X > amount | X > from).
    pub fn ln_survival_given(&self, amount: f64, from: f64) -> f64 {
        (self.ln_survival(amount.into()) - self.ln_survival(from.into())).min(0.0)
    }

    /// How far a loss above `from` exceeds it with probability `tail`.
    pub fn excess_quantile(&self, tail: f64, from: f64) -> Result<f64, Refusal> {
        let target = ln(tail) + self.ln_survival(from.into());
        let gap = |excess: f64| target - self.ln_survival((from + excess).into());
        let guess = if from > 0.0 { from } else { 1.0 };
        let below_search = || (gap(guess) > 0.0).then_some(0.0);
        roots::solve_positive(gap, guess).or_else(below_search).ok_or_else(out_of_reach)
    }

    /// The moments of this order and above are infinite.
    fn tail_index(&self) -> f64 {
        match *self {
            Self::Pareto { shape, .. } | Self::SinglePareto { shape, .. } => shape,
            Self::Burr { shape, power, .. } => shape * power,
            _ => f64::INFINITY,
        }
    }

    fn severity(&self) -> Option<Claims> {
        if let Self::SinglePareto { shape, ln_minimum } = *self {
            return Some(Rc::new(Continuous::new(SinglePareto { shape, minimum: exp(ln_minimum) })));
        }
        self.input()?.law("").ok()
    }

    pub fn layers(&self) -> Layers {
        Layers { law: *self, severity: self.severity() }
    }
}

/// The moments of a law's layers, given that a loss reaches them.
pub struct Layers {
    law: Law,
    severity: Option<Claims>,
}

impl Layers {
    /// E[min(X, to) − from | X > from]. Up to infinity, this is the mean excess.
    pub fn mean(&self, from: f64, to: f64) -> Result<f64, Refusal> {
        self.moment(1, from, to)
    }

    /// Of a loss that exceeds `from`.
    pub fn standard_deviation(&self, from: f64) -> Result<f64, Refusal> {
        let (mean, second) = (self.mean(from, f64::INFINITY)?, self.moment(2, from, f64::INFINITY)?);
        Ok(if second.is_finite() { (second - mean * mean).max(0.0).sqrt() } else { second })
    }

    fn moment(&self, order: u32, from: f64, to: f64) -> Result<f64, Refusal> {
        if to.is_infinite() && self.law.tail_index() <= f64::from(order) {
            return Ok(f64::INFINITY);
        }
        let (weight, ln_reached) = (Weight::power(order - 1), self.law.ln_survival(from.into()));
        // Exponentials forget how far they have come, so no amount is too far out for them.
        let decaying = |mean: f64| Weight { tilt: -1.0 / mean, ..weight }.over(to - from);
        let integral = match (self.law, &self.severity) {
            (Law::Exponential { rate }, _) => decaying(1.0 / rate),
            (Law::Mixture(parts), _) => {
                components_beyond(parts, from).iter().map(|part| part.weight * decaying(part.mean)).sum()
            }
            (_, Some(severity)) if ln_reached > LEAST_LN_SURVIVAL => {
                severity.integral(weight, from, to) / exp(ln_reached)
            }
            _ => return Err(out_of_reach()),
        };
        Some(f64::from(order) * integral).filter(|moment| moment.is_finite()).ok_or_else(out_of_reach)
    }
}
