//! A chart with the same chart of the pinned scenarios laid over it.

use super::compare::Compared;
use crate::report::{Axis, Bar, Chart, Plot, Series, Style};
use crate::scenario::extras::letter;

/// A map, a heat map or a tower stays as it is, and so does a chart whose axes mean something else in the pinned scenario.
pub fn overlay(chart: &Chart, pinned: &[Compared]) -> Chart {
    let is_like = |own: &Axis, other: &Axis| own.label == other.label && own.unit == other.unit;
    let others = pinned.iter().filter_map(|(pin, report)| Some((letter(*pin), report.chart(&chart.name)?)));
    let others: Vec<(String, &Chart)> =
        others.filter(|(_, other)| is_like(&chart.x, &other.x) && chart.y.unit == other.y.unit).collect();
    let mut overlaid = chart.clone();
    match &mut overlaid.plot {
        Plot::Series(series) => {
            // Where dashes already stand for approximations, a pinned result must not look like one.
            let has_dashes = series.iter().any(|series| series.style == Style::Dashed && !series.hidden);
            let line = if has_dashes { Style::Line } else { Style::Dashed };
            let added = others
                .iter()
                .filter_map(|(letter, other)| Some(echo(letter, telling_series(chart, other)?, line)));
            // Bands take the colour of the series before them, and must stay next to it.
            let place = 1 + series.iter().skip(1).take_while(|series| series.style == Style::Band).count();
            series.splice(place..place, added);
        }
        Plot::Bars(bars) => *bars = bars.iter().flat_map(|bar| with_echoes(bar, &others)).collect(),
        Plot::HeatMap(_) | Plot::Tower(_) | Plot::Map(_) => {}
    }
    overlaid
}

/// The first that is on show and is not also in `chart`, as the data of two fits would be.
fn telling_series<'a>(chart: &Chart, other: &'a Chart) -> Option<&'a Series> {
    let is_line = |series: &&Series| !series.hidden && !matches!(series.style, Style::Band | Style::Trace);
    let lines = || other.series().iter().filter(is_line);
    lines().find(|series| !chart.series().contains(series)).or_else(|| lines().next())
}

fn echo(letter: &str, series: &Series, line: Style) -> Series {
    let style = match series.style {
        Style::Columns | Style::Points => Style::Points,
        Style::Steps => Style::Steps,
        _ => line,
    };
    Series { label: format!("{letter}: {}", series.label), style, band: Vec::new(), ..series.clone() }
}

fn with_echoes(bar: &Bar, others: &[(String, &Chart)]) -> Vec<Bar> {
    let echo = |(letter, other): &(String, &Chart)| {
        let Plot::Bars(bars) = &other.plot else { return None };
        let same = bars.iter().find(|same| same.label == bar.label)?;
        Some(Bar { label: format!("{letter}: {}", bar.label), emphasised: false, ..same.clone() })
    };
    [bar.clone()].into_iter().chain(others.iter().filter_map(echo)).collect()
}
