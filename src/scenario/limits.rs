//! How large a scenario may be. `docs/limits.md` lists these for users.

use serde_json::Value;

use super::{Error, ErrorKind};

/// The most bytes of JSON in a scenario file, or in a link once unpacked.
pub const MAX_BYTES: usize = 4_000_000;
/// The deepest nesting of arrays and objects.
pub const MAX_DEPTH: usize = 32;
/// The most characters in a title or a note.
pub const MAX_TEXT: usize = 10_000;

pub fn too_large() -> Error {
    let megabytes = MAX_BYTES / 1_000_000;
    Error::new(ErrorKind::TooLarge, format!("The scenario is over the limit of {megabytes} MB."))
}

pub fn parse_json(text: &str) -> Result<Value, Error> {
    if text.len() > MAX_BYTES {
        return Err(too_large());
    }
    let too_deep = || {
        let message = format!("The scenario is nested deeper than the limit of {MAX_DEPTH} levels.");
        Error::new(ErrorKind::TooLarge, message)
    };
    match serde_json::from_str(text) {
        Ok(value) if depth(&value) <= MAX_DEPTH => Ok(value),
        Ok(_) => Err(too_deep()),
        Err(error) if error.to_string().starts_with("recursion limit") => Err(too_deep()),
        Err(error) => Err(super::malformed(format!("The scenario is not valid JSON: {error}."))),
    }
}

fn depth(value: &Value) -> usize {
    match value {
        Value::Array(items) => 1 + items.iter().map(depth).max().unwrap_or(0),
        Value::Object(members) => 1 + members.values().map(depth).max().unwrap_or(0),
        _ => 0,
    }
}
