use super::{Grid, Solver};
use crate::math::grid::{round_up, significant};
use crate::report::Unit::{Fraction, Money, Number, Probability, Years};
use crate::report::format::{money, number};
use crate::report::{Cell, Estimate, Table};
use crate::risk::compound::{Approximation, Method, Rule, TailRisk};

pub fn quantiles(chosen_level: f64, solver: &Solver) -> Option<Table> {
    let mut levels = vec![0.5, 0.75, 0.9, 0.95, 0.99, 0.995, 0.999, chosen_level];
    levels.sort_by(f64::total_cmp);
    levels.dedup();
    let distribution = solver.up_to_level(&levels, Method::Fft).ok()?;
    let columns = [
        ("Level", Probability),
        ("Return period", Years),
        ("TVaR", Money),
        ("VaR", Money),
        ("Normal", Money),
        ("Error", Fraction),
        ("Translated gamma", Money),
        ("Error", Fraction),
    ];
    let mut table = Table::new("Quantiles, exact and approximate", columns);
    let laws = Approximation::both(&solver.total);
    for level in levels {
        let var = distribution.quantile(level);
        let tvar = Money.of(distribution.tvar(level));
        let mut cells =
            vec![level.into(), (1.0 / (1.0 - level)).into(), tvar.into(), Money.of(var.clone()).into()];
        for (_, law) in &laws {
            let approximate = law.clone().map(|law| Estimate::approximation(law.upper_quantile(1.0 - level)));
            cells.extend(Cell::with_error(Money, approximate, &var));
        }
        table.row(cells);
    }
    Some(table)
}

/// Every method on one lattice, where they should agree to rounding.
pub fn methods(level: f64, solver: &Solver, risk: &TailRisk) -> Option<Table> {
    const POINTS: usize = 512;
    let known = risk.distribution.as_ref().ok()?;
    let finest = known.finest();
    let own = (finest.span, finest.cumulative.len());
    let (lattice, rule) = match solver.grid {
        Grid::Fixed { rule, .. } => (own, rule),
        Grid::Automatic if known.is_exact() => (own, Rule::Rounding),
        Grid::Automatic => ((round_up(1.3 * finest.end() / POINTS as f64), POINTS), Rule::MeanPreserving),
    };
    let transform = solver.total.on_lattice(lattice, rule, Method::Fft).ok()?;
    let title = format!("The methods on one lattice of span {}", money(lattice.0));
    let columns =
        [("Method", Number), ("VaR", Money), ("TVaR", Money), ("Largest gap from the transform", Number)];
    let mut table = Table::new(title, columns);
    for method in Method::ALL {
        let risk = TailRisk::read(solver.total.on_lattice(lattice, rule, method), level);
        let gap = risk.distribution.as_ref().ok().filter(|_| method != Method::Fft);
        let gap = gap.map(|found| found.finest().gap_from(transform.finest()));
        let gap = gap.map_or(Cell::Empty, |gap| significant(gap, 2).into());
        table.row([method.name().into(), Money.of(risk.var).into(), Money.of(risk.tvar).into(), gap]);
    }
    Some(table)
}

pub fn gross_and_net(level: f64, gross: &Solver, net: &Solver) -> Table {
    let level_text = number(level, Probability);
    let labels = [
        "Total".into(),
        "Mean".into(),
        "S.d.".into(),
        format!("VaR {level_text}"),
        format!("TVaR {level_text}"),
    ];
    let mut table =
        Table::new("Before and after the terms on each claim", labels.map(|label: String| (label, Money)));
    for (name, solver) in [("Whole losses", gross), ("Payments", net)] {
        let TailRisk { var, tvar, .. } = solver.tail_risk(level, Method::Fft);
        let moments = [Money.of(solver.total.cumulants.mean), Money.of(solver.total.standard_deviation())];
        let figures = moments.into_iter().chain([Money.of(var), Money.of(tvar)]);
        table.row_for(name, figures);
    }
    table
}

/// Every point of a short lattice, or else round steps.
pub fn distribution(solver: &Solver) -> Option<Table> {
    let distribution = solver.up_to_level(&[0.5, 0.9999], Method::Fft).ok()?;
    let (span, end) = (distribution.finest().span, distribution.quantile(0.9999).ok()?.value);
    let step = match (distribution.is_exact(), end) {
        (_, 0.0) => return None,
        (true, _) => span * round_up((end / span / 2500.0).max(1.0)),
        (false, _) => round_up(end / 200.0),
    };
    let columns =
        [("Total x", Money), ("Probability since the row before", Probability), ("P(S ≤ x)", Probability)];
    let mut table = Table::new("The distribution", columns);
    let mut before = Estimate::exact(0.0);
    for row in 0..=(end / step).ceil() as u32 {
        let amount = significant(f64::from(row) * step, 14);
        let Ok(exceedance) = distribution.exceedance(amount) else { break };
        let cumulative = exceedance.map(|beyond| 1.0 - beyond);
        let mass = cumulative.combine(before, |now, before| (now - before).max(0.0));
        if cumulative.value > 1e-8 {
            table.row([amount.into(), Probability.of(mass).into(), Probability.of(cumulative).into()]);
        }
        before = cumulative;
    }
    Some(table)
}
