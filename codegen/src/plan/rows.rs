//! Names for the rows that only the tables refer to, so that no table holds a bare number.

use step_schema::{
    Bound, Combination, CombinationId, Domain, DomainId, SubtypeConstraint, Tables, Width,
};

use super::Plan;
use super::names::{Case, Name, Scope};

/// Each list has a constant for each row of its table.
pub(crate) struct RowNames {
    pub schemas: Vec<Name>,
    /// After what they hold, as `SET_1_TO_N_OF_POINT`.
    pub domains: Vec<Name>,
    pub formulas: Vec<Name>,
    /// An entity's own name, or the supertype's with the operator, as `CURVE_ONE_OF`.
    pub combinations: Vec<Name>,
}

impl RowNames {
    pub fn new(plan: &Plan) -> Self {
        let tables = plan.tables;
        let domains = (0..tables.domains.len()).map(|at| domain_name(tables, DomainId::at(at)));
        Self {
            schemas: constants(tables.schemas.iter()),
            domains: constants(domains),
            formulas: constants(plan.formulas.iter().map(Name::as_str)),
            combinations: constants(combination_names(tables)),
        }
    }
}

fn constants(names: impl IntoIterator<Item = impl AsRef<str>>) -> Vec<Name> {
    let mut scope = Scope::new(Case::Shouty);
    names.into_iter().map(|name| scope.claim_numbered(name.as_ref(), |_| false)).collect()
}

fn domain_name(tables: &Tables, id: DomainId) -> String {
    let bound = |bound| match bound {
        Bound::Unbounded => "n".to_owned(),
        Bound::Fixed(number) => number.to_string().replace('-', "minus_"),
        Bound::Computed(_) => "computed".to_owned(),
    };
    let sized = |name: &str, width| match width {
        Width::Unlimited => name.to_owned(),
        Width::AtMost(most) => format!("{name}_up_to_{}", bound(most)),
        Width::Exactly(exact) => format!("{name}_exactly_{}", bound(exact)),
    };
    match tables[id] {
        Domain::String(width) => sized("string", width),
        Domain::Binary(width) => sized("binary", width),
        Domain::Aggregate(it) => {
            let bounds = match (it.lower, it.upper) {
                (Bound::Fixed(0), Bound::Unbounded) => String::new(),
                (lower, upper) => format!("_{}_to_{}", bound(lower), bound(upper)),
            };
            let optional = if it.optional { "optional_" } else { "" };
            let unique = if it.unique { "unique_" } else { "" };
            format!("{}{bounds}_of_{optional}{unique}{}", it.kind, domain_name(tables, it.element))
        }
        _ => tables.describe(id),
    }
}

fn combination_names(tables: &Tables) -> Vec<String> {
    let mut supertypes = vec![""; tables.combinations.len()];
    for constraint in tables.subtype_constraints.iter() {
        let SubtypeConstraint::Expression(supertype, root) = constraint else { continue };
        let mut pending: Vec<CombinationId> = vec![*root];
        while let Some(id) = pending.pop() {
            supertypes[id.index()] = &tables[*supertype].name;
            if let Combination::OneOf(all) | Combination::And(all) | Combination::AndOr(all) =
                &tables[id]
            {
                pending.extend(all.iter());
            }
        }
    }
    let names = tables.combinations.iter().zip(supertypes).map(|(row, supertype)| match row {
        Combination::Entity(entity) => tables[*entity].name.to_string(),
        Combination::OneOf(_) => format!("{supertype}_one_of"),
        Combination::And(_) => format!("{supertype}_and"),
        Combination::AndOr(_) => format!("{supertype}_and_or"),
    });
    names.collect()
}
