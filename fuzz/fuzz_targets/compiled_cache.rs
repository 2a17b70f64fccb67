//! Any damage to a compiled schema in the cache changes no finding, and is repaired.

#![no_main]

use std::fs;
use std::path::PathBuf;
use std::sync::LazyLock;

use express_model::snapshot::Snapshot;
use step_check::{Cache, Checker, Source};
use step_runtime::{Input, Options, Report};

struct Sound {
    folder: PathBuf,
    compiled: PathBuf,
    bytes: Vec<u8>,
    report: Report,
}

static SOUND: LazyLock<Sound> = LazyLock::new(|| {
    let folder = std::env::temp_dir().join(format!("expressc-fuzz-{}", std::process::id()));
    fs::create_dir_all(&folder).unwrap();
    // The remark makes the schema large enough to be kept.
    let text = format!("{}(* {} *)", include_str!("../shop/old.exp"), "padding ".repeat(20_000));
    fs::write(folder.join("shop.exp"), text).unwrap();
    let report = check(&folder);
    let compiled = fs::read_dir(folder.join("compiled")).unwrap().next().unwrap().unwrap().path();
    Sound { bytes: fs::read(&compiled).unwrap(), folder, compiled, report }
});

fn check(folder: &std::path::Path) -> Report {
    let schema = Source::File(folder.join("shop.exp"));
    let checker = Checker::new().cache(Cache::at(folder)).schema(schema);
    let input = Input::new(&include_bytes!("../shop/orders.stp")[..]).unwrap();
    checker.check_input(input, &Options::new()).unwrap().report
}

/// The file starts with its key and its sum.
const HEADER: usize = 32;

// The input gives a position, how many bytes to take out there, and those to put in.
libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let [low, high, removed, inserted @ ..] = bytes else { return };
    let sound = &*SOUND;
    // Past the tables and the rules, the file has only the schema's text.
    let start = usize::from(u16::from_le_bytes([*low, *high])) % 4096;
    let mut damaged = sound.bytes.clone();
    damaged.splice(start..start + usize::from(*removed), inserted.iter().copied());

    // The sum keeps such bytes from the decoder, but it must not depend on that to stop.
    Snapshot::from_bytes(damaged.get(HEADER..).unwrap_or_default());

    fs::write(&sound.compiled, damaged).unwrap();
    assert_eq!(check(&sound.folder), sound.report);
    assert!(fs::read(&sound.compiled).unwrap() == sound.bytes);
});
