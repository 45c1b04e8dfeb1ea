//! The scenarios that `www/library.js` keeps in the browser. An error is a message for the user.

use actuarium::internal::form::Saved;
use leptos::prelude::*;
use wasm_bindgen::prelude::*;

use crate::dom::outcome;

#[wasm_bindgen(raw_module = "./library.js")]
extern "C" {
    #[wasm_bindgen(js_name = list)]
    fn list_records() -> js_sys::Promise;
    #[wasm_bindgen(js_name = add)]
    fn add_records(entries: &str) -> js_sys::Promise;
    #[wasm_bindgen(js_name = remove)]
    fn remove_record(key: &str) -> js_sys::Promise;
    fn watch(listen: JsValue);
}

/// Each with its key, the latest first.
pub async fn list() -> Result<Vec<(String, Saved)>, String> {
    let json = outcome(list_records()).await?.as_string().unwrap_or_default();
    let mut all: Vec<(String, Saved)> =
        serde_json::from_str(&json).map_err(|_| "The library could not be read, and was left as it is.")?;
    all.sort_by(|(_, first), (_, second)| second.saved.cmp(&first.saved));
    Ok(all)
}

/// Returns how many were not there yet.
pub async fn add(entries: &[Saved]) -> Result<usize, String> {
    let json = serde_json::to_string(entries).expect("entries are plain data");
    Ok(outcome(add_records(&json)).await?.as_f64().unwrap_or(0.0) as usize)
}

pub async fn save(text: String) -> Result<String, String> {
    let saved = js_sys::Date::new_0().to_iso_string().into();
    let is_new = add(&[Saved { saved, text }]).await? > 0;
    Ok(if is_new { "Saved in this browser's library." } else { "The library has this already." }.to_owned())
}

pub async fn import(entries: Vec<Saved>) -> Result<String, String> {
    let (added, all) = (add(&entries).await?, entries.len());
    let rest = if added < all { " The library had the rest already." } else { "" };
    Ok(format!("Added {added} of {all} to the library.{rest}"))
}

pub async fn remove(key: &str) -> Result<(), String> {
    outcome(remove_record(key)).await.map(drop)
}

/// It changes whenever the library does, in any tab.
pub fn revision() -> ReadSignal<u32> {
    let (revision, set_revision) = signal(0);
    watch(Closure::<dyn Fn()>::new(move || _ = set_revision.try_update(|count| *count += 1)).into_js_value());
    revision
}
