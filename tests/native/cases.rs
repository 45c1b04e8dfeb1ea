//! Whole scenarios with known figures. They also fix the names of inputs and figures.

use actuarium::{Options, Scenario};
use serde_json::Value;

use crate::support::*;

#[test]
fn every_stored_case_agrees() {
    let cases: Vec<Value> = serde_json::from_str(include_str!("../data/cases.json")).unwrap();
    assert!(cases.len() >= 15);
    for case in cases {
        let scenario = Scenario::from_json(&case["scenario"].to_string()).unwrap();
        let report = actuarium::run(&scenario, &Options::default()).unwrap();
        for (name, expected) in case["expect"].as_object().unwrap() {
            println!("{}: {name}", case["name"]);
            match expected {
                Value::Null => assert!(!report.reason(name).is_empty()),
                Value::String(_) => assert_eq!(report.get(name), INFINITE),
                number => {
                    close(report.get(name), number.as_f64().unwrap(), case["tolerance"].as_f64().unwrap())
                }
            }
        }
    }
}
