//! Horizontal bars, each under its label so that a phone has room for both.

use plotters::style::Color;

use super::View;
use super::canvas::{Align, Canvas};
use super::frame::{GAP, draw_x_axis, foot_height, margin, room};
use super::geometry::Rect;
use super::scale::{Scale, extent};
use super::text::{self, LINE};
use crate::report::{Bar, Chart, format};

const THICKNESS: f64 = 12.0;
const VALUE_WIDTH: f64 = 90.0;

fn label_lines(bar: &Bar, view: &View) -> Vec<String> {
    text::wrap(&bar.label, room(view) - VALUE_WIDTH)
}

/// Every row is as tall as the longest label needs.
fn row_height(bars: &[Bar], view: &View) -> f64 {
    let lines = bars.iter().map(|bar| label_lines(bar, view).len()).max().unwrap_or(1);
    lines as f64 * LINE + THICKNESS + 14.0
}

pub fn height(chart: &Chart, bars: &[Bar], view: &View) -> f64 {
    bars.len() as f64 * row_height(bars, view) + foot_height(&chart.x, view)
}

/// The y scale counts rows from the top.
pub fn draw(canvas: &Canvas, chart: &Chart, bars: &[Bar], view: &View, top: f64) -> (Scale, Scale) {
    let (theme, row) = (canvas.theme, row_height(bars, view));
    let (left, right) = (margin(view), view.width - margin(view));
    let ends = bars.iter().flat_map(|bar| [bar.from, bar.to]);
    let x = Scale::new(extent(ends), false).onto(left, right);
    for (index, bar) in bars.iter().enumerate() {
        let foot = top + (index + 1) as f64 * row - GAP;
        let above = foot - THICKNESS - LINE / 2.0 - 2.0;
        for (line, words) in label_lines(bar, view).iter().rev().enumerate() {
            canvas.text(words, (left, above - line as f64 * LINE), Align::Left, theme.ink());
        }
        canvas.bold_text(&format::brief(bar.to - bar.from, chart.x.unit), (right, above), Align::Right);
        canvas.fill(Rect::between((left, foot - THICKNESS), (right, foot)), theme.grid().mix(0.5));
        let [from, to] = [bar.from, bar.to].map(|end| x.pixel(end).unwrap_or(left));
        let color = theme.series(usize::from(bar.to < bar.from)).mix(if bar.emphasised { 1.0 } else { 0.55 });
        canvas.fill(Rect::between((from, foot - THICKNESS), (to, foot)), color);
    }
    let bottom = top + bars.len() as f64 * row;
    draw_x_axis(canvas, &chart.x, &x, view, bottom);
    (x, Scale::new(Some((-0.5, bars.len() as f64 - 0.5)), false).onto(top, bottom))
}
