//! The reserve, the loss, the premium on other bases, and the lifetime.

use super::policy::{Basis, Policy};
use crate::life::contract::{Values, at_force};
use crate::life::{Group, Lifetime};
use crate::math::grid::{including, linear};
use crate::report::Unit::{Fraction, Money, Number, Probability, Years};
use crate::report::{Axis, Chart, Series, Style};

pub fn policy_value(basis: &Basis, policy: &Policy) -> Chart {
    let (values, premium, survivors) =
        (&policy.values, policy.values.net_premium(), policy.lives.survivors());
    let line = |label: &str, group: Group, value: &dyn Fn(usize) -> Option<f64>| {
        Series::new(label, policy.durations(group).map(|duration| (duration as f64, value(duration))))
    };
    let label = if survivors.is_empty() { "Net" } else { "Both alive" };
    let mut series =
        vec![line(label, policy.lives.all(), &|duration| Some(values.reserve(duration, premium)))];
    for (label, group) in survivors {
        let alone = policy.contract.values_for(group, &at_force(policy.force));
        series.push(line(label, group, &|duration| (duration > 0).then(|| alone.reserve(duration, premium))));
    }
    if basis.has_expenses() {
        let gross =
            line("Gross", policy.lives.all(), &|duration| Some(basis.gross_reserve(values, duration)));
        series.push(gross.styled(Style::Dashed));
    }
    let (x, y) = (Axis::new("Years since issue", Years).whole(), Axis::new("Policy value", Money));
    Chart::of_series("The policy value, just before each anniversary's premium", x, y, series)
}

/// The distribution function, from the outcomes of each period or of its middle.
pub fn loss(policy: &Policy) -> Chart {
    const MOST_POINTS: usize = 600;
    let (outcomes, loss) = (policy.outcomes(), policy.loss());
    let all =
        (0..policy.contract.term()).flat_map(|year| outcomes.of_year(year)).chain([outcomes.on_survival()]);
    let mut losses: Vec<(f64, f64)> =
        all.filter(|(chance, _)| *chance > 1e-12).map(|(chance, found)| (loss(found), chance)).collect();
    losses.sort_by(|one, other| other.0.total_cmp(&one.0));
    let (stride, mut above, mut points) = (losses.len().div_ceil(MOST_POINTS), 0.0_f64, Vec::new());
    for (place, &(amount, chance)) in losses.iter().enumerate() {
        let is_new = points.last().is_none_or(|(last, _)| *last > amount);
        if is_new && (place % stride == 0 || chance > 1e-3) {
            points.push((amount, above.min(1.0)));
        }
        above += chance;
    }
    let (highest, lowest) = (losses[0].0, losses[losses.len() - 1].0);
    points.push((lowest - 0.03 * (highest - lowest), 1.0));
    let series = Series::new("Chance of a larger loss", points.into_iter().rev()).styled(Style::Steps);
    let (x, y) = (
        Axis::new("Present value of benefits less net premiums", Money),
        Axis::new("Chance of a larger loss", Probability).log().within(1e-4, 1.0),
    );
    Chart::of_series("The insurer's loss on one policy", x, y, (highest > lowest).then_some(series))
        .rule("Break-even", 0.0)
}

fn premium_lines(basis: &Basis, places: &[f64], policy_at: &dyn Fn(f64) -> Option<Policy>) -> Vec<Series> {
    let found: Vec<(f64, Option<Values>)> =
        places.iter().map(|&place| (place, policy_at(place).map(|policy| policy.values))).collect();
    let line = |label, premium: &dyn Fn(&Values) -> f64| {
        Series::new(label, found.iter().map(|(place, values)| (*place, values.as_ref().map(premium))))
    };
    let gross = basis
        .has_expenses()
        .then(|| line("Gross", &|values| basis.gross_premium(values)).styled(Style::Dashed));
    [line("Net", &Values::net_premium)].into_iter().chain(gross).collect()
}

fn premium_axis(basis: &Basis) -> Axis {
    Axis::new(if basis.regular_premiums().is_some() { "Premium a year" } else { "Single premium" }, Money)
}

pub fn premium_by_age(basis: &Basis, policy: &Policy) -> Chart {
    let age = basis.inputs.age;
    let ages: Vec<f64> = (age.saturating_sub(20)..=age + 25).map(f64::from).collect();
    let series =
        premium_lines(basis, &ages, &|age| basis.policy(age as u32, basis.inputs.interest_rate).ok());
    Chart::of_series(
        "The premium against the age at issue",
        Axis::new("Age", Number).whole(),
        premium_axis(basis),
        series,
    )
    .mark("This age", f64::from(age), policy.values.net_premium())
}

pub fn premium_by_interest(basis: &Basis, policy: &Policy) -> Chart {
    let rate = basis.inputs.interest_rate;
    let rates = including(linear(rate.min(0.0), (1.25 * rate).max(0.1), 20), [rate]);
    let series = premium_lines(basis, &rates, &|rate| basis.policy(basis.inputs.age, rate).ok());
    Chart::of_series(
        "The premium against interest",
        Axis::new("Interest rate", Fraction),
        premium_axis(basis),
        series,
    )
    .mark("This rate", rate, policy.values.net_premium())
}

fn named_lives(policy: &Policy) -> Vec<(&'static str, &Lifetime)> {
    match &policy.lives.second {
        None => vec![("This life", &policy.lives.first)],
        Some((second, _)) => vec![("First life", &policy.lives.first), ("Second life", second)],
    }
}

/// With two lives, the axis is the first's age.
fn by_age(title: &str, policy: &Policy, y: Axis, series: impl IntoIterator<Item = Series>) -> Chart {
    let label = if policy.lives.second.is_some() { "Age of the first life" } else { "Age" };
    Chart::of_series(title, Axis::new(label, Number).whole(), y, series)
}

/// It stops a year after all but one in a million have died.
fn while_any_live(label: &str, age: u32, alive: &[f64], value: impl Fn(usize) -> f64) -> Series {
    let years = alive.iter().take_while(|alive| **alive > 1e-6).count();
    Series::new(
        label,
        (0..=years.min(alive.len() - 1)).map(|year| (f64::from(age) + year as f64, value(year))),
    )
}

pub fn survival(age: u32, policy: &Policy) -> Chart {
    let mut curves: Vec<(&str, Vec<f64>)> =
        named_lives(policy).into_iter().map(|(label, life)| (label, life.alive())).collect();
    if policy.lives.second.is_some() {
        let status = policy.lives.status();
        curves.push((if status.0.len() == 1 { "Both" } else { "Either" }, status.alive(status.horizon())));
    }
    let series = curves.iter().map(|(label, alive)| while_any_live(label, age, alive, |year| alive[year]));
    by_age("Survival", policy, Axis::new("Chance of being alive", Probability), series)
}

pub fn deaths(age: u32, policy: &Policy) -> Chart {
    let style = if policy.lives.second.is_some() { Style::Line } else { Style::Columns };
    let of_life = |(label, life): (&str, &Lifetime)| {
        let alive = life.alive();
        while_any_live(label, age, &alive, |year| alive[year] * life.rate(year)).styled(style)
    };
    let series = named_lives(policy).into_iter().map(of_life);
    by_age("The age at death", policy, Axis::new("Chance of dying at that age", Probability), series)
}

pub fn mortality(age: u32, policy: &Policy) -> Chart {
    let of_life =
        |(label, life): (&str, &Lifetime)| while_any_live(label, age, &life.alive(), |year| life.rate(year));
    let series = named_lives(policy).into_iter().map(of_life);
    by_age("The rate of mortality", policy, Axis::new("Rate q", Number).log(), series)
}
