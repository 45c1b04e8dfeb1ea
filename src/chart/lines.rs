//! Charts of series: lines, areas, steps, columns, points and bands.

use std::cmp::Reverse;

use plotters::style::{Color, RGBColor};

use super::canvas::Canvas;
use super::frame::{Frame, y_tick_count};
use super::geometry::{Point, Rect};
use super::scale::{Scale, extent};
use super::theme::{BAND_SHADE, SHADE, is_in_a_mesh};
use super::{Look, Stroke, View, markers};
use crate::report::{Axis, Chart, Series, Style};

const DOT: f64 = 2.5;
/// Dots are larger below the first count, and smaller from the second.
const FEW_POINTS: usize = 16;
const CLOUD: usize = 600;

pub fn draw(canvas: &Canvas, chart: &Chart, view: &View, top: f64) -> (Scale, Scale) {
    let x = x_scale(chart, view);
    let frame = Frame::new(chart, view, (x, y_scale(chart, view, &x)), top, top + view.height);
    frame.draw_axes(canvas, chart, view);
    let mut drawn = Vec::new();
    // The first series goes over the other solid ones, and shows through the gaps in the dashed.
    let mut shown = view.shown(chart);
    shown.sort_by_key(|(index, _)| (Look::of(chart, *index).stroke != Stroke::Solid, Reverse(*index)));
    for (index, series) in
        shown.iter().filter(|(_, series)| !matches!(series.style, Style::Columns | Style::Points))
    {
        draw_band(canvas, &frame, series, canvas.theme.series(Look::of(chart, *index).hue));
    }
    for (index, series) in shown {
        drawn.extend(draw_series(canvas, &frame, Look::of(chart, index), series));
    }
    // A mesh leaves no clear space, so each label stays by its marker.
    if chart.series().iter().any(|series| is_in_a_mesh(chart, series)) {
        drawn.clear();
    }
    markers::draw(canvas, &frame, chart, view, &drawn);
    (frame.x, frame.y)
}

fn range(axis: &Axis, log: bool, values: impl Iterator<Item = f64>) -> Option<(f64, f64)> {
    let (least, most) = axis.within.unwrap_or((f64::MIN, f64::MAX));
    extent(values.filter(|value| !log || *value > 0.0).map(|value| value.min(most).max(least)))
}

/// It spans the hidden series too, so that switching one does not move the others.
fn x_scale(chart: &Chart, view: &View) -> Scale {
    let log = chart.x.log != view.flip_x;
    let xs = chart.series().iter().flat_map(|series| &series.points).map(|(x, _)| *x);
    let xs = xs.chain(chart.series().iter().flat_map(|series| &series.band).map(|(x, ..)| *x));
    let mut whole = Scale::new(range(&chart.x, log, xs), log);
    if let Some(margin) = side_margin(chart.series()) {
        (whole.low, whole.high) = (whole.value(-margin), whole.value(1.0 + margin));
    }
    let zoomed = view.zoom.map(|(low, high)| (low.max(whole.low), high.min(whole.high)));
    zoomed.filter(|(low, high)| low < high).map_or(whole, |zoomed| Scale::new(Some(zoomed), log))
}

/// Columns and scattered points need room at either end, as a share of the width.
fn side_margin(series: &[Series]) -> Option<f64> {
    let columns = series.iter().find(|series| series.style == Style::Columns);
    let is_scatter = series.first().is_some_and(|series| series.style == Style::Points);
    columns.map(|columns| (0.6 / columns.points.len() as f64).min(0.1)).or(is_scatter.then_some(0.03))
}

fn y_scale(chart: &Chart, view: &View, x: &Scale) -> Scale {
    let log = chart.y.log != view.flip_y;
    let shown = view.shown(chart);
    let mut heights: Vec<f64> = Vec::new();
    for (_, series) in &shown {
        heights.extend(series.heights().filter(|(at, _)| x.contains(*at)).map(|(_, y)| y));
        heights.extend([x.low, x.high].into_iter().filter_map(|edge| series.near(edge)));
    }
    heights.extend(chart.markers.iter().filter(|marker| x.contains(marker.x)).filter_map(|marker| marker.y));
    let is_filled = shown.iter().any(|(_, series)| matches!(series.style, Style::Area | Style::Columns));
    // On a log scale, a series that plunges must not flatten the main one.
    let main_heights = shown.iter().take(1).flat_map(|(_, series)| &series.points).filter_map(|(_, y)| *y);
    let floor = extent(main_heights.filter(|y| *y > 0.0)).map_or(0.0, |(low, _)| low / 100.0);
    let with_foot = |(low, high): (f64, f64)| match low {
        _ if log => (low.max(floor), high),
        0.0.. if is_filled || (view.zoom.is_none() && low < 0.3 * high) => (0.0, high),
        _ => (low, high),
    };
    Scale::new(range(&chart.y, log, heights.into_iter()).map(with_foot), log).rounded(y_tick_count(view))
}

/// The unbroken stretches of a series, in pixels.
fn paths(frame: &Frame, series: &Series) -> Vec<Vec<Point>> {
    let pixels: Vec<Option<Point>> = series.points.iter().map(|&(x, y)| frame.point(x, y?)).collect();
    let stretches = pixels.split(Option::is_none).filter(|stretch| !stretch.is_empty());
    let paths = stretches.map(|stretch| stretch.iter().flatten().copied().collect::<Vec<_>>());
    paths.map(|path| if series.style == Style::Steps { staircase(&path) } else { path }).collect()
}

fn staircase(path: &[Point]) -> Vec<Point> {
    let steps = path.windows(2).flat_map(|pair| [pair[0], (pair[1].0, pair[0].1)]);
    steps.chain(path.last().copied()).collect()
}

/// Returns what was drawn, for labels to keep off.
fn draw_series(canvas: &Canvas, frame: &Frame, look: Look, series: &Series) -> Vec<Vec<Point>> {
    let color = canvas.theme.series(look.hue);
    let inside = frame.plot.grown(0.5);
    let paths = paths(frame, series);
    if series.style == Style::Columns {
        draw_columns(canvas, frame, &paths.concat(), color);
        draw_error_bars(canvas, frame, series, canvas.theme.ink());
        return paths;
    }
    if series.style == Style::Points {
        draw_error_bars(canvas, frame, series, color);
        draw_points(canvas, frame, series, color);
        return paths;
    }
    if let Some(latest) = series.projected_after {
        draw_projection(canvas, frame, look, series, latest);
        return paths;
    }
    for path in &paths {
        if let [point] = path[..] {
            if inside.contains(point) {
                canvas.dot(point, DOT, color);
            }
            continue;
        }
        if series.style == Style::Area {
            shade_below(canvas, frame, path, color);
        }
        inside.clip(path).iter().for_each(|piece| canvas.line(piece, color, look.width, look.stroke));
    }
    paths
}

/// A line up to `latest`, a dot there, and a thinner broken line beyond.
fn draw_projection(canvas: &Canvas, frame: &Frame, look: Look, series: &Series, latest: f64) {
    let (color, inside) = (canvas.theme.series(look.hue), frame.plot.grown(0.5));
    let broken = if look.stroke == Stroke::Solid { Stroke::Dashed } else { look.stroke };
    for (span, width, stroke) in [(f64::MIN..=latest, 2.0, look.stroke), (latest..=f64::MAX, 1.3, broken)] {
        let points = series.points.iter().filter(|(x, _)| span.contains(x));
        let path: Vec<Point> = points.filter_map(|&(x, y)| frame.point(x, y?)).collect();
        inside.clip(&path).iter().for_each(|piece| canvas.line(piece, color, width, stroke));
    }
    let point = series.at(latest).and_then(|height| frame.point(latest, height));
    if let Some(point) = point.filter(|point| inside.contains(*point)) {
        canvas.dot(point, 3.5, color);
    }
}

/// A cloud has smaller, fainter dots, so that its density shows. A size sets a dot's area.
fn draw_points(canvas: &Canvas, frame: &Frame, series: &Series, color: RGBColor) {
    let (usual, opacity) = match series.points.len() {
        ..FEW_POINTS => (1.5 * DOT, 1.0),
        FEW_POINTS..CLOUD => (DOT, 1.0),
        _ => (0.7 * DOT, 0.45),
    };
    let largest = series.sizes.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
    for (index, &(x, y)) in series.points.iter().enumerate() {
        let Some(point) =
            y.and_then(|y| frame.point(x, y)).filter(|point| frame.plot.grown(0.5).contains(*point))
        else {
            continue;
        };
        match series.sizes.get(index) {
            Some(size) => canvas.dot(point, usual * (0.6 + 2.4 * (size / largest).sqrt()), color.mix(0.55)),
            None => canvas.dot(point, usual, color.mix(opacity)),
        }
    }
}

fn draw_error_bars(canvas: &Canvas, frame: &Frame, series: &Series, ink: RGBColor) {
    let inside = frame.plot.grown(0.5);
    let cap = (0.25 * (frame.plot.right - frame.plot.left) / series.points.len() as f64).min(4.0);
    for &(at, low, high) in series.band.iter().filter(|(_, low, high)| low < high) {
        let Some((x, top)) = frame.point(at, high) else { continue };
        let foot = frame.y.pixel(low).unwrap_or(1e4);
        let caps = [top, foot].map(|y| [(x - cap, y), (x + cap, y)]);
        for line in [[(x, top), (x, foot)], caps[0], caps[1]] {
            inside.clip(&line).iter().for_each(|piece| canvas.line(piece, ink, 1.2, Stroke::Solid));
        }
    }
}

fn baseline(frame: &Frame) -> f64 {
    frame.y.pixel(0.0).map_or(frame.plot.bottom, |height| frame.plot.nearest((0.0, height)).1)
}

fn shade_below(canvas: &Canvas, frame: &Frame, path: &[Point], color: RGBColor) {
    let mut outline = frame.plot.pressed(path);
    if let (Some(first), Some(last)) = (outline.first(), outline.last()) {
        outline.extend([last.0, first.0].map(|x| (x, baseline(frame))));
        canvas.polygon(&outline, color.mix(SHADE));
    }
}

fn draw_band(canvas: &Canvas, frame: &Frame, series: &Series, color: RGBColor) {
    let edge = |pick: fn(&(f64, f64, f64)) -> f64| -> Vec<Point> {
        // An edge that a log scale cannot show lies below the plot.
        let point =
            |at: &(f64, f64, f64)| Some((frame.x.pixel(at.0)?, frame.y.pixel(pick(at)).unwrap_or(1e4)));
        let path: Vec<Point> = series.band.iter().filter_map(point).collect();
        frame.plot.pressed(&path)
    };
    let outline: Vec<Point> = edge(|at| at.1).into_iter().chain(edge(|at| at.2).into_iter().rev()).collect();
    if outline.len() > 2 {
        canvas
            .polygon(&outline, color.mix(if series.style == Style::Band { BAND_SHADE } else { 1.5 * SHADE }));
    }
}

fn draw_columns(canvas: &Canvas, frame: &Frame, tops: &[Point], color: RGBColor) {
    let closest = tops.windows(2).map(|pair| pair[1].0 - pair[0].0).fold(f64::INFINITY, f64::min);
    let half = (0.4 * closest).clamp(0.6, 12.0);
    for &(x, y) in tops.iter().filter(|(x, _)| (frame.plot.left..=frame.plot.right).contains(x)) {
        let [top, foot] =
            [(x - half, y), (x + half, baseline(frame))].map(|corner| frame.plot.nearest(corner));
        canvas.fill(Rect::between(top, foot), color.mix(0.8));
    }
}
