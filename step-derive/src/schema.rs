//! Loads each schema once for all the derives of a process, and finds Rust names in it.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::SystemTime;
use std::{env, fs};

use express_model::{Loader, Schema};
use express_parser::Sources;
use proc_macro2::TokenStream;
use quote::quote;
use step_schema::{Tables, TypeId};
use syn::{Error, LitStr};

use crate::faults::{Faults, suggestion};
use crate::options::Spelling;

/// Where a schema comes from: the options `schema`, `include` and `root`.
pub(crate) struct Source {
    pub file: LitStr,
    pub includes: Vec<LitStr>,
    pub root: Option<LitStr>,
}

/// A schema without errors.
pub(crate) struct Loaded {
    pub schema: Schema,
    pub sources: Sources,
    /// The name of its file, which tells two editions apart where their schemas have one name.
    file_name: String,
    /// The loader that read it. A struct's rules are added to a copy, which is compiled again.
    pub loader: Loader,
    /// Each file that was read, with the time it was last modified.
    files: Vec<(PathBuf, Option<SystemTime>)>,
}

type CacheKey = (PathBuf, Vec<PathBuf>, Option<String>);

static CACHE: Mutex<BTreeMap<CacheKey, Arc<Loaded>>> = Mutex::new(BTreeMap::new());

fn modified(path: &Path) -> Option<SystemTime> {
    fs::metadata(path).and_then(|metadata| metadata.modified()).ok()
}

impl Source {
    pub fn load(&self) -> syn::Result<Arc<Loaded>> {
        let manifest = PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
        let locate = |path: &LitStr| manifest.join(path.value());
        let key: CacheKey = (
            locate(&self.file),
            self.includes.iter().map(locate).collect(),
            self.root.as_ref().map(LitStr::value),
        );
        let mut cache = CACHE.lock().unwrap_or_else(PoisonError::into_inner);
        // An editor keeps the macro loaded while the schema is edited, so the cache can go stale.
        if let Some(loaded) = cache.get(&key).filter(|loaded| loaded.is_fresh()) {
            return Ok(loaded.clone());
        }
        let loaded = Loaded::new(&key).map_err(|fault| Error::new(self.file.span(), fault))?;
        let loaded = Arc::new(loaded);
        cache.insert(key, loaded.clone());
        Ok(loaded)
    }
}

impl Loaded {
    fn new((file, includes, root): &CacheKey) -> Result<Self, String> {
        let loader = includes.iter().fold(Loader::new().file(file), Loader::include_dir);
        let loader = root.iter().fold(loader, Loader::root);
        let mut compilation = loader.clone().load().map_err(|error| error.to_string())?;
        let Some(schema) = compilation.schema.take() else {
            let errors = compilation.errors().map(|it| it.render(&compilation.sources, false));
            return Err(express_codegen::Error::Schema(errors.collect()).to_string());
        };
        let files = compilation.files_read.iter().map(|path| (path.clone(), modified(path)));
        let file_name = file.file_name().unwrap_or_default().to_string_lossy().into_owned();
        Ok(Self { schema, file_name, sources: compilation.sources, loader, files: files.collect() })
    }

    fn is_fresh(&self) -> bool {
        self.files.iter().all(|(path, time)| modified(path) == *time)
    }

    /// Items that make cargo compile the crate again when a file of the schema changes.
    pub fn rebuild_triggers(&self) -> TokenStream {
        let paths = self.files.iter().filter_map(|(path, _)| path.to_str());
        quote!(#(const _: &[u8] = ::core::include_bytes!(#paths);)*)
    }

    pub fn tables(&self) -> &Tables {
        &self.schema.tables
    }

    /// Looks `name` up among the types for which `is_of_kind` holds. An error calls them `noun`.
    fn find_type(
        &self,
        name: &Spelling,
        noun: &str,
        is_of_kind: impl Fn(&Tables, TypeId) -> bool,
    ) -> syn::Result<TypeId> {
        let tables = self.tables();
        let types = tables.type_ids().map(|id| (&*tables[id].name, id));
        let aliases = tables.aliases.iter().map(|alias| (&*alias.name, alias.target));
        let choices = types.chain(aliases).filter(|&(_, id)| is_of_kind(tables, id));
        choose(name, &choices.collect::<Vec<_>>(), &format!("`{}` has no {noun}", tables.name()))
    }
}

/// The schemas that a type is checked against: none, one, or several editions.
#[derive(Clone, Copy)]
pub(crate) struct Editions<'a>(pub &'a [Arc<Loaded>]);

/// One of [`Editions`].
#[derive(Clone, Copy)]
pub(crate) struct Edition<'a> {
    pub loaded: &'a Loaded,
    /// Whether there are others, so that a Rust type may hold more than this one allows.
    pub is_one_of_several: bool,
}

impl<'a> Editions<'a> {
    pub fn is_empty(self) -> bool {
        self.0.is_empty()
    }

    pub fn iter(self) -> impl Iterator<Item = Edition<'a>> {
        self.0.iter().map(move |loaded| Edition { loaded, is_one_of_several: self.0.len() > 1 })
    }

    /// Looks `name` up in each edition. If any lacks it, that is reported and the result is empty.
    pub fn find_type(
        self,
        name: &Spelling,
        noun: &str,
        is_of_kind: impl Fn(&Tables, TypeId) -> bool,
        faults: &mut Faults,
    ) -> Vec<(Edition<'a>, TypeId)> {
        let find = |edition: Edition<'a>| {
            Some((edition, faults.note(edition.loaded.find_type(name, noun, &is_of_kind))?))
        };
        let found: Vec<_> = self.iter().filter_map(find).collect();
        if found.len() == self.0.len() { found } else { Vec::new() }
    }
}

impl Edition<'_> {
    /// ` in ifc4.exp`, for a message that would not otherwise tell which edition it is about.
    pub fn suffix(self) -> String {
        match self.is_one_of_several {
            true => format!(" in {}", self.loaded.file_name),
            false => String::new(),
        }
    }
}

/// Whether two names differ only in letter case and underscores, as `global_id` and `GlobalId` do.
pub(crate) fn are_alike(a: &str, b: &str) -> bool {
    fn letters(name: &str) -> impl Iterator<Item = u8> {
        name.bytes().filter(|&byte| byte != b'_').map(|byte| byte.to_ascii_lowercase())
    }
    letters(a).eq(letters(b))
}

/// Looks `name` up in `choices`, ignoring letter case and, failing that, underscores too.
/// `error_start` is the message up to the name, such as "`order` has no attribute".
pub(crate) fn choose<T: Copy>(
    name: &Spelling,
    choices: &[(&str, T)],
    error_start: &str,
) -> syn::Result<T> {
    let text = &name.text;
    let exact = choices.iter().find(|(known, _)| known.eq_ignore_ascii_case(text));
    let found = exact.or_else(|| choices.iter().find(|(known, _)| are_alike(known, text)));
    found.map(|&(_, choice)| choice).ok_or_else(|| {
        let names: Vec<_> = choices.iter().map(|&(known, _)| known).collect();
        Error::new_spanned(name, format!("{error_start} `{text}`{}", suggestion(text, &names)))
    })
}
