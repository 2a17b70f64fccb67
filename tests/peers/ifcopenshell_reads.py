#!/usr/bin/env python3
"""Checks that IfcOpenShell sees the same instances and values in written files as in their originals.

Needs `pip install ifcopenshell`, and the files that the round trip test writes:

    export EXPRESS_CORPUS=/path/to/corpus EXPRESS_WRITTEN=/tmp/written
    cargo test -p expressc-tests --test round_trip -- --ignored
    python3 tests/peers/ifcopenshell_reads.py "$EXPRESS_CORPUS" "$EXPRESS_WRITTEN"
"""

import pathlib
import sys

import ifcopenshell


def plain(value):
    """A value as data that compares exactly: repr tells 1 from 1.0, and 0.0 from -0.0."""
    if isinstance(value, ifcopenshell.entity_instance):
        return f"#{value.id()}" if value.id() else contents(value)
    return [plain(member) for member in value] if isinstance(value, tuple) else repr(value)


def contents(instance):
    return instance.is_a(), [plain(instance[at]) for at in range(len(instance))]


def instances(path):
    model = ifcopenshell.open(path)
    return {instance.id(): contents(instance) for instance in model}


def main(originals, written):
    paths = sorted(originals.rglob("*.ifc"))
    total = differing = 0
    for path in paths:
        name = path.relative_to(originals)
        old, new = instances(path), instances(written / name)
        ids = sorted(id for id in old.keys() | new.keys() if old.get(id) != new.get(id))
        for id in ids[:3]:
            print(f"{name}: #{id} was {old.get(id)}, and is {new.get(id)}")
        total += len(old)
        differing += len(ids)
    print(f"IfcOpenShell {ifcopenshell.version}: {len(paths)} files, {total} instances, {differing} differ")
    return 0 if paths and not differing else 1


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    sys.exit(main(*map(pathlib.Path, sys.argv[1:])))
