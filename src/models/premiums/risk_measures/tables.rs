use super::measure::Property;
use super::{Measure, Study, Terms};
use crate::report::Unit::{Fraction, Money, Number, Probability};
use crate::report::{Cell, Table};

pub fn values(study: &Study) -> Table {
    let mut table = Table::by("Every measure, with the chance of a larger loss", "Measure")
        .with_columns(Money, ["Value"])
        .with_columns(Fraction, ["Loading"])
        .with_columns(Probability, ["True chance", "Guaranteed"]);
    for (measure, _, title) in Measure::ALL {
        let loading = study.loading(measure).ok().filter(|loading| loading.value.is_finite());
        let cells: [Cell; 4] = [
            Money.of(study.value(measure)).into(),
            loading.map(|loading| Fraction.of(loading)).into(),
            study.exceedance(measure).ok().into(),
            study.bound(measure).ok().into(),
        ];
        table.row_for(title, cells);
    }
    table
}

pub fn properties(terms: &Terms) -> Table {
    let mut table = Table::by("What holds for every loss, at a power above 1", "Measure")
        .with_columns(Number, Property::ALL.map(|(_, heading)| heading));
    for (measure, _, title) in Measure::ALL {
        let held = terms.properties(measure);
        table.row_for(
            title,
            Property::ALL.map(|(property, _)| if held.contains(&property) { "Yes" } else { "No" }),
        );
    }
    table
}
