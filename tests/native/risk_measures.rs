//! The source prints no numbers. These come from closed forms and from SciPy's quadrature of densities.

use libm::{exp, log, pow};
use serde_json::{Value, json};

use crate::support::*;

const MODEL: &str = "risk-measure-comparison";

fn pareto(shape: f64) -> Value {
    json!({ "family": "pareto", "shape": shape, "scale": 150 })
}

fn lognormal() -> Value {
    json!({ "family": "lognormal", "mu": 4, "sigma": 0.8 })
}

fn table(points: &[(f64, f64)]) -> Value {
    let rows: Vec<Value> =
        points.iter().map(|(at, chance)| json!({ "amount": at, "probability": chance })).collect();
    json!({ "family": "discrete", "points": rows })
}

fn various_losses() -> [Value; 5] {
    let steps = table(&[(0.0, 0.9), (100.0, 0.095), (1000.0, 0.005)]);
    [json!({}), lognormal(), pareto(3.5), json!({ "family": "weibull", "shape": 2, "scale": 90 }), steps]
}

#[test]
fn exponential_and_gamma_losses_have_their_reference_values() {
    let exponential = json!({ "family": "exponential", "mean": 1 });
    let first = figures(MODEL, json!({ "severity": exponential, "level": 0.95, "risk_aversion": 0.25 }));
    let second = figures(MODEL, json!({}));
    for (name, of_first, of_second) in [
        ("var", 2.995732, 331.9176),
        ("tvar", 3.995732, 388.4635),
        ("deviation_at_level", 5.472136, 807.1068),
        ("deviation", 2.0, 100.0 + 5000.0_f64.sqrt()),
        ("mean_value_premium", 2.0_f64.sqrt(), 122.4745),
        ("swiss_premium", 1.802402, 144.6718),
        ("orlicz", 6.324555, 1224.745),
        ("excess_orlicz", 3.311960, 339.8606),
        ("excess_orlicz_at_level", 4.409946, 411.3480),
        ("haezendonck", 2.0 + log(10.0), 405.3872),
        ("exponential_premium", 1.150728, 115.0728),
        ("esscher_premium", 1.333333, 133.3333),
        ("distortion_premium", 2.0, 165.5680),
    ] {
        close(first.get(name), of_first, 1e-6);
        close(second.get(name), of_second, 1e-6);
    }
    close(second.get("entropic_var"), 488.972016987, 1e-9);
    close(second.get("esscher_mixture_premium"), 25.0 + 50.0 / 0.75 + 50.0, 1e-12);
    close(second.get("risk_loading"), 3.053872, 1e-6);
}

#[test]
fn a_power_that_is_not_whole_agrees_with_quadrature() {
    let report = figures(MODEL, json!({ "severity": lognormal(), "power": 2.5 }));
    for (name, expected) in [
        ("orlicz", 766.678903643),
        ("excess_orlicz", 388.805016383),
        ("haezendonck", 553.030974740),
        ("deviation_at_level", 640.945346192),
        ("swiss_premium", 166.736635264),
        ("zero_utility_premium", 83.4244329953),
        ("expectile", 286.769959162),
    ] {
        close(report.get(name), expected, 1e-9);
    }
}

#[test]
fn the_measures_keep_their_order_and_meet_at_a_power_of_one() {
    for severity in various_losses() {
        let report = figures(MODEL, json!({ "severity": severity }));
        let values = ["var", "tvar", "haezendonck", "excess_orlicz_at_level"].map(|name| report.get(name));
        assert!(values.is_sorted() && report.get("entropic_var") >= values[1], "{values:?}");
        let linear =
            figures(MODEL, json!({ "severity": severity, "power": 1, "distortion": { "kind": "tvar" } }));
        for name in ["haezendonck", "excess_orlicz_at_level", "distortion_premium"] {
            close(linear.get(name), values[1], 1e-10);
        }
    }
}

#[test]
fn every_bound_lies_above_the_true_tail() {
    for (severity, at_level) in various_losses().into_iter().zip([false, true, false, true, true]) {
        let inputs = json!({ "severity": severity, "premiums_at_level": at_level });
        for row in &run(MODEL, inputs.clone(), &["values"]).table("values").unwrap().rows {
            assert!(row[3].number() <= row[4].number(), "{row:?}");
        }
        for measure in ["haezendonck", "swiss", "zero-utility", "deviation", "esscher-mixture", "esscher"] {
            let report = run(MODEL, with(inputs.clone(), json!({ "measure": measure })), &["bounds"]);
            let (truth, bounds) = report.charts[0].series().split_first().unwrap();
            for bound in bounds {
                for (truth, point) in truth.points.iter().zip(&bound.points) {
                    assert!(point.1.is_none() || truth.1 <= point.1, "{}", bound.label);
                }
            }
        }
    }
}

#[test]
fn an_exponential_function_gives_the_exponential_premium_at_every_swiss_weight() {
    let premium = -2.0 * log(0.75) / 0.005;
    for weight in [0.0, 0.3, 1.0] {
        let report = figures(MODEL, json!({ "utility": "exponential", "swiss_weight": weight }));
        close(report.get("swiss_premium"), premium, 1e-12);
    }
    let held = figures(MODEL, json!({ "utility": "exponential", "premiums_at_level": true }));
    close(held.get("zero_utility_premium"), premium + log(100.0) / 0.005, 1e-12);
    close(held.get("mean_value_premium"), 1224.745, 1e-6);
    close(figures(MODEL, json!({ "swiss_weight": 0 })).get("swiss_premium"), 122.4745, 1e-6);
    assert!(
        figures(MODEL, json!({ "swiss_weight": 1 })).reason("swiss_premium").contains("positive at zero")
    );
}

#[test]
fn a_uniform_esscher_mixture_is_the_exponential_premium() {
    // Simpson's rule.
    let weight = |row: u32| if row.is_multiple_of(40) { 0.1 } else { [0.2, 0.4][row as usize % 2] };
    let rows: Vec<Value> =
        (0..=40).map(|row| json!({ "multiple": f64::from(row) / 40.0, "weight": weight(row) })).collect();
    close(figures(MODEL, json!({ "mixture": rows })).get("esscher_mixture_premium"), 115.0728, 1e-6);
    let empty = refusal(MODEL, json!({ "mixture": [{ "multiple": 1, "weight": 0 }] }));
    assert_eq!(empty.path.as_deref(), Some("mixture"));
}

#[test]
fn distortions_have_their_closed_forms() {
    let distorted = |severity: Value, distortion: Value| {
        figures(MODEL, json!({ "severity": severity, "distortion": distortion })).get("distortion_premium")
    };
    close(distorted(lognormal(), json!({ "kind": "wang", "shift": 1.5 })), exp(4.0 + 1.2 + 0.32), 1e-9);
    let exponential = json!({ "family": "exponential", "mean": 6 });
    close(distorted(exponential, json!({ "kind": "dual-power", "power": 3 })), 11.0, 1e-9);
    close(distorted(pareto(2.02), json!({})), 150.0 / 0.01, 1e-9);
    close(distorted(table(&[(10.0, 0.75), (30.0, 0.25)]), json!({})), 20.0, 1e-14);
}

#[test]
fn the_tail_decides_what_is_infinite() {
    let heavy = figures(MODEL, json!({ "severity": pareto(2.0) }));
    for name in
        ["orlicz", "haezendonck", "swiss_premium", "deviation", "distortion_premium", "esscher_premium"]
    {
        assert_eq!(heavy.get(name), INFINITE, "{name}");
    }
    close(heavy.get("tvar"), 2850.0, 1e-12);
    assert!(heavy.warnings().contains("only below the order 2") && heavy.summary.contains("infinite"));
    // E Xᵏ = scaleᵏ·Γ(k + 1)·Γ(shape − k)/Γ(shape), nearly all of it from very far out.
    let barely = figures(MODEL, json!({ "severity": pareto(2.52), "power": 2.5 }));
    let moment = libm::tgamma(3.5) * libm::tgamma(0.02) / libm::tgamma(2.52);
    close(barely.get("mean_value_premium"), 150.0 * pow(moment, 0.4), 1e-9);

    assert_eq!(figures(MODEL, json!({ "severity": lognormal() })).get("exponential_premium"), INFINITE);
    assert_eq!(figures(MODEL, json!({ "risk_aversion": 0.02 })).get("esscher_premium"), INFINITE);
    assert_eq!(figures(MODEL, json!({ "severity": pareto(1.0) })).get("tvar"), INFINITE);
}

#[test]
fn point_masses_are_split_and_large_amounts_do_not_overflow() {
    let steps = table(&[(0.0, 0.9), (1e6, 0.08), (1e7, 0.02)]);
    let report = figures(MODEL, json!({ "severity": steps, "level": 0.95 }));
    close(report.get("tvar"), (0.03 * 1e6 + 0.02 * 1e7) / 0.05, 1e-12);
    close(report.get("exponential_premium"), 1e7 + log(0.02) / 0.005, 1e-12);
    assert_eq!(figures(MODEL, json!({ "severity": steps, "level": 0.9 })).get("var"), 0.0);
    let top = figures(MODEL, json!({ "severity": steps }));
    assert_eq!([top.get("haezendonck"), top.get("entropic_var"), top.get("exceedance")], [1e7, 1e7, 0.0]);
}

#[test]
fn two_risks_cost_no_more_together_than_apart() {
    let report = figures(MODEL, json!({ "second_severity": lognormal() }));
    close(report.get("pair_independent"), 693.880434453, 1e-9);
    close(report.get("pair_comonotonic"), 710.603798244, 1e-9);
    assert!(report.get("pair_apart") > report.get("pair_comonotonic"));

    let copies =
        figures(MODEL, json!({ "severity": pareto(3.0), "second_severity": pareto(3.0), "power": 2.5 }));
    close(copies.get("pair_comonotonic"), 2.0 * copies.get("excess_orlicz"), 1e-9);

    // The quantiles are 0 and 0. Both losses happen with a chance of 0.02 or of 0.1.
    let (first, second) = (table(&[(0.0, 0.9), (3.0, 0.1)]), table(&[(0.0, 0.8), (4.0, 0.2)]));
    let steps = figures(MODEL, json!({ "severity": first, "second_severity": second, "level": 0.7 }));
    close(steps.get("pair_independent"), (0.02 * 49.0 + 0.08 * 9.0 + 0.18 * 16.0_f64).sqrt(), 1e-10);
    close(steps.get("pair_comonotonic"), (0.1 * 49.0 + 0.1 * 16.0_f64).sqrt(), 1e-10);
}

#[test]
fn the_bootstrap_finds_the_standard_error_of_a_mean() {
    let losses: Vec<u32> = (1..=50).collect();
    let severity = json!({ "family": "empirical", "losses": { "values": losses } });
    let report = figures(MODEL, json!({ "severity": severity, "measure": "mean", "paths": 4000 }));
    let error = (2499.0_f64 / 12.0 / 50.0).sqrt();
    report.covers("bootstrap_error", error, 0.02);
    report.covers("bootstrap_high", 25.5 + 1.96 * error, 0.1);
    assert!(figures(MODEL, json!({ "paths": 100 })).warnings().contains("no bootstrap"));
}
