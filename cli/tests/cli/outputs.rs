//! No output of any command destroys a user's file.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use crate::sandbox::Sandbox;

/// The flags that take a path and write nothing there. Every other one has to be in `WRITERS`.
const READERS: [&str; 9] = [
    "--data",
    "--for",
    "--include",
    "--map",
    "--mirror",
    "--new-include",
    "--old-include",
    "--profile",
    "--rules",
];

/// Each flag that names an output, after a command line that reads `a.stp` or `shop.exp`.
const WRITERS: [(&str, &str); 11] = [
    ("validate a.stp --schema shop.exp", "--html"),
    ("validate a.stp --schema shop.exp", "--bcf"),
    ("generate shop.exp", "--output"),
    ("generate shop.exp", "--crate"),
    ("longform shop.exp", "--output"),
    ("doc shop.exp", "--output"),
    ("diff shop.exp shop.exp --data a.stp", "--html"),
    ("migrate a.stp --from shop.exp --to shop.exp", "--output"),
    ("pmi a.stp", "--csv"),
    ("pmi a.stp", "--html"),
    ("pmi a.stp", "--svg"),
];

fn shop() -> Sandbox {
    let with_data = |sandbox: Sandbox, name| sandbox.data(name, "SHOP", "#1=ORDER(2);");
    let sandbox = ["a.stp", "b.stp", "model.txt"].into_iter().fold(Sandbox::new(), with_data);
    sandbox.file("cache/ifc4.exp", "SCHEMA IFC4; END_SCHEMA;")
}

/// Every file and folder below `folder`, with its content.
fn contents(folder: &Path) -> BTreeMap<PathBuf, Option<Vec<u8>>> {
    let mut all = BTreeMap::new();
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            all.extend(contents(&path));
        }
        all.insert(path.clone(), fs::read(path).ok());
    }
    all
}

/// Each command with each of its flags that takes a file or a folder, from the help.
fn path_flags(sandbox: &Sandbox) -> BTreeSet<(String, String)> {
    let help = sandbox.run("--help").exits(0).out;
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let commands = listed.map_while(|line| line.split_whitespace().next());
    let mut flags = BTreeSet::new();
    for command in commands.filter(|&command| command != "help") {
        let help = sandbox.run(&format!("{command} --help")).exits(0).out;
        for line in help.lines().filter(|line| line.trim_start().starts_with('-')) {
            let mut words = line.split_whitespace().skip_while(|word| !word.starts_with("--"));
            let (Some(flag), Some(value)) = (words.next(), words.next()) else { continue };
            let mut kinds = value.split(['<', '|', '>']);
            if value.starts_with('<') && kinds.any(|kind| matches!(kind, "FILE" | "DIR")) {
                flags.insert((command.to_owned(), flag.to_owned()));
            }
        }
    }
    flags
}

#[test]
fn every_output_flag_in_the_help_is_tried_here() {
    let mut flags = path_flags(&Sandbox::new());
    flags.retain(|(_, flag)| !READERS.contains(&&**flag) && flag != "--runtime-path");
    let tried = WRITERS.map(|(line, flag)| (line.split(' ').next().unwrap().into(), flag.into()));
    assert_eq!(flags, BTreeSet::from(tried));
}

#[test]
fn no_output_replaces_a_model_or_a_schema() {
    let shop = shop();
    #[cfg(unix)]
    std::os::unix::fs::symlink("a.stp", shop.path("link.html")).unwrap();
    let before = contents(&shop.path(""));
    for (line, flag) in WRITERS {
        let takes_folder = matches!(flag, "--crate" | "--svg") || line.starts_with("doc");
        let mut victims = vec!["a.stp", "shop.exp", "faulty.exp", "cache/ifc4.exp"];
        victims.extend(cfg!(unix).then_some("link.html"));
        if !takes_folder {
            victims.extend(["new/../a.stp", "cache/ap242.exp"]);
        }
        // An exchange file is what `migrate` writes, so it may replace one that it does not read.
        if !line.starts_with("migrate") {
            victims.extend(["b.stp", "model.txt"]);
        }
        for victim in victims {
            let line = format!("{line} {flag} {victim}");
            shop.run(&line).fails(if takes_folder { "cannot write" } else { "will not write" });
            assert!(contents(&shop.path("")) == before, "{line}");
        }
    }
}

#[test]
fn two_outputs_do_not_share_a_file() {
    let shop = shop();
    shop.run("pmi a.stp --csv x --html ./x").fails("--csv and --html both name it");
    assert!(!shop.path("x").exists());
}

#[cfg(unix)]
mod unix {
    use std::os::unix::fs::symlink;
    use std::os::unix::process::ExitStatusExt;
    use std::process::{Command, Stdio};

    use super::*;
    use crate::sandbox::Ran;

    fn large_shop() -> Sandbox {
        let entity = |n| format!("ENTITY e{n}; n : INTEGER; WHERE some : n > 0; END_ENTITY;\n");
        let entities: String = (0..200).map(entity).collect();
        shop().file("large.exp", &format!("SCHEMA large;\n{entities}END_SCHEMA;"))
    }

    #[test]
    fn a_dangling_link_is_written_through() {
        let shop = shop();
        symlink("table", shop.path("link")).unwrap();
        shop.run("pmi a.stp --csv link --html table").fails("both name it");
        shop.run("pmi a.stp --csv link").exits(0);
        assert!(shop.path("link").is_symlink() && shop.path("table").is_file());
    }

    #[test]
    fn a_file_in_a_package_that_leads_to_a_model_is_refused() {
        let shop = shop();
        shop.run("generate shop.exp --crate package").exits(0);
        fs::remove_file(shop.path("package/Cargo.toml")).unwrap();
        symlink("../a.stp", shop.path("package/Cargo.toml")).unwrap();
        shop.run("generate shop.exp --crate package").fails("will not write");
    }

    #[test]
    fn a_full_disk_leaves_the_old_package_whole() {
        let shop = large_shop();
        shop.run("generate shop.exp --crate package").exits(0);
        let before = contents(&shop.path(""));
        for folder in ["package", "new/package"] {
            // A limit on the size of a file makes a write fail as a full disk does.
            let script =
                format!("trap '' XFSZ; ulimit -f 16; \"$0\" generate large.exp --crate {folder}");
            let mut command = Command::new("sh");
            command
                .args(["-c", &script, env!("CARGO_BIN_EXE_expressc")])
                .current_dir(shop.path(""));
            Ran::of(&mut command).fails("cannot write");
            assert!(contents(&shop.path("")) == before);
        }
    }

    #[test]
    fn a_signal_during_a_write_leaves_no_temporary_file() {
        const SIGTERM: i32 = 15;
        let shop = large_shop();
        let has_draft = || {
            let mut files = fs::read_dir(shop.path("package/src")).into_iter().flatten().flatten();
            files.any(|file| file.file_name().to_string_lossy().starts_with(".tmp"))
        };
        // The write is short, so the signal may come too late. The schemas take turns, so that each
        // run has files to replace.
        let is_interrupted = |schema: &str| {
            let mut command = shop.command(&format!("generate {schema} --crate package"));
            let mut child = command.stdout(Stdio::null()).spawn().unwrap();
            let mut killer = Command::new("sh");
            killer.args(["-c", &format!("read go && kill -TERM {}", child.id())]);
            let mut killer = killer.stdin(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
            while child.try_wait().unwrap().is_none() {
                if has_draft() {
                    std::io::Write::write_all(killer.stdin.as_mut().unwrap(), b"\n").unwrap();
                    break;
                }
            }
            killer.wait().unwrap();
            let status = child.wait().unwrap();
            assert!(!has_draft());
            status.signal() == Some(SIGTERM)
        };
        assert!(["large.exp", "shop.exp"].into_iter().cycle().take(200).any(is_interrupted));
    }
}
