//! Makes a finding's message from its other fields.

use super::fault::{Opening, Words};
use super::{Fault, Finding, list_some, list_some_with};
use crate::Model;
use crate::store::{Index, Store};

impl Finding {
    /// Writes [`message`](Self::message) afresh from the other fields. Call it after changing one.
    /// The message of a [`Fault::Other`] is left as it is.
    ///
    /// ```
    /// use step_runtime::{Id, Model, Schema};
    ///
    /// let model = Model::parse(&Schema::empty(), "DATA; #7=POINT(); ENDSEC;")?;
    /// let mut finding = model.validate().errors().next().unwrap().clone();
    /// finding.remarks.push("see the manual".to_owned());
    /// finding.reword(&model);
    /// assert_eq!(finding.message, "#7: the model has no schema, so POINT is not known; see the manual");
    /// # Ok::<(), step_runtime::Error>(())
    /// ```
    pub fn reword(&mut self, model: &Model) {
        if self.fault != Fault::Other {
            let index = self.instance.and_then(|id| model.store.names.get(id));
            self.message = self.wording(Some(&model.store), index);
        }
    }

    /// The finding with its message, where that needs no model.
    pub(crate) fn worded(self) -> Self {
        Self { message: self.wording(None, None), ..self }
    }

    /// The finding with its message, about the instance `index` or else the whole of `store`.
    pub(crate) fn worded_in(mut self, store: &Store, index: Option<Index>) -> Self {
        if let Some(index) = index {
            self = self.at(store.position(index)).on(store.id(index));
        }
        Self { message: self.wording(Some(store), index), ..self }
    }

    fn wording(&self, store: Option<&Store>, index: Option<Index>) -> String {
        let id = self.instance.map(|id| id.to_string()).unwrap_or_default();
        let mut message = match (self.fault.opening(), store.zip(index)) {
            (Opening::Entity, Some((store, index))) => store.describe(index) + ": ",
            (Opening::Entity | Opening::Id, _) if !id.is_empty() => format!("{id}: "),
            _ => String::new(),
        };
        let mut attribute = self.attribute.clone().unwrap_or_default();
        attribute.extend(self.member.map(|member| format!("[{member}]")));
        let words = Words {
            id: &id,
            schema: store.map_or("", |store| store.schema.name()),
            declared_by: self.declared_by.as_deref().unwrap_or_default(),
            attribute: &attribute,
            rule: self.rule.as_deref().unwrap_or_default(),
            expected: self.expected.as_deref().unwrap_or_default(),
            found: self.found.as_deref().unwrap_or_default(),
            cause: self.cause.as_deref().unwrap_or_default(),
            witnesses: &self.witness_list(store),
        };
        // Writing to a string cannot fail.
        let _ = self.fault.write(&mut message, words);
        message.extend(self.suggestion.iter().map(|likely| format!("; did you mean {likely}?")));
        message.extend(self.remarks.iter().flat_map(|remark| ["; ", remark]));
        message
    }

    fn witness_list(&self, store: Option<&Store>) -> String {
        let describe = |&id| store.and_then(|store| Some(store.describe(store.names.get(id)?)));
        let described =
            self.witnesses.iter().map(|id| describe(id).unwrap_or_else(|| id.to_string()));
        match self.fault {
            _ if self.witnesses.is_empty() => String::new(),
            Fault::UserCount => format!(": {}", list_some(self.witnesses.iter())),
            _ => format!(" by {}", list_some_with("; ", described)),
        }
    }
}
