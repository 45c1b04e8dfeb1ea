//! "Use in…" and the library: links that the schemas alone make.

use actuarium::internal::protocol::{Request, ShelfListing, Use, read_reply, respond};
use actuarium::report::Offer;
use actuarium::{Options, Scenario};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::support::*;

fn ask<T: DeserializeOwned>(request: &Request) -> T {
    read_reply(&respond(&json!(request).to_string())).unwrap()
}

fn scenarios_for(offer: Offer) -> Vec<Scenario> {
    let uses: Vec<Use> = ask(&Request::Uses { offer, note: "From a test.".to_owned() });
    uses.iter().map(|found| Scenario::from_link(&found.link).unwrap()).collect()
}

fn scenario_for(model: &str, severity: Value) -> Scenario {
    let offer = json!({ "name": "fit", "label": "A fit", "kind": "severity", "value": severity });
    let scenarios = scenarios_for(serde_json::from_value(offer).unwrap());
    scenarios.into_iter().find(|scenario| scenario.model == model).unwrap()
}

#[test]
fn the_first_offer_of_a_model_runs_wherever_it_is_taken() {
    let of_triangles = ["chain-ladder", "tweedie-reserving", "chain-ladder-bias", "ulae-reserve"];
    for (source, takers) in [
        ("loss-fit", &["deductibles", "premiums", "ruin"][..]),
        (
            "lee-carter",
            &[
                "gao",
                "life-contingencies",
                "life-market-value",
                "pension-funding",
                "individual-life-portfolio",
            ],
        ),
        ("stochastic-discounting", &["gao", "life-market-value", "life-valuation-portfolio"]),
        ("extreme-value-tails", &["reinsurance-programme"]),
        ("chain-ladder", &of_triangles),
        ("tweedie-reserving", &of_triangles),
        ("bonus-malus-relativities", &["bonus-malus", "deductible-loan"]),
    ] {
        let scenarios = scenarios_for(figures(source, json!({})).offers.remove(0));
        assert!(takers.iter().all(|model| scenarios.iter().any(|scenario| scenario.model == *model)));
        for scenario in scenarios {
            assert!(scenario.note.as_ref().unwrap().starts_with("From a test."));
            actuarium::internal::stages::start(&scenario, &Options::with_parts(&[])).unwrap();
        }
    }
}

#[test]
fn what_is_handed_on_arrives_whole() {
    let handed = |source: &str, inputs: Value, taker: &str| {
        let scenarios = scenarios_for(figures(source, inputs).offers.remove(0));
        let scenario = scenarios.into_iter().find(|scenario| scenario.model == taker).unwrap();
        (
            scenario.inputs.clone(),
            actuarium::internal::stages::start(&scenario, &Options::with_parts(&[])).unwrap().0,
        )
    };
    let (_, bias) = handed("chain-ladder", json!({ "triangle": { "sample": "raa" } }), "chain-ladder-bias");
    near(bias.get("true_reserve"), 52_135.0, 0.5);
    let (_, again) = handed("bonus-malus-relativities", json!({}), "bonus-malus-relativities");
    close(again.get("own_squared_error"), again.get("squared_error_with_tariff"), 1e-9);
    let (inputs, _) = handed("pareto-robust-fit", json!({ "paths": 100 }), "deductibles");
    near(inputs["severity"]["shape"].as_f64().unwrap(), 0.692, 1e-3);
    assert_eq!(inputs["severity"]["minimum"], json!(1.5));
}

#[test]
fn every_model_with_a_size_of_claim_takes_one() {
    let is_taken = |model: &str| {
        let scenario = scenario_for(model, json!({ "family": "weibull", "shape": 0.87654, "scale": 2 }));
        scenario.to_json().contains("0.87654")
    };
    // A fit is of data, and has a law only to compare.
    for model in models_under_test().into_iter().filter(|model| model.id != "loss-fit") {
        if actuarium::schema(&model.id).unwrap().to_string().contains(r#""x-editor":"severity""#) {
            assert!(is_taken(&model.id), "{}", model.id);
        }
    }
}

#[test]
fn the_examples_amounts_follow_the_unit_of_the_claims() {
    let exponential = |mean: f64| json!({ "family": "exponential", "mean": mean });
    let [thousands, millions] = [1e3, 1e6].map(|mean| scenario_for("ruin", exponential(mean)));
    assert_eq!(millions.inputs["severity"]["mean"], json!(1_000_000));
    close(
        millions.inputs["capital"].as_f64().unwrap(),
        1e3 * thousands.inputs["capital"].as_f64().unwrap(),
        1e-12,
    );
    let loading = |mean| {
        scenario_for("optimal-retention", exponential(mean)).inputs["reinsurer"]["variance_loading"].clone()
    };
    close(loading(1e3).as_f64().unwrap(), 1e3 * loading(1e6).as_f64().unwrap(), 1e-12);
    assert!(millions.note.unwrap().contains("scaled"));
}

#[test]
fn every_sample_in_the_library_has_a_credit_and_opens_in_a_model() {
    let shelves: Vec<ShelfListing> = ask(&Request::Library {});
    for sample in shelves.iter().flat_map(|shelf| &shelf.samples) {
        assert!(!sample.uses.is_empty(), "{}", sample.name);
        for found in &sample.uses {
            let scenario = Scenario::from_link(&found.link).unwrap();
            let (report, _) =
                actuarium::internal::stages::start(&scenario, &Options::with_parts(&[])).unwrap();
            assert!(
                report.notes.iter().any(|note| note.text == sample.credit),
                "{} in {}",
                sample.name,
                found.title
            );
        }
    }
    let files = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/src/samples/data")).unwrap();
    assert_eq!(shelves.iter().map(|shelf| shelf.samples.len()).sum::<usize>(), files.count());
}
