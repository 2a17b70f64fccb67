//! What the rules of `#[derive(StepEntity)]` run in.
//!
//! Generated rules know the rows of their own tables. A derived struct may meet a model of any
//! tables, so its rules find their rows by name, and are not evaluated if one is missing.

use std::collections::BTreeSet;
use std::ops::Deref;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::sync::{Mutex, OnceLock, PoisonError};

use super::{Context, Cx, Importer, Target, Value, Visit, meter};
use crate::schema::{AttributeId, CacheId, FunctionId, ItemId, TypeId};
use crate::store::{Access, Index, Mapping};
use crate::{Field, Key, Logical, Parameter};

/// All that one rule names.
#[derive(Debug)]
pub struct Names {
    /// The entity that it is a rule of.
    pub entity: &'static str,
    /// Entities and defined types.
    pub types: &'static [&'static str],
    /// Attributes, each after the entity that declares it.
    pub attributes: &'static [(&'static str, &'static str)],
    /// Enumeration items, in upper case.
    pub items: &'static [&'static str],
    /// A number above those of all its functions and caches.
    pub functions: u32,
    /// Whether it reads no more of `SELF` than the struct holds.
    pub is_self_contained: bool,
    /// Empty at first. It keeps the remembered results of those functions apart from all others.
    pub first_function: &'static OnceLock<u32>,
}

/// A context with the rows of some [`Names`], each list parallel to its names.
pub struct Linked<'m> {
    cx: Cx<'m>,
    /// By [`Names::types`].
    pub types: Vec<TypeId>,
    /// By [`Names::attributes`].
    pub attributes: Vec<AttributeId>,
    /// By [`Names::items`].
    pub items: Vec<ItemId>,
    first_function: u32,
}

fn not_evaluated<T: Default>() -> T {
    meter::see_unknown();
    T::default()
}

impl Names {
    fn link<'m>(&self, cx: Cx<'m>) -> Option<Linked<'m>> {
        // Far above the functions of any schema.
        static NEXT_FUNCTION: AtomicU32 = AtomicU32::new(1 << 31);
        let schema = cx.schema();
        let attribute = |&(owner, name)| schema.find_attribute(schema.find_entity(owner)?, name);
        Some(Linked {
            cx,
            types: self.types.iter().map(|name| schema.find_type(name)).collect::<Option<_>>()?,
            attributes: self.attributes.iter().map(attribute).collect::<Option<_>>()?,
            items: self.items.iter().map(|item| schema.find_item(item)).collect::<Option<_>>()?,
            first_function: *self
                .first_function
                .get_or_init(|| NEXT_FUNCTION.fetch_add(self.functions, Relaxed)),
        })
    }

    /// Runs a rule that was compiled against a schema.
    pub fn run<'m>(
        &self,
        cx: Cx<'m>,
        this: &Value<'m>,
        rule: fn(&Linked<'m>, &Value<'m>) -> Logical,
    ) -> Logical {
        let is_whole = this.index().is_some() || self.is_self_contained;
        let applies = cx.schema().find_entity(self.entity).is_some_and(|entity| this.is(entity));
        match self.link(cx) {
            Some(linked) if applies && is_whole => rule(&linked, this),
            _ => not_evaluated::<Value>().logical(),
        }
    }

    /// Runs a rule that knows only the `count` fields of its struct, which it takes as a list.
    pub fn run_on_fields<'m>(
        &self,
        cx: Cx<'m>,
        this: &Value<'m>,
        count: usize,
        rule: fn(&Linked<'m>, &Value<'m>) -> Logical,
    ) -> Logical {
        let fields = match this.index() {
            Some(index) => cx.fields_of(index, self.entity, count),
            None => (this.size().as_integer() == Some(count as i64)).then(|| this.clone()),
        };
        match self.link(cx).zip(fields) {
            Some((linked, fields)) => rule(&linked, &fields),
            None => not_evaluated::<Value>().logical(),
        }
    }
}

/// Runs a rule that `schema!` has compiled. On a model of any other schema it is not evaluated.
pub fn rule_of_schema<'m>(cx: Cx<'m>, this: &Value<'m>, entity: &str, label: &str) -> Logical {
    let schema = cx.schema();
    let rules = schema.find_entity(entity).filter(|&it| this.is(it)).map(|it| schema.rules_of(it));
    let rule = rules.unwrap_or_default().iter().find(|&&id| schema.tables()[id].label == label);
    rule.map_or_else(|| not_evaluated::<Value>().logical(), |&rule| cx.rule(rule, this))
}

impl<'m> Deref for Linked<'m> {
    type Target = Cx<'m>;

    fn deref(&self) -> &Cx<'m> {
        &self.cx
    }
}

impl<'m> Linked<'m> {
    /// [`Context::memoised`], for the rule's own function of this number.
    pub fn memoised(
        &self,
        function: FunctionId,
        arguments: &[&Value<'m>],
        body: impl FnMut() -> Value<'m>,
    ) -> Value<'m> {
        self.cx.memoised(self.own(function), arguments, body)
    }

    /// [`Context::search`], for the rule's own function of this number.
    pub fn search(
        &self,
        function: FunctionId,
        start: &Value<'m>,
        visit: Visit,
        excluded: &Value<'m>,
        next: impl FnMut(&Value<'m>) -> Value<'m>,
    ) -> Value<'m> {
        self.cx.search(self.own(function), start, visit, excluded, next)
    }

    /// [`Context::gather`], for the rule's own function of this number.
    pub fn gather(
        &self,
        function: FunctionId,
        start: &Value<'m>,
        visit: Visit,
        next: impl FnMut(&Value<'m>) -> Value<'m>,
        own: impl FnMut(&Value<'m>) -> Value<'m>,
    ) -> Value<'m> {
        self.cx.gather(self.own(function), start, visit, next, own)
    }

    /// [`Context::acyclic`], for the rule's own function of this number.
    pub fn acyclic(
        &self,
        function: FunctionId,
        path: &Value<'m>,
        arguments: impl FnMut() -> Value<'m>,
        explore: impl FnMut(&Value<'m>) -> Value<'m>,
    ) -> Value<'m> {
        self.cx.acyclic(self.own(function), path, arguments, explore)
    }

    /// [`Context::kept`], for the rule's own cache of this number.
    pub fn kept(
        &self,
        cache: CacheId,
        inputs: &[&Value<'m>],
        body: impl FnMut() -> Value<'m>,
    ) -> Value<'m> {
        self.cx.kept(self.own_cache(cache), inputs, body)
    }

    /// [`Context::with_equal_key`], for the rule's own cache of this number.
    pub fn with_equal_key(
        &self,
        cache: CacheId,
        source: &Value<'m>,
        wanted: &Value<'m>,
        key: impl FnMut(&Value<'m>) -> Value<'m>,
    ) -> Value<'m> {
        self.cx.with_equal_key(self.own_cache(cache), source, wanted, key)
    }

    fn own_cache(&self, cache: CacheId) -> CacheId {
        CacheId(self.first_function + cache.0)
    }

    fn own(&self, function: FunctionId) -> FunctionId {
        FunctionId(self.first_function + function.0)
    }

    /// [`Context::construct`], for parts that are no constants.
    pub fn construct(
        &self,
        parts: &[TypeId],
        values: impl IntoIterator<Item = Value<'m>>,
    ) -> Value<'m> {
        self.cx.construct(interned(parts), values)
    }
}

/// Each list is leaked once. There are no more than constructors in rules, times schemas.
fn interned(parts: &[TypeId]) -> &'static [TypeId] {
    static LISTS: Mutex<BTreeSet<&[TypeId]>> = Mutex::new(BTreeSet::new());
    let mut lists = LISTS.lock().unwrap_or_else(PoisonError::into_inner);
    lists.get(parts).copied().unwrap_or_else(|| {
        let list = &*parts.to_vec().leak();
        lists.insert(list);
        list
    })
}

impl<'m> Context<'m> {
    /// The first `count` attributes that an instance has as an `entity`, whatever their types are.
    fn fields_of(&'m self, index: Index, entity: &str, count: usize) -> Option<Value<'m>> {
        let (schema, shape, cells) =
            (self.schema(), self.store.shape(index), self.store.cells(index));
        let parameters = match schema.find_entity(entity) {
            Some(entity) if shape.types.contains(entity) => {
                let slots = schema.hierarchy().slots(schema.tables(), entity).take(count);
                let parameter = |slot| match shape.access(slot)? {
                    Access::Stored { position, .. } => {
                        Some(self.store.parameter(cells[position as usize]))
                    }
                    Access::Computed(effective) => {
                        let value = self.instance(index).get(slot);
                        Some(value.to_parameter(self, schema.tables()[effective].domain))
                    }
                    Access::Missing => None,
                };
                slots.map(parameter).collect::<Option<_>>()?
            }
            None if shape.mapping == Mapping::Simple
                && shape.parts.iter().all(|part| part.name.eq_ignore_ascii_case(entity)) =>
            {
                self.store.parameters(cells)
            }
            _ => return None,
        };
        (parameters.len() == count)
            .then(|| Value::list(parameters.iter().map(|each| self.plain(each))))
    }

    /// `SELF` for a struct that is in no model: a list if its fields go by position, and else an
    /// entity value.
    pub(crate) fn detached(&'m self, key: Key, fields: &[(Field, Parameter)]) -> Value<'m> {
        if fields.first().is_some_and(|(field, _)| matches!(field, Field::At(..))) {
            return Value::list(fields.iter().map(|(_, value)| self.plain(value)));
        }
        let schema = self.schema();
        let Some(entity) = key.find(schema) else { return not_evaluated() };
        let values = fields
            .iter()
            .filter_map(|(field, value)| Some((field.attribute(schema, entity)?, value.clone())));
        let parts = schema.hierarchy().ancestry(schema.tables(), entity);
        let built = Importer::new(self).construct(parts, &values.collect::<Vec<_>>());
        built.unwrap_or_else(|_| not_evaluated())
    }

    /// A value of no known type.
    fn plain(&'m self, parameter: &Parameter) -> Value<'m> {
        Importer::new(self).value(parameter, Target::PLAIN).unwrap_or_else(|_| not_evaluated())
    }
}
