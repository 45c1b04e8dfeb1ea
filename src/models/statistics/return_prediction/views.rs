//! Fits, and their scores by horizon and bandwidth.

use super::data::History;
use super::smoothing::Smoother;
use super::study::Trial;
use crate::math::grid::{linear, significant};
use crate::report::Unit::{CalendarYear, Fraction, Number, Years};
use crate::report::format::{brief, years};
use crate::report::{Answer, Axis, Cell, Chart, HeatMap, Refusal, Series, Style, Table, borrowed, value_of};
use crate::stats::sample::{quantile, sorted};

type Horizons = [[Result<Trial, Refusal>; 2]];

fn response_label(history: &History, own: &Trial) -> String {
    let what = if history.unit == Fraction { "Excess log return" } else { "Response" };
    format!("{what} over {}", years(own.cases.horizon as f64))
}

fn response_axis(history: &History, own: &Trial) -> Axis {
    Axis::new(response_label(history, own), history.unit)
}

/// A chosen predictor's axis, and evenly spaced values over its range.
fn along(history: &History, own: &Trial, place: usize, steps: usize) -> (Axis, Vec<f64>) {
    let (predictor, (centre, spread)) = (&history.predictors[history.chosen[place]], own.cases.scales[place]);
    let [low, high] = [f64::min, f64::max]
        .map(|pick| centre + spread * own.cases.columns[place].iter().copied().fold(0.0, pick));
    (Axis::new(&predictor.name, predictor.unit), linear(low, high, steps))
}

/// The point with these values of the first predictors, and the means of the rest.
fn standard(own: &Trial, values: &[f64]) -> Vec<f64> {
    own.cases
        .scales
        .iter()
        .enumerate()
        .map(|(place, (centre, spread))| values.get(place).map_or(0.0, |value| (value - centre) / spread))
        .collect()
}

pub fn fits(history: &History, own: &Trial) -> Chart {
    let (cases, (x, places)) = (&own.cases, along(history, own, 0, 60));
    let (centre, spread) = cases.scales[0];
    let seen = Series::scatter(
        "Years",
        cases.columns[0].iter().map(|value| centre + spread * value).zip(cases.responses.iter().copied()),
    );
    let line = |label: &str, smoother: Smoother| {
        smoother.fit(cases).map(|fit| Series::graph(label, &places, |value| fit.at(&standard(own, &[value]))))
    };
    let curved = line("Local fit", own.smoother).filter(|_| own.smoother.bandwidth.is_finite());
    let straight = line("Linear fit", Smoother::LINEAR).map(|line| line.styled(Style::Dashed));
    let title = if cases.columns.len() > 1 {
        "The fit, with the other predictors at their means"
    } else {
        "What followed each value of the predictor"
    };
    Chart::of_series(title, x, response_axis(history, own), [seen].into_iter().chain(curved).chain(straight))
}

pub fn surface(history: &History, own: &Trial) -> Option<Chart> {
    let fit = own.smoother.fit(&own.cases).filter(|_| own.cases.columns.len() > 1)?;
    let [(x, xs), (y, ys)] = [0, 1].map(|place| along(history, own, place, 30));
    let heat = HeatMap::graph("Fitted response", history.unit, (xs, ys), |first, second| {
        fit.at(&standard(own, &[first, second]))
    });
    Some(Chart::of_heat("The fit over two predictors", x, y, heat))
}

/// Across the first predictor, at the quartiles of the second.
pub fn slices(history: &History, own: &Trial) -> Option<Chart> {
    let (rising, fit) = (sorted(own.cases.columns.get(1)?.clone()), own.smoother.fit(&own.cases)?);
    let ((x, places), (centre, spread)) = (along(history, own, 0, 40), own.cases.scales[1]);
    let predictor = &history.predictors[history.chosen[1]];
    let slice = |level: f64| {
        let second = centre + spread * quantile(&rising, level);
        let label = format!("{} {}", predictor.name, brief(significant(second, 3), predictor.unit));
        Series::graph(label, &places, |first| fit.at(&standard(own, &[first, second])))
    };
    let title = "The fit, at the quartiles of the second predictor";
    Some(Chart::of_series(title, x, response_axis(history, own), [0.25, 0.5, 0.75].map(slice)))
}

pub fn by_year(history: &History, own: &Trial) -> Option<Chart> {
    let (cases, fit) = (&own.cases, own.smoother.fit(&own.cases)?);
    let dated = || (cases.first_year..).map(f64::from).zip(0..cases.responses.len());
    let series = [
        Series::new("Actual", dated().map(|(year, case)| (year, cases.responses[case]))),
        Series::new("Fitted", dated().map(|(year, case)| (year, fit.at(&cases.point(case))))),
    ];
    Some(Chart::of_series(
        "Fitted and actual",
        Axis::new("First year", CalendarYear).whole(),
        response_axis(history, own),
        series,
    ))
}

pub fn bandwidths(own: &Trial) -> Option<Chart> {
    let ((_, straight), curved) = own.tried.split_last().filter(|(_, curved)| !curved.is_empty())?;
    let series = [
        Series::new("Local", curved.iter().copied()),
        Series::new("Linear", curved.iter().map(|(bandwidth, _)| (*bandwidth, *straight)))
            .styled(Style::Dashed),
    ];
    let y = Axis::new("Validated R²", Fraction).within(own.validated.min(0.0) - 0.5, 1.0);
    Some(Chart::of_series("Choosing the bandwidth", Axis::new("Bandwidth", Number), y, series).mark(
        "Best",
        own.smoother.bandwidth,
        own.validated,
    ))
}

/// The classical one and the validated.
fn scores(trial: &Result<Trial, Refusal>) -> [Answer; 2] {
    [
        borrowed(trial).and_then(Trial::classical),
        borrowed(trial).and_then(|trial| trial.smoother.known(Some(trial.validated))),
    ]
}

pub fn horizon_chart(horizons: &Horizons) -> Chart {
    let line = |label: &str, model: usize, score: usize| {
        Series::new(
            label,
            (1..).map(f64::from).zip(horizons.iter().map(|both| value_of(&scores(&both[model])[score]))),
        )
    };
    let series = [
        line("Validated", 1, 1),
        line("Classical", 1, 0),
        line("Linear, validated", 0, 1).styled(Style::Dashed),
    ];
    Chart::of_series(
        "The scores by horizon",
        Axis::new("Horizon", Years).whole(),
        Axis::new("R²", Fraction),
        series,
    )
}

pub fn horizon_table(horizons: &Horizons) -> Table {
    let mut table = Table::by("The scores by horizon", "Years")
        .with_columns(
            Fraction,
            ["Linear R²", "Linear, validated", "This model's R²", "This model's, validated"],
        )
        .with_columns(Number, ["Bandwidth"]);
    for (horizon, both) in (1..).map(f64::from).zip(horizons) {
        let found = both.iter().flat_map(scores).map(|score| Cell::from(Fraction.of(score)));
        table.row_for(horizon, found.chain([both[1].as_ref().ok().map(Trial::bandwidth).into()]));
    }
    table
}
