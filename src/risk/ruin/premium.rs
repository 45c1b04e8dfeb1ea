//! The loading at which each approximation to ψ meets a target, with a given capital.

use super::{Book, ThreeMoments, skew_allowance};
use crate::math::quadrature::nodes;
use crate::math::special::ln_gamma_upper;
use crate::math::{ln, ln1p, roots};
use crate::report::Refusal;
use crate::risk::capital::FourCumulants;
use crate::risk::severity::Weight;

/// A smaller loading loses digits if it is found by subtracting one from a ratio.
const SMALL_LOADING: f64 = 1e-7;
const LARGEST_LOADING: f64 = 1e12;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PremiumMethod {
    Lundberg,
    LundbergSeries,
    Zero,
    CramerLundberg,
    BeekmanBowers,
    Diffusion,
    DeVylder,
    SimplifiedDeVylder,
    Subexponential,
}

impl PremiumMethod {
    pub const ALL: [Self; 9] = [
        Self::Lundberg,
        Self::LundbergSeries,
        Self::Zero,
        Self::CramerLundberg,
        Self::BeekmanBowers,
        Self::Diffusion,
        Self::DeVylder,
        Self::SimplifiedDeVylder,
        Self::Subexponential,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Lundberg => "Lundberg",
            Self::LundbergSeries => "Lundberg series",
            Self::Zero => "Zero",
            Self::CramerLundberg => "Cramér-Lundberg",
            Self::BeekmanBowers => "Beekman-Bowers",
            Self::Diffusion => "Diffusion",
            Self::DeVylder => "De Vylder",
            Self::SimplifiedDeVylder => "Simplified De Vylder",
            Self::Subexponential => "Subexponential",
        }
    }
}

/// A positive capital, and the probability of ruin that it is to have.
#[derive(Clone, Copy)]
pub struct RuinTarget<'a> {
    /// Its own loading plays no part.
    pub book: &'a Book,
    /// Those of the total of the book's claims over any period.
    pub cumulants: &'a FourCumulants,
    pub capital: f64,
    pub target: f64,
}

/// The first terms of the exponential premium at this `rate`, less the mean.
pub fn series_margin(risk: &FourCumulants, rate: f64) -> f64 {
    rate * (risk.variance / 2.0 + rate * (risk.third / 6.0 + rate * risk.fourth / 24.0))
}

fn too_large() -> Refusal {
    Refusal::because("the capital is too small for this method, whose loading is out of range")
}

impl RuinTarget<'_> {
    pub fn loading(&self, method: PremiumMethod) -> Result<f64, Refusal> {
        use PremiumMethod as Method;
        let (loss, rate) = (self.cumulants, self.lundberg_rate());
        let loading = match method {
            Method::Lundberg => self.exponential_loading(rate)?,
            Method::LundbergSeries => series_margin(loss.finite_to(4)?, rate) / loss.mean,
            Method::Zero => self.by_adjustment(&|_, loading| -ln1p(loading))?,
            Method::CramerLundberg => {
                self.by_adjustment(&|rate, loading| ln(loading / (rate * self.tilted(1, rate))))?
            }
            Method::BeekmanBowers => self.by_moments(&|moments| {
                let (shape, rate) = moments.beekman_bowers();
                ln_gamma_upper(shape, rate * self.capital) - ln1p(moments.loading)
            })?,
            Method::Diffusion => rate * loss.finite_to(2)?.variance / (2.0 * loss.mean),
            Method::DeVylder => self.by_moments(&|moments| {
                let (start, rate) = moments.de_vylder();
                ln(start) - rate * self.capital
            })?,
            Method::SimplifiedDeVylder => {
                -ln(self.target) / self.net_capital()? * loss.variance / (2.0 * loss.mean)
            }
            Method::Subexponential => self.book.ladder_tail(self.capital) / self.target,
        };
        Some(loading).filter(|loading| *loading <= LARGEST_LOADING).ok_or_else(too_large)
    }

    /// The premium for one independent `risk` within the book, by a rule that adds up over risks.
    pub fn risk_premium(&self, method: PremiumMethod, risk: &FourCumulants) -> Result<f64, Refusal> {
        use PremiumMethod as Method;
        let loading = self.loading(method)?;
        let margin = match method {
            Method::Lundberg | Method::LundbergSeries => series_margin(risk, self.lundberg_rate()),
            Method::Zero | Method::CramerLundberg | Method::BeekmanBowers => {
                series_margin(risk, self.book.with_loading(loading).adjustment_rate()?)
            }
            Method::Diffusion | Method::DeVylder => {
                loading * self.cumulants.mean * risk.variance / self.cumulants.variance
            }
            Method::SimplifiedDeVylder => {
                let (net, ln_target) = (self.net_capital()?, ln(self.target));
                let by_variance = -(2.0 * net - self.capital) * risk.variance / 2.0;
                ln_target * (by_variance + (ln_target + 1.0) * risk.third / 6.0) / (net * net)
            }
            Method::Subexponential => return Err(Refusal::because("it has no rule for a single risk")),
        };
        Ok(risk.mean + margin)
    }

    /// The adjustment coefficient at which Lundberg's bound is the target.
    fn lundberg_rate(&self) -> f64 {
        -ln(self.target) / self.capital
    }

    /// The capital that is left after the allowance for skewness.
    fn net_capital(&self) -> Result<f64, Refusal> {
        let loss = self.cumulants.finite_to(3)?;
        let net = self.capital - skew_allowance(loss.variance, loss.third, self.target);
        let short = || Refusal::because("the capital is less than this method's allowance for skewness");
        Some(net).filter(|net| *net > 0.0).ok_or_else(short)
    }

    fn tilted(&self, power: u32, tilt: f64) -> f64 {
        self.book.claims.integral(Weight { power, tilt }, 0.0, f64::INFINITY) / self.book.mean
    }

    /// The loading whose adjustment coefficient is this `rate`.
    fn exponential_loading(&self, rate: f64) -> Result<f64, Refusal> {
        if rate >= self.book.pole()? {
            return Err(Refusal::because("no loading gives these claims so high an adjustment coefficient"));
        }
        Ok(match self.tilted(0, rate) - 1.0 {
            ..SMALL_LOADING => nodes(0.0, rate).map(|(tilt, weight)| weight * self.tilted(1, tilt)).sum(),
            loading => loading,
        })
    }

    /// For ψ = C·e^(−Ru), given ln C from R and its loading.
    fn by_adjustment(&self, ln_constant: &dyn Fn(f64, f64) -> f64) -> Result<f64, Refusal> {
        let guess = self.lundberg_rate().min(self.book.pole()? / 2.0);
        let gap =
            |rate: f64, loading: f64| ln(self.target) + rate * self.capital - ln_constant(rate, loading);
        // The second term ends the search smoothly where the loading leaves its range.
        let searched = |rate: f64| match self.exponential_loading(rate) {
            Ok(loading @ ..1e200) => gap(rate, loading).max(ln(loading / LARGEST_LOADING)),
            _ => f64::INFINITY,
        };
        let rate = roots::solve_positive(searched, guess).ok_or_else(too_large)?;
        let loading = self.exponential_loading(rate)?;
        (gap(rate, loading).abs() < 1e-6).then_some(loading).ok_or_else(too_large)
    }

    /// Given ln ψ from the loading and the moments.
    fn by_moments(&self, ln_ruin: &dyn Fn(ThreeMoments) -> f64) -> Result<f64, Refusal> {
        let FourCumulants { mean, variance, third, .. } = *self.cumulants.finite_to(3)?;
        let (second, third) = (variance / mean, third / mean);
        let gap = |loading| ln(self.target) - ln_ruin(ThreeMoments { loading, second, third });
        let guess = (self.lundberg_rate() * second / 2.0).min(1.0);
        roots::solve_positive(gap, guess)
            .ok_or_else(|| Refusal::because("the claims are too skewed for it to fit"))
    }
}
