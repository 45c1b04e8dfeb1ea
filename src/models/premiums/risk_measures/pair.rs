//! Two risks under the Orlicz measure of the excess, apart and together.

use super::{Measure, Study};
use crate::report::Unit::Money;
use crate::report::{Cell, Estimate, ReportBuilder, Table, borrowed};
use crate::risk::measures::{Dependence, Measured, Risk};

pub fn add(study: &Study, second: &Risk, report: &mut ReportBuilder) {
    let Study { risk, terms, .. } = study;
    let first = study.value(Measure::ExcessOrlicz);
    let other = terms.value(Measure::ExcessOrlicz, second).map(|found| found.value);
    let apart: Measured = first.clone().and_then(|first| Ok(first + borrowed(&other)?));
    let together = |dependence| risk.joint_orlicz(second, dependence, terms.power, terms.tail);
    let joined = [
        ("pair_comonotonic", "Together, comonotonic", together(Dependence::Comonotonic)),
        ("pair_independent", "Together, independent", together(Dependence::Independent)),
    ];
    report.figure("pair_apart", "Two risks apart", Money.of(&apart));
    for (name, label, value) in &joined {
        report.figure(name, *label, Money.of(value));
    }

    report.table("two_risks", || {
        let mut table = Table::by("Two risks under the Orlicz measure of the excess", "Case")
            .with_columns(Money, ["Value", "Saved by joining"]);
        for (label, value) in [("The first", &first), ("The second", &other), ("Both, apart", &apart)] {
            table.row_for(label, [Money.of(value).into(), Cell::Empty]);
        }
        for (_, label, value) in &joined {
            table.row_for(*label, [Money.of(value).into(), saving(&apart, value)]);
        }
        table
    });
}

fn saving(apart: &Measured, together: &Measured) -> Cell {
    match (apart, together) {
        (Ok(apart), Ok(together)) if apart.is_finite() => {
            Money.of(Estimate::numerical(apart - together, 1e-9 * apart)).into()
        }
        _ => Cell::Empty,
    }
}
