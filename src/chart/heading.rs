//! The title and legend of a chart that stands alone.

use plotters::style::Color;

use super::canvas::{Align, Canvas};
use super::frame::{margin, room};
use super::geometry::{Point, Rect};
use super::text::{self, BOLD, LINE};
use super::{Detail, Look, View};
use crate::report::Chart;

const SWATCH: f64 = 24.0;

#[derive(Default)]
pub struct Heading {
    title: Vec<(Point, String)>,
    legend: Vec<Entry>,
    height: f64,
}

struct Entry {
    at: Point,
    look: Look,
    label: String,
}

impl Heading {
    pub fn new(chart: &Chart, view: &View) -> Self {
        let mut heading = Self::default();
        if view.detail != Detail::Standalone {
            return heading;
        }
        let (left, mut y) = (margin(view), margin(view) - LINE / 2.0);
        for line in text::wrap(&chart.title, room(view) / BOLD) {
            y += LINE;
            heading.title.push(((left, y), line));
        }
        let mut x = f64::INFINITY;
        let listed = super::legend(chart);
        let is_listed = |index: usize| listed.iter().any(|(place, _)| *place == index);
        for (index, series) in view.shown(chart).into_iter().filter(|(index, _)| is_listed(*index)) {
            let label = text::shortened(&series.label, room(view) - SWATCH);
            let width = SWATCH + text::width(&label);
            if x + width > left + room(view) {
                (x, y) = (left, y + LINE + 6.0);
            }
            heading.legend.push(Entry { at: (x, y), look: Look::of(chart, index), label });
            x += width + 14.0;
        }
        Self { height: y + LINE + 4.0, ..heading }
    }

    pub fn height(&self) -> f64 {
        self.height
    }

    pub fn draw(&self, canvas: &Canvas) {
        for (at, line) in &self.title {
            canvas.bold_text(line, *at, Align::Left);
        }
        for &Entry { at: (x, y), look, ref label } in &self.legend {
            let color = canvas.theme.series(look.hue);
            match look.shade {
                Some(shade) => canvas.fill(Rect::sized((x, y - 5.0), SWATCH - 5.0, 10.0), color.mix(shade)),
                None if look.is_dots => canvas.dot((x + SWATCH / 2.0, y), 3.5, color),
                None => {
                    canvas.line(&[(x, y), (x + SWATCH - 5.0, y)], color, look.width.min(2.0), look.stroke)
                }
            }
            canvas.text(label, (x + SWATCH, y), Align::Left, canvas.theme.ink());
        }
    }
}
