"""Compiling schemas, and building the code generated from them."""

import re
import subprocess
from pathlib import Path

import peers
from builds import TARGET, cargo, expressc, generated_package, released_expressc
from places import ROOT, WORK, corpus, long_form
from tables import comparison, comparison_heading
from timing import Command, Timing, in_turns, process, run_once

PEER_MANIFEST = """\
[package]
name = "peer"
edition = "2024"

[dependencies]
iso-10303-parts = "=0.5.0"

[workspace]
"""

SCRIPT_MANIFEST = f"""\
[package]
name = "script"
edition = "2024"

[dependencies]
express-codegen = {{ path = "{ROOT / "codegen"}" }}

# What cargo builds a build script with.
[profile.dev]
debug = false

[workspace]
"""

SCRIPT = """\
fn main() -> Result<(), express_codegen::Error> {
    let arguments: Vec<String> = std::env::args().collect();
    let builder = express_codegen::Builder::new().file(&arguments[1]).as_written();
    if arguments.len() > 2 { builder.unformatted() } else { builder }.compile()
}
"""


def check() -> None:
    timings = in_turns(
        process("expressc", [expressc(), "check", long_form("ap242")]),
        process("The release", [released_expressc(), "check", long_form("ap242")]),
    )
    comparison_heading()
    comparison("`check` of AP242", timings)
    formatting = in_turns(
        process("`check`", [expressc(), "check", long_form("ap242")]),
        process("`fmt`", [expressc(), "fmt", _writable(long_form("ap242"))]),
    )
    comparison("AP242", formatting)
    modules = process("expressc", [expressc(), "check", corpus("stepmod")])
    comparison("`check` of the STEP modules and resources", in_turns(modules))


def _writable(schema: Path) -> Path:
    """A copy that may be rewritten. After the first run, `fmt` does all its work but the writing."""
    WORK.mkdir(parents=True, exist_ok=True)
    copy = WORK / schema.name
    copy.write_bytes(schema.read_bytes())
    return copy


def compile_schemas() -> None:
    ifc4x3, ap214, ap242 = map(long_form, ("ifc4x3", "ap214", "ap242"))
    script: Command = ["env", f"OUT_DIR={WORK / 'script'}", _build_script(), ap242]
    works = {
        "`check` of IFC4X3": [
            process("expressc", [expressc(), "check", ifc4x3]),
            process("espr 0.4.0, parsing only", [peers.readers(), "espr", ifc4x3]),
        ],
        "`generate` for AP242": [
            process("expressc", [expressc(), "generate", ap242, "-o", "-"]),
            process("A build script", script),
            process("A build script, `unformatted`", [*script, "unformatted"]),
        ],
        "`diff` of AP214 and AP242": [
            process("expressc", [expressc(), "diff", ap214, ap242], statuses=(1,))
        ],
    }
    comparison_heading()
    for work, contenders in works.items():
        comparison(work, in_turns(*contenders))


def _build_script() -> Path:
    """A program that does what a build script does, and is as little optimised."""
    package = WORK / "script"
    (package / "src").mkdir(parents=True, exist_ok=True)
    (package / "src/main.rs").write_text(SCRIPT)
    (package / "Cargo.toml").write_text(SCRIPT_MANIFEST)
    subprocess.run(cargo(package, "build"), check=True)
    return TARGET / "debug/script"


def build_generated_code() -> None:
    ap214, peer = generated_package("ap214", long_form("ap214")), WORK / "iso-10303-peer"
    (peer / "src").mkdir(parents=True, exist_ok=True)
    (peer / "src/lib.rs").write_text("")
    (peer / "Cargo.toml").write_text(PEER_MANIFEST)
    comparison_heading()
    for name, profile in ("debug", "dev"), ("release", "release"):
        ours = _build_time(ap214, "ap214", profile)
        theirs = _build_time(peer, "iso-10303-parts", profile)
        comparison(
            f"AP214 with its rules, {name}; the peer has AP203 too, but no rules", [ours, theirs]
        )
    for options in ["--full-api"], ["--full-api", "--explanations"]:
        package = generated_package("ap214-more", long_form("ap214"), *options)
        comparison(f"AP214 with `{' '.join(options)}`, debug", [_build_time(package, package.name)])
    callouts = "draughting_callout,leader_directed_callout,leader_terminator"
    package = generated_package("callouts", long_form("ap242"), "--only", callouts)
    comparison("The callouts of AP242, debug", [_build_time(package, package.name)])


def _build_time(folder: Path, package: str, profile: str = "dev") -> Timing:
    """The time to build one package from clean, once its dependencies are built."""
    direct = "--edges", "normal", "--depth", "1", "--prefix", "none"
    tree = subprocess.check_output(["cargo", "tree", "-p", package, *direct], cwd=folder, text=True)
    dependencies = [f"--package={name}" for name in re.findall(r"^\S+", tree, re.MULTILINE)[1:]]
    subprocess.run(cargo(folder, "build", "--profile", profile, *dependencies), check=True)
    subprocess.run(cargo(folder, "clean", "--profile", profile, "-p", package), check=True)
    run = run_once(cargo(folder, "build", "--profile", profile, "-p", package))
    return Timing.of(f"`{package}`", [run])
