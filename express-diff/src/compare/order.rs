//! Decides whether reordering an enumeration's items can change a result.
//!
//! Files write items by name, so their order matters only to code such as `size < large`.

use express_model::ir::{
    BuiltIn, Comparison, Condition, Conversion, Expr, Literal, Node, Program, Purpose, Ty, Variable,
};
use step_schema::{AttributeId, Domain, Hierarchy, RuleOwner, TypeId, TypeKind, TypeSet};

use crate::side::Side;

/// Whether an expression can be a value of the enumeration, or an aggregate of such values.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Holds {
    Never,
    /// It is `GENERIC`, so it can only if some other code reads such a value and passes it in.
    IfGiven,
    /// Its type is the enumeration, or admits it.
    ByType,
}

/// The variables of a piece of code, and the type of its `SELF`.
#[derive(Clone, Copy)]
struct Scope<'a> {
    variables: &'a [Variable],
    this: Option<TypeId>,
}

struct Enumeration<'a> {
    side: &'a Side<'a>,
    id: TypeId,
}

/// Whether any code applies `<` or the like to what may be two values of `enumeration`.
pub(super) fn is_compared_by_order(side: &Side<'_>, enumeration: TypeId) -> bool {
    let enumeration = Enumeration { side, id: enumeration };
    let (mut is_read, mut is_ordered) = (false, false);
    for (root, scope) in roots(side, &side.schema.program) {
        let may_hold = |expr| enumeration.in_value(expr, scope) != Holds::Never;
        for node in root.descendants() {
            use Comparison::*;
            match node {
                Node::Expr(expr) => {
                    is_read = is_read || enumeration.in_value(expr, scope) == Holds::ByType
                }
                Node::Condition(Condition::Compare(
                    Less | LessOrEqual | Greater | GreaterOrEqual,
                    left,
                    right,
                )) => {
                    is_ordered |= may_hold(left) && may_hold(right);
                }
                Node::Condition(Condition::Interval(low, _, item, _, high)) => {
                    is_ordered |= may_hold(item) && (may_hold(low) || may_hold(high));
                }
                _ => {}
            }
        }
    }
    is_read && is_ordered
}

/// Every top-level statement, condition and formula of a schema, with its scope.
fn roots<'a>(side: &Side<'_>, program: &'a Program) -> Vec<(Node<'a>, Scope<'a>)> {
    let mut all = Vec::new();
    for (check, rule) in program.checks.iter().zip(side.tables.rules.iter()) {
        let this = if let RuleOwner::Type(owner) = rule.owner { Some(owner) } else { None };
        let scope = Scope { variables: &check.variables, this };
        all.extend(check.statements.iter().map(|it| (Node::Statement(it), scope)));
        all.push((Node::Condition(&check.condition), scope));
    }
    for function in &program.functions {
        let scope = Scope { variables: &function.variables, this: None };
        all.extend(function.body.iter().map(|it| (Node::Statement(it), scope)));
    }
    for formula in &program.formulas {
        let this = if let Purpose::Bound(owner) = formula.purpose { Some(owner) } else { None };
        all.push((Node::Expr(&formula.value), Scope { variables: &formula.variables, this }));
    }
    all
}

impl Enumeration<'_> {
    fn in_value(&self, expr: &Expr, scope: Scope<'_>) -> Holds {
        let (tables, program) = (self.side.tables, &self.side.schema.program);
        let most = |all: &mut dyn Iterator<Item = &Expr>| {
            all.map(|it| self.in_value(it, scope)).max().unwrap_or(Holds::Never)
        };
        let attribute = |&id: &AttributeId| self.in_domain(tables[tables[id].domain]);
        match expr {
            Expr::This => scope.this.map_or(Holds::Never, |id| self.in_domain(Domain::Named(id))),
            Expr::Literal(Literal::Item(item)) => match &tables[self.id].kind {
                TypeKind::Enumeration(items) if items.contains(item) => Holds::ByType,
                _ => Holds::Never,
            },
            Expr::Variable(id) => self.in_type(&scope.variables[id.index()].ty),
            Expr::Call(id, _) => self.in_type(&program.functions[id.index()].result),
            Expr::Attribute(_, read) => {
                read.candidates().iter().map(attribute).max().unwrap_or(Holds::Never)
            }
            Expr::Convert(_, Conversion::Defined(id)) => self.in_domain(Domain::Named(*id)),
            Expr::At(_, inner)
            | Expr::Content(inner)
            | Expr::Convert(inner, _)
            | Expr::Index(inner, _)
            | Expr::Kept(_, inner)
            | Expr::Blame(inner) => self.in_value(inner, scope),
            Expr::Query(filter) => self.in_value(&filter.source, scope),
            Expr::Arithmetic(_, left, right) => most(&mut [&**left, right].into_iter()),
            Expr::Aggregate(elements) => most(&mut elements.iter().map(|it| &it.value)),
            Expr::BuiltIn(BuiltIn::Nvl, arguments) => most(&mut arguments.iter()),
            _ => Holds::Never,
        }
    }

    fn in_type(&self, ty: &Ty) -> Holds {
        match ty {
            Ty::Any | Ty::Labelled(_) => Holds::IfGiven,
            Ty::Named(id) => self.in_domain(Domain::Named(*id)),
            Ty::Aggregate(_, element) => self.in_type(element),
            _ => Holds::Never,
        }
    }

    fn in_domain(&self, domain: Domain) -> Holds {
        let tables = self.side.tables;
        let (mut pending, mut seen) = (vec![domain], TypeSet::default());
        while let Some(next) = pending.pop() {
            match next {
                Domain::Any => return Holds::ByType,
                Domain::Aggregate(aggregate) => pending.push(tables[aggregate.element]),
                Domain::Named(id) if Hierarchy::base(tables, id) == self.id => {
                    return Holds::ByType;
                }
                Domain::Named(id) if seen.insert(id) => match &tables[id].kind {
                    TypeKind::Defined(underlying) => pending.push(tables[*underlying]),
                    TypeKind::Select(members) => {
                        pending.extend(members.iter().copied().map(Domain::Named))
                    }
                    _ => {}
                },
                _ => {}
            }
        }
        Holds::Never
    }
}
