"""The release's examples and downstream crates build on today's crates, and their tests pass."""

import re
from collections.abc import Iterator

from problems import Problem
from process import Failed, attempt, run
from workspaces import Workspaces

# It holds compile errors to their exact wording, which is not promised.
SKIPPED = "errors::faults_are_compile_errors_in_their_places"


def check(workspaces: Workspaces) -> Iterator[Problem]:
    yield from tests(workspaces)
    yield from examples(workspaces)


def tests(workspaces: Workspaces) -> Iterator[Problem]:
    mixed = workspaces.mixed
    command = ["cargo", "test", "--workspace", "--no-fail-fast", "--", "--skip", SKIPPED]
    done = attempt(*command, cwd=mixed.root, env={**mixed.env, "RUST_BACKTRACE": "0"})
    # A test program that crashes names no test, and must not hide behind an exempted one.
    failed_programs = len(re.findall(r"(?m)^error: (?:doc)?test failed", done.stderr))
    failed_reports = done.stdout.count("\ntest result: FAILED")
    if failed_programs > failed_reports or (done.returncode != 0 and not failed_reports):
        raise Failed(f"the release's tests did not finish:\n{done.stderr[-3000:]}")
    for name in re.findall(r"(?m)^test (.*?)(?: - should panic)? \.\.\. FAILED$", done.stdout):
        output = re.search(
            rf"(?ms)^---- {re.escape(name)} stdout ----$(.*?)^(?:----|failures:)", done.stdout
        )
        yield Problem(name, output[1].strip()[:2000] if output else "failed", is_result=True)


def examples(workspaces: Workspaces) -> Iterator[Problem]:
    """The examples that have no tests."""
    sources, today = workspaces.sources, workspaces.today
    printed = run(workspaces.mixed.program("wr31"), "schemas/samples/callouts.ifc", cwd=sources)
    if f"```text\n{printed}```" not in (sources / "README.md").read_text(encoding="utf-8"):
        yield Problem("wr31", f"the release's README does not show:\n{printed}", is_result=True)
    for package in ("express-parser", "express-model"):
        for source in (sources / package / "examples").glob("*.rs"):
            program = today.compile(
                source, workspaces.folder("examples") / source.stem, *today.link(package)
            )
            run(program, sources / "schemas/ifc_draughting.exp")
