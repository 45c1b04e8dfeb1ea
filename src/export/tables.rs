//! The parts of a report that are not tables, as tables.

use crate::report::{Axis, Bar, Cell, Chart, HeatMap, Plot, Report, Series, Table, Unit, format};

pub fn figures_table(report: &Report) -> Table {
    let columns = ["Name", "Figure", "Value", "Accuracy"].map(|label| (label, Unit::Number));
    let mut table = Table::new("All figures", columns);
    for (name, figure) in &report.figures {
        let accuracy = format::accuracy(&figure.quantity);
        table.row([
            name.as_str().into(),
            figure.label.as_str().into(),
            figure.quantity.clone().into(),
            accuracy.into(),
        ]);
    }
    table
}

/// The numbers that a chart draws.
pub fn chart_table(chart: &Chart) -> Table {
    match &chart.plot {
        Plot::Series(series) => series_table(chart, series),
        Plot::Bars(bars) => bars_table(chart, bars),
        Plot::HeatMap(heat) => heat_table(chart, heat),
    }
}

fn column(axis: &Axis) -> (&str, Unit) {
    (&axis.label, axis.unit)
}

fn cell(value: Option<f64>) -> Cell {
    value.map_or(Cell::Empty, Cell::from)
}

fn series_table(chart: &Chart, series: &[Series]) -> Table {
    let columns = series.iter().map(|series| (series.label.as_str(), chart.y.unit));
    let mut table = Table::new(&chart.title, [column(&chart.x)].into_iter().chain(columns));
    for x in Series::all_xs(series) {
        table.row([x.into()].into_iter().chain(series.iter().map(|series| cell(series.at(x)))));
    }
    table
}

fn bars_table(chart: &Chart, bars: &[Bar]) -> Table {
    let mut table = Table::new(&chart.title, [("Item", Unit::Number), column(&chart.x)]);
    for bar in bars {
        table.row([bar.label.as_str().into(), (bar.to - bar.from).into()]);
    }
    table
}

fn heat_table(chart: &Chart, heat: &HeatMap) -> Table {
    let mut table = Table::new(&chart.title, [column(&chart.x), column(&chart.y), (&heat.label, heat.unit)]);
    for (&y, row) in heat.ys.iter().zip(&heat.values) {
        for (&x, &value) in heat.xs.iter().zip(row) {
            table.row([x.into(), y.into(), cell(value)]);
        }
    }
    table
}
