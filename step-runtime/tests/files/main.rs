//! Reading, editing and writing exchange files.

#[cfg(feature = "zip")]
mod archives;
mod code_pages;
#[cfg(feature = "console")]
mod console;
mod damage;
mod edits;
mod encodings;
mod forms;
mod hostile;
mod positions;
mod saving;
mod sections;
mod support;
mod values;
