//! The name and the type of each value, on hover and as inlay hints.

use std::ops;

use expressc_support::text::shortened;
use lsp_types::{Hover, InlayHint, InlayHintKind, InlayHintLabel, Range};
use step_check::show::attributes_of_parts;
use step_runtime::schema::AttributeKind;

use super::ExchangeView;
use super::records::{Names, Record};
use crate::markdown::Markdown;
use crate::schema::describe;

/// An editor may ask for the hints of a whole file at once.
const MOST_HINTS: usize = 20_000;
const LONGEST_RECORD: usize = 600;

/// A value whose attribute is known.
pub struct Slot<'s> {
    pub value: ops::Range<usize>,
    pub name: &'s str,
    owner: &'s str,
    ty: String,
}

impl<'s> ExchangeView<'s> {
    pub(super) fn slots(&self, record: &Record) -> Vec<Slot<'s>> {
        let Some(schema) = self.exchange.chosen.as_ref().map(|it| &it.schema) else {
            return Vec::new();
        };
        let tables = schema.tables();
        let entities = record.parts.iter().map(|part| &self.document.text[part.entity.clone()]);
        let parts = record.parts.iter().zip(attributes_of_parts(entities, schema));
        let slots = parts.flat_map(|(part, attributes)| part.values.iter().zip(attributes)).map(
            |(value, id)| {
                let row = &tables[id];
                let prefix = match row.kind {
                    AttributeKind::Optional => "OPTIONAL ",
                    AttributeKind::Derived(_) => "derived ",
                    _ => "",
                };
                Slot {
                    value: value.clone(),
                    name: &row.name,
                    owner: &tables[row.owner].name,
                    ty: prefix.to_owned() + &tables.describe(row.domain),
                }
            },
        );
        slots.collect()
    }

    pub fn hints(&self, range: Range, has_types: bool) -> Vec<InlayHint> {
        let (document, names) = (self.document, self.names());
        let wanted = document.lines.offsets(&document.text, range);
        let first = Names::last_before(&names.definitions, wanted.start).unwrap_or(0);
        let records = (first..names.definitions.len())
            .take_while(|&at| names.definitions[at].range().start < wanted.end);
        let slots = records.flat_map(|at| self.slots(&names.record(&document.text, at)));
        let hints = slots
            .filter(|slot| wanted.start <= slot.value.start && slot.value.start <= wanted.end)
            .map(|slot| InlayHint {
                position: document.lines.position(slot.value.start),
                label: InlayHintLabel::String(if has_types {
                    format!("{}: {}", slot.name, slot.ty)
                } else {
                    format!("{}:", slot.name)
                }),
                kind: Some(InlayHintKind::PARAMETER),
                text_edits: None,
                tooltip: None,
                padding_left: None,
                padding_right: Some(true),
                data: None,
            });
        hints.take(MOST_HINTS).collect()
    }

    pub fn hover(&self, offset: usize) -> Option<Hover> {
        let (text, names, mut card) = (&self.document.text, self.names(), Markdown::default());
        let record = names.record_around(text, offset)?;
        if let Some((range, entity)) = self.entity_at(&record, offset) {
            describe(&mut card, &entity);
            return card.into_hover(self.document.lines.range(range));
        }
        let slot = self
            .slots(&record)
            .into_iter()
            .rfind(|slot| slot.value.start <= offset && offset <= slot.value.end);
        if let Some(Slot { owner, name, ty, .. }) = &slot {
            card.code("express", &format!("{owner}.{name} : {ty}"));
        }
        let name = names.at(offset);
        match name.map(|name| (name.id, names.definitions.iter().position(|it| it.id == name.id))) {
            Some((_, Some(target))) => self.add_record(&mut card, &names.record(text, target)),
            Some((id, None)) => card.text(&format!("There is no {id} in this file.")),
            None => {}
        }
        let range = name.map(|it| it.range()).or(slot.map(|it| it.value))?;
        card.into_hover(self.document.lines.range(range))
    }

    /// Adds `record` to `card` as it is written, and then its values by name.
    fn add_record(&self, card: &mut Markdown, record: &Record) {
        let text = &self.document.text;
        card.code("step", &shortened(&text[record.range()], LONGEST_RECORD));
        let row =
            |slot: Slot<'_>| [slot.name.to_owned(), shortened(&text[slot.value], 60), slot.ty];
        card.section(
            "Values",
            &expressc_support::layout::aligned(self.slots(record).into_iter().map(row)),
        );
    }
}
