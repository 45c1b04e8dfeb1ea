//! The same prices twice more: from deflated real-world paths, and from risk-neutral ones.

use super::rates::Rates;
use super::{Inputs, Valuation, years_axis};
use crate::math::random::Random;
use crate::math::sampler::{Draws, Sampler};
use crate::math::{exp, ln, sums_to_end};
use crate::report::Unit::{Fraction, Money, Number};
use crate::report::{Answer, Axis, Chart, Refusal, ReportBuilder, Series, Table, Unit};
use crate::simulation::{Simulation, Tally};
use crate::stats::{Fan, Moments, summary};

/// With a mean square more than this many times the squared mean, an average is too skewed for its interval.
const MOST_DISPERSION: f64 = 12.0;
const WORLDS: [&str; 2] = ["Deflated, real world", "Discounted, risk-neutral"];

pub struct Paths {
    valuation: Valuation,
    /// The real world, and the risk-neutral one.
    worlds: [Rates; 2],
    /// For each, the last year whose averages can be trusted.
    trusted: [usize; 2],
    asset_volatility: f64,
    asset_correlation: f64,
    normal: Sampler,
}

summary! {
    /// Lists are by year from now.
    pub struct Averages {
        /// In each world: the deflator, and the deflated payments from that year on.
        bonds: Vec<Vec<Moments>>,
        remainders: Vec<Vec<Moments>>,
        /// In the real world: the deflated bank account and asset.
        martingales: Vec<Vec<Moments>>,
        rates: Fan,
        deflators: Fan,
    }
}

/// The values of many paths, by year.
#[derive(Clone)]
struct Dated(Vec<Vec<f64>>);

impl Dated {
    fn add(&mut self, path: impl IntoIterator<Item = f64>) {
        self.0.iter_mut().zip(path).for_each(|(values, value)| values.push(value));
    }

    fn moments(&self) -> Vec<Moments> {
        self.0.iter().map(|values| Moments::of(values)).collect()
    }
}

/// The rate, and the logarithm of the deflator, in each year.
fn walk(world: Rates, shocks: &[f64]) -> Vec<(f64, f64)> {
    let mut path = vec![(world.start, 0.0)];
    for shock in shocks {
        let (rate, ln_deflator) = path[path.len() - 1];
        path.push((world.next(rate, *shock), ln_deflator + world.ln_deflator(rate, *shock)));
    }
    path
}

/// A wild path must not overflow a sum of fourth powers. Averages are refused long before this matters.
fn bounded_exp(logarithm: f64) -> f64 {
    exp(logarithm.min(120.0))
}

impl Paths {
    pub fn new(inputs: &Inputs, valuation: Valuation) -> Self {
        let worlds = [valuation.rates, valuation.rates.risk_neutral()];
        let is_tame = |(ln_square, price): &(f64, &f64)| ln_square - 2.0 * ln(**price) < ln(MOST_DISPERSION);
        let trusted = worlds
            .map(|world| world.ln_mean_squares().zip(&valuation.prices).take_while(is_tame).count() - 1);
        let Inputs { asset_volatility, asset_correlation, .. } = *inputs;
        Self { valuation, worlds, trusted, asset_volatility, asset_correlation, normal: Sampler::normal() }
    }

    fn dates(&self) -> usize {
        self.valuation.prices.len()
    }

    /// The logarithm of the asset's price in each year, with the drift that makes its deflated price a martingale.
    fn asset(&self, path: &[(f64, f64)], shocks: &[f64], own: &[f64]) -> Vec<f64> {
        let (volatility, correlation) = (self.asset_volatility, self.asset_correlation);
        let mut logs = vec![0.0];
        for (((rate, _), shock), own) in path.iter().zip(shocks).zip(own) {
            let drift = rate * (1.0 - self.worlds[0].price_of_risk * volatility * correlation)
                - volatility * volatility / 2.0;
            logs.push(
                logs[logs.len() - 1] + drift
                    - volatility * (correlation * shock + (1.0 - correlation * correlation).sqrt() * own),
            );
        }
        logs
    }

    fn average(&self, world: usize, last_year: usize, moments: &Moments) -> Answer {
        if last_year > self.trusted[world] {
            return Err(Refusal::because("the deflators are too scattered by then for an average to settle"));
        }
        moments.mean()
    }

    fn remainder(&self, averages: &Averages, world: usize, year: usize) -> Answer {
        self.average(world, self.valuation.last_year(), &averages.remainders[world][year])
    }

    fn martingales(&self, averages: &Averages) -> Chart {
        let line = |label: &str, moments: &[Moments], volatility: f64| {
            let tame = (0..=self.trusted[0]).take_while(|year| volatility * volatility * *year as f64 <= 1.0);
            Series::simulated(label, tame.map(|year| (year as f64, moments[year].mean())))
        };
        let series = [
            line("Bank account", &averages.martingales[0], 0.0),
            line("Risky asset", &averages.martingales[1], self.asset_volatility),
        ];
        Chart::of_series(
            "The martingale test: each should stay at 1",
            years_axis(),
            Axis::new("Mean deflated price", Number),
            series,
        )
    }
}

impl Simulation for Paths {
    type Summary = Averages;

    fn cost(&self) -> f64 {
        50.0 * self.dates() as f64
    }

    fn chunk(&self, random: &mut Random, paths: usize) -> Averages {
        let empty = Dated(vec![Vec::new(); self.dates()]);
        let [mut bonds, mut remainders, mut martingales] = [(); 3].map(|()| [empty.clone(), empty.clone()]);
        let (mut rates, mut scores) = (empty, Draws::new(&self.normal));
        for _ in 0..paths {
            let [shocks, own] =
                [(); 2].map(|()| (1..self.dates()).map(|_| scores.next(random)).collect::<Vec<f64>>());
            let walks = self.worlds.map(|world| walk(world, &shocks));
            for (world, path) in walks.iter().enumerate() {
                let deflators: Vec<f64> = path.iter().map(|(_, logarithm)| bounded_exp(*logarithm)).collect();
                remainders[world].add(sums_to_end(
                    &deflators
                        .iter()
                        .zip(&self.valuation.payments)
                        .map(|(deflator, due)| deflator * due)
                        .collect::<Vec<_>>(),
                ));
                bonds[world].add(deflators);
            }
            let bank = walks[0]
                .iter()
                .scan(0.0, |total, (rate, _)| Some(std::mem::replace(total, *total + rate)))
                .collect();
            for (logs, found) in
                [bank, self.asset(&walks[0], &shocks, &own)].into_iter().zip(&mut martingales)
            {
                found.add(logs.iter().zip(&walks[0]).map(|(own, (_, deflator))| bounded_exp(own + deflator)));
            }
            rates.add(walks[0].iter().map(|(rate, _)| *rate));
        }
        let moments = |both: &[Dated; 2]| both.iter().map(Dated::moments).collect();
        Averages {
            bonds: moments(&bonds),
            remainders: moments(&remainders),
            martingales: moments(&martingales),
            rates: Fan::of(&rates.0),
            deflators: Fan::of(&bonds[0].0),
        }
    }

    fn estimate(&self, averages: &Averages) -> Answer {
        self.remainder(averages, 0, 0)
    }

    fn report(&self, tally: &Tally<Averages>, report: &mut ReportBuilder) {
        let (averages, times) =
            (&tally.summary, (0..self.dates()).map(|year| year as f64).collect::<Vec<f64>>());
        report.headline("deflated_value", "Value from deflated paths", Money.of(self.estimate(averages)));
        report.figure(
            "risk_neutral_value",
            "Value from risk-neutral paths",
            Money.of(self.remainder(averages, 1, 0)),
        );
        report.chart("spot_rate", || {
            Chart::of_series(
                "The spot rate in the real world",
                years_axis(),
                Axis::new("Spot rate", Fraction),
                averages.rates.series(&times),
            )
        });
        report.chart("deflator", || {
            Chart::of_series(
                "The deflator",
                years_axis(),
                Axis::new("Deflator", Number).log(),
                averages.deflators.series(&times),
            )
        });
        report.chart("martingales", || self.martingales(averages));
        report.amend("maturities", |table| {
            add_columns(table, Number, |world, year| self.average(world, year, &averages.bonds[world][year]))
        });
        report.amend("reserves", |table| {
            add_columns(table, Money, |world, year| {
                if year + 1 < self.dates() {
                    self.remainder(averages, world, year + 1)
                } else {
                    Ok(0.0.into())
                }
            });
        });
        tally.check_against("value", Axis::new("Value", Money), report);
    }
}

/// One for each world, to a table whose rows start with their years.
fn add_columns(table: &mut Table, unit: Unit, found: impl Fn(usize, usize) -> Answer) {
    for row in &mut table.rows {
        let year = row[0].number().unwrap_or(0.0) as usize;
        row.extend([0, 1].map(|world| unit.of(found(world, year)).into()));
    }
    *table = table.clone().with_columns(unit, WORLDS);
}
