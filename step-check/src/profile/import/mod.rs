//! Tells the faults that would spoil an import from those that would not, by what each touches.
//!
//! `reach` finds the instances that an importer needs, and `labels` what it needs of each.

mod data;
mod labels;
mod reach;

use std::cell::LazyCell;

use express_model::ir::Program;
use expressc_schemas::Bundled;
use foldhash::HashMap;
use step_runtime::schema::{Constraint, TypeId};
use step_runtime::{Code, Finding, Id, Model, Record, Severity};

use super::choices::Stance;
use crate::owners::subjects;
use data::Data;
use labels::{Content, Topic};
pub use reach::has_shape;
use reach::{Reach, Role};

/// Why a fault does not spoil an import.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Harmless {
    Unreached,
    Presentation,
    Paperwork,
    Label,
    Class,
}

impl Harmless {
    fn reason(self) -> &'static str {
        match self {
            Self::Unreached => "no product's shape, structure or GD&T depends on it",
            Self::Presentation => "it only affects how things are shown",
            Self::Paperwork => "it is paperwork, which does not change what is imported",
            Self::Label => "it is about a name or another label",
            Self::Class => {
                "an importer reads each item by its own type, whatever the class of the representation"
            }
        }
    }
}

pub fn added_rules() -> Vec<&'static Bundled> {
    let find =
        |name: &String| expressc_schemas::find(name).expect("import.toml names bundled files");
    Data::built_in().adds.iter().map(find).collect()
}

/// Makes warnings of the errors that would not spoil an import.
pub fn waive_harmless(findings: &mut [Finding], model: &Model, program: &Program) {
    let mut errors = findings.iter_mut().filter(|it| it.severity() == Severity::Error).peekable();
    // In a schema that is neither STEP nor IFC, nothing is known to be harmless.
    let is_known = || Data::built_in().needed.bare_shapes.found_in(model.schema()).next().is_some();
    if errors.peek().is_none() || !is_known() {
        return;
    }
    let exceptions = Data::built_in().exceptions();
    let mut judge = LazyCell::new(|| Judge::new(model, program));
    for finding in errors {
        finding.tolerated = match exceptions.decide(finding, model) {
            Some((Stance::Tolerate, reason)) => Some(reason),
            Some((Stance::Insist, _)) => None,
            None => judge.excuse(finding).map(Harmless::reason),
        };
        finding.is_waived = finding.tolerated.is_some();
    }
}

/// The part of a product that `finding` is in, such as `shape` or `units`.
pub fn aspect_of(finding: &Finding, model: &Model) -> Option<&'static str> {
    let (record, Data { aspects, needed, .. }) =
        (model.record(*subjects(finding).first()?)?, Data::built_in());
    needed.bare_shapes.found_in(model.schema()).next()?;
    Some(aspects.iter().find(|it| it.entities.hold(record)).map_or("shape", |it| &it.name))
}

struct Judge<'m> {
    model: &'m Model,
    program: &'m Program,
    reach: Reach<'m>,
    topics: HashMap<Constraint, Topic>,
    /// By the names of an entity and of its attribute.
    contents: HashMap<(String, String), Option<Content>>,
}

impl<'m> Judge<'m> {
    fn new(model: &'m Model, program: &'m Program) -> Self {
        let (topics, contents) = Default::default();
        Self { model, program, reach: Reach::of(model), topics, contents }
    }

    fn excuse(&mut self, finding: &Finding) -> Option<Harmless> {
        let place = match (finding.code, finding.instance) {
            // What could not be read may have been anything.
            (Code::Syntax | Code::DuplicateId, _) => return None,
            (Code::Global | Code::NotEvaluated, None) => self.excuse_global(finding),
            (_, None) => return None,
            // Of instances that share what must be unique, the finding is on the later one.
            (Code::Unique, Some(id)) => self.unneeded(&[&[id], &finding.witnesses[..]].concat()),
            (_, Some(id)) => self.unneeded(&[id]),
        };
        place.or_else(|| self.excuse_in_needed(finding))
    }

    /// Why none of `instances` is needed, if there are any and none is.
    fn unneeded(&self, instances: &[Id]) -> Option<Harmless> {
        if instances.iter().any(|&id| self.reach.needs(id)) {
            return None;
        }
        Some(match self.reach.role(self.model.record(*instances.first()?)?) {
            Role::Presentation => Harmless::Presentation,
            Role::Paperwork => Harmless::Paperwork,
            _ => Harmless::Unreached,
        })
    }

    /// A global rule touches its witnesses. If it names none, it touches all that it ranges over.
    fn excuse_global(&self, finding: &Finding) -> Option<Harmless> {
        let Constraint::Where(rule) = finding.constraint? else { return None };
        let records = &Data::built_in().labels.records;
        let touches_more_than_records = if finding.witnesses.is_empty() {
            let entities: Vec<TypeId> = labels::populations(rule, self.program).collect();
            let names = entities.iter().map(|&entity| &self.model.schema().tables()[entity].name);
            let is_ranged_over = |record: Record| names.clone().any(|name| record.is(name));
            entities.is_empty()
                || self.reach.kinds().any(|it| is_ranged_over(it) && !records.hold(it))
        } else {
            let needed = finding.witnesses.iter().filter(|&&id| self.reach.needs(id));
            needed.filter_map(|&id| self.model.record(id)).any(|it| !records.hold(it))
        };
        (!touches_more_than_records)
            .then(|| self.unneeded(&finding.witnesses).unwrap_or(Harmless::Paperwork))
    }

    /// For a fault of an instance that an importer needs: whether it needs the faulty part.
    fn excuse_in_needed(&mut self, finding: &Finding) -> Option<Harmless> {
        if self.content_at(finding) == Some(Content::Label) && finding.code != Code::Unique {
            return Some(Harmless::Label);
        }
        let (schema, program) = (self.model.schema(), self.program);
        let constraint = finding.constraint?;
        let find_topic = || labels::topic_of(constraint, schema, program);
        let topic = *self.topics.entry(constraint).or_insert_with(find_topic);
        match topic {
            Topic::Labels => Some(Harmless::Label),
            Topic::Class if self.has_items(finding) => Some(Harmless::Class),
            // Such as a shape that holds an annotation where it should not.
            _ if finding.code == Code::Where => self.unneeded(&finding.witnesses),
            _ => None,
        }
    }

    /// What the attribute that has the fault holds.
    fn content_at(&mut self, finding: &Finding) -> Option<Content> {
        let schema = self.model.schema();
        let names = finding.declared_by.clone().zip(finding.attribute.clone())?;
        *self.contents.entry(names).or_insert_with_key(|(entity, attribute)| {
            let attribute = schema.find_attribute(schema.find_entity(entity)?, attribute)?;
            Some(labels::content_of(attribute, schema))
        })
    }

    /// Whether the faulty representation holds anything but placements.
    fn has_items(&self, finding: &Finding) -> bool {
        let classes = &Data::built_in().classes;
        let Some(record) = finding.instance.and_then(|id| self.model.record(id)) else {
            return false;
        };
        record.references().any(|reference| {
            let is_listed = |at| classes.attributes.iter().any(|name| name.is_of(record, at));
            reference.attribute.is_some_and(is_listed) && !classes.placements.hold(reference.target)
        })
    }
}
