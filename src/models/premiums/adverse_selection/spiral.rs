//! The market round by round, when each premium is set on the last round's pool.

use std::cell::LazyCell;

use super::Study;
use super::charts::share_axis;
use super::market::{Pool, share_of};
use crate::report::Unit::{Money, Number, Probability};
use crate::report::{Axis, Cell, Chart, ReportBuilder, Series, Style, Table};

const MOST_ROUNDS: usize = 30;

struct Round {
    premium: f64,
    buyers: Option<Pool>,
}

/// Until nobody buys, or the premium has stopped moving.
fn rounds(study: &Study, first_premium: f64) -> Vec<Round> {
    let terms = study.terms;
    let round = |premium: f64| Round {
        premium,
        buyers: study.population.buyers(terms.aversion, terms.price(premium)),
    };
    let next = |last: &Round| {
        let premium = terms.premium(last.buyers?.cost);
        ((premium / last.premium - 1.0).abs() > 1e-5).then(|| round(premium))
    };
    std::iter::successors(Some(round(first_premium)), next).take(MOST_ROUNDS).collect()
}

pub fn add(study: &Study, first_premium: f64, report: &mut ReportBuilder) {
    let rounds = LazyCell::new(|| rounds(study, first_premium));
    let numbered = || (1..).map(f64::from).zip(rounds.iter());
    report.chart("spiral", || {
        let shares =
            Series::new("Insured share", numbered().map(|(number, round)| (number, share_of(round.buyers))));
        let x = Axis::new("Round", Number).whole();
        (rounds.len() > 1).then(|| {
            Chart::of_series("The market, round by round", x, share_axis(), [shares.styled(Style::Columns)])
        })
    });
    report.table("rounds", || {
        let columns = [
            ("Round", Number),
            ("Premium", Money),
            ("Insured share", Probability),
            ("Their mean loss", Money),
        ];
        let mut table = Table::new("Each premium is set on the last round's pool", columns);
        for (number, Round { premium, buyers }) in numbered() {
            table.row([
                number.into(),
                (*premium).into(),
                share_of(*buyers).into(),
                Cell::from(buyers.map(|pool| pool.cost)),
            ]);
        }
        table
    });
}
