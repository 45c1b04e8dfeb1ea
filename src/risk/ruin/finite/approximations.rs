//! The classical approximations to ψ(u, T). In the formulas c is the premium for each expected
//! claim, T the expected claims, M their moment generating function and m₂, m₃ their raw moments.

use super::Process;
use super::exponential::exponential_ruin;
use crate::math::special::{ln_normal_cdf, normal_cdf};
use crate::math::{exp, powi};
use crate::report::Refusal;
use crate::risk::ruin::{Book, finite_moment};

/// ψ as a function of the capital and the horizon.
pub type Surface = Box<dyn Fn(f64, f64) -> f64>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FiniteApproximation {
    DeVylder,
    CorrectedDiffusion,
    Segerdahl,
    Diffusion,
}

impl FiniteApproximation {
    pub const ALL: [Self; 4] = [Self::DeVylder, Self::CorrectedDiffusion, Self::Segerdahl, Self::Diffusion];

    pub fn name(self) -> &'static str {
        match self {
            Self::DeVylder => "De Vylder",
            Self::CorrectedDiffusion => "Corrected diffusion",
            Self::Segerdahl => "Segerdahl",
            Self::Diffusion => "Diffusion",
        }
    }

    /// For claims with a finite mean.
    pub fn surface(self, process: &Process) -> Result<Surface, Refusal> {
        match self {
            Self::DeVylder => de_vylder(process),
            Self::CorrectedDiffusion => corrected_diffusion(process),
            Self::Segerdahl => segerdahl(process),
            Self::Diffusion => diffusion(process),
        }
    }
}

/// The chance that a Brownian motion with unit variance and this drift reaches `level` by `time`.
pub fn passage(time: f64, drift: f64, level: f64) -> f64 {
    let score = |level: f64| (level - drift * time) / time.sqrt();
    let reflected = exp((2.0 * drift * level + ln_normal_cdf(score(-level))).min(0.0));
    (normal_cdf(-score(level)) + reflected).min(1.0)
}

fn diffusion(process: &Process) -> Result<Surface, Refusal> {
    let second = finite_moment(2, process.claims.moment(2))?;
    let drift = (process.claims.mean() - process.premium) / second;
    Ok(Box::new(move |capital, horizon| passage(horizon * second, drift, capital)))
}

/// The exact surface of the process with exponential claims that shares three moments.
fn de_vylder(process: &Process) -> Result<Surface, Refusal> {
    let third = finite_moment(3, process.claims.moment(3))?;
    let second = finite_moment(2, process.claims.moment(2))?;
    let mean = third / (3.0 * second);
    let rate = second / (2.0 * mean * mean);
    let premium = 1.0 + (process.premium - process.claims.mean()) / (rate * mean);
    if premium < 1e-3 {
        return Err(Refusal::because("the matching process would have no premium"));
    }
    Ok(Box::new(move |capital, horizon| exponential_ruin(premium, capital / mean, horizon * rate).value))
}

/// The adjustment coefficient R, and the C of ψ(u) ≈ C·e^(−Ru).
fn adjustment(process: &Process) -> Result<(f64, f64), Refusal> {
    Book::new(process.claims.clone(), process.loading())?.cramer_lundberg()
}

/// Given ruin, its time is about normal, with mean u·m and variance u·M″(R)·m³, where
/// m = 1/(M′(R) − c).
fn segerdahl(process: &Process) -> Result<Surface, Refusal> {
    let (coefficient, constant) = adjustment(process)?;
    let pace = constant / (process.premium - process.claims.mean());
    let variance = process.tilted_moment(2, coefficient) * powi(pace, 3);
    Ok(Box::new(move |capital, horizon| {
        let in_time = normal_cdf((horizon - capital * pace) / (variance * capital).sqrt());
        constant * exp(-coefficient * capital) * in_time
    }))
}

/// Siegmund's correction for the overshoot, M‴/(3M″) at the tilt where M′ = c.
fn corrected_diffusion(process: &Process) -> Result<Surface, Refusal> {
    let (coefficient, _) = adjustment(process)?;
    let no_tilt = || Refusal::because("the exponential moment is too large to compute");
    let tilt = process.tilt_for(process.premium).ok_or_else(no_tilt)?;
    let variance = process.tilted_moment(2, tilt);
    let overshoot = process.tilted_moment(3, tilt) / (3.0 * variance);
    Ok(Box::new(move |capital, horizon| {
        passage(horizon * variance + overshoot * capital, -coefficient / 2.0, capital + overshoot)
    }))
}
