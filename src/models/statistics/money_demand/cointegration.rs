//! Engle and Granger's test of whether money stays near any line in income and the rate.

use super::data::Data;
use crate::report::Unit::Number;
use crate::report::{Estimate, Refusal, Table};
use crate::stats::regression::Regression;
use crate::stats::unit_root::dickey_fuller_of_residuals;

/// Each level's critical value for three series and a constant, as a polynomial in one over the quarters (MacKinnon, 2010).
const CRITICAL: [(&str, [f64; 4]); 3] = [
    ("Critical at 1%", [-4.29374, -14.4354, -33.195, 47.433]),
    ("At 5%", [-3.74066, -8.5632, -10.852, 27.982]),
    ("At 10%", [-3.45218, -6.2143, -3.718, 0.0]),
];

fn statistic(data: &Data, lags: usize) -> Result<f64, Refusal> {
    if data.count() < 2 * lags + 10 {
        return Err(Refusal::because("there are too few quarters for so many lags"));
    }
    let drivers = [vec![1.0; data.count()], data.income.clone(), data.rate.clone()];
    dickey_fuller_of_residuals(&Regression::new(&drivers, &data.money)?.residuals, lags)
}

pub fn table(data: &Data, lags: usize) -> Table {
    let mut table = Table::by("Is there one long-run relation? A t below the critical value says so", "Test")
        .with_columns(Number, ["t"].into_iter().chain(CRITICAL.map(|(label, _)| label)));
    let critical = CRITICAL.map(|(_, terms)| {
        let value = terms.iter().rev().fold(0.0, |sum, term| sum / (data.count() - 1) as f64 + term);
        Number.of(Estimate::numerical(value, 0.005))
    });
    table.row_for("Engle-Granger", [Number.of(statistic(data, lags))].into_iter().chain(critical));
    table
}
