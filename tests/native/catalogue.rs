//! What must hold for every model.

use std::collections::BTreeSet;
use std::path::Path;

use actuarium::internal::engines::Engine;
use actuarium::internal::form::{Field, Number, Shape, Slider};
use actuarium::internal::path;
use actuarium::internal::protocol::{Listing, describe, read_reply, respond, typeset};
use actuarium::report::Accuracy;
use actuarium::{Options, Report, Scenario};
use serde_json::json;

use crate::support::{Reading, figures, form_of, is_simulated, models_under_test, whole_report};
use crate::svg::{check_drawing, label_faults};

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
    let charts = report.charts.iter().map(|chart| &chart.name);
    assert_distinct(charts.chain(report.tables.iter().map(|table| &table.name)));
    for series in report.charts.iter().flat_map(|chart| chart.series()) {
        // Read-outs search by halves.
        assert!(series.points.is_sorted_by(|left, right| left.0 <= right.0), "{}", series.label);
    }
    report.charts.iter().for_each(check_drawing);
}

#[track_caller]
fn assert_distinct<'a>(names: impl Iterator<Item = &'a String>) {
    let mut seen = BTreeSet::new();
    names.for_each(|name| assert!(seen.insert(name), "{name} is used twice"));
}

#[test]
fn every_model_has_an_id_of_its_own_and_the_area_of_a_folder() {
    let (models, routes) = (actuarium::models(), ["library", "tours", "unsaved"].map(str::to_owned));
    assert_distinct(models.iter().map(|model| &model.id).chain(&routes));
    for model in models {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("src/models").join(&model.area);
        assert!(folder.is_dir(), "{} is in no known area", model.id);
    }
}

#[test]
fn every_file_of_tests_is_run() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/native");
    for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_stem().unwrap().to_str().unwrap();
        assert!(name == "main" || include_str!("main.rs").contains(&format!("mod {name};")), "{name}");
    }
}

#[test]
fn every_preset_runs_draws_and_survives_a_link() {
    let mut untidy = Vec::new();
    for model in models_under_test() {
        let presets = actuarium::presets(&model.id).unwrap();
        assert_eq!(presets[0].scenario, actuarium::complete(&Scenario::new(&model.id)).unwrap());
        for preset in presets {
            println!("{}: {}", model.id, preset.title);
            let report = whole_report(&preset.scenario);
            check_report(&report);
            let faults = report.charts.iter().flat_map(label_faults);
            untidy.extend(faults.map(|fault| format!("{}, {}: {fault}", model.id, preset.title)));
            assert!(!report.charts.is_empty() && !report.tables.is_empty());
            assert!(report.number(&report.headlines[0]).is_some());
            assert!(!report.warnings().contains("well outside its interval"));
            // The page knows a simulation by these two inputs.
            assert!(
                !is_simulated(&report)
                    || ["paths", "seed"].iter().all(|name| preset.scenario.inputs[name].is_number())
            );

            let reopened = Scenario::from_link(&preset.scenario.to_fragment()).unwrap();
            assert_eq!(reopened, preset.scenario);
            assert_eq!(actuarium::run(&reopened, &Options::with_parts(&[])).unwrap().figures, report.figures);
        }
    }
    assert!(untidy.is_empty(), "{untidy:#?}");
}

/// The page sends a field to the import as JSON.
#[test]
fn every_form_survives_json() {
    for model in models_under_test() {
        let form = form_of(&model.id);
        assert!(serde_json::from_value::<Field>(serde_json::json!(form)).unwrap() == form, "{}", model.id);
    }
}

fn check_number(field: &Field, number: &Number) {
    let name = &field.name;
    assert!(number.minimum > f64::MIN && number.maximum < f64::MAX, "{name} has no range");
    for start in [&field.default, &field.example].into_iter().flatten().filter_map(|start| start.as_f64()) {
        assert!(number.allows(start), "{name} starts outside its range");
    }
    if let Some(slider @ (Slider::Linear { from, to } | Slider::Log { from, to })) = number.slider {
        assert!(number.minimum <= from && from < to && to <= number.maximum, "{name} slides out of range");
        assert!(from > 0.0 || matches!(slider, Slider::Linear { .. }), "{name} has a log slider from zero");
    }
}

fn check_field(field: &Field) {
    let children = match &field.shape {
        Shape::Number(number) => return check_number(field, number),
        Shape::List { item, most, .. } => {
            assert!(*most < usize::MAX, "{} has no limit", field.name);
            return check_field(item);
        }
        Shape::Record(fields) => fields.iter().collect(),
        Shape::Variants { variants, .. } | Shape::Choice(variants) => {
            variants.iter().for_each(|variant| assert_ne!(variant.title, variant.name, "it has no title"));
            variants.iter().flat_map(|variant| &variant.fields).collect()
        }
        Shape::Text | Shape::Flag => Vec::new(),
    };
    for child in children {
        assert_ne!(child.title, child.name, "it has no title");
        check_field(child);
    }
}

#[test]
fn every_input_has_a_title_and_a_range() {
    for model in models_under_test() {
        check_field(&form_of(&model.id));
        // An enum whose variants have no doc comments is written so, and would get a text box.
        let schema = actuarium::schema(&model.id).unwrap().to_string();
        assert!(!schema.contains(r#""enum":"#), "{} has an enum without titles", model.id);
    }
}

#[test]
fn every_model_explains_itself_in_mathml() {
    for model in models_under_test() {
        let source = describe(&model.id).unwrap().about;
        // The typesetter reads \frac12 as twelve over whatever follows.
        assert!(
            source.split("frac").skip(1).all(|rest| !rest.starts_with(|sign: char| sign.is_ascii_digit()))
        );
        let about = typeset(&source);
        for needed in ["<math", "Source", "Things to try"] {
            assert!(about.contains(needed), "{} lacks {needed}", model.id);
        }
        assert!(!about.contains("<merror") && !about.contains('$'), "{}", model.id);
        // The page's security policy refuses the inline style of a negative space, \!.
        assert!(!about.contains(" style="), "{}", model.id);
    }
}

#[test]
fn what_rests_on_a_search_is_not_called_a_closed_form() {
    for (model, names) in [
        ("extreme-value-tails", ["value_at_risk", "return_level"]),
        ("copula-fit", ["kendall_tau", "upper_tail_dependence"]),
        ("tweedie-reserving", ["reserve", "dispersion"]),
    ] {
        let report = figures(model, json!({}));
        for name in names {
            let accuracy = report.figures[name].quantity.accuracy;
            let limit = 1e-3 * report.get(name);
            assert!(matches!(accuracy, Accuracy::Numerical { error } if error < limit), "{model}: {name}");
        }
    }
}

#[test]
fn every_tile_names_parts_that_exist() {
    let listings: Vec<Listing> = read_reply(&respond(r#"{"catalogue":{}}"#)).unwrap();
    let front = listings.into_iter().filter(|listing| listing.engine == Engine::Front);
    let tiles: Vec<_> = front.filter_map(|listing| Some((listing.info.id, listing.tile?))).collect();
    assert_eq!(tiles.len(), 4);
    for (model, tile) in tiles {
        let scenario = actuarium::complete(&Scenario::new(&model)).unwrap();
        let report = actuarium::run(&scenario, &Options::with_parts(&[&tile.chart])).unwrap();
        assert!(path::get(&scenario.inputs, &tile.input).is_some() && report.number(&tile.figure).is_some());
        assert_eq!(report.charts.len(), 1);
    }
}
