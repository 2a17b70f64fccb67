//! Tells the user of the parts of a file that may have been misread, or were not looked into.

use std::collections::BTreeMap;

use expressc_support::text::{counted, first_few};
use foldhash::HashSet;

use super::encoding;
use crate::finding::excerpt;
use crate::{Fault, Finding, Input, Model, Report};

/// The standards give each entity a short name of at most this many characters.
const SHORT_NAME_LENGTH: usize = 6;

/// What a report should say of a file besides its faults. See the [module](super) for an example.
#[derive(Debug)]
pub struct Notices {
    encoding_advice: Option<String>,
    /// A file that is on disk is searched for its encoding only if a finding needs the advice.
    on_disk: Option<Input<'static>>,
}

impl Notices {
    /// Takes what it needs from the text, which can then be freed before validation.
    pub fn of(input: &Input) -> Self {
        let on_disk = input.reopened();
        let text = on_disk.is_none().then(|| input.bytes());
        Self { encoding_advice: text.and_then(encoding::advice), on_disk }
    }

    /// Adds the likely encoding and the files that were not read to `report`, and any use of short
    /// entity names to `note`.
    pub fn add_to(mut self, report: &mut Report, note: &mut Option<String>, model: &Model) {
        for finding in report.findings.iter_mut().filter(|it| it.fault == Fault::UnknownEncoding) {
            if let Some(input) = self.on_disk.take() {
                self.encoding_advice = encoding::advice(input.bytes());
            }
            finding.remarks.extend(self.encoding_advice.clone());
            finding.reword(model);
        }
        add_other_files(&mut report.findings, model);
        *note = note.take().into_iter().chain(short_names(model)).reduce(|a, b| a + "; " + &b);
    }
}

/// Adds one warning for each other file that the `REFERENCE` section names, at its first mention.
fn add_other_files(findings: &mut Vec<Finding>, model: &Model) {
    let mut files = BTreeMap::new();
    for (address, position) in &model.frame.addresses {
        // An address such as `#bolt` has no file, and is shown whole.
        let file = address.split('#').next().filter(|file| !file.is_empty()).unwrap_or(address);
        files.entry(file).or_insert((*position, 0)).1 += 1;
    }
    let warning = |(file, (position, count))| {
        let taken = format!("{} from '{}'", counted(count, "name"), excerpt(file));
        Finding::of(Fault::OtherFile).having(taken).at(position).worded()
    };
    for warning in files.into_iter().map(warning) {
        let is_earlier = |it: &&Finding| it.position.is_some_and(|at| Some(at) <= warning.position);
        findings.insert(findings.iter().take_while(is_earlier).count(), warning);
    }
}

/// A note for a file that seems to use short names, such as `CRTPNT` for `CARTESIAN_POINT`.
///
/// A schema does not list its short names, so this goes by their look: most of the file's names
/// are unknown and short, and one of them abbreviates an entity of the schema.
fn short_names(model: &Model) -> Option<String> {
    let schema = model.schema();
    let parts = model.store.shapes.iter().flat_map(|shape| &shape.parts);
    let mut seen = HashSet::default();
    let names = parts.map(|part| &*part.name).filter(|name| !name.is_empty() && seen.insert(*name));
    let short: Vec<_> = names
        .filter(|name| name.len() <= SHORT_NAME_LENGTH && schema.find_type(name).is_none())
        .collect();
    let entities = || schema.tables().types.iter().filter(|named| named.is_entity());
    let is_abbreviation = |name: &&str| entities().any(|entity| abbreviates(name, &entity.name));
    (short.len() * 2 > seen.len() && short.iter().take(100).any(is_abbreviation)).then(|| {
        format!(
            "the file seems to use short names for entities ({}), which are not supported, so \
             those instances were not checked; export it with long names",
            first_few(short.iter(), 3, ", ")
        )
    })
}

/// Whether `short` is `long` with several letters left out, but not the first. With one letter left
/// out, it is more likely a typing mistake.
fn abbreviates(short: &str, long: &str) -> bool {
    let mut letters = long.bytes().map(|letter| letter.to_ascii_uppercase()).peekable();
    short.len() + 1 < long.len()
        && letters.peek() == short.as_bytes().first()
        && short.bytes().all(|wanted| letters.any(|letter| letter == wanted))
}
