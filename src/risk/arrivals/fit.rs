//! What dated losses say about their intensity.

use std::f64::consts::TAU;

use schemars::JsonSchema;
use serde::Deserialize;

use super::{History, Intensity};
use crate::math::complex::Complex;
use crate::math::fitting::{least_squares, peak_of};
use crate::math::{atan2, cos, ln, powi, roots, sin};
use crate::report::Refusal;

#[derive(Clone, Copy, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Pattern {
    /// # Constant
    Constant,
    /// # Trend
    Linear,
    /// # Seasonal
    Seasonal,
    /// # Half-yearly
    HalfYearly,
}

#[derive(Clone, Copy, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Criterion {
    /// # Maximum likelihood
    MaximumLikelihood,
    /// # Least squares
    /// On the number of losses up to the end of each quarter.
    LeastSquares,
}

impl Pattern {
    /// Those that every history is fitted with.
    pub const USUAL: [Self; 3] = [Self::Constant, Self::Linear, Self::Seasonal];

    pub fn name(self) -> &'static str {
        match self {
            Self::Constant => "Constant",
            Self::Linear => "Trend",
            Self::Seasonal => "Seasonal",
            Self::HalfYearly => "Half-yearly",
        }
    }

    /// The rate, and then the slope or the amplitude and the peak.
    pub fn parameters(self, fit: &Intensity) -> Vec<f64> {
        match self {
            Self::Constant => vec![fit.rate],
            Self::Linear => vec![fit.rate, fit.slope],
            Self::Seasonal | Self::HalfYearly => vec![fit.rate, fit.amplitude, fit.peak],
        }
    }

    /// The intensities of which this pattern is a linear combination, as far as quarterly counts can tell.
    fn terms(self) -> Vec<Intensity> {
        let level = Intensity::linear(1.0, 0.0);
        match self {
            Self::Constant => vec![level],
            Self::Linear => vec![level, Intensity::linear(0.0, 1.0)],
            Self::Seasonal => {
                vec![level, Intensity::seasonal(0.0, 1.0, 0.0), Intensity::seasonal(0.0, 1.0, 0.25)]
            }
            // The other half-yearly wave adds nothing to any quarter's count.
            Self::HalfYearly => vec![level, Intensity::half_yearly(0.0, 1.0, 0.125)],
        }
    }
}

impl History {
    pub fn mean_rate(&self) -> f64 {
        self.times.len() as f64 / self.span
    }

    /// A fit by maximum likelihood is never negative within the period. One by least squares may be.
    pub fn fit(&self, pattern: Pattern, criterion: Criterion) -> Result<Intensity, Refusal> {
        if self.times.len() < pattern.terms().len() {
            return Err(Refusal::because("there are too few losses"));
        }
        if matches!(pattern, Pattern::Seasonal | Pattern::HalfYearly) && self.quarters.len() < 4 {
            return Err(Refusal::because("a season needs a year of losses"));
        }
        Ok(match (criterion, pattern) {
            (Criterion::LeastSquares, _) => self.closest(pattern).ok_or_else(too_few_quarters)?,
            (_, Pattern::Constant) => Intensity::linear(self.mean_rate(), 0.0),
            (_, Pattern::Linear) => self.likeliest_trend(),
            (_, Pattern::Seasonal) => self.likeliest_season(Intensity::seasonal),
            (_, Pattern::HalfYearly) => self.likeliest_season(Intensity::half_yearly),
        })
    }

    /// Σ ln λ(tᵢ) − Λ(T).
    pub fn log_likelihood(&self, intensity: &Intensity) -> Result<f64, Refusal> {
        let at_losses: f64 = self.times.iter().map(|time| ln(intensity.at(*time))).sum();
        if intensity.turns_negative(self.span) || !at_losses.is_finite() {
            return Err(Refusal::because("this intensity does not stay above zero"));
        }
        Ok(at_losses - intensity.integral(self.span))
    }

    /// The variance of the quarterly counts over their mean, which a constant Poisson rate makes 1.
    pub fn dispersion(&self) -> Result<f64, Refusal> {
        let mean = self.quarterly_mean();
        if self.quarters.len() < 2 || mean == 0.0 {
            return Err(too_few_quarters());
        }
        let squares: f64 = self.quarters.iter().map(|count| powi(count - mean, 2)).sum();
        Ok(squares / (self.quarters.len() - 1) as f64 / mean)
    }

    /// |Σ (Nⱼ − mean)·e^(−2πijk/n)|² / n over the n quarters, against the frequency in cycles a year.
    pub fn periodogram(&self) -> Vec<(f64, f64)> {
        let (length, mean) = (self.quarters.len() as f64, self.quarterly_mean());
        let ordinate = |cycles: usize| {
            let frequency = cycles as f64 / length;
            let term = |(quarter, count): (usize, &f64)| {
                let angle = TAU * frequency * quarter as f64;
                Complex::new(cos(angle), sin(angle)) * (count - mean)
            };
            let sum: Complex = self.quarters.iter().enumerate().map(term).sum();
            (4.0 * frequency, sum.norm_sqr() / length)
        };
        (1..=self.quarters.len() / 2).map(ordinate).collect()
    }

    pub fn quarterly_mean(&self) -> f64 {
        self.quarters.iter().sum::<f64>() / self.quarters.len().max(1) as f64
    }

    /// The end of each whole quarter, and the number of losses up to it.
    pub fn running_counts(&self) -> Vec<(f64, f64)> {
        let add = |(end, total): &mut (f64, f64), count: &f64| {
            (*end, *total) = (*end + 0.25, *total + count);
            Some((*end, *total))
        };
        self.quarters.iter().scan((0.0, 0.0), add).collect()
    }

    fn closest(&self, pattern: Pattern) -> Option<Intensity> {
        let (ends, totals): (Vec<f64>, Vec<f64>) = self.running_counts().into_iter().unzip();
        let column = |term: &Intensity| ends.iter().map(|end| term.integral(*end)).collect();
        let columns: Vec<Vec<f64>> = pattern.terms().iter().map(column).collect();
        match least_squares(&columns, &totals)?[..] {
            [rate] => Some(Intensity::linear(rate, 0.0)),
            [rate, wave] if pattern == Pattern::HalfYearly => {
                Some(Intensity::half_yearly(rate, wave.abs(), 0.125_f64.copysign(wave)))
            }
            [rate, slope] => Some(Intensity::linear(rate, slope)),
            [rate, cosine, sine] => {
                let amplitude = (cosine * cosine + sine * sine).sqrt();
                Some(Intensity::seasonal(rate, amplitude, atan2(sine, cosine) / TAU))
            }
            _ => None,
        }
    }

    fn likeliest_trend(&self) -> Intensity {
        self.likeliest_blend(Intensity::linear(self.span, -1.0), Intensity::linear(0.0, 1.0))
    }

    /// The likelihood is concave in the pattern's terms, so it has one peak around the year.
    fn likeliest_season(&self, season: fn(f64, f64, f64) -> Intensity) -> Intensity {
        const MONTH: f64 = 1.0 / 12.0;
        let peaking = |peak| self.likeliest_blend(Intensity::linear(1.0, 0.0), season(1.0, 1.0, peak));
        let likelihood = |peak| self.log_likelihood(&peaking(peak)).unwrap_or(f64::MIN);
        let months = (0..12).map(|month| f64::from(month) * MONTH).map(|peak| (peak, likelihood(peak)));
        let best = months.max_by(|one, other| one.1.total_cmp(&other.1)).map_or(0.0, |(peak, _)| peak);
        peaking(peak_of(likelihood, best - MONTH, best + MONTH))
    }

    /// The likeliest sum of positive multiples of two intensities, of which only the second may be
    /// seasonal. Its integral is the number of losses, which leaves one unknown: the second's share.
    fn likeliest_blend(&self, first: Intensity, second: Intensity) -> Intensity {
        let count = self.times.len() as f64;
        let [first, second] = [first, second].map(|part| part.times(count / part.integral(self.span)));
        let heights = |time: &f64| (first.at(*time).max(0.0), second.at(*time).max(0.0));
        let heights: Vec<(f64, f64)> = self.times.iter().map(heights).collect();
        let score = |share: f64| -> f64 {
            heights.iter().map(|(one, other)| (other - one) / ((1.0 - share) * one + share * other)).sum()
        };
        let at_edge = || if score(0.5) > 0.0 { 1.0 } else { 0.0 };
        let share = roots::solve_within(score, 0.0, 1.0, 1e-14).unwrap_or_else(at_edge);
        let (first, second) = (first.times(1.0 - share), second.times(share));
        Intensity { rate: first.rate + second.rate, slope: first.slope + second.slope, ..second }
    }
}

fn too_few_quarters() -> Refusal {
    Refusal::because("the losses cover too few whole quarters")
}
