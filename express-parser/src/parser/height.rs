//! Computes the height of each node from those of its children, so that the limit on nesting is
//! checked without walking the tree.

use crate::ast::*;

/// The kind of a [`Node`].
pub trait Nests {
    /// The height of the tallest child, or 0.
    fn height_below(&self) -> u16;

    /// A childless node to put in place of one that was refused.
    fn stand_in() -> Self;
}

fn tallest<'a, K: 'a>(nodes: impl IntoIterator<Item = &'a Node<K>>) -> u16 {
    most(nodes, |node| node.height)
}

fn most<T>(items: impl IntoIterator<Item = T>, height: impl Fn(T) -> u16) -> u16 {
    items.into_iter().map(height).max().unwrap_or(0)
}

fn of_bounds(bounds: Option<&Bounds>) -> u16 {
    most(bounds, |bounds| tallest([&bounds.lower, &bounds.upper]))
}

fn of_rules(rules: &[DomainRule]) -> u16 {
    most(rules, |rule| rule.expr.height)
}

fn of_algorithm(params: &[Params], body: &Body) -> u16 {
    most(params, |params| params.ty.height)
        .max(tallest(&body.decls))
        .max(most(&body.locals, |locals| locals.ty.height.max(tallest(&locals.initial))))
        .max(tallest(&body.stmts))
}

impl Nests for ExprKind {
    fn height_below(&self) -> u16 {
        use ExprKind::*;
        match self {
            Integer(_) | Real(_) | String(_) | Binary(_) | Logical(_) => 0,
            Indeterminate | SelfRef | Pi | ConstE | Name(_) => 0,
            Call(call) => tallest(&call.args),
            Attribute(qualified) | Group(qualified) => qualified.base.height,
            Index(index) => tallest([&index.base, &index.index]).max(tallest(&index.end)),
            Unary(_, operand) => operand.height,
            Operation(operation) => tallest([&operation.left, &operation.right]),
            Aggregate(elements) => most(elements, |element| {
                element.value.height.max(tallest(element.repetition.as_deref()))
            }),
            Interval(interval) => tallest([&interval.low, &interval.item, &interval.high]),
            Query(query) => tallest([&query.source, &query.condition]),
        }
    }

    fn stand_in() -> Self {
        Self::Indeterminate
    }
}

impl Nests for StmtKind {
    fn height_below(&self) -> u16 {
        use StmtKind::*;
        match self {
            Null | Escape | Skip => 0,
            Alias(alias) => alias.target.height.max(tallest(&alias.body)),
            Assign { target, value } => target.height.max(value.height),
            Call(call) => tallest(&call.args),
            Case(case) => {
                most(&case.actions, |action| tallest(&action.labels).max(action.stmt.height))
                    .max(case.selector.height)
                    .max(tallest(&case.otherwise))
            }
            Compound(stmts) => tallest(stmts),
            If(stmt) => stmt.condition.height.max(tallest(stmt.then.iter().chain(&stmt.otherwise))),
            Repeat(repeat) => most(&repeat.increment, |counter| {
                tallest([&counter.from, &counter.to]).max(tallest(&counter.by))
            })
            .max(tallest(&repeat.while_condition))
            .max(tallest(&repeat.until_condition))
            .max(tallest(&repeat.body)),
            Return(value) => tallest(value.as_deref()),
        }
    }

    fn stand_in() -> Self {
        Self::Null
    }
}

impl Nests for TypeKind {
    fn height_below(&self) -> u16 {
        use TypeKind::*;
        match self {
            Named(_) | Boolean | Logical | Integer | Number | Generic(_) | GenericEntity(_) => 0,
            Real(precision) => tallest(precision.as_deref()),
            String(width) | Binary(width) => most(width, |width| width.width.height),
            Aggregate(ty) => of_bounds(ty.bounds.as_deref()).max(ty.element.height),
            GenericAggregate { element, .. } => element.height,
        }
    }

    fn stand_in() -> Self {
        Self::Generic(None)
    }
}

impl Nests for SupertypeKind {
    fn height_below(&self) -> u16 {
        match self {
            Self::Entity(_) => 0,
            Self::OneOf(operands) | Self::And(operands) | Self::AndOr(operands) => {
                tallest(operands)
            }
        }
    }

    fn stand_in() -> Self {
        Self::OneOf(Vec::new())
    }
}

impl Nests for DeclKind {
    fn height_below(&self) -> u16 {
        match self {
            Self::Constant(constant) => constant.ty.height.max(constant.value.height),
            Self::Type(decl) => of_rules(&decl.where_rules).max(match &decl.underlying {
                Underlying::Type(ty) => ty.height,
                Underlying::Enumeration(_) | Underlying::Select(_) => 0,
            }),
            Self::Entity(entity) => tallest(&entity.supertype_of)
                .max(most(&entity.explicit, |attrs| attrs.ty.height))
                .max(most(&entity.derived, |attr| attr.ty.height.max(attr.value.height)))
                .max(most(&entity.inverse, |attr| of_bounds(attr.bounds.as_deref())))
                .max(of_rules(&entity.where_rules)),
            Self::SubtypeConstraint(constraint) => tallest(&constraint.expr),
            Self::Function(function) => {
                of_algorithm(&function.params, &function.body).max(function.result.height)
            }
            Self::Procedure(procedure) => of_algorithm(&procedure.params, &procedure.body),
            Self::Rule(rule) => of_algorithm(&[], &rule.body).max(of_rules(&rule.where_rules)),
            Self::Broken(_) => 0,
        }
    }

    fn stand_in() -> Self {
        let name = Ident { text: "".into(), span: Span::default() };
        Self::Broken(Box::new(Broken { keyword: DeclKeyword::Function, name }))
    }
}
