//! A language server for EXPRESS schemas, and for STEP and IFC files. `expressc lsp` runs it.
//!
//! | Module | Job |
//! |---|---|
//! | `transport` | Messages as bytes |
//! | `server` | The order of events: when to answer, and when to check again |
//! | `requests`, `notifications` | Which function each method goes to |
//! | `state` | The open documents, and what is known of them |
//! | `workspace` | The schema files on disk, and which of them belong together |
//! | `schema`, `exchange` | The features for each language |
//! | `lines`, `uris`, `markdown`, `settings` | The protocol's positions, addresses, text and options |

mod document;
mod exchange;
mod findings;
mod lines;
mod markdown;
mod notifications;
mod requests;
mod schema;
mod server;
mod settings;
mod state;
mod transport;
mod uris;
mod workspace;

pub use server::{Ending, serve};
