//! Charts and tables on today's curve.

use super::Valuation;
use crate::finance::Curve;
use crate::life::contract::Values;
use crate::math::grid::{including, linear};
use crate::report::Unit::{Fraction, Money, Number, Years};
use crate::report::{Axis, Chart, Series, Style, Table};

pub fn reserves(valuation: &Valuation) -> Chart {
    let line = |label, values: &Values| {
        let paid = |duration: usize| {
            f64::from(duration < valuation.policy.contract.premium_years) * valuation.premium()
        };
        let point = |duration: usize| {
            (duration as f64, values.reserve(duration, valuation.premium()) + paid(duration))
        };
        Series::new(label, valuation.policy.durations().map(point))
    };
    let series =
        [line("Market", &valuation.market), line("Technical", &valuation.technical).styled(Style::Dashed)];
    let (x, y) =
        (Axis::new("Years since issue", Years).whole(), Axis::new("Reserve, after the premium", Money));
    Chart::of_series("The reserve on both bases, for the technical premium", x, y, series)
}

pub fn reserves_by_duration(valuation: &Valuation) -> Table {
    let mut table = Table::by("Reserves, just before each anniversary's premium", "Years since issue")
        .with_columns(Money, ["Technical", "Market", "Embedded value"]);
    for duration in valuation.policy.durations() {
        let [technical, market] = [&valuation.technical, &valuation.market]
            .map(|values| values.reserve(duration, valuation.premium()));
        table.row_for(duration as f64, [technical, market, technical - market]);
    }
    table
}

pub fn by_shift(valuation: &Valuation) -> Chart {
    let shifts: Vec<f64> = (-16..=16).map(|step| f64::from(step) / 400.0).collect();
    let series = Series::graph("Embedded value", &shifts, |shift| {
        valuation.moved(shift).ok().map(|values| valuation.embedded_value(&values))
    });
    let (x, y) = (Axis::new("Shift of every given rate", Fraction), Axis::new("Embedded value", Money));
    Chart::of_series("If the market moves", x, y, [series]).mark(
        "Today",
        0.0,
        valuation.embedded_value(&valuation.market),
    )
}

pub fn curves(valuation: &Valuation) -> Chart {
    let (curve, term) = (&valuation.curve, valuation.policy.contract.term().max(2));
    let whole = linear(1.0, term as f64, term - 1);
    let series = [
        Series::graph("Zero rate", &including(whole.clone(), curve.maturities()), |term| curve.rate(term)),
        Series::graph("One-year forward rate", &whole, |term| curve.forward_rate(term)),
        Series::graph("Technical rate", &whole, |term| valuation.technical_curve.rate(term))
            .styled(Style::Dashed),
    ];
    let (x, y) = (Axis::new("Maturity", Years), Axis::new("Rate", Fraction));
    Chart::of_series("The rates", x, y, series)
        .rule("Last point", valuation.last_point.filter(|last| *last < term as f64))
}

/// The net cash flows are also the zero-coupon bonds that replicate the contract.
pub fn cash_flows(valuation: &Valuation) -> Table {
    let [due, technical, market] = [&Curve::flat(0.0), &valuation.technical_curve, &valuation.curve]
        .map(|curve| valuation.policy.by_date(curve));
    let mut table = Table::by("Expected cash flows, which are the bonds that replicate the contract", "Year")
        .with_columns(Money, ["Benefits", "Premiums"])
        .with_columns(Number, ["Technical discount", "Market discount"])
        .with_columns(Money, ["Net, technical value", "Net, market value"]);
    for (date, due) in due.iter().enumerate() {
        let discounts =
            [&valuation.technical_curve, &valuation.curve].map(|curve| curve.discount(date as f64));
        let net = [technical[date], market[date]]
            .map(|value| value.benefits - valuation.premium() * value.premiums);
        table.row_for(
            date as f64,
            [[due.benefits, valuation.premium() * due.premiums], discounts, net].concat(),
        );
    }
    table
}
