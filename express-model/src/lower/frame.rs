//! The variables and the context of one check, formula or function.

use express_parser::ast::Ident;
use step_schema::TypeId;

use super::convert::{Bounds, Target};
use super::signature::Signatures;
use super::{INDETERMINATE, Typed};
use crate::ir::{Expr, Literal, Statement, Ty, Variable, VariableId};
use crate::model::Model;
use crate::name::{Map, Name};
use crate::optimise::fold;
use crate::scope::ScopeId;

/// The state of lowering one rule, formula or function. Most of `lower` is methods of this.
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
    /// The variables to pass to nested algorithms: those that this one captured, and then its own.
    pub captures: Vec<VariableId>,
    pub exit: Exit,
    /// How many loops enclose the current statement.
    pub loops: usize,
    /// How many blocks of the IR enclose the current statement.
    pub depth: usize,
    /// Whether it shares variables with nested functions that may change them.
    pub has_side_effects: bool,
    /// How many errors had been reported when the present rule or function was begun.
    errors_before: usize,
}

/// What the lowering knows of a variable, and the IR doesn't keep.
pub(super) struct Slot {
    pub access: Access,
    pub bounds: Bounds,
    /// Whether its elements may be assigned by index, so that an array must exist beforehand.
    pub is_index_assigned: bool,
    /// Whether it holds a cell with the value, since nested functions may change it.
    pub is_shared: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Access {
    /// A parameter, a local or a temporary.
    Writable,
    /// A local whose declaration is yet to run.
    Pending,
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
    /// It is not allowed: this is not a function or a procedure.
    Never,
    /// It returns from a procedure, without a value.
    Plain,
    /// It returns a value of this type from a function.
    With(Target),
}

impl<'m, 'a> Frame<'m, 'a> {
    pub fn new(
        model: &'m Model<'a>,
        signatures: &'m Signatures<'a>,
        scope: ScopeId,
        this: Option<TypeId>,
    ) -> Self {
        let has_side_effects = (model.scopes.enclosing(scope))
            .any(|scope| signatures.captures(scope).iter().any(|capture| capture.is_shared));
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
            has_side_effects,
            errors_before: 0,
        }
    }

    /// Whether the code must stay unoptimised: in the reference evaluation, and where calls have
    /// side effects, so that it matters how often each runs.
    pub fn is_plain(&self) -> bool {
        self.model.goal.plain || self.has_side_effects
    }

    /// Runs `lower`, and returns its result unless it reported an error.
    pub fn unless_faulty<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> Option<T> {
        self.errors_before = self.model.report.errors();
        Some(lower(self)).filter(|_| !self.is_faulty())
    }

    /// Whether the present rule or function has had an error.
    pub fn is_faulty(&self) -> bool {
        self.model.report.errors() > self.errors_before
    }

    /// The value of `expr` if it is constant, whether or not it has been folded.
    pub fn constant(&self, expr: &Expr) -> Option<Literal> {
        match expr.bare() {
            Expr::Literal(literal) => Some(literal.clone()),
            Expr::Negate(value) => fold::negate(&self.constant(value)?),
            Expr::Arithmetic(op, left, right) => {
                fold::arithmetic(*op, &self.constant(left)?, &self.constant(right)?)
            }
            Expr::Call(id, _) => {
                self.model.constants.get(&self.model.functions[id.index()]).cloned()
            }
            _ => None,
        }
    }

    pub fn add_variable(&mut self, name: &str, ty: Ty, access: Access) -> VariableId {
        self.variables.push(Variable { name: name.to_owned(), ty });
        self.slots.push(Slot {
            access,
            bounds: Vec::new(),
            is_index_assigned: false,
            is_shared: false,
        });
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

    /// Runs `inside` with `name` bound, and then restores any binding that this shadowed.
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

    /// The value of `variable`.
    pub fn read(&self, variable: VariableId) -> Typed {
        let mut value = self.held_by(variable);
        if self.slots[variable.index()].is_shared {
            value.expr = Expr::Content(Box::new(value.expr));
        }
        value
    }

    /// What `variable` itself holds, which is a cell if it is shared.
    pub fn held_by(&self, variable: VariableId) -> Typed {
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

    /// Evaluates an index or a bound now, into a temporary, so that later assignments to the
    /// variables in `expr` do not change it.
    pub fn pin(&mut self, name: &str, expr: &mut Expr, block: &mut Vec<Statement>) {
        if let Some(literal) = self.constant(expr) {
            *expr = Expr::Literal(literal);
            return;
        }
        match expr.bare() {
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
