//! Dividing a programme's claims between the two axes of its lattice.

use super::grid::{self, Detail, Need, Ruler};
use super::sheet::{Crossing, Split};
use super::{Band, Layer, Programme};
use crate::report::Refusal;
use crate::risk::compound::Total;

/// The year's kept parts, and a share of its losses to the layer with annual terms.
pub fn total_with(programme: &Programme, share: f64) -> Total {
    let kept = programme.kept(|layer| if layer.has_annual_terms() { 1.0 - share } else { layer.placed });
    Total::of(programme.count.clone(), kept.apply(&programme.losses))
}

pub fn split(programme: &Programme, annual: Option<&Layer>) -> Split {
    let kept = programme.kept(|layer| if layer.has_annual_terms() { 1.0 } else { layer.placed });
    let crossing = |layer: &Layer| {
        let standstill = kept.payment(layer.band.retention / programme.retained_share);
        let below = kept.clone().capped(Some(standstill)).apply(&programme.losses);
        Crossing { claims: programme.claims_in(layer.band), limit: layer.band.limit, standstill, below }
    };
    Split { kept: kept.apply(&programme.losses), layer: annual.map(crossing) }
}

pub fn rulers(
    programme: &Programme,
    (split, annual): (&Split, Option<&Layer>),
    (reach, stop_loss): (f64, Band),
    detail: Detail,
) -> Result<(Ruler, Option<Ruler>), Refusal> {
    let need = |claims, reach, anchors: &[f64]| {
        Need::new(&Total::of(programme.count.clone(), Clone::clone(claims)), claims, reach, anchors)
    };
    let standstill = split.layer.as_ref().map_or(0.0, |crossing| crossing.standstill);
    let kept = need(&split.kept, reach, &[standstill, stop_loss.retention, stop_loss.top()]);
    let layer = split.layer.as_ref().zip(annual).map(|(crossing, layer)| {
        need(&crossing.claims, layer_reach(layer, reach), &[crossing.limit, layer.annual_deductible])
    });
    grid::rulers(&kept, layer.as_ref(), detail)
}

/// Beyond these losses to the layer, either nothing changes or the net loss is beyond `reach`.
fn layer_reach(layer: &Layer, reach: f64) -> f64 {
    let annual = layer.annual_band();
    match layer.reinstatements {
        Some(_) => annual.top().max(reach + layer.placed * annual.limit),
        None if layer.placed == 1.0 => annual.retention,
        None => annual.retention.max(reach / (1.0 - layer.placed)),
    }
}

/// The share of further losses to the layer that comes back to the insurer.
pub fn final_slope(layer: &Layer, losses: f64) -> f64 {
    let annual = layer.annual_band();
    if (annual.retention..annual.top()).contains(&losses) { 1.0 - layer.placed } else { 1.0 }
}
