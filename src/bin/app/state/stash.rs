//! Scenarios that have an address in this tab alone: a file on its way to being opened, or one that
//! is too large for a link. Back and forward find them, and a reload does not.

use std::cell::RefCell;
use std::collections::BTreeMap;

use actuarium::internal::form::malformed;
use actuarium::{Error, Scenario};
use leptos::ev;
use leptos::prelude::window_event_listener;

use crate::share::fits_a_link;

pub const ROUTE: &str = "unsaved";

thread_local! {
    static SCENARIOS: RefCell<BTreeMap<String, String>> = RefCell::default();
}

/// Returns its fragment. The time is in it, so that one from before a reload never finds another's.
pub fn put(json: String) -> String {
    let fragment = format!("#/{ROUTE}/{}-{}", js_sys::Date::now(), crate::dom::unique_id());
    SCENARIOS.with_borrow_mut(|all| all.insert(fragment.clone(), json));
    fragment
}

/// Replaces the scenario at this fragment, or puts it at a new one.
pub fn keep_at(fragment: &str, json: String) -> String {
    SCENARIOS
        .with_borrow_mut(|all| all.get_mut(fragment).map(|old| old.clone_from(&json)))
        .map_or_else(|| put(json), |()| fragment.to_owned())
}

/// Makes the browser ask before the tab is closed or reloaded, while it holds what no link can.
pub fn guard() {
    window_event_listener(ev::beforeunload, |event| {
        if !SCENARIOS.with_borrow(|all| all.values().all(|json| fits_a_link(json))) {
            event.prevent_default();
        }
    });
}

pub fn discard(fragment: &str) {
    SCENARIOS.with_borrow_mut(|all| all.remove(fragment));
}

pub fn get(fragment: &str) -> Result<Scenario, Error> {
    let gone = "This scenario was too large for a link, and lasted only as long as its tab. \
                Open its file, or find it in the library.";
    SCENARIOS.with_borrow(|all| Scenario::from_json(all.get(fragment).ok_or_else(|| malformed(gone))?))
}
