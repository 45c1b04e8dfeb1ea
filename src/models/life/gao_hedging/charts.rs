use super::holdings::Holdings;
use super::path::Walker;
use super::simulation::{BALANCES, Hedging, Outcomes};
use crate::math::random::Random;
use crate::report::Unit::{Money, Number, Years};
use crate::report::{Axis, Chart, Series, Style};

/// A drawn path skips dates beyond so many.
const MOST_POINTS: usize = 600;

fn time_axis() -> Axis {
    Axis::new("Time from today", Years)
}

fn discounted_axis() -> Axis {
    Axis::new("Value, discounted to today", Money)
}

pub fn error_by_frequency(hedging: &Hedging, outcomes: &Outcomes) -> Option<Chart> {
    let (own, found) = (f64::from(hedging.calendar.a_year), hedging.by_frequency(outcomes));
    let deviation =
        hedging.measures(&outcomes.errors[0]).deviation.ok().filter(|found| found.value > 0.0)?.value;
    let simulated =
        Series::simulated("Simulated", found.iter().map(|(at, error)| (*at, error.deviation.clone())));
    let rule =
        Series::new("Square-root rule", found.iter().map(|(at, _)| (*at, deviation * (own / at).sqrt())));
    let (x, y) = (Axis::new("Rebalances a year", Number).log(), Axis::new("Standard deviation", Money).log());
    let chart =
        Chart::of_series("Hedging error against frequency", x, y, [simulated, rule.styled(Style::Dashed)]);
    Some(chart.mark("This hedge", own, deviation))
}

pub fn error_through_time(hedging: &Hedging, outcomes: &Outcomes) -> Chart {
    let y = Axis::new("Error so far, discounted to today", Money);
    Chart::of_series(
        "How the hedging error builds up",
        time_axis(),
        y,
        outcomes.fan.series(&hedging.fan_times()),
    )
}

struct Moment {
    time: f64,
    liability: f64,
    hedge: f64,
    /// Nothing is bought at retirement.
    long_bonds: Option<f64>,
}

fn illustration(hedging: &Hedging) -> Vec<Moment> {
    let (calendar, mut moments) = (&hedging.calendar, Vec::new());
    let stride = calendar.steps().div_ceil(MOST_POINTS);
    let mut walker = Walker::new(&hedging.hedge, calendar, &BALANCES[..1]);
    let ending = walker.walk(&mut Random::for_illustration(hedging.seed), |step, walker| {
        if step.is_multiple_of(stride) {
            let (liability, long_bonds) = (walker.target.liability, Some(walker.target.long_bonds));
            moments.push(Moment { time: calendar.time(step), liability, hedge: walker.worth(0), long_bonds });
        }
    });
    let time = calendar.time(calendar.steps());
    moments.push(Moment { time, liability: ending.payoff, hedge: walker.worth(0), long_bonds: None });
    moments
}

fn along(label: &str, path: &[Moment], height: fn(&Moment) -> Option<f64>) -> Series {
    Series::new(label, path.iter().map(|moment| (moment.time, height(moment))))
}

pub fn one_path(hedging: &Hedging) -> Chart {
    let path = illustration(hedging);
    let series = [
        along("Guarantee", &path, |moment| Some(moment.liability)),
        along("Hedge, never topped up", &path, |moment| Some(moment.hedge)).styled(Style::Dashed),
    ];
    Chart::of_series("One path: the guarantee and its hedge", time_axis(), discounted_axis(), series)
}

pub fn one_path_legs(hedging: &Hedging) -> Chart {
    let path = illustration(hedging);
    let series = [
        along("Fund", &path, |moment| moment.long_bonds.and(Some(moment.liability))),
        along("Long bonds", &path, |moment| moment.long_bonds),
        along("Bond due at retirement", &path, |moment| moment.long_bonds.map(|long| -long)),
    ];
    Chart::of_series("The same path: what the hedge holds", time_axis(), discounted_axis(), series)
}

/// Bonds that mature in the same year are added up.
pub fn bond_holdings(holdings: &Holdings, term: f64) -> Chart {
    let years = holdings.bonds.chunk_by(|bond, next| bond.time.ceil() == next.time.ceil());
    let columns =
        years.map(|bonds| (term + bonds[0].time.ceil(), bonds.iter().map(|bond| bond.amount).sum::<f64>()));
    let series = [Series::new("Value held", columns).styled(Style::Columns)];
    let (x, y) = (Axis::new("Maturity from today", Years), Axis::new("Value held", Money));
    Chart::of_series("The long bonds to buy today", x, y, series)
}
