//! A value as a [`Parameter`] that can be understood without knowing where it came from.

use super::value::View;
use super::{Cx, Value};
use crate::{Binary, Parameter};

impl<'m> Value<'m> {
    /// This value, with the name of its defined type, and likewise each member of an aggregate.
    pub(crate) fn to_typed_parameter(&self, cx: Cx<'m>) -> Parameter {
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
            View::Aggregate(all) => {
                Parameter::List(all.iter().map(|each| each.to_typed_parameter(cx)).collect())
            }
        };
        match self.defined.and_then(|resolved| resolved.defined) {
            Some(id) => Parameter::typed(&tables[id].name.to_ascii_uppercase(), plain),
            None => plain,
        }
    }
}
