"""Other people's programs: installing them, and running them as contenders."""

import subprocess
import sys
from functools import cache
from pathlib import Path

from builds import optimised
from places import BENCH, ROOT, WORK
from timing import Command, Contender, Run, process

IFCOPENSHELL = "ifcopenshell==0.9.0"
OPENCASCADE = "cadquery-ocp==8.0.1.1.0"


@cache
def python_with(*packages: str, environment: str = "venv") -> Path:
    python = WORK / environment / "bin/python"
    if not python.exists():
        subprocess.run([sys.executable, "-m", "venv", WORK / environment], check=True)
    quietly = "--quiet", "--disable-pip-version-check"
    subprocess.run([python, "-m", "pip", "install", *quietly, *packages], check=True)
    return python


@cache
def readers() -> Path:
    return optimised(BENCH / "readers") / "readers"


def ifcopenshell(file: Path) -> Contender:
    return process("IfcOpenShell 0.9.0", [*_ifcopenshell_validate(), file], (0, 1, 255))


@cache
def _ifcopenshell_validate() -> Command:
    python = python_with(IFCOPENSHELL, "pytest")
    command: Command = [python, "-m", "ifcopenshell.validate", "--rules"]
    # It exits with 1 when it fails to start, too.
    sample = ROOT / "schemas/samples/callouts.ifc"
    said = subprocess.run([*command, sample], capture_output=True, text=True, check=False)
    if "Traceback" in said.stderr:
        raise SystemExit(said.stderr)
    return command


def ifc_validate(file: Path, schema: Path) -> Contender:
    return process("ifc-validate 0.8.2", [_ifc_validate_program(), file, schema])


def ifc_validate_errors(file: Path, schema: Path) -> set[tuple[int, str]]:
    """The instance and the rule of each error that ifc-validate reports."""
    command: Command = [_ifc_validate_program(), file, schema]
    printed = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    lines = map(str.split, printed.splitlines())
    return {(int(place.removeprefix("#")), rule) for place, rule in lines}


@cache
def _ifc_validate_program() -> Path:
    # It declares that it needs Rust 1.99, but builds with 1.95.
    options = "--locked", "--ignore-rust-version"
    return optimised(BENCH / "ifc-validate", *options) / "ifc-validate-peer"


def opencascade(file: Path) -> Contender:
    """`STEPControl_Reader.ReadFile` alone, without Python's start and imports."""
    python = python_with(OPENCASCADE, environment="occ")

    def run() -> Run:
        printed = subprocess.check_output([python, BENCH / "read_with_occ.py", file])
        # OpenCASCADE may print warnings before the times.
        elapsed, cpu = printed.splitlines()[-1].split()
        return Run(float(elapsed), float(cpu))

    return Contender("OpenCASCADE 8.0, ReadFile", run)
