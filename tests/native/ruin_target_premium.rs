//! Miśta and Otto (2005), section 20.5, print no values. These are recomputed in SciPy.

use actuarium::Report;
use serde_json::{Value, json};

use crate::support::*;

const MODEL: &str = "ruin-target-premium";
const METHODS: [&str; 7] = [
    "Lundberg",
    "Zero",
    "Cramér-Lundberg",
    "Beekman-Bowers",
    "Diffusion",
    "De Vylder",
    "Simplified De Vylder",
];
const CUMULANTS: [f64; 4] = [999.8364199, 5508.278204, 318480.7323, 80516129.56];

fn gamma(shape: f64) -> Value {
    let severity = json!({ "family": "gamma", "shape": shape, "scale": 1.0 / shape });
    json!({ "severity": severity, "max_payment": null, "capital": 40, "target": 0.01 })
}

fn methods(inputs: Value) -> Report {
    run(MODEL, inputs, &["methods"])
}

fn loading(report: &Report, method: &str) -> f64 {
    report.cell("methods", method, 1).number().unwrap()
}

fn reason<'a>(report: &'a Report, method: &str) -> &'a str {
    report.cell("methods", method, 1).reason().unwrap()
}

#[test]
fn every_method_on_three_portfolios() {
    let cases = [
        (
            json!({}),
            [
                0.0230814787,
                0.0228468518,
                0.0205231581,
                0.0203839916,
                0.0186401926,
                0.0203478284,
                0.0204138231,
            ],
            0.0204869,
        ),
        (
            gamma(1.0),
            [
                0.1301085557,
                0.1263230980,
                0.1263230980,
                0.1263230980,
                0.1151292546,
                0.1263230980,
                0.1265336370,
            ],
            0.1263231,
        ),
        (
            gamma(0.5),
            [
                0.2142622746,
                0.2036417474,
                0.2024148695,
                0.2030652103,
                0.1726938820,
                0.2021823833,
                0.2032207773,
            ],
            0.2024149,
        ),
    ];
    for (inputs, loadings, exact) in cases {
        let report = methods(inputs);
        METHODS
            .into_iter()
            .zip(loadings)
            .for_each(|(method, expected)| close(loading(&report, method), expected, 1e-7));
        close(report.get("loading"), exact, 1e-4);
        report.covers("loading", exact, 1e-7);
        close(report.get("premium"), (1.0 + report.get("loading")) * report.get("mean"), 1e-14);
    }
}

#[test]
fn the_default_portfolio_in_detail() {
    let report = methods(json!({}));
    close(loading(&report, "Subexponential"), 0.0006531378, 1e-7);
    assert_eq!(*report.cell("methods", "Subexponential", 5), "not valid under a limit".into());
    // Variant 6 of Table 20.2 adds a dividend of 5% on this capital.
    near(loading(&report, "De Vylder") + 0.05 * 442.7 / CUMULANTS[0], 0.0425, 5e-5);
    let rate = -libm::log(0.05) / 442.7;
    let series = rate * CUMULANTS[1] / 2.0
        + rate * rate * CUMULANTS[2] / 6.0
        + rate * rate * rate * CUMULANTS[3] / 24.0;
    close(loading(&report, "Lundberg series"), series / CUMULANTS[0], 1e-8);
    // By a tilted FFT of the ladder heights on 60,000 points.
    for (method, truth) in [("Lundberg", 0.0367476), ("Diffusion", 0.0629195), ("De Vylder", 0.0508576)] {
        let actuarium::report::Cell::Quantity(found) = report.cell("methods", method, 4) else { panic!() };
        near(found.value.number().unwrap(), truth, found.accuracy.error() + 3e-7);
    }
}

#[test]
fn the_loading_does_not_depend_on_the_number_of_claims() {
    let [few, many] = [2, 50_000].map(|rate| methods(with(gamma(0.5), json!({ "claim_rate": rate }))));
    for method in METHODS.into_iter().chain(["Exact", "Lundberg series"]) {
        close(loading(&few, method), loading(&many, method), 1e-12);
    }
}

#[test]
fn single_risks_add_up_to_the_portfolio() {
    let [mean, variance, third, fourth] = CUMULANTS.map(|cumulant| cumulant / 4.0);
    let risk = json!({ "mean": mean, "variance": variance, "third": third, "fourth": fourth });
    let report = run(MODEL, json!({ "risk": risk }), &["methods", "risk"]);
    for method in ["Lundberg series", "Diffusion", "De Vylder", "Simplified De Vylder"] {
        close(report.cell("risk", method, 2).number().unwrap(), loading(&report, method), 1e-8);
    }
}

/// Exponential claims with mean 1 have R = θ/(1 + θ), and ρ = 1.
#[test]
fn a_single_risk_by_each_formula() {
    let report = run(MODEL, with(gamma(1.0), json!({ "risk": {} })), &["risk"]);
    let premium = |method: &str| report.cell("risk", method, 1).number().unwrap();
    let rate = 0.1263230980 / 1.1263230980;
    let series = 10.0 + rate * (50.0 + rate * (2000.0 / 6.0 + rate * 2500.0));
    for method in ["Zero", "Cramér-Lundberg", "Beekman-Bowers"] {
        close(premium(method), series, 1e-8);
    }
    close(report.get("risk_premium"), series, 1e-5);
    let ln_target = libm::log(0.01);
    let square = (41.0 + ln_target) * (41.0 + ln_target);
    let margin = -ln_target * (42.0 + 2.0 * ln_target) * 50.0 + ln_target * (ln_target + 1.0) * 2000.0 / 6.0;
    close(premium("Simplified De Vylder"), 10.0 + margin / square, 1e-10);
}

#[test]
fn each_method_that_does_not_apply_says_why() {
    let heavy = methods(json!({ "max_payment": null }));
    METHODS[..3].iter().for_each(|method| assert!(reason(&heavy, method).contains("heavy tail")));
    ["Beekman-Bowers", "De Vylder", "Simplified De Vylder"]
        .iter()
        .for_each(|method| assert!(reason(&heavy, method).contains("third")));
    close(loading(&heavy, "Subexponential"), libm::pow(1.0 + 442.7 / 1.5, -1.5) / 0.05, 1e-10);

    let pareto =
        |shape: f64| json!({ "max_payment": null, "severity": { "family": "pareto", "shape": shape } });
    assert!(reason(&methods(pareto(1.5)), "Diffusion").contains("variance"));
    assert_eq!(refusal(MODEL, pareto(0.9)).path.unwrap(), "severity");

    let poor = methods(with(gamma(1.0), json!({ "capital": 2 })));
    assert!(reason(&poor, "Lundberg").contains("so high an adjustment coefficient"));
    assert!(reason(&poor, "Simplified De Vylder").contains("allowance"));
    assert!(reason(&poor, "Subexponential").contains("light"));
    close(loading(&poor, "Zero"), poor.get("loading"), 1e-5);
}

#[test]
fn a_tiny_loading_keeps_its_digits() {
    let inputs = json!({ "severity": { "family": "exponential" }, "max_payment": null, "capital": 1e12 });
    let rate = -libm::log(0.05) / 1e12;
    close(loading(&methods(inputs), "Lundberg"), rate / (1.0 - rate), 1e-9);
}

/// A quarter of the portfolio should pay 303.4, and four cumulants would ask 268.3.
#[test]
fn a_risk_with_large_claims_is_too_much_for_four_cumulants() {
    let [mean, variance, third, fourth] = CUMULANTS.map(|cumulant| cumulant / 4.0);
    let risk = json!({ "mean": mean, "variance": variance, "third": third, "fourth": fourth });
    assert!(figures(MODEL, json!({ "capital": 50, "risk": risk })).warnings().contains("far too low"));
}
