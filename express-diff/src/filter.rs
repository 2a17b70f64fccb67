//! Narrows a comparison to the changes that a reader asks for.

use expressc_support::spelling::nearest;

use crate::{Change, Diff, Error, Subject};

impl Diff<'_> {
    /// Keeps only the changes for which `is_wanted` holds, as for [`Change::fails`].
    pub fn retain(&mut self, is_wanted: impl Fn(&Change) -> bool) {
        let all = self.changes.drain(..).zip(self.detections.drain(..));
        (self.changes, self.detections) = all.filter(|(change, _)| is_wanted(change)).unzip();
    }

    /// Keeps only the changes to these declarations or members, such as `wall` or `wall.height`.
    /// A renamed declaration can be given by either of its names.
    ///
    /// # Errors
    ///
    /// [`Error::UnknownName`] for a name that neither schema has.
    pub fn retain_named(&mut self, names: &[impl AsRef<str>]) -> Result<(), Error> {
        let known = self.declared_names();
        let mut wanted = Vec::new();
        for name in names.iter().map(AsRef::as_ref) {
            if !known.iter().any(|it| it.eq_ignore_ascii_case(name)) {
                let likely = nearest(name, known.iter().map(String::as_str)).map(str::to_owned);
                return Err(Error::UnknownName { name: name.to_owned(), likely });
            }
            wanted.push(name.to_owned());
            let (owner, member) = name.split_at(name.find('.').unwrap_or(name.len()));
            for &(was, is) in &self.types.renamed {
                let both = [&self.old.tables[was].name, &self.new.tables[is].name];
                if both.iter().any(|it| it.eq_ignore_ascii_case(owner)) {
                    wanted.extend(both.map(|owner| format!("{owner}{member}")));
                }
            }
        }
        let is_wanted = |name: &str| wanted.iter().any(|it| it.eq_ignore_ascii_case(name));
        self.retain(|change| {
            let owner = change.item.split('.').next().unwrap_or_default();
            is_wanted(&change.item)
                || is_wanted(owner)
                || (change.subject == Subject::Record
                    && change.subtypes.iter().any(|name| is_wanted(name)))
        });
        Ok(())
    }

    fn declared_names(&self) -> Vec<String> {
        let mut names: Vec<_> = self.changes.iter().map(|change| change.item.clone()).collect();
        for schema in [self.old, self.new] {
            let tables = &schema.tables;
            names.extend(tables.types.iter().map(|it| it.name.to_string()));
            let attributes = tables.attributes.iter();
            names.extend(attributes.map(|it| format!("{}.{}", tables[it.owner].name, it.name)));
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
