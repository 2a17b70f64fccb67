"""examples/validate_archive.py, on a cluster of local processes."""

import shutil
import subprocess
import sys
from pathlib import Path

from support import REPOSITORY, write_data


def test_one_bad_file_does_not_stop_the_rest() -> None:
    archive = Path("archive").resolve()
    (archive / "old").mkdir(parents=True)
    shutil.copy("broken.ifczip", archive)
    shutil.copy("callouts.ifc", archive / "old")
    shutil.copy("orders.stp", archive)
    (archive / "gone.ifc").symlink_to("nowhere")
    write_data("archive/sound.IFC", "IFC_DRAUGHTING", "#1=IFCDIRECTION((1.,0.));")

    example = REPOSITORY / "python/examples/validate_archive.py"
    ran = subprocess.run(
        [sys.executable, example, "archive"],
        capture_output=True,
        text=True,
        timeout=300,
        check=False,
    )
    lines = (line.removeprefix(f"{archive}/") for line in ran.stdout.splitlines())
    results = dict(line.split(": ", 1) for line in lines)
    assert ran.returncode == 2, ran.stderr
    assert "cannot unpack" in results.pop("broken.ifczip")
    assert "No such file" in results.pop("gone.ifc")
    assert "neither bundled nor in the catalogue" in results.pop("orders.stp")
    assert results == {
        "old/callouts.ifc": "errors 1, warnings 0",
        "sound.IFC": "errors 0, warnings 0",
    }
