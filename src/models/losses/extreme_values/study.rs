//! Both views of the tail, from data or from a given law.

use super::inputs::{Inputs, Source, Threshold};
use super::peaks::{Peaks, PeaksFit};
use crate::report::{Refusal, borrowed};
use crate::risk::extremes::{Extreme, ExtremeFit, block_maxima};
use crate::risk::series::{falls, varies};
use crate::risk::severity::Losses;
use crate::scenario::Error;
use crate::stats::sample::{quantile, sorted};

pub struct Data {
    pub in_order: Vec<f64>,
    pub rising: Vec<f64>,
    /// In rising order.
    pub maxima: Vec<f64>,
    pub threshold: f64,
    pub blocks: Result<ExtremeFit, Refusal>,
    pub peaks: Result<PeaksFit, Refusal>,
}

pub struct Study {
    pub maximum: Result<Extreme, Refusal>,
    pub peaks: Result<Peaks, Refusal>,
    pub data: Option<Data>,
}

impl Study {
    pub fn new(inputs: &Inputs) -> Result<Self, Error> {
        let in_order = match inputs.source {
            Source::Index { sample, index } => falls(&sample.prices(index)),
            Source::Claims { sample } => Losses::Sample(sample).amounts(),
            Source::Own { meaning, ref values } => {
                let rows: Vec<_> = values.iter().map(|row| (row.date.as_deref(), row.value)).collect();
                meaning.losses(&rows, "source.values", "value")?
            }
            Source::Given { shape, location, scale } => {
                let law = Extreme { shape, location, scale };
                // On average one loss in a block exceeds the location.
                let peaks = Peaks { excess: law, share: 1.0 / f64::from(inputs.block_length) };
                return Ok(Self { maximum: Ok(law), peaks: Ok(peaks), data: None });
            }
        };
        if !varies(&in_order) {
            return Err(Error::input("source.values", "The losses are all the same."));
        }
        let (rising, maxima) =
            (sorted(in_order.clone()), sorted(block_maxima(&in_order, inputs.block_length as usize)));
        let threshold = match inputs.threshold {
            Threshold::Amount { amount } => amount,
            Threshold::Quantile { level } => quantile(&rising, level),
        };
        let (blocks, peaks) = (ExtremeFit::new(&maxima), PeaksFit::new(&rising, threshold));
        Ok(Self {
            maximum: borrowed(&blocks).map(|fit| fit.law),
            peaks: borrowed(&peaks).map(|fit| fit.peaks),
            data: Some(Data { in_order, rising, maxima, threshold, blocks, peaks }),
        })
    }
}
