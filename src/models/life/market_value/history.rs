//! The same contract, sold afresh on each of a series of curves.

use super::Policy;
use super::inputs::{History, Inputs};
use crate::life::LifeTable;
use crate::math::ln;
use crate::report::Unit::{CalendarYear, Fraction, Money};
use crate::report::{Axis, Chart, Refusal, ReportBuilder, Series, Table};
use crate::scenario::Error;
use crate::stats::sample::mean;

pub struct Past {
    /// As years with their fractions.
    dates: Vec<f64>,
    written_dates: Vec<String>,
    /// The market premium on each date, first at the policy's own age.
    by_age: Vec<(u32, Vec<f64>)>,
    skipped_ages: Vec<u32>,
}

impl Past {
    pub fn new(inputs: &Inputs, table: &LifeTable, history: &History) -> Result<Self, Error> {
        let curves = history.curves()?;
        let mut past = Self {
            dates: curves.iter().map(|past| past.year).collect(),
            written_dates: curves.iter().map(|past| past.written.clone()).collect(),
            by_age: Vec::new(),
            skipped_ages: Vec::new(),
        };
        for age in [inputs.age].into_iter().chain(inputs.other_ages.iter().map(|age| age.0)) {
            match Policy::new(inputs, table, age, "age") {
                _ if past.by_age.iter().any(|(earlier, _)| *earlier == age) => {}
                Ok(policy) => past.by_age.push((
                    age,
                    curves.iter().map(|past| policy.values(&past.curve).net_premium()).collect(),
                )),
                Err(_) => past.skipped_ages.push(age),
            }
        }
        Ok(past)
    }

    pub fn add_to(&self, report: &mut ReportBuilder) {
        let own = &self.by_age[0].1;
        report.figure(
            "mean_change",
            "Mean size of a change between past dates",
            Fraction.of(changes(own).map(|sizes| mean(&sizes))),
        );
        report.figure(
            "premium_volatility",
            "Yearly volatility of the market premium",
            Fraction.of(self.volatility(own)),
        );
        for age in &self.skipped_ages {
            report.warn(format!(
                "Age {age} is left out of the past premiums, as the life table does not cover that contract."
            ));
        }
        report.chart("premium_by_date", || self.chart());
        report.table("changes", || self.changes_by_age());
        report.table("past_premiums", || self.premiums());
    }

    /// Of a random walk in the logarithm with a drift, where a change over a longer gap has a larger variance.
    fn volatility(&self, premiums: &[f64]) -> Result<f64, Refusal> {
        let (count, last) = (changes(premiums)?.len(), premiums.len() - 1);
        if count < 2 {
            return Err(Refusal::because("it needs three dates"));
        }
        let drift = ln(premiums[last] / premiums[0]) / (self.dates[last] - self.dates[0]);
        let square = |(dates, pair): (&[f64], &[f64])| {
            let surprise = ln(pair[1] / pair[0]) - drift * (dates[1] - dates[0]);
            surprise * surprise / (dates[1] - dates[0])
        };
        Ok((self.dates.windows(2).zip(premiums.windows(2)).map(square).sum::<f64>() / (count - 1) as f64)
            .sqrt())
    }

    fn chart(&self) -> Chart {
        let line = |(age, premiums): &(u32, Vec<f64>)| {
            Series::new(format!("Age {age}"), self.dates.iter().copied().zip(premiums.iter().copied()))
        };
        let (x, y) = (Axis::new("Date", CalendarYear), Axis::new("Market premium", Money));
        Chart::of_series("The market premium on past curves", x, y, self.by_age.iter().map(line))
    }

    fn changes_by_age(&self) -> Table {
        let labels = ["Smallest change", "Mean change", "Largest change", "Yearly volatility"];
        let mut table = Table::by("How the market premium moved between dates, up or down", "Age")
            .with_columns(Fraction, labels);
        for (age, premiums) in &self.by_age {
            let extreme = |pick: fn(f64, f64) -> f64| {
                changes(premiums).map(|sizes| sizes.into_iter().fold(f64::NAN, pick))
            };
            let found = [
                extreme(f64::min),
                changes(premiums).map(|sizes| mean(&sizes)),
                extreme(f64::max),
                self.volatility(premiums),
            ];
            table.row_for(f64::from(*age), found.map(|found| Fraction.of(found)));
        }
        table
    }

    fn premiums(&self) -> Table {
        let mut table = Table::by("The market premium on each date", "Date")
            .with_columns(Money, self.by_age.iter().map(|(age, _)| format!("Age {age}")));
        for (place, date) in self.written_dates.iter().enumerate() {
            table.row_for(date.as_str(), self.by_age.iter().map(|(_, premiums)| premiums[place]));
        }
        table
    }
}

/// The size of each relative change.
fn changes(premiums: &[f64]) -> Result<Vec<f64>, Refusal> {
    match premiums {
        [_] => Err(Refusal::because("it needs two dates")),
        _ if premiums.contains(&0.0) => Err(Refusal::because("the premium is zero")),
        _ => Ok(premiums.windows(2).map(|pair| (pair[1] / pair[0] - 1.0).abs()).collect()),
    }
}
