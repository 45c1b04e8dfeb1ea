//! Waldmann (1994). The tight values are by direct convolution.

use serde_json::{Value, json};

use crate::support::*;

const MODEL: &str = "individual-life-portfolio";
const EXACT: [&str; 3] = ["Waldmann's recursion", "De Pril's recursion", "Fourier transform"];

fn cells(cells: &[(f64, f64, u32)]) -> Value {
    let rows: Value = cells
        .iter()
        .map(|(amount, rate, policies)| json!({ "amount": amount, "qx": rate, "policies": policies }))
        .collect();
    json!({ "portfolio": { "kind": "rates", "rows": rows } })
}

fn convolved(cells: &[(f64, f64, u32)]) -> Vec<f64> {
    let mut masses = vec![1.0];
    for &(amount, rate, policies) in cells {
        for _ in 0..policies {
            let mut next: Vec<f64> = masses.iter().map(|mass| mass * (1.0 - rate)).collect();
            next.resize(masses.len() + amount as usize, 0.0);
            next[amount as usize..].iter_mut().zip(&masses).for_each(|(next, mass)| *next += mass * rate);
            masses = next;
        }
    }
    masses
}

#[test]
fn gerbers_portfolio() {
    let report = run(MODEL, json!({}), &["distribution", "methods"]);
    let first = [0.2381948133, 0.0147336998, 0.087734161, 0.1131833047, 0.1107090914, 0.0963273736];
    all_near(&column(report.table("distribution").unwrap(), 1)[..6], &first, 1e-10);
    all_near(
        &[10.0, 20.0].map(|total| report.row("distribution", total)[2]),
        &[0.9195247154, 0.9989042495],
        1e-10,
    );
    close(report.row("distribution", 40.0)[1], 3.53513695e-9, 1e-8);
    all_near(
        &all(&report, &["mean", "deviation", "var", "stop_loss_premium"]),
        &[4.49, 15.3003_f64.sqrt(), 17.0, 0.2506417583],
        1e-10,
    );
    let of = |method, place| report.cell("methods", method, place).number().unwrap();
    all_near(&EXACT.map(|method| of(method, 5)), &[0.2506417583; 3], 1e-10);
    near(of("Compound Poisson", 1), 4.49, 1e-10);
    assert!(of("Compound Poisson", 5) > 0.2506417583);
}

#[test]
fn many_copies_do_not_underflow() {
    let report = figures(MODEL, json!({ "copies": 5000, "stop_loss_retention": 23_000, "tolerance": 1e-4 }));
    all_near(
        &all(&report, &["mean", "var", "last_amount", "stop_loss_premium"]),
        &[22_450.0, 23_166.0, 23_486.0, 2.485925513],
        1e-7,
    );
    close(report.get("no_claim_log10"), -0.6230677 * 5000.0, 1e-7);
    assert!(report.reason("no_claim_probability").contains("too small") && report.get("moment_error") < 1e-9);
    // A distribution function is the slope of the stop-loss premium.
    let premium = |retention: u32| {
        figures(MODEL, json!({ "copies": 5000, "stop_loss_retention": retention })).get("stop_loss_premium")
    };
    all_near(
        &[22_450, 23_000].map(|total| 1.0 + premium(total + 1) - premium(total)),
        &[0.5015628631, 0.9763796641],
        1e-9,
    );
    for copies in [494, 100_000] {
        let report = figures(MODEL, json!({ "copies": copies }));
        assert!(
            report.get("moment_error") < 1e-8
                && report.notes.iter().all(|note| !note.text.contains("transform"))
        );
    }
}

#[test]
fn high_and_certain_rates_match_a_direct_convolution() {
    for portfolio in [
        &[(1.0, 0.9, 30), (3.0, 0.02, 40)][..],
        &[(2.0, 1.0, 3), (1.0, 0.5, 9), (4.0, 0.4, 20)],
        &[(7.0, 0.1, 12)],
    ] {
        let (report, masses) = (run(MODEL, cells(portfolio), &["distribution"]), convolved(portfolio));
        let table = report.table("distribution").unwrap();
        let expected: Vec<f64> = column(table, 0).iter().map(|total| masses[*total as usize]).collect();
        all_near(&column(table, 1), &expected, 1e-13);
    }
}

#[test]
fn amounts_are_divided_by_their_factor_or_rounded_with_a_warning() {
    let large = figures(MODEL, cells(&[(25_000.0, 0.1, 10), (100_000.0, 0.2, 3)]));
    assert_eq!((large.get("grid_unit"), large.warnings()), (25_000.0, String::new()));
    let rounded = figures(MODEL, with(cells(&[(1.2, 0.1, 10), (3.0, 0.2, 3)]), json!({ "unit": 1 })));
    assert!(rounded.warnings().contains("by −6.667%"), "{}", rounded.warnings());
    close(rounded.get("mean"), 3.0, 1e-14);
    // Nine deaths among 1,000 lives at 0.1% are the fewest that are passed with a chance below one in a million.
    figures(MODEL, with(cells(&[(1.4, 0.001, 1000)]), json!({ "unit": 1, "level": 0.999_999 }))).covers(
        "var",
        9.0 * 1.4,
        0.0,
    );
}

#[test]
fn ages_a_shock_and_a_retention() {
    let portfolio = json!({ "kind": "ages", "lives": [{ "amount": 10, "age": 65, "policies": 100 }] });
    let report =
        figures(MODEL, json!({ "portfolio": portfolio, "mortality_multiplier": 2, "life_retention": 4 }));
    all_close(&all(&report, &["mean", "ceded_mean"]), &[800.0 * 0.005914652, 1200.0 * 0.005914652], 1e-7);
    let young = json!({ "portfolio": { "kind": "ages", "lives": [{ "amount": 10, "age": 5 }] } });
    assert_eq!(refusal(MODEL, young).path.unwrap(), "portfolio.lives.0.age");
}
