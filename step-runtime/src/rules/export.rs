//! A value as the [`Parameter`] that a file would hold.

use std::cell::RefCell;
use std::sync::Arc;

use foldhash::HashMap;

use super::entity::{BuiltEntity, Entity};
use super::value::View;
use super::{Cx, Importer, Loose, LooseEntities, Target, Value};
use crate::schema::{Domain, DomainId, Form, Resolved, whole};
use crate::typed::most_specific_member;
use crate::{Binary, Id, Logical, Parameter};

impl<'m> Value<'m> {
    /// This value as a file would write it for an attribute of type `domain`.
    pub(crate) fn to_parameter(&self, cx: Cx<'m>, domain: DomainId) -> Parameter {
        let declared = cx.schema().resolve(domain);
        let in_select = self.defined.filter(|_| matches!(declared.form, Form::Select(_)));
        let element = match in_select.unwrap_or(declared).form {
            Form::Aggregate(id) => match cx.schema().tables()[id] {
                Domain::Aggregate(aggregate) => aggregate.element,
                _ => domain,
            },
            _ => domain,
        };
        self.export(cx, in_select, &|member| member.to_parameter(cx, element))
    }

    /// This value with the name of its defined type, and likewise each member of an aggregate. It
    /// can be understood without knowing its attribute.
    pub(crate) fn to_typed_parameter(&self, cx: Cx<'m>) -> Parameter {
        self.export(cx, self.defined, &|member| member.to_typed_parameter(cx))
    }

    /// `named` is the type whose name is written round the value, if any.
    fn export(
        &self,
        cx: Cx<'m>,
        named: Option<&Resolved>,
        export_member: &dyn Fn(Self) -> Parameter,
    ) -> Parameter {
        let tables = cx.schema().tables();
        let plain = match self.view() {
            View::Indeterminate => return Parameter::Unset,
            View::Entity(entity) => return entity.to_parameter(),
            View::Logical(logical) => crate::Codec::encode(&logical),
            View::Integer(integer) => Parameter::Integer(integer),
            View::Real(real) => Parameter::Real(real),
            View::Text(text) => Parameter::String(text.to_owned()),
            View::Binary(bits) => {
                Parameter::Binary(Binary(bits.bytes().map(|bit| bit == b'1').collect()))
            }
            View::Item(item) => Parameter::Enumeration(tables[item].to_string()),
            View::Aggregate(all) => Parameter::List(all.iter().map(export_member).collect()),
        };
        match named.and_then(|resolved| resolved.defined) {
            Some(id) => Parameter::typed(&tables[id].name.to_ascii_uppercase(), plain),
            None => plain,
        }
    }
}

/// Converts the result of a function for generated structs to read. Each entity value that is in no
/// model becomes a reference to a [loose](super::loose) entity.
pub(crate) struct Exporter<'m> {
    cx: Cx<'m>,
    /// The id of each entity value by its address. The value is kept so that no other takes that.
    ids: RefCell<HashMap<*const BuiltEntity<'m>, (Id, Value<'m>)>>,
    loose: RefCell<LooseEntities>,
}

impl<'m> Exporter<'m> {
    /// The loose entities that came in through `importer` keep their ids.
    pub fn after(importer: Importer<'_, 'm>, cx: Cx<'m>) -> Self {
        let ids = importer.built.into_inner().into_iter().filter_map(|(id, value)| {
            let Entity::Built(built) = value.entity()? else { return None };
            Some((std::ptr::from_ref(built), (id, value)))
        });
        Self { cx, ids: RefCell::new(ids.collect()), loose: RefCell::default() }
    }

    /// The loose entities that the converted values refer to, directly or not.
    pub fn finish(self) -> LooseEntities {
        self.loose.into_inner()
    }

    /// `value`, which is of the type `target`.
    pub fn parameter(&self, value: &Value<'m>, target: Target<'_, 'm>) -> Parameter {
        let (schema, form) = (self.cx.schema(), target.form());
        match (value.view(), form) {
            (_, Some(Form::Any)) => value.to_typed_parameter(self.cx),
            (View::Entity(Entity::Built(built)), Some(Form::Select(select))) => {
                // A select finds its variant by asking the model, which does not know this id. So the
                // reference is given the name of its member.
                let reference = Parameter::Reference(self.keep(value, built));
                match most_specific_member(schema, select, |member| value.is(member)) {
                    Some(member) => Parameter::typed(&schema.tables()[member].name, reference),
                    None => reference,
                }
            }
            (View::Entity(Entity::Built(built)), _) => {
                Parameter::Reference(self.keep(value, built))
            }
            // Functions that are declared BOOLEAN often return a comparison with `?`.
            (View::Logical(Logical::Unknown), Some(Form::Boolean)) => Parameter::Unset,
            (View::Real(real), Some(Form::Integer)) => {
                whole(real).map_or(Parameter::Real(real), Parameter::Integer)
            }
            _ => {
                let in_select = value.defined.filter(|_| matches!(form, Some(Form::Select(_))));
                let element = in_select.map_or(target, Target::Resolved).members(schema).element;
                value.export(self.cx, in_select, &|member| self.parameter(&member, element))
            }
        }
    }

    fn keep(&self, value: &Value<'m>, built: &BuiltEntity<'m>) -> Id {
        let new = || (Id::next_loose(), value.clone());
        let id = self.ids.borrow_mut().entry(std::ptr::from_ref(built)).or_insert_with(new).0;
        if !self.loose.borrow().contains_key(&id) {
            let schema = self.cx.schema();
            let values = built.fields.iter().map(|(attribute, value)| {
                let target = Target::of_domain(schema.tables()[*attribute].domain, schema);
                (*attribute, self.parameter(value, target))
            });
            let loose = Loose { parts: built.parts.to_vec(), values: values.collect() };
            self.loose.borrow_mut().insert(id, Arc::new(loose));
        }
        id
    }
}
