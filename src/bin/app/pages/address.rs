//! Keeps the scenario in the address.

use std::time::Duration;

use leptos::prelude::*;

use crate::dom;
use crate::state::Draft;

/// Browsers limit how often the address may change, so it waits for a drag to pause.
const PAUSE: Duration = Duration::from_millis(100);
const RETRY: Duration = Duration::from_secs(1);

pub fn keep_in_address(draft: Draft) {
    let timer = StoredValue::new(None::<TimeoutHandle>);
    // What this page last saw in the address. Anything else there is a link being followed.
    let written = StoredValue::new(dom::fragment());
    Effect::new(move |earlier: Option<()>| {
        draft.scenario.track();
        if let Some(waiting) = timer.get_value() {
            waiting.clear();
        }
        match earlier {
            None => write(draft, written),
            Some(()) => timer.set_value(set_timeout_with_handle(move || write(draft, written), PAUSE).ok()),
        }
    });
}

fn write(draft: Draft, written: StoredValue<String>) {
    if written.try_get_value() != Some(dom::fragment()) {
        return;
    }
    let fragment = draft.scenario.read_untracked().to_fragment();
    match dom::replace_fragment(&fragment) {
        Ok(()) => written.set_value(dom::fragment()),
        Err(_) => set_timeout(move || write(draft, written), RETRY),
    }
}
