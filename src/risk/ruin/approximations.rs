//! The classical approximations to ψ. In the formulas θ is the loading, u the capital in mean
//! claims, and m₂, m₃, m₄ the raw moments of a claim with mean one.

use std::rc::Rc;

use super::closed_forms::GammaFormula;
use super::{Book, Precision, ThreeMoments};
use crate::math::special::gamma_upper;
use crate::math::{exp, powi};
use crate::report::{Answer, Estimate, Refusal};
use crate::risk::severity::{Continuous, Gamma};

/// ψ as a function of the capital.
pub type Curve = Box<dyn Fn(f64) -> f64>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RuinApproximation {
    CramerLundberg,
    DeVylder,
    GammaDeVylder,
    BeekmanBowers,
    Exponential,
    Lundberg,
    Renyi,
    HeavyTraffic,
    LightTraffic,
    HeavyLightTraffic,
    Subexponential,
}

impl RuinApproximation {
    /// The best known come first.
    pub const ALL: [Self; 11] = [
        Self::CramerLundberg,
        Self::DeVylder,
        Self::Subexponential,
        Self::HeavyTraffic,
        Self::GammaDeVylder,
        Self::BeekmanBowers,
        Self::Exponential,
        Self::Lundberg,
        Self::Renyi,
        Self::LightTraffic,
        Self::HeavyLightTraffic,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::CramerLundberg => "Cramér-Lundberg",
            Self::DeVylder => "De Vylder",
            Self::GammaDeVylder => "Gamma De Vylder",
            Self::BeekmanBowers => "Beekman-Bowers",
            Self::Exponential => "Exponential",
            Self::Lundberg => "Lundberg",
            Self::Renyi => "Rényi",
            Self::HeavyTraffic => "Heavy traffic",
            Self::LightTraffic => "Light traffic",
            Self::HeavyLightTraffic => "Heavy-light traffic",
            Self::Subexponential => "Subexponential",
        }
    }

    pub fn at(self, book: &Book, capital: f64) -> Answer {
        if self == Self::GammaDeVylder {
            let fitted = gamma_book(book)?;
            let capital = capital / book.mean;
            let found = fitted.closed_form(capital);
            return Ok(match found {
                Ok(underflowed) if underflowed.drawable().is_none() => underflowed,
                Ok(exact) => Estimate::approximation(exact.value),
                Err(_) => fitted.ruin_probability(capital, Precision::Figure),
            });
        }
        Ok(Estimate::approximation(self.curve(book, capital)?(capital)))
    }

    /// The approximate curve for capitals up to `reach`. It may stray outside 0 to 1.
    pub fn curve(self, book: &Book, reach: f64) -> Result<Curve, Refusal> {
        let in_mean_claims = match self {
            Self::CramerLundberg => cramer_lundberg(book),
            Self::DeVylder => de_vylder(book),
            Self::GammaDeVylder => gamma_de_vylder(book, reach / book.mean),
            Self::BeekmanBowers => beekman_bowers(book),
            Self::Exponential => exponential(book),
            Self::Lundberg => lundberg(book),
            Self::Renyi => renyi(book),
            Self::HeavyTraffic => heavy_traffic(book),
            Self::LightTraffic => Ok(ladder_tail_times(book, book.without_capital())),
            Self::HeavyLightTraffic => heavy_light_traffic(book),
            Self::Subexponential if book.claims.tilt_limit() > 0.0 => {
                Err(Refusal::because("it is for heavy tails, and these claims have a light one"))
            }
            Self::Subexponential => Ok(ladder_tail_times(book, 1.0 / book.loading)),
        }?;
        let mean = book.mean;
        Ok(Box::new(move |capital| in_mean_claims(capital / mean)))
    }
}

fn decaying(start: f64, rate: f64) -> Result<Curve, Refusal> {
    Ok(Box::new(move |u| start * exp(-rate * u)))
}

fn ladder_tail_times(book: &Book, factor: f64) -> Curve {
    let book = book.clone();
    Box::new(move |u| factor * book.ladder_tail(u * book.mean))
}

/// θ, m₂ and m₃.
fn three_moments(book: &Book) -> Result<(f64, f64, f64), Refusal> {
    let third = book.relative_moment(3)?;
    Ok((book.loading, book.relative_moment(2)?, third))
}

fn cramer_lundberg(book: &Book) -> Result<Curve, Refusal> {
    let (coefficient, constant) = book.cramer_lundberg()?;
    decaying(constant, coefficient * book.mean)
}

/// The exact curve of the process with exponential claims that shares three moments.
fn de_vylder(book: &Book) -> Result<Curve, Refusal> {
    let (loading, second, third) = three_moments(book)?;
    let (start, rate) = ThreeMoments { loading, second, third }.de_vylder();
    decaying(start, rate)
}

fn gamma_de_vylder(book: &Book, reach: f64) -> Result<Curve, Refusal> {
    let fitted = gamma_book(book)?;
    Ok(match GammaFormula::new(&fitted) {
        Some(formula) => Box::new(move |u| formula.at(u)),
        None => fitted.curve(reach),
    })
}

/// The process with gamma claims that shares four moments where one can, and otherwise three.
fn gamma_book(book: &Book) -> Result<Book, Refusal> {
    let (loading, second, third) = three_moments(book)?;
    let ratio = book.relative_moment(4).map_or(f64::INFINITY, |m4| second * m4 / (third * third));
    // Weighted by its square, a gamma of shape α has this ratio at (α + 3)/(α + 2).
    let (shape, scale) = if ratio < 1.5 {
        let shape = (3.0 - 2.0 * ratio) / (ratio - 1.0);
        (shape, third / second / (shape + 2.0))
    } else {
        let scale = (third / second - 1.0) / 2.0;
        (1.0 / scale, scale)
    };
    if !(1e-6..=1e5).contains(&shape) {
        return Err(Refusal::because("no gamma law comes near the moments of these claims"));
    }
    let claims = Rc::new(Continuous::new(Gamma { shape, scale }));
    Book::new(claims, loading * (shape + 1.0) * scale / second)
}

/// A gamma law for the deepest loss, given that there is one, with two moments matched.
fn beekman_bowers(book: &Book) -> Result<Curve, Refusal> {
    let (loading, second, third) = three_moments(book)?;
    let (shape, rate) = ThreeMoments { loading, second, third }.beekman_bowers();
    if shape < 1e-6 {
        return Err(Refusal::because("the claims are too skewed for a gamma law to fit"));
    }
    Ok(Box::new(move |u| gamma_upper(shape, rate * u) / (1.0 + loading)))
}

/// exp(−1 − (2θu − m₂)/√(m₂² + 4θm₃/3)).
fn exponential(book: &Book) -> Result<Curve, Refusal> {
    let (loading, second, third) = three_moments(book)?;
    let root = (second * second + 4.0 * loading * third / 3.0).sqrt();
    decaying(exp(second / root - 1.0), 2.0 * loading / root)
}

/// (1 + (θu − m₂/2)·4θm₃/(3m₂³))·exp(−2θu/m₂).
fn lundberg(book: &Book) -> Result<Curve, Refusal> {
    let (loading, second, third) = three_moments(book)?;
    let skew = 4.0 * loading * third / (3.0 * powi(second, 3));
    let diffusion = heavy_traffic(book)?;
    Ok(Box::new(move |u| (1.0 + (loading * u - second / 2.0) * skew) * diffusion(u)))
}

fn renyi(book: &Book) -> Result<Curve, Refusal> {
    let start = book.without_capital();
    decaying(start, 2.0 * book.loading * start / book.relative_moment(2)?)
}

fn heavy_traffic(book: &Book) -> Result<Curve, Refusal> {
    decaying(1.0, 2.0 * book.loading / book.relative_moment(2)?)
}

/// The light part is taken at θu/(1 + θ) and the heavy part at u/(1 + θ), which makes it exact for
/// exponential claims.
fn heavy_light_traffic(book: &Book) -> Result<Curve, Refusal> {
    let start = book.without_capital();
    let share = book.loading * start;
    let (light, heavy) = (ladder_tail_times(book, start), heavy_traffic(book)?);
    Ok(Box::new(move |u| share * light(share * u) + start * start * heavy(start * u)))
}
