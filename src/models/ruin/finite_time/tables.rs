use super::Study;
use crate::models::ruin::methods::Methods;
use crate::report::Unit::{Money, Probability};
use crate::report::format::{money, years};
use crate::report::{Answer, Estimate, Table};
use crate::risk::ruin::finite::{Effort, FiniteApproximation};

/// The rows and the columns, as multiples of this horizon and this capital.
const HORIZONS: [f64; 5] = [0.2, 0.4, 1.0, 2.0, 4.0];
const CAPITALS: [f64; 6] = [0.0, 0.1, 0.5, 1.0, 2.0, 5.0];

/// Every method at this capital and this horizon.
pub fn methods(study: &Study) -> Table {
    let (process, capital, horizon) = (&study.process, study.inputs.capital, study.horizon);
    let title =
        format!("Every method at a capital of {}, within {}", money(capital), years(study.inputs.horizon));
    let mut methods = Methods::new(title, study.probability.clone());
    methods.exact("Closed form", process.closed_form(capital, horizon));
    methods.exact("Seal's formulas", process.by_seal(capital, horizon));
    for method in FiniteApproximation::ALL {
        let found = method.surface(process).map(|surface| Estimate::approximation(surface(capital, horizon)));
        methods.approximate(method.name(), found);
    }
    methods.table
}

pub fn by_horizon_and_capital(study: &Study) -> Table {
    let inputs = study.inputs;
    let method = inputs.table_method.approximation();
    let surface = method.map(|method| method.surface(&study.process));
    let probability = |capital: f64, horizon: f64| -> Answer {
        let Some(surface) = &surface else {
            return study.process.ruin_probability(capital, horizon, Effort::Table);
        };
        Ok(Estimate::approximation(surface.as_ref().map_err(Clone::clone)?(capital, horizon)))
    };
    let unit = if inputs.capital > 0.0 { inputs.capital } else { study.reach() / 5.0 };
    let capitals = CAPITALS.map(|share| share * unit);
    let headings = capitals.map(|capital| format!("u = {}", money(capital)));
    let name = method.map_or("Reference", FiniteApproximation::name);
    let title = format!("{name}: probability of ruin by horizon and capital");
    let mut table = Table::by(title, "Within").with_columns(Money, headings);
    for share in HORIZONS {
        let cells = capitals.map(|capital| Probability.of(probability(capital, share * study.horizon)));
        table.row_for(years(share * inputs.horizon), cells);
    }
    table
}
