#!/usr/bin/env python3
"""Migrates IFC files, and checks that IfcOpenShell gives each product the same bounds as before.

Needs `pip install ifcopenshell`, and both editions fetched:

    python3 tests/peers/ifcopenshell_bounds.py target/debug/expressc ifc2x3 FILE...

A product whose shape the migration reports as lost is counted apart.
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

import ifcopenshell
import ifcopenshell.geom

# In metres. Curves are faceted, and another kind of curve may get other facets.
TOLERANCE = 0.002

Bounds = list[float]


def bounds_by_global_id(path: Path) -> dict[str, tuple[int, Bounds]]:
    """The id and the bounds of each product that IfcOpenShell can give a shape."""
    settings = ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    model = ifcopenshell.open(path)
    found = {}
    for product in model.by_type("IfcProduct"):
        try:
            shape = ifcopenshell.geom.create_shape(settings, product)
        except RuntimeError:
            continue
        vertices = shape.geometry.verts
        if vertices:
            box = [pick(vertices[axis::3]) for pick in (min, max) for axis in range(3)]
            found[product.GlobalId] = (product.id(), box)
    return found


def migrate(expressc: str, edition: str, file: Path, output: Path) -> set[int]:
    """Gives the ids of the products that lose their shape."""
    command = [expressc, "migrate", str(file), "--to", edition, "--lossy", "--format", "json"]
    run = subprocess.run([*command, "-o", str(output)], capture_output=True, text=True, check=False)
    if run.returncode > 1:
        sys.exit(run.stderr)
    notes = [json.loads(line) for line in run.stdout.splitlines()]
    lost = [note for note in notes if note.get("action") == "lost"]
    return {note["instance"] for note in lost if note["item"] == "IfcProduct.Representation"}


def main(expressc: str, edition: str, *files: str) -> int:
    same = reported = differing = 0
    with tempfile.TemporaryDirectory() as folder:
        for number, file in enumerate(map(Path, files)):
            output = Path(folder, f"{number}.ifc")
            lost = migrate(expressc, edition, file, output)
            after = bounds_by_global_id(output)
            for global_id, (instance, was) in bounds_by_global_id(file).items():
                _, now = after.get(global_id, (instance, []))
                if now and all(abs(a - b) <= TOLERANCE for a, b in zip(was, now, strict=True)):
                    same += 1
                elif instance in lost:
                    reported += 1
                else:
                    differing += 1
                    print(f"{file} #{instance}: {was} became {now}")
    print(f"{len(files)} files: {same} shapes the same, {reported} lost, {differing} differ")
    return int(differing > 0 or same == 0)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
