"""The release's test schemas, and the Rust that either generator writes for them."""

from functools import cache
from pathlib import Path

from cargo import Build
from process import run
from workspaces import Workspaces

FOLDERS = ["cases/constraints", "cases/expressions", "cases/forms", "rules"]
# The flags that make the generator write more. The first release has none of them.
OPT_INS = ["--kinds", "--conveniences"]


@cache
def test_schemas(workspaces: Workspaces) -> dict[str, list[str]]:
    """For each module to generate, the arguments of `expressc generate`."""
    tests = workspaces.sources / "tests"
    files = [path for folder in FOLDERS for path in sorted((tests / "data" / folder).glob("*.exp"))]
    modules = {path.stem: [str(path)] for path in files}
    modules["random"] = [str(random_schema(workspaces))]
    if "faulty_code" in modules:
        modules["faulty_code"].append("--keep-going")
    shop, more = (
        str(tests / "downstream/derive/shop.exp"),
        tests / "downstream/build-script/schemas",
    )
    offered = run(workspaces.release.program("expressc"), "generate", "--help")
    if opt_ins := [it for it in OPT_INS if it in offered]:
        modules["shop_opt_ins"] = [shop, *opt_ins]
        modules["awkward_opt_ins"] = [str(more / "awkward.exp"), *opt_ins]
    return modules | {
        "awkward": [str(more / "awkward.exp"), "--serde"],
        "drawing": [str(more / "drawing.exp"), "-I", str(more / "resources")],
        "shop": [shop, "--serde"],
        "shop_customers": [shop, "--only", "customer"],
        "shop_house": [shop, "--rules", str(more / "house_rules.exp")],
        "shop_no_rules": [shop, "--no-rules"],
    }


def random_schema(workspaces: Workspaces) -> Path:
    """The first schema of random expressions that the build script of the release's tests writes."""
    folder, tests, release = (
        workspaces.folder("random"),
        workspaces.sources / "tests",
        workspaces.release,
    )
    flags = release.link_dependencies("expressc-tests", "build")
    script = release.compile(tests / "build/main.rs", folder / "script", *flags)
    run(script, env={"OUT_DIR": str(folder), "CARGO_MANIFEST_DIR": str(tests)})
    return min(folder.glob("random*.exp"))


def generate(build: Build, modules: dict[str, list[str]], folder: Path) -> Path:
    """Writes a crate with these modules, and returns its root."""
    for name, arguments in modules.items():
        run(build.program("expressc"), "generate", *arguments, "-o", folder / f"{name}.rs")
    root = folder / "lib.rs"
    root.write_text("".join(f"pub mod {name};\n" for name in modules))
    return root
