//! Links: `#/MODEL/vVERSION.PAYLOAD`, where the payload is the scenario's JSON, in zlib, in
//! base64url. zlib's checksum is what tells a damaged link from a different scenario.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use miniz_oxide::deflate::compress_to_vec_zlib;
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_zlib_with_limit};

use super::limits::{MAX_BYTES, too_large};
use super::{Error, ErrorKind, Scenario, VERSION, check_version};

pub fn encode(scenario: &Scenario) -> String {
    fragment_of(&scenario.model, &scenario.to_json())
}

/// The link to a scenario that is already JSON.
pub fn fragment_of(model: &str, json: &str) -> String {
    let packed = compress_to_vec_zlib(json.as_bytes(), 6);
    format!("#/{model}/v{VERSION}.{}", URL_SAFE_NO_PAD.encode(packed))
}

/// The model that a link names, which is readable even when the rest is damaged.
pub fn model_of(link: &str) -> &str {
    split(link).0
}

/// The model and the payload.
fn split(link: &str) -> (&str, Option<&str>) {
    let fragment = link.trim().split_once('#').map_or("", |(_, fragment)| fragment);
    let route = fragment.strip_prefix('/').unwrap_or(fragment);
    route.split_once('/').map_or((route, None), |(model, payload)| (model, Some(payload)))
}

pub fn decode(link: &str) -> Result<Scenario, Error> {
    let (model, payload) = split(link);
    if model.is_empty() {
        return Err(Error::new(ErrorKind::DamagedLink, "This link names no model after its #."));
    }
    let Some(payload) = payload else { return Ok(Scenario::new(model)) };
    let scenario = Scenario::from_json(&unpack(payload)?)?;
    if scenario.model == model { Ok(scenario) } else { Err(damaged()) }
}

fn unpack(payload: &str) -> Result<String, Error> {
    if payload.len() > 2 * MAX_BYTES {
        return Err(too_large());
    }
    let (version, encoded) =
        payload.strip_prefix('v').and_then(|rest| rest.split_once('.')).ok_or_else(damaged)?;
    check_version(&version.parse::<u64>().map_err(|_| damaged())?.into())?;
    let packed = URL_SAFE_NO_PAD.decode(encoded).map_err(|_| damaged())?;
    match decompress_to_vec_zlib_with_limit(&packed, MAX_BYTES) {
        Ok(bytes) => String::from_utf8(bytes).map_err(|_| damaged()),
        Err(error) if error.status == TINFLStatus::HasMoreOutput => Err(too_large()),
        Err(_) => Err(damaged()),
    }
}

fn damaged() -> Error {
    let message = "This link is damaged or was cut short. Ask the sender for the whole of it.";
    Error::new(ErrorKind::DamagedLink, message)
}
