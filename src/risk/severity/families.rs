//! The parametric families, with shapes and scales as in R's actuar package.

use super::continuous::Family;
use super::{Form, Weight};
use crate::math::special::{
    beta_regularised, gamma_upper, ln_beta, ln_gamma_upper, ln_normal_cdf, normal_cdf, normal_upper_quantile,
};
use crate::math::{exp, expm1, ln, ln_gamma, ln1p, pow, powi};

#[derive(Clone, Copy)]
pub struct Gamma {
    pub shape: f64,
    pub scale: f64,
}

impl Family for Gamma {
    fn ln_survival(&self, x: f64) -> f64 {
        ln_gamma_upper(self.shape, x / self.scale)
    }

    fn upper_moment(&self, order: u32, x: f64) -> f64 {
        let moment: f64 = (0..order).map(|k| (self.shape + f64::from(k)) * self.scale).product();
        moment * gamma_upper(self.shape + f64::from(order), x / self.scale)
    }

    fn scale(&self) -> f64 {
        self.shape * self.scale
    }

    fn tilt_limit(&self) -> f64 {
        1.0 / self.scale
    }

    /// From M(t) = (1 − scale·t)^−shape: the plain integral is (M − 1)/t.
    fn tilted_total(&self, Weight { power, tilt }: Weight) -> Option<f64> {
        let ln_base = -ln1p(-self.scale * tilt);
        let plain = expm1(self.shape * ln_base) / tilt;
        let slope = self.shape * self.scale * exp((self.shape + 1.0) * ln_base);
        match power {
            0 => Some(plain),
            1 if slope.is_infinite() => Some(slope),
            1 if slope > 1.001 * plain => Some((slope - plain) / tilt),
            _ => None,
        }
    }

    fn form(&self) -> Form<'static> {
        Form::Gamma(*self)
    }
}

pub struct Weibull {
    pub shape: f64,
    pub scale: f64,
}

impl Family for Weibull {
    fn ln_survival(&self, x: f64) -> f64 {
        -pow(x / self.scale, self.shape)
    }

    fn upper_moment(&self, order: u32, x: f64) -> f64 {
        if order == 0 {
            return exp(self.ln_survival(x));
        }
        let index = 1.0 + f64::from(order) / self.shape;
        powi(self.scale, order) * exp(ln_gamma(index) + ln_gamma_upper(index, -self.ln_survival(x)))
    }

    fn scale(&self) -> f64 {
        self.scale
    }

    fn upper_quantile(&self, tail: f64) -> Option<f64> {
        Some(self.scale * pow(-ln(tail), 1.0 / self.shape))
    }

    fn tilt_limit(&self) -> f64 {
        match self.shape {
            ..1.0 => 0.0,
            1.0 => 1.0 / self.scale,
            _ => f64::INFINITY,
        }
    }
}

pub struct Lognormal {
    pub mu: f64,
    pub sigma: f64,
}

impl Lognormal {
    fn score(&self, x: f64) -> f64 {
        (ln(x) - self.mu) / self.sigma
    }
}

impl Family for Lognormal {
    fn ln_survival(&self, x: f64) -> f64 {
        ln_normal_cdf(-self.score(x))
    }

    fn upper_moment(&self, order: u32, x: f64) -> f64 {
        let shift = f64::from(order) * self.sigma;
        exp(f64::from(order) * self.mu + shift * shift / 2.0) * normal_cdf(shift - self.score(x))
    }

    fn scale(&self) -> f64 {
        exp(self.mu)
    }

    fn upper_quantile(&self, tail: f64) -> Option<f64> {
        Some(exp(self.mu + self.sigma * normal_upper_quantile(tail)))
    }
}

/// S(x) = (1 + (x/scale)^power)^−shape. With power 1 it is the Pareto law.
pub struct Burr {
    pub shape: f64,
    pub power: f64,
    pub scale: f64,
}

/// ln(1 + eˣ) without overflow.
fn soft_plus(x: f64) -> f64 {
    x.max(0.0) + ln1p(exp(-x.abs()))
}

impl Burr {
    fn log_odds(&self, x: f64) -> f64 {
        self.power * ln(x / self.scale)
    }
}

impl Family for Burr {
    fn ln_survival(&self, x: f64) -> f64 {
        if self.power == 1.0 {
            return -self.shape * ln1p(x / self.scale);
        }
        -self.shape * soft_plus(self.log_odds(x))
    }

    /// scaleᵏ·shape·B(a, b)·I(w; a, b), where a = shape − k/power, b = 1 + k/power and
    /// w = 1/(1 + (x/scale)^power).
    fn upper_moment(&self, order: u32, x: f64) -> f64 {
        if order == 0 {
            return exp(self.ln_survival(x));
        }
        let ratio = f64::from(order) / self.power;
        let (a, b) = (self.shape - ratio, 1.0 + ratio);
        // The margin makes a product such as 0.1 × 10 count as the whole number it stands for.
        if a <= 1e-14 * ratio {
            return f64::INFINITY;
        }
        let log_odds = self.log_odds(x);
        let share = beta_regularised(a, b, -soft_plus(log_odds), -soft_plus(-log_odds));
        powi(self.scale, order) * self.shape * exp(ln_beta(a, b)) * share
    }

    fn scale(&self) -> f64 {
        self.scale * pow(expm1(ln(2.0) / self.shape), 1.0 / self.power)
    }

    fn upper_quantile(&self, tail: f64) -> Option<f64> {
        // ln(eᵗ − 1), in a form that cannot overflow.
        let exponent = -ln(tail) / self.shape;
        Some(self.scale * exp((exponent + ln(-expm1(-exponent))) / self.power))
    }
}

/// S(x) = (minimum/x)^shape, from the minimum upwards.
pub struct SinglePareto {
    pub shape: f64,
    pub minimum: f64,
}

impl Family for SinglePareto {
    fn ln_survival(&self, x: f64) -> f64 {
        -self.shape * ln(x / self.minimum).max(0.0)
    }

    fn upper_moment(&self, order: u32, x: f64) -> f64 {
        let margin = self.shape - f64::from(order);
        if margin <= 0.0 {
            return f64::INFINITY;
        }
        self.shape / margin * powi(x.max(self.minimum), order) * exp(self.ln_survival(x))
    }

    fn scale(&self) -> f64 {
        self.minimum
    }
}
