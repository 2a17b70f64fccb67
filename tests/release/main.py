"""`main.py COMMIT [CHECK]...` holds today's code to the release at COMMIT. Run it as .ci/release."""

import sys
import time
from itertools import groupby

import check_api
import check_flags
import check_generated_code
import check_generated_names
import check_json
import check_programs
import check_stored
from problems import Problem, apply_exemptions
from process import Failed
from workspaces import Workspaces

CHECKS = {
    "flags": check_flags.check,
    "json": check_json.check,
    "stored": check_stored.check,
    "api": check_api.check,
    "generated-names": check_generated_names.check,
    "programs": check_programs.check,
    "generated-code": check_generated_code.check,
}
# For each name, so that one crate's losses do not push out another's.
MOST_SHOWN = 20


def passes(name: str, workspaces: Workspaces) -> bool:
    """Runs one check, and prints its problems."""
    start = time.monotonic()
    problems: list[Problem] = []
    try:
        # `extend` keeps what was found before a check had to stop.
        problems.extend(CHECKS[name](workspaces))
        problems = apply_exemptions(workspaces.commit, name, problems)
    except Failed as failure:
        problems.insert(0, Problem("stopped", str(failure)))
    print(f"{name}: {'FAILED' if problems else 'ok'} ({time.monotonic() - start:.0f} s)")
    for subject, group in groupby(problems, lambda it: it.name):
        details = [it.detail.strip() for it in group]
        if len(details) > MOST_SHOWN:
            details[MOST_SHOWN:] = [f"and {len(details) - MOST_SHOWN} more"]
        for detail in details:
            print(f"  {subject}: {detail}".replace("\n", "\n      "))
    sys.stdout.flush()
    return not problems


def main(commit: str, *names: str) -> int:
    if not set(names) <= CHECKS.keys():
        print(f"error: the checks are {', '.join(CHECKS)}", file=sys.stderr)
        return 2
    print(f"Comparing with the release, {commit[:7]}", flush=True)
    try:
        workspaces = Workspaces(commit)
    except Failed as failure:
        print(f"error: {failure}", file=sys.stderr)
        return 2
    results = [passes(name, workspaces) for name in names or CHECKS]
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
