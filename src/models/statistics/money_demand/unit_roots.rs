//! Dickey and Fuller's tests, with critical values from simulated random walks.

use super::Inputs;
use super::data::Data;
use crate::math::random::Random;
use crate::math::sampler::Sampler;
use crate::report::Unit::{Number, Probability};
use crate::report::{Answer, Column, Refusal, ReportBuilder, Table};
use crate::simulation::{Simulation, Tally};
use crate::stats::unit_root::dickey_fuller;
use crate::stats::{Histogram, Share, summary};

/// Each with the place of its fixed terms.
const SERIES: [(&str, usize); 4] = [("Real money", 0), ("Income", 0), ("Prices", 0), ("Rate", 1)];
const LEVELS: [(&str, f64); 3] = [("Critical at 1%", 0.01), ("At 5%", 0.05), ("At 10%", 0.1)];

pub struct UnitRoots {
    count: usize,
    lags: usize,
    /// With trends, and without.
    fixed: [Vec<Vec<f64>>; 2],
    is_broken: bool,
    pub statistics: [Result<f64, Refusal>; 4],
    normal: Sampler,
}

summary! {
    pub struct Walks {
        statistics: Vec<Histogram>,
        /// For each series, the walks whose statistic is lower.
        lower: Vec<Share>,
    }
}

impl UnitRoots {
    pub fn new(inputs: &Inputs, data: &Data) -> Self {
        let seasons: Vec<Vec<f64>> = data.seasons().into_iter().filter(|_| inputs.seasons).collect();
        // Perron's model C has an impulse too, which under a random walk is the step.
        let impulse = data.change.map(|change| data.column(|place| f64::from(place == change)));
        let (fixed, lags) = (
            [data.trends().into_iter().chain(impulse).chain(seasons.clone()).collect(), seasons],
            inputs.lags as usize,
        );
        let series = [&data.money, &data.income, &data.prices, &data.rate];
        let statistic = |place: usize| match crate::risk::series::varies(series[place]) {
            true => dickey_fuller(series[place], lags, &fixed[SERIES[place].1]),
            false => Err(Refusal::because("the series never changes")),
        };
        Self {
            statistics: [0, 1, 2, 3].map(statistic),
            count: data.count(),
            lags,
            fixed,
            is_broken: data.change.is_some(),
            normal: Sampler::normal(),
        }
    }

    pub fn table(&self) -> Table {
        let mut table = Table::by("Does each series wander like a random walk?", "Series")
            .with_columns(Number, ["Against", "Dickey-Fuller t"]);
        for ((label, terms), statistic) in SERIES.into_iter().zip(&self.statistics) {
            let against = [if self.is_broken { "A broken trend" } else { "A trend" }, "A constant"][terms];
            table.row([label.into(), against.into(), Number.of(statistic).into()]);
        }
        table
    }

    fn p_value(&self, walks: &Walks, series: usize) -> Answer {
        self.statistics[series].clone()?;
        Some(walks.lower[series])
            .filter(|share| share.trials > 0)
            .map(Share::estimate)
            .ok_or_else(|| Refusal::because("no walk could be tested"))
    }
}

impl Simulation for UnitRoots {
    type Summary = Walks;

    fn cost(&self) -> f64 {
        let size = (self.lags + self.fixed[0].len() + 4) as f64;
        self.count as f64 * size * size / 4.0 + 1000.0
    }

    fn chunk(&self, random: &mut Random, paths: usize) -> Walks {
        let (mut found, mut walk) = ([Vec::new(), Vec::new()], vec![0.0; self.count]);
        for _ in 0..paths {
            self.normal.fill(random, &mut walk);
            (1..walk.len()).for_each(|place| walk[place] += walk[place - 1]);
            found
                .iter_mut()
                .zip(&self.fixed)
                .for_each(|(found, fixed)| found.extend(dickey_fuller(&walk, self.lags, fixed)));
        }
        let lower = |((_, terms), seen): ((&str, usize), &Result<f64, Refusal>)| {
            Share::of(found[terms].iter().map(|own| seen.as_ref().is_ok_and(|seen| own <= seen)))
        };
        Walks {
            lower: SERIES.into_iter().zip(&self.statistics).map(lower).collect(),
            statistics: found.iter().map(|found| Histogram::of(found)).collect(),
        }
    }

    fn estimate(&self, walks: &Walks) -> Answer {
        self.p_value(walks, 0)
    }

    fn report(&self, tally: &Tally<Walks>, report: &mut ReportBuilder) {
        let walks = &tally.summary;
        report.figure("money_unit_root_p", "Its p-value", Probability.of(self.estimate(walks)));
        report.amend("unit_roots", |table| {
            let labels =
                [("p-value", Probability)].into_iter().chain(LEVELS.map(|(label, _)| (label, Number)));
            table.columns.extend(labels.map(|(label, unit)| Column {
                label: label.to_owned(),
                unit,
                decimals: None,
            }));
            for (series, row) in table.rows.iter_mut().enumerate() {
                let critical = LEVELS.map(|(_, level)| {
                    Number.of(self
                        .p_value(walks, series)
                        .and_then(|_| walks.statistics[SERIES[series].1].quantile(level)))
                });
                row.extend(
                    [Probability.of(self.p_value(walks, series))].into_iter().chain(critical).map(Into::into),
                );
            }
        });
    }
}
