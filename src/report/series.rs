//! One line, band or set of points in a chart.

use serde::{Deserialize, Serialize};

use super::chart::finite;
use super::{Answer, Estimate};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Series {
    pub label: String,
    pub style: Style,
    /// Whether it is switched off until the reader asks for it.
    pub hidden: bool,
    /// In rising order of x. A missing y is a gap. Scattered points may share an x.
    pub points: Vec<(f64, Option<f64>)>,
    /// A shaded range, such as a confidence band, as x, low and high in rising order of x.
    /// On columns and points it is drawn as error bars.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub band: Vec<(f64, f64, f64)>,
    /// Beyond this x the line is a projection, and is drawn dashed.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub projected_after: Option<f64>,
    /// For scattered points: the weight of each, which sets its size.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub sizes: Vec<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Style {
    Line,
    Dashed,
    /// A line with the area below it shaded.
    Area,
    /// Each value holds until the next x.
    Steps,
    /// A bar from zero at each x.
    Columns,
    Points,
    /// A thin line, for one simulated path.
    Trace,
    /// A band with no points, in the colour of the series before it. Nested ones come innermost first.
    Band,
    /// A thin broken line in the colour of the series before it, such as the trend of those points.
    Companion,
}

impl Series {
    pub(crate) fn new<Y: Into<Option<f64>>>(
        label: impl Into<String>,
        points: impl IntoIterator<Item = (f64, Y)>,
    ) -> Self {
        let points = points.into_iter().filter(|(x, _)| x.is_finite());
        let points = points.map(|(x, y)| (x, finite(y))).collect();
        let (label, band) = (label.into(), Vec::new());
        Self {
            label,
            style: Style::Line,
            hidden: false,
            points,
            band,
            projected_after: None,
            sizes: Vec::new(),
        }
    }

    /// Points in any order.
    pub(crate) fn scatter(label: impl Into<String>, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        let mut series = Self::new(label, points).styled(Style::Points);
        series.points.sort_by(|one, other| one.0.total_cmp(&other.0));
        series
    }

    /// The same, each with a size.
    pub(crate) fn bubbles(
        label: impl Into<String>,
        points: impl IntoIterator<Item = (f64, f64, f64)>,
    ) -> Self {
        let mut points: Vec<(f64, f64, f64)> = points.into_iter().filter(|(x, ..)| x.is_finite()).collect();
        points.sort_by(|one, other| one.0.total_cmp(&other.0));
        let sizes = points.iter().map(|(.., size)| *size).collect();
        Self { sizes, ..Self::scatter(label, points.into_iter().map(|(x, y, _)| (x, y))) }
    }

    pub(crate) fn band(label: impl Into<String>, band: impl IntoIterator<Item = (f64, f64, f64)>) -> Self {
        Self::new::<f64>(label, []).with_band(band).styled(Style::Band)
    }

    /// Simulated values with their intervals. One that was refused leaves a gap.
    pub(crate) fn simulated(
        label: impl Into<String>,
        found: impl IntoIterator<Item = (f64, Answer)>,
    ) -> Self {
        let found: Vec<(f64, Option<Estimate>)> =
            found.into_iter().map(|(x, found)| (x, found.ok())).collect();
        let band = found.iter().filter_map(|&(x, found)| Some((x, found?.interval().0, found?.interval().1)));
        Self::new(label, found.iter().map(|(x, found)| (*x, found.map(|found| found.value)))).with_band(band)
    }

    pub(crate) fn with_band(self, band: impl IntoIterator<Item = (f64, f64, f64)>) -> Self {
        let is_finite = |&(x, low, high): &(f64, f64, f64)| [x, low, high].into_iter().all(f64::is_finite);
        Self { band: band.into_iter().filter(is_finite).collect(), ..self }
    }

    /// Every point, and both edges of the band, as x and y.
    pub(crate) fn heights(&self) -> impl Iterator<Item = (f64, f64)> {
        let edges = self.band.iter().flat_map(|&(x, low, high)| [(x, low), (x, high)]);
        self.points.iter().filter_map(|&(x, y)| Some((x, y?))).chain(edges)
    }

    /// The edges of the band at exactly this x.
    pub(crate) fn band_at(&self, x: f64) -> Option<(f64, f64)> {
        let &(found, low, high) = self.band.get(self.band.partition_point(|(at, ..)| *at < x))?;
        (found == x).then_some((low, high))
    }

    /// The graph of a function, with a gap wherever it has no finite value.
    pub(crate) fn graph<Y: Into<Option<f64>>>(
        label: impl Into<String>,
        xs: &[f64],
        function: impl Fn(f64) -> Y,
    ) -> Self {
        Self::new(label, xs.iter().map(|&x| (x, function(x))))
    }

    /// Every x at which one of the series has a point, in rising order.
    pub(crate) fn all_xs<'a>(series: impl IntoIterator<Item = &'a Self>) -> Vec<f64> {
        let mut xs: Vec<f64> = series.into_iter().flat_map(Self::heights).map(|(x, _)| x).collect();
        xs.sort_by(f64::total_cmp);
        xs.dedup();
        xs
    }

    /// The height of the point at exactly this x.
    pub(crate) fn at(&self, x: f64) -> Option<f64> {
        self.points_at(x).first()?.1
    }

    /// Every point at exactly this x.
    pub(crate) fn points_at(&self, x: f64) -> &[(f64, Option<f64>)] {
        let rest = &self.points[self.points.partition_point(|(at, _)| *at < x)..];
        &rest[..rest.partition_point(|(at, _)| *at == x)]
    }

    /// The height at x, on the straight line between the points on either side.
    pub(crate) fn near(&self, x: f64) -> Option<f64> {
        let next = self.points.partition_point(|(at, _)| *at < x);
        let &(right, right_height) = self.points.get(next)?;
        if right == x {
            return right_height;
        }
        let (left, left_height) = self.points[next.checked_sub(1)?];
        if self.style == Style::Steps {
            return left_height;
        }
        Some(left_height? + (right_height? - left_height?) * (x - left) / (right - left))
    }

    pub(crate) fn styled(self, style: Style) -> Self {
        Self { style, ..self }
    }

    pub(crate) fn projected_after(self, x: f64) -> Self {
        Self { projected_after: finite(x), ..self }
    }

    pub(crate) fn hidden(self, hidden: bool) -> Self {
        Self { hidden, ..self }
    }
}
