//! The areas, what was seen in them, and how they are tied together.

use std::cell::OnceCell;

use super::borders::{Neighbours, neighbours, pieces};
use super::inputs::{Area, AreasInput, Inputs, Noise, Variances};
use crate::math::voronoi::{Tile, tiles};
use crate::math::{exp, ln};
use crate::scenario::Error;

/// The sample's claim counts are made for this frequency.
const SAMPLE_FREQUENCY: f64 = 0.01;
/// With fewer independent differences between areas, the variances' posterior has no finite spread.
const LEAST_CONTRASTS: usize = 9;
const LARGE_PIECE: usize = 10;

pub struct Country {
    pub areas: Vec<Area>,
    pub truths: Option<Vec<f64>>,
    /// α, or `None` for counts.
    pub noise: Option<f64>,
    pub neighbours: Neighbours,
    /// The weight with which each area has the overall mean as one more neighbour.
    pub anchors: Vec<f64>,
    /// Every area, with neighbours near each other.
    pub order: Vec<usize>,
    /// The areas, less the pieces that find their own level.
    pub rank: f64,
    /// The mean ratio, weighted by exposure.
    pub mean: f64,
    tiles: OnceCell<Vec<Tile>>,
}

fn areas_of(inputs: &Inputs) -> (Vec<Area>, Option<Vec<f64>>) {
    let area = |[area, x, y, exposure, ratio, _]: [f64; 6]| {
        let (exposure, observed) = match inputs.noise {
            Noise::Counts => {
                (SAMPLE_FREQUENCY * exposure, (SAMPLE_FREQUENCY * exposure * ratio).max(0.0).round())
            }
            _ => (exposure, ratio),
        };
        Area { area: area.to_string(), x, y, exposure, observed, neighbours: String::new() }
    };
    match &inputs.areas {
        AreasInput::Sample(sample) => {
            (sample.rows().map(area).collect(), Some(sample.rows().map(|row| row[5]).collect()))
        }
        AreasInput::Values(areas) => (areas.clone(), None),
    }
}

fn check(areas: &[Area], are_counts: bool) -> Result<(), Error> {
    for (place, area) in areas.iter().enumerate() {
        let is_beside = |other: &Area| {
            (other.x - area.x).abs() + (other.y - area.y).abs() <= 1e-9 * (1.0 + area.x.abs() + area.y.abs())
        };
        let (column, message) = match area.observed {
            _ if areas[..place].iter().any(is_beside) => ("x", "An earlier area has this position."),
            _ if area.exposure > 0.0 && area.exposure < 1e-9 => ("exposure", "Must be 0, or at least 1e-9."),
            count if are_counts && (count < 0.0 || count.fract() != 0.0) => {
                ("observed", "A claim count must be a whole number, from 0 up.")
            }
            count if are_counts && count > 0.0 && area.exposure == 0.0 => {
                ("exposure", "An area with claims needs an expected count.")
            }
            _ => continue,
        };
        return Err(Error::input(&format!("areas.values.{place}.{column}"), message));
    }
    Ok(())
}

/// The main piece and other large ones find their own level, and are counted. Any other is tied to the overall
/// mean as by one border.
fn anchors_of(pieces: &[Vec<usize>], tells: &dyn Fn(&usize) -> bool) -> (Vec<f64>, usize) {
    let large = pieces.iter().map(Vec::len).max().unwrap_or(0).clamp(2, LARGE_PIECE);
    let (free, tied): (Vec<_>, Vec<_>) =
        pieces.iter().partition(|piece| piece.len() >= large && piece.iter().any(tells));
    let mut anchors = vec![0.0; pieces.iter().map(Vec::len).sum()];
    for piece in tied {
        piece.iter().for_each(|place| anchors[*place] = 1.0 / piece.len() as f64);
    }
    (anchors, free.len())
}

fn tiles_of(areas: &[Area]) -> Vec<Tile> {
    tiles(&areas.iter().map(|area| (area.x, area.y)).collect::<Vec<_>>())
}

impl Country {
    pub fn new(inputs: &Inputs) -> Result<Self, Error> {
        let noise = match inputs.noise {
            Noise::Ratios { constant } => Some(constant),
            Noise::RatiosByClaims { frequency, variation } => Some((1.0 + variation * variation) / frequency),
            Noise::Counts => None,
        };
        let ((areas, truths), tiles) = (areas_of(inputs), OnceCell::new());
        check(&areas, noise.is_none())?;
        let neighbours = neighbours(&areas, &inputs.borders, &|| tiles.get_or_init(|| tiles_of(&areas)))?;
        let tells =
            |place: &usize| areas[*place].exposure > 0.0 && (noise.is_some() || areas[*place].observed > 0.0);
        let order = pieces(&neighbours);
        let (anchors, levels) = anchors_of(&order, &tells);
        match ((0..areas.len()).filter(tells).count(), inputs.variances) {
            (0, _) => return Err(Error::input("areas", "No area has any experience.")),
            (telling, Variances::Estimated { .. }) if telling < levels + LEAST_CONTRASTS => {
                return Err(Error::input(
                    "variances",
                    format!(
                        "Only {telling} areas have experience, which is too few to estimate them. Fix them."
                    ),
                ));
            }
            _ => {}
        }
        let claims: f64 = areas
            .iter()
            .map(|area| if noise.is_some() { area.exposure * area.observed } else { area.observed })
            .sum();
        let (mean, rank) =
            (claims / areas.iter().map(|area| area.exposure).sum::<f64>(), (areas.len() - levels) as f64);
        Ok(Self { areas, truths, noise, neighbours, anchors, order: order.concat(), rank, mean, tiles })
    }

    pub fn tiles(&self) -> &[Tile] {
        self.tiles.get_or_init(|| tiles_of(&self.areas))
    }

    pub fn places(&self) -> std::ops::Range<usize> {
        0..self.areas.len()
    }

    pub fn raw(&self, place: usize) -> Option<f64> {
        let area = &self.areas[place];
        (area.exposure > 0.0)
            .then(|| if self.noise.is_some() { area.observed } else { area.observed / area.exposure })
    }

    /// The ratio of a risk. Risks are measured from the overall mean, and for counts in logarithms.
    pub fn ratio(&self, risk: f64) -> f64 {
        if self.noise.is_some() { self.mean + risk } else { self.mean * exp(risk) }
    }

    /// With no data to hold it down, the exponential of a risk has no finite mean.
    pub fn has_mean(&self, place: usize) -> bool {
        self.noise.is_some() || self.areas[place].exposure > 0.0
    }

    /// An area's own estimate of its risk, with its precision. For counts, both are rough.
    pub fn evidence(&self, place: usize) -> (f64, f64) {
        let area = &self.areas[place];
        match self.noise {
            _ if area.exposure == 0.0 => (0.0, 0.0),
            Some(noise) => (area.observed - self.mean, area.exposure / noise),
            None => (ln((area.observed + 0.5) / (self.mean * area.exposure + 0.5)), area.observed + 0.5),
        }
    }

    /// Of the risks, as a place to start from. Precise areas count most, so little of it is noise.
    pub fn rough_variance(&self) -> f64 {
        let sum =
            |part: fn((f64, f64)) -> f64| self.places().map(|place| part(self.evidence(place))).sum::<f64>();
        sum(|(seen, precision)| precision * seen * seen) / sum(|(_, precision)| precision) / 2.0
    }

    /// The standard deviation of ratios about a centre, among the areas that have one.
    pub fn spread(&self, ratio: &dyn Fn(usize) -> Option<f64>, centre: &dyn Fn(usize) -> f64) -> f64 {
        let gaps: Vec<f64> = self.places().filter_map(|place| Some(ratio(place)? - centre(place))).collect();
        (crate::math::dot(&gaps, &gaps) / gaps.len() as f64).sqrt()
    }
}
