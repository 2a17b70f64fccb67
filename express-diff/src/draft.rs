//! A change while it is being worked out.

use express_codegen::api::Subject as Generated;

use crate::impact::{Detection, Probe};
use crate::pairing::Pairing;
use crate::side::Unit;
use crate::{Action, Breaks, Change, Place, Subject};

/// A [`Change`], with what later passes need to finish it.
pub(crate) struct Draft {
    pub change: Change,
    pub detection: Detection,
    /// The generated items of the old schema that this change may remove or alter. `api` checks
    /// whether it does.
    pub old_claims: Vec<Generated>,
    /// The generated fields and variants of the new schema that this change may add.
    pub new_claims: Vec<Generated>,
    /// Whether to leave the change out of the result if it breaks nothing.
    pub is_shown_only_if_breaking: bool,
    /// Whether the change only repeats another. It is left out of the result, and exists so that
    /// its claims count.
    pub is_hidden: bool,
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
            differing_words: Default::default(),
            other_names: Vec::new(),
            is_inherited: matches!(
                subject,
                Subject::Entity | Subject::Attribute | Subject::Type | Subject::Rule
            ),
        };
        let (old_claims, new_claims) = Default::default();
        Self {
            change,
            detection: Detection::default(),
            old_claims,
            new_claims,
            is_shown_only_if_breaking: false,
            is_hidden: false,
        }
    }

    /// Sets where the item is declared in each schema.
    pub fn at(mut self, old: Option<Place>, new: Option<Place>) -> Self {
        (self.change.old, self.change.new) = (old, new);
        self
    }

    pub fn texts(mut self, old: Option<String>, new: Option<String>) -> Self {
        (self.change.old_text, self.change.new_text) = (old, new);
        self
    }

    /// Sets the texts to those of a piece of code that has changed.
    pub fn rewritten(mut self, pairing: &Pairing<'_>, old: Unit, new: Unit) -> Self {
        self.change.differing_words = pairing.differing_words(old, new);
        self.texts(Some(pairing.old.text(old)), Some(pairing.new.text(new)))
    }

    /// Lets a reader find the change under these names too, each as `entity.member`.
    pub fn also_named(mut self, names: impl IntoIterator<Item = String>) -> Self {
        self.change.other_names.extend(names);
        self
    }

    /// Marks the change as breaking data, in the instances that `probes` find. With no probes, this
    /// does nothing.
    pub fn breaking(mut self, probes: impl IntoIterator<Item = Probe>) -> Self {
        self.detection.probes.extend(probes);
        self.change.breaks.data |= !self.detection.probes.is_empty();
        self
    }

    /// Adds to [`Self::old_claims`] and [`Self::new_claims`].
    pub fn claiming(
        mut self,
        old: impl IntoIterator<Item = Generated>,
        new: impl IntoIterator<Item = Generated>,
    ) -> Self {
        self.old_claims.extend(old);
        self.new_claims.extend(new);
        self
    }

    /// Sets the names of the changed code that the item depends on.
    pub fn via(mut self, via: &[String]) -> Self {
        self.change.via = via.to_vec();
        self
    }
}

/// Drops the drafts that are not to be shown, and sorts the rest by name, so that reordering the
/// declarations of a schema does not reorder the report.
pub(crate) fn finish(mut drafts: Vec<Draft>) -> (Vec<Change>, Vec<Detection>) {
    drafts.retain(|draft| !draft.is_hidden);
    drafts.retain(|draft| {
        !draft.is_shown_only_if_breaking || draft.change.breaks != Breaks::default()
    });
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
    drafts.into_iter().map(|draft| (draft.change, draft.detection)).unzip()
}
