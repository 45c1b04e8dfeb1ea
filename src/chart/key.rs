//! The strip that says what each colour stands for.

use plotters::style::RGBColor;

use super::View;
use super::canvas::{Align, Canvas};
use super::frame::{GAP, margin, room};
use super::geometry::Rect;
use super::scale::Scale;
use super::text::{self, LINE};
use crate::report::{Unit, format};

pub const KEY_HEIGHT: f64 = 3.0 * LINE;
const STEPS: usize = 40;

pub struct Key<'a> {
    pub label: &'a str,
    pub unit: Unit,
    pub shades: Scale,
    /// For a shade from 0 to 1.
    pub color: &'a dyn Fn(f64) -> RGBColor,
}

impl Key<'_> {
    pub fn draw(&self, canvas: &Canvas, view: &View, top: f64) {
        let (left, middle, muted) = (margin(view), top + 1.7 * LINE, canvas.theme.muted());
        canvas.text(&text::shortened(self.label, room(view)), (left, top + LINE / 2.0), Align::Left, muted);
        let [low, high] = [self.shades.low, self.shades.high].map(|value| format::sketched(value, self.unit));
        let start = left + text::width(&low) + GAP;
        let width = (room(view) - text::width(&low) - text::width(&high) - 2.0 * GAP).min(200.0);
        canvas.text(&low, (left, middle), Align::Left, muted);
        canvas.text(&high, (start + width + GAP, middle), Align::Left, muted);
        for step in 0..STEPS {
            let share = step as f64 / STEPS as f64;
            let swatch = Rect::sized((start + share * width, middle - 4.0), width / STEPS as f64, 8.0);
            canvas.fill(swatch.grown(0.4), (self.color)(share + 0.5 / STEPS as f64));
        }
    }
}
