//! The parts of a report that are not tables, as tables.

use crate::report::{
    Axis, Bar, Cell, Chart, HeatMap, Map, Plot, Report, Series, Storey, Table, Unit, format,
};

pub fn figures_table(report: &Report) -> Table {
    let columns = ["Name", "Figure", "Value", "Accuracy"].map(|label| (label, Unit::Number));
    let mut table = Table::new("Figures", columns);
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
        Plot::Tower(storeys) => tower_table(chart, storeys),
        Plot::Map(map) => map_table(chart, map),
    }
}

fn column(axis: &Axis) -> (&str, Unit) {
    (&axis.label, axis.unit)
}

fn series_table(chart: &Chart, series: &[Series]) -> Table {
    let labels: Vec<String> = series.iter().flat_map(labels).collect();
    let columns = labels.iter().map(|label| (label.as_str(), chart.y.unit));
    let mut table = Table::new(&chart.title, [column(&chart.x)].into_iter().chain(columns));
    for x in Series::all_xs(series) {
        // Scattered points may share an x, and then each has a row.
        let depth = series.iter().map(|series| series.points_at(x).len()).max().unwrap_or(0);
        for rank in 0..depth.max(1) {
            let cells = series.iter().flat_map(|series| cells(series, x, rank));
            table.row([x.into()].into_iter().chain(cells));
        }
    }
    table
}

/// Of a series' three columns, those that it has: its points and the edges of its band.
fn in_use<T>(series: &Series, [point, low, high]: [T; 3]) -> impl Iterator<Item = T> + use<T> {
    let edges = (!series.band.is_empty()).then_some([low, high]);
    (!series.points.is_empty()).then_some(point).into_iter().chain(edges.into_iter().flatten())
}

fn labels(series: &Series) -> impl Iterator<Item = String> {
    in_use(series, ["", ", low", ", high"].map(|edge| format!("{}{edge}", series.label)))
}

fn cells(series: &Series, x: f64, rank: usize) -> impl Iterator<Item = Cell> {
    let (low, high) = series.band_at(x).filter(|_| rank == 0).unzip();
    let height = series.points_at(x).get(rank).and_then(|(_, height)| *height);
    in_use(series, [height, low, high].map(Cell::from))
}

fn bars_table(chart: &Chart, bars: &[Bar]) -> Table {
    let is_tornado = bars.iter().any(|bar| bar.pivot.is_some());
    let sides = Bar::SIDES.map(|side| (side, chart.x.unit));
    let values = if is_tornado { &sides[..] } else { &[column(&chart.x)] };
    let mut table = Table::new(&chart.title, [("Item", Unit::Number)].iter().chain(values).copied());
    for bar in bars {
        let values = if is_tornado { vec![bar.from, bar.to] } else { vec![bar.to - bar.from] };
        table.row([bar.label.as_str().into()].into_iter().chain(values.into_iter().map(Cell::from)));
    }
    table
}

fn tower_table(chart: &Chart, storeys: &[Storey]) -> Table {
    let table = Table::by(&chart.title, "Band").with_columns(chart.y.unit, ["From", "To"]);
    let mut table = table.with_columns(chart.x.unit, [&chart.x.label]);
    for storey in storeys.iter().rev() {
        table.row_for(storey.label.as_str(), [storey.from, storey.to, storey.share]);
    }
    table
}

fn map_table(chart: &Chart, map: &Map) -> Table {
    let mut table = Table::by(&chart.title, "Area")
        .with_columns(Unit::Number, ["x", "y"])
        .with_columns(map.unit, [&map.label]);
    for region in &map.regions {
        table.row_for(region.name.as_str(), [Some(region.centre.0), Some(region.centre.1), region.value]);
    }
    table
}

fn heat_table(chart: &Chart, heat: &HeatMap) -> Table {
    let mut table = Table::new(&chart.title, [column(&chart.x), column(&chart.y), (&heat.label, heat.unit)]);
    for (&y, row) in heat.ys.iter().zip(&heat.values) {
        for (&x, &value) in heat.xs.iter().zip(row) {
            table.row([x.into(), y.into(), value.into()]);
        }
    }
    table
}
