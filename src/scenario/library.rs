//! The file that a browser's saved scenarios are exported to.

use serde::{Deserialize, Serialize};
use serde_json::Value;
use serde_json::value::RawValue;

use super::{Error, VERSION, check_version, malformed};

/// A saved scenario, as the text that was stored. It may be damaged, or in a later format.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Saved {
    /// The time, as in ISO 8601.
    pub saved: String,
    pub text: String,
}

#[derive(Serialize, Deserialize)]
struct File<Library> {
    #[serde(default)]
    version: Value,
    library: Library,
}

#[derive(Serialize, Deserialize)]
struct Entry<'a> {
    saved: String,
    #[serde(borrow, default, skip_serializing_if = "Option::is_none")]
    scenario: Option<&'a RawValue>,
    /// What is not even JSON is kept as it is.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    unreadable: Option<String>,
}

pub fn write_library(all: &[Saved]) -> String {
    fn entry(Saved { saved, text }: &Saved) -> Entry<'_> {
        let scenario =
            serde_json::from_str::<&RawValue>(text).ok().filter(|json| json.get().starts_with('{'));
        Entry { saved: saved.clone(), scenario, unreadable: scenario.is_none().then(|| text.clone()) }
    }
    let file = File { version: VERSION.into(), library: all.iter().map(entry).collect::<Vec<_>>() };
    serde_json::to_string_pretty(&file).expect("a library is plain JSON")
}

/// `None` for a text that is no library.
pub fn read_library(text: &str) -> Option<Result<Vec<Saved>, Error>> {
    let file: File<&RawValue> = serde_json::from_str(text).ok()?;
    Some(check_version(&file.version).and_then(|()| entries(file.library)))
}

fn entries(library: &RawValue) -> Result<Vec<Saved>, Error> {
    let entries: Vec<Entry> = serde_json::from_str(library.get()).map_err(|_| {
        malformed("A \"library\" must be a list, whose entries say when they were \"saved\".")
    })?;
    let saved = |(index, entry): (usize, Entry)| {
        let text = entry.scenario.map(|json| json.get().to_owned()).or(entry.unreadable);
        let text =
            text.ok_or_else(|| malformed(format!("Entry {} of the library has no scenario.", index + 1)))?;
        Ok(Saved { saved: entry.saved, text })
    };
    entries.into_iter().enumerate().map(saved).collect()
}
