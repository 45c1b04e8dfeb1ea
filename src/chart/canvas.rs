//! Shapes and text in pixels, drawn by plotters.

use plotters::coord::Shift;
use plotters::element::{Drawable, PointCollection};
use plotters::prelude::*;
pub use plotters::style::text_anchor::HPos as Align;
use plotters::style::text_anchor::{Pos, VPos};

use super::geometry::{Point, Rect};
use super::{Detail, Stroke, Theme, View, text};

/// plotters takes whole coordinates, so it draws this many times too large and the SVG's
/// `viewBox` scales it back.
const FINENESS: f64 = 10.0;
/// plotters divides a font's size by this.
const FONT_FACTOR: f64 = 1.24;
const FONT: &str = "system-ui, sans-serif";

/// plotters makes an element of every dash, which is slow to repaint. So a dashed line is drawn
/// whole, marked by an opacity that nothing else has, which then becomes this SVG dash pattern.
const DASHES: [(Stroke, f64, &str); 2] = [(Stroke::Dashed, 0.99, "70 50"), (Stroke::Dotted, 0.98, "25 35")];

pub struct Canvas<'a> {
    area: DrawingArea<SVGBackend<'a>, Shift>,
    pub theme: Theme,
}

fn fine(pixels: f64) -> i32 {
    (pixels * FINENESS).round() as i32
}

fn fine_point((x, y): Point) -> (i32, i32) {
    (fine(x), fine(y))
}

fn fine_path(path: &[Point]) -> Vec<(i32, i32)> {
    path.iter().copied().map(fine_point).collect()
}

impl<'a> Canvas<'a> {
    /// The SVG of what `paint` draws, and what it returns.
    pub fn paint<T>(view: &View, height: f64, paint: impl FnOnce(&Canvas) -> T) -> (String, T) {
        let mut svg = String::new();
        let size = (fine(view.width) as u32, fine(height) as u32);
        let canvas =
            Canvas { area: SVGBackend::with_string(&mut svg, size).into_drawing_area(), theme: view.theme };
        if view.detail == Detail::Standalone {
            canvas.fill(Rect::sized((0.0, 0.0), view.width, height), view.theme.paper());
        }
        let outcome = paint(&canvas);
        drop(canvas);
        for (_, opacity, pattern) in DASHES {
            svg = svg
                .replace(&format!(r#" opacity="{opacity}""#), &format!(r#" stroke-dasharray="{pattern}""#));
        }
        let drawn_size = format!(r#"width="{}" height="{}""#, size.0, size.1);
        let shown_size = format!(r#"width="{}" height="{height}" stroke-linejoin="round""#, view.width);
        (svg.replacen(&drawn_size, &shown_size, 1), outcome)
    }

    fn draw<E: Drawable<SVGBackend<'a>>>(&self, element: E)
    where
        for<'b> &'b E: PointCollection<'b, (i32, i32)>,
    {
        self.area.draw(&element).expect("drawing into a string cannot fail");
    }

    pub fn line(&self, path: &[Point], color: impl Color, width: f64, stroke: Stroke) {
        let opacity = DASHES.iter().find(|dashes| dashes.0 == stroke).map_or(1.0, |dashes| dashes.1);
        self.draw(PathElement::new(fine_path(path), color.mix(opacity).stroke_width(fine(width) as u32)));
    }

    pub fn hairline(&self, from: Point, to: Point, color: impl Color) {
        self.line(&[from, to], color, 1.0, Stroke::Solid);
    }

    pub fn polygon(&self, corners: &[Point], color: impl Color) {
        self.draw(Polygon::new(fine_path(corners), color.filled()));
    }

    pub fn fill(&self, rect: Rect, color: impl Color) {
        let corners = [(rect.left, rect.top), (rect.right, rect.bottom)].map(fine_point);
        self.draw(Rectangle::new(corners, color.filled()));
    }

    pub fn dot(&self, centre: Point, radius: f64, color: impl Color) {
        self.draw(Circle::new(fine_point(centre), fine(radius), color.filled()));
    }

    /// `at` is halfway up the text.
    pub fn text(&self, words: &str, at: Point, align: Align, color: RGBColor) {
        self.styled_text(words, at, align, color, FontStyle::Normal);
    }

    pub fn bold_text(&self, words: &str, at: Point, align: Align) {
        self.styled_text(words, at, align, self.theme.ink(), FontStyle::Bold);
    }

    fn styled_text(&self, words: &str, at: Point, align: Align, color: RGBColor, style: FontStyle) {
        let font = FontDesc::new(FontFamily::Name(FONT), text::SIZE * FINENESS * FONT_FACTOR, style);
        let style = font.color(&color).pos(Pos::new(align, VPos::Center));
        // XML has no way to write these.
        let words =
            words.replace(|sign: char| sign.is_control() || matches!(sign, '\u{fffe}' | '\u{ffff}'), " ");
        self.draw(Text::new(words, fine_point(at), style));
    }
}
