//! A change while it is being worked out.

use express_codegen::api::Subject as Generated;

use crate::impact::{Exposure, Probe};
use crate::{Action, Breaks, Change, Place, Subject};

pub(crate) struct Draft {
    pub change: Change,
    pub exposure: Exposure,
    /// The items of the old schema's code whose loss this change would explain.
    pub old_claims: Vec<Generated>,
    /// The items of the new schema's code whose arrival it would explain.
    pub new_claims: Vec<Generated>,
    /// Whether it is worth a line only if it breaks something.
    pub is_minor: bool,
    /// Whether it only repeats another change, and is here to explain generated items.
    pub is_echo: bool,
}

impl Draft {
    pub fn new(
        subject: Subject,
        action: Action,
        item: impl Into<String>,
        message: impl Into<String>,
    ) -> Self {
        let change = Change {
            subject,
            action,
            item: item.into(),
            breaks: Breaks::default(),
            message: message.into(),
            old: None,
            new: None,
            old_text: None,
            new_text: None,
            subtypes: Vec::new(),
            via: Vec::new(),
            is_indirect: false,
            impact: None,
            handling: None,
        };
        let (old_claims, new_claims) = Default::default();
        Self {
            change,
            exposure: Exposure::default(),
            old_claims,
            new_claims,
            is_minor: false,
            is_echo: false,
        }
    }

    pub fn at(mut self, old: Option<Place>, new: Option<Place>) -> Self {
        (self.change.old, self.change.new) = (old, new);
        self
    }

    pub fn texts(mut self, old: Option<String>, new: Option<String>) -> Self {
        (self.change.old_text, self.change.new_text) = (old, new);
        self
    }

    /// It breaks data, in the instances that any of `probes` finds, unless there are none.
    pub fn breaking(mut self, probes: impl IntoIterator<Item = Probe>) -> Self {
        self.exposure.probes.extend(probes);
        self.change.breaks.data |= !self.exposure.probes.is_empty();
        self
    }

    pub fn claiming(
        mut self,
        old: impl IntoIterator<Item = Generated>,
        new: impl IntoIterator<Item = Generated>,
    ) -> Self {
        self.old_claims.extend(old);
        self.new_claims.extend(new);
        self
    }

    /// It depends on the changed code in `via`.
    pub fn via(mut self, via: &[String]) -> Self {
        self.change.via = via.to_vec();
        self
    }
}

/// The changes worth telling, in an order that does not depend on that of the declarations.
pub(crate) fn finish(mut drafts: Vec<Draft>) -> (Vec<Change>, Vec<Exposure>) {
    drafts.retain(|draft| !draft.is_echo);
    drafts.retain(|draft| !draft.is_minor || draft.change.breaks != Breaks::default());
    drafts.sort_by_cached_key(|Draft { change, .. }| {
        let item = change.item.to_ascii_lowercase();
        let (owner, member) = item.split_once('.').unwrap_or((&item, ""));
        // By length first, so that wr10 follows wr9.
        let stem = member.trim_end_matches(|c: char| c.is_ascii_digit());
        let member = (stem.to_owned(), member.len(), member.to_owned());
        let is_declaration = change.subject != Subject::Schema;
        let rest = (change.action, change.message.clone());
        (is_declaration, owner.to_owned(), change.subject, member, rest)
    });
    drafts.into_iter().map(|draft| (draft.change, draft.exposure)).unzip()
}
