//! Triangles that trip other programs.

use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use super::*;

#[test]
fn the_base_case_is_sound() {
    let report = whole_report(base());
    all_near(&[report.get("reserve"), report.get("mack_error")], &[134.5179, 26.0636], 5e-5);
    assert_eq!(report.warnings(), "");
}

#[test]
fn a_zero_is_not_missing() {
    let rows = own(json!([[100, 150, 165], [0, 50], [80]]));
    let counted = whole_report(rows.clone());
    close(counted.get("reserve"), 101.0, 1e-14);
    assert!(counted.warnings().contains("include 1 link ratio from zero"));
    assert!(counted.reason("mack_error").contains("origin 2 moves from zero at lag 0"));
    for inputs in [excluding(rows.clone(), &[("2", 0)]), with(rows, json!({ "exclude_zeros": true }))] {
        let report = whole_report(inputs);
        close(report.get("reserve"), 57.0, 1e-14);
        assert!(report.warnings().contains("leave out 1 link ratio from zero"));
    }
}

#[test]
fn a_hole_has_an_error_only_under_a_stated_assumption() {
    let rows = own(json!([[100, 150, 175, 180], [110, null, 190], [120, 175], [130]]));
    let report = whole_report(rows.clone());
    near(report.get("reserve"), 140.8831, 5e-5);
    assert!(report.reason("mack_error").contains("lag 1 has too few link ratios"));

    let assumed = run(MODEL, with(rows, json!({ "last_variance": "previous" })), &["by_origin"]);
    assert!(assumed.warnings().contains("1 hole") && assumed.summary.contains("repeating the one before"));
    // The first lag's two ratios give s² = 25/264, and origin 2 has one step to go.
    let expected: f64 = 25.0 / 264.0 * (190.0 + 190.0 * 190.0 / 175.0);
    close(assumed.cell("by_origin", "2", 5).number().unwrap(), expected.sqrt(), 1e-12);
}

#[test]
fn no_late_development_gives_no_nan() {
    let rows = json!([[100, 150, 150, 150, 150], [110, 170, 170, 170], [120, 175, 175], [130, 200], [140]]);
    let report = whole_report(with(own(rows), json!({ "paths": 1000 })));
    all_near(&[report.get("reserve"), report.get("mack_error")], &[71.5217, 5.9087], 5e-5);
    assert!(report.get("bootstrap_error") > 0.0);
}

#[test]
fn a_factor_that_is_too_uncertain_has_an_infinite_bayesian_error() {
    let rows = own(json!([[1, 400, 420, 425], [300, 350, 380], [2, 5], [10]]));
    assert_eq!(whole_report(rows.clone()).get("bayesian_error"), INFINITE);
    let prior = json!({ "priors": [{ "lag": 0, "factor": 2, "strength": 3 }] });
    assert!(figures(MODEL, with(rows, prior)).get("bayesian_error").is_finite());
}

#[test]
fn increments_and_misplaced_diagonals_are_pointed_out() {
    let warnings = |rows| figures(MODEL, own(rows)).warnings();
    assert!(warnings(json!([[100, 50, 25, 5], [110, 60, 20], [120, 55], [130]])).contains("increments"));
    assert!(warnings(json!([[100, 150, 175, 180], [110, 170], [120, 175], [130]])).contains("one diagonal"));
    assert!(warnings(json!([[1, 2, 3, 4, 5], [1, 2, 3], [1]])).contains("2 lags apart"));
}

/// With two lags, only the newest origin is open, and the book gives its factor.
#[test]
fn a_trapezoid_needs_no_extrapolated_variance() {
    let rows: Vec<Vec<f64>> = taylor_ashe().iter().map(|row| row[..row.len().min(2)].to_vec()).collect();
    let report = whole_report(own(json!(rows)));
    near(report.get("reserve"), 344014.0 * (3.4906 - 1.0), 344014.0 * 5e-5);
    close(report.get("one_year_error"), report.get("mack_error"), 1e-12);
    assert!(!report.summary.contains("rule") && report.warnings().is_empty());
}

#[test]
fn the_largest_triangle_recovers_the_pattern_that_made_it() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    let mut row = |lags: usize| -> Vec<f64> {
        let add = |total: &mut f64, _| {
            *total += random.random_range(900.0..1100.0);
            Some(*total)
        };
        (0..lags).scan(0.0, add).collect()
    };
    let rows: Vec<Vec<f64>> = (1..=120).rev().map(&mut row).collect();
    let report = whole_report(with(own(json!(rows)), json!({ "development_period": "month", "paths": 200 })));
    // 7,140 increments are still to come, with a mean of 1,000 and a variance of 200²/12.
    near(report.get("reserve"), 7.14e6, 4.0 * report.get("mack_error"));
    close(report.get("bootstrap_scale"), 200.0 * 200.0 / 12.0 / 1000.0, 0.05);
    assert_eq!(report.table("run_off").unwrap().rows.len(), 10);
}

/// Ragged rows with holes, zeros, falls and huge jumps, each with the chance `oddness`.
fn awkward_rows(random: &mut Xoshiro256PlusPlus, oddness: f64) -> Value {
    let (origins, lags) = (random.random_range(1..8), random.random_range(2..8));
    let row = |origin: usize| -> Value {
        let length = if origin > 0 && random.random_bool(oddness) {
            random.random_range(1..9)
        } else {
            origins + 1 - origin
        };
        let mut amount: f64 = random.random_range(1.0..100.0);
        let cell = |lag: usize| {
            amount *= random.random_range(0.9..2.0);
            let odd = [json!(null), json!(0), json!(-amount), json!(1e15), json!(1e-12), json!(5)];
            let odd = odd[usize::from(lag == 0)..].choose(random).unwrap().clone();
            if random.random_bool(oddness) { odd } else { json!(amount) }
        };
        (0..length.min(lags)).map(cell).collect()
    };
    (0..origins).map(row).collect()
}

#[test]
fn awkward_triangles_keep_the_identities_or_give_a_reason() {
    let mut complete = 0;
    for seed in 0..300 {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
        let choices = json!({
            "last_variance": (["mack", "log-linear", "previous"].choose(&mut random)),
            "tail": { "kind": (["none", "none", "given", "fitted"].choose(&mut random)) },
            "exclude_zeros": random.random_bool(0.5), "premiums": { "kind": "level" }, "paths": 100,
        });
        let inputs = with(own(awkward_rows(&mut random, [0.0, 0.05, 0.3][seed as usize % 3])), choices);
        println!("{inputs}");
        if inputs["triangle"]["values"][0]["amounts"][1].is_null() {
            continue;
        }
        let report = whole_report(inputs);
        let (Some(table), Some(error)) = (report.table("run_off"), report.number("mack_error")) else {
            continue;
        };
        let payments = column(table, 2);
        let rounding =
            1e-12 * payments.iter().fold(report.get("latest").abs(), |size, paid| size + paid.abs());
        near(payments.iter().sum(), report.get("reserve"), rounding);
        close(column(table, 4).iter().map(|error| error * error).sum::<f64>().sqrt(), error, 1e-9);
        assert!(report.number("bayesian_error").is_none_or(|exact| exact >= error * (1.0 - 1e-9)));
        complete += 1;
    }
    assert!(complete > 75, "{complete}");
}
