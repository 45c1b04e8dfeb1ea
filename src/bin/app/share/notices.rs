//! What the sender should know before sending.

use actuarium::Scenario;
use actuarium::internal::form::Listed;
use actuarium::internal::{format, path};
use leptos::prelude::*;

use crate::state::Workspace;

/// Mail programs cut or refuse links of more than about 2,000 characters.
const MOST_FOR_MAIL: usize = 2000;

pub fn faulty(workspace: Workspace) -> impl IntoView {
    let text = match workspace.draft.error.get() {
        Some(error) => Some(format!("These inputs give no results. {error}")),
        None => workspace
            .draft
            .is_faulty()
            .then(|| "An input needs correcting. Its last good value is used.".to_owned()),
    };
    text.map(|text| view! { <p class="warning">{text}</p> })
}

pub fn about_link(
    workspace: Workspace,
    scenario: Memo<Scenario>,
    link: Memo<Option<String>>,
) -> impl IntoView {
    move || {
        let notices = [own_data(workspace, &scenario.read()), length(link.read().as_deref())];
        notices.into_iter().flatten().map(|text| view! { <p class="warning">{text}</p> }).collect_view()
    }
}

/// Any table that is not a preset's, in the scenario or one that it is compared with.
fn own_data(workspace: Workspace, scenario: &Scenario) -> Option<String> {
    let (form, description) = (workspace.form.read_value(), workspace.description.read_value());
    let is_own = |input: &Listed| {
        let mut presets =
            description.presets.iter().map(|preset| path::get(&preset.scenario.inputs, &input.path));
        input.is_filled_table() && !input.is_cell && presets.all(|preset| preset != Some(input.value))
    };
    let all = [&scenario.inputs].into_iter().chain(scenario.extras.comparison.iter().map(|pin| &pin.inputs));
    let own = all.flat_map(|inputs| form.list(inputs)).filter(is_own);
    let mut tables: Vec<String> = own.map(|table| format!("{} ({})", table.label, table.text())).collect();
    tables.dedup();
    (!tables.is_empty()).then(|| {
        format!("This holds your own data, which anyone who gets it can read: {}.", tables.join("; "))
    })
}

fn length(link: Option<&str>) -> Option<String> {
    match link.map(str::len) {
        None => Some("This much data does not fit in a link. Send a scenario file.".to_owned()),
        Some(..=MOST_FOR_MAIL) => None,
        Some(length) => Some(format!(
            "At {} characters, the link is too long for e-mail. Send a scenario file, which opens when it is dropped on the page.",
            format::count(length as u32)
        )),
    }
}
