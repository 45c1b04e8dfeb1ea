//! Maps of regions, in the colours of a heat map.

use plotters::style::colors::colormaps::ViridisRGB;

use super::canvas::Canvas;
use super::frame::{margin, room};
use super::geometry::Point;
use super::key::{KEY_HEIGHT, Key};
use super::scale::{Scale, extent};
use super::{Stroke, View};
use crate::report::Map;

/// With more regions than this, the lines between them are thinner.
const MANY: usize = 300;

pub fn draw(canvas: &Canvas, map: &Map, view: &View, top: f64) -> (Scale, Scale) {
    let (shades, color) =
        (Scale::new(Some(map.range), false), |shade: f64| ViridisRGB::get_color(shade.clamp(0.0, 1.0)));
    Key { label: &map.label, unit: map.unit, shades, color: &color }.draw(canvas, view, top);
    let corners = || map.regions.iter().flat_map(|region| &region.outline);
    let (x, y) = (
        Scale::new(extent(corners().map(|corner| corner.0)), false),
        Scale::new(extent(corners().map(|corner| corner.1)), false),
    );
    let height = view.height - KEY_HEIGHT - margin(view);
    let zoom = (room(view) / (x.high - x.low)).min(height / (y.high - y.low));
    let [across, up] = [x, y].map(|scale| zoom * (scale.high - scale.low) / 2.0);
    let middle = (view.width / 2.0, top + KEY_HEIGHT + height / 2.0);
    let (x, y) = (x.onto(middle.0 - across, middle.0 + across), y.onto(middle.1 + up, middle.1 - up));
    for region in &map.regions {
        let mut outline: Vec<Point> =
            region.outline.iter().filter_map(|corner| x.pixel(corner.0).zip(y.pixel(corner.1))).collect();
        canvas.polygon(
            &outline,
            region.value.and_then(|value| shades.pixel(value)).map_or(canvas.theme.grid(), color),
        );
        outline.extend(outline.first().copied());
        canvas.line(
            &outline,
            canvas.theme.paper(),
            if map.regions.len() > MANY { 0.3 } else { 1.0 },
            Stroke::Solid,
        );
    }
    (x, y)
}
