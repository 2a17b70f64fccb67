//! Which declarations get code.

use express_model::Schema;
use express_model::ir::{Expr, Node, Purpose};
use expressc_support::spelling::nearest;
use step_schema::{
    AttributeKind, FormulaId, FunctionId, RuleId, RuleOwner, Tables, TypeId, TypeKind, TypeSet,
};

use super::Settings;
use super::code::{Code, formulas_of};
use crate::Error;

/// What gets code: everything, or what the entities of [`Settings::only`] need. Each list has a flag
/// for each row of its table.
#[derive(Debug)]
pub(crate) struct Selection {
    pub types: TypeSet,
    pub rules: Vec<bool>,
    pub formulas: Vec<bool>,
    pub functions: Vec<bool>,
}

impl Selection {
    pub fn new(schema: &Schema, settings: &Settings) -> Result<Self, Error> {
        let (tables, program) = (&schema.tables, &schema.program);
        let is_whole = settings.only.is_empty() && settings.only_with_subtypes.is_empty();
        let types = if settings.omits_types {
            TypeSet::default()
        } else if is_whole {
            tables.type_ids().collect()
        } else {
            needed_types(schema, named_types(schema, settings)?)
        };

        let wants_rule = |id: RuleId| match tables[id].owner {
            _ if settings.omits_rules => false,
            RuleOwner::Type(owner) => types.contains(owner),
            RuleOwner::Global(_) => Code::Rule(id).nodes(schema).all(|node| match node {
                Node::Expr(Expr::Population(entity)) => types.contains(*entity),
                _ => true,
            }),
        };
        let mut pending: Vec<_> = (0..tables.rules.len())
            .map(RuleId::at)
            .filter(|&id| wants_rule(id))
            .map(Code::Rule)
            .collect();
        let unique = tables.unique_rules.iter().flat_map(|rule| rule.attributes.iter());
        pending.extend(
            unique.flat_map(|&id| formulas_of(schema, id)).map(|(_, id)| Code::Formula(id)),
        );
        for (id, formula) in (0..).map(FormulaId).zip(&program.formulas) {
            let is_wanted = match formula.purpose {
                Purpose::Derived(attribute) => {
                    is_whole || types.contains(tables[tables.original(attribute)].owner)
                }
                Purpose::Bound(_) => true,
            };
            pending.extend(is_wanted.then_some(Code::Formula(id)));
        }
        if is_whole && !settings.omits_rules {
            pending.extend((0..program.functions.len()).map(FunctionId::at).map(Code::Function));
        }

        let mut selection = Self {
            types,
            rules: vec![false; tables.rules.len()],
            formulas: vec![false; program.formulas.len()],
            functions: vec![false; program.functions.len()],
        };
        while let Some(code) = pending.pop() {
            let is_selected = match code {
                Code::Rule(id) => &mut selection.rules[id.index()],
                Code::Formula(id) => &mut selection.formulas[id.index()],
                Code::Function(id) => &mut selection.functions[id.index()],
            };
            if !std::mem::replace(is_selected, true) {
                pending.extend(code.needs(schema));
            }
        }
        Ok(selection)
    }

    /// The formulas that are generated.
    pub fn formula_ids(&self) -> impl Iterator<Item = FormulaId> {
        positions_of_true(&self.formulas).map(FormulaId::at)
    }

    /// The functions that are generated.
    pub fn function_ids(&self) -> impl Iterator<Item = FunctionId> {
        positions_of_true(&self.functions).map(FunctionId::at)
    }

    /// Every rule, formula and function that is generated.
    pub fn code(&self) -> impl Iterator<Item = Code> {
        let rules = positions_of_true(&self.rules).map(|at| Code::Rule(RuleId::at(at)));
        rules
            .chain(self.formula_ids().map(Code::Formula))
            .chain(self.function_ids().map(Code::Function))
    }
}

fn positions_of_true(flags: &[bool]) -> impl Iterator<Item = usize> {
    (0..flags.len()).filter(|&position| flags[position])
}

/// The types that the settings name, and the subtypes that they ask for.
fn named_types(schema: &Schema, settings: &Settings) -> Result<Vec<TypeId>, Error> {
    let find_all = |names: &[String]| {
        names.iter().map(|name| find(&schema.tables, name.trim())).collect::<Result<Vec<_>, _>>()
    };
    let (mut pending, mut found) = (find_all(&settings.only_with_subtypes)?, TypeSet::default());
    while let Some(id) = pending.pop() {
        if found.insert(id) {
            pending.extend(schema.hierarchy.subtypes(id));
        }
    }
    Ok(found.iter().chain(find_all(&settings.only)?).collect())
}

/// The `pending` types with their supertypes and the types of their attributes, to any depth.
fn needed_types(schema: &Schema, mut pending: Vec<TypeId>) -> TypeSet {
    let tables = &schema.tables;
    let mut types = TypeSet::default();
    while let Some(id) = pending.pop() {
        if !types.insert(id) {
            continue;
        }
        match &tables[id].kind {
            TypeKind::Entity { supertypes, .. } => {
                pending.extend(supertypes.iter());
                let own =
                    schema.hierarchy.own_attributes(id).iter().map(|&attribute| &tables[attribute]);
                let valued = own
                    .filter(|attribute| !matches!(attribute.kind, AttributeKind::Inverse { .. }));
                pending.extend(valued.filter_map(|attribute| tables.named_in(attribute.domain)));
            }
            TypeKind::Defined(underlying) => pending.extend(tables.named_in(*underlying)),
            TypeKind::Select(members) => pending.extend(members.iter()),
            TypeKind::Enumeration(_) => {}
        }
    }
    types
}

fn find(tables: &Tables, name: &str) -> Result<TypeId, Error> {
    tables.type_ids().find(|&id| tables[id].name.eq_ignore_ascii_case(name)).ok_or_else(|| {
        let likely = nearest(name, tables.types.iter().map(|named| &*named.name));
        Error::UnknownName { name: name.to_owned(), suggestion: likely.map(str::to_owned) }
    })
}
