"""Every public item and cargo feature of the released libraries is still there, unchanged."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import cache

import rustdoc
from cargo import Build, Json, library_target
from problems import Problem
from surface import Surface
from workspaces import Workspaces

NOT_PROMISED = {"expressc-support"}


def check(workspaces: Workspaces) -> Iterator[Problem]:
    release, today = workspaces.release, workspaces.today
    for name, package in promised(release).items():
        if name not in today.packages:
            yield Problem(name, "the package is gone")
            continue
        for feature in package["features"]:
            lost = enabled(package, [feature]) - enabled(today.packages[name], [feature])
            for each in sorted(lost):
                what = "is gone" if each == feature else f"no longer turns on `{each}`"
                yield Problem(name, f"the feature `{feature}` {what}")
        # With no features as well as with all, to notice an item that has moved behind one.
        for features in {(), tuple(package["features"])}:
            old, new = surfaces(workspaces, name, features)
            label = f"{name} with all its features" if features else name
            yield from (Problem(label, it) for it in old.breaks(new, moves(workspaces)))


def promised(release: Build) -> dict[str, Json]:
    return {
        name: package
        for name, package in release.packages.items()
        if package["publish"] != [] and name not in NOT_PROMISED and library_target(package)
    }


@cache
def moves(workspaces: Workspaces) -> dict[str, str]:
    """The types and traits that have moved to another crate, and are re-exported where they were."""
    found: dict[str, str] = {}
    for name, package in promised(workspaces.release).items():
        if name in workspaces.today.packages:
            old, new = surfaces(workspaces, name, tuple(package["features"]))
            found |= old.moves(new)
    return found


def enabled(package: Json, features: list[str] | tuple[str, ...]) -> set[str]:
    """Those of `features` that the package has, and its other features that they turn on."""
    known = [it for it in features if it in package["features"]]
    return set(known).union(*(enabled(package, package["features"][it]) for it in known))


@cache
def surfaces(workspaces: Workspaces, name: str, features: tuple[str, ...]) -> list[Surface]:
    """That of a package in the release, and today's."""

    def surface(build: Build) -> Surface:
        def sibling(crate: str) -> Json | None:
            other = crate.replace("_", "-")
            package = build.packages.get(other)
            return document(build, other, tuple(package["features"])) if package else None

        return Surface(document(build, name, features), sibling)

    with ThreadPoolExecutor() as pool:
        return list(pool.map(surface, (workspaces.release, workspaces.today)))


@cache
def document(build: Build, name: str, features: tuple[str, ...]) -> Json:
    package = build.packages[name]
    target = library_target(package)
    assert target is not None
    flags = [f"--edition={target['edition']}", f"--crate-type={target['kind'][0]}"]
    if target["kind"] == ["proc-macro"]:
        flags.append("--extern=proc_macro")
    flags += [f'--cfg=feature="{it}"' for it in enabled(package, features)]
    flags += build.link_dependencies(name)
    variables = build.variables(name)
    return rustdoc.document(target["src_path"], target["name"], *flags, variables=variables)
