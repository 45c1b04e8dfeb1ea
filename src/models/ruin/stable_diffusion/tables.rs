use super::study::Study;
use crate::models::ruin::methods::Methods;
use crate::report::Unit::{Money, Probability};
use crate::report::format::{brief, money, years};
use crate::report::{Answer, Estimate, Refusal, Table};

/// The rows, as multiples of this capital.
const CAPITALS: [f64; 8] = [0.5, 1.0, 1.2, 1.4, 1.6, 2.0, 10.0, 100.0];

/// Every method for the stable surplus, at this capital and this horizon.
pub fn methods(study: &Study, probability: &Answer) -> Table {
    let (capital, horizon) = (study.inputs.capital, study.inputs.horizon);
    let title = format!("Stable ruin by every method, from {} within {}", money(capital), years(horizon));
    let mut methods = Methods::new(title, probability.clone());
    for (name, bound) in ["Lower bound", "Upper bound"].into_iter().zip(study.bounds(capital)) {
        methods.approximate(name, Ok(bound.into()));
    }
    methods.approximate("Large-capital formula", study.stable.asymptote_within(capital, horizon));
    methods.table
}

fn at_most_one(asymptote: Estimate) -> Answer {
    let too_small = || Refusal::because("the capital is too small for the large-capital formula");
    Some(asymptote).filter(|found| found.value <= 1.0).ok_or_else(too_small)
}

pub fn by_capital(study: &Study) -> Table {
    let (stable, horizon) = (study.stable, study.inputs.horizon);
    let columns = [
        "Stable, by T",
        "Large u, by T",
        "Brownian, by T",
        "Stable, ever",
        "Large u, ever",
        "Brownian, ever",
    ];
    let mut table = Table::new("Probability of ruin by capital", [("Capital u", Money)])
        .with_columns(Probability, columns);
    for capital in CAPITALS.map(|multiple| multiple * study.inputs.capital) {
        let found = [
            study.stable_within(capital),
            stable.asymptote_within(capital, horizon).and_then(at_most_one),
            study.brownian_within(capital),
            stable.ultimate_ruin(capital),
            stable.ultimate_asymptote(capital).and_then(at_most_one),
            study.brownian_ultimate(capital),
        ];
        table.row_for(capital, found.map(|found| Probability.of(found)));
    }
    table
}

pub fn capitals(study: &Study) -> Table {
    let title = format!("Capital that holds ruin to {}", brief(study.inputs.target, Probability));
    let columns = [format!("Within {}", years(study.inputs.horizon)), "Any time".to_owned()];
    let mut table = Table::by(title, "Surplus").with_columns(Money, columns);
    let needed = |probability: &dyn Fn(f64) -> Answer| Money.of(study.capital_for(probability));
    table.row_for(
        "Stable",
        [needed(&|at| study.stable_within(at)), needed(&|at| study.stable.ultimate_ruin(at))],
    );
    table.row_for(
        "Brownian",
        [needed(&|at| study.brownian_within(at)), needed(&|at| study.brownian_ultimate(at))],
    );
    table
}
