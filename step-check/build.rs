//! Sums the compiler's source, so that builds of one version from different commits do not share
//! compiled schemas. In a published package those folders are absent, and the version says it all.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;
use std::{fs, io};

const COMPILER: [&str; 3] = ["../express-model/src", "../express-parser/src", "../step-schema/src"];

fn add(path: &Path, sum: &mut DefaultHasher) -> io::Result<()> {
    if path.is_file() {
        fs::read(path)?.hash(sum);
        return Ok(());
    }
    let paths = fs::read_dir(path)?.map(|entry| Ok(entry?.path()));
    let mut paths = paths.collect::<io::Result<Vec<_>>>()?;
    paths.sort();
    paths.iter().try_for_each(|path| add(path, sum))
}

fn main() -> io::Result<()> {
    let mut sum = DefaultHasher::new();
    println!("cargo::rerun-if-changed=build.rs");
    for folder in COMPILER.map(Path::new).into_iter().filter(|folder| folder.is_dir()) {
        println!("cargo::rerun-if-changed={}", folder.display());
        add(folder, &mut sum)?;
    }
    println!("cargo::rustc-env=COMPILER_SUM={:016x}", sum.finish());
    Ok(())
}
