//! How large a scenario may be. `docs/limits.md` lists these for users.

use std::collections::BTreeSet;
use std::fmt;

use serde::de::{self, DeserializeSeed};
use serde_json::Value;

use super::{Error, ErrorKind};

/// The most bytes of JSON in a scenario file, or in a link once unpacked.
pub const MAX_BYTES: usize = 32_000_000;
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
    if text.trim().is_empty() {
        return Err(super::malformed("The scenario is empty."));
    }
    let inspection = Inspector { depth: 0 }.deserialize(&mut serde_json::Deserializer::from_str(text));
    inspection.and_then(|()| serde_json::from_str(text)).map_err(|error| {
        if error.to_string().starts_with(TOO_DEEP) {
            let message = format!("The scenario is nested deeper than the limit of {MAX_DEPTH} levels.");
            return Error::new(ErrorKind::TooLarge, message);
        }
        super::malformed(format!("The scenario is not valid JSON: {error}."))
    })
}

const TOO_DEEP: &str = "too deep";

/// Walks a document to refuse deep nesting, and a repeated name, of which `serde_json` would
/// silently keep the last.
#[derive(Clone, Copy)]
struct Inspector {
    depth: usize,
}

impl Inspector {
    fn inside<E: de::Error>(self) -> Result<Self, E> {
        if self.depth < MAX_DEPTH { Ok(Self { depth: self.depth + 1 }) } else { Err(E::custom(TOO_DEEP)) }
    }
}

impl<'de> DeserializeSeed<'de> for Inspector {
    type Value = ();

    fn deserialize<D: de::Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_any(self)
    }
}

macro_rules! accept {
    ($($visit:ident($($value:ty)?)),*) => {
        $(fn $visit<E>(self $(, _: $value)?) -> Result<(), E> {
            Ok(())
        })*
    };
}

impl<'de> de::Visitor<'de> for Inspector {
    type Value = ();

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("JSON")
    }

    accept!(visit_unit(), visit_bool(bool), visit_i64(i64), visit_u64(u64), visit_f64(f64), visit_str(&str));

    fn visit_seq<A: de::SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        let inner = self.inside()?;
        while items.next_element_seed(inner)?.is_some() {}
        Ok(())
    }

    fn visit_map<A: de::MapAccess<'de>>(self, mut members: A) -> Result<(), A::Error> {
        let (inner, mut names) = (self.inside()?, BTreeSet::new());
        while let Some(name) = members.next_key::<String>()? {
            if let Some(repeated) = names.replace(name) {
                let shown: String = repeated.chars().take(60).collect();
                return Err(de::Error::custom(format!("{shown:?} is given twice")));
            }
            members.next_value_seed(inner)?;
        }
        Ok(())
    }
}
