//! Horizontal bars, each under its label so that a phone has room for both.

use plotters::style::Color;

use super::View;
use super::canvas::{Align, Canvas};
use super::frame::{GAP, draw_x_axis, foot_height, margin, room};
use super::geometry::Rect;
use super::scale::{Scale, extent};
use super::text::{self, LINE};
use crate::report::{Bar, Chart};

const THICKNESS: f64 = 12.0;
const VALUE_WIDTH: f64 = 90.0;
const KEY_HEIGHT: f64 = LINE + GAP;

fn label_lines(chart: &Chart, bar: &Bar, view: &View) -> Vec<String> {
    let value_width = (text::BOLD * text::width(&bar.text(chart.x.unit)) + GAP).max(VALUE_WIDTH);
    text::wrap(&bar.label, room(view) - value_width)
}

/// Every row is as tall as the longest label needs.
fn row_height(chart: &Chart, bars: &[Bar], view: &View) -> f64 {
    let lines = bars.iter().map(|bar| label_lines(chart, bar, view).len()).max().unwrap_or(1);
    lines as f64 * LINE + THICKNESS + 14.0
}

/// Only a tornado has a key.
fn key_height(bars: &[Bar]) -> f64 {
    if bars.iter().any(|bar| bar.pivot.is_some()) { KEY_HEIGHT } else { 0.0 }
}

pub fn height(chart: &Chart, bars: &[Bar], view: &View) -> f64 {
    key_height(bars) + bars.len() as f64 * row_height(chart, bars, view) + foot_height(&chart.x, view)
}

/// The y scale counts rows from the top.
pub fn draw(canvas: &Canvas, chart: &Chart, bars: &[Bar], view: &View, top: f64) -> (Scale, Scale) {
    if key_height(bars) > 0.0 {
        draw_key(canvas, view, top);
    }
    let (theme, row, top) = (canvas.theme, row_height(chart, bars, view), top + key_height(bars));
    let (left, right) = (margin(view), view.width - margin(view));
    let ends = bars.iter().flat_map(|bar| [bar.from, bar.to].into_iter().chain(bar.pivot));
    let x = Scale::new(extent(ends), false).onto(left, right);
    for (index, bar) in bars.iter().enumerate() {
        let foot = top + (index + 1) as f64 * row - GAP;
        let above = foot - THICKNESS - LINE / 2.0 - 2.0;
        for (line, words) in label_lines(chart, bar, view).iter().rev().enumerate() {
            canvas.text(words, (left, above - line as f64 * LINE), Align::Left, theme.ink());
        }
        canvas.bold_text(&bar.text(chart.x.unit), (right, above), Align::Right);
        canvas.fill(Rect::between((left, foot - THICKNESS), (right, foot)), theme.grid().mix(0.5));
        draw_bar(canvas, bar, &x, foot);
    }
    let bottom = top + bars.len() as f64 * row;
    draw_x_axis(canvas, &chart.x, &x, view, bottom);
    (x, Scale::new(Some((-0.5, bars.len() as f64 - 0.5)), false).onto(top, bottom))
}

fn draw_bar(canvas: &Canvas, bar: &Bar, x: &Scale, foot: f64) {
    let (theme, pixel) = (canvas.theme, |value: f64| x.pixel(value).unwrap_or(x.start));
    let stretch = |from: f64, to: f64| Rect::between((pixel(from), foot - THICKNESS), (pixel(to), foot));
    let Some(pivot) = bar.pivot else {
        let color = theme.series(usize::from(bar.to < bar.from)).mix(if bar.emphasised { 1.0 } else { 0.55 });
        return canvas.fill(stretch(bar.from, bar.to), color);
    };
    // If both sides go the same way, the shorter must lie on top.
    let mut sides = [(bar.from, 0), (bar.to, 1)];
    sides.sort_by(|a, b| (b.0 - pivot).abs().total_cmp(&(a.0 - pivot).abs()));
    for (end, hue) in sides {
        canvas.fill(stretch(pivot, end), theme.series(hue));
    }
    canvas.hairline((pixel(pivot), foot - THICKNESS - 2.0), (pixel(pivot), foot + 2.0), theme.ink());
}

fn draw_key(canvas: &Canvas, view: &View, top: f64) {
    let (mut left, middle) = (margin(view), top + LINE / 2.0);
    for (hue, side) in Bar::SIDES.into_iter().enumerate() {
        canvas.fill(Rect::sized((left, middle - 4.0), THICKNESS, 8.0), canvas.theme.series(hue));
        canvas.text(side, (left + THICKNESS + 5.0, middle), Align::Left, canvas.theme.muted());
        left += THICKNESS + text::width(side) + 3.0 * GAP;
    }
}
