//! The table that sets each method's probability of ruin beside the reference.

use crate::report::Unit::{Fraction, Number, Probability};
use crate::report::{Answer, Cell, Table, format};

pub struct Methods {
    pub table: Table,
    reference: Answer,
}

impl Methods {
    pub fn new(title: String, reference: Answer) -> Self {
        let columns = [
            ("Method", Number),
            ("Probability of ruin", Probability),
            ("Error", Fraction),
            ("Remark", Number),
        ];
        let mut methods = Self { table: Table::new(title, columns), reference: reference.clone() };
        methods.exact("Reference", reference);
        methods
    }

    /// A method whose only error is its stated one.
    pub fn exact(&mut self, name: &str, answer: Answer) {
        self.table.row(exact_row(name, answer));
    }

    pub fn approximate(&mut self, name: &str, answer: Answer) {
        let remark = remark(&answer);
        let [value, error] = Cell::with_error(Probability, answer, &self.reference);
        self.table.row([name.into(), value, error, remark]);
    }
}

pub fn exact_row(name: &str, answer: Answer) -> [Cell; 4] {
    let remark = remark(&answer);
    [name.into(), Probability.of(answer).into(), Cell::Empty, remark]
}

fn remark(answer: &Answer) -> Cell {
    match answer {
        Ok(found) if !(0.0..=1.0).contains(&found.value) => "outside 0 to 1".into(),
        Ok(found) => format::accuracy(&Probability.of(*found)).into(),
        Err(_) => "".into(),
    }
}
