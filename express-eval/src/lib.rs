//! Runs the rules of an EXPRESS schema without compiling them to Rust.
//!
//! It walks the IR of `express-model` and calls the operators of `step-runtime`, as generated code
//! does, so the two give the same findings.
//!
//! ```
//! use express_model::Loader;
//! use step_runtime::Model;
//!
//! let text = "SCHEMA shop; ENTITY order; quantity : INTEGER; WHERE some : quantity > 0; END_ENTITY; END_SCHEMA;";
//! let schema = express_eval::interpret(Loader::new().text("shop.exp", text).load()?.schema.unwrap());
//!
//! let report = Model::parse(&schema, "DATA; #1=ORDER(0); ENDSEC;")?.validate();
//! assert_eq!(report.errors().next().unwrap().rule.as_deref(), Some("order.some"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod conditions;
mod expressions;
mod frame;
mod statements;

use std::sync::Arc;

use express_model::ir::Program;
use step_runtime::rules::{Cx, Value};
use step_runtime::schema::{ConstantId, Evaluator, FormulaId, RuleId, Tables};
use step_runtime::{Logical, Schema};

#[doc(hidden)]
pub use frame::Frame;
#[doc(hidden)]
pub use statements::Observer;

/// A schema for [`step_runtime::Model`] whose rules are interpreted. That of
/// [`Loader::plain`](express_model::Loader::plain) is the reference evaluation.
pub fn interpret(schema: express_model::Schema) -> Schema {
    interpret_shared(schema.tables, Arc::new(schema.program))
}

/// As [`interpret`], for a caller that runs parts of the program itself, in a [`Frame`].
#[doc(hidden)]
pub fn interpret_shared(tables: Tables, program: Arc<Program>) -> Schema {
    Schema::new(tables, Interpreter(program))
}

struct Interpreter(Arc<Program>);

impl Evaluator for Interpreter {
    fn rule<'m>(&'m self, id: RuleId, cx: Cx<'m>, this: &Value<'m>) -> Option<Logical> {
        let check = self.0.checks.get(id.index())?;
        let mut frame = Frame::new(&self.0, cx, this, Vec::new(), &check.variables);
        if !check.statements.is_empty() {
            frame.block(&check.statements, &mut ());
        }
        Some(frame.logical(&check.condition))
    }

    fn formula<'m>(&'m self, id: FormulaId, cx: Cx<'m>, this: &Value<'m>) -> Option<Value<'m>> {
        let formula = self.0.formulas.get(id.index())?;
        Some(Frame::new(&self.0, cx, this, Vec::new(), &formula.variables).value(&formula.value))
    }

    fn constant<'m>(&'m self, id: ConstantId, cx: Cx<'m>) -> Option<Value<'m>> {
        let function = *self.0.constants.get(id.index())?;
        Some(
            Frame::new(&self.0, cx, &Value::INDETERMINATE, Vec::new(), &[])
                .call_function(function, &[]),
        )
    }

    fn is_plain(&self) -> bool {
        self.0.is_plain
    }

    fn is_pure(&self) -> bool {
        true
    }
}
