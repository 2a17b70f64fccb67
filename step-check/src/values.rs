//! The values of instances, as people read them.

use serde::Serializer;
use step_runtime::{Id, Parameter};

/// Enough of a name to know it by.
const NAME_CHARACTERS: usize = 80;

/// The instances that `value` refers to, in order.
pub fn references(value: &Parameter) -> Vec<Id> {
    let (mut pending, mut found) = (vec![value], Vec::new());
    while let Some(value) = pending.pop() {
        match value {
            Parameter::Reference(id) => found.push(*id),
            Parameter::List(members) => pending.extend(members.iter().rev()),
            Parameter::Typed(_, inner) => pending.push(inner),
            _ => {}
        }
    }
    found
}

/// The first `most` characters of `text`, and `…` if it has more.
pub fn shortened(text: &str, most: usize) -> String {
    match text.char_indices().nth(most) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

/// The start of a name from a file, in quotes.
pub fn quoted(name: &str) -> String {
    format!("'{}'", shortened(name, NAME_CHARACTERS))
}

/// For `serialize_with`, as [`Id`] has `Serialize` only with a feature of the runtime.
pub fn id_as_number<S: Serializer>(id: &Id, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_u64(id.0)
}
