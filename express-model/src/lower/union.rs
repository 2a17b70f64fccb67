//! `+`, `-` and `*` on aggregates (ISO 10303-11, 12.6.2 to 12.6.4).
//!
//! `a + b` joins two aggregates, or adds one operand to the other as a member. Where members may be
//! aggregates themselves, the values cannot always tell which is meant: `rows + []` may add nothing,
//! or an empty row. So the static types decide, and the values only where those say too little.

use express_parser::Span;
use step_schema::{AggregateKind, Hierarchy};

use super::Typed;
use super::convert::Target;
use super::frame::Frame;
use crate::ir::{Arithmetic, Conversion, Expr, Ty};
use crate::model::{Model, Sorts};

/// How surely a value of one type can be stored as another type, from worst to best.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    No,
    /// Too little is known of one of the two.
    Maybe,
    /// They are of one sort, as numbers or entities are.
    Likely,
    Exact,
}

/// What the operands of `+` or `-` are to each other.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Roles {
    Aggregates,
    RightIsMember,
    LeftIsMember,
}

fn fit(model: &Model<'_>, value: &Ty, place: &Ty, levels: usize) -> Fit {
    match (value, place) {
        (Ty::Labelled(a), Ty::Labelled(b)) if a == b => return Fit::Exact,
        (&Ty::Named(a), &Ty::Named(b)) if model.hierarchy.is_a(a, b) => return Fit::Exact,
        _ if value.is_generic() || place.is_generic() || levels == 0 => return Fit::Maybe,
        _ => {}
    }
    let sorts = model.sorts(value);
    match (model.aggregate(value), model.aggregate(place), model.base(place)) {
        _ if !sorts.overlaps(model.sorts(place)) => Fit::No,
        (Some((_, value)), Some((_, place)), _) => fit(model, value, place, levels - 1),
        (Some(_), None, Some(select)) => {
            let members = Hierarchy::leaves(&model.tables, select).into_iter();
            let fits = members.map(|member| fit(model, value, &Ty::Named(member), levels - 1));
            fits.max().unwrap_or(Fit::No).min(Fit::Likely)
        }
        _ if sorts.overlaps(Sorts::AGGREGATE) => Fit::Maybe,
        _ => Fit::Likely,
    }
}

fn is_empty_initialiser(value: &Typed) -> bool {
    matches!(value.expr.bare(), Expr::Aggregate(members) if members.is_empty())
}

impl Frame<'_, '_> {
    /// `left op right`, where the result is surely an aggregate.
    pub fn on_aggregates(&self, op: Arithmetic, left: Typed, right: Typed, span: Span) -> Typed {
        let roles = match op {
            Arithmetic::Multiply => Some(Roles::Aggregates),
            _ => self.roles(op, &left, &right),
        };
        let ty = self.result_type(op, roles, &left, &right);
        let exact = self.exact_operator(op, roles, &left.ty, &right.ty);
        let (left_ty, right_ty) = (left.ty.clone(), right.ty.clone());
        let operand = |value, other: &Ty, is_member| {
            let value = self.as_declared_bag(value);
            let is_joined = op != Arithmetic::Multiply;
            Box::new(if is_joined {
                self.joining(value, other, is_member, span)
            } else {
                value.expr
            })
        };
        let left = operand(left, &right_ty, roles == Some(Roles::LeftIsMember));
        let right = operand(right, &left_ty, roles == Some(Roles::RightIsMember));
        Typed::new(Expr::Arithmetic(exact, left, right), ty)
    }

    fn may_be_aggregate(&self, ty: &Ty) -> bool {
        self.model.sorts(ty).overlaps(Sorts::AGGREGATE)
    }

    /// Decides from the static types whether this joins two aggregates, or adds or removes a
    /// member. `None` if only the run-time values can tell.
    fn roles(&self, op: Arithmetic, left: &Typed, right: &Typed) -> Option<Roles> {
        let model = self.model;
        let fits = |value: &Ty, place: &Ty| fit(model, value, place, Model::MOST_LEVELS);
        let as_member = |member: &Typed, whole: &Typed| match self.may_be_aggregate(&whole.ty) {
            true => fits(&member.ty, &model.element(&whole.ty)),
            false => Fit::No,
        };
        let as_aggregates = if !self.may_be_aggregate(&left.ty) || !self.may_be_aggregate(&right.ty)
        {
            Fit::No
        } else if [left, right].iter().any(|operand| model.aggregate(&operand.ty).is_none()) {
            Fit::Maybe
        } else if is_empty_initialiser(left) || is_empty_initialiser(right) {
            Fit::Exact
        } else {
            let (mine, theirs) = (model.element(&left.ty), model.element(&right.ty));
            fits(&theirs, &mine).max(fits(&mine, &theirs))
        };
        // In the order in which the standard tries them.
        let readings = [
            (Roles::Aggregates, as_aggregates),
            (Roles::RightIsMember, as_member(right, left)),
            (
                Roles::LeftIsMember,
                if op == Arithmetic::Add { as_member(left, right) } else { Fit::No },
            ),
        ];
        let best = readings.iter().map(|&(_, fit)| fit).max().filter(|&best| best > Fit::No)?;
        let mut equals = readings.iter().filter(|&&(_, fit)| fit == best);
        let (first, _) = *equals.next()?;
        (best > Fit::Maybe || equals.next().is_none()).then_some(first)
    }

    /// The IR operator for these roles. It stays a plain `+` or `-` where no member can be an
    /// aggregate, since that is unambiguous and reads better in generated Rust.
    fn exact_operator(
        &self,
        op: Arithmetic,
        roles: Option<Roles>,
        left: &Ty,
        right: &Ty,
    ) -> Arithmetic {
        use Arithmetic::{Add, Append, Difference, Prepend, Remove, Subtract, Union};
        let has_rows = |ty| self.may_be_aggregate(&self.model.element(ty));
        match (op, roles) {
            (Add, Some(Roles::Aggregates)) if has_rows(left) || has_rows(right) => Union,
            (Subtract, Some(Roles::Aggregates)) if has_rows(left) || has_rows(right) => Difference,
            (Add, Some(Roles::RightIsMember)) if self.may_be_aggregate(right) => Append,
            (Subtract, Some(Roles::RightIsMember)) if self.may_be_aggregate(right) => Remove,
            (Add, Some(Roles::LeftIsMember)) if self.may_be_aggregate(left) => Prepend,
            _ => op,
        }
    }

    /// An operand that is declared as a `BAG` keeps repeats, even if its value is a set.
    fn as_declared_bag(&self, mut value: Typed) -> Typed {
        if matches!(self.model.aggregate(&value.ty), Some((Some(AggregateKind::Bag), _)))
            && self.may_hide_set(&value.expr, 0)
        {
            value.expr = Expr::Convert(Box::new(value.expr), Conversion::Bag);
        }
        value
    }

    /// An operand that is being joined to `whole`. If that is an aggregate of a select, tags the
    /// operand, or its members, with their defined type.
    fn joining(&self, value: Typed, whole: &Ty, is_member: bool, span: Span) -> Expr {
        let element = self.model.element(whole);
        if !self.model.is_select(&element) {
            value.expr
        } else if is_member || self.model.aggregate(&value.ty).is_none() {
            self.with_defined_type(value)
        } else {
            self.convert_kind(value, &Target::of(Ty::Aggregate(None, Box::new(element))), span)
        }
    }

    fn result_type(&self, op: Arithmetic, roles: Option<Roles>, left: &Typed, right: &Typed) -> Ty {
        use AggregateKind::{Array, Bag, Set};
        let model = self.model;
        let is_member =
            |operand: &Typed, role| roles == Some(role) || !self.may_be_aggregate(&operand.ty);
        let (left_is_member, right_is_member) =
            (is_member(left, Roles::LeftIsMember), is_member(right, Roles::RightIsMember));
        let kind_of = |operand: &Typed| model.aggregate(&operand.ty).and_then(|(kind, _)| kind);
        let is_initialiser = matches!(left.expr.bare(), Expr::Aggregate(_));
        let kind = match (kind_of(left), kind_of(right)) {
            (Some(Set), _) | (_, Some(Set)) if op == Arithmetic::Multiply => Some(Set),
            (Some(_), Some(_)) if op == Arithmetic::Multiply => Some(Bag),
            _ if op == Arithmetic::Multiply => None,
            (_, theirs) if left_is_member || (is_initialiser && !right_is_member) => theirs,
            (mine, _) => mine,
        };
        let members = |operand: &Typed, is_member| match is_member {
            true => Some(operand.ty.clone()),
            false => (!is_empty_initialiser(operand)).then(|| model.element(&operand.ty)),
        };
        let added = members(right, right_is_member).filter(|_| op == Arithmetic::Add);
        let all = members(left, left_is_member).into_iter().chain(added);
        let element = all.reduce(|a, b| model.join(&a, &b)).unwrap_or(Ty::Any);
        Ty::Aggregate(kind.filter(|&kind| kind != Array), Box::new(element))
    }
}
