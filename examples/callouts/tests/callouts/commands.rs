//! What the commands do with files that they cannot use, or can use only in part.

use crate::support::{list, run, write};

#[test]
fn a_damaged_sample_is_still_drawn_with_a_warning() {
    let sample = write();
    let without = |step: usize| {
        let kept =
            sample.lines().enumerate().filter(|(at, line)| at % step > 0 || !line.starts_with('#'));
        kept.map(|(_, line)| line).collect::<String>()
    };
    for damaged in [without(7), without(31), sample[..sample.len() * 2 / 3].to_owned()] {
        let (output, svg) = run(&damaged, &["draw", "in.stp", "out"]);
        assert!(svg.unwrap().contains("text-anchor"));
        assert!(String::from_utf8(output.stderr).unwrap().contains("are left out"));
        assert!(list(&damaged).contains("left out: "));
    }
}

#[test]
fn bad_arguments_and_files_exit_with_2() {
    for arguments in [
        &["list"][..],
        &["list", "missing.stp"],
        &["list", "in.stp"],
        &["draw", "in.stp", "out"],
        &["write", "missing/out"],
    ] {
        let (output, file) = run("no exchange file", arguments);
        assert_eq!((output.status.code(), file), (Some(2), None), "{arguments:?}");
        assert!(!output.stderr.is_empty());
    }
}
