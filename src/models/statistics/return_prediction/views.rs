//! Fits, and their scores by horizon, bandwidth and predictors.

use super::data::History;
use super::inputs::Shape;
use super::smoothing::Smoother;
use super::{Study, Trial};
use crate::math::grid::linear;
use crate::report::Unit::{CalendarYear, Fraction, Number, Years};
use crate::report::format::years;
use crate::report::{Answer, Axis, Cell, Chart, HeatMap, Refusal, Series, Style, Table, borrowed, value_of};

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
        borrowed(trial).and_then(|trial| trial.known(Some(trial.validated))),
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

pub fn ranking(study: &Study) -> Table {
    let (history, all) = (study.history, (0..study.history.predictors.len()).collect::<Vec<usize>>());
    let mut trials = Vec::new();
    for members in 1..1_usize << all.len() {
        let subset: Vec<usize> = all.iter().copied().filter(|place| members >> place & 1 == 1).collect();
        let names: Vec<&str> = subset.iter().map(|place| history.predictors[*place].name.as_str()).collect();
        for (shape, label) in
            [(Shape::Local, "Local"), (Shape::Additive, "Additive")].into_iter().take(subset.len())
        {
            trials.push((
                names.join(" + "),
                label,
                study.trial(&subset, study.inputs.horizon as usize, history.start(&all), shape),
            ));
        }
    }
    let merit = |trial: &Result<Trial, Refusal>| trial.as_ref().map_or(f64::MIN, |trial| trial.validated);
    trials.sort_by(|one, other| merit(&other.2).total_cmp(&merit(&one.2)));
    let mut table = Table::by("Every set of predictors, on the same years", "Predictors")
        .with_columns(Number, ["Model", "Bandwidth"])
        .with_columns(Fraction, ["Classical R²", "Validated R²"]);
    for (names, label, trial) in trials {
        let kind = [Cell::from(label), trial.as_ref().ok().map(Trial::bandwidth).into()];
        table.row_for(names, kind.into_iter().chain(scores(&trial).map(|score| Fraction.of(score).into())));
    }
    table
}
