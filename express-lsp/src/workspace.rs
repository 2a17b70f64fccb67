//! The schema files of the workspace, and which of them are checked together.

use std::collections::{BTreeMap, VecDeque};
use std::fs;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use express_model::has_express_extension;
use foldhash::{HashMap, HashSet};
use walkdir::{DirEntry, WalkDir};

use crate::document::Language;
use crate::lines::Encoding;
use crate::schema::Outline;

/// A home folder may be opened as a workspace, and is not searched to its end.
const MOST_ENTRIES: usize = 200_000;

/// The text of a schema file, unless it cannot be read or is too large.
pub fn read(path: &Path) -> Option<String> {
    fs::metadata(path)
        .ok()
        .filter(|it| it.is_file() && it.len() <= Language::Express.largest() as u64)?;
    Some(express_parser::decode(&fs::read(path).ok()?).into_owned())
}

#[derive(Default)]
pub struct Workspace {
    pub folders: Vec<PathBuf>,
    /// The files on disk, each with the time and the size that it had when it was read.
    on_disk: BTreeMap<PathBuf, (Stamp, Outline)>,
    /// The files that the editor has open, which hide those on disk.
    pub open: BTreeMap<PathBuf, Outline>,
}

type Stamp = (Option<SystemTime>, u64);

impl Workspace {
    pub fn new(folders: Vec<PathBuf>) -> Self {
        Self { folders, ..Self::default() }
    }

    /// Looks at the disk again: at the folders, and beside each of the `documents` that is outside
    /// them. Gives the files that are new, changed or gone.
    pub fn search<'d>(
        &mut self,
        documents: impl Iterator<Item = &'d PathBuf>,
        encoding: Encoding,
    ) -> Vec<PathBuf> {
        let outside = documents.filter(|it| {
            it.is_absolute() && !self.folders.iter().any(|folder| it.starts_with(folder))
        });
        let beside: HashSet<_> = outside.filter_map(|path| path.parent()).collect();
        let walks = self
            .folders
            .iter()
            .map(WalkDir::new)
            .chain(beside.iter().map(|it| WalkDir::new(it).max_depth(1)));
        let entries =
            walks.flat_map(|walk| walk.into_iter().filter_entry(is_source).take(MOST_ENTRIES));
        let (mut before, mut changed) = (std::mem::take(&mut self.on_disk), Vec::new());
        for path in
            entries.flatten().map(DirEntry::into_path).filter(|path| has_express_extension(path))
        {
            let Ok(stamp) = fs::metadata(&path).map(|it| (it.modified().ok(), it.len())) else {
                continue;
            };
            let known = before.remove(&path).or_else(|| self.on_disk.remove(&path));
            let outline = known.filter(|it| it.0 == stamp).map(|it| it.1).unwrap_or_else(|| {
                changed.push(path.clone());
                read(&path).map(|text| Outline::scan(&text, encoding)).unwrap_or_default()
            });
            self.on_disk.insert(path, (stamp, outline));
        }
        changed.extend(before.into_keys());
        changed
    }

    /// The open files, and then the others.
    pub fn outlines(&self) -> impl Iterator<Item = (&PathBuf, &Outline)> {
        let on_disk = self.on_disk.iter().filter(|(path, _)| !self.open.contains_key(*path));
        self.open.iter().chain(on_disk.map(|(path, (_, outline))| (path, outline)))
    }

    /// The file that declares the schema `name`. Of several, the one that is nearest to `user`.
    pub fn declaring(&self, name: &str, user: &Path) -> Option<&PathBuf> {
        let name = name.to_ascii_lowercase();
        nearest(
            self.outlines().filter(|(_, it)| it.links.declared.contains(&name)).map(|it| it.0),
            user,
        )
    }

    /// `start`, all that it interfaces and all that interface those, however indirectly. A file that
    /// would bring a second schema of some name is left out, since it is another edition.
    pub fn set_of(&self, start: &Path) -> Vec<PathBuf> {
        let outlines: HashMap<_, _> = self.outlines().collect();
        let mut declarers: HashMap<_, Vec<_>> = HashMap::default();
        for (path, outline) in self.outlines() {
            outline
                .links
                .declared
                .iter()
                .for_each(|name| declarers.entry(name).or_default().push(path));
        }
        let (mut needs, mut needed_by): (HashMap<_, Vec<_>>, HashMap<_, Vec<_>>) =
            Default::default();
        for (path, Outline { links, .. }) in self.outlines() {
            let foreign = links.interfaced.iter().filter(|name| !links.declared.contains(*name));
            for other in
                foreign.filter_map(|name| nearest(declarers.get(name)?.iter().copied(), path))
            {
                needs.entry(path).or_default().push(other);
                needed_by.entry(other).or_default().push(path);
            }
        }
        let (mut set, mut seen, mut taken) = (Vec::new(), HashSet::default(), HashSet::default());
        let start = start.to_owned();
        let mut pending = VecDeque::from([&start]);
        while let Some(path) = pending.pop_front() {
            let declared = || outlines.get(path).into_iter().flat_map(|it| &it.links.declared);
            if seen.insert(path) && !declared().any(|name| taken.contains(name)) {
                taken.extend(declared());
                set.push(path.clone());
                // What `start` needs must claim its names before any other edition can.
                needs.get(path).into_iter().flatten().for_each(|other| pending.push_front(other));
                pending.extend(needed_by.get(path).into_iter().flatten());
            }
        }
        set.sort();
        set
    }
}

/// The first of the `files` that share most of their path with `user`.
fn nearest<'p>(files: impl Iterator<Item = &'p PathBuf>, user: &Path) -> Option<&'p PathBuf> {
    let shared =
        |path: &Path| path.components().zip(user.components()).take_while(|(a, b)| a == b).count();
    files.min_by_key(|path| std::cmp::Reverse(shared(path)))
}

/// Whether `entry` is neither hidden nor a folder that a build tool fills.
fn is_source(entry: &DirEntry) -> bool {
    let is_built =
        || entry.file_name() == "node_modules" || entry.path().join("CACHEDIR.TAG").exists();
    entry.depth() == 0
        || !(entry.file_name().as_encoded_bytes().starts_with(b".")
            || entry.file_type().is_dir() && is_built())
}
