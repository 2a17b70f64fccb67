//! Moves on to a later edition when a file has entities that the edition of its header lacks.
//!
//! A rule that might read an unknown instance cannot be decided, so two such instances can hide the
//! faults of a whole file.

use std::collections::{BTreeMap, BTreeSet};

use expressc_support::text::{counted, first_few};
use step_runtime::{Code, Fault, Finding, Model, Options, Record, Report};

use super::{Checked, Checker};
use crate::fit::{self, Misfits, unknown_parts};
use crate::wanted::Wanted;
use crate::{Entry, Error};

/// An edition that the header states exactly is kept until more than one check in this many is
/// undecided.
const CHECKS_PER_UNDECIDED: usize = 10;

/// How many of the unknown entities a message names.
const ENTITIES_SHOWN: usize = 3;

/// What came of looking for a later edition.
pub(super) enum Later {
    /// The file needs none, or none does better.
    Needless,
    /// This one has replaced the edition `of_header`, which lacks the `entities`.
    Used { edition: &'static Entry, of_header: &'static Entry, entities: String },
    /// This one is not fetched, and may have the unknown entities.
    Unfetched(&'static Entry),
}

impl Later {
    /// What the summary's note says of it.
    pub fn note(&self) -> Option<String> {
        match self {
            Self::Needless => None,
            Self::Used { edition, of_header, entities } => {
                Some(format!("{} has no {entities}, so {} was used", of_header.name, edition.name))
            }
            Self::Unfetched(Entry { name, .. }) => Some(format!(
                "{name} may have the unknown entities, but is not fetched; \
                 run `expressc fetch {name}`"
            )),
        }
    }
}

impl Checker {
    /// Replaces `checked`, which `used` gave, if a later edition can check more of the file.
    pub(super) fn try_later_edition(
        &self,
        checked: &mut Checked,
        used: &'static Entry,
        options: &Options,
        wanted: &Wanted,
    ) -> Result<Later, Error> {
        let Report { unknown, unchecked, checked: decided, .. } = checked.report;
        let is_exact = wanted.has_identifier || self.catalog.is_read_by_header(used);
        let hides_little = unchecked * CHECKS_PER_UNDECIDED <= decided + unchecked;
        if unknown == 0 || (is_exact && hides_little) {
            return Ok(Later::Needless);
        }
        let lacked = unknown_entities(&checked.model, wanted);
        if lacked.is_empty() {
            return Ok(Later::Needless);
        }
        // With `partial`, an unknown instance has no finding, and would not count as a misfit.
        let form_only = options.clone().form_only(true).partial(false);
        let misfits_under = |entry| {
            let compiled = self.compiled(&self.source(entry))?;
            let Checked { model, mut report, .. } =
                self.validate(&compiled, checked.model.clone(), &form_only)?;
            fit::excuse_own_entities(&mut report, &model, wanted);
            Ok::<_, Error>(Misfits::of(&model, &report))
        };
        let mut best: Option<(&'static Entry, Misfits)> = None;
        for entry in self.catalog.later_editions(used).filter(|it| self.has_any(it, &lacked)) {
            let misfits = misfits_under(entry)?;
            if best.as_ref().is_none_or(|(_, fewest)| misfits.count < fewest.count) {
                best = Some((entry, misfits));
            }
        }
        let Some((edition, misfits)) = best else {
            let latest = self.catalog.later_editions(used).last();
            let unfetched = latest.filter(|entry| !self.cache.holds(entry));
            return Ok(unfetched.map_or(Later::Needless, Later::Unfetched));
        };
        let own = misfits_under(used)?;
        if is_exact && misfits.count >= own.count {
            return Ok(Later::Needless);
        }
        let compiled = self.compiled(&self.source(edition))?;
        let mut later = self.validate(&compiled, checked.model.clone(), options)?;
        if misfits.count + later.report.unchecked >= own.count + unchecked {
            return Ok(Later::Needless);
        }
        compiled.mark_used();
        fit::excuse_own_entities(&mut later.report, &later.model, wanted);
        for finding in later.report.findings.iter_mut().filter(|it| own.allows(it)) {
            fit::excuse(finding, &later.model, &format!("{} allows it", used.name));
        }
        let gained = lacked.iter().filter(|name| compiled.schema.find_entity(name).is_some());
        let gained: Vec<_> = gained.map(String::as_str).collect();
        let entities = first_few(gained.iter(), ENTITIES_SHOWN, ", ");
        // A header that may mean the later edition too is not at fault.
        if !wanted.editions.contains(&edition) {
            let on_header = match is_exact {
                true => unknown_entity_errors(checked, &later.model, edition),
                false => header_warning(&later.model, &gained, used, edition).into_iter().collect(),
            };
            fit::add_in_order(&mut later.report.findings, on_header);
        }
        *checked = later;
        Ok(Later::Used { edition, of_header: used, entities })
    }

    fn has_any(&self, entry: &'static Entry, entities: &BTreeSet<String>) -> bool {
        let compiled = self.compiled(&self.source(entry));
        compiled.is_ok_and(|it| entities.iter().any(|name| it.schema.find_entity(name).is_some()))
    }
}

/// The entities in the file that its schema lacks, and that the declared one is not known to have.
fn unknown_entities(model: &Model, wanted: &Wanted) -> BTreeSet<String> {
    let mut by_shape = BTreeMap::new();
    for record in model.records() {
        by_shape.entry(record.shape_number()).or_insert(record);
    }
    let names = by_shape.into_values().flat_map(|record| unknown_parts(record, model));
    let is_own = |name: &str| wanted.own_entities.iter().any(|it| it.eq_ignore_ascii_case(name));
    names.filter(|name| !is_own(name)).map(str::to_owned).collect()
}

/// The errors of the `earlier` check on instances that `model`, under `edition`, now knows.
fn unknown_entity_errors(earlier: &Checked, model: &Model, edition: &Entry) -> Vec<Finding> {
    let is_known = |record| unknown_parts(record, model).next().is_none();
    let errors = earlier.report.findings.iter().filter(|it| it.code == Code::UnknownEntity);
    let errors =
        errors.filter(|it| it.instance.and_then(|id| model.record(id)).is_some_and(is_known));
    let with_home = |mut error| {
        fit::remark_on(&mut error, &earlier.model, &format!("{} has it", edition.name));
        error
    };
    errors.cloned().map(with_home).collect()
}

/// One warning for all the instances of the `gained` entities, at the first of them.
fn header_warning(
    model: &Model,
    gained: &[&str],
    of_header: &Entry,
    edition: &Entry,
) -> Option<Finding> {
    let is_gained = |record: &Record| record.stored_parts().any(|(name, _)| gained.contains(&name));
    let mut instances = model.records().filter(is_gained);
    let first = instances.next()?;
    let mut warning = Finding::of(Fault::LaterEdition).at(first.position());
    let entities = first_few(gained.iter(), ENTITIES_SHOWN, ", ");
    warning.found = Some(format!("{} of {entities}", counted(1 + instances.count(), "instance")));
    (warning.declared_by, warning.expected) =
        (Some(edition.name.clone()), Some(of_header.name.clone()));
    warning.reword(model);
    Some(warning)
}
