//! Choosing the lattice for the kept parts of a year's claims and its losses to one layer.

use crate::report::Refusal;
use crate::report::format::money;
use crate::risk::compound::{Total, common_span};
use crate::risk::severity::{Claims, Weight};

/// A total exceeds the end of its grid with at most this probability, if nothing else lets it end sooner.
pub const NEGLIGIBLE: f64 = 1e-8;
/// On the coarsest of three grids. The finest has sixteen times as many cells, or four times the points.
const MOST_CELLS: f64 = 40_000.0;
const MOST_POINTS: f64 = 65_536.0;
/// On the finest grid, when its span is given.
const MOST_CHOSEN_CELLS: f64 = 2.5e6;

#[derive(Clone, Copy, PartialEq)]
pub enum Detail {
    /// For a figure.
    Full,
    /// For one of many points of a chart.
    Sketch,
    /// With about this span on the finest grid.
    Span(f64),
}

#[derive(Clone, Copy, Debug)]
pub struct Ruler {
    pub span: f64,
    pub points: usize,
}

/// What one axis must hold.
pub struct Need {
    reach: f64,
    /// The size of the claims that matter. A span near it distorts the variance of their total.
    scale: f64,
    /// Amounts that should lie on the lattice, the most important first.
    anchors: Vec<f64>,
}

impl Need {
    /// The axis stops short of `reach` if the total does.
    pub fn new(total: &Total, claims: &Claims, reach: f64, anchors: &[f64]) -> Self {
        let end = total.reach_for(1.0 - NEGLIGIBLE).map_or(reach, |end| end.min(reach));
        let [mean, half_square] = [0, 1].map(|power| claims.integral(Weight::power(power), 0.0, end));
        let scale = if half_square > 0.0 { 2.0 * half_square / mean } else { end };
        let anchors = anchors.iter().copied().filter(|anchor| *anchor > 0.0 && *anchor <= end);
        Self { reach: end, scale, anchors: anchors.collect() }
    }

    /// The points that give each claim so many spans, but no fewer than `least`.
    fn points(&self, spans_a_claim: f64, least: f64) -> f64 {
        (spans_a_claim * self.reach / self.scale).max(least)
    }

    fn ruler(&self, points: f64) -> Result<Ruler, Refusal> {
        let widest = self.reach / points;
        if widest > self.scale || !widest.is_normal() {
            return Err(Refusal::because("the year's claims span too many of their own size for a grid"));
        }
        let shared = |count: usize| common_span(&self.anchors[..count]).filter(|span| *span >= 0.6 * widest);
        let anchor = (1..=self.anchors.len()).rev().find_map(shared).unwrap_or(widest);
        let span = anchor / (anchor / widest).round().max(1.0);
        Ok(Ruler { span, points: quick_length(self.reach / span + 2.0) })
    }
}

/// The coarsest rulers for the kept total and, if there is one, the layer's.
pub fn rulers(kept: &Need, layer: Option<&Need>, detail: Detail) -> Result<(Ruler, Option<Ruler>), Refusal> {
    if let Detail::Span(span) = detail {
        return chosen_rulers(kept, layer, span);
    }
    let fineness = if detail == Detail::Full { 1.0 } else { 0.4 };
    let Some(layer) = layer else {
        let points = kept.points(16.0 * fineness, 2048.0 * fineness * fineness);
        return Ok((kept.ruler(points.min(MOST_POINTS))?, None));
    };
    let across = kept.points(4.0 * fineness, 120.0 * fineness);
    let up = layer.points(3.5 * fineness, 30.0 * fineness);
    let shrink = (MOST_CELLS * fineness / (across * up)).sqrt().min(1.0);
    Ok((kept.ruler(across * shrink)?, Some(layer.ruler(up * shrink)?)))
}

fn chosen_rulers(kept: &Need, layer: Option<&Need>, span: f64) -> Result<(Ruler, Option<Ruler>), Refusal> {
    let needs = || [kept].into_iter().chain(layer);
    if needs().map(|need| 8.0 + need.reach / span).product::<f64>() > MOST_CHOSEN_CELLS {
        return Err(Refusal::because("the grid would pass the limit of 2.5 million points"));
    }
    let widest = needs().map(|need| need.scale.min(need.reach / 8.0)).fold(f64::INFINITY, f64::min) / 4.0;
    if span > widest {
        return Err(Refusal(format!("these claims need a span of at most about {}", money(widest))));
    }
    let ruler = |need: &Need| need.ruler(need.reach / (4.0 * span));
    Ok((ruler(kept)?, layer.map(ruler).transpose()?))
}

/// The least length from `least` up that a Fourier transform is quick on.
fn quick_length(least: f64) -> usize {
    let multiple = |factor: usize| factor * ((least / factor as f64).ceil() as usize).next_power_of_two();
    multiple(2).min(multiple(3)).min(multiple(5))
}

impl Ruler {
    pub fn finer(self, factor: usize) -> Self {
        Self { span: self.span / factor as f64, points: self.points * factor }
    }

    /// The first amount that is not on it.
    pub fn end(self) -> f64 {
        self.span * self.points as f64
    }
}
