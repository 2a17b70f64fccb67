//! `SELF\supertype.attribute` (9.2.3.4), and specialisation (9.2.7).

use express_parser::ast::Ident;
use step_schema::{AggregateKind, AttributeId, AttributeKind, TypeId, TypeKind};

use crate::ir::Ty;
use crate::model::Model;
use crate::name::Set;
use crate::scope::Wanted;
use crate::{Code, Diagnostic, Severity};

/// Links each redeclaration to its original attribute. `entities` must have supertypes first, since
/// a redeclaration may redeclare another.
pub(super) fn resolve(model: &mut Model<'_>, entities: &[TypeId]) {
    for &entity in entities {
        for id in model.hierarchy.own_attributes(entity).to_vec() {
            let name = model.attributes[id.index()].name;
            let Some(supertype) = &name.redeclares else {
                check_is_new(model, entity, &name.name);
                continue;
            };
            if let Some(inherited) = redeclared(model, entity, supertype, &name.name) {
                let original = model.tables.original(inherited);
                model.tables.attributes.to_mut()[id.index()].redeclares = Some(original);
                check_narrows(model, id, inherited);
            }
        }
    }
}

fn inherited(model: &Model<'_>, entity: TypeId, name: &Ident) -> Option<AttributeId> {
    let mut supertypes = model.tables[entity].supertypes().iter();
    supertypes.find_map(|&id| Some(model.attribute_of(id, name.as_str())?.declaration))
}

fn check_is_new(model: &Model<'_>, entity: TypeId, name: &Ident) {
    if model.attributes_named(name.as_str()).len() > 1
        && let Some(hidden) = inherited(model, entity, name)
    {
        let supertype = &model.tables[model.tables[hidden].owner].name;
        let message = format!("`{name}` hides the attribute that is inherited from `{supertype}`");
        model.report.push(
            Diagnostic::warning(Code::Duplicate, name.span, message)
                .with_help(format!("to redeclare it, write `SELF\\{supertype}.{name}`"))
                .with_related(model.attributes[hidden.index()].name.span, "it is declared here"),
        );
    }
}

fn redeclared<'a>(
    model: &Model<'a>,
    entity: TypeId,
    qualifier: &'a Ident,
    name: &Ident,
) -> Option<AttributeId> {
    let supertype = model.resolve_type(model.declaration(entity).1, qualifier, Wanted::Entity)?;
    if supertype != entity && model.hierarchy.ancestry(&model.tables, entity).contains(&supertype) {
        if let Some(found) = model.attribute_of(supertype, name.as_str()) {
            return Some(found.declaration);
        }
        let Some(found) = inherited(model, entity, name) else {
            model.report_no_attribute(supertype, name);
            return None;
        };
        let owner = &model.tables[model.tables[found].owner].name;
        let message = format!("`{name}` is an attribute of `{owner}`, not of `{qualifier}`");
        model.report.warning(Code::Redeclaration, qualifier.span, message);
        return Some(found);
    }
    let found = inherited(model, entity, name);
    if !model.incomplete.contains(entity) {
        let severity = if found.is_some() { Severity::Warning } else { Severity::Error };
        let message =
            format!("`{qualifier}` is not a supertype of `{}`", model.tables[entity].name);
        model.report.push(Diagnostic::new(severity, Code::Redeclaration, qualifier.span, message));
    }
    found
}

fn check_narrows(model: &Model<'_>, id: AttributeId, inherited: AttributeId) {
    use AttributeKind::{Derived, Inverse, Optional, Required};
    let (new, old) = (&model.tables[id], &model.tables[inherited]);
    let (narrow, wide) = (model.domain_ty(new.domain), model.domain_ty(old.domain));
    let has_slot = model.tables[model.tables.original(inherited)].is_explicit();
    let (severity, fault) = match (old.kind, new.kind) {
        (Required | Optional | Derived(_), Inverse { .. }) => {
            (Severity::Error, "only an inverse attribute can be redeclared as one".to_owned())
        }
        (Inverse { .. } | Derived(_), Required | Optional) => {
            let severity = if has_slot { Severity::Warning } else { Severity::Error };
            (severity, "only an explicit attribute can be redeclared as one".to_owned())
        }
        (Required, Optional) => {
            (Severity::Warning, "a required attribute cannot become OPTIONAL".to_owned())
        }
        _ if narrows(model, &narrow, &wide) => return,
        _ => {
            let (a, b) = (model.sorts(&narrow), model.sorts(&wide));
            let is_surely_wrong = !a.overlaps(b) && (a.is_simple() || b.is_simple());
            let [narrow, wide] = [narrow, wide].map(|ty| model.describe(&ty));
            let severity = if is_surely_wrong { Severity::Error } else { Severity::Warning };
            (severity, format!("`{narrow}` is not a specialisation of `{wide}`"))
        }
    };
    let [here, there] = [id, inherited].map(|id| model.attributes[id.index()].name.span);
    let diagnostic = Diagnostic::new(severity, Code::Redeclaration, here, fault);
    model.report.push(diagnostic.with_related(there, "it redeclares this"));
}

/// Whether every value of `narrow` is one of `wide`, as far as is known. Bounds are not compared.
fn narrows(model: &Model<'_>, narrow: &Ty, wide: &Ty) -> bool {
    let (mut pending, mut seen) = (vec![(narrow.clone(), wide)], Set::default());
    while let Some((narrow, wide)) = pending.pop() {
        if narrow == *wide || !seen.insert((narrow.clone(), wide)) {
            continue;
        }
        let kind = model.base(&narrow).map(|id| &model.tables[id].kind);
        match (kind, model.aggregate(&narrow), model.aggregate(wide)) {
            (Some(TypeKind::Select(members)), ..) => {
                pending.extend(members.iter().map(|&member| (Ty::Named(member), wide)));
            }
            (_, Some((kind, element)), Some((wide_kind, wide_element)))
                if kind == wide_kind
                    || (kind, wide_kind)
                        == (Some(AggregateKind::Set), Some(AggregateKind::Bag)) =>
            {
                pending.push((element.clone(), wide_element));
            }
            _ if admits(model, wide, &narrow) => {}
            _ => return false,
        }
    }
    true
}

/// The base case of [`narrows`], where `narrow` has no select members or elements to descend into.
fn admits(model: &Model<'_>, wide: &Ty, narrow: &Ty) -> bool {
    let is_unknown = |ty| model.base(ty).is_some_and(|id| model.incomplete.contains(id));
    if let (&Ty::Named(narrow), Some(wide)) = (narrow, model.base(wide))
        && model.hierarchy.is_a(narrow, wide)
    {
        return true;
    }
    match (model.shape(narrow), model.shape(wide)) {
        (Ty::Any, _) | (_, Ty::Any) => true,
        _ if is_unknown(narrow) => true,
        (Ty::Named(_), Ty::AnyEntity) => model.entity(narrow).is_some(),
        (Ty::Integer, Ty::Real) | (Ty::Integer | Ty::Real, Ty::Number) => true,
        (Ty::Boolean, Ty::Logical) => true,
        (_, Ty::Named(_)) if model.is_select(wide) => {
            model.possible(wide).is_some_and(|possible| possible.is_open)
                || model.entity(narrow).is_none() && model.sorts(wide).overlaps(model.sorts(narrow))
        }
        (a, b) => match (model.enumeration(a), model.enumeration(b)) {
            (Some(few), Some(many)) => few.iter().all(|item| many.contains(item)),
            _ => a == b,
        },
    }
}
