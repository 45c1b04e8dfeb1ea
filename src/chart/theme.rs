//! Colours. The series follow Okabe and Ito's palette for colour-blind readers, darkened or
//! lightened to stand out from the paper. `styles/base.css` has the same paper and ink.

use plotters::style::RGBColor;

use crate::report::{Series, Style};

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

impl Stroke {
    pub fn of(index: usize, series: &Series) -> Self {
        match series.style {
            _ if index >= LIGHT_SERIES.len() => Self::Dotted,
            Style::Dashed => Self::Dashed,
            _ => Self::Solid,
        }
    }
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

    fn pick(self, light: u32, dark: u32) -> RGBColor {
        let [_, red, green, blue] = if self == Self::Light { light } else { dark }.to_be_bytes();
        RGBColor(red, green, blue)
    }
}
