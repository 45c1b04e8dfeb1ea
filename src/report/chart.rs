//! A chart as data. Drawing it is the job of `crate::chart`.

use serde::{Deserialize, Serialize};

use super::{Series, Unit, format};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Chart {
    pub name: String,
    pub title: String,
    pub x: Axis,
    pub y: Axis,
    pub plot: Plot,
    pub markers: Vec<Marker>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Axis {
    pub label: String,
    pub unit: Unit,
    /// Whether the axis opens on a logarithmic scale.
    pub log: bool,
    /// The axis reaches no further than this, however far a series strays.
    pub within: Option<(f64, f64)>,
    /// Whether only whole numbers are labelled.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub whole: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Plot {
    Series(Vec<Series>),
    /// One labelled bar a row, measured along the x axis.
    Bars(Vec<Bar>),
    HeatMap(HeatMap),
    /// A stack of amounts from the bottom up, measured along the y axis.
    Tower(Vec<Storey>),
    Map(Map),
}

/// Regions that are coloured by a value. It has no axes, and a unit is as long across as up.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Map {
    pub label: String,
    pub unit: Unit,
    /// The values at the two ends of the colours, which several maps may share. Any beyond take the end's colour.
    pub range: (f64, f64),
    pub regions: Vec<Region>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Region {
    pub name: String,
    /// Every place in the outline is nearer to this than to another region's.
    pub centre: (f64, f64),
    pub outline: Vec<(f64, f64)>,
    pub value: Option<f64>,
}

/// A band of a tower, of which a share is filled.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Storey {
    pub label: String,
    /// A few words under the label.
    pub detail: String,
    pub from: f64,
    pub to: f64,
    /// What it is a share of is the label of the x axis.
    pub share: f64,
}

/// A bar from one value to another, so that a run of them can make a waterfall.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Bar {
    pub label: String,
    pub from: f64,
    pub to: f64,
    pub emphasised: bool,
    /// In a tornado: the value between the two sides, `from` for a lowered input and `to` for a raised one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub pivot: Option<f64>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct HeatMap {
    pub label: String,
    pub unit: Unit,
    /// The evenly spaced centres of the cells.
    pub xs: Vec<f64>,
    pub ys: Vec<f64>,
    /// One row for each y.
    pub values: Vec<Vec<Option<f64>>>,
    /// Whether the colours part at zero, with one hue for each sign.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub diverging: bool,
    /// Whether the colours follow the logarithm of the value.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub log: bool,
}

/// A labelled point, or a vertical line if it has no y.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Marker {
    pub label: String,
    pub x: f64,
    pub y: Option<f64>,
}

pub(super) fn finite(value: impl Into<Option<f64>>) -> Option<f64> {
    value.into().filter(|value| value.is_finite())
}

impl Chart {
    fn new(title: impl Into<String>, x: Axis, y: Axis, plot: Plot) -> Self {
        Self { name: String::new(), title: title.into(), x, y, plot, markers: Vec::new() }
    }

    /// Series with no point to show are left out.
    pub(crate) fn of_series(
        title: impl Into<String>,
        x: Axis,
        y: Axis,
        series: impl IntoIterator<Item = Series>,
    ) -> Self {
        let mut chart = Self::new(title, x, y, Plot::Series(Vec::new()));
        chart.add(series);
        chart
    }

    /// They go straight after the first series.
    pub(super) fn add(&mut self, series: impl IntoIterator<Item = Series>) {
        if let Plot::Series(own) = &mut self.plot {
            let place = own.len().min(1);
            own.splice(place..place, series.into_iter().filter(|series| series.heights().next().is_some()));
        }
    }

    pub(crate) fn of_bars(title: impl Into<String>, x: Axis, bars: impl IntoIterator<Item = Bar>) -> Self {
        let is_finite = |bar: &Bar| bar.from.is_finite() && bar.to.is_finite();
        Self::new(title, x, Axis::default(), Plot::Bars(bars.into_iter().filter(is_finite).collect()))
    }

    pub(crate) fn of_heat(title: impl Into<String>, x: Axis, y: Axis, heat: HeatMap) -> Self {
        Self::new(title, x, y, Plot::HeatMap(heat))
    }

    pub(crate) fn of_tower(title: impl Into<String>, x: Axis, y: Axis, storeys: Vec<Storey>) -> Self {
        Self::new(title, x, y, Plot::Tower(storeys))
    }

    pub(crate) fn of_map(title: impl Into<String>, map: Map) -> Self {
        Self::new(title, Axis::default(), Axis::default(), Plot::Map(map))
    }

    /// Marks a point, if it has finite coordinates.
    pub(crate) fn mark(mut self, label: &str, x: f64, y: impl Into<Option<f64>>) -> Self {
        if let (Some(x), y @ Some(_)) = (finite(x), finite(y)) {
            self.markers.push(Marker { label: label.to_owned(), x, y });
        }
        self
    }

    /// Draws a vertical line, if there is a finite place for it.
    pub(crate) fn rule(mut self, label: &str, x: impl Into<Option<f64>>) -> Self {
        if let Some(x) = finite(x) {
            self.markers.push(Marker { label: label.to_owned(), x, y: None });
        }
        self
    }

    pub(crate) fn is_empty(&self) -> bool {
        match &self.plot {
            Plot::Series(series) => series.is_empty(),
            Plot::Bars(bars) => bars.is_empty(),
            Plot::Tower(storeys) => storeys.is_empty(),
            Plot::Map(map) => map.regions.iter().all(|region| region.value.is_none()),
            Plot::HeatMap(heat) => heat.values.iter().flatten().all(Option::is_none),
        }
    }

    /// The series, which the other plots do not have.
    pub fn series(&self) -> &[Series] {
        match &self.plot {
            Plot::Series(series) => series,
            _ => &[],
        }
    }
}

impl Axis {
    pub(crate) fn new(label: impl Into<String>, unit: Unit) -> Self {
        Self { label: label.into(), unit, ..Self::default() }
    }

    pub(crate) fn log(self) -> Self {
        Self { log: true, ..self }
    }

    pub(crate) fn whole(self) -> Self {
        Self { whole: true, ..self }
    }

    pub(crate) fn within(self, low: f64, high: f64) -> Self {
        Self { within: finite(low).zip(finite(high)), ..self }
    }
}

impl Bar {
    pub(crate) const SIDES: [&str; 2] = ["Input lowered", "Input raised"];

    pub(crate) fn new(label: impl Into<String>, from: f64, to: f64) -> Self {
        Self { label: label.into(), from, to, emphasised: false, pivot: None }
    }

    pub(crate) fn about(self, pivot: f64) -> Self {
        Self { pivot: Some(pivot), ..self }
    }

    /// What is written beside it.
    pub(crate) fn text(&self, unit: Unit) -> String {
        match self.pivot {
            Some(_) => {
                format!("{} to {}", format::sketched(self.from, unit), format::sketched(self.to, unit))
            }
            None => format::brief(self.to - self.from, unit),
        }
    }

    pub(crate) fn emphasised(self, emphasised: bool) -> Self {
        Self { emphasised, ..self }
    }
}

impl HeatMap {
    pub(crate) fn graph<Z: Into<Option<f64>>>(
        label: &str,
        unit: Unit,
        (xs, ys): (Vec<f64>, Vec<f64>),
        function: impl Fn(f64, f64) -> Z,
    ) -> Self {
        let row = |&y: &f64| xs.iter().map(|&x| finite(function(x, y))).collect();
        let values = ys.iter().map(row).collect();
        Self { label: label.to_owned(), unit, xs, ys, values, diverging: false, log: false }
    }

    pub(crate) fn diverging(self) -> Self {
        Self { diverging: true, ..self }
    }

    pub(crate) fn log(self) -> Self {
        Self { log: true, ..self }
    }
}
