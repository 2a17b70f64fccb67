//! Reading a select without a `match` on its variants.

use crate::{Codec, Id};

/// A Rust enum for an EXPRESS select: a value that may be of any of several types. Generated and
/// derived selects implement it.
///
/// ```
/// # #[cfg(feature = "derive")] {
/// use step_runtime::StepEntity;
/// use step_runtime::traits::Select;
///
/// #[derive(StepEntity)]
/// enum Value {
///     LengthMeasure(f64),
///     Label(String),
/// }
///
/// let value = Value::LengthMeasure(2.5);
/// assert_eq!(value.type_name(), "length_measure");
/// assert_eq!((value.to_f64(), value.to_text()), (Some(2.5), None));
/// # }
/// ```
pub trait Select: Codec {
    /// The EXPRESS name of the variant's type, such as `IfcLengthMeasure`. A derived variant that
    /// holds an `Id` or a `Parameter` has no single type, and gives the select's own name.
    fn type_name(&self) -> &'static str;

    /// The number, if the value is a real or an integer.
    fn to_f64(&self) -> Option<f64> {
        self.encode().as_f64()
    }

    /// The integer, if the value is one.
    fn to_i64(&self) -> Option<i64> {
        self.encode().as_i64()
    }

    /// The truth value, if the value is a boolean, or a logical other than `UNKNOWN`.
    fn to_bool(&self) -> Option<bool> {
        self.encode().as_bool()
    }

    /// The text, if the value is a string.
    fn to_text(&self) -> Option<String> {
        self.encode().as_str().map(str::to_owned)
    }

    /// The id, if the value is a reference to an instance.
    fn to_id(&self) -> Option<Id> {
        self.encode().as_id()
    }
}
