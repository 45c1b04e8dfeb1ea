//! Capital that earns a dividend for ever, at a target probability of ruin.
//!
//! What the premium leaves after reinsurance and expected claims is the income. Part of it goes to
//! shareholders, and the rest is the safety margin that makes the surplus drift upwards.

use schemars::JsonSchema;
use serde::Deserialize;

use super::FourCumulants;
use crate::math::grid::linear;
use crate::math::{ln, minimum, powi, roots};
use crate::report::Refusal;
use crate::risk::compound::Approximation;
use crate::risk::ruin::{ThreeMoments, skew_allowance};

#[derive(Clone, Copy, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Dividend {
    /// # Fixed
    /// The same amount every year.
    Fixed,
    /// # Flexible
    /// A share of the year's profit, and nothing after a loss.
    Flexible,
}

#[derive(Clone, Copy, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum SafetyMethod {
    /// # De Vylder
    DeVylder,
    /// # Beekman-Bowers
    BeekmanBowers,
    /// # Simplified De Vylder
    SimplifiedDeVylder,
    /// # Diffusion
    Diffusion,
}

impl SafetyMethod {
    pub const ALL: [Self; 4] =
        [Self::DeVylder, Self::BeekmanBowers, Self::SimplifiedDeVylder, Self::Diffusion];

    pub fn name(self) -> &'static str {
        match self {
            Self::DeVylder => "De Vylder",
            Self::BeekmanBowers => "Beekman-Bowers",
            Self::SimplifiedDeVylder => "Simplified De Vylder",
            Self::Diffusion => "Diffusion",
        }
    }
}

#[derive(Clone, Copy)]
pub struct DividendPolicy {
    pub dividend: Dividend,
    /// A flexible dividend always takes De Vylder's.
    pub method: SafetyMethod,
    /// The probability of ruin, below 1/e.
    pub target: f64,
}

/// A way to use the income that just meets the target.
#[derive(Clone, Copy, Default)]
pub struct Design {
    pub margin: f64,
    /// The expected dividend in a year.
    pub dividend: f64,
    pub capital: f64,
    /// The share δ of a profit that is paid out. It is zero for a fixed dividend.
    pub profit_share: f64,
    pub dividend_deviation: f64,
}

impl Design {
    pub fn income(&self) -> f64 {
        self.margin + self.dividend
    }
}

/// A policy, and the year's claims that the insurer keeps under it.
pub struct Year {
    policy: DividendPolicy,
    loss: FourCumulants,
    /// The law of the claims, which only a flexible dividend needs.
    law: Option<Approximation>,
}

fn unsolved() -> Refusal {
    Refusal::because("the method finds no capital that meets the target")
}

impl Year {
    /// The claims must vary.
    pub fn new(policy: DividendPolicy, loss: &FourCumulants) -> Result<Self, Refusal> {
        let loss = *loss.finite_to(if policy.method == SafetyMethod::Diffusion { 2 } else { 3 })?;
        let is_poisson_like = loss.skewness() * loss.mean >= (1.0 - 1e-9) * loss.deviation();
        if policy.method == SafetyMethod::BeekmanBowers && !is_poisson_like {
            return Err(Refusal::because(
                "Beekman-Bowers needs a skewness of at least the standard deviation over the mean",
            ));
        }
        let law = || Approximation::gamma_with(loss.mean, loss.variance, loss.skewness());
        Ok(Self { policy, loss, law: (policy.dividend == Dividend::Flexible).then(law).transpose()? })
    }

    /// The design with the least income that pays this `rate` on its capital.
    pub fn cheapest(&self, rate: f64) -> Result<Design, Refusal> {
        let by_diffusion = self.loss.deviation() * (-rate * ln(self.policy.target) / 2.0).sqrt();
        if self.law.is_some() {
            let shortfall =
                |income| self.most_rewarding(income).map_or(-1.0, |at| 1.0 - rate * at.capital / at.dividend);
            let income = roots::solve_positive(shortfall, 2.0 * by_diffusion).ok_or_else(unsolved)?;
            return self.most_rewarding(income);
        }
        let margin = match self.policy.method {
            SafetyMethod::Diffusion | SafetyMethod::SimplifiedDeVylder => by_diffusion,
            SafetyMethod::DeVylder | SafetyMethod::BeekmanBowers => {
                let income = |margin| margin + rate * self.fixed_capital(margin);
                let found = minimum::of_positive(&income, by_diffusion).ok_or_else(unsolved)?.place;
                // The search stops just short of a corner at which the margin alone meets the target.
                let beyond = found * (1.0 + 1e-7);
                if self.fixed_capital(beyond) == 0.0 { beyond } else { found }
            }
        };
        let capital = self.fixed_capital(margin);
        Ok(Design { margin, dividend: rate * capital, capital, ..Design::default() })
    }

    /// The design that pays the highest rate on its capital out of this positive `income`.
    pub fn most_rewarding(&self, income: f64) -> Result<Design, Refusal> {
        let design = self.designs(income);
        let years_to_repay = |dividend: f64| match dividend > 0.0 && dividend < income {
            true => design(dividend).capital / dividend,
            false => f64::NAN,
        };
        let found = minimum::on_grid(&years_to_repay, &linear(0.0, income, 8)).ok_or_else(unsolved)?;
        Ok(design(found.place))
    }

    /// The safety margin with which this `capital` meets the target, beside an expected `dividend`.
    pub fn margin_for(&self, capital: f64, dividend: f64) -> Option<f64> {
        let spare = |margin: f64| capital - self.designs(margin + dividend)(dividend).capital;
        let margin =
            roots::solve_positive(spare, -ln(self.policy.target) * self.loss.variance / (2.0 * capital))?;
        (spare(margin).abs() <= 1e-4 * capital).then_some(margin)
    }

    /// The designs that share out one `income`, by their expected dividend.
    fn designs(&self, income: f64) -> impl Fn(f64) -> Design {
        let deficit = self.law.map(|law| law.excess_moments(self.loss.mean + income));
        move |dividend| {
            let fixed = Design { margin: income - dividend, dividend, ..Design::default() };
            match deficit {
                Some(deficit) => self.flexible(fixed, deficit),
                None => Design { capital: self.fixed_capital(fixed.margin), ..fixed },
            }
        }
    }

    fn fixed_capital(&self, margin: f64) -> f64 {
        let (FourCumulants { mean, variance, third, .. }, target) = (self.loss, self.policy.target);
        let moments = ThreeMoments { loading: margin / mean, second: variance / mean, third: third / mean };
        let by_diffusion = -ln(target) * variance / (2.0 * margin);
        match self.policy.method {
            SafetyMethod::DeVylder => moments.de_vylder_capital(target),
            SafetyMethod::BeekmanBowers => moments.beekman_bowers_capital(target),
            SafetyMethod::SimplifiedDeVylder => by_diffusion + skew_allowance(variance, third, target),
            SafetyMethod::Diffusion => by_diffusion,
        }
    }

    /// With Z the claims less their mean, A the income and X = (Z − A)₊ the deficit, whose raw moments
    /// are given, the year's net loss is (1 − δ)(Z − A) + δX. In this form no large terms cancel.
    fn flexible(&self, design: Design, [x1, x2, x3]: [f64; 3]) -> Design {
        let (FourCumulants { mean, variance, third, .. }, income) = (self.loss, design.income());
        let paid = design.dividend / (income + x1);
        let kept = 1.0 - paid;
        // Joint central moments: zx is that of Z and X, and so on.
        let (zx, xx) = (x2 + income * x1, x2 - x1 * x1);
        let zzx = x3 + 2.0 * income * x2 + (income * income - variance) * x1;
        let zxx = x3 + income * x2 - 2.0 * x1 * zx;
        let xxx = x3 - 3.0 * x1 * x2 + 2.0 * powi(x1, 3);
        let net_variance = kept * kept * variance + 2.0 * kept * paid * zx + paid * paid * xx;
        let net_third =
            powi(kept, 3) * third + 3.0 * kept * paid * (kept * zzx + paid * zxx) + powi(paid, 3) * xxx;
        let moments = ThreeMoments {
            loading: design.margin / mean,
            second: net_variance / mean,
            third: net_third / mean,
        };
        Design {
            capital: moments.de_vylder_capital(self.policy.target),
            profit_share: paid,
            dividend_deviation: paid * (variance - 2.0 * zx + xx).max(0.0).sqrt(),
            ..design
        }
    }
}
