"""Validates every STEP and IFC file under a folder, on a Dask cluster.

    python validate_archive.py FOLDER [--scheduler ADDRESS]

Each worker needs expressc, the same fetched schemas, and the folder at the same path. Without a
scheduler, it starts a cluster on this machine. It exits as `expressc validate` does.
"""

import argparse
import contextlib
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path

from distributed import Client, LocalCluster, as_completed

import expressc

SUFFIXES = {".ifc", ".ifczip", ".p21", ".step", ".stepz", ".stp", ".stpz"}


def validate(path: Path) -> expressc.Report:
    # One thread a file, because Dask runs a task on every core.
    return expressc.validate(path, jobs=1)


def validate_all(
    client: Client, paths: Iterable[Path]
) -> Iterator[tuple[Path, expressc.Report | BaseException]]:
    """Each file as it is finished, with its report or with why it has none."""
    pending = {client.submit(validate, path, pure=False): path for path in paths}
    for future in as_completed(pending):
        # If a file keeps killing its worker, say by using up memory, that is an exception too.
        yield pending.pop(future), future.exception() or future.result()


def local_cluster() -> LocalCluster:
    """A cluster that only this machine can reach."""
    return LocalCluster(
        host="127.0.0.1",
        dashboard_address=None,
        # Even with no dashboard it answers health checks, by default on a port that may be taken.
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
    )


def main() -> int:
    parser = argparse.ArgumentParser(description="Validate an archive on a Dask cluster.")
    parser.add_argument("folder", type=Path)
    parser.add_argument("--scheduler", metavar="ADDRESS", help="of a running cluster")
    arguments = parser.parse_args()
    found = arguments.folder.resolve().rglob("*")
    paths = sorted(path for path in found if path.suffix.lower() in SUFFIXES)
    if not paths:
        parser.error(f"there are no STEP or IFC files in {arguments.folder}")

    status = 0
    with contextlib.ExitStack() as stack:
        cluster = arguments.scheduler or stack.enter_context(local_cluster())
        for path, result in validate_all(stack.enter_context(Client(cluster)), paths):
            if isinstance(result, BaseException):
                print(f"{path}: not validated: {result}")
                status = 2
            else:
                print(f"{path}: errors {result.errors}, warnings {result.warnings}")
                status = max(status, 0 if result.is_valid else 1)
    return status


if __name__ == "__main__":
    sys.exit(main())
