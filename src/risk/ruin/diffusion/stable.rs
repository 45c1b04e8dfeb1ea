//! A surplus u + d·t − Z(t), where Z is a stable motion with an index α above 1.

use std::f64::consts::FRAC_PI_2;

use super::Brownian;
use super::inversion::Exponent;
use crate::math::complex::{self, Complex};
use crate::math::random::Random;
use crate::math::stable::Stable;
use crate::math::{cos, exp, laplace, ln, pow};
use crate::report::{Answer, Estimate, Refusal};
use crate::risk::ruin::reference::{SMALLEST, above_underflow};

/// An inversion with a larger relative error than this has not settled, and the bounds answer instead.
const UNSETTLED: f64 = 2e-3;
/// A simulation leaves out a stretch of time whose moves are this share of the capital.
const NEGLIGIBLE: f64 = 1e-6;

#[derive(Clone, Copy)]
pub struct StableSurplus {
    /// d, for a year.
    pub drift: f64,
    pub law: Stable,
    /// The scale of Z(1), to the power α.
    pub dispersion: f64,
}

fn jumps_both_ways() -> Refusal {
    Refusal::because("there is a formula only for a skewness of 1 or −1")
}

impl StableSurplus {
    fn scale_over(self, years: f64) -> f64 {
        pow(self.dispersion * years, 1.0 / self.law.index())
    }

    /// α − 1.
    fn power(self) -> f64 {
        self.law.index() - 1.0
    }

    /// With jumps one way, the noise's Laplace exponent is this times s^α.
    fn intensity(self) -> f64 {
        self.dispersion / cos(FRAC_PI_2 * self.law.index()).abs()
    }

    fn as_brownian(self) -> Option<Brownian> {
        (self.law.index() == 2.0).then_some(Brownian { drift: self.drift, variance: 2.0 * self.dispersion })
    }

    pub fn has_formulas(self) -> bool {
        self.as_brownian().is_some() || self.law.skewness().abs() == 1.0
    }

    /// The chance that the surplus is negative at the horizon itself.
    pub fn lower_bound(self, capital: f64, horizon: f64) -> f64 {
        self.law.survival((capital + self.drift * horizon) / self.scale_over(horizon))
    }

    /// After ruin, the surplus ends no higher with at least the chance that is divided by here.
    pub fn upper_bound(self, capital: f64, horizon: f64) -> f64 {
        let staying = self.law.survival(self.drift.max(0.0) * horizon / self.scale_over(horizon));
        let ending = self.lower_bound(capital, horizon).max(SMALLEST);
        if ending < staying { ending / staying } else { 1.0 }
    }

    pub fn ruin_within(self, capital: f64, horizon: f64) -> Answer {
        if let Some(brownian) = self.as_brownian() {
            return Ok(brownian.ruin_within(capital, horizon));
        }
        let noise = self.intensity() * horizon / pow(capital, self.law.index());
        let exponent = |drift: f64| Exponent { drift: drift * horizon / capital, noise, power: self.power() };
        let ultimate = || self.ultimate_ruin(capital).map_or(1.0, |found| found.interval().1);
        let found = match self.law.skewness() {
            1.0 => exponent(self.drift).fall(),
            -1.0 => exponent(-self.drift).climb().map(|(value, error)| (value, error + 1e-10 * ultimate())),
            _ => return Err(jumps_both_ways()),
        };
        if let Some((value, error)) = found.filter(|(value, error)| *error < UNSETTLED * value) {
            return Ok(Estimate::numerical(value.min(1.0), error));
        }
        let low = self.lower_bound(capital, horizon);
        let high = self.upper_bound(capital, horizon).min(ultimate());
        Ok(Estimate::bracket(low, high.max(low).clamp(SMALLEST, 1.0)))
    }

    pub fn ultimate_ruin(self, capital: f64) -> Answer {
        if self.drift <= 0.0 {
            return Ok(1.0.into());
        }
        if let Some(brownian) = self.as_brownian() {
            return Ok(brownian.ultimate_ruin(capital));
        }
        let rate = self.drift / self.intensity();
        match self.law.skewness() {
            1.0 => Ok(mittag_leffler(self.power(), rate * pow(capital, self.power()))),
            -1.0 => Ok(above_underflow(exp(-pow(rate, 1.0 / self.power()) * capital))),
            _ => Err(jumps_both_ways()),
        }
    }

    /// How often a year the noise jumps by more than one unit of money.
    fn jump_rate(self) -> Result<f64, Refusal> {
        let rate = self.law.tail_constant() * self.dispersion;
        Some(rate).filter(|rate| *rate > 0.0).ok_or_else(|| Refusal::because("the upper tail is not heavy"))
    }

    /// The limit for a large capital, where one jump does it all. It is no bound, and can exceed one.
    pub fn asymptote_within(self, capital: f64, horizon: f64) -> Answer {
        let cushion = capital + self.drift * horizon;
        if cushion <= 0.0 {
            return Err(Refusal::because("the expected losses alone use up the capital"));
        }
        Ok(Estimate::approximation(self.jump_rate()? * horizon * pow(cushion, -self.law.index())))
    }

    pub fn ultimate_asymptote(self, capital: f64) -> Answer {
        if self.drift <= 0.0 {
            return Err(Refusal::because("ruin is certain"));
        }
        Ok(Estimate::approximation(
            self.jump_rate()? * pow(capital, -self.power()) / (self.power() * self.drift),
        ))
    }

    /// The claims less the premiums, over so many years.
    pub fn draw_loss(self, years: f64, random: &mut Random) -> f64 {
        self.scale_over(years) * self.law.draw(random) - self.drift * years
    }

    /// The stretch of time that [`Self::draw_deepest_loss`] may leave out.
    pub fn negligible_time(self, capital: f64, horizon: f64) -> f64 {
        let amount = NEGLIGIBLE * capital;
        let by_noise = pow(amount, self.law.index()) / self.intensity();
        by_noise.min(amount / self.drift.abs()).min(NEGLIGIBLE * horizon)
    }

    /// The largest loss up to the horizon, with no grid of dates to miss it.
    ///
    /// Break a uniform share off the horizon, then off the rest, and so on. The positive parts of
    /// independent losses over those pieces add up to the maximum, in law (Pitman and Uribe Bravo, 2012).
    pub fn draw_deepest_loss(self, horizon: f64, negligible_time: f64, random: &mut Random) -> f64 {
        let (mut left, mut deepest) = (horizon, 0.0);
        while left > negligible_time {
            let piece = left * random.uniform();
            deepest += self.draw_loss(piece, random).max(0.0);
            left -= piece;
        }
        deepest
    }

    /// The work of that draw.
    pub fn cost(horizon: f64, negligible_time: f64) -> f64 {
        1.3 * Stable::COST * (1.0 + ln(horizon / negligible_time))
    }
}

/// E(−x) for this order. Its series cancels, so its transform s^(order − 1)/(s^order + x) is inverted.
fn mittag_leffler(order: f64, x: f64) -> Estimate {
    let transform = |s: Complex| {
        let raised = complex::exp(order * complex::ln(s));
        raised / (s * (raised + x))
    };
    let terms: Vec<Complex> = laplace::arguments(1.0).into_iter().map(transform).collect();
    let (value, error) = laplace::invert(1.0, &terms);
    if value <= error {
        Estimate::bracket(0.0, 2.0 * error)
    } else {
        Estimate::numerical(value.min(1.0), error)
    }
}
