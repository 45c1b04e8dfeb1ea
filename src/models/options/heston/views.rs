//! Smiles, densities, paths and fits.

use super::super::terms::{density_chart, fitted, smile, smile_chart, spread, strikes_around};
use super::calibration::{Fitted, typical_error};
use super::inputs::{Inputs, Parameter};
use crate::finance::options::{Dynamics, Heston, Side, Strip};
use crate::math::complex::{self, Complex};
use crate::math::fitting::marquardt::Standing;
use crate::math::grid::{linear, significant};
use crate::math::random::Random;
use crate::math::sampler::Sampler;
use crate::math::special::normal_cdf;
use crate::math::{exp, ln};
use crate::report::Unit::{Fraction, Money, Number, Years};
use crate::report::format::{brief, years};
use crate::report::{Axis, Cell, Chart, Estimate, ReportBuilder, Series, Style, Table, value_of};

/// Of a chart, in standard deviations of the return.
const REACH: f64 = 2.2;
const PATH_STEPS: usize = 400;
const MOST_DRAWN_TERMS: usize = 6;

fn wide_strip(inputs: &Inputs, model: Heston, reach: f64) -> Strip {
    Dynamics::from(model).strip(inputs.expiry(inputs.term), reach)
}

/// The parameter's symbol, and models with its own value, a lower one and a higher one.
fn variations(varied: Parameter, model: Heston) -> (&'static str, [(f64, Heston); 3]) {
    let scaled = |value: f64| [value, value / 2.0, value * 1.5];
    let each = |values: [f64; 3], set: &dyn Fn(f64) -> Heston| values.map(|value| (value, set(value)));
    match varied {
        Parameter::VarianceVolatility => {
            ("σ", each(scaled(model.volatility), &|volatility| Heston { volatility, ..model }))
        }
        Parameter::InitialVariance => {
            ("v₀", each(scaled(model.initial), &|initial| Heston { initial, ..model }))
        }
        Parameter::LongRunVariance => {
            ("θ", each(scaled(model.long_run), &|long_run| Heston { long_run, ..model }))
        }
        Parameter::MeanReversion => {
            ("κ", each(scaled(model.reversion), &|reversion| Heston { reversion, ..model }))
        }
        Parameter::Correlation => {
            let values =
                [0.0, -0.25, 0.25].map(|change: f64| (model.correlation + change).clamp(-0.999, 0.999));
            ("ρ", each(values, &|correlation| Heston { correlation, ..model }))
        }
    }
}

pub fn smiles(inputs: &Inputs, model: Heston) -> Chart {
    let reach = REACH * spread(model.into(), inputs.term);
    let strikes = strikes_around(inputs.expiry(inputs.term), reach);
    let (symbol, models) = variations(inputs.varied, model);
    let symbol = match symbol {
        "κ" | "θ" if inputs.risk_price != 0.0 => format!("Pricing {symbol}"),
        _ => symbol.to_owned(),
    };
    let series =
        models.into_iter().zip([Style::Line, Style::Dashed, Style::Dashed]).map(|((value, model), style)| {
            smile(format!("{symbol} = {}", brief(value, Number)), &wide_strip(inputs, model, reach), &strikes)
                .styled(style)
        });
    let own = value_of(&inputs.strip(model, inputs.term).volatility(inputs.strike));
    smile_chart("The smile", series).mark("This option", inputs.strike, own)
}

pub fn by_delta(inputs: &Inputs, model: Heston) -> Chart {
    let reach = REACH * spread(model.into(), inputs.term);
    let series = [0.25, 1.0, 2.0].map(|multiple: f64| {
        let (expiry, reach) = (inputs.expiry(multiple * inputs.term), reach * multiple.sqrt());
        let found = smile("", &Dynamics::from(model).strip(expiry, reach), &strikes_around(expiry, reach));
        let point = |(strike, volatility): (f64, f64)| {
            let spread = volatility * expiry.term.sqrt();
            let chance = normal_cdf(ln(expiry.forward / strike) / spread + spread / 2.0);
            (exp(-inputs.foreign_rate * expiry.term) * chance, volatility)
        };
        Series::scatter(years(expiry.term), found.heights().map(point)).styled(Style::Line)
    });
    let (x, y) = (Axis::new("Spot delta of the call", Fraction), Axis::new("Implied volatility", Fraction));
    Chart::of_series("The smile by delta, for three terms", x, y, series)
}

pub fn density(inputs: &Inputs, model: Heston) -> Chart {
    let spread = spread(model.into(), inputs.term);
    let given = wide_strip(inputs, model, 5.0 * spread);
    let moment = |z: Complex| {
        let ln_moment = model.stationary_ln_moment(z, inputs.term);
        (complex::exp(ln_moment), exp(ln_moment.re))
    };
    let mixed = (model.feller_ratio() > 0.0).then(|| Strip::new(given.expiry, &moment, 5.0 * spread));
    let mut strips = vec![("From today's variance", &given)];
    strips.extend(mixed.as_ref().map(|strip| ("From a long-run variance", strip)));
    density_chart(&strips, spread)
}

pub fn by_strike(inputs: &Inputs, model: Heston) -> Table {
    let reach = REACH * spread(model.into(), inputs.term);
    let strip = wide_strip(inputs, model, reach);
    let mut table = Table::new(
        "Other strikes",
        [("Strike", Money), ("Call", Money), ("Put", Money), ("Implied volatility", Fraction)],
    );
    for strike in
        strikes_around(strip.expiry, reach).into_iter().step_by(6).map(|strike| significant(strike, 4))
    {
        let [call, put] = [Side::Call, Side::Put].map(|side| Money.of(strip.price(side, strike)));
        table.row_for(strike, [call, put, Fraction.of(strip.volatility(strike))]);
    }
    table
}

/// Heston's price and volatility, and a lognormal price on the same shocks, at each time.
pub struct Paths(Vec<(f64, [f64; 3])>);

impl Paths {
    pub fn draw(inputs: &Inputs) -> Self {
        let (model, length) = (inputs.real_world(), inputs.term / PATH_STEPS as f64);
        let (mut random, normal) = (Random::for_illustration(inputs.seed), Sampler::normal());
        let models = [model, Heston::constant(model.initial.sqrt())];
        let (mut variances, mut returns, mut points) = ([model.initial; 2], [0.0; 2], Vec::new());
        for time in linear(0.0, inputs.term, PATH_STEPS) {
            let [own, plain] = returns.map(|gain| inputs.expiry(time).forward * exp(gain));
            points.push((time, [own, plain, variances[0].max(0.0).sqrt()]));
            let scores = [normal.draw(&mut random), normal.draw(&mut random)];
            for place in 0..2 {
                returns[place] += models[place].step(&mut variances[place], length, scores);
            }
        }
        Self(points)
    }

    fn series(&self, label: &str, place: usize) -> Series {
        Series::new(label, self.0.iter().map(|(time, values)| (*time, values[place])))
    }

    pub fn prices(&self) -> Chart {
        let series = [self.series("Heston", 0), self.series("Constant volatility", 1)];
        Chart::of_series(
            "Two paths on the same shocks",
            Axis::new("Years", Years),
            Axis::new("Price", Money),
            series,
        )
    }

    pub fn volatilities(&self) -> Chart {
        let (x, y) = (Axis::new("Years", Years), Axis::new("Volatility", Fraction));
        Chart::of_series("The volatility along that path", x, y, [self.series("Volatility", 2)])
    }
}

pub fn add_fits(inputs: &Inputs, report: &mut ReportBuilder, fits: &[Fitted]) {
    report.headline(
        "fit_error",
        "Typical error of the fitted volatilities",
        Fraction.of(typical_error(fits)),
    );
    let distance = |fit: &&Fitted| ln(fit.smile.expiry.term / inputs.term).abs();
    if let Some(nearest) = fits.iter().min_by(|one, other| distance(one).total_cmp(&distance(other))) {
        let prices =
            nearest.models.map(|model| inputs.strip(model, inputs.term).price(inputs.side, inputs.strike));
        let searched = fitted(prices.map(|price| price.value));
        let price = Estimate::numerical(searched.value, searched.error() + prices[0].error());
        report.figure("fitted_price", "Price under the fit of the nearest term", Money.of(price));
    }
    report.explain("The headline price follows the inputs. The fit gives parameters under the pricing measure, so enter them with λ = 0.");
    let has = |standing: Standing| fits.iter().any(|fit| fit.standings.contains(&standing));
    if has(Standing::AtAnEnd) {
        report.warn("A fitted parameter is at the end of the range that is searched. Check those that are not fitted.");
    } else if has(Standing::Unsettled) {
        report.warn("The search did not settle, so a better fit may exist.");
    }
    report.chart("fit", || fit_chart(fits));
    report.chart("fit_by_term", || (fits.len() > 1).then(|| term_chart(fits)));
    report.table("fitted_parameters", || fit_table(fits));
}

fn fit_chart(fits: &[Fitted]) -> Chart {
    let pair = |Fitted { smile: quoted, models, .. }: &Fitted| {
        let strikes = linear(quoted.quotes[0].0, quoted.quotes[quoted.quotes.len() - 1].0, 40);
        let label = years(quoted.expiry.term);
        let line =
            smile(format!("Fit at {label}"), &quoted.strip(models[0]), &strikes).styled(Style::Companion);
        [Series::scatter(label, quoted.quotes.iter().copied()), line]
    };
    smile_chart(
        "The quotes and their fits",
        fits.iter().step_by(fits.len().div_ceil(MOST_DRAWN_TERMS)).flat_map(pair),
    )
}

fn term_chart(fits: &[Fitted]) -> Chart {
    let line = |label: &str, value: fn(Heston) -> f64| {
        Series::new(label, fits.iter().map(|fit| (fit.smile.expiry.term, value(fit.models[0]))))
    };
    let series = [
        line("Volatility of variance σ", |model| model.volatility),
        line("Correlation ρ", |model| model.correlation),
    ];
    Chart::of_series("The fit by term", Axis::new("Years", Years), Axis::new("Fitted value", Number), series)
}

fn fit_table(fits: &[Fitted]) -> Table {
    let mut table = Table::by("Fitted parameters", "Years")
        .with_columns(Number, ["v₀", "θ", "κ", "σ", "ρ", "Forward σ"])
        .with_columns(Fraction, ["Typical error"]);
    for (place, fit) in fits.iter().enumerate() {
        let forward = place.checked_sub(1).map(|earlier| Number.of(fit.forward_volatility(&fits[earlier])));
        let parameters = fit.parameters().map(|found| Cell::from(Number.of(found)));
        let error = Fraction.of(typical_error(std::slice::from_ref(fit)));
        table.row_for(fit.smile.expiry.term, parameters.into_iter().chain([forward.into(), error.into()]));
    }
    table
}
