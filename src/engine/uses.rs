//! Where an offered result or a bundled sample can go. The schemas say, so no model knows another.

use serde_json::{Value, json};

use super::protocol::{SampleListing, ShelfListing, Use};
use super::{complete, entries, form};
use crate::math::grid::significant;
use crate::models::{Entry, typed};
use crate::report::{Offer, Unit};
use crate::risk::severity::SeverityInput;
use crate::samples::library::{Shelf, shelves};
use crate::scenario::field::{Editor, Field, Shape, Variant};
use crate::scenario::fill::json_number;
use crate::scenario::{Scenario, path};

/// The example's amounts suit claims up to this many times larger or smaller than its own.
const LIKE_SIZE: f64 = 2.0;

/// A link for each model that takes the offer, in its first input of that kind. The `note` says
/// where it came from.
pub fn of_offer(offer: &Offer, note: &str) -> Vec<Use> {
    let takes_it = |field: &Field| field.editor.is_some_and(|editor| editor.name() == offer.kind);
    let in_model = |entry: &Entry| {
        let (form, example) = example_of(entry)?;
        let place = |example: Scenario| {
            Some((places(form, &example.inputs, "", &takes_it).into_iter().next()?, example))
        };
        let (at, example) =
            place(example.clone()).or_else(|| variations(form, &example).into_iter().find_map(place))?;
        let mut scenario = example.clone();
        scenario.note = Some(note.to_owned());
        *path::get_mut(&mut scenario.inputs, &at)? = offer.value.clone();
        raise_ages(form, &mut scenario, offer);
        Some(Use { title: entry.info.title.to_owned(), link: link(form, &example, &scenario)? })
    };
    entries().iter().filter_map(in_model).collect()
}

/// A projected life table starts in middle age, and may not cover the example's lives.
fn raise_ages(form: &Field, scenario: &mut Scenario, offer: &Offer) {
    let Some(youngest) = offer.value["custom"]["rows"][0]["age"].as_u64() else { return };
    // Naming the table too keeps the search out of its rows.
    let is_age = |field: &Field| {
        field.editor == Some(Editor::LifeTable) || field.name.rsplit('_').next() == Some("age")
    };
    let before = scenario.inputs.clone();
    for at in places(form, &before, "", &is_age) {
        if let Some(age) = path::get_mut(&mut scenario.inputs, &at)
            .filter(|age| age.as_u64().is_some_and(|age| age < youngest))
        {
            *age = json!(youngest);
        }
    }
    if let Some(note) = scenario.note.as_mut().filter(|_| scenario.inputs != before) {
        note.push_str(&format!(" The example's younger lives are made {youngest}, where this table starts."));
    }
}

pub fn library() -> Vec<ShelfListing> {
    let listing = |Shelf { title, terms, samples }: Shelf| {
        let sample = |(name, credit): (Variant, &str)| SampleListing {
            uses: entries().iter().filter_map(|entry| of_sample(entry, &name)).collect(),
            name: name.name,
            title: name.title,
            about: name.help,
            credit: credit.to_owned(),
        };
        ShelfListing {
            title: title.to_owned(),
            terms: terms.to_owned(),
            samples: samples.into_iter().map(sample).collect(),
        }
    };
    shelves().into_iter().map(listing).collect()
}

fn of_sample(entry: &Entry, sample: &Variant) -> Option<Use> {
    let (form, example) = example_of(entry)?;
    let scenario = Scenario::new(entry.info.id).with_inputs(naming(form, sample)?);
    Some(Use { title: entry.info.title.to_owned(), link: link(form, &example, &scenario)? })
}

/// The least value of this field that names the sample, if one does.
fn naming(field: &Field, sample: &Variant) -> Option<Value> {
    let among = |fields: &[Field]| {
        fields.iter().find_map(|field| Some(json!({ &field.name: naming(field, sample)? })))
    };
    match &field.shape {
        Shape::Choice(options) => options.contains(sample).then(|| json!(sample.name)),
        Shape::Record(fields) => among(fields),
        Shape::Variants { tag, variants } => variants.iter().find_map(|variant| {
            let mut value = among(&variant.fields)?;
            tag.iter().for_each(|tag| value[tag] = json!(variant.name));
            Some(value)
        }),
        _ => None,
    }
}

fn example_of(entry: &Entry) -> Option<(&'static Field, Scenario)> {
    Some((form(entry.info.id).ok()?, complete(&Scenario::new(entry.info.id)).ok()?))
}

/// The example with one of its menus switched, in every way.
fn variations(form: &Field, example: &Scenario) -> Vec<Scenario> {
    let mut found = Vec::new();
    for menu in form.columns() {
        let Shape::Variants { variants, .. } = &menu.shape else { continue };
        for variant in variants {
            let mut scenario = example.clone();
            scenario.inputs[&menu.name] = menu.switched(&Value::Null, &variant.name);
            found.push(scenario);
        }
    }
    found
}

/// The paths of the wanted inputs that the `value` has switched on. It does not look inside them.
fn places(field: &Field, value: &Value, at: &str, is_wanted: &dyn Fn(&Field) -> bool) -> Vec<String> {
    let steps: Vec<String> = match value {
        Value::Null => Vec::new(),
        _ if is_wanted(field) => return vec![at.to_owned()],
        Value::Object(members) => members.keys().cloned().collect(),
        Value::Array(rows) => (0..rows.len()).map(|row| row.to_string()).collect(),
        _ => Vec::new(),
    };
    let inside = |step: &String| {
        Some(places(
            field.child(value, step).ok()?,
            path::get(value, step)?,
            &path::join(at, step),
            is_wanted,
        ))
    };
    steps.iter().filter_map(inside).flatten().collect()
}

/// Nothing, if the model's ranges refuse the scenario.
fn link(form: &Field, example: &Scenario, scenario: &Scenario) -> Option<String> {
    let scenario = complete(scenario).ok()?;
    Some(rescaled(form, example, &scenario).unwrap_or(scenario).to_fragment())
}

/// The example's deductible or capital means nothing beside claims in another unit, so it follows them.
fn rescaled(form: &Field, example: &Scenario, scenario: &Scenario) -> Option<Scenario> {
    let (severity, typical) = typical_claim(form, scenario)?;
    let factor = typical / typical_claim(form, example)?.1;
    if !factor.is_normal() || (1.0 / LIKE_SIZE..=LIKE_SIZE).contains(&factor) {
        return None;
    }
    let mut changed = scenario.clone();
    for (unit, factor) in [(Unit::Money, factor), (Unit::PerMoney, 1.0 / factor)] {
        let has_unit = |field: &Field| matches!(&field.shape, Shape::Number(number) if number.unit == unit);
        let outside = places(form, &scenario.inputs, "", &has_unit)
            .into_iter()
            .filter(|at| !path::is_within(at, &severity));
        for at in outside {
            let amount = path::get_mut(&mut changed.inputs, &at)?;
            *amount = json_number(significant(amount.as_f64()? * factor, 2));
        }
    }
    if changed != *scenario {
        let remark = "The other amounts are the example's, scaled to these claims.";
        changed.note =
            Some(scenario.note.iter().map(String::as_str).chain([remark]).collect::<Vec<_>>().join(" "));
    }
    complete(&changed).ok()
}

/// The path of the scenario's only severity, and the size of its claims.
fn typical_claim(form: &Field, scenario: &Scenario) -> Option<(String, f64)> {
    let is_severity = |field: &Field| field.editor == Some(Editor::Severity);
    let [at] = places(form, &scenario.inputs, "", &is_severity).try_into().ok()?;
    let input: SeverityInput = typed(path::get(&scenario.inputs, &at)?).ok()?;
    Some((at, input.law("").ok()?.typical()))
}
