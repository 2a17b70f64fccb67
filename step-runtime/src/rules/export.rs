//! A value as the [`Parameter`] that a file would hold.

use super::value::View;
use super::{Cx, Value};
use crate::schema::{Domain, DomainId, Form, Resolved};
use crate::{Binary, Parameter};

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
