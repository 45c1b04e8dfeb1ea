//! Payoffs and prices against total wealth.

use super::sharing::{Sharing, Split};
use super::{Study, compared};
use crate::finance::options::Expiry;
use crate::math::grid::{including, linear, round_up};
use crate::report::Unit::{Fraction, Money, Number, PerMoney};
use crate::report::format::money;
use crate::report::{Answer, Axis, Cell, Chart, Series, Style, Table};

const RUNGS: usize = 8;

fn name(place: usize) -> String {
    format!("Investor {}", place + 1)
}

/// How each total of a chart is shared.
type Splits = [(f64, Split)];

pub fn splits(sharing: &Sharing) -> Vec<(f64, Split)> {
    let (lowest, highest) = sharing.wealth.range;
    linear(lowest, highest, 100)
        .into_iter()
        .filter_map(|total| Some((total, sharing.split(total)?)))
        .collect()
}

fn line(label: impl Into<String>, splits: &Splits, height: impl Fn(f64, &Split) -> f64) -> Series {
    Series::new(label, splits.iter().map(|(total, split)| (*total, height(*total, split))))
}

fn chart(title: &str, y: Axis, series: impl IntoIterator<Item = Series>) -> Chart {
    Chart::of_series(title, Axis::new("Total wealth", Money), y, series)
}

pub fn payoffs(sharing: &Sharing, splits: &Splits) -> Chart {
    let pair = |place: usize| {
        let before = line(format!("{}, before trade", name(place)), splits, |total, _| {
            sharing.investors[place].endowment(total)
        });
        [line(name(place), splits, |_, split| split.payoffs[place]), before.styled(Style::Companion)]
    };
    chart(
        "Payoffs, with those before trade dashed",
        Axis::new("Payoff", Money),
        (0..sharing.investors.len()).flat_map(pair),
    )
}

/// The investors' `parts`, as shares of their sum.
fn stacked(title: &str, splits: &Splits, parts: fn(&Split) -> &[f64]) -> Chart {
    let below = |split: &Split, count: usize| {
        parts(split)[..count].iter().sum::<f64>() / parts(split).iter().sum::<f64>()
    };
    let layer = |place: usize| {
        let band = splits.iter().map(|(total, split)| (*total, below(split, place), below(split, place + 1)));
        line(name(place), splits, |_, split| below(split, place + 1)).with_band(band)
    };
    let count = splits.first().map_or(0, |(_, split)| split.payoffs.len());
    chart(title, Axis::new("Share", Fraction), (0..count).map(layer))
}

/// A debt cannot be stacked.
pub fn wealth_shares(splits: &Splits) -> Option<Chart> {
    let is_solvent = splits.iter().flat_map(|(_, split)| &split.payoffs).all(|payoff| *payoff >= 0.0);
    is_solvent.then(|| stacked("Who gets the wealth, stacked", splits, |split| &split.payoffs))
}

pub fn shares(splits: &Splits) -> Chart {
    stacked("Who gets a little more wealth, stacked", splits, |split| &split.slopes)
}

pub fn density(splits: &Splits) -> Chart {
    chart(
        "The price of wealth in each outcome",
        Axis::new("Price over chance", Number).log(),
        [line("Price density", splits, |_, split| split.density)],
    )
}

pub fn cautiousness(sharing: &Sharing, splits: &Splits) -> Chart {
    let own = |place: usize| {
        line(name(place), splits, |_, _| sharing.investors[place].cautiousness).styled(Style::Dashed)
    };
    let series = (0..sharing.investors.len())
        .map(own)
        .chain([line("The market", splits, |_, split| split.cautiousness)]);
    chart(
        "A payoff is convex where the market's cautiousness is the lower",
        Axis::new("Cautiousness R", Number),
        series,
    )
}

pub fn smile(sharing: &Sharing) -> Chart {
    let (expiry, (lowest, highest)) =
        (Expiry { term: 1.0, forward: sharing.total_price(), discount: 1.0 }, sharing.wealth.range);
    let implied = |strike: f64| {
        let time_value = sharing.call(strike)? - (expiry.forward - strike).max(0.0);
        expiry.volatility(strike, time_value).filter(|_| time_value > 1e-5 * expiry.forward)
    };
    let series = Series::graph("Implied volatility", &linear(lowest, highest, 30)[1..30], implied);
    Chart::of_series(
        "The smile of options on the total",
        Axis::new("Strike", Money),
        Axis::new("Volatility over the period", Fraction),
        [series],
    )
}

pub fn investors(study: &Study) -> Table {
    let mut table = Table::by("The investors", "Investor")
        .with_columns(Number, ["Strategy"])
        .with_columns(Money, ["Turns at", "Certainty equivalent before", "After", "Gain"]);
    let scale = study.fine.total_mean();
    for place in 0..study.fine.investors.len() {
        let [before, after] =
            [0, 1].map(|when| study.measure(scale, |sharing| Some(sharing.welfare(place)[when])));
        let amounts = [before, after, study.measure(scale, |sharing| Some(Study::gain(sharing, place)))]
            .map(|found| Money.of(found).into());
        let kind = [
            Cell::from(study.strategy(place).name()),
            study.turning_point(place).map(|turn| Money.of(turn)).into(),
        ];
        table.row_for(name(place), kind.into_iter().chain(amounts));
    }
    table
}

fn round_totals(study: &Study) -> Vec<f64> {
    let (lowest, highest) = study.fine.wealth.range;
    let step = round_up((highest - lowest) / 20.0);
    let round = (0..=20).map(|place| step * ((lowest / step).ceil() + f64::from(place)));
    study.fine.wealth.landmarks(20, including(vec![lowest, highest], round))
}

/// Measures any part of how a total is shared, to a billionth of some scale.
fn measurer(study: &Study, total: f64) -> impl Fn(f64, &dyn Fn(&Split) -> f64) -> Answer {
    let splits = [&study.fine, &study.coarse].map(|sharing| sharing.split(total));
    move |scale, part| compared(splits.each_ref().map(|split| split.as_ref().map(part)), scale)
}

pub fn by_wealth(study: &Study) -> Table {
    let count = study.fine.investors.len();
    let mut table = Table::new("Payoffs and their slopes", [("Total", Money), ("Price density", Number)])
        .with_columns(Money, (1..=count).map(|number| format!("Payoff {number}")))
        .with_columns(Fraction, (1..=count).map(|number| format!("Slope {number}")));
    for total in round_totals(study) {
        let measure = measurer(study, total);
        let payoffs = (0..count).map(|place| Money.of(measure(total, &|split| split.payoffs[place])));
        let slopes = (0..count).map(|place| Fraction.of(measure(1.0, &|split| split.slopes[place])));
        table.row_for(
            total,
            [Number.of(measure(0.0, &|split| split.density))].into_iter().chain(payoffs).chain(slopes),
        );
    }
    table
}

pub fn curvatures(study: &Study) -> Table {
    let investors = study.fine.investors;
    let columns = [("Total", Money), ("The market's tolerance", Money), ("Its cautiousness", Number)];
    let mut table =
        Table::new("The curvature f″/f′ of each payoff, which is above zero where it is convex", columns)
            .with_columns(PerMoney, (0..investors.len()).map(name));
    for total in round_totals(study) {
        let measure = measurer(study, total);
        let market = [
            Money.of(measure(0.0, &|split| split.tolerance)),
            Number.of(measure(1.0, &|split| split.cautiousness)),
        ];
        let curvature = |own: f64| {
            PerMoney.of(measure(1.0 / total, &|split| (own - split.cautiousness) / split.tolerance))
        };
        table.row_for(
            total,
            market.into_iter().chain(investors.iter().map(|investor| curvature(investor.cautiousness))),
        );
    }
    table
}

/// Holdings that match each payoff at the strikes.
pub fn ladder(study: &Study) -> Table {
    let ((lowest, highest), count) = (study.fine.wealth.range, study.fine.investors.len());
    let strikes = study.fine.wealth.landmarks(RUNGS, linear(lowest, highest, RUNGS));
    let payoff =
        |sharing: &Sharing, rung: usize, place: usize| Some(sharing.split(strikes[rung])?.payoffs[place]);
    let slope = |sharing: &Sharing, rung: usize, place: usize| {
        Some(
            (payoff(sharing, rung + 1, place)? - payoff(sharing, rung, place)?)
                / (strikes[rung + 1] - strikes[rung]),
        )
    };
    let mut table = Table::by("Each payoff from cash, the market and calls, exact at the strikes", "Holding")
        .with_columns(Money, ["Price"])
        .with_columns(Number, (0..count).map(name));
    let mut add = |label: &str,
                   price: &dyn Fn(&Sharing) -> Option<f64>,
                   units: &dyn Fn(&Sharing, usize) -> Option<f64>| {
        let units = (0..count).map(|place| Number.of(study.measure(10.0, |sharing| units(sharing, place))));
        table.row_for(label, [Money.of(study.measure(lowest, price))].into_iter().chain(units));
    };
    add("Cash", &|_| Some(1.0), &|sharing, place| {
        Some(payoff(sharing, 0, place)? - lowest * slope(sharing, 0, place)?)
    });
    add("The market", &|sharing| Some(sharing.total_price()), &|sharing, place| slope(sharing, 0, place));
    for (rung, strike) in strikes.iter().enumerate().take(strikes.len() - 1).skip(1) {
        let units = |sharing: &Sharing, place: usize| {
            Some(slope(sharing, rung, place)? - slope(sharing, rung - 1, place)?)
        };
        add(&format!("Call at {}", money(*strike)), &|sharing| sharing.call(*strike), &units);
    }
    table
}
