//! Long lists, kept as JSON text outside the scenario that is being edited.
//!
//! That scenario is copied for every step of its history and compared on every change, which a
//! million rows would make slow. So it has only a ticket, `{"held":0,"rows":1000000}`, in their place.

use std::cell::RefCell;

use serde_json::{Value, json};

/// A longer list is held.
pub const MOST_PLAIN_ROWS: usize = 1000;
/// Inside a user's text the quotation marks would be escaped, so this is only ever a ticket.
const TICKET_START: &str = r#"{"held":"#;

thread_local! {
    static LISTS: RefCell<Vec<String>> = RefCell::default();
}

/// What stands in a scenario for so many `rows`, given as JSON.
pub fn admit(json: String, rows: usize) -> Value {
    if rows <= MOST_PLAIN_ROWS {
        return serde_json::from_str(&json).unwrap_or_default();
    }
    LISTS.with_borrow_mut(|lists| {
        let index = lists.iter().position(|list| *list == json).unwrap_or_else(|| {
            lists.push(json);
            lists.len() - 1
        });
        json!({ "held": index, "rows": rows })
    })
}

/// Swaps every long list inside the value for a ticket.
pub fn lift(value: &mut Value) {
    match value {
        Value::Array(rows) if rows.len() > MOST_PLAIN_ROWS => {
            let count = rows.len();
            *value = admit(value.to_string(), count);
        }
        Value::Object(members) => members.values_mut().for_each(lift),
        _ => {}
    }
}

/// The JSON with its lists back in place of their tickets.
pub fn redeem(json: &str) -> String {
    let mut pieces = json.split(TICKET_START);
    let mut whole = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let (ticket, rest) = piece.split_once('}').unwrap_or_default();
        let index: usize =
            ticket.split(',').next().and_then(|index| index.parse().ok()).unwrap_or(usize::MAX);
        LISTS.with_borrow(|lists| whole.push_str(lists.get(index).map_or("null", String::as_str)));
        whole.push_str(rest);
    }
    whole
}

/// For a new page, which has no tickets yet.
pub fn clear() {
    LISTS.take();
}
