//! The rows are those of Tables 17.1 and 17.2 of Michna (2005). Their bounds were recomputed, and their
//! probabilities simulated with 150,000 paths, by a separate program.

use std::f64::consts::SQRT_2;

use actuarium::Report;
use actuarium::internal::stages;
use actuarium::{Options, Scenario};
use libm::{erfc, exp, pow};
use serde_json::{Value, json};

use crate::support::*;

const MODEL: &str = "ruin-long-memory";

/// The index, capital, premium and claim rate; both bounds within the horizon and both for all time; and
/// both simulated values.
const ROWS: [([f64; 4], [f64; 4], [f64; 2]); 12] = [
    ([0.7, 25.0, 50.0, 2.0], [0.0623569, 0.448761, 0.0677653, 0.509968], [0.178, 0.221]),
    ([0.7, 25.0, 60.0, 2.0], [0.00285914, 0.220595, 0.00765828, 0.0814444], [0.0287, 0.0298]),
    ([0.7, 30.0, 60.0, 2.0], [0.00236459, 0.162967, 0.00521664, 0.0579378], [0.0199, 0.0210]),
    ([0.7, 35.0, 60.0, 2.0], [0.00194878, 0.120365, 0.00365535, 0.0421402], [0.0139, 0.0148]),
    ([0.7, 40.0, 60.0, 2.0], [0.00160049, 0.0888766, 0.00261929, 0.0312012], [0.0100, 0.0109]),
    ([0.7, 40.0, 70.0, 3.0], [0.0977252, 0.456202, 0.0978359, 0.674839], [0.215, 0.306]),
    ([0.8, 25.0, 50.0, 2.0], [0.127591, 0.624911, 0.127591, 1.0], [0.230, 0.339]),
    ([0.8, 25.0, 60.0, 2.0], [0.0202734, 0.432658, 0.0237891, 0.290555], [0.0589, 0.0711]),
    ([0.8, 30.0, 60.0, 2.0], [0.0181456, 0.365593, 0.0199545, 0.250033], [0.0478, 0.0603]),
    ([0.8, 35.0, 60.0, 2.0], [0.0162112, 0.308817, 0.0170443, 0.218312], [0.0394, 0.0521]),
    ([0.8, 40.0, 60.0, 2.0], [0.0144563, 0.260760, 0.0147636, 0.192782], [0.0328, 0.0456]),
    ([0.8, 40.0, 70.0, 3.0], [0.178430, 0.640583, 0.183070, 1.0], [0.281, 0.467]),
];

fn inputs_of([hurst, capital, premium, rate]: [f64; 4]) -> Value {
    json!({ "hurst_index": hurst, "capital": capital, "annual_premium": premium, "claim_rate": rate })
}

/// Before any path is drawn.
fn computed(inputs: Value) -> Report {
    stages::start(&Scenario::new(MODEL).with_inputs(inputs), &Options::with_parts(&[])).unwrap().0
}

fn normal_tail(z: f64) -> f64 {
    erfc(z / SQRT_2) / 2.0
}

#[test]
fn the_bounds_have_their_recomputed_values() {
    for (inputs, bounds, _) in ROWS {
        let report = computed(inputs_of(inputs));
        let names = ["lower_bound", "upper_bound", "ultimate_lower_bound", "ultimate_upper_bound"];
        names.into_iter().zip(bounds).for_each(|(name, bound)| close(report.get(name), bound, 1e-5));
    }
}

/// Rows that differ only in their capital come from one run's table.
#[test]
fn the_simulation_agrees_with_a_separate_one() {
    for (rows, paths) in
        [(0..1, 50_000), (1..5, 60_000), (5..6, 30_000), (6..7, 40_000), (7..11, 50_000), (11..12, 20_000)]
    {
        let inputs = with(inputs_of(ROWS[rows.start].0), json!({ "paths": paths }));
        let report = run(MODEL, inputs, &["by_capital"]);
        for (place, (_, _, expected)) in (3..).zip(&ROWS[rows]) {
            for (index, expected) in [1, 4].into_iter().zip(expected) {
                let found = column(report.table("by_capital").unwrap(), index)[place];
                close(found, *expected, if *expected < 0.05 { 0.08 } else { 0.03 });
            }
        }
    }
}

#[test]
fn reversing_the_drift_gives_the_printed_values_which_are_too_high() {
    for (hurst, printed) in [(0.7, 0.28307), (0.8, 0.40728)] {
        let report = run(MODEL, json!({ "hurst_index": hurst, "paths": 10_000 }), &["methods"]);
        let biased = report.cell("methods", "Reversed drift (biased)", 2).number().unwrap();
        close(biased, printed, 0.04);
        assert!(biased > 1.1 * report.get("ultimate_ruin_probability"));
        assert!(report.cell("methods", "Large-capital formula", 2).reason().unwrap().contains("Pickands"));
    }
}

#[test]
fn at_a_half_everything_is_brownian() {
    let report =
        run(MODEL, json!({ "hurst_index": 0.5, "target": 0.0808405, "paths": 40_000 }), &["methods"]);
    for name in ["upper_bound", "independent_ruin_probability"] {
        near(report.get(name), 0.0808405, 5e-8);
    }
    close(report.get("ultimate_upper_bound"), exp(-2.5), 1e-10);
    close(report.cell("methods", "Reversed drift (biased)", 2).number().unwrap(), exp(-2.5), 1e-10);
    report.covers("ruin_probability", 0.0808405, 0.0);
    report.covers("ultimate_ruin_probability", exp(-2.5), 0.0);
    report.covers("ratio_to_independent", 1.0, 0.0);
    report.covers("capital_for_target", 25.0, 0.0);
    near(report.get("independent_capital"), 25.0, 1e-4);

    let underpriced = figures(MODEL, json!({ "hurst_index": 0.5, "annual_premium": 38, "paths": 10_000 }));
    underpriced.covers("ruin_probability", underpriced.get("independent_ruin_probability"), 0.0);
    assert!(
        (underpriced.get("lower_bound")..=underpriced.get("upper_bound"))
            .contains(&underpriced.get("ruin_probability"))
    );
    assert_eq!(underpriced.get("ultimate_ruin_probability"), 1.0);
}

/// At H = 1 the noise is a straight line, and ruin has the chance 1 − Φ(w). Just below, the line's slope
/// wanders over the ages like W(τ)/τ for τ > 1, which doubles that for ruin at any time.
#[test]
fn near_one_the_noise_is_almost_a_straight_line() {
    let report = figures(MODEL, json!({ "hurst_index": 0.99, "paths": 4_000, "dates": 1024 }));
    close(report.get("ultimate_lower_bound"), normal_tail(0.5), 0.05);
    report.covers("ruin_probability", report.get("lower_bound"), 0.003);
    close(report.get("ultimate_ruin_probability"), 2.0 * normal_tail(0.5), 0.1);
    assert!(figures(MODEL, json!({ "hurst_index": 0.99, "paths": 100 })).warnings().contains("far apart"));
}

#[test]
fn ruin_at_any_time_depends_only_on_the_index_and_the_strength() {
    // u^0.3·d^0.7 is kept.
    let other = json!({ "capital": 25.0 * pow(2.0, -0.7 / 0.3), "annual_premium": 60, "paths": 10_000 });
    let (plain, other) = (computed(json!({})), figures(MODEL, other));
    for name in ["ultimate_lower_bound", "ultimate_upper_bound"] {
        close(other.get(name), plain.get(name), 1e-10);
    }
    other.covers("ultimate_ruin_probability", 0.221, 0.002);
}

#[test]
fn the_large_capital_formula_is_the_printed_one() {
    let formula = |inputs: Value| {
        let report = run(MODEL, with(inputs, json!({ "paths": 100 })), &["methods"]);
        report.cell("methods", "Large-capital formula", 2).number().unwrap()
    };
    let (h, u, d, rate, spread) = (0.7, 25.0, 10.0, 2.0, 10.0);
    let above = 0.8
        * std::f64::consts::PI.sqrt()
        * pow(d, 1.0 - h)
        * pow(h, h - 1.5)
        * pow(u, (1.0 - h) * (1.0 / h - 1.0));
    let below = pow(2.0, 0.5 / h - 0.5)
        * pow(1.0 - h, h + 1.0 / h - 1.5)
        * pow(rate, 1.0 - h)
        * pow(spread, 1.0 / h - 1.0);
    let score = pow((1.0 - h) / h, h) * pow(u, 1.0 - h) * pow(d, h) / ((1.0 - h) * pow(rate, h) * spread);
    close(formula(json!({ "pickands_constant": 0.8 })), above / below * normal_tail(score), 1e-12);
    close(formula(json!({ "hurst_index": 0.5, "capital": 2500 })), exp(-250.0), 3e-3);
}

#[test]
fn a_rare_ruin_is_left_to_its_bounds() {
    let report = figures(MODEL, json!({ "capital": 1e5, "paths": 1000 }));
    assert_eq!(report.get("ruin_probability"), 0.0);
    assert!(report.reason("ratio_to_independent").contains("no path"));
    assert!(report.get("ultimate_lower_bound") > 0.0 && report.get("ultimate_upper_bound") < 1e-60);
}

/// The expected index is from minimising the local Whittle objective in SciPy.
#[test]
fn past_claims_give_an_index_or_a_reason() {
    let danish = computed(json!({ "losses": { "sample": "danish-fire" } }));
    near(danish.get("estimated_hurst_index"), 0.5103800, 1e-6);
    assert!(
        computed(json!({ "losses": { "values": [1, 2, 3] } })).reason("estimated_hurst_index").contains("64")
    );
}

/// With so thick a margin ruin comes early or never, whatever the horizon.
#[test]
fn the_capital_for_a_target_does_not_depend_on_the_capital_given() {
    let [small, large] = [5, 300].map(|capital| {
        figures(MODEL, json!({ "annual_premium": 100, "horizon": 100, "capital": capital, "paths": 10_000 }))
    });
    let error = |report: &Report| report.figures["capital_for_target"].quantity.accuracy.error();
    near(
        large.get("capital_for_target"),
        small.get("capital_for_target"),
        2.0 * (error(&small) + error(&large)),
    );
    // The greatest of z·κ·t^H − d·t is a floor.
    assert!(large.get("capital_for_target") > 2.36);
}

#[test]
fn a_rare_ruin_with_independent_claims_has_the_brownian_probability() {
    for (capital, horizon) in [(100.0, 10.0), (200.0, 10.0), (300.0, 100.0)] {
        let report = figures(MODEL, json!({ "hurst_index": 0.5, "capital": capital, "horizon": horizon }));
        let (ever, spread) = (exp(-0.1 * capital), (200.0_f64 * horizon).sqrt());
        let within = normal_tail((capital + 10.0 * horizon) / spread)
            + ever * normal_tail((capital - 10.0 * horizon) / spread);
        for (figure, exact) in [("ruin_probability", within), ("ultimate_ruin_probability", ever)] {
            report.covers(figure, exact, 0.02 * exact);
            assert!(report.figures[figure].quantity.accuracy.error() < 0.15 * exact);
        }
    }
}

/// The plain paths from a quarter of the capital reach it in their table.
#[test]
fn bent_paths_agree_with_plain_ones_under_long_memory() {
    let inputs = |capital: f64| json!({ "annual_premium": 60, "capital": capital });
    let bent = figures(MODEL, inputs(100.0));
    assert!(bent.notes.iter().any(|note| note.text.contains("bent")));
    let plain = run(MODEL, with(inputs(25.0), json!({ "paths": 200_000 })), &["by_capital"]);
    let actuarium::report::Cell::Quantity(ever) = &plain.tables[0].rows[9][4] else { panic!() };
    bent.covers("ultimate_ruin_probability", ever.value.number().unwrap(), ever.accuracy.error());
}
