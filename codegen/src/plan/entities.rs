//! The fields and methods of each entity.

use std::collections::HashMap;

use express_model::Schema;
use express_model::ir::{Expr, Node};
use step_schema::{
    AttributeId, AttributeKind, Conflict, Domain, DomainId, FormulaId, FunctionId, Presence,
    SubtypeConstraint, TypeId, TypeSet,
};

use super::code::{Code, formulas_of};
use super::names::{Case, Name, Scope};
use super::{Nesting, RustType};

#[derive(Debug)]
pub(crate) struct Field {
    pub name: Name,
    /// The attribute as it was first declared, which has the slot in a record.
    pub original: AttributeId,
    /// The declaration that gives its name and type here.
    pub effective: AttributeId,
    pub ty: RustType,
}

/// A derived or inverse attribute, or an explicit one that some subtype derives.
#[derive(Debug)]
pub(crate) struct Method {
    pub name: Name,
    pub attribute: AttributeId,
    pub result: RustType,
    /// Whether it is an inverse attribute, whose method returns no `Result`.
    pub is_inverse: bool,
}

/// The methods of `step_runtime::Instance`, which would hide a trait's.
const INSTANCE_METHODS: &[&str] =
    &["check", "clone", "id", "into_inner", "is", "model", "read_as", "record", "to_ref", "upcast"];

pub(super) struct EntityPlanner<'a> {
    schema: &'a Schema,
    nesting: &'a Nesting,
    /// For each formula, whether it may construct an entity, directly or through what it calls. No
    /// `Ref` can name such a value, since it is not in the model.
    may_construct: Vec<bool>,
}

impl<'a> EntityPlanner<'a> {
    pub fn new(schema: &'a Schema, nesting: &'a Nesting) -> Self {
        let formulas = schema.program.formulas.len();
        let position = |code| match code {
            Code::Formula(id) => id.index(),
            Code::Function(id) => formulas + id.index(),
            Code::Rule(_) => unreachable!("nothing needs a rule"),
        };
        let functions =
            (0..schema.program.functions.len()).map(|at| Code::Function(FunctionId::at(at)));
        let all: Vec<_> =
            (0..formulas).map(|at| Code::Formula(FormulaId::at(at))).chain(functions).collect();
        let mut needed_by = vec![Vec::new(); all.len()];
        let mut pending = Vec::new();
        for &code in &all {
            code.needs(schema).for_each(|needed| needed_by[position(needed)].push(position(code)));
            if code.nodes(schema).any(|node| matches!(node, Node::Expr(Expr::Construct(..)))) {
                pending.push(position(code));
            }
        }
        let mut may_construct = vec![false; all.len()];
        while let Some(next) = pending.pop() {
            if !std::mem::replace(&mut may_construct[next], true) {
                pending.extend(&needed_by[next]);
            }
        }
        may_construct.truncate(formulas);
        Self { schema, nesting, may_construct }
    }

    pub fn fields(&self, entity: TypeId) -> Vec<Field> {
        let (tables, hierarchy) = (&self.schema.tables, &self.schema.hierarchy);
        let declarations = hierarchy.slots(tables, entity).map(|original| {
            (original, hierarchy.effective(tables, original, |owner| hierarchy.is_a(entity, owner)))
        });
        let given: Vec<_> =
            declarations.filter(|&(_, effective)| tables[effective].is_explicit()).collect();
        let spelling = |id: AttributeId| tables[id].name.to_ascii_lowercase();
        let mut counts = HashMap::<_, usize>::new();
        given.iter().for_each(|&(_, id)| *counts.entry(spelling(id)).or_default() += 1);
        let names = given.iter().map(|&(_, effective)| {
            let (attribute, shares_name) = (&tables[effective], counts[&spelling(effective)] > 1);
            let owner = if shares_name { &*tables[attribute.owner].name } else { "" };
            format!("{owner}_{}", attribute.name)
        });
        let names = Scope::new(Case::Snake).claim_all(names);
        let fields = names.into_iter().zip(given).map(|(name, (original, effective))| {
            let attribute = &tables[effective];
            let mut ty = RustType::of(tables, attribute.domain)
                .optional_if(attribute.kind == AttributeKind::Optional);
            if self
                .constructing_entities(original)
                .any(|other| may_combine(self.schema, entity, other))
            {
                ty = RustType::Derivable(Box::new(ty));
            }
            Field { name, original, effective, ty }
        });
        fields.collect()
    }

    /// The entities that derive the attribute `original` with a formula that may construct its value.
    fn constructing_entities(&self, original: AttributeId) -> impl Iterator<Item = TypeId> {
        let tables = &self.schema.tables;
        let building = formulas_of(self.schema, original).filter(|(id, formula)| {
            self.may_construct[formula.index()] && self.holds_entities(tables[*id].domain)
        });
        building.map(|(id, _)| tables[id].owner)
    }

    fn holds_entities(&self, domain: DomainId) -> bool {
        let tables = &self.schema.tables;
        matches!(tables[domain], Domain::AnyEntity)
            || tables.named_in(domain).is_some_and(|it| self.nesting.admits_entities(it))
    }

    /// The methods of the entity's trait. An attribute that a subtype redeclares keeps the supertype's
    /// method, unless the subtype renames it.
    pub fn methods(&self, entity: TypeId, generated: &TypeSet) -> Vec<Method> {
        let (schema, tables) = (self.schema, &self.schema.tables);
        let own = schema.hierarchy.own_attributes(entity).iter().copied().filter(|&id| {
            let attribute = &tables[id];
            match (attribute.kind, attribute.redeclares) {
                (_, Some(original))
                    if tables[original].name.eq_ignore_ascii_case(&attribute.name) =>
                {
                    false
                }
                (AttributeKind::Inverse { entity, .. }, _) => generated.contains(entity),
                (AttributeKind::Derived(_), _) => true,
                (_, original) => original.is_none() && formulas_of(schema, id).next().is_some(),
            }
        });
        let own: Vec<_> = own.collect();
        let names = Scope::reserving(Case::Snake, INSTANCE_METHODS)
            .claim_all(own.iter().map(|&id| &tables[id].name));
        let methods = names.into_iter().zip(own).map(|(name, id)| {
            let is_inverse = matches!(tables[id].kind, AttributeKind::Inverse { .. });
            let mut result = RustType::of(tables, tables[id].domain);
            if self.constructing_entities(tables.original(id)).next().is_some() {
                result = result.for_constructed(&|named| self.nesting.admits_entities(named));
            }
            let is_certain = is_inverse && matches!(result, RustType::Vec(_));
            Method { name, attribute: id, result: result.optional_if(!is_certain), is_inverse }
        });
        methods.collect()
    }
}

/// Whether one instance may be of both entities, as it may unless a `ONEOF` forbids it.
pub(super) fn may_combine(schema: &Schema, first: TypeId, second: TypeId) -> bool {
    let (tables, hierarchy) = (&schema.tables, &schema.hierarchy);
    let members: TypeSet =
        [first, second].iter().flat_map(|&it| hierarchy.ancestry(tables, it)).copied().collect();
    !tables.subtype_constraints.iter().any(|constraint| match constraint {
        SubtypeConstraint::Expression(supertype, root) if members.contains(*supertype) => {
            matches!(Presence::of(tables, *root, &members).conflict, Some(Conflict::Exclusive(_)))
        }
        _ => false,
    })
}
