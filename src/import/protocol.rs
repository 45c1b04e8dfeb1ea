//! The messages between the page and the worker that imports.

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::{Choice, Corrections, Source, Target, grid_of, import};
use crate::scenario::MISMATCH;
use crate::scenario::field::Field;

const PREVIEW_ROWS: usize = 12;

#[derive(Serialize, Deserialize)]
pub struct Request {
    pub input: Field,
    pub current: Value,
    /// The name and size of each file. Their bytes come beside the request, end to end.
    pub files: Vec<(String, usize)>,
    pub corrections: Corrections,
}

/// The first line of a reply. The second is the rows, as JSON that the page may never need to parse.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Reply {
    pub choices: Vec<Choice>,
    pub remarks: Vec<String>,
    pub wants_more: bool,
    pub outcome: Result<Found, String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Found {
    pub count: usize,
    /// A heading, the first rows and the last.
    pub preview: Vec<Vec<String>>,
    /// As in [`Target`].
    pub at: String,
    pub shell: Value,
}

impl Reply {
    /// The reply, and its rows as JSON.
    pub fn read(text: &str) -> (Self, &str) {
        let (reply, rows) = text.split_once('\n').unwrap_or((text, ""));
        (serde_json::from_str(reply).unwrap_or_else(|_| Self::failed(MISMATCH.to_owned())), rows)
    }

    pub fn failed(message: String) -> Self {
        Self { choices: Vec::new(), remarks: Vec::new(), wants_more: false, outcome: Err(message) }
    }
}

pub fn respond(request: &str, mut bytes: &[u8]) -> String {
    let request: Request = match serde_json::from_str(request) {
        Ok(request) => request,
        Err(_) => return json!(Reply::failed(MISMATCH.to_owned())).to_string(),
    };
    let mut sources = Vec::new();
    for (name, size) in &request.files {
        sources.push(Source { name, bytes: bytes.split_off(..*size).unwrap_or_default() });
    }
    let read = import(&sources, &request.input, &request.current, &request.corrections);
    let rows = read.outcome.as_ref().ok().and_then(|(_, rows)| serde_json::to_string(rows).ok());
    let outcome = read.outcome.map(|(target, rows)| found(target, &rows));
    let reply = Reply { choices: read.choices, remarks: read.remarks, wants_more: read.wants_more, outcome };
    format!("{}\n{}", json!(reply), rows.unwrap_or_default())
}

fn found(target: Target, rows: &[Value]) -> Found {
    let shown: Vec<Value> = match rows {
        [first @ .., last] if rows.len() > PREVIEW_ROWS => {
            first[..PREVIEW_ROWS / 2].iter().chain([last]).cloned().collect()
        }
        _ => rows.to_vec(),
    };
    Found { count: rows.len(), preview: grid_of(&target, &shown), at: target.at, shell: target.shell }
}
