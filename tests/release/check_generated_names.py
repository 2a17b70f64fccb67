"""Today's generator writes every public item that the release's wrote, with the same signature."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor

import rustdoc
import schemas
from cargo import Build
from check_api import moves
from problems import Problem
from surface import Surface
from workspaces import Workspaces

# Between them, these two hold every other bundled schema and file of rules.
BUNDLED = {
    "ifc_draughting": ["ifc_draughting"],
    "step_draughting": ["step_draughting", "--rules", "gdt_practices"],
}


def check(workspaces: Workspaces) -> Iterator[Problem]:
    modules = schemas.test_schemas(workspaces) | BUNDLED

    def surface(build: Build, side: str) -> Surface:
        root = schemas.generate(build, modules, workspaces.folder(f"names/{side}"))
        flags = ["--edition=2024", *build.link("step-runtime")]
        return Surface(rustdoc.document(root, "generated", *flags))

    with ThreadPoolExecutor() as pool:
        old, new = pool.map(surface, (workspaces.release, workspaces.today), ("release", "today"))
    yield from (Problem("generated code", it) for it in old.breaks(new, moves(workspaces)))
