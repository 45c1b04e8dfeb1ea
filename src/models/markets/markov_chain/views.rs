//! Everything by state, and one path.

use super::Study;
use super::simulation::Position;
use crate::math::complex::Complex;
use crate::math::grid::linear;
use crate::math::random::Random;
use crate::math::{exp, ln};
use crate::report::Unit::{Fraction, Number, Probability, Years};
use crate::report::format::{counted, years};
use crate::report::{Axis, Bar, Cell, Chart, Estimate, Series, Style, Table, borrowed};

const MOST_DRAWN_MOVES: usize = 300;
/// In years. By then a chain has forgotten its start, unless its moves are very rare.
const LONG_RUN: f64 = 1e5;

fn name(state: usize) -> String {
    format!("State {}", state + 1)
}

/// The Poisson market's second state is only a copy of its first.
fn places(study: &Study) -> std::ops::Range<usize> {
    0..if study.is_poisson() { 1 } else { study.market.states.len() }
}

pub fn yield_curves(study: &Study) -> Chart {
    let terms = linear(0.0, 30.0, 60);
    let bonds: Vec<Vec<f64>> = terms.iter().map(|term| study.market.bonds(*term)).collect();
    let line = |state: usize| {
        let point = |(term, prices): (&f64, &Vec<f64>)| {
            (*term, if *term > 0.0 { -ln(prices[state]) / term } else { study.market.states[state].rate })
        };
        Series::new(name(state), terms.iter().zip(&bonds).map(point))
    };
    Chart::of_series(
        "The yield curve in each state",
        Axis::new("Years", Years),
        Axis::new("Continuous yield", Fraction),
        places(study).map(line),
    )
}

pub fn calls(study: &Study) -> Chart {
    let strike = study.inputs.strike;
    let line = |state: usize| {
        Series::graph(name(state), &linear(0.6 * strike, 1.3 * strike, 50), |stock| {
            study.options.call(state, stock, strike).drawable()
        })
    };
    Chart::of_series(
        "The call in each state",
        Axis::new("Stock price today", Number),
        Axis::new("Price of the call", Number),
        places(study).map(line),
    )
    .mark("Today", 1.0, study.options.call(study.start, 1.0, strike).drawable())
}

/// The scenario's own bonds come first, and then ones that mature yearly from the expiry.
pub fn risk_by_bonds(study: &Study) -> Option<Chart> {
    let further = (0..)
        .map(|year| study.inputs.term + f64::from(year))
        .filter(|maturity| !study.maturities.contains(maturity));
    let most = study.market.states.iter().map(|state| state.exits.len()).max()?.min(5);
    let maturities: Vec<f64> = study.maturities.iter().copied().chain(further).take(most).collect();
    let bar = |count: usize| {
        let risk = study.hedge(&maturities[..count]).risk(study.start).significant_value();
        Bar::new(counted(count as u32, "bond", "bonds"), 0.0, risk)
            .emphasised(count == study.maturities.len())
    };
    let bars: Vec<Bar> = (0..=most).map(bar).collect();
    (bars[0].to > 1e-12).then(|| {
        Chart::of_bars("The risk that bonds leave", Axis::new("Standard deviation of the cost", Number), bars)
    })
}

pub fn path(study: &Study) -> Vec<Position> {
    let (mut random, mut path) =
        (Random::for_illustration(study.inputs.seed), vec![Position::at(study.start)]);
    let end = 2.0 * study.inputs.term;
    while let Some(last) = path.last().filter(|last| last.time < end && path.len() < 2 * MOST_DRAWN_MOVES) {
        let [mut before, after] = last.next(&study.market, end, &mut random);
        before.time = before.time.next_down().max(last.time);
        path.extend([before, after]);
    }
    path
}

pub fn stock_path(path: &[Position]) -> Chart {
    let series = Series::new(
        "Stock",
        path.iter()
            .map(|at| (at.time, Some(exp(at.ln_stock)).filter(|price| (1e-100..1e100).contains(price)))),
    );
    Chart::of_series(
        "One path of the stock, under the pricing measure",
        Axis::new("Years", Years),
        Axis::new("Stock price", Number).log(),
        [series],
    )
}

pub fn state_path(path: &[Position]) -> Chart {
    let series = Series::new("State", path.iter().step_by(2).map(|at| (at.time, (at.state + 1) as f64)));
    let (x, y) = (Axis::new("Years", Years), Axis::new("State", Number).whole());
    Chart::of_series("The state along that path", x, y, [series.styled(Style::Steps)])
}

pub fn rate_path(study: &Study, path: &[Position]) -> Chart {
    let series = Series::new(
        "Short rate",
        path.iter().step_by(2).map(|at| (at.time, study.market.states[at.state].rate)),
    )
    .styled(Style::Steps);
    Chart::of_series(
        "The state's rate along that path",
        Axis::new("Years", Years),
        Axis::new("Force of interest", Fraction),
        [series],
    )
}

pub fn prices(study: &Study) -> Table {
    let (market, term) = (&study.market, study.inputs.term);
    let mut table = Table::by("Prices, by the starting state", "State").with_columns(
        Number,
        ["Bond to the expiry", "Longer bond", "Caplet", "Call on that bond", "Call on the stock", "Policy"],
    );
    let known =
        [market.bonds(term), market.bonds(study.inputs.bond_maturity), market.prices(&study.caplet, term)];
    let calls = borrowed(&study.bond_call).map(|payoffs| market.prices(payoffs, term));
    for state in places(study) {
        let others = [
            Number.of(borrowed(&calls).map(|calls| calls[state])),
            Number.of(study.options.call(state, 1.0, study.inputs.strike)),
            Number.of(study.policy(state, 1.0)),
        ];
        table.row_for(
            name(state),
            known.iter().map(|prices| Cell::from(prices[state])).chain(others.map(Cell::from)),
        );
    }
    table
}

pub fn holdings(study: &Study) -> Table {
    let stocks = (1..=study.market.stocks).map(|stock| format!("Stock {stock}"));
    let bonds = study.maturities.iter().map(|maturity| format!("Bond of {}", years(*maturity)));
    let mut table = Table::by("Units that hedge each claim today", "Claim")
        .with_columns(Number, ["State"])
        .with_columns(Number, stocks.chain(bonds).chain(["In the bank".to_owned()]));
    let mut add = |label: &str, state: usize, units: Vec<Estimate>| {
        let blanks = std::iter::repeat_n(Cell::Empty, table.columns.len() - 2 - units.len());
        table.row_for(
            label,
            [Cell::from((state + 1) as f64)]
                .into_iter()
                .chain(blanks)
                .chain(units.into_iter().map(|units| Number.of(units).into())),
        );
    };
    let hedge = study.hedge(&study.maturities);
    let prices = study.market.prices(hedge.payoffs, hedge.term);
    for (state, found) in places(study).zip(hedge.at(0.0)) {
        let bank = study.less_bonds(state, prices[state], &found.weights);
        add(
            "The claim on rates",
            state,
            found.weights.into_iter().chain([bank]).map(Estimate::exact).collect(),
        );
    }
    places(study).for_each(|from| {
        add(
            "Call on the stock",
            from,
            study.holdings(from, &|state, stock| study.options.call(state, stock, study.inputs.strike)),
        )
    });
    places(study).for_each(|from| {
        add("Policy", from, study.holdings(from, &|state, stock| study.policy(state, stock)))
    });
    table
}

pub fn states(study: &Study) -> Table {
    let chances = |time: f64| study.market.moments(Complex::ZERO, 0.0, time).row(study.start);
    let [at_expiry, late, later] = [study.inputs.term, LONG_RUN / 2.0, LONG_RUN].map(chances);
    let mut table = Table::by("The states", "State")
        .with_columns(Fraction, ["Force of interest", "Drift of the stock"])
        .with_columns(Probability, ["Chance at expiry", "In the long run"])
        .with_columns(Number, ["Every move can be hedged"]);
    for (place, state) in study.market.states.iter().enumerate() {
        let settled =
            Estimate::numerical(later[place].clamp(0.0, 1.0), (later[place] - late[place]).abs() + 1e-7);
        let known = [state.rate, state.drift(), at_expiry[place].clamp(0.0, 1.0)].map(Cell::from);
        let verdict = if study.is_complete(place) { "Yes" } else { "No" };
        table.row_for(name(place), known.into_iter().chain([Probability.of(settled).into(), verdict.into()]));
    }
    table
}

pub fn moves(study: &Study) -> Table {
    let mut table = Table::by("The moves", "From")
        .with_columns(Number, ["To", "Pricing intensity"])
        .with_columns(Fraction, ["Change in the stock"]);
    for (from, state) in study.market.states.iter().enumerate() {
        for (exit, gain) in state.exits.iter().zip(state.gains(0)) {
            table.row_for((from + 1) as f64, [(exit.to + 1) as f64, exit.intensity, gain]);
        }
    }
    table
}

pub fn transitions(study: &Study) -> Table {
    let (chances, states) = (study.market.moments(Complex::ZERO, 0.0, study.inputs.term), places(study));
    let mut table = Table::by("Chances of each state at the expiry, under the pricing measure", "From")
        .with_columns(Probability, states.clone().map(name));
    for from in states {
        table.row_for(name(from), chances.row(from).into_iter().map(|chance| chance.clamp(0.0, 1.0)));
    }
    table
}
