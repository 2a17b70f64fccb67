//! The server as an editor sees it. `tests/client` drives the command with a real client too.

mod completion;
mod diagnostics;
mod editor;
mod exchange;
mod navigation;
mod protocol;
mod rename;
