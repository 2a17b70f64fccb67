//! What a validator needs to get from a user's paths to [`Input`](crate::Input)s: finding exchange
//! files, opening large ones, and telling what may have been misread.
//!
//! ```
//! use step_runtime::files::{self, Notices, Opened};
//! use step_runtime::{Model, Schema};
//!
//! for path in files::find(&["../schemas/samples".into()]).files {
//!     let path = path?;
//!     let Opened::Exchange(mut file) = files::open(&path, None)? else { continue };
//!     let input = file.for_parsing()?;
//!     let (notices, model) = (Notices::of(&input), Model::from_input(&Schema::empty(), &input));
//!     let (mut report, mut note) = (model.validate(), None);
//!     notices.add_to(&mut report, &mut note, &model);
//!     assert!(report.instances > 0);
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod encoding;
mod notices;
mod quotes;
mod search;
mod source;

pub use encoding::encoding_named;
pub use encoding_rs::Encoding;
pub use notices::Notices;
pub use quotes::Quotes;
pub use search::{Found, find, find_schemas, has_exchange_extension};
pub use source::{ExchangeFile, Opened, open};
