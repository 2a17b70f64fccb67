//! A random exchange file for a random schema, from its tables.

use step_runtime::Schema;
use step_runtime::schema::{
    AggregateKind, AttributeId, AttributeKind, Domain, DomainId, Hierarchy, TypeId, TypeKind,
};

/// Few enough that a search which follows every path still ends soon.
const INSTANCES: usize = 16;

/// Each is as likely as another.
const ENTITIES: &str =
    "node node kind0 kind1 kind1 kind2 kind2 kind3 kind4 kind5 space space scene scene echo stamp";

struct Writer<'a> {
    schema: &'a Schema,
    rng: fastrand::Rng,
    /// The entities of each instance, with their supertypes. That of `#1` comes first.
    instances: Vec<Vec<TypeId>>,
    /// The instance that is being written.
    current: usize,
    has_cycles: bool,
    has_faults: bool,
}

/// The records of a population. Of every four seeds, two give cycles, and one gives dangling
/// references and mistyped values. One in eight has those and an instance of an unknown entity.
pub fn population(schema: &Schema, seed: u64) -> String {
    let likely: Vec<_> =
        ENTITIES.split(' ').map(|name| schema.find_entity(name).unwrap()).collect();
    population_of(schema, &likely, seed)
}

/// As [`population`], for any schema. Each instance is of one or two of the `likely` entities.
pub fn population_of(schema: &Schema, likely: &[TypeId], seed: u64) -> String {
    let (tables, hierarchy) = (schema.tables(), schema.hierarchy());
    let mut rng = fastrand::Rng::with_seed(seed);
    let instance = |_| {
        let [first, second] =
            [(); 2].map(|()| hierarchy.ancestry(tables, likely[rng.usize(..likely.len())]));
        let is_complex = first[0] == second[0] && rng.bool();
        let mut parts = if is_complex { [first, second].concat() } else { first.to_vec() };
        parts.sort_by_key(|&id| &tables[id].name);
        parts.dedup();
        parts
    };
    let instances = (0..INSTANCES).map(instance).collect();
    let mut writer = Writer {
        schema,
        rng,
        instances,
        current: 0,
        has_cycles: seed % 2 == 1,
        has_faults: seed % 4 == 3 || seed % 8 == 2,
    };
    let records: String = (0..INSTANCES).map(|at| writer.record(at)).collect();
    let unknown = if seed % 8 == 2 { "#99=STRANGER(#2,#5);\n" } else { "" };
    format!("DATA;\n{records}{unknown}ENDSEC;")
}

impl Writer<'_> {
    fn record(&mut self, position: usize) -> String {
        let (tables, hierarchy) = (self.schema.tables(), self.schema.hierarchy());
        self.current = position;
        let parts = self.instances[position].clone();
        let written = parts.iter().map(|&part| {
            let values: Vec<_> =
                hierarchy.own_slots(tables, part).map(|slot| self.slot(slot, &parts)).collect();
            format!("{}({})", tables[part].name.to_ascii_uppercase(), values.join(","))
        });
        format!("#{}=({});\n", position + 1, written.collect::<String>())
    }

    fn slot(&mut self, original: AttributeId, parts: &[TypeId]) -> String {
        let (tables, hierarchy) = (self.schema.tables(), self.schema.hierarchy());
        match tables[hierarchy.effective(tables, original, |owner| parts.contains(&owner))].kind {
            AttributeKind::Derived(_) => "*".to_owned(),
            AttributeKind::Optional if self.rng.u8(..6) == 0 => "$".to_owned(),
            _ => self.value(tables[original].domain),
        }
    }

    fn one_of(&mut self, choices: &[&str]) -> String {
        choices[self.rng.usize(..choices.len())].to_owned()
    }

    fn value(&mut self, domain: DomainId) -> String {
        match self.schema.tables()[domain] {
            _ if self.has_faults && self.rng.u8(..25) == 0 => {
                self.one_of(&["$", "#99", "#1", "'x'"])
            }
            Domain::Integer => self.one_of(&["0", "1", "1", "2", "2", "3"]),
            Domain::Real | Domain::Number => self.one_of(&["0.5", "-2.", "3.", "1.E300"]),
            Domain::Boolean | Domain::Logical => self.one_of(&[".T.", ".F.", ".U."]),
            Domain::Named(named) => self.named(named),
            Domain::Aggregate(aggregate) => {
                let size =
                    if aggregate.kind == AggregateKind::Array { 2 } else { self.rng.usize(..4) };
                let mut members: Vec<_> =
                    (0..size).map(|_| self.value(aggregate.element)).collect();
                members.retain(|member| member != "$" || self.has_faults);
                format!("({})", members.join(","))
            }
            _ => self.one_of(&["''", "'ab'", "'b'", "'NODE'"]),
        }
    }

    fn named(&mut self, id: TypeId) -> String {
        let tables = self.schema.tables();
        match &tables[id].kind {
            TypeKind::Defined(underlying) => self.value(*underlying),
            TypeKind::Enumeration(items) => {
                format!(".{}.", tables[items[self.rng.usize(..items.len())]])
            }
            TypeKind::Select(_) => {
                let leaves = Hierarchy::leaves(tables, id);
                let leaf = leaves[self.rng.usize(..leaves.len())];
                let (name, value) = (tables[leaf].name.to_ascii_uppercase(), self.named(leaf));
                if tables[leaf].is_entity() { value } else { format!("{name}({value})") }
            }
            TypeKind::Entity { .. } => {
                let last = if self.has_cycles { INSTANCES } else { self.current };
                let fitting: Vec<_> =
                    (0..last).filter(|&at| self.instances[at].contains(&id)).collect();
                self.rng.choice(fitting).map_or("$".to_owned(), |at| format!("#{}", at + 1))
            }
        }
    }
}
