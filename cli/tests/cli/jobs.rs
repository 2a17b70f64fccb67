//! `--jobs` bounds the threads of the whole process, which Linux lists under `/proc`.

use std::fs;
use std::process::Stdio;

use crate::sandbox::Sandbox;

/// A schema and two files, each large enough for its work to be shared.
fn large_shop() -> Sandbox {
    let entities = (0..3000)
        .map(|n| format!("ENTITY e{n}; n : INTEGER; WHERE some : n > 0; END_ENTITY;\n"))
        .collect::<String>();
    let records: String = (1..20_000).map(|n| format!("#{n}=E1({n});\n")).collect();
    Sandbox::new()
        .file("large.exp", &format!("SCHEMA large;\n{entities}END_SCHEMA;"))
        .data("in/a.stp", "LARGE", &records)
        .data("in/b.stp", "LARGE", &records)
}

fn most_threads(arguments: &str) -> usize {
    let shop = large_shop();
    let mut child = shop.command(arguments).stdout(Stdio::null()).spawn().unwrap();
    let mut most = 0;
    while child.try_wait().unwrap().is_none() {
        let threads = fs::read_dir(format!("/proc/{}/task", child.id())).unwrap();
        most = most.max(threads.count());
        std::thread::yield_now();
    }
    assert!(child.wait().unwrap().success());
    most
}

#[test]
fn one_job_starts_no_thread() {
    assert_eq!(most_threads("validate in --schema large.exp --jobs 1"), 1);
}

#[test]
fn more_jobs_start_one_thread_each_beside_the_one_that_prints() {
    assert_eq!(most_threads("validate in --schema large.exp --jobs 3"), 1 + 3);
}
