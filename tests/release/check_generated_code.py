"""Code that the release generated builds on today's runtime, and still finds faults.

No expected findings are stored. The release's `expressc` and today's both validate each file. Where
they agree, the old code on today's runtime must agree with them. Where they differ a verdict has
been corrected, and the old code may give either.
"""

import json
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

import schemas
from problems import Problem
from process import Argument, Failed, attempt
from workspaces import HERE, Workspaces

# The modules of the release's `generated` folder, by the name of their bundled schema.
BUNDLED = {"ifc_draughting": "ifc", "step_draughting": "step"}


def check(workspaces: Workspaces) -> Iterator[Problem]:
    modules = schemas.test_schemas(workspaces)
    validator = build_validator(workspaces, modules)
    binaries = [it.program("expressc") for it in (workspaces.release, workspaces.today)]
    for module, files in data_files(workspaces.sources / "tests/data").items():
        schema = module if module in BUNDLED else modules[module][0]
        old, new = (findings(it, "validate", "--schema", schema, *files) for it in binaries)
        found = findings(validator, module, *files)
        if old and not found:
            yield Problem(module, "nothing is found any more", is_result=True)
        for verb, wrong in (("misses", (old & new) - found), ("invents", found - old - new)):
            for file, finding in sorted(wrong):
                yield Problem(f"{module} on {file}", f"{verb} {finding}", is_result=True)

    # A generated validator has a command line of its own, which the runtime parses.
    for flags in ("--format text --partial --allow shelf --strict --jobs 1", "--help", "-h"):
        done = attempt(validator, "shelving", HERE / "inputs/shelving.stp", *flags.split())
        if done.returncode not in (0, 1):
            yield Problem(f"validate {flags}", done.stderr)


def build_validator(workspaces: Workspaces, modules: dict[str, list[str]]) -> Path:
    mixed, folder = workspaces.mixed, workspaces.folder("validator")
    root = schemas.generate(workspaces.release, modules, folder)
    paths = {it: it for it in modules} | {it: f"::step_draughting::{BUNDLED[it]}" for it in BUNDLED}
    arms = "".join(f'"{name}" => Some({path}::schema()),' for name, path in paths.items())
    with root.open("a") as text:
        text.write("pub fn schema(name: &str) -> Option<&'static step_runtime::Schema> {")
        text.write(f"match name {{ {arms} _ => None }} }}")
    links = [*mixed.link("step-runtime"), *mixed.link("released-draughting")]
    as_library = ["--crate-type=lib", "--crate-name=generated"]
    library = mixed.compile(root, folder / "libgenerated.rlib", *as_library, *links)
    links.append(f"--extern=generated={library}")
    return mixed.compile(HERE / "validate.rs", folder / "validate", *links, lint=True)


def data_files(data: Path) -> dict[str, list[Path]]:
    """The exchange files for each module."""
    files = defaultdict(list)
    for line in (data / "cases/expected.jsonl").read_text(encoding="utf-8").splitlines():
        case = json.loads(line)
        if case["group"] in ("constraints", "expressions", "forms"):
            _, file, _, schema = case["run"]
            files[Path(schema).stem].append(data / "cases" / file)
    # Only the first release has a data file for its random schema. Later ones make it in a test.
    if (data / "random.stp").exists():
        files["random"].append(data / "random.stp")
    return files | {
        "operators": [data / "rules/operators.stp"],
        "shelving": [HERE / "inputs/shelving.stp"],
        **{name: sorted((data / "bundled" / it).iterdir()) for name, it in BUNDLED.items()},
    }


def findings(*command: Argument) -> set[tuple[str, str]]:
    """Each finding's file, with its instance, code and rule. Messages may be reworded."""
    done = attempt(*command, "--format", "json")
    if done.returncode not in (0, 1):
        raise Failed(f"{command[0]} {command[1]} exited with {done.returncode}:\n{done.stderr}")
    return {
        (Path(row["file"]).name, f"#{row.get('instance', '-')} {row['code']} {row.get('rule', '')}")
        for row in map(json.loads, done.stdout.splitlines())
        if "summary" not in row
    }
