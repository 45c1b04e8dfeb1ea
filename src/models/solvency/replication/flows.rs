//! Discounted cash flows by date and scenario.

use indexmap::IndexSet;

use super::inputs::{Example, InstrumentRow, LiabilityRow, MOST_DATES, MOST_SCENARIOS, Source, WeightRow};
use crate::math::random::Random;
use crate::math::sampler::Sampler;
use crate::math::{exp, powi};
use crate::scenario::Error;

const MOST_INSTRUMENTS: usize = 100;
const LONGEST_TREE: usize = 13;
/// Scenarios times the squares of the instruments that pay on each date.
const MOST_WORK: usize = 500_000_000;

/// Its lists have an entry for each scenario.
pub struct Date {
    pub time: f64,
    pub liability: Vec<f64>,
    /// Only the instruments that pay on it, by their places.
    pub instruments: Vec<(usize, Vec<f64>)>,
}

pub struct Flows {
    pub names: Vec<String>,
    pub dates: Vec<Date>,
    pub weights: Vec<f64>,
}

impl Date {
    /// What these holdings pay.
    pub fn paid(&self, holdings: &[f64]) -> Vec<f64> {
        let in_scenario = |scenario: usize| {
            self.instruments.iter().map(|(place, flows)| holdings[*place] * flows[scenario]).sum()
        };
        (0..self.liability.len()).map(in_scenario).collect()
    }

    fn instrument(&mut self, place: usize) -> &mut Vec<f64> {
        let found = self.instruments.iter().position(|(own, _)| *own == place).unwrap_or_else(|| {
            self.instruments.push((place, vec![0.0; self.liability.len()]));
            self.instruments.len() - 1
        });
        &mut self.instruments[found].1
    }
}

impl Flows {
    pub fn new(source: &Source) -> Result<Self, Error> {
        match source {
            Source::Tree { example, .. } if example.payments.len() > LONGEST_TREE => Err(Error::input(
                "scenarios.payments",
                format!("A tree can have at most {LONGEST_TREE} years. Use lognormal paths for more."),
            )),
            Source::Tree { step, example } => {
                let years = example.payments.len();
                let moves = |path: usize| {
                    (0..years)
                        .map(|year| if (path >> year) & 1 == 0 { 1.0 + step } else { 1.0 - step })
                        .collect()
                };
                Self::of_example(example, (0..1 << years).map(moves).collect())
            }
            Source::Lognormal { volatility, count, scenario_seed, example } => {
                let (normal, mut random) = (Sampler::normal(), Random::stream(*scenario_seed, 0));
                let moves = |_| {
                    example
                        .payments
                        .iter()
                        .map(|_| exp(volatility * (normal.draw(&mut random) - volatility / 2.0)))
                        .collect()
                };
                Self::of_example(example, (0..*count).map(moves).collect())
            }
            Source::Own { liability, instruments, weights } => Self::of_rows(liability, instruments, weights),
        }
    }

    /// From each scenario's yearly moves of the discounted index.
    fn of_example(example: &Example, moves: Vec<Vec<f64>>) -> Result<Self, Error> {
        let (mut names, mut dates) = (IndexSet::new(), Vec::new());
        let (mut index, mut highest) = (vec![1.0; moves.len()], vec![1.0_f64; moves.len()]);
        names.extend((1..=example.payments.len()).map(|year| format!("Bond, year {year}")));
        for (year, payment) in (1..).zip(&example.payments) {
            for ((index, highest), moves) in index.iter_mut().zip(&mut highest).zip(&moves) {
                *index *= (1.0 + example.bank_rate) * moves[year - 1];
                *highest = highest.max(*index);
            }
            let discount = powi(1.0 / (1.0 + example.bank_rate), year as u32);
            let mut paying = |name: &str, payoff: fn(f64) -> f64| {
                let name = if example.by_date || name == "Bond" {
                    format!("{name}, year {year}")
                } else {
                    format!("{name} strip")
                };
                (names.insert_full(name).0, index.iter().map(|index| discount * payoff(*index)).collect())
            };
            let instruments = vec![
                paying("Bond", |_| 1.0),
                paying("Index", |index| index),
                paying("Put", |index| (1.0 - index).max(0.0)),
            ];
            dates.push(Date {
                time: year as f64,
                liability: highest.iter().map(|highest| discount * payment.0 * highest).collect(),
                instruments,
            });
        }
        if names.len() > MOST_INSTRUMENTS {
            return Err(Error::input(
                "scenarios.by_date",
                format!("That makes more than {MOST_INSTRUMENTS} instruments."),
            ));
        }
        Ok(Self { names: names.into_iter().collect(), dates, weights: vec![1.0; moves.len()] })
    }

    /// Rows that repeat a scenario and a date add up.
    fn of_rows(
        liability: &[LiabilityRow],
        instruments: &[InstrumentRow],
        weights: &[WeightRow],
    ) -> Result<Self, Error> {
        let scenarios: IndexSet<&str> = liability.iter().map(|row| row.scenario.trim()).collect();
        let names: IndexSet<&str> = instruments.iter().map(|row| row.instrument.trim()).collect();
        let mut times: Vec<f64> =
            liability.iter().map(|row| row.date).chain(instruments.iter().map(|row| row.date)).collect();
        times.sort_by(f64::total_cmp);
        times.dedup();
        for (count, most, what, at) in [
            (scenarios.len(), MOST_SCENARIOS, "scenarios", "scenarios.liability"),
            (names.len(), MOST_INSTRUMENTS, "instruments", "scenarios.instruments"),
            (times.len(), MOST_DATES, "dates", "scenarios.instruments"),
        ] {
            if count > most {
                return Err(Error::input(
                    at,
                    format!("There are {count} {what}, and there can be at most {most}."),
                ));
            }
        }
        let place_of = |scenario: &str, list: &str, row: usize| {
            let unknown = || {
                Error::input(
                    &format!("scenarios.{list}.{row}.scenario"),
                    "The liability has no row for this scenario.",
                )
            };
            scenarios.get_index_of(scenario.trim()).ok_or_else(unknown)
        };
        let date_of = |time: f64| times.partition_point(|earlier| *earlier < time);
        let paying: IndexSet<(usize, &str)> =
            instruments.iter().map(|row| (date_of(row.date), row.instrument.trim())).collect();
        let square = |date: usize| paying.iter().filter(|(own, _)| *own == date).count().pow(2) as f64;
        if (0..times.len()).map(square).sum::<f64>() * scenarios.len() as f64 > MOST_WORK as f64 {
            return Err(Error::input(
                "scenarios.instruments",
                "Too many instruments pay on the same dates for so many scenarios.",
            ));
        }
        let mut dates: Vec<Date> = times
            .iter()
            .map(|&time| Date { time, liability: vec![0.0; scenarios.len()], instruments: Vec::new() })
            .collect();
        for (place, row) in liability.iter().enumerate() {
            dates[date_of(row.date)].liability[place_of(&row.scenario, "liability", place)?] += row.amount;
        }
        for (place, row) in instruments.iter().enumerate() {
            let instrument = names.get_index_of(row.instrument.trim()).unwrap_or(0);
            dates[date_of(row.date)].instrument(instrument)
                [place_of(&row.scenario, "instruments", place)?] += row.amount;
        }
        let served: IndexSet<&str> = instruments.iter().map(|row| row.scenario.trim()).collect();
        if let Some(row) = liability.iter().position(|row| !served.contains(row.scenario.trim())) {
            let message = "No instrument has a row for this scenario. Each table needs a row for each scenario and date.";
            return Err(Error::input(&format!("scenarios.liability.{row}.scenario"), message));
        }
        let mut given = vec![f64::from(weights.is_empty()); scenarios.len()];
        for (place, row) in weights.iter().enumerate() {
            given[place_of(&row.scenario, "weights", place)?] += row.weight;
        }
        if let Some(missing) = given.iter().position(|weight| *weight == 0.0) {
            return Err(Error::input(
                "scenarios.weights",
                format!("Scenario “{}” has no weight.", scenarios[missing]),
            ));
        }
        Ok(Self { names: names.into_iter().map(str::to_owned).collect(), dates, weights: given })
    }

    /// The sums over all the dates, as one date.
    pub fn terminal(&self) -> Date {
        let mut total = Date { time: 0.0, liability: vec![0.0; self.weights.len()], instruments: Vec::new() };
        let add = |sums: &mut Vec<f64>, flows: &[f64]| {
            sums.iter_mut().zip(flows).for_each(|(sum, flow)| *sum += flow)
        };
        for date in &self.dates {
            add(&mut total.liability, &date.liability);
            date.instruments.iter().for_each(|(place, flows)| add(total.instrument(*place), flows));
        }
        total
    }

    /// The weights of the scenarios that are chosen, adding to 1, with zeros for the others.
    pub fn weights_of(&self, is_chosen: impl Fn(usize) -> bool) -> Option<Vec<f64>> {
        let kept: Vec<f64> = self
            .weights
            .iter()
            .enumerate()
            .map(|(place, weight)| weight * f64::from(is_chosen(place)))
            .collect();
        let total: f64 = kept.iter().sum();
        (total > 0.0).then(|| kept.iter().map(|weight| weight / total).collect())
    }
}
