//! Why a scenario could not be read or run.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, thiserror::Error)]
#[error("{}{message}", path.as_ref().map(|path| format!("{path}: ")).unwrap_or_default())]
#[non_exhaustive]
pub struct Error {
    pub kind: ErrorKind,
    /// The input at fault, such as `portfolio.groups.0.policies`.
    pub path: Option<String>,
    pub message: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum ErrorKind {
    InvalidInput,
    UnknownModel,
    /// Not JSON, or not shaped like a scenario.
    Malformed,
    DamagedLink,
    NewerVersion,
    TooLarge,
    /// The engine itself failed.
    Internal,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self { kind, path: None, message: message.into() }
    }

    pub(crate) fn input(path: &str, message: impl Into<String>) -> Self {
        let path = (!path.is_empty()).then(|| path.to_owned());
        Self { kind: ErrorKind::InvalidInput, path, message: message.into() }
    }

    /// The same error, seen from the input that holds the faulty one.
    pub(crate) fn inside(self, parent: &str) -> Self {
        let path = super::path::join(parent, self.path.as_deref().unwrap_or(""));
        Self { path: Some(path), ..self }
    }
}

/// A message for a name that is not among the `known` ones, with the nearest if it looks a typo.
pub fn unknown_name(what: &str, name: &str, known: &[&str]) -> String {
    let name: String = name.chars().take(60).collect();
    let likeness = |candidate: &str| strsim::jaro_winkler(&name.to_lowercase(), candidate);
    let nearest = known.iter().max_by(|a, b| likeness(a).total_cmp(&likeness(b)));
    let suggestion = match nearest {
        Some(nearest) if likeness(nearest) > 0.75 => format!(" Did you mean \"{nearest}\"?"),
        _ => String::new(),
    };
    let allowed = if known.is_empty() { "none".to_owned() } else { known.join(", ") };
    format!("{name:?} is not a known {what}.{suggestion} Allowed: {allowed}.")
}
