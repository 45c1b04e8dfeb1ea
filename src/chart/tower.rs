//! A tower of bands, with their labels beside it so that a thin band can be named too.

use plotters::style::Color;

use super::canvas::{Align, Canvas};
use super::frame::{Frame, GAP, y_tick_count};
use super::geometry::Rect;
use super::scale::{Scale, extent};
use super::text::{self, LINE};
use super::{Stroke, View};
use crate::report::{Axis, Chart, Storey};

/// A label and up to two lines of detail.
const LABEL_HEIGHT: f64 = 3.0 * LINE + 4.0;
const LEAST_HEIGHT: f64 = 340.0;
const AXES_HEIGHT: f64 = 90.0;
const LEADER: f64 = 22.0;
/// The tower's share of the plot's width.
const WIDTH_SHARE: f64 = 0.34;

pub fn height(storeys: &[Storey], view: &View) -> f64 {
    view.height.max(LEAST_HEIGHT).max(storeys.len() as f64 * LABEL_HEIGHT + AXES_HEIGHT)
}

pub fn draw(canvas: &Canvas, chart: &Chart, storeys: &[Storey], view: &View, top: f64) -> (Scale, Scale) {
    let amounts = Scale::new(extent(storeys.iter().flat_map(|storey| [storey.from, storey.to])), false);
    let scales = (Scale::new(Some((0.0, 1.0)), false), amounts.rounded(y_tick_count(view)));
    // The shares need no axis, as the labels give them.
    let bare = Chart { x: Axis::default(), ..chart.clone() };
    let frame = Frame::new(&bare, view, scales, top, top + height(storeys, view));
    let (plot, theme) = (frame.plot, canvas.theme);
    let right = plot.left + WIDTH_SHARE * (plot.right - plot.left);
    frame.draw_y_axis(canvas, view, plot.left + GAP / 2.0);

    let pixel = |amount: f64| frame.y.pixel(amount).unwrap_or(plot.bottom);
    let middles: Vec<f64> =
        storeys.iter().map(|storey| pixel(storey.from).midpoint(pixel(storey.to))).collect();
    let places = spread_out(&middles, plot.top, plot.bottom);
    for (index, storey) in storeys.iter().enumerate() {
        let (foot, head) = (pixel(storey.from), pixel(storey.to));
        let filled = plot.left + storey.share * (right - plot.left);
        canvas.fill(Rect::between((filled, head), (right, foot)), theme.muted().mix(0.25));
        canvas.fill(Rect::between((plot.left, head), (filled, foot)), theme.series(0));
        canvas.line(&[(plot.left, foot), (right, foot)], theme.paper(), 2.0, Stroke::Solid);
        canvas.hairline((right + 2.0, middles[index]), (right + LEADER - 4.0, places[index]), theme.muted());
        draw_label(canvas, storey, (right + LEADER, places[index]), plot.right - right - LEADER);
    }
    (frame.x, frame.y)
}

/// Heights for the labels, from the bottom up, as near to the `wanted` as they can be without touching.
fn spread_out(wanted: &[f64], top: f64, bottom: f64) -> Vec<f64> {
    let mut places = wanted.to_vec();
    let mut lowest = bottom - LINE;
    for place in &mut places {
        *place = place.min(lowest);
        lowest = *place - LABEL_HEIGHT;
    }
    let mut highest = top + LINE;
    for place in places.iter_mut().rev() {
        *place = place.max(highest);
        highest = *place + LABEL_HEIGHT;
    }
    places
}

fn draw_label(canvas: &Canvas, storey: &Storey, (left, middle): (f64, f64), room: f64) {
    let mut lines = text::wrap(&storey.detail, room);
    if lines.len() > 2 {
        lines[1] = text::shortened(&lines[1..].join(" "), room);
        lines.truncate(2);
    }
    let first = middle - lines.len() as f64 * LINE / 2.0;
    canvas.bold_text(&text::shortened(&storey.label, room / text::BOLD), (left, first), Align::Left);
    for (index, words) in lines.iter().enumerate() {
        canvas.text(words, (left, first + (index + 1) as f64 * LINE), Align::Left, canvas.theme.muted());
    }
}
