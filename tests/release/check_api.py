"""Every public item and cargo feature of the released libraries is still there, unchanged."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor

import rustdoc
from cargo import Build, Json, library_target
from problems import Problem
from surface import Surface
from workspaces import Workspaces

NOT_PROMISED = {"expressc-support"}


def check(workspaces: Workspaces) -> Iterator[Problem]:
    release, today = workspaces.release, workspaces.today
    for name, package in release.packages.items():
        if package["publish"] == [] or name in NOT_PROMISED or not library_target(package):
            continue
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
            with ThreadPoolExecutor() as pool:
                old, new = (pool.submit(surface, it, name, features) for it in (release, today))
            label = f"{name} with all its features" if features else name
            yield from (Problem(label, it) for it in old.result().breaks(new.result()))


def enabled(package: Json, features: list[str] | tuple[str, ...]) -> set[str]:
    """Those of `features` that the package has, and its other features that they turn on."""
    known = [it for it in features if it in package["features"]]
    return set(known).union(*(enabled(package, package["features"][it]) for it in known))


def surface(build: Build, name: str, features: tuple[str, ...]) -> Surface:
    package = build.packages[name]
    target = library_target(package)
    assert target is not None
    flags = [f"--edition={target['edition']}", f"--crate-type={target['kind'][0]}"]
    if target["kind"] == ["proc-macro"]:
        flags.append("--extern=proc_macro")
    flags += [f'--cfg=feature="{it}"' for it in enabled(package, features)]
    return rustdoc.surface(
        target["src_path"], target["name"], *flags, *build.link_dependencies(name)
    )
