"""Today's binary accepts every command, flag and flag value in the release's help."""

import re
from collections.abc import Iterator
from pathlib import Path

from problems import Problem
from process import Failed, attempt, run
from workspaces import Workspaces

# For the flags that list no values and do not take "1".
SAMPLE_VALUES = {"--encoding": "gbk"}


def check(workspaces: Workspaces) -> Iterator[Problem]:
    old, new = (it.program("expressc") for it in (workspaces.release, workspaces.today))
    # `--mirror` takes only a folder that exists, and `--jobs` only a number. "1" is both.
    folder = workspaces.folder("flags/1").parent
    commands = re.findall(r"(?m)^  (\w+) ", section(run(old, "-h"), "Commands"))
    if not commands:
        raise Failed("the release's help lists no commands")
    for command in [[], *([it] for it in commands)]:
        # Trying each is better than reading today's help, which leaves out hidden aliases. A final
        # `--help` stops the command from running once the words before it have been accepted.
        probes = (
            [command] if command == ["help"] else [[*it, "--help"] for it in uses(old, command)]
        )
        for words in probes:
            run(old, *words, cwd=folder)
            done = attempt(new, *words, cwd=folder)
            if done.returncode != 0:
                yield Problem(" ".join(["expressc", *words]), done.stderr.partition("\n")[0])


def section(help_text: str, heading: str) -> str:
    return help_text.partition(f"\n{heading}:\n")[2].partition("\n\n")[0]


def uses(binary: Path, command: list[str]) -> Iterator[list[str]]:
    """The command alone, and with each spelling of each flag and each listed value."""
    help_text = run(binary, *command, "-h")
    yield command
    yield from ([*command, value] for value in listed_values(section(help_text, "Arguments")))
    for entry in re.split(r"\n(?= {2,6}-)", section(help_text, "Options")):
        heading = entry.strip().split("  ")[0]
        for flag in re.findall(r"(?<![\w<])--?\w[\w-]*", heading):
            if "<" in heading:
                values = listed_values(entry) or [SAMPLE_VALUES.get(flag, "1")]
                yield from ([*command, f"{flag}={value}"] for value in values)
            else:
                yield [*command, flag]


def listed_values(text: str) -> list[str]:
    lists = re.findall(r"\[possible values: (.*?)\]", text)
    return [value for each in lists for value in each.split(", ")]
