use super::{Cover, Terms};
use crate::math::grid::{geometric, including, linear, round_up};
use crate::report::Unit::Money;
use crate::report::format::{money, percent};
use crate::report::{Axis, Chart, Series, Style};
use crate::risk::deductible::Deductible;

fn premium_axis() -> Axis {
    Axis::new("Premium per loss", Money)
}

/// Even steps, and finer ones near zero so that the curve holds up on a log axis.
fn amounts_up_to(end: f64) -> Vec<f64> {
    including(linear(0.0, end, 50), geometric(end / 500.0, end / 10.0, 12))
}

pub fn premium_by_level(cover: &Cover, second: Option<&Cover>, chosen: Deductible) -> Chart {
    let level = chosen.level();
    let mut kinds = vec![chosen.at_level(level)];
    let levels = if chosen.level_unit() == Money {
        let plain = [Deductible::Fixed { amount: level }, Deductible::Franchise { amount: level }];
        kinds.extend(plain.into_iter().filter(|kind| *kind != chosen.at_level(level)));
        amounts_up_to(round_up((1.5 * level).max(10.0 * cover.losses.typical())))
    } else {
        linear(0.0, 1.0, 50)
    };
    let levels = including(levels, [level]);
    let curve = |label: String, cover: &Cover, kind: Deductible| {
        Series::graph(label, &levels, |level| cover.premium(kind.at_level(level)))
    };
    let mut series: Vec<_> = kinds.iter().map(|kind| curve(kind.name().into(), cover, *kind)).collect();
    series.extend(second.map(|second| {
        let label = format!("{}, second law ({})", kinds[0].name(), second.name);
        curve(label, second, chosen).styled(Style::Dashed)
    }));
    let x = Axis::new("Level of the deductible", chosen.level_unit());
    Chart::of_series("Premium against the level of the deductible", x, premium_axis(), series).mark(
        "This deductible",
        level,
        cover.premium(chosen),
    )
}

pub fn payment_by_loss(cover: &Cover, terms: &Terms) -> Chart {
    let last_kink = cover.schedule(terms.chosen).kinks().fold(0.0, f64::max);
    let end = round_up((1.2 * last_kink).clamp(2.5 * terms.amount, 50.0 * terms.amount));
    let graph = |kind: Deductible| {
        let schedule = cover.schedule(kind);
        // A point just before each kink shows a jump as a jump.
        let kinks = schedule.kinks().flat_map(|loss| [loss * (1.0 - 1e-9), loss]);
        Series::graph(kind.name(), &including(amounts_up_to(end), kinks), |loss| schedule.payment(loss))
    };
    let others = terms.five_kinds().into_iter().filter(|kind| *kind != terms.chosen);
    let mut series = vec![graph(terms.chosen)];
    series.push(Series::graph("The whole loss", &amounts_up_to(end), |loss| loss).styled(Style::Dashed));
    series.extend(others.map(|kind| graph(kind).hidden(!matches!(kind, Deductible::Franchise { .. }))));
    Chart::of_series("Payment on a loss", Axis::new("Loss", Money), Axis::new("Payment", Money), series)
}

pub fn limited_proportional(cover: &Cover, terms: &Terms) -> Chart {
    let end = 20.0 * terms.amount;
    let curve = |share: f64, minimum: f64| {
        let label = format!("{}, at least {}", percent(share), money(minimum));
        Series::graph(label, &geometric(minimum, end, 40), |maximum| {
            cover.premium(Deductible::LimitedProportional { share, minimum, maximum: Some(maximum) })
        })
    };
    let minima = [terms.amount / 5.0, 2.0 * terms.amount];
    let series = minima.into_iter().flat_map(|minimum| [0.2, 0.4].map(|share| curve(share, minimum)));
    let title = "Limited proportional, by its maximum";
    Chart::of_series(title, Axis::new("Maximum kept m₂", Money), premium_axis(), series)
}

pub fn disappearing(cover: &Cover, terms: &Terms) -> Chart {
    let curve = |start: f64| {
        let ends = geometric(start * 1.001, 20.0 * terms.amount, 40);
        let premium = |end| cover.premium(Deductible::Disappearing { start, end });
        Series::graph(format!("Payments start at {}", money(start)), &ends, premium)
    };
    let series = [terms.amount / 5.0, terms.amount].map(curve);
    let title = "Disappearing, by where it ends";
    Chart::of_series(title, Axis::new("Paid in full from d₂", Money), premium_axis(), series)
}
