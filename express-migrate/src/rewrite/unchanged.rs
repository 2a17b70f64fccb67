//! Whether every value of an old type is written the same way under a new one.
//!
//! Most attributes are like that, and their values need not be looked at. It also means that a
//! value which was already faulty stays exactly as it is.

use foldhash::{HashMap, HashSet};
use step_runtime::schema::{Domain, Hierarchy, TypeId};

use super::class::Classes;
use crate::schemas::{Form, Schemas, items_of};

pub(super) struct Unchanged<'a> {
    schemas: &'a Schemas,
    /// References are judged by the instances that this file has.
    classes: &'a Classes<'a>,
    known: HashMap<(Domain, Domain), bool>,
    /// The pairs that the outermost question has met so far, and takes to be unchanged. So each is
    /// judged once, even in a type that contains itself or reaches another type in many ways.
    assumed: HashSet<(Domain, Domain)>,
    depth: u16,
}

impl<'a> Unchanged<'a> {
    pub fn new(schemas: &'a Schemas, classes: &'a Classes<'a>) -> Self {
        let (known, assumed) = Default::default();
        Self { schemas, classes, known, assumed, depth: 0 }
    }

    /// Whether every value of the old type `was` is written the same way under the new type `is`.
    pub fn holds(&mut self, was: Domain, is: Domain) -> bool {
        if let Some(&known) = self.known.get(&(was, is)) {
            return known;
        }
        if !self.assumed.insert((was, is)) {
            return true;
        }
        self.depth += 1;
        let holds = self.depth <= step_runtime::limits::NESTING && self.judge(was, is);
        self.depth -= 1;
        // One pair that changes makes the outermost change too. So the assumptions were right if
        // that one holds, and tell nothing otherwise.
        if !holds {
            self.known.insert((was, is), false);
        }
        if self.depth == 0 {
            self.known.extend(self.assumed.drain().filter(|_| holds).map(|pair| (pair, true)));
        }
        holds
    }

    fn judge(&mut self, was: Domain, is: Domain) -> bool {
        use Domain::*;
        let (old, new) = (&self.schemas.old, &self.schemas.new);
        match (Form::of(old, was), Form::of(new, is)) {
            (Form::Entity(narrow), Form::Entity(wide) | Form::Select(wide)) => {
                self.instances_stay(narrow, wide)
            }
            (Form::Select(narrow), Form::Select(wide)) => {
                let leaves = Hierarchy::leaves(old.tables(), narrow).into_iter();
                let mut defined = leaves.filter(|&id| !old.tables()[id].is_entity());
                self.instances_stay(narrow, wide)
                    && defined.all(|leaf| self.keeps_type_name(leaf, wide))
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
    fn instances_stay(&self, narrow: TypeId, wide: TypeId) -> bool {
        self.classes.all.iter().all(|it| !it.types.contains(narrow) || it.stays(Some(wide)))
    }

    /// Whether the new select takes a value of the old type `leaf` under the same name.
    fn keeps_type_name(&mut self, leaf: TypeId, select: TypeId) -> bool {
        let (old, new) = (&self.schemas.old, &self.schemas.new);
        self.schemas.counterpart(leaf).is_some_and(|is| {
            new.tables()[is].name.eq_ignore_ascii_case(&old.tables()[leaf].name)
                && new.hierarchy().is_a(is, select)
                && self.holds(Domain::Named(leaf), Domain::Named(is))
        })
    }
}
