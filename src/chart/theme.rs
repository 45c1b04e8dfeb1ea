//! Colours. The series follow Okabe and Ito's palette for colour-blind readers, darkened or
//! lightened to stand out from the paper. `styles/base.css` has the same paper and ink.

use plotters::style::RGBColor;

use crate::math::powi;
use crate::report::{Chart, Series, Style};

/// The opacity of a shaded area.
pub(super) const SHADE: f64 = 0.14;
/// That of each of a fan's bands. Thin paths must still show over four of them.
pub(super) const BAND_SHADE: f64 = 0.09;
/// Traces take their colours from here on, so that a path keeps its colour from chart to chart.
const FIRST_TRACE_HUE: usize = 2;

const LIGHT_SERIES: [u32; 8] =
    [0x1f5fb0, 0xcf5a13, 0x00866a, 0xb2548f, 0xa87b00, 0x3d9bd1, 0x3d4450, 0x7a5cc6];
const DARK_SERIES: [u32; 8] =
    [0x7db3f5, 0xf29254, 0x3fc7a2, 0xe597c6, 0xe3c04b, 0x9fe0f5, 0xc9ced6, 0xb19cf0];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Theme {
    Light,
    Dark,
}

/// Once the colours run out, they come round again dotted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stroke {
    Solid,
    Dashed,
    Dotted,
}

/// How one series of a chart is drawn.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Look {
    /// Its place in the palette.
    pub hue: usize,
    pub stroke: Stroke,
    pub width: f64,
    /// For a band: how opaque it appears, on top of those that it nests in.
    pub shade: Option<f64>,
    pub is_dots: bool,
}

impl Look {
    pub fn of(chart: &Chart, index: usize) -> Self {
        let (before, rest) = chart.series().split_at(index.min(chart.series().len()));
        let layers = rest.iter().take_while(|series| series.style == Style::Band).count();
        let style = rest.first().map(|series| series.style);
        let hue = match style {
            Some(Style::Band | Style::Companion) => count_lines(before).saturating_sub(1),
            Some(Style::Trace) => {
                // Those that share a label share a colour.
                let is_other =
                    |series: &&Series| series.style == Style::Trace && series.label != rest[0].label;
                let traces = before.iter().filter(is_other).count();
                count_lines(chart.series()).max(FIRST_TRACE_HUE) + traces
            }
            _ => count_lines(before),
        };
        let stroke = match style {
            _ if hue >= LIGHT_SERIES.len() => Stroke::Dotted,
            Some(Style::Dashed | Style::Companion) => Stroke::Dashed,
            _ => Stroke::Solid,
        };
        let width = match style {
            Some(Style::Trace) if is_in_a_mesh(chart, &rest[0]) => 0.4,
            Some(Style::Trace | Style::Companion) => 1.0,
            _ if index == 0 => 2.4,
            _ => 1.7,
        };
        let shade = (layers > 0).then(|| 1.0 - powi(1.0 - BAND_SHADE, layers as u32));
        Self { hue, stroke, width, shade, is_dots: style == Some(Style::Points) }
    }
}

/// Whether it is one of several lines that share a label, such as a tree's branches.
pub(super) fn is_in_a_mesh(chart: &Chart, series: &Series) -> bool {
    chart.series().iter().filter(|other| other.label == series.label).count() > 1
}

/// How many take the next colour.
fn count_lines(series: &[Series]) -> usize {
    series
        .iter()
        .filter(|series| !matches!(series.style, Style::Band | Style::Trace | Style::Companion))
        .count()
}

impl Theme {
    /// The colour of a series, for CSS.
    pub fn series_css(self, index: usize) -> String {
        let RGBColor(red, green, blue) = self.series(index);
        format!("#{red:02x}{green:02x}{blue:02x}")
    }

    pub(super) fn series(self, index: usize) -> RGBColor {
        let index = index % LIGHT_SERIES.len();
        self.pick(LIGHT_SERIES[index], DARK_SERIES[index])
    }

    pub(super) fn paper(self) -> RGBColor {
        self.pick(0xffffff, 0x1b1f26)
    }

    pub(super) fn ink(self) -> RGBColor {
        self.pick(0x1c2128, 0xe8eaee)
    }

    pub(super) fn muted(self) -> RGBColor {
        self.pick(0x5b6470, 0xa3abb7)
    }

    pub(super) fn grid(self) -> RGBColor {
        self.pick(0xe9e8e4, 0x2c323c)
    }

    /// From the first series' colour at −1, through a faint grey, to the second's at 1.
    pub(super) fn diverging(self, place: f64) -> RGBColor {
        let (middle, end) = (self.pick(0xf4f3f0, 0x262b33), self.series(usize::from(place > 0.0)));
        let mix =
            |from: u8, to: u8| (f64::from(from) + place.abs() * (f64::from(to) - f64::from(from))) as u8;
        RGBColor(mix(middle.0, end.0), mix(middle.1, end.1), mix(middle.2, end.2))
    }

    fn pick(self, light: u32, dark: u32) -> RGBColor {
        let [_, red, green, blue] = if self == Self::Light { light } else { dark }.to_be_bytes();
        RGBColor(red, green, blue)
    }
}
