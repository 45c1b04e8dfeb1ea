//! Keeps the scenario in the address.

use std::time::Duration;

use leptos::ev;
use leptos::prelude::*;

use crate::dom;
use crate::share::fragment_if_it_fits;
use crate::state::{Workspace, held, stash};

/// Browsers limit how often the address may change, so it waits for a drag to pause.
const PAUSE: Duration = Duration::from_millis(100);
const RETRY: Duration = Duration::from_secs(1);

#[derive(Clone, Copy)]
struct Address {
    workspace: Workspace,
    /// What this page last saw there. Anything else is a link being followed.
    written: StoredValue<String>,
    is_behind: StoredValue<bool>,
    is_too_large: RwSignal<bool>,
}

/// Returns the warning for a scenario that is too large for that.
pub fn keep_in_address(workspace: Workspace) -> impl IntoView {
    let address = Address {
        workspace,
        written: StoredValue::new(dom::fragment()),
        is_behind: StoredValue::new(true),
        is_too_large: RwSignal::new(false),
    };
    Effect::new(move |earlier: Option<()>| {
        workspace.scenario();
        address.is_behind.set_value(true);
        dom::after(if earlier.is_some() { PAUSE } else { Duration::ZERO }, move || address.write());
    });
    // A click may leave the page, and Back should then find the last change.
    let on_press = window_event_listener(ev::pointerdown, move |_| address.write());
    on_cleanup(move || on_press.remove());
    view! {
        <p class="warning" hidden=move || !address.is_too_large.get()>
            "This much data does not fit in a link, and is lost when this tab is closed or reloaded. "
            "Save it, or export a scenario file."
        </p>
    }
}

impl Address {
    fn write(self) {
        let present = dom::fragment();
        if self.written.try_get_value().as_ref() != Some(&present) || !self.is_behind.get_value() {
            return;
        }
        let scenario = untrack(|| self.workspace.scenario());
        let json = held::redeem(&scenario.to_json());
        let link = fragment_if_it_fits(&scenario.model, &json);
        self.is_too_large.set(link.is_none());
        let fragment = link.unwrap_or_else(|| stash::keep_at(&present, json));
        if dom::replace_fragment(&fragment).is_err() {
            return set_timeout(move || self.write(), RETRY);
        }
        if fragment != present {
            stash::discard(&present);
        }
        self.written.set_value(dom::fragment());
        self.is_behind.set_value(false);
    }
}
