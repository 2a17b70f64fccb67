"""What a check reports, and the exemptions for results that the release got wrong."""

from dataclasses import dataclass
from pathlib import Path

from process import Failed

EXEMPTIONS = Path(__file__).with_name("exemptions.tsv")
CHECKS_OF_RESULTS = ("programs", "generated-code", "stored")


@dataclass(frozen=True)
class Problem:
    """One way in which today's code lets down a user of the release."""

    name: str
    detail: str
    # Only a result can have been wrong. A missing item, flag or key has no such excuse.
    is_result: bool = False


def exempted_names(commit: str, check: str) -> set[str]:
    """The names that exemptions.tsv lists for one check against the release at `commit`."""
    names = set()
    for line in EXEMPTIONS.read_text(encoding="utf-8").splitlines():
        if line and not line.startswith("#"):
            columns = [column.strip() for column in line.split("\t")]
            if len(columns) != 4 or not all(columns) or columns[1] not in CHECKS_OF_RESULTS:
                raise Failed(
                    f"{EXEMPTIONS.name}: this is not RELEASE, CHECK, NAME and REASON: {line}"
                )
            if commit.startswith(columns[0]) and columns[1] == check:
                names.add(columns[2])
    return names


def apply_exemptions(commit: str, check: str, problems: list[Problem]) -> list[Problem]:
    """Drops the exempted problems, and adds one for each exemption that matches nothing."""
    exempted = exempted_names(commit, check)
    unused = exempted - {it.name for it in problems if it.is_result}
    kept = [it for it in problems if not (it.is_result and it.name in exempted)]
    advice = f"no result of this name differs, so remove it from {EXEMPTIONS.name}"
    return kept + [Problem(name, advice) for name in sorted(unused)]
