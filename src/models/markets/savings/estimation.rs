//! The speeds of adjustment, from monthly rates and balances.

use super::inputs::Month;
use crate::import::calendar_year;
use crate::math::grid::linear;
use crate::math::ln;
use crate::math::minimum::on_grid;
use crate::report::Unit::Number;
use crate::report::format::brief;
use crate::report::{Cell, Estimate, Refusal, Table};
use crate::risk::series::oldest_first;
use crate::scenario::Error;
use crate::stats::regression::Regression;

const MONTHS: &str = "history.months";

pub struct Estimates {
    /// Of the money-market rate in the discount rate.
    weight: f64,
    /// κ, λ and η, each with its standard error.
    pub speeds: [(f64, f64); 3],
    /// D*, as the mean of the balances.
    pub usual_balance: f64,
}

/// The speeds are twelve times the coefficients, so other spacings would give wrong ones.
fn check_monthly(months: &[Month]) -> Result<(), Error> {
    let dated = |(row, month): (usize, &Month)| Some((calendar_year(month.date.as_deref()?)?, row));
    let mut dates: Vec<(f64, usize)> = months.iter().enumerate().filter_map(dated).collect();
    dates.sort_by(|one, other| one.0.total_cmp(&other.0));
    match dates.windows(2).find(|pair| !(0.5..1.5).contains(&(12.0 * (pair[1].0 - pair[0].0)))) {
        Some(pair) => {
            Err(Error::input(&format!("{MONTHS}.{}.date", pair[1].1), "The rows must be one month apart."))
        }
        None => Ok(()),
    }
}

/// For the change in the savings rate, and for the balance.
fn equations(months: &[&Month], weight: f64) -> Result<[Regression; 2], Refusal> {
    let column = |value: &dyn Fn(&Month, &Month) -> f64| {
        months.windows(2).map(|pair| value(pair[0], pair[1])).collect::<Vec<f64>>()
    };
    let lag =
        column(&|last, _| last.savings_rate - weight * last.market_rate - (1.0 - weight) * last.long_yield);
    let (ones, moves) = (column(&|_, _| 1.0), column(&|last, now| now.market_rate - last.market_rate));
    Ok([
        Regression::new(
            &[ones.clone(), moves, lag.clone()],
            &column(&|last, now| now.savings_rate - last.savings_rate),
        )?,
        Regression::new(&[ones, column(&|last, _| last.balance), lag], &column(&|_, now| now.balance))?,
    ])
}

impl Estimates {
    pub fn new(rows: &[Month]) -> Result<Self, Error> {
        let months = oldest_first(
            &rows.iter().map(|month| (month.date.as_deref(), month)).collect::<Vec<_>>(),
            MONTHS,
        )?;
        check_monthly(rows)?;
        // The two equations have their own variances, so the likelihood goes by the product of their squares.
        let loss = |weight: f64| {
            equations(&months, weight)
                .map_or(f64::NAN, |both| both.iter().map(|fit| ln(fit.squares() + 1e-300)).sum())
        };
        let weight = on_grid(&loss, &linear(0.0, 1.0, 10)).map_or(0.0, |lowest| lowest.place);
        let [rate, balance] = equations(&months, weight)
            .map_err(|refusal| refusal.blame(MONTHS, "The speeds cannot be estimated"))?;
        let yearly = |fit: &Regression, place: usize, monthly: f64| {
            (12.0 * monthly, 12.0 * fit.standard_error(&fit.only(place)))
        };
        let speeds = [
            yearly(&rate, 2, -rate.coefficients[2]),
            yearly(&balance, 1, 1.0 - balance.coefficients[1]),
            yearly(&balance, 2, balance.coefficients[2]),
        ];
        if speeds[0].0 <= 0.0 || speeds[1].0 <= 0.0 || speeds[2].0 < 0.0 {
            let [rate, balance, outflow] = speeds.map(|(speed, _)| brief(speed, Number));
            let message = format!(
                "The estimates are κ = {rate}, λ = {balance} and η = {outflow}, and none may be negative. Enter the speeds yourself."
            );
            return Err(Error::input(MONTHS, message));
        }
        let usual_balance = months.iter().map(|month| month.balance).sum::<f64>() / months.len() as f64;
        Ok(Self { weight, speeds, usual_balance })
    }

    pub fn table(&self) -> Table {
        let mut table = Table::by("Estimates", "Parameter")
            .with_columns(Number, ["Estimate", "Standard error, for that weight"]);
        let searched = |value: f64| Cell::from(Number.of(Estimate::numerical(value, 1e-5 * value.abs())));
        for (label, (value, error)) in ["Speed of the savings rate κ", "Speed of the balance λ", "Outflow η"]
            .into_iter()
            .zip(self.speeds)
        {
            table.row_for(label, [searched(value), searched(error)]);
        }
        table.row_for("Weight of the money-market rate δ", [searched(self.weight), Cell::Empty]);
        table.row_for("Usual balance D*, as the mean", [self.usual_balance.into(), Cell::Empty]);
        table
    }
}
