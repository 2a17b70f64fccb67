//! Reads the arguments of `check`, each file once.

use std::collections::HashSet;
use std::ops::Range;
use std::path::{Path, PathBuf};

use step_check::Source;
use step_runtime::files::find_schemas;

use crate::error::Error;

/// One argument: a file, a folder or a name.
pub struct Input<'a> {
    pub argument: &'a Path,
    pub source: Source,
    pub is_folder: bool,
    /// The path and the text of each of its files that no earlier argument has.
    pub files: Vec<(PathBuf, String)>,
    /// Where those are among the files of its compilation.
    pub place: Range<usize>,
}

impl Input<'_> {
    pub fn is_on_disk(&self) -> bool {
        matches!(self.source, Source::File(_))
    }
}

/// The arguments that have any new file. What cannot be read goes to `fail`.
pub fn read<'a>(arguments: &'a [PathBuf], mut fail: impl FnMut(Error)) -> Vec<Input<'a>> {
    let (mut inputs, mut seen, mut on_disk) = (Vec::new(), HashSet::new(), 0);
    for argument in arguments {
        let Ok(source) = Source::find(argument).map_err(|error| fail(error.into())) else {
            continue;
        };
        let is_folder = matches!(&source, Source::File(path) if path.is_dir());
        let sources = if is_folder {
            let found = find_schemas(argument).into_iter();
            found
                .filter_map(|it| it.map_err(|why| fail(Error::Search(why))).ok())
                .map(Source::File)
                .collect()
        } else {
            vec![source.clone()]
        };
        let is_new = |source: &&Source| match source {
            Source::File(path) => seen.insert(path.canonicalize().unwrap_or_else(|_| path.clone())),
            _ => true,
        };
        let read = |source: &Source| source.read().map_err(|error| fail(error.into())).ok();
        let files: Vec<_> = sources.iter().filter(is_new).filter_map(read).collect();
        let mut input = Input { argument, source, is_folder, place: 0..files.len(), files };
        if input.is_on_disk() {
            input.place = on_disk..on_disk + input.files.len();
            on_disk = input.place.end;
        }
        inputs.extend((!input.files.is_empty()).then_some(input));
    }
    inputs
}
