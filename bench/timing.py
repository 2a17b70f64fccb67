"""Timing programs in turns, so that a machine whose speed drifts slows them all alike."""

import os
import resource
import statistics
import subprocess
import time
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from pathlib import Path

Command = Sequence[str | Path]

# Each turn lasts about this many seconds, or for one run if that takes longer.
TURN = 0.25
# The turns go on until there have been this many rounds and this many seconds.
LEAST_ROUNDS, LEAST_SECONDS = 3, 8
# The first run only warms the caches up, unless it is too long for them to matter.
LONGEST_WARM_UP = 5
# A program that takes longer than this runs once only.
LONGEST_TO_REPEAT = 40


@dataclass(frozen=True)
class Run:
    """What one run took: seconds, and bytes of resident memory where that is known."""

    elapsed: float
    cpu: float
    peak_memory: int | None = None


@dataclass(frozen=True)
class Contender:
    name: str
    run: Callable[[], Run]


@dataclass(frozen=True)
class Timing:
    """The median times of a contender's runs, and their largest peak of memory."""

    name: str
    elapsed: float
    least_elapsed: float
    cpu: float
    peak_memory: int | None

    @staticmethod
    def of(name: str, runs: Sequence[Run]) -> "Timing":
        return Timing(
            name,
            elapsed=statistics.median(run.elapsed for run in runs),
            least_elapsed=min(run.elapsed for run in runs),
            cpu=statistics.median(run.cpu for run in runs),
            peak_memory=max((run.peak_memory for run in runs if run.peak_memory), default=None),
        )


def run_once(command: Command, statuses: Collection[int] = (0,)) -> Run:
    """Times a whole process, which must exit with one of `statuses`."""
    start = time.perf_counter()
    child = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    elapsed = time.perf_counter() - start
    child.returncode = os.waitstatus_to_exitcode(status)
    if child.returncode not in statuses:
        raise SystemExit(f"exit {child.returncode}: {' '.join(map(str, command))}")
    # A child's peak starts at its parent's, so one that is no higher says nothing about the child.
    is_known = usage.ru_maxrss > resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    peak_memory = usage.ru_maxrss * 1024 if is_known else None
    return Run(elapsed, usage.ru_utime + usage.ru_stime, peak_memory)


def process(name: str, command: Command, statuses: Collection[int] = (0,)) -> Contender:
    return Contender(name, lambda: run_once(command, statuses))


def in_turns(*contenders: Contender) -> list[Timing]:
    first_runs = [contender.run() for contender in contenders]
    runs = [[first] if first.elapsed > LONGEST_WARM_UP else [] for first in first_runs]
    end, rounds = time.perf_counter() + LEAST_SECONDS, 0
    while rounds < LEAST_ROUNDS or time.perf_counter() < end:
        # A first run that counts stands for the contender's turn in the first round.
        due = [
            (contender, own)
            for contender, first, own in zip(contenders, first_runs, runs)
            if first.elapsed <= (LONGEST_TO_REPEAT if rounds else LONGEST_WARM_UP)
        ]
        if rounds and not due:
            break
        for contender, own in due:
            turn_ends = time.perf_counter() + TURN
            own.append(contender.run())
            while time.perf_counter() < turn_ends:
                own.append(contender.run())
        rounds += 1
    return [Timing.of(contender.name, own) for contender, own in zip(contenders, runs)]
