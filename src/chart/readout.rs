//! The numbers under a cursor, which a pointer or the arrow keys move.

use super::scale::extent;
use super::{Drawing, Scale, View};
use crate::report::{Chart, Plot, Series, Style, format};

/// A place among those where a cursor can stop.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Cursor {
    column: usize,
    row: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Readout {
    /// The cursor's place in pixels. Series have no y, and bars no x.
    pub x: Option<f64>,
    pub y: Option<f64>,
    pub rows: Vec<ReadoutRow>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct ReadoutRow {
    pub label: String,
    pub value: String,
    /// The series' place in the legend.
    pub series: Option<usize>,
    /// The height of its point in pixels, if that is in view.
    pub height: Option<f64>,
}

impl ReadoutRow {
    fn new(label: &str, value: String) -> Self {
        Self { label: label.to_owned(), value, series: None, height: None }
    }
}

/// The x values and the y values where a cursor can stop.
pub fn stops(chart: &Chart, view: &View, x: &Scale) -> (Vec<f64>, Vec<f64>) {
    match &chart.plot {
        Plot::Series(_) => {
            // A fan can be read only on its own dates. A simulated path has far more points than are
            // worth stopping at, unless it stands alone.
            let rank = |series: &&Series| match series.style {
                Style::Band => 0,
                Style::Trace => 2,
                _ => 1,
            };
            let shown: Vec<&Series> = view.shown(chart).into_iter().map(|(_, series)| series).collect();
            let first = shown.iter().map(rank).min();
            let xs = Series::all_xs(shown.into_iter().filter(|series| Some(rank(series)) == first));
            (xs.into_iter().filter(|value| x.contains(*value)).collect(), Vec::new())
        }
        Plot::Bars(bars) => (Vec::new(), (0..bars.len()).map(|row| row as f64).collect()),
        Plot::HeatMap(heat) => (heat.xs.clone(), heat.ys.clone()),
        Plot::Map(map) => map.regions.iter().map(|region| region.centre).unzip(),
        Plot::Tower(storeys) => {
            (Vec::new(), storeys.iter().map(|storey| storey.from.midpoint(storey.to)).collect())
        }
    }
}

fn nearest(stops: &[f64], scale: &Scale, pixel: f64) -> usize {
    let distance = |index: &usize| (scale.pixel(stops[*index]).unwrap_or(f64::MAX) - pixel).abs();
    (0..stops.len()).min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(0)
}

impl Drawing {
    /// Of the scattered stops, the one with the least cost, given how far it is across and down from a pixel.
    fn cheapest(&self, from: (f64, f64), cost: &dyn Fn(f64, f64) -> Option<f64>) -> Option<Cursor> {
        let priced = |stop: usize| {
            Some((
                stop,
                cost(self.x.pixel(self.columns[stop])? - from.0, self.y.pixel(self.rows[stop])? - from.1)?,
            ))
        };
        let (stop, _) =
            (0..self.columns.len()).filter_map(priced).min_by(|one, other| one.1.total_cmp(&other.1))?;
        Some(Cursor { column: stop, row: stop })
    }

    /// The nearest scattered stop in a direction, with a step aside counting double.
    fn next_along(&self, cursor: Cursor, (right, down): (f64, f64)) -> Option<Cursor> {
        let from =
            self.x.pixel(*self.columns.get(cursor.column)?).zip(self.y.pixel(*self.rows.get(cursor.row)?))?;
        self.cheapest(from, &|across, below| {
            let (ahead, aside) = (across * right + below * down, across * down - below * right);
            (ahead > 1e-6).then_some(ahead + 2.0 * aside.abs())
        })
    }

    pub fn cursor_at(&self, x: f64, y: f64) -> Cursor {
        if self.is_scattered {
            return self
                .cheapest((x, y), &|across, below| Some(across * across + below * below))
                .unwrap_or_default();
        }
        Cursor { column: nearest(&self.columns, &self.x, x), row: nearest(&self.rows, &self.y, y) }
    }

    /// The range between two pixels, unless it holds too few points to be worth zooming to.
    pub fn range_between(&self, from: f64, to: f64) -> Option<(f64, f64)> {
        let holds_points =
            |(low, high): &(f64, f64)| self.columns.iter().filter(|x| (low..=high).contains(x)).count() >= 3;
        self.x.between(from, to).filter(holds_points)
    }

    /// Where the keyboard starts: at the first marker.
    pub fn home(&self, chart: &Chart) -> Cursor {
        let Some(marker) = chart.markers.first() else { return Cursor::default() };
        let height = marker.y.and_then(|y| self.y.pixel(y));
        self.cursor_at(self.x.pixel(marker.x).unwrap_or(0.0), height.unwrap_or(0.0))
    }

    pub fn moved(&self, cursor: Cursor, right: isize, down: isize) -> Cursor {
        if self.is_scattered {
            return self.next_along(cursor, (right.signum() as f64, down.signum() as f64)).unwrap_or(cursor);
        }
        let step = |index: usize, by, stops: &[f64]| {
            index.saturating_add_signed(by).min(stops.len().saturating_sub(1))
        };
        let rows = if self.y.end > self.y.start { down } else { -down };
        Cursor { column: step(cursor.column, right, &self.columns), row: step(cursor.row, rows, &self.rows) }
    }

    pub fn readout(&self, chart: &Chart, view: &View, cursor: Cursor) -> Option<Readout> {
        let (x, y) = (self.columns.get(cursor.column).copied(), self.rows.get(cursor.row).copied());
        let x_row = x.map(|x| ReadoutRow::new(&chart.x.label, format::brief(x, chart.x.unit)));
        let rows = match &chart.plot {
            Plot::Series(_) => {
                let shown = view.shown(chart).into_iter();
                let rows = shown.filter_map(|(index, series)| self.series_row(chart, index, series, x?));
                [x_row?].into_iter().chain(rows).collect()
            }
            Plot::Bars(bars) => {
                let bar = bars.get(cursor.row)?;
                vec![ReadoutRow::new(&bar.label, bar.text(chart.x.unit))]
            }
            Plot::Tower(storeys) => {
                let storey = storeys.get(cursor.row)?;
                let [from, to] = [storey.from, storey.to].map(|end| format::brief(end, chart.y.unit));
                let share = ReadoutRow::new(&chart.x.label, format::brief(storey.share, chart.x.unit));
                vec![ReadoutRow::new(&storey.label, format!("{from} to {to}")), share]
            }
            Plot::Map(map) => {
                let region = map.regions.get(cursor.row)?;
                let value = region.value.map_or("none".to_owned(), |value| format::sketched(value, map.unit));
                vec![ReadoutRow::new("Area", region.name.clone()), ReadoutRow::new(&map.label, value)]
            }
            Plot::HeatMap(heat) => {
                let value = (*heat.values.get(cursor.row)?.get(cursor.column)?)?;
                let y_row = ReadoutRow::new(&chart.y.label, format::brief(y?, chart.y.unit));
                vec![x_row?, y_row, ReadoutRow::new(&heat.label, format::sketched(value, heat.unit))]
            }
        };
        Some(Readout { x: x.and_then(|x| self.x.pixel(x)), y: y.and_then(|y| self.y.pixel(y)), rows })
    }

    fn series_row(&self, chart: &Chart, index: usize, series: &Series, x: f64) -> Option<ReadoutRow> {
        if series.style == Style::Companion && super::theme::is_in_a_mesh(chart, series) {
            return None;
        }
        let written = |value: f64| format::sketched(value, chart.y.unit);
        let range = series.band_at(x).map(|(low, high)| format!("{} to {}", written(low), written(high)));
        if series.style == Style::Band {
            return Some(ReadoutRow { series: Some(index), ..ReadoutRow::new(&series.label, range?) });
        }
        if let (Style::Points, scattered @ [_, _, ..]) = (series.style, series.points_at(x)) {
            let (low, high) = extent(scattered.iter().filter_map(|(_, height)| *height))?;
            let value = format!("{} from {} to {}", scattered.len(), written(low), written(high));
            return Some(ReadoutRow { series: Some(index), ..ReadoutRow::new(&series.label, value) });
        }
        let range = range.map(|range| format!(" ({range})")).unwrap_or_default();
        let (value, sign) = match (series.at(x), series.style) {
            (Some(value), _) => (value, ""),
            (None, Style::Columns | Style::Points) => return None,
            (None, _) => (series.near(x)?, "≈ "),
        };
        let is_projected = series.projected_after.is_some_and(|latest| x > latest);
        let label = format!("{}{}", series.label, if is_projected { ", projected" } else { "" });
        let row = ReadoutRow::new(&label, format!("{sign}{}{range}", written(value)));
        Some(ReadoutRow {
            series: Some(index),
            height: self.y.pixel(value).filter(|_| self.y.contains(value)),
            ..row
        })
    }
}
