//! Values against the short rate, and the loan through time.

use super::pool::Pool;
use super::sweep::{Solution, bends};
use super::{FINENESSES, Study, limit};
use crate::finance::HullWhite;
use crate::math::grid::linear;
use crate::math::ln;
use crate::report::Unit::{Fraction, Number, Years};
use crate::report::{Axis, Cell, Chart, Series, Style, Table};

/// Charts run so far to either side of today's short rate.
const REACH: f64 = 0.035;
const BUMP: f64 = 0.001;
const LABELS: [&str; 3] = ["The security", "No prepayment", "Best prepayment"];

/// Lines through some nodes, from the node and its surprise.
fn against_rate<const LINES: usize>(
    (pool, solution): (&Pool, &Solution),
    title: &str,
    y: Axis,
    labels: [&str; LINES],
    heights: impl Fn(usize, f64) -> [f64; LINES],
) -> Chart {
    let (middle, reach) = (solution.middle(), (REACH / solution.spacing) as usize);
    let point = |node: usize| {
        let surprise = (node as f64 - middle as f64) * solution.spacing;
        (pool.mean_rate(0.0) + surprise, heights(node, surprise))
    };
    let points: Vec<_> = (middle - reach..=middle + reach).step_by(reach.div_ceil(40)).map(point).collect();
    let series = (0..LINES)
        .map(|line| Series::new(labels[line], points.iter().map(|(rate, found)| (*rate, found[line]))));
    Chart::of_series(title, Axis::new("Short rate today", Fraction), y, series)
        .rule("Today", pool.mean_rate(0.0))
}

pub fn values(pool: &Pool, solution: &Solution) -> Chart {
    let heights =
        |node: usize, surprise| [solution.security[node], pool.plain_value(surprise), solution.optimal[node]];
    against_rate(
        (pool, solution),
        "Value against the short rate",
        Axis::new("Value of a principal of 1", Number),
        LABELS,
        heights,
    )
}

pub fn durations(pool: &Pool, solution: &Solution) -> Chart {
    let heights = |node: usize, surprise: f64| {
        let plain = ln(pool.plain_value(surprise - BUMP) / pool.plain_value(surprise + BUMP)) / (2.0 * BUMP);
        [solution.bends(&solution.security, node)[0], plain, solution.bends(&solution.optimal, node)[0]]
    };
    against_rate(
        (pool, solution),
        "Duration against the short rate",
        Axis::new("Duration", Years),
        LABELS,
        heights,
    )
}

pub fn option_costs(pool: &Pool, solution: &Solution) -> Chart {
    let heights = |node: usize, surprise| {
        let plain = pool.plain_value(surprise);
        [plain - solution.security[node], plain - solution.optimal[node]]
    };
    let y = Axis::new("Share of the principal", Fraction);
    against_rate((pool, solution), "The cost of prepayment", y, [LABELS[0], LABELS[2]], heights)
}

fn dates(solution: &Solution) -> impl Iterator<Item = (f64, Option<f64>)> {
    solution.frontier.iter().copied().step_by(solution.frontier.len() / 60)
}

fn age() -> Axis {
    Axis::new("Years", Years)
}

pub fn frontier(pool: &Pool, solution: &Solution) -> Chart {
    let times = linear(0.0, pool.inputs.term, 60);
    let series = [
        Series::new(
            "Prepay below this",
            dates(solution).map(|(time, edge)| (time, edge.map(|edge| edge + pool.mean_rate(time)))),
        ),
        Series::graph("Forward rate", &times, |time| pool.forward_rate(time)),
        Series::graph("Coupon", &times, |_| pool.inputs.coupon).styled(Style::Dashed),
    ];
    Chart::of_series("When it is best to prepay", age(), Axis::new("Short rate", Fraction), series)
}

pub fn payments(pool: &Pool) -> Chart {
    let (times, interest) =
        (linear(0.0, pool.inputs.term, 60), |time: f64| pool.inputs.coupon * pool.balance(time));
    let series = [
        Series::graph("Principal", &times, |time| pool.payment() - interest(time)),
        Series::graph("Interest", &times, interest),
    ];
    Chart::of_series(
        "The scheduled payment",
        age(),
        Axis::new("A year, as a share of the loan", Fraction),
        series,
    )
}

pub fn by_age(pool: &Pool, solution: &Solution) -> Chart {
    let total = |(time, edge): (f64, Option<f64>)| {
        (time, pool.structural_rate(time) + edge.map_or(0.0, |edge| pool.refinancing_rate(edge)))
    };
    let series = [
        Series::new("If rates follow their mean", dates(solution).map(total)),
        Series::new(
            "For other reasons than rates",
            dates(solution).map(|(time, _)| (time, pool.structural_rate(time))),
        )
        .styled(Style::Dashed),
    ];
    Chart::of_series("Prepayment by age", age(), Axis::new("Rate a year", Fraction), series)
}

pub fn by_incentive(pool: &Pool) -> Chart {
    let series =
        Series::graph("Refinancing", &linear(0.0, 3.0 * pool.inputs.incentive_scale, 60), |incentive| {
            pool.refinancing_rate(incentive)
        });
    let x = Axis::new("How far the rate is below the best threshold", Fraction);
    Chart::of_series("Refinancing by incentive", x, Axis::new("Rate a year", Fraction), [series])
}

pub fn sensitivities(study: &Study) -> Table {
    let pool = &study.pool;
    let with_volatility = |change: f64| Pool {
        rates: HullWhite { volatility: pool.rates.volatility + change, ..pool.rates },
        ..pool.clone()
    };
    let changes = [
        ("All rates up by 1%", Pool { shift: 0.01, ..pool.clone() }),
        ("All rates down by 1%", Pool { shift: -0.01, ..pool.clone() }),
        ("The last forward rate up by 1%, the first unchanged", Pool { tilt: 0.01, ..pool.clone() }),
        ("Volatility up by 0.1%", with_volatility(0.001)),
    ];
    let mut table =
        Table::by("What changes the value", "Change").with_columns(Fraction, [LABELS[0], LABELS[1]]);
    for (label, changed) in changes {
        let own =
            study.rough(|price| Some(price(&changed) / price(pool) - 1.0)).map(|found| Fraction.of(found));
        table.row_for(
            label,
            [Cell::from(own), (changed.plain_value(0.0) / pool.plain_value(0.0) - 1.0).into()],
        );
    }
    table
}

pub fn parallel_shift(study: &Study) -> Table {
    const SHIFT: f64 = 0.0025;
    let pools = [-SHIFT, SHIFT].map(|shift| Pool { shift, ..study.pool.clone() });
    let about = |middle: f64, value: &dyn Fn(&Pool) -> f64| {
        bends([value(&pools[0]), middle, value(&pools[1])], SHIFT)
    };
    let own = [0, 1, 2].map(|grid| {
        about(study.solutions[grid].price(), &|pool| {
            Solution::new(pool, study.half_width, FINENESSES[grid]).price()
        })
    });
    let plain = about(study.pool.plain_value(0.0), &|pool| pool.plain_value(0.0));
    let mut table = Table::by("From a shift of all rates by 0.25% each way", "Measure")
        .with_columns(Number, [LABELS[0], LABELS[1]]);
    let [duration, convexity] = [0, 1].map(|order| limit(own.map(|found| found[order])));
    table.row_for("Effective duration", [Years.of(duration), Years.of(plain[0])]);
    table.row_for("Effective convexity", [Number.of(study.convexity(convexity)), Number.of(plain[1])]);
    table
}

pub fn schedule(study: &Study) -> Table {
    let pool = &study.pool;
    let mut table = Table::by("The loan by year", "From year")
        .with_columns(Number, ["Balance", "Interest", "Principal"])
        .with_columns(Fraction, ["Best to prepay below"]);
    for start in (0..).map(f64::from).take_while(|year| *year < pool.inputs.term) {
        let end = (start + 1.0).min(pool.inputs.term);
        let repaid = pool.balance(start) - pool.balance(end);
        let interest = if pool.inputs.coupon == 0.0 { 0.0 } else { pool.payment() * (end - start) - repaid };
        let amounts = [pool.balance(start), interest, repaid].map(Cell::from);
        table.row_for(start, amounts.into_iter().chain([Fraction.of(study.threshold(start)).into()]));
    }
    table
}
