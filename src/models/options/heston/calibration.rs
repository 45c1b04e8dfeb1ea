//! Heston's parameters from quoted volatilities.

use std::cell::Cell;

use super::super::terms::{
    HESTON_RANGES, count_distinct, fitted, fitted_parameter, heston_at, place_of, reach_of,
};
use super::inputs::{Calibration, InitialVariance, Inputs, Quote, Quotes, Spreads};
use crate::finance::options::{Dynamics, Expiry, Heston, Strip};
use crate::math::exp;
use crate::math::fitting::marquardt::{Bounded, Standing};
use crate::math::special::normal_upper_quantile;
use crate::report::{Answer, Estimate, Refusal};
use crate::scenario::Error;

const ROWS: &str = "calibration.quotes.rows";
const MOST_TERMS: usize = 20;
/// The values of the transform that a fit may use, for each of its terms.
const WORK: usize = 600_000;

/// Quotes of one term, as a strike and a volatility in rising order.
pub struct Smile {
    pub expiry: Expiry,
    pub quotes: Vec<(f64, f64)>,
}

pub struct Fitted {
    pub smile: Smile,
    /// From the best search, and from a second.
    pub models: [Heston; 2],
    /// Of v₀, θ, κ, σ and ρ.
    pub standings: [Standing; 5],
}

impl Smile {
    pub fn strip(&self, model: Heston) -> Strip {
        Dynamics::from(model)
            .strip(self.expiry, reach_of(self.expiry, self.quotes.iter().map(|quote| quote.0)))
    }

    /// The quoted volatility nearest to the forward.
    fn at_the_money(&self) -> f64 {
        let distance = |quote: &&(f64, f64)| reach_of(self.expiry, [quote.0]);
        self.quotes
            .iter()
            .min_by(|one, other| distance(one).total_cmp(&distance(other)))
            .map_or(0.0, |quote| quote.1)
    }

    /// A price with no time value left counts as a volatility of zero.
    fn errors(&self, strip: &Strip) -> Vec<f64> {
        let error = |&(strike, quoted): &(f64, f64)| {
            self.expiry.volatility(strike, strip.time_value(strike).value).unwrap_or(0.0) - quoted
        };
        self.quotes.iter().map(error).collect()
    }
}

impl Fitted {
    /// v₀, θ, κ, σ and ρ.
    pub fn parameters(&self) -> [Answer; 5] {
        let [best, second] = self.models.map(|model| {
            [model.initial, model.long_run, model.reversion, model.volatility, model.correlation]
        });
        std::array::from_fn(|axis| fitted_parameter([best[axis], second[axis]], self.standings[axis]))
    }

    /// The volatility of variance since an `earlier` term, that gives the variance its fitted spread at this one.
    pub fn forward_volatility(&self, earlier: &Self) -> Answer {
        let terms = [earlier.smile.expiry.term, self.smile.expiry.term];
        let squares = [0, 1]
            .map(|search| forward_square(earlier.models[search].volatility, self.models[search], terms));
        if !squares.iter().all(|square| (0.0..f64::INFINITY).contains(square)) {
            return Err(Refusal::because("the fitted σ falls too fast for any forward one to match"));
        }
        Ok(fitted(squares.map(f64::sqrt)))
    }
}

fn forward_square(earlier: f64, model: Heston, [start, end]: [f64; 2]) -> f64 {
    let before = model.unit_variance(start) * exp(-2.0 * model.reversion * (end - start));
    let whole = model.unit_variance(end);
    (model.volatility * model.volatility * whole - earlier * earlier * before) / (whole - before)
}

/// The root of the mean squared error in volatility.
pub fn typical_error(fits: &[Fitted]) -> Estimate {
    fitted([0, 1].map(|search| {
        let errors: Vec<f64> =
            fits.iter().flat_map(|fit| fit.smile.errors(&fit.smile.strip(fit.models[search]))).collect();
        (crate::math::dot(&errors, &errors) / errors.len() as f64).sqrt()
    }))
}

fn strike_of_delta(inputs: &Inputs, term: f64, delta: f64, volatility: f64) -> Option<f64> {
    let (chance, spread) = (delta.abs() * exp(inputs.foreign_rate * term), volatility * term.sqrt());
    let score = || delta.signum() * normal_upper_quantile(chance);
    (1e-4..1.0)
        .contains(&chance)
        .then(|| inputs.expiry(term).forward * exp(spread * (score() + spread / 2.0)))
}

/// The term, the strike and the volatility.
fn quoted(
    inputs: &Inputs,
    row: usize,
    &Quote { term, strike, delta, volatility }: &Quote,
) -> Result<[f64; 3], Error> {
    let strike = match (strike, delta) {
        (Some(strike), None) => strike,
        (None, Some(delta)) => strike_of_delta(inputs, term, delta, volatility).ok_or_else(|| {
            Error::input(&format!("{ROWS}.{row}.delta"), "No strike has this delta at this term.")
        })?,
        _ => return Err(Error::input(&format!("{ROWS}.{row}.strike"), "Give either a strike or a delta.")),
    };
    Ok([term, strike, volatility])
}

fn unpacked(inputs: &Inputs, row: usize, spreads: &Spreads) -> Result<Vec<[f64; 3]>, Error> {
    let Spreads { term, at_the_money, risk_reversal, butterfly } = *spreads;
    let fault = |column: &str, message: &str| Error::input(&format!("{ROWS}.{row}.{column}"), message);
    let mut quotes = vec![[
        term,
        inputs.expiry(term).forward * exp(at_the_money * at_the_money * term / 2.0),
        at_the_money,
    ]];
    for sign in [-1.0, 1.0] {
        let volatility = at_the_money + butterfly + sign * risk_reversal / 2.0;
        if volatility <= 0.0 {
            return Err(fault("risk_reversal", "It leaves one wing with no volatility."));
        }
        let strike = strike_of_delta(inputs, term, sign * 0.25, volatility);
        quotes.push([
            term,
            strike.ok_or_else(|| fault("term", "No strike has a delta of 25% at this term."))?,
            volatility,
        ]);
    }
    Ok(quotes)
}

fn smiles(inputs: &Inputs, quotes: &Quotes) -> Result<Vec<Smile>, Error> {
    let mut all = Vec::new();
    match quotes {
        Quotes::Strikes { rows } => {
            for (row, quote) in rows.iter().enumerate() {
                all.push(quoted(inputs, row, quote)?);
            }
        }
        Quotes::Spreads { rows } => {
            for (row, spreads) in rows.iter().enumerate() {
                all.extend(unpacked(inputs, row, spreads)?);
            }
        }
    }
    let is_remote = |[term, strike, volatility]: &[f64; 3]| {
        let spread = volatility * term.sqrt();
        spread > 3.0 || reach_of(inputs.expiry(*term), [*strike]) > 5.0 * spread
    };
    if let Some([term, strike, _]) = all.iter().find(|quote| is_remote(quote)) {
        let message = format!(
            "The quote of term {term} and strike {strike:.4} is too remote to price. Check the spot price."
        );
        return Err(Error::input(ROWS, message));
    }
    all.sort_by(|one, other| one[0].total_cmp(&other[0]).then(one[1].total_cmp(&other[1])));
    let smile = |quotes: &[[f64; 3]]| Smile {
        expiry: inputs.expiry(quotes[0][0]),
        quotes: quotes.iter().map(|quote| (quote[1], quote[2])).collect(),
    };
    Ok(all.chunk_by(|one, other| one[0] == other[0]).map(smile).collect())
}

pub fn fit(inputs: &Inputs, wanted: &Calibration, given: Heston) -> Result<Vec<Fitted>, Error> {
    let smiles = smiles(inputs, &wanted.quotes)?;
    if smiles.len() > MOST_TERMS {
        return Err(Error::input(ROWS, format!("There can be at most {MOST_TERMS} terms.")));
    }
    let given = match wanted.initial_variance {
        InitialVariance::AtTheMoney => {
            Heston { initial: crate::math::powi(smiles[0].at_the_money(), 2), ..given }
        }
        _ => given,
    };
    let is_free = [
        wanted.initial_variance == InitialVariance::Fitted,
        wanted.fit_long_run_variance,
        wanted.fit_mean_reversion,
        wanted.fit_variance_volatility,
        wanted.fit_correlation,
    ];
    let free: Vec<usize> = (0..5).filter(|axis| is_free[*axis]).collect();
    if free.is_empty() {
        return Err(Error::input("calibration.fit_correlation", "Choose at least one parameter to fit."));
    }
    let groups = if wanted.whole_surface {
        vec![smiles]
    } else {
        smiles.into_iter().map(|smile| vec![smile]).collect()
    };
    let fits = groups.into_iter().map(|group| fit_together(group, &free, given));
    Ok(fits.collect::<Result<Vec<_>, _>>()?.into_iter().flatten().collect())
}

fn fit_together(smiles: Vec<Smile>, free: &[usize], given: Heston) -> Result<Vec<Fitted>, Error> {
    let volatilities: Vec<f64> = smiles.iter().flat_map(|smile| &smile.quotes).map(|quote| quote.1).collect();
    let strikes = |smile: &Smile| count_distinct(smile.quotes.iter().map(|quote| quote.0));
    if smiles.iter().map(strikes).sum::<usize>() < free.len() {
        return Err(Error::input(
            ROWS,
            format!("Each fit needs {0} different options for its {0} parameters.", free.len()),
        ));
    }
    let model = |values: &[f64]| {
        let mut place = place_of(given);
        free.iter().zip(values).for_each(|(axis, value)| place[*axis] = *value);
        heston_at(&place)
    };
    let work = Cell::new(0);
    let residuals = |values: &[f64]| {
        let strips: Vec<Strip> = smiles.iter().map(|smile| smile.strip(model(values))).collect();
        work.set(work.get() + strips.iter().map(Strip::nodes).sum::<usize>());
        let errors = smiles.iter().zip(&strips).flat_map(|(smile, strip)| smile.errors(strip));
        (work.get() < WORK * smiles.len()).then(|| errors.collect())
    };
    let level = crate::stats::sample::mean(&volatilities);
    let start = place_of(Heston {
        initial: level * level,
        long_run: level * level,
        volatility: 2.0 * level,
        correlation: 0.0,
        ..given
    });
    let ranges: Vec<(f64, f64)> = free.iter().map(|axis| HESTON_RANGES[*axis]).collect();
    let search = Bounded { residuals: &residuals, ranges: &ranges };
    let found = search
        .best_of(&[free.iter().map(|axis| start[*axis]).collect()])
        .ok_or_else(|| Error::input(ROWS, "These quotes cannot be fitted."))?;
    let (models, mut standings) = (found.each_ref().map(|fit| model(&fit.place)), [Standing::Found; 5]);
    free.iter().zip(search.standings(&found)).for_each(|(axis, standing)| standings[*axis] = standing);
    Ok(smiles.into_iter().map(|smile| Fitted { smile, models, standings }).collect())
}

#[test]
fn a_falling_volatility_of_variance_has_its_forward() {
    let model = Heston { initial: 0.01, long_run: 0.015, reversion: 1.5, volatility: 0.2, correlation: 0.0 };
    crate::math::assert_close(forward_square(0.25, model, [0.5, 1.0]).sqrt(), 0.188_706, 3e-6);
}
