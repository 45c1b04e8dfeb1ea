//! The forecasts beside what happened.

use super::fits::{Contender, Fit};
use super::inputs::Design;
use super::trials::{Score, Study, Trial};
use crate::life::projection::Uncertainty;
use crate::models::mortality::diagnostics::{age_axis, year_axis};
use crate::report::Unit::{Fraction, Number, Probability, Years};
use crate::report::{Axis, Cell, Chart, HeatMap, Series, Style, Table, borrowed};
use crate::stats::sample::mean;

pub const RIVALS: [Contender; 2] = [Contender::LeeCarter, Contender::CairnsBlakeDowd];
const MOST_WINDOWS: usize = 5;

fn rate_axis() -> Axis {
    Axis::new("Chance of dying in the year", Probability)
}

/// The fit whose forecast is shown for a year. A rolling design has many for the last, and shows the earliest.
fn shown<'a>(study: &'a Study, contender: Contender, year: usize) -> Option<&'a Fit> {
    let is_rolling = matches!(study.inputs.design, Design::Rolling);
    let is_for = |trial: &&Trial| {
        if is_rolling {
            trial.past.last_year() < study.data.years[year]
        } else {
            trial.tested.contains(&year)
        }
    };
    study.trials.iter().find(is_for)?.fits[contender as usize].as_ref().ok()
}

pub fn forecasts(study: &Study, age: usize) -> Chart {
    let dated = || study.data.years.iter().enumerate().map(|(place, year)| (place, f64::from(*year)));
    let line = |contender: Contender| {
        let found: Vec<(f64, [f64; 3])> = dated()
            .filter_map(|(place, year)| {
                Some((year, study.forecast(shown(study, contender, place)?, age, place)))
            })
            .collect();
        let band = found.iter().map(|(year, [low, _, high])| (*year, *low, *high));
        Series::new(contender.label(), found.iter().map(|(year, [_, median, _])| (*year, *median)))
            .with_band(band)
    };
    let observed =
        Series::scatter("Observed", dated().map(|(place, year)| (year, study.observed(age, place))));
    let title = format!("Forecasts and outcomes at age {}", study.data.ages[age]);
    Chart::of_series(title, year_axis(), rate_axis(), RIVALS.map(line).into_iter().chain([observed]))
}

pub fn ratios(study: &Study, contender: Contender) -> Chart {
    let (data, first) = (&study.data, study.trials[0].past.last_year() + 1);
    let grid = (
        (first..=data.last_year()).map(f64::from).collect(),
        data.ages.iter().copied().map(f64::from).collect(),
    );
    let excess = |year: f64, age: f64| {
        let (age, year) = ((age as u32 - data.ages[0]) as usize, data.place_of(year as u32)?);
        Some(study.forecast(shown(study, contender, year)?, age, year)[1] / study.observed(age, year) - 1.0)
    };
    let heat = HeatMap::graph("Forecast over observed, less 1", Fraction, grid, excess).diverging();
    Chart::of_heat(
        format!("Where {} was too high or too low", contender.label()),
        year_axis(),
        age_axis(),
        heat,
    )
}

pub fn explained(study: &Study) -> Chart {
    let trial = &study.trials[0];
    let line = |contender: Contender| {
        let point = |(place, age): (usize, &u32)| (f64::from(*age), trial.explained(contender, place));
        Series::new(contender.label(), study.data.ages.iter().enumerate().map(point))
    };
    let y = Axis::new("Share of the variance over time, Λ²", Fraction);
    Chart::of_series(
        format!("What each model explains in {}", trial.fitted_years()),
        age_axis(),
        y,
        RIVALS.map(line),
    )
}

/// The rolling fits, which every design draws.
pub fn by_horizon(study: &Study, rolling: &[Trial]) -> Chart {
    let (age, last) = (study.charted()[0], study.data.years.len() - 1);
    let ahead = |trial: &Trial| f64::from(study.data.last_year() - trial.past.last_year());
    let line = |contender: Contender| {
        let found = rolling.iter().rev().filter_map(|trial| {
            Some((ahead(trial), study.forecast(trial.fits[contender as usize].as_ref().ok()?, age, last)))
        });
        let found: Vec<(f64, [f64; 3])> = found.collect();
        let band = found.iter().map(|(ahead, [low, _, high])| (*ahead, *low, *high));
        Series::new(contender.label(), found.iter().map(|(ahead, [_, median, _])| (*ahead, *median)))
            .with_band(band)
    };
    let observed =
        Series::new("Observed", rolling.iter().rev().map(|trial| (ahead(trial), study.observed(age, last))))
            .styled(Style::Dashed);
    let title =
        format!("Forecasts of {} at age {}, as it came nearer", study.data.last_year(), study.data.ages[age]);
    Chart::of_series(
        title,
        Axis::new("Years ahead", Years).whole(),
        rate_axis(),
        RIVALS.map(line).into_iter().chain([observed]),
    )
}

pub fn sensitivities(study: &Study, rolling: &[Trial]) -> Chart {
    let line = |trial: &Trial| {
        let loadings = trial.fits[Contender::LeeCarter as usize]
            .iter()
            .flat_map(|fit| &fit.lines)
            .map(|line| line.loadings[0]);
        Series::new(trial.fitted_years(), study.data.ages.iter().copied().map(f64::from).zip(loadings))
    };
    let series = rolling.iter().step_by(rolling.len().div_ceil(MOST_WINDOWS).max(1)).map(line);
    Chart::of_series(
        "Lee-Carter's b, by the years that are fitted",
        age_axis(),
        Axis::new("Sensitivity b", Number),
        series,
    )
}

/// A year's factors come from its own rates alone, so one line serves every window.
pub fn factors(study: &Study, is_slope: bool) -> Option<Chart> {
    let fit = Fit::new(Contender::CairnsBlakeDowd, &study.data, Uncertainty::None).ok()?;
    let middle = mean(&study.data.ages.iter().copied().map(f64::from).collect::<Vec<_>>());
    let values =
        fit.factors().iter().map(|[level, slope]| if is_slope { *slope } else { level + slope * middle });
    let label = if is_slope { "Slope of logit q with age" } else { "Logit q at the mean age" };
    let series = Series::new(label, study.data.years.iter().copied().map(f64::from).zip(values));
    let chart = Chart::of_series(
        if is_slope { "CBD's slope" } else { "CBD's level" },
        year_axis(),
        Axis::new(label, Number),
        [series],
    );
    Some(chart.rule("First fit ends", f64::from(study.trials[0].past.last_year())))
}

pub fn scores(study: &Study) -> Table {
    let mut table = Table::by("Scores of each fit", "Fitted to").with_columns(
        Number,
        ["Tested on", "Model", "RMSE of q", "RMSE of ln q", "Mean ratio", "Inside", "Cells"],
    );
    for (trial, contender) in
        study.trials.iter().flat_map(|trial| Contender::ALL.map(|contender| (trial, contender)))
    {
        let [first, last] = [0, trial.tested.len() - 1].map(|place| study.data.years[trial.tested[place]]);
        let tested = if first == last { last.to_string() } else { format!("{first} to {last}") };
        let score = study.score(std::slice::from_ref(trial), contender);
        let parts: [fn(&Score) -> f64; 5] = [
            |score| score.error,
            |score| score.log_error,
            |score| score.ratio,
            |score| score.inside as f64,
            |score| score.cells as f64,
        ];
        let cells = parts.map(|part| Cell::from(Number.of(borrowed(&score).map(part))));
        table.row_for(
            trial.fitted_years(),
            [tested.into(), contender.label().into()].into_iter().chain(cells),
        );
    }
    table
}
