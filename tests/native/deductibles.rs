//! Expected values are from 30-digit quadrature of the payment against the density. Those without
//! a franchise or a proportional deductible also agree with the R package actuar.

use actuarium::Report;
use libm::pow;
use serde_json::{Value, json};

use crate::support::*;

fn priced(severity: &Value, deductible: Value) -> Report {
    figures("deductibles", json!({ "severity": severity, "deductible": deductible }))
}

fn premium(severity: &Value, deductible: Value) -> f64 {
    priced(severity, deductible).get("premium_per_loss")
}

fn fixed(amount: f64) -> Value {
    json!({ "kind": "fixed", "amount": amount })
}

fn lognormal() -> Value {
    json!({ "family": "lognormal", "mu": 12.6645, "sigma": 1.3981 })
}

fn pareto() -> Value {
    json!({ "family": "pareto", "shape": 1.7439, "scale": 6.7522e5 })
}

fn burr() -> Value {
    json!({ "family": "burr", "shape": 0.8804, "power": 1.2749, "scale": pow(8.4202e6, 1.0 / 1.2749) })
}

fn gamma() -> Value {
    json!({ "family": "gamma", "shape": 0.6, "scale": 1.0 / 7.5e-7 })
}

fn kinds() -> [Value; 6] {
    [
        json!({ "kind": "none" }),
        json!({ "kind": "franchise", "amount": 5e5 }),
        fixed(5e5),
        json!({ "kind": "proportional", "share": 0.2 }),
        json!({ "kind": "limited-proportional", "share": 0.2, "minimum": 1e5, "maximum": 1e6 }),
        json!({ "kind": "disappearing", "start": 1e5, "end": 1e6 }),
    ]
}

#[test]
fn every_family_under_every_kind() {
    let weibull = json!({ "family": "weibull", "shape": 0.7, "scale": pow(1e-4, -1.0 / 0.7) });
    let mixture = json!({ "family": "exponential-mixture", "components": [
        { "weight": 0.8, "mean": 1.0 / 3e-6 }, { "weight": 0.2, "mean": 1.0 / 4e-7 },
    ] });
    let rows = [
        (
            lognormal(),
            [840575.289621, 721068.725678, 535244.346425, 672460.231696, 666254.666377, 789168.980866],
        ),
        (
            pareto(),
            [907675.762871, 791247.415551, 601026.252903, 726140.610297, 736103.575667, 858757.622297],
        ),
        (burr(), [2293846.68205, 2169379.57475, 1989275.66506, 1835077.34564, 2113880.97640, 2241650.14826]),
        (weibull, [655630.079800, 552619.248048, 364139.248400, 524504.063840, 501853.438434, 610957.323545]),
        (gamma(), [800000.0, 707076.059305, 478667.502601, 640000.0, 620922.302820, 760418.794874]),
        (mixture, [766666.666667, 639991.891946, 468866.752579, 613333.333333, 597706.439214, 714558.430703]),
    ];
    for (severity, premiums) in rows {
        for (kind, expected) in kinds().into_iter().zip(premiums) {
            close(premium(&severity, kind), expected, 1e-9);
        }
    }
}

#[test]
fn standard_deviations_of_the_payment() {
    let deviations =
        [2069537.40536, 2106129.71643, 2010243.62781, 1655629.92429, 1928751.06979, 2084604.43108];
    for (kind, expected) in kinds().into_iter().zip(deviations) {
        close(priced(&lognormal(), kind.clone()).get("sd_per_loss"), expected, 1e-9);
        assert_eq!(priced(&pareto(), kind.clone()).get("sd_per_loss"), INFINITE);
        assert!(priced(&burr(), kind).warnings().contains("infinite variance"));
    }
}

#[test]
fn payments_cap_inflation_and_frequency() {
    let report = figures("deductibles", json!({ "losses_per_year": 10 }));
    close(report.get("payment_probability"), 0.371648758506, 1e-9);
    close(report.get("mean_per_payment"), 1440188.71092, 1e-9);
    near(report.get("loss_elimination_ratio"), 0.363240446, 1e-9);
    close(report.get("annual_premium"), 5352443.46425, 1e-9);
    close(report.get("annual_sd"), 6578423.78805, 1e-9);
    close(figures("deductibles", json!({ "max_payment": 5e6 })).get("premium_per_loss"), 430012.598865, 1e-9);
    let inflated = figures("deductibles", json!({ "inflation": 0.1 }));
    close(inflated.get("premium_per_loss"), 607989.856136, 1e-9);
    near(inflated.get("premium_growth"), 0.1359, 5e-5);
    let shared = figures("deductibles", json!({ "insurer_share": 0.5, "max_payment": 2.5e6 }));
    close(shared.get("premium_per_loss"), 430012.598865 / 2.0, 1e-9);
}

#[test]
fn a_very_high_deductible_keeps_its_digits() {
    close(premium(&gamma(), fixed(6e7)), 5.49545742559e-15, 1e-8);
    close(premium(&lognormal(), fixed(1e11)), 1.17741214551e-9, 1e-8);
}

#[test]
fn an_infinite_mean_is_finite_under_a_cap() {
    let pareto = |shape: f64, scale: f64| json!({ "family": "pareto", "shape": shape, "scale": scale });
    let cases = [
        (pareto(0.8, 1000.0), 500.0, 1e5, 7174.52754176, 1e-8),
        (pareto(1.0, 1000.0), 500.0, 1e5, 4214.59369037, 1e-8),
        (pareto(1.0, 100.0), 0.0, 1000.0, 239.7895, 3e-7),
        (json!({ "family": "burr", "shape": 0.5, "power": 1.5, "scale": 100 }), 0.0, 1000.0, 368.589, 2e-6),
    ];
    for (severity, amount, cap, expected, tolerance) in cases {
        let inputs = json!({ "severity": severity, "deductible": fixed(amount) });
        let uncapped = figures("deductibles", inputs.clone());
        assert_eq!(uncapped.get("premium_per_loss"), INFINITE);
        assert!(uncapped.reason("loss_elimination_ratio").contains("infinite"));
        let capped = figures("deductibles", with(inputs, json!({ "max_payment": cap })));
        close(capped.get("premium_per_loss"), expected, tolerance);
    }
}

#[test]
fn the_level_that_halves_the_premium() {
    close(priced(&lognormal(), fixed(1.0)).get("level_for_target"), 895910.65, 1e-8);
    close(priced(&burr(), fixed(1.0)).get("level_for_target"), 57144221.7, 1e-8);
    close(priced(&lognormal(), json!({ "kind": "franchise" })).get("level_for_target"), 2233730.49, 1e-8);
    near(priced(&lognormal(), fixed(2e6)).get("loss_elimination_ratio"), 1.0 - 0.309, 5e-4);
    near(priced(&burr(), fixed(4e7)).get("loss_elimination_ratio"), 1.0 - 0.522, 5e-4);
    for halved in column(run("deductibles", json!({}), &["target"]).table("target").unwrap(), 2) {
        close(halved, 840575.289621 / 2.0, 1e-9);
    }
}

#[test]
fn the_kinds_meet_at_their_limits() {
    let price = |deductible| premium(&lognormal(), deductible);
    let disappearing =
        |start: f64, end: f64| price(json!({ "kind": "disappearing", "start": start, "end": end }));
    let franchise = price(json!({ "kind": "franchise", "amount": 5e5 }));
    close(franchise - price(fixed(5e5)), 5e5 * 0.371648758506, 1e-9);
    close(
        price(json!({ "kind": "limited-proportional", "minimum": 0, "maximum": null })),
        672460.231696,
        1e-9,
    );
    close(disappearing(5e5, 1e15), 535244.346425, 1e-8);
    close(disappearing(5e5, 5e5 + 1e-4), franchise, 1e-9);
    close(disappearing(0.0, 1e6), 840575.289621, 1e-9);
}

#[test]
fn special_cases_of_the_laws() {
    let exponential = json!({ "family": "exponential", "mean": 700 });
    for amount in [0.0, 350.0, 1e5] {
        close(priced(&exponential, fixed(amount)).get("mean_per_payment"), 700.0, 1e-9);
    }
    let burr_as_pareto = with(pareto(), json!({ "family": "burr", "power": 1 }));
    close(premium(&burr_as_pareto, fixed(5e5)), 601026.252903, 1e-9);
}

#[test]
fn observed_losses_are_averaged() {
    let losses = json!({ "family": "empirical", "losses": { "values": [100, 200, 200, 900] } });
    close(premium(&losses, fixed(200.0)), 700.0 / 4.0, 1e-12);
    // A loss exactly at the threshold is paid.
    close(premium(&losses, json!({ "kind": "franchise", "amount": 200 })), 1300.0 / 4.0, 1e-12);
}

#[test]
fn an_inflated_loss_lands_on_the_threshold_that_it_should() {
    let losses = json!({ "family": "empirical", "losses": { "values": [50, 100, 200] } });
    let inflated = |inflation: f64, deductible| {
        figures(
            "deductibles",
            json!({ "severity": losses, "inflation": inflation, "deductible": deductible }),
        )
    };
    close(
        inflated(0.15, json!({ "kind": "franchise", "amount": 115 })).get("premium_per_loss"),
        115.0,
        1e-12,
    );
    close(inflated(0.1, fixed(110.0)).get("mean_per_payment"), 110.0, 1e-12);
}

#[test]
fn a_saving_that_jumps_past_the_target_says_so() {
    let losses = json!({ "family": "empirical", "losses": { "values": [50, 100, 200] } });
    let report = priced(&losses, json!({ "kind": "franchise", "amount": 100 }));
    assert_eq!(report.figures["level_for_target"].label, "Level that saves over 50%");
    assert!((200.001..200.01).contains(&report.get("level_for_target")));
}

#[test]
fn terms_in_the_wrong_order_name_the_field() {
    let error =
        refusal("deductibles", json!({ "deductible": { "kind": "disappearing", "start": 5, "end": 4 } }));
    assert_eq!(error.path.as_deref(), Some("deductible.end"));
}
