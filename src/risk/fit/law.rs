//! The density and the survival function of each law, in logarithms so that both tails keep
//! their digits.

use std::f64::consts::TAU;

use super::data::Amount;
use crate::math::fitting::Real;
use crate::math::special::{ln_gamma_kernel, ln_gamma_upper};
use crate::math::{exp, ln};

#[derive(Clone, Copy, Debug)]
pub enum Law<T = f64> {
    Exponential {
        rate: T,
    },
    /// The sharpness is 1/σ.
    Lognormal {
        mu: T,
        sharpness: T,
    },
    Gamma {
        shape: T,
        ln_scale: T,
    },
    Weibull {
        shape: T,
        ln_scale: T,
    },
    Pareto {
        shape: T,
        ln_scale: T,
    },
    Burr {
        shape: T,
        power: T,
        ln_scale: T,
    },
    Mixture([Part<T>; 2]),
    /// S(x) = (minimum/x)^shape, to which several families tend.
    SinglePareto {
        shape: T,
        ln_minimum: T,
    },
    /// S(x) = (1 + shape·rate·x)^(−1/shape), where the shape may be zero or negative.
    GeneralisedPareto {
        shape: T,
        rate: T,
    },
}

/// One of the exponentials in a mixture.
#[derive(Clone, Copy, Debug)]
pub struct Part<T> {
    pub ln_weight: T,
    pub ln_rate: T,
    pub rate: T,
}

impl<T: Real> Part<T> {
    fn ln_survival(&self, x: Amount) -> T {
        self.ln_weight - self.rate * x.value
    }
}

/// ln(eᵃ + eᵇ).
fn ln_sum<T: Real>(a: T, b: T) -> T {
    let (large, small) = if a.value() > b.value() { (a, b) } else { (b, a) };
    large + (small - large).soft_plus()
}

impl<T: Real> Law<T> {
    /// From the log odds of the first part, and the logarithms of the two rates.
    pub fn mixture(log_odds: T, [first, second]: [T; 2]) -> Self {
        let part =
            |against: T, ln_rate: T| Part { ln_weight: -against.soft_plus(), ln_rate, rate: ln_rate.exp() };
        Self::Mixture([part(-log_odds, first), part(log_odds, second)])
    }

    pub fn ln_survival(&self, x: Amount) -> T {
        let above = |ln_scale: T| -ln_scale + x.ln;
        match *self {
            _ if x.value == 0.0 => T::from(0.0),
            Self::Exponential { rate } => rate * -x.value,
            Self::Lognormal { mu, sharpness } => ((mu - x.ln) * sharpness).ln_normal_cdf(),
            Self::Gamma { shape, ln_scale } => ln_gamma_tail(shape, above(ln_scale)),
            Self::Weibull { shape, ln_scale } => -(shape * above(ln_scale)).exp(),
            Self::Pareto { shape, ln_scale } => -shape * above(ln_scale).soft_plus(),
            Self::Burr { shape, power, ln_scale } => -shape * (power * above(ln_scale)).soft_plus(),
            Self::Mixture([first, second]) => ln_sum(first.ln_survival(x), second.ln_survival(x)),
            Self::SinglePareto { ln_minimum, .. } if x.ln < ln_minimum.value() => T::from(0.0),
            Self::SinglePareto { shape, ln_minimum } => -shape * above(ln_minimum),
            Self::GeneralisedPareto { shape, rate } => {
                let stretch = shape * rate * x.value;
                if stretch.value() <= -1.0 {
                    return T::from(f64::NEG_INFINITY);
                }
                rate * -x.value * stretch.ln1p_ratio()
            }
        }
    }

    /// The log density of ln X is this plus [`Self::ln_kernel`].
    pub fn ln_constant(&self) -> T {
        match *self {
            Self::Exponential { rate } | Self::GeneralisedPareto { rate, .. } => rate.ln(),
            Self::Lognormal { sharpness, .. } => sharpness.ln() - ln(TAU) / 2.0,
            Self::Gamma { shape, .. } => -shape.ln_gamma(),
            Self::Weibull { shape, .. } | Self::Pareto { shape, .. } | Self::SinglePareto { shape, .. } => {
                shape.ln()
            }
            Self::Burr { shape, power, .. } => (shape * power).ln(),
            Self::Mixture(_) => T::from(0.0),
        }
    }

    pub fn ln_kernel(&self, x: Amount) -> T {
        let above = |ln_scale: T| -ln_scale + x.ln;
        let burr = |shape: T, log_odds: T| log_odds - (shape + 1.0) * log_odds.soft_plus();
        match *self {
            Self::Exponential { rate } => rate * -x.value + x.ln,
            Self::Lognormal { mu, sharpness } => {
                let score = above(mu) * sharpness;
                score * score * -0.5
            }
            Self::Gamma { shape, ln_scale } => {
                let ln_ratio = above(ln_scale);
                shape * ln_ratio - ln_ratio.exp()
            }
            Self::Weibull { shape, ln_scale } => {
                let ln_hazard = shape * above(ln_scale);
                ln_hazard - ln_hazard.exp()
            }
            Self::Pareto { shape, ln_scale } => burr(shape, above(ln_scale)),
            Self::Burr { shape, power, ln_scale } => burr(shape, power * above(ln_scale)),
            Self::Mixture([first, second]) => {
                ln_sum(first.ln_survival(x) + first.ln_rate, second.ln_survival(x) + second.ln_rate) + x.ln
            }
            Self::SinglePareto { ln_minimum, .. } if x.ln < ln_minimum.value() => T::from(f64::NEG_INFINITY),
            Self::SinglePareto { .. } => self.ln_survival(x),
            Self::GeneralisedPareto { shape, .. } => match self.ln_survival(x) {
                beyond_end if beyond_end.value().is_infinite() => beyond_end,
                ln_survival => (shape + 1.0) * ln_survival + x.ln,
            },
        }
    }
}

/// ln Q(shape, x). Its derivatives in the shape have no formula, and come from differences.
fn ln_gamma_tail<T: Real>(shape: T, ln_x: T) -> T {
    let (a, x) = (shape.value(), exp(ln_x.value()));
    let value = ln_gamma_upper(a, x);
    if !T::HAS_SLOPES {
        return T::from(value);
    }
    let step = 5e-5 * a.min(a.sqrt());
    let [below, above] = [a - step, a + step].map(|a| ln_gamma_upper(a, x));
    let slope_in_x = |a: f64, ln_tail: f64| -exp(ln_gamma_kernel(a, x) - ln_tail);
    let by_x = slope_in_x(a, value);
    let by_both = (slope_in_x(a + step, above) - slope_in_x(a - step, below)) / (2.0 * step);
    let by_shape = ((above - below) / (2.0 * step), (above - 2.0 * value + below) / (step * step));
    shape.through(value, || by_shape)
        + ln_x.through(0.0, || (by_x, by_x * (a - x - by_x)))
        + (shape - a) * (ln_x - ln_x.value()) * by_both
}
