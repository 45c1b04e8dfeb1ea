//! Every bundled sample, with its credit and terms.

use std::sync::LazyLock;

use schemars::JsonSchema;
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::mortality::MortalitySample;
use super::{LifeTableSample, LossSample, TriangleSample};
use crate::scenario::field::{Field, Shape, Variant, schema_of};
use crate::scenario::listing::Listed;

/// The samples that one kind of input can name.
pub struct Shelf {
    pub title: &'static str,
    pub terms: &'static str,
    /// Each with its credit.
    pub samples: Vec<(Variant, &'static str)>,
}

pub fn shelves() -> Vec<Shelf> {
    vec![
        shelf(
            "Losses",
            "The Danish losses are under the GNU General Public License, version 2 or later. The synthetic \
             ones are under Actuarium's own licence.",
            |sample: LossSample| sample.load().credit,
        ),
        shelf(
            "Triangles",
            "Published figures, from a package under the Mozilla Public License 2.0.",
            |sample: TriangleSample| sample.load().credit,
        ),
        shelf(
            "Life tables",
            "The rights in each table stay with the body named. No licence text accompanies them.",
            |sample: LifeTableSample| sample.load().credit,
        ),
        shelf(
            "Deaths and exposures",
            "Statistics Denmark allows reuse if it is named as the source. The package is under the GNU \
             General Public License, version 2.",
            MortalitySample::credit,
        ),
    ]
}

/// The credits of the samples that these inputs name.
pub fn credits(form: &Field, inputs: &Value) -> Vec<&'static str> {
    static SHELVES: LazyLock<Vec<Shelf>> = LazyLock::new(shelves);
    let credit = |input: Listed| {
        let Shape::Choice(options) = &input.field.shape else { return None };
        let chosen = Variant::find(options, input.value.as_str())?;
        let mut samples = SHELVES.iter().flat_map(|shelf| &shelf.samples);
        samples.find(|(sample, _)| sample == chosen).map(|(_, credit)| *credit)
    };
    form.list(inputs).into_iter().filter_map(credit).collect()
}

fn shelf<Name: JsonSchema + DeserializeOwned>(
    title: &'static str,
    terms: &'static str,
    credit: fn(Name) -> &'static str,
) -> Shelf {
    let Shape::Choice(names) = Field::from_schema(&schema_of::<Name>()).shape else {
        unreachable!("samples are named by an enum without fields")
    };
    let credited = |name: Variant| {
        let sample =
            serde_json::from_value(name.name.as_str().into()).expect("the schema lists the enum's names");
        (name, credit(sample))
    };
    Shelf { title, terms, samples: names.into_iter().map(credited).collect() }
}
