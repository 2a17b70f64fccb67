"""step-runtime and generated code, as a Rust program uses them."""

import shutil
import subprocess
from collections import Counter

import peers
from builds import generated_package, generated_validator, optimised
from places import BENCH, corpus, long_form, office_a
from replicas import replicated
from tables import comparison, comparison_heading, duration, heading, row, size
from timing import in_turns, process
from validators import current, edition_of, generated, report, validate


def generated_beside_interpreter() -> None:
    comparison_heading()
    for file in office_a(), corpus("exports/solidworks_neo.stp"):
        edition = edition_of(file)
        compiled, interpreted = report([generated_validator(edition), file]), report(validate(file))
        if Counter(compiled.errors) != Counter(interpreted.errors):
            raise SystemExit(f"generated code and the interpreter find other errors in {file}")
        # Generated code does not explain its findings, so this is the same work.
        unexplained = current(file, "--explain", "0", name="expressc `--explain 0`")
        timings = in_turns(generated(file, edition), unexplained, current(file))
        comparison(f"`{file.name}` against {edition}", timings)


def read() -> None:
    comparison_heading()
    for path, peer in (office_a(), "ifc-lite-core"), (corpus("step/ventilator.stp"), "ruststep"):
        readers = {
            "step-runtime, on one core": "step-runtime-alone",
            "step-runtime, on every core": "step-runtime",
            peer: peer,
        }
        with replicated(path, 10) as file:
            commands = {name: (peers.readers(), who, file) for name, who in readers.items()}
            counts = {subprocess.check_output(command) for command in commands.values()}
            if len(counts) > 1:
                raise SystemExit(f"the readers count different instances in {file}: {counts}")
            timings = in_turns(*(process(name, command) for name, command in commands.items()))
            comparison(f"`{path.name}` ten times over ({size(file.stat().st_size)})", timings)


def edit() -> None:
    package = generated_package("ifc2x3", long_form("ifc2x3"))
    shutil.copyfile(BENCH / "edits.rs", package / "examples/edits.rs")
    program = optimised(package, "--example", "edits") / "examples/edits"
    printed = subprocess.check_output([program, office_a()])
    heading("Work on Office_A", "Elapsed")
    works = "Reading it on one core", "Building its indexes", "200 edits, with a look-up after each"
    for work, seconds in zip(works, printed.split(), strict=True):
        row(work, duration(float(seconds)))
