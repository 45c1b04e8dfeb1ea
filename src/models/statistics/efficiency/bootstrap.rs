//! Simar and Wilson's (1998) smoothed bootstrap, on the logarithms of the scores.

use std::cell::OnceCell;

use super::hull::{Hull, PRECISION};
use super::inputs::{Inputs, Orientation, Technology};
use super::units::{Unit, Units};
use crate::math::random::Random;
use crate::math::sampler::Sampler;
use crate::math::{dot, exp, ln, pow};
use crate::report::Unit::Number;
use crate::report::{Answer, Refusal, ReportBuilder, Table};
use crate::simulation::{Simulation, Tally};
use crate::stats::sample::mean;
use crate::stats::{Histogram, Moments, summary};

pub const MOST_UNITS: usize = 200;
const LEAST_INEFFICIENT: usize = 8;

pub struct Bootstrap {
    units: Units,
    technology: Technology,
    orientation: Orientation,
    normal: Sampler,
    /// How far each unit is inside the hull, in logarithms. It is found on first use.
    depths: OnceCell<Result<Vec<f64>, Refusal>>,
}

summary! {
    /// Each unit's corrected score, how much less deep it seems in a resampled hull, and the mean of those scores.
    pub struct Gaps {
        moments: Vec<Moments>,
        histograms: Vec<Histogram>,
        mean_score: Moments,
    }
}

impl Bootstrap {
    pub fn new(inputs: &Inputs, units: Units) -> Self {
        Self {
            units,
            technology: inputs.technology,
            orientation: inputs.orientation,
            normal: Sampler::normal(),
            depths: OnceCell::new(),
        }
    }

    fn hull<'a>(&self, all: &'a [Unit]) -> Hull<'a> {
        Hull::new(all, self.technology, self.orientation)
    }

    /// A score is e^(sense × depth).
    fn sense(&self) -> f64 {
        if self.orientation == Orientation::Input { -1.0 } else { 1.0 }
    }

    fn depths_in(&self, hull: &Hull) -> Option<Vec<f64>> {
        self.units
            .all
            .iter()
            .map(|unit| Some(self.sense() * ln(hull.score(unit)?.value)).filter(|depth| depth.is_finite()))
            .collect()
    }

    fn depths(&self) -> Result<&[f64], Refusal> {
        let find = || {
            let depths = self.depths_in(&self.hull(&self.units.all)).filter(|depths| {
                depths.iter().filter(|depth| **depth > PRECISION).count() >= LEAST_INEFFICIENT
            });
            depths.ok_or_else(|| {
                Refusal(format!("the bootstrap needs {LEAST_INEFFICIENT} units that are not efficient"))
            })
        };
        crate::report::borrowed(self.depths.get_or_init(find)).map(Vec::as_slice)
    }

    /// Every unit is put on the hull, and then moved in by a depth from a smoothed law that is mirrored at zero.
    fn gaps(&self, depths: &[f64], random: &mut Random) -> Option<Vec<f64>> {
        let (count, hull) = (depths.len() as f64, self.hull(&[]));
        let (spread, share) = ((dot(depths, depths) / count).sqrt(), 0.9 * pow(2.0 * count, -0.2));
        let redrawn = |(unit, depth): (&Unit, &f64)| {
            let drawn = depths[((random.uniform() * count) as usize).min(depths.len() - 1)]
                + share * spread * self.normal.draw(random);
            hull.moved(unit, exp(self.sense() * (depth - drawn.abs() / (1.0 + share * share).sqrt())))
        };
        let sample: Vec<Unit> = self.units.all.iter().zip(depths).map(redrawn).collect();
        Some(
            depths
                .iter()
                .zip(self.depths_in(&self.hull(&sample))?)
                .map(|(depth, seen)| depth - seen)
                .collect(),
        )
    }
}

impl Simulation for Bootstrap {
    type Summary = Gaps;

    fn cost(&self) -> f64 {
        let count = self.units.all.len() as f64;
        count * (10_000.0 + 100.0 * count)
    }

    fn chunk(&self, random: &mut Random, paths: usize) -> Gaps {
        let depths = self.depths().unwrap_or_default();
        let samples: Vec<Vec<f64>> =
            (0..paths).filter(|_| !depths.is_empty()).filter_map(|_| self.gaps(depths, random)).collect();
        let by_unit: Vec<Vec<f64>> =
            (0..depths.len()).map(|unit| samples.iter().map(|gaps| gaps[unit]).collect()).collect();
        let mean_score = |gaps: &Vec<f64>| {
            mean(
                &depths
                    .iter()
                    .zip(gaps)
                    .map(|(depth, gap)| exp(self.sense() * (depth + gap)))
                    .collect::<Vec<_>>(),
            )
        };
        let scores = |(gaps, depth): (&Vec<f64>, &f64)| {
            Moments::of(&gaps.iter().map(|gap| exp(self.sense() * (depth + gap))).collect::<Vec<_>>())
        };
        Gaps {
            moments: by_unit.iter().zip(depths).map(scores).collect(),
            histograms: by_unit.iter().map(|gaps| Histogram::of(gaps)).collect(),
            mean_score: Moments::of(&samples.iter().map(mean_score).collect::<Vec<_>>()),
        }
    }

    fn estimate(&self, gaps: &Gaps) -> Answer {
        self.depths()?;
        gaps.mean_score.mean()
    }

    fn report(&self, tally: &Tally<Gaps>, report: &mut ReportBuilder) {
        report.headline(
            "corrected_mean_score",
            "Mean score, corrected for bias",
            Number.of(self.estimate(&tally.summary)),
        );
        report.explain("The bootstrap takes inefficiency to be alike at every size, on the side that is scored. If it is not, the intervals are too narrow.");
        if self.units.truth.is_some() && self.orientation == Orientation::Input {
            report.warn("These units fall short in their outputs, so the bootstrap's intervals for input scores miss the truth too often. Score the outputs.");
        }
        report.table("corrected", || {
            let mut table = Table::by("Scores corrected for bias", "Unit")
                .with_columns(Number, ["Score", "Corrected", "95% interval, from", "To"]);
            for (unit, depth) in self.depths().ok()?.iter().enumerate() {
                let score =
                    |gap: Answer| Number.of(gap.map(|gap| gap.map(|gap| exp(self.sense() * (depth + gap)))));
                let ends = [0.5 - 0.475 * self.sense(), 0.5 + 0.475 * self.sense()]
                    .map(|level| score(tally.summary.histograms[unit].quantile(level)));
                let own = Number.of(crate::report::Estimate::numerical(exp(self.sense() * depth), PRECISION));
                table.row_for(
                    self.units.names[unit].as_str(),
                    [own, Number.of(tally.summary.moments[unit].mean())].into_iter().chain(ends),
                );
            }
            Some(table)
        });
    }
}
