//! What the layers would have paid on past losses.

use super::study::Study;
use crate::report::Unit::{Money, Number};
use crate::report::{Cell, ReportBuilder, Table};
use crate::risk::arrivals::History;
use crate::risk::programme::Year;
use crate::scenario::Error;

pub fn add(report: &mut ReportBuilder, study: &Study, history: &History) -> Result<(), Error> {
    let whole_years = (history.span + 1e-9) as usize;
    if whole_years == 0 {
        return Err(Error::input("history", "The annual terms need at least one whole year of losses."));
    }
    let programme = &study.deal.programme;
    let mut losses = vec![Vec::new(); whole_years + 1];
    history.years.iter().zip(&history.amounts).for_each(|(year, amount)| losses[*year].push(*amount));
    let left_out = losses.pop().map_or(0, |last| last.len()) + history.left_out;
    if left_out > 0 {
        report.warn(format!("The burning cost leaves out {left_out} of the losses, which lie outside the whole years observed."));
    }
    let settled = |losses: &Vec<f64>| {
        let mut year = Year::default();
        year.settle(programme, losses);
        let recoveries =
            programme.layers.iter().zip(&year.layer_losses).map(|(layer, losses)| layer.recovery(*losses));
        [year.gross].into_iter().chain(recoveries).chain([year.net]).collect::<Vec<f64>>()
    };
    let rows: Vec<Vec<f64>> = losses.iter().map(settled).collect();
    let average = |column: usize| rows.iter().map(|row| row[column]).sum::<f64>() / whole_years as f64;
    for layer in 1..=programme.layers.len() {
        let label = format!("Layer {layer}, burning cost");
        report.figure(&format!("layer_{layer}_burning_cost"), label, Money.of(average(layer)));
    }
    report.explain(format!(
        "Treaty years start on {}. Past losses are taken as they are, with no inflation or change of exposure.",
        history.first_day
    ));
    report.table("burning_cost", || {
        let names = programme.layers.iter().map(|layer| layer.band.name());
        let labels = ["Gross".to_owned()].into_iter().chain(names).chain(["Net".to_owned()]);
        let mut table = Table::new("Burning cost", [("Year", Number)]).with_columns(Money, labels);
        for (index, row) in rows.iter().enumerate() {
            table.row_for((history.first_day.start() as usize + index).to_string(), row.iter().copied());
        }
        table.row_for("Average", (0..rows[0].len()).map(average));
        let layers = (0..study.layers.len())
            .map(|layer| Money.of(study.placed(layer, study.layers[layer].mean.clone())));
        let modelled = [Money.of(study.gross_mean)].into_iter().chain(layers).map(Cell::from);
        table.row_for("The model's mean", modelled.chain([Cell::Empty]));
        table
    });
    Ok(())
}
