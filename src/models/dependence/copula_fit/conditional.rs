//! Whether the dependence changes with what happened the day before.

use crate::report::Unit::Number;
use crate::report::{Axis, Cell, Chart, HeatMap, Table};
use crate::risk::copula::{CopulaFit, Family, Rank, Ranks};

const LEAST_DAYS: usize = 20;
const STATES: [&str; 4] = ["large gain", "gain", "loss", "large loss"];

/// The days that followed each pair of states, and Frank's copula for them.
pub struct Conditional(Vec<Vec<(usize, Option<CopulaFit>)>>);

impl Conditional {
    pub fn new(ranks: &Ranks, extreme_share: f64) -> Self {
        let state = |rank: Rank| {
            [extreme_share, 0.5, 1.0 - extreme_share].iter().filter(|cut| rank.share >= **cut).count()
        };
        let cell = |states: [usize; 2]| {
            let days = Ranks::new(
                ranks
                    .pairs
                    .windows(2)
                    .filter(|days| days[0].map(state) == states)
                    .map(|days| days[1])
                    .collect(),
            );
            (days.pairs.len(), (days.pairs.len() >= LEAST_DAYS).then(|| CopulaFit::new(Family::Frank, &days)))
        };
        Self(
            (0..STATES.len())
                .map(|first| (0..STATES.len()).map(|second| cell([first, second])).collect())
                .collect(),
        )
    }

    pub fn chart(&self, names: [&str; 2]) -> Chart {
        let states: Vec<f64> = (1..=STATES.len()).map(|state| state as f64).collect();
        let theta = |first: f64, second: f64| {
            self.0[first as usize - 1][second as usize - 1].1.map(|fit| fit.parameter().value)
        };
        let [x, y] = names.map(|name| {
            Axis::new(format!("{name} the day before, from a large gain at 1 to a large loss at 4"), Number)
                .whole()
        });
        Chart::of_heat(
            "The dependence, by the day before",
            x,
            y,
            HeatMap::graph("Frank's θ", Number, (states.clone(), states), theta),
        )
    }

    pub fn table(&self, names: [&str; 2]) -> Table {
        let mut table = Table::by("The dependence, by the day before", "The day before")
            .with_columns(Number, ["Days", "Frank's θ", "Kendall's τ"]);
        for (first, cells) in STATES.iter().zip(&self.0) {
            for (second, (days, fit)) in STATES.iter().zip(cells) {
                let cells = [
                    Some(*days as f64),
                    fit.map(|fit| fit.parameter().value),
                    fit.map(|fit| fit.copula.kendall_tau().value),
                ];
                table.row_for(format!("{} {first}, {} {second}", names[0], names[1]), cells.map(Cell::from));
            }
        }
        table
    }
}
