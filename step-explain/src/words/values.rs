//! Values, much as the file writes them.

use express_model::ir::Expr;
use expressc_support::text::{counted, first_few, shortened};
use step_runtime::rules::Value;
use step_runtime::schema::{AttributeId, TypeId};
use step_runtime::{Id, Parameter, Record};

use super::express::attribute_name;
use super::with_article;
use crate::trace::{Inquiry, Term, as_written};

/// What is said of a `$`, and how the words start for any `?` that is not written in the file.
pub const NOT_SET: &str = "is not set";
pub const NO_VALUE: &str = "has no value";

const BYTES_PER_STEP: usize = 8;
const MEMBERS_SHOWN: usize = 6;
/// Enough for the name of any application protocol.
const LONGEST_TEXT: usize = 100;

impl<'m> Inquiry<'m> {
    /// `None` for a name that the schema lacks.
    pub fn type_name(&self, id: TypeId) -> Option<&'m str> {
        id.built_in_name().or_else(|| self.tables().types.get(id.index()).map(|it| &*it.name))
    }

    /// `text` without the `SCHEMA.` that a type's name starts with.
    pub fn without_schema<'t>(&self, text: &'t str) -> &'t str {
        let is_schema = |it: &str| self.tables().schemas.iter().any(|s| s.eq_ignore_ascii_case(it));
        text.split_once('.').filter(|(start, _)| is_schema(start)).map_or(text, |(_, rest)| rest)
    }

    /// `#5`, `'pears'`, `.AREA.`, `(1.0, 0.0)`.
    pub fn brief(&self, value: &Value<'m>) -> String {
        self.brief_within(value, 2)
    }

    fn brief_within(&self, value: &Value<'m>, levels: usize) -> String {
        if let Some(id) = value.id() {
            return id.to_string();
        }
        if let Some(item) = value.as_item() {
            return format!(".{}.", self.tables()[item]);
        }
        if let Some(text) = value.as_str() {
            return quoted(if value.is_qualified_name() {
                self.without_schema(text)
            } else {
                text
            });
        }
        let (name, members) = match (value.size().as_integer(), value.entities().last()) {
            (None, None) => {
                return shortened(&value.display(self.tables()).to_string(), LONGEST_TEXT);
            }
            _ if levels == 0 => return "(…)".to_owned(),
            (Some(_), _) => (String::new(), self.members_of(value)),
            (None, Some(_)) => {
                let fields = self.slots(value).into_iter().map(|slot| value.get(slot));
                (self.entity_name(value), fields.collect::<Vec<_>>())
            }
        };
        let most = if name.is_empty() { MEMBERS_SHOWN } else { 2 * MEMBERS_SHOWN };
        let shown = members.iter().map(|member| self.brief_within(member, levels - 1));
        format!("{name}({})", first_few(shown, most, ", "))
    }

    /// The members of an aggregate, at a step each.
    pub fn members_of(&self, aggregate: &Value<'m>) -> Vec<Value<'m>> {
        aggregate.members().take_while(|_| self.cx.step()).collect()
    }

    /// The start of `whole` as the file writes it. All of it is written first, so all is charged for.
    fn excerpt(&self, whole: &str, most: usize) -> String {
        self.charge(whole.len() / BYTES_PER_STEP);
        closed(shortened(whole, most))
    }

    /// The explicit attributes of an instance or a constructed value.
    pub fn slots(&self, value: &Value<'m>) -> Vec<AttributeId> {
        let hierarchy = self.model.schema().hierarchy();
        value.entities().into_iter().flat_map(|it| hierarchy.own_slots(self.tables(), it)).collect()
    }

    /// What `record` has in the place of the `original` attribute.
    fn written(&self, record: Record<'m>, original: AttributeId) -> Option<Parameter> {
        let (schema, tables) = (self.model.schema(), self.tables());
        let is_simple = record.stored_parts().count() == 1;
        record.stored_parts().find_map(|(name, mut values)| {
            let (entity, is_it) = (schema.find_entity(name)?, |slot| slot == original);
            let place = match is_simple {
                true => schema.hierarchy().slots(tables, entity).position(is_it),
                false => schema.hierarchy().own_slots(tables, entity).position(is_it),
            };
            Some(values.nth(place?)?.to_parameter())
        })
    }

    /// The most specific entities of an instance or a constructed value.
    fn entity_name(&self, value: &Value<'m>) -> String {
        if let Some(record) = value.id().and_then(|id| self.model.record(id)) {
            return shortened(record.type_name(), 2 * LONGEST_TEXT);
        }
        let (all, tables) = (value.entities(), self.tables());
        let is_leaf = |id: &&TypeId| all.iter().all(|&it| !tables[it].supertypes().contains(id));
        all.iter().filter(is_leaf).map(|&id| &*tables[id].name).collect::<Vec<_>>().join(" & ")
    }

    /// `a face`, or `a length_measure`; nothing for a value of no named type.
    pub fn kind(&self, value: &Value<'m>) -> Option<String> {
        let name = Some(self.entity_name(value)).filter(|name| !name.is_empty());
        let name = name.as_deref().or_else(|| self.type_name(value.defined_type()?))?;
        Some(with_article(name))
    }

    /// `#5, a face`, or `0.1, a length_measure`.
    pub fn with_kind(&self, value: &Value<'m>) -> String {
        match self.kind(value) {
            Some(kind) => format!("{}, {kind}", self.brief(value)),
            None => self.brief(value),
        }
    }

    /// The record of an instance, after its `#5=`.
    pub fn record(&self, id: Id) -> String {
        let text = self.model.record(id).map(|it| it.to_string()).unwrap_or_default();
        let text = text.split_once('=').map_or("", |(_, rest)| rest.trim_end_matches(';'));
        self.excerpt(text, LONGEST_TEXT + 20)
    }
}

fn is_within<'m>(aggregate: &Value<'m>, index: &Value<'m>) -> bool {
    let is_aggregate = aggregate.size().exists();
    is_aggregate
        && index
            .at_least(aggregate.lo_index())
            .and(|| index.at_most(aggregate.hi_index()))
            .is_true()
}

pub(super) fn quoted(text: &str) -> String {
    format!("'{}'", shortened(text, LONGEST_TEXT).replace('\'', "''"))
}

/// Closes a string that shortening left open, so that the words after it are not taken for its text.
fn closed(mut text: String) -> String {
    text.extend((text.matches('\'').count() % 2 == 1).then_some('\''));
    text
}

impl<'m> Term<'m> {
    /// The words that follow the name of this term to give its `value`: `is 70.25 (in #1)`.
    pub fn state(&self, value: &Value<'m>, shows_type: bool) -> String {
        let inquiry = self.inquiry();
        if !value.exists() {
            return self.absence(4);
        }
        let (name, brief) = (self.name(), inquiry.brief(value));
        match inquiry.kind(value).filter(|_| shows_type || value.id().is_some()) {
            Some(kind) if name.strip_prefix("the member ").unwrap_or(&name) == brief => {
                format!("is {kind}")
            }
            Some(kind) => format!("is {brief}, {kind}{}", self.holder_suffix(&name)),
            None => format!("is {brief}{}", self.holder_suffix(&name)),
        }
    }

    /// ` (in #1)`, unless `name` already shows whose record has the value.
    pub fn holder_suffix(&self, name: &str) -> String {
        let Some(id) = self.holder().and_then(|holder| holder.id()) else { return String::new() };
        let rest = name.strip_prefix(&id.to_string()).filter(|it| it.starts_with(['.', '\\']));
        let is_shown = rest.is_some_and(|it| it.matches('.').count() == 1);
        if is_shown { String::new() } else { format!(" (in {id})") }
    }

    /// Why this term is `?`, following at most `links` attributes back.
    fn absence(&self, links: usize) -> String {
        let (term, inquiry) = (self.resolved(), self.inquiry());
        if let Some((owner, attribute)) = term.attribute()
            && let Some(record) = owner.id().and_then(|id| inquiry.model.record(id))
            && inquiry.tables()[attribute].is_explicit()
        {
            let place = self.holder_suffix(&self.name());
            let written = match term.ambiguous_attribute() {
                Some(original) => inquiry.written(record, original),
                None => record.get(&inquiry.tables()[attribute].name).ok(),
            };
            match written {
                Some(Parameter::Unset) => return format!("{NOT_SET}{place}"),
                Some(Parameter::Reference(id)) if inquiry.model.record(id).is_none() => {
                    return format!("refers to {id}, which is not there{place}");
                }
                Some(written) if !term.value().exists() => {
                    let written = inquiry.excerpt(&written.to_string(), LONGEST_TEXT);
                    return format!("is {written}, which is of the wrong type{place}");
                }
                _ => {}
            }
        }
        let (Expr::Attribute(base, _) | Expr::Index(base, _)) = term.expr else {
            return NO_VALUE.to_owned();
        };
        let base = term.part(as_written(base));
        let value = base.value();
        let cause = match (term.expr, value.size().as_integer()) {
            _ if links == 0 => return NO_VALUE.to_owned(),
            _ if !value.exists() => match base.absence(links - 1) {
                inherited if inherited.starts_with(NO_VALUE) => return inherited,
                own => own,
            },
            (Expr::Attribute(_, attribute), _) if term.attribute().is_none() => {
                let name = attribute_name(inquiry.tables(), attribute);
                format!("{}, which has no {name}", base.state(&value, true))
            }
            (Expr::Index(..), Some(0)) => "is empty".to_owned(),
            (Expr::Index(_, index), _) if is_within(&value, &term.part(index).value()) => {
                return format!(
                    "is missing or of the wrong type{}",
                    self.holder_suffix(&self.name())
                );
            }
            (Expr::Index(..), Some(size)) => {
                format!("has {}: {}", counted(size as usize, "member"), inquiry.brief(&value))
            }
            _ => return NO_VALUE.to_owned(),
        };
        format!("{NO_VALUE}, as {} {cause}", base.name())
    }
}
