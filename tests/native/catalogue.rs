//! What must hold for every model.

use actuarium::internal::form::{Field, Shape};
use actuarium::internal::path;
use actuarium::internal::protocol::{Listing, describe, read_reply, respond};
use actuarium::{Options, Report, Scenario};

use crate::svg::check_drawing;

/// What every report must satisfy, whatever its inputs.
pub fn check_report(report: &Report) {
    let json = serde_json::to_string(report).unwrap();
    // The engine turns a NaN into this reason, and JSON turns any other into a null that reads back wrong.
    if let Some(at) = json.find("lost all its digits").or(json.find("NaN")) {
        panic!("a NaN after {}", String::from_utf8_lossy(&json.as_bytes()[at.saturating_sub(200)..at]));
    }
    assert_eq!(&serde_json::from_str::<Report>(&json).unwrap(), report);
    assert!((3..=5).contains(&report.headlines.len()) && report.summary.ends_with('.'));
    for (name, figure) in &report.figures {
        let quantity = &figure.quantity;
        assert_eq!(quantity.value.number().is_none(), quantity.reason.is_some(), "{name}");
        if quantity.unit == actuarium::report::Unit::Probability {
            assert!(
                quantity.value.number().is_none_or(|value| (0.0..=1.0).contains(&value)),
                "{name}: {quantity:?}"
            );
        }
    }
    report.charts.iter().for_each(check_drawing);
}

#[test]
fn every_preset_runs_draws_and_survives_a_link() {
    for model in actuarium::models() {
        let presets = actuarium::presets(&model.id).unwrap();
        assert_eq!(presets[0].scenario, actuarium::complete(&Scenario::new(&model.id)).unwrap());
        for preset in presets {
            println!("{}: {}", model.id, preset.title);
            let report = actuarium::run(&preset.scenario, &Options::default()).unwrap();
            check_report(&report);
            assert!(!report.charts.is_empty() && !report.tables.is_empty());
            assert!(report.number(&report.headlines[0]).is_some());

            let reopened = Scenario::from_link(&preset.scenario.to_fragment()).unwrap();
            assert_eq!(reopened, preset.scenario);
            assert_eq!(actuarium::run(&reopened, &Options::with_parts(&[])).unwrap().figures, report.figures);

            let mut names: Vec<_> = report.charts.iter().map(|chart| &chart.name).collect();
            assert!(report.tables.iter().all(|table| !names.contains(&&table.name)));
            names.dedup();
            assert_eq!(names.len(), report.charts.len());
        }
    }
}

/// The page sends a field to the import as JSON.
#[test]
fn every_form_survives_json() {
    for model in actuarium::models() {
        let form = Field::from_schema(&actuarium::schema(&model.id).unwrap());
        assert!(serde_json::from_value::<Field>(serde_json::json!(form)).unwrap() == form, "{}", model.id);
    }
}

fn check_field(field: &Field) {
    let children = match &field.shape {
        Shape::Number(number) => {
            assert!(number.minimum > f64::MIN && number.maximum < f64::MAX, "{} has no range", field.name);
            return;
        }
        Shape::List { item, most, .. } => {
            assert!(*most < usize::MAX, "{} has no limit", field.name);
            return check_field(item);
        }
        Shape::Record(fields) => fields.iter().collect(),
        Shape::Variants { variants, .. } => variants.iter().flat_map(|variant| &variant.fields).collect(),
        Shape::Text | Shape::Flag | Shape::Choice(_) => Vec::new(),
    };
    for child in children {
        assert_ne!(child.title, child.name, "it has no title");
        check_field(child);
    }
}

#[test]
fn every_input_has_a_title_and_a_range() {
    for model in actuarium::models() {
        check_field(&Field::from_schema(&actuarium::schema(&model.id).unwrap()));
    }
}

#[test]
fn every_model_explains_itself_in_mathml() {
    for model in actuarium::models() {
        let about = describe(&model.id).unwrap().about_html;
        for needed in ["<math", "Source", "Things to try"] {
            assert!(about.contains(needed), "{} lacks {needed}", model.id);
        }
        assert!(!about.contains("<merror") && !about.contains('$'), "{}", model.id);
    }
}

#[test]
fn every_tile_names_parts_that_exist() {
    let listings: Vec<Listing> = read_reply(&respond(r#"{"catalogue":{}}"#)).unwrap();
    let tiles: Vec<_> =
        listings.into_iter().filter_map(|listing| Some((listing.info.id, listing.tile?))).collect();
    assert_eq!(tiles.len(), 4);
    for (model, tile) in tiles {
        let scenario = actuarium::complete(&Scenario::new(&model)).unwrap();
        let report = actuarium::run(&scenario, &Options::with_parts(&[&tile.chart])).unwrap();
        assert!(path::get(&scenario.inputs, &tile.input).is_some() && report.number(&tile.figure).is_some());
        assert_eq!(report.charts.len(), 1);
    }
}
