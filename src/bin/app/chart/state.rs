//! What the reader has done to a chart, and the gestures that do it.

use std::collections::BTreeMap;
use std::sync::Arc;

use actuarium::internal::chart::{Cursor, Detail, Drawing, Readout, Scale, View, draw};
use actuarium::report::Chart;
use leptos::ev::{KeyboardEvent, PointerEvent};
use leptos::html::Div;
use leptos::prelude::*;

use super::LEAST_WIDTH;
use crate::{dom, theme};

/// A shorter drag is a click.
const LEAST_DRAG: f64 = 12.0;

#[derive(Clone, Copy)]
pub struct ChartState {
    pub chart: Memo<Arc<Chart>>,
    pub view: Memo<View>,
    pub drawing: Memo<Option<Drawing>>,
    pub switched: RwSignal<BTreeMap<String, bool>>,
    pub flip_x: RwSignal<bool>,
    pub flip_y: RwSignal<bool>,
    /// Each zoom lies within the one before it.
    pub zooms: RwSignal<Vec<(f64, f64)>>,
    /// The pixels where a drag began and where it is now.
    pub selection: RwSignal<Option<(f64, f64)>>,
    cursor: RwSignal<Option<Cursor>>,
    /// The x that was last read, which the zoom button closes in on.
    interest: StoredValue<Option<f64>>,
    plot: NodeRef<Div>,
}

impl ChartState {
    pub fn new(chart: Memo<Arc<Chart>>, plot: NodeRef<Div>) -> Self {
        let (width, theme) = (dom::width_of(plot), theme::current());
        let (switched, flip_x, flip_y) = (RwSignal::default(), RwSignal::default(), RwSignal::default());
        let zooms = RwSignal::new(Vec::new());
        let view = Memo::new(move |_| View {
            theme: theme.get(),
            switched: switched.get(),
            flip_x: flip_x.get(),
            flip_y: flip_y.get(),
            zoom: zooms.read().last().copied(),
            ..View::new(width.get(), (0.4 * width.get()).clamp(270.0, 340.0).round(), Detail::Page)
        });
        let drawing =
            Memo::new(move |_| (width.get() >= LEAST_WIDTH).then(|| draw(&chart.read(), &view.read())));
        let (selection, cursor, interest) =
            (RwSignal::default(), RwSignal::default(), StoredValue::default());
        Self { chart, view, drawing, switched, flip_x, flip_y, zooms, selection, cursor, interest, plot }
    }

    pub fn readout(self) -> Option<Readout> {
        let cursor = self.cursor.get()?;
        self.drawing.read().as_ref()?.readout(&self.chart.read(), &self.view.read(), cursor)
    }

    pub fn can_zoom(self) -> bool {
        !self.chart.read().series().is_empty()
    }

    fn x_scale(self) -> Option<Scale> {
        self.drawing.read().as_ref().map(|drawing| drawing.x)
    }

    fn position(self, event: &PointerEvent) -> Option<(f64, f64)> {
        let bounds = self.plot.get()?.get_bounding_client_rect();
        Some((f64::from(event.client_x()) - bounds.left(), f64::from(event.client_y()) - bounds.top()))
    }

    fn move_cursor(self, to: impl FnOnce(&Drawing) -> Cursor) {
        self.cursor.set(self.drawing.read().as_ref().map(to));
        let pixel = self.readout().and_then(|readout| readout.x);
        self.interest.set_value(pixel.zip(self.x_scale()).map(|(pixel, scale)| scale.value(pixel)));
    }

    /// A finger reads values as it moves. A mouse also selects a range to zoom to.
    pub fn press(self, event: &PointerEvent) {
        self.point(event);
        if event.pointer_type() == "mouse" && event.button() == 0 && self.can_zoom() {
            self.selection.set(self.position(event).map(|(x, _)| (x, x)));
            self.plot.get().inspect(|plot| _ = plot.set_pointer_capture(event.pointer_id()));
        }
    }

    pub fn point(self, event: &PointerEvent) {
        let Some((x, y)) = self.position(event) else { return };
        self.move_cursor(|drawing| drawing.cursor_at(x, y));
        self.selection.update(|selection| *selection = selection.map(|(from, _)| (from, x)));
    }

    pub fn release(self) {
        let selection = self.selection.write().take();
        if let Some((from, to)) = selection.filter(|(from, to)| (to - from).abs() >= LEAST_DRAG) {
            self.zoom_to(from, to);
        }
    }

    /// Also called as the chart is removed, when its signals may have gone.
    pub fn clear(self) {
        self.cursor.try_set(None);
        self.selection.try_set(None);
    }

    fn zoom_to(self, from: f64, to: f64) {
        let range = self.drawing.read().as_ref().and_then(|drawing| drawing.range_between(from, to));
        self.zooms.write().extend(range);
        self.cursor.set(None);
    }

    /// To half the range, around the last place read, or else the first marker.
    pub fn zoom_in(self) {
        let Some(scale) = self.x_scale().filter(|_| self.can_zoom()) else { return };
        let marker = self.chart.read().markers.first().map(|marker| marker.x);
        let centre = self.interest.get_value().or(marker).and_then(|x| scale.pixel(x));
        let quarter = (scale.end - scale.start) / 4.0;
        let centre =
            centre.unwrap_or(scale.start + 2.0 * quarter).clamp(scale.start + quarter, scale.end - quarter);
        self.zoom_to(centre - quarter, centre + quarter);
    }

    pub fn focus(self) {
        self.plot.get().inspect(|plot| _ = plot.focus());
    }

    pub fn show_all(self) {
        self.zooms.maybe_update(|zooms| !std::mem::take(zooms).is_empty());
    }

    pub fn zoom_out(self) {
        self.zooms.write().pop();
    }

    pub fn key(self, event: &KeyboardEvent) {
        if event.ctrl_key() || event.meta_key() || event.alt_key() {
            return;
        }
        let stride = if event.shift_key() { 10 } else { 1 };
        match event.key().as_str() {
            "ArrowLeft" => self.step(-stride, 0),
            "ArrowRight" => self.step(stride, 0),
            "ArrowUp" if !self.can_zoom() => self.step(0, -stride),
            "ArrowDown" if !self.can_zoom() => self.step(0, stride),
            "+" | "=" => self.zoom_in(),
            "-" => self.zoom_out(),
            "Escape" => self.clear(),
            _ => return,
        }
        event.prevent_default();
    }

    fn step(self, right: isize, down: isize) {
        let cursor = self.cursor.get();
        self.move_cursor(|drawing| match cursor {
            Some(cursor) => drawing.moved(cursor, right, down),
            None => drawing.home(&self.chart.read()),
        });
    }
}
