//! The method of moments, for losses with no deductible or limit.

use super::Family;
use super::data::{Observations, total};
use super::law::Law;
use crate::math::grid::geometric;
use crate::math::special::ln_beta;
use crate::math::{exp, ln, ln_gamma, ln1p, powi, roots};
use crate::report::Refusal;

/// The mean, and the moments of the losses divided by it. All divide by the number of losses.
#[derive(Clone, Copy)]
struct Moments {
    mean: f64,
    variance: f64,
    third: f64,
}

pub fn matching(family: Family, data: &Observations) -> Result<Law, Refusal> {
    let mean = total(&data.exact, |amount| amount.value) / data.count();
    let variance = total(&data.exact, |amount| powi(amount.value / mean - 1.0, 2)) / data.count();
    let third = total(&data.exact, |amount| powi(amount.value / mean, 3)) / data.count();
    let moments = Moments { mean, variance, third };
    let law = match family {
        Family::Pareto | Family::ExponentialMixture if variance <= 1.0 => {
            return Err(Refusal::because(
                "its standard deviation always exceeds its mean, and that of the losses does not",
            ));
        }
        Family::Gamma if variance < 1e-4 => return Err(Refusal::because("its shape would be above 10,000")),
        Family::Exponential => Some(Law::Exponential { rate: 1.0 / mean }),
        Family::Lognormal => Some(Law::Lognormal {
            mu: ln(mean) - ln1p(variance) / 2.0,
            sharpness: 1.0 / ln1p(variance).sqrt(),
        }),
        Family::Gamma => Some(Law::Gamma { shape: 1.0 / variance, ln_scale: ln(mean * variance) }),
        Family::Pareto => {
            let shape = 2.0 * variance / (variance - 1.0);
            Some(Law::Pareto { shape, ln_scale: ln(mean * (shape - 1.0)) })
        }
        Family::Weibull => moments.weibull(),
        Family::Burr => moments.burr(),
        Family::ExponentialMixture => moments.mixture(),
    };
    law.ok_or_else(|| Refusal::because("no law of the family has the moments of these losses"))
}

/// ln E[Xᵏ] of a Burr law with scale 1, where `ratio` is k over the power.
fn ln_burr_moment(shape: f64, ratio: f64) -> f64 {
    if ratio >= shape { f64::INFINITY } else { ln(shape) + ln_beta(shape - ratio, 1.0 + ratio) }
}

impl Moments {
    fn weibull(self) -> Option<Law> {
        let gap = |inverse: f64| {
            ln_gamma(1.0 + 2.0 * inverse) - 2.0 * ln_gamma(1.0 + inverse) - ln1p(self.variance)
        };
        let inverse = roots::solve_positive(gap, 1.0)?;
        Some(Law::Weibull { shape: 1.0 / inverse, ln_scale: ln(self.mean) - ln_gamma(1.0 + inverse) })
    }

    /// Each shape has one power that gives the variance. Of the shapes that then give the third
    /// moment too, this takes the largest.
    fn burr(self) -> Option<Law> {
        let ln_relative = |shape: f64, inverse_power: f64, order: f64| {
            ln_burr_moment(shape, order * inverse_power) - order * ln_burr_moment(shape, inverse_power)
        };
        let inverse_power = |shape: f64| {
            roots::solve(|inverse| ln_relative(shape, inverse, 2.0) - ln1p(self.variance), 0.0, shape / 2.0)
        };
        let gap = |shape: f64| {
            inverse_power(shape).map_or(f64::NAN, |inverse| ln_relative(shape, inverse, 3.0) - ln(self.third))
        };
        let shapes = geometric(1e4, 0.01, 40);
        let shape = shapes.windows(2).find_map(|pair| roots::solve(gap, pair[0], pair[1]))?;
        let inverse = inverse_power(shape)?;
        Some(Law::Burr {
            shape,
            power: 1.0 / inverse,
            ln_scale: ln(self.mean) - ln_burr_moment(shape, inverse),
        })
    }

    /// E[Xᵏ]/k! are the moments of the two means, and three moments fix two points.
    fn mixture(self) -> Option<Law> {
        let variance = (self.variance - 1.0) / 2.0;
        let lean = (self.third / 6.0 - 3.0 * variance - 1.0) / (2.0 * variance);
        let reach = (lean * lean + variance).sqrt();
        let (above, below) = (reach + lean, reach - lean);
        let ln_rates = [1.0 + above, 1.0 - below].map(|mean| -ln(mean * self.mean));
        let is_sound = ln_rates.iter().all(|ln_rate| exp(*ln_rate).is_normal()) && below > 0.0;
        is_sound.then(|| Law::mixture(ln(below / above), ln_rates))
    }
}
