//! Reading, editing and writing exchange files.

#[cfg(feature = "zip")]
mod archives;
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
