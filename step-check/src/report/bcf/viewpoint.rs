//! What a BCF viewpoint selects, and what a viewer must show for that to be seen.

use std::collections::BTreeSet;

use step_runtime::Model;

use crate::Owner;
use crate::knowledge::Knowledge;

#[derive(Debug)]
pub struct Viewpoint {
    /// Global ids. Never empty.
    pub selection: BTreeSet<String>,
    /// Viewers hide spaces and openings, even selected ones, unless the viewpoint asks for them.
    pub shows_spaces: bool,
    pub shows_openings: bool,
}

/// Whether BCF allows `text` as an IFC GUID. A strict tool refuses the whole archive otherwise.
pub fn is_global_id(text: &str) -> bool {
    text.len() == 22
        && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_$".contains(&byte))
}

impl Viewpoint {
    /// Selects those of `products` that have a sound global id. `None` if none has.
    pub fn selecting(products: &[&Owner], model: &Model) -> Option<Self> {
        let bcf = &Knowledge::built_in().bcf;
        let mut view =
            Self { selection: BTreeSet::new(), shows_spaces: false, shows_openings: false };
        for product in products {
            let Some(id) = product.global_id.as_ref().filter(|id| is_global_id(id)) else {
                continue;
            };
            let record = model.record(product.instance);
            let is_one_of = |entities: &[String]| {
                record.is_some_and(|record| entities.iter().any(|entity| record.is(entity)))
            };
            view.selection.insert(id.clone());
            view.shows_spaces |= is_one_of(&bcf.spaces);
            view.shows_openings |= is_one_of(&bcf.openings);
        }
        (!view.selection.is_empty()).then_some(view)
    }

    /// A text that differs whenever the viewpoint does. In BCF a viewpoint never changes, so a tool
    /// that has seen its GUID keeps the selection that it read then.
    pub fn identity(&self) -> String {
        let Self { selection, shows_spaces, shows_openings } = self;
        let selection: String = selection.iter().map(String::as_str).collect();
        format!("{shows_spaces} {shows_openings} {selection}")
    }
}
