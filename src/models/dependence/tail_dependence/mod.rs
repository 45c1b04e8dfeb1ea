//! The chance that one risk is extreme, given that another is.

mod data;
mod estimators;
mod formula;
mod inputs;
mod study;

pub use inputs::Inputs;
use serde_json::Value;

use self::estimators::elliptical_fit;
use self::inputs::Source;
use self::study::Study;
use super::clouds::{cloud, rank_chart};
use crate::models::{Info, Model};
use crate::report::format::sketched;
use crate::report::{Chart, ReportBuilder, Series, Unit};
use crate::risk::copula::Copula;
use crate::scenario::Error;
use crate::simulation::Job;

impl Model for Inputs {
    const INFO: Info = Info {
        id: "tail-dependence",
        area: "dependence",
        title: "Tail dependence",
        question: "If one risk has an extreme outcome, how likely is it that the other does too?",
        keywords: "coefficient TDC lambda joint extremes contagion copula Student t elliptical Archimedean BB1 BB7 Hill \
                   asymptotic independence Schmidt",
        neighbours: &["copula-fit", "portfolio-var-copula", "extreme-value-tails"],
    };
    const CORRECTS: &str = "The BB4, BB7, BB8 and Junker-May copulas";
    const ABOUT: &str = include_str!("about.md");

    fn presets() -> Vec<(&'static str, Value)> {
        inputs::presets()
    }

    fn run(&self, report: &mut ReportBuilder) -> Result<(), Error> {
        match self.source {
            Source::Copula { copula, tail_probability, sample_length, tail_size } => {
                check_size(tail_size, sample_length as usize)?;
                formula::run(copula, tail_probability, self.seed, report);
            }
            Source::Data { ref data, tail_size } => {
                let pairs = data.pairs("source.data")?;
                data::run(&pairs, check_size(tail_size, pairs.count())?, report);
            }
        }
        Ok(())
    }

    fn simulation(&self) -> Result<Option<Job>, Error> {
        let Some(paths) = self.paths else { return Ok(None) };
        let study = match self.source {
            Source::Copula { copula, sample_length, tail_size, .. } => Some(Study::new(
                copula,
                sample_length as usize,
                check_size(tail_size, sample_length as usize)?,
                false,
            )),
            Source::Data { ref data, tail_size } => {
                let pairs = data.pairs("source.data")?;
                let size = check_size(tail_size, pairs.count())?;
                // With a tail any heavier, the draws would overflow.
                let is_drawable =
                    |copula: &Copula| copula.elliptical().is_some_and(|(_, freedom)| freedom >= 0.2);
                let fitted =
                    elliptical_fit([&pairs.losses[0], &pairs.losses[1]], size).ok().filter(is_drawable);
                fitted.map(|copula| Study::new(copula, pairs.count(), size, true))
            }
        };
        study.map(|study| Job::new(study, paths, self.seed)).transpose()
    }
}

fn check_size(tail_size: u32, length: usize) -> Result<usize, Error> {
    match tail_size as usize {
        size if size <= length / 2 => Ok(size),
        _ => Err(Error::input("source.tail_size", format!("It can be at most half of the {length} pairs."))),
    }
}

/// About so many, up to a quarter of the pairs or past the chosen size.
fn tail_sizes(length: usize, chosen: usize, count: usize) -> Vec<usize> {
    let largest = (length / 4).max(3 * chosen / 2).min(length / 2);
    let step = crate::math::grid::round_up((largest as f64 / count as f64).max(1.0)) as usize;
    let mut sizes: Vec<usize> = (step..=largest).step_by(step).chain([chosen]).collect();
    sizes.sort_unstable();
    sizes.dedup();
    sizes
}

fn corner_chart(title: &str, names: [&str; 2], ranks: &[[f64; 2]], share: f64) -> Chart {
    let corner = |end: &str, outline: [(f64, f64); 3]| {
        Series::new(format!("Both in the {end} {}", sketched(share, Unit::Fraction)), outline)
    };
    let (high, low) = (1.0 - share, share);
    let corners = [
        corner("top", [(high, 1.0), (high, high), (1.0, high)]),
        corner("bottom", [(0.0, low), (low, low), (low, 0.0)]),
    ];
    rank_chart(title, names, [cloud("Pairs", ranks)].into_iter().chain(corners))
}
