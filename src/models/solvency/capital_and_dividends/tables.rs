use super::company::{Company, Plan};
use super::figures::{dividend_deviation, of};
use super::inputs::Goal;
use crate::report::Unit::{Fraction, Money, Probability};
use crate::report::{Cell, Refusal, Table, borrowed};
use crate::risk::capital::{Dividend, DividendPolicy, SafetyMethod};

/// The columns that both tables have.
fn table_of_plans(title: &str, heading: &str, company: &Company, goal: Goal) -> Table {
    let sought = if matches!(goal, Goal::LeastPremium { .. }) { "Loading" } else { "Dividend rate" };
    let table = Table::by(title, heading).with_columns(Fraction, [sought]).with_columns(Money, ["Capital"]);
    table.with_columns(Money, company.cover.map(|_| "Retention"))
}

fn cells(company: &Company, goal: Goal, best: &Result<Plan, Refusal>) -> Vec<Cell> {
    let sought = match goal {
        Goal::LeastPremium { .. } => of(best, &|plan| company.loading(plan.margin())),
        Goal::GreatestDividend { .. } => of(best, &|plan| plan.dividend_rate),
    };
    let mut cells = vec![Fraction.of(sought).into(), Money.of(of(best, &|plan| plan.design.capital)).into()];
    cells.extend(company.cover.map(|_| Money.of(of(best, &|plan| plan.split.retention)).into()));
    cells
}

pub fn designs(company: &Company, goal: Goal) -> Table {
    let mut table = table_of_plans("Fixed against flexible dividends", "Design", company, goal)
        .with_columns(Fraction, ["Profit share δ", "S.d. of the dividend rate"]);
    let rules = [
        ("Fixed", Dividend::Fixed, company.policy.method),
        ("Flexible", Dividend::Flexible, SafetyMethod::DeVylder),
    ];
    let covers = company.cover.map(|cover| ("reinsurance allowed", Some(cover)));
    for (cover_name, cover) in covers.into_iter().chain([("no reinsurance", None)]) {
        for (name, dividend, method) in rules {
            let best =
                Company { cover, policy: DividendPolicy { dividend, method, ..company.policy }, ..*company }
                    .best(goal)
                    .and_then(|plan| company.plausible(plan));
            let sharing =
                [of(&best, &|plan| plan.design.profit_share), borrowed(&best).and_then(dividend_deviation)];
            let sharing =
                sharing.map(|share| Cell::from((dividend == Dividend::Flexible).then(|| Fraction.of(share))));
            table.row_for(
                format!("{name}, {cover_name}"),
                cells(company, goal, &best).into_iter().chain(sharing),
            );
        }
    }
    table
}

pub fn methods(company: &Company, goal: Goal) -> Table {
    let is_checked = company.business.portfolio.is_some();
    let mut table = table_of_plans("Each approximation, with a fixed dividend", "Method", company, goal)
        .with_columns(Probability, is_checked.then_some("True probability of ruin"));
    for method in SafetyMethod::ALL {
        let company = Company {
            policy: DividendPolicy { dividend: Dividend::Fixed, method, ..company.policy },
            ..*company
        };
        let best = company.best(goal);
        let ruin = is_checked
            .then(|| Probability.of(borrowed(&best).and_then(|plan| company.true_ruin(plan))).into());
        table.row_for(method.name(), cells(&company, goal, &best).into_iter().chain(ruin));
    }
    table
}
