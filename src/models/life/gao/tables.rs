use crate::life::Annuity;
use crate::models::life::policy::{FIGURE_STEP, Policy};
use crate::report::Unit::{Fraction, Money, Number, Years};
use crate::report::{Cell, Estimate, Table};

pub fn life_tables(policies: &[Policy]) -> Table {
    let columns = [
        ("Life table", Number),
        ("Life expectancy", Years),
        ("Break-even rate", Fraction),
        ("Cost if it matured today", Money),
        ("Value", Money),
    ];
    let mut table = Table::new("By life table", columns);
    for policy in policies {
        let payments = policy.expected_payments();
        table.row([
            policy.table.name.into(),
            policy.expected_survival().life_expectancy().into(),
            Fraction.of(policy.break_even_rate(&payments)).into(),
            policy.maturity_cost(&payments).into(),
            Money.of(policy.value()).into(),
        ]);
    }
    table
}

/// `stressed` gives the value for a shift of the rates and a factor on mortality.
pub fn stresses(base: Estimate, stressed: &dyn Fn(f64, f64) -> Estimate) -> Table {
    let mut table = Table::new("Stresses", [("Stress", Number), ("Value", Money), ("Change", Money)]);
    for (name, shift, factor) in [
        ("Rates one point lower", -0.01, 1.0),
        ("Rates one point higher", 0.01, 1.0),
        ("Mortality 20% lighter", 0.0, 0.8),
        ("Lower rates and lighter mortality", -0.01, 0.8),
    ] {
        let value = stressed(shift, factor);
        let change =
            Estimate::numerical(value.value - base.value, value.error() + base.error() + 1e-12 * base.value);
        table.row([name.into(), Money.of(value).into(), Money.of(change).into()]);
    }
    table
}

/// Monthly payments are summed by year, and their bond prices averaged.
pub fn payments(policy: &Policy) -> Table {
    let columns = [
        ("Year of payment", Number),
        ("Expected payment", Number),
        ("Forward bond price", Number),
        ("Strike", Number),
        ("Part of the value", Money),
    ];
    let mut table = Table::new("By year of payment", columns);
    let payments = policy.expected_payments();
    let forwards = policy.curve.forward_prices(f64::from(policy.term), &payments);
    let option = policy.option(FIGURE_STEP);
    let a_year = policy.annuity().payments_a_year() as usize;
    for year in 0..payments.len() / a_year {
        let sum = |value: &dyn Fn(usize) -> f64| (year * a_year..(year + 1) * a_year).map(value).sum::<f64>();
        let paid = sum(&|period| payments[period].amount);
        if paid > 1e-12 {
            let (forward, strike) =
                (sum(&|period| forwards[period].amount), sum(&|period| option.strikes[period]));
            let cells = [
                year as f64 + 1.0,
                paid,
                forward / paid,
                strike / paid,
                sum(&|period| option.values[period]),
            ];
            table.row(cells.map(Cell::from));
        }
    }
    table
}

pub fn annuities_certain(policy: &Policy) -> Table {
    let columns =
        [("Years paid", Number), ("Break-even rate", Fraction), ("Cost if it matured today", Money)];
    let mut table = Table::new("The same guarantee on an annuity-certain", columns);
    for certain_years in [10, 13, 16, 20, 25, 30] {
        let payments = Annuity { certain_years, ..policy.annuity() }.payments_until(0);
        let break_even = Fraction.of(policy.break_even_rate(&payments));
        table.row([
            f64::from(certain_years).into(),
            break_even.into(),
            policy.maturity_cost(&payments).into(),
        ]);
    }
    table
}
