//! What lowering learns of names from static types, which only an index needs.

use express_parser::Span;
use express_parser::ast::Ident;
use step_schema::AttributeId;

use crate::ir::Ty;
use crate::name::Map;
use crate::shared::Shared;

pub(crate) struct Notes {
    is_wanted: bool,
    /// The attributes that each name in an expression may be.
    pub attributes: Shared<Map<Span, Vec<AttributeId>>>,
    /// The type of each variable of a query, a loop or an alias.
    pub variables: Shared<Map<Span, Ty>>,
}

impl Notes {
    pub fn new(is_wanted: bool) -> Self {
        Self { is_wanted, attributes: Shared::default(), variables: Shared::default() }
    }

    pub fn attribute(&self, name: &Ident, candidates: &[AttributeId]) {
        if self.is_wanted {
            self.attributes.lock().insert(name.span, candidates.to_vec());
        }
    }

    pub fn is_attribute(&self, name: &Ident) -> bool {
        self.attributes.lock().contains_key(&name.span)
    }

    pub fn variable(&self, name: &Ident, ty: &Ty) {
        if self.is_wanted {
            self.variables.lock().insert(name.span, ty.clone());
        }
    }
}
