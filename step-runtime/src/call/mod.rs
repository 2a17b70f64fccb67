//! Calling the functions and rules of a schema with Rust values. Generated code wraps each function
//! in a [`Call`], and each rule in a method of a struct such as `OrderRules`.

mod argument;
mod evaluated;
mod rules;

use std::sync::Arc;

pub use argument::{Argument, Fits, Passing, Unset};
pub use evaluated::{Evaluated, Results, Returned};
pub use rules::{Constrained, NoRules};

use crate::rules::{Cx, Declared, Exporter, Importer, Target, Value};
use crate::schema::Tables;
use crate::{Codec, Error, Model, Parameter};

/// A function of the schema, which takes its arguments from a slice.
type Function = for<'c> fn(Cx<'c>, &[Value<'c>]) -> Value<'c>;

/// One call of a function of the schema, as its arguments are gathered.
#[must_use]
pub struct Call<'a, 'm> {
    passing: Passing<'m>,
    /// Or the first thing that was wrong.
    arguments: Result<Vec<(Parameter, Declared<'a>)>, Error>,
}

impl<'a, 'm> Call<'a, 'm> {
    /// A call on `model` of a function that was generated with `tables`.
    pub fn new(model: &'m Model, tables: &'static Tables) -> Self {
        let arguments = model.schema().require_from(tables, "function").map(|()| Vec::new());
        Self { passing: Passing::new(model), arguments: arguments.map_err(Error::from) }
    }

    /// Adds the next argument.
    pub fn with<T, A: Argument<T>>(mut self, argument: A, declared: Declared<'a>) -> Self {
        self.arguments = self.arguments.and_then(|mut arguments| {
            arguments.push((A::pass(&argument, &mut self.passing)?, declared));
            Ok(arguments)
        });
        self
    }

    /// Runs a function whose result holds no entity.
    ///
    /// # Errors
    ///
    /// If an argument is unfit, the function passes a limit, or its result is not a `T`.
    pub fn value<T: Codec>(self, result: Declared, function: Function) -> Result<Option<T>, Error> {
        let (value, results) = self.run(result, function)?;
        Codec::decode(value, results.model).map_err(|mismatch| in_result(mismatch.into()))
    }

    /// Runs a function whose result may hold entities.
    ///
    /// # Errors
    ///
    /// As [`value`](Self::value).
    pub fn entities<T: Returned<'m, How>, How>(
        self,
        result: Declared,
        function: Function,
    ) -> Result<Option<T>, Error> {
        let (value, results) = self.run(result, function)?;
        Returned::read(value, &results).map_err(in_result)
    }

    fn run(self, result: Declared, function: Function) -> Result<(Parameter, Results<'m>), Error> {
        let (arguments, Passing { model, loose }) = (self.arguments?, self.passing);
        model.evaluate(|cx| {
            let importer = Importer::with_loose(cx, &loose);
            let import = |(value, declared): &(_, _)| {
                importer.value(value, Target::of(*declared, cx.schema()))
            };
            let value = function(cx, &arguments.iter().map(import).collect::<Result<Vec<_>, _>>()?);
            let exporter = Exporter::after(importer, cx);
            let value = exporter.parameter(&value, Target::of(result, cx.schema()));
            Ok((value, Results { model, loose: Arc::new(exporter.finish()) }))
        })?
    }
}

/// Says that it is the function's result which does not fit, and not an argument.
fn in_result(mut error: Error) -> Error {
    if let Error::Mismatch(mismatch) = &mut error {
        mismatch.expected += " in the function's result";
    }
    error
}
