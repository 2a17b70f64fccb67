//! Whether every value of an old type is written the same way under a new one.
//!
//! Most attributes are like that, and their values need not be looked at. It also means that a
//! value which was already faulty stays exactly as it is.

use foldhash::HashMap;
use step_runtime::schema::{Domain, Hierarchy, TypeId};

use super::class::Classes;
use crate::schemas::{Form, Schemas, items_of};

pub(super) struct Unchanged<'a> {
    schemas: &'a Schemas,
    /// References are judged by the instances that this file has.
    classes: &'a Classes<'a>,
    known: HashMap<(Domain, Domain), bool>,
    /// The pairs that are being judged. A type that contains itself comes back to one of them.
    open: Vec<(Domain, Domain)>,
}

impl<'a> Unchanged<'a> {
    pub fn new(schemas: &'a Schemas, classes: &'a Classes<'a>) -> Self {
        Self { schemas, classes, known: HashMap::default(), open: Vec::new() }
    }

    pub fn holds(&mut self, was: Domain, is: Domain) -> bool {
        if let Some(&known) = self.known.get(&(was, is)) {
            return known;
        }
        if self.open.contains(&(was, is)) {
            return true;
        }
        if self.open.len() > step_runtime::limits::NESTING.into() {
            return false;
        }
        self.open.push((was, is));
        let holds = self.judge(was, is);
        self.open.pop();
        // An inner answer may rest on an open pair that then turns out to change.
        if !holds || self.open.is_empty() {
            self.known.insert((was, is), holds);
        }
        holds
    }

    fn judge(&mut self, was: Domain, is: Domain) -> bool {
        use Domain::*;
        let (old, new) = (&self.schemas.old, &self.schemas.new);
        match (Form::of(old, was), Form::of(new, is)) {
            (Form::Entity(narrow), Form::Entity(wide) | Form::Select(wide)) => {
                self.stay(narrow, wide)
            }
            (Form::Select(narrow), Form::Select(wide)) => {
                let leaves = Hierarchy::leaves(old.tables(), narrow).into_iter();
                let mut defined = leaves.filter(|&id| !old.tables()[id].is_entity());
                self.stay(narrow, wide) && defined.all(|leaf| self.is_still_named(leaf, wide))
            }
            (Form::Enumeration(before), Form::Enumeration(after)) => {
                items_of(old, before).all(|item| {
                    items_of(new, after).any(|it| it == item)
                        && !self.schemas.renamed_items.contains_key(&(before, item.to_owned()))
                })
            }
            (Form::Plain(Aggregate(before)), Form::Plain(Aggregate(after))) => {
                self.holds(old.tables()[before.element], new.tables()[after.element])
            }
            (Form::Plain(before), Form::Plain(after)) => matches!(
                (before, after),
                (Integer, Integer)
                    | (Real | Number, Real | Number)
                    | (Boolean, Boolean)
                    | (Boolean | Logical, Logical)
                    | (String(_), String(_))
                    | (Binary(_), Binary(_))
            ),
            _ => false,
        }
    }

    /// Whether each instance of the old type `narrow` becomes one of the new type `wide`.
    fn stay(&self, narrow: TypeId, wide: TypeId) -> bool {
        self.classes.all.iter().all(|it| !it.types.contains(narrow) || it.stays(Some(wide)))
    }

    /// Whether the new select takes a value of the old type `leaf` under the same name.
    fn is_still_named(&mut self, leaf: TypeId, select: TypeId) -> bool {
        let (old, new) = (&self.schemas.old, &self.schemas.new);
        self.schemas.counterpart(leaf).is_some_and(|is| {
            new.tables()[is].name.eq_ignore_ascii_case(&old.tables()[leaf].name)
                && new.hierarchy().is_a(is, select)
                && self.holds(Domain::Named(leaf), Domain::Named(is))
        })
    }
}
