//! Parker (1994).

use serde_json::{Value, json};

use crate::support::*;

const MODEL: &str = "life-portfolio-stochastic-interest";

fn computed(inputs: Value, parts: &[&str]) -> actuarium::Report {
    run(MODEL, with(json!({ "paths": null }), inputs), parts)
}

fn diagnostics(inputs: Value, place: usize, terms: &[f64]) -> Vec<f64> {
    let report = computed(with(json!({ "term": 60 }), inputs), &["moments"]);
    terms.iter().map(|term| report.row("moments", *term)[place]).collect()
}

#[test]
fn tables_1_and_2() {
    let (noise, terms) =
        (json!({ "interest": { "kind": "white-noise" } }), [2.0, 3.0, 4.0, 5.0, 10.0, 20.0, 40.0, 60.0]);
    all_near(
        &diagnostics(noise.clone(), 6, &terms),
        &[0.5_f64.sqrt(), 0.8165, 0.866, 0.8944, 0.9487, 0.9747, 0.9874, 0.9916],
        1e-4,
    );
    for (speed, expected) in [
        (0.1, [0.8773, 0.9474, 0.9701, 0.9804, 0.9942, 0.998, 0.9992, 0.9995]),
        (0.2, [0.8707, 0.9423, 0.9659, 0.9769, 0.9922, 0.9969, 0.9987, 0.9991]),
        (0.5, [0.8516, 0.927, 0.9535, 0.9664, 0.9865, 0.994, 0.9972, 0.9981]),
    ] {
        all_near(
            &diagnostics(json!({ "interest": { "mean_reversion": speed } }), 6, &terms),
            &expected,
            1e-4,
        );
    }
    all_near(
        &diagnostics(json!({}), 7, &[2.0, 10.0, 20.0, 40.0, 60.0]),
        &[0.9899, 0.9605, 0.9535, 0.9368, 0.873],
        1e-4,
    );
    for (inputs, expected) in [
        (noise, 0.8999),
        (json!({ "interest": { "volatility": 0.02 } }), 0.9321),
        (json!({ "age": 50 }), 0.8693),
    ] {
        all_near(&diagnostics(inputs, 7, &[40.0]), &[expected], 1e-4);
    }
}

#[test]
fn the_exact_moments() {
    let report = computed(json!({ "policies": 1000 }), &["moments"]);
    for (term, expected) in [
        (5.0, [0.0516, 0.00266, 0.00014]),
        (10.0, [0.09517, 0.00909, 0.00087]),
        (25.0, [0.26356, 0.07167, 0.02013]),
    ] {
        let row = report.row("moments", term);
        let (mean, spread) = (10.0 * row[1], 10.0 * row[2]);
        let third = mean * mean * mean + 3.0 * mean * spread * spread + row[3] * spread * spread * spread;
        all_near(&[mean, mean * mean + spread * spread, third], &expected, 1e-5);
    }
    all_close(
        &all(&report, &["mean", "interest_deviation", "skewness", "deviation"]),
        &[0.0263564, 0.0046942, 0.76689, 0.0056588],
        2e-5,
    );
    near(report.row("moments", 25.0)[4] / 0.0046942, 1.043, 5e-4);
}

#[test]
fn the_recursion_and_the_simulation_have_their_tails() {
    for (term, premium, by_recursion, exact) in [
        (25, 0.036135, 0.9615, 0.9661),
        (25, 0.040048, 0.9884, 0.9905),
        (25, 0.042004, 0.9938, 0.9951),
        (5, 0.005381, 0.9464, 0.9489),
        (5, 0.005547, 0.997, 0.9974),
        (5, 0.005602, 0.9991, 0.9992),
    ] {
        let report = figures(MODEL, json!({ "term": term, "trial_premium": premium, "paths": 20_000 }));
        near(report.get("recursion_sufficiency"), by_recursion, 2e-4);
        report.covers("sufficiency", exact, report.figures["sufficiency"].quantity.accuracy.error());
    }
    let report = run(MODEL, json!({}), &["right_tail"]);
    all_close(
        &[report.row("right_tail", 0.95)[3], report.get("premium"), report.get("comonotonic_premium")],
        &[0.03488, 0.04196, 0.04196],
        0.01,
    );
    close(figures(MODEL, json!({ "term": 5 })).get("premium"), 0.005516, 1e-3);
}

#[test]
fn the_recursion_is_exact_for_white_noise() {
    for contract in ["term", "endowment", "annuity"] {
        let report = figures(
            MODEL,
            json!({ "interest": { "kind": "white-noise", "volatility": 0.05 }, "contract": contract, "term": 12, "age": 60, "level": 0.9 }),
        );
        report.covers(
            "premium",
            report.get("recursion_premium"),
            report.figures["premium"].quantity.accuracy.error(),
        );
    }
}

#[test]
fn the_limits() {
    let certain = |contract: &str| {
        let interest = json!({ "kind": "white-noise", "mean": libm::log(1.05), "volatility": 0 });
        computed(
            json!({ "interest": interest, "life_table": { "sample": "sult" }, "age": 65, "term": 80, "policies": 1, "contract": contract }),
            &[],
        )
    };
    let deviation = (0.154201688 - 0.354771903_f64 * 0.354771903).sqrt();
    all_close(
        &all(&certain("term"), &["mean", "deviation", "comonotonic_premium"]),
        &[0.354771903, deviation, 0.354771903],
        1e-7,
    );
    all_close(&all(&certain("annuity"), &["mean", "deviation"]), &[12.54979, 3.5351543], 1e-7);
    let one_year =
        computed(json!({ "interest": { "kind": "white-noise" }, "term": 1, "contract": "endowment" }), &[]);
    all_close(
        &all(&one_year, &["recursion_premium", "comonotonic_premium"]),
        &[libm::exp(-0.06 + 0.01 * 2.5758293); 2],
        1e-8,
    );
}

/// The portfolio costs nothing only if all its lives survive.
#[test]
fn a_limited_portfolio_draws_its_deaths() {
    let inputs = json!({ "term": 1, "age": 65, "life_table": { "sample": "sult" }, "policies": 100, "trial_premium": 1e-6, "paths": 20_000 });
    let report = figures(MODEL, inputs);
    near(report.get("sufficiency"), libm::pow(1.0 - 0.005914652, 100.0), 0.012);
}

/// A sure payment after 20 years is a bond.
#[test]
fn a_mean_reversion_near_zero_keeps_its_digits() {
    let rows: Value = (0..=30).map(|age| json!({ "age": age, "qx": u32::from(age == 30) })).collect();
    for (speed, price) in [(0.0, 0.6270891), (2e-8, 0.627089), (1e-7, 0.6270887)] {
        let interest = json!({ "start": 0.03, "mean": 0.05, "mean_reversion": speed });
        let inputs = json!({ "interest": interest, "contract": "endowment", "term": 20, "age": 0, "life_table": { "custom": { "rows": rows } } });
        near(computed(inputs, &[]).get("mean"), price, 5e-8);
    }
}
