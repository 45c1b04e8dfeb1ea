//! The three methods side by side.

use super::plan::{Method, Plan, Position};
use super::{Funding, Inputs};
use crate::math::grid::{including, linear};
use crate::report::Unit::{Fraction, Years};
use crate::report::format::years;
use crate::report::{Axis, Cell, Chart, Series, Table, borrowed};

/// The two sides of a position.
#[derive(Clone, Copy)]
pub enum Side {
    Funding,
    Contribution,
}

impl Side {
    pub fn of(self, position: &Position) -> f64 {
        [position.funding, position.contribution][self as usize]
    }

    pub fn axis(self) -> Axis {
        Axis::new(
            ["Fund, as a share of the liability", "Contribution, as a share of the normal cost"]
                [self as usize],
            Fraction,
        )
    }
}

pub fn time_axis() -> Axis {
    Axis::new("Years", Years).whole()
}

pub fn by_year(funding: &Funding, side: Side) -> Chart {
    let line = |method: Method| {
        let path = funding.paths[method as usize].iter().flatten();
        Series::new(method.label(), (0..).map(f64::from).zip(path.map(|position| side.of(position))))
    };
    Chart::of_series(
        ["The funding level", "The contribution"][side as usize],
        time_axis(),
        side.axis(),
        Method::ALL.map(line),
    )
}

pub fn by_assumption(inputs: &Inputs, funding: &Funding) -> Chart {
    let (assumed, earned) = (inputs.assumed_return, inputs.actual_return);
    let rates =
        including(linear(assumed.min(earned - 0.04), assumed.max(earned + 0.04), 40), [assumed, earned]);
    let plans: Vec<Plan> =
        rates.iter().map(|rate| Plan::new(inputs, funding.cost / funding.liability, *rate)).collect();
    let line = |method: Method| {
        let levels = plans.iter().map(|plan| plan.limit(method, earned).ok().map(|limit| limit.funding));
        Series::new(method.label(), rates.iter().copied().zip(levels))
    };
    let (x, y) = (Axis::new("Assumed return", Fraction), Side::Funding.axis().within(0.0, 3.0));
    Chart::of_series("The long-run funding level", x, y, Method::ALL.map(line)).rule("Assumed", assumed)
}

pub fn payments(inputs: &Inputs, plan: &Plan) -> Chart {
    let length = (2 * inputs.amortisation_period.max(inputs.spread_period)).max(25) as usize;
    let line = |method: Method| {
        Series::new(method.label(), (0..).map(f64::from).zip(plan.payments_on_a_loss(method, length)))
    };
    let series = Method::ALL.into_iter().filter(|method| plan.check(*method).is_ok()).map(line);
    Chart::of_series(
        "How one loss is paid off",
        time_axis(),
        Axis::new("Share of the loss", Fraction),
        series,
    )
}

pub fn trade_off(inputs: &Inputs, plan: &Plan) -> Option<Chart> {
    let deviation = inputs.return_deviation?;
    let over =
        |period: u32| plan.spreading_deviations(plan.kept_over(period), inputs.actual_return, deviation).ok();
    let points = (1..=40).filter_map(over).map(|found| (found.funding, found.contribution));
    let series = Series::scatter(
        "Spread periods from 1 year up",
        points.take_while(|(funding, _)| *funding < 10.0 * deviation),
    );
    let (x, y) = (
        Axis::new("Standard deviation of the funding level", Fraction),
        Axis::new("Of the contribution", Fraction),
    );
    let (chart, own) =
        (Chart::of_series("What a longer spread period buys", x, y, [series]), over(inputs.spread_period));
    Some(chart.mark(
        &years(f64::from(inputs.spread_period)),
        own.map_or(0.0, |own| own.funding),
        own.map(|own| own.contribution),
    ))
}

pub fn methods(funding: &Funding) -> Table {
    let mut table = Table::by("At steady returns, with contributions as shares of the normal cost", "Method")
        .with_columns(
            Fraction,
            ["Long-run funding level", "Long-run contribution", "Peak by the horizon", "Settles"],
        );
    for method in Method::ALL {
        let limit = &funding.limits[method as usize];
        let found =
            [Side::Funding, Side::Contribution].map(|side| borrowed(limit).map(|limit| side.of(limit)));
        let settles = funding.plan.check(method).ok().map(|()| if limit.is_ok() { "Yes" } else { "No" });
        let cells =
            found.into_iter().chain([funding.peak(method)]).map(|found| Cell::from(Fraction.of(found)));
        table.row_for(method.label(), cells.chain([settles.into()]));
    }
    table
}

pub fn years_table(inputs: &Inputs, funding: &Funding) -> Table {
    let columns =
        |what: &'static str| Method::ALL.map(|method| format!("{what}: {}", method.label().to_lowercase()));
    let mut table =
        Table::by("The fund as a share of the liability, and the contribution of the normal cost", "Year")
            .with_columns(Fraction, columns("Fund"))
            .with_columns(Fraction, columns("Contribution"));
    for year in 0..=inputs.horizon as usize {
        let of = |side: Side| {
            funding.paths.each_ref().map(|path| path.as_ref().ok().map(|path| side.of(&path[year])))
        };
        table.row_for(year as f64, [of(Side::Funding), of(Side::Contribution)].concat());
    }
    table
}
