//! The records that show a finding, as the file spells them.

use std::collections::BTreeMap;

use crate::{Code, Finding, Id, Input, Model, Position, part21};

const WITNESSES_QUOTED: usize = 4;

/// The text of the records that some findings are about.
#[derive(Debug, Default)]
pub struct Quotes<'m> {
    model: Option<&'m Model>,
    texts: BTreeMap<Position, String>,
}

impl<'m> Quotes<'m> {
    /// Finds the records of `findings` in one pass over `input`, from which `model` was read.
    pub fn find<'f>(
        findings: impl IntoIterator<Item = &'f Finding>,
        model: &'m Model,
        input: &Input,
    ) -> Self {
        let records = findings.into_iter().flat_map(|finding| records(finding, model)).collect();
        Self { model: Some(model), texts: part21::excerpts(input, &records) }
    }

    /// The position and the text of the finding's instance, of its first witnesses, and of what its
    /// explanation ends on. A long record is cut short, and one that has since moved is left out.
    pub fn of(&self, finding: &Finding) -> impl Iterator<Item = (Position, &str)> {
        let records = self.model.map(|model| records(finding, model)).unwrap_or_default();
        records.into_iter().filter_map(|(at, _)| Some((at, self.texts.get(&at)?.as_str())))
    }
}

fn records(finding: &Finding, model: &Model) -> Vec<(Position, Id)> {
    let witnesses = finding.witnesses.iter().take(WITNESSES_QUOTED);
    let mut ids: Vec<_> = finding.instance.iter().chain(witnesses).collect();
    let to_mend = finding.because.iter().flat_map(|it| it.innermost()).flat_map(|it| &it.instances);
    let mut to_mend = to_mend.filter(|id| !ids.contains(id));
    // A step starts with what it is about, and ends with the record that holds the faulty value.
    let ends = [to_mend.next(), to_mend.next_back()];
    ids.extend(ends.into_iter().flatten());
    let records = ids.into_iter().filter_map(|&id| Some((model.record(id)?.position()?, id)));
    // A repeated name leads to the first record that has it, and the finding is at the second.
    let repeat = finding.position.zip(finding.instance);
    records.chain(repeat.filter(|_| finding.code == Code::DuplicateId)).collect()
}
