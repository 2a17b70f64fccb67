//! Finds the lettering that a file gives as text for a callout, or for what the callout presents.

use step_runtime::Id;

use super::Reader;
use crate::entities::*;
use crate::{Pmi, Subject, Wording, wording};

const ITEM_NAME: &str = "equivalent unicode string";

impl Reader<'_> {
    /// `pmi` must already have its annotations, and all that they may present.
    pub(super) fn add_wordings(&mut self, pmi: &mut Pmi) {
        let mut texts = Vec::new();
        for (id, _) in pmi.characteristics() {
            texts.push((vec![id], self.item(id, Subject::Meaning, |reader| reader.lettering(id))));
        }
        for annotation in &mut pmi.annotations {
            let id = annotation.instance;
            let lettering: Vec<_> = self.item(id, Subject::Meaning, |reader| {
                let holders = reader.model.users::<CharacterizedItemWithinRepresentation>(id);
                holders.flat_map(|holder| reader.lettering(holder.id())).collect()
            });
            // Nothing else says what such an annotation asks for.
            if annotation.presents.is_empty() && annotation.texts.is_empty() {
                annotation.texts = lettering.iter().flat_map(|it| wording::lines(it)).collect();
            }
            texts.push((annotation.presents.clone(), lettering));
        }
        for (subjects, lettering) in texts {
            for subject in subjects.into_iter().filter(|_| !lettering.is_empty()) {
                self.item(subject, Subject::Meaning, |reader| {
                    let wording = pmi.wordings.entry(subject).or_default();
                    let affordable =
                        lettering.iter().filter(|it| reader.model.charge_text(it).is_ok());
                    affordable.for_each(|text| wording.add(text, reader.is_dimension(subject)));
                });
            }
        }
        pmi.wordings.retain(|_, wording| *wording != Wording::default());
    }

    fn lettering(&mut self, owner: Id) -> Vec<String> {
        let mut items = self.property_items(owner, |name| name.contains("validation"));
        items.retain(|&item| self.is::<DescriptiveRepresentationItem>(item));
        items.retain(|&item| self.name_of(item).eq_ignore_ascii_case(ITEM_NAME));
        let texts =
            items.into_iter().filter_map(|it| self.part::<DescriptiveRepresentationItem>(it));
        texts.filter_map(|it| it.description).collect()
    }
}
