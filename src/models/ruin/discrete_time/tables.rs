use super::charts::{Comparison, steps_label};
use super::study::{Curve, Study};
use crate::math::grid::including;
use crate::report::Unit::{Money, Number, Probability};
use crate::report::{Answer, Cell, Estimate, Table};
use crate::risk::ruin::Precision;
use crate::risk::ruin::discrete::Deficit;

/// The rows, in mean claims.
const CAPITALS: [f64; 9] = [0.0, 2.0, 4.0, 6.0, 8.0, 10.0, 20.0, 40.0, 80.0];
/// The table from zero has so many surpluses and so many deficits.
const SIDE: usize = 5;

pub fn against_continuous(study: &Study, own: &Curve, comparison: &Comparison) -> Table {
    let (mimic, grids) = (comparison.mimic, comparison.with(own));
    let mut table = Table::new("Discrete against continuous time", [("Capital u", Money)])
        .with_columns(Probability, ["Continuous"]);
    for (steps, _) in grids {
        table = table.with_columns(Probability, [steps_label(steps)]).with_columns(Number, ["Ratio"]);
    }
    let is_exponential = mimic.geometric(mimic.steps).is_ok();
    table = table
        .with_columns(Probability, ["Extrapolated"].into_iter().chain(is_exponential.then_some("Geometric")));
    let capitals = CAPITALS.into_iter().map(|claims| claims * mimic.book.mean());
    for capital in capitals.filter(|capital| *capital <= comparison.reach) {
        let exact = mimic.book.ruin_probability(capital, Precision::Figure);
        let mut cells: Vec<Cell> = vec![Probability.of(exact).into()];
        cells.extend(grids.iter().flat_map(|(_, curve)| with_ratio(curve.at(capital), exact)));
        cells.push(Probability.of(own.extrapolated(&comparison.finer.1, capital)).into());
        let geometric = mimic.geometric_at(study.inputs.ruin_rule, capital);
        cells.extend(is_exponential.then(|| Probability.of(geometric).into()));
        table.row_for(capital, cells);
    }
    table
}

fn with_ratio(found: Answer, exact: Estimate) -> [Cell; 2] {
    let comparable = found.clone().ok().filter(|found| found.drawable().and(exact.drawable()).is_some());
    let ratio = comparable.map(|found| Number.of(found.combine(exact, |found, exact| found / exact)));
    [Probability.of(found).into(), ratio.into()]
}

pub fn by_capital(study: &Study, curve: &Curve, reach: f64) -> Table {
    let geometric = study.geometric();
    let methods = ["By recursion"].into_iter().chain(geometric.map(|_| "Closed form"));
    let mut table = Table::new("Probability of ruin by capital", [("Capital u", Money)])
        .with_columns(Probability, methods);
    for capital in including(Study::spread(reach, 10), [study.inputs.capital]) {
        let closed =
            geometric.map(|law| Ok(law.ruin_probability(study.inputs.ruin_rule.equivalent(capital))));
        table.row_for(
            capital,
            [curve.at(capital)].into_iter().chain(closed).map(|found| Probability.of(found)),
        );
    }
    table
}

pub fn by_deficit(study: &Study, deficit: &Deficit) -> Table {
    let mut table = Table::new("Ruin with a limited deficit", [("Deficit of at most", Money)])
        .with_columns(Probability, ["Probability", "Given ruin"]);
    for steps in Study::spread(deficit.depth as f64, 10) {
        let found = [Ok(deficit.ruin_within(steps as usize)), deficit.share_within(steps as usize)];
        table.row_for(study.in_money(steps), found.map(|found| Probability.of(found)));
    }
    table
}

/// A surplus x and a deficit y have the probability that a period's claims are x + y + 1.
pub fn from_zero(study: &Study) -> Option<Table> {
    if study.mimic().is_some() {
        return None;
    }
    let above = study.periods.exceedances(2 * SIDE);
    let deficits = (0..SIDE).map(|deficit| format!("Deficit {deficit}")).chain(["Any deficit".to_owned()]);
    let title =
        "From no capital: the surplus before the first fall to zero or less, and the deficit after it";
    let mut table = Table::by(title, "Surplus before").with_columns(Probability, deficits);
    for surplus in 0..SIDE {
        let joint = (surplus..surplus + SIDE).map(|below| (above[below] - above[below + 1]).max(0.0));
        table.row_for(surplus.to_string(), joint.chain([above[surplus]]));
    }
    table.row_for("Any surplus", above[..SIDE].iter().copied().chain([study.periods.mean()]));
    Some(table)
}
