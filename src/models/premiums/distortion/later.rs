//! The value at a later date, when news has changed the law and the weights are still today's.

use super::{Liability, Study};
use crate::report::Unit::{Fraction, Money, Probability};
use crate::report::{Refusal, ReportBuilder, Table, borrowed};

/// The outcomes that today's weights count as the tail, seen after the news.
struct Tail {
    probability: f64,
    /// E[Λ; tail].
    partial_mean: f64,
}

impl Tail {
    fn new(today: &Liability, later: &Liability, tail: f64) -> Result<Self, Refusal> {
        let var = today.var(tail)?;
        // Only a share of any mass at the VaR belongs to the tail.
        let mass = today.mass_at(var);
        let share = if mass > 0.0 { ((tail - today.survival(var)) / mass).clamp(0.0, 1.0) } else { 0.0 };
        let on_edge = share * later.mass_at(var);
        Ok(Self {
            probability: (later.survival(var) + on_edge).min(1.0),
            partial_mean: later.mean_above(var) + on_edge * var,
        })
    }
}

/// The weight on the mean, and the value in units.
fn revalued(study: &Study, later: &Liability, tail: &Tail) -> Result<(f64, f64), Refusal> {
    let cost = study.inputs.cost_of_capital;
    let (ordinary, extra) = (1.0 - cost, cost / study.inputs.tail_probability);
    let total = ordinary + extra * tail.probability;
    if total < 1e-200 {
        return Err(Refusal::because("the news rules out every outcome that has any weight"));
    }
    if later.mean().is_infinite() {
        return Ok((ordinary / total, f64::INFINITY));
    }
    Ok((ordinary / total, (ordinary * later.mean() + extra * tail.partial_mean) / total))
}

pub fn add(study: &Study, later: &Liability, unit_price: f64, report: &mut ReportBuilder) {
    let tail = Tail::new(&study.liability, later, study.inputs.tail_probability);
    let found = borrowed(&tail).and_then(|tail| revalued(study, later, tail));
    let esscher = later.value(study.valuations[1].weighting);
    let today = |place: usize| Money.of(study.priced(&study.valuations[place].units));
    let rows = [
        (
            "later_best_estimate",
            "Best estimate",
            Money.of(study.best_estimate()),
            Money.of(unit_price * later.mean()),
        ),
        (
            "later_tail_probability",
            "Chance of today's tail",
            Probability.of(study.inputs.tail_probability),
            Probability.of(tail.map(|tail| tail.probability)),
        ),
        (
            "later_weight_on_mean",
            "Weight on the mean",
            Fraction.of(1.0 - study.inputs.cost_of_capital),
            Fraction.of(found.clone().map(|(weight, _)| weight)),
        ),
        (
            "later_cost_of_capital_value",
            "Cost of capital value",
            today(0),
            Money.of(found.map(|(_, units)| unit_price * units)),
        ),
        ("later_esscher_value", "Esscher value", today(1), Money.of(esscher.map(|units| unit_price * units))),
    ];
    for (name, label, _, after) in &rows {
        report.figure(name, format!("{label}, after the news"), after.clone());
    }
    report.table("later", || {
        let mut table =
            Table::by("Before and after the news", "Figure").with_columns(Money, ["Today", "Later"]);
        for (_, label, before, after) in rows {
            table.row_for(label, [before, after]);
        }
        table
    });
}
