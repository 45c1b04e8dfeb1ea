//! Paths into the inputs: names and zero-based positions joined by dots.

use serde_json::Value;

pub fn join(parent: &str, child: &str) -> String {
    match (parent, child) {
        ("", only) | (only, "") => only.to_owned(),
        _ => format!("{parent}.{child}"),
    }
}

/// Whether `path` is `ancestor` or lies inside it.
pub fn is_within(path: &str, ancestor: &str) -> bool {
    let rest = path.strip_prefix(ancestor);
    ancestor.is_empty() || rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
}

fn pointer(path: &str) -> String {
    path.split('.').filter(|step| !step.is_empty()).flat_map(|step| ["/", step]).collect()
}

pub fn get<'a>(inputs: &'a Value, path: &str) -> Option<&'a Value> {
    inputs.pointer(&pointer(path))
}

pub fn get_mut<'a>(inputs: &'a mut Value, path: &str) -> Option<&'a mut Value> {
    inputs.pointer_mut(&pointer(path))
}
