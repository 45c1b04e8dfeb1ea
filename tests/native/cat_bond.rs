//! The source prints no prices. These come from a Fourier transform in NumPy, on up to 131,072 points.

use actuarium::report::Plot;
use actuarium::{Report, Scenario};
use libm::{exp, log, pow};
use serde_json::{Value, json};

use crate::support::*;

const MODEL: &str = "cat-bond-pricing";

fn computed(inputs: Value) -> Report {
    figures(MODEL, with(json!({ "paths": null }), inputs))
}

fn lognormal() -> Value {
    json!({ "family": "lognormal", "mu": 18.3806 - log(1e9), "sigma": 1.1052 })
}

fn constant(rate: f64) -> Value {
    json!({ "form": "constant", "rate": rate })
}

/// 35.22 + 0.224 sin² 2π(t − 0.16).
fn half_yearly() -> Value {
    json!({ "form": "half-yearly", "rate": 35.332, "amplitude": 0.112, "peak": 0.41 })
}

fn burr_tail(amount: f64) -> f64 {
    pow(3.9495e16 / (3.9495e16 + pow(1e9 * amount, 2.1524)), 0.4801)
}

#[test]
fn prices_have_their_reference_values() {
    for (inputs, expected) in [
        (json!({ "threshold": 30, "term": 0.25 }), [0.01096, 1.04193, 0.01488, 0.99783]),
        (json!({ "threshold": 30, "term": 2 }), [0.22711, 0.77979, 0.10674, 0.84239]),
        (json!({}), [0.39019, 0.63063, 0.04971, 0.64465]),
        (json!({ "intensity": constant(34.2) }), [0.36867, 0.65288, 0.05099, 0.66692]),
        (json!({ "intensity": half_yearly() }), [0.39042, 0.63039, 0.05055, 0.64526]),
        (json!({ "severity": lognormal() }), [0.04101, 0.99174, 0.05876, 0.99436]),
    ] {
        let report = computed(inputs);
        let names =
            ["trigger_probability", "zero_coupon_price", "coupons_only_price", "coupon_bearing_price"];
        names.into_iter().zip(expected).for_each(|(name, value)| near(report.get(name), value, 2e-4));
        assert!(report.warnings().contains("no risk premium"));
    }
}

#[test]
fn stated_errors_are_honest_and_small() {
    let report = computed(json!({}));
    report.covers("trigger_probability", 0.390188736, 1e-8);
    report.covers("coupons_only_price", 0.049707792, 1e-8);
    assert!(report.figures["coupon_bearing_price"].quantity.accuracy.error() < 1e-5);
    computed(json!({ "coupon_frequency": "quarterly" })).covers("coupons_only_price", 0.046577581, 1e-8);
    computed(json!({ "wang_shift": 0.4 })).covers("zero_coupon_price", 0.467203601, 1e-8);
    let layer = computed(json!({ "exhaustion": 20 }));
    layer.covers("expected_loss", 0.22264896, 1e-7);
    layer.covers("coupons_only_price", 0.05365859, 1e-7);
    let priced = computed(json!({ "exhaustion": 20, "wang_shift": 0.4 }));
    priced.covers("zero_coupon_price", 1.06 / 1.025 * (1.0 - 0.35398823), 1e-7);
    assert_eq!(priced.get("expected_loss"), layer.get("expected_loss"));
}

#[test]
fn assumptions_differ_most_by_the_recomputed_amounts() {
    let burr = |intensity: Value| json!({ "severity": default_severity(), "intensity": intensity });
    for (alternative, threshold, term, difference) in [
        (json!({}), 15.0218, 2.0, -0.537),
        (burr(constant(34.2)), 5.03636, 0.75, -0.121),
        (burr(constant(34.2)), 2.54, 0.25, 0.057),
        (burr(half_yearly()), 5.03636, 0.75, -0.093),
    ] {
        let inputs = json!({ "alternative": alternative, "threshold": threshold, "term": term, "bond": "zero-coupon" });
        let report = computed(inputs);
        near(report.get("zero_coupon_price") - report.get("alternative_price"), difference, 5e-4);
    }
    let report =
        run(MODEL, json!({ "alternative": {}, "bond": "zero-coupon", "paths": null }), &["difference"]);
    let Plot::HeatMap(heat) = &report.charts[0].plot else { panic!("it is no heat map") };
    let cells = || heat.values.iter().flatten().map(|cell| cell.unwrap());
    // The map is finer than the grid above, and meets a slightly wider gap.
    near(cells().fold(0.0, f64::min), -0.546, 1e-3);
    assert!(cells().all(|cell| cell < 1e-3));
}

fn default_severity() -> Value {
    actuarium::complete(&Scenario::new(MODEL)).unwrap().inputs["severity"].clone()
}

#[test]
fn extreme_thresholds_give_the_riskless_bond_and_the_first_event() {
    near(computed(json!({ "threshold": 1e12, "term": 0.25 })).get("zero_coupon_price"), 1.0535, 5e-5);
    let riskless = computed(json!({ "threshold": 1e12, "term": 2 }));
    near(riskless.get("coupons_only_price"), 0.1171, 5e-5);
    riskless.covers("par_coupon", log(1.025), 1e-9);

    let first = computed(json!({ "threshold": 1e-9, "intensity": constant(2.0) }));
    first.covers("trigger_probability", 1.0 - exp(-2.0), 1e-12);
    let decay = 2.0 + log(1.025);
    first.covers("coupons_only_price", 0.06 * (1.0 - exp(-decay)) / decay, 1e-12);
}

#[test]
fn only_the_expected_count_decides_the_trigger() {
    let [seasonal, level] = [json!({}), json!({ "intensity": constant(35.32) })].map(computed);
    close(seasonal.get("trigger_probability"), level.get("trigger_probability"), 1e-10);
}

#[test]
fn a_partial_loss_adds_the_recovery_and_the_par_coupon_gives_par() {
    let report = computed(json!({ "principal_at_risk": 0.4 }));
    near(report.get("coupon_bearing_price"), 0.64465 + 0.6 * 0.39019 / 1.025, 2e-5);
    near(report.get("expected_loss"), 0.4 * 0.39019, 1e-5);
    let at_par = computed(json!({ "principal_at_risk": 0.4, "coupon_rate": report.get("par_coupon") }));
    close(at_par.get("coupon_bearing_price"), 1.0, 1e-12);
    close(at_par.get("coupon_multiple"), (report.get("par_coupon") - log(1.025)) / (0.4 * 0.390189), 1e-5);
}

#[test]
fn a_per_event_trigger_has_its_closed_form() {
    let report = computed(json!({ "trigger": "per-event", "intensity": constant(34.2) }));
    let hazard = 34.2 * burr_tail(10.0);
    close(report.get("trigger_probability"), 1.0 - exp(-hazard), 1e-10);
    let decay = hazard + log(1.025);
    report.covers("coupons_only_price", 0.06 * (1.0 - exp(-decay)) / decay, 1e-11);
}

#[test]
fn a_total_that_lands_on_the_threshold_triggers_even_among_many_events() {
    let ones = json!({ "family": "discrete", "points": [{ "amount": 1, "probability": 1 }] });
    let few = computed(json!({ "severity": ones, "threshold": 3, "intensity": constant(2.0) }));
    few.covers("trigger_probability", 1.0 - 5.0 * exp(-2.0), 1e-12);
    // The 1,000th event comes at a gamma time τ, and the coupons until then are C·(1 − E e^(−rτ))/r.
    let many = computed(json!({ "severity": ones, "threshold": 1000, "intensity": constant(1500.0) }));
    let force = log(1.025);
    many.covers("coupons_only_price", 0.06 * (1.0 - pow(1.0 + force / 1500.0, -1000.0)) / force, 1e-11);
    assert!(many.figures["coupons_only_price"].quantity.accuracy.error() < 1e-5);
}

#[test]
fn the_simulation_agrees() {
    let layer =
        json!({ "exhaustion": 25, "coupon_frequency": "quarterly", "principal_at_risk": 0.7, "term": 1.4 });
    let waves = json!({ "intensity": with(half_yearly(), json!({ "amplitude": 30 })), "term": 0.6 });
    for inputs in [json!({}), waves, layer.clone(), with(layer, json!({ "trigger": "per-event" }))] {
        let report = figures(MODEL, with(inputs, json!({ "paths": 20_000, "coupon_rate": 0.3 })));
        report.covers("simulated_trigger_probability", report.get("trigger_probability"), 3e-3);
        report.covers("simulated_price", report.get("coupon_bearing_price"), 3e-3);
    }
}

#[test]
fn the_fits_agree_with_numpy_and_scipy() {
    let inputs = json!({ "history": {}, "fitted_family": "burr", "paths": null });
    let report = run(MODEL, inputs, &["fitted_intensities", "fitted_severities"]);
    for (pattern, rate, squared, absolute) in [
        ("Constant", 36.24336043, 55.97620935, 6.37234417),
        ("Seasonal", 35.93923166, 50.72391444, 5.97139115),
        ("Half-yearly", 36.11513437, 54.97087694, 6.23832390),
    ] {
        for (column, expected) in [(1, rate), (4, squared), (5, absolute)] {
            close(report.cell("fitted_intensities", pattern, column).number().unwrap(), expected, 1e-8);
        }
    }
    close(report.cell("fitted_severities", "Burr", 2).number().unwrap(), 0.293254978, 1e-6);
    let typed = json!({ "family": "burr", "shape": 0.58812036, "power": 1.87548217, "scale": 0.05886954 });
    close(
        report.get("trigger_probability"),
        computed(json!({ "severity": typed })).get("trigger_probability"),
        1e-4,
    );
}

#[test]
fn the_likeliest_half_yearly_season_agrees_with_scipy() {
    let intensity = json!({ "form": "fitted", "pattern": "half-yearly" });
    let report = computed(json!({ "history": {}, "intensity": intensity, "term": 0.1 }));
    close(report.get("expected_claim_count"), 3.63328, 1e-5);
}

#[test]
fn contradictions_name_their_field() {
    for (inputs, path) in [
        (json!({ "exhaustion": 10 }), "exhaustion"),
        (json!({ "intensity": { "amplitude": 40 } }), "intensity.amplitude"),
        (
            json!({ "intensity": with(half_yearly(), json!({ "amplitude": 40 })), "term": 0.3 }),
            "intensity.amplitude",
        ),
        (json!({ "intensity": constant(3000.0) }), "intensity"),
        (json!({ "alternative": { "intensity": { "form": "fitted" } } }), "alternative.intensity"),
        (json!({ "fitted_family": "burr" }), "fitted_family"),
    ] {
        assert_eq!(refusal(MODEL, inputs).path.as_deref(), Some(path));
    }
}

/// The Danish losses rose from 166 in 1980 to 218 in 1990.
#[test]
fn a_fitted_trend_is_carried_on_from_the_end_of_the_history() {
    let report = computed(json!({
        "history": { "losses": { "sample": "danish-fire" } }, "intensity": { "form": "fitted" }, "trigger": "per-event",
    }));
    near(report.get("expected_claim_count"), 242.5, 0.2);
}

#[test]
fn the_chance_of_a_trigger_does_not_depend_on_the_exhaustion_point() {
    let plain = computed(json!({ "severity": lognormal() }));
    let wide = computed(json!({ "severity": lognormal(), "exhaustion": 300 }));
    near(wide.get("trigger_probability"), plain.get("trigger_probability"), 1e-5);
}
