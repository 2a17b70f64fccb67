"""Compiling schemas, and building the code generated from them."""

import re
import subprocess
from pathlib import Path

import peers
from builds import cargo, expressc, generated_package, released_expressc
from places import ROOT, WORK, long_form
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


def check() -> None:
    timings = in_turns(
        process("expressc", [expressc(), "check", long_form("ap242")]),
        process("The release", [released_expressc(), "check", long_form("ap242")]),
    )
    comparison_heading()
    comparison("`check` of AP242", timings)


def compile_schemas() -> None:
    ifc4x3, ap214, ap242 = map(long_form, ("ifc4x3", "ap214", "ap242"))
    subprocess.run(cargo(ROOT, "build", "-p", "expressc", target=ROOT / "target"), check=True)
    generate: Command = ["generate", ap242, "-o", "-"]
    works = {
        "`check` of IFC4X3": [
            process("expressc", [expressc(), "check", ifc4x3]),
            process("espr 0.4.0, parsing only", [peers.readers(), "espr", ifc4x3]),
        ],
        "`generate` for AP242": [
            process("expressc", [expressc(), *generate]),
            process("expressc, unoptimised", [ROOT / "target/debug/expressc", *generate]),
        ],
        "`diff` of AP214 and AP242": [
            process("expressc", [expressc(), "diff", ap214, ap242], statuses=(1,))
        ],
    }
    comparison_heading()
    for work, contenders in works.items():
        comparison(work, in_turns(*contenders))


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
