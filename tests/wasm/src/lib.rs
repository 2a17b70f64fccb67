//! A WebAssembly module that checks IFC files. It imports nothing from its host.
//!
//! The host passes a file in, and gets text back, through one buffer in the module's memory.

use std::cell::RefCell;
use std::error::Error;
use std::fmt::Write;

use step_draughting::ifc::{self, IfcStructuredDimensionCallout};
use step_runtime::{Model, Options, limits};

thread_local! {
    static BUFFER: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
}

/// Gives the buffer this length, and returns its address.
#[unsafe(no_mangle)]
pub extern "C" fn buffer(len: usize) -> *mut u8 {
    BUFFER.with_borrow_mut(|buffer| {
        buffer.resize(len, 0);
        buffer.as_mut_ptr()
    })
}

/// The WR31 example: each structured callout's verdict, and then the findings.
#[unsafe(no_mangle)]
pub extern "C" fn wr31() -> usize {
    answer(|model| {
        let mut text = String::new();
        for callout in model.read_all::<IfcStructuredDimensionCallout>()? {
            let verdict = callout.check(IfcStructuredDimensionCallout::wr31)?;
            writeln!(text, "{}: WR31 is {verdict}", callout.id())?;
        }
        write!(text, "{}", model.validate_with(&Options::new().partial(true))?)?;
        Ok(text)
    })
}

/// The findings, one on each line.
#[unsafe(no_mangle)]
pub extern "C" fn validate() -> usize {
    answer(|model| Ok(model.validate().to_string()))
}

/// The file, written again.
#[unsafe(no_mangle)]
pub extern "C" fn rewrite() -> usize {
    answer(|model| Ok(String::from_utf8(model.to_bytes()?)?))
}

/// Tries to save the file, which this target cannot do.
#[unsafe(no_mangle)]
pub extern "C" fn save() -> usize {
    answer(|model| Ok(model.save("/out.ifc").map(|()| "saved".to_owned())?))
}

/// How many calls a rule may nest on this target.
#[unsafe(no_mangle)]
pub extern "C" fn call_depth() -> u32 {
    limits::CALL_DEPTH
}

/// Parses the buffer, replaces it with the text of `work` or of an error, and returns that length.
fn answer(work: impl FnOnce(&Model) -> Result<String, Box<dyn Error>>) -> usize {
    let model = Model::parse(ifc::schema(), BUFFER.take());
    let result = model.map_err(Into::into).and_then(|model| work(&model));
    let text = result.unwrap_or_else(|error| format!("error: {error}"));
    let len = text.len();
    BUFFER.set(text.into_bytes());
    len
}
