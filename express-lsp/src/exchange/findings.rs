//! The findings of `validate`, each at the value that it is about.

use std::ops::Range;

use expressc_support::text::printable;
use foldhash::HashMap;
use lsp_types::{DiagnosticRelatedInformation, DiagnosticSeverity, Location, Position, TextEdit};
use step_check::Checked;
use step_runtime::{Id, Severity};

use super::ExchangeView;
use super::records::Record;
use crate::findings::{Finding, limited};
use crate::lines::Encoding;

const WITNESSES_SHOWN: usize = 10;

impl ExchangeView<'_> {
    pub(super) fn findings(&self, checked: &Checked) -> Vec<Finding> {
        let found: Vec<_> = checked.report.findings.iter().collect();
        // The first definition of a name counts.
        let positions = || {
            self.names()
                .definitions
                .iter()
                .enumerate()
                .rev()
                .map(|(at, name)| (name.id, at))
                .collect()
        };
        let positions: HashMap<Id, usize> =
            if found.is_empty() { HashMap::default() } else { positions() };
        let mut all = limited(
            found,
            |it| it.severity() == Severity::Error,
            |it| self.finding(it, &positions),
        );
        all.extend(
            checked
                .note
                .clone()
                .map(|note| Finding::not_checked(DiagnosticSeverity::INFORMATION, note)),
        );
        all
    }

    fn finding(&self, found: &step_runtime::Finding, positions: &HashMap<Id, usize>) -> Finding {
        let (document, names) = (self.document, self.names());
        let name_of = |id: &Id| Some(names.definitions[*positions.get(id)?].range());
        let record =
            found.instance.and_then(|id| Some(names.record(&document.text, *positions.get(&id)?)));
        // A global rule has no place of its own.
        let place =
            self.place(found, record.as_ref()).or_else(|| found.witnesses.iter().find_map(name_of));

        let severity = if found.severity() == Severity::Error {
            DiagnosticSeverity::ERROR
        } else {
            DiagnosticSeverity::WARNING
        };
        let mut lines = vec![found.message.clone()];
        lines.extend(found.because.iter().flat_map(|because| because.lines()));
        if found.because.as_ref().is_none_or(|because| because.steps.is_empty()) {
            lines.extend(found.rule_text.iter().map(|text| format!("rule: {text}")));
        }
        lines.extend(found.tolerated.map(|reason| format!("minor: {reason}")));
        let message = lines.iter().map(|line| printable(line)).collect::<Vec<_>>().join("\n");
        let mut finding = Finding::new(
            severity,
            found.code.as_str(),
            document.lines.range(place.clone().unwrap_or(0..0)),
            message,
        );

        let witnesses = found.witnesses.iter().map(|id| (id, "breaks the rule"));
        let causes = found.caused_by.iter().map(|id| (id, "has the fault that causes this"));
        let related = witnesses.chain(causes).take(WITNESSES_SHOWN).filter_map(|(id, role)| {
            let location =
                Location { uri: document.uri.clone(), range: document.lines.range(name_of(id)?) };
            Some(DiagnosticRelatedInformation { location, message: format!("{id} {role}") })
        });
        finding.diagnostic.related_information =
            Some(related.collect::<Vec<_>>()).filter(|it| !it.is_empty());
        finding.fix = record.and_then(|record| self.fix(found, &record));
        finding
    }

    fn place(
        &self,
        found: &step_runtime::Finding,
        record: Option<&Record>,
    ) -> Option<Range<usize>> {
        let (text, at) = (&self.document.text, found.position?);
        let at = Position::new(at.line.saturating_sub(1), at.column.saturating_sub(1));
        let start = self.document.lines.offset_in(Encoding::Utf32, text, at);
        if let Some(record) = record.filter(|record| record.name.range().start == start) {
            let mut slots = self.slots(record).into_iter();
            let value = slots
                .find(|slot| found.attribute.as_deref() == Some(slot.name))
                .map(|slot| slot.value);
            return value.or(Some(
                start..record.parts.first().map_or(record.name.range().end, |part| part.entity.end),
            ));
        }
        let mut rest = text[start..].char_indices().skip(1);
        let word = rest
            .find(|&(_, it)| !it.is_alphanumeric() && it != '_')
            .map_or(text.len() - start, |(at, _)| at);
        Some(start..start + word)
    }

    /// Replaces the misspelt name of an entity or an item.
    fn fix(&self, found: &step_runtime::Finding, record: &Record) -> Option<TextEdit> {
        let (text, written) = (&self.document.text, found.found.as_deref()?);
        let suggestion = found.suggestion.as_ref()?.to_ascii_uppercase();
        let entities = record.parts.iter().map(|part| part.entity.clone());
        let values = self
            .slots(record)
            .into_iter()
            .filter(|slot| found.attribute.as_deref() == Some(slot.name));
        let place = entities
            .chain(values.map(|slot| slot.value))
            .find(|it| text[it.clone()].eq_ignore_ascii_case(written))?;
        Some(TextEdit::new(self.document.lines.range(place), suggestion))
    }
}
