//! Adding instances in nested calls, with the errors gathered for the end.

use std::cell::RefCell;
use std::panic::Location;

use super::Model;
use crate::traits::NewInstance;
use crate::typed::Draft;
use crate::{BuildError, EditError, Entity, Id, Ref, Refusal, Schema};

/// What is stored in place of a refused instance. No schema has this entity, so a reference to it
/// suits any attribute, and one mistake does not make every instance that uses it an error too.
const STAND_IN: &str = "!REFUSED";

/// A model that is being built. [`add`](Self::add) takes `&self` and cannot fail, so calls nest:
///
/// ```
/// # #[cfg(feature = "derive")] {
/// use step_runtime::{Model, Ref, Schema, StepEntity};
///
/// #[derive(StepEntity)]
/// struct Point {
///     x: f64,
/// }
///
/// #[derive(StepEntity)]
/// struct Vertex {
///     point: Ref<Point>,
/// }
///
/// let m = Model::new(&Schema::empty()).into_builder();
/// m.add(Vertex { point: m.add(Point { x: 1.0 }) });
/// assert_eq!(m.finish()?.len(), 2);
/// # }
/// # Ok::<(), step_runtime::Error>(())
/// ```
///
/// Only [`finish`](Self::finish) gives the model, and only if nothing was refused. So a model that
/// lacks some of its instances cannot be written.
#[derive(Debug)]
pub struct ModelBuilder {
    /// The model's, so that a struct's own code runs while the model is not borrowed.
    schema: Schema,
    model: RefCell<Model>,
    refusals: RefCell<Vec<Refusal>>,
}

impl Model {
    /// Starts to add instances to this model, which may be new or have been read.
    pub fn into_builder(self) -> ModelBuilder {
        let schema = self.schema().clone();
        ModelBuilder { schema, model: RefCell::new(self), refusals: RefCell::default() }
    }
}

impl ModelBuilder {
    /// Adds a struct or a [`Complex`](crate::Complex), as [`Model::insert`] does. If that refuses it,
    /// [`finish`](Self::finish) says why.
    #[track_caller]
    pub fn add<V: NewInstance>(&self, value: V) -> Ref<V::Entity> {
        let draft = V::draft(&value, &self.schema);
        Ref::new(self.add_draft(draft, V::Entity::KEY.name(), Location::caller()))
    }

    fn add_draft(
        &self,
        draft: Result<Draft, EditError>,
        entity: &str,
        location: &'static Location<'static>,
    ) -> Id {
        let mut model = self.model.borrow_mut();
        let (error, values) = match draft {
            Ok(draft) => match model.insert_draft(&draft) {
                Ok(id) => return id,
                Err(error) => (error, draft.text(&self.schema)),
            },
            Err(error) => (error, format!("{}(…)", entity.to_ascii_uppercase())),
        };
        // This fails only if the model is full, which is then the error above too.
        let id = model.insert_record(STAND_IN, &[]).unwrap_or(Id(0));
        let record = format!("{id}={values}");
        self.refusals.borrow_mut().push(Refusal { record, location, error });
        id
    }

    /// The model with all that was added. As with [`Model::insert`], rules and the sizes of aggregates
    /// are left to [`Model::validate`].
    ///
    /// # Errors
    ///
    /// [`BuildError`], which lists every instance that was refused. The model is then dropped, so
    /// clone one that you have edited and must not lose.
    pub fn finish(self) -> Result<Model, BuildError> {
        let refusals = self.refusals.into_inner();
        if refusals.is_empty() { Ok(self.model.into_inner()) } else { Err(BuildError { refusals }) }
    }
}
