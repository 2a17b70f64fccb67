//! The declared bounds of computed aggregates, for `HIBOUND` and `LOBOUND` (ISO 10303-11, 15.10 and
//! 15.13).
//!
//! For `s : SET [1:5] OF point`, `HIBOUND(s)` is 5, whatever the size of `s`. An aggregate from the
//! file, and any array, carries its bounds at run time. Those of a variable are known from its
//! declaration, so they are attached to its value only when that is passed elsewhere. That lets
//! `s := s + x` remain an update in place.

use std::sync::atomic::Ordering::Relaxed;

use step_schema::AggregateKind;

use super::convert::{Bounds, Target, at_level};
use super::frame::Frame;
use super::{INDETERMINATE, Typed};
use crate::ir::{BuiltIn, Conversion, Expr, Literal, Ty};
use crate::model::Model;

const ZERO: Expr = Expr::Literal(Literal::Integer(0));

/// The kind of `ty`, then of its elements, and so on while they are aggregates.
fn kinds<'t>(model: &'t Model<'_>, ty: &'t Ty) -> impl Iterator<Item = Option<AggregateKind>> {
    let levels =
        std::iter::successors(model.aggregate(ty), |(_, element)| model.aggregate(element));
    levels.map(|(kind, _)| kind).take(Model::MOST_LEVELS)
}

impl Target {
    /// With `[0:?]` for each list, bag or set that declares no bounds. A parameter or a result has
    /// no such default: it takes the bounds of its value.
    pub fn with_default_bounds(mut self, model: &Model<'_>) -> Self {
        for (bounds, kind) in self.bounds.iter_mut().zip(kinds(model, &self.ty)) {
            if kind.is_some_and(|kind| kind != AggregateKind::Array) {
                bounds.get_or_insert((ZERO, INDETERMINATE));
            }
        }
        self
    }
}

impl Frame<'_, '_> {
    /// `HIBOUND(value)` or `LOBOUND(value)`.
    pub fn bound_of(&self, which: BuiltIn, value: Typed) -> Expr {
        self.model.asks_for_bounds.store(true, Relaxed);
        let is_array = kinds(self.model, &value.ty).next() == Some(Some(AggregateKind::Array));
        let declared = self.declared_bounds(&value).into_iter().next().flatten();
        declared
            .map(|(lower, upper)| if which == BuiltIn::LoBound { lower } else { upper })
            .filter(|bound| !is_array || *bound != INDETERMINATE)
            .unwrap_or_else(|| Expr::BuiltIn(which, vec![value.expr]))
    }

    /// The bounds that `value` has from the declaration of a variable.
    pub fn declared_bounds(&self, value: &Typed) -> Bounds {
        if !self.model.keeps_bounds {
            return Vec::new();
        }
        let is_array = kinds(self.model, &value.ty).next() == Some(Some(AggregateKind::Array));
        self.bounds_in(&value.expr, is_array)
    }

    fn bounds_in(&self, expr: &Expr, is_array: bool) -> Bounds {
        match expr.bare() {
            Expr::Variable(variable) => self.slots[variable.index()].bounds.clone(),
            Expr::Content(cell) => self.bounds_in(cell, is_array),
            Expr::Index(base, _) => self.bounds_in(base, false).into_iter().skip(1).collect(),
            // The result of a query may be empty, but has the upper bound of its source (12.6.7).
            Expr::Query(filter) => {
                let mut bounds = self.bounds_in(&filter.source, is_array);
                if let Some(Some((lower, _))) = bounds.first_mut().filter(|_| !is_array) {
                    *lower = ZERO;
                }
                bounds
            }
            _ => Vec::new(),
        }
    }

    /// `value` with its declared bounds attached, for passing to a place that declares none.
    pub fn with_own_bounds(&self, value: Typed) -> Typed {
        let conversions = self.bounds_to_attach(&value, &Target::of(Ty::Any));
        let convert = |expr, conversion| Expr::Convert(Box::new(expr), conversion);
        Typed::new(conversions.into_iter().fold(value.expr, convert), value.ty)
    }

    /// The conversions that give `value` the bounds that it has in `target`.
    pub fn bounds_to_attach(&self, value: &Typed, target: &Target) -> Vec<Conversion> {
        if !self.model.keeps_bounds {
            return Vec::new();
        }
        let own = self.declared_bounds(value);
        let ty = if self.model.aggregate(&target.ty).is_some() { &target.ty } else { &value.ty };
        let conversion = |(level, kind): (usize, Option<AggregateKind>)| {
            let (lower, upper) = match target.bounds.get(level) {
                _ if kind == Some(AggregateKind::Array) => return None,
                Some(Some(_)) if target.is_variable => return None,
                Some(Some(declared)) => declared.clone(),
                _ => own.get(level)?.clone()?,
            };
            Some(at_level(level, Conversion::Bounds(Box::new(lower), Box::new(upper))))
        };
        let mut conversions: Vec<_> =
            kinds(self.model, ty).enumerate().filter_map(conversion).collect();
        conversions.reverse();
        conversions
    }
}
