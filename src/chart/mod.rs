//! Draws a report's charts as SVG, for the page and the command line alike.
//!
//! plotters draws the shapes. The layout is done here, because plotters measures no text without
//! a font file and so cannot keep labels apart.

mod bars;
mod canvas;
mod frame;
mod geometry;
mod heading;
mod heat;
mod key;
mod lines;
mod map;
mod markers;
mod readout;
mod scale;
mod text;
mod theme;
mod tower;

use std::collections::BTreeMap;

use self::canvas::Canvas;
pub use self::readout::{Cursor, Readout, ReadoutRow};
pub use self::scale::Scale;
pub use self::text::width as text_width;
pub use self::theme::{Look, Stroke, Theme};
use crate::report::{Chart, Plot, Series};

/// How a chart is shown: its size, and what the reader has switched.
#[derive(Clone, Debug, PartialEq)]
pub struct View {
    pub width: f64,
    /// Bars and towers take the height that they need instead.
    pub height: f64,
    pub theme: Theme,
    pub detail: Detail,
    /// The series that the reader has switched on or off, by label.
    pub switched: BTreeMap<String, bool>,
    /// Whether each axis is switched from the scale that it opens on.
    pub flip_x: bool,
    pub flip_y: bool,
    pub zoom: Option<(f64, f64)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Detail {
    /// The first series and the first marker, with ticks but no other words.
    Sketch,
    /// The page adds a title and a legend.
    Page,
    /// With its own title, legend and background.
    Standalone,
}

/// A drawn chart, and where things are in it.
#[derive(Clone, Debug, PartialEq)]
pub struct Drawing {
    pub svg: String,
    pub height: f64,
    pub x: Scale,
    pub y: Scale,
    /// The places where a cursor can stop.
    columns: Vec<f64>,
    rows: Vec<f64>,
    /// Whether each column goes with one row, as the centres of a map do.
    is_scattered: bool,
}

impl View {
    pub fn new(width: f64, height: f64, detail: Detail) -> Self {
        let (theme, switched) = (Theme::Light, BTreeMap::new());
        Self { width, height, theme, detail, switched, flip_x: false, flip_y: false, zoom: None }
    }

    /// For a file of its own.
    pub fn standalone() -> Self {
        Self::new(800.0, 440.0, Detail::Standalone)
    }

    pub fn shows(&self, series: &Series) -> bool {
        self.switched.get(&series.label).copied().unwrap_or(!series.hidden)
    }

    /// The series that are switched on, each with its place in the legend.
    fn shown<'a>(&self, chart: &'a Chart) -> Vec<(usize, &'a Series)> {
        let shown = chart.series().iter().enumerate().filter(|(_, series)| self.shows(series));
        shown.take(self.most_items()).collect()
    }

    fn most_items(&self) -> usize {
        if self.detail == Detail::Sketch { 1 } else { usize::MAX }
    }
}

/// Each label with the place of its first series. Lines that share one, such as a tree's branches, are listed once.
pub fn legend(chart: &Chart) -> Vec<(usize, &str)> {
    let labels = || chart.series().iter().map(|series| series.label.as_str()).enumerate();
    labels().filter(|(place, label)| labels().take(*place).all(|(_, earlier)| earlier != *label)).collect()
}

pub fn draw(chart: &Chart, view: &View) -> Drawing {
    let heading = heading::Heading::new(chart, view);
    let top = heading.height();
    let height = top
        + match &chart.plot {
            Plot::Bars(bars) => bars::height(chart, bars, view),
            Plot::Tower(storeys) => tower::height(storeys, view),
            _ => view.height,
        };
    let (svg, (x, y)) = Canvas::paint(view, height, |canvas| {
        heading.draw(canvas);
        match &chart.plot {
            Plot::Series(_) => lines::draw(canvas, chart, view, top),
            Plot::Bars(bars) => bars::draw(canvas, chart, bars, view, top),
            Plot::HeatMap(heat) => heat::draw(canvas, chart, heat, view, top),
            Plot::Tower(storeys) => tower::draw(canvas, chart, storeys, view, top),
            Plot::Map(regions) => map::draw(canvas, regions, view, top),
        }
    });
    let (columns, rows) = readout::stops(chart, view, &x);
    Drawing { svg, height, x, y, columns, rows, is_scattered: matches!(chart.plot, Plot::Map(_)) }
}

/// Whether a logarithmic scale is worth offering on the x axis, and on the y axis.
pub fn offers_log(chart: &Chart) -> (bool, bool) {
    let (xs, ys): (Vec<f64>, Vec<f64>) = chart.series().iter().flat_map(Series::heights).unzip();
    (chart.x.log || suits_log(&xs), chart.y.log || suits_log(&ys))
}

fn suits_log(values: &[f64]) -> bool {
    let positive = scale::extent(values.iter().copied().filter(|value| *value > 0.0));
    values.iter().all(|value| *value >= 0.0) && positive.is_some_and(|(low, high)| high > 5.0 * low)
}
