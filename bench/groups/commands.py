"""The commands `pmi` and `migrate`."""

import subprocess

import peers
from builds import expressc, released_expressc
from places import WORK, long_form, nist_ctc_02, office_a
from tables import comparison, comparison_heading
from timing import Command, in_turns, process
from validators import report, validate


def pmi() -> None:
    timings = in_turns(process("expressc", [expressc(), "pmi", nist_ctc_02()]))
    comparison_heading()
    comparison("`pmi` on nist_ctc_02", timings)


def migrate() -> None:
    """Also has IfcOpenShell open what each program wrote, and counts the errors in that."""
    python = peers.python_with(peers.IFCOPENSHELL, "ifcpatch==0.9.0")
    migrated, patched, ifc4 = WORK / "migrated.ifc", WORK / "patched.ifc", long_form("ifc4")
    job: Command = ["migrate", office_a(), "--from", long_form("ifc2x3"), "--to", ifc4]
    theirs: Command = [python, "-m", "ifcpatch", "-i", office_a(), "-r", "Migrate", "-a", "IFC4"]
    timings = in_turns(
        process("expressc", [expressc(), *job, "-o", migrated]),
        process("ifcpatch 0.9.0", [*theirs, "-o", patched, "-l", WORK / "ifcpatch.log"]),
    )
    # Apart from the slow peer, so that these two get enough turns to be told apart.
    with_release = in_turns(
        process("expressc", [expressc(), *job, "-o", migrated]),
        process("The release", [released_expressc(), *job, "-o", WORK / "released.ifc"]),
    )
    errors = []
    for result in migrated, patched:
        opens = "import sys, ifcopenshell; assert ifcopenshell.open(sys.argv[1]).schema == 'IFC4'"
        subprocess.run([python, "-c", opens, result], check=True)
        errors.append(len(report(validate(result, "--schema", ifc4)).errors))
    comparison_heading()
    comparison("Office_A from IFC2X3 to IFC4", timings)
    comparison("The same, beside the release", with_release)
    print(f"\nThe result of expressc has {errors[0]} errors, and that of ifcpatch {errors[1]}.")
