//! A static site with a page for each declaration.
//!
//! | Module | Makes |
//! |---|---|
//! | `addresses` | The name of each page, and the link to each symbol |
//! | `frame` | What is round every page |
//! | `front`, `page`, `rules`, `users` | The list of declarations, the page of one, and two of its sections |
//! | `code` | EXPRESS with every name a link |
//! | `diagram` | EXPRESS-G |
//! | `folder` | The files on disk |
//!
//! All text from a schema goes through maud, which escapes it.

mod addresses;
mod code;
mod diagram;
mod folder;
mod frame;
mod front;
mod page;
mod rules;
mod users;

use std::io;
use std::path::{Path, PathBuf};

use express_codegen::api::Subject;
use express_model::Compilation;
use express_model::index::{Index, SymbolId};
use expressc_support::threads;
use foldhash::HashMap;

use crate::Declarations;
use addresses::Addresses;
use users::Users;

/// Fewer take less time to make than a thread takes to start.
const PAGES_PER_THREAD: usize = 50;

/// The pages that document a schema. They work from `file:`, and load nothing from the network.
///
/// ```
/// let text = "SCHEMA shop; ENTITY order; END_ENTITY; END_SCHEMA;";
/// let compilation = express_model::Loader::new().text("shop.exp", text).index(true).load()?;
/// # let folder = tempfile::tempdir()?;
/// # let folder = folder.path();
/// express_doc::Site::new(&compilation)?.write(folder)?;
/// assert!(folder.join("declarations/order.html").exists());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Site<'c> {
    all: Declarations<'c>,
    index: &'c Index,
    /// The declarations that have a page, in the order of the alphabet.
    pages: Vec<SymbolId>,
    addresses: Addresses,
    users: Users,
    rust_names: HashMap<Subject, String>,
    /// What is wrong with each published rule or type that is corrected, by its name in lower case.
    slips: HashMap<String, String>,
}

/// Why a site was not made.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum SiteError {
    /// The schema has errors, or was compiled without [`Loader::index`](express_model::Loader::index).
    #[error("a site needs a compiled schema and its index")]
    NotCompiled,
    /// The generator could not give the schema's Rust names.
    #[error(transparent)]
    RustNames(#[from] express_codegen::Error),
    /// A file that is no part of an earlier site is in the way. Nothing has been written.
    #[error("will not write {}, as expressc doc did not write what is there", .0.display())]
    Occupied(PathBuf),
    /// The system could not write a file, or remove that of a declaration which is gone.
    #[error("cannot write {}: {cause}", path.display())]
    Write {
        /// The file or the folder.
        path: PathBuf,
        /// What the system said.
        cause: io::Error,
    },
}

impl<'c> Site<'c> {
    /// Prepares the site of the root schema, with all that it interfaces.
    ///
    /// # Errors
    ///
    /// [`SiteError::NotCompiled`] or [`SiteError::RustNames`].
    pub fn new(compilation: &'c Compilation) -> Result<Self, SiteError> {
        let (schema, all) = (compilation.schema.as_ref().zip(Declarations::of(compilation)))
            .ok_or(SiteError::NotCompiled)?;
        let items = express_codegen::api::items(schema)?.into_iter();
        let mut pages: Vec<_> = all.top_level().collect();
        pages.sort_by_cached_key(|&page| addresses::title(all.index, page).to_ascii_lowercase());
        let addresses = Addresses::new(all.index, &pages);
        Ok(Self {
            index: all.index,
            users: Users::new(&all, &pages),
            rust_names: items.map(|item| (item.subject, item.path)).collect(),
            slips: HashMap::default(),
            addresses,
            pages,
            all,
        })
    }

    /// Says what is wrong with a rule (`entity.label`), an entity or a type that errata correct.
    #[must_use]
    pub fn slip(mut self, name: &str, reason: impl Into<String>) -> Self {
        self.slips.insert(name.to_ascii_lowercase(), reason.into());
        self
    }

    /// The number of declarations, each of which has a page.
    pub fn declarations(&self) -> usize {
        self.pages.len()
    }

    /// Writes the site into `folder`, with `index.html` as its front page. It replaces an earlier
    /// site there, and leaves all other files alone.
    ///
    /// # Errors
    ///
    /// [`SiteError::Occupied`] or [`SiteError::Write`].
    pub fn write(&self, folder: impl AsRef<Path>) -> Result<(), SiteError> {
        let mut files = vec![File::Front, File::Style, File::Script, File::Names];
        files.extend(self.pages.iter().copied().map(File::Page));
        let files: Vec<_> =
            files.into_iter().map(|it| (folder.as_ref().join(self.path_of(it)), it)).collect();
        let paths = || files.iter().map(|(path, _)| path.as_path());
        let pages = folder.as_ref().join(addresses::FOLDER);
        folder::prepare(&pages, paths())?;
        let jobs = threads::jobs_for(files.len() / PAGES_PER_THREAD);
        let written =
            threads::map(jobs, &files, |(path, file)| folder::write(path, &self.text_of(*file)));
        written.into_iter().collect::<Result<(), _>>()?;
        folder::remove_others(&pages, paths())
    }

    fn path_of(&self, file: File) -> String {
        match file {
            File::Front => "index.html".to_owned(),
            File::Style => "site.css".to_owned(),
            File::Script => "search.js".to_owned(),
            File::Names => "names.js".to_owned(),
            File::Page(symbol) => format!("{}/{}", addresses::FOLDER, self.addresses.file(symbol)),
        }
    }

    fn text_of(&self, file: File) -> String {
        let marked = |text: &str| format!("/* {} */\n{text}", folder::MARK);
        match file {
            File::Front => self.front_page().into_string(),
            File::Style => {
                marked(&[expressc_support::page::COLOURS, include_str!("site.css")].concat())
            }
            File::Script => marked(include_str!("search.js")),
            File::Names => marked(&self.names_script()),
            File::Page(symbol) => self.page(symbol).into_string(),
        }
    }
}

#[derive(Clone, Copy)]
enum File {
    Front,
    Style,
    Script,
    /// What the search looks through.
    Names,
    Page(SymbolId),
}
