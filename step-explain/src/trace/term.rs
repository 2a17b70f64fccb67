//! An expression in its scope, and where its value came from.

use express_model::ir::{AttributeRef, Condition, Expr, Node, VariableId};
use step_runtime::rules::Value;
use step_runtime::schema::{AttributeId, AttributeKind};

use super::{Inquiry, Place, Scope};

/// Strips from `expr` the wrappers that the compiler added, and any `\entity` qualifier.
pub fn as_written(mut expr: &Expr) -> &Expr {
    while let Expr::At(_, inner)
    | Expr::Convert(inner, _)
    | Expr::Blame(inner)
    | Expr::Among(inner, _)
    | Expr::Kept(_, inner)
    | Expr::CountDistinct(_, inner)
    | Expr::Content(inner)
    | Expr::Share(inner)
    | Expr::Part(inner, _)
    | Expr::Group(inner, _) = expr
    {
        expr = inner;
    }
    expr
}

/// `condition` without the cache that the optimiser may have put around it.
pub fn condition_as_written(condition: &Condition) -> &Condition {
    match condition {
        Condition::Value(Expr::Kept(_, kept)) => match &**kept {
            Expr::Condition(inner) => inner,
            _ => condition,
        },
        _ => condition,
    }
}

/// An expression, with the scope in which to evaluate it.
#[derive(Clone)]
pub struct Term<'m> {
    pub expr: &'m Expr,
    pub scope: Scope<'m>,
}

/// How a variable came by its value.
pub enum Origin<'m> {
    /// It is an argument, or was assigned this expression as a whole.
    Expression(Term<'m>),
    /// It was assigned a literal here, so what matters is which branches ran.
    Literal(Place<'m>),
    /// It was built up step by step, and last changed here.
    Steps(Place<'m>),
}

impl<'m> Term<'m> {
    pub fn new(expr: &'m Expr, scope: &Scope<'m>) -> Self {
        Self { expr, scope: scope.clone() }
    }

    pub fn inquiry(&self) -> &Inquiry<'m> {
        &self.scope.inquiry
    }

    /// Another expression in the same scope.
    pub fn part(&self, expr: &'m Expr) -> Self {
        Self::new(expr, &self.scope)
    }

    pub fn value(&self) -> Value<'m> {
        self.scope.frame().value(self.expr)
    }

    /// Its value, unless it depends on the variable of a query that is only being described.
    pub fn known_value(&self) -> Option<Value<'m>> {
        let is_open = self.scope.unbound().any(|it| Node::Expr(self.expr).mentions(it));
        (!is_open).then(|| self.value())
    }

    /// Whether it is a literal, or an aggregate of them.
    pub fn is_literal(&self) -> bool {
        let is_literal = |expr| matches!(as_written(expr), Expr::Literal(_));
        match as_written(self.expr) {
            Expr::Aggregate(elements) => elements.iter().all(|it| is_literal(&it.value)),
            other => is_literal(other),
        }
    }

    /// For a variable of code that has statements: which, and where it is read.
    pub fn as_local(&self) -> Option<(VariableId, &Place<'m>)> {
        let &Expr::Variable(variable) = as_written(self.expr) else { return None };
        Some((variable, self.scope.place.as_ref()?))
    }

    /// `None` for anything but a parameter or a local variable.
    pub fn origin(&self) -> Option<Origin<'m>> {
        let (variable, here) = self.as_local()?;
        let Some(change) = here.changes_of(variable).next_back() else {
            return here.argument(variable).map(Origin::Expression);
        };
        let Some(assigned) = change.assigned() else { return Some(Origin::Steps(change)) };
        Some(if Node::Expr(assigned.expr).mentions(variable) {
            Origin::Steps(change)
        } else if assigned.is_literal() {
            Origin::Literal(change)
        } else {
            Origin::Expression(assigned)
        })
    }

    /// The expression that this one stands for, through arguments and assignments. Its value may
    /// differ by a conversion, as a bag does from a set.
    pub fn resolved(&self) -> Self {
        let mut term = self.clone();
        while let Some(Origin::Expression(earlier)) = term.origin() {
            term = earlier;
        }
        term.part(as_written(term.expr))
    }

    /// For a variable that was last assigned an attribute, as by `here := here.next`, that
    /// attribute. Otherwise this term.
    pub fn as_read(&self) -> Self {
        let resolved = self.resolved();
        let read = match resolved.origin() {
            Some(Origin::Steps(last)) => last.assigned(),
            _ => Some(resolved),
        };
        let read = read.filter(|it| matches!(as_written(it.expr), Expr::Attribute(..)));
        read.unwrap_or_else(|| self.clone())
    }

    /// For `owner.attribute`: the owner, and the declaration of the attribute that holds for it.
    pub fn attribute(&self) -> Option<(Value<'m>, AttributeId)> {
        let (owner, original) = self.original_attribute()?;
        let schema = self.inquiry().model.schema();
        let effective = schema.hierarchy().effective(schema.tables(), original, |it| owner.is(it));
        Some((owner, effective))
    }

    /// For `owner.attribute`: the attribute, if the owner's record has another of the same name.
    pub fn ambiguous_attribute(&self) -> Option<AttributeId> {
        let (owner, original) = self.original_attribute()?;
        let (tables, slots) = (self.inquiry().tables(), self.inquiry().slots(&owner));
        let is_namesake = |&other: &AttributeId| {
            other != original && tables[other].name.eq_ignore_ascii_case(&tables[original].name)
        };
        slots.iter().any(is_namesake).then_some(original)
    }

    fn original_attribute(&self) -> Option<(Value<'m>, AttributeId)> {
        let Expr::Attribute(owner, attribute) = as_written(self.expr) else { return None };
        let owner = self.part(owner).known_value()?;
        let original = match attribute {
            AttributeRef::Exact(id) => *id,
            AttributeRef::OneOf(ids, declared) => owner.attribute_meant(*declared, ids)?,
        };
        owner.is(self.inquiry().tables()[original].owner).then_some((owner, original))
    }

    /// For a derived attribute: its formula.
    pub fn formula(&self) -> Option<Self> {
        let (owner, attribute) = self.attribute()?;
        let AttributeKind::Derived(id) = self.inquiry().tables()[attribute].kind else {
            return None;
        };
        let formula = self.inquiry().program.formulas.get(id.index())?;
        let scope = Scope::new(self.scope.inquiry.clone(), owner, &formula.variables);
        Some(Self { expr: &formula.value, scope })
    }

    /// The instance whose record stores this value, if it is an explicit attribute or a member of
    /// one.
    pub fn holder(&self) -> Option<Value<'m>> {
        let mut term = self.resolved();
        while let Expr::Index(aggregate, _) = term.expr {
            term = term.part(aggregate).resolved();
        }
        let (owner, attribute) = term.attribute()?;
        (owner.id().is_some() && self.inquiry().tables()[attribute].is_explicit()).then_some(owner)
    }
}
