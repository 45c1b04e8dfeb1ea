//! How the reserve, its risk and the margin for that risk run off, year by year.

use super::Inputs;
use super::study::Study;
use super::tables::cell;
use super::timing::Discounter;
use crate::report::Unit::{Fraction, Money, Years};
use crate::report::{Axis, Chart, Refusal, Series, Style, Table, borrowed};

/// Each list has one entry for each future year.
pub struct RunOff {
    payments: Vec<f64>,
    present_values: Vec<f64>,
    /// Of the year's claims development result.
    variances: Result<Vec<f64>, Refusal>,
    /// What a year's capital costs, for each unit of its standard error.
    charge: f64,
}

impl RunOff {
    pub fn new(inputs: &Inputs, study: &Study, discounter: &Discounter) -> Result<Self, Refusal> {
        let flows = study.projection()?.cash_flows();
        Ok(Self {
            payments: study.period.yearly(&flows),
            present_values: study.period.yearly(&discounter.present_values(&flows)),
            variances: study.yearly_variances(study.triangle.origins()),
            charge: inputs.cost_of_capital * inputs.capital_multiple,
        })
    }

    pub fn discounted_reserve(&self) -> f64 {
        self.present_values.iter().sum()
    }

    /// What is left once so many years have `passed`.
    fn reserve(&self, passed: usize) -> f64 {
        self.payments[passed..].iter().sum()
    }

    fn variances(&self, passed: usize) -> Result<&[f64], Refusal> {
        Ok(&borrowed(&self.variances)?[passed..])
    }

    fn remaining_error(&self, passed: usize) -> Result<f64, Refusal> {
        Ok(self.variances(passed)?.iter().sum::<f64>().sqrt())
    }

    pub fn margin(&self, passed: usize) -> Result<f64, Refusal> {
        Ok(self.charge * self.variances(passed)?.iter().map(|variance| variance.sqrt()).sum::<f64>())
    }

    /// Each year's charge falls due at its end.
    pub fn discounted_margin(&self, discounter: &Discounter) -> Result<f64, Refusal> {
        let discounted = |(year, variance): (u32, &f64)| variance.sqrt() * discounter.discount(year.into());
        Ok(self.charge * (1..).zip(self.variances(0)?).map(discounted).sum::<f64>())
    }

    pub fn payments_chart(&self) -> Chart {
        let points = (1..).map(f64::from).zip(self.payments.iter().copied());
        let series = [Series::new("Expected payments", points).styled(Style::Columns)];
        let (x, y) = (Axis::new("Future year", Years).whole(), Axis::new("Expected payments", Money));
        Chart::of_series("When the reserve is paid", x, y, series)
    }

    pub fn pattern_chart(&self) -> Option<Chart> {
        let scaled = |label: &str, left: &dyn Fn(usize) -> Result<f64, Refusal>| {
            let share = |passed| Some(left(passed).ok()? / left(0).ok()?);
            Series::new(label, (0..=self.payments.len()).map(|passed| (passed as f64, share(passed))))
        };
        let series = [
            scaled("Reserve", &|passed| Ok(self.reserve(passed))),
            scaled("Standard error", &|passed| self.remaining_error(passed)),
            scaled("Risk margin", &|passed| self.margin(passed)),
        ];
        let (x, y) = (Axis::new("Years from now", Years), Axis::new("Share that is left", Fraction));
        (!self.payments.is_empty()).then(|| Chart::of_series("How reserve and risk run off", x, y, series))
    }

    pub fn table(&self, study: &Study) -> Table {
        let amounts = [
            "Reserve at its start",
            "Payments",
            "Their value today",
            "Error of the year's result",
            "Error to the end",
            "Risk margin at its start",
        ];
        let mut table = Table::by("The run-off, year by year", "Future year")
            .with_columns(Money, amounts)
            .with_decimals(Money, study.decimals());
        for passed in 0..self.payments.len() {
            table.row([
                ((passed + 1) as f64).into(),
                self.reserve(passed).into(),
                self.payments[passed].into(),
                self.present_values[passed].into(),
                cell(self.variances(passed).map(|later| later[0].sqrt())),
                cell(self.remaining_error(passed)),
                cell(self.margin(passed)),
            ]);
        }
        table
    }
}
