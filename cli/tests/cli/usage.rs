//! What every command shares.

use crate::sandbox::{Ran, Sandbox};

#[test]
fn help_has_examples() {
    let sandbox = Sandbox::new();
    for command in
        ["", "check", "validate", "show", "generate", "diff", "migrate", "fetch", "completions"]
    {
        sandbox.run(&format!("{command} --help")).exits(0).prints("Examples:");
    }
    sandbox.run("--version").exits(0).prints(env!("CARGO_PKG_VERSION"));
    sandbox.run("").fails("Usage:");
    sandbox.run("validate a.stp --jobs 0").fails("--jobs");
}

#[test]
fn shells_get_completions() {
    let sandbox = Sandbox::new();
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        sandbox.run(&format!("completions {shell}")).exits(0).prints("runtime-path");
    }
    assert_eq!(sandbox.run("--format json completions zsh").json()[0]["shell"], "zsh");
}

#[test]
fn a_closed_pipe_is_quiet_and_keeps_the_exit_code() {
    let sandbox = Sandbox::new().data("bad.stp", "SHOP", "#1=ORDER(0);");
    for (arguments, code) in [
        ("--help", 0),
        ("completions bash", 0),
        ("fetch", 0),
        ("show shop.exp order", 0),
        ("validate bad.stp bad.stp --schema shop.exp", 1),
        ("generate shop.exp -o -", 0),
        ("check shop.exp faulty.exp", 1),
        ("validate bad.stp --schema shop.exp", 1),
    ] {
        let (_, writer) = std::io::pipe().unwrap();
        assert_eq!(Ran::of(sandbox.command(arguments).stdout(writer)).exits(code).errors, "");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn output_that_cannot_be_written_fails_the_job() {
    let sandbox = Sandbox::new().data("good.stp", "SHOP", "");
    for arguments in ["check shop.exp", "validate good.stp --schema shop.exp"] {
        let full = std::fs::File::create("/dev/full").unwrap();
        Ran::of(sandbox.command(arguments).stdout(full)).fails("cannot write the output");
    }
}

#[test]
#[cfg(unix)]
fn no_escape_code_gets_through() {
    let sandbox = Sandbox::new().file("\x1b[2J.exp", "SCHEMA s; \x1b[2J END_SCHEMA;").data(
        "\x1b[2J.stp",
        "\\X\\1B[2J",
        "#1=ORDER('\\X\\1B[2J');",
    );
    for arguments in [
        "check \x1b[2J.exp",
        "check \x1b[2J",
        "check --\x1b[2J",
        "validate \x1b[2J.stp",
        "validate \x1b[2J.stp --schema shop.exp",
        "validate \x1b[2J.stp --schema \x1b[2J.exp",
        "validate \x1b[2J.stp \x1b[2J --schema shop.exp --bcf \x1b[2J.bcf",
        "show \x1b[2J.stp 1 2 \x1b[2J --schema shop.exp",
        "generate \x1b[2J.exp -o -",
        "generate shop.exp -o \x1b[2J.rs",
    ] {
        let ran = Ran::of(sandbox.command(arguments).env("CLICOLOR_FORCE", "1"));
        let printed = ran.out + &ran.errors;
        assert!(!printed.is_empty() && !printed.contains('\x1b'), "{printed:?}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_file_name_need_not_be_unicode() {
    use std::os::unix::ffi::OsStrExt;
    let (sandbox, name) = (Sandbox::new(), std::ffi::OsStr::from_bytes(b"caf\xe9.exp"));
    std::fs::copy(sandbox.path("shop.exp"), sandbox.path("").join(name)).unwrap();
    let ran = Ran::of(sandbox.command("check --format json").arg(name)).exits(0);
    assert_eq!(ran.summaries("schema"), ["shop"]);
}

#[test]
fn json_escapes_what_could_steer_a_terminal() {
    let (schema, data) = ("\u{9b}\u{202e}.exp", "\u{9b}\u{202e}.stp");
    let sandbox =
        Sandbox::new().file(schema, crate::sandbox::SHOP).data(data, "SHOP", "#1=ORDER(0);");
    for (command, file) in
        [("check", schema), ("generate -o a.rs", schema), ("validate --schema shop.exp", data)]
    {
        let ran = sandbox.run(&format!("{command} {file} --format json"));
        assert!(!ran.out.contains(['\u{9b}', '\u{202e}']), "{ran:?}");
        assert_eq!(ran.summaries("file"), [file]);
    }
}
