//! Keeps compiled schemas in the folder `compiled` of the cache, since compiling a large schema takes
//! longer than checking most files.
//!
//! The folder is disposable. A file that is absent, damaged or from another build is made again, and
//! one that cannot be written is done without.
//!
//! | Bytes of a file | Hold |
//! |---|---|
//! | 0 to 15 | Its key, which is also its name: the XXH3 sum of this build's version and all that was compiled |
//! | 16 to 31 | The XXH3 sum of the rest |
//! | The rest | The [`Snapshot`] |

use std::fs;
use std::hash::{Hash, Hasher};
use std::path::{Path, PathBuf};

use express_model::Loader;
use express_model::snapshot::Snapshot;
use express_parser::Sources;
use expressc_support::files;
use twox_hash::XxHash3_128;

use crate::Cache;

/// A schema with less text than this compiles about as quickly as it would be read.
const WORTH_KEEPING: usize = 150 << 10;

/// Past this many files the oldest are removed.
const MOST_FILES: usize = 24;

const EXTENSION: &str = "bin";

/// The place of one compiled schema.
pub(crate) struct Slot {
    path: PathBuf,
    key: [u8; 16],
}

/// Gives what is hashed a sum of 128 bits, where [`Hasher`] has only 64.
struct Summing(XxHash3_128);

impl Hasher for Summing {
    fn write(&mut self, bytes: &[u8]) {
        self.0.write(bytes);
    }

    fn finish(&self) -> u64 {
        self.0.finish_128() as u64
    }
}

fn sum_of(bytes: &[u8]) -> [u8; 16] {
    XxHash3_128::oneshot(bytes).to_le_bytes()
}

impl Slot {
    /// That for what this build makes of `loader`, whose files must [have been read](Loader::read_files).
    pub fn of(loader: &Loader, cache: &Cache) -> Option<Self> {
        let mut sum = Summing(XxHash3_128::new());
        (env!("CARGO_PKG_VERSION"), env!("COMPILER_SUM"), loader).hash(&mut sum);
        let key = sum.0.finish_128().to_le_bytes();
        let name = Path::new(&hex::encode(key)).with_extension(EXTENSION);
        Some(Self { path: cache.folder().ok()?.join("compiled").join(name), key })
    }

    pub fn read(&self) -> Option<Snapshot> {
        // Reading a pipe might never end.
        let bytes = self.path.is_file().then(|| fs::read(&self.path).ok())??;
        let (check, rest) = bytes.strip_prefix(&self.key)?.split_first_chunk()?;
        (*check == sum_of(rest)).then(|| Snapshot::from_bytes(rest))?
    }

    /// Other processes see no file or a whole one, and never a part.
    pub fn write(&self, snapshot: &Snapshot, sources: &Sources) -> Option<()> {
        let text: usize = sources.iter().map(|(_, file)| file.text().len()).sum();
        let is_replaceable = self.path.symlink_metadata().map_or(true, |it| it.is_file());
        let folder = self.path.parent().filter(|_| text >= WORTH_KEEPING && is_replaceable)?;
        fs::create_dir_all(folder).ok()?;
        let rest = snapshot.to_bytes()?;
        let bytes = [&self.key[..], &sum_of(&rest), &rest].concat();
        files::replace_with(&self.path, bytes).ok()?;
        remove_oldest(folder)
    }
}

fn remove_oldest(folder: &Path) -> Option<()> {
    let is_ours = |path: &PathBuf| {
        let is_key = |stem: &str| stem.len() == 32 && stem.bytes().all(|it| it.is_ascii_hexdigit());
        path.extension().is_some_and(|it| it == EXTENSION)
            && path.file_stem().and_then(|stem| stem.to_str()).is_some_and(is_key)
    };
    let paths = fs::read_dir(folder).ok()?.flatten().map(|entry| entry.path()).filter(is_ours);
    let mut dated: Vec<_> =
        paths.filter_map(|path| Some((path.metadata().ok()?.modified().ok()?, path))).collect();
    dated.sort();
    dated.iter().rev().skip(MOST_FILES).try_for_each(|(_, path)| fs::remove_file(path).ok())
}
