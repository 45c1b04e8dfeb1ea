//! A model's parameters from quoted options.

use std::cell::Cell;

use super::super::terms::{
    HESTON_RANGES, count_distinct, fitted, fitted_parameter, heston_at, place_of, reach_of, smile,
    smile_chart,
};
use super::inputs::{Calibration, DynamicsInput, Inputs, Measure, Quote};
use crate::finance::options::{Dynamics, Expiry, Heston, Jumps, Side, Strip};
use crate::math::fitting::marquardt::{Bounded, Standing};
use crate::math::grid::linear;
use crate::math::{exp, expm1, ln};
use crate::report::Unit::{Fraction, Money, Number};
use crate::report::format::years;
use crate::report::{Chart, ReportBuilder, Series, Style, Table};
use crate::scenario::Error;

const QUOTES: &str = "calibration.quotes";
const MOST_TERMS: usize = 20;
/// The values of the transform that a fit may use, for each of its terms and in all.
const WORK: usize = 1_500_000;
const MOST_WORK: usize = 12_000_000;
/// For the logarithm of a constant volatility, and for the rate, the mean and the deviation of jumps.
const VOLATILITY_RANGE: (f64, f64) = (-4.6, 1.1);
const JUMP_RANGES: [(f64, f64); 3] = [(0.0, 10.0), (-1.0, 0.5), (0.0, 1.0)];
/// An absolute error is rounded off within this share of the price, to give it a slope.
const ROUNDED: f64 = 1e-4;

struct Priced {
    strike: f64,
    time_value: f64,
    volatility: f64,
    weight: f64,
}

struct Smile {
    expiry: Expiry,
    quotes: Vec<Priced>,
}

impl Smile {
    fn strip(&self, dynamics: Dynamics) -> Strip {
        dynamics.strip(self.expiry, reach_of(self.expiry, self.quotes.iter().map(|quote| quote.strike)))
    }
}

/// Which parameters a model has.
#[derive(Clone, Copy)]
struct Family {
    has_random_variance: bool,
    has_jumps: bool,
}

impl Family {
    fn of(input: DynamicsInput) -> Self {
        Self {
            has_random_variance: matches!(input, DynamicsInput::Heston { .. } | DynamicsInput::Bates { .. }),
            has_jumps: matches!(input, DynamicsInput::Merton { .. } | DynamicsInput::Bates { .. }),
        }
    }

    /// One entry for each parameter.
    fn list<T: Copy>(self, heston: [T; 5], constant: T, jumps: [T; 3]) -> Vec<T> {
        let mut list = if self.has_random_variance { heston.to_vec() } else { vec![constant] };
        list.extend(jumps.into_iter().filter(|_| self.has_jumps));
        list
    }

    fn place(self, Dynamics { variance, jumps }: Dynamics) -> Vec<f64> {
        self.list(
            place_of(variance),
            ln(variance.initial.max(1e-12)) / 2.0,
            [jumps.rate, jumps.mean, jumps.deviation],
        )
    }

    fn at(self, place: &[f64]) -> Dynamics {
        let variance =
            if self.has_random_variance { heston_at(place) } else { Heston::constant(exp(place[0])) };
        let jumps = place.last_chunk().filter(|_| self.has_jumps).map(|&[rate, mean, deviation]| Jumps {
            rate,
            mean,
            deviation,
        });
        Dynamics { variance, jumps: jumps.unwrap_or_default() }
    }

    /// As the inputs give them.
    fn parameters(self, Dynamics { variance, jumps }: Dynamics) -> Vec<(&'static str, f64)> {
        let size = match self.has_random_variance {
            true => ("Mean jump", expm1(jumps.mean + jumps.deviation * jumps.deviation / 2.0)),
            false => ("Mean logarithm of a jump μ", jumps.mean),
        };
        let heston = [
            ("Variance today v₀", variance.initial),
            ("Long-run variance θ", variance.long_run),
            ("Mean reversion κ", variance.reversion),
            ("Volatility of variance σ", variance.volatility),
            ("Correlation ρ", variance.correlation),
        ];
        let jumps = [("Jumps a year λ", jumps.rate), size, ("Deviation of a jump δ", jumps.deviation)];
        self.list(heston, ("Volatility σ", variance.initial.sqrt()), jumps)
    }
}

fn priced(expiry: Expiry, row: usize, quote: &Quote) -> Result<Priced, Error> {
    let Quote { strike, weight, .. } = *quote;
    let fault = |column: &str, message: &str| Error::input(&format!("{QUOTES}.{row}.{column}"), message);
    let (column, time_value) = match (quote.volatility, quote.price) {
        (Some(volatility), None) => ("volatility", expiry.time_value(strike, volatility)),
        (None, Some(price)) => ("price", price - expiry.intrinsic(Side::Call, strike)),
        _ => return Err(fault("volatility", "Give either a volatility or a price.")),
    };
    let volatility = expiry.volatility(strike, time_value).filter(|_| time_value > 1e-8 * expiry.forward);
    let volatility = volatility.ok_or_else(|| {
        fault(column, "It leaves no time value, or allows arbitrage. Check the spot price.")
    })?;
    Ok(Priced { strike, time_value, volatility, weight })
}

fn smiles(inputs: &Inputs, quotes: &[Quote]) -> Result<Vec<Smile>, Error> {
    let mut smiles: Vec<Smile> = Vec::new();
    for (row, quote) in quotes.iter().enumerate() {
        let place = smiles.partition_point(|smile| smile.expiry.term < quote.term);
        if smiles.get(place).is_none_or(|smile| smile.expiry.term != quote.term) {
            smiles.insert(place, Smile { expiry: inputs.expiry(quote.term), quotes: Vec::new() });
        }
        smiles[place].quotes.push(priced(inputs.expiry(quote.term), row, quote)?);
    }
    if smiles.len() > MOST_TERMS {
        return Err(Error::input(QUOTES, format!("There can be at most {MOST_TERMS} terms.")));
    }
    Ok(smiles)
}

/// Its square is the quote's part of the measure.
fn residual(measure: Measure, quote: &Priced, found: f64) -> f64 {
    let relative = found / quote.time_value - 1.0;
    let rooted = relative / (relative * relative + ROUNDED * ROUNDED).sqrt().sqrt();
    quote.weight.sqrt()
        * match measure {
            Measure::SquaredRelative => relative,
            Measure::AbsoluteRelative => rooted,
            Measure::Absolute => rooted * quote.time_value.sqrt(),
        }
}

pub struct Fit {
    family: Family,
    smiles: Vec<Smile>,
    /// From the best search, and from a second.
    found: [Dynamics; 2],
    misfits: [f64; 2],
    prices: [f64; 2],
    measure: Measure,
    standings: Vec<Standing>,
}

impl Fit {
    pub fn new(inputs: &Inputs, wanted: &Calibration) -> Result<Self, Error> {
        let (family, smiles) = (Family::of(inputs.dynamics), smiles(inputs, &wanted.quotes)?);
        let ranges = family.list(HESTON_RANGES, VOLATILITY_RANGE, JUMP_RANGES);
        let strikes = |smile: &Smile| count_distinct(smile.quotes.iter().map(|quote| quote.strike));
        if smiles.iter().map(strikes).sum::<usize>() < ranges.len() {
            return Err(Error::input(
                QUOTES,
                format!("This model needs at least {} different options.", ranges.len()),
            ));
        }
        let work = Cell::new(0);
        let residuals = |measure: Measure, place: &[f64]| {
            let mut residuals = Vec::new();
            for smile in &smiles {
                let strip = smile.strip(family.at(place));
                work.set(work.get() + strip.nodes() * (20 + smile.quotes.len()) / 20);
                residuals.extend(
                    smile
                        .quotes
                        .iter()
                        .map(|quote| residual(measure, quote, strip.time_value(quote.strike).value)),
                );
            }
            (work.get() < (WORK * smiles.len()).min(MOST_WORK)).then_some(residuals)
        };
        // Squares are the easiest to descend, so they give every measure its start.
        let squares =
            Bounded { residuals: &|place| residuals(Measure::SquaredRelative, place), ranges: &ranges };
        let starts =
            [typical(&smiles), inputs.dynamics.dynamics()].map(|start| squares.from(&family.place(start)));
        let start = starts.into_iter().flatten().min_by(|one, other| one.misfit.total_cmp(&other.misfit));
        work.set(work.get() / 2);
        let search = Bounded { residuals: &|place| residuals(wanted.measure, place), ranges: &ranges };
        let fits = start
            .and_then(|start| search.best_of(&[start.place]))
            .ok_or_else(|| Error::input(QUOTES, "These quotes cannot be fitted."))?;
        let (found, expiry) = (fits.each_ref().map(|fit| family.at(&fit.place)), inputs.expiry(inputs.term));
        let weight: f64 = wanted.quotes.iter().map(|quote| quote.weight).sum();
        Ok(Self {
            prices: found.map(|model| {
                model.strip(expiry, reach_of(expiry, [inputs.strike])).price(Side::Call, inputs.strike).value
            }),
            misfits: found.map(|model| misfit(wanted.measure, &smiles, model) / weight),
            measure: wanted.measure,
            standings: search.standings(&fits),
            family,
            smiles,
            found,
        })
    }

    pub fn add_to(&self, report: &mut ReportBuilder) {
        let (label, unit) = match self.measure {
            Measure::SquaredRelative => ("Mean squared relative error of the fit", Number),
            Measure::AbsoluteRelative => ("Mean relative error of the fit", Fraction),
            Measure::Absolute => ("Mean error of the fitted prices", Money),
        };
        report.headline("fit_error", label, unit.of(fitted(self.misfits)));
        report.figure("fitted_call_price", "Call, under the fit", Money.of(fitted(self.prices)));
        report.explain("The headline prices follow the inputs, and not the fit.");
        if self.standings.contains(&Standing::AtAnEnd) {
            report.warn("A fitted parameter is at the end of the range that is searched. A simpler model may do as well.");
        }
        if self.standings.contains(&Standing::Unsettled) {
            report.warn("The search did not settle, so a better fit may exist.");
        }
        if self.family.has_jumps && self.family.has_random_variance {
            report.warn("Quotes seldom fix Bates's eight parameters: very different ones can fit as well.");
        }
        report.chart("fit", || self.chart());
        report.table("fitted_parameters", || {
            let mut table = Table::by("Fitted parameters", "Parameter").with_columns(Number, ["Value"]);
            let [best, second] = self.found.map(|model| self.family.parameters(model));
            for (((label, best), (_, second)), standing) in best.into_iter().zip(second).zip(&self.standings)
            {
                table.row_for(label, [Number.of(fitted_parameter([best, second], *standing))]);
            }
            table
        });
    }

    fn chart(&self) -> Chart {
        let pair = |quoted: &Smile| {
            let label = years(quoted.expiry.term);
            let points =
                Series::scatter(&label, quoted.quotes.iter().map(|quote| (quote.strike, quote.volatility)));
            let strikes = linear(points.points[0].0, points.points[points.points.len() - 1].0, 40);
            [
                points,
                smile(format!("Fit at {label}"), &quoted.strip(self.found[0]), &strikes)
                    .styled(Style::Companion),
            ]
        };
        smile_chart(
            "The quotes and the fit",
            self.smiles.iter().step_by(self.smiles.len().div_ceil(6)).flat_map(pair),
        )
    }
}

/// A start at the level of the quotes.
fn typical(smiles: &[Smile]) -> Dynamics {
    let volatilities: Vec<f64> =
        smiles.iter().flat_map(|smile| &smile.quotes).map(|quote| quote.volatility).collect();
    let level = crate::stats::sample::mean(&volatilities);
    let variance =
        Heston { reversion: 2.0, volatility: 2.0 * level, correlation: -0.3, ..Heston::constant(level) };
    Dynamics { variance, jumps: Jumps { rate: 0.3, mean: -0.1, deviation: 0.1 } }
}

/// The weighted sum, with no rounding.
fn misfit(measure: Measure, smiles: &[Smile], model: Dynamics) -> f64 {
    let of_smile = |smile: &Smile| {
        let strip = smile.strip(model);
        let part = |quote: &Priced| {
            let gap = (strip.time_value(quote.strike).value - quote.time_value).abs();
            quote.weight
                * match measure {
                    Measure::SquaredRelative => crate::math::powi(gap / quote.time_value, 2),
                    Measure::AbsoluteRelative => gap / quote.time_value,
                    Measure::Absolute => gap,
                }
        };
        smile.quotes.iter().map(part).sum::<f64>()
    };
    smiles.iter().map(of_smile).sum()
}
