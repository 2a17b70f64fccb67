//! The entities in the result of a function, which need not be instances of the model.

use std::fmt;
use std::marker::PhantomData;
use std::ops::Deref;
use std::sync::Arc;

use expressc_support::text::with_article;

use crate::rules::{Exporter, Importer, Loose, LooseEntities, Target};
use crate::schema::{AttributeId, TypeId};
use crate::{Codec, Entity, Error, Fields, Id, Mismatch, Model, Parameter, Ref};

type Attributes = Vec<(AttributeId, Parameter)>;

/// An entity that a function of the schema returned, or a select or a defined type that holds one.
/// It dereferences to the struct or the enum.
///
/// The function may have found the entity in the model, or built it. A built entity is not in the
/// model, and nor may those be that it refers to. So follow a [`Ref`] in it with [`get`](Self::get),
/// which finds both kinds:
///
/// ```text
/// let normal = typed::cross_product(&model, x, y)?.unwrap();
/// let ratios = &normal.get(normal.orientation)?.direction_ratios;
/// ```
///
/// It can be passed on to another function as it is.
#[derive(Clone)]
pub struct Evaluated<'m, T> {
    pub(super) results: Results<'m>,
    /// What `value` was read from. Unlike a struct, it keeps an instance's subtypes.
    pub(super) source: Parameter,
    value: T,
}

/// All that the references in a result can lead to.
#[derive(Clone)]
pub struct Results<'m> {
    pub(super) model: &'m Model,
    pub(super) loose: Arc<LooseEntities>,
}

impl<'m, T> Evaluated<'m, T> {
    /// Follows a reference in this value, to an instance of the model or to a built entity.
    ///
    /// # Errors
    ///
    /// As [`Model::get`]. [`AccessError::Nested`](crate::AccessError::Nested) if a built entity
    /// lacks a value that `U` needs.
    pub fn get<U: Entity>(&self, reference: Ref<U>) -> Result<Evaluated<'m, U>, Error> {
        self.results.entity(reference.id())
    }

    /// Reads the same entity as `U`, such as a subtype of `T` or a member of the select `T`.
    ///
    /// # Errors
    ///
    /// As [`get`](Self::get), and [`Error::Mismatch`] if the value is no entity.
    pub fn read_as<U: Entity>(&self) -> Result<Evaluated<'m, U>, Error> {
        self.get(self.source.to_ref()?)
    }

    /// The id of the instance, if it is in the model. `None` if the function built the value.
    pub fn id(&self) -> Option<Id> {
        self.source.as_id().filter(|id| !self.results.loose.contains_key(id))
    }

    /// The struct or the enum. Its references to built entities then lead nowhere.
    pub fn into_inner(self) -> T {
        self.value
    }
}

impl<'m> Results<'m> {
    fn entity<T: Entity>(&self, id: Id) -> Result<Evaluated<'m, T>, Error> {
        let source = Parameter::Reference(id);
        let Some(loose) = self.loose.get(&id) else {
            let value = self.model.find::<T>(id)?.into_inner();
            return Ok(Evaluated { results: self.clone(), source, value });
        };
        let entity = T::KEY.require(self.model.schema())?;
        let (values, results) = self.attributes(id, loose, entity)?;
        let value = T::read(&Fields::evaluated(self.model, entity, &values));
        let value = value.map_err(|error| error.in_built(self.names_of(loose)))?;
        Ok(Evaluated { results, source, value })
    }

    /// The attributes that the struct of `entity` has, of the loose entity `id`. Its subtypes may
    /// derive some of them, and build further entities as they do.
    fn attributes(
        &self,
        id: Id,
        loose: &Loose,
        entity: TypeId,
    ) -> Result<(Attributes, Self), Error> {
        let schema = self.model.schema();
        let (tables, hierarchy) = (schema.tables(), schema.hierarchy());
        if !loose.parts.iter().any(|&part| hierarchy.is_a(part, entity)) {
            let found = format!("a computed {}", self.names_of(loose).join(" & "));
            return Err(Mismatch { expected: with_article(&tables[entity].name), found }.into());
        }
        self.model.evaluate(|cx| {
            let importer = Importer::with_loose(cx, &self.loose);
            let this = importer.entity(id, None)?;
            let exporter = Exporter::after(importer, cx);
            // The entity itself stays known, so that it can be read again or passed on.
            exporter.parameter(&this, Target::PLAIN);
            let values = hierarchy.slots(tables, entity).filter_map(|slot| {
                let is_of = |owner| hierarchy.is_a(entity, owner);
                let effective = &tables[hierarchy.effective(tables, slot, is_of)];
                let target = Target::of_domain(effective.domain, cx.schema());
                effective.is_explicit().then(|| (slot, exporter.parameter(&this.get(slot), target)))
            });
            let values = values.collect();
            Ok((values, Self { model: self.model, loose: Arc::new(exporter.finish()) }))
        })?
    }

    /// The most specific entities of `loose`.
    fn names_of(&self, loose: &Loose) -> Vec<String> {
        let schema = self.model.schema();
        let is_leaf = |&&part: &&TypeId| {
            !loose.parts.iter().any(|&other| other != part && schema.hierarchy().is_a(other, part))
        };
        let leaves = loose.parts.iter().filter(is_leaf);
        leaves.map(|&part| schema.tables()[part].name.to_string()).collect()
    }
}

impl<T> Deref for Evaluated<'_, T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}

impl<T: fmt::Debug> fmt::Debug for Evaluated<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.value.fmt(f)
    }
}

/// The type of a result that may hold entities. `How` exists only so that the impls for structs and
/// for selects do not overlap.
pub trait Returned<'m, How>: Sized {
    /// Reads `value`, whose references lead into `results`.
    ///
    /// # Errors
    ///
    /// If the value is not of this type.
    fn read(value: Parameter, results: &Results<'m>) -> Result<Self, Error>;
}

pub struct AsStruct;
pub struct AsValue;
pub struct Within<How>(PhantomData<How>);

impl<'m, T: Entity> Returned<'m, AsStruct> for Evaluated<'m, T> {
    fn read(value: Parameter, results: &Results<'m>) -> Result<Self, Error> {
        results.entity(value.to_ref::<T>()?.id())
    }
}

impl<'m, T: Codec> Returned<'m, AsValue> for Evaluated<'m, T> {
    fn read(source: Parameter, results: &Results<'m>) -> Result<Self, Error> {
        let value = T::decode(source.clone(), results.model)?;
        Ok(Self { results: results.clone(), source, value })
    }
}

impl<'m, T: Returned<'m, How>, How> Returned<'m, Within<How>> for Option<T> {
    fn read(value: Parameter, results: &Results<'m>) -> Result<Self, Error> {
        (value != Parameter::Unset).then(|| T::read(value, results)).transpose()
    }
}

impl<'m, T: Returned<'m, How>, How> Returned<'m, Within<How>> for Vec<T> {
    fn read(value: Parameter, results: &Results<'m>) -> Result<Self, Error> {
        let members = Vec::<Parameter>::decode(value, results.model)?;
        members.into_iter().map(|member| T::read(member, results)).collect()
    }
}
