use super::Curves;
use crate::report::Unit::{Fraction, Money, Number, Probability};
use crate::report::format::{self, money};
use crate::report::{Answer, Cell, Estimate, Table};
use crate::risk::ruin::{Book, Precision, RuinApproximation};

/// Every method at the chosen capital.
pub fn methods(book: &Book, capital: f64, reference: Estimate) -> Table {
    let columns =
        [("Method", Number), ("Probability of ruin", Probability), ("Error", Fraction), ("Remark", Number)];
    let mut table = Table::new(format!("Every method at a capital of {}", money(capital)), columns);
    let mut add = |name: &str, answer: Answer, is_compared: bool| {
        let remark = match &answer {
            Ok(found) if !(0.0..=1.0).contains(&found.value) => "outside 0 to 1".to_owned(),
            Ok(found) => format::accuracy(&Probability.of(*found)),
            Err(_) => String::new(),
        };
        let [value, error] = Cell::with_error(Probability, answer, &Ok(reference));
        table.row([name.into(), value, if is_compared { error } else { Cell::Empty }, remark.into()]);
    };
    add("Reference", Ok(reference), false);
    add("Closed form", book.closed_form(capital), false);
    add("Laplace inversion", book.by_inversion(capital), false);
    add("Panjer bracket", Ok(book.bracket(capital, 4096)), false);
    for method in RuinApproximation::ALL {
        add(method.name(), method.at(book, capital), true);
    }
    table
}

pub fn by_capital(book: &Book, curves: &Curves) -> Table {
    let capitals = [0.0, 0.02, 0.1, 0.2, 0.4, 1.0].map(|share| share * curves.reach);
    let headings = capitals.map(|capital| (format!("u = {}", money(capital)), Money));
    let columns = [("Method".to_owned(), Number)].into_iter().chain(headings);
    let mut table = Table::new("Probability of ruin by capital, and each approximation's error", columns);
    let references = capitals.map(|capital| Ok(book.ruin_probability(capital, Precision::Figure)));
    let cells = references.iter().map(|reference| Probability.of(reference.clone()).into());
    table.row(["Reference".into()].into_iter().chain(cells));
    for (method, _) in &curves.approximations {
        let compared =
            |(capital, reference)| Cell::with_error(Probability, method.at(book, capital), reference);
        let (values, errors): (Vec<Cell>, Vec<Cell>) =
            capitals.into_iter().zip(&references).map(compared).map(|[value, error]| (value, error)).unzip();
        table.row([method.name().into()].into_iter().chain(values));
        table.row([format!("{}, error", method.name()).into()].into_iter().chain(errors));
    }
    table
}
