//! Chooses among the editions that a file may mean and that are fetched, and says what it chose.

use std::collections::BTreeMap;
use std::sync::Arc;

use step_runtime::{Code, Model, Options};

use super::later_edition::Later;
use super::{Checked, Checker};
use crate::compiled::Compiled;
use crate::declared::Declared;
use crate::fit::{self, Misfits};
use crate::wanted::Wanted;
use crate::{CacheError, Entry, Error, SchemaError, Source};

impl Checker {
    pub(super) fn check_by_header(
        &self,
        model: Model,
        declared: &[Declared],
        options: &Options,
    ) -> Result<Checked, Error> {
        let wanted = self.wanted(|| &model, declared)?;
        let options = options.clone().accept_file_schema(true);
        let likeliest = wanted.editions[0];
        let (fetched, unusable) = self.at_hand(&wanted);
        let (used, mut checked) = match fetched[..] {
            [] => return self.check_in_part(likeliest, model, options),
            [only] => (only, self.check_against(&self.source(only), model, &options)?),
            _ => self.best_fit(&fetched, model, &options, &wanted)?,
        };
        fit::excuse_own_entities(&mut checked.report, &checked.model, &wanted);
        let later = self.try_later_edition(&mut checked, used, &options, &wanted)?;
        // The note asks for an edition to be fetched if the file most likely means it, or if the
        // one that was used does not fit.
        let fits = || Misfits::of(&checked.model, &checked.report).count == 0;
        let mut missed = wanted.editions.iter().copied().filter(|entry| !self.cache.holds(entry));
        let missed = missed.find(|&entry| entry == likeliest || !fits());
        let last_used = if let Later::Used { edition, .. } = later { edition } else { used };
        let unseen = missed.filter(|&entry| self.catalog.is_later(entry, last_used));
        let unseen = wanted.unknown.first().or(unseen.map(|entry| &entry.name));
        self.explain_unknown_entities(&mut checked, last_used, unseen.map(String::as_str));
        // If the first note already names an edition to fetch, a second one is left out.
        let is_told = missed.is_some() && matches!(later, Later::Unfetched(_));
        let notes = [note(&wanted, used, missed, unusable), later.note().filter(|_| !is_told)];
        checked.note = notes.into_iter().flatten().reduce(|all, next| all + "; " + &next);
        Ok(checked)
    }

    /// The fetched editions to choose among, and one that the user's own rules ruled out.
    fn at_hand(&self, wanted: &Wanted) -> (Vec<&'static Entry>, Option<&'static Entry>) {
        let is_fetched = |entry: &&'static Entry| self.cache.holds(entry);
        let mut fetched: Vec<_> = wanted.editions.iter().copied().filter(is_fetched).collect();
        if fetched.is_empty() {
            fetched.extend(self.catalog.stand_ins(wanted.editions[0]).find(is_fetched));
        }
        // The user's own rules may name entities that only a later edition has.
        let unusable = fetched.first().copied().filter(|entry| self.is_faulty(entry));
        let mut spares = unusable.into_iter().flat_map(|entry| self.catalog.stand_ins(entry));
        match spares.find(|entry| is_fetched(entry) && !self.is_faulty(entry)) {
            Some(spare) => (vec![spare], unusable),
            None => (fetched, None),
        }
    }

    pub(super) fn source(&self, entry: &'static Entry) -> Source {
        Source::Published(self.catalog, entry, self.cache.clone())
    }

    fn is_faulty(&self, entry: &'static Entry) -> bool {
        let compiled = self.compiled(&self.source(entry));
        compiled.is_err_and(|error| matches!(*error, SchemaError::Faulty { .. }))
    }

    /// With nothing fetched, a bundled schema checks what it covers.
    fn check_in_part(
        &self,
        absent: &Entry,
        model: Model,
        options: Options,
    ) -> Result<Checked, Error> {
        let name = &absent.name;
        let Some(fallback) = absent.fallback.as_deref().and_then(expressc_schemas::find) else {
            return Err(Arc::new(SchemaError::Cache(CacheError::Absent(name.clone()))).into());
        };
        let checked =
            self.check_against(&Source::StandIn(fallback), model, &options.partial(true))?;
        let note = format!(
            "{name} is not fetched, so only what the bundled {} covers was checked; \
             run `expressc fetch {name}` to check it all",
            checked.model.schema().name()
        );
        Ok(Checked { note: Some(note), ..checked })
    }

    /// The first of `editions` that has the fewest misfits.
    fn best_fit(
        &self,
        editions: &[&'static Entry],
        model: Model,
        options: &Options,
        wanted: &Wanted,
    ) -> Result<(&'static Entry, Checked), Error> {
        let try_with = |entry: &'static Entry, model, options: &Options| {
            let compiled = self.compiled(&self.source(entry))?;
            let mut checked = self.validate(&compiled, model, options)?;
            fit::excuse_own_entities(&mut checked.report, &checked.model, wanted);
            Ok::<_, Error>((Misfits::of(&checked.model, &checked.report), checked))
        };
        // The first edition usually fits best, so it gets the full check at once. The others get
        // only the quick check of form, unless one of them wins.
        let mut entry = editions[0];
        let (mut fewest, mut checked) = try_with(entry, model, options)?;
        let mut others = Vec::new();
        for &other in &editions[1..] {
            if fewest.count == 0 || self.is_faulty(other) {
                continue;
            }
            let (misfits, _) =
                try_with(other, checked.model.clone(), &options.clone().form_only(true))?;
            if misfits.count < fewest.count {
                others.push((entry, fewest));
                (entry, fewest) = (other, misfits);
            } else {
                others.push((other, misfits));
            }
        }
        if entry != editions[0] {
            (_, checked) = try_with(entry, checked.model, options)?;
        }
        self.compiled(&self.source(entry))?.mark_used();
        // If the declared edition is not in the catalogue, it may allow what any of these allows.
        if let Some(lacking) = wanted.lacking.first() {
            for finding in &mut checked.report.findings {
                if let Some((other, _)) = others.iter().find(|(_, it)| it.allows(finding)) {
                    fit::excuse(
                        finding,
                        &checked.model,
                        &format!("{} allows it, and so may {lacking}", other.name),
                    );
                }
            }
        }
        Ok((entry, checked))
    }

    /// Names a fetched edition that has an entity which `used` lacks. `unseen` is a schema that the
    /// file declares, that is not at hand, and that may have any entity.
    fn explain_unknown_entities(&self, checked: &mut Checked, used: &Entry, unseen: Option<&str>) {
        let Checked { model, report, .. } = checked;
        let mut homes = BTreeMap::new();
        for finding in report.findings.iter_mut().filter(|it| it.code == Code::UnknownEntity) {
            if let Some(unseen) = unseen {
                fit::excuse(finding, model, &format!("{unseen} may have it"));
            } else if let Some(record) = finding.instance.and_then(|id| model.record(id)) {
                let home = homes.entry(record.type_name()).or_insert_with(|| {
                    self.edition_with(
                        &record.stored_parts().map(|(name, _)| name).collect::<Vec<_>>(),
                        used,
                    )
                });
                home.inspect(|home| {
                    fit::remark_on(finding, model, &format!("{} has it", home.name))
                });
            }
        }
    }

    pub(super) fn has_sibling_with_rule(&self, used: &Compiled, rule: &str) -> bool {
        let entry = used.name.and_then(|name| self.catalog.look_up(name));
        entry.into_iter().flat_map(|entry| self.catalog.stand_ins(entry)).any(|sibling| {
            let compiled = self.compiled(&self.source(sibling));
            compiled.is_ok_and(|it| it.schema.check_rule_name(rule).is_ok())
        })
    }

    fn edition_with(&self, entities: &[&str], used: &Entry) -> Option<&'static Entry> {
        let has_them = |entry: &&'static Entry| {
            let compiled = self.compiled(&self.source(entry));
            compiled
                .is_ok_and(|it| entities.iter().all(|name| it.schema.find_entity(name).is_some()))
        };
        self.catalog.other_editions(used).filter(|_| !entities.is_empty()).find(has_them)
    }
}

/// Why `used` is not simply what the file declares. `missed` would have been tried, were it fetched.
fn note(
    wanted: &Wanted,
    used: &Entry,
    missed: Option<&Entry>,
    unusable: Option<&Entry>,
) -> Option<String> {
    let mut remarks = Vec::new();
    if !wanted.lacking.is_empty() {
        let lacking = wanted.lacking.join(" or ");
        remarks.push(format!("the catalogue has no {lacking}, and {} is the nearest", used.name));
    }
    if !wanted.unknown.is_empty() {
        remarks.push(format!("{} is not known, and was not checked", wanted.unknown.join(" and ")));
    }
    remarks.extend(unusable.map(|Entry { name, .. }| {
        format!("the added rules do not compile with {name}, so {} was used", used.name)
    }));
    remarks.extend(missed.map(|Entry { name, .. }| {
        format!("{name} is not fetched, so {} was used; run `expressc fetch {name}`", used.name)
    }));
    Some(remarks.join("; ")).filter(|note| !note.is_empty())
}
