//! The three methods on the same random returns.

use super::Inputs;
use super::plan::{Method, Plan};
use super::views::{Side, time_axis};
use crate::math::random::Random;
use crate::math::sampler::{Draws, Sampler};
use crate::math::{exp, ln1p};
use crate::report::Unit::Fraction;
use crate::report::{Answer, Chart, ReportBuilder, Series, Table};
use crate::simulation::{Simulation, Tally};
use crate::stats::Fan;

const SIDES: [Side; 2] = [Side::Funding, Side::Contribution];
const LEVELS: [f64; 3] = [0.05, 0.5, 0.95];
const MOST_DATES: usize = 25;

pub struct RandomReturns {
    plan: Plan,
    methods: Vec<Method>,
    /// The first years', which are known.
    known: Vec<f64>,
    growth: f64,
    /// Of the logarithm of one plus the return.
    spread: f64,
    /// The years that are summarised, ending with the horizon.
    dates: Vec<usize>,
    normal: Sampler,
}

impl RandomReturns {
    pub fn new(inputs: &Inputs, plan: Plan, deviation: f64) -> Self {
        let (growth, horizon) = (1.0 + inputs.actual_return, inputs.horizon as usize);
        Self {
            methods: Method::ALL.into_iter().filter(|method| plan.check(*method).is_ok()).collect(),
            known: inputs.first_returns.iter().map(|earned| earned.0).collect(),
            spread: ln1p(deviation * deviation / growth / growth).sqrt(),
            dates: (0..horizon).step_by(horizon.div_ceil(MOST_DATES)).chain([horizon]).collect(),
            normal: Sampler::normal(),
            plan,
            growth,
        }
    }

    fn horizon(&self) -> usize {
        self.dates[self.dates.len() - 1]
    }

    fn fan(&self, fans: &[Vec<Fan>], side: Side) -> Chart {
        let line = |(method, fans): (&Method, &Vec<Fan>)| {
            let at = |place: usize, level: f64| fans[side as usize].rough_quantile(place, level);
            let dated = || self.dates.iter().enumerate().map(|(place, year)| (place, *year as f64));
            let band = dated().map(|(place, year)| (year, at(place, 0.05), at(place, 0.95)));
            Series::new(method.label(), dated().map(|(place, year)| (year, at(place, 0.5)))).with_band(band)
        };
        let title = format!(
            "{} with random returns: median, and 5% to 95%",
            ["Funding", "Contributions"][side as usize]
        );
        Chart::of_series(title, time_axis(), side.axis(), self.methods.iter().zip(fans).map(line))
    }
}

impl Simulation for RandomReturns {
    /// By method and side.
    type Summary = Vec<Vec<Fan>>;
    const LEADS: bool = true;

    fn cost(&self) -> f64 {
        40.0 * self.horizon() as f64 + 500.0
    }

    fn chunk(&self, random: &mut Random, paths: usize) -> Self::Summary {
        let mut scores = Draws::new(&self.normal);
        let mut values = vec![vec![vec![Vec::new(); self.dates.len()]; SIDES.len()]; self.methods.len()];
        for _ in 0..paths {
            let mut drawn =
                || self.growth * exp(self.spread * (scores.next(random) - self.spread / 2.0)) - 1.0;
            let returns: Vec<f64> = (0..self.horizon())
                .map(|year| self.known.get(year).copied().unwrap_or_else(&mut drawn))
                .collect();
            for (method, sides) in self.methods.iter().zip(&mut values) {
                let path = self.plan.path(*method, &returns);
                for (side, dates) in SIDES.iter().zip(sides) {
                    dates
                        .iter_mut()
                        .zip(&self.dates)
                        .for_each(|(values, year)| values.push(side.of(&path[*year])));
                }
            }
        }
        values.iter().map(|sides| sides.iter().map(|dates| Fan::of(dates)).collect()).collect()
    }

    fn estimate(&self, fans: &Self::Summary) -> Answer {
        fans[Method::Spreading as usize][Side::Funding as usize].quantile(self.dates.len() - 1, LEVELS[0])
    }

    fn report(&self, tally: &Tally<Self::Summary>, report: &mut ReportBuilder) {
        let fans = &tally.summary;
        report.headline(
            "low_funding",
            "Funding at the horizon, one time in 20, spreading",
            Fraction.of(self.estimate(fans)),
        );
        let is_refunded =
            |fan: &Fan| (0..self.dates.len()).any(|date| fan.rough_quantile(date, LEVELS[0]) < 0.0);
        if fans.iter().any(|sides| is_refunded(&sides[Side::Contribution as usize])) {
            report.warn("With random returns, contributions are often negative. The model refunds them to the sponsor, which few plans can do.");
        }
        report.chart("funding_fan", || self.fan(fans, Side::Funding));
        report.chart("contribution_fan", || self.fan(fans, Side::Contribution));
        report.table("at_horizon", || {
            let columns = ["Fund", "Contribution"]
                .map(|what| ["5%", "median", "95%"].map(|level| format!("{what}: {level}")));
            let mut table = Table::by("At the horizon, with random returns", "Method")
                .with_columns(Fraction, columns.concat());
            for (method, sides) in self.methods.iter().zip(fans) {
                let cells = sides.iter().flat_map(|fan| {
                    LEVELS.map(|level| Fraction.of(fan.quantile(self.dates.len() - 1, level)))
                });
                table.row_for(method.label(), cells);
            }
            table
        });
    }
}
