use super::{Inputs, OWN};
use crate::report::Unit::{Money, Probability};
use crate::report::format::{money, years};
use crate::report::{Cell, Estimate, Table};
use crate::risk::ruin::diffusion::Outcomes;

pub fn methods(inputs: &Inputs, outcomes: &Outcomes, best: [Estimate; 2]) -> Table {
    let (surplus, independent, capital, horizon) =
        (inputs.surplus(), inputs.independent(), inputs.capital, inputs.horizon);
    let mut table = Table::by(format!("Every method at a capital of {}", money(capital)), "Method")
        .with_columns(Probability, [format!("Within {}", years(horizon)), "Any time".to_owned()]);
    let (soon, ever) = (surplus.bounds_within(capital, horizon), surplus.ultimate_bounds(capital));
    let rows = [
        ("Simulation", best.map(Ok)),
        ("Lower bound", [Ok(soon[0].into()), Ok(ever[0].into())]),
        ("Upper bound", [Ok(soon[1].into()), Ok(ever[1].into())]),
        ("Large-capital formula", [Ok(Estimate::approximation(soon[0])), inputs.ultimate_asymptote(capital)]),
        (
            "Independent claims",
            [Ok(independent.ruin_within(capital, horizon)), Ok(independent.ultimate_ruin(capital))],
        ),
    ];
    for (method, found) in rows {
        table.row_for(method, found.map(|found| Probability.of(found)));
    }
    table.row_for("Reversed drift (biased)", [Cell::Empty, Probability.of(outcomes.by_reversal()).into()]);
    table
}

pub fn by_capital(inputs: &Inputs, outcomes: &Outcomes, best: [Estimate; 2]) -> Table {
    let columns = [
        &format!("Within {}", years(inputs.horizon)),
        "At least",
        "At most",
        "Any time",
        "At least",
        "At most",
    ];
    let mut table = Table::new("Probability of ruin by capital, with its bounds", [("Capital u", Money)])
        .with_columns(Probability, columns);
    let surplus = inputs.surplus();
    for (place, capital) in inputs.capitals().into_iter().enumerate() {
        let with_bounds = |found: Estimate, [low, high]: [f64; 2]| [found, low.into(), high.into()];
        let [soon, ever] = if place == OWN { best } else { inputs.plain(outcomes, place) };
        let soon = with_bounds(soon, surplus.bounds_within(capital, inputs.horizon));
        let ever = with_bounds(ever, surplus.ultimate_bounds(capital));
        table.row_for(capital, soon.into_iter().chain(ever).map(|found| Probability.of(found)));
    }
    table
}
