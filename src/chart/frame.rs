//! Axes: the room that they leave for the plot, and their ticks, grid and titles.

use super::canvas::{Align, Canvas};
use super::geometry::{Point, Rect};
use super::scale::{Scale, Tick};
use super::text::{self, LINE};
use super::{Detail, View};
use crate::report::{Axis, Chart, Unit};

pub const GAP: f64 = 8.0;

pub struct Frame {
    pub x: Scale,
    pub y: Scale,
    pub plot: Rect,
    y_ticks: Vec<Tick>,
    y_title: Vec<String>,
}

/// The empty edge of the picture.
pub fn margin(view: &View) -> f64 {
    if view.detail == Detail::Standalone { 20.0 } else { 1.0 }
}

/// The width between the margins.
pub fn room(view: &View) -> f64 {
    view.width - 2.0 * margin(view)
}

pub fn y_tick_count(view: &View) -> usize {
    (view.height / 48.0).clamp(2.0, 8.0) as usize
}

fn title(axis: &Axis, view: &View) -> Vec<String> {
    let needs_unit = axis.unit == Unit::Years && !axis.label.to_lowercase().contains("year");
    let unit = if needs_unit { " (years)" } else { "" };
    match view.detail {
        Detail::Sketch => Vec::new(),
        _ => text::wrap(&format!("{}{unit}", axis.label), room(view)),
    }
}

/// The height of the x axis's ticks and title.
pub fn foot_height(axis: &Axis, view: &View) -> f64 {
    let title = title(axis, view).len() as f64;
    LINE + 4.0 + title * (LINE + 4.0) + margin(view)
}

impl Frame {
    /// Fills the picture between the heights `top` and `bottom`.
    pub fn new(chart: &Chart, view: &View, (x, y): (Scale, Scale), top: f64, bottom: f64) -> Self {
        // The height of a density means nothing without its title.
        let is_bare_density = view.detail == Detail::Sketch && chart.y.unit == Unit::PerMoney;
        let has_y_axis = !chart.y.label.is_empty() && !is_bare_density;
        let mut y_ticks = y.ticks(y_tick_count(view) + 1, chart.y.unit);
        y_ticks.retain(|tick| has_y_axis && tick.suits(&chart.y));
        let y_title = title(&chart.y, view);
        let labels = y_ticks.iter().map(|tick| text::width(&tick.label)).fold(0.0, f64::max);
        let plot = Rect {
            left: margin(view) + labels + GAP,
            top: top + y_title.len() as f64 * (LINE + 4.0) + 10.0,
            right: view.width - margin(view) - GAP,
            bottom: bottom - foot_height(&chart.x, view),
        };
        Self { x: x.onto(plot.left, plot.right), y: y.onto(plot.bottom, plot.top), plot, y_ticks, y_title }
    }

    pub fn point(&self, x: f64, y: f64) -> Option<Point> {
        self.x.pixel(x).zip(self.y.pixel(y))
    }

    pub fn draw_axes(&self, canvas: &Canvas, chart: &Chart, view: &View) {
        self.draw_y_axis(canvas, view, self.plot.right);
        draw_x_axis(canvas, &chart.x, &self.x, view, self.plot.bottom);
    }

    /// Its grid lines run as far as the pixel `right`.
    pub fn draw_y_axis(&self, canvas: &Canvas, view: &View, right: f64) {
        let (theme, plot) = (canvas.theme, self.plot);
        for (line, words) in self.y_title.iter().rev().enumerate() {
            let height = plot.top - 22.0 - line as f64 * LINE;
            canvas.text(words, (margin(view), height), Align::Left, theme.muted());
        }
        for tick in &self.y_ticks {
            let Some(height) = self.y.pixel(tick.value) else { continue };
            canvas.hairline((plot.left, height), (right, height), theme.grid());
            canvas.text(&tick.label, (plot.left - GAP, height), Align::Right, theme.muted());
        }
    }
}

pub fn draw_x_axis(canvas: &Canvas, axis: &Axis, scale: &Scale, view: &View, height: f64) {
    let muted = canvas.theme.muted();
    canvas.hairline((scale.start, height), (scale.end, height), muted);
    for tick in scale.ticks_across(axis) {
        let Some(x) = scale.pixel(tick.value) else { continue };
        canvas.hairline((x, height), (x, height + 4.0), muted);
        let half = text::width(&tick.label) / 2.0;
        let centre = x.min(view.width - half).max(half);
        canvas.text(&tick.label, (centre, height + 13.0), Align::Center, muted);
    }
    for (line, words) in title(axis, view).iter().enumerate() {
        let at = (view.width / 2.0, height + 32.0 + line as f64 * LINE);
        canvas.text(words, at, Align::Center, muted);
    }
}
