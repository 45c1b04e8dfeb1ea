use super::Study;
use crate::math::grid::including;
use crate::report::Unit::{Money, Probability};
use crate::report::{Cell, Table};
use crate::risk::ruin::Precision;
use crate::risk::ruin::dynamic::Solution;

/// The rows, as shares of the largest capital in the charts.
const SHARES: [f64; 8] = [0.0, 0.025, 0.05, 0.1, 0.2, 0.3, 0.5, 1.0];

pub fn by_capital(study: &Study, solution: &Solution) -> Table {
    let mut table = Table::new("The strategy and its benchmarks, by capital", [("Capital s", Money)])
        .with_columns(Money, ["Best retention", "Reinsurance premium a year"])
        .with_columns(Probability, ["Ruin", "Ruin, fixed retention", "Ruin, no cover"]);
    let reach = study.reach(solution);
    for capital in including(SHARES.map(|share| share * reach).to_vec(), [study.inputs.capital]) {
        let retention = solution.retention_amount(capital);
        let shown: Cell =
            if retention.value.is_finite() { Money.of(retention).into() } else { "no cover".into() };
        let premium = Money.of(study.reinsurance_premium(Ok(retention))).into();
        let gross = Ok(study.gross_ruin_probability(capital, Precision::Chart));
        let fixed = study.fixed_ruin_probability(capital, Precision::Chart);
        let probabilities = [study.ruin_probability(capital), fixed, gross];
        table.row_for(
            capital,
            [shown, premium].into_iter().chain(probabilities.map(|found| Probability.of(found).into())),
        );
    }
    table
}
