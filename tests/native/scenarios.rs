//! Scenario documents and links: the stored ones, the damaged ones and the oversized ones.

use actuarium::internal::form::{read_library, write_library};
use actuarium::{ErrorKind, Scenario};
use serde_json::{Value, json};

use crate::stored::is_part_of;
use crate::support::*;

#[test]
fn comparisons_analyses_and_client_views_of_format_1_open_whole() {
    let stored: Vec<Value> = serde_json::from_str(include_str!("../data/stored/v1-extras.json")).unwrap();
    assert_eq!(stored.len(), 5);
    for entry in stored {
        let from_link = Scenario::from_link(entry["link"].as_str().unwrap()).unwrap();
        assert_eq!(from_link, Scenario::from_json(&entry["scenario"].to_string()).unwrap());
        assert!(is_part_of(&entry["scenario"], &json!(actuarium::complete(&from_link).unwrap())));
    }
}

#[test]
fn a_library_of_format_1_is_read_and_written_whole() {
    let stored = include_str!("../data/stored/v1-library.json");
    let saved = read_library(stored).unwrap().unwrap();
    let titles = saved.iter().map(|entry| Scenario::from_json(&entry.text).ok()?.title);
    assert_eq!(json!(titles.collect::<Vec<_>>()), json!(["Capital for the board", "Rates at 5%", null]));
    let parsed = |text: &str| serde_json::from_str::<Value>(text).unwrap();
    assert_eq!(parsed(&write_library(&saved)), parsed(stored));
    let newer = read_library(r#"{ "version": 2, "library": {} }"#).unwrap();
    assert_eq!(newer.unwrap_err().kind, ErrorKind::NewerVersion);
    assert_eq!(read_library(r#"{ "version": 1.0, "library": [] }"#), Some(Ok(vec![])));
    assert!(read_library(r#"{ "model": "ruin" }"#).is_none());
}

#[test]
fn a_fault_in_what_a_scenario_carries_is_named() {
    let message = |extra: Value| {
        let text = with(json!({ "model": "ruin" }), extra).to_string();
        Scenario::from_json(&text)
            .and_then(|scenario| actuarium::complete(&scenario))
            .unwrap_err()
            .to_string()
    };
    assert!(message(json!({ "comparison": vec![json!({ "inputs": {} }); 4] })).contains("at most 3"));
    let wrong_pin = message(json!({ "comparison": [{ "inputs": { "capital": -1 } }] }));
    assert!(wrong_pin.starts_with("comparison.0.inputs.capital: Must be"), "{wrong_pin}");
    assert!(message(json!({ "analysis": { "kind": "guess" } })).contains(r#""analysis" is not valid"#));
}

fn fragment() -> String {
    actuarium::complete(&Scenario::new("ruin")).unwrap().to_fragment()
}

fn link_error(link: &str) -> ErrorKind {
    Scenario::from_link(link).unwrap_err().kind
}

#[test]
fn a_link_cut_anywhere_in_its_payload_says_so() {
    let link = fragment();
    for length in "#/ruin/".len()..link.len() {
        assert_eq!(link_error(&link[..length]), ErrorKind::DamagedLink, "{length}");
    }
}

#[test]
fn a_changed_character_never_gives_another_scenario() {
    let link = fragment();
    for index in 2..link.len() {
        let mut damaged = link.clone();
        damaged.replace_range(index..=index, if &link[index..=index] == "A" { "B" } else { "A" });
        let opened = Scenario::from_link(&damaged).and_then(|scenario| actuarium::complete(&scenario));
        assert!(opened.is_err() || opened == Scenario::from_link(&link), "{damaged}");
    }
}

#[test]
fn a_newer_version_is_told_from_damage() {
    assert_eq!(link_error(&fragment().replace("/v1.", "/v2.")), ErrorKind::NewerVersion);
    let newer = r#"{ "version": 2, "model": "ruin", "novelty": true }"#;
    assert_eq!(Scenario::from_json(newer).unwrap_err().kind, ErrorKind::NewerVersion);
}

#[test]
fn sizes_past_the_limits_are_refused() {
    let swollen = Scenario::new("ruin").with_inputs(json!({ "padding": "0".repeat(33_000_000) }));
    assert_eq!(link_error(&swollen.to_fragment()), ErrorKind::TooLarge);
    for depth in [40, 100_000] {
        let deep =
            format!(r#"{{"model":"ruin","inputs":{{"a":{}{}}}}}"#, "[".repeat(depth), "]".repeat(depth));
        assert_eq!(Scenario::from_json(&deep).unwrap_err().kind, ErrorKind::TooLarge);
    }
    let error = refusal(
        "ruin",
        json!({ "severity": { "family": "empirical", "losses": { "values": vec![1; 100_001] } } }),
    );
    assert_eq!(error.to_string(), "severity.losses.values: Must have from 1 to 100,000 rows, not 100,001.");
    let count = json!({ "family": "binomial", "trials": 1e9, "probability": 0.5 });
    assert!(refusal("aggregate-loss", json!({ "count": count })).message.contains("the limit is 1m"));
}

#[test]
fn an_error_names_the_input_and_what_is_allowed() {
    let message = |inputs| refusal("ruin", inputs).to_string();
    assert!(
        message(json!({ "laoding": 1 }))
            .starts_with(r#"laoding: "laoding" is not a known input. Did you mean "loading"?"#)
    );
    assert!(
        message(json!({ "severity": { "family": "lognormel" } })).contains(r#"Did you mean "lognormal"?"#)
    );
    assert!(message(json!({ "capital": "ten" })).starts_with("capital: Must be a number from 0 to 1e15"));
    assert_eq!(
        message(json!({ "severity": { "family": "lognormal", "sigma": -1 } })),
        "severity.sigma: Must be a number from 0.01 to 5, not -1."
    );
    assert_eq!(
        message(json!({ "severity": { "components": [{ "weight": 0.9, "mean": 1 }] } })),
        "severity.components: The weights add to 90%, and must add to 100%."
    );
    assert_eq!(refusal("riun", json!({})).kind, ErrorKind::UnknownModel);
}

#[test]
fn an_input_given_twice_is_refused() {
    let twice = r#"{ "model": "ruin", "inputs": { "capital": 1, "capital": 2 } }"#;
    assert!(Scenario::from_json(twice).unwrap_err().message.contains(r#""capital" is given twice"#));
}

#[test]
fn setting_a_family_starts_it_afresh() {
    let mut scenario = Scenario::new("aggregate-loss");
    actuarium::set(&mut scenario, "severity.family", json!("pareto")).unwrap();
    actuarium::set(&mut scenario, "severity.scale", json!(7)).unwrap();
    assert_eq!(scenario.inputs["severity"], json!({ "family": "pareto", "shape": 3, "scale": 7 }));
    let error = actuarium::set(&mut scenario, "severity.sigma", json!(1)).unwrap_err();
    assert_eq!(error.path.as_deref(), Some("severity.sigma"));
}

#[test]
fn a_sweeps_points_may_be_written_with_a_decimal_point() {
    let with_points = |points: Value| {
        let across = json!([{ "input": "capital", "from": 0, "to": 9, "points": points }]);
        let analysis = json!({ "kind": "sweep", "figure": "ruin_probability", "across": across });
        Scenario::from_json(&json!({ "model": "ruin", "analysis": analysis }).to_string())
    };
    assert_eq!(with_points(json!(5.0)).unwrap(), with_points(json!(5)).unwrap());
    assert!(with_points(json!(5.5)).unwrap_err().message.contains("\"points\" must be a whole number"));
}
