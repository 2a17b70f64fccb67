//! Narrows a comparison to the changes that a reader asks for.

use std::collections::BTreeSet;

use expressc_support::spelling::nearest;
use expressc_support::text::joined;

use crate::concerns::{Concerns, split};
use crate::{Change, Diff, Error};

/// What has been left out of a [`Diff`], so that its reports can say so.
pub(crate) struct Filtered {
    /// How many changes there were before the first filter.
    pub total: usize,
    /// What each filter kept, in words that follow "only".
    pub kept: Vec<String>,
}

impl Diff<'_> {
    /// Keeps only the changes for which `is_wanted` holds. Reports then say that they are filtered.
    pub fn retain(&mut self, is_wanted: impl Fn(&Change) -> bool) {
        self.keep(None, |_, change| is_wanted(change));
    }

    /// Keeps only the changes that [fail](Change::fails) on the measured file.
    pub fn retain_failing(&mut self) {
        self.keep(Some("what causes errors in the file".to_owned()), |_, change| change.fails());
    }

    /// Keeps only the changes to these declarations or members, such as `wall` or `wall.height`.
    ///
    /// An entity also has the changes to what it inherits, in either schema, and a defined type
    /// those to the types that it is built on. What was renamed or moved answers to both names.
    ///
    /// ```
    /// let load = |rule| {
    ///     let text = format!(
    ///         "SCHEMA s; ENTITY product; name : STRING; {rule} END_ENTITY;
    ///         ENTITY wall SUBTYPE OF (product); END_ENTITY; END_SCHEMA;"
    ///     );
    ///     express_model::Loader::new().text("s.exp", text).load()
    /// };
    /// let (old, new) = (load("")?, load("WHERE named : name <> '';")?);
    /// let mut diff = express_diff::compare(&old, &new)?;
    /// diff.retain_named(&["wall"])?;
    /// assert_eq!(diff.changes()[0].item, "product.named");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::UnknownName`] for a name that neither schema has.
    pub fn retain_named(&mut self, names: &[impl AsRef<str>]) -> Result<(), Error> {
        let (concerns, declared) = (Concerns::new(self), self.declared_names());
        let mut wanted = BTreeSet::new();
        for name in names.iter().map(AsRef::as_ref) {
            check_known(name, &declared, &concerns)?;
            let name = name.to_ascii_lowercase();
            let (owner, member) = split(&name);
            let is_to_member =
                |&at: &usize| member.is_none_or(|it| self.changes[at].members().contains(it));
            wanted.extend(concerns.changes(owner).into_iter().filter(is_to_member));
        }
        let names = joined(names.iter().map(|name| name.as_ref().to_owned()), "and", usize::MAX);
        let kept = format!("what concerns {names}, directly or by inheritance");
        self.keep(Some(kept), |position, _| wanted.contains(&position));
        Ok(())
    }

    fn keep(&mut self, kept: Option<String>, is_wanted: impl Fn(usize, &Change) -> bool) {
        let total = self.changes.len();
        self.filtered.get_or_insert(Filtered { total, kept: Vec::new() }).kept.extend(kept);
        let all = self.changes.drain(..).zip(self.detections.drain(..)).enumerate();
        let wanted = all.filter(|(position, (change, _))| is_wanted(*position, change));
        (self.changes, self.detections) = wanted.map(|(_, both)| both).unzip();
    }

    /// The declarations of both schemas, and their own members as `wall.height`.
    fn declared_names(&self) -> Vec<String> {
        let mut names: Vec<_> = self.changes.iter().map(|change| change.item.clone()).collect();
        for schema in [self.old, self.new] {
            let tables = &schema.tables;
            names.extend(tables.types.iter().map(|it| it.name.to_string()));
            let attributes = tables.attributes.iter().map(|it| (it.owner, &it.name));
            let members =
                attributes.chain(tables.unique_rules.iter().map(|it| (it.owner, &it.label)));
            names.extend(members.map(|(owner, name)| format!("{}.{name}", tables[owner].name)));
            for rule in (0..tables.rules.len()).map(step_schema::RuleId::at) {
                let name = tables.rule_name(rule);
                names.extend(name.split_once('.').map(|(owner, _)| owner.to_owned()));
                names.push(name);
            }
            names.extend(schema.program.functions.iter().map(|it| it.name.clone()));
        }
        names
    }
}

/// Fails unless `name` is one of `declared`, or is a member that its entity inherits.
fn check_known(name: &str, declared: &[String], concerns: &Concerns<'_>) -> Result<(), Error> {
    let (owner, _) = split(name);
    let lineage = concerns.lineage(&owner.to_ascii_lowercase());
    let inherited = declared.iter().filter_map(|it| {
        let (from, member) = it.split_once('.')?;
        lineage.contains(&from.to_ascii_lowercase()).then(|| format!("{owner}.{member}"))
    });
    let inherited: Vec<_> = inherited.collect();
    let known = declared.iter().chain(&inherited).map(String::as_str);
    if known.clone().any(|it| it.eq_ignore_ascii_case(name)) {
        return Ok(());
    }
    Err(Error::UnknownName {
        name: name.to_owned(),
        likely: nearest(name, known).map(str::to_owned),
    })
}
