//! The normal and translated gamma approximations to a total.

use super::Total;
use crate::math::special::{
    gamma_upper, gamma_upper_quantile, ln_gamma_kernel, normal_cdf, normal_density, normal_upper_quantile,
};
use crate::math::{exp, ln1p};
use crate::report::{Refusal, Series, Style};
use crate::risk::count::Tilted;

#[derive(Clone, Copy, Debug)]
pub enum Approximation {
    Normal {
        mean: f64,
        deviation: f64,
    },
    /// shift + Gamma(shape, rate).
    TranslatedGamma {
        shape: f64,
        rate: f64,
        shift: f64,
    },
}

impl Approximation {
    /// The two approximations with their names, or why each does not apply.
    pub fn both(total: &Total) -> [(&'static str, Result<Self, Refusal>); 2] {
        [("Normal", Self::normal(total)), ("Translated gamma", Self::translated_gamma(total))]
    }

    /// An exact curve, followed by the same under each approximation that applies.
    pub fn beside(exact: Series, total: &Total, height: impl Fn(Self, f64) -> Option<f64>) -> Vec<Series> {
        let xs: Vec<f64> = exact.points.iter().filter(|(_, y)| y.is_some()).map(|(x, _)| *x).collect();
        let curves = Self::both(total).into_iter().flat_map(|(name, law)| {
            law.map(|law| Series::graph(name, &xs, |x| height(law, x)).styled(Style::Dashed))
        });
        [exact].into_iter().chain(curves).collect()
    }

    fn normal(total: &Total) -> Result<Self, Refusal> {
        total.skewness()?;
        Ok(Self::Normal { mean: total.cumulants.mean, deviation: total.cumulants.variance.sqrt() })
    }

    /// Matches the first three cumulants.
    fn translated_gamma(total: &Total) -> Result<Self, Refusal> {
        Self::gamma_with(total.cumulants.mean, total.cumulants.variance, total.skewness()?.value)
    }

    pub fn gamma_with(mean: f64, variance: f64, skewness: f64) -> Result<Self, Refusal> {
        if skewness.is_infinite() {
            return Err(Refusal::because("the third moment is infinite"));
        }
        if skewness < 5e-4 {
            return Err(Refusal::because("the total is not skewed to the right"));
        }
        let shape = 4.0 / (skewness * skewness);
        let rate = (shape / variance).sqrt();
        Ok(Self::TranslatedGamma { shape, rate, shift: mean - shape / rate })
    }

    /// The amount that is exceeded with probability `tail`.
    pub fn upper_quantile(self, tail: f64) -> f64 {
        match self {
            Self::Normal { mean, deviation } => mean + deviation * normal_upper_quantile(tail),
            Self::TranslatedGamma { shape, rate, shift } => shift + gamma_upper_quantile(shape, tail) / rate,
        }
    }

    pub fn exceedance(self, amount: f64) -> f64 {
        match self {
            Self::Normal { mean, deviation } => normal_cdf((mean - amount) / deviation),
            Self::TranslatedGamma { shape, rate, shift } => gamma_upper(shape, (amount - shift) * rate),
        }
    }

    pub fn density(self, amount: f64) -> f64 {
        match self {
            Self::Normal { mean, deviation } => normal_density((amount - mean) / deviation) / deviation,
            Self::TranslatedGamma { shift, .. } if amount <= shift => 0.0,
            Self::TranslatedGamma { shape, rate, shift } => {
                exp(ln_gamma_kernel(shape, (amount - shift) * rate)) / (amount - shift)
            }
        }
    }

    /// E[(S − retention)₊] = (mean − retention)·P(S > retention) + a multiple of the density.
    pub fn stop_loss(self, retention: f64) -> f64 {
        let (mean, multiple) = match self {
            Self::Normal { mean, deviation } => (mean, deviation * deviation),
            Self::TranslatedGamma { shape, rate, shift } => {
                (shift + shape / rate, (retention - shift) / rate)
            }
        };
        let excess = (mean - retention) * self.exceedance(retention);
        (excess + multiple * self.density(retention)).max(0.0)
    }

    /// E[(S − retention)₊ᵏ] for k = 1, 2, 3. Each follows from the two before by Stein's identity.
    pub fn excess_moments(self, retention: f64) -> [f64; 3] {
        let (mean, scale, multiple) = match self {
            Self::Normal { mean, deviation } => (mean, 0.0, deviation * deviation),
            Self::TranslatedGamma { shape, rate, shift } => {
                (shift + shape / rate, 1.0 / rate, (retention - shift) / rate)
            }
        };
        let next = |order: f64, last: f64, before: f64| {
            ((mean - retention + order * scale) * last + order * multiple * before).max(0.0)
        };
        let first = self.stop_loss(retention);
        let second = next(1.0, first, self.exceedance(retention));
        [first, second, next(2.0, second, first)]
    }

    pub fn tvar(self, tail: f64) -> f64 {
        let var = self.upper_quantile(tail);
        var + self.stop_loss(var) / tail
    }

    /// The law under the weights e^(tilt·S).
    pub fn tilted(self, tilt: f64) -> Result<Tilted, Refusal> {
        match self {
            Self::Normal { mean, deviation } => {
                let drift = tilt * deviation * deviation;
                Ok(Tilted { ln_total: tilt * (mean + drift / 2.0), mean: mean + drift })
            }
            Self::TranslatedGamma { shape, rate, shift } if tilt < rate => Ok(Tilted {
                ln_total: tilt * shift - shape * ln1p(-tilt / rate),
                mean: shift + shape / (rate - tilt),
            }),
            Self::TranslatedGamma { .. } => {
                Err(Refusal::because("the fitted gamma has no exponential moment this high"))
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::assert_close;
    use crate::risk::count::Law;
    use crate::risk::severity::SeverityInput;

    /// Recomputed from the raw moments of the lognormal.
    #[test]
    fn the_translated_gamma_of_catastrophe_losses() {
        let claims = SeverityInput::Lognormal { mu: 18.3806, sigma: 1.1052 }.law("severity").unwrap();
        let fitted = Approximation::translated_gamma(&Total::of(Law::Poisson { mean: 34.2 }.into(), claims));
        let Ok(Approximation::TranslatedGamma { shape, rate, shift }) = fitted else { panic!("{fitted:?}") };
        assert_close(shape, 3.504748927, 1e-9);
        assert_close(rate, 9.823038662e-10, 1e-9);
        assert_close(shift, 2.483535522e9, 1e-9);
    }
}
