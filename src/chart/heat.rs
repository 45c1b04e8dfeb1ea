//! Heat maps, in the viridis colours, which keep their order in grey and for colour-blind readers.
//! One that diverges runs from blue through the paper's grey to orange.

use plotters::style::RGBColor;
use plotters::style::colors::colormaps::ViridisRGB;

use super::canvas::Canvas;
use super::frame::Frame;
use super::geometry::Rect;
use super::key::{KEY_HEIGHT, Key};
use super::scale::{Scale, extent};
use super::{Theme, View, markers};
use crate::math::grid::round_up;
use crate::report::{Chart, HeatMap};

const LEAST_REACH: f64 = 1e-3;

pub fn draw(canvas: &Canvas, chart: &Chart, heat: &HeatMap, view: &View, top: f64) -> (Scale, Scale) {
    let shades = shades(heat);
    Key { label: &heat.label, unit: heat.unit, shades, color: &|shade| color(heat, canvas.theme, shade) }
        .draw(canvas, view, top);
    let scales = (edge_to_edge(&heat.xs), edge_to_edge(&heat.ys));
    let frame = Frame::new(chart, view, scales, top + KEY_HEIGHT, top + view.height);
    frame.draw_axes(canvas, chart, view);
    let plot = frame.plot;
    let width = (plot.right - plot.left) / heat.xs.len() as f64;
    let height = (plot.bottom - plot.top) / heat.ys.len() as f64;
    for (row, values) in heat.values.iter().enumerate() {
        for (column, value) in values.iter().enumerate() {
            let Some(shade) = value.and_then(|value| shades.pixel(value)) else { continue };
            let corner = (plot.left + column as f64 * width, plot.bottom - (row + 1) as f64 * height);
            // Cells overlap a little, or the paper would show between them.
            canvas.fill(Rect::sized(corner, width, height).grown(0.4), color(heat, canvas.theme, shade));
        }
    }
    markers::draw(canvas, &frame, chart, view, &[]);
    (frame.x, frame.y)
}

fn shades(heat: &HeatMap) -> Scale {
    let values = heat.values.iter().flatten().flatten().copied();
    if !heat.diverging {
        return Scale::new(extent(values.filter(|value| !heat.log || *value > 0.0)), heat.log);
    }
    // Zero stays in the middle, and rounding errors alone get no colour.
    let largest = values.map(f64::abs).fold(LEAST_REACH, f64::max);
    let reach = if largest > 1.0 { largest.ceil() } else { round_up(largest) };
    Scale::new(Some((-reach, reach)), false)
}

fn color(heat: &HeatMap, theme: Theme, shade: f64) -> RGBColor {
    let shade = shade.clamp(0.0, 1.0);
    if heat.diverging { theme.diverging(2.0 * shade - 1.0) } else { ViridisRGB::get_color(shade) }
}

fn edge_to_edge(centres: &[f64]) -> Scale {
    let half_cell =
        |(low, high): (f64, f64)| (high - low) / (2 * centres.len()).saturating_sub(2).max(1) as f64;
    let range = extent(centres.iter().copied());
    Scale::new(range.map(|range| (range.0 - half_cell(range), range.1 + half_cell(range))), false)
}
