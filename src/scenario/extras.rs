//! What a scenario may carry beside its inputs. None of it changes the model's report.

use serde::de::{self, DeserializeOwned};
use serde::{Deserialize, Deserializer, Serialize};
use serde_json::{Map, Value};

use super::check::MAX_LABEL;
use super::field::Field;
use super::path::{self, is_within};
use super::{Error, malformed, unknown_name};

pub const MOST_PINS: usize = 3;

#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct Extras {
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub comparison: Vec<Pin>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub analysis: Option<Analysis>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub client_view: Option<ClientView>,
}

/// Other inputs of the same model, to compare with.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Pin {
    #[serde(default)]
    pub title: String,
    pub inputs: Value,
}

/// What the pin in this place is called in tables and legends.
pub fn letter(place: usize) -> String {
    char::from(b'A' + place as u8).to_string()
}

/// A question about one figure, which takes many runs to answer.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case", deny_unknown_fields)]
pub enum Analysis {
    /// Across one input or two.
    Sweep { figure: String, across: Vec<Span> },
    /// Each input in turn goes down and up by the share `change`.
    Tornado { figure: String, change: f64 },
    GoalSeek {
        figure: String,
        target: f64,
        input: String,
        /// Where to search. Without it the search goes outwards from the input's usual values.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        between: Option<(f64, f64)>,
    },
}

/// The values that an input takes in a sweep.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Span {
    pub input: String,
    pub from: f64,
    pub to: f64,
    #[serde(deserialize_with = "whole")]
    pub points: u32,
    /// Whether they are in constant ratio.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub log: bool,
}

/// Some programs write 5 as `5.0`.
fn whole<'de, D: Deserializer<'de>>(deserializer: D) -> Result<u32, D::Error> {
    let number = f64::deserialize(deserializer)?;
    let whole = Some(number as u32).filter(|whole| f64::from(*whole) == number);
    whole.ok_or_else(|| de::Error::custom("\"points\" must be a whole number"))
}

/// The page opens on the results, with only the inputs at these paths.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ClientView {
    #[serde(default)]
    pub adjustable: Vec<String>,
    /// What the sender had at those paths that a reader has changed since.
    #[serde(default, skip_serializing_if = "Map::is_empty")]
    pub sent: Map<String, Value>,
}

impl Analysis {
    pub fn figure(&self) -> &str {
        let (Self::Sweep { figure, .. } | Self::Tornado { figure, .. } | Self::GoalSeek { figure, .. }) =
            self;
        figure
    }

    /// The paths of the inputs that it names.
    pub fn inputs(&self) -> Vec<&str> {
        match self {
            Self::Sweep { across, .. } => across.iter().map(|span| span.input.as_str()).collect(),
            Self::Tornado { .. } => Vec::new(),
            Self::GoalSeek { input, .. } => vec![input],
        }
    }
}

impl ClientView {
    /// Refuses a path that is no input of this scenario.
    pub fn checked(self, form: &Field, inputs: &Value) -> Result<Self, Error> {
        let listed = form.list(inputs);
        let known: Vec<&str> =
            listed.iter().filter(|input| !input.is_cell).map(|input| input.path.as_str()).collect();
        match self.adjustable.iter().find(|path| !known.contains(&path.as_str())) {
            Some(path) => Err(Error::input("client_view.adjustable", unknown_name("input", path, &known))),
            None => Ok(self.tidied(form, inputs)),
        }
    }

    /// In the order of the form, without paths that are gone or lie within another.
    pub fn tidied(&self, form: &Field, inputs: &Value) -> Self {
        let is_outermost = |path: &String| {
            let mut around = self.adjustable.iter().filter(|chosen| is_within(path, chosen));
            self.adjustable.contains(path) && around.all(|chosen| chosen == path)
        };
        let paths = form.list(inputs).into_iter().map(|input| input.path);
        Self { adjustable: paths.filter(is_outermost).collect(), sent: self.sent.clone() }
    }

    /// The inputs as the sender had them.
    pub fn inputs_as_sent(&self, form: &Field, inputs: &Value) -> Result<Value, Error> {
        let mut inputs = inputs.clone();
        for (at, value) in &self.sent {
            let slot = path::get_mut(&mut inputs, at).filter(|_| self.adjustable.contains(at));
            let fault = || Error::input("client_view.sent", "Each path must be among the adjustable ones.");
            slot.ok_or_else(fault)?.clone_from(value);
        }
        form.fill(&mut inputs);
        form.check(&inputs, "client_view.sent")?;
        Ok(inputs)
    }

    /// Notes where the reader's `inputs` differ from those that were `sent`.
    pub fn remembering(self, sent: &Value, inputs: &Value) -> Self {
        let changed = self.adjustable.iter().filter(|at| path::get(sent, at) != path::get(inputs, at));
        let sent = changed.filter_map(|at| Some((at.clone(), path::get(sent, at)?.clone()))).collect();
        Self { sent, ..self }
    }
}

impl Extras {
    /// Takes them out of a scenario's members.
    pub(super) fn take(members: &mut Map<String, Value>) -> Result<Self, Error> {
        let comparison: Vec<Pin> = member(members, "comparison")?.unwrap_or_default();
        if comparison.len() > MOST_PINS {
            return Err(malformed(format!("A \"comparison\" may have at most {MOST_PINS} scenarios.")));
        }
        if comparison.iter().any(|pin| pin.title.chars().count() > MAX_LABEL) {
            return Err(malformed(format!("A title in a \"comparison\" may have {MAX_LABEL} characters.")));
        }
        let (analysis, client_view) = (member(members, "analysis")?, member(members, "client_view")?);
        Ok(Self { comparison, analysis, client_view })
    }
}

fn member<T: DeserializeOwned>(members: &mut Map<String, Value>, name: &str) -> Result<Option<T>, Error> {
    serde_json::from_value(members.remove(name).unwrap_or_default()).map_err(|error| {
        let fault: String = error.to_string().chars().take(MAX_LABEL).collect();
        malformed(format!("A scenario's \"{name}\" is not valid: {fault}."))
    })
}
