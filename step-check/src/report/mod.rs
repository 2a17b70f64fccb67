//! The reports of `expressc validate`: text, JSON, an HTML page and a BCF archive.
//!
//! A [`FileReport`] renders one checked file as text or JSON, and [`Html`] and [`Bcf`] gather any
//! number of them. A [`Batch`] does all of that for files and folders.
//!
//! ```
//! use step_check::report::{FileReport, TextStyle};
//!
//! let checked = step_check::Checker::new().check("../schemas/samples/callouts.ifc")?;
//! let report = FileReport::new("callouts.ifc", &checked);
//! assert!(report.to_text(TextStyle::default()).contains("callouts.ifc: 1 error"));
//! assert!(report.to_json().lines().last().unwrap().starts_with(r#"{"summary":"#));
//! # Ok::<(), step_check::Error>(())
//! ```

mod batch;
mod bcf;
mod html;
mod json;
mod outline;
mod overview;
mod section;
mod text;
mod verdict;

use std::cell::OnceCell;

use step_runtime::{Input, Model, Report};

pub use batch::{Batch, Finished, exchange_files};
pub use bcf::Bcf;
pub use html::Html;
pub use text::TextStyle;
pub use verdict::Verdict;

use crate::{Checked, Owners, Profile};
use outline::Outline;

/// What was found in one file, ready to be written in any format.
#[derive(Debug)]
pub struct FileReport<'a> {
    file: &'a str,
    /// `None` for a file that is no exchange file.
    checked: Option<&'a Checked>,
    report: &'a Report,
    input: Option<&'a Input<'a>>,
    has_verdict: bool,
    owners: Owners,
    outline: OnceCell<Outline<'a>>,
}

impl<'a> FileReport<'a> {
    /// Prepares a report on `checked`. `file` is the name to show for it.
    pub fn new(file: &'a str, checked: &'a Checked) -> Self {
        let unchecked = Self::of_other_kind(file, &checked.report, checked.profile);
        Self { checked: Some(checked), owners: checked.owners(), ..unchecked }
    }

    fn of_other_kind(file: &'a str, report: &'a Report, profile: Profile) -> Self {
        let ((owners, outline), has_verdict) = (Default::default(), profile == Profile::Import);
        Self { file, checked: None, report, input: None, has_verdict, owners, outline }
    }

    /// Makes [`to_text`](Self::to_text) quote records from `input`, the text of the file.
    #[must_use]
    pub fn quoting(self, input: &'a Input<'a>) -> Self {
        Self { input: Some(input), ..self }
    }

    fn model(&self) -> Option<&'a Model> {
        self.checked.map(|checked| &checked.model)
    }

    fn edition(&self) -> Option<&'static str> {
        self.checked?.edition
    }

    /// The edition, or else the name that the schema declares.
    fn schema_name(&self) -> Option<&'a str> {
        self.edition().or(self.model().map(|model| model.schema().name()))
    }

    fn note(&self) -> Option<&'a str> {
        self.checked?.note.as_deref()
    }

    fn outline(&self) -> &Outline<'a> {
        self.outline.get_or_init(|| Outline::new(&self.report.findings, self.model()))
    }
}

fn to_json(value: &impl serde::Serialize) -> String {
    serde_json::to_string(value).expect("reports are made of strings, numbers and lists")
}
