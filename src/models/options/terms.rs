//! Inputs and axes that the models of options share.

use crate::finance::options::{Dynamics, Expiry, Heston, Strip};
use crate::math::fitting::marquardt::Standing;
use crate::math::grid::linear;
use crate::math::{exp, ln};
use crate::report::Unit::{Fraction, Money, Number, Years};
use crate::report::{Answer, Axis, Chart, Estimate, Refusal, Series};
use crate::scenario::attributes::{Attributes, fraction, number, positive_money};

/// Where a fit looks: for the logarithms of v₀, θ, κ and σ, and for ρ.
pub const HESTON_RANGES: [(f64, f64); 5] =
    [(-11.5, 1.38), (-11.5, 1.38), (-4.6, 3.9), (-6.9, 1.6), (-0.999, 0.999)];

pub fn price(default: f64) -> Attributes {
    positive_money(default).between(1e-6, 1e9)
}

pub fn term(default: f64) -> Attributes {
    number(default).unit(Years).between(0.002, 50.0).log_slider(0.02, 30.0)
}

pub fn rate(default: f64) -> Attributes {
    fraction(default).between(-0.1, 0.3).slider(-0.01, 0.12)
}

pub fn volatility(default: f64) -> Attributes {
    fraction(default).between(0.005, 3.0).slider(0.02, 0.8)
}

pub fn quoted_volatility(start: f64) -> Attributes {
    volatility(start).known_as(&["implied volatility", "iv", "vol", "sigma"])
}

pub fn quoted_term(start: f64) -> Attributes {
    term(start).required().continuing(0.0).known_as(&["maturity", "expiry", "tenor", "years"])
}

pub fn variance(default: f64) -> Attributes {
    number(default).between(0.0, 4.0).log_slider(0.002, 0.5)
}

pub fn reversion(default: f64) -> Attributes {
    number(default).between(0.001, 50.0).log_slider(0.1, 20.0)
}

pub fn variance_volatility(default: f64) -> Attributes {
    number(default).between(0.0, 5.0).slider(0.0, 2.0)
}

pub fn correlation(default: f64) -> Attributes {
    number(default).between(-0.999, 0.999).slider(-0.95, 0.95)
}

/// A model as a place in [`HESTON_RANGES`].
pub fn place_of(model: Heston) -> [f64; 5] {
    let [initial, long_run, reversion, volatility] =
        [model.initial, model.long_run, model.reversion, model.volatility].map(|value| ln(value.max(1e-12)));
    [initial, long_run, reversion, volatility, model.correlation]
}

pub fn heston_at(place: &[f64]) -> Heston {
    let [initial, long_run, reversion, volatility] = [0, 1, 2, 3].map(|axis| exp(place[axis]));
    Heston { initial, long_run, reversion, volatility, correlation: place[4] }
}

/// A measure of a fit, whose error is how far a second search ends from the first.
pub fn fitted([first, second]: [f64; 2]) -> Estimate {
    Estimate::numerical(first, 2.0 * (first - second).abs() + 1e-5 * first.abs() + 1e-9)
}

pub fn fitted_parameter(values: [f64; 2], standing: Standing) -> Answer {
    match standing {
        Standing::Found => Ok(fitted(values)),
        Standing::AtAnEnd | Standing::Unsettled => Ok(Estimate::approximation(values[0])),
        Standing::Loose => Err(Refusal::because("the quotes do not fix it")),
    }
}

/// The spread of the logarithm of the price, near enough to lay out a chart.
pub fn spread(dynamics: Dynamics, term: f64) -> f64 {
    (-8.0 * dynamics.ln_moment(0.5.into(), term).re).max(0.0).sqrt().clamp(1e-3, 1.5)
}

pub fn count_distinct(strikes: impl Iterator<Item = f64>) -> usize {
    let mut strikes = crate::stats::sample::sorted(strikes.collect());
    strikes.dedup();
    strikes.len()
}

/// Strikes within a factor of e^`reach` of the forward.
pub fn strikes_around(expiry: Expiry, reach: f64) -> Vec<f64> {
    linear(-reach, reach, 60).into_iter().map(|place| expiry.forward * exp(place)).collect()
}

/// How far the furthest strike is from the forward, in logarithms.
pub fn reach_of(expiry: Expiry, strikes: impl IntoIterator<Item = f64>) -> f64 {
    strikes.into_iter().map(|strike| ln(strike / expiry.forward).abs()).fold(0.0, f64::max)
}

pub fn smile(label: impl Into<String>, strip: &Strip, strikes: &[f64]) -> Series {
    let is_sharp = |found: &Estimate| found.error() < 2e-3 * found.value;
    Series::graph(label, strikes, |strike| {
        strip.volatility(strike).ok().filter(is_sharp).map(|found| found.value)
    })
}

pub fn smile_chart(title: impl Into<String>, series: impl IntoIterator<Item = Series>) -> Chart {
    Chart::of_series(title, Axis::new("Strike", Money), Axis::new("Implied volatility", Fraction), series)
}

/// Each strip's density, and then the normal one with this spread.
pub fn density_chart(strips: &[(&str, &Strip)], spread: f64) -> Chart {
    let returns = linear(-5.0 * spread, 5.0 * spread, 120);
    let normal = |x: f64| crate::math::special::normal_density(x / spread + spread / 2.0) / spread;
    let own = strips.iter().map(|(label, strip)| Series::graph(*label, &returns, |x| strip.density(x)));
    let series = own.chain([Series::graph("Normal", &returns, normal).styled(crate::report::Style::Dashed)]);
    let (x, y) = (Axis::new("Log return, less the forward's", Number), Axis::new("Density", Number).log());
    Chart::of_series("The law of the return", x, y, series)
}
