use super::Curves;
use crate::models::ruin::methods::Methods;
use crate::report::Unit::{Money, Probability};
use crate::report::format::money;
use crate::report::{Cell, Estimate, Table};
use crate::risk::ruin::{Book, Precision, RuinApproximation};

/// Every method at the chosen capital.
pub fn methods(book: &Book, capital: f64, reference: Estimate) -> Table {
    let mut methods = Methods::new(format!("Every method at a capital of {}", money(capital)), Ok(reference));
    methods.exact("Closed form", book.closed_form(capital));
    methods.exact("Laplace inversion", book.by_inversion(capital));
    methods.exact("Panjer bracket", Ok(book.bracket(capital, 4096)));
    for method in RuinApproximation::ALL {
        methods.approximate(method.name(), method.at(book, capital));
    }
    methods.table
}

pub fn by_capital(book: &Book, curves: &Curves) -> Table {
    let capitals = [0.0, 0.02, 0.1, 0.2, 0.4, 1.0].map(|share| share * curves.reach);
    let mut table = Table::by("Probability of ruin by capital, and each approximation's error", "Method")
        .with_columns(Money, capitals.map(|capital| format!("u = {}", money(capital))));
    let references = capitals.map(|capital| Ok(book.ruin_probability(capital, Precision::Figure)));
    let cells = references.iter().map(|reference| Probability.of(reference));
    table.row_for("Reference", cells);
    for (method, _) in &curves.approximations {
        let compared =
            |(capital, reference)| Cell::with_error(Probability, method.at(book, capital), reference);
        let (values, errors): (Vec<Cell>, Vec<Cell>) =
            capitals.into_iter().zip(&references).map(compared).map(|[value, error]| (value, error)).unzip();
        table.row_for(method.name(), values);
        table.row_for(format!("{}, error", method.name()), errors);
    }
    table
}
