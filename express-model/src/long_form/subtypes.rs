//! Supertype expressions and `SUBTYPE_CONSTRAINT`s, without the subtypes that are pruned.

use express_parser::Span;
use express_parser::ast::{Abstractness, Entity, Ident};
use express_parser::visit::Visit;
use step_schema::{Combination, CombinationId, SubtypeConstraint, TypeId, TypeSet};

use super::Writer;
use crate::declare::restated::{ONLY_REFERENCED, TOTAL_OVER, Wording};
use crate::model::Model;
use crate::name::Map;

/// The rows of the table of subtype constraints, by the entity that they constrain.
pub(super) fn by_entity(model: &Model<'_>) -> Map<TypeId, Vec<usize>> {
    let mut rows: Map<_, Vec<_>> = Map::default();
    for (at, row) in model.tables.subtype_constraints.iter().enumerate() {
        let (SubtypeConstraint::Expression(id, _) | SubtypeConstraint::TotalOver(id, _)) = row;
        rows.entry(*id).or_default().push(at);
    }
    rows
}

/// What is left of a supertype expression.
#[derive(Default)]
struct Pruned {
    /// `None` if it names no subtype any more.
    text: Option<String>,
    /// Whether `text` needs parentheses as an operand of `AND`.
    is_and_or: bool,
    is_changed: bool,
    subtypes: TypeSet,
    /// The subtypes that it allows only together with a pruned one.
    stranded: TypeSet,
}

impl<'a> Writer<'_, 'a> {
    /// Puts all the constraints on the subtypes of `id` into its head, or else into global rules.
    /// They are joined with `ANDOR`, so that each still holds by itself.
    pub(super) fn merge_constraints(&mut self, entity: &'a Entity, id: TypeId) {
        let (model, mut expressions) = (self.model, Vec::new());
        for at in self.constraints.remove(&id).unwrap_or_default() {
            match &model.tables.subtype_constraints[at] {
                SubtypeConstraint::Expression(_, root) => expressions.push(self.pruned(*root)),
                SubtypeConstraint::TotalOver(_, subtypes) => {
                    let test = self.worded(|wording| wording.total_over(id, subtypes));
                    let (name, entity) =
                        (self.name(model.subtype_constraints[at]), self.type_name(id));
                    self.additions.push(format!(
                        "-- The TOTAL_OVER of a subtype constraint.\n\
                         RULE {name} FOR ({entity}); WHERE {TOTAL_OVER} : {test}; END_RULE;"
                    ));
                }
            }
        }
        let has_own_only = expressions.len() == usize::from(entity.supertype_of.is_some());
        let all = Self::joined(expressions, " ANDOR ");
        if !all.stranded.is_empty() {
            self.forbid(id, &all.stranded);
        }
        let is_abstract = model.tables[id].is_abstract();
        if has_own_only
            && !all.is_changed
            && is_abstract == (entity.abstractness == Abstractness::Supertype)
        {
            return self.respell_subtypes(entity, id);
        }
        let mut head = match (is_abstract, all.text) {
            (true, Some(expr)) => format!(" ABSTRACT SUPERTYPE OF ({expr})"),
            (true, None) => " ABSTRACT SUPERTYPE".to_owned(),
            (false, Some(expr)) => format!(" SUPERTYPE OF ({expr})"),
            (false, None) => String::new(),
        };
        let end = entity
            .subtype_of
            .first()
            .map_or_else(|| self.edits.next(entity.name.span, |it| it == b';'), |it| it.span);
        head += if entity.subtype_of.is_empty() { "" } else { " SUBTYPE OF (" };
        let written = Span { start: entity.name.span.end, end: end.start, ..end };
        self.edits.replace_after_remarks(written, &head);
    }

    fn respell_subtypes(&mut self, entity: &'a Entity, id: TypeId) {
        struct Subtypes<'a>(Vec<&'a Ident>);

        impl<'a> Visit<'a> for Subtypes<'a> {
            fn visit_ident(&mut self, name: &'a Ident) {
                self.0.push(name);
            }
        }

        let (mut names, scope) = (Subtypes(Vec::new()), self.model.declaration(id).1);
        entity.supertype_of.iter().for_each(|expr| names.visit_supertype_expr(expr));
        for name in names.0 {
            self.model
                .scopes
                .find(scope, name)
                .decl()
                .into_iter()
                .for_each(|it| self.respell(name.span, it));
        }
    }

    fn pruned(&self, node: CombinationId) -> Pruned {
        let operands = |all: &[CombinationId]| -> Vec<_> {
            crate::descend(|| all.iter().map(|&operand| self.pruned(operand)).collect())
        };
        match &self.model.tables[node] {
            &Combination::Entity(id) => Pruned {
                text: Some(self.type_name(id).to_owned()),
                subtypes: [id].into_iter().collect(),
                ..Pruned::default()
            },
            Combination::AndOr(all) => Self::joined(operands(all), " ANDOR "),
            Combination::And(all) => {
                let mut operands = operands(all);
                let is_broken = operands.iter().any(|operand| operand.text.is_none());
                for operand in operands.iter_mut().filter(|operand| operand.is_and_or) {
                    operand.text = operand.text.take().map(|text| format!("({text})"));
                }
                let all = Pruned { is_and_or: false, ..Self::joined(operands, " AND ") };
                if is_broken {
                    Pruned { text: None, stranded: all.subtypes.clone(), ..all }
                } else {
                    all
                }
            }
            Combination::OneOf(all) => {
                let operands = operands(all);
                let allowed = operands
                    .iter()
                    .flat_map(|it| it.subtypes.iter().filter(|&id| !it.stranded.contains(id)));
                let allowed: TypeSet = allowed.collect();
                let count = operands.iter().filter(|operand| operand.text.is_some()).count();
                let all = Self::joined(operands, ", ");
                Pruned {
                    is_changed: all.is_changed || count == 0,
                    is_and_or: all.is_and_or && count == 1,
                    stranded: all.stranded.iter().filter(|&id| !allowed.contains(id)).collect(),
                    text: all
                        .text
                        .map(|list| if count > 1 { format!("ONEOF ({list})") } else { list }),
                    ..all
                }
            }
        }
    }

    fn joined(operands: Vec<Pruned>, separator: &str) -> Pruned {
        let mut all = Pruned::default();
        for operand in operands {
            all.is_changed |= operand.is_changed;
            all.subtypes.insert_all(&operand.subtypes);
            all.stranded.insert_all(&operand.stranded);
            let Some(text) = operand.text else { continue };
            all.is_and_or = operand.is_and_or || all.text.is_some();
            all.text = Some(all.text.map(|so_far| so_far + separator).unwrap_or_default() + &text);
        }
        all
    }

    /// No supertype expression can forbid a subtype outright, so a rule of `id` does.
    fn forbid(&mut self, id: TypeId, subtypes: &TypeSet) {
        let count = self.worded(|wording| wording.count("SELF", subtypes.iter()));
        let rule = format!(
            "-- These subtypes are only allowed together with one that is not in this schema.\n\
             has_no_partial_subtype : {count} = 0;"
        );
        self.edits.add_rule(self.model.declaration(id).0, &rule);
    }

    /// In a long form every entity is the schema's own, and could stand alone but for this rule (11.2).
    pub(super) fn keep_referenced_entities_dependent(&mut self) {
        let (model, tables) = (self.model, &self.model.tables);
        let is_outermost = |&id: &TypeId| self.names.get(model.types[id.index()].decl).is_some();
        let referenced: TypeSet = tables
            .type_ids()
            .filter(|&id| tables[id].is_only_referenced)
            .filter(is_outermost)
            .collect();
        if referenced.is_empty() {
            return;
        }
        let test = self.worded(|wording| wording.only_referenced(&referenced));
        let entities = self.worded(|wording| wording.names(referenced.iter()).join(", "));
        let earlier = model
            .restated
            .iter()
            .copied()
            .filter(|it| !model.subtype_constraints.contains(it))
            .min();
        let name = match earlier {
            Some(rule) => self.name(rule).to_owned(),
            None => self.names.unused("referenced_entities_do_not_stand_alone", None),
        };
        self.additions.push(format!(
            "-- The short form has these entities only by REFERENCE, or because others need them.\n\
             -- So another instance must refer to each of their instances.\n\
             RULE {name} FOR ({entities}); WHERE {ONLY_REFERENCED} : {test}; END_RULE;"
        ));
    }

    fn worded(&self, word: impl FnOnce(&Wording<'_, 'a>) -> String) -> String {
        word(&Wording { model: self.model, schema: self.schema, name: &|id| self.type_name(id) })
    }
}
