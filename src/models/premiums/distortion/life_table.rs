//! A prudent probability of death, read as weights on the best estimate's two outcomes.

use super::inputs::Mortality;
use crate::report::Unit::{Number, Probability};
use crate::report::{ReportBuilder, Table};

pub fn add(Mortality { best_estimate, prudent }: Mortality, report: &mut ReportBuilder) {
    let outcomes = [
        ("death_weight", "Death", best_estimate, prudent / best_estimate),
        ("survival_weight", "Survival", 1.0 - best_estimate, (1.0 - prudent) / (1.0 - best_estimate)),
    ];
    for (name, outcome, _, weight) in outcomes {
        report.figure(name, format!("Weight on {}", outcome.to_lowercase()), Number.of(weight));
    }
    report.table("life_table", || {
        let mut table = Table::by("The prudent life table as weights", "Outcome")
            .with_columns(Probability, ["Best estimate"])
            .with_columns(Number, ["Weight"])
            .with_columns(Probability, ["Weighted"]);
        for (_, outcome, probability, weight) in outcomes {
            table.row_for(outcome, [probability, weight, probability * weight]);
        }
        table
    });
}
