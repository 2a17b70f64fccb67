//! Following the references in a field, whatever wraps them.

use crate::{AccessError, Computed, Derivable, Entity, Instance, Model, Ref};

/// A field that holds references. [`follow`](Self::follow) reads what they lead to, so that a chain
/// of references reads from left to right, with one `?` for each link.
///
/// | Field | Gives |
/// |---|---|
/// | `Ref<T>` | `Instance<T>` |
/// | `Option<Ref<T>>` | `Option<Instance<T>>` |
/// | `Vec<Ref<T>>` | `Vec<Instance<T>>` |
/// | [`Derivable`] of any of these | The same, or an error where the file has `*` |
/// | [`Computed<T>`] | `T` |
///
/// ```
/// # #[cfg(feature = "derive")] {
/// use step_runtime::traits::Follow;
/// use step_runtime::{Id, Model, Ref, Schema, StepEntity};
///
/// #[derive(StepEntity)]
/// struct Point {
///     x: f64,
/// }
///
/// #[derive(StepEntity)]
/// struct Path {
///     points: Vec<Ref<Point>>,
/// }
///
/// let model = Model::parse(&Schema::empty(), "DATA; #1=POINT(3.); #2=PATH((#1)); ENDSEC;")?;
/// let path = Ref::<Path>::new(Id(2));
/// assert_eq!(path.follow(&model)?.points.follow(&model)?[0].x, 3.0);
/// # }
/// # Ok::<(), step_runtime::Error>(())
/// ```
pub trait Follow {
    /// What the references lead to, in the same `Option` or `Vec`. See the table above.
    type Target<'m>;

    /// Reads the instances that this refers to.
    ///
    /// # Errors
    ///
    /// The first error of [`Model::get`], so no member of a list is skipped.
    /// [`AccessError::Derived`] for a [`Derivable`] without a value, and [`AccessError::Nested`]
    /// for a [`Computed`] value that its struct cannot hold.
    fn follow<'m>(&self, model: &'m Model) -> Result<Self::Target<'m>, AccessError>;
}

impl<T: Entity> Follow for Ref<T> {
    type Target<'m> = Instance<'m, T>;

    fn follow<'m>(&self, model: &'m Model) -> Result<Self::Target<'m>, AccessError> {
        model.get(*self)
    }
}

impl<F: Follow> Follow for Option<F> {
    type Target<'m> = Option<F::Target<'m>>;

    fn follow<'m>(&self, model: &'m Model) -> Result<Self::Target<'m>, AccessError> {
        self.as_ref().map(|link| link.follow(model)).transpose()
    }
}

impl<F: Follow> Follow for [F] {
    type Target<'m> = Vec<F::Target<'m>>;

    fn follow<'m>(&self, model: &'m Model) -> Result<Self::Target<'m>, AccessError> {
        self.iter().map(|link| link.follow(model)).collect()
    }
}

impl<F: Follow> Follow for Vec<F> {
    type Target<'m> = Vec<F::Target<'m>>;

    fn follow<'m>(&self, model: &'m Model) -> Result<Self::Target<'m>, AccessError> {
        self.as_slice().follow(model)
    }
}

impl<F: Follow> Follow for Derivable<F> {
    type Target<'m> = F::Target<'m>;

    fn follow<'m>(&self, model: &'m Model) -> Result<Self::Target<'m>, AccessError> {
        self.get()?.follow(model)
    }
}

impl<T: Entity + Clone> Follow for Computed<T> {
    type Target<'m> = T;

    fn follow(&self, model: &Model) -> Result<T, AccessError> {
        match self {
            Self::Built(built) => Ok(built.clone()),
            _ => self.read_as(model),
        }
    }
}
