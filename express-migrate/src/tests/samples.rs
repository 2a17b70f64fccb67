//! Makes up an instance of every entity of a schema. The values have the right types, and no meaning.

use step_runtime::Schema;
use step_runtime::schema::{Bound, Domain, Hierarchy, TypeId};

use crate::schemas::{Form, domain_of, items_of};

/// Each `variant` picks other items, other members of selects and other instances to refer to.
pub(super) fn one_of_each(schema: &Schema, variant: usize) -> String {
    let (tables, hierarchy) = (schema.tables(), schema.hierarchy());
    let concrete =
        tables.type_ids().filter(|&id| tables[id].is_entity() && !tables[id].is_abstract());
    let mut maker = Maker { schema, entities: concrete.collect(), choice: 0 };
    let mut text = String::new();
    for (number, entity) in maker.entities.clone().into_iter().enumerate() {
        maker.choice = variant;
        let values = hierarchy.slots(tables, entity).map(|id| {
            let effective = hierarchy.effective(tables, id, |owner| hierarchy.is_a(entity, owner));
            match tables[effective].is_explicit() {
                true => maker.value(domain_of(schema, effective)),
                false => "*".to_owned(),
            }
        });
        let values = values.collect::<Vec<_>>().join(",");
        text +=
            &format!("#{}={}({values});\n", number + 1, tables[entity].name.to_ascii_uppercase());
    }
    text
}

struct Maker<'a> {
    schema: &'a Schema,
    /// In the order of their instances' names.
    entities: Vec<TypeId>,
    choice: usize,
}

impl Maker<'_> {
    fn pick<T>(&mut self, all: impl IntoIterator<Item = T>) -> Option<T> {
        let mut all: Vec<_> = all.into_iter().collect();
        self.choice += 1;
        Some(all.swap_remove(self.choice.checked_rem(all.len())?))
    }

    fn value(&mut self, domain: Domain) -> String {
        let (schema, tables) = (self.schema, self.schema.tables());
        match Form::of(schema, domain) {
            Form::Entity(wide) => {
                let fitting = (1..)
                    .zip(self.entities.clone())
                    .filter(|&(_, id)| schema.hierarchy().is_a(id, wide));
                self.pick(fitting).map_or("$".to_owned(), |(number, _)| format!("#{number}"))
            }
            Form::Select(select) => {
                let leaf = self.pick(Hierarchy::leaves(tables, select)).unwrap();
                let value = self.value(Domain::Named(leaf));
                if tables[leaf].is_entity() {
                    value
                } else {
                    format!("{}({value})", tables[leaf].name.to_ascii_uppercase())
                }
            }
            Form::Enumeration(id) => format!(".{}.", self.pick(items_of(schema, id)).unwrap()),
            Form::Plain(Domain::Aggregate(aggregate)) => {
                let size = if let Bound::Fixed(least) = aggregate.lower { least.max(1) } else { 1 };
                let members: Vec<_> =
                    (0..size).map(|_| self.value(tables[aggregate.element])).collect();
                format!("({})", members.join(","))
            }
            Form::Plain(Domain::Integer) => "1".to_owned(),
            Form::Plain(Domain::Real | Domain::Number) => "1.".to_owned(),
            Form::Plain(Domain::Boolean | Domain::Logical) => ".T.".to_owned(),
            Form::Plain(Domain::Binary(_)) => "\"0FFFFFFFF\"".to_owned(),
            Form::Plain(_) => "'0123456789abcdefghijkl'".to_owned(),
        }
    }
}
