//! One of the two schemas, indexed for comparison.

mod code;
mod normal;
mod statements;
mod strings;
mod synonyms;
mod syntax;

use express_model::Schema;
use express_parser::{Sources, Span};
use foldhash::{HashMap, HashSet};
use step_schema::{AttributeId, FunctionId, Hierarchy, RuleId, RuleOwner, Tables, TypeId, TypeSet};

use crate::Place;
pub(crate) use code::{Code, Token, Unit};
use syntax::Syntax;

/// The old or the new schema, with the indexes that comparing needs.
pub(crate) struct Side<'a> {
    pub schema: &'a Schema,
    pub tables: &'a Tables,
    pub hierarchy: &'a Hierarchy,
    sources: &'a Sources,
    syntax: Syntax<'a>,
    /// By name or alias, in lower case.
    types: HashMap<String, TypeId>,
    /// Those of all its entities, in lower case.
    attribute_names: HashSet<String>,
    /// The top-level functions, procedures and constants, by name in lower case.
    routine_names: HashMap<String, Vec<FunctionId>>,
    /// For each function, the top-level one that it is declared in, or itself. `None` for one that
    /// is declared in a global rule.
    pub outermost: Vec<Option<FunctionId>>,
    rules: HashMap<TypeId, Vec<RuleId>>,
    /// See [`Self::meaning`].
    synonyms: HashMap<AttributeId, AttributeId>,
    /// The normal form of each piece of code.
    pub code: HashMap<Unit, Code>,
}

impl<'a> Side<'a> {
    pub fn new(
        schema: &'a Schema,
        sources: &'a Sources,
        trees: &'a [express_parser::Parsed],
    ) -> Self {
        let mut side = Self::indexed(schema, sources, Syntax::new(trees));
        side.synonyms = synonyms::all(&side);
        side.code = code::all(&side);
        side
    }

    /// A side whose rules and functions are not to be compared.
    pub fn without_code(schema: &'a Schema, sources: &'a Sources) -> Self {
        Self::indexed(schema, sources, Syntax::default())
    }

    fn indexed(schema: &'a Schema, sources: &'a Sources, syntax: Syntax<'a>) -> Self {
        let tables = &schema.tables;
        let mut types = HashMap::default();
        let names = tables.type_ids().map(|id| (&tables[id].name, id));
        for (name, id) in names.chain(tables.aliases.iter().map(|it| (&it.name, it.target))) {
            types.entry(name.to_ascii_lowercase()).or_insert(id);
        }
        let mut rules: HashMap<_, Vec<_>> = HashMap::default();
        for (id, rule) in (0..).map(RuleId).zip(tables.rules.iter()) {
            if let RuleOwner::Type(owner) = rule.owner {
                rules.entry(owner).or_default().push(id);
            }
        }
        let spans = schema.origins.functions.iter().map(|origin| origin.span);
        // A helper that the optimiser derives from a function has the same span, and a later id.
        // Collecting in reverse keeps the original.
        let by_span: HashMap<_, _> =
            spans.clone().enumerate().map(|(at, span)| (span, FunctionId::at(at))).rev().collect();
        let outermost = spans.map(|span| by_span.get(&syntax.outermost(span)).copied()).collect();

        let (routine_names, synonyms, code) = Default::default();
        let hierarchy = &schema.hierarchy;
        let mut side = Self {
            schema,
            tables,
            hierarchy,
            sources,
            syntax,
            types,
            attribute_names: tables
                .attributes
                .iter()
                .map(|it| it.name.to_ascii_lowercase())
                .collect(),
            routine_names,
            outermost,
            rules,
            synonyms,
            code,
        };
        for id in side.routines() {
            let name = side.routine_name(id).to_ascii_lowercase();
            side.routine_names.entry(name).or_default().push(id);
        }
        side
    }

    pub fn name(&self, id: TypeId) -> &'a str {
        &self.tables[id].name
    }

    pub fn routine_name(&self, id: FunctionId) -> &'a str {
        &self.schema.program.functions[id.index()].name
    }

    /// `entity.attribute`, with the entity that declares it.
    pub fn attribute_name(&self, id: AttributeId) -> String {
        format!("{}.{}", self.name(self.tables[id].owner), self.tables[id].name)
    }

    fn find_type(&self, name: &str) -> Option<TypeId> {
        self.types.get(&name.to_ascii_lowercase()).copied()
    }

    /// The top-level functions, procedures and constants.
    pub fn routines(&self) -> Vec<FunctionId> {
        let all = (0..).map(FunctionId).zip(&self.outermost);
        all.filter(|&(id, outermost)| *outermost == Some(id)).map(|(id, _)| id).collect()
    }

    /// The `WHERE` clauses that `owner` itself declares.
    pub fn rules_of(&self, owner: TypeId) -> &[RuleId] {
        self.rules.get(&owner).map_or(&[], Vec::as_slice)
    }

    /// All the supertypes of `entity`, and then `entity` itself.
    pub fn ancestry(&self, entity: TypeId) -> &'a [TypeId] {
        self.hierarchy.ancestry(self.tables, entity)
    }

    /// `entity` itself, and then its subtypes at any depth.
    pub fn family(&self, entity: TypeId) -> Vec<TypeId> {
        let (mut all, mut seen, mut next) = (vec![entity], TypeSet::default(), 0);
        while let Some(&current) = all.get(next) {
            all.extend(self.hierarchy.subtypes(current).iter().filter(|&&it| seen.insert(it)));
            next += 1;
        }
        all
    }

    /// Whether `entity` is not abstract, and so can have instances of its own.
    pub fn is_concrete(&self, entity: TypeId) -> bool {
        !self.tables[entity].is_abstract()
    }

    /// The original attributes of every kind that `entity` has, in the order of its record.
    pub fn attributes(&self, entity: TypeId) -> impl Iterator<Item = AttributeId> {
        self.ancestry(entity).iter().flat_map(|&owner| self.own_attributes(owner))
    }

    /// The original attributes that `entity` itself declares.
    pub fn own_attributes(&self, entity: TypeId) -> impl Iterator<Item = AttributeId> {
        let own = self.hierarchy.own_attributes(entity).iter().copied();
        own.filter(|&id| self.tables[id].redeclares.is_none())
    }

    /// The declaration of the attribute `original` that applies to `entity`: the nearest
    /// redeclaration, or else the original.
    pub fn effective(&self, entity: TypeId, original: AttributeId) -> AttributeId {
        self.hierarchy.effective(self.tables, original, |owner| self.hierarchy.is_a(entity, owner))
    }

    /// The distinct original attributes that `name` may mean in `entity`.
    pub fn attributes_named(&self, entity: TypeId, name: &str) -> Vec<AttributeId> {
        let owners = self.ancestry(entity).iter();
        let all = owners.flat_map(|&owner| self.hierarchy.own_attributes(owner));
        let named = all.filter(|&&id| self.tables[id].name.eq_ignore_ascii_case(name));
        let mut originals: Vec<_> = named.map(|&id| self.tables.original(id)).collect();
        originals.sort_unstable();
        originals.dedup();
        originals
    }

    /// The attribute whose value `original` has: `a` for `DERIVE first : INTEGER := a;`, and
    /// otherwise `original` itself.
    pub fn meaning(&self, original: AttributeId) -> AttributeId {
        self.synonyms.get(&original).copied().unwrap_or(original)
    }

    pub fn place(&self, span: Span) -> Option<Place> {
        let file = self.sources.get(span.file)?;
        let location = file.location(span.start);
        Some(Place { file: file.path().to_owned(), line: location.line, column: location.column })
    }

    pub fn schema_place(&self) -> Option<Place> {
        self.place(self.syntax.schema(self.tables.name())?)
    }

    pub fn type_place(&self, id: TypeId) -> Option<Place> {
        self.place(self.schema.origins.types[id.index()].span)
    }

    pub fn attribute_place(&self, id: AttributeId) -> Option<Place> {
        self.place(self.schema.origins.attributes[id.index()].span)
    }

    pub fn unit_place(&self, unit: Unit) -> Option<Place> {
        self.place(unit.span(self.schema))
    }
}
