//! Koch (2017), Tables 1 and 2, and equilibria recomputed with SciPy.

use libm::exp;
use serde_json::{Value, json};

use crate::support::*;

const MODEL: &str = "adverse-selection";

fn two_types(loss: f64, sick_probability: f64) -> Value {
    json!({ "population": { "kind": "two-types", "loss": loss, "sick_probability": sick_probability }, "subsidy": 0 })
}

#[test]
fn two_types_give_table_1() {
    for (loss, sick, mean, healthy, share, premium) in [
        (1200.0, 0.5, 360.0, 316.30, 0.5, 600.0),
        (1500.0, 0.5, 450.0, 483.58, 1.0, 450.0),
        (1500.0, 0.8, 675.0, 483.58, 0.5, 1200.0),
    ] {
        let report = figures(MODEL, two_types(loss, sick));
        close(report.get("mean_loss"), mean, 1e-14);
        near(report.get("healthy_willingness"), healthy, 0.005);
        assert_eq!(report.get("insured_share"), share);
        close(report.get("premium"), premium, 1e-14);
        near(report.get("welfare_loss"), (1.0 - share) * (healthy - 0.1 * loss), 0.005);
    }
    let as_printed = figures(MODEL, with(two_types(1200.0, 0.5), json!({ "risk_aversion": 0.002 })));
    near(as_printed.get("healthy_willingness"), 347.15, 0.005);
    // A pool of the share x costs 150 + 300/x, which the healthy will just pay.
    let full = figures(MODEL, two_types(1500.0, 0.5));
    close(full.get("tipping_share"), 300.0 / (full.get("healthy_willingness") - 150.0), 1e-12);
}

#[test]
fn the_continuum_has_its_recomputed_equilibria() {
    let report = run(MODEL, json!({}), &["years"]);
    near(report.get("insured_share"), 0.797754, 5e-7);
    near(report.get("premium"), 1991.38, 0.005);
    close(report.get("premium"), 1992.0, 1e-3);
    near(report.get("tipping_share"), 0.115179, 5e-7);
    near(report.get("tipping_premium"), 6176.98, 0.005);
    close(report.get("subsidy_cost"), 0.2475 * 1991.383324160 * 0.797754480737, 1e-10);
    report.covers("welfare_loss", 93.546096087, 1e-8);

    let years = report.table("years").unwrap();
    for (row, share, premium) in [(4, 0.878116, 2428.93), (8, 0.883377, 3087.46)] {
        near(column(years, 3)[row], share, 5e-7);
        near(column(years, 1)[row], premium, 0.005);
    }
    close(column(years, 4)[8], 0.887538178327, 1e-10);
    close(column(years, 5)[8], 0.798272687129, 1e-10);
    assert!(report.notes.iter().any(|note| note.text.contains("CC BY")));

    let unsubsidised = figures(MODEL, json!({ "subsidy": 0 }));
    near(unsubsidised.get("insured_share"), 0.658318, 5e-7);
    near(unsubsidised.get("premium"), 2268.70, 0.005);
    let ruled = figures(MODEL, json!({ "penalty": 300, "loading": 0.15 }));
    close(ruled.get("insured_share"), 0.814904397374, 1e-10);
    close(ruled.get("premium"), 2255.93107115, 1e-10);
}

#[test]
fn the_two_equilibria_meet_and_then_the_market_collapses() {
    let at_loading = |loading: f64| figures(MODEL, json!({ "subsidy": 0, "loading": loading }));
    // They meet at a loading of 0.1230816, within one step of the scan.
    let last = at_loading(0.12308);
    assert!((0.0..0.005).contains(&(last.get("insured_share") - last.get("tipping_share"))));
    let gone = at_loading(0.12309);
    assert_eq!([gone.get("insured_share"), gone.get("subsidy_cost")], [0.0, 0.0]);
    assert_eq!(gone.reason("premium"), "the market collapses");
}

#[test]
fn when_everybody_joins_the_premium_is_the_mean_loss() {
    for inputs in [json!({ "subsidy": 1 }), json!({ "penalty": 2000 })] {
        let report = figures(MODEL, inputs);
        assert_eq!([report.get("insured_share"), report.get("welfare_loss")], [1.0, 0.0]);
        close(report.get("premium"), 0.9706 / (1.091 * 5.3e-4), 1e-12);
    }
}

#[test]
fn willingness_falls_stays_below_the_limit_and_tends_to_the_mean_paid() {
    let willingness = |aversion: f64| {
        // At a shape of 1, the share with a rate below λ = zβ is 1 − (1 + z)·e^(−z).
        let inputs = json!({ "risk_aversion": aversion, "population": { "shape": 1, "markup": 1 } });
        run(MODEL, inputs, &["demand_and_cost"]).charts[0].series()[0].points.clone()
    };
    for aversion in [1e-20, 0.0018, 50.0] {
        let points = willingness(aversion);
        assert!(points.is_sorted_by(|left, right| left.1 > right.1) && points[0].1 < Some(5600.0));
    }
    let median = willingness(1e-20).into_iter().find(|point| (point.0 - 0.5).abs() < 1e-9).unwrap();
    let rate = 1.678_346_990_016_661 * 5.3e-4;
    close(median.1.unwrap(), (1.0 - exp(-rate * 5600.0)) / rate, 1e-10);
}

#[test]
fn calibration_recovers_the_parameters_from_two_moments() {
    let moments = json!({ "kind": "calibrated", "mean_claim": 1991.38332416, "sd": 8978.73573891, "insured_share": 0.797754480737 });
    let report = figures(MODEL, json!({ "population": moments }));
    close(report.get("shape"), 1.091, 1e-9);
    close(report.get("scale"), 5.3e-4 / 0.9706, 1e-9);
    near(report.get("insured_share"), 0.797754, 5e-7);
}

#[test]
fn the_spiral_turns_at_the_tipping_point() {
    let last_share = |premium: f64| {
        let report = run(MODEL, json!({ "first_premium": premium }), &["rounds"]);
        column(report.table("rounds").unwrap(), 2).pop().unwrap()
    };
    near(last_share(6150.0), 0.797754, 1e-4);
    assert_eq!(last_share(6200.0), 0.0);
}

#[test]
fn contradictions_name_their_field() {
    let year = json!({ "year": 2000, "shape": 1.1, "scale": 5e-4 });
    for (inputs, path) in [
        (two_types(1200.0, 0.05), "population.healthy_probability"),
        (json!({ "population": { "kind": "calibrated", "sd": 1000 } }), "population.sd"),
        (json!({ "years": [year, year] }), "years.1.year"),
    ] {
        assert_eq!(refusal(MODEL, inputs).path.as_deref(), Some(path));
    }
}

#[test]
fn a_certain_loss_is_insured_at_its_own_amount() {
    for loss in [100.0, 400.0, 2700.0] {
        let population = json!({ "kind": "two-types", "loss": loss, "sick_probability": 1 });
        let report = figures(MODEL, json!({ "population": population, "subsidy": 0, "years": null }));
        close(report.get("premium"), loss, 1e-12);
    }
}
