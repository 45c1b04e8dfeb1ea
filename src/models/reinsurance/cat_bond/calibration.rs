//! The intensity and the law of a loss, fitted to dated losses.

use std::cell::LazyCell;

use super::charts::time_axis;
use super::inputs::FittedFamily;
use crate::math::grid::linear;
use crate::report::Unit::Number;
use crate::report::format::{count, number};
use crate::report::{Axis, Cell, Chart, Refusal, ReportBuilder, Series, Style, Table, borrowed};
use crate::risk::arrivals::{Criterion, History, Intensity, Pattern};
use crate::risk::fit::{Claim, Estimator, Family, Fitter, Law, Observations, Parameter, Statistic};
use crate::risk::severity::SeverityInput;
use crate::scenario::Error;

const PATTERNS: [Pattern; 4] = [Pattern::Constant, Pattern::Linear, Pattern::Seasonal, Pattern::HalfYearly];
const DISTANCE: Statistic = Statistic::AndersonDarling;

type Fits = [(Pattern, Result<Intensity, Refusal>); 4];

fn observations(history: &History) -> Result<Observations, Refusal> {
    let whole = |loss: &f64| Claim { loss: *loss, deductible: 0.0, limit: f64::INFINITY };
    Observations::new(history.amounts.iter().map(whole).collect())
}

/// A family with no best law of its own gives the simpler law that it runs to.
fn closest(losses: &Observations, family: Family) -> Result<Law, Refusal> {
    Ok(Fitter::new(losses, Estimator::Distance(DISTANCE)).fit(family)?.law)
}

/// The fitted law to price with.
pub fn severity(history: Option<&History>, family: Family) -> Result<SeverityInput, Error> {
    let history =
        history.ok_or_else(|| Error::input("fitted_family", "There are no dated losses to fit."))?;
    let usable = |law: Law| {
        let beyond = || Refusal(format!("a severity's ranges do not allow {}", describe(&law, family)));
        law.input().filter(SeverityInput::is_allowed).ok_or_else(beyond)
    };
    let fitted = observations(history).and_then(|losses| closest(&losses, family)).and_then(usable);
    fitted.map_err(|refusal| refusal.blame("fitted_family", "This family cannot be used"))
}

pub fn add(history: &History, report: &mut ReportBuilder) {
    report.figure("observed_rate", "Dated losses a year", Number.of(history.mean_rate()));
    history.add_notes(report);
    report.explain(format!(
        "The intensities are fitted to the running count over {} whole quarters. With a fitted one, the bond \
         starts on the day after {}.",
        count(history.quarters.len() as u32),
        history.last_day
    ));
    let fits =
        LazyCell::new(|| PATTERNS.map(|pattern| (pattern, history.fit(pattern, Criterion::LeastSquares))));
    report.chart("observed_counts", || observed_counts(history, &fits));
    report.table("fitted_intensities", || intensities(history, &fits));
    report.table("fitted_severities", || severities(history));
}

/// The counts climb so steadily that they are drawn less a straight line.
fn observed_counts(history: &History, fits: &Fits) -> Chart {
    let straight = |time: f64| history.mean_rate() * time;
    let observed = history.running_counts().into_iter().map(|(time, count)| (time, count - straight(time)));
    let times = linear(0.0, history.span, 400);
    let fitted = fits.iter().filter_map(|(pattern, fit)| {
        let fit = fit.as_ref().ok()?;
        Some(Series::graph(pattern.name(), &times, |time| fit.integral(time) - straight(time)))
    });
    let series = [Series::new("Dated losses", observed).styled(Style::Points)].into_iter().chain(fitted);
    Chart::of_series("Events so far, less the average pace", time_axis(), Axis::new("Events", Number), series)
}

fn intensities(history: &History, fits: &Fits) -> Table {
    let mut table = Table::by("Intensities fitted by least squares", "Pattern")
        .with_columns(Number, ["Rate a", "Change or amplitude b", "Peak p", "MSE", "MAE"]);
    let counts = history.running_counts();
    for (pattern, fit) in fits {
        let values = fit.as_ref().map_or(Vec::new(), |fit| pattern.parameters(fit));
        let mean_miss = |size: fn(f64) -> f64| {
            let total = |fit: &Intensity| {
                counts.iter().map(|(time, count)| size(fit.integral(*time) - count)).sum::<f64>()
            };
            Cell::from(Number.of(borrowed(fit).map(|fit| total(fit) / counts.len() as f64)))
        };
        let parameters = (0..3).map(|place| Cell::from(values.get(place).copied()));
        table.row_for(pattern.name(), parameters.chain([mean_miss(|miss| miss * miss), mean_miss(f64::abs)]));
    }
    table
}

fn severities(history: &History) -> Table {
    let mut table = Table::by("Laws fitted by least Anderson-Darling distance", "Family")
        .with_columns(Number, ["Parameters", DISTANCE.symbol()]);
    let losses = observations(history);
    for family in FittedFamily::ALL {
        let cells = match borrowed(&losses).and_then(|losses| Ok((closest(losses, family)?, losses))) {
            Ok((law, losses)) => {
                [describe(&law, family).into(), law.distances(losses.empirical())[DISTANCE as usize].into()]
            }
            Err(refusal) => [Cell::Empty, Number.of(Err::<f64, _>(refusal)).into()],
        };
        table.row_for(family.title(), cells);
    }
    table
}

fn describe(law: &Law, family: Family) -> String {
    let written = |one: &Parameter| format!("{} {}", one.label, number(one.value, one.unit));
    let parameters = law.parameters().iter().map(written).collect::<Vec<_>>().join(", ");
    let name = law.input().map_or("Pareto from a minimum", |input| input.name());
    if name == family.title() { parameters } else { format!("Runs to its limit, {name}: {parameters}") }
}
