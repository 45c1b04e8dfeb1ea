//! What a run takes: a model's name and its inputs, as JSON or as a link.

pub(crate) mod attributes;
pub(crate) mod check;
pub(crate) mod editable;
mod error;
pub(crate) mod extras;
pub(crate) mod field;
pub(crate) mod fill;
pub(crate) mod library;
pub(crate) mod limits;
pub(crate) mod link;
pub(crate) mod listing;
pub(crate) mod path;

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use self::extras::Extras;
use self::field::Field;
pub(crate) use error::unknown_name;
pub use error::{Error, ErrorKind};

/// The version of the scenario format that this release writes.
pub(crate) const VERSION: u64 = 1;

/// A model and its inputs. An omitted input takes its default.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Value")]
#[non_exhaustive]
pub struct Scenario {
    version: u64,
    pub model: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub title: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub note: Option<String>,
    /// A JSON object, as the model's schema describes it.
    pub inputs: Value,
    /// The comparison, the analysis and the client view. As a Rust type, any release may change it.
    #[doc(hidden)]
    #[serde(flatten)]
    pub extras: Extras,
}

impl Scenario {
    /// The model's default scenario.
    pub fn new(model: &str) -> Self {
        let inputs = Value::Object(Map::new());
        Self {
            version: VERSION,
            model: model.to_owned(),
            title: None,
            note: None,
            inputs,
            extras: Extras::default(),
        }
    }

    pub fn with_inputs(self, inputs: Value) -> Self {
        Self { inputs, ..self }
    }

    pub fn from_json(text: &str) -> Result<Self, Error> {
        Self::try_from(limits::parse_json(text)?)
    }

    pub fn to_json(&self) -> String {
        serde_json::to_string(self).expect("a scenario is plain JSON")
    }

    /// Reads a link, or just its fragment.
    pub fn from_link(link: &str) -> Result<Self, Error> {
        link::decode(link)
    }

    /// The part of a link from `#` on. Pass the scenario through [`crate::complete`] first, so
    /// that the link spells out every input.
    pub fn to_fragment(&self) -> String {
        link::encode(self)
    }
}

impl TryFrom<Value> for Scenario {
    type Error = Error;

    fn try_from(document: Value) -> Result<Self, Error> {
        const MEMBERS: [&str; 8] =
            ["version", "model", "title", "note", "inputs", "comparison", "analysis", "client_view"];
        let Value::Object(mut members) = document else {
            return Err(malformed("A scenario must be a JSON object."));
        };
        // First, because a newer scenario may have members that this release does not know.
        members.get("version").map_or(Ok(()), check_version)?;
        if let Some(name) = members.keys().find(|name| !MEMBERS.contains(&name.as_str())) {
            return Err(malformed(unknown_name("part of a scenario", name, &MEMBERS)));
        }
        let model = text_member(&members, "model")?;
        let model = model.ok_or_else(|| malformed("A scenario must name its \"model\"."))?;
        let inputs = members.remove("inputs").unwrap_or_else(|| Map::new().into());
        if !inputs.is_object() {
            return Err(malformed("A scenario's \"inputs\" must be a JSON object."));
        }
        let (title, note) = (text_member(&members, "title")?, text_member(&members, "note")?);
        Ok(Self { version: VERSION, model, title, note, inputs, extras: Extras::take(&mut members)? })
    }
}

impl Field {
    /// Spells out and checks the inputs of a scenario of this form, and those that it is compared with.
    pub fn complete(&self, scenario: &mut Scenario) -> Result<(), Error> {
        self.fill(&mut scenario.inputs);
        self.check(&scenario.inputs, "")?;
        for (index, pin) in scenario.extras.comparison.iter_mut().enumerate() {
            self.fill(&mut pin.inputs);
            self.check(&pin.inputs, &format!("comparison.{index}.inputs"))?;
        }
        Ok(())
    }
}

/// For a message between the page and a worker that the other cannot read.
pub(crate) const MISMATCH: &str = "The page and its engine do not match. Reload the page.";

pub fn malformed(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Malformed, message)
}

fn check_version(version: &Value) -> Result<(), Error> {
    match version.as_f64().and_then(|number| fill::json_number(number).as_u64()) {
        Some(VERSION) => Ok(()),
        Some(newer) if newer > VERSION => Err(Error::new(
            ErrorKind::NewerVersion,
            format!(
                "This scenario was made by a newer version of Actuarium: it has format {newer}, \
                 and this version reads format {VERSION}."
            ),
        )),
        _ => Err(malformed(format!("A scenario's \"version\" must be the number {VERSION}."))),
    }
}

fn text_member(members: &Map<String, Value>, name: &str) -> Result<Option<String>, Error> {
    match members.get(name) {
        None | Some(Value::Null) => Ok(None),
        Some(Value::String(text)) if text.chars().count() <= limits::MAX_TEXT => Ok(Some(text.clone())),
        Some(_) => Err(malformed(format!(
            "A scenario's \"{name}\" must be text of at most {} characters.",
            limits::MAX_TEXT
        ))),
    }
}
