use super::market::{Pool, Terms, settled, share_of};
use super::{Study, tipping_point};
use crate::math::grid::{including, linear};
use crate::report::Unit::{Fraction, Money};
use crate::report::{Axis, Chart, Series, Style};

pub fn share_axis() -> Axis {
    Axis::new("Insured share", Fraction)
}

pub fn demand_and_cost(study: &Study) -> Chart {
    let (terms, pools) = (study.terms, study.population.pools(study.terms.aversion));
    let willingness = |pool: &Pool| pool.willingness + terms.penalty;
    let price = |pool: &Pool| (1.0 - terms.subsidy) * terms.premium(pool.cost);
    let curve = |label, height: &dyn Fn(&Pool) -> f64| {
        Series::new(label, pools.iter().map(|pool| (pool.share, height(pool))))
    };
    let series =
        [curve("What the last buyer would pay", &willingness), curve("Premium after the subsidy", &price)];
    // The price of a tiny pool can be out of all proportion.
    let highest = 1.5 * willingness(&pools[0]).max(price(&pools[pools.len() / 2]));
    let y = Axis::new("Amount", Money).within(0.0, highest);
    let mut chart = Chart::of_series("Who will pay for a pool of each size", share_axis(), y, series);
    for found in &study.equilibria {
        chart = chart.mark(
            if found.is_stable { "Stable" } else { "Tipping point" },
            found.pool.share,
            price(&found.pool),
        );
    }
    chart
}

pub fn by_subsidy(study: &Study) -> Chart {
    let subsidies = including(linear(0.0, 1.0, 100), [study.terms.subsidy]);
    let found: Vec<_> = subsidies
        .iter()
        .map(|&subsidy| (subsidy, study.population.equilibria(Terms { subsidy, ..study.terms })))
        .collect();
    let stable = Series::new(
        "Settled market",
        found.iter().map(|(subsidy, found)| (*subsidy, share_of(settled(found)))),
    );
    let tipping =
        found.iter().map(|(subsidy, found)| (*subsidy, tipping_point(found).map(|pool| pool.share)));
    let series = [stable, Series::new("Tipping point", tipping).styled(Style::Dashed)];
    Chart::of_series(
        "Insured share against the subsidy",
        Axis::new("Premium subsidy s", Fraction),
        share_axis(),
        series,
    )
    .mark("This subsidy", study.terms.subsidy, share_of(settled(&study.equilibria)))
}
