//! Making the option, by moving between the assets and the portfolio that replicates the liabilities.

use super::costs::Ratio;
use super::inputs::Inputs;
use crate::math::exp;
use crate::math::random::Random;
use crate::math::sampler::{Draws, Sampler};
use crate::report::Unit::{Fraction, Probability};
use crate::report::{Answer, Axis, Chart, ReportBuilder, Style};
use crate::simulation::{Simulation, Tally};
use crate::stats::{Amounts, Share, check_cases, summary};

/// In units of the liabilities.
pub struct Date {
    pub time: f64,
    pub ratio: f64,
    /// The units of the assets and of the liabilities' portfolio that the formula asks for.
    pub holdings: [f64; 2],
    /// Of a portfolio that holds those assets, and neither takes nor gives money.
    pub hedged: f64,
}

impl Date {
    /// The assets with their option.
    pub fn target(&self) -> f64 {
        self.holdings[0] * self.ratio + self.holdings[1]
    }
}

pub struct Hedge {
    ratio: Ratio,
    start: f64,
    dates: u32,
    normal: Sampler,
}

summary! {
    pub struct Errors {
        errors: Amounts,
        short: Share,
        /// The paths whose error is more than rounding.
        missed: Share,
    }
}

impl Hedge {
    pub fn new(inputs: &Inputs) -> Self {
        Self {
            ratio: inputs.ratio(),
            start: inputs.funding_ratio,
            dates: inputs.hedging_dates,
            normal: Sampler::normal(),
        }
    }

    /// Real-world paths of the ratio, after today.
    pub fn draw(&self, random: &mut Random, paths: usize) -> impl Iterator<Item = Vec<f64>> {
        let (step, mut scores) = (1.0 / f64::from(self.dates), Draws::new(&self.normal));
        (0..paths).map(move |_| {
            let mut ratio = self.start;
            let next = |_| {
                ratio *=
                    exp(self.ratio.drift * step + self.ratio.volatility * step.sqrt() * scores.next(random));
                ratio
            };
            (0..self.dates).map(next).collect()
        })
    }

    /// From today to the year's end.
    pub fn ledger(&self, path: &[f64]) -> Vec<Date> {
        let mut ledger: Vec<Date> = Vec::with_capacity(path.len() + 1);
        for (place, &ratio) in [self.start].iter().chain(path).enumerate() {
            let time = place as f64 / path.len() as f64;
            let [held, owed] = self.ratio.option(ratio, 1.0 - time).hedge();
            let date = Date { time, ratio, holdings: [1.0 - owed, held], hedged: 0.0 };
            let hedged = ledger
                .last()
                .map_or(date.target(), |last| last.hedged + last.holdings[0] * (ratio - last.ratio));
            ledger.push(Date { hedged, ..date });
        }
        ledger
    }
}

impl Simulation for Hedge {
    type Summary = Errors;

    fn cost(&self) -> f64 {
        30.0 * f64::from(self.dates)
    }

    fn chunk(&self, random: &mut Random, paths: usize) -> Errors {
        let ends: Vec<Date> = self.draw(random, paths).filter_map(|path| self.ledger(&path).pop()).collect();
        let errors: Vec<f64> = ends
            .iter()
            .map(|end| end.hedged - end.target())
            .map(|error| if error.abs() < 1e-12 { 0.0 } else { error })
            .collect();
        Errors {
            errors: Amounts::of(&errors),
            short: Share::of(ends.iter().map(|end| end.hedged < 1.0 - 1e-12)),
            missed: Share::of(errors.iter().map(|error| error.abs() > 1e-3 * self.ratio.volatility)),
        }
    }

    fn estimate(&self, found: &Errors) -> Answer {
        check_cases(
            found.missed.hits as f64,
            "too few paths come near enough to a ratio of 1 for the hedge to miss",
        )?;
        found.errors.moments.deviation()
    }

    fn report(&self, tally: &Tally<Errors>, report: &mut ReportBuilder) {
        let (found, histogram) = (&tally.summary, &tally.summary.errors.histogram);
        report.headline(
            "hedging_error",
            "Standard deviation of the hedge's error",
            Fraction.of(self.estimate(found)),
        );
        report.figure(
            "hedge_short_probability",
            "Chance that the hedge ends below the liabilities",
            Probability.of(found.short.estimate()),
        );
        report.chart("hedging_errors", || {
            let range = Some((histogram.rough_quantile(0.002), histogram.rough_quantile(0.998)))
                .filter(|(low, high)| high - low > 1e-9)?;
            let (x, y) = (
                Axis::new("Error, as a share of the liabilities", Fraction),
                Axis::new("Share of the paths", Probability),
            );
            Some(Chart::of_series(
                "The hedge's error after a year",
                x,
                y,
                [histogram.bins("Paths", range, 50).styled(Style::Columns)],
            ))
        });
    }
}
