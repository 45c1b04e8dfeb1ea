//! The implied volatility at any strike and term.

use super::inputs::{Inputs, Quote, SmileInput};
use crate::finance::options::Expiry;
use crate::math::fitting::least_squares;
use crate::math::{exp, ln, ln1p, powi};

/// A straight smile would turn negative at far strikes.
const VOLATILITIES: (f64, f64) = (0.01, 3.0);

/// One term's volatility as a parabola in the logarithm of the strike over the spot price.
struct Parabola {
    term: f64,
    coefficients: Vec<f64>,
    range: (f64, f64),
}

impl Parabola {
    fn through(quotes: &[&Quote], spot: f64) -> Self {
        let places: Vec<f64> = quotes.iter().map(|quote| ln(quote.strike / spot)).collect();
        let volatilities: Vec<f64> = quotes.iter().map(|quote| quote.volatility).collect();
        let fit = |powers: u32| {
            let column = |power: u32| places.iter().map(|place| powi(*place, power)).collect();
            least_squares(&(0..powers).map(column).collect::<Vec<_>>(), &volatilities)
        };
        let range = places
            .iter()
            .fold((f64::MAX, f64::MIN), |(low, high), place| (low.min(*place), high.max(*place)));
        Self { term: quotes[0].term, coefficients: (1..=3).rev().find_map(fit).unwrap_or_default(), range }
    }

    /// Beyond the quotes it levels off smoothly, as a kink would be an arbitrage.
    fn at(&self, place: f64) -> f64 {
        let (inside, width) =
            (place.clamp(self.range.0, self.range.1), (self.range.1 - self.range.0).max(1e-9) / 2.0);
        let [level, slope, bend] =
            [0, 1, 2].map(|power| self.coefficients.get(power).copied().unwrap_or(0.0));
        let beyond = width * libm::tanh((place - inside) / width);
        (level + inside * (slope + bend * inside) + (slope + 2.0 * bend * inside) * beyond)
            .clamp(VOLATILITIES.0, VOLATILITIES.1)
    }
}

enum Shape {
    Linear { level: f64, skew: f64, yearly_rise: f64 },
    Fitted(Vec<Parabola>),
}

pub struct Surface {
    pub spot: f64,
    /// Continuous.
    rate: f64,
    dividend_yield: f64,
    shape: Shape,
}

impl Surface {
    pub fn new(inputs: &Inputs) -> Self {
        let shape = match inputs.smile {
            SmileInput::Linear { level, skew, yearly_rise } => Shape::Linear { level, skew, yearly_rise },
            SmileInput::Quotes { ref rows } => {
                let mut quotes: Vec<&Quote> = rows.iter().collect();
                quotes.sort_by(|one, other| one.term.total_cmp(&other.term));
                let terms = quotes.chunk_by(|one, other| one.term == other.term);
                Shape::Fitted(terms.map(|quotes| Parabola::through(quotes, inputs.spot)).collect())
            }
        };
        Self {
            spot: inputs.spot,
            rate: ln1p(inputs.rate),
            dividend_yield: ln1p(inputs.dividend_yield),
            shape,
        }
    }

    pub fn flattened(&self, level: f64) -> Self {
        Self { shape: Shape::Linear { level, skew: 0.0, yearly_rise: 0.0 }, ..*self }
    }

    pub fn expiry(&self, term: f64) -> Expiry {
        Expiry::new(self.spot, self.rate, self.dividend_yield, term)
    }

    pub fn growth(&self, term: f64) -> f64 {
        exp((self.rate - self.dividend_yield) * term)
    }

    pub fn volatility(&self, strike: f64, term: f64) -> f64 {
        let smiles = match &self.shape {
            Shape::Linear { level, skew, yearly_rise } => {
                return (level - skew * (strike / self.spot - 1.0) + yearly_rise * term)
                    .clamp(VOLATILITIES.0, VOLATILITIES.1);
            }
            Shape::Fitted(smiles) => smiles,
        };
        let (place, next) = (ln(strike / self.spot), smiles.partition_point(|smile| smile.term < term));
        if next == 0 || next == smiles.len() {
            return smiles[next.saturating_sub(1)].at(place);
        }
        // The total variance is linear between two terms.
        let (before, after) = (&smiles[next - 1], &smiles[next]);
        let [low, high] = [before, after].map(|smile| smile.term * powi(smile.at(place), 2));
        ((low + (high - low) * (term - before.term) / (after.term - before.term)) / term).sqrt()
    }

    /// Dupire's, in Gatheral's form. `None` where a calendar spread or a butterfly would have a negative price.
    pub fn local_volatility(&self, strike: f64, term: f64) -> Option<f64> {
        const STEP: f64 = 1e-3;
        // w is the total variance, at the logarithm y of the strike over the forward.
        let y = ln(strike / self.expiry(term).forward);
        let w = |y: f64, term: f64| term * powi(self.volatility(self.expiry(term).forward * exp(y), term), 2);
        let [low, middle, high] = [y - STEP, y, y + STEP].map(|y| w(y, term));
        let (slope, bend) = ((high - low) / (2.0 * STEP), (high - 2.0 * middle + low) / (STEP * STEP));
        let rise = (w(y, term * (1.0 + STEP)) - w(y, term * (1.0 - STEP))) / (2.0 * STEP * term);
        let butterfly = powi(1.0 - y * slope / (2.0 * middle), 2)
            - slope * slope * (1.0 / middle + 0.25) / 4.0
            + bend / 2.0;
        (rise >= 0.0 && butterfly > 0.0).then(|| (rise / butterfly).sqrt())
    }
}
