use super::inputs::{Goal, Inputs};
use super::market::{Market, Quote};
use crate::math::grid::significant;
use crate::report::Unit::{Fraction, Money, Number};
use crate::report::format::{number, percent};
use crate::report::{Cell, Estimate, Refusal, Table, borrowed};
use crate::risk::capital::{Reinsurer, ShareholdersInput};

/// The same goal under other terms, and two other goals under the same terms.
pub fn variants(inputs: &Inputs, given: &Market) -> Table {
    let mut table = Table::by("How the answer moves", "Case")
        .with_columns(Money, ["Retention", "Capital"])
        .with_columns(Fraction, ["Loading", "Excess return"]);
    let mut add = |label: String, market: Market, goal: Goal| {
        let quote = market.solve(goal).and_then(|(choice, market)| market.quote(&choice.split));
        let of = |figure: &dyn Fn(&Quote) -> f64| borrowed(&quote).map(figure).map(Estimate::approximation);
        let amounts = [of(&|quote| quote.split.retention), of(&|quote| quote.capital)].map(|it| Money.of(it));
        let rates = [of(&|quote| quote.margin() / market.gross_mean()), of(&|quote| quote.excess_return)];
        table.row_for(label, amounts.into_iter().chain(rates.map(|it| Fraction.of(it))));
    };
    add("As given".to_owned(), *given, inputs.goal);
    for (label, market) in other_terms(inputs, given) {
        add(label, market, inputs.goal);
    }
    add("No reinsurance".to_owned(), *given, Goal::Retention { retention: f64::INFINITY });
    if let Ok(none) = given.quote(&given.retentions.none()) {
        let loading = none.margin() / given.gross_mean();
        add("Greatest return at that loading".to_owned(), *given, Goal::GreatestReturn { loading });
    }
    table
}

fn other_terms<'a>(inputs: &Inputs, given: &Market<'a>) -> Vec<(String, Market<'a>)> {
    let asking = |input: ShareholdersInput| Some(Market { shareholders: input.checked().ok()?, ..*given });
    let charging = |reinsurer: Reinsurer, is_new: bool| is_new.then_some(Market { reinsurer, ..*given });
    let (own, reinsurer) = (inputs.shareholders, inputs.reinsurer);
    let (lower_return, tail) = (0.8 * own.excess_return, 2.0 * own.tail_probability);
    let (loading, variance_loading) = (reinsurer.loading / 2.0, reinsurer.variance_loading / 2.0);
    let is_return_given = !matches!(inputs.goal, Goal::GreatestReturn { .. });
    let cases = [
        (
            format!("Excess return of {}", percent(lower_return)),
            asking(own.at_return(lower_return)).filter(|_| is_return_given),
        ),
        (
            format!("Tail probability of {}", percent(tail)),
            (tail < 0.5).then(|| asking(own.at_tail(tail))).flatten(),
        ),
        (
            format!("Loading on the mean of {}", percent(loading)),
            charging(Reinsurer { loading, ..reinsurer }, loading > 0.0),
        ),
        (
            format!("Loading on the variance of {}", number(variance_loading, Number)),
            charging(Reinsurer { variance_loading, ..reinsurer }, variance_loading > 0.0),
        ),
    ];
    cases.into_iter().filter_map(|(label, market)| Some((label, market?))).collect()
}

/// Round retentions on either side of the chosen one.
pub fn retentions(market: &Market, chosen: &Quote) -> Table {
    let mut table = Table::new("Other retentions", [("Retention", Money)])
        .with_columns(Money, ["Capital", "Cost of capital", "Reinsurance premium", "Total premium"])
        .with_columns(Fraction, ["Loading"]);
    let (low, high) = market.retentions.around(chosen.split.retention, &|_| None);
    let (centre, largest) = (chosen.split.retention.clamp(low, high), market.retentions.none().retention);
    let mut retentions = [0.1, 0.25, 0.5, 0.75, 1.0, 1.5, 2.0, 4.0]
        .map(|factor| significant(factor * centre, 2).min(largest))
        .to_vec();
    retentions.dedup();
    for quote in retentions.into_iter().filter_map(|retention| market.quote_at(retention)) {
        let (mean, ceded) = (market.gross_mean(), quote.split.ceded_mean + quote.reinsurer_margin);
        let cells =
            [quote.capital, quote.cost_of_capital(), ceded, mean + quote.margin(), quote.margin() / mean];
        table.row_for(quote.split.retention, cells);
    }
    table
}

pub fn gross_and_net(market: &Market, chosen: &Quote) -> Table {
    let mut table = Table::by("A year's claims before and after reinsurance", "Figure")
        .with_columns(Number, ["Gross", "Kept"]);
    let both = [market.retentions.portfolio.cumulants, chosen.split.kept];
    let shape = |value: &Result<f64, Refusal>| Cell::from(Number.of(value));
    table.row_for("Mean", both.map(|loss| Money.of(loss.mean)));
    table.row_for("Standard deviation", both.map(|loss| Money.of(loss.deviation())));
    table.row_for("Skewness", both.map(|loss| shape(&loss.shape()[0])));
    table.row_for("Excess kurtosis", both.map(|loss| shape(&loss.shape()[1])));
    table
}
