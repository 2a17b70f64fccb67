//! The variables and the context of one check, formula or function.

use express_parser::ast::Ident;
use step_schema::TypeId;

use super::convert::{Bounds, Target};
use super::signature::Signatures;
use super::{INDETERMINATE, Typed};
use crate::ir::{Expr, Statement, Ty, Variable, VariableId};
use crate::model::Model;
use crate::name::{Map, Name};
use crate::scope::ScopeId;

pub(super) struct Frame<'m, 'a> {
    pub model: &'m Model<'a>,
    pub signatures: &'m Signatures<'a>,
    pub scope: ScopeId,
    /// The type of `SELF`.
    pub this: Option<TypeId>,
    pub variables: Vec<Variable>,
    /// Parallel to `variables`.
    pub slots: Vec<Slot>,
    bindings: Map<Name<'a>, Binding>,
    /// What nested algorithms are given: the variables that this one was, and then its own.
    pub captures: Vec<VariableId>,
    pub exit: Exit,
    /// How many loops enclose the current statement.
    pub loops: usize,
    /// How many blocks of the IR do.
    pub depth: usize,
}

/// What the lowering knows of a variable, and the IR doesn't keep.
pub(super) struct Slot {
    pub access: Access,
    pub bounds: Bounds,
    pub is_index_assigned: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Access {
    /// A parameter, a local or a temporary.
    Writable,
    /// A local whose declaration is yet to run.
    Pending,
    /// A variable of an enclosing algorithm, of which a function has only a copy.
    Copied,
    /// A loop counter, or the variable of a query.
    ReadOnly,
}

#[derive(Clone)]
pub(super) enum Binding {
    Variable(VariableId),
    Alias(Box<Typed>),
}

/// What `RETURN` may do.
#[derive(Clone)]
pub(super) enum Exit {
    Never,
    Plain,
    With(Target),
}

impl<'m, 'a> Frame<'m, 'a> {
    pub fn new(
        model: &'m Model<'a>,
        signatures: &'m Signatures<'a>,
        scope: ScopeId,
        this: Option<TypeId>,
    ) -> Self {
        Self {
            model,
            signatures,
            scope,
            this,
            variables: Vec::new(),
            slots: Vec::new(),
            bindings: Map::default(),
            captures: Vec::new(),
            exit: Exit::Never,
            loops: 0,
            depth: 0,
        }
    }

    pub fn add_variable(&mut self, name: &str, ty: Ty, access: Access) -> VariableId {
        self.variables.push(Variable { name: name.to_owned(), ty });
        self.slots.push(Slot { access, bounds: Vec::new(), is_index_assigned: false });
        VariableId(self.slots.len() as u32 - 1)
    }

    pub fn forget_variables_from(&mut self, count: usize) {
        self.variables.truncate(count);
        self.slots.truncate(count);
    }

    pub fn binding(&self, name: &'a Ident) -> Option<&Binding> {
        self.bindings.get(&name.into())
    }

    /// Binds `name` for the rest of the frame.
    pub fn bind(&mut self, name: &'a Ident, variable: VariableId) {
        self.bindings.insert(name.into(), Binding::Variable(variable));
    }

    /// Binds `name` for `inside` alone.
    pub fn with<T>(
        &mut self,
        name: &'a Ident,
        binding: Binding,
        inside: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let hidden = self.bindings.insert(name.into(), binding);
        let result = inside(self);
        match hidden {
            Some(hidden) => self.bindings.insert(name.into(), hidden),
            None => self.bindings.remove(&name.into()),
        };
        result
    }

    pub fn bound_names(&self) -> impl Iterator<Item = &'a str> {
        self.bindings.keys().map(|name| name.0)
    }

    pub fn read(&self, variable: VariableId) -> Typed {
        let is_pending = self.slots[variable.index()].access == Access::Pending;
        let expr = if is_pending { INDETERMINATE } else { Expr::Variable(variable) };
        Typed::new(expr, self.variables[variable.index()].ty.clone())
    }

    /// Stores `value` in a new temporary.
    pub fn temporary(
        &mut self,
        name: &str,
        value: Typed,
        block: &mut Vec<Statement>,
    ) -> VariableId {
        let variable = self.add_variable(name, value.ty, Access::Writable);
        block.push(Statement::Declare(variable, value.expr));
        variable
    }

    /// Fixes the value of an index or a bound, which must not follow later assignments.
    pub fn pin(&mut self, name: &str, expr: &mut Expr, block: &mut Vec<Statement>) {
        match expr {
            Expr::Literal(_) => {}
            Expr::Variable(id) if self.slots[id.index()].access == Access::ReadOnly => {}
            _ => {
                let value = Typed::new(std::mem::replace(expr, INDETERMINATE), Ty::Integer);
                let variable = self.temporary(name, value, block);
                self.slots[variable.index()].access = Access::ReadOnly;
                *expr = Expr::Variable(variable);
            }
        }
    }
}
