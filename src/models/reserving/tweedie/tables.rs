use super::rivals::{Outcome, Rival};
use super::study::Study;
use crate::report::Unit::{Fraction, Money, Number};
use crate::report::{Cell, Table, borrowed};

fn with_outcome_columns(table: Table) -> Table {
    table
        .with_columns(Money, ["Reserve", "Prediction error"])
        .with_columns(Fraction, ["As a share"])
        .with_columns(Money, ["Estimation error", "Process error"])
}

fn cells((reserve, variances): Outcome) -> [Cell; 5] {
    let error = borrowed(&variances).map(|found| found.total().sqrt());
    let share = reserve.clone().ok().filter(|reserve| *reserve > 0.0).zip(error.clone().ok());
    [
        Money.of(reserve).into(),
        Money.of(error).into(),
        share.map(|(reserve, error)| error / reserve).into(),
        Money.of(borrowed(&variances).map(|found| found.estimation.sqrt())).into(),
        Money.of(variances.map(|found| found.process.sqrt())).into(),
    ]
}

pub fn by_origin(study: &Study) -> Option<Table> {
    study.fit().ok()?;
    let mut table = with_outcome_columns(Table::by("By origin", "Origin"));
    let single = study.origins().map(|origin| (study.payments.triangle.name(origin), origin..origin + 1));
    for (name, origins) in single.chain([("Total", study.origins())]) {
        table.row_for(name, cells((study.reserve(origins.clone()), study.variances(origins))));
    }
    Some(table)
}

pub fn methods(study: &Study, rivals: &[Rival]) -> Table {
    let mut table =
        with_outcome_columns(Table::by("Five models side by side", "Model")).with_columns(Number, ["φ"]);
    for rival in rivals {
        let dispersion = rival.dispersion.as_ref().map(|dispersion| Number.of(dispersion));
        table.row_for(
            rival.name,
            cells((rival.outcome)(study.origins())).into_iter().chain([dispersion.into()]),
        );
    }
    table
}

pub fn cash_flows(study: &Study) -> Option<Table> {
    let (fit, payments) = (study.fit().ok()?, &study.payments);
    let mut flows = vec![0.0; payments.size().1];
    for (origin, lag) in payments.future() {
        flows[lag - payments.triangle.latest_lag(origin) - 1] += fit.expected(payments, (origin, lag));
    }
    while flows.pop_if(|flow| *flow == 0.0).is_some() {}
    let mut table = Table::new("Expected payments to come", [("Periods ahead", Number), ("Payments", Money)]);
    (1..).zip(flows).for_each(|(period, flow)| table.row_for(f64::from(period), [flow]));
    Some(table)
}

pub fn parameters(study: &Study) -> Option<Table> {
    let (levels, shares) = study.fit().ok()?.table.factors();
    let columns = [
        ("Origin", Number),
        ("Ultimate for each unit of volume α", Money),
        ("Lag", Number),
        ("Share paid f", Fraction),
    ];
    let mut table = Table::new("Parameters", columns);
    for place in 0..levels.len().max(shares.len()) {
        let (level, share) = (levels.get(place).copied(), shares.get(place).copied());
        let name = level.map(|_| study.payments.triangle.name(place));
        table.row([name.into(), level.into(), share.map(|_| place as f64).into(), share.into()]);
    }
    Some(table)
}

pub fn iterations(study: &Study) -> Option<Table> {
    let rounds = study.rounds.as_ref().ok().filter(|rounds| rounds.len() > 1)?;
    let mut table =
        Table::new("How the power was found", [("Round", Number), ("Power p", Number), ("Reserve", Money)]);
    for (round, fit) in rounds.iter().enumerate() {
        table.row_for(round as f64, [fit.power, fit.reserve(&study.payments, study.origins())]);
    }
    Some(table)
}
