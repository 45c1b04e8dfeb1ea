//! Keeps the scenario in the address.

use std::time::Duration;

use actuarium::internal::form::fragment_of;
use leptos::prelude::*;

use crate::dom;
use crate::state::{Draft, held};

/// Browsers limit how often the address may change, so it waits for a drag to pause.
const PAUSE: Duration = Duration::from_millis(100);
const RETRY: Duration = Duration::from_secs(1);

/// Chromium's addresses end at 2 MB, and a link is at most about two thirds of its JSON.
const MOST_JSON_BYTES: usize = 2_500_000;

/// Returns whether the scenario is too large for that.
pub fn keep_in_address(draft: Draft) -> RwSignal<bool> {
    let is_too_large = RwSignal::new(false);
    let timer = StoredValue::new(None::<TimeoutHandle>);
    // What this page last saw in the address. Anything else there is a link being followed.
    let written = StoredValue::new(dom::fragment());
    Effect::new(move |earlier: Option<()>| {
        draft.scenario.track();
        if let Some(waiting) = timer.get_value() {
            waiting.clear();
        }
        match earlier {
            None => write(draft, written, is_too_large),
            Some(()) => timer
                .set_value(set_timeout_with_handle(move || write(draft, written, is_too_large), PAUSE).ok()),
        }
    });
    is_too_large
}

fn write(draft: Draft, written: StoredValue<String>, is_too_large: RwSignal<bool>) {
    if written.try_get_value() != Some(dom::fragment()) {
        return;
    }
    let scenario = draft.scenario.read_untracked();
    let json = held::redeem(&scenario.to_json());
    let fits = json.len() <= MOST_JSON_BYTES;
    is_too_large.set(!fits);
    let fragment = if fits { fragment_of(&scenario.model, &json) } else { format!("#/{}", scenario.model) };
    match dom::replace_fragment(&fragment) {
        Ok(()) => written.set_value(dom::fragment()),
        Err(_) => set_timeout(move || write(draft, written, is_too_large), RETRY),
    }
}
