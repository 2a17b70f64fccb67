"""Markdown tables, printed a row at a time."""

from collections.abc import Sequence

from timing import Timing


def duration(seconds: float) -> str:
    if seconds >= 1:
        return f"{seconds:.2f} s" if seconds < 10 else f"{seconds:.1f} s"
    return f"{seconds * 1000:.1f} ms" if seconds < 0.01 else f"{seconds * 1000:.0f} ms"


def size(count: int | None) -> str:
    if count is None:
        return ""
    if count >= 1e9:
        return f"{count / 1e9:.2f} GB"
    if count >= 1e6:
        return f"{count / 1e6:.1f} MB" if count < 1e7 else f"{count / 1e6:.0f} MB"
    return f"{count / 1e3:.0f} KB"


def times(ratio: float) -> str:
    return f"{ratio:.2f}×" if ratio < 10 else f"{ratio:.0f}×"


def row(*cells: str) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)


def heading(*titles: str) -> None:
    row(*titles)
    print("|---" * len(titles) + "|")


def comparison_heading() -> None:
    ratios = "Ratio, elapsed", "Ratio, CPU"
    heading("Work", "Program", "Elapsed", "At best", "CPU", "Peak memory", *ratios)


def comparison(work: str, timings: Sequence[Timing]) -> None:
    """Prints a row for each timing, with how many times as long it is as the first."""
    first = timings[0]
    for timing in timings:
        is_first = timing is first
        row(
            work if is_first else "",
            timing.name,
            *map(duration, (timing.elapsed, timing.least_elapsed, timing.cpu)),
            size(timing.peak_memory),
            "" if is_first else times(timing.elapsed / first.elapsed),
            "" if is_first else times(timing.cpu / first.cpu),
        )
