//! Marked points and vertical rules, with labels that keep off each other and off the curves.

use plotters::style::Color;

use super::canvas::{Align, Canvas};
use super::frame::Frame;
use super::geometry::{Point, Rect};
use super::text::{self, LINE};
use super::{Detail, Stroke, View};
use crate::report::{Chart, Marker};

const RADIUS: f64 = 4.5;

pub fn draw(canvas: &Canvas, frame: &Frame, chart: &Chart, view: &View, curves: &[Vec<Point>]) {
    let markers = chart.markers.iter().take(view.most_items());
    let placed: Vec<(&Marker, Point)> =
        markers.filter_map(|marker| Some((marker, anchor(frame, marker)?))).collect();
    let mut curves = curves.to_vec();
    let mut taken = Vec::new();
    for &(marker, at) in &placed {
        if marker.y.is_some() {
            taken.push(Rect::between(at, at).grown(RADIUS + 1.0));
        } else {
            let rule = vec![at, (at.0, frame.plot.bottom)];
            canvas.line(&rule, canvas.theme.muted(), 1.0, Stroke::Dotted);
            curves.push(rule);
        }
    }
    let mut labels = Vec::new();
    for &(marker, at) in placed.iter().filter(|_| view.detail != Detail::Sketch) {
        let label = text::shortened(&marker.label, frame.plot.right - frame.plot.left - 4.0);
        if let Some(place) = best_place(&label, at, &frame.plot, &taken, &curves) {
            curves.extend(leader(canvas, marker, place, at));
            taken.push(place);
            labels.push((label, place, at));
        }
    }
    labels.iter().for_each(|(label, place, at)| draw_label(canvas, label, *place, *at));
    for &(_, at) in placed.iter().filter(|(marker, _)| marker.y.is_some()) {
        canvas.dot(at, RADIUS + 2.0, canvas.theme.paper());
        canvas.dot(at, RADIUS, canvas.theme.ink());
    }
}

/// The marked point or the top of the rule, if it is in view.
fn anchor(frame: &Frame, marker: &Marker) -> Option<Point> {
    let height = marker.y.map_or(Some(frame.plot.top), |y| frame.y.pixel(y));
    frame.x.pixel(marker.x).zip(height).filter(|point| frame.plot.grown(0.5).contains(*point))
}

/// Of the free places around the anchor, the nearest that few curves cross.
fn best_place(
    label: &str,
    (x, y): Point,
    plot: &Rect,
    taken: &[Rect],
    curves: &[Vec<Point>],
) -> Option<Rect> {
    let width = text::width(label) + 4.0;
    let place = |left: f64, top: f64| {
        let left = left.min(plot.right - width).max(plot.left);
        Rect::sized((left, top.min(plot.bottom - LINE - 1.0).max(plot.top)), width, LINE)
    };
    let tops = (0..8).flat_map(|row| [y - 4.0 - f64::from(row + 1) * LINE, y + 4.0 + f64::from(row) * LINE]);
    let places = tops.flat_map(|top| [place(x + 6.0, top), place(x - 6.0 - width, top)]);
    let cost = |place: &Rect| {
        let nearest = place.nearest((x, y));
        let crossings = curves.iter().filter(|curve| !place.clip(curve).is_empty()).count();
        (nearest.0 - x).abs() + (nearest.1 - y).abs() + 60.0 * crossings as f64
    };
    let free = places.filter(|place| !taken.iter().any(|other| other.overlaps(place)));
    free.map(|place| (cost(&place), place)).min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, place)| place)
}

/// Draws a line to a label that is too far from its point to be read as belonging to it.
fn leader(canvas: &Canvas, marker: &Marker, place: Rect, anchor: Point) -> Option<Vec<Point>> {
    let end = place.nearest(anchor);
    let is_far = marker.y.is_some() && (end.0 - anchor.0).abs() + (end.1 - anchor.1).abs() > 14.0;
    is_far.then(|| canvas.hairline(anchor, end, canvas.theme.muted()))?;
    Some(vec![anchor, end])
}

fn draw_label(canvas: &Canvas, label: &str, place: Rect, anchor: Point) {
    let middle = (place.top + place.bottom) / 2.0;
    // The box is wider than most fonts need, so the words hug the side that faces their marker.
    let (x, align) = if place.right <= anchor.0 {
        (place.right - 2.0, Align::Right)
    } else {
        (place.left + 2.0, Align::Left)
    };
    canvas.fill(place, canvas.theme.paper().mix(0.8));
    canvas.text(label, (x, middle), align, canvas.theme.ink());
}
