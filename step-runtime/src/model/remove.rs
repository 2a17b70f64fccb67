//! Removing instances that nothing else refers to.

use std::collections::BTreeSet;

use foldhash::{HashMap, HashSet};

use super::delete::Ownership;
use super::{Model, Record};
use crate::store::{Index, Mapping};
use crate::{AccessError, Code, EditError, Id};

impl Model {
    /// Removes an instance that no other refers to. Its id is not used again.
    ///
    /// ```
    /// use step_runtime::{EditError, Id, Model, Schema};
    ///
    /// let mut model = Model::parse(&Schema::empty(), "DATA; #1=PEN(); #2=LINE(#1); ENDSEC;")?;
    /// assert!(matches!(model.remove(Id(1)), Err(EditError::InUse { .. })));
    /// model.remove(Id(2))?;
    /// model.remove(Id(1))?;
    /// assert!(model.is_empty());
    /// # Ok::<(), step_runtime::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`remove_all`](Self::remove_all).
    pub fn remove(&mut self, id: impl Into<Id>) -> Result<(), EditError> {
        self.remove_all([id.into()])
    }

    /// Removes several instances at once. They may refer to each other, but no other instance may
    /// refer to them. After an error, none is removed.
    ///
    /// # Errors
    ///
    /// [`EditError::InUse`] if another instance refers to one, [`EditError::Access`] if one is
    /// missing, and [`EditError::Illegal`] if the file's `ANCHOR` or `REFERENCE` section names one.
    pub fn remove_all(&mut self, ids: impl IntoIterator<Item = Id>) -> Result<(), EditError> {
        let doomed = self.indices(ids)?;
        self.refuse_used(&doomed)?;
        self.discard(&doomed);
        Ok(())
    }

    /// Removes an instance that no other refers to, and all that only it uses, to any depth. Returns
    /// the ids of what was removed, in the order of the file.
    ///
    /// ```
    /// use step_runtime::{Id, Model, Schema};
    ///
    /// let text = "DATA; #1=POINT(); #2=POINT(); #3=LINE(#1,#2); #4=VERTEX(#2); ENDSEC;";
    /// let mut model = Model::parse(&Schema::empty(), text)?;
    /// assert_eq!(model.remove_deep(Id(3))?, [Id(1), Id(3)]);
    /// # Ok::<(), step_runtime::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`remove_all`](Self::remove_all). Nothing is removed then.
    pub fn remove_deep(&mut self, id: impl Into<Id>) -> Result<Vec<Id>, EditError> {
        let mut doomed = self.indices([id.into()])?;
        doomed.extend(self.only_used_by(&doomed, &Ownership::default()));
        self.refuse_used(&doomed)?;
        Ok(self.discard(&doomed))
    }

    pub(super) fn indices(
        &self,
        ids: impl IntoIterator<Item = Id>,
    ) -> Result<BTreeSet<Index>, AccessError> {
        ids.into_iter().map(|id| Ok(self.existing(id)?.index)).collect()
    }

    /// Whether the file's `ANCHOR` or `REFERENCE` section names the instance. Those sections are
    /// written back unchanged, so such an instance cannot be removed.
    pub(super) fn is_linked(&self, index: Index) -> bool {
        self.frame.anchored.contains(&self.store.id(index))
            || self.store.shape(index).mapping == Mapping::External
    }

    pub(super) fn refuse_linked(&self, index: Index) -> Result<(), EditError> {
        if !self.is_linked(index) {
            return Ok(());
        }
        let id = self.store.id(index);
        let reason = format!("{id} is named in the file's ANCHOR or REFERENCE section");
        Err(EditError::Illegal { code: Code::Dangling, reason })
    }

    fn refuse_used(&mut self, doomed: &BTreeSet<Index>) -> Result<(), EditError> {
        let mut inner_uses = HashMap::<Index, u32>::default();
        for &user in doomed {
            self.store.each_target(user, |target| *inner_uses.entry(target).or_default() += 1);
        }
        for &index in doomed {
            self.refuse_linked(index)?;
            if self.store.use_count(index) > inner_uses.get(&index).copied().unwrap_or(0) {
                let users = self.at(index).users().filter(|user| !doomed.contains(&user.index));
                let users = users.map(Record::id).collect();
                return Err(EditError::InUse { id: self.store.id(index), users });
            }
        }
        Ok(())
    }

    /// Removes instances that nothing else refers to, and gives their ids.
    pub(super) fn discard(&mut self, doomed: &BTreeSet<Index>) -> Vec<Id> {
        let rows: Vec<_> = doomed.iter().copied().collect();
        let ids: Vec<_> = rows.iter().map(|&index| self.store.id(index)).collect();
        self.store.remove_rows(&rows);
        for (index, &id) in rows.iter().zip(&ids) {
            self.store.names.set(id, None);
            self.frame.unreadable.remove(index);
        }
        // A record that repeats a removed id stays in the file, so its finding stays too.
        let gone: HashSet<_> = ids.iter().collect();
        self.read_findings.retain(|it| {
            it.code == Code::DuplicateId || it.instance.is_none_or(|id| !gone.contains(&id))
        });
        ids
    }
}
