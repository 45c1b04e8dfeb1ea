//! Every bundled sample, with its credit and terms.

use std::sync::LazyLock;

use schemars::JsonSchema;
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::life::{PolicySample, RateSample, YieldSample};
use super::markets::MarketSample;
use super::mortality::MortalitySample;
use super::rating::{CountSample, ExperienceSample, MapSample, ScaleSample};
use super::reserving::{HousingSample, MortgageSample, PaymentSample};
use super::statistics::{FirmSample, MoneySample, ReturnSample, SmileSample, UnitSample};
use super::tails::TailSample;
use super::{LifeTableSample, LossSample, TriangleSample};
use crate::scenario::field::{Field, Shape, Variant, schema_of};
use crate::scenario::listing::Listed;

/// Each with its credit.
type Samples = Vec<(Variant, &'static str)>;

/// Samples of a kind.
pub struct Shelf {
    pub title: &'static str,
    pub terms: &'static str,
    pub samples: Samples,
}

const PRINTED: &str = "Figures from the paper that is named. No licence text accompanies them.";

pub fn shelves() -> Vec<Shelf> {
    let shelf = |title, terms, samples: &[Samples]| Shelf { title, terms, samples: samples.concat() };
    vec![
        shelf(
            "Losses",
            "The Danish losses are under the GNU General Public License, version 2 or later. The synthetic \
             ones are under Actuarium's own licence.",
            &[named(|sample: LossSample| sample.load().credit)],
        ),
        shelf("Large losses", PRINTED, &[named(TailSample::credit)]),
        shelf(
            "Triangles",
            "Published figures, from a package under the Mozilla Public License 2.0.",
            &[named(|sample: TriangleSample| sample.load().credit)],
        ),
        shelf(
            "Claims experience",
            PRINTED,
            &[named(PaymentSample::credit), named(MortgageSample::credit), named(HousingSample::credit)],
        ),
        shelf(
            "Rating",
            "Hachemeister's data are from a package under the GNU General Public License, version 2 or later. The \
             synthetic map is under Actuarium's own licence. The others are figures from the paper that is named, with \
             no licence text.",
            &[
                named(ExperienceSample::credit),
                named(ScaleSample::credit),
                named(CountSample::credit),
                named(MapSample::credit),
            ],
        ),
        shelf(
            "Markets",
            "From a package under the GNU General Public License.",
            &[named(MarketSample::credit)],
        ),
        shelf(
            "Statistics",
            "The US series are in the public domain. The agencies are figures from the chapter that is named, with no \
             licence text. The synthetic sets are under Actuarium's own licence.",
            &[
                named(SmileSample::credit),
                named(ReturnSample::credit),
                named(FirmSample::credit),
                named(MoneySample::credit),
                named(UnitSample::credit),
            ],
        ),
        shelf(
            "Life insurance",
            PRINTED,
            &[named(PolicySample::credit), named(RateSample::credit), named(YieldSample::credit)],
        ),
        shelf(
            "Life tables",
            "The rights in each table stay with the body named. No licence text accompanies them.",
            &[named(|sample: LifeTableSample| sample.load().credit)],
        ),
        shelf(
            "Deaths and exposures",
            "Statistics Denmark allows reuse if it is named as the source. The package is under the GNU \
             General Public License, version 2.",
            &[named(MortalitySample::credit)],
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

fn named<Name: JsonSchema + DeserializeOwned>(credit: fn(Name) -> &'static str) -> Samples {
    let Shape::Choice(names) = Field::from_schema(&schema_of::<Name>()).shape else {
        unreachable!("samples are named by an enum without fields")
    };
    let credited = |name: Variant| {
        let sample =
            serde_json::from_value(name.name.as_str().into()).expect("the schema lists the enum's names");
        (name, credit(sample))
    };
    names.into_iter().map(credited).collect()
}
