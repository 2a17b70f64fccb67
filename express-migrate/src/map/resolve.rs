//! Checks the names in a map's statements against both schemas.

use expressc_support::spelling::nearest;
use step_runtime::Schema;
use step_runtime::schema::{AttributeId, Domain, Hierarchy, RuleId, TypeId};

use super::express::{Code, Express};
use super::rules::{
    Assignment, Computation, Drop, Formula, Lost, Origin, Outcome, Plan, Replacement, Report, Rule,
};
use super::syntax::{self, Block, Expression, Name, Rename, TextRange};
use super::{MAX_ERRORS, Map};
use crate::MapError;
use crate::schemas::{Form, RenamedAttribute, Schemas, domain_of, element_of, items_of};

pub(super) type Result<T> = std::result::Result<T, MapError>;

/// Adds the renames of the maps to `schemas`, and gives the rest of what they say.
pub(crate) fn resolve(
    Code(maps): &Code<'_>,
    schemas: &mut Schemas,
) -> std::result::Result<Plan, Vec<MapError>> {
    let (mut plan, mut errors) = (Plan::default(), Vec::new());
    // Types are renamed before their items and attributes. Where maps disagree, the earlier one
    // wins.
    for is_item in [false, true] {
        for map in maps.iter().rev().map(Express::map) {
            let renames =
                map.syntax.renames.iter().filter(|it| it.from.member.is_some() == is_item);
            errors.extend(renames.filter_map(|it| rename(map, it, schemas).err()).take(MAX_ERRORS));
        }
    }
    for (number, express) in maps.iter().enumerate() {
        let map = express.map();
        errors.extend(unknown_names(map, schemas));
        errors.extend(listed_entities(map, schemas, &mut plan).err());
        for block in &map.syntax.blocks {
            let rule = find_type(map, &schemas.old, block.from, Wanted::Entity)
                .and_then(|from| Resolver { map, number, express, schemas, block, from }.rule());
            match rule {
                Ok(rule) => plan.rules.push(rule),
                Err(_) if errors.len() >= MAX_ERRORS => break,
                Err(error) => errors.push(error),
            }
        }
    }
    errors.dedup();
    if errors.is_empty() { Ok(plan) } else { Err(errors) }
}

/// Resolves the entities of the `SHARE`, `PRUNE` and `ENTITY` statements.
fn listed_entities(map: &Map, Schemas { old, new, .. }: &Schemas, plan: &mut Plan) -> Result<()> {
    for &name in &map.syntax.shared {
        plan.shared.push(find_type(map, new, name, Wanted::Entity)?);
    }
    for &(name, pruning) in &map.syntax.pruned {
        plan.pruned.push((find_type(map, old, name, Wanted::Entity)?, pruning));
    }
    let mut declared = map.syntax.entities.iter();
    declared.try_for_each(|&name| find_type(map, new, name, Wanted::Entity).map(drop))
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Wanted {
    Entity,
    DefinedType,
    Either,
}

pub(super) fn unknown<'c>(
    map: &Map,
    name: TextRange,
    lack: String,
    candidates: impl IntoIterator<Item = &'c str>,
) -> MapError {
    let text = map.text(name);
    let help = nearest(text, candidates).map(|likely| format!("; did you mean `{likely}`?"));
    map.error(name.start, format!("{lack} `{text}`{}", help.unwrap_or_default()))
}

pub(super) fn find_type(
    map: &Map,
    schema: &Schema,
    name: TextRange,
    wanted: Wanted,
) -> Result<TypeId> {
    let tables = schema.tables();
    let is_wanted = |&id: &TypeId| {
        wanted == Wanted::Either || tables[id].is_entity() == (wanted == Wanted::Entity)
    };
    schema.find_type(map.text(name)).filter(is_wanted).ok_or_else(|| {
        let kind = match wanted {
            Wanted::Entity => "entity",
            Wanted::DefinedType => "type",
            Wanted::Either => "entity or type",
        };
        let names = tables.type_ids().filter(is_wanted).map(|id| &*tables[id].name);
        unknown(map, name, format!("{} has no {kind}", schema.name()), names)
    })
}

/// An attribute that has a place in the records of `entity`.
pub(super) fn find_slot(
    map: &Map,
    schema: &Schema,
    entity: TypeId,
    name: TextRange,
) -> Result<AttributeId> {
    let tables = schema.tables();
    let found = schema.find_attribute(entity, map.text(name));
    found.filter(|&id| tables[id].is_slot()).ok_or_else(|| {
        let lack =
            format!("{} of {} has no explicit attribute", tables[entity].name, schema.name());
        let names = schema.hierarchy().slots(tables, entity).map(|id| &*tables[id].name);
        unknown(map, name, lack, names)
    })
}

pub(super) fn find_item(
    map: &Map,
    schema: &Schema,
    enumeration: TypeId,
    name: TextRange,
) -> Result<String> {
    let item = map.text(name).to_ascii_uppercase();
    if items_of(schema, enumeration).any(|it| it == item) {
        return Ok(item);
    }
    let lack = format!("{} of {} has no item", schema.tables()[enumeration].name, schema.name());
    Err(unknown(map, name, lack, items_of(schema, enumeration)))
}

fn rename(map: &Map, Rename { from, to }: &Rename, schemas: &mut Schemas) -> Result<()> {
    let (old, new) = (&schemas.old, &schemas.new);
    let was = find_type(map, old, from.owner, Wanted::Either)?;
    let Some(member) = from.member else {
        let wanted =
            if old.tables()[was].is_entity() { Wanted::Entity } else { Wanted::DefinedType };
        let is = find_type(map, new, *to, wanted)?;
        schemas.renamed_types.insert(was, is);
        return Ok(());
    };
    let Some(is) = schemas.counterpart(was) else {
        let name = map.text(from.owner);
        let message = format!("{} has no `{name}`; give it a new name with RENAME", new.name());
        return Err(map.error(from.owner.start, message));
    };
    if old.tables()[was].is_entity() {
        let pair = (find_slot(map, old, was, member)?, find_slot(map, new, is, *to)?);
        schemas.renamed_attributes.insert(0, RenamedAttribute { entity: was, pair });
        return Ok(());
    }
    let (was, is) = (Hierarchy::base(old.tables(), was), Hierarchy::base(new.tables(), is));
    let (before, after) = (find_item(map, old, was, member)?, find_item(map, new, is, *to)?);
    schemas.renamed_items.insert((was, before), after);
    Ok(())
}

/// The names in `COVER` and `LEAVE` statements that neither schema has. Where the map is for
/// several schemas, a name may be that of another.
fn unknown_names(map: &Map, schemas: &Schemas) -> Vec<MapError> {
    if map.syntax.header.as_ref().is_some_and(|it| it.from.len() + it.to.len() > 2) {
        return Vec::new();
    }
    let is_declared = |schema: &Schema, name: Name| {
        let (tables, owner) = (schema.tables(), schema.find_type(map.text(name.owner)));
        let Some(member) = name.member else { return owner.is_some() };
        let has_attribute = |id| schema.find_attribute(id, map.text(member)).is_some();
        let mut rules = (0..tables.rules.len()).map(RuleId::at);
        owner.is_some_and(|id| tables[id].is_entity() && has_attribute(id))
            || (map.is(name.owner, "*")
                && tables.attributes.iter().any(|it| map.is(member, &it.name)))
            || rules.any(|id| {
                map.is(member, &tables[id].label) && name.matches(map, &tables.rule_name(id))
            })
            || tables
                .unique_rules
                .iter()
                .any(|it| Some(it.owner) == owner && map.is(member, &it.label))
    };
    let names = map.syntax.covered.iter().chain(map.syntax.left.iter().flat_map(|it| &it.names));
    let unknown =
        names.filter(|&&it| !is_declared(&schemas.new, it) && !is_declared(&schemas.old, it));
    let error = |name: &Name| {
        let whole = TextRange { end: name.member.unwrap_or(name.owner).end, ..name.owner };
        map.error(whole.start, format!("neither schema has `{}`", map.text(whole)))
    };
    unknown.take(MAX_ERRORS).map(error).collect()
}

/// Resolves one block.
pub(super) struct Resolver<'a> {
    pub map: &'a Map,
    number: usize,
    pub express: &'a Express<'a>,
    pub schemas: &'a Schemas,
    block: &'a Block,
    /// The entity of the old schema whose instances the block applies to.
    pub from: TypeId,
}

impl Resolver<'_> {
    fn rule(&self) -> Result<Rule> {
        let (map, block, new) = (self.map, self.block, &self.schemas.new);
        let to = block.to.map(|name| self.concrete_entity(name)).transpose()?;
        let outcome = self.outcome(to)?;
        // The attributes are those of the entity itself, or else of its nearest surviving supertype.
        let ancestry = self.schemas.old.hierarchy().ancestry(self.schemas.old.tables(), self.from);
        let target =
            to.or_else(|| ancestry.iter().rev().find_map(|&id| self.schemas.counterpart(id)));
        let assignments = block.assignments.iter().map(|assignment| match target {
            Some(target) => self.assignment(assignment, target),
            None => {
                let message = format!("{} has no such entity; name one with TO", new.name());
                Err(map.error(block.from.start, message))
            }
        });
        let report = |it: &syntax::Report| {
            Ok(Report { is_loss: it.is_loss, what: it.what.clone(), guard: self.guard(&it.guard)? })
        };
        let addition = |it: &syntax::Addition| {
            self.computation(&it.value, Domain::Any, &it.guard, it.value.place())
        };
        Ok(Rule {
            map: self.number,
            from: self.from,
            outcome,
            lost: block.lost.map(|name| self.lost(name)).transpose()?,
            guard: self.guard(&block.guard)?,
            assignments: assignments.collect::<Result<_>>()?,
            additions: block.additions.iter().map(addition).collect::<Result<_>>()?,
            drops: block.drops.iter().map(|it| self.drop(it)).collect::<Result<_>>()?,
            reports: block.reports.iter().map(report).collect::<Result<_>>()?,
        })
    }

    fn lost(&self, name: TextRange) -> Result<Lost> {
        if self.block.decides_fate() {
            let message = "what is lost depends on what the instance becomes, so a block that \
                           decides that cannot ask";
            return Err(self.map.error(name.start, message.to_owned()));
        }
        match self.map.is(name, "ENTITY") {
            true => Ok(Lost::Entity),
            false => find_slot(self.map, &self.schemas.old, self.from, name).map(Lost::Attribute),
        }
    }

    fn outcome(&self, to: Option<TypeId>) -> Result<Option<Outcome>> {
        let Block { replacements, removal, assignments, additions, .. } = self.block;
        let is_kept = to.is_some() || !assignments.is_empty() || !additions.is_empty();
        let conflict = |at: TextRange, what| {
            Err(self
                .map
                .error(at.start, format!("an instance that is {what} has no entity and no values")))
        };
        match (replacements.first(), removal) {
            (None, None) => Ok(to.map(Outcome::Entity)),
            (None, Some(removal)) if !is_kept => Ok(Some(match removal.is_loss {
                true => Outcome::Lost(removal.reason.clone()),
                false => Outcome::Dropped(removal.reason.clone()),
            })),
            (_, Some(it)) => conflict(it.place, if it.is_loss { "lost" } else { "dropped" }),
            (Some(first), None) if is_kept => conflict(first.place(), "replaced"),
            (Some(_), None) => {
                let choices = replacements.iter().map(|it| self.term(it, Domain::Any));
                let old = &self.schemas.old;
                let mut reads: Vec<_> = replacements.iter().flat_map(|it| self.reads(it)).collect();
                // A value that uses `SELF` as a whole counts as using every attribute, so none is
                // lost.
                if replacements
                    .iter()
                    .flat_map(syntax::Term::names)
                    .any(|it| self.map.is_whole_self(it))
                {
                    reads.extend(old.hierarchy().slots(old.tables(), self.from));
                }
                Ok(Some(Outcome::Value(Replacement {
                    choices: choices.collect::<Result<_>>()?,
                    reads,
                })))
            }
        }
    }

    pub fn concrete_entity(&self, name: TextRange) -> Result<TypeId> {
        let new = &self.schemas.new;
        let entity = find_type(self.map, new, name, Wanted::Entity)?;
        if new.tables()[entity].is_abstract() {
            let message = format!("{} is abstract in {}", new.tables()[entity].name, new.name());
            return Err(self.map.error(name.start, message));
        }
        Ok(entity)
    }

    fn assignment(&self, written: &syntax::Assignment, target: TypeId) -> Result<Assignment> {
        let new = &self.schemas.new;
        let attribute = find_slot(self.map, new, target, written.attribute)?;
        let domain = domain_of(new, attribute);
        if written.is_addition && element_of(new, domain).is_none() {
            let message = format!(
                "`+=` needs an aggregate, and {} is none",
                self.map.text(written.attribute)
            );
            return Err(self.map.error(written.attribute.start, message));
        }
        let value = &written.value;
        let computation = self.computation(value, domain, &written.guard, written.attribute)?;
        if computation.has_for_lost && !written.is_addition {
            let message = "`FOR LOST` can stand only after `+=` or `ADD`".to_owned();
            return Err(self.map.error(written.attribute.start, message));
        }
        let reads_instance = !computation.reads.is_empty()
            || value.names().iter().any(|&name| self.map.is(name, "SELF"))
            || value.any(|it| matches!(it, syntax::Term::Entity(_)));
        let is_default = !reads_instance && !computation.has_for_lost;
        Ok(Assignment { attribute, is_addition: written.is_addition, is_default, computation })
    }

    fn computation(
        &self,
        value: &syntax::Term,
        domain: Domain,
        guard: &Option<Expression>,
        piece: TextRange,
    ) -> Result<Computation> {
        Ok(Computation {
            value: self.term(value, domain)?,
            guard: self.guard(guard)?,
            reads: self.reads(value),
            has_for_lost: value.any(|it| matches!(it, syntax::Term::ForLost(..))),
            origin: Origin { map: self.number, piece },
        })
    }

    fn drop(&self, written: &syntax::Drop) -> Result<Drop> {
        let find = |&name| find_slot(self.map, &self.schemas.old, self.from, name);
        Ok(Drop {
            attributes: written.attributes.iter().map(find).collect::<Result<_>>()?,
            guard: self.guard(&written.guard)?,
            reason: written.reason.clone(),
        })
    }

    fn reads(&self, term: &syntax::Term) -> Vec<AttributeId> {
        let find = |name| self.schemas.old.find_attribute(self.from, self.map.text(name));
        term.names().into_iter().filter_map(find).collect()
    }

    fn guard(&self, guard: &Option<Expression>) -> Result<Option<Formula>> {
        let Some(Expression { text, .. }) = *guard else { return Ok(None) };
        let kinds = [Form::Plain(Domain::Logical), Form::Plain(Domain::Boolean)];
        if self.evident_form(text).is_some_and(|form| !kinds.contains(&form)) {
            return Err(self.map.error(text.start, "expected a condition".to_owned()));
        }
        self.formula(text).map(Some)
    }

    pub fn formula(&self, piece: TextRange) -> Result<Formula> {
        let id = self.express.formula(&self.schemas.old, self.block, piece);
        let missing = || self.map.error(piece.start, "this could not be compiled".to_owned());
        Ok(Formula { id: id.ok_or_else(missing)?, origin: Origin { map: self.number, piece } })
    }
}
