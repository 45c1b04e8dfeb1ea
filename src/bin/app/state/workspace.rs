//! Everything about the model that is open.

use actuarium::internal::extras::{ClientView, Extras};
use actuarium::internal::form::{Field, MAX_BYTES, too_large};
use actuarium::internal::protocol::Description;
use actuarium::internal::study::{changed_inputs, compared_figures};
use actuarium::report::Table;
use actuarium::{Error, Scenario};
use leptos::prelude::*;
use serde_json::Value;

use super::{Comparison, Draft, Inquiry, Results, follow, held};

#[derive(Clone, Copy)]
pub struct Workspace {
    pub description: StoredValue<Description>,
    pub form: StoredValue<Field>,
    /// The extras are kept out of it, so that they outlast a preset or an undo.
    pub draft: Draft,
    pub results: Results,
    pub comparison: Comparison,
    pub inquiry: Inquiry,
    pub client_view: StoredValue<Option<ClientView>>,
    /// In the client view, the inputs as the sender had them.
    pub sent: StoredValue<Option<Value>>,
}

impl Workspace {
    pub fn open(mut description: Description, mut scenario: Scenario) -> Result<Self, Error> {
        let form = Field::from_schema(&description.schema);
        form.complete(&mut scenario)?;
        let Extras { mut comparison, analysis, client_view } = std::mem::take(&mut scenario.extras);
        let client_view = client_view.map(|view| view.checked(&form, &scenario.inputs)).transpose()?;
        let mut sent =
            client_view.as_ref().map(|view| view.inputs_as_sent(&form, &scenario.inputs)).transpose()?;
        held::clear();
        sent.iter_mut().for_each(held::lift);
        held::lift(&mut scenario.inputs);
        comparison.iter_mut().for_each(|pin| held::lift(&mut pin.inputs));
        description.presets.iter_mut().for_each(|preset| held::lift(&mut preset.scenario.inputs));
        let (form, draft) = (StoredValue::new(form), Draft::new(scenario));
        let results = follow(draft, None);
        Ok(Self {
            form,
            draft,
            results,
            comparison: Comparison::new(&description.info.id, comparison, results.consent),
            inquiry: Inquiry::new(analysis, draft, form, results.consent),
            client_view: StoredValue::new(client_view),
            sent: StoredValue::new(sent),
            description: StoredValue::new(description),
        })
    }

    /// With its extras, and with tickets for its long lists.
    pub fn scenario(self) -> Scenario {
        let mut scenario = self.draft.scenario.get();
        scenario.extras = Extras {
            comparison: self.comparison.pins(),
            analysis: self.inquiry.analysis.get(),
            client_view: self.client_view_now(),
        };
        scenario
    }

    fn client_view_now(self) -> Option<ClientView> {
        let (view, sent) = (self.client_view.get_value()?, self.sent.read_value());
        Some(view.remembering(sent.as_ref()?, &self.draft.scenario.read().inputs))
    }

    /// The labels of the inputs that the reader of a client view has changed.
    pub fn changed_by_reader(self) -> Vec<String> {
        let Some(ClientView { sent, .. }) = self.client_view_now() else { return Vec::new() };
        let (form, inputs) = (self.form.read_value(), self.draft.inputs.read());
        let changed = form.list(&inputs).into_iter().filter(|input| sent.contains_key(&input.path));
        changed.map(|input| input.label).collect()
    }

    /// Whether the sender has fixed some inputs, and with them the comparison and the analysis.
    pub fn is_fixed(self) -> bool {
        self.client_view.read_value().is_some()
    }

    pub fn title(self) -> String {
        let own = self.draft.scenario.read().title.clone();
        own.unwrap_or_else(|| self.description.read_value().info.title.clone())
    }

    /// The inputs that differ from the pinned scenarios', if there are any of those.
    pub fn changed_inputs(self) -> Option<Table> {
        let pinned = self.comparison.pinned.read();
        let inputs: Vec<_> = pinned.iter().map(|pin| &pin.scenario.inputs).collect();
        (!inputs.is_empty())
            .then(|| changed_inputs(&self.form.read_value(), &self.draft.inputs.read(), &inputs))
    }

    pub fn compared_figures(self) -> Option<Table> {
        self.comparison.with_reports(|pinned| {
            pinned.first()?;
            Some(compared_figures(self.results.report.read().as_ref()?, pinned))
        })
    }
}

/// The JSON to save or send. What could not be opened again is refused.
pub fn whole_json(scenario: &Scenario) -> Result<String, String> {
    let json = held::redeem(&scenario.to_json());
    if json.len() > MAX_BYTES { Err(too_large().to_string()) } else { Ok(json) }
}
